//! Cuts a chunk into shares for threads.

use rayon::prelude::*;

use crate::mesh::Vertex;
use crate::plan::{Chunk, Layout, Piece, Plan, Run, Samples};

/// More shares than threads even out their loads.
const SHARES_PER_THREAD: usize = 4;

/// Consecutive vertices of a chunk. It may start and end inside a run, but not inside a row.
pub(super) struct Share<'a> {
    runs: &'a [Run],
    start: usize,
    vertices: &'a mut [Vertex],
}

/// Shares of about `fewest` vertices or more. A small chunk is one share, and wakes no thread.
pub(super) fn split<'a>(plan: &Plan, chunk: &'a Chunk, vertices: &'a mut [Vertex], fewest: usize) -> Vec<Share<'a>> {
    let total = chunk.vertex_count;
    let count = match total / fewest {
        0 | 1 => 1,
        _ if rayon::current_num_threads() == 1 => 1,
        most => most.min(SHARES_PER_THREAD * rayon::current_num_threads()),
    };
    let run_at = |vertex: usize| chunk.runs.partition_point(|run| run.output.end <= vertex);
    let row_start = |vertex: usize| match chunk.runs.get(run_at(vertex)) {
        Some(run) => vertex - (vertex - run.output.start) % width(&plan.pieces[run.piece], &run.samples),
        None => total,
    };
    let (mut rest, mut start) = (&mut vertices[..total], 0);
    let shares = (1..=count).map(|index| {
        let end = row_start(total * index / count);
        let (vertices, tail) = std::mem::take(&mut rest).split_at_mut(end - start);
        let share = Share { runs: &chunk.runs[run_at(start)..], start, vertices };
        (rest, start) = (tail, end);
        share
    });
    shares.collect()
}

/// Works on each share, on the calling thread if there is only one.
pub(super) fn for_each<T: Send>(shares: Vec<T>, work: impl Fn(T) + Send + Sync) {
    match shares.len() {
        1 => shares.into_iter().for_each(work),
        _ => shares.into_par_iter().for_each(work),
    }
}

impl Share<'_> {
    /// Visits the part of each run that is in the share, with its vertices.
    pub fn for_each_run(self, plan: &Plan, mut visit: impl FnMut(&Piece, &Samples, &mut [Vertex])) {
        let end = self.start + self.vertices.len();
        for run in self.runs.iter().take_while(|run| run.output.start.max(self.start) < end) {
            let piece = &plan.pieces[run.piece];
            let (low, high) = (run.output.start.max(self.start), run.output.end.min(end));
            let mut samples = run.samples.clone();
            if high - low < run.output.len() {
                let width = width(piece, &samples);
                let (Samples::Curve(range) | Samples::Held(range) | Samples::Rows(range)) = &mut samples;
                *range = range.start + (low - run.output.start) / width..range.end - (run.output.end - high) / width;
            }
            visit(piece, &samples, &mut self.vertices[low - self.start..high - self.start]);
        }
    }
}

/// How many vertices each step of a range of samples stands for.
pub(super) fn width(piece: &Piece, samples: &Samples) -> usize {
    match (samples, &piece.layout) {
        (Samples::Rows(_), Layout::Face(face)) => face.columns.len(),
        _ => 1,
    }
}
