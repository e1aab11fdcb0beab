use std::f64::consts::PI;

use glam::{DVec2, DVec3, dvec2, dvec3};

use super::cdt::{self, Constraint};
use super::interior::Interior;
use super::mesh::Side;
use super::untangle::Polygon;
use crate::brep::heal::uv::area_of;
use crate::brep::{Face, TrimLoop};
use crate::geometry::{Curve, Surface};
use crate::plan::diagram::Diagram;
use crate::plan::{FaceLayout, Layout};
use crate::{Model, Options, Plan};

fn polygon(loops: &[&[[f64; 2]]]) -> Polygon {
    let mut polygon = Polygon::default();
    for corners in loops {
        let (first, count) = (polygon.places.len() as u32, corners.len() as u32);
        polygon.places.extend(corners.iter().copied().map(DVec2::from));
        polygon.segments.extend((0..count).map(|i| [first + i, first + (i + 1) % count]));
    }
    polygon
}

/// The area of the triangles, and how many there are.
fn triangulated(Polygon { places, segments }: &Polygon) -> Option<(f64, usize)> {
    let constraints: Vec<_> = segments.iter().map(|&ends| Constraint { ends, side: Side::Boundary(0) }).collect();
    let origins = cdt::triangulate(places, &constraints)?.origins;
    let sides = origins.as_chunks().0.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    Some((area_of(sides.map(|side| side.map(|end| places[end as usize]))), origins.len() / 3))
}

const FRAME: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];

#[test]
fn the_triangulation_keeps_what_its_constraints_wind_round() {
    assert_eq!(triangulated(&polygon(&[&FRAME, &[[1.0, 1.0], [1.0, 3.0], [3.0, 1.0]]])), Some((14.0, 7)));
}

#[test]
fn a_hole_that_pokes_out_is_pushed_back_in_or_cut_off() {
    for depth in [0.0, 0.1] {
        let tangled = polygon(&[&FRAME, &[[2.0, -depth], [1.0, 2.0], [3.0, 2.0]]]);
        assert_eq!((triangulated(&tangled), tangled.crossings().unwrap().len()), (None, 2));
        assert_eq!(tangled.pushed_apart(0.05).is_some(), depth < 0.05);

        let (area, count) = triangulated(&tangled.pushed_apart(0.2).unwrap()).unwrap();
        assert!((area - 14.0).abs() < 1e-3 && count == 7, "{area} in {count}");
        let mut cut = tangled.clone();
        cut.cut_at_crossings().unwrap();
        let outside = depth * depth / (2.0 + depth);
        assert!((triangulated(&cut).unwrap().0 - (16.0 - (2.0 + depth) + outside)).abs() < 1e-12);
    }
}

#[test]
fn two_sides_of_a_sliver_that_weave_through_each_other_come_apart() {
    let side = |phase: f64| (1..40).map(move |i| [f64::from(i) + phase, 1e-3 * (f64::from(i) * (1.0 + phase)).sin()]);
    let corners: Vec<_> = [[0.0; 2]].into_iter().chain(side(0.0)).chain([[41.0, 0.0]]).chain(side(0.4).rev()).collect();
    let pushed = polygon(&[&corners]).pushed_apart(0.01).unwrap();
    assert_eq!(triangulated(&pushed).unwrap().1, corners.len() - 2);
}

#[test]
fn only_cells_well_inside_the_boundary_stay_whole() {
    let corners = [dvec2(0.0, 0.0), dvec2(9.9, 0.0), dvec2(0.0, 9.9)];
    let lines = [(); 2].map(|()| (0..=10).map(f64::from).collect());
    let interior = Interior::new(lines, &[0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]]));
    let inside: Vec<[usize; 2]> = (1..10).flat_map(|row| (1..10 - row).map(move |column| [column, row])).collect();
    assert_eq!(interior.nodes().collect::<Vec<_>>(), inside);
    assert!(interior.is_whole([3, 4]) && !interior.is_whole([4, 4]) && !interior.is_whole([0, 1]));
}

fn plan(face: Face, options: Options) -> Plan {
    Plan::new(&Model::new([face]), &Options { observed: Some(0), ..options }).unwrap()
}

fn areas(diagram: &Diagram) -> Vec<f64> {
    diagram.triangles.iter().map(|&[a, b, c]| (b - a).perp_dot(c - a) / 2.0).collect()
}

fn circle(center: [f64; 2], radius: f64) -> Curve {
    Curve::circle(dvec3(center[0], center[1], 0.0), DVec3::Z, radius).unwrap()
}

#[test]
fn triangles_tile_the_loop_and_steiner_points_meet_the_edge_length() {
    let disc = TrimLoop::outer([circle([0.5, 0.5], 0.4)]);
    let face = Face::new(Surface::plane(DVec3::ZERO, DVec3::X, DVec3::Y).unwrap()).with_loop(disc);
    let plain = plan(face.clone(), Options::new().tolerance(1e-4)).diagram.unwrap();
    assert_eq!((plain.steiner_points.len(), plain.triangles.len()), (0, plain.constraints.len() - 2));

    let refined = plan(face, Options::new().tolerance(1e-2).max_edge(0.05)).diagram.unwrap();
    assert!(areas(&refined).iter().all(|&area| area > 0.0));
    assert!((areas(&refined).iter().sum::<f64>() - 0.16 * PI).abs() < 2e-3);
    assert!(refined.triangles.iter().all(|&[a, b, c]| a.distance(b).max(b.distance(c)).max(c.distance(a)) <= 0.05));
    assert!(refined.steiner_points.len() > 100);
    assert!(refined.steiner_points.iter().all(|point| point.distance(DVec2::splat(0.5)) < 0.4));
}

#[test]
fn a_large_trimmed_face_is_several_blocks_and_mostly_evaluated_as_grids() {
    let ball =
        Face::new(Surface::sphere(DVec3::ZERO, 1.0).unwrap()).with_loop(TrimLoop::hole([circle([2.0, 0.2], 0.5)]));
    let plan = plan(ball, Options::new().tolerance(2e-5));
    let Layout::Face(layout @ FaceLayout { loose, .. }) = &plan.pieces[0].layout else { panic!("no face") };
    assert!(loose.len() * 6 < layout.held(), "{} of {} are loose", loose.len(), layout.held());
    assert!(plan.diagram.as_ref().unwrap().grids.len() > 1);
    assert_eq!(plan.diagnostics(), []);
}
