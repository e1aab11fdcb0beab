//! `inspect`, and the report's `defects`.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{Folder, assert_has, assert_near, scene};

const CAN: &str = include_str!("../read/samples/version2.json");

fn can() -> Folder {
    Folder::new().with("can.json", CAN)
}

#[test]
fn each_face_is_listed_with_figures_that_add_up_to_the_meshs() {
    let folder = can();
    let listed = folder.run("inspect can.json --json --tolerance 0.001", 0).json();
    let report = folder.run("mesh can.json -o can.stl --tolerance 0.001 --report -", 0).json();
    let faces = listed["faces"].as_array().unwrap();
    let column = |key: &str| faces.iter().map(|face| face[key].clone()).collect::<Value>();
    assert_eq!(column("object"), json!([0, 1, 2, 3]));
    assert_near(&column("area"), &[4.0 * PI, PI, PI, PI], 0.02);
    assert_near(&column("edge_gap"), &[0.0; 4], 1e-6);
    let numbers = |key: &'static str| faces.iter().map(move |face| face[key].as_f64().unwrap());
    assert_near(&report["triangles"], &[numbers("triangles").sum()], 0.0);
    assert_near(&report["deviation"], &[numbers("deviation").fold(0.0, f64::max)], 0.0);
    assert_eq!((&faces[0]["name"], &faces[0]["repairs"]), (&json!("#10 wall"), &json!(["seam_inserted", "sewn"])));
    assert_eq!((&report["defects"], &report["open_edges"]), (&json!([]), &json!(0)));
    assert_has(&folder.run("inspect can.json", 0).stdout, &["4 faces", "cylinder", "#10 wall (seam_inserted, sewn)"]);
}

#[test]
fn a_face_is_drawn_in_layers_and_its_name_stays_text() {
    let folder = Folder::new().with("can.json", CAN.replace("#10 wall", "</text><script>&"));
    folder.run("inspect can.json --object 0 --svg wall.svg --max-edge 0.06", 0);
    let text = folder.text("wall.svg");
    let document = roxmltree::Document::parse(&text).unwrap();
    let layer = |id: &str| document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
    let count = |id: &str| layer(id).children().filter(|node| node.is_element()).count();
    assert_eq!(["loops", "seams", "free-edges", "vertices"].map(count), [2, 2, 0, 4]);
    assert!(["grid", "constraints", "triangles", "steiner-points"].iter().all(|id| count(id) > 0));
    assert!(document.descendants().any(|node| node.text().is_some_and(|text| text.contains("</text><script>&"))));
}

#[test]
fn an_extracted_face_meshes_as_it_did_in_its_model() {
    let folder = can();
    let within = folder.run("inspect can.json --object 1 --extract face.json --json --tolerance 0.01", 0).json();
    let alone = folder.run("inspect face.json --json --tolerance 0.01", 0).json();
    for key in ["triangles", "area", "deviation", "surface"] {
        assert_eq!(within["faces"][0][key], alone["faces"][0][key], "{key}");
    }
}

#[test]
fn wrong_requests_are_refused() {
    let folder = can().with("line.json", scene(&[json!({"type": "line", "points": [[0, 0], [1, 1]]})]));
    folder.refuses("inspect can.json --svg a.svg", 2, &["--object"]);
    folder.refuses("inspect can.json --object 4 --svg a.svg", 1, &["can.json", "no object 4", "4 objects"]);
    folder.refuses("inspect line.json --object 0", 1, &["line.json", "not a face"]);
    folder.refuses("inspect can.json --object 0 --extract ./can.json", 2, &["can.json", "named twice"]);
    folder.refuses("inspect can.json --object 0 --extract face.stl", 2, &["face.stl", ".json"]);
}

#[test]
fn a_face_that_misses_the_tolerance_is_named_in_a_warning_and_in_the_defects() {
    let plate =
        |name: &str, x: f64| json!({"type": "plane", "name": name, "points": [[x, 0, 0], [x + 1.0, 0, 0], [x, 1, 0]]});
    let folder = Folder::new().with("gap.json", scene(&[plate("left", 0.0), plate("right", 1.01)]));
    let printed = folder.run("mesh gap.json -o gap.stl --tolerance 0.001 --sew 0.02 --report report.json", 0);
    assert_has(&printed.stderr, &["warning: gap.json: object 1 (right): its mesh is up to 0.01 from it", "0.001"]);
    assert_has(&printed.stdout, &["edge gap"]);
    let defect = &folder.report("report.json")[0]["defects"][1];
    assert_eq!(
        [&defect["kind"], &defect["item"], &defect["count"]],
        [&json!("over_tolerance"), &json!("object 1 (right)"), &json!(1)]
    );
}
