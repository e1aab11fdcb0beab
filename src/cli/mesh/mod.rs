//! `knotmesh mesh`

mod batch;
mod convert;
mod inputs;
mod names;
mod record;
mod schedule;
mod shard;
mod target;

use std::path::PathBuf;

use clap::Args;
use knotmesh::Backend;
use knotmesh::write::Format;

use super::arguments::{self, Quality, Running, Units};
use super::paths::Identity;
use super::report::Report;
use super::{Exit, Failure, interrupt, terminal};
use convert::{Converter, Job, Settings};
use shard::Shard;
use target::Target;

const AFTER_HELP: &str = "\
Examples:
  knotmesh mesh demo:torus -o torus.glb
  knotmesh mesh part.step -o part.stl --tolerance 0.01 --report part.report.json
  knotmesh mesh teapot.bpt -o teapot.ply --grid 256x256 --backend gpu
  knotmesh mesh parts/ -o meshes/ --format stl --skip-existing";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Arguments {
    #[arg(value_name = "INPUT", required = true, help = arguments::input_help("Model files, folders of them"))]
    inputs: Vec<PathBuf>,
    /// The mesh file, whose extension picks the format; for a batch, the folder
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format to write; a batch needs it
    #[arg(long, ignore_case = true, value_parser = arguments::one_of(Format::ALL, Format::extension))]
    format: Option<Format>,
    /// Write STL and PLY as text
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    units: Units,
    /// Where to evaluate; auto takes a hardware GPU when the job repays its start-up
    #[arg(long, value_name = "B", default_value = "auto", value_parser = arguments::backend_parser())]
    backend: Backend,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    quality: Quality,
    /// Leave inputs alone whose output exists, to resume a batch
    #[arg(long, help_heading = "Batch")]
    skip_existing: bool,
    /// Do only the Ith of N shares of the batch, counted from 1
    #[arg(long, value_name = "I/N", help_heading = "Batch")]
    shard: Option<Shard>,
}

pub fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    let (target, format) = target::choose(arguments)?;
    let settings = Settings { arguments, format, options: arguments.quality.options()? };
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    super::heap::grow_in_strides();
    interrupt::watch();
    match target {
        Target::File => arguments.running.join_threads().and_then(|()| run_one(&settings)),
        Target::Folder => arguments.running.start_threads().and_then(|()| batch::run(&settings)),
    }
}

fn run_one(settings: &Settings) -> Result<Exit, Failure> {
    let Arguments { inputs, output, running, .. } = settings.arguments;
    let job = Job { input: inputs[0].clone(), output: output.clone(), refusal: None };
    let mut files = names::files_written(output, settings.format);
    if files.iter().any(|file| Identity::of(file) == Identity::of(&job.input)) {
        let input = job.input.display();
        return Err(Failure::usage(format_args!("the output would overwrite the input {input}: give it another name")));
    }
    files.push(job.input.clone());
    let report = Report::create(running.report.as_deref(), files)?;

    let record = Converter::single(settings).convert(&job);
    record.tell();
    let is_piped = Identity::of(output) == Identity::of("/dev/stdout".as_ref());
    let summary = record.summary().filter(|_| running.prints_summary() && !is_piped);
    Ok(record::after_reporting(record.exit(), report.add(&record).and(terminal::print(summary))))
}
