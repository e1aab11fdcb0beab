//! The fuzzer's seeds, cut short.

use std::fs;
use std::panic::catch_unwind;
use std::path::Path;

use crate::trial;

/// The name and content of each file in one of the folders beside this file.
pub fn files(folder: &str) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hostile").join(folder)).unwrap();
    let read = |entry: fs::DirEntry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap());
    let files: Vec<_> = entries.map(Result::unwrap).map(read).collect();
    assert!(!files.is_empty(), "{folder} is empty");
    files
}

#[test]
fn a_file_of_each_format_can_be_cut_at_every_byte() {
    for format in ["patches", "obj", "scene", "geomdl", "csv", "step", "iges"] {
        for (name, content) in files(&format!("seeds/{format}")) {
            knotmesh::read::bytes(&name, &content).unwrap();
            for length in 0..=content.len() {
                let outcome = catch_unwind(|| trial::run(&name, &content[..length], length));
                assert!(outcome.is_ok(), "{name} cut to {length} bytes");
            }
        }
    }
}

#[test]
fn an_expression_can_be_cut_at_every_byte() {
    for (name, content) in files("seeds/expression") {
        let run = |length: usize| trial::run("a.json", trial::scene_of(&content[..length]).as_bytes(), trial::GRID);
        assert_eq!(run(content.len()), [""; 0], "{name}");
        for length in 0..content.len() {
            assert!(catch_unwind(|| run(length)).is_ok(), "{name} cut to {length} bytes");
        }
    }
}
