//! Positions within 1e-5 of the diagonal and normals within 1e-3 rad, on shapes that strain f32.

use glam::Vec3;
use knotmesh::geometry::{Curve, KnotVector, Surface};
use knotmesh::model::{Face, Object};
use knotmesh::{Backend, DAffine3, DVec3, Evaluator};

use crate::shapes::{Random, clamped, lid, stalling_curve};
use crate::{fast_evaluators, grid_plan};

#[track_caller]
fn check(objects: impl IntoIterator<Item = impl Into<Object>>, grid: [usize; 2]) {
    let plan = grid_plan(objects, grid);
    for mut evaluator in fast_evaluators() {
        let verification = evaluator.verify(&plan).unwrap();
        assert!(verification.passed(), "{}: {verification:#?}", evaluator.backend());
        assert_eq!(verification.vertices, plan.vertex_count());
        assert!(verification.position.error > 0.0, "f32 was not exercised");
    }
}

#[test]
fn every_degree_in_either_direction() {
    let mut random = Random(1);
    let mut objects: Vec<Object> = Vec::new();
    for degree in (1..=25).chain([31]) {
        let other = 1 + degree * 7 % 11;
        objects.push(random.sheet(clamped(degree, degree + 1), clamped(other, other + 3), 2.0).into());
        objects.push(random.sheet(clamped(other, other + 1), clamped(degree, degree + 4), 2.0).into());
        objects.push(random.curve(clamped(degree, degree + 1), 2.0).into());
        objects.push(random.curve(clamped(degree, degree + 9), 2.0).into());
    }
    objects.push(random.sheet(clamped(31, 34), clamped(31, 32), 2.0).into());
    check(objects, [19, 70]);
}

#[test]
fn degree_14_with_weights_from_a_twelfth_to_twelve() {
    let mut random = Random(2);
    let nets = [[14, 15], [14, 30], [3, 16], [2, 9], [1, 5]];
    check(nets.map(|[degree, count]| random.sheet(clamped(degree, count), clamped(degree, count), 12.0)), [90, 90]);
}

#[test]
fn uneven_unclamped_knots_near_100_000() {
    let mut random = Random(3);
    let objects = [1, 2, 3, 5, 14].into_iter().flat_map(|degree| {
        let [u, v, t] = [1e5, -1e5, 1e5].map(|start| random.knots(degree, degree + 8, start));
        [Object::from(random.sheet(u, v, 12.0)), random.curve(t, 12.0).into()]
    });
    check(objects, [65, 47]);
}

#[test]
fn parts_of_any_size_at_any_distance() {
    let sheet = Random(4).sheet(clamped(14, 18), clamped(3, 9), 12.0);
    for (size, distance) in [(2e-7, 0.0), (1.0, 1e6), (1e-4, 1e6), (1e-25, 0.0), (1e25, 0.0)] {
        let place = DAffine3::from_translation(DVec3::splat(distance)) * DAffine3::from_scale(DVec3::splat(size));
        check([sheet.transformed(place).unwrap()], [40, 40]);
    }
}

#[test]
fn very_many_spans_and_very_short_ones() {
    let mut random = Random(5);
    let crowded =
        |gap: f64| KnotVector::new(2, [0., 0., 0., gap, gap, 2.0 * gap, 0.5, 0.5 + 1e-15, 1., 1., 1.]).unwrap();
    let objects: [Object; 4] = [
        random.sheet(clamped(3, 5000), clamped(3, 5), 2.0).into(),
        random.curve(clamped(3, 200_000), 2.0).into(),
        random.sheet(crowded(1e-9), crowded(1e-40), 2.0).into(),
        random.curve(crowded(1e-99), 2.0).into(),
    ];
    check(objects, [1001, 5]);
}

#[test]
fn slivers_and_extreme_weights() {
    let mut random = Random(6);
    let thin = [1e-2, 1e-4, 1e-7].map(|height| Surface::cylinder(DVec3::ZERO, 1.0, height).unwrap());
    let ring = Surface::torus(DVec3::ZERO, 1000.0, 0.01).unwrap();
    let heavy = [1e2, 1e4, 1e10, 1e29].map(|heaviest| random.sheet(clamped(3, 6), clamped(2, 5), heaviest));
    let tilt = DAffine3::from_axis_angle(DVec3::ONE.normalize(), 1.0);
    check(thin.into_iter().chain([ring]).chain(heavy).map(|surface| surface.transformed(tilt).unwrap()), [50, 50]);
}

#[test]
fn poles_collapsed_edges_and_stalling_curves() {
    let cone = Surface::cone(DVec3::ZERO, [1.0, 0.0], 2.0).unwrap();
    let sphere = Face::new(Surface::sphere(DVec3::ONE, 9.0).unwrap()).with_reversed(true);
    let objects: [Object; 5] =
        [lid(1).into(), lid(2).transposed().into(), cone.into(), sphere.into(), stalling_curve().into()];
    check(objects, [257, 130]);
}

#[test]
fn a_sphere_has_its_radius_and_radial_normals_on_every_back_end() {
    let plan = grid_plan([Surface::sphere(DVec3::splat(1e6), 9.0).unwrap()], [33, 65]);
    for mut evaluator in fast_evaluators().into_iter().chain([Evaluator::new(Backend::Reference).unwrap()]) {
        let mut vertices = Vec::new();
        evaluator.measure(&plan, &mut vertices).unwrap();
        assert!(vertices.len() >= 33 * 65);
        for vertex in vertices {
            let position = Vec3::from(vertex.position);
            assert!((position.length() - 9.0).abs() < 1e-5, "{vertex:?}");
            assert!(Vec3::from(vertex.normal).distance(position / 9.0) < 1e-4, "{vertex:?}");
        }
    }
}

#[test]
fn the_known_cubic() {
    let points = [(0., 0.), (1., 3.), (4., 4.), (5., 1.)].map(|(x, y)| DVec3::new(x, y, 0.));
    let plan = grid_plan([Curve::bezier(points).unwrap()], [11, 2]);
    for mut evaluator in fast_evaluators() {
        let mut vertices = Vec::new();
        evaluator.measure(&plan, &mut vertices).unwrap();
        let middle_of_net = Vec3::new(2.5, 2.0, 0.0);
        assert!((Vec3::from(vertices[3].position) + middle_of_net).distance(Vec3::new(1.332, 2.106, 0.0)) < 2e-6);
        assert!(Vec3::from(vertices[3].normal).distance(Vec3::new(5.52, 4.86, 0.0).normalize()) < 1e-6);
        assert_eq!(vertices[3].uv, [0.3, 0.0]);
    }
}

#[test]
#[cfg(feature = "gpu")]
fn thousands_of_mixed_surfaces_take_one_dispatch_for_each_size_of_kernel() {
    let mut random = Random(7);
    let objects = (0..3000).map(|index| {
        let [u, v] = [1 + index % 5, 1 + index % 9].map(|degree| clamped(degree, degree + 1 + index % 3));
        let apart = DAffine3::from_translation(DVec3::X * 20.0 * index as f64);
        match index % 7 {
            0 => Object::from(random.curve(u, 3.0)),
            _ => random.sheet(u, v, 3.0).transformed(apart).unwrap().into(),
        }
    });
    let plan = grid_plan(objects, [5, 4]);
    let mut evaluator = Evaluator::new(Backend::Gpu).unwrap();
    assert!(evaluator.verify(&plan).unwrap().passed());
    // Three sizes of the bases and of the surfaces, and the curves.
    assert_eq!(evaluator.measure(&plan, &mut Vec::new()).unwrap().dispatches, 7);
}
