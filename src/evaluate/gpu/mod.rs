//! The wgpu back end. [`Gpu`] reads vertices back, and [`GpuMesh`] leaves them on the device.

mod adapter;
mod buffers;
mod clock;
mod context;
mod edit;
mod implicit;
mod kernel;
mod layout;
mod pack;
#[cfg(test)]
pub(crate) mod portability;
mod resident;
mod tables;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::BufferUsages;

pub(super) use self::adapter::Wanted;
#[cfg(feature = "viewer")]
pub(crate) use self::adapter::{backends, instance};
use self::buffers::{Buffers, Sizes};
pub(crate) use self::clock::Clock;
pub(crate) use self::context::Context;
use self::kernel::{Dispatch, Kernel};
pub(crate) use self::kernel::{Order, wgsl};
pub(crate) use self::layout::Control;
use self::layout::Slot;
pub(crate) use self::pack::{Span, fraction, pack_net};
pub use self::resident::{Draw, GpuBatch, GpuMesh};
use self::tables::{Builder, Tables, steps_of, with_steps};
use super::{Adapter, EvaluateError, Timing, reference};
use crate::mesh::Vertex;
use crate::plan::{Chunk, Plan, Samples};

/// Enough vertices to fill a large GPU, in 16 MiB.
const BATCH: usize = 1 << 19;
/// A chunk has so many, so that one is computed while the one before is read back. A software adapter gains little by that.
const BATCHES: usize = 4;
const SOFTWARE_BATCHES: usize = 2;

#[derive(Debug)]
pub(super) struct Gpu {
    pub context: Arc<Context>,
    // Kept from chunk to chunk. Each is taken out while in use, so that a failure drops it.
    tables: Tables,
    buffers: Option<Buffers>,
    mappable: Vec<wgpu::Buffer>,
    clock: Option<Clock>,
    /// Each stage is waited for, so that it can be timed. They then do not overlap.
    pub is_timed: bool,
}

/// A batch whose vertices are on their way back.
struct InFlight {
    mappable: wgpu::Buffer,
    submit: wgpu::SubmissionIndex,
    vertices: Range<usize>,
}

impl Gpu {
    pub fn open(wanted: Wanted) -> Result<Self, EvaluateError> {
        adapter::open(adapter::backends(), wanted).map(|(device, queue)| Self::new(device, queue))
    }

    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let context = Arc::new(Context::new(device, queue));
        Self { context, tables: Tables::default(), buffers: None, mappable: Vec::new(), clock: None, is_timed: false }
    }

    pub fn adapter(&self) -> &Adapter {
        &self.context.adapter
    }

    pub fn device(&self) -> (&wgpu::Device, &wgpu::Queue) {
        (&self.context.device, &self.context.queue)
    }

    /// The most vertices that a chunk should have.
    pub fn chunk_limit(&self) -> usize {
        (BATCH * if self.adapter().is_software() { SOFTWARE_BATCHES } else { BATCHES })
            .min(self.context.capacity / size_of::<Vertex>())
    }

    pub fn mesh(&self, plan: &Plan, curvature: bool) -> Result<GpuMesh, EvaluateError> {
        GpuMesh::new(self.context.clone(), plan, curvature)
    }

    /// Evaluates a chunk in batches, with one wait for each.
    pub fn evaluate(
        &mut self,
        plan: &Plan,
        chunk: &Chunk,
        vertices: &mut [Vertex],
        timing: &mut Timing,
    ) -> Result<(), EvaluateError> {
        let mut pending = chunk.runs.iter().map(|run| (&plan.pieces[run.piece], run.samples.clone())).peekable();
        let (mut done, mut in_flight) = (0, None);
        while pending.peek().is_some() {
            let start = Instant::now();
            let mut builder = Builder::new(plan, &self.context, std::mem::take(&mut self.tables));
            while let Some((piece, samples)) = pending.peek_mut().filter(|_| builder.tables.vertex_count < BATCH) {
                let steps = steps_of(samples);
                let wanted = ((BATCH - builder.tables.vertex_count) * steps.len())
                    .div_ceil(piece.vertices(samples).len().max(1));
                let cut = match builder.room_for(piece, &Samples::Held(0..0), samples) {
                    0 if builder.is_empty() => return Err(builder.too_large(piece)),
                    0 => break,
                    room => steps.start + room.min(wanted),
                };
                builder.add(piece, &with_steps(samples, steps.start..cut), piece.origin);
                *samples = with_steps(samples, cut..steps.end);
                pending.next_if(|_| cut == steps.end);
            }
            timing.upload += start.elapsed();
            let (tables, first) = (builder.tables, done);
            done += tables.vertex_count;
            self.guard(|gpu| {
                let started = gpu.start(&tables, first..done, timing)?;
                let due = if gpu.is_timed { Some(started) } else { in_flight.replace(started) };
                gpu.collect(due, vertices, timing)
            })?;
            self.tables = tables;
        }
        self.guard(|gpu| gpu.collect(in_flight, vertices, timing))?;
        let start = Instant::now();
        reference::mend_chunk(plan, chunk, vertices);
        timing.read_back += start.elapsed();
        Ok(())
    }

    /// The time of a kernel that only stores this many vertices.
    pub fn time_stores(&mut self, vertex_count: usize) -> Result<Duration, EvaluateError> {
        let mut sizes = Sizes::default();
        sizes[Slot::Vertices as usize] = vertex_count * size_of::<Vertex>();
        self.guard(|gpu| {
            let (buffers, mut timing) = (Buffers::reuse(gpu.buffers.take(), &gpu.context, sizes), Timing::default());
            gpu.compute(&buffers, &[Kernel::Store.over(0..vertex_count)], &mut timing)?;
            gpu.buffers = Some(buffers);
            Ok(timing.compute)
        })
    }

    fn guard<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, EvaluateError>) -> Result<T, EvaluateError> {
        let result = self.context.clone().guard(|| work(self));
        if result.is_err() {
            (self.buffers, self.mappable, self.clock) = Default::default();
        }
        result
    }

    /// Submits a batch's upload, its kernels, and the copy of its vertices. The queue runs them after the batch before.
    fn start(
        &mut self,
        tables: &Tables,
        vertices: Range<usize>,
        timing: &mut Timing,
    ) -> Result<InFlight, EvaluateError> {
        let (context, start) = (self.context.clone(), Instant::now());
        let buffers = Buffers::reuse(self.buffers.take(), &context, tables.sizes(false));
        buffers.upload(&context, tables);
        if self.is_timed {
            context.submit(|_| {});
            context.wait()?;
            timing.upload += start.elapsed();
            self.compute(&buffers, &tables.dispatches(), timing)?;
        } else {
            buffers.run(&context, &tables.dispatches(), None);
        }
        let (source, bytes, start) =
            (buffers.get(Slot::Vertices), vertices.len() * size_of::<Vertex>(), Instant::now());
        let mappable = self.mappable.pop().filter(|buffer| buffer.size() == source.size()).unwrap_or_else(|| {
            context.buffer("Read-back", source.size() as usize, BufferUsages::MAP_READ | BufferUsages::COPY_DST)
        });
        let submit = context.submit(|encoder| encoder.copy_buffer_to_buffer(source, 0, &mappable, 0, bytes as u64));
        timing.read_back += start.elapsed();
        self.buffers = Some(buffers);
        Ok(InFlight { mappable, submit, vertices })
    }

    fn collect(
        &mut self,
        due: Option<InFlight>,
        chunk: &mut [Vertex],
        timing: &mut Timing,
    ) -> Result<(), EvaluateError> {
        let Some(InFlight { mappable, submit, vertices }) = due else { return Ok(()) };
        let (start, own) = (Instant::now(), bytemuck::cast_slice_mut::<_, u8>(&mut chunk[vertices]));
        self.context.read_after(Some(submit), &mappable, own.len(), |mapped| own.copy_from_slice(mapped))?;
        timing.read_back += start.elapsed();
        self.mappable.push(mappable);
        Ok(())
    }

    /// Runs dispatches, and waits for their time.
    fn compute(
        &mut self,
        buffers: &Buffers,
        dispatches: &[Dispatch],
        timing: &mut Timing,
    ) -> Result<(), EvaluateError> {
        let (context, start) = (&self.context, Instant::now());
        self.clock = self.clock.take().or_else(|| Clock::new(context));
        timing.dispatches += buffers.run(context, dispatches, self.clock.as_ref());
        context.wait()?;
        let (by_host, by_device) = (start.elapsed(), self.clock.as_ref().map_or(Ok(None), |it| it.read(context))?);
        timing.timestamps = by_device.is_some();
        timing.compute += by_device.unwrap_or(by_host);
        Ok(())
    }
}
