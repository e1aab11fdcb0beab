//! Faces that edges in space bound.

use glam::DVec3;

use super::{BasisSurface, Flaw, along};
use crate::brep::heal::chain::{self, Ends, Link};
use crate::brep::{Coedge, Face, Loop};
use crate::geometry::Curve;

/// The loops of a face whose surface is yet to be cut to size.
#[derive(Default)]
pub(in crate::read) struct Bounded {
    pub(super) loops: Vec<Loop>,
}

impl Bounded {
    /// Adds a loop that has the face on its left seen from the front, or on its right if `reversed`.
    pub fn add_loop(&mut self, coedges: Vec<Coedge>, reversed: bool) {
        if !coedges.is_empty() {
            self.loops.push(Loop::new(coedges).reversed_if(reversed));
        }
    }

    /// The face on `basis`, with its front on the side of the normal unless `reversed`.
    pub fn on(self, basis: &BasisSurface, reversed: bool) -> Result<Face, Flaw> {
        let face = basis.face(basis.cover(&self)?).with_reversed(reversed != basis.flipped);
        // The model's loops run by ∂u × ∂v, whichever side the front is.
        let edge_loops = self.loops.into_iter().map(|it| it.reversed_if(face.is_reversed())).collect();
        Ok(Face { edge_loops, ..face })
    }

    fn coedges(&self) -> impl Iterator<Item = &Coedge> {
        self.loops.iter().flat_map(Loop::coedges)
    }

    pub(super) fn has_edges(&self) -> bool {
        self.coedges().any(|coedge| coedge.edge().curve().is_some())
    }

    /// Points whose convex hull holds the loops.
    pub(super) fn hull(&self) -> impl Iterator<Item = DVec3> {
        self.coedges().flat_map(|coedge| {
            let controls = coedge.edge().curve().map_or(&[][..], Curve::points);
            controls.iter().copied().chain(coedge.vertices().map(|vertex| vertex.point()))
        })
    }

    /// Points along each loop, in its order, and then each degenerate edge's.
    pub(super) fn traces(&self) -> impl Iterator<Item = Vec<DVec3>> {
        let degenerate = self.coedges().filter(|coedge| coedge.edge().curve().is_none());
        self.loops.iter().map(trace).chain(degenerate.map(|coedge| vec![coedge.vertices()[0].point()]))
    }
}

/// Points along a loop, in its order.
pub(super) fn trace(edge_loop: &Loop) -> Vec<DVec3> {
    let curves: Vec<_> =
        edge_loop.coedges().iter().filter_map(|coedge| Some((coedge, coedge.edge().curve()?))).collect();
    let given = || (0..curves.len()).map(|curve| Link { curve, reversed: false }).collect();
    let mut points = Vec::new();
    for link in chain::closed(&curves.iter().map(|(coedge, _)| Ends::of_coedge(coedge)).collect::<Vec<_>>())
        .unwrap_or_else(given)
    {
        let (first, (coedge, curve)) = (points.len(), curves[link.curve]);
        points.extend(samples(curve));
        if coedge.is_reversed() != link.reversed {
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
