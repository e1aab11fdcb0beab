//! Tessellates a model on the GPU, for one view after another.
//!
//! The CPU plans a coarse [`BaseMesh`] once. For each [`Viewpoint`] a [`Tessellator`] records compute passes
//! that refine it where the view needs that, and leave vertices, indices and indirect draws in buffers.
//! Nothing is planned or read back, and only the camera is uploaded.
//!
//! ```
//! use knotmesh::glam::DMat4;
//! use knotmesh::plan::Prepared;
//! use knotmesh::tessellate::{BaseMesh, Tessellator, Viewpoint};
//! use knotmesh::{Backend, DAffine3, Evaluator, Options, read};
//!
//! let prepared = Prepared::new(&read::open("demo:torus")?, &Options::new())?;
//! let base = BaseMesh::new(&prepared, &Options::new())?;
//! let mut evaluator = Evaluator::new(Backend::Gpu)?;
//! let mut tessellator = Tessellator::new(base, &mut evaluator)?;
//!
//! let (device, queue) = evaluator.device().unwrap();
//! let mut encoder = device.create_command_encoder(&Default::default());
//! let projection = DMat4::from_scale(knotmesh::DVec3::splat(1.0 / prepared.model().bounds().diagonal()));
//! tessellator.record(&mut encoder, &Viewpoint::new(DAffine3::IDENTITY, projection, [4000, 4000]));
//! queue.submit([encoder.finish()]);
//! assert!(tessellator.figures()?.triangles > tessellator.base().plan().triangle_count());
//! # Ok::<(), knotmesh::Error>(())
//! ```

// The base is refined level by level. In each level, these passes run:
//
// 1. `cull` lists the edges in view, and three that `weigh` compare their errors with what the view allows there. `choose`
//    raises that to fit the budget.
// 2. `count` and `scan` give each new vertex, side and triangle its place.
// 3. `split_edges` evaluates each midpoint once, and `split_triangles` connects them.
//
// At last `place_draws` and `connect` write the indirect draws and the indices.
//
// An edge is split or not for all its triangles at once, so the mesh is closed by index. An edge that is not split
// is *settled*, and no later level looks at it. Each face has its own *side* of an edge, with its own normals.
// A vertex stays where it is as the view closes in, so nothing swims.

mod base;
mod buffers;
mod edit;
mod layout;
mod nets;
mod passes;
mod read_back;
mod tessellator;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod twin;
mod viewpoint;

pub use base::BaseMesh;
#[cfg(feature = "render")]
pub(crate) use base::DEFAULT_TOLERANCE;
pub use layout::Instance;
pub use read_back::{FrameFigures, FrameTiming};
pub use tessellator::{PartDraws, Tessellator};
pub use viewpoint::Viewpoint;
