//! The point of a curve or surface that is closest to a given one.
//!
//! A span lies in the box of its control points, so spans are searched nearest box first until
//! no box is nearer than the best point. Within a span, Newton's method descends from a sample.

use glam::{DVec2, DVec3};

use super::{Bounds, Curve, Direction, KnotVector, Sample, Surface};

const MAX_STEPS: usize = 40;
const MAX_HALVINGS: usize = 12;
/// Movement below this share of the coordinates is rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Where a point projects onto a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CurveFoot {
    pub t: f64,
    pub distance: f64,
}

/// Where a point projects onto a surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SurfaceFoot {
    pub uv: DVec2,
    /// The point, ∂u and ∂v there.
    pub frame: [DVec3; 3],
    pub distance: f64,
}

impl KnotVector {
    /// The spans that overlap a range, each with the overlap.
    pub(crate) fn spans_in(&self, [start, end]: [f64; 2]) -> impl Iterator<Item = (usize, [f64; 2])> + Clone + '_ {
        let overlap = move |span: usize| (span, [self.knots()[span].max(start), self.knots()[span + 1].min(end)]);
        (self.span(start.into())..=self.span(Sample::below(end))).map(overlap).filter(|(_, [low, high])| low < high)
    }
}

impl Curve {
    /// The parameter of the curve's closest point.
    pub fn closest(&self, point: DVec3) -> f64 {
        self.closest_in(point, self.domain()).t
    }

    pub(crate) fn closest_in(&self, point: DVec3, [start, end]: [f64; 2]) -> CurveFoot {
        let (vector, degree) = (self.knots(), self.knots().degree());
        let hull = |span: usize| Bounds::of(self.points()[span - degree..=span].iter().copied());
        let mut spans: Vec<_> =
            vector.spans_in([start, end]).map(|(span, range)| (distance_to_box(hull(span), point), range)).collect();
        spans.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut best = CurveFoot { t: start, distance: self.point(start).distance(point) };
        for (nearest, range) in spans {
            if nearest >= best.distance {
                break;
            }
            let foot = self.closest_in_span(point, range);
            best = if foot.distance < best.distance { foot } else { best };
        }
        best
    }

    fn closest_in_span(&self, point: DVec3, range: [f64; 2]) -> CurveFoot {
        let count = 4 * self.knots().degree() - 3;
        let parameter = |i: usize| range[0] + (range[1] - range[0]) * (i as f64 + 0.5) / count as f64;
        let distances: Vec<f64> = (0..count).map(|i| self.point(parameter(i)).distance_squared(point)).collect();
        let is_dip = |&i: &usize| distances[i] <= distances[i.saturating_sub(1)].min(distances[(i + 1).min(count - 1)]);
        let feet = (0..count).filter(is_dip).map(|i| self.descend(point, parameter(i), range));
        let nearest = feet.min_by(|a, b| a.distance.total_cmp(&b.distance));
        nearest.unwrap_or(CurveFoot { t: range[0], distance: f64::INFINITY })
    }

    /// The point of `range` downhill from `guess` if that is near enough, or else the closest.
    pub(crate) fn project(&self, point: DVec3, guess: f64, range: [f64; 2], near_enough: f64) -> CurveFoot {
        let foot = self.descend(point, guess, range);
        if foot.distance <= near_enough { foot } else { self.closest_in(point, range) }
    }

    /// The nearest point of `range` that can be reached downhill from `start`.
    fn descend(&self, point: DVec3, start: f64, [low, high]: [f64; 2]) -> CurveFoot {
        let evaluate = |t: f64| self.derivatives_at(Sample { t, below: t == high });
        let rounding = ROUNDING * point.abs().max_element();
        let mut t = start.clamp(low, high);
        let mut at = evaluate(t);
        for _ in 0..MAX_STEPS {
            let (offset, speed_squared) = (point - at.point, at.dt.length_squared());
            let bend = speed_squared - offset.dot(at.dtt);
            let mut step = offset.dot(at.dt) / if bend > 0.0 { bend } else { speed_squared };
            if !step.is_finite() || step * step * speed_squared <= rounding * rounding {
                break;
            }
            let better = (0..MAX_HALVINGS).find_map(|_| {
                let next = (t + step).clamp(low, high);
                step = (next - t) / 2.0;
                let there = (next != t).then(|| evaluate(next))?;
                (there.point.distance(point) <= offset.length() + rounding).then_some((next, there))
            });
            let Some(next) = better else { break };
            (t, at) = next;
        }
        CurveFoot { t, distance: at.point.distance(point) }
    }
}

impl Surface {
    /// The (u, v) of the surface's closest point.
    pub fn closest(&self, point: DVec3) -> [f64; 2] {
        let projector = Projector { surface: self, periodic: [false; 2], precision: 0.0 };
        projector.closest(point, 0.0).uv.into()
    }
}

/// Projects points onto a surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projector<'s> {
    pub surface: &'s Surface,
    /// A periodic parameter runs on past the end of the domain, and is wrapped to evaluate.
    pub periodic: [bool; 2],
    /// The descent stops when a step would move the point less than this.
    pub precision: f64,
}

impl Projector<'_> {
    /// The closest point, or the first one found within `near_enough`.
    pub fn closest(&self, point: DVec3, near_enough: f64) -> SurfaceFoot {
        let [in_u, in_v] = Direction::BOTH.map(|direction| self.surface.knots(direction));
        let mut spans = Vec::new();
        for u in in_u.spans() {
            let rows = |v: usize| (u - in_u.degree()..=u).map(move |row| self.surface.index([row, v]));
            let hull =
                |v| Bounds::of(rows(v).flat_map(|last| &self.surface.points()[last - in_v.degree()..=last]).copied());
            spans.extend(
                in_v.spans()
                    .map(|v| (hull(v), [u, v]))
                    .map(|(hull, span)| (distance_to_box(hull, point), hull.center().distance_squared(point), span)),
            );
        }
        spans.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut best = self.closest_from_span(point, spans[0].2, near_enough);
        for &(nearest, _, span) in &spans[1..] {
            if best.distance <= nearest.max(near_enough) {
                break;
            }
            let foot = self.closest_from_span(point, span, near_enough);
            best = if foot.distance < best.distance { foot } else { best };
        }
        best
    }

    fn closest_from_span(&self, point: DVec3, span: [usize; 2], near_enough: f64) -> SurfaceFoot {
        const STARTS: usize = 4;
        const MAX_SAMPLES: usize = 12;
        // Samples keep off the span's border, where a pole would give no direction to descend in.
        let [along_u, along_v] = Direction::BOTH.map(|direction| {
            let vector = self.surface.knots(direction);
            let [low, high] = vector.span_range(span[direction.index()]);
            let count = MAX_SAMPLES.min(vector.degree() + 1);
            (0..count).map(move |i| low + (high - low) * (i as f64 + 0.5) / count as f64)
        });
        let samples = along_u.flat_map(|u| along_v.clone().map(move |v| DVec2::new(u, v)));
        let mut samples: Vec<_> = samples.map(|uv| self.foot(point, uv)).collect();
        samples.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let mut best = samples[0];
        for start in samples.iter().take(STARTS) {
            let foot = self.descend(point, start);
            best = if foot.distance <= best.distance { foot } else { best };
            if best.distance <= near_enough {
                break;
            }
        }
        best
    }

    /// The surface at `uv`, and how far that is from `point`.
    pub fn foot(&self, point: DVec3, uv: DVec2) -> SurfaceFoot {
        let frame = self.surface.frame_at(self.wrapped(uv));
        SurfaceFoot { uv, frame, distance: frame[0].distance(point) }
    }

    /// The nearest point that can be reached downhill from `start`.
    pub fn descend(&self, point: DVec3, start: &SurfaceFoot) -> SurfaceFoot {
        // A point on the surface converges on first derivatives alone; one far from it needs more.
        const FIRST_ORDER_STEPS: usize = 5;
        let mut at = SurfaceFoot { distance: start.frame[0].distance(point), ..*start };
        for count in 0..MAX_STEPS {
            let Some(next) = self.step(point, &at, count >= FIRST_ORDER_STEPS) else { break };
            at = next;
        }
        at
    }

    /// One step downhill; `None` if it would be shorter than the precision, or none leads down.
    #[inline]
    pub fn step(&self, point: DVec3, at: &SurfaceFoot, second_order: bool) -> Option<SurfaceFoot> {
        let rounding = ROUNDING * point.abs().max_element();
        let (mut step, [_, du, dv]) = (self.newton_step(point, at, second_order), at.frame);
        if !step.is_finite() || (du * step.x + dv * step.y).length_squared() <= self.precision.max(rounding).powi(2) {
            return None;
        }
        (0..MAX_HALVINGS).find_map(|_| {
            let next = self.clamped(at.uv + step);
            step /= 2.0;
            (next != at.uv).then(|| self.foot(point, next)).filter(|foot| foot.distance <= at.distance + rounding)
        })
    }

    fn newton_step(&self, point: DVec3, at: &SurfaceFoot, second_order: bool) -> DVec2 {
        let [position, du, dv] = at.frame;
        let offset = point - position;
        let slope = DVec2::new(offset.dot(du), offset.dot(dv));
        let [mut uu, mut uv, mut vv] = [du.dot(du), du.dot(dv), dv.dot(dv)];
        if second_order {
            let second = self.surface.derivatives_at(self.wrapped(at.uv));
            let bent = [uu - offset.dot(second.duu), uv - offset.dot(second.duv), vv - offset.dot(second.dvv)];
            if bent[0] > 0.0 && bent[0] * bent[2] > bent[1] * bent[1] {
                [uu, uv, vv] = bent;
            }
        }
        let size = DVec2::from(self.surface.domain().map(|[start, end]| end - start));
        let reach = DVec2::new(uu, vv) * size * size;
        let alone = DVec2::select(
            reach.cmpgt(DVec2::splat(1e-24 * reach.max_element())),
            slope / DVec2::new(uu, vv),
            DVec2::ZERO,
        );
        let determinant = uu * vv - uv * uv;
        let mut step = if determinant > 1e-14 * uu * vv && reach.min_element() > 1e-24 * reach.max_element() {
            DVec2::new(vv * slope.x - uv * slope.y, uu * slope.y - uv * slope.x) / determinant
        } else {
            alone
        };
        // A parameter that presses against the border stays there, and the other slides along it.
        let is_held = |step: DVec2| self.clamped(at.uv + step).cmpeq(at.uv) & step.cmpne(DVec2::ZERO);
        if is_held(step).any() {
            let held = if is_held(alone).any() { is_held(alone) } else { is_held(step) };
            step = DVec2::select(held, DVec2::ZERO, alone);
        }
        let longest = size * DVec2::from(self.periodic.map(|periodic| if periodic { 0.2 } else { 1.0 }));
        step.clamp(-longest, longest)
    }

    fn clamped(&self, uv: DVec2) -> DVec2 {
        let domain = self.surface.domain();
        [0, 1].map(|i| if self.periodic[i] { uv[i] } else { uv[i].clamp(domain[i][0], domain[i][1]) }).into()
    }

    /// The same point's parameters within the domain.
    pub fn wrapped(&self, uv: DVec2) -> [Sample; 2] {
        let domain = self.surface.domain();
        [0, 1].map(|i| {
            let ([start, end], t) = (domain[i], uv[i]);
            let is_outside = self.periodic[i] && (t < start || t > end);
            if is_outside { start + (t - start).rem_euclid(end - start) } else { t }.into()
        })
    }
}

fn distance_to_box(bounds: Bounds, point: DVec3) -> f64 {
    point.clamp(bounds.min(), bounds.max()).distance(point)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points scattered over [-1, 1]³ by an additive recurrence.
    fn scattered(seed: usize) -> impl Iterator<Item = DVec3> {
        let strides = DVec3::new(0.819_172_513, 0.671_043_607, 0.549_700_478);
        (seed * 1000..).map(move |i| (strides * (i * i) as f64).fract() * 2.0 - 1.0)
    }

    #[test]
    fn no_sample_of_a_curve_is_closer() {
        for seed in 1..20 {
            let points: Vec<DVec3> = scattered(seed).take(9).collect();
            let curve = Curve::new(KnotVector::open_uniform(1 + seed % 5, 9).unwrap(), points).unwrap();
            for point in scattered(seed + 50).take(10) {
                let found = curve.point(curve.closest(point)).distance(point);
                assert!((0..=2000).all(|i| found <= curve.point(f64::from(i) / 2000.0).distance(point) + 1e-12));
            }
        }
    }

    #[test]
    fn no_sample_of_a_surface_is_closer() {
        for seed in 1..12 {
            let height =
                |(i, noise): (usize, DVec3)| DVec3::new((i / 6) as f64, (i % 6) as f64, 0.0) * 0.4 - 1.0 + noise * 0.2;
            let points: Vec<DVec3> = scattered(seed).take(36).enumerate().map(height).collect();
            let [u, v] = [2 + seed % 3, 2 + seed % 2].map(|degree| KnotVector::open_uniform(degree, 6).unwrap());
            let surface = Surface::new(u, v, points).unwrap();
            let samples: Vec<DVec3> =
                (0..61 * 61).map(|i| surface.point(f64::from(i / 61) / 60.0, f64::from(i % 61) / 60.0)).collect();
            for point in scattered(seed + 50).take(20).map(|point| point * 1.3) {
                let [u, v] = surface.closest(point);
                let found = surface.point(u, v).distance(point);
                assert!(samples.iter().all(|sample| found <= sample.distance(point) + 1e-12), "seed {seed}, {point}");
            }
            let on_surface = surface.closest(surface.point(0.37, 0.81));
            assert!(DVec2::from(on_surface).distance(DVec2::new(0.37, 0.81)) < 1e-12);
        }
    }
}
