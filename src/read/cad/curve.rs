//! Curves in the parameters that the standards give them.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use super::{Flaw, along};
use crate::geometry::Curve;

/// Ends nearer than this share of a curve's size close it.
const CLOSING_GAP: f64 = 1e-4;

/// Angles nearer than this are the same angle, written twice with few digits.
const SAME_ANGLE: f64 = 1e-9;

/// A curve that may be unbounded or periodic. Every form stays what it is under an affine map.
#[derive(Clone, Debug)]
pub(in crate::read) enum BasisCurve {
    /// origin + t·direction
    Line {
        origin: DVec3,
        direction: DVec3,
    },
    /// center + x·cos t + y·sin t
    Ellipse {
        center: DVec3,
        x: DVec3,
        y: DVec3,
    },
    /// center + x·cosh t + y·sinh t
    Hyperbola {
        center: DVec3,
        x: DVec3,
        y: DVec3,
    },
    /// vertex + x·t² + y·t
    Parabola {
        vertex: DVec3,
        x: DVec3,
        y: DVec3,
    },
    Spline(Curve),
    /// Runs from `range[0]` to `range[1]` of its basis: backwards if they fall, and perhaps past a seam.
    Trimmed {
        basis: Box<BasisCurve>,
        range: [f64; 2],
    },
}

impl BasisCurve {
    /// The line from `start` at 0 to `end` at 1.
    pub fn segment(start: DVec3, end: DVec3) -> Self {
        Self::Line { origin: start, direction: end - start }.over([0.0, 1.0])
    }

    /// The part over exactly this range.
    pub fn over(self, range: [f64; 2]) -> Self {
        match self {
            Self::Trimmed { basis, .. } => Self::Trimmed { basis, range },
            basis => Self::Trimmed { basis: Box::new(basis), range },
        }
    }

    /// The part from one parameter to another. On a closed curve, `forward` says which way round,
    /// and equal ends mean all the way.
    pub fn trimmed(self, [from, to]: [f64; 2], forward: bool) -> Self {
        let Some(period) = self.period() else { return self.over([from, to]) };
        let sign = if forward == self.is_forward() { 1.0 } else { -1.0 };
        let sweep = (sign * (to - from)).rem_euclid(period);
        // A turn written as 0 to 6.2832 is a little more than whole.
        let is_whole = sweep <= SAME_ANGLE * period || ((to - from).abs() / period - 1.0).abs() < 1e-5;
        self.over([from, from + sign * if is_whole { period } else { sweep }])
    }

    /// The curve before any trimming.
    pub fn basis(&self) -> &Self {
        match self {
            Self::Trimmed { basis, .. } => basis,
            _ => self,
        }
    }

    /// Whether it runs the way of its basis.
    pub fn is_forward(&self) -> bool {
        !matches!(self, Self::Trimmed { range, .. } if range[0] > range[1])
    }

    /// The same points in the order of the basis, and whether that turns it round.
    pub fn forwards(self) -> (Self, bool) {
        match self {
            Self::Trimmed { basis, range: [from, to] } if from > to => (basis.over([to, from]), true),
            path => (path, false),
        }
    }

    /// Whether its parameter is an angle.
    pub fn is_angular(&self) -> bool {
        matches!(self.basis(), Self::Ellipse { .. })
    }

    /// Its first and last parameter; `None` if it is unbounded.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse { .. } => Some([0.0, TAU]),
            Self::Spline(curve) => Some(curve.domain()),
            Self::Trimmed { range, .. } => Some(*range),
            _ => None,
        }
    }

    /// The length of the domain, if the basis is closed.
    pub fn period(&self) -> Option<f64> {
        match self.basis() {
            Self::Ellipse { .. } => Some(TAU),
            Self::Spline(curve) => {
                let [start, end] = curve.domain();
                let gap = curve.point(start).distance(curve.point(end));
                (gap < CLOSING_GAP * curve.bounds().diagonal()).then_some(end - start)
            }
            _ => None,
        }
    }

    /// How many control points it holds.
    pub fn size(&self) -> usize {
        if let Self::Spline(curve) = self.basis() { curve.points().len() } else { 1 }
    }

    pub fn point(&self, t: f64) -> DVec3 {
        match self {
            Self::Line { origin, direction } => origin + t * direction,
            Self::Ellipse { center, x, y } => center + x * t.cos() + y * t.sin(),
            Self::Hyperbola { center, x, y } => center + x * t.cosh() + y * t.sinh(),
            Self::Parabola { vertex, x, y } => vertex + (x * t + y) * t,
            Self::Spline(curve) => {
                let [start, end] = curve.domain();
                let period = if (start..=end).contains(&t) { None } else { self.period() };
                curve.point(period.map_or(t, |period| start + (t - start).rem_euclid(period)))
            }
            Self::Trimmed { basis, .. } => basis.point(t),
        }
    }

    /// The basis's parameter at a point that is on it or close by.
    pub fn parameter(&self, point: DVec3) -> f64 {
        match *self {
            Self::Line { origin, direction } => (point - origin).dot(direction) / direction.length_squared(),
            Self::Ellipse { center, x, y } => {
                let [cos, sin] = coordinates(point - center, x, y);
                sin.atan2(cos)
            }
            Self::Hyperbola { center, x, y } => coordinates(point - center, x, y)[1].asinh(),
            Self::Parabola { vertex, x, y } => coordinates(point - vertex, x, y)[1],
            Self::Spline(ref curve) => curve.closest(point),
            Self::Trimmed { ref basis, .. } => basis.parameter(point),
        }
    }

    pub fn transformed(&self, transform: DAffine3) -> Result<Self, Flaw> {
        let (point, vector) = (|p| transform.transform_point3(p), |v| transform.transform_vector3(v));
        Ok(match *self {
            Self::Line { origin, direction } => Self::Line { origin: point(origin), direction: vector(direction) },
            Self::Ellipse { center, x, y } => Self::Ellipse { center: point(center), x: vector(x), y: vector(y) },
            Self::Hyperbola { center, x, y } => Self::Hyperbola { center: point(center), x: vector(x), y: vector(y) },
            Self::Parabola { vertex, x, y } => Self::Parabola { vertex: point(vertex), x: vector(x), y: vector(y) },
            Self::Spline(ref curve) => Self::Spline(curve.transformed(transform)?),
            Self::Trimmed { ref basis, range } => basis.transformed(transform)?.over(range),
        })
    }

    /// All of it, as NURBS.
    pub fn curve(&self) -> Result<Curve, Flaw> {
        self.cut(self.range().ok_or(Flaw::Other("the curve has no ends"))?)
    }

    /// The basis from one parameter to another, as NURBS.
    pub fn cut(&self, [from, to]: [f64; 2]) -> Result<Curve, Flaw> {
        if from > to {
            return Ok(self.cut([to, from])?.reversed());
        }
        if !(from < to && (to - from).is_finite()) {
            return Err(Flaw::Other("the curve is trimmed to nothing"));
        }
        let (ends, half) = ([from, to].map(|t| self.point(t)), (to - from) / 2.0);
        Ok(match *self {
            Self::Line { .. } => Curve::line(ends[0], ends[1])?,
            Self::Ellipse { center, x, y } => Curve::elliptic_arc(center, x, y, [from, to.min(from + TAU)])?,
            Self::Hyperbola { center, .. } => {
                let shoulder = center + (self.point(from + half) - center) / half.cosh();
                Curve::conic(ends[0], shoulder, ends[1], half.cosh())?
            }
            Self::Parabola { x, y, .. } => Curve::bezier([ends[0], ends[0] + (2.0 * from * x + y) * half, ends[1]])?,
            Self::Spline(ref curve) => self.cut_spline(curve, [from, to])?,
            Self::Trimmed { ref basis, .. } => basis.cut([from, to])?,
        })
    }

    fn cut_spline(&self, curve: &Curve, [from, to]: [f64; 2]) -> Result<Curve, Flaw> {
        let [start, end] = curve.domain();
        let noise = SAME_ANGLE * (end - start);
        let leaves = from < start - noise || to > end + noise;
        let (from, to) = match leaves.then(|| self.period()).flatten() {
            Some(period) => {
                let shift = ((from - start + noise) / period).floor() * period;
                (from - shift, (to - shift).min(from - shift + period))
            }
            None => (from, to.min(end)),
        };
        let head = curve.restricted([snapped(from.max(start), curve), snapped(to.min(end), curve)])?;
        if to <= end + noise {
            return Ok(head);
        }
        Ok(Curve::joined(&[head, curve.restricted([start, snapped(start + to - end, curve)])?])?)
    }

    /// The point a fraction of the way through its range.
    pub fn at_fraction(&self, fraction: f64) -> DVec3 {
        self.point(along(self.range().unwrap_or([0.0, 1.0]), fraction))
    }
}

/// The knot that `t` misses only by rounding, else `t`: a cut beside a knot would leave a sliver of a span.
fn snapped(t: f64, curve: &Curve) -> f64 {
    let ([start, end], knots) = (curve.domain(), curve.knots().knots());
    let noise = 1e-11 * (end - start);
    let near = knots.get(knots.partition_point(|&knot| knot < t - noise)).filter(|&&knot| knot <= t + noise);
    near.map_or(t, |knot| knot.clamp(start, end))
}

/// The a and b that bring a·x + b·y nearest to `offset`.
fn coordinates(offset: DVec3, x: DVec3, y: DVec3) -> [f64; 2] {
    let normal = x.cross(y);
    [offset.cross(y), x.cross(offset)].map(|area| area.dot(normal) / normal.length_squared())
}
