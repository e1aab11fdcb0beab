//! Writes meshes to files.
//!
//! A plan is evaluated chunk by chunk as its file is written, so memory does not grow with the mesh.
//! The file takes its name only once it is whole, and its bytes do not depend on the number of threads.

mod diagram;
mod disk;
mod error;
mod format;
mod glb;
mod job;
mod names;
mod obj;
mod palette;
mod pending_file;
mod ply;
mod precision;
mod stl;
mod summary;
mod svg;
mod text;
mod three_mf;
mod totals;

use std::path::Path;
use std::time::Instant;

pub use diagram::domain_svg;
use error::Fault;
pub use error::WriteError;
pub use format::Format;
use job::Job;
use pending_file::PendingFile;
pub use pending_file::discard_unfinished;
#[cfg(feature = "render")]
pub(crate) use pending_file::replace_file;
pub use summary::Summary;

use crate::Error;
use crate::evaluate::Evaluator;
use crate::plan::Plan;

/// Evaluates a plan into a file, in the format that its extension names.
///
/// # Errors
/// If the extension names no format, and as [`Writer::save`].
pub fn save(plan: &Plan, evaluator: &mut Evaluator, path: impl AsRef<Path>) -> Result<Summary, Error> {
    let path = path.as_ref();
    let format = Format::from_path(path).ok_or_else(|| WriteError::UnknownFormat { path: path.to_owned() })?;
    Writer::new(format).save(plan, evaluator, path)
}

/// A format and its settings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Writer {
    format: Format,
    ascii: bool,
}

impl Writer {
    /// Writes this format, whatever the file is called.
    pub fn new(format: Format) -> Self {
        Self { format, ascii: false }
    }

    /// Writes STL and PLY as text. The other formats have only one form.
    pub fn ascii(self, ascii: bool) -> Self {
        Self { ascii, ..self }
    }

    /// Evaluates a plan into a file. Its folder has to exist.
    ///
    /// # Errors
    /// If the format cannot hold the mesh, the mesh is empty, the back end fails or the file
    /// cannot be written. An earlier file of that name is then untouched.
    pub fn save(&self, plan: &Plan, evaluator: &mut Evaluator, path: impl AsRef<Path>) -> Result<Summary, Error> {
        let (path, start) = (path.as_ref(), Instant::now());
        let mut job = Job::new(plan, evaluator, path, self.format, self.ascii);
        run(&mut job).map_err(|fault| fault.in_file(path))?;
        let mut summary = job.summary().clone();
        summary.write_time = start.elapsed().saturating_sub(summary.evaluate_time);
        Ok(summary)
    }
}

fn run(job: &mut Job) -> Result<(), Fault> {
    job.check_contents()?;
    let mut outputs = match job.format {
        Format::Stl => stl::write(job),
        Format::Ply => ply::write(job),
        Format::Obj => obj::write(job),
        Format::Glb => glb::write(job),
        Format::ThreeMf => three_mf::write(job),
        Format::Svg => svg::write(job),
    }?;
    Ok(PendingFile::commit(&mut outputs)?)
}
