//! Meshes a face freely, within the chords of its edges.
//!
//! 1. `boundary` takes the edges' samples to (u, v), and `fit` asks for those that the surface needs too.
//! 2. `untangle` resolves any crossings. `start` triangulates once, in the metric `plane`, round the
//!    whole cells of a large face's `blocks`.
//! 3. `front` fills the rest with triangles of the size that `sizing` gives.
//! 4. `refine` checks each triangle, by `judge` and `probe`. Those that fail it has `improve` or `tilt` mend, or splits.
//! 5. `finish` lays the triangles out, and counts the flaws that are left.
//!
//! No stage moves a shared sample or adds one by itself. It asks the edge graph, and `follow`s the answer.

mod blocks;
mod boundary;
mod cdt;
mod corners;
mod finish;
mod fit;
mod follow;
mod front;
mod improve;
mod interior;
mod judge;
mod layout;
mod mesh;
mod plane;
mod probe;
mod prober;
mod refine;
mod sizing;
mod start;
mod survey;
#[cfg(test)]
mod tests;
mod tilt;
mod trimmer;
mod untangle;

pub(super) use blocks::tolerable_waste;
pub(super) use survey::Survey;
pub(super) use trimmer::{Complaint, Trimmer};

use crate::geometry::GeometryError;

/// Why a face could not be meshed.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum TrimError {
    #[error("its loops enclose none of its surface")]
    Empty,
    #[error("its loops lie too far from its surface to be projected onto it")]
    OutOfRange,
    #[error("its loops cross one another too often to be told apart")]
    Tangled,
    #[error("its loops wind round its surface too often: {0}")]
    Unrolling(#[from] GeometryError),
}
