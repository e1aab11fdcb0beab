//! Chooses the grid lines that keep a surface within its tolerances. `docs/meshing.md` gives the bound.
//!
//! A [`GridSizing`] is cheap at any tolerance, and says how large the grid will be. Finishing it
//! places the lines and certifies each cell.

mod cell;
mod certify;
mod rows;
mod second_derivative;
mod spacing;
mod structure;
mod tile;
pub(super) mod untrimmed;

use certify::Certifier;
pub(super) use rows::Rows;
use second_derivative::Weights;
use spacing::Spacing;
use structure::{Joint, Structure};
use tile::Tiler;

use super::Axis;
use super::tolerances::Tolerances;
use crate::geometry::{Direction, Sample, Surface};

/// The lowest and highest u, and v.
pub(super) type UvBox = [[f64; 2]; 2];

/// Tiles stop being halved at this many, unless the knots alone make more.
const MAX_TILES: usize = 1 << 13;
/// Or, at high degrees, at this many steps of de Boor's algorithm for all of them.
const MAX_TILE_STEPS: usize = 1 << 25;
/// A halving that leaves more than this share of the cells is the last: the next would save a few percent.
const SETTLED: f64 = 0.8;
const MAX_HALVINGS: usize = 60;
const MAX_ROUNDS: usize = 60;
/// Near a singular point no grid meets the angle, so it is only pursued this often.
const ANGLE_ROUNDS: usize = 8;

/// Grid lines over a uv box of a surface.
#[derive(Clone, Debug)]
pub(super) struct ParameterGrid {
    /// The lines in u and in v; a crease twice.
    pub axes: [Axis; 2],
    /// A bound on the distance between the cells' triangles and the surface.
    pub deviation: f64,
    /// The surface has a gap along some crease.
    pub is_torn: bool,
}

/// The spacing of a grid whose lines are not yet placed.
#[derive(Clone, Debug)]
pub(super) struct GridSizing {
    tolerances: Tolerances,
    cuts: [Vec<f64>; 2],
    second_derivatives: Vec<[f64; 2]>,
    spacings: [Spacing; 2],
    joints: [Vec<Joint>; 2],
}

impl GridSizing {
    /// For a whole surface, which if flat needs no lines however it is parametrised.
    pub fn of_whole(surface: &Surface, tolerances: Tolerances) -> Self {
        let structure = Structure::new(surface, tolerances.slack() / 20.0);
        if tolerances.max_edge.is_infinite() && structure.is_flat_quad() {
            let cuts = surface.domain().map(Vec::from);
            let spacings = cuts.clone().map(|cuts| Spacing { cuts, steps: vec![f64::INFINITY] });
            return Self { tolerances, cuts, second_derivatives: vec![[0.0; 2]], spacings, joints: Default::default() };
        }
        Self::fitted(surface, &structure, surface.domain(), tolerances)
    }

    pub fn of_uv_box(surface: &Surface, uv_box: UvBox, tolerances: Tolerances) -> Self {
        Self::fitted(surface, &Structure::new(surface, tolerances.slack() / 20.0), uv_box, tolerances)
    }

    /// Halves the tiles that hold several cells for as long as that tightens the bound.
    fn fitted(surface: &Surface, structure: &Structure<'_>, uv_box: UvBox, tolerances: Tolerances) -> Self {
        let ruled = Direction::BOTH.map(|direction| structure.is_ruled(direction));
        let mut tiler = Tiler { surface, tolerances, weights: structure.weights, ruled, bounder: Default::default() };
        let mut cuts = Direction::BOTH.map(|direction| tiler.first_cuts(direction, uv_box[direction.index()]));
        let [in_u, in_v] = Direction::BOTH.map(|direction| surface.knots(direction).degree() + 1);
        let most_tiles = MAX_TILES.min(MAX_TILE_STEPS / (in_u * in_v * (in_u + in_v)));
        let (mut previous_cells, mut coarser, mut tiles) = (f64::INFINITY, [Vec::new(), Vec::new()], Vec::new());
        for halvings in 0.. {
            tiles = tiler.tiles(&cuts, (&coarser, &tiles));
            let spacings = Spacing::fit(&tiles, &cuts);
            let cells = spacings[0].count() * spacings[1].count();
            // Unequal weights couple the directions, so then either one may loosen the other's bound.
            let crowd =
                if structure.weights == Weights::General && cells > 4.0 * tiles.len() as f64 { 0.2 } else { 1.5 };
            let finer = spacings.each_ref().map(|spacing| halved(spacing, crowd));
            let is_settled = cells > SETTLED * previous_cells || finer == cuts;
            if is_settled || halvings == MAX_HALVINGS || finer[0].len() * finer[1].len() > most_tiles {
                let joints = Direction::BOTH.map(|direction| match ruled[direction.index()] {
                    true => Vec::new(),
                    false => structure.joints(direction, uv_box),
                });
                return Self {
                    tolerances,
                    cuts,
                    second_derivatives: tiles.iter().map(|tile| tile.second_derivatives).collect(),
                    spacings,
                    joints,
                };
            }
            (coarser, cuts, previous_cells) = (cuts, finer, cells);
        }
        unreachable!("the loop returns by its last halving")
    }

    /// About how many cells there will be along u and along v.
    pub fn counts(&self) -> [f64; 2] {
        [0, 1].map(|i| self.spacings[i].count().ceil().max(self.joints[i].len() as f64 + 1.0))
    }

    /// Places the lines, and shortens the cells that fail until all pass.
    pub fn finish(&self, surface: &Surface) -> ParameterGrid {
        let mut spacings = self.spacings.clone();
        let [columns, rows] = self.counts();
        let mut certifier = Certifier {
            surface,
            tolerances: self.tolerances,
            cuts: &self.cuts,
            second_derivatives: &self.second_derivatives,
            checks_angle: true,
        };
        let mut round = 0;
        loop {
            let axes = [0, 1].map(|i| axis(&spacings[i], &self.joints[i]));
            let has_swollen = (axes[0].len() * axes[1].len()) as f64 > 4.0 * (columns + 8.0) * (rows + 8.0);
            certifier.checks_angle &= round < ANGLE_ROUNDS && !has_swollen;
            let verdict = certifier.check(&axes);
            round += 1;
            if !verdict.passes() && round < MAX_ROUNDS {
                let caution = 1.0 - 0.01 * (round * round).min(25) as f64;
                spacings = [0, 1].map(|i| spacings[i].min(&shortened(&axes[i], &verdict.shrink[i], caution)));
                if !outgrows(spacings.each_ref().map(Spacing::count), [columns, rows]) {
                    continue;
                }
            }
            let is_torn = self.joints.iter().flatten().any(|joint| joint.is_torn);
            return ParameterGrid { axes: axes.map(Axis::from), deviation: verdict.deviation, is_torn };
        }
    }
}

/// Whether a grid has so many more cells than were sized up that the triangle limit no longer
/// bounds the work. Only one that chases rounding gets there.
pub(super) fn outgrows([columns, rows]: [f64; 2], estimate: [f64; 2]) -> bool {
    columns * rows > 16.0 * (estimate[0] + 32.0) * (estimate[1] + 32.0)
}

/// The cuts, and the middle of each interval that holds more than `crowd` cells.
fn halved(spacing: &Spacing, crowd: f64) -> Vec<f64> {
    let mut cuts = vec![spacing.cuts[0]];
    for (&[low, high], cells) in spacing.cuts.array_windows().zip(spacing.cells_per_interval()) {
        let middle = f64::midpoint(low, high);
        cuts.extend((cells > crowd && low < middle && middle < high).then_some(middle));
        cuts.push(high);
    }
    cuts
}

fn axis(spacing: &Spacing, joints: &[Joint]) -> Vec<Sample> {
    let end = Joint { t: spacing.cuts[spacing.cuts.len() - 1], is_crease: false, is_torn: false };
    let (mut axis, mut lines) = (vec![Sample::from(spacing.cuts[0])], Vec::new());
    for joint in joints.iter().chain([&end]) {
        spacing.place([axis[axis.len() - 1].t, joint.t], &mut lines);
        axis.extend(lines.drain(..).map(|t| Sample { t, below: t == joint.t }));
        axis.extend(joint.is_crease.then_some(Sample::from(joint.t)));
    }
    axis
}

/// A spacing that limits only the intervals that have to shrink.
fn shortened(axis: &[Sample], shrink: &[f64], caution: f64) -> Spacing {
    let mut spacing = Spacing { cuts: vec![axis[0].t], steps: Vec::new() };
    for ([low, high], &factor) in axis.array_windows().zip(shrink).filter(|([low, high], _)| low.t < high.t) {
        spacing.cuts.push(high.t);
        spacing.steps.push(if factor < 1.0 { (high.t - low.t) * factor * caution } else { f64::INFINITY });
    }
    spacing
}
