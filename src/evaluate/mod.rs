//! Turns a plan's samples into vertices: in plain f64, with SIMD and threads, or on the GPU.

// Terms used in this module:
//
// - A *piece* is one object's share of a plan. A face's piece has a grid, and *loose* samples off the grid.
// - A *chunk* is the vertices that are evaluated in one go. It consists of *runs*, each from one piece.
// - An *anchor* is an exact position that faces share. A vertex that is *pinned* to one takes that position.
// - An f32 kernel *gives up* on a vertex that it cannot compute accurately, such as a pole, and marks it with a
//   zero normal. The vertex is then *mended*: evaluated again by a slower, more careful method.

mod assemble;
mod backend;
mod cpu;
mod evaluator;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
pub(crate) mod limit;
mod measure;
pub(crate) mod net;
#[cfg(feature = "gpu")]
mod on_gpu;
pub(crate) mod reference;
mod share;
#[cfg(test)]
mod tests;
mod verify;

pub use backend::{Adapter, Backend, EvaluateError};
pub use evaluator::Evaluator;
#[cfg(feature = "gpu")]
pub use gpu::{Draw, GpuBatch, GpuMesh};
pub use limit::{normal, tangent};
pub use measure::Timing;
pub use verify::{Verification, WorstError};
