//! Makes a loop of edges continuous in space.

use std::sync::Arc;

use super::HealError;
use glam::DVec3;

use super::chain::Ends;
use super::thresholds::JOINT_SHARE;
use super::uv::{Identity, Workpiece};
use crate::brep::{Coedge, Repair, Vertex};
use crate::geometry::{Bounds, Curve};

/// A coedge as the file states it, perhaps turned round. Its edge is not degenerate.
#[derive(Clone, Copy)]
pub(super) struct Stated<'f> {
    pub coedge: &'f Coedge,
    pub curve: &'f Arc<Curve>,
    /// It runs against its edge.
    pub reversed: bool,
}

/// A coedge that is known in space, but not yet in (u, v).
#[derive(Clone)]
pub(super) struct SpaceCoedge<'f> {
    pub curve: Arc<Curve>,
    /// The curve's parameters at its start and its end.
    pub range: [f64; 2],
    pub vertices: [usize; 2],
    /// `None` for a line across a gap.
    pub stated: Option<&'f Coedge>,
}

impl<'f> Stated<'f> {
    pub fn of(coedge: &'f Coedge) -> Option<Self> {
        Some(Self { coedge, curve: coedge.edge.shared_curve()?, reversed: coedge.reversed })
    }

    pub fn turned(self, turn: bool) -> Self {
        Self { reversed: self.reversed != turn, ..self }
    }

    fn in_order<T>(self, [start, end]: [T; 2]) -> [T; 2] {
        if self.reversed { [end, start] } else { [start, end] }
    }

    pub fn vertices(self) -> [Vertex; 2] {
        self.in_order(self.coedge.edge.vertices())
    }

    /// Where its curve starts, or ends.
    fn curve_end(self, end: usize) -> DVec3 {
        self.curve.point(self.in_order(self.coedge.edge.range())[end])
    }

    pub fn ends(self) -> Ends {
        Ends { points: self.vertices().map(|vertex| vertex.point), bounds: self.curve.bounds() }
    }
}

impl SpaceCoedge<'_> {
    pub fn identity(&self) -> Identity {
        self.stated.map_or(Identity::Unknown, |coedge| Identity::of(&coedge.edge))
    }
}

/// Makes each coedge end at the vertex that the next starts at. Vertices that nearly meet are
/// merged, and a line bridges any wider gap.
pub(super) fn close<'f>(work: &mut Workpiece, chain: &[Stated<'f>]) -> Result<Vec<SpaceCoedge<'f>>, HealError> {
    let size = std::cell::LazyCell::new(|| {
        chain.iter().map(|stated| stated.curve.bounds()).fold(Bounds::EMPTY, Bounds::union).diagonal()
    });
    let first = work.vertices.len();
    for (i, stated) in chain.iter().enumerate() {
        let (vertex, before) = (stated.vertices()[0], chain[(i + chain.len() - 1) % chain.len()]);
        let start = stated.curve_end(0);
        // A vertex may be off its edges by a gap. One that is far off where they agree is wrong.
        let is_astray = |offset: f64| offset > work.lengths.gap && offset > 10.0 * start.distance(before.curve_end(1));
        let moves = is_astray(start.distance(vertex.point));
        work.repairs.add_if(moves, Repair::VertexMoved);
        work.add_vertex(if moves { start } else { vertex.point }, Some(vertex));
    }
    let mut coedges = Vec::with_capacity(chain.len());
    for (i, stated) in chain.iter().enumerate() {
        let next = (i + 1) % chain.len();
        let (end, onward) = (stated.vertices()[1], chain[next].vertices()[0]);
        let (curve, range) = (Arc::clone(stated.curve), stated.in_order(stated.coedge.edge.range()));
        coedges.push(SpaceCoedge { curve, range, vertices: [first + i, first + next], stated: Some(stated.coedge) });
        if end == onward {
            continue;
        }
        let (own, gap) = (work.add_vertex(end.point, Some(end)), end.point.distance(onward.point));
        // A small loop is not to be pinched, however wide the part's gaps may be.
        if gap <= (JOINT_SHARE * *size).max(work.lengths.gap.min(0.1 * *size)) {
            work.merges.push([first + next, own]);
            work.repairs.add_if(gap > 0.0, Repair::VerticesMerged);
        } else {
            let line = Curve::line(end.point, onward.point)?;
            let last = coedges.len() - 1;
            coedges[last].vertices[1] = own;
            coedges.push(SpaceCoedge {
                range: line.domain(),
                curve: line.into(),
                vertices: [own, first + next],
                stated: None,
            });
            work.repairs.add(Repair::GapBridged);
        }
    }
    Ok(coedges)
}
