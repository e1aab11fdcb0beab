use std::f64::consts::PI;

use glam::{DVec2, dvec3};
use knotmesh::geometry::{Curve, Direction, Surface};
use knotmesh::mesh::Mesh;
use knotmesh::model::{Face, Loop};
use knotmesh::{Backend, DVec3, Evaluator, Model, Options, Plan};

use crate::shapes::{Random, circle, cube, ellipse, polygon, quad};
use crate::{assert_covers, assert_near, assert_solid, mesh_of, plan_of, sides, within};

/// The unit square, on which x is u and y is v.
fn plate() -> Surface {
    quad(DVec3::ZERO, DVec3::X, DVec3::Y)
}

fn holed(surface: Surface, holes: impl IntoIterator<Item = Curve>) -> Face {
    holes.into_iter().fold(Face::new(surface), |face, hole| face.with_loop(Loop::hole([hole])))
}

/// The area of a disc within the unit square, by the midpoint rule.
fn area_in_square([x, y]: [f64; 2], radius: f64) -> f64 {
    let height = |at: f64| {
        let half = (radius * radius - (at - x).powi(2)).max(0.0).sqrt();
        (y + half).clamp(0.0, 1.0) - (y - half).clamp(0.0, 1.0)
    };
    (0..20_000).map(|i| height((f64::from(i) + 0.5) / 20_000.0)).sum::<f64>() / 20_000.0
}

#[track_caller]
fn assert_faces_up(mesh: &Mesh) {
    for corners @ [a, b, c] in mesh.triangles() {
        // Rounding to f32 may turn a sliver over.
        assert!((b - a).cross(c - a).z > -f64::from(f32::EPSILON), "{corners:?}");
    }
}

#[test]
fn a_plate_stays_right_as_a_hole_sweeps_across_its_knots_and_edges() {
    let mut knotted = plate();
    for direction in Direction::BOTH {
        knotted = knotted.elevated(direction, 2).unwrap().refined(direction, &[0.25, 0.5, 0.5]).unwrap();
    }
    // Steps of 1/20 make the hole touch edges, knots and corners exactly.
    let centers = (-6..=26).map(|i| f64::from(i) / 20.0).flat_map(|t| [[t, 0.5], [t, t], [t, 0.2]]);
    for (center, surface) in centers.flat_map(|center| [(center, plate()), (center, knotted.clone())]) {
        let border = Loop::outer(polygon(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]));
        let face = holed(surface, [circle(center, 0.2)]);
        for face in [face.clone(), face.with_loop(border)] {
            let mesh = mesh_of([face], &within(1e-3));
            assert_near(mesh.area(), 1.0 - area_in_square(center, 0.2), 2.0 * PI * 0.2 * 1e-3);
            assert_faces_up(&mesh);
            assert!(
                sides(&mesh).all(|[(a, _), (b, _)]| a.midpoint(b).truncate().distance(center.into()) >= 0.2 - 1e-3),
                "{center:?}"
            );
        }
    }
}

#[test]
fn a_hole_may_cross_or_touch_the_outer_loop_and_other_holes() {
    let inner = Loop::outer(polygon(&[[0.25, 0.25], [0.75, 0.25], [0.75, 0.75], [0.25, 0.75]]));
    for x in (0..=20).map(|i| f64::from(i) / 20.0) {
        let mesh = mesh_of([holed(plate(), [circle([x, 0.5], 0.1)]).with_loop(inner.clone())], &within(1e-4));
        assert_near(mesh.area(), (1.0 - area_in_square([2.0 * x - 0.5, 0.5], 0.2)) / 4.0, 1e-4);
        assert_faces_up(&mesh);
    }
    for apart in [0.1, 0.3, 0.399, 0.4, 0.401_f64] {
        let mesh = mesh_of([holed(plate(), [circle([0.3, 0.5], 0.2), circle([0.3 + apart, 0.5], 0.2)])], &within(1e-4));
        let angle = 2.0 * (apart / 0.4).min(1.0).acos();
        assert_near(mesh.area(), 1.0 - 0.04 * (2.0 * PI - angle + angle.sin()), 3e-4);
        assert_faces_up(&mesh);
    }
}

#[test]
fn loops_may_run_either_way_and_have_gaps() {
    let corners = [[0.1, 0.1], [0.9, 0.2], [0.8, 0.9], [0.5, 0.5], [0.2, 0.8]];
    let area: f64 = (0..5).map(|i| DVec2::from(corners[i]).perp_dot(corners[(i + 1) % 5].into())).sum::<f64>() / 2.0;
    for seed in 0..30 {
        let mut random = Random(seed);
        let gap = [0.0, 1e-12, 1e-7, 1e-4][seed as usize % 4];
        let mut nudge =
            |side: &Curve| Curve::line(side.points()[0] + random.offset(gap).with_z(0.0), side.points()[1]).unwrap();
        let mut curves: Vec<Curve> = polygon(&corners).iter().map(&mut nudge).collect();
        curves.iter_mut().filter(|_| random.below(2) == 0).for_each(|curve| *curve = curve.reversed());
        if random.below(2) == 0 {
            curves.reverse();
        }
        let mesh = mesh_of([Face::new(plate()).with_loop(Loop::outer(curves))], &within(1e-3));
        assert_near(mesh.area(), area, 1e-6 + 3.0 * gap);
        assert_faces_up(&mesh);
    }
}

#[test]
fn an_island_stands_in_a_hole_and_a_thin_ring_stays_a_ring() {
    let ring = |inner: f64| {
        holed(plate(), [circle([0.5, 0.5], inner).reversed()]).with_loop(Loop::outer([circle([0.5, 0.5], 0.4)]))
    };
    let mesh = mesh_of([ring(0.3).with_loop(Loop::outer([circle([0.5, 0.5], 0.1)]))], &within(1e-4));
    assert_near(mesh.area(), PI * (0.16 - 0.09 + 0.01), 5e-4);
    let turned =
        Curve::elliptic_arc(dvec3(0.5, 0.5, 0.0), DVec3::X * 0.399, DVec3::Y * 0.399, [0.3, 0.3 + 2.0 * PI]).unwrap();
    let thin = mesh_of([holed(plate(), [turned]).with_loop(Loop::outer([circle([0.5, 0.5], 0.4)]))], &within(0.05));
    assert_eq!(thin.topology().euler_number(), 0);
    assert_faces_up(&thin);
}

#[test]
fn the_tolerance_holds_up_to_the_trim_curve_on_random_surfaces() {
    for seed in 0..24 {
        let mut random = Random(seed);
        let tolerance = 0.03 * 0.1_f64.powi(seed as i32 % 3);
        let surface = random.surface(0.35, 2.0);
        let (center, radius) =
            (DVec2::new(random.between(0.3, 0.7), random.between(0.3, 0.7)), random.between(0.05, 0.45));
        let plan = plan_of([holed(surface.clone(), [circle(center.into(), radius)])], &within(tolerance));
        assert!(plan.deviation().unwrap() <= tolerance, "seed {seed}");
        let scattered: Vec<DVec2> =
            (0..3000).map(|_| random.offset(0.5).truncate() + 0.5).filter(|uv| uv.distance(center) > radius).collect();
        let on_rim = (0..600)
            .map(|i| center + DVec2::from_angle(f64::from(i) * PI / 300.0) * radius)
            .filter(|uv| uv.clamp(DVec2::ZERO, DVec2::ONE) == *uv);
        let mut evaluator = Evaluator::new(Backend::Cpu).unwrap();
        assert_covers(
            &evaluator.mesh(&plan).unwrap(),
            on_rim.chain(scattered).map(|uv| surface.point(uv.x, uv.y)),
            tolerance,
        );
    }
}

#[test]
fn stretched_parameters_leave_triangles_as_well_shaped() {
    let smallest_angles = |stretch: f64| {
        let dome = Surface::sphere(DVec3::ZERO, 1.0).unwrap();
        let [[u, _], [v0, v1]] = dome.domain();
        let dome = dome
            .restricted(Direction::U, [u, u + 1.0])
            .unwrap()
            .restricted(Direction::V, [0.7 * v0 + 0.3 * v1, 0.3 * v0 + 0.7 * v1])
            .unwrap();
        let dome = dome.with_domain([[0.0, 1.0], [0.0, stretch]]).unwrap();
        let mesh = mesh_of([holed(dome, [ellipse([0.5, 0.5 * stretch], [0.25, 0.25 * stretch])])], &within(3e-4));
        let smallest = |corners: [DVec3; 3]| {
            (0..3)
                .map(|i| (corners[(i + 1) % 3] - corners[i]).angle_between(corners[(i + 2) % 3] - corners[i]))
                .fold(PI, f64::min)
        };
        mesh.triangles().map(|corners| smallest(corners).to_degrees()).collect::<Vec<f64>>()
    };
    for angles in [1.0, 1e4, 1e-4].map(smallest_angles) {
        assert!(angles.iter().all(|&angle| angle > 8.0) && angles.iter().sum::<f64>() > 35.0 * angles.len() as f64);
    }
}

#[test]
fn trimmed_faces_keep_the_angle_the_edge_length_and_their_creases() {
    let ring = holed(Surface::torus(DVec3::ZERO, 1.0, 0.4).unwrap(), [circle([3.0, 3.0], 1.0)]);
    let mesh = mesh_of([ring.clone()], &within(1.0).angle(12.0));
    assert!(sides(&mesh).all(|[(_, first), (_, second)]| first.angle_between(second).to_degrees() <= 12.05));
    assert_eq!(mesh.topology().euler_number(), -1);
    for face in [ring, holed(plate(), [circle([0.5, 0.5], 0.2)])] {
        assert!(sides(&mesh_of([face], &within(1.0).max_edge(0.08))).all(|[(a, _), (b, _)]| a.distance(b) <= 0.08));
    }

    let roof = Surface::extrusion(
        &Curve::polyline([DVec3::ZERO, dvec3(0.6, 0.0, 0.8), dvec3(1.2, 0.0, 0.0)]).unwrap(),
        DVec3::Y,
    )
    .unwrap();
    let mesh = mesh_of([holed(roof, [circle([1.1, 0.5], 0.3)])], &within(1e-4));
    assert_near(mesh.area(), 2.0 - PI * 0.09, 2e-4);
    assert!(sides(&mesh).all(|[(_, first), (_, second)]| first.distance(second) < 1e-5));
    assert_eq!(mesh.topology().euler_number(), 0);
}

#[test]
fn a_drilled_cube_closes_between_trimmed_and_untrimmed_faces() {
    let drill = |(i, face): (usize, Surface)| holed(face, (i >= 4).then(|| circle([0.5, 0.5], 0.3)));
    let mut faces: Vec<Face> = cube().into_iter().enumerate().map(drill).collect();
    faces.push(Face::new(Surface::cylinder(dvec3(0.5, 0.5, 0.0), 0.3, 1.0).unwrap()));
    for tolerance in [1.0, 1e-2, 1e-4] {
        let mesh = mesh_of(faces.clone(), &within(tolerance));
        assert_solid(&mesh, 0);
        assert_near(mesh.volume(), 1.0 - PI * 0.09, 2.0 * tolerance.min(0.04));
    }
}

#[test]
fn a_hole_in_a_sphere_leaves_its_seam_and_poles_closed() {
    let sphere = Surface::sphere(DVec3::ZERO, 1.0).unwrap();
    let [_, [v0, v1]] = sphere.domain();
    for options in [within(0.002), Options::new().grid(40, 20)] {
        let plan = plan_of([holed(sphere.clone(), [circle([2.0, (v0 + v1) / 2.0], 0.5)])], &options);
        let mut evaluator = Evaluator::new(if cfg!(feature = "gpu") { Backend::Gpu } else { Backend::Cpu }).unwrap();
        assert!(evaluator.verify(&plan).unwrap().passed());
        let topology = evaluator.mesh(&plan).unwrap().topology();
        assert_eq!((topology.euler_number(), topology.non_manifold_edges), (1, 0));
    }
}

#[test]
fn a_face_whose_loops_miss_its_surface_is_named() {
    let lost = knotmesh::model::Object::from(Face::new(plate()).with_loop(Loop::outer([circle([5.0, 5.0], 1.0)])))
        .with_name("lost");
    let plan = Plan::new(&Model::new([plate().into(), lost]), &within(0.01)).unwrap();
    assert_eq!(plan.triangle_count(), 2);
    let covered = holed(plate(), [circle([0.5, 0.5], 0.4)]).with_loop(Loop::outer([circle([0.5, 0.5], 0.2)]));
    assert_eq!(Plan::new(&Model::new([covered]), &within(0.01)).unwrap().omissions().len(), 1);
    assert_eq!(plan.omissions()[0].to_string(), "object 1 (lost): its loops enclose none of its surface");
}

#[test]
fn a_loop_a_hair_outside_a_knot_costs_no_more_than_one_on_it() {
    let count = |hair: f64| {
        let [left, right] = [PI - hair, 1.5 * PI + hair];
        let sphere = Surface::sphere(dvec3(250.0, 0.0, 0.0), 60.0).unwrap();
        let lune = Loop::outer(polygon(&[[left, -9.0], [right, -9.0], [right, 9.0], [left, 9.0]]));
        plan_of([Face::new(sphere).with_loop(lune)], &within(0.09).angle(28.0)).triangle_count() as f64
    };
    for hair in [3e-13, 3e-12, 3e-10] {
        assert_near(count(hair) / count(0.0), 1.0, 0.2);
    }
}

#[test]
fn triangles_that_fan_out_from_a_pole_keep_the_tolerance() {
    let sphere = Surface::sphere(DVec3::ZERO, 1.0).unwrap();
    for seed in 0..30 {
        let mut random = Random(seed);
        let (radius, tolerance) = (random.between(0.1, 0.5), random.between(0.001, 0.002));
        let hole = circle([random.between(1.0, 5.0), PI / 2.0 - radius - random.between(0.01, 0.2)], radius);
        let mesh = mesh_of([holed(sphere.clone(), [hole])], &within(tolerance));
        assert!(sides(&mesh).all(|[(a, _), (b, _)]| a.midpoint(b).length() >= 1.0 - tolerance), "seed {seed}");
    }
}

#[test]
fn a_loop_closes_though_its_curves_miss_each_other_on_the_border() {
    let slips = [-3e-8, -1e-14, 0.0, 3e-8];
    for [x, y, other_x] in (0..64).map(|i| [slips[i % 4], slips[i / 4 % 4], slips[i / 16]]) {
        let line = |[a, b]: [[f64; 2]; 2]| Curve::line(dvec3(a[0], a[1], 0.0), dvec3(b[0], b[1], 0.0)).unwrap();
        let sides = [[[1.0, 0.0], [1.0, 1.0]], [[1.0, 1.0], [x, 0.6]], [[other_x, 0.6 + y], [1.0, 0.0]]];
        let mesh = mesh_of([Face::new(plate()).with_loop(Loop::outer(sides.map(line)))], &within(1e-3));
        assert_near(mesh.area(), 0.5, 1e-6);
        assert_faces_up(&mesh);
    }
}
