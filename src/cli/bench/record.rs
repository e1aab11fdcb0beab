//! The results of a run. The table, the JSON and the chart all show this.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use knotmesh::evaluate::{Adapter, Timing};
use knotmesh::mesh::Vertex;
use knotmesh::{Backend, Evaluator};
use serde::Serialize;

use super::check::Check;
use super::rig::Rig;
use crate::cli::Failure;

pub const SOFTWARE_NOTE: &str =
    "A software adapter runs shaders on the CPU: its figures say nothing of a hardware GPU.";

#[derive(Serialize)]
pub struct Record {
    input: Option<String>,
    pub version: &'static str,
    pub adapter: Option<Device>,
    pub threads: usize,
    bytes_per_vertex: usize,
    pub seconds: f64,
    pub passed: bool,
    pub notes: Vec<String>,
    /// `None` unless both the GPU and the CPU ran.
    pub crossover: Option<Crossover>,
    pub sweeps: Vec<Sweep>,
}

impl Record {
    /// The first sweep is the one that grows, or the user's file.
    pub fn new(input: Option<&Path>, rig: &Rig, sweeps: Vec<Sweep>, time: Duration) -> Self {
        let adapter = rig.adapter().map(Device::from);
        let caveats = [
            adapter.as_ref().is_some_and(|adapter| adapter.software).then_some(SOFTWARE_NOTE),
            rig.absence.as_deref(),
            is_noisy(&sweeps).then_some("The times vary widely from run to run: other programs may be at work."),
            cfg!(debug_assertions).then_some("This is a debug build, and far slower than a release build."),
        ];
        let passed = results(&sweeps).all(|(.., result)| result.check.passed);
        Self {
            input: input.map(|input| input.display().to_string()),
            version: env!("CARGO_PKG_VERSION"),
            threads: rayon::current_num_threads(),
            bytes_per_vertex: size_of::<Vertex>(),
            seconds: time.as_secs_f64(),
            passed,
            notes: caveats.into_iter().flatten().map(String::from).collect(),
            crossover: Crossover::of(&sweeps[0].cases),
            adapter,
            sweeps,
        }
    }

    pub fn results(&self) -> impl Iterator<Item = &Measurement> {
        results(&self.sweeps).map(|(.., result)| result)
    }

    /// A time means nothing unless the vertices are right.
    pub fn verdict(&self) -> Result<(), Failure> {
        let Some((sweep, case, result)) = results(&self.sweeps).find(|(.., result)| !result.check.passed) else {
            return Ok(());
        };
        let Check { position, normal, uv, .. } = result.check;
        Err(Failure::new(format_args!(
            "{}, {}: {} differs from the reference, by {position:.1e} of the diagonal in position, \
             {normal:.1e} rad in normal and {uv:.1e} in uv",
            sweep.title,
            case.label,
            result.name()
        )))
    }
}

/// Whether a third of the results or more have a spread above a quarter.
fn is_noisy(sweeps: &[Sweep]) -> bool {
    3 * results(sweeps).filter(|(.., result)| result.total.seconds.spread > 0.25).count() >= results(sweeps).count()
}

fn results(sweeps: &[Sweep]) -> impl Iterator<Item = (&Sweep, &Case, &Measurement)> {
    let cases = sweeps.iter().flat_map(|sweep| sweep.cases.iter().map(move |case| (sweep, case)));
    cases.flat_map(|(sweep, case)| case.results.iter().map(move |result| (sweep, case, result)))
}

#[derive(Serialize)]
pub struct Device {
    name: String,
    software: bool,
    pub api: String,
}

impl From<&Adapter> for Device {
    fn from(adapter: &Adapter) -> Self {
        Self { name: adapter.name().into(), software: adapter.is_software(), api: adapter.api().into() }
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.name, if self.software { ", a software adapter" } else { "" })
    }
}

#[derive(Serialize)]
pub struct Sweep {
    pub name: &'static str,
    pub title: String,
    /// What its cases have in common.
    pub work: String,
    pub cases: Vec<Case>,
    /// The labels of the cases that there was no time for.
    pub skipped: Vec<String>,
}

/// One job, on each back end.
#[derive(Serialize)]
pub struct Case {
    pub label: String,
    pub vertices: u64,
    pub results: Vec<Measurement>,
    /// What timing and checking would have taken with the fewest runs.
    #[serde(skip)]
    pub least_seconds: f64,
}

impl Case {
    pub fn on(&self, backend: Backend) -> Option<&Measurement> {
        self.results.iter().find(|result| result.backend == backend.name())
    }
}

/// One evaluation, and the storing of as many vertices.
pub struct Run {
    pub timing: Timing,
    pub stores: Duration,
}

/// One job on one back end.
#[derive(Serialize)]
pub struct Measurement {
    backend: &'static str,
    software: bool,
    runs: usize,
    pub timestamps: bool,
    pub upload: Option<Stage>,
    pub compute: Stage,
    pub read_back: Option<Stage>,
    pub total: Stage,
    pub limit: Stage,
    pub check: Check,
}

impl Measurement {
    pub fn new(evaluator: &Evaluator, vertices: u64, runs: &[Run], check: Check) -> Self {
        let times = |time: fn(&Run) -> Duration| Times::new(runs.iter().map(time));
        let limit = times(|run| run.stores);
        let stage = |time| Stage::new(times(time), vertices, &limit);
        let on_gpu = evaluator.backend() == Backend::Gpu;
        Self {
            backend: evaluator.backend().name(),
            software: evaluator.adapter().is_some_and(Adapter::is_software),
            runs: runs.len(),
            timestamps: runs.iter().all(|run| run.timing.timestamps),
            // What goes up is tables, so the vertices' bytes would give a false bandwidth.
            upload: on_gpu.then(|| Stage { gigabytes_per_second: None, ..stage(|run| run.timing.upload) }),
            compute: stage(|run| run.timing.compute),
            read_back: on_gpu.then(|| stage(|run| run.timing.read_back)),
            total: stage(|run| run.timing.total),
            limit: stage(|run| run.stores),
            check,
        }
    }

    pub fn name(&self) -> String {
        format!("{}{}", self.backend, if self.software { " (software)" } else { "" })
    }
}

#[derive(Serialize)]
pub struct Stage {
    pub seconds: Times,
    pub vertices_per_second: f64,
    pub gigabytes_per_second: Option<f64>,
    pub share_of_limit: f64,
}

impl Stage {
    fn new(seconds: Times, vertices: u64, limit: &Times) -> Self {
        let rate = vertices as f64 / seconds.median;
        Self {
            vertices_per_second: rate,
            gigabytes_per_second: Some(rate * size_of::<Vertex>() as f64 / 1e9),
            share_of_limit: limit.median / seconds.median,
            seconds,
        }
    }
}

#[derive(Debug, PartialEq, Serialize)]
pub struct Times {
    pub median: f64,
    min: f64,
    max: f64,
    /// The distance between the quartiles, as a share of the median.
    pub spread: f64,
}

impl Times {
    fn new(times: impl Iterator<Item = Duration>) -> Self {
        // A coarse clock may give zero, which has no rate.
        let mut sorted: Vec<_> = times.map(|time| time.max(Duration::from_nanos(1)).as_secs_f64()).collect();
        sorted.sort_by(f64::total_cmp);
        let [min, lower, median, upper, max] = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| {
            let place = share * (sorted.len() - 1) as f64;
            let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
            below + (above - below) * place.fract()
        });
        Self { median, min, max, spread: (upper - lower) / median }
    }
}

/// The job sizes, in vertices, from which the GPU beats the CPU; `None` if it loses the largest.
#[derive(Serialize)]
pub struct Crossover {
    /// With upload and read-back.
    pub total: Option<u64>,
    pub compute: Option<u64>,
    pub smallest: u64,
    pub largest: u64,
}

impl Crossover {
    fn of(cases: &[Case]) -> Option<Self> {
        let race = |stage: fn(&Measurement) -> &Stage| {
            let time = |case: &Case, backend| Some(stage(case.on(backend)?).seconds.median);
            let lap = |case: &Case| Some((case.vertices, time(case, Backend::Gpu)? < time(case, Backend::Cpu)?));
            cases.iter().map(lap).collect::<Option<Vec<_>>>().map(|laps| leads_from(&laps))
        };
        let (smallest, largest) = (cases.first()?.vertices, cases.last()?.vertices);
        Some(Self { total: race(|it| &it.total)?, compute: race(|it| &it.compute)?, smallest, largest })
    }
}

/// The size from which every job is won. A win that a larger job takes back is noise.
fn leads_from(laps: &[(u64, bool)]) -> Option<u64> {
    laps.iter().rev().take_while(|(_, won)| *won).last().map(|&(vertices, _)| vertices)
}

#[cfg(test)]
mod tests {
    use super::super::table;
    use super::super::workload::Workload;
    use super::*;
    use crate::cli::Exit;

    #[test]
    fn one_slow_run_moves_neither_median_nor_spread() {
        let times = Times::new([3, 100, 5, 4, 2].into_iter().map(Duration::from_secs));
        assert_eq!(times, Times { median: 4.0, min: 2.0, max: 100.0, spread: 0.5 });
        assert_eq!(Times::new([4, 1, 2, 3].into_iter().map(Duration::from_secs)).median, 2.5);
    }

    #[test]
    fn the_gpu_overtakes_only_where_it_stays_ahead() {
        assert_eq!(leads_from(&[(1, true), (2, false), (3, true), (4, true)]), Some(3));
        assert_eq!(leads_from(&[(1, true), (2, true)]), Some(1));
        assert_eq!(leads_from(&[(1, true), (2, false)]), None);
    }

    #[test]
    fn one_wrong_number_fails_the_command() {
        let (plan, mut expected) = (Workload::smallest(3).plan().unwrap(), Vec::new());
        Evaluator::new(Backend::Reference).unwrap().measure(&plan, &mut expected).unwrap();
        let record_after = |fault: fn(&mut Vertex)| {
            let (mut rig, mut timed) = (Rig::new(&[Backend::Cpu], None).unwrap(), expected.clone());
            let mut case = rig.time("tiny".into(), &plan, Duration::ZERO).unwrap();
            fault(&mut timed[2]);
            case.results[0].check = Check::new(plan.model(), &timed, &expected);
            let (title, work, skipped) = ("Grid".into(), String::new(), Vec::new());
            Record::new(
                None,
                &rig,
                vec![Sweep { name: "grid", title, work, cases: vec![case], skipped }],
                Duration::ZERO,
            )
        };

        assert!(record_after(|_| {}).verdict().is_ok());
        let faults: [fn(&mut Vertex); 4] = [
            |it| it.position[0] += 1e-4,
            |it| it.normal[1] += 2e-3,
            |it| it.uv[0] += 1e-5,
            |it| it.normal[2] = f32::NAN,
        ];
        for record in faults.map(record_after) {
            let failure = record.verdict().unwrap_err();
            assert!(!record.passed && failure.exit() == Exit::Failed);
            assert!(failure.to_string().starts_with("Grid, tiny: cpu differs"), "{failure}");
            assert!(table::lines(&record).iter().any(|line| line.contains("cpu") && line.ends_with("DIFFERS")));
        }
    }
}
