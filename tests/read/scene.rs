use knotmesh::model::Unit;

use crate::{assert_near, assert_refused, curve, face, load, sample};

const LINE: &str = r#"{"type": "bezier_curve", "points": [[0, 0], [1, 0]]}"#;

/// The sample never changes: every later release must open it.
#[test]
fn version_1_opens() {
    let model = load("a.json", sample("version1.json"));
    assert_eq!(model.unit(), Some(Unit::Centimetre));
    assert_eq!(model.objects()[0].name(), "Bézier");
    assert_eq!(model.objects()[0].color(), Some([1.0, 128.0 / 255.0, 0.0, 1.0]));
    assert_near(curve(&model, 0).point(0.3), [1.332, 2.106, 0.0]);
    let patch = face(&model, 1);
    assert_eq!(model.objects()[1].color(), Some([0.0, 0.5, 1.0, 0.25]));
    assert_near(patch.surface().point(1.0, 0.0), [1.0, 0.0, 0.0]);
    assert_near(patch.surface().point(0.5, 0.5), [0.6, 0.6, 0.4]);
    assert!(patch.is_reversed());
    assert_eq!(patch.loops().iter().map(|trim| trim.is_hole()).collect::<Vec<_>>(), [false, true]);
    assert_near(patch.loops()[0].curves()[0].point(0.5), [1.0, 0.5, 0.0]);
}

#[test]
fn comments_change_nothing() {
    let clean = sample("version1.json").replace("Bézier", r#"a // \"b/* \\"#);
    let commented = clean.replace('\n', " // \"née\n").replace("\"unit\"", "/* a\n b */ \"unit\"");
    assert_eq!(load("a.json", &commented), load("a.json", &clean));
    assert_eq!(load("a.json", &commented).objects()[0].name(), r#"a // "b/* \"#);
}

#[test]
fn nodes_place_parts() {
    let text = format!(
        r#"{{"version": 1, "parts": [{{"name": "rod", "objects": [{LINE}]}}], "nodes": [
            {{"transform": [[0, -1, 0, 5], [1, 0, 0, 0], [0, 0, 1, 0]], "color": [1, 0, 0]}},
            {{"parent": 0, "part": 0, "transform": [[1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0]]}}, {{"part": 0}}]}}"#
    );
    let placements = load("a.json", &text).placements();
    assert_near(placements[0].transform.transform_point3([1.0, 0.0, 0.0].into()), [5.0, 3.0, 0.0]);
    assert_eq!(placements.iter().map(|copy| copy.color).collect::<Vec<_>>(), [Some([1.0, 0.0, 0.0, 1.0]), None]);
    assert_refused("a.json", &text.replace("\"parent\": 0", "\"parent\": 1"), &["nodes[1].parent", "earlier"]);
    assert_refused("a.json", &text.replace("{\"part\": 0", "{\"part\": 1"), &["nodes[2].part"]);
}

#[test]
fn faults_name_their_path_and_line() {
    for (old, new, phrases) in [
        ("\"version\": 1", "\"future\": 0, \"version\": 3", ["line 2, version", "update knotmesh"]),
        ("\"unit\"", "\"units\"", ["line 3, units", "unknown key \"units\""]),
        ("\"cm\"", "\"yard\"", ["line 3, unit", "mm, cm"]),
        ("\"weights\"", "\"wieghts\"", ["line 7, objects[1].wieghts", "weights"]),
        ("\"nurbs_surface\"", "\"nurb\"", ["line 6, objects[1].type", "nurbs_surface"]),
        ("\"reversed\": true", "\"reversed\": true, \"reversed\": false", ["objects[1].reversed", "twice"]),
        ("\"degree\": [1, 1], ", "", ["line 6, objects[1]", "\"degree\""]),
        ("\"degree\": [1, 1]", "\"degree\": 1", ["objects[1].degree", "a list of 2, found 1"]),
        ("[0, 0, 1, 1]]", "[0, 1, 0, 1]]", ["objects[1].knots[1]", "falls"]),
        ("[0, 0, 1, 1]]", "[0, 1]]", ["objects[1].knots[1]", "4 knots, not 2"]),
        (", [1, 1, 1]]", "]", ["objects[1].points[1]", "a row of 2"]),
        ("[1, 2]]", "[1, 0]]", ["objects[1].weights[1][1]", "above 0"]),
        ("[[1, 1], [1, 2]]", "[[1, 1, 1, 2]]", ["objects[1].weights", "1 × 4"]),
        ("[4, 4]", "[4, NaN]", ["line 5, column", "NaN"]),
        ("[4, 4]", "[4, 1e999]", ["objects[0].points[2][1]", "finite"]),
        ("[4, 4]", "[4, \"4\"]", ["objects[0].points[2][1]", "a number"]),
        ("#ff8000", "#ff80", ["objects[0].color", "#rrggbb"]),
        ("\"hole\"", "\"inner\"", ["line 11, objects[1].trims[1]", "\"hole\""]),
    ] {
        assert_refused("a.json", &sample("version1.json").replace(old, new), &phrases);
    }
    assert_refused("a.json", r#"{"name": "left-pad"}"#, &["not a scene"]);
    assert_refused("a.json", r#"{"version": 1, "objects": []}"#, &["no curves or surfaces"]);
}

#[test]
fn deep_nesting_is_refused_without_recursion() {
    let deep = "[".repeat(200_000);
    assert_refused("a.json", &deep, &["ends too early"]);
    assert_refused("a.json", &format!("{{\"objects\": {deep}{}}}", "]".repeat(200_000)), &["objects[0]"]);
}
