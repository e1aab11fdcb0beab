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
mod resident;
mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::{Duration, Instant};

use wgpu::BufferUsages;

pub(super) use self::adapter::Wanted;
use self::buffers::{Buffers, Sizes};
use self::clock::Clock;
use self::context::Context;
use self::kernel::{Dispatch, Kernel};
use self::layout::Slot;
pub use self::resident::{Draw, GpuBatch, GpuMesh};
use self::tables::{Builder, Tables, steps_of, with_steps};
use super::{Adapter, EvaluateError, Timing, reference};
use crate::mesh::Vertex;
use crate::plan::{Chunk, Plan, Samples};

/// Enough vertices to fill a large GPU, in 32 MiB.
const CHUNK: usize = 1 << 20;

#[derive(Debug)]
pub(super) struct Gpu {
    context: Arc<Context>,
    // Kept from chunk to chunk. Each is taken out while in use, so that a failure drops it.
    tables: Tables,
    buffers: Option<Buffers>,
    mappable: Option<wgpu::Buffer>,
    clock: Option<Clock>,
}

impl Gpu {
    pub fn open(wanted: Wanted) -> Result<Self, EvaluateError> {
        adapter::open(adapter::backends(), wanted).map(|(device, queue)| Self::new(device, queue))
    }

    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let context = Arc::new(Context::new(device, queue));
        Self { context, tables: Tables::default(), buffers: None, mappable: None, clock: None }
    }

    pub fn adapter(&self) -> &Adapter {
        &self.context.adapter
    }

    pub fn device(&self) -> (&wgpu::Device, &wgpu::Queue) {
        (&self.context.device, &self.context.queue)
    }

    /// The most vertices that a chunk should have.
    pub fn chunk_limit(&self) -> usize {
        CHUNK.min(self.context.capacity / size_of::<Vertex>())
    }

    pub fn mesh(&self, plan: &Plan, curvature: bool) -> Result<GpuMesh, EvaluateError> {
        GpuMesh::new(self.context.clone(), plan, curvature)
    }

    /// Evaluates a chunk in as few batches as the device's limits allow: nearly always one.
    pub fn evaluate(
        &mut self,
        plan: &Plan,
        chunk: &Chunk,
        vertices: &mut [Vertex],
        timing: &mut Timing,
    ) -> Result<(), EvaluateError> {
        let mut pending = chunk.runs.iter().map(|run| (&plan.pieces[run.piece], run.samples.clone())).peekable();
        let mut done = 0;
        while pending.peek().is_some() {
            let start = Instant::now();
            let mut builder = Builder::new(plan, self.context.capacity, std::mem::take(&mut self.tables));
            while let Some((piece, samples)) = pending.peek_mut() {
                let steps = steps_of(samples);
                let cut = match builder.room_for(piece, &Samples::Held(0..0), samples) {
                    0 if builder.is_empty() => return Err(builder.too_large(piece)),
                    0 => break,
                    room => steps.start + room,
                };
                builder.add(piece, &with_steps(samples, steps.start..cut), piece.origin);
                *samples = with_steps(samples, cut..steps.end);
                pending.next_if(|_| cut == steps.end);
            }
            timing.upload += start.elapsed();
            let (tables, first) = (builder.tables, done);
            done += tables.vertex_count;
            self.guard(|gpu| gpu.run(&tables, &mut vertices[first..done], timing))?;
            self.tables = tables;
        }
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
            (self.buffers, self.mappable, self.clock) = (None, None, None);
        }
        result
    }

    /// The waits between the stages cost little beside the read-back, and let each be timed.
    fn run(&mut self, tables: &Tables, vertices: &mut [Vertex], timing: &mut Timing) -> Result<(), EvaluateError> {
        let (context, start) = (self.context.clone(), Instant::now());
        let buffers = Buffers::reuse(self.buffers.take(), &context, tables.sizes(false));
        buffers.upload(&context, tables);
        context.submit(|_| {});
        context.wait()?;
        timing.upload += start.elapsed();

        self.compute(&buffers, &tables.dispatches(), timing)?;

        let (source, bytes, start) = (buffers.get(Slot::Vertices), size_of_val(vertices), Instant::now());
        let mappable = self.mappable.take().filter(|buffer| buffer.size() == source.size()).unwrap_or_else(|| {
            context.buffer("Read-back", source.size() as usize, BufferUsages::MAP_READ | BufferUsages::COPY_DST)
        });
        context.submit(|encoder| encoder.copy_buffer_to_buffer(source, 0, &mappable, 0, bytes as u64));
        context.read(&mappable, bytes, |mapped| bytemuck::cast_slice_mut(vertices).copy_from_slice(mapped))?;
        timing.read_back += start.elapsed();
        (self.buffers, self.mappable) = (Some(buffers), Some(mappable));
        Ok(())
    }

    fn compute(
        &mut self,
        buffers: &Buffers,
        dispatches: &[Dispatch],
        timing: &mut Timing,
    ) -> Result<(), EvaluateError> {
        let (context, start) = (&self.context, Instant::now());
        self.clock = self.clock.take().or_else(|| Clock::new(context));
        let timestamps = self.clock.as_ref().map(Clock::around_pass);
        context.submit(|encoder| timing.dispatches += buffers.record(context, encoder, dispatches, timestamps));
        context.wait()?;
        timing.timestamps = self.clock.is_some();
        timing.compute += self.clock.as_ref().map_or_else(|| Ok(start.elapsed()), |clock| clock.read(context))?;
        Ok(())
    }
}
