//! What became of one input, as JSON and as text.

use std::path::Path;

use serde::Serialize;

use super::convert::Job;
use crate::cli::arguments::tell;
use crate::cli::backend::BackendUsed;
use crate::cli::report::{Defect, Omitted};
use crate::cli::terminal::{self, count, duration, rounded, row};
use crate::cli::{Exit, Failure, outcome};

/// The summary leaves out an edge gap of less than this share of the tolerance.
const NOTABLE_GAP: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    /// Written, with omissions, or under `--strict` with defects.
    Partial,
    Failed,
    Skipped,
}

/// One line of the report.
#[derive(Debug, Serialize)]
pub struct Record {
    input: String,
    output: String,
    pub status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(flatten)]
    pub measures: Option<Measures>,
    pub omissions: Vec<Omitted>,
    pub defects: Vec<Defect>,
    pub warnings: Vec<String>,
    /// A defect counts as an omission does.
    #[serde(skip)]
    pub is_strict: bool,
}

/// The figures of a written mesh.
#[derive(Debug, Serialize)]
pub struct Measures {
    pub triangles: u64,
    pub segments: u64,
    pub vertices: u64,
    pub unit: Option<&'static str>,
    pub tolerance: Option<f64>,
    pub deviation: Option<f64>,
    pub edge_gap: f64,
    pub open_edges: u64,
    pub sheet_edges: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smallest_angle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thin_share: Option<f64>,
    pub area: f64,
    pub volume: Option<f64>,
    #[serde(flatten)]
    pub used: BackendUsed,
    pub seconds: Seconds,
}

#[derive(Debug, Default, Serialize)]
pub struct Seconds {
    pub read: f64,
    pub plan: f64,
    /// With the back end's start-up.
    pub evaluate: f64,
    pub write: f64,
    pub total: f64,
}

impl Record {
    /// A job that has not been attempted.
    pub fn new(job: &Job) -> Self {
        let [input, output] = [&job.input, &job.output].map(|path| path.display().to_string());
        let (omissions, defects, warnings) = Default::default();
        Self {
            input,
            output,
            status: Status::Skipped,
            error: None,
            measures: None,
            omissions,
            defects,
            warnings,
            is_strict: false,
        }
    }

    /// Records how the work ends, even by a panic.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<Measures, Failure>) {
        match outcome::catch_panic(|| work(self)) {
            Ok(Ok(measures)) => {
                let is_whole = self.omissions.is_empty() && (self.defects.is_empty() || !self.is_strict);
                self.status = if is_whole { Status::Ok } else { Status::Partial };
                self.measures = Some(measures);
            }
            Ok(Err(failure)) => self.fail(&failure),
            Err(panic) => self.fail(&Failure::in_file(Path::new(&self.input), panic)),
        }
    }

    pub fn fail(&mut self, failure: &Failure) {
        (self.status, self.error) = (Status::Failed, Some(failure.to_string()));
    }

    pub fn exit(&self) -> Exit {
        match self.status {
            Status::Ok | Status::Skipped => Exit::Done,
            Status::Partial => Exit::Partial,
            Status::Failed => Exit::Failed,
        }
    }

    /// Prints the warnings, omissions and error.
    pub fn tell(&self) {
        tell(Path::new(&self.input), "warning", &self.warnings);
        tell(Path::new(&self.input), "omitted", &self.omissions);
        if let Some(error) = &self.error {
            terminal::message("error", error);
        }
    }

    /// One line that says what was written; none after a failure.
    pub fn headline(&self) -> Option<String> {
        let outcome = match (&self.measures, self.status) {
            (Some(measures), _) => measures.size(),
            (None, Status::Skipped) => "skipped, since the output exists".into(),
            (None, _) => return None,
        };
        let omitted = Some(self.omissions.len() as u64).filter(|&omitted| omitted > 0);
        let omitted = omitted.map_or(String::new(), |omitted| format!(", {} omitted", count(omitted, "item")));
        Some(format!("{} -> {}: {outcome}{omitted}", self.input, self.output))
    }

    /// The headline and all figures.
    pub fn summary(&self) -> impl Iterator<Item = String> {
        self.headline().into_iter().chain(self.measures.iter().flat_map(Measures::rows))
    }
}

impl Measures {
    fn size(&self) -> String {
        match (self.triangles, self.segments) {
            (triangles, 0) => count(triangles, "triangle"),
            (0, segments) => count(segments, "segment"),
            (triangles, segments) => format!("{}, {}", count(triangles, "triangle"), count(segments, "segment")),
        }
    }

    fn rows(&self) -> Vec<String> {
        let measure = |value: f64, digits, power| match self.unit {
            Some(unit) => format!("{} {unit}{power}", rounded(value, digits)),
            None => rounded(value, digits),
        };
        let mut rows = vec![match self.deviation.zip(self.tolerance) {
            Some((deviation, tolerance)) => {
                row("deviation", format_args!("{}, tolerance {}", measure(deviation, 3, ""), measure(tolerance, 3, "")))
            }
            None => row("deviation", "not bounded on a fixed grid"),
        }];
        if self.tolerance.is_some_and(|tolerance| self.edge_gap > NOTABLE_GAP * tolerance) {
            rows.push(row(
                "edge gap",
                format_args!("{}, between edges and their faces", measure(self.edge_gap, 3, "")),
            ));
        }
        if self.triangles > 0 {
            let [open, of_sheets] = [self.open_edges, self.sheet_edges].map(indicatif::HumanCount);
            rows.push(match self.sheet_edges {
                0 => row("open edges", open),
                all if all == self.open_edges => {
                    row("open edges", format_args!("{open}, where the file's own sheets end"))
                }
                _ => row("open edges", format_args!("{open}; {of_sheets} of them where the file's own sheets end")),
            });
            rows.extend(self.smallest_angle.zip(self.thin_share).map(|(angle, share)| {
                row(
                    "angles",
                    format_args!("{angle:.1}° or more; {:.2}% of the triangles are below the bound", 100.0 * share),
                )
            }));
            rows.push(row("area", measure(self.area, 6, "²")));
            rows.extend(self.volume.map(|volume| row("volume", measure(volume, 6, "³"))));
        }
        let Seconds { read, plan, evaluate, write, total } = self.seconds;
        let stages = [("read", read), ("plan", plan), ("evaluate", evaluate), ("write", write)];
        let stages = stages.map(|(stage, seconds)| format!("{stage} {}", duration(seconds))).join(", ");
        rows.extend([row("back end", &self.used), row("time", format_args!("{}: {stages}", duration(total)))]);
        rows
    }
}

/// The exit code once the results have been reported, or have failed to be. A mesh that is in place
/// rules out [`Exit::Failed`], which promises that earlier output is untouched.
pub fn after_reporting(exit: Exit, reported: Result<(), Failure>) -> Exit {
    let Err(failure) = reported else { return exit };
    terminal::message("error", failure);
    if exit == Exit::Done { Exit::Partial } else { exit }
}
