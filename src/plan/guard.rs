//! Guards a base mesh's chords, so that splitting them on their curves folds no triangle.
//!
//! A chord is *guarded* if the opposite corner of its triangle sees all of its curve (Mandad and Campen 2020,
//! "Bézier Guarding"). For a parabola the children of such a triangle are guarded too, however it is split.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::Layout;
use super::edges::{EdgeGraph, Request, Wish};
use super::face::PlanFace;
use super::measure::{along, distance_to_segment};
use super::object_mesh::ObjectMesh;
use super::soundness::Stance;
use crate::brep::CoedgeId;
use crate::evaluate::limit::point_and_normal;
use crate::geometry::{Direction, Sample};

/// Where a curve is looked at. The outer steps stand for its tangents.
const FRACTIONS: [f64; 7] = [0.0, 0.02, 0.25, 0.5, 0.75, 0.98, 1.0];
/// A bulge into the triangle counts for more, since the curve is no parabola. One out of it counts for
/// less, so that an arc may continue a straight side. By trial.
const INWARD: f64 = 1.4;
const OUTWARD: f64 = 0.95;
/// A triangle is at least this many times as wide as its sides sway. By trial.
const SWAY: f64 = 2.0;
/// Between tangent curves no chord is ever guarded. It is left whole once it sags less than this share of the tolerance.
const FINEST_SHARE: f64 = 1.0 / 1024.0;

/// The chords of one face that are not guarded.
#[derive(Debug, Default)]
pub(super) struct Unguarded {
    /// For those on edges that are worth halving.
    pub requests: Vec<Request>,
    /// Those inside the face that are: three times the triangle's place in the layout, plus the side.
    pub inner: Vec<u32>,
    /// The anchors of the others, the lower first. Only those on edges count.
    pub frozen: Vec<[u32; 2]>,
}

/// A chord's curve, with its ends on the chord's.
#[derive(Clone, Copy)]
struct Bulge {
    points: [DVec3; FRACTIONS.len()],
    sag: f64,
}

impl Bulge {
    /// `None` if it is straight.
    fn new(face: &PlanFace<'_>, [a, b]: [DVec3; 2], at: impl Fn(f64) -> DVec3) -> Option<Self> {
        let own = FRACTIONS.map(at);
        let shifts = [a - own[0], b - own[FRACTIONS.len() - 1]];
        let points = std::array::from_fn(|i| own[i] + shifts[0].lerp(shifts[1], FRACTIONS[i]));
        let sag = points.iter().map(|&it| distance_to_segment(it, [a, b])).fold(0.0, f64::max);
        (sag > face.tolerances.resolution).then_some(Self { points, sag })
    }
}

pub(super) fn unguarded(index: usize, face: &PlanFace<'_>, graph: &EdgeGraph, mesh: &ObjectMesh) -> Unguarded {
    let (chords, mut found, mut number) = (chords(index, face, graph), Unguarded::default(), 0);
    let Layout::Face(layout) = &mesh.layout else { return found };
    let anchors: FxHashMap<u32, u32> = mesh.pins.iter().map(|pin| (pin.vertex, pin.anchor)).collect();
    let points = mesh.points(face.surface(), &graph.anchors);
    let normals: Vec<DVec3> =
        (0..points.len()).map(|it| point_and_normal(face.surface(), layout.sample(it))[1]).collect();
    let floor = face.gap.max(FINEST_SHARE * face.tolerances.tolerance);
    mesh.layout.for_each_triangle(|vertices| {
        let [corners, normals] = [&points, &normals].map(|all| vertices.map(|it| all[it as usize]));
        let (pinned, samples) =
            (vertices.map(|it| anchors.get(&it).copied()), vertices.map(|it| layout.sample(it as usize)));
        let ends = |side: usize| Some([pinned[side]?, pinned[(side + 1) % 3]?]);
        let chord = |side: usize| chords.get(&ends(side)?);
        let curves = [(0, 1), (1, 2), (2, 0)].map(|(i, j)| match chord(i) {
            Some(&(bulge, _)) => bulge,
            None => ends(i).and_then(|_| crease(face, [samples[i], samples[j]], [corners[i], corners[j]])),
        });
        let twisted = twisted_side(corners, normals, floor);
        for side in (0..3).filter(|&side| twisted == Some(side) || !is_guarded(side, corners, normals, &curves)) {
            match chord(side) {
                _ if twisted != Some(side) && curves[side].is_some_and(|bulge| bulge.sag <= floor) => {
                    found.frozen.extend(ends(side).map(|[a, b]| [a.min(b), a.max(b)]))
                }
                Some(&(_, request)) => found.requests.push(request),
                None => found.inner.push(3 * number + side as u32),
            }
        }
        number += 1;
    });
    found
}

/// Where the surface twists along a side, that side also bends sideways as it is refined, by about its sag times
/// the twist. Returns the side that could so cross the triangle's width.
fn twisted_side(corners: [DVec3; 3], normals: [DVec3; 3], floor: f64) -> Option<usize> {
    let sways = [(0, 1), (1, 2), (2, 0)].map(|(i, j)| {
        let (chord, turn) = (corners[j] - corners[i], normals[j] - normals[i]);
        let (sag, across) = (turn.dot(chord).abs() / 8.0, (normals[i] + normals[j]).cross(chord).normalize_or_zero());
        // Past a right angle it is the surface that folds.
        if sag > floor && turn.length_squared() < 2.0 { sag * turn.dot(across).abs() } else { 0.0 }
    });
    let (stance, sways) = (Stance::of(corners), DVec3::from(sways));
    let width = stance.width_squared().sqrt() * stance.cosine(normals).abs();
    (SWAY * sways.max_element() > width).then(|| sways.max_position())
}

/// The chords of a face's edges, by their anchors in the order of its loops.
fn chords(index: usize, face: &PlanFace<'_>, graph: &EdgeGraph) -> FxHashMap<[u32; 2], (Option<Bulge>, Request)> {
    let mut chords = FxHashMap::default();
    for place in 0..face.coedges.len() {
        let coedge = CoedgeId { face: index, coedge: place };
        let is_curved = face.pcurve(place).image.as_ref().is_some_and(|it| it.points().len() > 2);
        for [from, to] in graph.samples(coedge).collect::<Vec<_>>().array_windows() {
            let request = Request { coedge, t: from.t.midpoint(to.t), wish: Wish::Pieces(2) };
            let (ends, at) = ([from.anchor, to.anchor], |fraction| face.point(place, along([from.t, to.t], fraction)));
            let bulge = is_curved.then(|| Bulge::new(face, ends.map(|it| graph.point(it)), at)).flatten();
            chords.insert(ends, (bulge, request));
        }
    }
    chords
}

/// A side between two pinned vertices is on a crease if it runs along a knot of full multiplicity.
fn crease(face: &PlanFace<'_>, [from, to]: [[Sample; 2]; 2], ends: [DVec3; 2]) -> Option<Bulge> {
    Direction::BOTH.into_iter().find(|across| {
        let (knots, t) = (face.surface().knots(*across), from[across.index()].t);
        t == to[across.index()].t && knots.multiplicity(t) >= knots.degree()
    })?;
    let [from, to] = [from, to].map(|at| DVec2::new(at[0].t, at[1].t));
    let to = face.domain().lifted(to, from);
    Bulge::new(face, ends, |fraction| face.domain().point(from.lerp(to, fraction)))
}

/// Seen along the surface's normal: whether the apex is left of all of a side's curve, and that stays clear of the others'.
fn is_guarded(side: usize, corners: [DVec3; 3], normals: [DVec3; 3], curves: &[Option<Bulge>; 3]) -> bool {
    let up = (normals[side] + normals[(side + 1) % 3]).normalize_or_zero();
    let drawn = |side: usize| {
        let (a, b) = (corners[side], corners[(side + 1) % 3]);
        let inward = up.cross(b - a).normalize_or_zero();
        let with_margin = |point: DVec3| {
            let depth = (point - a).dot(inward);
            point + inward * depth * (if depth > 0.0 { INWARD } else { OUTWARD } - 1.0)
        };
        curves[side].map(|bulge| bulge.points.map(with_margin))
    };
    let is_left = |from: DVec3, to: DVec3, point: DVec3| (to - from).cross(point - from).dot(up) > 0.0;
    let (Some(own), last) = (drawn(side), FRACTIONS.len() - 1) else { return true };
    let sees = |point: DVec3, curve: &[DVec3]| curve.array_windows().all(|&[from, to]| is_left(from, to, point));
    let (apex, next, previous) = (corners[(side + 2) % 3], drawn((side + 1) % 3), drawn((side + 2) % 3));
    // The middles of the other sides are the apexes of its halves, in the next level.
    sees(apex, &own)
        && next.map_or(sees(apex.midpoint(own[last]), &own[last / 2..]), |it| {
            sees(it[1], &own[last - 1..]) && sees(it[last / 2], &own)
        })
        && previous.map_or(sees(apex.midpoint(own[0]), &own[..=last / 2]), |it| {
            sees(it[last - 1], &own[..2]) && sees(it[last / 2], &own)
        })
}
