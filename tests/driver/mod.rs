//! Runs the binary on a driver that can be made to lose its device.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

// Only for the lints and the formatter.
#[allow(dead_code)]
mod faulty;

/// Builds the driver in a folder, and returns the variables that select it.
pub fn faulty(folder: &Path) -> [(&'static str, PathBuf); 2] {
    let (library, manifest) = (folder.join("libfaulty.so"), folder.join("faulty.json"));
    let mut compiler = Command::new("rustc");
    compiler.args(["--edition=2024", "--crate-type=cdylib", "tests/driver/faulty.rs", "-o"]).arg(&library);
    assert!(compiler.current_dir(env!("CARGO_MANIFEST_DIR")).status().unwrap().success());
    let entry =
        serde_json::json!({"file_format_version": "1.0.0", "ICD": {"library_path": library, "api_version": "1.3.0"}});
    fs::write(&manifest, entry.to_string()).unwrap();
    [("VK_ICD_FILENAMES", manifest), ("LOSE_DEVICE", fuse(folder))]
}

/// A file for the number of submits that still succeed. It is gone once the device has been lost.
pub fn fuse(folder: &Path) -> PathBuf {
    folder.join("fuse")
}
