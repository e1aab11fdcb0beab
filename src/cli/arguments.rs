//! Arguments that several subcommands take.

use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use knotmesh::model::Unit;
use knotmesh::plan::PlanError;
use knotmesh::{Backend, Model, Options, Plan, read};

use super::{Failure, report, terminal};

/// One model to read.
#[derive(Args)]
pub struct Source {
    #[arg(help = input_help("A model file"))]
    pub input: PathBuf,
    #[command(flatten)]
    units: Units,
}

impl Source {
    /// Reads the model, and tells the user of its warnings and omissions.
    pub fn open(&self) -> Result<Model, Failure> {
        let model = self.units.open(&self.input)?;
        tell(&self.input, "warning", model.warnings());
        tell(&self.input, "omitted", model.omissions());
        Ok(model)
    }
}

/// Prints a message about the input for each item.
pub fn tell(input: &Path, kind: &str, items: impl IntoIterator<Item = impl std::fmt::Display>) {
    for item in items {
        terminal::message(kind, format_args!("{}: {item}", input.display()));
    }
}

/// The help for an input, ending with the names of the built-in models.
pub fn input_help(start: &str) -> String {
    format!("{start}, or a built-in model: demo:{}", read::DEMOS.join(", demo:"))
}

#[derive(Args)]
pub struct Units {
    /// Convert to this unit [default: mm; a file without a unit keeps its numbers]
    #[arg(long, ignore_case = true, value_parser = one_of(Unit::ALL, Unit::symbol))]
    unit: Option<Unit>,
}

impl Units {
    /// Reads a model in the output unit.
    pub fn open(&self, input: &Path) -> Result<Model, Failure> {
        let model = read::open(input).map_err(Failure::new)?;
        match self.unit.or(model.unit().and(Some(Unit::Millimetre))) {
            Some(unit) => model.converted_to(unit).map_err(|error| Failure::in_file(input, error)),
            None => Ok(model),
        }
    }
}

/// What the mesh has to meet.
#[derive(Args)]
#[command(next_help_heading = "Mesh quality")]
pub struct Quality {
    /// Largest distance between mesh and surface, in output units [default: from the model's size]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Most that the normal or tangent may turn along one mesh edge, in degrees
    #[arg(long, value_name = "DEG", allow_hyphen_values = true)]
    angle: Option<f64>,
    /// Greatest length of a mesh edge, in output units
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true)]
    max_edge: Option<f64>,
    /// Least angle of a triangle, up to 25 degrees, for a graded mesh that solvers accept
    #[arg(long, value_name = "DEG", allow_hyphen_values = true)]
    min_angle: Option<f64>,
    /// Refine triangles of one body that cross, and exit with 3 if any defect remains
    #[arg(long)]
    pub strict: bool,
    /// Sample each surface at N by M evenly spaced vertices, in place of meeting a tolerance
    #[arg(long, value_name = "NxM", value_parser = parse_grid)]
    grid: Option<[usize; 2]>,
    /// Join the borders of faces within this distance, in output units [default: from the file]
    #[arg(long, value_name = "TOLERANCE", allow_hyphen_values = true)]
    sew: Option<f64>,
    /// Reverse open sheets; closed shells face outward either way
    #[arg(long)]
    flip: bool,
    /// Refuse a mesh of more triangles than this [default: 500 million; fewer on trimmed and implicit surfaces]
    #[arg(long, value_name = "N")]
    max_triangles: Option<u64>,
}

impl Quality {
    /// The options, checked before any file is touched.
    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::new().flip(self.flip).strict(self.strict);
        options = self.min_angle.into_iter().fold(options, Options::min_angle);
        options = self.max_triangles.into_iter().fold(options, Options::max_triangles);
        options = self.tolerance.into_iter().fold(options, Options::tolerance);
        options = self.angle.into_iter().fold(options, Options::angle);
        options = self.max_edge.into_iter().fold(options, Options::max_edge);
        options = self.sew.into_iter().fold(options, Options::sew);
        if let Some([along_u, along_v]) = self.grid {
            options = options.grid(along_u, along_v);
        }
        options.validate().map_err(Failure::usage)?;
        Ok(options)
    }
}

pub fn plan(input: &Path, model: &Model, options: &Options) -> Result<Plan, Failure> {
    Plan::new(model, options).map_err(|error| plan_failure(input, error))
}

/// Names the input, and the flag that lifts a limit.
pub fn plan_failure(input: &Path, error: PlanError) -> Failure {
    match error {
        PlanError::TooLarge { .. } => Failure::in_file(input, format_args!("{error} (--max-triangles)")),
        _ => Failure::in_file(input, error),
    }
}

fn parse_grid(text: &str) -> Result<[usize; 2], &'static str> {
    let sides = text.split_once(['x', 'X', '×']).and_then(|(u, v)| Some([u.parse().ok()?, v.parse().ok()?]));
    sides.ok_or("expected two whole numbers, such as 64x32")
}

/// How a job runs, and what it tells.
#[derive(Args)]
pub struct Running {
    /// Threads to work on [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Write the summary as JSON, one line a job; - is the standard output
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Print no summary and no progress
    #[arg(short, long)]
    quiet: bool,
}

impl Running {
    /// Whether a summary is wanted, and the report leaves stdout free for it.
    pub fn prints_summary(&self) -> bool {
        !self.quiet && self.report.as_deref() != Some(report::STDOUT.as_ref())
    }

    /// Sizes the thread pool. Left alone, it starts only when a job needs it.
    pub fn start_threads(&self) -> Result<(), Failure> {
        let Some(count) = self.threads else { return Ok(()) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count.into());
        pool.build_global().map_err(|error| Failure::new(format_args!("cannot start {count} threads: {error}")))
    }

    /// Starts a pool that this thread belongs to, for a job that only this thread drives. A small
    /// stage then costs no hand-off, and the others start while the file is being read.
    pub fn join_threads(&self) -> Result<(), Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        let pool = pool.use_current_thread().build().map(std::mem::forget);
        pool.map_err(|error| Failure::new(format_args!("cannot start threads: {error}")))
    }
}

/// Parses the value of `--backend`.
pub fn backend_parser() -> impl TypedValueParser<Value = Backend> {
    one_of(&[Backend::Auto, Backend::Gpu, Backend::Cpu, Backend::Reference], Backend::name)
}

/// Parses a value by its name, and lists the names in the help.
pub fn one_of<T>(values: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync,
{
    PossibleValuesParser::new(values.iter().copied().map(name)).try_map(move |text| {
        values.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&text)).ok_or("no such value")
    })
}
