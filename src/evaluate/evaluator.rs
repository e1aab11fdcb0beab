use fearless_simd::Level;

use super::cpu::Cpu;
#[cfg(feature = "gpu")]
use super::gpu::Gpu;
use super::{Adapter, Backend, EvaluateError, Timing, Verification, reference};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::mesh::Vertex;
use crate::plan::{Chunk, Plan};

/// Runs plans on one back end, and keeps its pipelines and buffers from job to job.
#[derive(Debug)]
pub struct Evaluator {
    pub(super) wanted: Backend,
    /// The back end of the latest job; never `Auto`.
    pub(super) running: Backend,
    cpu: Cpu,
    #[cfg(feature = "gpu")]
    pub(super) gpu: Option<Gpu>,
    /// `Auto` has found no hardware or has seen it fail, and does not try again.
    #[cfg(feature = "gpu")]
    pub(super) gpu_ruled_out: bool,
    pub(super) notes: Diagnostics,
    /// The GPU's stages in the latest job.
    pub(super) timing: Timing,
}

impl Evaluator {
    /// Starts a back end. Only [`Backend::Gpu`] loads a driver at once.
    ///
    /// # Errors
    /// If it is [`Backend::Gpu`] and no adapter works.
    pub fn new(backend: Backend) -> Result<Self, EvaluateError> {
        match backend {
            #[cfg(feature = "gpu")]
            Backend::Gpu => Gpu::open(super::gpu::Wanted::Any).map(Self::on),
            #[cfg(not(feature = "gpu"))]
            Backend::Gpu => Err(EvaluateError::NotBuilt),
            _ => Ok(Self::idle(backend)),
        }
    }

    pub(super) fn idle(wanted: Backend) -> Self {
        Self {
            wanted,
            running: if wanted == Backend::Auto { Backend::Cpu } else { wanted },
            cpu: Cpu::new(Level::new()),
            #[cfg(feature = "gpu")]
            gpu: None,
            #[cfg(feature = "gpu")]
            gpu_ruled_out: false,
            notes: Diagnostics::default(),
            timing: Timing::default(),
        }
    }

    /// The back end that ran the latest job, or the end of it. It is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.running
    }

    /// The adapter, if [`backend`](Self::backend) is the GPU.
    pub fn adapter(&self) -> Option<&Adapter> {
        #[cfg(feature = "gpu")]
        if self.running == Backend::Gpu {
            return self.gpu.as_ref().map(Gpu::adapter);
        }
        None
    }

    /// Warnings about the latest job: why it did not run on the back end that was asked for or
    /// chosen, and which objects collapsed to nothing.
    pub fn notes(&self) -> &[String] {
        self.notes.warnings()
    }

    /// The same, with their kinds and objects.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.notes.all()
    }

    /// Evaluates a plan and compares every vertex with the reference. The f32 back ends run even
    /// where they cannot hold the plan's tolerance, since they are what is being checked.
    ///
    /// # Errors
    /// If the back end fails. Results that differ are no error: see [`Verification::passed`].
    pub fn verify(&mut self, plan: &Plan) -> Result<Verification, EvaluateError> {
        let limit = self.begin_unchecked(plan);
        let (mut verification, mut vertices) = (Verification::default(), Vec::new());
        for chunk in plan.chunks(0..plan.pieces.len(), limit) {
            vertices.resize(chunk.vertex_count, Vertex::default());
            self.evaluate(plan, &chunk, &mut vertices)?;
            verification = verification.merge(Verification::of_chunk(plan, &chunk, &vertices));
        }
        Ok(verification)
    }

    /// Chooses how to run a plan, and returns the most vertices that a chunk of it should have.
    pub(crate) fn begin(&mut self, plan: &Plan) -> Result<usize, EvaluateError> {
        if !plan.needs_f64() || self.wanted == Backend::Reference {
            return Ok(self.begin_unchecked(plan));
        }
        self.running = Backend::Reference;
        self.notes = Diagnostics::default();
        self.notes.push(Diagnostic::new(Kind::Backend, "f32 cannot hold this tolerance, so f64 was used"));
        Ok(chunk_limit(plan))
    }

    /// [`Self::begin`], whether or not f32 can hold the tolerance.
    pub(super) fn begin_unchecked(&mut self, plan: &Plan) -> usize {
        self.notes = Diagnostics::default();
        self.timing = Timing::default();
        self.running = if self.wanted == Backend::Auto { Backend::Cpu } else { self.wanted };
        #[cfg(feature = "gpu")]
        self.gpu.iter_mut().for_each(|gpu| gpu.is_timed = false);
        #[cfg(feature = "gpu")]
        if let Some(limit) = self.gpu_for(plan).map(Gpu::chunk_limit) {
            self.running = Backend::Gpu;
            return limit;
        }
        chunk_limit(plan)
    }

    /// Fills `vertices` with a chunk's, each relative to its piece's origin. Pins are not applied.
    pub(crate) fn evaluate(
        &mut self,
        plan: &Plan,
        chunk: &Chunk,
        vertices: &mut [Vertex],
    ) -> Result<(), EvaluateError> {
        #[cfg(feature = "gpu")]
        if let (Backend::Gpu, Some(gpu)) = (self.running, &mut self.gpu) {
            match gpu.evaluate(plan, chunk, vertices, &mut self.timing) {
                Err(error) if self.wanted == Backend::Auto => self.leave_gpu(&error),
                result => return result,
            }
        }
        match self.running {
            Backend::Reference => reference::evaluate(plan, chunk, vertices),
            _ => self.cpu.evaluate(plan, chunk, vertices),
        }
        Ok(())
    }
}

/// The vertices in a chunk off the GPU. At most 8 MiB, which a last-level cache holds until they are
/// written; down to 2 MiB where the buffer would be much of the job's memory.
fn chunk_limit(plan: &Plan) -> usize {
    (plan.vertex_count() / 8).clamp(1 << 16, 1 << 18) as usize
}
