//! Sewing and orientation: what is closed, and which way it faces, at any tolerance.

use std::f64::consts::PI;

use glam::dvec3;
use knotmesh::brep::{Body, BodyKind, Builder, Coedge, Face, Loop, Shell, TrimLoop};
use knotmesh::diagnostic::{Kind, Severity};
use knotmesh::geometry::{Curve, Surface};
use knotmesh::model::Node;
use knotmesh::plan::{PlanError, Prepared, Progress};
use knotmesh::{DAffine3, DVec3, Model, Options, Plan};

use crate::closure::shattered;
use crate::shapes::{Random, circle, cube, disguised, quad};
use crate::{assert_near, assert_solid, evaluate, mesh_of, within};

fn moved(faces: Vec<Surface>, transform: DAffine3) -> Vec<Surface> {
    faces.iter().map(|face| face.transformed(transform).unwrap()).collect()
}

fn block(size: [f64; 3]) -> Vec<Surface> {
    moved(cube(), DAffine3::from_scale(size.into()))
}

/// Each face is turned any way round, and moved by up to `gap`.
fn loosened(faces: &[Surface], gap: f64, random: &mut Random) -> Vec<Surface> {
    let loose = |face| disguised(face, random).transformed(DAffine3::from_translation(random.offset(gap))).unwrap();
    faces.iter().map(loose).collect()
}

#[test]
fn closure_and_topology_are_the_same_at_every_tolerance() {
    for seed in 0..24 {
        let mut random = Random(seed);
        let (faces, euler_number) = match seed % 3 {
            0 => (shattered(&Surface::ellipsoid(DVec3::ZERO, dvec3(1.0, 2.0, 1.5)).unwrap(), 3, &mut random), 2),
            1 => (shattered(&Surface::torus(DVec3::ZERO, 2.0, 0.7).unwrap(), 3, &mut random), 0),
            _ => (block([1.0, 2.0, 3.0]).iter().flat_map(|face| shattered(face, 1, &mut random)).collect(), 2),
        };
        let mut faces = loosened(&faces, 10f64.powf(random.between(-8.0, -4.3)), &mut random);
        // Every fourth has a face too few, and has to stay open.
        let is_closed = seed % 4 != 3;
        faces.truncate(faces.len() - usize::from(!is_closed));
        for tolerance in [3.0, 0.1, 3e-3, 2e-4] {
            let mesh = mesh_of(faces.clone(), &within(tolerance));
            let topology = mesh.topology();
            let found = (topology.is_closed(), topology.non_manifold_edges, topology.euler_number());
            assert_eq!(found, (is_closed, 0, euler_number - i64::from(!is_closed)), "seed {seed} at {tolerance}");
            assert!(!is_closed || mesh.volume() > 0.0, "seed {seed} at {tolerance}");
        }
    }
}

#[test]
fn a_wall_thinner_than_the_sewing_tolerance_keeps_its_volume() {
    for (seed, gap) in [0.0, 1e-6, 1e-4, 1e-3].into_iter().cycle().take(24).enumerate() {
        let faces = loosened(&block([400.0, 250.0, 0.035]), gap, &mut Random(seed as u64));
        for options in [Options::new(), Options::new().sew(5.0)] {
            let mesh = mesh_of(faces.clone(), &options);
            assert_solid(&mesh, 2);
            assert_near(mesh.volume(), 3500.0, 1.0 + 2e5 * gap);
        }
    }
}

#[test]
fn a_hole_smaller_than_the_sewing_tolerance_stays_a_hole() {
    let drilled = |(i, face): (usize, Surface)| {
        let hole = TrimLoop::hole([circle([0.5, 0.5], 0.1 / 5000.0)]);
        if i < 4 { Face::new(face) } else { Face::new(face).with_loop(hole) }
    };
    let mut faces: Vec<Face> = block([5000.0, 5000.0, 2.0]).into_iter().enumerate().map(drilled).collect();
    let open = mesh_of(faces[5..].to_vec(), &Options::new()).topology();
    assert_eq!(open.euler_number(), 0);
    faces.push(Face::new(Surface::cylinder(dvec3(2500.0, 2500.0, 0.0), 0.1, 2.0).unwrap()));
    assert_solid(&mesh_of(faces, &Options::new()), 0);
}

#[test]
fn a_wide_sewing_tolerance_leaves_a_sound_solid_alone() {
    let mut faces = block([100.0, 60.0, 2.0]);
    faces.push(Surface::sphere(DVec3::Z * 5.0, 0.2).unwrap());
    assert_eq!(mesh_of(faces.clone(), &within(1e-3).sew(3.0)), mesh_of(faces, &within(1e-3)));
}

#[test]
fn boxes_that_share_a_wall_both_face_outward() {
    for turned in [[true, true], [false, true], [true, false], [false, false]] {
        let of_box = |i: usize| {
            let faces = moved(cube(), DAffine3::from_translation(DVec3::X * i as f64));
            faces.into_iter().map(move |face| Face::new(face).with_reversed(turned[i]))
        };
        let mesh = mesh_of((0..2).flat_map(of_box), &within(0.1));
        assert_eq!(mesh.topology().open_edges, 0);
        assert_near(mesh.volume(), 2.0, 1e-6);
    }
}

#[test]
fn a_cavity_stays_one_behind_a_thin_wall_and_against_it() {
    for (center, radius) in [(DVec3::ZERO, 0.999), (DVec3::X * 0.5, 0.5)] {
        let cavity = Face::new(Surface::sphere(center, radius).unwrap()).with_reversed(true);
        let model = Model::new([Face::new(Surface::sphere(DVec3::ZERO, 1.0).unwrap()), cavity]);
        let prepared = Prepared::new(&model, &Options::new()).unwrap();
        let [body] = prepared.brep(0).bodies() else { panic!("expected one body") };
        assert_eq!(body.shells().iter().map(Shell::is_void).collect::<Vec<_>>(), [false, true]);
        for tolerance in [0.1, 0.001] {
            let volume = evaluate(&prepared.plan(&within(tolerance)).unwrap()).volume();
            assert_near(volume, 4.0 / 3.0 * PI * (1.0 - radius.powi(3)), 4.0 * PI * tolerance);
        }
    }
}

fn model_of(builder: Builder) -> Model {
    let mut model = Model::default();
    let part = model.add_brep("", builder);
    model.add_node(Node::new("").with_part(part));
    model
}

#[test]
fn a_stated_void_is_one_whichever_way_its_faces_are_given() {
    let mut builder = Builder::new();
    let [outer, inner] = [2.0, 1.0].map(|radius| builder.add(Surface::sphere(DVec3::ZERO, radius).unwrap()));
    builder.body(Body::new(BodyKind::Solid, [Shell::closed([outer]), Shell::void([inner])]));
    assert_near(evaluate(&Plan::new(&model_of(builder), &within(0.005)).unwrap()).volume(), 28.0 / 3.0 * PI, 0.2);
}

#[test]
fn a_solid_that_does_not_close_is_a_defect() {
    let mut builder = Builder::new();
    let faces: Vec<_> = cube().into_iter().skip(1).map(|face| builder.add(face)).collect();
    builder.body(Body::new(BodyKind::Solid, [Shell::closed(faces)]).with_name("crate"));
    let plan = Plan::new(&model_of(builder), &Options::new()).unwrap();
    let [defect] = plan.diagnostics() else { panic!("{:?}", plan.diagnostics()) };
    assert_eq!((defect.kind(), defect.severity(), defect.count()), (Kind::OpenSolid, Severity::Defect, 4));
    assert!(defect.to_string().contains("crate, does not close"), "{defect}");
}

#[test]
fn a_sewn_gap_wider_than_the_tolerance_is_a_defect_of_its_faces() {
    let strips = [0.0, 1.01, 5.0].map(|x| quad(DVec3::X * x, DVec3::X, DVec3::Y));
    let plan = Plan::new(&Model::new(strips), &within(0.001).sew(0.02)).unwrap();
    let found: Vec<_> = plan.diagnostics().iter().map(|it| (it.kind(), it.object())).collect();
    assert_eq!(found, [0, 1].map(|object| (Kind::OverTolerance, Some(object))));
    assert_near(plan.edge_gap(), 0.01, 1e-9);
}

#[test]
fn a_trim_loop_cuts_a_face_that_edges_bound() {
    let mut builder = Builder::new();
    let mut rim = |z: f64| {
        let vertex = builder.vertex(dvec3(0.0, 1.0, z)).unwrap();
        let ring = Curve::elliptic_arc(DVec3::Z * z, DVec3::Y, DVec3::NEG_X, [0.0, 2.0 * PI]).unwrap();
        Loop::new([Coedge::new(&builder.edge(ring, [vertex; 2]), z > 2.0)])
    };
    let band =
        Face::new(Surface::cylinder(DVec3::ZERO, 1.0, 4.0).unwrap()).with_edge_loop(rim(1.0)).with_edge_loop(rim(3.0));
    // The face's own seam is at a quarter turn, so the window is cut on both its sides.
    let window = crate::shapes::polygon(&[[PI / 4.0, 0.4], [0.75 * PI, 0.4], [0.75 * PI, 0.6], [PI / 4.0, 0.6]]);
    assert_near(mesh_of([band.with_loop(TrimLoop::hole(window))], &within(1e-4)).area(), 4.0 * PI - 0.4 * PI, 0.01);
}

#[test]
fn a_prepared_model_plans_as_a_new_one_in_any_order() {
    let mut random = Random(5);
    let mut faces: Vec<Face> =
        shattered(&Surface::torus(DVec3::ZERO, 2.0, 0.7).unwrap(), 2, &mut random).into_iter().map(Face::new).collect();
    let surface = random.surface(0.3, 2.0).with_domain([[0.0, 1.0]; 2]).unwrap();
    faces.push(Face::new(surface).with_loop(TrimLoop::hole([circle([0.5, 0.5], 0.3)])));
    let model = Model::new(faces);
    let prepared = Prepared::new(&model, &Options::new()).unwrap();
    for options in [within(0.1), within(1e-3), Options::new().grid(5, 4), within(0.02).max_edge(0.3), within(0.1)] {
        assert_eq!(evaluate(&prepared.plan(&options).unwrap()), evaluate(&Plan::new(&model, &options).unwrap()));
    }
    assert!(matches!(prepared.plan(&Options::new().sew(0.1)), Err(PlanError::Option(_))));
}

#[test]
fn preparing_and_planning_report_progress_and_can_be_cancelled() {
    let (model, progress) = (Model::new(cube()), Progress::new());
    let options = Options::new().progress(&progress);
    assert_eq!(progress.fraction(), 0.0);
    let prepared = Prepared::new(&model, &options).unwrap();
    assert_eq!(progress.fraction(), 1.0);
    progress.cancel();
    assert_eq!(prepared.plan(&options).unwrap_err(), PlanError::Cancelled);
    assert!(progress.fraction() < 1.0);
    assert_eq!(Prepared::new(&model, &options).unwrap_err(), PlanError::Cancelled);
    assert_eq!(prepared.plan(&Options::new()).unwrap().triangle_count(), 12);
}
