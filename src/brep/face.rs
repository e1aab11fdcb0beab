//! A surface and what bounds it.

use std::sync::Arc;

use super::{Coedge, Loop, Repair, Repairs, TrimLoop};
use crate::geometry::{Analytic, Bounds, Curve, Direction, GeometryError, Surface};

/// A surface, or the part of it that loops bound.
///
/// A point belongs to the face when more outer loops than holes enclose it. With no outer loop,
/// the border of the surface's domain is one. Loops of edges and trim loops count alike.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    pub(crate) surface: Arc<Surface>,
    pub(crate) analytic: Option<Analytic>,
    pub(crate) trims: Vec<TrimLoop>,
    pub(crate) edge_loops: Vec<Loop>,
    pub(crate) reversed: bool,
    pub(crate) repairs: Repairs,
}

impl Face {
    /// The whole surface.
    pub fn new(surface: Surface) -> Self {
        let (analytic, trims, edge_loops, reversed, repairs) = Default::default();
        Self { surface: surface.into(), analytic, trims, edge_loops, reversed, repairs }
    }

    /// Adds a trimming loop.
    #[must_use]
    pub fn with_loop(mut self, trim: TrimLoop) -> Self {
        self.trims.push(trim);
        self
    }

    /// Adds a loop of edges.
    #[must_use]
    pub fn with_edge_loop(mut self, edge_loop: Loop) -> Self {
        self.edge_loops.push(edge_loop);
        self
    }

    /// Sets whether the front is the side that ∂u × ∂v points away from.
    #[must_use]
    pub fn with_reversed(mut self, reversed: bool) -> Self {
        self.reversed = reversed;
        self
    }

    /// States what kind of surface it is. A form that the surface does not have is not kept.
    #[must_use]
    pub fn with_analytic(mut self, form: Analytic) -> Self {
        self.analytic = form.describes(&self.surface).then_some(form);
        self
    }

    /// The surface that the face lies on.
    pub fn surface(&self) -> &Surface {
        &self.surface
    }

    /// The surface, for editing. The face loses its analytic form.
    pub fn surface_mut(&mut self) -> &mut Surface {
        self.analytic = None;
        Arc::make_mut(&mut self.surface)
    }

    /// What kind of surface it is, if that was stated.
    pub fn analytic(&self) -> Option<&Analytic> {
        self.analytic.as_ref()
    }

    /// The trimming loops in parameter space. A healed face has turned them into loops of edges.
    pub fn loops(&self) -> &[TrimLoop] {
        &self.trims
    }

    /// The loops of edges.
    pub fn edge_loops(&self) -> &[Loop] {
        &self.edge_loops
    }

    /// The coedges of all its loops.
    pub fn coedges(&self) -> impl Iterator<Item = &Coedge> + Clone {
        self.edge_loops.iter().flat_map(|edge_loop| &edge_loop.coedges)
    }

    /// Whether the front is the side that ∂u × ∂v points away from.
    pub fn is_reversed(&self) -> bool {
        self.reversed
    }

    /// Whether loops bound the face, and not only its surface's domain.
    pub fn is_trimmed(&self) -> bool {
        !self.trims.is_empty() || self.has_edges()
    }

    /// What reading, and for a healed face healing, did to it.
    pub fn repairs(&self) -> impl Iterator<Item = Repair> + use<> {
        self.repairs.iter()
    }

    /// Whether it has an edge that is more than a point.
    pub(crate) fn has_edges(&self) -> bool {
        self.coedges().any(|coedge| coedge.edge.curve().is_some())
    }

    /// A B-rep face may be a speck on its surface, so its edges narrow the box.
    pub(crate) fn bounds(&self) -> Bounds {
        let curves = || self.coedges().filter_map(|coedge| coedge.edge.curve());
        let (of_edges, of_surface) =
            (curves().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union), self.surface.bounds());
        if of_edges.is_empty() {
            return of_surface;
        }
        // Each straight line across a ruled face ends on an edge, or at an apex.
        if let Some(ruling) =
            Direction::BOTH.into_iter().find(|direction| self.surface.counts()[direction.index()] == 2)
        {
            let across = 0..self.surface.counts()[ruling.other().index()];
            let end =
                |i| Bounds::of(across.clone().map(|j| self.surface.points()[self.surface.index(ruling.pair(i, j))]));
            return [0, 1]
                .map(end)
                .into_iter()
                .filter(|end| end.diagonal() <= 1e-6 * of_surface.diagonal())
                .fold(of_edges, Bounds::union);
        }
        // A patch with corners bulges by less than its size. Fewer edges may bound most of a sphere.
        let bulge =
            if self.edge_loops.len() == 1 && curves().count() >= 3 { of_edges.diagonal() } else { f64::INFINITY };
        let far = [of_edges.min() - bulge, of_edges.max() + bulge];
        Bounds::of(far.map(|corner| corner.clamp(of_surface.min(), of_surface.max())))
    }

    pub(crate) fn scale(&mut self, factor: f64) -> Result<(), GeometryError> {
        self.surface = self.surface.map_points(|point| point * factor)?.into();
        self.analytic = self.analytic.map(|form| form.scaled(factor));
        for curve in self.trims.iter_mut().flat_map(|trim| &mut trim.in_space) {
            *curve = curve.map_points(|point| point * factor)?;
        }
        for coedge in self.edge_loops.iter_mut().flat_map(|edge_loop| &mut edge_loop.coedges) {
            coedge.edge = coedge.edge.scaled(factor)?;
        }
        Ok(())
    }
}
