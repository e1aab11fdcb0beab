//! Cells that fill an implicit surface's box, and the search for those that it may pass through.

use glam::{DVec3, UVec3};
use rayon::prelude::*;

use crate::geometry::{Implicit, Tape};

/// Inner nodes are shifted by these shares of a cell, off the round numbers where people put
/// creases, poles and singular points.
const SHIFT: DVec3 = DVec3::new(0.0731, -0.0457, 0.0293);
/// Nodes are pushed this share of a cell clear of the surface, so that no triangle is a sliver.
const CLEARANCE: f64 = 0.2;
/// On the box, a node this share of a cell from the surface is on it, and counts as outside.
const TOUCHING: f64 = 1e-7;
/// The boxes that a search for unseen pieces may test in one cell.
const BOXES_PER_CELL: usize = 512;

pub(super) struct Lattice<'a> {
    pub tape: &'a Tape,
    pub counts: UVec3,
    low: DVec3,
    high: DVec3,
    /// The size of a cell.
    step: DVec3,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub point: DVec3,
    pub value: f64,
}

/// The offset of one of a cell's eight corners.
pub(super) fn corner(number: u32) -> UVec3 {
    UVec3::new(number & 1, number >> 1 & 1, number >> 2)
}

impl<'a> Lattice<'a> {
    pub fn new(shape: &'a Implicit, counts: UVec3) -> Self {
        let (low, high) = (shape.region().min(), shape.region().max());
        Self { tape: shape.tape(), counts, low, high, step: (high - low) / counts.as_dvec3() }
    }

    /// The cells that interval arithmetic cannot rule out, found by halving. If they are more than
    /// `limit`, about how many.
    pub fn candidates(&self, limit: usize) -> Result<Vec<UVec3>, f64> {
        let (mut blocks, mut size) = (vec![UVec3::ZERO], self.counts.max_element().next_power_of_two());
        while size > 1 {
            size /= 2;
            let children = |&block: &UVec3| (0..8).map(move |child| block + corner(child) * size);
            let survives = |&block: &UVec3| {
                block.cmplt(self.counts).all() && {
                    let [center, radius] = self.block(block, size);
                    self.tape.may_vanish(center, radius)
                }
            };
            blocks = blocks.par_iter().flat_map_iter(children).filter(survives).collect();
            // A surface has four times the cells at each level.
            if blocks.len() * if size > 1 { 4 } else { 1 } > limit {
                return Err(blocks.len() as f64 * f64::from(size).powi(2));
            }
        }
        Ok(blocks)
    }

    /// A node has the sign of its place in the lattice, wherever it is pushed.
    pub fn node(&self, index: UVec3) -> Node {
        let point = self.point(index);
        let (value, gradient) = self.tape.at_or_near(point, 1e-4 * self.step.min_element());
        let (is_inner, rise) = (self.is_inner(index), gradient * self.step);
        if !is_inner.all() && value.abs() <= TOUCHING * rise.length() && rise.is_finite() {
            return self.pushed(Node { point, value: 0.0 }, rise, is_inner);
        }
        self.pushed(Node { point, value }, rise, is_inner)
    }

    /// Whether the field changes sign within any of these cells, whose corners all agree. Pieces
    /// under `smallest` of a cell are not looked for, and about `boxes` are tested at most.
    pub fn hides_surface(&self, cells: &[(UVec3, bool)], smallest: f64, boxes: usize) -> bool {
        let allowance = (boxes / cells.len().max(1)).clamp(1, BOXES_PER_CELL);
        cells.par_iter().any(|&(cell, is_inside)| {
            let [center, radius] = self.block(cell, 1);
            let height = |point: DVec3| self.tape.at(point).0 * if is_inside { -1.0 } else { 1.0 };
            let mut pending = vec![(height(center), center, 1.0)];
            for _ in 0..allowance {
                let Some((above, center, size)) = pending.pop() else { break };
                if above < 0.0 && center.clamp(self.low, self.high) == center {
                    return true;
                }
                if size > smallest && self.tape.may_vanish(center, radius * size) {
                    let first = pending.len();
                    let children = (0..8).map(|child| center + (corner(child).as_dvec3() - 0.5) * radius * size);
                    pending.extend(children.map(|child| (height(child), child, size / 2.0)));
                    // The nearest to changing sign is searched first.
                    pending[first..].sort_by(|one, other| other.0.total_cmp(&one.0));
                }
            }
            false
        })
    }

    /// A node on the box only moves within its face.
    fn pushed(&self, node: Node, rise: DVec3, is_inner: glam::BVec3) -> Node {
        let lack = CLEARANCE - node.value.abs() / rise.length();
        if lack > 0.0 {
            let side = if node.value < 0.0 { -1.0 } else { 1.0 };
            let away = DVec3::select(is_inner, rise.normalize_or_zero(), DVec3::ZERO);
            let point = node.point + side * lack * away * self.step;
            let value = self.tape.at(point).0;
            if side * value > side * node.value {
                return Node { point, value };
            }
        }
        node
    }

    fn is_inner(&self, index: UVec3) -> glam::BVec3 {
        index.cmpgt(UVec3::ZERO) & index.cmplt(self.counts)
    }

    fn point(&self, index: UVec3) -> DVec3 {
        let shift = DVec3::select(self.is_inner(index), SHIFT, DVec3::ZERO);
        DVec3::select(index.cmplt(self.counts), self.low + (index.as_dvec3() + shift) * self.step, self.high)
    }

    /// The centre and radius of a cube of cells, with a margin for rounding and for [`TOUCHING`].
    fn block(&self, first: UVec3, size: u32) -> [DVec3; 2] {
        let (low, high) = (self.point(first), self.point(first + size));
        [low.midpoint(high), (high - low) / 2.0 + 1e-4 * self.step]
    }
}
