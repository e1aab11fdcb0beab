//! Boundary representation: vertices, edges, faces, shells and bodies.
//!
//! - A [`Face`] is the part of a surface that its loops bound.
//! - A [`Loop`] is a closed chain of coedges. A [`Coedge`] is one face's use of an [`Edge`], which
//!   is a curve in space between two vertices. Its [`Pcurve`] is the same curve in (u, v).
//! - A [`TrimLoop`] is given in (u, v) alone, as by IGES and OBJ. Healing gives it edges.
//! - A [`Shell`] is a set of faces that hang together, and a [`Body`] is a solid or a sheet of shells.
//!
//! A [`Model`](crate::Model) holds these as its file states them, put together by a [`Builder`].
//! [`Prepared`](crate::plan::Prepared) holds a healed [`Brep`] for each part, in the same types.

mod body;
mod builder;
pub(crate) mod domain;
mod edge;
mod face;
pub(crate) mod heal;
mod healed;
mod image;
mod loops;
pub(crate) mod pcurve;
mod repair;

pub use body::{Body, BodyId, BodyKind, FaceId, Shell};
pub use builder::Builder;
pub use edge::{Edge, EdgeId, Vertex, VertexId};
pub use face::Face;
pub use healed::Brep;
pub(crate) use healed::{CoedgeId, HealedFace};
pub(crate) use loops::Role;
pub use loops::{Coedge, Loop, TrimLoop};
pub use pcurve::Pcurve;
pub use repair::Repair;
pub(crate) use repair::Repairs;
