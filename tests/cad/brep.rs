//! What a file knew stays in the model, and what it got wrong is mended.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use knotmesh::brep::{Body, BodyKind, Repair};
use knotmesh::geometry::Analytic;
use knotmesh::model::Unit;
use knotmesh::{DVec3, Model, read, scene};

use crate::cards::{Iges, form};
use crate::part21::{Id, Step, X, Z, flag};
use crate::solid::{assert_solid, mesh};
use crate::support::{assert_near, faces};

/// A can of radius 5 and height 8 with a ball-shaped void, and a loose disc.
fn tank(step: &Step) -> [Id; 2] {
    let pole = step.bound_of(format!("VERTEX_LOOP('',{})", step.vertex([0., 0., 5.])));
    let ball = step.shell(&[step.face(step.placed("SPHERICAL_SURFACE", step.at([0., 0., 4.]), "1."), true, &[pole])]);
    let void = step.add(format!("ORIENTED_CLOSED_SHELL('',*,{ball},.F.)"));
    let lid = step.add(format!("OPEN_SHELL('',({}))", step.disc(9., step.ring([0., 0., 9.], 2.), true)));
    [
        step.add(format!("BREP_WITH_VOIDS('tank',{},({void}))", step.shell(&step.can(5., 8.)))),
        step.add(format!("SHELL_BASED_SURFACE_MODEL('lid',({lid}))")),
    ]
}

fn outline(body: &Body) -> (&str, BodyKind, Vec<(usize, bool, bool)>) {
    (
        body.name(),
        body.kind(),
        body.shells().iter().map(|it| (it.faces().len(), it.is_closed(), it.is_void())).collect(),
    )
}

fn forms(model: &Model) -> Vec<&'static str> {
    faces(model).iter().map(|face| face.analytic().map_or("", Analytic::name)).collect()
}

#[track_caller]
fn assert_saved_whole(model: &Model) {
    let text = scene::to_json(model);
    assert!(text.contains("\"version\": 2") && read::bytes("a.json", text.as_bytes()).unwrap() == *model, "{text}");
}

#[test]
fn step_bodies_voids_forms_and_ids_are_kept_and_saved() {
    let step = Step::default();
    let items = tank(&step);
    step.product("part", &items);
    let model = step.model();
    let bodies = model.parts()[0].bodies();
    assert_eq!(outline(&bodies[0]), ("tank", BodyKind::Solid, vec![(3, true, false), (1, true, true)]));
    assert_eq!(outline(&bodies[1]), ("lid", BodyKind::Sheet, vec![(1, false, false)]));
    assert_eq!(bodies[0].source(), Some(&*items[0].to_string()));
    assert!(model.objects().iter().all(|object| object.source() == Some(object.name())));
    assert_eq!(forms(&model), ["cylinder", "plane", "plane", "sphere", "plane"]);
    assert_saved_whole(&model);
    let in_centimetres = model.converted_to(Unit::Centimetre).unwrap();
    let Some(&Analytic::Sphere { origin, radius, .. }) = faces(&in_centimetres)[3].analytic() else {
        panic!("no sphere")
    };
    assert_near(origin.with_x(radius), [0.1, 0., 0.4]);
}

#[test]
fn iges_bodies_and_forms_are_kept_and_saved() {
    let iges = Iges::default();
    let ball = iges.add(format!("510,{},0,0", iges.add(format!("196,{},3.", iges.add("116,0,0,0")))));
    iges.add(format!("186,{},1,1,{},0", iges.add(format!("514,1,{ball},1")), iges.can(1., 2.)));
    let model = iges.model();
    assert_eq!(outline(&model.parts()[0].bodies()[0]), ("", BodyKind::Solid, vec![(1, true, false), (3, true, true)]));
    assert_saved_whole(&model);

    // A surface of revolution is named by what it sweeps.
    let iges = Iges::default();
    let arc = |center: f64| iges.add(format!("100,0,{center},0,{},0,{center},1", center + 1.));
    let [cylinder, cone, disc, skew] =
        ["2,0,0,2,5,0", "3,0,0,1,2,0", "1,0,0,2,0,0", "1,0,0,1,2,2"].map(|ends| iges.add(format!("110,{ends}")));
    for profile in [cylinder, cone, disc, skew, arc(0.), arc(4.)] {
        iges.add(format!("120,{},{profile},0,{TAU}", iges.add("110,0,0,0,0,1,0")));
    }
    let model = iges.model();
    assert_eq!(forms(&model), ["cylinder", "cone", "plane", "revolution", "sphere", "torus"]);
    let Some(&Analytic::Cone { axis, radius, half_angle, .. }) = faces(&model)[1].analytic() else { panic!("no cone") };
    assert_near(axis + DVec3::new(radius, 0., half_angle), [3., -1., FRAC_PI_4]);
    assert_saved_whole(&model);
}

#[test]
fn a_step_pcurve_on_a_spline_is_kept() {
    let step = Step::default();
    let net = [[0., 0.], [0., 8.], [8., 0.], [8., 8.]].map(|[x, y]| step.point([x, y, 0.]));
    let square = step.add(format!(
        "BEZIER_SURFACE('',1,1,(({},{}),({},{})),.UNSPECIFIED.,.F.,.F.,.F.)",
        net[0], net[1], net[2], net[3]
    ));
    let in_uv = step
        .add(format!("DEFINITIONAL_REPRESENTATION('',({}),$)", step.placed("CIRCLE", step.at([0.5, 0.5, 0.]), "0.25")));
    let (circle, pcurve) =
        (step.placed("CIRCLE", step.at([4., 4., 0.]), "2."), step.add(format!("PCURVE('',{square},{in_uv})")));
    let start = step.vertex([6., 4., 0.]);
    let edge = step.edge(start, start, step.add(format!("SURFACE_CURVE('',{circle},({pcurve}),.CURVE_3D.)")));
    let model = step.model_of(step.face(square, true, &[step.bound(&[(edge, true)])]));
    let [u, v] = faces(&model)[0].coedges().next().unwrap().pcurve().unwrap().point(PI / 2.);
    assert_near(DVec3::new(u, v, 0.), [0.5, 0.75, 0.]);
    assert_saved_whole(&model);
}

#[test]
fn an_edited_surface_loses_its_form() {
    let step = Step::default();
    let model = step.model_of(step.solid(&step.can(5., 8.)));
    let mut face = faces(&model)[0].clone();
    let form = *face.analytic().unwrap();
    face.surface_mut().set_control(0, DVec3::ZERO, 1.).unwrap();
    assert!(face.analytic().is_none() && face.with_analytic(form).analytic().is_none());
}

#[test]
fn an_elbow_whose_bend_is_as_tight_as_its_pipe() {
    for has_seam in [true, false] {
        let step = Step::default();
        let [a, b] = [[8., 0., 0.], [0., 8., 0.]].map(|at| step.vertex(at));
        let frames = [step.frame([4., 0., 0.], [0., -1., 0.], X), step.frame([0., 4., 0.], X, [0., 1., 0.])];
        let [first, last] = [(a, 0), (b, 1)].map(|(at, i)| step.edge(at, at, step.placed("CIRCLE", frames[i], "4.")));
        let seam = step.edge(a, b, step.placed("CIRCLE", step.at([0.; 3]), "8."));
        let bounds = match has_seam {
            true => vec![step.bound(&[(seam, false), (first, false), (seam, true), (last, true)])],
            false => vec![step.bound(&[(first, false)]), step.bound(&[(last, true)])],
        };
        let pipe = step.face(step.placed("TOROIDAL_SURFACE", step.at([0.; 3]), "4.,4."), true, &bounds);
        let cap =
            |i: usize, ring| step.face(step.placed("PLANE", frames[i], ""), i == 0, &[step.bound(&[(ring, i == 0)])]);
        let model = step.model_of(step.solid(&[pipe, cap(0, first), cap(1, last)]));
        let mesh = mesh(&model, 0.003);
        assert!(mesh.topology().is_closed());
        assert!((mesh.volume() / (32. * PI * PI) - 1.).abs() < 0.003, "{}", mesh.volume());
    }
}

#[test]
fn a_void_behind_a_wall_thinner_than_the_tolerance() {
    let step = Step::default();
    let ball =
        |radius: &str| step.shell(&[step.face(step.placed("SPHERICAL_SURFACE", step.at([0.; 3]), radius), true, &[])]);
    let void = step.add(format!("ORIENTED_CLOSED_SHELL('',*,{},.F.)", ball("99.9")));
    let model = step.model_of(step.add(format!("BREP_WITH_VOIDS('',{},({void}))", ball("100."))));
    for tolerance in [5., 0.5, 0.05] {
        assert!(mesh(&model, tolerance).volume().abs() < 4e4 * PI * (0.1 + tolerance), "at {tolerance}");
    }
}

/// A quarter of a can, whose two arcs may have their vertices listed against the circles.
fn wedge(swapped: bool) -> Model {
    let step = Step::default();
    let [[o, a, b], [p, c, d]] = [0., 3.].map(|z| [[0., 0.], [2., 0.], [0., 2.]].map(|[x, y]| step.vertex([x, y, z])));
    let line = |from, to| step.add(format!("EDGE_CURVE('',{from},{to},$,{})", flag(true)));
    let arc = |from, to, z| {
        let circle = step.placed("CIRCLE", step.at([0., 0., z]), "2.");
        if swapped { step.edge(to, from, circle) } else { step.edge(from, to, circle) }
    };
    let [oa, ob, pc, pd, op, ac, bd] =
        [(o, a), (o, b), (p, c), (p, d), (o, p), (a, c), (b, d)].map(|(from, to)| line(from, to));
    let (ab, cd) = (arc(a, b, 0.), arc(c, d, 3.));
    let plane = |at, normal, x, edges: &[(Id, bool)]| {
        step.face(step.placed("PLANE", step.frame(at, normal, x), ""), true, &[step.bound(edges)])
    };
    let side = step.bound(&[(ab, true), (bd, true), (cd, false), (ac, false)]);
    step.model_of(step.solid(&[
        step.face(step.placed("CYLINDRICAL_SURFACE", step.at([0.; 3]), "2."), true, &[side]),
        plane([0.; 3], [0., 0., -1.], X, &[(ob, true), (ab, false), (oa, false)]),
        plane([0., 0., 3.], Z, X, &[(pc, true), (cd, true), (pd, false)]),
        plane([0.; 3], [0., -1., 0.], X, &[(oa, true), (ac, true), (pc, false), (op, false)]),
        plane([0.; 3], [-1., 0., 0.], Z, &[(op, true), (pd, true), (bd, false), (ob, false)]),
    ]))
}

#[test]
fn an_arc_whose_vertices_are_swapped_in_every_loop_is_the_short_one() {
    for swapped in [false, true] {
        let model = wedge(swapped);
        assert_solid(&model, 12. + 5. * PI, 3. * PI);
        assert_eq!(faces(&model)[0].repairs().any(|repair| repair == Repair::EdgeEndsSwapped), swapped);
    }
}

#[test]
fn a_parts_one_placement_is_the_frame_that_it_is_exported_in() {
    let top_of = |frames: &[[f64; 3]], in_assembly: bool| {
        let step = Step::default();
        let mut items: Vec<Id> = frames.iter().map(|&z| step.frame([0.; 3], z, if z == Z { X } else { Z })).collect();
        items.push(step.solid(&step.can(1., 8.)));
        let part = step.product("part", &items);
        if in_assembly {
            step.place("", step.product("whole", &[]), part, [0.; 3]);
        }
        step.model().placements()[0].transform.transform_point3(DVec3::Z * 8.)
    };
    assert_near(top_of(&[X], false), [8., 0., 0.]);
    assert_near(top_of(&[Z, X], false), [8., 0., 0.]);
    assert_near(top_of(&[X, [0., 1., 0.]], false), [0., 0., 8.]);
    assert_near(top_of(&[X], true), [0., 0., 8.]);
}

/// A loose can of radius 5 and height 8, whose side has this boundary on a NURBS cylinder.
fn loose_can(pcurves: [[f64; 2]; 2], top_in_space: f64) -> Iges {
    let iges = Iges::default();
    let (corner, knots) =
        (|i: usize| (i as f64 * FRAC_PI_4, if i % 2 == 1 { 0.5f64.sqrt() } else { 1. }), "0,0,0,1,1,2,2,3,3,4,4,4");
    let weights: Vec<String> = (0..18).map(|i| corner(i % 9).1.to_string()).collect();
    let point = |i: usize| {
        let ((angle, weight), z) = (corner(i % 9), i / 9 * 10);
        format!("{},{},{z}", 5. * angle.cos() / weight, 5. * angle.sin() / weight)
    };
    let points: Vec<String> = (0..18).map(point).collect();
    let side = iges.add(format!(
        "128,8,1,2,1,1,0,0,0,0,{knots},0,0,10,10,{},{},0,4,0,10",
        weights.join(","),
        points.join(",")
    ));
    let [[left, right], [bottom, top]] = pcurves;
    let outline = iges.with(
        form(63),
        format!("106,1,5,0,{left},{bottom},{right},{bottom},{right},{top},{left},{top},{left},{bottom}"),
    );
    let (x, y) = (5. * (left * TAU / 4.).cos(), 5. * (left * TAU / 4.).sin());
    let [low, high] = [0., top_in_space].map(|z| iges.add(format!("100,{z},0,0,{x},{y},{x},{y}")));
    let [up, down] =
        [(0., top_in_space), (top_in_space, 0.)].map(|(from, to)| iges.add(format!("110,{x},{y},{from},{x},{y},{to}")));
    let in_space = iges.add(format!("102,4,{low},{up},{high},{down}"));
    iges.add(format!("144,{side},1,0,{}", iges.add(format!("142,0,{side},{outline},{in_space},0"))));
    for z in [0., top_in_space] {
        iges.with(form(1), format!("108,0,0,1,{z},{}", iges.circle([0., 0., z], 5.)));
    }
    iges
}

#[test]
fn pcurves_may_run_past_the_seam_of_a_closed_nurbs_surface() {
    for left in [0., 1., -3.] {
        assert_solid(&loose_can([[left, left + 4.], [0., 8.]], 8.).model(), 130. * PI, 200. * PI);
    }
}

#[test]
fn faces_that_carry_one_curve_in_space_are_sewn_though_a_pcurve_strays_from_it() {
    let model = loose_can([[0., 4.], [0., 8.008]], 8.).model();
    assert_eq!(faces(&model)[0].loops().len(), 1);
    assert!(mesh(&model, 0.03).topology().is_closed());
}

#[test]
fn a_hole_with_no_curve_is_no_hole() {
    let iges = Iges::default();
    let square = iges.square(form(0));
    let empty = iges.add(format!("142,0,{square},0,0,0"));
    iges.add(format!("144,{square},0,1,0,{empty}"));
    let model = iges.model();
    assert_eq!(faces(&model)[0].repairs().collect::<Vec<_>>(), [Repair::EmptyLoopDropped]);
    assert!((mesh(&model, 0.1).area() - 100.).abs() < 1e-4);
}
