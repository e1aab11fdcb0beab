use std::f64::consts::TAU;

use glam::dvec3;
use knotmesh::geometry::{Curve, Direction, KnotVector, Surface};
use knotmesh::model::Node;
use knotmesh::{DAffine3, DVec3, Model, Options, Plan};

use crate::shapes::distance_to_triangle;
use crate::shapes::{Random, circle, quad};
use crate::{assert_covers, assert_near, evaluate, mesh_of, plan_of, sides, within};

#[test]
fn random_rational_surfaces_keep_tolerances_over_four_decades() {
    for seed in 0..40 {
        let mut random = Random(seed);
        let tolerance = 0.3 * 0.1_f64.powi(seed as i32 % 5);
        // The finest meshes get gentler shapes, to keep the test quick.
        let surface = if tolerance < 1e-3 { random.surface(0.08, 1.1) } else { random.surface(0.6, 4.0) };
        let plan = plan_of([surface.clone()], &within(tolerance).angle(90.0));
        let deviation = plan.deviation().unwrap();
        assert!(deviation <= tolerance, "seed {seed}");
        assert_covers(&evaluate(&plan), random.points_on(&surface, 1500), deviation + 0.01 * tolerance);
    }
}

#[test]
fn high_degrees_and_extreme_weights_keep_the_tolerance() {
    for (degrees, ratio) in [([14, 9], 12.0), ([25, 2], 3.0), ([2, 2], 300.0)] {
        let mut random = Random(7);
        let rows = degrees[1] + 1;
        let place = |i: usize| dvec3((i / rows) as f64 / degrees[0] as f64, (i % rows) as f64 / degrees[1] as f64, 0.0);
        let points: Vec<DVec3> =
            (0..(degrees[0] + 1) * rows).map(|i| place(i) + DVec3::Z * random.between(-0.2, 0.2)).collect();
        let weights = random.weights(points.len(), ratio);
        let surface = Surface::bezier(degrees, points).unwrap().with_weights(weights).unwrap();
        assert_covers(&mesh_of([surface.clone()], &within(0.004)), random.points_on(&surface, 2000), 0.004);
    }
}

#[test]
fn random_rational_curves_keep_tolerances_over_four_decades() {
    for seed in 0..50 {
        let mut random = Random(seed);
        let (degree, spans) = (1 + random.below(7), 1 + random.below(6));
        let knots = random.knots(degree, spans);
        let points: Vec<DVec3> = (0..knots.control_count()).map(|_| random.offset(1.0)).collect();
        let weights = random.weights(points.len(), 12.0);
        let curve = Curve::new(knots, points).unwrap().with_weights(weights).unwrap();
        let tolerance = 0.3 * 0.1_f64.powi(seed as i32 % 5);
        assert_covers(
            &mesh_of([curve.clone()], &within(tolerance)),
            (0..=2000).map(|i| curve.point(f64::from(i) / 2000.0)),
            tolerance,
        );
    }
}

#[test]
fn a_circle_takes_about_the_fewest_chords() {
    let fewest = TAU / (2.0 * (1.0_f64 - 1e-4).acos());
    let chords = mesh_of([circle([0.0, 0.0], 1.0)], &within(1e-4)).segments().count() as f64;
    assert!(fewest <= chords && chords <= 1.06 * fewest, "{chords} against {fewest}");
}

#[test]
fn a_sphere_is_within_the_tolerance_both_ways_in_few_triangles() {
    let sphere = Surface::sphere(DVec3::ZERO, 9.0).unwrap();
    let mesh = mesh_of([sphere.clone()], &within(0.016));
    assert!(mesh.triangles().count() <= 4000, "{}", mesh.triangles().count());
    assert_covers(&mesh, Random(1).points_on(&sphere, 5000), 0.016);
    assert!(mesh.triangles().all(|corners| distance_to_triangle(DVec3::ZERO, corners) >= 9.0 - 0.016));
}

#[test]
fn a_flat_patch_is_two_triangles_however_it_is_parametrised() {
    let mut patch = quad(DVec3::ZERO, dvec3(3.0, 0.0, 1.0), dvec3(0.0, 2.0, 1.0));
    for direction in Direction::BOTH {
        patch = patch.elevated(direction, 3).unwrap();
    }
    patch.set_control(5, patch.points()[5] + dvec3(0.3, 0.2, 0.2), 2.0).unwrap();
    assert_eq!(plan_of([patch], &within(1e-6)).triangle_count(), 2);
}

#[test]
fn a_cylinder_is_not_refined_along_its_axis() {
    let plain = Surface::extrusion(&circle([0.0, 0.0], 1.0), DVec3::Z * 50.0).unwrap();
    let ring = circle([0.0, 0.0], 1.0);
    let heights = [0.0, 1.0, 3.0, 20.0, 50.0];
    let points: Vec<DVec3> = ring.points().iter().flat_map(|&point| heights.map(|z| point + DVec3::Z * z)).collect();
    let weights: Vec<f64> = ring.weights().unwrap().iter().flat_map(|&weight| [weight; 5]).collect();
    let uneven = Surface::new(ring.knots().clone(), KnotVector::open_uniform(3, 5).unwrap(), points).unwrap();
    for cylinder in [plain, uneven.with_weights(weights).unwrap()] {
        let mesh = mesh_of([cylinder], &within(1e-3));
        assert!(mesh.triangles().flatten().all(|point| point.z.abs() < 1e-5 || (point.z - 50.0).abs() < 1e-5));
    }
}

#[test]
fn a_bilinear_saddle_is_refined_for_its_twist() {
    let saddle = Surface::bezier([1, 1], [DVec3::ZERO, DVec3::Y, DVec3::X, DVec3::ONE]).unwrap();
    let mesh = mesh_of([saddle.clone()], &within(1e-3));
    assert!((100..=600).contains(&mesh.triangles().count()), "{}", mesh.triangles().count());
    assert_covers(&mesh, Random(2).points_on(&saddle, 3000), 1e-3);
}

#[test]
fn a_polyline_keeps_its_corners_and_its_extrusion_splits_normals_there() {
    let corners = [DVec3::ZERO, dvec3(1.0, 0.01, 0.0), dvec3(2.0, 0.0, 0.0), dvec3(2.0, 3.0, 0.0)];
    let polyline = Curve::polyline(corners).unwrap();
    let segments: Vec<[DVec3; 2]> = mesh_of([polyline.clone()], &within(1.0)).segments().collect();
    assert_eq!(segments.len(), 3);
    assert!(segments.iter().zip(corners).all(|([start, _], corner)| start.distance(corner) < 1e-6));

    let mesh = mesh_of([Surface::extrusion(&polyline, DVec3::Z).unwrap()], &within(1.0));
    assert_eq!((mesh.triangles().count(), mesh.topology().open_edges), (6, 8));
    assert!(sides(&mesh).all(|[(_, first), (_, second)]| first.distance(second) < 1e-5));
}

#[test]
fn no_edge_turns_or_runs_further_than_asked() {
    let mut shapes = vec![Surface::torus(DVec3::ZERO, 1.0, 0.3).unwrap(), Surface::sphere(DVec3::ZERO, 0.5).unwrap()];
    shapes.extend((0..8).map(|seed| Random(seed).surface(0.2, 1.5)));
    for shape in shapes {
        let by_angle = mesh_of([shape.clone()], &Options::new().tolerance(10.0).angle(7.0));
        assert!(sides(&by_angle).all(|[(_, first), (_, second)]| first.angle_between(second).to_degrees() <= 7.02));
        let by_length = mesh_of([shape], &within(10.0).max_edge(0.07));
        assert!(sides(&by_length).all(|[(first, _), (second, _)]| first.distance(second) <= 0.07));
    }
}

#[test]
fn a_micron_and_a_ship_get_the_same_mesh() {
    let count = |size: f64, center: DVec3| {
        plan_of([Surface::torus(center, size, size / 4.0).unwrap()], &within(size / 500.0)).triangle_count() as f64
    };
    for (size, center) in [(1e-6, DVec3::ZERO), (3e5, DVec3::ZERO), (1.0, DVec3::splat(1e6))] {
        assert_near(count(size, center) / count(1.0, DVec3::ZERO), 1.0, 0.03);
    }
}

#[test]
fn a_part_that_is_placed_enlarged_keeps_the_tolerance() {
    let mut model = Model::default();
    let part = model.add_part("ball", [Surface::sphere(DVec3::ZERO, 1.0).unwrap()]);
    model.add_node(Node::new("large").with_part(part).with_transform(DAffine3::from_scale(DVec3::splat(10.0))));
    let mesh = evaluate(&Plan::new(&model, &within(0.05)).unwrap());
    assert_covers(&mesh, Random(3).points_on(&Surface::sphere(DVec3::ZERO, 10.0).unwrap(), 1000), 0.05);
}

#[test]
fn the_angle_holds_from_pole_to_pole_when_the_tolerance_is_larger_than_the_shape() {
    let mesh = mesh_of([Surface::sphere(DVec3::ZERO, 1.0).unwrap()], &within(9.0).angle(5.0));
    assert_near(mesh.area(), 2.0 * TAU, 0.02);
    assert!(sides(&mesh).all(|[(first, _), (second, _)]| first.angle_between(second).to_degrees() <= 5.02));
}
