//! Answers the faces' requests for more samples on their edges.

use super::{EdgeGraph, SampledEdge};
use crate::brep::CoedgeId;
use crate::plan::face::PlanFace;
use crate::plan::measure::along;

/// What a face wants at a parameter of one of its coedges.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Request {
    pub coedge: CoedgeId,
    pub t: f64,
    pub wish: Wish,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::plan) enum Wish {
    /// A sample.
    Here,
    /// That the chord there be this many. Of two such wishes the larger serves both.
    Pieces(u32),
    /// The same, because the surface bends more than the curve. Sampling the edge afresh takes fewer chords.
    Respaced(u32),
}

impl EdgeGraph {
    /// Adds the requested samples, and returns the faces whose boundary changed, in rising order.
    pub fn grant(&mut self, faces: &[PlanFace<'_>], requests: &[Request]) -> Vec<usize> {
        let mut placed: Vec<_> = requests.iter().map(|request| (self.place(request.coedge), *request)).collect();
        placed.sort_by_key(|&(place, _)| place);
        let mut changed = Vec::new();
        for same_edge in placed.chunk_by(|a, b| a.0[0] == b.0[0]) {
            let (([index, _], first), is_respaced) =
                (same_edge[0], |it: &Request| matches!(it.wish, Wish::Respaced(_)));
            let (edge, radius) = (&mut self.edges[index], faces[first.coedge.face].tolerances.slack() / 4.0);
            let is_afresh = std::mem::take(&mut edge.may_respace) && same_edge.iter().any(|(_, it)| is_respaced(it));
            let mut wishes =
                if is_afresh { edge.sample_afresh(faces) } else { edge.pieces(faces, &self.anchors, same_edge) };
            wishes.extend(
                same_edge.iter().filter(|(_, it)| it.wish == Wish::Here).map(|([_, member], it)| (*member, it.t)),
            );
            // Well-shaped triangles need chords as short as the smallest feature, whatever the tolerance.
            let radius = if faces[0].tolerances.min_angle.is_some() {
                radius.min(16.0 * faces[0].tolerances.resolution)
            } else {
                radius
            };
            let points = edge.insert(faces, &self.anchors, wishes, radius);
            if is_afresh || !points.is_empty() {
                changed.extend(edge.coedges.iter().map(|coedge| coedge.id.face));
            }
            self.number(index, points);
        }
        changed.sort_unstable();
        changed.dedup();
        changed
    }
}

impl SampledEdge {
    /// The parameters of the first coedge that cut its chords into the pieces wished for.
    fn pieces(
        &self,
        faces: &[PlanFace<'_>],
        anchors: &[glam::DVec3],
        requests: &[([usize; 2], Request)],
    ) -> Vec<(usize, f64)> {
        let chord = |&([_, member], Request { t, wish, .. }): &([usize; 2], Request)| {
            let (Wish::Pieces(count) | Wish::Respaced(count)) = wish else { return None };
            let (parameters, [start, end]) = (&self.coedges[member].parameters, self.coedges[member].range());
            Some((parameters[1..parameters.len() - 1].partition_point(|&at| (at < t) == (start < end)), count))
        };
        let mut chords: Vec<(usize, u32)> = requests.iter().filter_map(chord).collect();
        chords.sort_unstable_by_key(|&(chord, count)| (chord, std::cmp::Reverse(count)));
        chords.dedup_by_key(|(chord, _)| *chord);
        let (first, last) = (&self.coedges[0], self.anchors.len() - 2);
        let (face, mut wishes) = (&faces[first.id.face], Vec::new());
        for (chord, count) in chords {
            let range = [first.parameters[chord], first.parameters[chord + 1]];
            if face.tolerances.min_angle.is_none() || count > 2 || (chord == 0) == (chord == last) {
                wishes.extend((1..count).map(|i| (0, along(range, f64::from(i) / f64::from(count)))));
                continue;
            }
            // Two edges at a sharp corner would crowd each other for ever. Cut at powers of two from
            // their vertex, their first chords come out equal (Ruppert 1995).
            let (range, ends) = if chord == 0 { (range, [0, 1]) } else { ([range[1], range[0]], [last + 1, last]) };
            let [vertex, far] = ends.map(|sample| anchors[self.anchors[sample] as usize]);
            let wanted = (vertex.distance(far) / 2.0).log2().round().exp2();
            let fraction = (0..3).fold(0.5, |fraction: f64, _| {
                (fraction * wanted / vertex.distance(face.point(first.id.coedge, along(range, fraction))))
                    .clamp(0.1, 0.9)
            });
            wishes.push((0, along(range, fraction)));
        }
        wishes
    }
}
