//! The boundaries of a face.

use super::{Edge, Pcurve, Vertex};
use crate::geometry::Curve;

/// One face's use of an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Coedge {
    pub(crate) edge: Edge,
    pub(crate) reversed: bool,
    pub(crate) pcurve: Option<Box<Pcurve>>,
}

/// A closed chain of coedges. On a closed surface it may cross the seam or go right round.
#[derive(Clone, Debug, PartialEq)]
pub struct Loop {
    pub(crate) coedges: Vec<Coedge>,
    pub(crate) role: Role,
}

/// How a loop says which side of it the face is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// By its direction: the face is on its left in (u, v).
    Directed,
    Outer,
    Hole,
}

/// A closed chain of curves in a surface's parameter space: x is u and y is v.
///
/// It may run either way round, and so may each curve. Gaps are closed by straight lines.
#[derive(Clone, Debug, PartialEq)]
pub struct TrimLoop {
    curves: Vec<Curve>,
    hole: bool,
    /// The same boundary in space, if the file gives it twice. It shows what the neighbour's edge is.
    pub(crate) in_space: Vec<Curve>,
}

impl Coedge {
    /// Runs along the edge, from its end to its start if `reversed`.
    pub fn new(edge: &Edge, reversed: bool) -> Self {
        Self { edge: edge.clone(), reversed, pcurve: None }
    }

    /// States where the edge is on the face: x is u and y is v. The edge stays the true boundary,
    /// and the pcurve shows where to look for it. It may have any parameter and direction.
    #[must_use]
    pub fn with_pcurve(self, curve: Curve) -> Self {
        Self { pcurve: Some(Box::new(Pcurve::stated(curve))), ..self }
    }

    /// The edge that it uses.
    pub fn edge(&self) -> &Edge {
        &self.edge
    }

    /// Whether it runs from the edge's end to its start.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// Its curve in the face's parameters. After healing every coedge has one.
    pub fn pcurve(&self) -> Option<&Pcurve> {
        self.pcurve.as_deref()
    }

    /// The vertices at its own start and end.
    pub fn vertices(&self) -> [Vertex; 2] {
        let [start, end] = self.edge.vertices();
        if self.reversed { [end, start] } else { [start, end] }
    }
}

impl Loop {
    /// A loop with the face on its left, seen from the side that ∂u × ∂v points to.
    pub fn new(coedges: impl Into<Vec<Coedge>>) -> Self {
        Self { coedges: coedges.into(), role: Role::Directed }
    }

    /// A loop that keeps what it encloses, whichever way it runs.
    pub fn outer(coedges: impl Into<Vec<Coedge>>) -> Self {
        Self { role: Role::Outer, ..Self::new(coedges) }
    }

    /// A loop that removes what it encloses, whichever way it runs.
    pub fn hole(coedges: impl Into<Vec<Coedge>>) -> Self {
        Self { role: Role::Hole, ..Self::new(coedges) }
    }

    /// The coedges, in order round the loop.
    pub fn coedges(&self) -> &[Coedge] {
        &self.coedges
    }

    /// The same loop the other way round, if `reverse`.
    pub(crate) fn reversed_if(mut self, reverse: bool) -> Self {
        if reverse {
            self.coedges.reverse();
            self.coedges.iter_mut().for_each(|coedge| coedge.reversed ^= true);
        }
        self
    }
}

impl TrimLoop {
    /// A loop that keeps what it encloses.
    pub fn outer(curves: impl Into<Vec<Curve>>) -> Self {
        Self { curves: curves.into(), hole: false, in_space: Vec::new() }
    }

    /// A loop that removes what it encloses.
    pub fn hole(curves: impl Into<Vec<Curve>>) -> Self {
        Self { hole: true, ..Self::outer(curves) }
    }

    /// The curves, in order round the loop.
    pub fn curves(&self) -> &[Curve] {
        &self.curves
    }

    /// Whether the loop removes what it encloses.
    pub fn is_hole(&self) -> bool {
        self.hole
    }
}
