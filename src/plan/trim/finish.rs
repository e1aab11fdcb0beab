//! Turns a face's finished triangulation into its share of the plan, with what is still wrong with it.

use super::layout::Layouter;
use super::mesh::{FaceMesh, Side};
use super::prober::Prober;
use super::sizing::PROBED_SHARE;
use super::trimmer::{Built, Outcome, Trimmer};
use crate::diagnostic::Kind;
use crate::plan::Layout;
use crate::plan::diagram::Diagram;
use crate::plan::object_mesh::{FIRST_OWN_ANCHOR, ObjectMesh};
use crate::plan::soundness::{Angles, Stance};

/// The triangles that come first in the layout.
pub(super) fn listed(mesh: &FaceMesh) -> impl Iterator<Item = usize> + '_ {
    (0..mesh.len()).filter(|&triangle| !mesh.is_void(triangle))
}

impl Trimmer<'_> {
    /// `None` if it has no mesh yet. Sewing has moved its edges by `sewn_gap`.
    pub fn finish(&self, sewn_gap: f64) -> Option<ObjectMesh> {
        let built @ Built { work, cells, outcome, .. } = &**self.built.as_ref()?;
        let (mesh, prober) = (&work.mesh, &self.judge.prober);
        let mut layouter = Layouter::new(prober, mesh, work.own_anchors.clone());
        listed(mesh).for_each(|triangle| layouter.add_triangle(mesh, triangle));
        cells.iter().for_each(|cells| layouter.add_cells(cells));
        let (layout, pins, own_anchors) = layouter.finish();

        let probed = work.states.iter().map(|state| state.deviation).fold(0.0, f64::max);
        // A triangle beside a chord may be a little past the limit, and has been probed where it is farthest.
        let in_band = (probed / PROBED_SHARE).min(probed.max(prober.sizing.tolerances.sag())) + sewn_gap;
        let deviation = self.grids.iter().map(|grid| grid.deviation).fold(in_band, f64::max);
        let is_capped = self.is_capped || work.is_capped || self.grids.iter().any(|grid| grid.is_capped);
        let (has_own_border, diagram) =
            (*outcome == Outcome::Cut, self.is_observed.then(|| Box::new(diagram(prober, built))));
        let plain = ObjectMesh::new(Layout::Face(layout), deviation);
        let mut result = ObjectMesh { pins, own_anchors, has_own_border, is_capped, diagram, ..plain };
        if !self.is_fixed {
            self.inspect(mesh, &mut result);
        }
        Some(result)
    }

    fn inspect(&self, mesh: &FaceMesh, result: &mut ObjectMesh) {
        let (prober, mut angles) = (&self.judge.prober, Angles::NONE);
        for triangle in listed(mesh) {
            let nodes = mesh.nodes_of(triangle);
            let (stance, center) =
                (Stance::of(nodes.map(|node| node.shown)), nodes.iter().map(|it| it.shown / 3.0).sum());
            if let Some(kind) = prober.flaw(nodes, &stance, prober.normals(nodes)) {
                result.flaws.add(kind, center);
            }
            if let Some((corners, bound)) = self.judge.corners.as_ref().zip(prober.sizing.tolerances.min_angle) {
                let angle = stance.least_sine().min(1.0).asin();
                angles = Angles { smallest: angles.smallest.min(angle), thin: angles.thin + u64::from(angle < bound) };
                if angle < bound && !corners.excuse(nodes, &stance) {
                    result.flaws.add(Kind::ThinTriangles, center);
                }
            }
            for half in (3 * triangle..3 * triangle + 3).filter(|&half| mesh.twin(half).is_some_and(|twin| twin < half))
            {
                let [a, b, _] = mesh.from(half).map(|node| node.anchor);
                // The two sides of a collapsed triangle are one.
                let is_whole = |twin: usize| ![a, b].contains(&mesh.from(twin)[2].anchor);
                let ends =
                    a.zip(b).filter(|&(a, b)| a.max(b) < FIRST_OWN_ANCHOR && mesh.twin(half).is_some_and(is_whole));
                result.diagonals.extend(ends.map(|(a, b)| [a.min(b), a.max(b)]));
            }
        }
        result.angles = angles;
    }
}

fn diagram(prober: &Prober<'_>, Built { work, cells, .. }: &Built) -> Diagram {
    let (mesh, mut diagram) = (&work.mesh, Diagram::default());
    diagram.triangles.extend(listed(mesh).map(|triangle| prober.uvs(mesh.nodes_of(triangle))));
    let constraints = (0..3 * mesh.len()).filter(|&half| mesh.links[half].side != Side::Free);
    diagram.constraints.extend(constraints.map(|half| prober.uvs([0, 1].map(|end| mesh.from(half)[end]))));
    let last_on_rim = cells.iter().flat_map(|cells| cells.rim.values()).max();
    let added = mesh.nodes[last_on_rim.map_or(0, |&node| node as usize + 1)..].iter();
    diagram
        .steiner_points
        .extend(added.filter(|node| node.anchor.is_none() && (node.is_free || node.is_sided)).map(|node| node.uv));
    for interior in cells.iter().map(|cells| &cells.interior) {
        for [column, row] in interior.nodes().filter(|&cell| interior.is_whole(cell)) {
            let [a, b, c, d] =
                [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[right, up]| interior.uv([column + right, row + up]));
            diagram.triangles.extend([[a, b, c], [a, c, d]]);
        }
        diagram.grids.push(interior.lines.clone());
    }
    diagram
}
