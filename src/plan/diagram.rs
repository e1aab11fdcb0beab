//! How one face was triangulated, for a picture of its parameter domain.

use glam::DVec2;

use super::{Layout, Piece};

/// All of it is in (u, v).
#[derive(Clone, Debug, Default)]
pub(crate) struct Diagram {
    /// The lines in u and in v of its grid, or of each of its blocks.
    pub grids: Vec<[Vec<f64>; 2]>,
    pub triangles: Vec<[DVec2; 3]>,
    /// The edges that the triangulation had to keep: the boundary's chords, and the sides of whole cells.
    pub constraints: Vec<[DVec2; 2]>,
    pub steiner_points: Vec<DVec2>,
}

impl Diagram {
    /// That of an untrimmed face, which its piece says in full.
    pub fn of_grid(piece: &Piece) -> Self {
        let Layout::Face(layout) = &piece.layout else { return Self::default() };
        let uv = |vertex: u32| DVec2::from(layout.sample(vertex as usize).map(|sample| sample.t));
        let mut triangles = Vec::new();
        piece.layout.for_each_triangle(|corners| triangles.push(corners.map(uv)));
        let lines = [&layout.columns, &layout.rows].map(|axis| axis.iter().map(|sample| sample.t).collect());
        Self { grids: vec![lines], triangles, ..Self::default() }
    }
}
