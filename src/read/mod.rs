//! Reads files into a [`Model`].
//!
//! ```
//! let model = knotmesh::read::open("demo:torus")?;
//! assert_eq!(model.objects().len(), 1);
//! # Ok::<(), knotmesh::Error>(())
//! ```

mod cad;
mod demos;
mod error;
mod fault;
pub(crate) mod file;
mod formats;
pub(crate) mod geomdl;
mod iges;
pub(crate) mod json;
pub(crate) mod nets;
mod obj;
mod patches;
pub(crate) mod points;
mod review;
mod step;
pub(crate) mod text;

use std::path::Path;

#[doc(no_inline)]
pub use crate::scene;
pub use demos::DEMOS;
pub use error::ReadError;
pub(crate) use fault::Fault;
pub use file::MAX_FILE_SIZE;

use crate::Model;
use formats::Reader;

/// Reads a file, or the built-in model that `demo:NAME` names (see [`DEMOS`]).
///
/// The extension picks the format, in any letter case. The file may be packed with gzip, with
/// or without a further `.gz`.
///
/// # Errors
/// If the file cannot be read, is of no known format, is not valid, or holds no shape.
pub fn open(path: impl AsRef<Path>) -> Result<Model, ReadError> {
    let path = path.as_ref();
    if let Some(name) = demos::name_in(path) {
        return demos::build(name);
    }
    // A mistyped path is the likelier mistake, so it is reported before an unknown extension.
    let file = file::open(path).map_err(ReadError::io(path))?;
    let reader = Reader::of(path)?;
    let content = file::read(file).map_err(ReadError::io(path))?;
    reader.read(&content, path.parent()).map_err(ReadError::invalid(path))
}

/// Reads the content of a file. `name` picks the format as in [`open`], and stands in messages.
///
/// It never touches the file system, so a scene that refers to a CSV file is refused.
///
/// # Errors
/// If the content is of no known format, is not valid, or holds no shape.
pub fn bytes(name: impl AsRef<Path>, content: &[u8]) -> Result<Model, ReadError> {
    let name = name.as_ref();
    Reader::of(name)?.read(content, None).map_err(ReadError::invalid(name))
}

/// Whether the path has the extension of a format that [`open`] reads.
pub fn is_supported(path: impl AsRef<Path>) -> bool {
    Reader::of(path.as_ref()).is_ok()
}

/// The extensions that [`open`] reads, in lower case and without the dot.
pub fn extensions() -> impl Iterator<Item = &'static str> {
    formats::FORMATS.iter().flat_map(|(extensions, _)| extensions.iter().copied())
}
