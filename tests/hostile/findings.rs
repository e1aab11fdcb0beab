//! What the fuzzer has found. Each file has a known outcome under each request, and a bound on the work.

use std::panic::catch_unwind;

use Outcome::{Meshed, Refused};

use crate::files::files;
use crate::trial::REQUESTS;
use crate::{allocations, trial};

#[derive(Clone, Copy, Debug)]
enum Outcome {
    /// An error that contains this text.
    Refused(&'static str),
    /// A mesh. Each of these texts is in some warning, defect or omission, and each of those contains one of them.
    Meshed(&'static [&'static str]),
}

const CLEAN: Outcome = Meshed(&[]);
const TOO_LARGE: Outcome = Refused("triangles, over the limit");
const TOO_FINE: Outcome = Refused("finer than f64 can hold");

const COLLAPSED: &str = "collapsed to nothing";
const DEFECT: &str = "defect: ";
const TWO_ENTITIES: &str = "two different entities have this number";
const EMPTY_LOOPS: &str = "enclose none of its surface";
const NO_AREA: &str = "has no area";
const NOT_A_LOOP: &str = "is not a loop";

/// A file's name and, for each request, its outcome and the most mebibytes that may be allocated in all.
///
/// Many findings were runaway refinement that ended in the right answer, which only the bound catches.
/// Each bound is about four times the measured figure, and at least 1.
type Finding = (&'static str, [Outcome; REQUESTS], [u64; REQUESTS]);

fn findings() -> Vec<Finding> {
    let always = |texts| [Meshed(texts); REQUESTS];
    let (collapsed, defective, both) = (Meshed(&[COLLAPSED]), Meshed(&[DEFECT]), Meshed(&[COLLAPSED, DEFECT]));
    let no_area = Meshed(&[NO_AREA]);
    let crumpled = Meshed(&[NOT_A_LOOP, TWO_ENTITIES, DEFECT]);
    let [crumpled_empty, crumpled_away] = [
        Meshed(&[NOT_A_LOOP, TWO_ENTITIES, DEFECT, EMPTY_LOOPS]),
        Meshed(&[NOT_A_LOOP, TWO_ENTITIES, DEFECT, COLLAPSED]),
    ];
    // These scenes carry an omission and a warning of their own.
    let empty = Meshed(&["it has no surface", "two units", EMPTY_LOOPS]);
    let tangled = Meshed(&["it has no surface", "two units", "cross one another too often"]);
    let cut = Meshed(&["leave their knots' domain", "statements are not read"]);
    let wild = Meshed(&["leave their knots' domain", "statements are not read", DEFECT]);
    let far = Meshed(&["expected a reference", "is not a placement", "within ±1e30", DEFECT]);
    let far_away = Meshed(&["expected a reference", "is not a placement", "within ±1e30", COLLAPSED]);
    vec![
        ("chords_chase_rounding.json", [no_area, no_area, TOO_FINE, no_area, no_area, no_area], [1; REQUESTS]),
        ("crossing_facets.step", always(&["is not in the file", NOT_A_LOOP, DEFECT]), [140, 140, 140, 140, 75, 40]),
        (
            "crumpled_offset.step",
            [crumpled, crumpled, crumpled, crumpled, crumpled_empty, crumpled_away],
            [1300, 1300, 1300, 1300, 1300, 15],
        ),
        ("dense_borders.json", [empty, empty, empty, empty, TOO_LARGE, empty], [1900, 400, 1, 460, 1, 2200]),
        ("infinite_field.json", [CLEAN; REQUESTS], [2, 2, 2, 2, 2, 1]),
        ("long_infinite_field.json", [CLEAN; REQUESTS], [2, 2, 2, 2, 2, 1]),
        ("loop_along_a_border.json", [empty, empty, empty, empty, TOO_LARGE, empty], [500, 100, 1, 120, 1, 1100]),
        ("loop_off_its_surface.igs", always(&[EMPTY_LOOPS]), [3, 2, 6, 1, 1, 3]),
        (
            "loop_on_one_line.json",
            [TOO_LARGE, tangled, tangled, tangled, TOO_LARGE, TOO_LARGE],
            [1, 420, 460, 500, 1, 1],
        ),
        ("needle.bez", [no_area, no_area, TOO_FINE, no_area, no_area, no_area], [1; REQUESTS]),
        ("outgrown_limit.bpt", [collapsed, collapsed, TOO_LARGE, collapsed, both, CLEAN], [1, 1, 240, 1, 1, 1]),
        ("outgrown_limit.obj", [wild, wild, wild, wild, cut, cut], [3, 500, 3, 3, 110, 1]),
        ("poles_and_jumps.json", [TOO_LARGE, CLEAN, TOO_LARGE, CLEAN, CLEAN, CLEAN], [3, 20, 60, 50, 4, 1]),
        ("poles_without_slopes.json", [TOO_LARGE, CLEAN, TOO_LARGE, TOO_LARGE, CLEAN, CLEAN], [4, 50, 80, 170, 5, 1]),
        (
            "probes_outgrow_limit.obj",
            [defective, defective, TOO_LARGE, defective, TOO_LARGE, CLEAN],
            [240, 90, 310, 220, 1, 16],
        ),
        ("ruled_line.igs", always(&[NO_AREA]), [1; REQUESTS]),
        ("trim_doubles_back.json", [both, both, both, collapsed, both, CLEAN], [4, 8, 8, 12, 4, 16]),
        ("tube_sewn_shut.json", [CLEAN; REQUESTS], [1; REQUESTS]),
        ("vertex_out_of_range.step", [far, far, far, far, far, far_away], [7, 1, 1, 1, 1, 6]),
    ]
}

impl Outcome {
    fn matches(self, found: &Result<Vec<String>, String>) -> bool {
        match (self, found) {
            (Refused(text), Err(error)) => error.contains(text),
            (Meshed(texts), Ok(messages)) => {
                texts.iter().all(|text| messages.iter().any(|message| message.contains(text)))
                    && messages.iter().all(|message| texts.iter().any(|text| message.contains(text)))
            }
            _ => false,
        }
    }
}

#[test]
fn what_the_fuzzer_found_stays_fixed() {
    let (files, findings, mut failures) = (files("findings"), findings(), Vec::new());
    for (name, content) in &files {
        let (_, outcomes, bounds) =
            findings.iter().find(|(listed, ..)| listed == name).unwrap_or_else(|| panic!("{name} is not listed"));
        for (request, (expected, &bound)) in outcomes.iter().zip(bounds).enumerate() {
            let (found, bytes) = allocations::count(|| catch_unwind(|| trial::outcome(name, content, request)));
            let mut fail = |cause: String| failures.push(format!("{name}, request {request}: {cause}"));
            match found {
                Ok(found) if expected.matches(&found) => {}
                Ok(found) => fail(format!("expected {expected:?}, found {found:?}")),
                Err(_) => fail("it panicked".into()),
            }
            if bytes > bound << 20 {
                fail(format!("allocated {} MiB, over the bound of {bound}", bytes.div_ceil(1 << 20)));
            }
        }
    }
    assert_eq!(files.len(), findings.len(), "a listed finding has no file");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_work_of_parallel_tasks_is_counted() {
    let allocate = || drop(std::hint::black_box(vec![0_u8; 1 << 20]));
    let (_, bytes) = allocations::count(|| rayon::join(allocate, allocate));
    assert_eq!(bytes >> 20, 2);
}
