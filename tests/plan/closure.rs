use std::f64::consts::PI;

use glam::dvec3;
use knotmesh::geometry::{Direction, KnotVector, Surface};
use knotmesh::model::Face;
use knotmesh::{Backend, DAffine3, DVec3, Evaluator, Options};

use crate::shapes::{Random, cube, disguised, quad};
use crate::{assert_covers, assert_near, assert_solid, evaluate, mesh_of, plan_of, sides, within};

#[test]
fn a_sphere_and_a_thin_torus_are_closed_on_every_back_end_at_any_tolerance() {
    let sphere = (Surface::sphere(DVec3::ONE, 9.0).unwrap(), 2, 4.0 * PI * 81.0, 4.0 / 3.0 * PI * 729.0);
    let torus = (Surface::torus(DVec3::ONE, 20.0, 1.0).unwrap(), 0, 80.0 * PI * PI, 40.0 * PI * PI);
    for backend in [Backend::Reference, Backend::Cpu, Backend::Gpu]
        .into_iter()
        .filter(|&backend| cfg!(feature = "gpu") || backend != Backend::Gpu)
    {
        let mut evaluator = Evaluator::new(backend).unwrap();
        for (surface, euler_number, area, volume) in [sphere.clone(), torus.clone()] {
            for tolerance in [100.0, 0.5, 0.01] {
                let mesh = evaluator.mesh(&plan_of([surface.clone()], &within(tolerance))).unwrap();
                assert_solid(&mesh, euler_number);
                assert!(mesh.volume() > 0.0);
                assert_near(mesh.volume(), volume, area * tolerance);
            }
        }
    }
}

#[test]
fn a_cube_of_six_mismatched_patches_is_closed_and_outward() {
    for seed in 0..20 {
        let mut random = Random(seed);
        let patches: Vec<Surface> = cube().iter().map(|face| disguised(face, &mut random)).collect();
        // Each face then has its own spacing.
        for options in [within(0.01), within(0.01).max_edge(random.between(0.1, 0.9))] {
            let mesh = mesh_of(patches.clone(), &options);
            assert_solid(&mesh, 2);
            assert_near(mesh.volume(), 1.0, 1e-5);
            assert!(
                sides(&mesh).all(
                    |[(point, normal), (_, other)]| normal.dot(point - 0.5) > 0.49 && normal.distance(other) < 1e-4
                )
            );
        }
    }
}

/// Cuts a surface at random, so that pieces meet along parts of their edges.
pub fn shattered(surface: &Surface, depth: usize, random: &mut Random) -> Vec<Surface> {
    if depth == 0 {
        return vec![disguised(surface, random)];
    }
    let direction = Direction::BOTH[depth % 2];
    let [start, end] = surface.knots(direction).domain();
    let halves = surface.split(direction, start + (end - start) * random.between(0.3, 0.7)).unwrap();
    halves.iter().flat_map(|half| shattered(half, depth - 1, random)).collect()
}

#[test]
fn shattered_solids_close_over_their_t_junctions_at_mixed_levels_of_detail() {
    for seed in 0..12 {
        let mut random = Random(seed);
        let (whole, euler_number) = match seed % 2 {
            0 => (Surface::ellipsoid(DVec3::ZERO, dvec3(1.0, 2.0, 1.5)).unwrap(), 2),
            _ => (Surface::torus(DVec3::ZERO, 2.0, 0.7).unwrap(), 0),
        };
        let pieces = shattered(&whole, 1 + seed as usize % 4, &mut random);
        let tolerances: Vec<f64> = pieces.iter().map(|_| random.between(0.001, 0.01)).collect();
        for options in [within(0.01), within(0.01).object_tolerances(tolerances)] {
            let mesh = mesh_of(pieces.clone(), &options);
            assert_solid(&mesh, euler_number);
            assert!(mesh.volume() > 0.0, "seed {seed}");
            assert_covers(&mesh, pieces.iter().flat_map(|piece| random.points_on(piece, 400)), 0.01);
        }
    }
}

#[test]
fn a_tube_closes_against_caps_whose_seams_are_elsewhere() {
    let cap = |z: f64, turn: f64| {
        let disc = Surface::cone(DVec3::ZERO, [1.0, 0.0], 0.3).unwrap();
        disc.transformed(DAffine3::from_translation(DVec3::Z * z) * DAffine3::from_rotation_z(turn)).unwrap()
    };
    let mesh =
        mesh_of([Surface::cylinder(DVec3::ZERO, 1.0, 2.0).unwrap(), cap(0.0, 1.0), cap(2.0, 4.0)], &within(1e-3));
    assert_solid(&mesh, 2);
    assert_near(mesh.volume(), 2.0 * PI, 0.02);
}

#[test]
fn an_inward_shell_is_turned_unless_it_is_a_cavity() {
    let ball =
        |radius: f64, reversed: bool| Face::new(Surface::sphere(DVec3::ZERO, radius).unwrap()).with_reversed(reversed);
    let volume = |faces: Vec<Face>| mesh_of(faces, &within(0.005)).volume() / (4.0 / 3.0 * PI);
    assert_near(volume(vec![ball(1.0, true)]), 1.0, 0.02);
    assert_near(volume(vec![ball(2.0, false), ball(1.0, true)]), 7.0, 0.06);
}

#[test]
fn flip_reverses_open_sheets_and_leaves_closed_shells() {
    let sheet = quad(DVec3::Z * 5.0, DVec3::X, DVec3::Y);
    for (flip, up) in [(false, 1.0), (true, -1.0)] {
        let mesh = mesh_of([sheet.clone()], &within(0.1).flip(flip));
        assert!(mesh.triangles().all(|[a, b, c]| (b - a).cross(c - a).z * up > 0.0));
        assert!(sides(&mesh).all(|[(_, normal), _]| normal.z * up > 0.99));
        assert_near(mesh_of(cube(), &within(0.1).flip(flip)).volume(), 1.0, 1e-6);
    }
}

#[test]
fn gaps_close_only_within_the_sewing_distance() {
    let mut faces = cube();
    faces[1] = faces[1].transformed(DAffine3::from_translation(DVec3::X * 0.002)).unwrap();
    assert_eq!(mesh_of(faces.clone(), &within(0.01)).topology().open_edges, 8);
    assert_solid(&mesh_of(faces, &within(0.01).sew(0.003)), 2);
}

#[test]
fn edges_between_the_same_corners_are_not_sewn_unless_they_coincide() {
    let bowed = |y: f64| {
        let points = [(0.0, 0.0), (0.0, y * 5.0), (0.5, y), (0.5, y * 5.0), (1.0, 0.0), (1.0, y * 5.0)];
        Surface::bezier([2, 1], points.map(|(x, y)| dvec3(x, y, 0.0))).unwrap()
    };
    let (apart, alone) = (mesh_of([bowed(0.2), bowed(-0.2)], &within(1e-3)), mesh_of([bowed(0.2)], &within(1e-3)));
    assert_near(apart.area(), 2.0 * alone.area(), 1e-6);
    assert_eq!(apart.topology().open_edges, 2 * alone.topology().open_edges);
}

#[test]
fn a_fixed_grid_keeps_its_vertices_and_closes_where_they_coincide() {
    let plan = plan_of([Surface::sphere(DVec3::ZERO, 1.0).unwrap()], &Options::new().grid(13, 7));
    assert_eq!((plan.vertex_count(), plan.triangle_count()), (13 * 7, 2 * 12 * 6 - 2 * 12));
    assert_solid(&evaluate(&plan), 2);
    let mismatched = plan_of(cube(), &Options::new().grid(4, 6));
    assert_eq!(mismatched.vertex_count(), 6 * 4 * 6);
}

#[test]
fn the_planned_count_of_open_edges_is_the_meshes() {
    let torn_knots = KnotVector::new(1, [0.0, 0.0, 1.0, 1.0, 2.0, 2.0]).unwrap();
    let steps = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (2.0, 1.0)].map(|(x, z)| [dvec3(x, 0.0, z), dvec3(x, 1.0, z)]);
    let torn = Surface::new(torn_knots, KnotVector::bezier(1).unwrap(), steps.concat()).unwrap();
    assert_near(mesh_of([torn.clone()], &within(0.01)).area(), 2.0, 1e-6);
    let folder = tempfile::tempdir().unwrap();
    for (faces, options) in [
        (cube()[1..].to_vec(), within(0.1).max_edge(0.4)),
        (cube(), Options::new().grid(4, 6)),
        (vec![torn], within(0.01)),
    ] {
        let plan = plan_of(faces, &options);
        let summary =
            knotmesh::write::save(&plan, &mut Evaluator::new(Backend::Cpu).unwrap(), folder.path().join("out.stl"))
                .unwrap();
        assert!(summary.open_edges() > 0);
        assert_eq!(summary.open_edges(), evaluate(&plan).topology().open_edges);
    }
}
