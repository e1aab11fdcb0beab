//! A device with its pipelines, and the calls that turn its failures into errors.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError, mpsc};

use pollster::block_on;
use rustc_hash::FxHashMap;
use wgpu::{BufferBindingType, BufferUsages, ErrorFilter};

use super::kernel::Kernel;
use super::layout::{Slot, WORKGROUP};
use crate::evaluate::{Adapter, EvaluateError};
use crate::mesh::Vertex;

/// WebGPU's default for a storage binding. Larger batches gain nothing, and indices stay exact in f32.
const LARGEST_BUFFER: u64 = 128 << 20;

#[derive(Debug)]
pub(super) struct Context {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub adapter: Adapter,
    /// The most bytes of one buffer. It also keeps every dispatch within the device's limit.
    pub capacity: usize,
    /// Compiled when first needed.
    pipelines: Mutex<FxHashMap<Kernel, wgpu::ComputePipeline>>,
    layout: Mutex<Option<wgpu::BindGroupLayout>>,
}

impl Context {
    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let limits = device.limits();
        let invocations = u64::from(limits.max_compute_workgroups_per_dimension) * u64::from(WORKGROUP);
        let dispatchable = invocations * size_of::<Vertex>() as u64;
        let capacity = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size).min(dispatchable);
        Self {
            adapter: Adapter::of(&device.adapter_info()),
            capacity: capacity.min(LARGEST_BUFFER) as usize / size_of::<Vertex>() * size_of::<Vertex>(),
            pipelines: Mutex::default(),
            layout: Mutex::default(),
            device,
            queue,
        }
    }

    /// Runs `work`, and catches what wgpu would otherwise panic on or pass to the device's owner.
    pub fn guard<T>(&self, work: impl FnOnce() -> Result<T, EvaluateError>) -> Result<T, EvaluateError> {
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let [validation, internal, memory] = filters.map(|filter| self.device.push_error_scope(filter));
        let result = work();
        // A failed allocation comes first, since the other errors then follow from it.
        let errors = [memory, internal, validation].map(|scope| block_on(scope.pop()));
        let Some(error) = errors.into_iter().flatten().next() else { return result };
        // Whatever was made along with the error may be invalid.
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner).clear();
        *self.layout.lock().unwrap_or_else(PoisonError::into_inner) = None;
        Err(match error {
            wgpu::Error::OutOfMemory { .. } => EvaluateError::OutOfMemory,
            _ if self.is_lost() => EvaluateError::DeviceLost,
            error => EvaluateError::Device(error.to_string().split_whitespace().collect::<Vec<_>>().join(" ")),
        })
    }

    /// wgpu reports a lost device only to one callback, which belongs to the device's owner. So this probes
    /// instead: a lost device cannot make a mapped buffer.
    pub fn is_lost(&self) -> bool {
        let _scopes = [ErrorFilter::Validation].map(|filter| self.device.push_error_scope(filter));
        let usage = BufferUsages::MAP_WRITE;
        let probe = wgpu::BufferDescriptor { label: None, size: 4, usage, mapped_at_creation: true };
        self.device.create_buffer(&probe).get_mapped_range_mut(..).is_err()
    }

    pub fn buffer(&self, label: &str, bytes: usize, usage: BufferUsages) -> wgpu::Buffer {
        let (label, size) = (Some(label), bytes as u64);
        self.device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
    }

    /// Submits the writes that are queued, and the commands that `record` makes.
    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
    }

    /// Waits for all that has been submitted.
    pub fn wait(&self) -> Result<(), EvaluateError> {
        // wgpu panics if the driver reports a loss during the wait.
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(wgpu::PollType::wait_indefinitely()))) {
            Ok(Ok(_)) => Ok(()),
            _ => Err(EvaluateError::DeviceLost),
        }
    }

    /// Waits for the start of a mappable buffer, and lends it to `read`.
    pub fn read<T>(
        &self,
        buffer: &wgpu::Buffer,
        bytes: usize,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, EvaluateError> {
        let (slice, (sender, mapped)) = (buffer.slice(..bytes as u64), mpsc::channel());
        slice.map_async(wgpu::MapMode::Read, move |result| drop(sender.send(result)));
        self.wait()?;
        // Another thread that polls the same device may be the one to run the callback.
        let Ok(Ok(())) = mapped.recv() else { return Err(EvaluateError::DeviceLost) };
        let result = slice.get_mapped_range().map(|view| read(&view));
        buffer.unmap();
        result.map_err(|_| EvaluateError::DeviceLost)
    }

    /// All kernels bind the same buffers: each [`Slot`], and then the job.
    pub fn layout(&self) -> wgpu::BindGroupLayout {
        let create = || {
            let storage = Slot::ALL.map(|slot| BufferBindingType::Storage { read_only: !slot.is_output() });
            let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility: wgpu::ShaderStages::COMPUTE,
                ty: wgpu::BindingType::Buffer {
                    ty,
                    has_dynamic_offset: ty == BufferBindingType::Uniform,
                    min_binding_size: None,
                },
                count: None,
            };
            let entries: Vec<_> =
                (0..).zip(storage.into_iter().chain([BufferBindingType::Uniform])).map(entry).collect();
            self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
        };
        self.layout.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(create).clone()
    }

    pub fn pipeline(&self, kernel: Kernel) -> wgpu::ComputePipeline {
        let mut pipelines = self.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        pipelines.entry(kernel).or_insert_with(|| self.compile(kernel)).clone()
    }

    fn compile(&self, kernel: Kernel) -> wgpu::ComputePipeline {
        let (name, source) = (format!("{kernel:?}"), wgpu::ShaderSource::Wgsl(kernel.source().into()));
        let label = Some(name.as_str());
        let layout =
            wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[Some(&self.layout())], immediate_size: 0 };
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&self.device.create_pipeline_layout(&layout)),
            module: &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
            entry_point: Some("main"),
            compilation_options: Default::default(),
            cache: None,
        })
    }
}
