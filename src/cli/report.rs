//! The file that `--report` names: one line of JSON for each input.

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use knotmesh::diagnostic::Severity;
use knotmesh::model::Omission;
use knotmesh::{Diagnostic, Plan};
use serde::Serialize;

use super::paths::Identity;
use super::{Failure, terminal};

/// The name that stands for the standard output.
pub const STDOUT: &str = "-";
/// How each line starts.
const SIGNATURE: &[u8; 9] = br#"{"input":"#;

pub enum Report {
    None,
    Stdout,
    File(PathBuf, Mutex<File>),
}

impl Report {
    /// Opens the report before the work, so that a bad path costs neither time nor an earlier output.
    /// It may not be one of `others`: the files that the command reads and writes.
    pub fn create(path: Option<&Path>, others: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Failure> {
        let Some(path) = path else { return Ok(Self::None) };
        if path == Path::new(STDOUT) {
            return Ok(Self::Stdout);
        }
        let identity = Identity::of(path);
        if let Some(other) = others.into_iter().find(|other| Identity::of(other.as_ref()) == identity) {
            let other = other.as_ref().display();
            return Err(Failure::usage(format_args!("the report would overwrite {other}: give it another name")));
        }
        // `--report *.step` would cost the first model, which is then no input.
        if knotmesh::read::is_supported(path) && !is_json(path) && path.exists() {
            let path = path.display();
            return Err(Failure::usage(format_args!("the report would overwrite the model {path}: name it .json")));
        }
        let file = File::create(path).map_err(|error| cannot_write(path, &error))?;
        Ok(Self::File(path.to_owned(), Mutex::new(file)))
    }

    /// Adds a line in one write, so that an interrupted batch leaves whole lines.
    pub fn add(&self, record: &impl Serialize) -> Result<(), Failure> {
        match self {
            Self::None => Ok(()),
            Self::Stdout => terminal::print([terminal::json(record)]),
            Self::File(path, file) => {
                let line = terminal::json(record) + "\n";
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.write_all(line.as_bytes()).map_err(|error| cannot_write(path, &error))
            }
        }
    }
}

fn cannot_write(path: &Path, error: &std::io::Error) -> Failure {
    Failure::in_file(path, format_args!("cannot write the report: {error}"))
}

/// Whether the file is the report of an earlier run, which its extension alone would make a model.
pub fn is_report(path: &Path) -> bool {
    let mut start = [0; SIGNATURE.len()];
    is_json(path) && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *SIGNATURE
}

fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

/// An [`Omission`] as JSON.
#[derive(Debug, Serialize)]
pub struct Omitted {
    pub item: String,
    pub cause: String,
}

impl From<&Omission> for Omitted {
    fn from(omission: &Omission) -> Self {
        Self { item: omission.item.clone(), cause: omission.cause.clone() }
    }
}

impl fmt::Display for Omitted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.item, self.cause)
    }
}

/// A [`Diagnostic`] of a mesh that is not as promised, as JSON.
#[derive(Debug, Serialize)]
pub struct Defect {
    kind: &'static str,
    item: String,
    count: u64,
    object: Option<usize>,
    message: String,
}

impl Defect {
    /// The plan's defects, and a warning for each of the first few.
    pub fn all_of(plan: &Plan) -> (Vec<Self>, Vec<String>) {
        const NAMED: usize = 20;
        let found = || plan.diagnostics().iter().filter(|it| it.severity() == Severity::Defect);
        let mut warnings: Vec<String> = found().take(NAMED).map(Diagnostic::to_string).collect();
        let more = found().count().checked_sub(NAMED).filter(|&more| more > 0);
        warnings.extend(
            more.map(|more| {
                format!("{}: --report and `inspect` list all", terminal::count(more as u64, "more defect"))
            }),
        );
        let defect = |it: &Diagnostic| {
            let (item, message) = (it.item().into(), it.message().into());
            Self { kind: it.kind().name(), item, count: it.count(), object: it.object(), message }
        };
        (found().map(defect).collect(), warnings)
    }
}
