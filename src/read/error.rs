use std::io;
use std::path::{Path, PathBuf};

use super::text::{printable, quoted};
use super::{DEMOS, Fault};

/// Why a file could not be read. Its message holds no control characters.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not supply the file's content.
    #[error("{}: cannot read the file: {error}", shown(path))]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        error: io::Error,
    },
    /// The extension is not one of [`extensions`](super::extensions).
    #[error("{}: unknown format: the name must end in one of .{}", shown(path), known_extensions())]
    #[non_exhaustive]
    UnknownFormat {
        /// The file.
        path: PathBuf,
    },
    /// The name is not one of [`DEMOS`].
    #[error("there is no built-in model {}: try demo:{}", quoted(name), DEMOS.join(", demo:"))]
    #[non_exhaustive]
    UnknownDemo {
        /// What followed `demo:`.
        name: String,
    },
    /// The content is not valid.
    #[error("{}: {place}{}{cause}", shown(path), if place.is_empty() { "" } else { ": " })]
    #[non_exhaustive]
    Invalid {
        /// The file.
        path: PathBuf,
        /// Where in the file, such as `line 12`; empty for the file as a whole.
        place: String,
        /// What is wrong there.
        cause: String,
    },
}

impl ReadError {
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |error| Self::Io { path: path.into(), error }
    }

    pub(crate) fn invalid(path: &Path) -> impl FnOnce(Fault) -> Self {
        move |fault| Self::Invalid { path: path.into(), place: printable(&fault.place), cause: printable(&fault.cause) }
    }
}

fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

fn known_extensions() -> String {
    super::extensions().collect::<Vec<_>>().join(", .")
}
