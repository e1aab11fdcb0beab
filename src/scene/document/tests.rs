use std::path::Path;

use glam::{DAffine3, DVec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Document, Handle};
use crate::brep::{Coedge, Edge, Loop, Vertex};
use crate::geometry::{Curve, Direction, Surface};
use crate::model::{Face, Model, Node, Shape};
use crate::read;

const SCENE: &str = r##"{"version": 1, // by hand
  "objects": [
    {"type": "cubic_spline", "points": [[0, 0], /* peak */ [1.0, 2e0], [3, 1]], "ends": "natural"},
    {"type": "bezier_surface", "points": [[[0, 0, 0], [0, 1, 0]], [[1, 0, 0], [1, 1, 1]]], "color": "#FF8000",
     "trims": [{"hole": [{"type": "circle", "center": [0.5, 0.5], "radius": 0.2}]}]},
    {"type": "sphere", "radius": 2, "name": "ball", "operations": [{"type": "split", "direction": "v", "at": 0}]},
    {"type": "lagrange_curve", "points": [[0, 0], [1, 2], [3, 1]],
     "operations": [{"type": "rotate", "angle": 90}, {"type": "split", "at": 1}]},
    {"type": "bspline_curve", "degree": 2, "knots": "closed", "points": [[0, 0], [1, 2], [3, 1]], "weights": null}
  ]}"##;

fn scene(text: &str) -> Document {
    Document::from_scene(text, Path::new(".")).unwrap().unwrap()
}

fn saved(document: &Document) -> String {
    let text = document.to_json(Path::new("a.json"));
    assert_eq!(&read::bytes("a.json", text.as_bytes()).unwrap(), document.model(), "{text}");
    text
}

fn handle(point: [f64; 3], weight: Option<f64>) -> Handle {
    Handle { point: point.into(), weight }
}

fn curve(document: &Document, object: usize) -> &Curve {
    let Shape::Curve(curve) = document.model().objects()[object].shape() else { panic!("not a curve") };
    curve
}

#[test]
fn an_untouched_scene_is_saved_as_it_was_written() {
    assert_eq!(saved(&scene(SCENE)), SCENE);
}

#[test]
fn a_spline_is_refitted_and_only_its_point_is_rewritten() {
    let before = scene(SCENE);
    let mut document = before.clone();
    assert!(document.handles(0).fitted && document.handles(0).list[1] == handle([1.0, 2.0, 0.0], None));
    assert_eq!(document.set_handles(0, &[(1, handle([1.5, 4.0, 0.0], None))]), Ok(0..1));
    assert!(curve(&document, 0).point(1.0).distance(DVec3::new(1.5, 4.0, 0.0)) < 1e-14);
    assert_eq!(saved(&document), SCENE.replace("[1.0, 2e0]", "[1.5, 4]"));
    assert!(std::ptr::eq(document.model().objects()[1].shape(), before.model().objects()[1].shape()));
    assert_eq!(saved(&before), SCENE);
}

#[test]
fn a_weight_adds_its_key_and_trims_stay_as_written() {
    let mut document = scene(SCENE);
    assert_eq!(document.handles(1).row, 2);
    document.set_handles(1, &[(2, handle([1.0, 0.0, 0.0], Some(3.0)))]).unwrap();
    document.set_handles(1, &[(3, handle([1.0, 1.0, 1.0], Some(0.5)))]).unwrap();
    assert_eq!(saved(&document), SCENE.replace("[1, 1, 1]]]", "[1, 1, 1]]], \"weights\": [[1, 1], [3, 0.5]]"));
}

#[test]
fn handles_follow_an_objects_transforms() {
    let mut document = scene(SCENE);
    assert_eq!(document.handles(5).list[1].point, DVec3::new(-2.0, 1.0, 0.0));
    assert_eq!(document.set_handles(5, &[(1, handle([-4.0, 1.0, 0.0], None))]), Ok(4..6));
    assert!(curve(&document, 4).point(1.0).distance(DVec3::new(-4.0, 1.0, 0.0)) < 1e-14);
    assert!(saved(&document).contains("[[0, 0], [1, 4], [3, 1]]"));
}

#[test]
fn a_construction_without_points_turns_into_nurbs() {
    let mut document = scene(SCENE);
    assert!(document.handles(3).converts);
    document.set_handles(3, &[(1, handle([5.0, 0.0, 1.0], None))]).unwrap();
    assert!(!document.handles(3).converts);
    let text = saved(&document);
    assert!(!text.contains("sphere") && text.matches("\"ball\"").count() == 2 && text.contains("/* peak */"));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut document = scene(SCENE);
    for object in [1, 2] {
        for change in [
            (0, handle([f64::NAN, 0.0, 0.0], None)),
            (0, handle([1e40, 0.0, 0.0], None)),
            (0, handle([0.0; 3], Some(-1.0))),
            (999, handle([0.0; 3], None)),
        ] {
            assert!(document.set_handles(object, &[(1, handle([7.0; 3], None)), change]).is_err());
        }
    }
    assert_eq!(saved(&document), SCENE);
}

#[test]
fn csv_links_survive_a_move_and_are_copied_in_by_an_edit() {
    let folder = tempfile::tempdir().unwrap();
    let [table, first, second] = ["p.csv", "a.json", "copies/b.json"].map(|name| folder.path().join(name));
    let text =
        r#"{"objects": [{"type": "smoothing_spline", "points": "p.csv"}, {"type": "polyline", "points": "p.csv"}]}"#;
    std::fs::create_dir(second.parent().unwrap()).unwrap();
    std::fs::write(&table, "t,x,y,w\n0,0,0,1\n2,1,2,5\n3,3,1,1\n").unwrap();
    std::fs::write(&first, text).unwrap();
    let mut document = Document::open(&first).unwrap();
    assert_eq!(document.to_json(&first), text);
    std::fs::write(&second, document.to_json(&second)).unwrap();
    assert_eq!(&read::open(&second).unwrap(), document.model());
    std::fs::remove_file(&table).unwrap();
    for object in [0, 1] {
        document.set_handles(object, &[(2, handle([4.0, 1.0, 0.0], None))]).unwrap();
    }
    let text = saved(&document);
    assert!(text.contains("\"parameters\": [0, 2, 3], \"weights\": [1, 5, 1]") && !text.contains("csv"), "{text}");
}

/// Two faces on one edge, in the second of two parts, placed in a tree.
fn brep() -> Model {
    let ends = [(7, DVec3::ZERO), (u64::MAX, DVec3::X)].map(|(id, point)| Vertex::new(id, point));
    let edge = Edge::new(1 << 60, Curve::line(DVec3::ZERO, DVec3::X).unwrap(), ends);
    let face = |reversed, third| {
        let loops = [vec![Coedge::new(&edge, reversed)], Vec::new()].map(Loop::new);
        loops
            .into_iter()
            .fold(Face::new(Surface::plane(DVec3::ZERO, DVec3::X, third).unwrap()), Face::with_edge_loop)
            .with_reversed(reversed)
    };
    let mut model = Model::default();
    model.add_part("unplaced", [edge.curve().unwrap().clone()]);
    let part = model.add_part("hinge", [face(false, DVec3::Y), face(true, DVec3::Z)]);
    let root = model.add_node(Node::new("root").with_transform(DAffine3::from_rotation_x(0.3)));
    model.add_node(Node::new("left").with_parent(root).with_part(part));
    model.set_resolution(1e-7);
    model.omit("#12", "an offset surface");
    model.warn("no unit");
    model
}

#[test]
fn edges_vertices_and_notes_are_saved_and_outlast_edits() {
    for mut document in [Document::from(brep()), scene(&saved(&brep().into()))] {
        assert_eq!(document.model(), &brep());
        document.set_handles(2, &[(3, handle([1.0, 0.5, 1.0], Some(2.0)))]).unwrap();
        let Shape::Face(face) = document.model().objects()[2].shape().clone() else { panic!("not a face") };
        assert_eq!((face.edge_loops().len(), face.surface().weights().unwrap()[3]), (2, 2.0));
        saved(&document);
        let mut elevated = face.clone();
        *elevated.surface_mut() = face.surface().elevated(Direction::U, 3).unwrap();
        document.set_shape(2, Shape::Face(elevated));
        saved(&document);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_edits_are_kept_and_read_back(
        edits in prop::collection::vec((0..7_usize, 0..3_usize, [-9.0..9.0, -9.0..9.0, -9.0..9.0], 0.1..9.0), 1..8),
    ) {
        for mut document in [scene(SCENE), scene(SCENE).model().clone().into()] {
            for &(object, index, point, weight) in &edits {
                let new = handle(point, document.handles(object).list[index].weight.map(|_| weight));
                document.set_handles(object, &[(index, new)]).unwrap();
                prop_assert_eq!(document.handles(object).list[index], new);
            }
            saved(&document);
        }
    }
}
