use std::f64::consts::{FRAC_PI_2, PI};

use knotmesh::model::Face;
use knotmesh::{DVec3, Model};

use crate::cards::{Entry, Iges, form};
use crate::support::{along, assert_near, assert_on, curve, faces, middle, over, radius};

fn model(write: impl FnOnce(&Iges) -> usize) -> Model {
    let iges = Iges::default();
    write(&iges);
    iges.model()
}

fn face(write: impl FnOnce(&Iges) -> usize) -> Face {
    let model = model(write);
    assert_eq!(model.objects().len(), 1);
    faces(&model)[0].clone()
}

fn points(entry: Entry, record: &str) -> Vec<DVec3> {
    along(curve(&model(|iges| iges.with(entry, record))))
}

#[test]
fn arcs_and_conics() {
    assert_near(points(form(0), "100,3.,1.,0,1.,2.,1.,-2.")[25], [-1., 0., 3.]);
    // Each is turned or moved from its standard position.
    for (kind, [a, b, c, d, e, f], [x, y, end_x, end_y]) in [
        (1, [5., 6., 5., 0., 0., -16.], [1., 1., 2., -2.]),
        (1, [1., 0., 4., -2., 0., -3.], [3., 0., 1., 1.]),
        (2, [0., 1., 0., 0., 0., -4.], [-1., -4., -8., -0.5]),
        (2, [-1., 0., 1., 0., 0., -9.], [4., 5., -4., 5.]),
        (3, [1., 0., 0., -2., -1., 3.], [3., 6., 0., 3.]),
    ] {
        let points = points(form(kind), &format!("104,{a},{b},{c},{d},{e},{f},0,{x},{y},{end_x},{end_y}"));
        assert_on(&points, 1e-12, |p| a * p.x * p.x + b * p.x * p.y + c * p.y * p.y + d * p.x + e * p.y + f);
        assert_near(points[0], [x, y, 0.]);
        assert_near(points[50], [end_x, end_y, 0.]);
        assert!(
            kind != 1 || (points[1] - points[0]).cross(points[2] - points[1]).z > 0.0,
            "an ellipse runs anticlockwise"
        );
    }
}

#[test]
fn polylines_and_splines() {
    assert_near(points(form(63), "106,1,3,7.,1,0,2,0,2,2")[50], [1., 0., 7.]);
    assert_near(points(form(13), "106,3,2,0,0,0,9,9,9,2,4,6,9,9,9")[25], [1., 2., 3.]);
    // (t, t², t³) from 0 to 3, in two pieces.
    let cubic = points(form(0), "112,3,2,3,2,0,1,3,0,1,0,0,0,0,1,0,0,0,0,1,1,1,0,0,1,2,1,0,1,3,3,1");
    assert_on(&cubic, 1e-12, |p| (p.y - p.x.powi(2)).hypot(p.z - p.x.powi(3)));
    assert_near(cubic[50], [3., 9., 27.]);
    let arc = points(form(0), "126,2,2,1,0,0,0,0,0,0,1,1,1,1,1,2,1,0,0,1,1,0,0,1,0,0,0.5");
    assert_on(&arc, 1e-14, |p| p.length() - 1.);
    assert_near(arc[50], [0.6, 0.8, 0.]);
}

#[test]
fn a_power_basis_surface_has_s_before_t() {
    // (s, t, s²·t) over [0, 2] × [0, 3].
    let terms: Vec<&str> = (0..48).map(|at| if [1, 16 + 4, 32 + 6].contains(&at) { "1" } else { "0" }).collect();
    let points = over(face(|iges| iges.add(format!("114,3,1,1,1,0,2,0,3,{}", terms.join(",")))).surface());
    assert_on(&points, 1e-12, |p| p.z - p.x * p.x * p.y);
    assert_near(points[224], [2., 3., 12.]);
}

#[test]
fn ruled_surfaces_pair_points_by_length_or_by_parameter() {
    let ruled = |kind, first: &'static str, second: &'static str, opposed: i32| {
        over(
            face(|iges| iges.with(form(kind), format!("118,{},{},{opposed},0", iges.add(first), iges.add(second))))
                .surface(),
        )
    };
    let axis = "110,0,0,0,0,0,1.";
    let helicoid = ruled(1, "100,0,0,0,1.,0,0,1.", axis, 0);
    let rulings =
        helicoid.chunks(15).map(|row| DVec3::new(row[0].y.atan2(row[0].x), row[14].z, 0.)).collect::<Vec<_>>();
    assert_on(&rulings, 1e-6, |pair| pair.x - pair.y * FRAC_PI_2);
    // x = t², so equal parameters are not equal lengths.
    let uneven = "126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,0,1,0,0,1,0,1,1,0,0,1";
    for (kind, opposed, rule) in [(0, 0, (|z| z) as fn(f64) -> f64), (1, 0, |z| z * z), (0, 1, |z| 1. - z)] {
        let rulings = ruled(kind, uneven, axis, opposed)
            .chunks(15)
            .map(|row| DVec3::new(row[0].x, row[14].z, 0.))
            .collect::<Vec<_>>();
        assert_on(&rulings, 1e-6, |pair| pair.x - rule(pair.y));
    }
}

#[test]
fn sweeps_have_the_standards_extent_and_normal() {
    let turned = face(|iges| {
        iges.add(format!("120,{},{},{FRAC_PI_2},{PI}", iges.add("110,0,0,0,0,0,1"), iges.add("110,2,0,0,2,0,3")))
    });
    assert_near(over(turned.surface())[0], [0., 2., 0.]);
    assert_near(over(turned.surface())[224], [-2., 0., 3.]);
    let (point, normal) = middle(&turned);
    assert_near(normal, [-point.x / 2., -point.y / 2., 0.]);
    let tube = over(face(|iges| iges.add(format!("122,{},2,1,3", iges.circle([0.; 3], 2.)))).surface());
    assert_on(&tube, 1e-12, |p| p.x.hypot(p.y - p.z / 3.) - 2.);
    assert_near(tube[224], [2., 1., 3.]);
}

#[test]
fn an_offset_goes_to_the_side_of_its_indicator() {
    for side in [1., -1.] {
        let moved = face(|iges| iges.add(format!("140,0,0,{side},2.,{}", iges.square(iges.shift([0., 0., 1.])))));
        assert_on(&over(moved.surface()), 1e-9, |p| p.z - 1. - 2. * side);
    }
}

#[test]
fn closed_analytic_surfaces_are_shapes_by_themselves() {
    let ball = face(|iges| iges.add(format!("196,{},2.", iges.add("116,0,0,1"))));
    assert_on(&over(ball.surface()), 1e-12, |p| p.distance(DVec3::Z) - 2.);
    let torus = face(|iges| iges.add(format!("198,{},{},5.,1.", iges.add("116,0,0,0"), iges.add("123,0,0,1"))));
    assert_on(&over(torus.surface()), 1e-12, |p| (radius(p) - 5.).hypot(p.z) - 1.);
}

#[test]
fn a_parameter_curve_is_used_only_where_it_is_sound() {
    let uses_parameters = |parametric: Option<[f64; 3]>, model: Option<[f64; 3]>| {
        let face = face(|iges| {
            let square = iges.square(form(0));
            let [parametric, model] = [(parametric, 0.2), (model, 2.)]
                .map(|(center, radius)| center.map_or(0, |center| iges.circle(center, radius)));
            iges.add(format!("144,{square},1,0,{}", iges.add(format!("142,0,{square},{parametric},{model},0"))))
        });
        assert!(face.is_trimmed());
        !face.loops().is_empty()
    };
    let (right, wrong) = (Some([0.5, 0.5, 0.]), Some([0.4, 0.5, 0.]));
    assert!(uses_parameters(right, None) && uses_parameters(right, Some([5., 5., 0.])));
    assert!(uses_parameters(right, Some([5., 5., 9.])), "the curve in space is off the surface");
    assert!(!uses_parameters(wrong, Some([5., 5., 0.])) && !uses_parameters(None, Some([5., 5., 0.])));
}

#[test]
fn a_parameter_curve_with_all_its_detail_in_one_corner_is_sound() {
    let face = face(|iges| {
        let square = iges.square(form(0));
        let detail: String = (0..100).map(|step| format!("{},0,", f64::from(step) / 1000.)).collect();
        let parametric = iges.with(form(63), format!("106,1,102,0,{detail}1,0,1,1"));
        let sides =
            ["0,0,0,10,0,0", "10,0,0,10,10,0", "10,10,0,0,0,0"].map(|ends| iges.add(format!("110,{ends}")).to_string());
        let model = iges.add(format!("102,3,{}", sides.join(",")));
        iges.add(format!("144,{square},1,0,{}", iges.add(format!("142,0,{square},{parametric},{model},0"))))
    });
    assert_eq!(face.loops().len(), 1);
}

#[test]
fn parameter_curves_on_a_revolution_have_the_angle_second() {
    let face = face(|iges| {
        let surface =
            iges.add(format!("120,{},{},0,6.28318", iges.add("110,0,0,0,0,0,1"), iges.add("110,2,0,0,2,0,10")));
        let boundary = |radius| iges.add(format!("141,1,2,{surface},1,0,1,1,{}", iges.circle([0.5, 1., 0.], radius)));
        iges.add(format!("143,1,{surface},2,{},{}", boundary(0.1), boundary(0.4)))
    });
    for (trim, (radius, is_hole)) in face.loops().iter().zip([(0.1, true), (0.4, false)]) {
        let image: Vec<DVec3> = along(&trim.curves()[0]).iter().map(|at| face.surface().point(at.x, at.y)).collect();
        assert_on(&image, 1e-6, |p| (p.z / 10. - 0.5).hypot(p.y.atan2(p.x) - 1.) - radius);
        assert_eq!(trim.is_hole(), is_hole);
    }
    assert_eq!(face.loops().len(), 2);
}

#[test]
fn an_offset_curve_goes_along_its_normal_crossed_with_its_tangent() {
    let offset = |basis: &'static str, range: &str| {
        along(curve(&model(|iges| iges.add(format!("130,{},1,0,0,0,0.25,0,0,0,0,0,1,{range}", iges.add(basis))))))
    };
    let arc = offset("100,0,0,0,2.,0,-2.,0", &format!("0,{FRAC_PI_2}"));
    assert_on(&arc, 1e-12, |p| p.length() - 1.75);
    assert_near(arc[50], [0., 1.75, 0.]);
    // The parabola (t, t²), whose parameter the offset keeps.
    let parabola = offset("126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,0,0,0,0.5,0,0,1,1,0,0,1", "0,1");
    for (point, t) in parabola.iter().zip((0..=50).map(|step| f64::from(step) / 50.)) {
        let exact = DVec3::new(t, t * t, 0.) + 0.25 * DVec3::new(-2. * t, 1., 0.).normalize();
        assert!(point.distance(exact) < 1e-6, "{point} is not {exact}");
    }
}

#[test]
fn parameter_curves_on_analytic_surfaces_are_in_degrees() {
    // Each stands at (0, 0, 1), with its z along z and its x along y.
    let round = |radius: f64, angle: f64, z: f64| {
        let (sin, cos) = angle.to_radians().sin_cos();
        DVec3::new(-radius * sin, radius * cos, 1. + z)
    };
    let (sin, cos) = (|angle: f64| angle.to_radians().sin(), |angle: f64| angle.to_radians().cos());
    type ClosedForm<'a> = &'a dyn Fn(f64, f64) -> DVec3;
    let cases: [(&str, ClosedForm); 5] = [
        ("190,C,Z,X", &|u, v| DVec3::new(-v, u, 1.)),
        ("192,C,Z,2.,X", &|u, v| round(2., u, v)),
        ("194,C,Z,2.,30.,X", &|u, v| round(2. + v * sin(30.) / cos(30.), u, v)),
        ("196,C,2.,Z,X", &|u, v| round(2. * cos(v), u, 2. * sin(v))),
        ("198,C,Z,5.,2.,X", &|u, v| round(5. + 2. * cos(u), -v, 2. * sin(u))),
    ];
    for (record, exact) in cases {
        let face = face(|iges| {
            let pointers = [("C", "116,0,0,1"), ("Z", "123,0,0,1"), ("X", "123,0,1,0")];
            let record = pointers
                .iter()
                .fold(record.to_owned(), |text, (name, entity)| text.replace(name, &iges.add(*entity).to_string()));
            let surface = iges.with(form(1), record);
            let sides = ["20,10,0,70,10,0", "70,10,0,70,40,0", "70,40,0,20,40,0", "20,40,0,20,10,0"]
                .map(|ends| iges.add(format!("110,{ends}")).to_string());
            let outline = iges.add(format!("102,4,{}", sides.join(",")));
            iges.add(format!("144,{surface},1,0,{}", iges.add(format!("142,0,{surface},{outline},0,1"))))
        });
        let starts = face.loops()[0].curves().iter().map(|side| along(side)[0]);
        assert_eq!(starts.len(), 4, "{record}");
        for (at, [u, v]) in starts.zip([[20., 10.], [70., 10.], [70., 40.], [20., 40.]]) {
            assert_near(face.surface().point(at.x, at.y), exact(u, v).into());
        }
    }
}
