use std::f64::consts::PI;

use knotmesh::geometry::Implicit;
use knotmesh::mesh::Mesh;
use knotmesh::plan::PlanError;
use knotmesh::{DAffine3, DVec3, Model, Options, Plan};

use crate::{SPHERE, TORUS, mesh, plan, surface, within};

#[track_caller]
fn assert_solid(mesh: &Mesh, euler_number: i64) {
    let topology = mesh.topology();
    assert_eq!((topology.open_edges, topology.non_manifold_edges, topology.euler_number()), (0, 0, euler_number));
    assert!(mesh.volume() > 0.0);
}

/// The largest of a distance over the corners, sides and middles of the triangles.
fn farthest(mesh: &Mesh, distance: impl Fn(DVec3) -> f64) -> f64 {
    let probes = |[a, b, c]: [DVec3; 3]| [a, a.midpoint(b), b.midpoint(c), c.midpoint(a), (a + b + c) / 3.0];
    mesh.triangles().flat_map(probes).map(|point| distance(point).abs()).fold(0.0, f64::max)
}

#[test]
fn a_sphere_and_a_torus_are_closed_and_within_the_tolerance() {
    let sphere: fn(DVec3) -> f64 = |point| point.length() - 1.0;
    let torus: fn(DVec3) -> f64 = |point| (point.truncate().length() - 1.0).hypot(point.z) - 0.4;
    let shapes = [(SPHERE, sphere, 2, 4.0 * PI, 4.0 / 3.0 * PI), (TORUS, torus, 0, 1.6 * PI * PI, 0.32 * PI * PI)];
    for (text, distance, euler_number, area, volume) in shapes {
        for tolerance in [1e-2, 1e-3] {
            let plan = plan(surface(text, 1.5), &within(tolerance));
            let (mesh, deviation) = (mesh(&plan), plan.deviation().unwrap());
            assert_solid(&mesh, euler_number);
            let found = farthest(&mesh, distance);
            assert!(0.3 * tolerance < found && found <= deviation && deviation <= tolerance, "{found} {deviation}");
            assert!((mesh.area() / area - 1.0).abs() < 3.0 * tolerance);
            assert!((mesh.volume() - volume).abs() < area * tolerance);
        }
    }
}

#[test]
fn the_angle_and_the_edge_length_are_kept_and_nothing_is_a_sliver() {
    let sides = |options| {
        let mesh = mesh(&plan(surface(SPHERE, 1.5), &options));
        let lengths = mesh.triangles().flat_map(|[a, b, c]| [a.distance(b), b.distance(c), c.distance(a)]);
        lengths.fold([f64::INFINITY, 0.0], |[least, most], length| [length.min(least), length.max(most)])
    };
    for (options, limit) in [(Options::new().angle(5.0), 5.0_f64.to_radians()), (within(1.0).max_edge(0.1), 0.1)] {
        let [least, most] = sides(options);
        assert!(0.7 * limit < most && most <= limit && least > most / 15.0, "{least} {most}");
    }
}

#[test]
fn creases_and_singular_points_are_within_the_tolerance() {
    let cube = mesh(&plan(surface("max(abs(x), abs(y), abs(z)) = 1", 1.3), &within(0.05)));
    assert_solid(&cube, 2);
    let nearest = |point: DVec3| cube.triangles().flatten().map(|it| it.distance(point)).fold(f64::MAX, f64::min);
    assert!(nearest(DVec3::ONE) < 0.06 && nearest(-DVec3::ONE) < 0.06);
    let cone = plan(surface("x^2 + y^2 = z^2", 1.0), &Options::new().tolerance(0.02).angle(20.0));
    assert!(farthest(&mesh(&cone), |point| (point.truncate().length() - point.z.abs()) / 2.0_f64.sqrt()) < 0.02);
    assert!(cone.triangle_count() < 500_000);
}

#[test]
fn a_vanishing_gradient_and_a_surface_that_touches_its_box_stay_closed() {
    for (text, reach) in [("(x^2 + y^2 + z^2 - 1)^3", 1.5), (SPHERE, 1.0), ("1 = 1 / (x^2 + y^2 + z^2)", 2.0)] {
        let mesh = mesh(&plan(surface(text, reach), &within(0.005)));
        assert_solid(&mesh, 2);
        assert!(farthest(&mesh, |point| point.length() - 1.0) < 0.005, "{text}");
    }
    assert_solid(&mesh(&plan(surface("max(abs(x), abs(y), abs(z)) = 0.3", 0.3), &within(0.05))), 2);
}

#[test]
fn pieces_smaller_than_the_first_cells_are_found() {
    assert_solid(&mesh(&plan(surface("hypot(x - 3.1, y, z + 7) = 0.01", 100.0), &within(0.001))), 2);
    assert_solid(
        &mesh(&plan(surface("min(hypot(x, y, z) - 0.5, hypot(x - 0.7, y - 0.7, z) - 0.02)", 1.0), &within(0.01))),
        4,
    );
}

#[test]
fn poles_jumps_and_gaps_make_no_walls() {
    for text in ["1 / x", "1 / (x - 0.3) + y^2 / 10", "atan2(y, x - 2)", "sqrt(-1 - x^2) + y", "x^2 + 1", "x^2"] {
        let plan = plan(surface(text, 1.0), &within(0.01));
        assert!(plan.triangle_count() == 0 && plan.omissions()[0].cause.contains("no surface"), "{text}");
    }
    let sheets = mesh(&plan(surface("tan(x)", 4.0), &within(0.01)));
    assert!((sheets.area() - 3.0 * 64.0).abs() < 1e-3);
    let dome = mesh(&plan(surface("z = sqrt(1 - x^2 - y^2)", 1.5), &within(0.005)));
    assert!(dome.area() > PI && farthest(&dome, |point| point.length() - 1.0) < 0.005);
}

#[test]
fn a_term_that_overflows_to_nothing_changes_nothing() {
    // The step is zero in all of the box, but the chain rule gives it no slope.
    let [plain, stepped] = ["", " + 1 / (1 + exp(1000 + x))"]
        .map(|step| mesh(&plan(surface(&format!("x^2 + y^2 + z^2 - 1{step}"), 2.0), &within(0.01))));
    assert_eq!(stepped.triangles().count(), plain.triangles().count());
    for vertex in stepped.parts()[0].vertices() {
        let [position, normal] = [vertex.position, vertex.normal].map(|vector| DVec3::from(vector.map(f64::from)));
        assert!(normal.distance(position) < 1e-5, "{vertex:?}");
    }
}

#[test]
fn only_an_open_surface_can_be_flipped() {
    for (flip, side) in [(false, 1.0), (true, -1.0)] {
        let sheet = mesh(&plan(surface("z = 0.25", 1.0), &Options::new().grid(5, 9).flip(flip)));
        assert_eq!((sheet.topology().triangles, sheet.topology().open_edges), (64, 24));
        assert!(sheet.triangles().all(|[a, b, c]| (b - a).cross(c - a).z * side > 0.0));
        assert!(sheet.parts()[0].vertices().iter().all(|vertex| vertex.normal == [0.0, 0.0, side as f32]));
        assert_solid(&mesh(&plan(surface(SPHERE, 1.5), &within(0.1).flip(flip))), 2);
    }
}

#[test]
fn size_place_and_mirroring_make_no_difference() {
    let count = plan(surface(SPHERE, 1.5), &within(0.01)).triangle_count();
    for (radius, x) in [(1e-12, 0.0), (1e12, 0.0), (1.0, 1e8)] {
        let (text, center) = (format!("(x - {x})^2 + y^2 + z^2 = {radius}^2"), DVec3::X * x);
        let written = Implicit::new(&text, [center - 1.5 * radius, center + 1.5 * radius]).unwrap();
        let mirror = DAffine3::from_translation(center) * DAffine3::from_scale(DVec3::splat(-radius));
        for shape in [written, surface(SPHERE, 1.5).transformed(mirror).unwrap()] {
            let plan = plan(shape, &within(0.01 * radius));
            assert_solid(&mesh(&plan), 2);
            assert!(farthest(&mesh(&plan), |point| point.distance(center) / radius - 1.0) < 0.01);
            assert_eq!(plan.triangle_count(), count);
        }
    }
}

#[test]
fn a_tangled_field_is_still_manifold() {
    let tangle = surface("max(sin(91*x*y + 57*z) + sin(73*y*z + 41*x), hypot(x, y, z) - 0.9)", 1.0);
    let topology = mesh(&plan(tangle, &Options::new().grid(24, 24))).topology();
    assert!(topology.triangles > 10_000 && topology.is_closed() && topology.non_manifold_edges == 0, "{topology:?}");
}

#[test]
fn a_request_past_the_limit_is_refused() {
    let model = Model::new([surface(SPHERE, 1.5)]);
    let grid = Options::new().grid(1 << 20, 1 << 20);
    for options in
        [within(1e-9), within(1.0).max_edge(1e-5), grid, Options::new().angle(1e-3), within(1e-3).max_triangles(2000)]
    {
        assert!(matches!(Plan::new(&model, &options), Err(PlanError::TooLarge { .. })), "{options:?}");
    }
}
