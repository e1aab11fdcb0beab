//! Where the chart goes.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::super::record::Record;
use crate::cli::Failure;
use crate::cli::paths::{Identity, resolve};

pub struct ChartFile(PathBuf);

impl ChartFile {
    /// Checks the path before the work, so that a bad one costs no time.
    pub fn new(path: &Path, input: Option<&Path>) -> Result<Self, Failure> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::usage(format_args!("{}: the chart is SVG, so name it .svg", path.display())));
        }
        if input.is_some_and(|input| Identity::of(input) == Identity::of(path)) {
            return Err(Failure::usage(format_args!("{}: the chart would overwrite the input", path.display())));
        }
        let chart = Self(path.to_owned());
        match path.metadata() {
            Ok(old) if !old.is_file() => Err(io::Error::other("it is not a file")),
            Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
            _ => tempfile::tempfile_in(chart.folder()).map(drop),
        }
        .map_err(|error| chart.failure(&error))?;
        Ok(chart)
    }

    /// The file appears whole or not at all.
    pub fn write(&self, record: &Record) -> Result<(), Failure> {
        let svg = super::draw(record);
        let write = || {
            let mut temporary = tempfile::Builder::new().make_in(self.folder(), |path| File::create_new(path))?;
            temporary.write_all(svg.as_bytes())?;
            temporary.persist(resolve(&self.0)).map(drop).map_err(io::Error::from)
        };
        write().map_err(|error| self.failure(&error))
    }

    fn folder(&self) -> PathBuf {
        resolve(&self.0).with_file_name("")
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::in_file(&self.0, format_args!("cannot write the chart: {error}"))
    }
}
