use knotmesh::geometry::{Curve, KnotVector, Surface};
use knotmesh::model::{Face, Loop, Node, Object, Unit};
use knotmesh::read::{self, DEMOS, scene::to_json};
use knotmesh::{DAffine3, DVec3, Model};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{EVERY_TYPE, SAMPLES, load, sample};

#[test]
fn every_format_and_demo_is_saved_whole_in_short_lines() {
    let samples = SAMPLES.iter().chain(&[("a.json", EVERY_TYPE)]).map(|(name, text)| load(name, text));
    for model in samples.chain(DEMOS.iter().map(|name| read::open(format!("demo:{name}")).unwrap())) {
        let text = to_json(&model);
        assert_eq!(load("a.json", &text), model);
        assert!(text.lines().all(|line| line.len() <= 120), "{text}");
    }
}

#[test]
fn a_saved_scene_is_tidy() {
    assert_eq!(to_json(&load("a.json", sample("solid.json"))), sample("solid.json"));
}

#[test]
fn a_number_that_json_cannot_hold_is_saved_as_null_and_named_on_reading() {
    let mut model = read::open("demo:sphere").unwrap();
    let mut node = Node::new("lost").with_part(0);
    node.transform.translation.x = f64::NAN;
    model.add_node(node);
    let text = to_json(&model);
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert!(json["nodes"][1]["transform"][0][3].is_null() && json["nodes"][1]["name"] == "lost", "{text}");
    let error = read::bytes("a.json", text.as_bytes()).unwrap_err().to_string();
    assert!(error.contains("nodes[1].transform"), "{error}");
}

fn number() -> impl Strategy<Value = f64> + Clone {
    (-1.0..1.0, -25..25).prop_map(|(digits, exponent): (f64, i32)| digits * 10_f64.powi(exponent))
}

fn knots() -> impl Strategy<Value = KnotVector> {
    let rising = (1..4_usize, vec(number(), 8..11)).prop_map(|(degree, mut knots)| {
        knots.sort_by(f64::total_cmp);
        KnotVector::new(degree, knots).unwrap()
    });
    prop_oneof![rising, (1..4_usize).prop_map(|degree| KnotVector::bezier(degree).unwrap())]
}

/// A curve, or a surface that it trims.
fn object() -> impl Strategy<Value = Object> {
    let net = (vec([number(), number(), number()].prop_map(DVec3::from), 64), option::of(vec(1e-9..1e9, 64)));
    let looks = (any::<String>(), option::of([0.0..1_f32, 0.0..1.0, 0.0..1.0, 0.0..1.0]), "[\"\\\\\n\u{1b}/]*");
    (knots(), option::of(knots()), net, any::<[bool; 2]>(), looks).prop_map(
        |(u, v, (points, weights), [hole, reversed], looks)| {
            let weights = |count| weights.iter().map(move |weights| weights[..count].to_vec());
            let count = u.control_count();
            let curve =
                weights(count).try_fold(Curve::new(u.clone(), &points[..count]).unwrap(), Curve::with_weights).unwrap();
            let object = v.map_or(Object::from(curve.clone()), |v| {
                let count = count * v.control_count();
                let surface =
                    weights(count).try_fold(Surface::new(u, v, &points[..count]).unwrap(), Surface::with_weights);
                let trim = if hole { Loop::hole([curve]) } else { Loop::outer([curve]) };
                Face::new(surface.unwrap()).with_loop(trim).with_reversed(reversed).into()
            });
            looks.1.into_iter().fold(object.with_name(looks.0 + &looks.2), Object::with_color)
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn any_model_reads_back_equal(
        parts in vec((any::<String>(), vec(object(), 1..3)), 1..3),
        nodes in vec((any::<String>(), any::<[bool; 2]>(), number()), 0..4),
        unit in option::of(prop::sample::select(Unit::ALL)),
    ) {
        let mut model = unit.into_iter().fold(Model::default(), Model::with_unit);
        for (name, objects) in parts {
            model.add_part(name, objects);
        }
        for (index, (name, [has_parent, has_part], amount)) in nodes.into_iter().enumerate() {
            let mut node = Node::new(name).with_transform(DAffine3::from_rotation_y(amount));
            node.transform.translation.x = amount;
            node.parent = index.checked_sub(1).filter(|_| has_parent);
            node.part = has_part.then_some(index % model.parts().len());
            model.add_node(node);
        }
        prop_assert_eq!(load("a.json", &to_json(&model)), model);
    }
}
