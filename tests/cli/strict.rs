//! `--strict` and `--min-angle`, and what the summary says of open edges.

use serde_json::json;

use crate::support::{Folder, assert_has, assert_near, scene};

#[test]
fn a_defect_changes_the_exit_code_only_if_strict_and_the_mesh_is_still_written() {
    let plate = |x: f64| json!({"type": "plane", "points": [[x, 0, 0], [x + 1.0, 0, 0], [x, 1, 0]]});
    let folder = Folder::new().with("gap.json", scene(&[plate(0.0), plate(1.01)]));
    folder.run("mesh gap.json -o loose.obj --tolerance 0.001 --sew 0.02", 0);
    let report = folder.run("mesh gap.json -o strict.obj --tolerance 0.001 --sew 0.02 --strict --report -", 3).json();
    assert_eq!((&report["status"], &report["defects"][0]["kind"]), (&json!("partial"), &json!("over_tolerance")));
    assert_eq!(folder.text("strict.obj").lines().filter(|line| line.starts_with("f ")).count(), 4);
    folder.run("mesh gap.json -o sound.obj --strict", 0);
}

#[test]
fn open_edges_are_put_down_to_the_files_own_sheets() {
    let folder = Folder::new().with("tube.json", scene(&[json!({"type": "cylinder", "radius": 1, "height": 2})]));
    let printed = folder.run("mesh tube.json -o tube.stl --report report.json", 0);
    let report = &folder.report("report.json")[0];
    assert_has(&printed.stdout, &[&format!("open edges  {}, where the file's own sheets end", report["open_edges"])]);
    assert_eq!((&report["sheet_edges"], &report["defects"]), (&report["open_edges"], &json!([])));
}

#[test]
fn the_report_gives_the_smallest_angle_and_the_thin_share() {
    let folder = Folder::new();
    let report = folder.run("mesh demo:torus -o a.stl --min-angle 24 --report -", 0).json();
    assert_near(&report["smallest_angle"], &[34.0], 10.0);
    assert_near(&report["thin_share"], &[0.0], 0.0);
    assert_has(&folder.run("mesh demo:torus -o a.stl --min-angle 24", 0).stdout, &["0.00% of the triangles are below"]);
    folder.refuses("mesh demo:torus -o b.stl --min-angle 26", 2, &["at most 25"]);
    folder.refuses("mesh demo:torus -o b.stl --strict --grid 4x4", 2, &["grid", "strict"]);
}
