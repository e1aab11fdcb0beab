//! What a control net shows at a glance: flatness, straight directions, and knots that are not smooth.

use glam::DVec3;

use super::second_derivative::Weights;
use crate::geometry::{Direction, Sample, Surface};
use crate::plan::measure::{along, distance_to_segment, share, turn, unit_normal};

/// Normals that differ by less than this across a knot, in radians, are not split.
const SMALLEST_CREASE: f64 = 0.002;

/// A knot across which the first derivative jumps, so that no cell may straddle it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Joint {
    pub t: f64,
    /// The normal jumps too.
    pub is_crease: bool,
    /// The position jumps too.
    pub is_torn: bool,
}

/// A surface's control net, judged to within a negligible distance.
pub(super) struct Structure<'s> {
    surface: &'s Surface,
    negligible: f64,
    diagonal: f64,
    pub weights: Weights,
}

impl<'s> Structure<'s> {
    pub fn new(surface: &'s Surface, negligible: f64) -> Self {
        let diagonal = surface.bounds().diagonal();
        let negligible = negligible.min(1e-6 * diagonal);
        let weights = surface.weights().map_or(Weights::None, |weights| {
            // Changing weights by a share moves the surface by at most that share of its size.
            let first_row = &weights[..surface.counts()[1]];
            let is_multiple = |row: &[f64]| {
                row.iter()
                    .zip(first_row)
                    .all(|(w, first)| (w / row[0] * first_row[0] / first - 1.0).abs() * diagonal <= negligible)
            };
            if weights.chunks_exact(first_row.len()).all(is_multiple) { Weights::Separable } else { Weights::General }
        });
        Self { surface, negligible, diagonal, weights }
    }

    fn row(&self, direction: Direction, across: usize) -> impl Iterator<Item = DVec3> + Clone + '_ {
        let count = self.surface.counts()[direction.index()];
        (0..count).map(move |i| self.point(direction.pair(i, across)))
    }

    fn point(&self, at: [usize; 2]) -> DVec3 {
        self.surface.points()[self.surface.index(at)]
    }

    fn ends(&self, direction: Direction, across: usize) -> [DVec3; 2] {
        [0, self.surface.counts()[direction.index()] - 1].map(|i| self.point(direction.pair(i, across)))
    }

    /// Whether the surface runs straight in this direction, all rows at the same pace. It is then
    /// linear in some rising function of the parameter, and needs no samples for its bend.
    pub fn is_ruled(&self, direction: Direction) -> bool {
        let rows = 0..self.surface.counts()[direction.other().index()];
        let length = |&row: &usize| self.ends(direction, row)[0].distance_squared(self.ends(direction, row)[1]);
        let longest = rows.clone().max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        let [start, end] = self.ends(direction, longest);
        let paces = self.row(direction, longest).map(|point| share((point - start).dot(end - start), length(&longest)));
        let keeps_pace = |row: usize| {
            let [start, end] = self.ends(direction, row);
            self.row(direction, row)
                .zip(paces.clone())
                .all(|(point, pace)| point.distance(start.lerp(end, pace)) <= self.negligible)
        };
        self.weights != Weights::General && paces.clone().is_sorted() && rows.clone().all(keeps_pace)
    }

    /// Whether the surface is exactly the flat, convex quadrilateral of its corners.
    pub fn is_flat_quad(&self) -> bool {
        let [last_u, last_v] = self.surface.counts().map(|count| count - 1);
        let corners = [[0, 0], [last_u, 0], [last_u, last_v], [0, last_v]].map(|at| self.point(at));
        let normal = unit_normal(corners[2] - corners[0], corners[3] - corners[1]);
        let is_in_quad = |&point: &DVec3| {
            let is_left_of = |i: usize| {
                let inward = normal.cross(corners[(i + 1) % 4] - corners[i]).normalize_or_zero();
                (point - corners[i]).dot(inward) >= -self.negligible
            };
            (point - corners[0]).dot(normal).abs() <= self.negligible && (0..4).all(is_left_of)
        };
        let is_straight = |(direction, across): (Direction, usize)| {
            self.row(direction, across)
                .all(|point| distance_to_segment(point, self.ends(direction, across)) <= self.negligible)
        };
        normal != DVec3::ZERO
            && Direction::BOTH.iter().all(|&direction| self.surface.knots(direction).is_clamped())
            && self.surface.points().iter().all(is_in_quad)
            && [(Direction::U, 0), (Direction::U, last_v), (Direction::V, 0), (Direction::V, last_u)]
                .into_iter()
                .all(is_straight)
    }

    /// The joints that cross one direction inside a uv box of the domain.
    pub fn joints(&self, direction: Direction, uv_box: [[f64; 2]; 2]) -> Vec<Joint> {
        let vector = self.surface.knots(direction);
        let inner_knots = vector.spans_in(uv_box[direction.index()]).skip(1).map(|(_, [t, _])| t);
        inner_knots
            .filter(|&t| vector.multiplicity(t) >= vector.degree())
            .filter_map(|t| self.joint(direction, t, uv_box))
            .collect()
    }

    /// At a knot of full multiplicity, each row's derivative on either side is along one leg of
    /// its polygon. The surface's jump is a blend of the rows', and a term for unequal weights.
    fn joint(&self, direction: Direction, t: f64, uv_box: [[f64; 2]; 2]) -> Option<Joint> {
        let (vector, across) = (self.surface.knots(direction), self.surface.knots(direction.other()));
        let (before, after) = (vector.span(Sample::below(t)), vector.span(t.into()));
        let legs = [(before, before - 1, before), (after - vector.degree(), after - vector.degree() + 1, after)];
        let [low, high] = uv_box[direction.other().index()];
        let (mut jump, mut speed, mut tear, mut drifts) = (0.0_f64, 0.0_f64, 0.0_f64, [f64::MAX, f64::MIN]);
        for row in across.span(low.into()) - across.degree()..=across.span(Sample::below(high)) {
            let [left, right] = legs.map(|(end, neighbour, span)| {
                let ([start, stop], origin) = (vector.span_range(span), self.point(direction.pair(end, row)));
                let [here, there] = [end, neighbour].map(|i| self.surface.homogeneous(direction.pair(i, row), origin));
                (origin, (there - here) / here.w * vector.degree() as f64 / (stop - start))
            });
            let change = left.1 + right.1;
            jump = jump.max(change.truncate().length());
            speed = speed.max(left.1.truncate().length());
            tear = tear.max(left.0.distance(right.0));
            drifts = [drifts[0].min(change.w), drifts[1].max(change.w)];
        }
        jump += (drifts[1] - drifts[0]) * self.diagonal;
        let [start, end] = uv_box[direction.index()];
        // A jump J in the derivative lifts a chord of length h by at most J·h / 4.
        let is_smooth = jump * (end - start) / 4.0 <= self.negligible && jump <= 1e-4 * speed;
        let is_torn = tear > 10.0 * self.negligible;
        (is_torn || !is_smooth).then(|| Joint {
            t,
            is_crease: is_torn || self.normals_split(direction, t, [low, high]),
            is_torn,
        })
    }

    fn normals_split(&self, direction: Direction, t: f64, range: [f64; 2]) -> bool {
        let across = self.surface.knots(direction.other());
        let count = across.degree() + 1;
        let mut probes = across
            .spans_in(range)
            .flat_map(|(_, span)| (0..count).map(move |i| along(span, (i as f64 + 0.5) / count as f64)));
        probes.any(|s| {
            let [below, above] = [Sample::below(t), t.into()].map(|side| {
                let [_, du, dv] = self.surface.frame_at(direction.pair(side, s.into()));
                unit_normal(du, dv)
            });
            below == DVec3::ZERO || above == DVec3::ZERO || turn(below, above) > SMALLEST_CREASE
        })
    }
}
