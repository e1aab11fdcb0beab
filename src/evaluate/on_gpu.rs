//! The evaluator's dealings with a GPU: opening one, choosing it, and leaving results on it.

use std::sync::Arc;

use super::gpu::{Context, Gpu, GpuMesh, Wanted};
use super::net::Net;
use super::{Backend, EvaluateError, Evaluator};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::model::Shape;
use crate::plan::{Layout, Piece, Plan};

/// Loading a driver and compiling the kernels, in nanoseconds.
const START_UP: f64 = 4e8;
/// Reading one vertex back over a PCIe bus and copying it, in nanoseconds.
const READ_BACK: f64 = 6.0;
/// Packing and uploading one loose sample or sample of a curve, in nanoseconds.
const UPLOAD: f64 = 15.0;

impl Evaluator {
    /// The GPU back end on the caller's own device, which needs eight storage buffers in a
    /// compute stage, as WebGPU's default limits give. Its error handlers are left as they are.
    pub fn with_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self::on(Gpu::new(device, queue))
    }

    /// The GPU back end on the best adapter whose name contains `name`, in any letter case.
    ///
    /// # Errors
    /// If there is none, or it does not work.
    pub fn with_adapter(name: &str) -> Result<Self, EvaluateError> {
        Gpu::open(Wanted::Named(name)).map(Self::on)
    }

    pub(super) fn on(gpu: Gpu) -> Self {
        let mut evaluator = Self::idle(Backend::Gpu);
        evaluator.gpu = Some(gpu);
        evaluator
    }

    /// The device and queue, once one is open.
    pub fn device(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        self.gpu.as_ref().map(Gpu::device)
    }

    /// Evaluates a whole plan into vertex and index buffers that stay on the GPU. Whatever its
    /// back end, an evaluator with no [`device`](Self::device) opens one.
    ///
    /// # Errors
    /// If no adapter works, the device fails, or a control net or a face's loose samples do not
    /// fit in one storage binding.
    pub fn gpu_mesh(&mut self, plan: &Plan) -> Result<GpuMesh, EvaluateError> {
        self.begin_resident(plan)?.mesh(plan, false)
    }

    /// [`gpu_mesh`](Self::gpu_mesh), with the [curvature](super::GpuBatch::curvatures) at each vertex.
    ///
    /// # Errors
    /// As for [`gpu_mesh`](Self::gpu_mesh).
    pub fn gpu_mesh_with_curvature(&mut self, plan: &Plan) -> Result<GpuMesh, EvaluateError> {
        self.begin_resident(plan)?.mesh(plan, true)
    }

    fn begin_resident(&mut self, plan: &Plan) -> Result<&Gpu, EvaluateError> {
        self.notes = Diagnostics::default();
        self.notes.extend(plan.needs_f64().then(|| Diagnostic::new(Kind::Backend, "f32 cannot hold this tolerance")));
        self.open_gpu()
    }

    fn open_gpu(&mut self) -> Result<&Gpu, EvaluateError> {
        let gpu = self.gpu.take().map_or_else(|| Gpu::open(Wanted::Any), Ok)?;
        self.running = Backend::Gpu;
        Ok(self.gpu.insert(gpu))
    }

    /// The device and its pipelines. One is opened if there is none.
    pub(crate) fn context(&mut self) -> Result<Arc<Context>, EvaluateError> {
        Ok(self.open_gpu()?.context.clone())
    }

    /// The GPU, if a plan should run on it.
    pub(super) fn gpu_for(&mut self, plan: &Plan) -> Option<&Gpu> {
        if self.wanted != Backend::Auto {
            return self.gpu.as_ref().filter(|_| self.wanted == Backend::Gpu);
        }
        let start_up = if self.gpu.is_some() { START_UP / 100.0 } else { START_UP };
        if self.gpu_ruled_out || !repays(plan, start_up) {
            return None;
        }
        if self.gpu.is_none() {
            self.gpu = Gpu::open(Wanted::Hardware).ok();
            self.gpu_ruled_out = self.gpu.is_none();
        }
        self.gpu.as_ref().filter(|gpu| !gpu.adapter().is_software())
    }

    pub(super) fn leave_gpu(&mut self, error: &EvaluateError) {
        self.notes.push(Diagnostic::new(Kind::Backend, format_args!("{error}, so the CPU carried on")));
        (self.running, self.gpu, self.gpu_ruled_out) = (Backend::Cpu, None, true);
    }
}

/// Whether the CPU would take longer than the GPU's start-up and transfers. A bicubic grid never
/// does: one core evaluates it faster than the bus can bring it back. High degrees do.
fn repays(plan: &Plan, start_up: f64) -> bool {
    let costs = plan.pieces.iter().map(|piece| costs(plan, piece));
    let [cpu, transfer] = costs.fold([0.0; 2], |sum, cost| [sum[0] + cost[0], sum[1] + cost[1]]);
    // Asking rayon for its thread count starts the pool, so the first test spares small jobs that cost.
    cpu > start_up && cpu / rayon::current_num_threads() as f64 > start_up + transfer
}

/// Rough nanoseconds for a piece: on one core, and in transfers to and from a GPU.
fn costs(plan: &Plan, piece: &Piece) -> [f64; 2] {
    let loose = match &piece.layout {
        Layout::Curve(axis) => axis.len(),
        Layout::Face(face) => face.loose.len(),
        Layout::Contour(contour) => {
            let ops = if let Shape::Implicit(surface) = plan.shape(piece) { surface.tape().ops().len() } else { 0 };
            return [10.0 * ops as f64, READ_BACK + UPLOAD].map(|each| each * contour.crossings.len() as f64);
        }
    };
    let [u, v] = Net::of(plan.shape(piece)).orders().map(|order| order as f64);
    let (grid, loose) = ((piece.vertex_count() - loose) as f64, loose as f64);
    [grid * (1.0 + 0.3 * v) + loose * (15.0 + 0.6 * (u * u + v * v)), (grid + loose) * READ_BACK + loose * UPLOAD]
}
