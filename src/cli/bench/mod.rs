//! `knotmesh bench`: how fast each back end evaluates, on this machine.

mod chart;
mod check;
#[cfg(feature = "gpu")]
mod flight;
mod record;
mod rig;
mod schedule;
mod table;
mod workload;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use knotmesh::{Backend, Options, Plan};

use self::chart::ChartFile;
use self::record::{Record, Sweep};
use self::rig::Rig;
use super::arguments::{self, Quality, Running, Units, input_help, one_of, tell};
use super::report::Report;
use super::{Exit, Failure, interrupt, terminal};

const AFTER_HELP: &str = "\
Examples:
  knotmesh bench
  knotmesh bench --adapter radeon --chart speed.svg
  knotmesh bench part.step --tolerance 0.001 --json
  knotmesh bench part.step --fly-through

The timed vertices are compared with the reference's. The exit code is 1 if they differ.";

/// A job's vertices are held twice, as timed and as they should be: 2 GiB at this size.
const MAX_VERTICES: u64 = 1 << 25;

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
#[command(mut_group("Units", |group| group.requires("input")), mut_group("Quality", |group| group.requires("input")))]
pub struct Arguments {
    #[arg(help = input_help("Time this in place of the sweeps: a model file"))]
    input: Option<PathBuf>,
    /// Time only these back ends, separated by commas [default: all; gpu if there is an adapter]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = one_of(&rig::BACKENDS, Backend::name))]
    backend: Vec<Backend>,
    /// Use the adapter whose name contains this [default: the most powerful]
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    /// Time the frames of a view that closes in on the model [default model: demo:torus]
    #[arg(long, conflicts_with_all = ["backend", "chart", "Quality"])]
    fly_through: bool,
    /// Print the names of the adapters, and time nothing
    #[arg(long, exclusive = true)]
    list_adapters: bool,
    /// About how long to run. Less time means smaller jobs and fewer runs
    #[arg(long, value_name = "S", default_value = "30", allow_hyphen_values = true, value_parser = parse_seconds)]
    seconds: Duration,
    /// Print JSON in place of the table
    #[arg(long, conflicts_with = "report")]
    json: bool,
    /// Draw the results in an SVG file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    #[command(flatten)]
    units: Units,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    quality: Quality,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    if arguments.list_adapters {
        return terminal::print(rig::adapter_names()?).map(|()| Exit::Done);
    }
    let (input, running, options) = (arguments.input.as_deref(), &arguments.running, arguments.quality.options()?);
    let chart = arguments.chart.as_deref().map(|path| ChartFile::new(path, input)).transpose()?;
    running.start_threads()?;
    interrupt::watch();
    if arguments.fly_through {
        return fly_through(arguments, input.unwrap_or(Path::new("demo:torus")));
    }
    let plan = input.map(|input| plan_file(input, &arguments.units, &options)).transpose()?;

    let start = Instant::now();
    let mut rig = Rig::new(&arguments.backend, arguments.adapter.as_deref())?;
    let report = Report::create(running.report.as_deref(), input.into_iter().chain(arguments.chart.as_deref()))?;
    let deadline = start + arguments.seconds;
    let sweeps = match input.zip(plan) {
        Some((input, plan)) => vec![time_file(&mut rig, input, &plan, deadline)?],
        None => schedule::run(&mut rig, deadline, running.prints_summary())?,
    };
    let record = Record::new(input, &rig, sweeps, start.elapsed());

    report.add(&record)?;
    if arguments.json {
        terminal::print([terminal::json(&record)])?;
    } else if running.prints_summary() {
        terminal::print(table::lines(&record))?;
    }
    record.verdict()?;
    chart.map_or(Ok(()), |chart| chart.write(&record)).map(|()| Exit::Done)
}

#[cfg(feature = "gpu")]
fn fly_through(arguments: &Arguments, input: &Path) -> Result<Exit, Failure> {
    let model = arguments.units.open(input)?;
    tell(input, "omitted", model.omissions());
    let mut evaluator = rig::start(Backend::Gpu, arguments.adapter.as_deref()).map_err(Failure::new)?;
    let report = Report::create(arguments.running.report.as_deref(), [input])?;
    let flight =
        flight::fly(input, &model, &mut evaluator, arguments.seconds).map_err(|it| Failure::in_file(input, it))?;
    let flight =
        flight.ok_or_else(|| Failure::in_file(input, "nothing could be meshed, so there is nothing to time"))?;
    report.add(&flight)?;
    if arguments.json {
        terminal::print([terminal::json(&flight)])?;
    } else if arguments.running.prints_summary() {
        terminal::print(flight.lines())?;
    }
    Ok(Exit::Done)
}

#[cfg(not(feature = "gpu"))]
fn fly_through(_: &Arguments, _: &Path) -> Result<Exit, Failure> {
    Err(Failure::new(knotmesh::evaluate::EvaluateError::NotBuilt))
}

fn plan_file(input: &Path, units: &Units, options: &Options) -> Result<Plan, Failure> {
    let model = units.open(input)?;
    tell(input, "warning", model.warnings());
    tell(input, "omitted", model.omissions());
    let plan = arguments::plan(input, &model, options)?;
    tell(input, "omitted", plan.omissions());
    tell(input, "warning", plan.needs_f64().then_some("f32 is timed, though it cannot hold this tolerance"));
    match plan.vertex_count() {
        0 => Err(Failure::in_file(input, "nothing could be meshed, so there is nothing to time")),
        1..=MAX_VERTICES => Ok(plan),
        count => Err(Failure::in_file(
            input,
            format_args!("{count} vertices are over the limit of {MAX_VERTICES} for timing: ask for a coarser mesh"),
        )),
    }
}

fn time_file(rig: &mut Rig, input: &Path, plan: &Plan, deadline: Instant) -> Result<Sweep, Failure> {
    let time = deadline.saturating_duration_since(Instant::now());
    let case = rig.time("file".into(), plan, time).map_err(|error| Failure::in_file(input, error))?;
    let objects = terminal::count(plan.model().objects().len() as u64, "object");
    let work = format!("{objects}, {}", table::vertices(case.vertices));
    Ok(Sweep { name: "file", title: input.display().to_string(), work, cases: vec![case], skipped: Vec::new() })
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("expected a number from 0 to 3600")
}
