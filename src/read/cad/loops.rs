//! Faces that edges in space bound.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{BasisSurface, Flaw, Span, along};
use crate::geometry::Curve;
use crate::model::{EdgeLoop, EdgeUse, Face};

/// The bounds of a face.
#[derive(Default)]
pub(in crate::read) struct Bounded {
    pub(super) loops: Vec<EdgeLoop>,
    /// Points of the face that bound nothing, such as a cone's apex.
    vertices: Vec<DVec3>,
}

impl Bounded {
    /// Adds a loop that has the face on its left, or on its right if `reversed`.
    pub fn add_loop(&mut self, uses: Vec<EdgeUse>, reversed: bool) {
        if !uses.is_empty() {
            let mut chain = EdgeLoop { uses: in_order(uses) };
            if reversed {
                reverse(&mut chain);
            }
            self.loops.push(chain);
        }
    }

    pub fn add_vertex(&mut self, point: DVec3) {
        self.vertices.push(point);
    }

    /// A use of the edge for one of its loops. An edge with no length is only noted as a point.
    pub fn use_of(&mut self, span: &Span, reversed: bool) -> Option<EdgeUse> {
        match span {
            Span::Edge(edge) => return Some(EdgeUse { edge: edge.clone(), reversed }),
            Span::Point(point) => self.add_vertex(*point),
        }
        None
    }

    /// The face on `basis`, with its front on the side of the normal unless `reversed`.
    pub fn on(self, basis: &BasisSurface, reversed: bool) -> Result<Face, Flaw> {
        let surface = basis.cover(&self)?;
        Ok(Face::bounded_by_edges(surface, self.loops).with_reversed(reversed != basis.flipped))
    }

    /// Points whose convex hull holds the bounds.
    pub(super) fn hull(&self) -> impl Iterator<Item = DVec3> {
        let edges = self.loops.iter().flat_map(|chain| &chain.uses).map(|used| &used.edge);
        let points = edges.flat_map(|edge| edge.curve.points().iter().copied().chain(edge.ends.map(|end| end.point)));
        points.chain(self.vertices.iter().copied())
    }

    /// Points along each loop, in its order, and then each lone vertex.
    pub(super) fn traces(&self) -> impl Iterator<Item = Vec<DVec3>> {
        self.loops.iter().map(trace).chain(self.vertices.iter().map(|&point| vec![point]))
    }
}

pub(super) fn reverse(chain: &mut EdgeLoop) {
    chain.uses.reverse();
    chain.uses.iter_mut().for_each(|used| used.reversed = !used.reversed);
}

/// Points along a loop, in its order.
pub(super) fn trace(chain: &EdgeLoop) -> Vec<DVec3> {
    let mut points = Vec::new();
    for used in &chain.uses {
        let first = points.len();
        points.extend(samples(&used.edge.curve));
        if used.reversed {
            points[first..].reverse();
        }
    }
    points
}

/// Points that follow a curve closely, both ends among them.
pub(super) fn samples(curve: &Curve) -> impl Iterator<Item = DVec3> {
    let knots = curve.knots();
    let steps = (16 * (knots.degree() - 1) / knots.spans().count()).max(knots.degree());
    let of_span = move |span| (0..steps).map(move |step| along(knots.span_range(span), step as f64 / steps as f64));
    knots.spans().flat_map(of_span).chain([curve.domain()[1]]).map(|t| curve.point(t))
}

/// The corners at which a use starts and ends.
fn corners(used: &EdgeUse) -> [u64; 2] {
    [used.reversed, !used.reversed].map(|end| used.edge.ends[usize::from(end)].id)
}

/// Some writers list a loop's edges in any order, or flag a few the wrong way round.
fn in_order(uses: Vec<EdgeUse>) -> Vec<EdgeUse> {
    let is_chain =
        |uses: &[EdgeUse]| (0..uses.len()).all(|i| corners(&uses[i])[1] == corners(&uses[(i + 1) % uses.len()])[0]);
    if is_chain(&uses) {
        return uses;
    }
    walk(&uses).filter(|chain| is_chain(chain)).unwrap_or(uses)
}

/// Goes from corner to corner, by edges that point the right way where there are any.
fn walk(uses: &[EdgeUse]) -> Option<Vec<EdgeUse>> {
    let mut meeting: FxHashMap<(u64, bool), Vec<usize>> = FxHashMap::default();
    for (index, used) in uses.iter().enumerate().rev() {
        let [start, end] = corners(used);
        meeting.entry((start, false)).or_default().push(index);
        meeting.entry((end, true)).or_default().push(index);
    }
    let (mut taken, mut turned, mut corner) = (vec![false; uses.len()], 0, corners(&uses[0])[0]);
    let mut chain = EdgeLoop { uses: Vec::with_capacity(uses.len()) };
    while chain.uses.len() < uses.len() {
        let (index, turn) = [false, true].into_iter().find_map(|turn| {
            let waiting = meeting.get_mut(&(corner, turn))?;
            std::iter::from_fn(|| waiting.pop()).find(|&index| !taken[index]).map(|index| (index, turn))
        })?;
        let used = EdgeUse { edge: uses[index].edge.clone(), reversed: uses[index].reversed != turn };
        (taken[index], turned, corner) = (true, turned + usize::from(turn), corners(&used)[1]);
        chain.uses.push(used);
    }
    if 2 * turned > uses.len() {
        reverse(&mut chain);
    }
    Some(chain.uses)
}
