//! Puts a part's meshes together as pieces of the plan.

use super::edges::{EdgeGraph, SampledEdge};
use super::object_mesh::{FIRST_OWN_ANCHOR, ObjectMesh};
use super::open_edges::OpenEdges;
use super::part::{MeshedFace, MeshedPart};
use super::tolerances::Tolerances;
use super::{Border, Layout, ObjectFigures, Piece, Plan, PlannedPart, defects};
use crate::brep::Brep;
use crate::diagnostic::{Diagnostic, Kind};
use crate::geometry::Bounds;
use crate::implicit::Contoured;
use crate::model::Shape;

/// One object's mesh, with what was asked of it.
struct Entry {
    object: usize,
    tolerances: Tolerances,
    edge_gap: f64,
    /// It shares an edge.
    is_sewn: bool,
    mesh: Box<ObjectMesh>,
}

/// How much more often an edge is walked forward than back.
#[derive(Clone, Copy, Default)]
struct Balance {
    by_all: i32,
    /// By the meshes whose triangles are known to end on its chords.
    by_known: i32,
    /// An object that it bounds, if any has a mesh.
    object: Option<usize>,
}

impl Plan {
    /// Appends the next part.
    pub(super) fn gather(&mut self, meshed: MeshedPart<'_>, contours: Vec<Contoured>) {
        let MeshedPart { brep, graph, courses, curves, faces } = meshed;
        let (part, first_piece, first_anchor) = (self.parts.len(), self.pieces.len(), self.anchors.len() as u32);
        let first_object = self.model.parts()[part].objects().start;
        let balances: Vec<Balance> = graph.edges.iter().map(|edge| balance(edge, &faces)).collect();

        let entry = |object, tolerances, mesh| Entry {
            object,
            tolerances,
            edge_gap: 0.0,
            is_sewn: false,
            mesh: Box::new(mesh),
        };
        let mut entries: Vec<Entry> =
            curves.into_iter().map(|(object, tolerances, mesh)| entry(object, tolerances, mesh)).collect();
        let mut failures: Vec<(usize, String)> =
            brep.failures.iter().map(|(face, error)| (first_object + face.index(), error.to_string())).collect();
        for (index, MeshedFace { object, tolerances, mesh }) in faces.into_iter().enumerate() {
            match mesh {
                Ok(mesh) => entries.push(with_edges(
                    Entry { object, tolerances, edge_gap: 0.0, is_sewn: false, mesh },
                    index,
                    brep,
                    &graph,
                )),
                Err(error) => failures.push((object, error.to_string())),
            }
        }
        for (object, tolerances, mesh) in contours {
            match mesh {
                Ok(mesh) => entries.push(entry(object, tolerances, mesh)),
                Err(cause) => failures.push((object, cause.into())),
            }
        }
        failures.sort();
        let has_failures = !failures.is_empty() || !self.model.omissions().is_empty();
        for (object, cause) in failures {
            self.diagnostics.push(Diagnostic::new(Kind::Unmeshable, cause).on(&self.model, object));
        }
        self.diagnostics.extend(defects::open_solids(&self.model, part, brep));

        // Many models are one large part, whose anchors need no copy.
        if self.anchors.is_empty() {
            self.anchors = graph.anchors;
        } else {
            self.anchors.extend(graph.anchors);
        }
        entries.sort_by_key(|entry| entry.object);
        self.pieces.reserve(entries.len());
        // A face with no neighbour cannot part from one.
        let first_cut =
            entries.iter().find(|entry| entry.mesh.has_own_border && entry.is_sewn).map(|entry| entry.object);
        let mut walked: Option<OpenEdges> = None;
        for entry in entries {
            let has_own_border = entry.mesh.has_own_border;
            self.add_piece(entry, part, first_anchor);
            if has_own_border {
                walked.get_or_insert_default().add_triangles(&self.pieces[self.pieces.len() - 1]);
            }
        }
        let (mut open_edges, mut sheet_edges, mut courses) = (0, 0, courses.into_iter());
        for (edge, balance) in graph.edges.into_iter().zip(balances).filter(|(edge, _)| !edge.is_degenerate) {
            let anchors: Vec<u32> = edge.anchors.into_iter().map(|anchor| anchor + first_anchor).collect();
            let chords = anchors.array_windows().filter(|[from, to]| from != to).count() as u64;
            sheet_edges += if balance.by_all == 0 { 0 } else { chords };
            match &mut walked {
                _ if balance.by_known == 0 => {}
                Some(walked) => anchors.array_windows().for_each(|&chord| walked.add(chord, balance.by_known)),
                None => open_edges += chords,
            }
            let piece = balance
                .object
                .and_then(|object| self.pieces[first_piece..].binary_search_by_key(&object, |it| it.object).ok());
            let course = courses.next().map(Box::new);
            self.borders.extend(piece.map(|piece| Border {
                anchors,
                piece: first_piece + piece,
                open: balance.by_all != 0,
                course,
            }));
        }
        let pieces = &self.pieces[first_piece..];
        let origin = Bounds::of(pieces.iter().map(|piece| piece.origin)).center();
        let of_contours: u64 = pieces.iter().filter_map(Piece::contour).map(|contour| contour.open_edges).sum();
        let open_edges = walked.map_or(open_edges, |walked| walked.open_edges()) + of_contours;
        let cracks = open_edges.saturating_sub(sheet_edges + of_contours);
        if let Some(object) = first_cut.filter(|_| cracks > 0 && self.tolerance.is_some()) {
            self.diagnostics.push(defects::of_cracks(cracks).on(&self.model, object));
        }
        let sheet_edges = if has_failures { 0 } else { open_edges - cracks };
        self.parts.push(PlannedPart { pieces: first_piece..self.pieces.len(), origin, open_edges, sheet_edges });
    }

    fn add_piece(&mut self, Entry { object, tolerances, edge_gap, mesh, .. }: Entry, part: usize, first_anchor: u32) {
        let ObjectMesh { layout, mut pins, own_anchors, deviation, is_capped, flaws, angles, diagram, .. } = *mesh;
        for pin in &mut pins {
            let own = pin.anchor.checked_sub(FIRST_OWN_ANCHOR);
            pin.anchor = own.map_or(first_anchor + pin.anchor, |own| self.anchors.len() as u32 + own);
        }
        self.anchors.extend(own_anchors.0);
        let shape = self.model.objects()[object].shape();
        let bounds = shape.bounds();
        let piece = Piece { object, part, origin: bounds.center(), layout, pins };
        let net = if let Shape::Face(face) = shape { face.surface().bounds() } else { bounds };
        self.needs_f64 |=
            self.tolerance.is_some() && piece.pins.len() < piece.vertex_count() && !tolerances.fits_f32(net.diagonal());

        let scale = self.scales[part];
        let deviation = self.tolerance.map(|_| deviation * scale);
        self.deviation = self.deviation.zip(deviation).map(|(largest, own)| largest.max(own));
        let defect =
            deviation.and_then(|deviation| defects::of_mesh(deviation, tolerances.tolerance * scale, is_capped));
        self.diagnostics.extend(defect.map(|defect| defect.on(&self.model, object)));
        let described = flaws.0.into_iter().map(|flaw| defects::of_flaw(flaw).on(&self.model, object));
        self.diagnostics.extend(described);
        if let Some(all) = &mut self.angles {
            (all.smallest, all.thin) = (all.smallest.min(angles.smallest), all.thin + angles.thin);
        }
        self.figures.push(ObjectFigures {
            object,
            triangles: piece.triangle_count() as u64,
            deviation,
            edge_gap: edge_gap * scale,
        });
        self.diagram = self.diagram.take().or(diagram);
        self.pieces.push(piece);
    }
}

fn balance(edge: &SampledEdge, faces: &[MeshedFace]) -> Balance {
    let mut balance = Balance::default();
    for coedge in &edge.coedges {
        let face = &faces[coedge.id.face];
        if let Ok(ObjectMesh { layout: Layout::Face(layout), has_own_border, .. }) = face.mesh.as_deref() {
            let walk = if coedge.forward == layout.flipped { -1 } else { 1 };
            balance.by_all += walk;
            balance.by_known += if *has_own_border { 0 } else { walk };
            balance.object.get_or_insert(face.object);
        }
    }
    balance
}

/// A face's figures take in those of its edges.
fn with_edges(mut entry: Entry, face: usize, brep: &Brep, graph: &EdgeGraph) -> Entry {
    for (edge, coedge) in graph.edges_of(face).zip(brep.faces[face].face.coedges()) {
        let moved = if edge.coedges[0].id.face == face { 0.0 } else { edge.gap };
        entry.edge_gap = entry.edge_gap.max(coedge.pcurve().map_or(0.0, |pcurve| pcurve.gap) + moved);
        entry.mesh.deviation = entry.mesh.deviation.max(edge.deviation);
        entry.is_sewn |= edge.coedges.len() > 1;
        entry.mesh.is_capped |= edge.is_capped;
    }
    entry
}
