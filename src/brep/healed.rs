//! A part's B-rep after healing.

use std::sync::Arc;

use smallvec::SmallVec;

use super::domain::{Domain, UvBox};
use super::heal::HealError;
use super::{Body, Edge, EdgeId, Face, FaceId, Vertex};

/// One part, healed. These hold, whatever its file was like:
///
/// - Every face has loops of edges, which close in (u, v) and have the face on their left.
///   Seams and poles are edges too.
/// - Every coedge has a pcurve, and runs along one whole edge.
/// - Faces that meet share edges and vertices, and agree on their front.
/// - Every face is in one shell of one body. Closed shells face away from the material.
#[derive(Clone, Debug, Default)]
pub struct Brep {
    /// In the order of their ids.
    pub(crate) faces: Vec<HealedFace>,
    /// Their ids are their places here, and so are the edges'.
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: Vec<Edge>,
    /// For each edge.
    pub(crate) joins: Vec<Join>,
    pub(crate) bodies: Vec<Body>,
    /// The faces that could not be healed.
    pub(crate) failures: Vec<(FaceId, HealError)>,
}

#[derive(Clone, Debug)]
pub(crate) struct HealedFace {
    pub id: FaceId,
    pub face: Face,
    pub domain: Arc<Domain>,
    /// Holds its loops. On a closed surface it may reach past the domain.
    pub uv_box: UvBox,
    /// Its loops are just the border of the domain.
    pub is_untrimmed: bool,
    /// Its shell has no border.
    pub is_in_closed_shell: bool,
}

/// How faces meet along an edge.
#[derive(Clone, Debug)]
pub(crate) struct Join {
    /// The edge's curve is that of the first.
    pub coedges: SmallVec<[CoedgeId; 2]>,
    /// The farthest that sewing moved one of them onto the first; `None` if the edge is not sewn.
    pub sewn_gap: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CoedgeId {
    /// A place in [`Brep::faces`].
    pub face: usize,
    /// A place among that face's coedges.
    pub coedge: usize,
}

impl Brep {
    /// The faces, without those that could not be healed.
    pub fn faces(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.faces.iter().map(|healed| (healed.id, &healed.face))
    }

    /// One face; `None` if the object is no face, or could not be healed.
    pub fn face(&self, id: FaceId) -> Option<&Face> {
        self.place_of(id).map(|place| &self.faces[place].face)
    }

    /// The vertices.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The edges, seams and degenerate ones included.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The face of each coedge along one of the [`edges`](Self::edges): the same one twice at a seam.
    pub fn faces_along(&self, edge: EdgeId) -> impl Iterator<Item = FaceId> + '_ {
        let coedges = self.joins.get(edge.0 as usize).into_iter().flat_map(|join| &join.coedges);
        coedges.map(|coedge| self.faces[coedge.face].id)
    }

    /// The file's solids, and a body for each other set of faces that hang together.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    pub(crate) fn place_of(&self, id: FaceId) -> Option<usize> {
        self.faces.binary_search_by_key(&id, |healed| healed.id).ok()
    }
}
