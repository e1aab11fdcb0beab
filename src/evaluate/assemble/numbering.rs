//! Leaves out the vertices that no triangle uses, such as the grid's in a hole.

use crate::mesh::Strip;
use crate::plan::{Layout, Piece, Samples};

/// Numbers the used vertices of a piece from 0, as they come.
#[derive(Debug, Default)]
pub(super) struct Numbering {
    /// A bit for each vertex; `None` if all are used.
    used: Option<Vec<u64>>,
    next: u32,
}

impl Numbering {
    pub fn of(piece: &Piece) -> Self {
        let used = match &piece.layout {
            Layout::Face(face)
                if !(face.irregular_cells.is_empty() && face.loose.is_empty() || face.rows.is_empty()) =>
            {
                let mut bits = vec![0; piece.vertex_count().div_ceil(64)];
                for samples in [Samples::Held(0..face.held()), Samples::Rows(0..face.rows.len())] {
                    piece.for_each_triangle(&samples, |corners| {
                        corners.into_iter().for_each(|vertex| bits[vertex as usize / 64] |= 1 << (vertex % 64));
                    });
                }
                Some(bits)
            }
            _ => None,
        };
        Self { used, next: 0 }
    }

    /// Numbers the next vertices, which start at `first`, and returns how many of them are used.
    pub fn assign(&mut self, first: usize, numbers: &mut [u32]) -> usize {
        let before = self.next;
        let Some(bits) = &self.used else {
            self.next += numbers.len() as u32;
            numbers.iter_mut().zip(before..self.next).for_each(|(slot, number)| *slot = number);
            return numbers.len();
        };
        for (vertex, number) in (first..).zip(numbers) {
            let used = bits[vertex / 64] >> (vertex % 64) & 1 != 0;
            *number = if used { self.next } else { Strip::UNUSED };
            self.next += u32::from(used);
        }
        (self.next - before) as usize
    }
}

impl Piece {
    /// Exactly how many vertices its strips bring.
    pub(crate) fn used_vertices(&self) -> u64 {
        match Numbering::of(self).used {
            Some(bits) => bits.iter().map(|word| u64::from(word.count_ones())).sum(),
            None => self.vertex_count() as u64,
        }
    }
}
