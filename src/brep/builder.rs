//! Puts one part's B-rep together.

use glam::DVec3;

use super::{Body, BodyId, Edge, FaceId, Vertex};
use crate::geometry::{Curve, GeometryError, is_in_range};
use crate::model::Object;

/// Collects the faces and bodies of one part, for [`Model::add_brep`](crate::Model::add_brep).
///
/// Faces that use the same [`Edge`] are joined along it. Healing sews the others by their shape.
///
/// ```
/// use knotmesh::brep::{Body, BodyKind, Builder, Coedge, Face, Loop, Shell};
/// use knotmesh::geometry::{Curve, Surface};
/// use knotmesh::model::Node;
/// use knotmesh::{DVec3, Model};
///
/// // A ball of two faces that share its equator.
/// let mut builder = Builder::new();
/// let vertex = builder.vertex(DVec3::X)?;
/// let equator = builder.edge(Curve::circle(DVec3::ZERO, DVec3::Z, 1.0)?, [vertex, vertex]);
/// let sphere = Face::new(Surface::sphere(DVec3::ZERO, 1.0)?);
/// let halves = [false, true]
///     .map(|reversed| builder.add(sphere.clone().with_edge_loop(Loop::new([Coedge::new(&equator, reversed)]))));
/// builder.body(Body::new(BodyKind::Solid, [Shell::closed(halves)]).with_name("ball"));
///
/// let mut model = Model::default();
/// let part = model.add_brep("toy", builder);
/// model.add_node(Node::new("").with_part(part));
/// assert_eq!(model.parts()[part].bodies()[0].name(), "ball");
/// # Ok::<(), knotmesh::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    next_id: u64,
    pub(crate) objects: Vec<Object>,
    pub(crate) bodies: Vec<Body>,
}

impl Builder {
    /// An empty part.
    pub fn new() -> Self {
        Self::default()
    }

    /// For a reader's thread, whose vertices and edges must not take the ids of another's.
    pub(crate) fn numbering_from(first_id: u64) -> Self {
        Self { next_id: first_id, ..Self::default() }
    }

    /// A new vertex.
    ///
    /// # Errors
    /// If the point is not finite, or out of range.
    pub fn vertex(&mut self, point: DVec3) -> Result<Vertex, GeometryError> {
        if !is_in_range(point) {
            return Err(GeometryError::OutOfRange { what: "vertex", index: 0 });
        }
        Ok(Vertex::new(self.id(), point))
    }

    /// A new edge along all of the curve, from the first vertex to the second.
    pub fn edge(&mut self, curve: Curve, vertices: [Vertex; 2]) -> Edge {
        Edge::new(self.id(), curve, vertices)
    }

    /// A new edge that stays at one vertex, as at a pole.
    pub fn degenerate_edge(&mut self, vertex: Vertex) -> Edge {
        Edge::degenerate(self.id(), vertex)
    }

    /// Adds a face, or any other object. It need not be in a body.
    pub fn add(&mut self, object: impl Into<Object>) -> FaceId {
        self.objects.push(object.into());
        FaceId(self.objects.len() - 1)
    }

    /// Adds a body.
    ///
    /// # Panics
    /// If one of its faces has not been added.
    pub fn body(&mut self, body: Body) -> BodyId {
        assert!(body.faces().all(|face| face.0 < self.objects.len()), "a face of the body is not in the part");
        self.bodies.push(body);
        BodyId(self.bodies.len() - 1)
    }

    fn id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id - 1
    }
}
