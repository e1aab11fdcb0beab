//! Measures how far meshes of STEP and IGES faces are from their surfaces, which are known in closed form.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use knotmesh::{Backend, DVec3, Evaluator, Model, Options, Plan};

use crate::cards::{Iges, form};
use crate::part21::{Step, X, Z};
use crate::support::radius;

/// At 28 points of each triangle, the mesh is within the deviation that the plan states, and that
/// is within the tolerance. The mesh must also use the tolerance, or any fine one would pass.
#[track_caller]
fn assert_within_tolerance(model: &Model, distance: impl Fn(DVec3) -> f64) {
    for tolerance in [0.1, 0.01, 0.001] {
        let plan = Plan::new(model, &Options::new().tolerance(tolerance)).unwrap();
        assert_eq!(plan.diagnostics(), []);
        let mesh = Evaluator::new(Backend::Cpu).unwrap().mesh(&plan).unwrap();
        let steps = || (0..=6).flat_map(|i| (0..=6 - i).map(move |j| [i, j].map(|step| f64::from(step) / 6.)));
        let points = mesh.triangles().flat_map(|[a, b, c]| steps().map(move |[s, t]| a + (b - a) * s + (c - a) * t));
        let (measured, stated) =
            (points.map(|point| distance(point).abs()).fold(0., f64::max), plan.deviation().unwrap());
        assert!(measured <= 1.03 * stated && stated <= tolerance, "{measured} and {stated} at {tolerance}");
        assert!(measured > 0.4 * tolerance, "only {measured} at {tolerance}");
    }
}

fn sphere(point: DVec3) -> f64 {
    point.length() - 5.
}

fn torus(point: DVec3) -> f64 {
    (radius(point) - 5.).hypot(point.z) - 2.
}

#[test]
fn a_step_sphere_cut_at_a_slant() {
    // One cap holds a pole. The rest goes round the other, and across the seam.
    for keeps_cap in [true, false] {
        let step = Step::default();
        let start = step.vertex([1.8, 4., 2.4]);
        let circle = step.edge(
            start,
            start,
            step.placed("CIRCLE", step.frame([1.8, 0., 2.4], [0.6, 0., 0.8], [0., 1., 0.]), "4."),
        );
        let face = step.face(
            step.placed("SPHERICAL_SURFACE", step.at([0.; 3]), "5."),
            true,
            &[step.bound(&[(circle, keeps_cap)])],
        );
        assert_within_tolerance(&step.model_of(face), sphere);
    }
}

#[test]
fn a_step_cylinder_up_to_an_ellipse() {
    let step = Step::default();
    let start = step.vertex([4., 0., 9.]);
    let ellipse = step.edge(
        start,
        start,
        step.placed("ELLIPSE", step.frame([0., 0., 6.], [-0.6, 0., 0.8], [0.8, 0., 0.6]), "5.,4."),
    );
    let bounds = [step.bound(&[(step.ring([0.; 3], 4.), true)]), step.bound(&[(ellipse, false)])];
    let face = step.face(step.placed("CYLINDRICAL_SURFACE", step.at([0.; 3]), "4."), true, &bounds);
    assert_within_tolerance(&step.model_of(face), |point| radius(point) - 4.);
}

#[test]
fn a_step_cone_to_its_apex_and_a_band_of_a_torus() {
    let step = Step::default();
    let cone = step.placed("CONICAL_SURFACE", step.frame([0., 0., 5.], Z, X), "5.,45.");
    let face = step.face(cone, true, &[step.bound(&[(step.ring([0., 0., 5.], 5.), false)])]);
    assert_within_tolerance(&step.model_of(face), |point| (radius(point) - point.z) * FRAC_1_SQRT_2);

    let step = Step::default();
    let bounds = [(0., 7., true), (-2., 5., false)]
        .map(|(z, size, forward)| step.bound(&[(step.ring([0., 0., z], size), forward)]));
    let face = step.face(step.placed("TOROIDAL_SURFACE", step.at([0.; 3]), "5.,2."), true, &bounds);
    assert_within_tolerance(&step.model_of(face), torus);
}

#[test]
fn iges_faces_trimmed_in_their_parameters() {
    let trimmed = |surface: &dyn Fn(&Iges) -> usize, [x, y]: [f64; 2], size: f64| {
        let iges = Iges::default();
        let surface = surface(&iges);
        let [outer, hole] =
            [size, size / 3.].map(|it| iges.add(format!("142,0,{surface},{},0,1", iges.circle([x, y, 0.], it))));
        iges.add(format!("144,{surface},1,1,{outer},{hole}"));
        iges.model()
    };
    let placed = |iges: &Iges| ["116,0,0,0", "123,0,0,1", "123,1,0,0"].map(|record| iges.add(record));
    let ball = |iges: &Iges| {
        let [center, z, x] = placed(iges);
        iges.with(form(1), format!("196,{center},5.,{z},{x}"))
    };
    assert_within_tolerance(&trimmed(&ball, [10., 20.], 60.), sphere);
    let ring = |iges: &Iges| {
        let [center, z, x] = placed(iges);
        iges.with(form(1), format!("198,{center},{z},5.,2.,{x}"))
    };
    assert_within_tolerance(&trimmed(&ring, [180., 180.], 150.), torus);
    // The saddle z = xy / 10, whose distance is its height over the length of its gradient.
    let saddle =
        |iges: &Iges| iges.add("128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,10,0,0,0,10,0,10,10,10,0,1,0,1");
    let off_saddle = |p: DVec3| (p.z - p.x * p.y / 10.) / DVec3::new(p.y / 10., p.x / 10., 1.).length();
    assert_within_tolerance(&trimmed(&saddle, [0.5, 0.5], 0.45), off_saddle);
}

#[test]
fn an_iges_revolution_bounded_in_space() {
    let iges = Iges::default();
    let cone = iges.add(format!("120,{},{},0,{TAU}", iges.add("110,0,0,0,0,0,1"), iges.add("110,1,0,1,8,0,8")));
    let [outer, hole] = [6., 2.].map(|z| iges.add(format!("142,0,{cone},0,{},2", iges.circle([0., 0., z], z))));
    iges.add(format!("144,{cone},1,1,{outer},{hole}"));
    assert_within_tolerance(&iges.model(), |point| (radius(point) - point.z) * FRAC_1_SQRT_2);
}
