//! Files in, models out.

mod corpus;
mod csv;
mod demos;
mod files;
mod geomdl;
mod obj;
mod patches;
mod save;
mod scene;
mod schema;
mod types;

use knotmesh::geometry::{Curve, Surface};
use knotmesh::model::{Face, Shape};
use knotmesh::{DVec3, Model, read};

/// A small file of each format, by name.
const SAMPLES: &[(&str, &str)] = &[
    ("listed.bpt", include_str!("samples/listed.bpt")),
    ("indexed.bez", include_str!("samples/indexed.bez")),
    ("trimmed.obj", include_str!("samples/trimmed.obj")),
    ("geomdl.json", include_str!("samples/geomdl.json")),
    ("version1.json", include_str!("samples/version1.json")),
    ("solid.json", include_str!("samples/solid.json")),
    ("version2.json", include_str!("samples/version2.json")),
    ("points.csv", include_str!("samples/points.csv")),
];

const EVERY_TYPE: &str = include_str!("samples/every_type.json");

fn sample(name: &str) -> &'static str {
    SAMPLES.iter().find(|sample| sample.0 == name).expect("a sample of that name").1
}

#[track_caller]
fn load(name: &str, text: &str) -> Model {
    read::bytes(name, text.as_bytes()).unwrap_or_else(|error| panic!("{error}"))
}

/// Asserts that the text is refused, with a message that names the file and holds each phrase.
#[track_caller]
fn assert_refused(name: &str, text: &str, phrases: &[&str]) {
    let Err(error) = read::bytes(name, text.as_bytes()) else { panic!("accepted: {text:.300}") };
    let message = error.to_string();
    assert!(
        message.starts_with(name) && phrases.iter().all(|phrase| message.contains(phrase)),
        "{phrases:?}: {message}"
    );
}

#[track_caller]
fn face(model: &Model, index: usize) -> &Face {
    let Shape::Face(face) = model.objects()[index].shape() else { panic!("object {index} is not a face") };
    face
}

#[track_caller]
fn curve(model: &Model, index: usize) -> &Curve {
    let Shape::Curve(curve) = model.objects()[index].shape() else { panic!("object {index} is not a curve") };
    curve
}

#[track_caller]
fn assert_near(found: DVec3, expected: impl Into<DVec3>) {
    let expected = expected.into();
    assert!(found.distance(expected) < 1e-12 * (1.0 + expected.length()), "{found} is not {expected}");
}

/// Evenly spaced parameters, ends included.
fn steps([start, end]: [f64; 2], count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |step| start + (end - start) * f64::from(step) / f64::from(count))
}

fn points_on(surface: &Surface) -> impl Iterator<Item = DVec3> {
    let [u, v] = surface.domain();
    steps(u, 13).flat_map(move |u| steps(v, 11).map(move |v| surface.point(u, v)))
}

/// The volume that the faces enclose, untrimmed, by the divergence theorem and the midpoint rule.
fn volume(model: &Model) -> f64 {
    let of_face = |face: &Face| {
        let [u, v] = face.surface().domain();
        let middles = |range| steps(range, 96).skip(1).step_by(2);
        let at = middles(u).flat_map(|u| middles(v).map(move |v| face.surface().derivatives(u, v)));
        let flux: f64 = at.map(|at| at.point.dot(at.du.cross(at.dv))).sum();
        flux * (u[1] - u[0]) * (v[1] - v[0]) / (48.0 * 48.0 * if face.is_reversed() { -3.0 } else { 3.0 })
    };
    (0..model.objects().len()).map(|index| of_face(face(model, index))).sum()
}
