//! Turns sheets so that neighbours agree on their front, and closed shells face outward.

use glam::DVec3;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::edges::{Edge, EdgeGraph, Use};
use super::grid::Rows;
use super::object_mesh::ObjectMesh;
use super::sheet::Sheet;
use super::{FaceLayout, Layout};
use crate::geometry::{Bounds, Sample, Surface};

/// A large grid's volume is judged from about this many of its lines each way.
const VOLUME_LINES: usize = 64;

type Passes = SmallVec<[(usize, bool); 2]>;

/// The sheets of one part, each with its mesh unless it failed.
pub(super) struct Orienter<'s, 'm> {
    pub sheets: &'s [Sheet<'m>],
    pub meshes: &'s [Option<Box<ObjectMesh>>],
    pub graph: &'s EdgeGraph,
}

impl Orienter<'_, '_> {
    /// For each sheet, whether its front is opposite to ∂u × ∂v. With `keeps_fronts`, only
    /// `flips_open` turns any.
    pub fn flips(&self, keeps_fronts: bool, flips_open: bool) -> Vec<bool> {
        let given: Vec<bool> = self.sheets.iter().map(|sheet| sheet.face.is_reversed()).collect();
        let mut flips = given.clone();
        let passes: Vec<Passes> = self.graph.edges.iter().map(|edge| self.passes(edge)).collect();
        let shells = self.shells(&passes, &mut flips);
        let mut shell_of = vec![0; flips.len()];
        shells.iter().enumerate().for_each(|(index, shell)| shell.iter().for_each(|&sheet| shell_of[sheet] = index));
        let is_balanced = |shell: usize, edge: usize| {
            passes[edge]
                .iter()
                .filter(|(sheet, _)| shell_of[*sheet] == shell)
                .map(|&(sheet, forward)| sign(forward != flips[sheet]))
                .sum::<i32>()
                == 0
        };
        let is_closed = |shell: &&Vec<usize>| {
            shell.iter().all(|&sheet| self.graph.legs(sheet).all(|leg| is_balanced(shell_of[sheet], leg.edge)))
        };
        let (closed, open): (Vec<_>, Vec<_>) = shells.iter().partition(is_closed);
        if keeps_fronts {
            flips = given;
        } else {
            self.inside_out(&closed, &flips).into_iter().flatten().for_each(|&sheet| flips[sheet] ^= true);
        }
        open.into_iter().flatten().for_each(|&sheet| flips[sheet] ^= flips_open);
        flips
    }

    /// The sheets that run along an edge, and whether forward in their parameters. A sheet that
    /// runs there and back, as along a seam, is not among them.
    pub fn passes(&self, edge: &Edge) -> Passes {
        let pass = |user: &Use| {
            let mut reversed = self.meshes[user.sheet].iter().flat_map(|mesh| &mesh.reversed_sides);
            (user.sheet, user.forward != reversed.any(|sides| sides.contains(&user.side)))
        };
        let mut all: Passes = edge.uses.iter().map(pass).collect();
        all.sort_unstable();
        let mut passes = Passes::new();
        for (sheet, forward) in all {
            if passes.last() == Some(&(sheet, !forward)) {
                passes.pop();
            } else {
                passes.push((sheet, forward));
            }
        }
        passes
    }

    /// Groups the sheets that edges of two uses connect, and turns the fewest that make each group agree.
    fn shells(&self, passes: &[Passes], flips: &mut [bool]) -> Vec<Vec<usize>> {
        let (mut shells, mut is_reached) = (Vec::new(), vec![false; flips.len()]);
        for first in 0..flips.len() {
            if std::mem::replace(&mut is_reached[first], true) {
                continue;
            }
            let (mut shell, mut visited, mut turned) = (vec![first], 0, 0);
            while let Some(&sheet) = shell.get(visited) {
                visited += 1;
                for leg in self.graph.legs(sheet) {
                    let [a, b] = passes[leg.edge][..] else { continue };
                    let other = if a.0 == sheet { b.0 } else { a.0 };
                    if (a.0 == sheet || b.0 == sheet) && !std::mem::replace(&mut is_reached[other], true) {
                        let agreeing = flips[sheet] != (a.1 == b.1);
                        turned += usize::from(std::mem::replace(&mut flips[other], agreeing) != agreeing);
                        shell.push(other);
                    }
                }
            }
            if 2 * turned > shell.len() {
                shell.iter().for_each(|&sheet| flips[sheet] ^= true);
            }
            shells.push(shell);
        }
        shells
    }

    /// The closed shells that face inward, but for cavities: those within one that faces outward.
    fn inside_out<'c>(&self, closed: &[&'c Vec<usize>], flips: &[bool]) -> Vec<&'c Vec<usize>> {
        let measure = |shell: &&Vec<usize>| {
            let origin = self.sheets[shell[0]].point(0, self.sheets[shell[0]].sides[0].range[0]);
            let of_sheet = |&sheet: &usize| self.measure(sheet, origin, f64::from(sign(!flips[sheet])));
            let parts: Vec<(f64, Bounds)> = shell.par_iter().with_min_len(16).map(of_sheet).collect();
            parts
                .into_iter()
                .fold((0.0, Bounds::EMPTY), |(volume, bounds), part| (volume + part.0, bounds.union(part.1)))
        };
        let has_sides = |shell: &&&Vec<usize>| !self.sheets[shell[0]].sides.is_empty();
        let measures: Vec<_> = closed.par_iter().filter(has_sides).map(|shell| (*shell, measure(shell))).collect();
        let outward: Vec<(f64, Bounds)> =
            measures.iter().map(|(_, measure)| *measure).filter(|(volume, _)| *volume > 0.0).collect();
        let is_cavity = |(volume, bounds): (f64, Bounds)| {
            outward.iter().any(|&(room, around)| room > -volume && around.union(bounds) == around)
        };
        measures
            .into_iter()
            .filter(|&(_, measure)| measure.0 < 0.0 && !is_cavity(measure))
            .map(|(shell, _)| shell)
            .collect()
    }

    /// Six times the volume of the cone from `origin` to a sheet, and the box around the sheet.
    fn measure(&self, sheet: usize, origin: DVec3, sign: f64) -> (f64, Bounds) {
        let Some(ObjectMesh { layout: Layout::Face(layout), pins, own_anchors, .. }) = self.meshes[sheet].as_deref()
        else {
            return (0.0, Bounds::EMPTY);
        };
        let surface = self.sheets[sheet].surface();
        let (volume, points) = if layout.rows.is_empty() {
            let mut pins = pins.iter().peekable();
            let point = |(vertex, &sample)| match pins.next_if(|pin| pin.vertex as usize == vertex) {
                Some(pin) => own_anchors.point(pin.anchor, &self.graph.anchors) - origin,
                None => surface.point_at(sample) - origin,
            };
            let points: Vec<DVec3> = layout.loose.iter().enumerate().map(point).collect();
            (layout.triangles.iter().map(|triangle| cone(triangle.map(|vertex| points[vertex as usize]))).sum(), points)
        } else {
            measure_grid(surface, layout, origin)
        };
        (sign * volume, Bounds::of(points.into_iter().map(|point| point + origin)))
    }
}

fn measure_grid(surface: &Surface, layout: &FaceLayout, origin: DVec3) -> (f64, Vec<DVec3>) {
    let thinned = |axis: &[Sample]| -> Vec<Sample> {
        let (last, inner) = axis.split_last().expect("an axis has two ends");
        inner.iter().step_by(axis.len().div_ceil(VOLUME_LINES)).chain([last]).copied().collect()
    };
    let (columns, rows) = (thinned(&layout.columns), thinned(&layout.rows));
    let evaluator = Rows::new(surface, columns.iter().copied(), origin);
    let points: Vec<DVec3> = rows.iter().flat_map(|&row| evaluator.frames(row)).map(|[point, ..]| point).collect();
    let width = columns.len();
    let cells = (0..points.len() - width).filter(|node| (node + 1) % width != 0);
    let corners = cells.map(|node| [0, 1, width + 1, width].map(|offset| points[node + offset]));
    (corners.map(|[a, b, c, d]| cone([a, b, c]) + cone([a, c, d])).sum(), points)
}

fn cone([a, b, c]: [DVec3; 3]) -> f64 {
    a.dot(b.cross(c))
}

pub(super) fn sign(is_positive: bool) -> i32 {
    if is_positive { 1 } else { -1 }
}
