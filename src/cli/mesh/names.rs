//! Gives each input of a batch an output of its own.
//!
//! The names follow from the inputs alone, never from what the output folder holds, so that shards and
//! resumed runs agree on them. All rivals for a name give it up. An input that is added later therefore
//! never takes an earlier one's mesh for its own.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use knotmesh::write::Format;

use super::inputs::Input;

/// The output, and the files that the format writes beside it.
pub fn files_written(output: &Path, format: Format) -> Vec<PathBuf> {
    [output.to_owned()].into_iter().chain(format.companion(output)).collect()
}

/// A path within the output folder for each input. None of them writes to a path in `taken`.
pub fn assign(inputs: &[Input], format: Format, taken: &[PathBuf]) -> Vec<PathBuf> {
    let mut attempts = vec![0; inputs.len()];
    loop {
        let names: Vec<_> = inputs.iter().zip(&attempts).map(|(input, &n)| candidate(input, n, format)).collect();
        let claims: Vec<Vec<_>> =
            names.iter().map(|name| files_written(name, format).iter().map(|file| folded(file)).collect()).collect();
        let mut claimants: HashMap<_, usize> = taken.iter().map(|path| (folded(path), 1)).collect();
        for claim in claims.iter().flatten() {
            *claimants.entry(claim.clone()).or_default() += 1;
        }
        let mut settled = true;
        for (attempt, claims) in attempts.iter_mut().zip(&claims) {
            if claims.iter().any(|claim| claimants[claim] > 1) {
                *attempt += 1;
                settled = false;
            }
        }
        if settled {
            return names;
        }
    }
}

/// For left/part.step: part.stl, then part.step.stl, then left-part.stl, then part-<hash of the path>.stl.
fn candidate(input: &Input, attempt: u32, format: Format) -> PathBuf {
    let mut name = OsString::new();
    match attempt {
        0 => name.push(stem(&input.relative)),
        1 => name.push(input.relative.file_name().unwrap_or_default()),
        2 => {
            let source = input.path.ancestors().nth(input.relative.components().count());
            if let Some(folder) = source.and_then(Path::file_name) {
                name.extend([folder, "-".as_ref()]);
            }
            name.push(stem(&input.relative));
        }
        _ => name.extend([stem(&input.relative), format!("-{:08x}", hash(&input.path, attempt)).into()]),
    }
    name.push(format!(".{}", format.extension()));
    input.relative.with_file_name(name)
}

/// The name less its extension, and less the .gz after that.
fn stem(path: &Path) -> OsString {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let unpacked = if is_packed { path.with_extension("") } else { path.to_owned() };
    unpacked.file_stem().unwrap_or_default().to_owned()
}

/// Windows and macOS ignore case, and meshes that are made elsewhere get copied there.
fn folded(path: &Path) -> PathBuf {
    path.to_string_lossy().to_uppercase().to_lowercase().into()
}

/// FNV-1a, since the standard library's hash may change between releases.
fn hash(path: &Path, seed: u32) -> u32 {
    let bytes = seed.to_le_bytes().into_iter().chain(path.as_os_str().as_encoded_bytes().iter().copied());
    bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn names(paths: &[impl AsRef<Path>], format: Format, taken: &[PathBuf]) -> Vec<PathBuf> {
        let input =
            |path: &Path| Input { path: path.into(), relative: path.file_name().unwrap().into(), failure: None };
        assign(&paths.iter().map(|path| input(path.as_ref())).collect::<Vec<_>>(), format, taken)
    }

    #[test]
    fn a_name_grows_only_as_far_as_it_must() {
        let paths = ["v1.2.step.gz", "a.step", "a.igs", "left/b.step", "right/b.step"];
        let expected = ["v1.2.stl", "a.step.stl", "a.igs.stl", "left-b.stl", "right-b.stl"];
        assert_eq!(names(&paths, Format::Stl, &[]), expected.map(PathBuf::from));
    }

    #[test]
    fn a_side_file_takes_no_input_s_name() {
        assert_eq!(names(&["a.bpt"], Format::Obj, &["A.mtl".into()]), [PathBuf::from("a.bpt.obj")]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn names_are_distinct_in_any_case_and_ignore_the_order(
            paths in prop::collection::btree_set("([xX]/){0,2}(x-)?[aA](\\.(obj|OBJ|bpt)){1,2}", 1..16),
        ) {
            let mut paths: Vec<_> = paths.into_iter().collect();
            let taken: Vec<_> = paths.iter().map(PathBuf::from).collect();
            let mut outputs = names(&paths, Format::Obj, &taken);
            let mut seen: HashSet<_> = paths.iter().map(|path| path.to_lowercase()).collect();
            for output in &outputs {
                prop_assert!(seen.insert(output.to_str().unwrap().to_lowercase()), "{output:?} is used twice");
            }
            paths.reverse();
            outputs.reverse();
            prop_assert_eq!(names(&paths, Format::Obj, &taken), outputs);
        }
    }
}
