use std::time::Duration;

use crate::diagnostic::{Diagnostic, Diagnostics};

/// The figures of a written mesh. Every placed copy of a part counts, in every format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    pub(super) vertices: u64,
    pub(super) triangles: u64,
    pub(super) segments: u64,
    pub(super) open_edges: u64,
    pub(super) sheet_edges: u64,
    pub(super) area: f64,
    pub(super) volume: f64,
    pub(super) evaluate_time: Duration,
    pub(super) write_time: Duration,
    pub(super) warnings: Diagnostics,
}

impl Summary {
    /// Vertices, with one for each face or side of a crease where several meet.
    pub fn vertices(&self) -> u64 {
        self.vertices
    }

    /// Triangles, without those that collapsed.
    pub fn triangles(&self) -> u64 {
        self.triangles
    }

    /// Line segments of curves; 0 if the format has none.
    pub fn segments(&self) -> u64 {
        self.segments
    }

    /// Triangle edges that no other triangle of their part runs back along.
    pub fn open_edges(&self) -> u64 {
        self.open_edges
    }

    /// Those of the [`open_edges`](Self::open_edges) that are on the borders of the model's own sheets.
    pub fn sheet_edges(&self) -> u64 {
        self.sheet_edges
    }

    /// The area of the triangles, in the model's units.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The volume that the triangles enclose, if there are some and no edge is open.
    pub fn volume(&self) -> Option<f64> {
        (self.triangles > 0 && self.open_edges == 0).then_some(self.volume)
    }

    /// The time spent in the back end, its start-up included.
    pub fn evaluate_time(&self) -> Duration {
        self.evaluate_time
    }

    /// The rest of the time: connecting, measuring, encoding and waiting for the disk.
    pub fn write_time(&self) -> Duration {
        self.write_time
    }

    /// What the user should know about the file, such as curves or precision that it cannot hold.
    pub fn warnings(&self) -> &[String] {
        self.warnings.warnings()
    }

    /// The same, with their kinds.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.warnings.all()
    }
}
