//! Lets another thread watch and stop a long job.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// How far preparing or planning has come, and a way to cancel it. Clones watch the same job.
///
/// ```
/// use knotmesh::plan::{PlanError, Progress};
/// use knotmesh::{Options, Plan, read};
///
/// let (model, progress) = (read::open("demo:torus")?, Progress::new());
/// let options = Options::new().progress(&progress);
/// Plan::new(&model, &options)?;
/// assert_eq!(progress.fraction(), 1.0);
/// progress.cancel();
/// assert_eq!(Plan::new(&model, &options).unwrap_err(), PlanError::Cancelled);
/// # Ok::<(), knotmesh::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

/// The job was stopped through its [`Progress`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cancelled;

impl Progress {
    /// For a job that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the job stop after the faces that it is working on, and any later one at its start.
    pub fn cancel(&self) {
        self.0.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// The share of the present stage that is done, from 0 to 1. Preparing and planning each start at 0.
    pub fn fraction(&self) -> f64 {
        let [done, total] = [&self.0.done, &self.0.total].map(|count| count.load(Ordering::Relaxed));
        if total == 0 { 0.0 } else { (done as f64 / total as f64).min(1.0) }
    }

    pub(crate) fn start(&self, steps: usize) {
        self.0.done.store(0, Ordering::Relaxed);
        self.0.total.store(steps.max(1), Ordering::Relaxed);
    }

    /// Counts one step, unless the job has to stop.
    pub(crate) fn step(&self) -> Result<(), Cancelled> {
        self.0.done.fetch_add(1, Ordering::Relaxed);
        self.check()
    }

    pub(crate) fn finish(&self) {
        self.0.done.store(self.0.total.load(Ordering::Relaxed), Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.0.is_cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl PartialEq for Progress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
