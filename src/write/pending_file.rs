//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files of the process; `None` once they have been discarded.
static UNFINISHED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(Some(Vec::new()));

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Removes the temporary files of every save in progress, on any thread. From then on every save
/// in this process fails and no file is put in place, so call it only on the way out, as from a
/// Ctrl-C handler's thread.
pub fn discard_unfinished() {
    for path in unfinished().take().into_iter().flatten() {
        let _ = fs::remove_file(path);
    }
}

fn unfinished() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn interrupted() -> io::Error {
    io::Error::other("interrupted")
}

/// A seekable file that takes its target's place when committed, and vanishes otherwise.
#[derive(Debug)]
pub(super) struct PendingFile {
    file: File,
    destination: Destination,
}

#[derive(Debug)]
enum Destination {
    File {
        temporary: PathBuf,
        target: PathBuf,
    },
    /// Such as `/dev/null`, which is written directly and must never be replaced.
    Device,
    /// Writers need to seek and a pipe cannot, so they write a temporary file that is copied to it on commit.
    Pipe(File),
}

impl PendingFile {
    pub fn create(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(old) if old.is_dir() => Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder")),
            Ok(old) if !old.is_file() => Self::for_special_file(path),
            Ok(old) if old.permissions().readonly() => {
                Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"))
            }
            Ok(old) => {
                let output = Self::beside(follow_links(path))?;
                // Some file systems have no permissions to keep.
                let _ = output.file.set_permissions(old.permissions());
                Ok(output)
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Self::beside(follow_links(path)),
            Err(error) => Err(error),
        }
    }

    fn beside(target: PathBuf) -> io::Result<Self> {
        let folder = folder_of(&target);
        if !folder.is_dir() {
            return Err(io::Error::new(ErrorKind::NotFound, format!("the folder {} does not exist", folder.display())));
        }
        let mut unfinished = unfinished();
        let paths = unfinished.as_mut().ok_or_else(interrupted)?;
        // Opened by hand to get ordinary permissions, not those of a private temporary file.
        let made =
            tempfile::Builder::new().prefix(".knotmesh-").suffix(".tmp").make_in(folder, |path| File::create_new(path));
        let (file, temporary) = made?.keep()?;
        paths.push(temporary.clone());
        Ok(Self { file, destination: Destination::File { temporary, target } })
    }

    fn for_special_file(path: &Path) -> io::Result<Self> {
        let mut file = File::options().write(true).open(path)?;
        Ok(match file.rewind() {
            Ok(()) => Self { file, destination: Destination::Device },
            Err(_) => Self { file: tempfile::tempfile()?, destination: Destination::Pipe(file) },
        })
    }

    /// A handle to write through.
    pub fn file(&self) -> io::Result<File> {
        self.file.try_clone()
    }

    /// The folder that the file will be in; `None` for a device or a pipe.
    pub fn folder(&self) -> Option<&Path> {
        match &self.destination {
            Destination::File { target, .. } => Some(folder_of(target)),
            _ => None,
        }
    }

    /// Renames the files to their targets, in order. The lock is held throughout, so [`discard_unfinished`]
    /// cannot leave an OBJ file without its materials.
    pub fn commit(outputs: &mut [Self]) -> io::Result<()> {
        for output in &mut *outputs {
            if let Destination::Pipe(pipe) = &mut output.destination {
                output.file.rewind()?;
                io::copy(&mut output.file, pipe)?;
            }
        }
        let mut unfinished = unfinished();
        let paths = unfinished.as_mut().ok_or_else(interrupted)?;
        for output in outputs {
            if let Destination::File { temporary, target } = &output.destination {
                fs::rename(temporary, target)?;
                paths.retain(|path| path != temporary);
            }
        }
        Ok(())
    }
}

impl Drop for PendingFile {
    fn drop(&mut self) {
        if let Destination::File { temporary, .. } = &self.destination
            && let Some(paths) = unfinished().as_mut()
            && let Some(index) = paths.iter().position(|path| path == temporary)
        {
            let _ = fs::remove_file(paths.swap_remove(index));
        }
    }
}

/// Writes a small file whole or not at all, and waits for the disk: it may be the only copy of someone's work.
#[cfg(feature = "render")]
pub(crate) fn replace_file(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut output = PendingFile::create(path)?;
    io::Write::write_all(&mut output.file, content)?;
    if output.folder().is_some() {
        output.file.sync_all()?;
    }
    PendingFile::commit(&mut [output])
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file at the end of a chain of links, even if it does not exist yet. The links stay links.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(next);
    }
    path
}
