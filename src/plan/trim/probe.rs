//! Measures how far a triangle is from the surface.
//!
//! Probes at the middles of its sides and at its centre correct the foreseen cubic. If they disagree
//! with it, the triangle is probed all over. A spline can also hide a whole bump between probes, so
//! *witnesses*, a few in each knot span, are checked in whichever triangle they fall.

use glam::{DVec2, DVec3};

use super::judge::{Arc, BESIDE_CONSTRAINT, Fault, Judge, peak};
use super::mesh::{FaceMesh, Node, Side};
use crate::brep::domain::UvBox;
use crate::geometry::range::along;
use crate::geometry::{Direction, Surface};
use crate::plan::measure::distance_to_triangle;
use crate::plan::soundness::Stance;

/// A small triangle that is foreseen within this share of the limit needs no probe inside, and on a quadric none at all. By trial.
const SAFE_SHARE: f64 = 0.55;
/// Probes that are this share of the limit from the cubic call for more. By trial.
const DISAGREEMENT: f64 = 0.08;
/// With a wave above this share of the limit, the cubic may peak far from its quadratic part. By trial.
const WAVY: f64 = 0.2;
/// How many parts a side is then probed in.
const DENSE: usize = 6;
/// How many triangles away the nearest to a witness is looked for.
const MAX_WALK: usize = 12;

/// The lines in u and in v at whose crossings the witnesses are. Quadrics and tori need none.
#[derive(Clone, Debug, Default)]
pub(super) struct Witnesses {
    lines: [Vec<f64>; 2],
    /// On any other surface, even a torus, a side can have level ends and still rise in the middle.
    is_quadric: bool,
}

impl Witnesses {
    pub fn none(is_quadric: bool) -> Self {
        Self { is_quadric, ..Self::default() }
    }

    /// `surface` is unrolled over the box.
    pub fn new(surface: &Surface, uv_box: UvBox) -> Self {
        let weights = surface.weights().unwrap_or(&[1.0]).iter().copied();
        let ratio = weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min);
        let lines = Direction::BOTH.map(|direction| {
            let vector = surface.knots(direction);
            let spans = vector.spans_in(uv_box[direction.index()]).map(|(_, span)| span);
            let parts = (2 * vector.degree()).div_ceil(spans.clone().count().max(1)).max(vector.degree().min(2));
            let mut fractions: Vec<f64> = (1..=parts).map(|i| i as f64 / parts as f64).collect();
            // Unequal weights crowd the shape towards the ends of a span, by as much as their ratio.
            let halvings = if ratio > 4.0 { (ratio.log2() as i32).min(24) } else { 0 };
            fractions.extend((1..=halvings).map(|i| 0.5_f64.powi(i) / parts as f64).flat_map(|it| [it, 1.0 - it]));
            fractions.sort_by(f64::total_cmp);
            let mut lines: Vec<f64> = spans.flat_map(|span| fractions.iter().map(move |&it| along(span, it))).collect();
            lines.pop();
            lines
        });
        Self { lines, is_quadric: false }
    }

    /// Visits those in a triangle, row by row.
    fn within(&self, uvs: [DVec2; 3], mut visit: impl FnMut(DVec2)) {
        let ([columns, rows], heights) = (&self.lines, DVec3::from(uvs.map(|uv| uv.y)));
        let above = &rows[rows.partition_point(|&v| v <= heights.min_element())..];
        for &v in above.iter().take_while(|&&v| v < heights.max_element()) {
            let sides = [[0, 1], [1, 2], [2, 0]].map(|side| side.map(|i| uvs[i]));
            let crossings = sides.into_iter().filter(|[a, b]| (a.y <= v) != (b.y <= v));
            let ends = crossings.map(|[a, b]| along([a.x, b.x], (v - a.y) / (b.y - a.y)));
            let (low, high) = ends.fold((f64::MAX, f64::MIN), |(low, high), u| (low.min(u), high.max(u)));
            let onward = &columns[columns.partition_point(|&u| u < low)..];
            onward.iter().take_while(|&&u| u <= high).for_each(|&u| visit(DVec2::new(u, v)));
        }
    }
}

/// What measuring a triangle found.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Measured {
    pub deviation: f64,
    /// The worst of what is past its limit, and by what factor.
    pub fault: Option<Fault>,
    excess: f64,
}

impl Measured {
    fn note(&mut self, distance: f64, allowed: f64, fault: Fault) {
        self.deviation = self.deviation.max(distance);
        self.weigh(distance / allowed, fault);
    }

    fn weigh(&mut self, excess: f64, fault: Fault) {
        if excess > self.excess.max(1.0) {
            (self.excess, self.fault) = (excess, Some(fault));
        }
    }
}

/// The square of a side's length in the metric.
#[inline]
pub(super) fn cost(a: &Node, b: &Node) -> f64 {
    a.metric.mean(b.metric).of(b.place - a.place)
}

pub(super) fn measure(judge: &Judge<'_>, witnesses: &Witnesses, mesh: &mut FaceMesh, triangle: usize) -> Measured {
    let (nodes, sides, prober) = (mesh.nodes_of(triangle), mesh.sides(triangle), &judge.prober);
    let mut measured = Measured::default();
    if prober.domain.is_plane() || judge.is_collapsed(nodes, sides) {
        return measured;
    }
    let (normals, limit) = (prober.normals(nodes), prober.sizing.limit);
    let mut arcs = [0, 1, 2].map(|i| Arc::between([nodes[i], nodes[(i + 1) % 3]], [normals[i], normals[(i + 1) % 3]]));
    let foreseen = arcs.iter().map(|arc| arc.sag()).fold(peak(arcs.map(|arc| arc.height)).0, f64::max);
    let is_small = || (0..3).all(|i| normals[i] != DVec3::ZERO && cost(nodes[i], nodes[(i + 1) % 3]) <= 2.0);
    let is_safe = foreseen <= SAFE_SHARE * limit && is_small();
    if is_safe && witnesses.is_quadric {
        return Measured { deviation: 1.05 * foreseen, ..measured };
    }

    let (points, places) = (nodes.map(|node| node.point), nodes.map(|node| node.place));
    let stance = Stance::of(points);
    let size = [stance.sides[stance.shortest()].sqrt(), stance.sides[stance.longest()].sqrt() / 2.0];
    let foot = |[a, b, c]: [f64; 3]| {
        prober.foot(points[0] * a + points[1] * b + points[2] * c, places[0] * a + places[1] * b + places[2] * c, size)
    };
    let (mut allowed, mut disagreement, mut learnt) = (limit, 0.0_f64, [f32::NAN; 3]);
    for (i, j) in [(0, 1), (1, 2), (2, 0)] {
        let (known, is_constraint) =
            (mesh.links[3 * triangle + i].height, matches!(sides[i], Side::Boundary(_) | Side::Block));
        let mut height = f64::from(known) * limit;
        if known.is_nan() {
            let middle = foot([0, 1, 2].map(|corner| if corner == i || corner == j { 0.5 } else { 0.0 }));
            // The ends of a side that runs right round have the same normal.
            let turning = judge.turning(normals[i], middle.normal).max(judge.turning(middle.normal, normals[j]));
            let counts = !is_constraint
                && cost(nodes[i], nodes[j]) > 2.0
                && stance.width_squared() > prober.sizing.shortest.powi(2);
            measured.weigh(if counts { turning } else { 0.0 }, Fault::Side(i));
            (height, learnt[i]) =
                (middle.height, if turning <= 1.0 { (middle.height / limit) as f32 } else { f32::NAN });
        }
        disagreement = disagreement.max((height - std::mem::replace(&mut arcs[i].height, height)).abs());
        if is_constraint {
            // Its chord was checked more closely when it was chosen.
            allowed = allowed.max(BESIDE_CONSTRAINT * height.abs());
        } else {
            measured.note(arcs[i].sag(), limit, Fault::Side(i));
        }
    }
    if is_safe && disagreement <= DISAGREEMENT * limit {
        measured.deviation = measured.deviation.max(foreseen);
    } else if measured.fault.is_none() {
        let (heights, center) = (arcs.map(|arc| arc.height), foot([1.0 / 3.0; 3]).height);
        let ((top, weights), bubble) = (peak(heights), center - 4.0 / 9.0 * heights.iter().sum::<f64>());
        let at_top =
            if top > 0.0 { top + bubble * center.signum() * 27.0 * weights.iter().product::<f64>() } else { 0.0 };
        measured.note(at_top.max(center.abs()), allowed, Fault::Bulge(weights));
        disagreement = disagreement.max(bubble.abs());
        if arcs.iter().any(|arc| arc.wave.abs() > WAVY * limit) {
            for weights @ [a, b, c] in lattice().filter(|weights| !weights.contains(&0.0)) {
                let side = |arc: Arc, from: f64, to: f64| from * to * (4.0 * arc.height + arc.wave * (from - to));
                let height =
                    side(arcs[0], a, b) + side(arcs[1], b, c) + side(arcs[2], c, a) + 27.0 * bubble * a * b * c;
                measured.note(height.abs(), allowed, Fault::Bulge(weights));
            }
        }
    }
    if measured.fault.is_none() && disagreement > DISAGREEMENT * limit {
        for weights in lattice() {
            match (0..3).find(|i| weights[(i + 2) % 3] == 0.0) {
                Some(i) if matches!(sides[i], Side::Boundary(_) | Side::Block) => {}
                Some(i) => measured.note(foot(weights).height.abs(), limit, Fault::Side(i)),
                None => measured.note(foot(weights).height.abs(), allowed, Fault::Bulge(weights)),
            }
        }
    }
    if measured.fault.is_none() {
        let normal = stance.cross.normalize_or_zero();
        witnesses.within(prober.uvs(nodes), |uv| {
            let point = prober.domain.point(uv);
            let mut distance = normal.dot(point - points[0]).abs();
            if distance > measured.deviation {
                distance = distance.min(nearest(mesh, triangle, point));
                measured.note(distance, allowed, Fault::Bulge(weights_of(prober.plane.place(uv), places)));
            }
        });
    }
    for (half, height) in (3 * triangle..).zip(learnt).filter(|(_, height)| !height.is_nan()) {
        mesh.links[half].height = height;
        if let Some(twin) = mesh.twin(half).filter(|_| mesh.links[half].side == Side::Free) {
            mesh.links[twin].height = height;
        }
    }
    measured
}

/// The weights of the corners at points all over a triangle.
fn lattice() -> impl Iterator<Item = [f64; 3]> {
    let steps = (0..DENSE).flat_map(|a| (0..=DENSE - a).map(move |b| [a, b, DENSE - a - b]));
    steps.filter(|steps| !steps.contains(&DENSE)).map(|steps| steps.map(|step| step as f64 / DENSE as f64))
}

/// The distance from a point to the mesh, by a walk downhill from one triangle.
fn nearest(mesh: &FaceMesh, mut triangle: usize, point: DVec3) -> f64 {
    let distance = |triangle: usize| distance_to_triangle(point, mesh.nodes_of(triangle).map(|node| node.point));
    let mut best = distance(triangle);
    for _ in 0..MAX_WALK {
        let neighbours = (0..3).filter_map(|i| mesh.twin(3 * triangle + i)).map(|twin| (distance(twin / 3), twin / 3));
        let Some(nearer) = neighbours.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 < best) else { break };
        (best, triangle) = nearer;
    }
    best
}

fn weights_of(place: DVec2, [a, b, c]: [DVec2; 3]) -> [f64; 3] {
    [(b, c), (c, a), (a, b)].map(|(p, q)| (p - place).perp_dot(q - place) / (b - a).perp_dot(c - a))
}
