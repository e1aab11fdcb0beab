//! Chooses the grid lines that keep a surface within its tolerances. `docs/meshing.md` gives the bound.
//!
//! A [`GridSizing`] is cheap at any tolerance, and says how large the grid will be. Finishing it
//! places the lines and certifies each cell.

mod cell;
mod certify;
mod rows;
mod second_derivative;
mod soundness;
mod spacing;
mod structure;
mod tile;
pub(super) mod untrimmed;

use std::borrow::Cow;
use std::sync::OnceLock;

use certify::Certifier;
use second_derivative::Weights;
use spacing::Spacing;
use structure::{Joint, Structure};
use tile::{TileBounds, Tiler};

use super::Axis;
use super::face::PlanFace;
use super::tolerances::Tolerances;
use crate::brep::HealedFace;
use crate::brep::domain::UvBox;
use crate::geometry::{Direction, GeometryError, Sample, Surface};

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
    /// Some cells still fail, since shortening them stopped at a limit.
    pub is_capped: bool,
    /// Some triangle does not lie along the surface.
    pub is_tilted: bool,
    /// The least height of a triangle, other than at a pole.
    thinnest: f64,
}

impl ParameterGrid {
    /// The lines in u and in v, each once.
    pub fn lines(&self) -> [Vec<f64>; 2] {
        self.axes.each_ref().map(|axis| axis.chunk_by(|a, b| a.t == b.t).map(|same| same[0].t).collect())
    }

    /// Lines that were not chosen to meet a tolerance.
    pub fn unchecked(axes: [Axis; 2]) -> Self {
        Self { axes, deviation: 0.0, is_torn: false, is_capped: false, is_tilted: false, thinnest: f64::INFINITY }
    }
}

/// What a face's first plan works out about its surface, and later plans take over.
#[derive(Debug, Default)]
pub(super) struct BoundsCache {
    /// The surface repeated, if the face's box reaches past the seam.
    unrolled: OnceLock<Result<Option<Box<Surface>>, GeometryError>>,
    tiles: OnceLock<FirstTiles>,
}

impl BoundsCache {
    pub fn unrolled<'p>(&'p self, face: &'p HealedFace) -> Result<&'p Surface, GeometryError> {
        let unroll = || match face.domain.unrolled(face.uv_box)? {
            Cow::Owned(surface) => Ok(Some(Box::new(surface))),
            Cow::Borrowed(_) => Ok(None),
        };
        let unrolled = self.unrolled.get_or_init(unroll).as_ref().map_err(GeometryError::clone)?;
        Ok(unrolled.as_deref().unwrap_or(face.domain.surface()))
    }
}

/// The parameters within a box at which a surface's normal jumps, in u and in v.
pub(super) fn creases(surface: &Surface, uv_box: UvBox, tolerances: Tolerances) -> [Vec<f64>; 2] {
    let structure = Structure::new(surface, tolerances.slack() / 20.0);
    Direction::BOTH.map(|it| structure.joints(it, uv_box).iter().filter(|it| it.is_crease).map(|it| it.t).collect())
}

/// The bounds over the coarsest tiles.
#[derive(Debug)]
struct FirstTiles {
    /// They hold if the surface has this structure. A very fine tolerance may find that it has not.
    structure: (Weights, [bool; 2]),
    cuts: [Vec<f64>; 2],
    tiles: Vec<TileBounds>,
}

/// The spacing of a grid whose lines are not yet placed.
#[derive(Clone, Debug)]
pub(super) struct GridSizing<'p> {
    surface: &'p Surface,
    tolerances: Tolerances,
    cuts: [Vec<f64>; 2],
    second_derivatives: Vec<[f64; 2]>,
    spacings: [Spacing; 2],
    joints: [Vec<Joint>; 2],
}

impl<'p> GridSizing<'p> {
    /// For a face's box.
    pub fn of(face: &PlanFace<'p>) -> Result<Self, GeometryError> {
        let (surface, tolerances) = (face.unrolled()?, face.tolerances);
        let structure = Structure::new(surface, tolerances.slack() / 20.0);
        // A whole surface that is flat needs no lines, however it is parametrised.
        if face.healed.is_untrimmed && tolerances.max_edge.is_infinite() && structure.is_flat_quad() {
            let cuts = surface.domain().map(Vec::from);
            let spacings = cuts.clone().map(|cuts| Spacing { cuts, steps: vec![f64::INFINITY] });
            return Ok(Self {
                surface,
                tolerances,
                cuts,
                second_derivatives: vec![[0.0; 2]],
                spacings,
                joints: Default::default(),
            });
        }
        Ok(Self::fitted(surface, &structure, face.healed.uv_box, face.bounds, tolerances))
    }

    /// For a part of its box.
    pub fn within(&self, uv_box: UvBox) -> Self {
        let structure = Structure::new(self.surface, self.tolerances.slack() / 20.0);
        Self::fitted(self.surface, &structure, uv_box, &BoundsCache::default(), self.tolerances)
    }

    pub fn uv_box(&self) -> UvBox {
        self.cuts.each_ref().map(|cuts| [cuts[0], cuts[cuts.len() - 1]])
    }

    pub fn is_torn(&self) -> bool {
        self.joints.iter().flatten().any(|joint| joint.is_torn)
    }

    pub fn triangles(&self) -> f64 {
        2.0 * self.counts().iter().product::<f64>()
    }

    /// Halves the tiles that hold several cells for as long as that tightens the bound.
    fn fitted(
        surface: &'p Surface,
        structure: &Structure<'_>,
        uv_box: UvBox,
        cache: &BoundsCache,
        tolerances: Tolerances,
    ) -> Self {
        let ruled = Direction::BOTH.map(|direction| structure.is_ruled(direction));
        let mut tiler = Tiler { surface, weights: structure.weights, ruled, bounder: Default::default() };
        let mut cuts = Direction::BOTH.map(|direction| tiler.first_cuts(direction, uv_box[direction.index()]));
        let first = cache.tiles.get_or_init(|| {
            let tiles = tiler.tiles(&cuts, (&Default::default(), &[]));
            FirstTiles { structure: (structure.weights, ruled), cuts: cuts.clone(), tiles }
        });
        let [in_u, in_v] = Direction::BOTH.map(|direction| surface.knots(direction).degree() + 1);
        let most_tiles = MAX_TILES.min(MAX_TILE_STEPS / (in_u * in_v * (in_u + in_v)));
        let (mut previous_cells, mut coarser, mut tiles) =
            (f64::INFINITY, Default::default(), Cow::Borrowed(&first.tiles[..]));
        let is_known = first.structure == (structure.weights, ruled) && first.cuts == cuts;
        for halvings in 0.. {
            if halvings > 0 || !is_known {
                tiles = tiler.tiles(&cuts, (&coarser, &tiles)).into();
            }
            let spacings = Spacing::fit(&tiles.iter().map(|tile| tile.at(tolerances)).collect::<Vec<_>>(), &cuts);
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
                    surface,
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
    pub fn finish(&self) -> ParameterGrid {
        let mut spacings = self.spacings.clone();
        let [columns, rows] = self.counts();
        let mut certifier = Certifier {
            surface: self.surface,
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
            return ParameterGrid {
                axes: axes.map(Axis::from),
                deviation: verdict.deviation,
                is_torn: self.is_torn(),
                is_capped: !verdict.passes(),
                is_tilted: verdict.is_tilted,
                thinnest: verdict.thinnest_squared.sqrt(),
            };
        }
    }
}

/// The triangle limit was checked against the estimate, so a grid must not grow far past that. One does
/// only if rounding errors are larger than the tolerance, and then no number of cells would pass.
fn outgrows([columns, rows]: [f64; 2], estimate: [f64; 2]) -> bool {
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
