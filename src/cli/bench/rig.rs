//! The back ends under test, and how one job is timed on them.

use std::hint::black_box;
use std::time::{Duration, Instant};

use knotmesh::evaluate::{Adapter, EvaluateError};
use knotmesh::mesh::Vertex;
use knotmesh::{Backend, Evaluator, Plan};

use super::check::Check;
use super::record::{Case, Measurement, Run};
use crate::cli::{Failure, terminal};

pub const BACKENDS: [Backend; 3] = [Backend::Gpu, Backend::Cpu, Backend::Reference];

/// The fewest timed runs that give a median and a spread.
const FEWEST_RUNS: usize = 3;
const MOST_RUNS: usize = 51;

pub struct Rig {
    /// In the order of [`BACKENDS`].
    evaluators: Vec<Evaluator>,
    /// Why the GPU is missing, if nobody asked for that.
    pub absence: Option<String>,
    timed: Vec<Vertex>,
    expected: Vec<Vertex>,
}

impl Rig {
    /// Starts the chosen back ends, or all that there are if none is chosen.
    pub fn new(chosen: &[Backend], adapter: Option<&str>) -> Result<Self, Failure> {
        let is_wanted = |backend: &Backend| chosen.is_empty() || chosen.contains(backend);
        if adapter.is_some() && !is_wanted(&Backend::Gpu) {
            return Err(Failure::usage("--adapter is for the gpu back end, which --backend leaves out"));
        }
        let mut rig = Self { evaluators: Vec::new(), absence: None, timed: Vec::new(), expected: Vec::new() };
        for backend in BACKENDS.into_iter().filter(is_wanted) {
            match start(backend, adapter) {
                Err(error @ (EvaluateError::NoAdapter | EvaluateError::NotBuilt))
                    if chosen.is_empty() && adapter.is_none() =>
                {
                    terminal::message("warning", format_args!("only the CPU is timed, since {error}"));
                    rig.absence = Some("There is no GPU adapter to use, so only the CPU is timed.".into());
                }
                started => rig.evaluators.push(started.map_err(Failure::new)?),
            }
        }
        Ok(rig)
    }

    pub fn adapter(&self) -> Option<&Adapter> {
        self.evaluators.iter().find_map(Evaluator::adapter)
    }

    /// Compiles the shaders that a plan needs.
    pub fn warm_up(&mut self, plan: &Plan) -> Result<(), EvaluateError> {
        self.evaluators.iter_mut().try_for_each(|evaluator| run(evaluator, plan, &mut self.timed).map(drop))
    }

    /// Times a plan on each back end, for about `time` in all, and checks what the last run gave.
    pub fn time(&mut self, label: String, plan: &Plan, time: Duration) -> Result<Case, EvaluateError> {
        let mut least = Evaluator::new(Backend::Reference)?.measure(plan, &mut self.expected)?.total;
        let (time, mut results) = (time.saturating_sub(least) / self.evaluators.len() as u32, Vec::new());
        for evaluator in &mut self.evaluators {
            let (start, mut runs) = (Instant::now(), Vec::new());
            // The reference has just had its warm-up.
            if evaluator.backend() != Backend::Reference {
                run(evaluator, plan, &mut self.timed)?;
            }
            // No back end may pass on what an earlier run left here.
            self.timed.clear();
            for _ in 0..FEWEST_RUNS {
                runs.push(run(evaluator, plan, &mut self.timed)?);
            }
            least += start.elapsed();
            while runs.len() < MOST_RUNS && start.elapsed() < time {
                runs.push(run(evaluator, plan, &mut self.timed)?);
            }
            let checking = Instant::now();
            let check = Check::new(plan.model(), &self.timed, &self.expected);
            least += checking.elapsed();
            results.push(Measurement::new(evaluator, plan.vertex_count(), &runs, check));
        }
        Ok(Case { label, vertices: plan.vertex_count(), results, least_seconds: least.as_secs_f64() })
    }
}

/// The limit and the job take turns, so that both meet the same load. The job goes last, since
/// the limit overwrites the vertices.
fn run(evaluator: &mut Evaluator, plan: &Plan, vertices: &mut Vec<Vertex>) -> Result<Run, EvaluateError> {
    vertices.resize(plan.vertex_count() as usize, Vertex::default());
    let mut stores = evaluator.measure_stores(vertices)?;
    if evaluator.backend() != Backend::Gpu {
        stores = stores.min(fill_on_one_thread(vertices));
    }
    Ok(Run { stores, timing: evaluator.measure(plan, vertices)? })
}

/// The limit of a small job, for which waking threads takes longer than the stores.
fn fill_on_one_thread(vertices: &mut [Vertex]) -> Duration {
    let start = Instant::now();
    black_box(bytemuck::cast_slice_mut::<_, u8>(vertices)).fill(1);
    start.elapsed()
}

pub fn start(backend: Backend, adapter: Option<&str>) -> Result<Evaluator, EvaluateError> {
    match (backend, adapter) {
        #[cfg(feature = "gpu")]
        (Backend::Gpu, Some(name)) => Evaluator::with_adapter(name),
        _ => Evaluator::new(backend),
    }
}

/// A line for each adapter, the default first.
#[cfg(feature = "gpu")]
pub fn adapter_names() -> Result<Vec<String>, Failure> {
    let names: Vec<_> = Adapter::all().iter().map(|it| super::record::Device::from(it).to_string()).collect();
    if names.is_empty() { Err(Failure::new(EvaluateError::NoAdapter)) } else { Ok(names) }
}

#[cfg(not(feature = "gpu"))]
pub fn adapter_names() -> Result<Vec<String>, Failure> {
    Err(Failure::new(EvaluateError::NotBuilt))
}
