//! In any view the mesh is closed, has no fold, and keeps the pixel error.

use std::f64::consts::TAU;

use knotmesh::brep::{Face, TrimLoop};
use knotmesh::geometry::{Curve, KnotVector, Surface};
use knotmesh::glam::{DVec2, dvec2, dvec3};
use knotmesh::{DVec3, Model};

use crate::frame::{Camera, Frame, Rig, pixel_error};
use crate::shapes::{Random, circle, quad};

/// Looks at random points of a shape. `point` takes a pair from 0 to 1, and may refuse it.
fn fly(model: &Model, seed: u64, point: impl Fn(DVec2) -> Option<DVec3>, check: impl Fn(&Camera, &Frame, &[DVec3])) {
    let (mut rig, mut random, size) = (Rig::new(model), Random(seed), model.bounds().diagonal());
    assert_eq!(rig.tessellator.base().plan().diagnostics(), []);
    for _ in 0..16 {
        // Some are on the border of the pairs, which is where poles, seams and tangencies are.
        let mut aim = || dvec2(random.between(-0.2, 1.2), random.between(-0.2, 1.2)).clamp(DVec2::ZERO, DVec2::ONE);
        let (at, target) = std::iter::repeat_with(&mut aim).find_map(|at| Some((at, point(at)?))).unwrap();
        let mut near = || at + random.offset(1.0).truncate() * 1e-3_f64.powf(random.between(0.0, 1.0));
        let points: Vec<DVec3> =
            (0..400).filter_map(|_| point(near().clamp(DVec2::ZERO, DVec2::ONE))).chain([target]).collect();
        let camera = Camera::random(&mut random, target, size);
        let frame = rig.frame(&camera);
        assert_eq!(frame.folds(2e-7 * size).first().map(|it| it.map(|it| it.in_part)), None, "seed {seed}");
        assert!(frame.triangles.len() < 60_000, "{} triangles: {camera:?}", frame.triangles.len());
        check(&camera, &frame, &points);
    }
}

#[track_caller]
fn assert_within_half_a_pixel<const N: usize>(camera: &Camera, pieces: &[[crate::frame::Corner; N]], points: &[DVec3]) {
    let error = pixel_error(camera, pieces, points);
    assert!(error <= 0.5, "{error} pixels: {camera:?}");
}

fn is_a_solid(camera: &Camera, frame: &Frame, points: &[DVec3]) {
    assert_eq!((frame.open_edges(), frame.lines[1].len()), (0, 0), "{camera:?}");
    assert_within_half_a_pixel(camera, &frame.triangles, points);
}

fn on(surface: &Surface, at: DVec2) -> DVec3 {
    let [[u0, u1], [v0, v1]] = surface.domain();
    surface.point(u0 + (u1 - u0) * at.x, v0 + (v1 - v0) * at.y)
}

#[test]
fn a_sphere() {
    let center = dvec3(1e5, -3.0, 7.0);
    let point = |at: DVec2| {
        Some(center + 2.0 * (DVec2::from_angle(TAU * at.x) * (TAU / 2.0 * at.y).sin()).extend((TAU / 2.0 * at.y).cos()))
    };
    fly(&Model::new([Surface::sphere(center, 2.0).unwrap()]), 1, point, |camera, frame, points| {
        is_a_solid(camera, frame, points);
        for corner in frame.triangles.as_flattened() {
            assert!(
                corner.normal.distance(corner.in_part / 2.0) < 2e-3 && (corner.in_part.length() - 2.0).abs() < 1e-5,
                "{corner:?}"
            );
        }
    });
}

#[test]
fn a_torus() {
    let point =
        |at: DVec2| Some((DVec2::from_angle(TAU * at.x) * (3.0 + (TAU * at.y).cos())).extend((TAU * at.y).sin()));
    fly(&Model::new([Surface::torus(DVec3::ZERO, 3.0, 1.0).unwrap()]), 2, point, is_a_solid);
}

/// The unit square, 0.1 thick, with round holes.
fn plate(holes: &[([f64; 2], f64)]) -> Model {
    let holed = |z: f64| {
        let face = Face::new(quad(DVec3::Z * z, DVec3::X, DVec3::Y));
        holes.iter().fold(face, |face, &(center, radius)| face.with_loop(TrimLoop::hole([circle(center, radius)])))
    };
    let corners = [DVec3::ZERO, DVec3::X, dvec3(1.0, 1.0, 0.0), DVec3::Y];
    let outline = (0..4).map(|i| Curve::line(corners[i], corners[(i + 1) % 4]).unwrap());
    let rims = outline.chain(holes.iter().map(|&(center, radius)| circle(center, radius)));
    let walls = rims.map(|rim| Face::new(Surface::extrusion(&rim, DVec3::Z * 0.1).unwrap()));
    Model::new([holed(0.0), holed(0.1)].into_iter().chain(walls))
}

/// Looks at the rim of the first hole, from its point nearest to the second.
fn fly_round_a_hole(holes: [([f64; 2], f64); 2], seed: u64) {
    let [(center, radius), (other, _)] = holes.map(|(center, radius)| (DVec2::from(center), radius));
    let rim = |at: DVec2| {
        Some((center + DVec2::from_angle(TAU * at.x).rotate((other - center).normalize()) * radius).extend(0.1))
    };
    fly(&plate(&holes), seed, rim, |camera, frame, points| {
        is_a_solid(camera, frame, points);
        assert_within_half_a_pixel(camera, &frame.lines[0], points);
        // No triangle of the top covers a hole: its area is that of the outline less the rims' polygons.
        let top = frame.triangles.iter().filter(|corners| corners[0].object == 1);
        let areas = top.map(|[a, b, c]| (b.in_part - a.in_part).cross(c.in_part - a.in_part).z / 2.0);
        assert!(areas.map(|area| area.abs() - area).sum::<f64>() < 1e-7, "{camera:?}");
    });
}

#[test]
fn a_plate_with_tangent_holes() {
    fly_round_a_hole([([0.3, 0.4], 0.15), ([0.3 + 0.35 * 0.8, 0.4 + 0.35 * 0.6], 0.2)], 3);
}

#[test]
fn a_thin_wall() {
    fly_round_a_hole([([0.3, 0.4], 0.15), ([0.3 + 0.35 * 0.8, 0.4 + 0.35 * 0.6], 0.1999)], 4);
    // A tube whose wall is a third of the base's tolerance.
    let rim = |radius: f64| circle([0.5, 0.5], radius);
    let cap = |z: f64| {
        Face::new(quad(DVec3::Z * z, DVec3::X, DVec3::Y))
            .with_loop(TrimLoop::outer([rim(0.4)]))
            .with_loop(TrimLoop::hole([rim(0.3994)]))
    };
    let walls = [0.4, 0.3994].map(|radius| Face::new(Surface::extrusion(&rim(radius), DVec3::Z * 0.3).unwrap()));
    let point = |at: DVec2| Some((DVec2::splat(0.5) + DVec2::from_angle(TAU * at.x) * 0.3994).extend(0.3 * at.y));
    fly(&Model::new([cap(0.0), cap(0.3)].into_iter().chain(walls)), 5, point, is_a_solid);
}

#[test]
fn random_rational_sheets_with_creases() {
    for seed in 0..6 {
        let surface = Random(seed).surface(0.25, 1.5);
        fly(
            &Model::new([surface.clone()]),
            seed,
            |at| Some(on(&surface, at)),
            |camera, frame, points| {
                assert_eq!(frame.open_edges(), frame.lines[1].len(), "{camera:?}");
                assert_within_half_a_pixel(camera, &frame.triangles, points);
            },
        );
    }
}

#[test]
fn a_bump_too_low_for_the_base() {
    let (knots, step) = (KnotVector::open_uniform(3, 21).unwrap(), |i: usize| i as f64 / 20.0);
    let net: Vec<DVec3> =
        (0..441).map(|i| dvec3(step(i / 21), step(i % 21), if i == 7 * 21 + 12 { 2e-3 } else { 0.0 })).collect();
    let sheet = Surface::new(knots.clone(), knots, net).unwrap();
    fly(
        &Model::new([sheet.clone()]),
        6,
        |at| Some(on(&sheet, dvec2(0.28, 0.55) + 0.12 * at)),
        |camera, frame, points| {
            assert_within_half_a_pixel(camera, &frame.triangles, points);
        },
    );
}

#[test]
fn a_curve_keeps_a_quarter_of_the_error() {
    let mut random = Random(7);
    let knots = random.knots(5, 9);
    let points: Vec<DVec3> = (0..knots.control_count()).map(|_| random.offset(1.0)).collect();
    let curve = Curve::new(knots, points).unwrap();
    fly(
        &Model::new([curve.clone()]),
        8,
        |at| Some(curve.point(at.x)),
        |camera, frame, points| {
            assert!(pixel_error(camera, &frame.lines[2], points) <= 0.14, "{camera:?}");
        },
    );
}
