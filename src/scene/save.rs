//! A model to scene JSON.

use std::collections::BTreeMap;

use glam::{DAffine3, DMat4};

use super::tidy::Tidy;
use super::{VERSION, analytic, bodies};
use crate::brep::{Coedge, Edge, Face, Loop, Role, TrimLoop};
use crate::geometry::{Curve, Direction, KnotVector, Surface};
use crate::model::{Color, Model, Node, Object, Omission, Part, Shape};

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
        ("version", Some(Tidy::word(if fits_version_1(model) { 1 } else { VERSION }))),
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

/// A model that needs nothing newer is saved so that every release can open it.
fn fits_version_1(model: &Model) -> bool {
    let coedge_fits =
        |it: &Coedge| it.pcurve().is_none() && it.edge().curve().is_some() && it.edge().tolerance() == 0.0;
    let face_fits = |face: &Face| {
        face.analytic().is_none()
            && face.repairs().next().is_none()
            && face.loops().iter().all(|trim| trim.in_space.is_empty())
            && face.edge_loops().iter().all(|it| it.role == Role::Directed && it.coedges().iter().all(coedge_fits))
    };
    let object_fits =
        |it: &Object| it.source().is_none() && !matches!(it.shape(), Shape::Face(face) if !face_fits(face));
    model.parts().iter().all(|part| part.bodies().is_empty()) && model.objects().iter().all(object_fits)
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
    let edges: BTreeMap<_, _> = objects.iter().flat_map(super::edges::of).map(|edge| (edge.id().0, edge)).collect();
    let vertices: BTreeMap<_, _> =
        edges.values().flat_map(|edge| edge.vertices()).map(|end| (end.id.0, end.point)).collect();
    let vertex = |(id, point)| Tidy::Object(vec![("id", Tidy::word(id)), ("point", Tidy::point(point, false))]);
    vec![
        ("name", Tidy::string(part.name()).unless_empty()),
        ("objects", Some(Tidy::list(objects, object))),
        ("edges", Tidy::list(edges.values(), |each| edge(each)).unless_empty()),
        ("corners", Tidy::list(vertices, vertex).unless_empty()),
        ("bodies", Tidy::list(part.bodies(), bodies::save).unless_empty()),
    ]
}

fn edge(edge: &Edge) -> Tidy {
    // An edge of a healed face may be only a part of its curve.
    let own_part = |whole: &Curve| {
        let part = (edge.range() != whole.domain()).then(|| whole.restricted(edge.range()).ok()).flatten();
        Tidy::object(curve(part.as_ref().unwrap_or(whole)))
    };
    Tidy::object([
        ("id", Some(Tidy::word(edge.id().0))),
        ("corners", Some(Tidy::list(edge.vertices(), |end| Tidy::word(end.id.0)))),
        ("tolerance", (edge.tolerance() > 0.0).then(|| Tidy::number(edge.tolerance()))),
        ("curve", edge.curve().map(own_part)),
    ])
}

pub(super) fn object(object: &Object) -> Tidy {
    let mut members = match object.shape() {
        Shape::Curve(shape) => curve(shape),
        Shape::Face(shape) => face(shape),
        Shape::Implicit(shape) => super::implicit::members(shape),
    };
    members.splice(
        1..1,
        [
            ("name", Tidy::string(object.name()).unless_empty()),
            ("source", object.source().map(Tidy::string)),
            ("color", object.color().map(color)),
        ],
    );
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
    let curves = |curves: &[Curve]| Tidy::list(curves, |each| Tidy::object(curve(each)));
    let trim = |trim: &TrimLoop| {
        let key = if trim.is_hole() { "hole" } else { "outer" };
        Tidy::object([(key, Some(curves(trim.curves()))), ("in_space", curves(&trim.in_space).unless_empty())])
    };
    let mut members = surface(face.surface());
    members.extend([
        ("analytic", face.analytic().map(analytic::save)),
        ("reversed", Tidy::switch(face.is_reversed())),
        ("trims", Tidy::list(face.loops(), trim).unless_empty()),
        (
            "edge_loops",
            Tidy::list(face.edge_loops(), |it| edge_loop(it.clone().reversed_if(face.is_reversed()))).unless_empty(),
        ),
        ("repairs", Tidy::list(face.repairs(), |repair| Tidy::string(repair.name())).unless_empty()),
    ]);
    members
}

fn edge_loop(edge_loop: Loop) -> Tidy {
    let coedge = |it: &Coedge| {
        let pcurve = it.pcurve().and_then(|pcurve| pcurve.spline()).map(|spline| Tidy::object(curve(spline)));
        Tidy::object([
            ("edge", Some(Tidy::word(it.edge().id().0))),
            ("reversed", Tidy::switch(it.is_reversed())),
            ("pcurve", pcurve),
        ])
    };
    let coedges = Tidy::list(edge_loop.coedges(), coedge);
    match edge_loop.role {
        Role::Directed => coedges,
        Role::Outer => Tidy::Object(vec![("outer", coedges)]),
        Role::Hole => Tidy::Object(vec![("hole", coedges)]),
    }
}
