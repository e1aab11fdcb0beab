//! Keeps the mesh on the GPU up with the view and with edits. Planning runs in the background.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::task::{Outcome, Task, Waker};
use crate::model::Model;
use crate::plan::{PlanError, Prepared};
use crate::render::detail::{Detail, Planned};
use crate::render::drawable::DrawableMesh;
use crate::render::extents::ModelExtents;
use crate::{Evaluator, Options, Plan};

/// The device, for use from any thread.
#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    evaluator: Arc<Mutex<Evaluator>>,
}

impl Gpu {
    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let evaluator = Arc::new(Mutex::new(Evaluator::with_device(device.clone(), queue.clone())));
        Self { device, queue, evaluator }
    }

    /// While this is held, no other thread submits work.
    pub fn lock(&self) -> MutexGuard<'_, Evaluator> {
        self.evaluator.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What the latest mesh cost.
#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub planning: Duration,
    pub evaluation: Duration,
    /// How many times coarser than asked the budget made it.
    pub coarsening: f64,
}

/// One version of the model, prepared by the first task that plans it.
pub type Healed = OnceLock<Result<Prepared, PlanError>>;

/// One plan of a model, on the GPU.
pub struct Level {
    pub plan: Plan,
    pub drawable: DrawableMesh,
    pub extents: ModelExtents,
    pub cost: Cost,
    /// The editor's version when it was planned.
    pub version: u64,
}

impl Level {
    pub fn new(gpu: &Gpu, model: &Model, healed: &Healed, detail: &Detail, version: u64) -> Outcome<Self> {
        let start = Instant::now();
        let prepared =
            healed.get_or_init(|| Prepared::new(model, &Options::new())).as_ref().map_err(ToString::to_string)?;
        let Planned { plan, coarsening } = detail.plan(prepared).map_err(|error| error.to_string())?;
        let planning = start.elapsed();
        let wait = || gpu.device.poll(wgpu::PollType::wait_indefinitely()).map_err(|error| error.to_string());
        // Wait for any frame still being drawn, so that it is not timed as evaluation.
        wait()?;
        let start = Instant::now();
        let drawable = DrawableMesh::new(&plan, &mut gpu.lock()).map_err(|error| error.to_string())?;
        wait()?;
        let cost = Cost { planning, evaluation: start.elapsed(), coarsening };
        Ok(Self { extents: ModelExtents::of(&plan), plan, drawable, cost, version })
    }

    /// Applies the edits that were made while it was being planned.
    fn catch_up(&mut self, model: &Model) -> Outcome<()> {
        let pairs = self.plan.model().objects().iter().zip(model.objects()).enumerate();
        let mut edited = pairs.filter(|(_, (old, new))| !std::ptr::eq(old.shape(), new.shape()));
        edited.try_for_each(|(object, _)| self.drawable.follow(model, object)).map_err(|error| error.to_string())
    }
}

#[derive(Default)]
pub struct Refiner {
    /// The latest request, and the editor's version at the time. It is kept after a failure too, so that a
    /// request that fails is not repeated every frame.
    asked: Option<(Detail, u64)>,
    healed: Arc<Healed>,
    task: Task<Level>,
}

impl Refiner {
    pub fn is_busy(&self) -> bool {
        self.task.is_running()
    }

    /// Starts on a new level, unless the last one will do.
    pub fn ask(&mut self, gpu: &Gpu, waker: &Waker, model: &Model, wanted: Detail, version: u64) {
        if self.asked.as_ref().is_some_and(|(detail, of)| *of == version && detail.serves(&wanted)) {
            return;
        }
        if self.asked.replace((wanted.clone(), version)).is_none_or(|(_, of)| of != version) {
            self.healed = Arc::default();
        }
        let (gpu, model, healed) = (gpu.clone(), model.clone(), Arc::clone(&self.healed));
        self.task.start(waker, move || Level::new(&gpu, &model, &healed, &wanted, version));
    }

    /// A level that has just been finished, showing the model as it now stands.
    pub fn poll(&mut self, model: &Model) -> Option<Outcome<Level>> {
        Some(self.task.poll()?.and_then(|mut level| level.catch_up(model).map(|()| level)))
    }
}
