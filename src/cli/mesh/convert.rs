//! Takes one file from reading to writing.

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fs, mem};

use knotmesh::model::Unit;
use knotmesh::write::{Format, Writer};
use knotmesh::{Backend, Evaluator, Options, Plan};

use super::Arguments;
use super::record::{Measures, Record, Seconds};
use crate::cli::backend::BackendUsed;
use crate::cli::report::{Defect, Omitted};
use crate::cli::{Failure, arguments, interrupt};

/// What all files of a command have in common.
pub struct Settings<'a> {
    pub arguments: &'a Arguments,
    pub format: Format,
    pub options: Options,
}

/// One input and its output.
pub struct Job {
    pub input: PathBuf,
    pub output: PathBuf,
    /// Why it may not run, if that is known beforehand.
    pub refusal: Option<Failure>,
}

/// Converts one file after another, on one thread.
pub struct Converter<'a> {
    settings: &'a Settings<'a>,
    evaluator: Option<Evaluator>,
    keeps_memory: bool,
    makes_folders: bool,
}

impl<'a> Converter<'a> {
    /// For the only file of a process. It frees no model, which would only delay the exit.
    pub fn single(settings: &'a Settings) -> Self {
        Self { settings, evaluator: None, keeps_memory: true, makes_folders: false }
    }

    /// For the files of a batch. It makes the folders of their outputs.
    pub fn batch(settings: &'a Settings, evaluator: Option<Evaluator>) -> Self {
        Self { settings, evaluator, keeps_memory: false, makes_folders: true }
    }

    pub fn convert(&mut self, job: &Job) -> Record {
        let mut record = Record::new(job);
        record.is_strict = self.settings.arguments.quality.strict;
        let is_done = || job.output.metadata().is_ok_and(|output| output.is_file() && output.len() > 0);
        if let Some(refusal) = &job.refusal {
            record.fail(refusal);
        } else if !(self.settings.arguments.skip_existing && is_done()) {
            record.attempt(|record| self.run(job, record));
        }
        interrupt::wait_if_stopping();
        record
    }

    fn run(&mut self, job: &Job, record: &mut Record) -> Result<Measures, Failure> {
        let start = Instant::now();
        let model = self.settings.arguments.units.open(&job.input)?;
        let read = start.elapsed().as_secs_f64();
        record.warnings.extend_from_slice(model.warnings());
        record.omissions.extend(model.omissions().iter().map(Omitted::from));

        let plan = arguments::plan(&job.input, &model, &self.settings.options)?;
        let planned = start.elapsed().as_secs_f64() - read;
        record.omissions.extend(plan.omissions().iter().map(Omitted::from));
        let (defects, warnings) = Defect::all_of(&plan);
        record.defects = defects;
        record.warnings.extend(warnings);
        if plan.vertex_count() == 0 {
            return Err(Failure::in_file(&job.input, "nothing could be meshed"));
        }

        let mut measures = self.save(job, &plan, &mut record.warnings)?;
        measures.seconds = Seconds { read, plan: planned, total: start.elapsed().as_secs_f64(), ..measures.seconds };
        if self.keeps_memory {
            mem::forget((model, plan));
        }
        Ok(measures)
    }

    fn save(&mut self, job: &Job, plan: &Plan, warnings: &mut Vec<String>) -> Result<Measures, Failure> {
        let Settings { arguments, format, .. } = self.settings;
        if let Some(folder) = job.output.parent().filter(|_| self.makes_folders) {
            make_folder(folder)?;
        }
        let start = Instant::now();
        let evaluator = self.evaluator.take().map_or_else(|| Evaluator::new(arguments.backend), Ok);
        let mut evaluator = evaluator.map_err(Failure::new)?;
        let start_up = start.elapsed();

        let saved = Writer::new(*format).ascii(arguments.ascii).save(plan, &mut evaluator, &job.output);
        let summary = saved.map_err(|error| Failure::in_file(&job.input, error))?;
        warnings.extend(evaluator.notes().iter().chain(summary.warnings()).cloned());
        let (evaluate, write) =
            ((start_up + summary.evaluate_time()).as_secs_f64(), summary.write_time().as_secs_f64());
        let measures = Measures {
            triangles: summary.triangles(),
            segments: summary.segments(),
            vertices: summary.vertices(),
            unit: plan.model().unit().map(Unit::symbol),
            tolerance: plan.tolerance(),
            deviation: plan.deviation(),
            edge_gap: plan.edge_gap(),
            open_edges: summary.open_edges(),
            sheet_edges: summary.sheet_edges(),
            smallest_angle: plan.smallest_angle(),
            thin_share: plan.thin_share(),
            area: summary.area(),
            volume: summary.volume(),
            used: BackendUsed::of(&evaluator),
            seconds: Seconds { evaluate, write, ..Seconds::default() },
        };
        // An evaluator that failed is not used again. Nor is `auto`, whose choice for a file must not
        // depend on which files the same thread had before.
        self.evaluator = Some(evaluator).filter(|_| arguments.backend != Backend::Auto);
        Ok(measures)
    }
}

pub fn make_folder(folder: &Path) -> Result<(), Failure> {
    fs::create_dir_all(folder)
        .map_err(|error| Failure::in_file(folder, format_args!("cannot make the folder: {error}")))
}
