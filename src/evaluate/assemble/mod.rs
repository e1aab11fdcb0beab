//! Joins evaluated vertices and a plan's triangles into a stream of [`Strip`]s.
//!
//! Only a chunk of vertices and a sliding window over one piece are held at a time. Strips are cut
//! by the plan alone, so nothing made from them depends on the size of the chunks.

mod collect;
mod connect;
mod numbering;
#[cfg(test)]
mod tests;
mod vanished;
mod window;

use std::ops::Range;
use std::time::{Duration, Instant};

use vanished::Awaited;
use window::Window;

use super::{EvaluateError, Evaluator};
use crate::mesh::{Pass, Strip, Vertex};
use crate::plan::{Chunk, Plan};

/// Takes strips as they are made, and may stop the job.
type Sink<'a, E> = dyn FnMut(&Strip) -> Result<(), E> + 'a;

impl Evaluator {
    /// Hands `sink` the strips of each pass in turn, and returns the time spent evaluating.
    /// The passes are in the order of their parts.
    pub(crate) fn assemble<E: From<EvaluateError>>(
        &mut self,
        plan: &Plan,
        passes: &[Pass],
        sink: &mut Sink<E>,
    ) -> Result<Duration, E> {
        let start = Instant::now();
        let limit = self.begin(plan)?;
        let (mut assembler, mut awaited) = (Assembler::new(self, plan, passes, limit), Awaited::new(plan, passes));
        let starting = start.elapsed();
        assembler.run(&mut |strip: &Strip| {
            awaited.see(strip);
            sink(strip)
        })?;
        let evaluating = starting + assembler.evaluating;
        self.notes.extend(awaited.warning(plan));
        Ok(evaluating)
    }
}

struct Assembler<'a> {
    evaluator: &'a mut Evaluator,
    plan: &'a Plan,
    passes: &'a [Pass],
    /// The most vertices in a chunk.
    limit: usize,
    vertices: Vec<Vertex>,
    window: Window,
    evaluating: Duration,
}

impl<'a> Assembler<'a> {
    fn new(evaluator: &'a mut Evaluator, plan: &'a Plan, passes: &'a [Pass], limit: usize) -> Self {
        debug_assert!(passes.is_sorted_by_key(|pass| pass.part));
        let (vertices, window, evaluating) = Default::default();
        Self { evaluator, plan, passes, limit, vertices, window, evaluating }
    }

    fn run<E: From<EvaluateError>>(&mut self, sink: &mut Sink<E>) -> Result<(), E> {
        let mut next = 0;
        while next < self.passes.len() {
            let batch = self.batch_from(next);
            next = batch.end;
            let pieces = self.pieces(batch.start).start..self.pieces(batch.end - 1).end;
            for chunk in self.plan.chunks(pieces, self.limit) {
                self.evaluate(&chunk)?;
                batch.clone().try_for_each(|pass| self.emit(pass, &chunk, sink))?;
            }
        }
        Ok(())
    }

    /// The passes from `first` on that can share one evaluation: those whose parts fit in one chunk together.
    /// A part larger than a chunk is evaluated again for each of its passes, which costs less than keeping
    /// it.
    fn batch_from(&self, first: usize) -> Range<usize> {
        let size = |pass| self.plan.pieces[self.pieces(pass)].iter().map(|piece| piece.vertex_count()).sum::<usize>();
        let mut vertices = size(first);
        let mut end = first + 1;
        while end < self.passes.len() {
            match self.passes[end].part - self.passes[end - 1].part {
                0 => {}
                1 => vertices += size(end),
                _ => break,
            }
            if vertices > self.limit {
                break;
            }
            end += 1;
        }
        first..end
    }

    fn pieces(&self, pass: usize) -> Range<usize> {
        self.plan.parts[self.passes[pass].part].pieces.clone()
    }

    fn evaluate(&mut self, chunk: &Chunk) -> Result<(), EvaluateError> {
        let start = Instant::now();
        if self.vertices.len() < chunk.vertex_count {
            self.vertices = vec![Vertex::default(); chunk.vertex_count];
        }
        self.evaluator.evaluate(self.plan, chunk, &mut self.vertices[..chunk.vertex_count])?;
        self.evaluating += start.elapsed();
        Ok(())
    }

    /// Makes the strips of one pass that lie in a chunk.
    fn emit<E>(&mut self, pass: usize, chunk: &Chunk, sink: &mut Sink<E>) -> Result<(), E> {
        let pieces = self.pieces(pass);
        let runs = &chunk.runs[chunk.runs.partition_point(|run| run.piece < pieces.start)..];
        for run in runs.iter().take_while(|run| run.piece < pieces.end) {
            let source = window::Source { plan: self.plan, piece: run.piece, pass: &self.passes[pass], index: pass };
            self.window.feed(&source, &run.samples, &self.vertices[run.output.clone()], sink)?;
        }
        Ok(())
    }
}
