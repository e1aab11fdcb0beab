//! The times behind benchmarks.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::{Backend, EvaluateError, Evaluator};
use crate::mesh::Vertex;
use crate::plan::Plan;

/// The chunk size for timing a CPU back end. All vertices are kept anyway, so a chunk need not fit in a
/// cache, and larger chunks make the threads synchronise less often.
const KEPT_CHUNK: usize = 1 << 22;

/// Where the time of one evaluation went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The whole call.
    pub total: Duration,
    /// Building the GPU's tables and sending them; zero off the GPU.
    pub upload: Duration,
    /// The kernels, basis evaluation included; off the GPU, the whole call.
    pub compute: Duration,
    /// Fetching the vertices, and mending those that f32 gave up on; zero off the GPU.
    pub read_back: Duration,
    /// How many dispatches the GPU ran.
    pub dispatches: usize,
    /// Whether `compute` comes from the device's timestamps, and not from the host's clock.
    pub timestamps: bool,
}

impl Evaluator {
    /// Evaluates all of a plan into `vertices`, and times it. Each vertex is relative to the
    /// middle of its object, and borders are not joined: this is the evaluation alone. The GPU's stages
    /// are waited for one by one, where other jobs let them overlap.
    ///
    /// The first call also pays for compiling shaders and for new memory. As in
    /// [`verify`](Self::verify), f32 is used even where it cannot hold the tolerance.
    ///
    /// # Errors
    /// If the back end fails.
    pub fn measure(&mut self, plan: &Plan, vertices: &mut Vec<Vertex>) -> Result<Timing, EvaluateError> {
        vertices.resize(plan.vertex_count() as usize, Vertex::default());
        let (start, limit, mut done) = (Instant::now(), self.begin_unchecked(plan), 0);
        let limit = if self.backend() == Backend::Gpu { limit } else { KEPT_CHUNK };
        #[cfg(feature = "gpu")]
        self.gpu.iter_mut().for_each(|gpu| gpu.is_timed = true);
        for chunk in plan.chunks(0..plan.pieces.len(), limit) {
            self.evaluate(plan, &chunk, &mut vertices[done..][..chunk.vertex_count])?;
            done += chunk.vertex_count;
        }
        let total = start.elapsed();
        let compute = if self.backend() == Backend::Gpu { self.timing.compute } else { total };
        Ok(Timing { total, compute, ..self.timing })
    }

    /// How long the back end of the latest job takes to store this many vertices and compute
    /// nothing: the limit of [`Timing::compute`]. Off the GPU, it overwrites them.
    ///
    /// # Errors
    /// If the back end fails.
    pub fn measure_stores(&mut self, vertices: &mut [Vertex]) -> Result<Duration, EvaluateError> {
        #[cfg(feature = "gpu")]
        if let (Backend::Gpu, Some(gpu)) = (self.backend(), &mut self.gpu) {
            return vertices.chunks(gpu.chunk_limit()).map(|chunk| gpu.time_stores(chunk.len())).sum();
        }
        let (start, share) = (Instant::now(), vertices.len().div_ceil(rayon::current_num_threads()).max(1));
        vertices.par_chunks_mut(share).for_each(|share| bytemuck::cast_slice_mut::<_, u8>(share).fill(1));
        Ok(start.elapsed())
    }
}
