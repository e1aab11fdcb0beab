//! Finds the grid's nodes and cells that are well inside a boundary.
//!
//! Those cells are two triangles each, so only a band along the boundary needs a triangulator.

use glam::DVec2;

use super::metric::{MetricPlane, locate};
use crate::plan::measure::distance_to_segment;

/// A node nearer to the boundary than this many cells would only make slivers.
const CLEARANCE: f64 = 0.4;

pub(super) struct Interior {
    /// How many nodes there are along u and v.
    counts: [usize; 2],
    /// How often the boundary winds round each node, row by row; zero if it passes too near.
    windings: Vec<i32>,
    /// Whether the boundary enters the cell above and right of each node.
    touched: Vec<bool>,
}

impl Interior {
    /// `segments` are in the plane.
    pub fn new(metric: &MetricPlane, segments: &[[DVec2; 2]]) -> Self {
        let [xs, ys] = &metric.marks;
        let counts = [xs.len(), ys.len()];
        let mut interior =
            Self { counts, windings: vec![0; xs.len() * ys.len()], touched: vec![false; xs.len() * ys.len()] };
        if xs.len() > 2 && ys.len() > 2 {
            interior.wind(metric, segments);
            segments.iter().for_each(|&segment| interior.clear_along(metric, segment));
        }
        interior
    }

    /// Counts crossings along each inner row, from the left.
    fn wind(&mut self, MetricPlane { marks: [xs, ys], .. }: &MetricPlane, segments: &[[DVec2; 2]]) {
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

    fn clear_along(&mut self, MetricPlane { marks: [xs, ys], .. }: &MetricPlane, [a, b]: [DVec2; 2]) {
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
        inside.map(|(node, _)| [node % self.counts[0], node / self.counts[0]])
    }

    /// Whether the cell above and right of a node is wholly in the face.
    pub fn is_regular(&self, [column, row]: [usize; 2]) -> bool {
        let (node, width) = (row * self.counts[0] + column, self.counts[0]);
        !self.touched[node] && [0, 1, width, width + 1].iter().all(|offset| self.windings[node + offset] == 1)
    }
}
