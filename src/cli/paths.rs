//! Tells when two paths mean the same file.

use std::path::{Component, Path, PathBuf};

/// Whether the input names a built-in model.
pub fn is_demo(input: &Path) -> bool {
    input.as_os_str().as_encoded_bytes().starts_with(b"demo:")
}

/// The absolute path with no links or dots. The file and its folders need not exist yet.
pub fn resolve(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(component),
        }
        resolved = resolved.canonicalize().unwrap_or(resolved);
    }
    resolved
}

/// Equal for all names of one file, present or yet to be written.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    /// Sees through hard links, and through a file system that ignores case.
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Self {
        #[cfg(unix)]
        if let Ok(metadata) = path.metadata().or_else(|_| resolve(path).metadata()) {
            use std::os::unix::fs::MetadataExt;
            return Self::Inode(metadata.dev(), metadata.ino());
        }
        Self::Path(resolve(path))
    }
}
