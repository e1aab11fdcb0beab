//! What slicers and solvers need beyond closure: no folds, no crossings, and well-shaped triangles.

use std::f64::consts::{PI, TAU};

use glam::dvec3;
use knotmesh::brep::{Face, TrimLoop};
use knotmesh::diagnostic::Kind;
use knotmesh::geometry::{Bounds, Curve, Surface};
use knotmesh::mesh::Mesh;
use knotmesh::model::Object;
use knotmesh::{DAffine3, DVec3, Model, Options, Plan};

use crate::shapes::{Random, circle, cube, polygon, quad};
use crate::{assert_covers, assert_near, assert_solid, evaluate, plan_of, sides, within};

/// Meshes the faces, and checks that the plan claims no defect and that the mesh has none.
#[track_caller]
fn sound_mesh(
    faces: impl IntoIterator<Item = impl Into<Object>>,
    options: &Options,
    case: impl std::fmt::Debug,
) -> Mesh {
    let plan = plan_of(faces, options);
    let (mesh, mut seen) = (evaluate(&plan), std::collections::HashSet::new());
    assert_eq!((plan.diagnostics(), mesh.topology().non_manifold_edges), (&[][..], 0), "{case:?}");
    let part = &mesh.parts()[0];
    for corners in part.triangles() {
        let [a, b, c] = corners.map(|vertex| part.point(vertex));
        let rise =
            |&vertex: &u32| (b - a).cross(c - a).dot(part.vertices()[vertex as usize].normal.map(f64::from).into());
        assert!(corners.iter().map(rise).any(|rise| rise > 0.0), "{case:?}: folded or flat at {a}");
        let mut key = [a, b, c].map(|point| point.to_array().map(f64::to_bits));
        key.sort_unstable();
        assert!(seen.insert(key), "{case:?}: doubled at {a}");
    }
    mesh
}

/// Counts sides that pass through the inside of a triangle, by trying all pairs.
fn crossings(mesh: &Mesh) -> usize {
    let triangles: Vec<_> = mesh.triangles().map(|corners| (corners, Bounds::of(corners))).collect();
    let pierces = |p: DVec3, q: DVec3, [a, b, c]: [DVec3; 3]| {
        let volume = |a: DVec3, b: DVec3, c: DVec3, d: DVec3| (b - a).cross(c - a).dot(d - a);
        let round = [volume(p, q, a, b), volume(p, q, b, c), volume(p, q, c, a)];
        ![a, b, c].iter().any(|corner| [p, q].contains(corner))
            && volume(a, b, c, p) * volume(a, b, c, q) < -1e-28
            && (round.iter().all(|&it| it > 0.0) || round.iter().all(|&it| it < 0.0))
    };
    let through = |&([a, b, c], own): &([DVec3; 3], Bounds)| {
        let near =
            triangles.iter().filter(|(_, it)| it.min().cmple(own.max()).all() && own.min().cmple(it.max()).all());
        near.filter(|(other, _)| pierces(a, b, *other) || pierces(b, c, *other) || pierces(c, a, *other)).count()
    };
    triangles.iter().map(through).sum()
}

fn smallest_angle(corners: [DVec3; 3]) -> f64 {
    let at = |i: usize| (corners[(i + 1) % 3] - corners[i]).angle_between(corners[(i + 2) % 3] - corners[i]);
    at(0).min(at(1)).min(at(2)).to_degrees()
}

#[test]
fn random_trimmed_faces_are_sound() {
    for seed in 0..120 {
        let mut random = Random(seed);
        let surface = match seed % 4 {
            0 => Surface::sphere(DVec3::ZERO, 1.0).unwrap(),
            1 => Surface::torus(DVec3::ZERO, 1.0, 0.5_f64.powf(random.between(1.0, 7.0))).unwrap(),
            2 => Surface::cone(DVec3::ZERO, [1.0, 0.0], random.between(0.1, 4.0)).unwrap(),
            _ => random.surface(0.3, 2.0),
        };
        let mut face = Face::new(surface.with_domain([[0.0, 1.0]; 2]).unwrap());
        // The holes overlap one another, the border, the seams and the poles.
        for _ in 0..1 + random.below(4) {
            let center = [(); 2].map(|()| random.between(0.0, 1.0));
            face = face.with_loop(TrimLoop::hole([circle(center, random.between(0.02, 0.3))]));
        }
        sound_mesh([face], &within(0.1_f64.powf(random.between(0.5, 3.0))).angle(random.between(15.0, 60.0)), seed);
    }
}

#[test]
fn mirrored_sheets_share_no_triangle_where_they_meet() {
    for seed in 0..40 {
        let mut random = Random(seed);
        // Two sides of the net lie in the mirror, as a hull's keel and stem do.
        let point = |i: usize| {
            let [along, up] = [i / 4, i % 4].map(|step| step as f64);
            dvec3(3.0 * along, (along * up).sqrt() * random.between(0.02, 0.4), up) + random.offset(0.2).with_y(0.0)
        };
        let starboard = Surface::bezier([3, 3], (0..16).map(point).collect::<Vec<_>>()).unwrap();
        let port = starboard.transformed(DAffine3::from_scale(dvec3(1.0, -1.0, 1.0))).unwrap();
        let mesh = sound_mesh([starboard, port], &within(0.1_f64.powf(random.between(0.0, 2.5))), seed);
        assert_eq!(mesh.topology().euler_number(), 1, "seed {seed}");
    }
}

#[test]
fn the_cusp_between_tangent_circles_has_no_flat_triangle() {
    // Their chords from the point of tangency lie on one line.
    for inner in [0.1, 0.25, 0.39] {
        let crescent = Face::new(quad(DVec3::ZERO, DVec3::X, DVec3::Y))
            .with_loop(TrimLoop::outer([circle([0.5, 0.5], 0.4)]))
            .with_loop(TrimLoop::hole([circle([0.9 - inner, 0.5], inner)]));
        let mesh = sound_mesh([crescent], &within(0.1).angle(10.0), inner);
        assert_near(mesh.area(), PI * (0.16 - inner * inner), 0.004);
    }
}

#[test]
fn a_wide_fan_keeps_its_straight_far_side() {
    for half_width in [0.3, 1.0, 3.0, 30.0] {
        // A transom: its keel is a pole, and its deck needs only one chord.
        let net = [[0.0, 0.0], [0.8, 0.0], [1.0, 0.4], [1.0, 1.0]]
            .map(|[y, z]| [dvec3(0.0, y * half_width, z), dvec3(0.0, -y * half_width, z)]);
        let mesh = sound_mesh([Surface::bezier([3, 1], net.concat()).unwrap()], &within(0.004), half_width);
        assert_near(mesh.area(), 1.696 * half_width, 0.02 * half_width.max(1.0));
    }
}

#[test]
fn a_tight_spot_is_refined_by_itself() {
    let points: Vec<DVec3> = (0..9).map(|i| dvec3(f64::from(i / 3), f64::from(i % 3), f64::from(i == 4))).collect();
    let weights: Vec<f64> = (0..9).map(|i| if i == 4 { 1e4 } else { 1.0 }).collect();
    let tent = Surface::bezier([2, 2], points).unwrap().with_weights(weights).unwrap();
    let mesh = sound_mesh([tent.clone()], &within(0.003), "tent");
    assert!(mesh.triangles().count() < 5000, "{}", mesh.triangles().count());
    // Nearly all of the shape is within a thousandth of the domain's border.
    let at = |i: i32| 1.0 / (1.0 + 1.3_f64.powi(i));
    assert_covers(
        &mesh,
        (-60..=60).flat_map(|i| (-60..=60).map(move |j| [i, j])).map(|[i, j]| tent.point(at(i), at(j))),
        0.003,
    );
}

#[test]
fn a_bump_that_no_probe_meets_is_found() {
    for seed in 0..10 {
        let knots = || knotmesh::geometry::KnotVector::open_uniform(3, 40).unwrap();
        let raised = 40 * (3 + Random(seed).below(34)) + 3 + Random(seed + 99).below(34);
        let point = |i: usize| dvec3((i / 40) as f64, (i % 40) as f64, f64::from(i == raised));
        let plate = Surface::new(knots(), knots(), (0..1600).map(point).collect::<Vec<_>>()).unwrap();
        let face = Face::new(plate.clone()).with_loop(TrimLoop::outer(polygon(&[
            [0.0, 0.0],
            [1.0, 0.0],
            [1.0, 1.0],
            [0.001, 1.0],
        ])));
        let [u, v] = plate.closest(point(raised));
        let round =
            (0..400).map(|i| plate.point(u + f64::from(i / 20 - 10) / 250.0, v + f64::from(i % 20 - 10) / 250.0));
        assert_covers(&sound_mesh([face], &within(0.02), seed), round, 0.02);
    }
}

/// A ball with a cavity just under its skin, turned so that their triangles do not line up.
fn thin_shell(inner: f64, offset: f64) -> [Face; 2] {
    let placed = DAffine3::from_translation(DVec3::X * offset) * DAffine3::from_rotation_y(0.7);
    let cavity = Surface::sphere(DVec3::ZERO, inner).unwrap().transformed(placed).unwrap();
    [Face::new(Surface::sphere(DVec3::ZERO, 1.0).unwrap()), Face::new(cavity).with_reversed(true)]
}

#[test]
fn a_strict_plan_refines_a_thin_wall_until_its_sides_do_not_cross() {
    assert!(crossings(&sound_mesh(thin_shell(0.99, 0.0), &within(0.05), "loose")) > 0);
    let strict = sound_mesh(thin_shell(0.99, 0.0), &within(0.05).strict(true), "strict");
    assert_solid(&strict, 4);
    assert_eq!(crossings(&strict), 0);

    // Where the wall is thin on one side only, the other side keeps its large triangles.
    let strict = sound_mesh(thin_shell(0.9, 0.099), &within(0.05).strict(true), "one side");
    let count = |side: f64| strict.triangles().filter(|[a, ..]| a.x * side > 0.5).count();
    assert!(
        crossings(&strict) == 0 && count(1.0) > count(-1.0) && count(-1.0) < 150,
        "{} and {}",
        count(1.0),
        count(-1.0)
    );
}

#[test]
fn a_surface_that_passes_through_itself_is_a_defect_of_a_strict_plan_only() {
    let eight =
        Curve::bezier([[-1.0, 0.0], [3.0, 2.0], [-3.0, 2.0], [1.0, 0.0]].map(|[x, y]| dvec3(x, y, 0.0))).unwrap();
    let model = Model::new([Surface::extrusion(&eight, DVec3::Z).unwrap()]);
    assert_eq!(Plan::new(&model, &within(0.01)).unwrap().diagnostics(), []);
    let plan = Plan::new(&model, &within(0.01).strict(true)).unwrap();
    let found = plan.diagnostics().iter().find(|it| it.kind() == Kind::CrossingTriangles).unwrap();
    assert!(found.object() == Some(0) && found.message().contains("the first at ("), "{found}");
}

#[test]
fn a_least_angle_holds_across_seams_poles_and_edges() {
    let drilled = |(i, face): (usize, Surface)| {
        (i >= 4).then(|| TrimLoop::hole([circle([0.5, 0.5], 0.03)])).into_iter().fold(Face::new(face), Face::with_loop)
    };
    let mut block: Vec<Object> = cube().into_iter().enumerate().map(drilled).map(Object::from).collect();
    block.push(Surface::cylinder(dvec3(0.5, 0.5, 0.0), 0.03, 1.0).unwrap().into());
    let cone = |(z, radii): (f64, [f64; 2])| Surface::cone(DVec3::Z * z, radii, 1.5 + 4.0 * z).unwrap().into();
    let solids: [(Vec<Object>, i64); 4] = [
        (vec![Surface::sphere(DVec3::ZERO, 1.0).unwrap().into()], 2),
        (vec![Surface::torus(DVec3::ZERO, 1.0, 0.05).unwrap().into()], 0),
        ([(-0.3, [0.0, 1.0]), (0.0, [1.0, 0.0])].map(cone).into(), 2),
        (block, 0),
    ];
    for (index, (faces, euler_number)) in solids.into_iter().enumerate() {
        for (bound, longest) in [(10.0, 9.0), (20.0, 0.17), (25.0, 0.3), (25.0, 9.0)] {
            let options = within(0.01).angle(30.0).min_angle(bound).max_edge(longest);
            let (mesh, plan) = (sound_mesh(faces.clone(), &options, (index, bound)), plan_of(faces.clone(), &options));
            assert_solid(&mesh, euler_number);
            let smallest = mesh.triangles().map(smallest_angle).fold(60.0, f64::min);
            assert!(
                smallest >= bound && sides(&mesh).all(|[(a, _), (b, _)]| a.distance(b) <= longest),
                "{index}: {smallest}"
            );
            assert_near(plan.smallest_angle().unwrap(), smallest, 0.01);
            assert_eq!(plan.thin_share(), Some(0.0));
        }
    }
}

#[test]
fn only_a_sharp_corner_has_sharper_triangles() {
    for degrees in [3.0_f64, 12.0, 24.0, 40.0] {
        let wedge = polygon(&[[0.1, 0.1], [0.9, 0.1], [0.9, 0.1 + 0.8 * (degrees * TAU / 360.0).tan()]]);
        let face = Face::new(quad(DVec3::ZERO, DVec3::X, DVec3::Y)).with_loop(TrimLoop::outer(wedge));
        let options = Options::new().min_angle(22.0).max_edge(0.1);
        let mesh = sound_mesh([face.clone()], &options, degrees);
        let thin: Vec<_> = mesh.triangles().filter(|&corners| smallest_angle(corners) < 22.0).collect();
        assert!(thin.iter().all(|corners| corners.iter().any(|corner| corner.x < 0.15)), "{degrees}°: {thin:?}");
        assert_eq!(thin.is_empty(), degrees > 22.0, "{degrees}°");
        assert_near(
            plan_of([face], &options).thin_share().unwrap(),
            thin.len() as f64 / mesh.triangles().count() as f64,
            1e-12,
        );
    }
}
