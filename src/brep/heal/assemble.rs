//! Makes a B-rep of sewn faces: numbers their vertices and edges, and splits coedges to fit those.

use std::sync::Arc;

use rayon::prelude::*;

use super::face::LoneFace;
use super::sew::{Group, Sewing, Stretch};
use crate::brep::healed::Join;
use crate::brep::{Brep, Coedge, CoedgeId, Edge, Face, HealedFace, Loop, Pcurve, Repair, Vertex};
use crate::tasks::Uneven;

/// The edges that sewing found, and what they make of each face's coedges.
pub(super) struct Layout {
    brep: Brep,
    /// In the order of the coedges, and along each in its own direction.
    pieces: Vec<Piece>,
}

/// A stretch of a coedge that runs along one edge.
#[derive(Clone, Copy)]
struct Piece {
    face: usize,
    coedge: usize,
    /// In the coedge's direction.
    range: [f64; 2],
    edge: usize,
    /// Its place among the edge's coedges.
    member: usize,
    reversed: bool,
}

impl Layout {
    pub fn of(mut sewing: Sewing) -> Self {
        let (mut brep, mut pieces) = (Brep::default(), Vec::with_capacity(sewing.coedges.len()));
        let mut numbers = vec![None; sewing.points.len()];
        let degenerate = std::mem::take(&mut sewing.degenerate).into_iter().map(|it| (Group::of(it), true));
        for (group, is_degenerate) in
            std::mem::take(&mut sewing.edges).into_iter().map(|it| (it, false)).chain(degenerate)
        {
            let first = group.members[0].0;
            let vertices = first.vertices.map(|slot| {
                let leader = sewing.vertices.leader(slot);
                *numbers[leader].get_or_insert_with(|| {
                    brep.vertices.push(Vertex::new(brep.vertices.len() as u64, sewing.points[leader]));
                    brep.vertices[brep.vertices.len() - 1]
                })
            });
            let mut tolerance = 0.0_f64;
            for (member, &(Stretch { coedge, range: [low, high], .. }, opposed)) in group.members.iter().enumerate() {
                let (face, pcurve) = (sewing.coedges[coedge].0, &sewing.coedges[coedge].1.pcurve);
                let falls = pcurve.range()[0] > pcurve.range()[1];
                let range = if falls { [high, low] } else { [low, high] };
                pieces.push(Piece { face, coedge, range, edge: brep.edges.len(), member, reversed: falls != opposed });
                tolerance = tolerance.max(pcurve.gap + if member > 0 { group.gap.unwrap_or(0.0) } else { 0.0 });
            }
            let curve = sewing.coedges[first.coedge].1.pcurve.image.clone().filter(|_| !is_degenerate);
            brep.edges.push(Edge::along(brep.edges.len() as u64, curve, first.range, vertices, tolerance));
            let coedges = group.members.iter().map(|_| CoedgeId { face: 0, coedge: 0 }).collect();
            brep.joins.push(Join { coedges, sewn_gap: group.gap });
        }
        let progress = |piece: &Piece| if piece.range[0] < piece.range[1] { piece.range[0] } else { -piece.range[0] };
        pieces.sort_unstable_by(|a, b| a.coedge.cmp(&b.coedge).then(progress(a).total_cmp(&progress(b))));
        for of_face in pieces.chunk_by(|a, b| a.face == b.face) {
            for (coedge, piece) in of_face.iter().enumerate() {
                brep.joins[piece.edge].coedges[piece.member] = CoedgeId { face: piece.face, coedge };
            }
        }
        Self { brep, pieces }
    }

    /// The B-rep of the faces that were sewn. It has no bodies yet.
    pub fn with_faces(self, faces: Vec<LoneFace>) -> Brep {
        let of_faces: Vec<&[Piece]> = self.pieces.chunk_by(|a, b| a.face == b.face).collect();
        let healed = faces.into_par_iter().zip(of_faces).uneven().with_min_len(32);
        let faces = healed.map(|(face, pieces)| self.face(face, pieces)).collect();
        Brep { faces, ..self.brep }
    }

    fn face(&self, lone: LoneFace, pieces: &[Piece]) -> HealedFace {
        let (uv_box, is_untrimmed, mut repairs) = (lone.uv_box(), lone.is_untrimmed(), lone.work.repairs);
        let (mut edge_loops, mut coedges) = (Vec::new(), Vec::<Coedge>::with_capacity(pieces.len()));
        for (whole, pieces) in lone.coedges.into_iter().zip(pieces.chunk_by(|a, b| a.coedge == b.coedge)) {
            let mut add = |piece: &Piece, mut pcurve: Pcurve| {
                let (edge, is_sewn) =
                    (self.brep.edges[piece.edge].clone(), self.brep.joins[piece.edge].sewn_gap.is_some());
                repairs.add_if(is_sewn, Repair::Sewn);
                repairs.add_if(is_sewn && pieces.len() > 1, Repair::SplitAtJunction);
                repairs.add_if(pcurve.image.take_if(|_| edge.curve().is_none()).is_some(), Repair::EdgeCollapsed);
                coedges.push(Coedge { edge, reversed: piece.reversed, pcurve: Some(Box::new(pcurve)) });
            };
            let end = whole.pcurve.ends()[1];
            match pieces {
                [only] => add(only, whole.pcurve),
                _ => pieces.iter().for_each(|piece| add(piece, whole.pcurve.part(piece.range))),
            }
            if coedges[0].pcurve().is_some_and(|first| first.ends()[0] == end) {
                edge_loops.push(Loop::new(std::mem::take(&mut coedges)));
            }
        }
        edge_loops.extend((!coedges.is_empty()).then(|| Loop::new(coedges)));
        let Face { surface, analytic, reversed, .. } = lone.stated;
        let (surface, analytic, reversed) = (Arc::clone(surface), *analytic, *reversed);
        let face = Face { surface, analytic, trims: Vec::new(), edge_loops, reversed, repairs };
        HealedFace { id: lone.id, face, domain: lone.work.domain, uv_box, is_untrimmed, is_in_closed_shell: false }
    }
}
