//! Meshes many files into a folder, several at a time.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use knotmesh::{Backend, Evaluator};

use super::convert::{Converter, Job, Settings};
use super::record::{self, Record, Status};
use super::schedule;
use crate::cli::terminal::{self, count, duration};
use crate::cli::{Exit, Failure};

/// Each file in flight holds a device of its own, and a few keep one GPU busy.
const MAX_GPU_FILES: usize = 4;
/// As much as a main thread has, so that a file behaves the same alone and in a batch.
const STACK_SIZE: usize = 8 << 20;

pub fn run(settings: &Settings) -> Result<Exit, Failure> {
    let start = Instant::now();
    let arguments = settings.arguments;
    let (jobs, report) = schedule::prepare(settings)?;
    let is_gpu = arguments.backend == Backend::Gpu;
    // A missing adapter is one error, and not one a file.
    let mut evaluator = is_gpu.then(|| Evaluator::new(Backend::Gpu)).transpose().map_err(Failure::new)?;
    let workers = rayon::current_num_threads().min(if is_gpu { MAX_GPU_FILES } else { usize::MAX });
    let workers = (0..workers.min(jobs.len())).map(|_| {
        let mut converter = Converter::batch(settings, evaluator.take());
        move |job: &Job| converter.convert(job)
    });

    let prints = arguments.running.prints_summary();
    let bar = if prints { progress_bar(jobs.len()) } else { ProgressBar::hidden() };
    let (mut totals, mut reported) = (BatchTotals::default(), Ok(()));
    share_out(&jobs, workers, |record| {
        totals.add(&record);
        let said = bar.suspend(|| {
            record.tell();
            report.add(&record).and(terminal::print(record.headline().filter(|_| prints)))
        });
        reported = reported.clone().and(said);
        bar.inc(1);
    })?;
    bar.finish_and_clear();
    let last_line = prints.then(|| totals.line(start.elapsed().as_secs_f64()));
    Ok(record::after_reporting(totals.exit(), reported.and(terminal::print(last_line))))
}

/// Runs each worker on a thread of its own until the jobs are done, and passes on the records as they come.
///
/// These are not rayon's threads: one of those that waited inside a file would start on the next, and
/// nothing would bound the number of files in memory.
fn share_out(
    jobs: &[Job],
    workers: impl Iterator<Item = impl FnMut(&Job) -> Record + Send>,
    on_record: impl FnMut(Record),
) -> Result<(), Failure> {
    let next = AtomicUsize::new(0);
    let (sender, records) = mpsc::channel();
    thread::scope(|scope| {
        for (index, mut worker) in workers.enumerate() {
            let (sender, next) = (sender.clone(), &next);
            let spawned = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, move || {
                while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
                    let _ = sender.send(worker(job));
                }
            });
            // One thread is enough to do all jobs.
            if let (0, Err(error)) = (index, spawned) {
                return Err(Failure::new(format_args!("cannot start a thread: {error}")));
            }
        }
        drop(sender);
        records.into_iter().for_each(on_record);
        Ok(())
    })
}

/// It draws on stderr, and only if that is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} files, {eta} left").expect("a valid template");
    let bar = ProgressBar::new(files as u64).with_style(style);
    bar.tick();
    bar
}

#[derive(Debug, Default, PartialEq)]
struct BatchTotals {
    ok: u64,
    partial: u64,
    failed: u64,
    skipped: u64,
    triangles: u64,
}

impl BatchTotals {
    fn add(&mut self, record: &Record) {
        self.triangles += record.measures.as_ref().map_or(0, |measures| measures.triangles);
        *match record.status {
            Status::Ok => &mut self.ok,
            Status::Partial => &mut self.partial,
            Status::Failed => &mut self.failed,
            Status::Skipped => &mut self.skipped,
        } += 1;
    }

    fn exit(&self) -> Exit {
        match self {
            Self { partial: 0, failed: 0, .. } => Exit::Done,
            Self { ok: 0, partial: 0, skipped: 0, .. } => Exit::Failed,
            _ => Exit::Partial,
        }
    }

    fn line(&self, seconds: f64) -> String {
        let Self { ok, partial, failed, skipped, triangles } = *self;
        let (files, triangles) = (count(ok + partial + failed + skipped, "file"), count(triangles, "triangle"));
        let time = duration(seconds);
        format!("{files}: {ok} ok, {partial} partial, {failed} failed, {skipped} skipped; {triangles} in {time}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_costs_one_file_and_names_it() {
        let jobs = ["a", "b", "c"].map(|name| Job { input: name.into(), output: "out".into(), refusal: None });
        let worker = |job: &Job| {
            let mut record = Record::new(job);
            if job.input.ends_with("b") {
                record.attempt(|_| panic!("index {} is out of range", 7));
            }
            record
        };
        let (mut totals, mut lines) = (BatchTotals::default(), Vec::new());
        share_out(&jobs, [worker].into_iter(), |record| {
            totals.add(&record);
            lines.push(terminal::json(&record));
        })
        .unwrap();
        assert_eq!(totals, BatchTotals { failed: 1, skipped: 2, ..BatchTotals::default() });
        assert_eq!(totals.exit(), Exit::Partial);
        assert!(
            lines[1].contains(r#""b: a bug in knotmesh stopped the job: index 7 is out of range""#),
            "{}",
            lines[1]
        );
    }
}
