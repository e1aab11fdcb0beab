use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DAffine3, DVec2, DVec3, dvec3};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::chain::{self, Ends};
use super::skin::Skin;
use super::thresholds::Lengths;
use super::uv::area_of;
use crate::brep::{Brep, Builder, Coedge, Edge, Face, Loop, Repair, TrimLoop};
use crate::geometry::range::along;
use crate::geometry::{Bounds, Curve, Surface};
use crate::model::Object;
use crate::progress::Progress;

/// Heals the faces, and checks all that a [`Brep`] promises of each.
#[track_caller]
fn healed(faces: impl IntoIterator<Item = impl Into<Object>>) -> Brep {
    let objects: Vec<Object> = faces.into_iter().map(Into::into).collect();
    let size = objects.iter().map(|it| it.shape().bounds()).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let brep = super::heal(&objects, &[], Lengths::new(size, None, None), &Progress::new()).unwrap();
    assert!(brep.failures.is_empty(), "{:?}", brep.failures);
    for (healed, edge_loop) in brep.faces.iter().flat_map(|it| it.face.edge_loops.iter().map(move |one| (it, one))) {
        for (coedge, next) in edge_loop.coedges.iter().zip(edge_loop.coedges.iter().cycle().skip(1)) {
            let (pcurve, edge) = (coedge.pcurve().unwrap(), coedge.edge());
            assert_eq!(
                (pcurve.ends()[1], coedge.vertices()[1]),
                (next.pcurve().unwrap().ends()[0], next.vertices()[0])
            );
            let point = healed.domain.point(pcurve.uv(along(pcurve.range(), 0.3)));
            let distance = edge
                .curve()
                .map_or(point.distance(edge.vertices()[0].point), |it| it.closest_in(point, edge.range()).distance);
            assert!(distance <= 2.0 * edge.tolerance() + 1e-4 * size, "the pcurve is {distance} from its edge");
        }
    }
    assert_eq!(brep.bodies.iter().flat_map(|body| body.faces()).count(), brep.faces.len());
    brep
}

/// The first face's area in (u, v), as a share of its domain's.
fn share(brep: &Brep) -> f64 {
    let face = &brep.faces[0].face;
    let mut pcurves: Vec<_> = face.coedges().map(|coedge| coedge.pcurve().unwrap().clone()).collect();
    (0..5).for_each(|_| pcurves.iter_mut().for_each(|pcurve| _ = pcurve.halve_where(|_| true)));
    let domain: f64 = face.surface.domain().iter().map(|[start, end]| end - start).product();
    area_of(pcurves.iter().flat_map(|pcurve| pcurve.segments())) / domain
}

#[track_caller]
fn assert_face(face: Face, expected_share: f64, repairs: &[Repair]) -> Brep {
    let brep = healed([face]);
    assert!((share(&brep) - expected_share).abs() < 1e-3, "the face covers {}, not {expected_share}", share(&brep));
    assert_eq!(brep.faces[0].face.repairs().collect::<Vec<_>>(), repairs);
    brep
}

fn edge(builder: &mut Builder, curve: Curve) -> Edge {
    let [start, end] = Ends::of(&curve).points;
    let first = builder.vertex(start).unwrap();
    let last = if start.distance(end) < 1e-12 { first } else { builder.vertex(end).unwrap() };
    builder.edge(curve, [first, last])
}

/// A circle about z that starts at an angle.
fn ring(builder: &mut Builder, radius: f64, z: f64, start: f64) -> Edge {
    let circle = Curve::elliptic_arc(DVec3::Z * z, DVec3::X * radius, DVec3::Y * radius, [start, start + TAU]);
    edge(builder, circle.unwrap())
}

fn forward(edge: &Edge) -> Coedge {
    Coedge::new(edge, false)
}

fn polygon(builder: &mut Builder, corners: &[[f64; 2]]) -> Vec<Coedge> {
    let vertices: Vec<_> = corners.iter().map(|&[x, y]| builder.vertex(dvec3(x, y, 0.0)).unwrap()).collect();
    let side = |i: usize| {
        let ends = [vertices[i], vertices[(i + 1) % vertices.len()]];
        forward(&builder.edge(Curve::line(ends[0].point, ends[1].point).unwrap(), ends))
    };
    (0..corners.len()).map(side).collect()
}

const SQUARE: [[f64; 2]; 4] = [[1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0]];

/// Four by four, so that [`SQUARE`] is a quarter of it.
fn plate() -> Face {
    Face::new(Surface::plane(DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 4.0).unwrap())
}

fn ball() -> Face {
    Face::new(Surface::sphere(DVec3::ZERO, 1.0).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn chaining_undoes_any_shuffle(
        order in (3..12usize).prop_flat_map(|count| Just((0..count).collect::<Vec<_>>()).prop_shuffle()),
        turns: u16,
        noise in prop_oneof![Just(0.0), 0.0..1e-4],
    ) {
        let corner = |i: usize| DVec2::from_angle((i % order.len()) as f64 / order.len() as f64 * TAU).extend(0.0);
        let side = |&i: &usize| {
            let [start, end] = [corner(i), corner(i + 1) + noise];
            Ends { points: if turns >> i & 1 == 1 { [end, start] } else { [start, end] }, bounds: Bounds::of([start, end]) }
        };
        let sides: Vec<Ends> = order.iter().map(side).collect();
        let ends: Vec<[DVec3; 2]> = match chain::closed(&sides) {
            Some(links) => links.iter().map(|it| [it.reversed, !it.reversed].map(|end| sides[it.curve].points[usize::from(end)])).collect(),
            None => sides.iter().map(|side| side.points).collect(),
        };
        prop_assert_eq!(ends.len(), order.len());
        prop_assert!(ends.iter().zip(ends.iter().cycle().skip(1)).all(|(one, next)| one[1].distance(next[0]) <= 2.0 * noise));
    }
}

#[test]
fn a_sound_loop_needs_no_repair_and_a_clockwise_one_is_turned() {
    let square = Loop::new(polygon(&mut Builder::new(), &SQUARE));
    assert_face(plate().with_edge_loop(square.clone()), 0.25, &[]);
    assert_face(plate().with_edge_loop(square.reversed_if(true)), 0.25, &[Repair::LoopReversed]);
}

#[test]
fn a_hole_is_turned_and_an_island_in_it_is_not() {
    let mut builder = Builder::new();
    let mut square = |half: f64| Loop::new(polygon(&mut builder, &SQUARE.map(|at| at.map(|x| 2.0 + (x - 2.0) * half))));
    let face = [1.0, 2.0, 0.5].map(&mut square).into_iter().fold(plate(), Face::with_edge_loop);
    assert_face(face, 1.0 - 0.25 + 0.0625, &[Repair::LoopReversed]);
}

#[test]
fn a_loop_is_put_in_order_and_loses_a_repeated_edge() {
    let sides = polygon(&mut Builder::new(), &SQUARE);
    let listed = |order: &[usize]| {
        plate().with_edge_loop(Loop::new(order.iter().map(|&i| sides[i].clone()).collect::<Vec<_>>()))
    };
    assert_face(listed(&[0, 2, 1, 3]), 0.25, &[Repair::LoopChained]);
    assert_face(listed(&[0, 1, 1, 2, 3]), 0.25, &[Repair::DuplicateDropped]);
}

#[test]
fn a_narrow_gap_is_merged_and_a_wide_one_bridged() {
    let with_gap = |gap: f64| {
        let mut builder = Builder::new();
        let mut sides = polygon(&mut builder, &SQUARE);
        let ends = [sides[3].vertices()[0], builder.vertex(dvec3(1.0, 1.0 + gap, 0.0)).unwrap()];
        sides[3] = forward(&builder.edge(Curve::line(ends[0].point, ends[1].point).unwrap(), ends));
        plate().with_edge_loop(Loop::new(sides))
    };
    assert_eq!(assert_face(with_gap(1e-4), 0.25, &[Repair::VerticesMerged]).edges.len(), 4);
    assert_eq!(assert_face(with_gap(0.5), 0.25, &[Repair::GapBridged]).edges.len(), 5);
}

#[test]
fn a_vertex_far_from_its_edges_goes_to_them() {
    let mut builder = Builder::new();
    let astray = builder.vertex(DVec3::splat(3.0)).unwrap();
    let circle = builder.edge(Curve::circle(dvec3(2.0, 2.0, 0.0), DVec3::Z, 1.0).unwrap(), [astray; 2]);
    let brep = assert_face(plate().with_edge_loop(Loop::new([forward(&circle)])), PI / 16.0, &[Repair::VertexMoved]);
    assert_eq!(brep.vertices[0].point, dvec3(3.0, 2.0, 0.0));
}

#[test]
fn two_rings_get_a_seam_whichever_way_they_run() {
    let mut builder = Builder::new();
    let rings = [(1.0, 0.4), (3.0, 2.0)].map(|(z, start)| ring(&mut builder, 1.0, z, start));
    for turns in [[false, true], [true, true], [true, false]] {
        let loops = [0, 1].map(|i| Loop::new([Coedge::new(&rings[i], turns[i])]));
        let face =
            loops.into_iter().fold(Face::new(Surface::cylinder(DVec3::ZERO, 1.0, 4.0).unwrap()), Face::with_edge_loop);
        let repairs = [Repair::LoopReversed, Repair::SeamInserted];
        let brep = assert_face(face, 0.5, &repairs[usize::from(turns == [false, true])..]);
        // The seam splits the ring that it does not start on.
        let mut uses: Vec<usize> = brep.joins.iter().map(|join| join.coedges.len()).collect();
        uses.sort_unstable();
        assert_eq!(uses, [1, 1, 1, 2]);
    }
}

#[test]
fn on_a_sphere_a_rings_direction_picks_the_cap_unless_a_seam_does() {
    let mut builder = Builder::new();
    let equator = ring(&mut builder, 1.0, 0.0, 0.0);
    let northern = |brep: &Brep| brep.faces[0].uv_box[1][1] > 1.0;
    for reversed in [false, true] {
        let brep = assert_face(
            ball().with_edge_loop(Loop::new([Coedge::new(&equator, reversed)])),
            0.5,
            &[Repair::SeamInserted],
        );
        assert_eq!(northern(&brep), !reversed);
        let ends = [equator.vertices()[0], builder.vertex(DVec3::NEG_Z).unwrap()];
        let seam =
            builder.edge(Curve::elliptic_arc(DVec3::ZERO, DVec3::X, DVec3::NEG_Z, [0.0, FRAC_PI_2]).unwrap(), ends);
        let outer = Loop::outer([Coedge::new(&equator, reversed), forward(&seam), Coedge::new(&seam, true)]);
        assert!(!northern(&assert_face(
            ball().with_edge_loop(outer),
            0.5,
            &[Repair::SeamRemoved, Repair::SeamInserted]
        )));
    }
}

#[test]
fn an_edge_over_both_poles_is_split_there() {
    let meridian = edge(&mut Builder::new(), Curve::elliptic_arc(DVec3::ZERO, DVec3::Y, DVec3::Z, [0.0, TAU]).unwrap());
    let brep = assert_face(ball().with_edge_loop(Loop::new([forward(&meridian)])), 0.5, &[Repair::SplitAtPole]);
    assert_eq!(brep.edges.iter().filter(|edge| edge.curve().is_none()).count(), 2);
}

#[test]
fn a_trim_loop_that_leaves_the_domain_follows_its_border() {
    let bite = TrimLoop::hole([Curve::circle(dvec3(1.0, 0.5, 0.0), DVec3::Z, 0.25).unwrap()]);
    let brep = assert_face(plate().with_loop(bite), 1.0 - PI / 32.0, &[Repair::LoopClipped]);
    assert_eq!((brep.edges.len(), brep.faces[0].face.edge_loops.len()), (6, 1));
}

#[test]
fn a_whole_surface_has_its_seams_and_poles_as_edges() {
    let counts = |surface: Surface| {
        let brep = healed([surface]);
        (
            brep.vertices.len(),
            brep.edges.iter().filter(|it| it.curve().is_some()).count(),
            brep.bodies[0].shells[0].is_closed,
        )
    };
    assert_eq!(counts(Surface::sphere(DVec3::ZERO, 1.0).unwrap()), (2, 1, true));
    assert_eq!(counts(Surface::torus(DVec3::ZERO, 2.0, 1.0).unwrap()), (1, 2, true));
    assert_eq!(counts(Surface::cylinder(DVec3::ZERO, 1.0, 1.0).unwrap()), (2, 3, false));
}

#[test]
fn a_long_edge_is_split_where_it_meets_two_short_ones() {
    let strip =
        |x: f64, y: f64, width: f64| Surface::plane(dvec3(x, y, 0.0), dvec3(x + width, y, 0.0), dvec3(x, y + 1.0, 0.0));
    let brep = healed([strip(0.0, 0.0, 3.0), strip(0.0, 1.0, 1.0), strip(1.0, 1.0, 2.0)].map(Result::unwrap));
    assert_eq!((brep.vertices.len(), brep.edges.len(), brep.bodies.len()), (8, 10, 1));
    assert_eq!(brep.faces[0].face.repairs().collect::<Vec<_>>(), [Repair::Sewn, Repair::SplitAtJunction]);
}

#[test]
fn a_skin_has_about_the_volume_of_its_shell() {
    let far = DAffine3::from_translation(DVec3::splat(1e4));
    let torus = Surface::torus(DVec3::ZERO, 5.0, 1.0).unwrap().transformed(far).unwrap();
    for (surface, volume) in [(Surface::sphere(DVec3::ONE, 3.0).unwrap(), 36.0 * PI), (torus, 10.0 * PI * PI)] {
        let brep = healed([surface]);
        let skin = Skin(brep.faces.iter().collect());
        let measures = skin.measure().unwrap();
        assert!((0.85..1.0).contains(&(measures.volume / volume)), "{} for {volume}", measures.volume);
        let points = skin.inner_points(&measures);
        assert!(!points.is_empty() && skin.holds(&points) && !skin.holds(&[measures.bounds.max()]));
    }
}

#[test]
fn an_inward_ball_is_a_cavity_in_a_ring_but_not_in_its_hole() {
    let bodies = |center: DVec3| {
        let ball = Face::new(Surface::sphere(center, 0.5).unwrap()).with_reversed(true);
        let brep = healed([Face::new(Surface::torus(DVec3::ZERO, 3.0, 1.0).unwrap()), ball]);
        (brep.bodies.len(), brep.faces[1].face.reversed)
    };
    assert_eq!([DVec3::X * 3.0, DVec3::ZERO].map(bodies), [(1, true), (2, false)]);
}
