//! The buffers of one batch on the device, and the pass that runs kernels on them.

use bytemuck::{Pod, cast_slice};
use wgpu::BufferUsages;

use super::clock::Clock;
use super::context::Context;
use super::kernel::{Dispatch, submits};
use super::layout::{Job, Slot, Strip, VECTOR};
use super::tables::Tables;
use crate::mesh::Vertex;

/// The bytes of each [`Slot`].
pub(super) type Sizes = [usize; Slot::ALL.len()];

/// The largest alignment that a device may ask of a dynamic offset.
const JOB_STRIDE: usize = 256;

#[derive(Debug)]
pub(super) struct Buffers {
    storage: [wgpu::Buffer; Slot::ALL.len()],
    jobs: wgpu::Buffer,
    group: wgpu::BindGroup,
}

impl Tables {
    pub fn sizes(&self, curvature: bool) -> Sizes {
        Slot::ALL.map(|slot| match slot {
            Slot::Controls => size_of_val(&*self.controls),
            Slot::Strips => self.strips.iter().map(|class| size_of_val(&**class)).sum(),
            Slot::Samples => size_of_val(&*self.samples),
            Slot::Spans => size_of_val(&*self.spans),
            Slot::Pins => size_of_val(&*self.pins),
            Slot::Bases => self.bases * VECTOR,
            Slot::Vertices => self.vertex_count * size_of::<Vertex>(),
            Slot::Curvatures => self.vertex_count * VECTOR * usize::from(curvature),
        })
    }
}

impl Buffers {
    pub fn new(context: &Context, sizes: Sizes) -> Self {
        let storage = Slot::ALL.map(|slot| {
            let usage =
                if slot.is_output() { BufferUsages::VERTEX | BufferUsages::COPY_SRC } else { BufferUsages::COPY_DST };
            // A binding has to hold one element, and a strip is the largest.
            let bytes = sizes[slot as usize].max(size_of::<Strip>());
            context.buffer(&format!("{slot:?}"), bytes, usage | BufferUsages::STORAGE)
        });
        let jobs = context.buffer("Jobs", Dispatch::MOST * JOB_STRIDE, BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        let one_job =
            wgpu::BufferBinding { buffer: &jobs, offset: 0, size: wgpu::BufferSize::new(size_of::<Job>() as u64) };
        let resources =
            storage.iter().map(wgpu::Buffer::as_entire_binding).chain([wgpu::BindingResource::Buffer(one_job)]);
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let group = wgpu::BindGroupDescriptor { label: None, layout: &context.layout(), entries: &entries };
        Self { group: context.device.create_bind_group(&group), storage, jobs }
    }

    /// The earlier buffers if they are large enough, else new ones with room to grow.
    pub fn reuse(earlier: Option<Self>, context: &Context, sizes: Sizes) -> Self {
        let had = Slot::ALL.map(|slot| earlier.as_ref().map_or(0, |buffers| buffers.get(slot).size() as usize));
        earlier.filter(|_| sizes.iter().zip(had).all(|(&bytes, had)| bytes <= had)).unwrap_or_else(|| {
            Self::new(context, std::array::from_fn(|i| sizes[i].next_power_of_two().min(context.capacity).max(had[i])))
        })
    }

    pub fn get(&self, slot: Slot) -> &wgpu::Buffer {
        &self.storage[slot as usize]
    }

    /// Queues a write of the elements from `first` on.
    pub fn write<T: Pod>(&self, context: &Context, slot: Slot, first: usize, elements: &[T]) {
        if !elements.is_empty() {
            context.queue.write_buffer(self.get(slot), (first * size_of::<T>()) as u64, cast_slice(elements));
        }
    }

    pub fn upload(&self, context: &Context, tables: &Tables) {
        self.write(context, Slot::Controls, 0, &tables.controls);
        self.write(context, Slot::Samples, 0, &tables.samples);
        self.write(context, Slot::Spans, 0, &tables.spans);
        self.write(context, Slot::Pins, 0, &tables.pins);
        for (class, strips) in tables.strips.iter().enumerate() {
            self.write(context, Slot::Strips, tables.first_strip(class), strips);
        }
    }

    /// Submits the dispatches that have work, and returns how many they are. The clock runs from the first to the last.
    pub fn run(&self, context: &Context, dispatches: &[Dispatch], clock: Option<&Clock>) -> usize {
        let submits = submits(dispatches);
        for (index, dispatches) in submits.iter().enumerate() {
            let (is_first, is_last) = (index == 0, index + 1 == submits.len());
            let timestamp_writes = clock.filter(|_| is_first || is_last).map(|it| it.around_passes(is_first, is_last));
            context.submit(|encoder| {
                let mut jobs = [0; Dispatch::MOST * JOB_STRIDE];
                let mut pass =
                    encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: None, timestamp_writes });
                for (offset, dispatch) in (0..).step_by(JOB_STRIDE).zip(dispatches) {
                    jobs[offset..][..size_of::<Job>()].copy_from_slice(bytemuck::bytes_of(&dispatch.job));
                    pass.set_pipeline(&context.pipeline(dispatch.kernel));
                    pass.set_bind_group(0, &self.group, &[offset as u32]);
                    pass.dispatch_workgroups(dispatch.workgroups(), 1, 1);
                }
                context.queue.write_buffer(&self.jobs, 0, &jobs[..dispatches.len() * JOB_STRIDE]);
            });
        }
        submits.iter().map(Vec::len).sum()
    }
}
