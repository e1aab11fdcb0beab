use knotmesh::{DVec3, Model};

use crate::part21::{Id, Step, X, Z, flag, list};
use crate::support::{along, assert_near, assert_on, curve, faces, middle, over, radius};

/// The model of one curve or surface with no topology.
fn alone(write: impl FnOnce(&Step) -> Id) -> Model {
    let step = Step::default();
    step.model_of(step.add(format!("GEOMETRIC_SET('',({}))", write(&step))))
}

fn trimmed(step: &Step, basis: Id, [from, to]: [f64; 2], forward: bool) -> Id {
    let trims = format!("(PARAMETER_VALUE({from:?})),(PARAMETER_VALUE({to:?}))");
    step.add(format!("TRIMMED_CURVE('',{basis},{trims},{},.PARAMETER.)", flag(forward)))
}

fn points(step: &Step, points: &[[f64; 2]]) -> String {
    list(points.iter().map(|&[x, y]| step.point([x, y, 0.])))
}

fn patch(step: &Step, basis: Id, ranges: &str) -> Id {
    step.add(format!("RECTANGULAR_TRIMMED_SURFACE('',{basis},{ranges})"))
}

#[test]
fn conics_are_exact_and_trimmed_by_their_own_parameters() {
    let conic = |kind, sizes, range, forward| {
        along(curve(&alone(|step| trimmed(step, step.placed(kind, step.at([0.; 3]), sizes), range, forward))))
    };
    let ellipse = conic("ELLIPSE", "3.,2.", [270., 90.], true);
    assert_on(&ellipse, 1e-12, |p| (p.x / 3.).hypot(p.y / 2.) - 1.);
    assert_near(ellipse[0], [0., -2., 0.]);
    assert_near(ellipse[25], [3., 0., 0.]);
    assert_near(conic("CIRCLE", "3.", [270., 90.], false)[25], [-3., 0., 0.]);
    assert_near(conic("CIRCLE", "3.", [0., 360.], true)[25], [-3., 0., 0.]);
    let hyperbola = conic("HYPERBOLA", "3.,2.", [-1., 2.], true);
    assert_on(&hyperbola, 1e-12, |p| (p.x / 3.).powi(2) - (p.y / 2.).powi(2) - 1.);
    assert_near(hyperbola[50], [3. * 2f64.cosh(), 2. * 2f64.sinh(), 0.]);
    let parabola = conic("PARABOLA", "2.", [3., -1.], false);
    assert_on(&parabola, 1e-12, |p| p.y * p.y - 8. * p.x);
    assert_near(parabola[0], [18., 12., 0.]);
}

#[test]
fn splines_take_the_knots_that_their_type_implies() {
    let knots = |kind: &str, rest: &str| {
        let model = alone(|step| {
            let points = points(step, &[[0., 0.], [1., 2.], [2., 0.], [3., 2.], [4., 0.]]);
            step.add(format!("{kind}('',2,{points},.UNSPECIFIED.,.F.,.F.{rest})"))
        });
        curve(&model).knots().knots().to_vec()
    };
    assert_eq!(knots("UNIFORM_CURVE", ""), [0., 0., 0., 1., 2., 3., 3., 3.]);
    assert_eq!(knots("QUASI_UNIFORM_CURVE", ""), [0., 0., 0., 1., 2., 3., 3., 3.]);
    assert_eq!(knots("BEZIER_CURVE", ""), [0., 0., 0., 1., 1., 2., 2., 2.]);
    assert_eq!(knots("B_SPLINE_CURVE_WITH_KNOTS", ",(4,1,3),(0.,1.,2.),$"), [0., 0., 0., 1., 2., 2., 2.]);
}

#[test]
fn uniform_and_periodic_splines_start_between_their_points() {
    let square = [[0., 0.], [2., 0.], [2., 2.], [0., 2.]];
    let spline = |kind: &str, rest: &str| {
        along(curve(&alone(|step| step.add(format!("{kind}('',2,{},$,.T.,.F.{rest})", points(step, &square))))))
    };
    let (uniform, periodic) =
        (spline("UNIFORM_CURVE", ""), spline("B_SPLINE_CURVE_WITH_KNOTS", ",(1,1,1,1,1),(0.,1.,2.,3.,4.),$"));
    assert_near(uniform[0], [1., 0., 0.]);
    assert_near(uniform[50], [1., 2., 0.]);
    assert_near(periodic[25], [1., 2., 0.]);
    assert_near(periodic[50], [1., 0., 0.]);
}

#[test]
fn a_complex_instance_gives_a_rational_spline() {
    let model = alone(|step| {
        step.add(format!(
            "(BEZIER_CURVE()BOUNDED_CURVE()B_SPLINE_CURVE(2,{},$,.F.,.F.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()\
             RATIONAL_B_SPLINE_CURVE((1.,1.,2.))REPRESENTATION_ITEM('arc'))",
            points(step, &[[1., 0.], [1., 1.], [0., 1.]])
        ))
    });
    assert_on(&along(curve(&model)), 1e-14, |p| p.length() - 1.);
    assert_eq!(model.objects()[0].name(), "#4 arc");
}

#[test]
fn composite_and_offset_curves() {
    let composite = alone(|step| {
        let line = trimmed(step, step.line([0.; 3], [2., 0., 0.]), [0., 1.5], true);
        let polyline = step.add(format!("POLYLINE('',{})", points(step, &[[5., 5.], [3., 5.], [3., 0.]])));
        let segments = [(line, ".T."), (polyline, ".F.")]
            .map(|(curve, sense)| step.add(format!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,{sense},{curve})")));
        step.add(format!("COMPOSITE_CURVE('',{},.F.)", list(segments)))
    });
    assert_eq!(curve(&composite).points(), [[0., 0., 0.], [3., 0., 0.], [3., 5., 0.], [5., 5., 0.]].map(DVec3::from));
    let offset = alone(|step| {
        let circle = step.placed("CIRCLE", step.at([0.; 3]), "3.");
        step.add(format!("OFFSET_CURVE_3D('',{circle},1.,.F.,{})", step.direction(Z)))
    });
    assert_on(&along(curve(&offset)), 1e-12, |p| p.length() - 2.);
}

#[test]
fn elementary_surfaces_are_exact_and_face_outwards() {
    let check = |kind, sizes, ranges, distance: &dyn Fn(DVec3) -> f64| {
        let model = alone(|step| patch(step, step.placed(kind, step.at([0.; 3]), sizes), ranges));
        assert_on(&over(faces(&model)[0].surface()), 1e-12, distance);
        let (point, normal) = middle(faces(&model)[0]);
        assert!(distance(point + 0.01 * normal) > 0.009, "{kind} faces inwards");
        *over(faces(&model)[0].surface()).last().unwrap()
    };
    assert_near(check("PLANE", "", "0.,2.,1.,3.,.T.,.T.", &|p| p.z), [2., 3., 0.]);
    assert_near(check("CYLINDRICAL_SURFACE", "2.", "270.,90.,0.,3.,.T.,.T.", &|p| radius(p) - 2.), [0., 2., 3.]);
    assert_near(check("CONICAL_SURFACE", "2.,45.", "0.,360.,0.,3.,.T.,.T.", &|p| radius(p) - 2. - p.z), [5., 0., 3.]);
    assert_near(check("SPHERICAL_SURFACE", "2.", "0.,180.,0.,90.,.T.,.T.", &|p| p.length() - 2.), [0., 0., 2.]);
    assert_near(
        check("TOROIDAL_SURFACE", "5.,1.", "0.,90.,0.,180.,.T.,.T.", &|p| (radius(p) - 5.).hypot(p.z) - 1.),
        [0., 4., 0.],
    );
    check("CYLINDRICAL_SURFACE", "2.", "90.,0.,0.,3.,.F.,.T.", &|p| 2. - radius(p));
}

#[test]
fn a_torus_that_crosses_its_axis_keeps_one_lobe() {
    for (kind, sizes, center) in [
        ("DEGENERATE_TOROIDAL_SURFACE", "3.,5.,.T.", 3.),
        ("DEGENERATE_TOROIDAL_SURFACE", "3.,5.,.F.", -3.),
        ("TOROIDAL_SURFACE", "3.,5.", 3.),
    ] {
        let model = alone(|step| step.placed(kind, step.at([0.; 3]), sizes));
        let points = over(faces(&model)[0].surface());
        assert_on(&points, 1e-12, |p| (radius(p) - center).hypot(p.z) - 5.);
        assert_on(&[points[0], points[14]], 1e-12, |p| radius(p) + (p.z.abs() - 4.).abs());
    }
    let step = Step::default();
    let inner = step.placed("TOROIDAL_SURFACE", step.at([0.; 3]), "-3.,5.");
    let model = step.model_of(step.face(inner, true, &[step.bound(&[(step.ring([0.; 3], 2.), true)])]));
    assert_on(&over(faces(&model)[0].surface()), 1e-12, |p| (radius(p) + 3.).hypot(p.z) - 5.);
    let (point, normal) = middle(faces(&model)[0]);
    assert!(point.dot(normal) > 0.0);
}

#[test]
fn a_cone_reaches_its_apex_only_if_the_face_does() {
    let heights = |rings: &[f64]| {
        let step = Step::default();
        let bounds: Vec<Id> =
            rings.iter().map(|&z| step.bound(&[(step.ring([0., 0., z], (2. + z).abs()), true)])).collect();
        let model = step.model_of(step.face(step.placed("CONICAL_SURFACE", step.at([0.; 3]), "2.,45."), true, &bounds));
        let bounds = faces(&model)[0].surface().bounds();
        [bounds.min().z, bounds.max().z]
    };
    let [[tip, top], [low, high], [bottom, other_tip]] = [&[3.][..], &[1., 3.], &[-5.]].map(heights);
    assert!((tip + 2.).abs() < 1e-12 && (3.0..3.5).contains(&top), "{tip} to {top}");
    assert!((0.5..1.0).contains(&low) && (3.0..3.5).contains(&high), "{low} to {high}");
    assert!((other_tip + 2.).abs() < 1e-12 && (-5.5..-5.0).contains(&bottom), "{bottom} to {other_tip}");
}

#[test]
fn unbounded_sweeps_cover_their_edges() {
    let swept = |surface: &dyn Fn(&Step) -> String, rings: &[(f64, f64)], equation: &dyn Fn(DVec3) -> f64| {
        let step = Step::default();
        let bounds: Vec<Id> =
            rings.iter().map(|&(z, radius)| step.bound(&[(step.ring([0., 0., z], radius), true)])).collect();
        let model = step.model_of(step.face(step.add(surface(&step)), true, &bounds));
        let surface = faces(&model)[0].surface();
        assert_on(&over(surface), 1e-10, equation);
        for point in rings.iter().map(|&(z, radius)| DVec3::new(0., radius, z)) {
            let [u, v] = surface.closest(point);
            assert_near(surface.point(u, v), point.into());
        }
    };
    let revolved = |step: &Step, profile: Id| {
        format!(
            "SURFACE_OF_REVOLUTION('',{profile},{})",
            step.add(format!("AXIS1_PLACEMENT('',{},$)", step.point([0.; 3])))
        )
    };
    let skew = |step: &Step| revolved(step, step.line([3., 0., 0.], [0., 1., 1.]));
    swept(&skew, &[(-4., 5.), (4., 5.)], &|p| radius(p) - p.z.hypot(3.));
    swept(&|step| revolved(step, step.line([1., 0., 0.], X)), &[(0., 2.), (0., 5.)], &|p| p.z);
    let dish = |step: &Step| revolved(step, step.placed("PARABOLA", step.frame([0.; 3], X, Z), "1."));
    swept(&dish, &[(4., 4.)], &|p| radius(p).powi(2) - 4. * p.z);
    let tube = |step: &Step| {
        let vector = step.add(format!("VECTOR('',{},0.1)", step.direction([0., 0., -1.])));
        format!("SURFACE_OF_LINEAR_EXTRUSION('',{},{vector})", step.placed("CIRCLE", step.at([0.; 3]), "2."))
    };
    swept(&tube, &[(7., 2.), (9., 2.)], &|p| radius(p) - 2.);
}

#[test]
fn offsets_are_exact_or_within_a_millionth() {
    let offset = |step: &Step, basis: Id| step.add(format!("OFFSET_SURFACE('',{basis},0.5,.F.)"));
    let torus = alone(|step| offset(step, step.placed("TOROIDAL_SURFACE", step.at([0.; 3]), "5.,1.")));
    assert_on(&over(faces(&torus)[0].surface()), 1e-12, |p| (radius(p) - 5.).hypot(p.z) - 1.5);
    // An eighth of the unit sphere, with a pole.
    let free = alone(|step| {
        let rows =
            [[1., 0.], [1., 1.], [0., 1.]].map(|[x, y]| list([[x, y, 0.], [x, y, 1.], Z].map(|at| step.point(at))));
        let basis = step.add(format!(
            "(BEZIER_SURFACE()BOUNDED_SURFACE()B_SPLINE_SURFACE(2,2,{},$,.F.,.F.,.F.)\
             RATIONAL_B_SPLINE_SURFACE(((1.,1.,2.),(1.,1.,2.),(2.,2.,4.)))REPRESENTATION_ITEM('')SURFACE())",
            list(rows)
        ));
        offset(step, basis)
    });
    assert_on(&over(faces(&free)[0].surface()), 1e-6, |p| p.length() - 1.5);
}

#[test]
fn parameter_curves_on_an_angle_are_refitted() {
    let model = alone(|step| {
        let cylinder = step.placed("CYLINDRICAL_SURFACE", step.at([0.; 3]), "2.");
        let ellipse = step.placed("ELLIPSE", step.at([0., 5., 0.]), "60.,3.");
        let pcurve = step.add(format!(
            "PCURVE('',{cylinder},{})",
            step.add(format!("DEFINITIONAL_REPRESENTATION('',({ellipse}),$)"))
        ));
        let segment = step.add(format!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{pcurve})"));
        step.add(format!(
            "CURVE_BOUNDED_SURFACE('',{cylinder},({}),.F.)",
            step.add(format!("OUTER_BOUNDARY_CURVE('',({segment}),.F.)"))
        ))
    });
    let face = faces(&model)[0];
    let image: Vec<DVec3> =
        along(&face.loops()[0].curves()[0]).iter().map(|at| face.surface().point(at.x, at.y)).collect();
    assert_on(&image, 1e-6, |p| (p.y.atan2(p.x).to_degrees() / 60.).hypot((p.z - 5.) / 3.) - 1.);
}
