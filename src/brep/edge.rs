//! Vertices and edges, which faces share.

use std::sync::Arc;

use glam::DVec3;

use crate::geometry::{Curve, GeometryError};

/// Names a [`Vertex`] within its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId(pub(crate) u64);

/// Names an [`Edge`] within its part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub(crate) u64);

/// A point where edges meet. It may lie a little off their curves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub(crate) id: VertexId,
    pub(crate) point: DVec3,
}

/// A piece of a curve in space, between two vertices. A clone is the same edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Edge(Arc<EdgeData>);

#[derive(Clone, Debug, PartialEq)]
struct EdgeData {
    id: EdgeId,
    curve: Option<Arc<Curve>>,
    range: [f64; 2],
    vertices: [Vertex; 2],
    tolerance: f64,
}

impl Vertex {
    pub(crate) fn new(id: u64, point: DVec3) -> Self {
        Self { id: VertexId(id), point }
    }

    /// Its name within the part.
    pub fn id(&self) -> VertexId {
        self.id
    }

    /// Where it is.
    pub fn point(&self) -> DVec3 {
        self.point
    }
}

impl Edge {
    /// All of the curve.
    pub(crate) fn new(id: u64, curve: Curve, vertices: [Vertex; 2]) -> Self {
        let range = curve.domain();
        Self::along(id, Some(curve.into()), range, vertices, 0.0)
    }

    pub(crate) fn degenerate(id: u64, vertex: Vertex) -> Self {
        Self::along(id, None, [0.0, 1.0], [vertex; 2], 0.0)
    }

    pub(crate) fn along(
        id: u64,
        curve: Option<Arc<Curve>>,
        range: [f64; 2],
        vertices: [Vertex; 2],
        tolerance: f64,
    ) -> Self {
        Self(Arc::new(EdgeData { id: EdgeId(id), curve, range, vertices, tolerance }))
    }

    /// States how far it may be from its faces. Call this before the edge is cloned.
    #[must_use]
    pub fn with_tolerance(mut self, distance: f64) -> Self {
        Arc::make_mut(&mut self.0).tolerance = if distance.is_finite() { distance.max(0.0) } else { 0.0 };
        self
    }

    /// Its name within the part.
    pub fn id(&self) -> EdgeId {
        self.0.id
    }

    /// The curve that it lies on; `None` if it is degenerate: a single point, such as a cone's apex.
    pub fn curve(&self) -> Option<&Curve> {
        self.0.curve.as_deref()
    }

    pub(crate) fn shared_curve(&self) -> Option<&Arc<Curve>> {
        self.0.curve.as_ref()
    }

    /// The curve's parameters at its start and its end. They rise.
    pub fn range(&self) -> [f64; 2] {
        self.0.range
    }

    /// The vertices at its start and its end.
    pub fn vertices(&self) -> [Vertex; 2] {
        self.0.vertices
    }

    /// How far it is from its faces: as stated, or after healing as measured.
    pub fn tolerance(&self) -> f64 {
        self.0.tolerance
    }

    pub(crate) fn scaled(&self, factor: f64) -> Result<Self, GeometryError> {
        let curve = self.curve().map(|curve| curve.map_points(|point| point * factor)).transpose()?;
        let vertices = self.vertices().map(|vertex| Vertex { point: vertex.point * factor, ..vertex });
        Ok(Self::along(self.id().0, curve.map(Arc::new), self.range(), vertices, self.tolerance() * factor))
    }
}
