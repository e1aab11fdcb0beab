//! Counts the open edges of a part's mesh, before any of it is evaluated.

use rustc_hash::FxHashMap;

use super::{Layout, Piece, Samples};

/// How much more often each pair of anchors is walked upward than downward.
#[derive(Default)]
pub(super) struct OpenEdges(FxHashMap<[u32; 2], i32>);

impl OpenEdges {
    pub fn add(&mut self, [from, to]: [u32; 2], times: i32) {
        if from != to {
            *self.0.entry([from.min(to), from.max(to)]).or_default() += if from < to { times } else { -times };
        }
    }

    /// Adds the sides of a piece's triangles that join two pins. Those inside it cancel.
    pub fn add_triangles(&mut self, piece: &Piece) {
        let Layout::Face(face) = &piece.layout else { return };
        let mut is_pinned = vec![false; piece.vertex_count()];
        piece.pins.iter().for_each(|pin| is_pinned[pin.vertex as usize] = true);
        let anchor = |vertex: u32| piece.pins_in(vertex as usize..vertex as usize + 1)[0].anchor;
        for samples in [Samples::Held(0..face.held()), Samples::Rows(0..face.rows.len())] {
            piece.for_each_triangle(&samples, |[a, b, c]| {
                for side in [[a, b], [b, c], [c, a]]
                    .into_iter()
                    .filter(|side| side.iter().all(|&vertex| is_pinned[vertex as usize]))
                {
                    self.add(side.map(anchor), 1);
                }
            });
        }
    }

    pub fn open_edges(&self) -> u64 {
        self.0.values().filter(|&&balance| balance != 0).count() as u64
    }
}
