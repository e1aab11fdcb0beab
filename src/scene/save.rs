//! A model to scene JSON.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat4};

use super::VERSION;
use super::tidy::Tidy;
use crate::geometry::{Curve, Direction, KnotVector, Surface};
use crate::model::{Color, Edge, EdgeUse, Face, Loop, Model, Node, Object, Omission, Part, Shape};

type Members = Vec<(&'static str, Option<Tidy>)>;

/// The model as a scene file, which reads back as an equal model.
///
/// ```
/// use knotmesh::{read, scene};
///
/// let model = read::open("demo:knot")?;
/// let text = scene::to_json(&model);
/// assert_eq!(read::bytes("knot.json", text.as_bytes())?, model);
/// # Ok::<(), knotmesh::Error>(())
/// ```
pub fn to_json(model: &Model) -> String {
    let mut members = vec![
        ("version", Some(Tidy::word(VERSION))),
        ("unit", model.unit().map(|unit| Tidy::string(unit.symbol()))),
        ("resolution", model.resolution().map(Tidy::number)),
        ("omissions", Tidy::list(model.omissions(), omission).unless_empty()),
        ("warnings", Tidy::list(model.warnings(), |warning| Tidy::string(warning)).unless_empty()),
    ];
    let each_once: Vec<_> = (0..model.parts().len()).map(|part| Node::new("").with_part(part)).collect();
    members.push(("nodes", (model.nodes() != each_once).then(|| Tidy::list(model.nodes(), node))));
    match model.parts() {
        [only] => members.extend(part(model, only)),
        parts => members.push(("parts", Some(Tidy::list(parts, |each| Tidy::object(part(model, each)))))),
    }
    Tidy::object(members).laid_out(0) + "\n"
}

fn omission(omission: &Omission) -> Tidy {
    Tidy::Object(vec![("item", Tidy::string(&omission.item)), ("cause", Tidy::string(&omission.cause))])
}

fn node(node: &Node) -> Tidy {
    let rows = DMat4::from(node.transform).transpose().to_cols_array_2d();
    Tidy::object([
        ("name", Tidy::string(&node.name).unless_empty()),
        ("parent", node.parent.map(Tidy::word)),
        ("part", node.part.map(Tidy::word)),
        ("color", node.color.map(color)),
        ("transform", (node.transform != DAffine3::IDENTITY).then(|| Tidy::list(&rows[..3], |row| Tidy::numbers(row)))),
    ])
}

fn part(model: &Model, part: &Part) -> Members {
    let objects = &model.objects()[part.objects()];
    let edges: BTreeMap<_, _> = objects.iter().flat_map(super::edges::of).map(|edge| (edge.id, edge)).collect();
    let corners: BTreeMap<_, _> = edges.values().flat_map(|edge| edge.ends).map(|end| (end.id, end.point)).collect();
    let corner = |(id, point)| Tidy::Object(vec![("id", Tidy::word(id)), ("point", Tidy::point(point, false))]);
    vec![
        ("name", Tidy::string(part.name()).unless_empty()),
        ("objects", Some(Tidy::list(objects, object))),
        ("edges", Tidy::list(edges.values(), |each| edge(each)).unless_empty()),
        ("corners", Tidy::list(corners, corner).unless_empty()),
    ]
}

fn edge(edge: &Edge) -> Tidy {
    Tidy::Object(vec![
        ("id", Tidy::word(edge.id)),
        ("corners", Tidy::list(edge.ends, |end| Tidy::word(end.id))),
        ("curve", Tidy::object(curve(&edge.curve))),
    ])
}

pub(super) fn object(object: &Object) -> Tidy {
    let mut members = match object.shape() {
        Shape::Curve(shape) => curve(shape),
        Shape::Face(shape) => face(shape),
        Shape::Implicit(shape) => super::implicit::members(shape),
    };
    members.splice(1..1, [("name", Tidy::string(object.name()).unless_empty()), ("color", object.color().map(color))]);
    Tidy::object(members)
}

fn color(color: Color) -> Tidy {
    let channels = &color.map(|channel| channel.clamp(0.0, 1.0))[..if color[3] == 1.0 { 3 } else { 4 }];
    let byte = |channel: &f32| (channel * 255.0).round() as u8;
    if channels.iter().all(|channel| f32::from(byte(channel)) / 255.0 == *channel) {
        Tidy::string(&channels.iter().fold("#".into(), |hex, channel| format!("{hex}{:02x}", byte(channel))))
    } else {
        Tidy::list(channels, |&channel| Tidy::number(channel))
    }
}

/// Whether a Bézier type, which has no knots, can stand for these.
fn is_implied(knots: &KnotVector) -> bool {
    knots.is_bezier() && knots.domain() == [0.0, 1.0]
}

fn curve(curve: &Curve) -> Members {
    let knots = Some(curve.knots()).filter(|knots| !is_implied(knots));
    vec![
        ("type", Some(Tidy::string(knots.map_or("bezier_curve", |_| "nurbs_curve")))),
        ("degree", knots.map(|knots| Tidy::word(knots.degree()))),
        ("knots", knots.map(|knots| Tidy::numbers(knots.knots()))),
        ("points", Some(Tidy::points(curve.points()))),
        ("weights", curve.weights().map(Tidy::numbers)),
    ]
}

fn surface(surface: &Surface) -> Members {
    let knots = Direction::BOTH.map(|direction| surface.knots(direction));
    let (knots, row) = (Some(knots).filter(|knots| !knots.iter().copied().all(is_implied)), surface.counts()[1]);
    let points = |row| Tidy::list(row, |&point| Tidy::point(point, false));
    vec![
        ("type", Some(Tidy::string(knots.map_or("bezier_surface", |_| "nurbs_surface")))),
        ("degree", knots.map(|both| Tidy::list(both, |knots| Tidy::word(knots.degree())))),
        ("knots", knots.map(|both| Tidy::list(both, |knots| Tidy::numbers(knots.knots())))),
        ("points", Some(Tidy::list(surface.points().chunks(row), points))),
        ("weights", surface.weights().map(|weights| Tidy::list(weights.chunks(row), Tidy::numbers))),
    ]
}

fn face(face: &Face) -> Members {
    let trim = |trim: &Loop| {
        let curves = Tidy::list(trim.curves(), |each| Tidy::object(curve(each)));
        Tidy::Object(vec![(if trim.is_hole() { "hole" } else { "outer" }, curves)])
    };
    let switch = |on: bool| on.then(|| Tidy::word(true));
    let edge_use =
        |each: &EdgeUse| Tidy::object([("edge", Some(Tidy::word(each.edge.id))), ("reversed", switch(each.reversed))]);
    let mut members = surface(face.surface());
    members.extend([
        ("reversed", switch(face.is_reversed())),
        ("trims", Tidy::list(face.loops(), trim).unless_empty()),
        ("edge_loops", Tidy::list(face.edge_loops(), |chain| Tidy::list(&chain.uses, edge_use)).unless_empty()),
    ]);
    members
}
