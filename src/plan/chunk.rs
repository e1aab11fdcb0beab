//! Cuts a plan into amounts of work that fit a buffer.

use std::ops::Range;

use super::{Layout, Piece, Plan, Samples};

/// Consecutive vertices of a plan, evaluated in one go.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chunk {
    pub runs: Vec<Run>,
    pub vertex_count: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Run {
    /// Which of the plan's pieces the samples are of.
    pub piece: usize,
    pub samples: Samples,
    /// Where its vertices are among the chunk's.
    pub output: Range<usize>,
}

impl Plan {
    /// The vertices of some pieces, in order, at most `limit` to a chunk. A row of a grid is
    /// never cut, so one that is longer than the limit is a chunk of its own.
    pub(crate) fn chunks(&self, pieces: Range<usize>, limit: usize) -> impl Iterator<Item = Chunk> + '_ {
        let mut pending =
            pieces.flat_map(|index| whole_runs(&self.pieces[index]).map(move |run| (index, run))).peekable();
        std::iter::from_fn(move || {
            let mut chunk = Chunk::default();
            while let Some((piece, (samples, width))) = pending.peek_mut() {
                let room = (limit.saturating_sub(chunk.vertex_count) / *width).max(usize::from(chunk.runs.is_empty()));
                if room == 0 {
                    break;
                }
                let mut taken = samples.clone();
                let count = room.min(taken.range().len());
                samples.range().start += count;
                taken.range().end = samples.range().start;
                let output = chunk.vertex_count..chunk.vertex_count + count * *width;
                chunk.vertex_count = output.end;
                chunk.runs.push(Run { piece: *piece, samples: taken, output });
                if Range::is_empty(samples.range()) {
                    pending.next();
                }
            }
            (!chunk.runs.is_empty()).then_some(chunk)
        })
    }
}

impl Samples {
    fn range(&mut self) -> &mut Range<usize> {
        let (Self::Curve(range) | Self::Held(range) | Self::Rows(range)) = self;
        range
    }
}

/// A piece's samples, and how many vertices each step of their range stands for.
fn whole_runs(piece: &Piece) -> impl Iterator<Item = (Samples, usize)> + '_ {
    let runs = match &piece.layout {
        Layout::Curve(samples) => [Some((Samples::Curve(0..samples.len()), 1)), None],
        Layout::Contour(contour) => [Some((Samples::Held(0..contour.crossings.len()), 1)), None],
        Layout::Face(face) => {
            [Some((Samples::Held(0..face.held()), 1)), Some((Samples::Rows(0..face.rows.len()), face.columns.len()))]
        }
    };
    runs.into_iter().flatten().filter(|(samples, _)| !piece.vertices(samples).is_empty())
}
