//! Geometry that is valid, but degenerate or at the limits of f64.

use knotmesh::{Backend, Evaluator, Options, Plan, read};
use serde_json::{Value, json};

use crate::trial;

fn scene(objects: impl IntoIterator<Item = Value>) -> Vec<u8> {
    json!({"version": 1, "objects": Vec::from_iter(objects)}).to_string().into()
}

fn plan(objects: impl IntoIterator<Item = Value>) -> Plan {
    Plan::new(&read::bytes("a.json", &scene(objects)).unwrap(), &Options::new()).unwrap()
}

fn area(plan: &Plan) -> f64 {
    Evaluator::new(Backend::Cpu).unwrap().mesh(plan).unwrap().area()
}

fn plane(width: f64, height: f64) -> Value {
    json!({"type": "bezier_surface", "points": [[[0, 0], [0, height]], [[width, 0], [width, height]]]})
}

fn trimmed(mut face: Value, outline: impl IntoIterator<Item = [f64; 2]>) -> Value {
    face["trims"] = json!([{"outer": [{"type": "polyline", "points": Vec::from_iter(outline)}]}]);
    face
}

/// Beside a sound face, the object is named with this cause.
#[track_caller]
fn assert_named(object: Value, cause: &str) {
    let sphere = json!({"type": "sphere", "radius": 1, "center": [0, 0, 3]});
    let mut messages = trial::run("a.json", &scene([sphere, object]), 0);
    // What has collapsed may be named for its flat triangles as well.
    messages.retain(|message| !message.starts_with("defect: object 1"));
    assert!(matches!(&messages[..], [only] if only.starts_with("object 1") && only.contains(cause)), "{messages:?}");
}

#[test]
fn a_shape_with_no_extent_is_named() {
    for [width, height] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1e-9], [1e-60, 1e-60]] {
        assert_named(plane(width, height), "no area");
    }
    assert_named(json!({"type": "sphere", "radius": 1e-17, "center": [1, 1, 1]}), "no area");
    assert_named(json!({"type": "bezier_curve", "points": [[1, 2], [1, 2]]}), "no length");
    assert_named(trimmed(plane(1.0, 1.0), [[0.25, 0.25], [0.75, 0.75], [0.25, 0.25]]), "enclose none");
}

#[test]
fn a_shape_that_collapses_beside_a_larger_one_is_named() {
    assert_named(json!({"type": "sphere", "radius": 1e-9, "center": [1, 1, 1]}), "collapsed to nothing");
    let square = |x: [f64; 2]| json!({"type": "bezier_surface", "points": x.map(|x| [[x, 0.], [x, 1.]])});
    // The strip is as narrow as the gaps on either side of it.
    let messages = trial::run("a.json", &scene([[-1., -1e-6], [0., 1e-6], [2e-6, 1.]].map(square)), 0);
    assert!(matches!(&messages[..], [only] if only.starts_with("object 1 collapsed")), "{messages:?}");
}

#[test]
fn a_domain_that_f64_cannot_divide_is_named() {
    let mut face = trimmed(plane(1.0, 1.0), [[1e15, 0.2], [1e15 + 1.0, 0.5], [1e15, 0.8]]);
    face["type"] = json!("bspline_surface");
    face["degree"] = json!([1, 1]);
    face["knots"] = json!([[1e15, 1e15, 1e15 + 1.0, 1e15 + 1.0], [0, 0, 1, 1]]);
    assert_named(face, "knots are too close");
}

#[test]
fn a_lone_strip_narrower_than_the_sewing_distance_keeps_its_area() {
    let area = area(&plan([plane(1.0, 1e-6)]));
    assert!((area / 1e-6 - 1.0).abs() < 1e-5, "{area}");
}

#[test]
fn a_part_may_not_be_placed_out_of_range() {
    let enlarge = json!([[1e20, 0, 0, 0], [0, 1e20, 0, 0], [0, 0, 1e20, 0]]);
    let nodes = json!([{"part": 0, "transform": enlarge}]);
    let scene = json!({"version": 1, "nodes": nodes, "parts": [{"name": "lid", "objects": [plane(1e20, 1e20)]}]});
    let message = read::bytes("a.json", scene.to_string().as_bytes()).unwrap_err().to_string();
    assert!(message.contains("\"lid\") is placed or scaled beyond"), "{message}");
}

#[test]
fn refinement_does_not_chase_rounding() {
    let points = json!([[0, 0], [1, 1], [2, 0], [3, 5]]);
    for object in [
        json!({"type": "circle", "radius": 1, "center": [1e14, 1e14, 0]}),
        json!({"type": "sphere", "radius": 1, "center": [1e14, 1e14, 0]}),
        json!({"type": "bezier_curve", "points": points, "weights": [1e-30, 1e30, 1, 1e-20]}),
    ] {
        assert!((2..100_000).contains(&plan([object]).vertex_count()));
    }
}

#[test]
fn a_loop_may_cross_the_border_thousands_of_times() {
    // Teeth that reach a quarter of the way in, and cover a quarter of that.
    let teeth = (0..=4000).map(|i| [f64::from(i) / 4000.0, if i % 2 == 0 { -0.25 } else { 0.25 }]);
    let area = area(&plan([trimmed(plane(1.0, 1.0), teeth)]));
    assert!((area - 1.0 / 16.0).abs() < 1e-6, "{area}");
}

#[test]
fn thousands_of_faces_may_share_an_edge() {
    assert_eq!(plan(vec![plane(1.0, 1.0); 3000]).triangle_count(), 6000);
}

#[test]
fn thousands_of_faces_may_lie_across_one_another() {
    // Slanting strips, each with the corners of most others in its box.
    let strip = |i: i32| {
        let (x, [width, shift]) = (f64::from(i) / 4000.0, [1e-4, f64::from(i % 100) / 1000.0]);
        let ends = [shift, 1.0 - shift].map(|t| [[x + t, t, t], [x + t + width, t, t]]);
        json!({"type": "bezier_surface", "points": ends})
    };
    assert_eq!(plan((0..4000).map(strip)).triangle_count(), 8000);
}

#[test]
fn the_highest_degree_is_meshed() {
    let arc = json!({"type": "circle", "radius": 1, "angles": [0, 90]});
    let elevate = json!([{"type": "elevate", "degree": 31}]);
    let area = area(&plan([json!({"type": "extrusion", "curve": arc, "vector": [0, 0, 1], "operations": elevate})]));
    assert!((area / std::f64::consts::FRAC_PI_2 - 1.0).abs() < 0.01, "{area}");
}
