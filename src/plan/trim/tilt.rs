//! Mends triangles that are folded, flat, or stand up from the surface, when no flip or move does.
//!
//! A triangle tilts when its *apex* is nearly over the opposite side, and that side sags.

use glam::DVec2;

use super::mesh::{Side, next, previous};
use super::refine::Refiner;
use crate::plan::measure::{distance_to_segment, share};
use crate::plan::object_mesh::FIRST_OWN_ANCHOR;
use crate::plan::soundness::{LEAST_COSINE, Stance};

impl Refiner<'_, '_> {
    pub fn mend_tilt(&mut self, triangle: usize) {
        let (mesh, face, prober) = (&self.work.mesh, self.context.face, &self.judge.prober);
        let (nodes, corners, shown) = (mesh.nodes_of(triangle), mesh.corners(triangle), self.stance(triangle));
        let (normals, resolution) = (prober.normals(nodes), face.tolerances.resolution);
        let (on_surface, has_flaw) =
            (Stance::of(nodes.map(|node| node.point)), prober.flaw(nodes, &shown, normals).is_some());
        let base = 3 * triangle + on_surface.longest();
        let ([a, b, apex], side, width) = (mesh.from(base), mesh.links[base].side, on_surface.width_squared().sqrt());
        // If it is a gap in the file that tilts it, smaller triangles would only tilt more.
        let leans = on_surface.cosine(normals) < LEAST_COSINE || prober.flaw(nodes, &on_surface, normals).is_some();
        let is_curved = leans && width > face.gap.max(8.0 * resolution);
        let is_wide = width > prober.sizing.shortest;
        let fraction =
            share((apex.point - a.point).dot(b.point - a.point), on_surface.sides[base % 3]).clamp(0.02, 0.98);
        let by_apex = [2, 0, 1].map(|i| corners[(base + i) % 3]);
        let free =
            by_apex.into_iter().take(if has_flaw { 3 } else { 1 }).find(|&node| mesh.nodes[node as usize].is_free);
        let least_sag = face.gap.max(width / 4.0).max(8.0 * resolution);
        let sagging = || [base, next(base), previous(base)].into_iter().find(|&half| self.sag(half) > least_sag);
        let Some(room) = self.work.room_for_tilts.checked_sub(1) else { return };

        if shown.sides[shown.shortest()] <= resolution * resolution && free.is_none() {
            return self.weld([0, 1].map(|i| corners[(shown.shortest() + i) % 3]));
        } else if let Some(chord) = has_flaw.then(sagging).flatten() {
            // The apex is between a chord and its curve, or on the chord, as where two circles are tangent.
            self.split(chord, None);
        } else if !self.requests.is_empty() {
            // The sample that has been asked for may mend this too.
            return self.work.waiting.push(triangle as u32);
        } else if is_curved && is_wide {
            // A vertex right under the apex leaves two triangles that lie along the surface.
            self.split(base, Some(fraction));
        } else if let Some(node) = free.filter(|_| has_flaw || side != Side::Free) {
            self.remove(node);
        } else if is_curved && has_flaw {
            self.split(base, Some(fraction));
        } else {
            return;
        }
        self.work.room_for_tilts = room;
    }

    /// How far a constraint edge is from the curve that it stands for; zero for any other side.
    fn sag(&self, half: usize) -> f64 {
        let ([a, b, _], prober) = (self.work.mesh.from(half), &self.judge.prober);
        match self.work.mesh.links[half].side {
            Side::Boundary(segment) => self.boundary.segments[segment as usize].sag(self.context),
            Side::Crease => distance_to_segment(
                prober.domain.point(prober.uvs([a, b]).iter().sum::<DVec2>() / 2.0),
                [a.point, b.point],
            ),
            Side::Free | Side::Block => 0.0,
        }
    }

    pub fn remove(&mut self, node: u32) {
        let before = self.work.mesh.touched.len();
        self.work.mesh.remove(node);
        let touched: Vec<usize> = self.work.mesh.touched[before..].iter().map(|&it| it as usize).collect();
        self.legalise(touched.into_iter().flat_map(|it| 3 * it..3 * it + 3));
    }

    /// Makes two nodes one point, as where a part of a surface has no area. Samples of edges are the neighbours' too, and stay.
    fn weld(&mut self, pair: [u32; 2]) {
        let (mesh, own_anchors) = (&mut self.work.mesh, &mut self.work.own_anchors);
        let is_shared = |node: u32| mesh.nodes[node as usize].anchor.is_some_and(|anchor| anchor < FIRST_OWN_ANCHOR);
        let [kept, moved] = if is_shared(pair[1]) { [pair[1], pair[0]] } else { pair };
        if is_shared(moved) {
            return;
        }
        let (shown, old) = (mesh.nodes[kept as usize].shown, mesh.nodes[moved as usize].anchor);
        let anchor = *mesh.nodes[kept as usize].anchor.get_or_insert_with(|| own_anchors.add(shown));
        for (node, number) in mesh.nodes.iter_mut().zip(0..) {
            if number == moved || old.is_some() && node.anchor == old {
                (node.anchor, node.shown) = (Some(anchor), shown);
            }
        }
    }
}
