//! A device with its pipelines, and the calls that turn its failures into errors.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, PoisonError, mpsc};

use bytemuck::Pod;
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
pub(crate) struct Context {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub adapter: Adapter,
    /// The most bytes of one buffer. It also keeps every dispatch within the device's limit.
    pub capacity: usize,
    /// By their names. Each is compiled when first needed.
    pipelines: Mutex<FxHashMap<String, wgpu::ComputePipeline>>,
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

    /// How many rows one invocation walks. Many repay its sum along u, which is all that counts on a few CPU
    /// cores. Few leave the 100,000 threads that a large GPU needs to be busy.
    pub(super) fn strip_rows(&self) -> usize {
        if self.adapter.is_software() { 64 } else { 4 }
    }

    /// Runs `work`, and catches what wgpu would otherwise panic on or pass to the device's owner.
    pub fn guard<T>(&self, work: impl FnOnce() -> Result<T, EvaluateError>) -> Result<T, EvaluateError> {
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let [validation, internal, memory] = filters.map(|filter| self.device.push_error_scope(filter));
        // Once the device is lost, wgpu may panic at any call.
        let result = catch_unwind(AssertUnwindSafe(work))
            .unwrap_or_else(|panic| if self.is_lost() { Err(EvaluateError::DeviceLost) } else { resume_unwind(panic) });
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

    /// A buffer that holds these items. Unlike wgpu's own helper, this does not panic on a lost device.
    #[cfg(feature = "render")]
    pub fn upload(&self, usage: BufferUsages, items: &[impl Pod]) -> wgpu::Buffer {
        // A binding has to hold one element.
        let buffer = self.buffer("Upload", size_of_val(items).max(32), usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(items));
        buffer
    }

    /// Submits the writes that are queued, and the commands that `record` makes.
    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) -> wgpu::SubmissionIndex {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()])
    }

    /// Waits for all that has been submitted.
    pub fn wait(&self) -> Result<(), EvaluateError> {
        self.wait_for(None)
    }

    fn wait_for(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result<(), EvaluateError> {
        // wgpu panics if the driver reports a loss during the wait.
        match catch_unwind(AssertUnwindSafe(|| {
            self.device.poll(wgpu::PollType::Wait { submission_index, timeout: None })
        })) {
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
        self.read_after(None, buffer, bytes, read)
    }

    /// The same, but it waits only for the submit that fills the buffer, and not for any later one.
    pub fn read_after<T>(
        &self,
        submit: Option<wgpu::SubmissionIndex>,
        buffer: &wgpu::Buffer,
        bytes: usize,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, EvaluateError> {
        let (slice, (sender, mapped)) = (buffer.slice(..bytes as u64), mpsc::channel());
        slice.map_async(wgpu::MapMode::Read, move |result| drop(sender.send(result)));
        self.wait_for(submit)?;
        // Another thread that polls the same device may be the one to run the callback.
        let Ok(Ok(())) = mapped.recv() else { return Err(EvaluateError::DeviceLost) };
        let result = slice.get_mapped_range().map(|view| read(&view));
        buffer.unmap();
        result.map_err(|_| EvaluateError::DeviceLost)
    }

    /// Waits for some items of any buffer that can be copied from.
    pub fn download<T: Pod>(&self, buffer: &wgpu::Buffer, items: Range<usize>) -> Result<Vec<T>, EvaluateError> {
        let [start, bytes] = [items.start, items.len()].map(|count| count * size_of::<T>());
        if bytes == 0 {
            return Ok(Vec::new());
        }
        let copy = self.buffer("Read-back", bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        self.submit(|encoder| encoder.copy_buffer_to_buffer(buffer, start as u64, &copy, 0, bytes as u64));
        self.read(&copy, bytes, |bytes| bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect())
    }

    /// All kernels bind the same buffers: each [`Slot`], and then the job.
    pub(super) fn layout(&self) -> wgpu::BindGroupLayout {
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

    pub(super) fn pipeline(&self, kernel: Kernel) -> wgpu::ComputePipeline {
        self.compiled(format!("{kernel:?}"), "main", Some(&self.layout()), || kernel.source())
    }

    /// With no layout, the pipeline binds just what its entry point uses.
    pub fn compiled(
        &self,
        name: String,
        entry_point: &str,
        group: Option<&wgpu::BindGroupLayout>,
        source: impl FnOnce() -> String,
    ) -> wgpu::ComputePipeline {
        let compile = |name: &String| {
            let (label, source) = (Some(name.as_str()), wgpu::ShaderSource::Wgsl(source().into()));
            let layout = wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &[group], immediate_size: 0 };
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: group.map(|_| self.device.create_pipeline_layout(&layout)).as_ref(),
                module: &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: Some(entry_point),
                // Each kernel writes its workgroup's memory before it reads it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: None,
            })
        };
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner).entry(name).or_insert_with_key(compile).clone()
    }
}
