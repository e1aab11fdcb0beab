//! Turns Bézier, B-spline and NURBS curves and surfaces into meshes, on the GPU or the CPU.
//!
//! [`read`] a [`Model`], make a [`Plan`] of where to sample it, and let an [`Evaluator`] run the
//! plan: into a file with [`write`](mod@write), into a [`Mesh`](mesh::Mesh), or into GPU buffers.
//!
//! ```no_run
//! use knotmesh::{Backend, Evaluator, Options, Plan, read, write};
//!
//! let model = read::open("part.step")?;
//! let plan = Plan::new(&model, &Options::new().tolerance(0.01))?;
//! write::save(&plan, &mut Evaluator::new(Backend::Auto)?, "part.glb")?;
//! # Ok::<(), knotmesh::Error>(())
//! ```

pub mod brep;
pub mod diagnostic;
mod error;
pub mod evaluate;
pub mod geometry;
mod implicit;
pub mod mesh;
pub mod model;
pub mod plan;
mod progress;
pub mod read;
#[cfg(feature = "render")]
pub mod render;
pub mod scene;
mod tasks;
#[cfg(feature = "gpu")]
pub mod tessellate;
#[cfg(feature = "viewer")]
pub mod viewer;
pub mod write;

pub use diagnostic::Diagnostic;
pub use error::Error;
pub use evaluate::{Backend, Evaluator};
/// The glam release that this crate is built with.
pub use glam;
pub use glam::{DAffine3, DMat4, DVec3};
pub use model::Model;
pub use plan::{Options, Plan};
/// The wgpu release that this crate is built with, for callers that pass in their own device.
#[cfg(feature = "gpu")]
pub use wgpu;

// A private field must not take these away unnoticed.
const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<(Model, Options, Plan, plan::Prepared, Evaluator, mesh::Mesh, Error)>();
    #[cfg(feature = "gpu")]
    crosses_threads::<(evaluate::GpuMesh, tessellate::BaseMesh, tessellate::Tessellator)>();
};

/// Runs the manual's examples as tests.
#[cfg(all(doctest, feature = "gpu"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
