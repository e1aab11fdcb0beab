use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec2, dvec3};
use spade::Triangulation;

use super::band::{Band, Vertex};
use super::interior::Interior;
use super::metric::MetricPlane;
use crate::brep::domain::Domain;
use crate::brep::{Face, TrimLoop};
use crate::geometry::{Curve, Sample, Surface};
use crate::plan::diagram::Diagram;
use crate::plan::grid::ParameterGrid;
use crate::{Model, Options, Plan};

/// The triangulation of closed polygons, and the area that they wind round once.
fn band(polygons: &[&[[f64; 2]]]) -> (Band, f64) {
    let (mut vertices, mut constraints) = (Vec::new(), Vec::new());
    for polygon in polygons {
        let first = vertices.len();
        vertices.extend(polygon.iter().zip(first as u32..).map(|(&place, node)| Vertex { place: place.into(), node }));
        constraints.extend((0..polygon.len()).map(|i| [first + i, first + (i + 1) % polygon.len()]));
    }
    let band = Band::new(&mut vertices, &mut constraints).unwrap();
    let windings = band.windings();
    let area = band.cdt.inner_faces().filter(|it| windings[it.index()] == 1).map(|it| it.area()).sum();
    (band, area)
}

const FRAME: [[f64; 2]; 4] = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];

#[test]
fn the_band_keeps_what_its_constraints_wind_round() {
    let (band, area) = band(&[&FRAME, &[[1.0, 1.0], [1.0, 3.0], [3.0, 1.0]]]);
    assert_eq!((area, band.detours.len(), band.crossings.len()), (14.0, 0, 0));
}

#[test]
fn a_constraint_that_is_crossed_bends_through_the_other_ones_end() {
    // The hole's tip pokes through the frame's lower side.
    let (band, area) = band(&[&FRAME, &[[2.0, -0.1], [1.0, 2.0], [3.0, 2.0]]]);
    assert!(!band.crossings.is_empty() && band.detours.len() == 1);
    assert!((area - (16.0 + 0.2 - 2.1)).abs() < 1e-12, "{area}");
}

fn metric(surface: Surface, cells: [usize; 2]) -> MetricPlane {
    let lines = |i: usize| {
        let [start, end] = surface.domain()[i];
        (0..=cells[i]).map(|k| Sample::from(start + (end - start) * k as f64 / cells[i] as f64)).collect()
    };
    MetricPlane::new(&Domain::new(surface.clone().into(), None, 0.0), &ParameterGrid::unchecked([0, 1].map(lines)))
}

#[test]
fn the_metric_plane_follows_length_on_the_surface_and_maps_back() {
    let metric = metric(Surface::cylinder(DVec3::ZERO, 10.0, 10.0).unwrap(), [32, 8]);
    let corner = metric.place(metric.uv_box().map(|[_, end]| end).into());
    assert!((corner / dvec2(10.0 * TAU, 10.0) - 1.0).abs().max_element() < 0.06, "{corner}");
    let uv = dvec2(2.2, 0.37);
    assert!(metric.uv(metric.place(uv)).distance(uv) < 1e-12);
}

#[test]
fn only_cells_well_inside_the_boundary_stay_whole() {
    let metric = metric(Surface::plane(DVec3::ZERO, DVec3::X, DVec3::Y).unwrap(), [10, 10]);
    let corners = [[0.0, 0.0], [0.99, 0.0], [0.0, 0.99]].map(|uv| metric.place(uv.into()));
    let interior = Interior::new(&metric, &[0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]]));
    let inside: Vec<[usize; 2]> = (1..10).flat_map(|row| (1..10 - row).map(move |column| [column, row])).collect();
    assert_eq!(interior.nodes().collect::<Vec<_>>(), inside);
    assert!(interior.is_regular([3, 4]) && !interior.is_regular([4, 4]) && !interior.is_regular([0, 1]));
}

fn diagram(face: Face, options: Options) -> Diagram {
    *Plan::new(&Model::new([face]), &Options { observed: Some(0), ..options }).unwrap().diagram.unwrap()
}

#[test]
fn triangles_tile_the_loop_and_steiner_points_meet_the_edge_length() {
    let disc = TrimLoop::outer([Curve::circle(dvec3(0.5, 0.5, 0.0), DVec3::Z, 0.4).unwrap()]);
    let face = Face::new(Surface::plane(DVec3::ZERO, DVec3::X, DVec3::Y).unwrap()).with_loop(disc);
    let plain = diagram(face.clone(), Options::new().tolerance(1e-4));
    assert_eq!((plain.steiner_points.len(), plain.triangles.len()), (0, plain.constraints.len() - 2));

    let refined = diagram(face, Options::new().tolerance(1e-2).max_edge(0.05));
    let areas: Vec<f64> = refined.triangles.iter().map(|&[a, b, c]| (b - a).perp_dot(c - a) / 2.0).collect();
    assert!(areas.iter().all(|&area| area > 0.0) && (areas.iter().sum::<f64>() - 0.16 * PI).abs() < 2e-3);
    assert!(refined.triangles.iter().all(|&[a, b, c]| a.distance(b).max(b.distance(c)).max(c.distance(a)) <= 0.05));
    assert!(!refined.steiner_points.is_empty());
    assert!(refined.steiner_points.iter().all(|point| point.distance(DVec2::splat(0.5)) < 0.4));
}
