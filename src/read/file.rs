//! Gets a file's bytes into memory, within limits.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::Fault;

/// The most bytes of one file, packed or unpacked.
pub const MAX_FILE_SIZE: u64 = 2 << 30;

/// Shapes pack about tenfold. What unpacks to far more, and is large, is not a model.
const MAX_PACKING_RATIO: u64 = 100;
const ALWAYS_UNPACKED: u64 = 16 << 20;

pub(crate) fn open(path: &Path) -> io::Result<File> {
    if path.is_dir() {
        return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"));
    }
    File::open(path)
}

pub(crate) fn read(file: File) -> io::Result<Vec<u8>> {
    let size = file.metadata()?.len();
    if size > MAX_FILE_SIZE {
        return Err(too_large(MAX_FILE_SIZE));
    }
    read_at_most(file, MAX_FILE_SIZE, size as usize)
}

/// Undoes gzip, which is told by content.
pub(crate) fn unpack(content: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    if !content.starts_with(&[0x1f, 0x8b]) {
        return Ok(content.into());
    }
    let limit = (content.len() as u64).saturating_mul(MAX_PACKING_RATIO).clamp(ALWAYS_UNPACKED, MAX_FILE_SIZE);
    read_at_most(MultiGzDecoder::new(content), limit, content.len())
        .map(Cow::Owned)
        .map_err(|error| Fault::whole(format_args!("cannot unpack the gzip data: {error}")))
}

fn read_at_most(source: impl Read, limit: u64, expected: usize) -> io::Result<Vec<u8>> {
    let mut content = Vec::new();
    content.try_reserve_exact(expected)?;
    source.take(limit + 1).read_to_end(&mut content)?;
    if content.len() as u64 > limit { Err(too_large(limit)) } else { Ok(content) }
}

fn too_large(limit: u64) -> io::Error {
    io::Error::new(ErrorKind::FileTooLarge, format!("it is larger than the limit of {} MiB", limit >> 20))
}
