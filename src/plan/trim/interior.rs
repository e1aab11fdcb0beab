//! Finds the cells of a block that are well inside a face's boundary.
//!
//! Those are two triangles each, so only the band round them needs a triangulator.

use glam::DVec2;

use super::plane::locate;
use crate::plan::measure::distance_to_segment;

/// A node nearer to the boundary than this many cells would only make slivers.
const CLEARANCE: f64 = 0.4;

pub(super) struct Interior {
    /// The block's lines in u and in v, each once.
    pub lines: [Vec<f64>; 2],
    /// How often the boundary winds round each node, row by row; zero if it passes too near.
    windings: Vec<i32>,
    /// Whether the boundary enters the cell above and right of each node.
    touched: Vec<bool>,
}

impl Interior {
    /// `segments` are the boundary in (u, v).
    pub fn new(lines: [Vec<f64>; 2], segments: &[[DVec2; 2]]) -> Self {
        let count = lines[0].len() * lines[1].len();
        let mut interior = Self { lines, windings: vec![0; count], touched: vec![false; count] };
        if interior.lines.iter().all(|lines| lines.len() > 2) {
            interior.wind(segments);
            segments.iter().for_each(|&segment| interior.clear_along(segment));
        }
        interior
    }

    /// Counts crossings along each inner row, from the left.
    fn wind(&mut self, segments: &[[DVec2; 2]]) {
        let [xs, ys] = &self.lines;
        for &[a, b] in segments {
            let [first, end] = [a.y.min(b.y), a.y.max(b.y)].map(|limit| ys.partition_point(|&y| y < limit));
            for (row, y) in (first..).zip(&ys[first..end]) {
                let crossing = a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
                let column = xs.partition_point(|&x| x < crossing).min(xs.len() - 1);
                self.windings[row * xs.len() + column] += if b.y < a.y { 1 } else { -1 };
            }
        }
        for (index, row) in self.windings.chunks_exact_mut(xs.len()).enumerate() {
            (1..row.len()).for_each(|column| row[column] += row[column - 1]);
            (row[0], row[xs.len() - 1]) = (0, 0);
            if index == 0 || index == ys.len() - 1 {
                row.fill(0);
            }
        }
    }

    fn clear_along(&mut self, [a, b]: [DVec2; 2]) {
        let [xs, ys] = &self.lines;
        let cells = |stops: &[f64], p: f64, q: f64| locate(p.min(q).next_down(), stops).0..=locate(p.max(q), stops).0;
        for row in cells(ys, a.y, b.y) {
            let x_at = |y: f64| a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y)).clamp(0.0, 1.0);
            let [left, right] = if a.y == b.y { [a.x, b.x] } else { [x_at(ys[row]), x_at(ys[row + 1])] };
            for column in cells(xs, left, right) {
                self.touched[row * xs.len() + column] = true;
                let (low, high) = (DVec2::new(xs[column], ys[row]), DVec2::new(xs[column + 1], ys[row + 1]));
                let in_cell = [a, b].map(|point| ((point - low) / (high - low)).extend(0.0));
                for [right, up] in [[0, 0], [1, 0], [0, 1], [1, 1]] {
                    if distance_to_segment(DVec2::new(right as f64, up as f64).extend(0.0), in_cell) < CLEARANCE {
                        self.windings[(row + up) * xs.len() + column + right] = 0;
                    }
                }
            }
        }
    }

    /// The column and row of each node that is in the face, row by row.
    pub fn nodes(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        let inside = self.windings.iter().enumerate().filter(|&(_, &winding)| winding > 0);
        inside.map(|(node, _)| [node % self.lines[0].len(), node / self.lines[0].len()])
    }

    pub fn uv(&self, [column, row]: [usize; 2]) -> DVec2 {
        DVec2::new(self.lines[0][column], self.lines[1][row])
    }

    /// Whether the cell above and right of a node is wholly in the face.
    pub fn is_whole(&self, [column, row]: [usize; 2]) -> bool {
        let (node, width) = (row * self.lines[0].len() + column, self.lines[0].len());
        !self.touched[node] && [0, 1, width, width + 1].iter().all(|offset| self.windings[node + offset] == 1)
    }

    /// Whether each cell round one of the [`nodes`](Self::nodes) is whole: lower left, lower right, upper left, upper right.
    pub fn around(&self, [column, row]: [usize; 2]) -> [bool; 4] {
        [[column - 1, row - 1], [column, row - 1], [column - 1, row], [column, row]].map(|cell| self.is_whole(cell))
    }

    /// Whether a point is in a whole cell, or on the side of one.
    pub fn covers(&self, uv: DVec2) -> bool {
        let cell = |step: fn(f64) -> f64, axis: usize| locate(step(uv[axis]), &self.lines[axis]).0;
        let steps = [f64::next_down, f64::next_up];
        steps.iter().any(|&in_u| steps.iter().any(|&in_v| self.is_whole([cell(in_u, 0), cell(in_v, 1)])))
    }
}
