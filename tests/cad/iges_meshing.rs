use std::f64::consts::{PI, TAU};

use crate::cards::{Entry, Iges, form};
use crate::solid::{assert_solid, mesh};

#[track_caller]
fn assert_area(iges: &Iges, area: f64) {
    let found = mesh(&iges.model(), 0.001).area();
    assert!((found / area - 1.).abs() < 0.003, "area {found}, not {area}");
}

fn plane(iges: &Iges, z: f64, radius: f64) -> usize {
    iges.with(form(1), format!("108,0,0,1,{z},{}", iges.circle([0., 0., z], radius)))
}

fn cylinder(iges: &Iges) -> usize {
    iges.add(format!("120,{},{},0,{TAU}", iges.add("110,0,0,0,0,0,1"), iges.add("110,5,0,0,5,0,8")))
}

fn in_space(iges: &Iges, surface: usize, curve: usize) -> usize {
    iges.add(format!("142,0,{surface},0,{curve},2"))
}

#[test]
fn a_solid_with_a_void() {
    let iges = Iges::default();
    let ball = iges.add(format!("510,{},0,0", iges.add(format!("196,{},3.", iges.add("116,0,0,0")))));
    iges.add(format!("186,{},1,1,{},0", iges.add(format!("514,1,{ball},1")), iges.can(1., 2.)));
    assert_solid(&iges.model(), 42. * PI, 34. * PI);
}

#[test]
fn loose_faces_are_sewn_into_a_solid() {
    let iges = Iges::default();
    cylinder(&iges);
    plane(&iges, 0., 5.);
    plane(&iges, 8., 5.);
    assert_solid(&iges.model(), 130. * PI, 200. * PI);
}

#[test]
fn a_hole_in_either_form_within_the_surfaces_own_border() {
    for is_parametric in [true, false] {
        let iges = Iges::default();
        let square = iges.square(form(0));
        let hole = match is_parametric {
            true => iges.add(format!("142,0,{square},{},0,1", iges.circle([0.5, 0.5, 0.], 0.2))),
            false => in_space(&iges, square, iges.circle([5., 5., 0.], 2.)),
        };
        iges.add(format!("144,{square},0,1,0,{hole}"));
        assert_area(&iges, 100. - 4. * PI);
    }
}

#[test]
fn a_hole_may_be_given_as_the_outer_boundary() {
    let iges = Iges::default();
    let square = iges.square(form(0));
    let [small, large] = [0.1, 0.4].map(|r| iges.add(format!("142,0,{square},{},0,1", iges.circle([0.5, 0.5, 0.], r))));
    iges.add(format!("144,{square},1,1,{small},{large}"));
    assert_area(&iges, 15. * PI);

    let iges = Iges::default();
    let plane = iges.add("108,0,0,1,0,0");
    let [small, large] = [1., 4.].map(|radius| in_space(&iges, plane, iges.circle([0.; 3], radius)));
    iges.add(format!("144,{plane},1,1,{small},{large}"));
    assert_area(&iges, 15. * PI);
}

#[test]
fn a_boundarys_curves_may_come_in_any_order() {
    let iges = Iges::default();
    let sides = ["1,1,0,4,1,0", "1,5,0,4,5,0", "1,1,0,1,5,0", "4,5,0,4,1,0"]
        .map(|ends| iges.add(format!("110,{ends}")).to_string());
    let square = iges.square(form(0));
    iges.add(format!("144,{square},1,0,{}", in_space(&iges, square, iges.add(format!("102,4,{}", sides.join(","))))));
    assert_area(&iges, 12.);
}

#[test]
fn a_plane_with_a_hole() {
    let iges = Iges::default();
    iges.with(form(9), format!("402,1,1,{},{}", plane(&iges, 1., 5.), plane(&iges, 1., 3.)));
    assert_area(&iges, 16. * PI);
}

#[test]
fn two_rings_in_space_bound_the_band_between_them() {
    let iges = Iges::default();
    let side = cylinder(&iges);
    let [lower, upper] = [1., 4.].map(|z| in_space(&iges, side, iges.circle([0., 0., z], 5.)));
    iges.add(format!("144,{side},1,1,{lower},{upper}"));
    assert_area(&iges, 30. * PI);
}

#[test]
fn a_loop_in_space_across_the_seam_may_run_either_way() {
    for (is_hole, is_reversed) in [(false, false), (false, true), (true, false), (true, true)] {
        let iges = Iges::default();
        let side = cylinder(&iges);
        let [lower, upper] = [2, 6].map(|z| iges.add(format!("100,{z},0,0,4,-3,4,3")));
        let mut sides = [lower, iges.add("110,4,3,2,4,3,6"), upper, iges.add("110,4,-3,6,4,-3,2")];
        if is_reversed {
            sides.reverse();
        }
        let outline =
            in_space(&iges, side, iges.add(format!("102,4,{}", sides.map(|side| side.to_string()).join(","))));
        iges.add(if is_hole { format!("144,{side},0,1,0,{outline}") } else { format!("144,{side},1,0,{outline}") });
        let window = 40. * 0.75f64.atan();
        assert_area(&iges, if is_hole { 80. * PI - window } else { window });
    }
}

/// An arc about (x, 0, 0) in the xz plane, anticlockwise between two points of it.
fn meridian(iges: &Iges, x: f64, [from, to]: [[f64; 2]; 2]) -> usize {
    let upright = Entry { transform: iges.add("124,1,0,0,0,0,0,-1,0,0,1,0,0"), ..Entry::default() };
    iges.with(upright, format!("100,0,{x},0,{},{},{},{}", from[0], from[1], to[0], to[1]))
}

/// Checks the face on a revolved profile, whichever curve its boundary lists first and whichever way.
#[track_caller]
fn assert_area_in_any_order(profile: impl Fn(&Iges) -> usize, boundary: impl Fn(&Iges) -> Vec<usize>, area: f64) {
    for (shift, is_reversed) in (0..4).flat_map(|shift| [(shift, false), (shift, true)]) {
        let iges = Iges::default();
        let surface = iges.add(format!("120,{},{},0,{TAU}", iges.add("110,0,0,0,0,0,1"), profile(&iges)));
        let mut curves = boundary(&iges);
        let count = curves.len();
        curves.rotate_left(shift % count);
        let sense = if is_reversed { 2 } else { 1 };
        let members: String = curves.iter().map(|curve| format!(",{curve},{sense},0")).collect();
        iges.add(format!("143,0,{surface},1,{}", iges.add(format!("141,0,1,{surface},{count}{members}"))));
        assert_area(&iges, area);
    }
}

#[test]
fn a_seam_shows_which_cap_of_a_sphere_is_meant() {
    let profile = |iges: &Iges| meridian(iges, 0., [[0., -5.], [0., 5.]]);
    for (seam, height) in [([[4., -3.], [0., 5.]], 8.), ([[0., -5.], [4., -3.]], 2.)] {
        let boundary =
            |iges: &Iges| vec![meridian(iges, 0., seam), iges.circle([0., 0., -3.], 4.), meridian(iges, 0., seam)];
        assert_area_in_any_order(profile, boundary, 10. * PI * height);
    }
    let whole = |iges: &Iges| vec![profile(iges), profile(iges)];
    assert_area_in_any_order(profile, whole, 100. * PI);
}

#[test]
fn a_sphere_may_have_a_bite_out_of_its_seam() {
    let boundary = |iges: &Iges| {
        let facing_x = Entry { transform: iges.add("124,0,0,1,0,1,0,0,0,0,1,0,0"), ..Entry::default() };
        let mut curves: Vec<usize> = [3, -3].map(|z| iges.with(facing_x, format!("100,4,0,0,0,{z},0,{}", -z))).into();
        let (lower, upper) = ([[0., -5.], [4., -3.]], [[4., 3.], [0., 5.]]);
        curves.extend([lower, upper, lower, upper].map(|seam| meridian(iges, 0., seam)));
        curves
    };
    assert_area_in_any_order(|iges| meridian(iges, 0., [[0., -5.], [0., 5.]]), boundary, 90. * PI);
}

#[test]
fn a_seam_shows_which_band_of_a_torus_is_meant() {
    for (seam, side) in [([[5., -1.], [5., 1.]], 1.), ([[5., 1.], [5., -1.]], -1.)] {
        let boundary = |iges: &Iges| {
            let [lower, upper] = [-1., 1.].map(|z| iges.circle([0., 0., z], 5.));
            vec![lower, upper, meridian(iges, 5., seam), meridian(iges, 5., seam)]
        };
        assert_area_in_any_order(|iges| meridian(iges, 5., [[6., 0.]; 2]), boundary, TAU * (5. * PI + 2. * side));
    }
}

#[test]
fn a_cone_reaches_from_its_one_ring_to_its_apex() {
    let iges = Iges::default();
    let cone = iges.add(format!("194,{},{},3.,45.", iges.add("116,0,0,0"), iges.add("123,0,0,1")));
    iges.add(format!("144,{cone},1,0,{}", in_space(&iges, cone, iges.circle([0., 0., 1.], 4.))));
    plane(&iges, 1., 4.);
    assert_solid(&iges.model(), 16. * PI * (1. + 2f64.sqrt()), 64. * PI / 3.);
}
