//! Puts a part's meshes together as pieces of the plan.

use super::object_mesh::{FIRST_OWN_ANCHOR, ObjectMesh, PartMeshes};
use super::open_edges::OpenEdges;
use super::orient::{Orienter, sign};
use super::part::PartPlanner;
use super::tolerances::Tolerances;
use super::{Border, Layout, Piece, Plan, PlannedPart};
use crate::geometry::Bounds;
use crate::implicit::Contoured;
use crate::model::Omission;

/// A part whose meshes are made and turned the right way.
pub(super) struct FinishedPart<'m> {
    planner: PartPlanner<'m>,
    meshes: PartMeshes,
    /// For each edge, how much more often it is walked forward than back: by all meshes, and by
    /// those whose triangles are known to end on it.
    balances: Vec<[i32; 2]>,
}

impl<'m> FinishedPart<'m> {
    pub fn new(planner: PartPlanner<'m>, mut meshes: PartMeshes, keeps_fronts: bool, flips_open: bool) -> Self {
        let of_sheets = &mut meshes.of_sheets;
        let orienter = Orienter { sheets: &planner.sheets, meshes: of_sheets, graph: &planner.graph };
        let flips = orienter.flips(keeps_fronts, flips_open);
        let balance = |edge| {
            let walks = orienter
                .passes(edge)
                .into_iter()
                .filter_map(|(sheet, forward)| Some((of_sheets[sheet].as_ref()?, sign(forward != flips[sheet]))));
            walks.fold([0, 0], |[all, known], (mesh, walk)| {
                [all + walk, known + if mesh.has_own_border { 0 } else { walk }]
            })
        };
        let balances = planner.graph.edges.iter().map(balance).collect();
        for (mesh, flipped) in of_sheets.iter_mut().zip(flips) {
            if let Some(ObjectMesh { layout: Layout::Face(layout), .. }) = mesh.as_deref_mut() {
                layout.flipped = flipped;
            }
        }
        Self { planner, meshes, balances }
    }
}

impl Plan {
    /// Appends the next part.
    pub(super) fn gather(&mut self, finished: FinishedPart<'_>, contours: Vec<Contoured>) {
        let FinishedPart { planner, meshes: PartMeshes { of_curves, of_sheets }, balances } = finished;
        let PartPlanner { curves, sheets, graph, mut failures, .. } = planner;
        let (part, first_piece, first_anchor) = (self.parts.len(), self.pieces.len(), self.anchors.len() as u32);
        // Many models are one large part, whose anchors need no copy.
        if self.anchors.is_empty() {
            self.anchors = graph.anchors;
        } else {
            self.anchors.extend(graph.anchors);
        }
        let mut meshes: Vec<_> = curves
            .iter()
            .zip(of_curves)
            .map(|(curve, mesh)| (curve.object, curve.tolerances, Box::new(mesh)))
            .collect();
        meshes.extend(
            sheets.iter().zip(of_sheets).filter_map(|(sheet, mesh)| Some((sheet.object, sheet.tolerances, mesh?))),
        );
        for (object, tolerances, mesh) in contours {
            match mesh {
                Ok(mesh) => meshes.push((object, tolerances, Box::new(mesh))),
                Err(cause) => failures.push((object, cause.into())),
            }
        }
        meshes.sort_by_key(|(object, ..)| *object);

        self.pieces.reserve(meshes.len());
        let mut open: Option<OpenEdges> = None;
        for (object, tolerances, mesh) in meshes {
            let has_own_border = mesh.has_own_border;
            let piece = self.piece(object, part, tolerances, *mesh, first_anchor);
            if has_own_border {
                open.get_or_insert_default().add_triangles(&piece);
            }
            self.pieces.push(piece);
        }
        let mut open_edges = 0;
        for (edge, [all, known]) in graph.edges.into_iter().zip(balances) {
            let anchors: Vec<u32> = edge.anchors.iter().map(|anchor| anchor + first_anchor).collect();
            match &mut open {
                _ if known == 0 => {}
                Some(open) => anchors.array_windows().for_each(|&chord| open.add(chord, known)),
                None => open_edges += anchors.array_windows().filter(|[from, to]| from != to).count() as u64,
            }
            let piece_of = |sheet: usize| {
                self.pieces[first_piece..].binary_search_by_key(&sheets[sheet].object, |piece| piece.object).ok()
            };
            let piece = edge.uses.iter().find_map(|user| piece_of(user.sheet));
            self.borders.extend(piece.map(|piece| Border { anchors, piece: first_piece + piece, open: all != 0 }));
            self.reach(part, edge.deviation);
        }
        let origin = Bounds::of(self.pieces[first_piece..].iter().map(|piece| piece.origin)).center();
        let open_edges = open.map_or(open_edges, |open| open.open_edges())
            + self.pieces[first_piece..]
                .iter()
                .filter_map(Piece::contour)
                .map(|contour| contour.open_edges)
                .sum::<u64>();
        self.parts.push(PlannedPart { pieces: first_piece..self.pieces.len(), origin, open_edges });
        failures.sort();
        let omission =
            |(object, cause): (usize, String)| Omission { item: self.model.objects()[object].label(object), cause };
        self.omissions.extend(failures.into_iter().map(omission));
    }

    fn piece(
        &mut self,
        object: usize,
        part: usize,
        tolerances: Tolerances,
        mesh: ObjectMesh,
        first_anchor: u32,
    ) -> Piece {
        let ObjectMesh { layout, mut pins, own_anchors, deviation, .. } = mesh;
        for pin in &mut pins {
            pin.anchor = pin
                .anchor
                .checked_sub(FIRST_OWN_ANCHOR)
                .map_or(first_anchor + pin.anchor, |own| self.anchors.len() as u32 + own);
        }
        self.anchors.extend(own_anchors.0);
        let bounds = self.model.objects()[object].shape().bounds();
        let piece = Piece { object, part, origin: bounds.center(), layout, pins };
        let net =
            if let crate::model::Shape::Face(face) = self.shape(&piece) { face.surface().bounds() } else { bounds };
        self.needs_f64 |=
            self.tolerance.is_some() && piece.pins.len() < piece.vertex_count() && !tolerances.fits_f32(net.diagonal());
        self.reach(part, deviation);
        piece
    }

    /// Records a deviation, given in a part's own units.
    fn reach(&mut self, part: usize, deviation: f64) {
        self.deviation = self.deviation.map(|largest| largest.max(deviation * self.scales[part]));
    }
}
