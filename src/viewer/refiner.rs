//! Plans a new base mesh in the background, after an edit or when an implicit surface needs one.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::task::{Outcome, Task, Waker};
use crate::evaluate::EvaluateError;
use crate::evaluate::gpu::Context;
use crate::model::Model;
use crate::plan::{Prepared, Progress};
use crate::render::detail::Detail;
use crate::render::drawable::DrawableMesh;
use crate::render::extents::ModelExtents;
use crate::{Evaluator, Options};

/// The device, for use from any thread.
#[derive(Clone)]
pub struct Gpu {
    pub context: Arc<Context>,
    evaluator: Arc<Mutex<Evaluator>>,
}

impl Gpu {
    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Result<Self, EvaluateError> {
        let mut evaluator = Evaluator::with_device(device, queue);
        Ok(Self { context: evaluator.context()?, evaluator: Arc::new(Mutex::new(evaluator)) })
    }

    /// While this is held, no other thread submits work.
    pub fn lock(&self) -> MutexGuard<'_, Evaluator> {
        self.evaluator.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One version of the model, prepared by the first task that gets that far.
pub type Healed = OnceLock<Prepared>;

/// A base mesh of a model, on the GPU.
pub struct Base {
    pub drawable: DrawableMesh,
    pub extents: ModelExtents,
    /// How long the CPU took over it.
    pub planning: Duration,
}

impl Base {
    pub fn new(gpu: &Gpu, model: &Model, healed: &Healed, detail: &Detail, progress: &Progress) -> Outcome<Self> {
        let start = Instant::now();
        let prepared = match healed.get() {
            Some(prepared) => prepared,
            None => {
                let prepared = Prepared::new(model, &Options::new().progress(progress)).map_err(|it| it.to_string())?;
                healed.get_or_init(|| prepared)
            }
        };
        let base = detail.plan(prepared, progress).map_err(|error| error.to_string())?;
        let (extents, planning) = (ModelExtents::of(base.plan()), start.elapsed());
        let drawable = DrawableMesh::new(base, &mut gpu.lock()).map_err(|error| error.to_string())?;
        Ok(Self { drawable, extents, planning })
    }

    /// Applies the edits that were made while it was being planned.
    fn catch_up(&mut self, model: &Model) -> Outcome<()> {
        let planned = self.drawable.tessellator.base().plan().model().clone();
        let pairs = planned.objects().iter().zip(model.objects()).enumerate();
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
    progress: Progress,
    task: Task<Base>,
}

impl Refiner {
    /// For a model that has its first base.
    pub fn after(detail: Detail, healed: Healed) -> Self {
        let (progress, task) = Default::default();
        Self { asked: Some((detail, 0)), healed: healed.into(), progress, task }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_running()
    }

    /// Starts on a new base, unless the last one will do. Any that is under way is cancelled.
    pub fn ask(&mut self, gpu: &Gpu, waker: &Waker, model: &Model, wanted: Detail, version: u64) {
        if self.asked.as_ref().is_some_and(|(detail, of)| *of == version && detail.serves(&wanted)) {
            return;
        }
        if self.asked.replace((wanted.clone(), version)).is_none_or(|(_, of)| of != version) {
            self.healed = Arc::default();
        }
        std::mem::take(&mut self.progress).cancel();
        let (gpu, model, healed, progress) = (gpu.clone(), model.clone(), self.healed.clone(), self.progress.clone());
        self.task.start(waker, move || Base::new(&gpu, &model, &healed, &wanted, &progress));
    }

    /// A base that has just been finished, showing the model as it now stands.
    pub fn poll(&mut self, model: &Model) -> Option<Outcome<Base>> {
        Some(self.task.poll()?.and_then(|mut base| base.catch_up(model).map(|()| base)))
    }
}

impl Drop for Refiner {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}
