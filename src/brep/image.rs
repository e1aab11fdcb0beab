//! The image of a pcurve: the curve in space that it draws on its surface.
//!
//! Its exact degree is the product of the two, so it is fitted instead, by cubics that share the
//! trim's parameter. The fit only guides sewing and sampling: vertices lie on the surface itself.

use glam::DVec3;

use super::domain::Domain;
use super::heal::HealError;
use crate::geometry::range::along;
use crate::geometry::{Curve, KnotVector, Sample, de_casteljau};

const MAX_HALVINGS: usize = 24;
const MAX_CUBICS: f64 = (1 << 18) as f64;

/// The image of `range` of `trim`, and how far from the true one it may be: no more than `precision`.
pub(super) fn fit(domain: &Domain, trim: &Curve, range: [f64; 2], precision: f64) -> Result<(Curve, f64), HealError> {
    let surface = domain.surface();
    if domain.is_plane() {
        // An affine map takes control points to control points.
        let [u, v] = surface.domain().map(|[start, _]| start);
        let [point, du, dv] = surface.frame_at([u.into(), v.into()]);
        return Ok((trim.map_points(|at| point + du * (at.x - u) + dv * (at.y - v))?, 0.0));
    }
    let first = Fitter::jet(domain, trim, range[0].into());
    // A cubic's error falls as the fourth power of its length. What needs far more is rounding.
    let bends = trim.points().len() * surface.counts().iter().sum::<usize>();
    let per_bend = 64.0 + 4.0 * (domain.size / precision).powf(0.25);
    let spare = (bends as f64 * per_bend).min(MAX_CUBICS) as usize + 16 * trim.points().len();
    let mut fitter = Fitter { domain, trim, precision, spare, knots: vec![range[0]; 4], points: vec![first.0] };
    for (_, span) in trim.knots().spans_in(range) {
        let ends = [span[0].into(), Sample::below(span[1])].map(|sample| Fitter::jet(domain, trim, sample));
        fitter.push(span, ends, 0)?;
    }
    fitter.knots.push(range[1]);
    Ok((Curve::new(KnotVector::new(3, fitter.knots)?, fitter.points)?, precision))
}

/// A point and its velocity.
type Jet = (DVec3, DVec3);

struct Fitter<'f> {
    domain: &'f Domain,
    trim: &'f Curve,
    precision: f64,
    /// How many more halvings there may be.
    spare: usize,
    knots: Vec<f64>,
    points: Vec<DVec3>,
}

impl Fitter<'_> {
    fn jet(domain: &Domain, trim: &Curve, sample: Sample) -> Jet {
        let at = trim.derivatives_at(sample);
        // On a knot line, take the side that the trim is on.
        let side = |axis: usize| {
            let below = (at.dt[axis] > 0.0) == sample.below && at.dt[axis] != 0.0;
            domain.wrapped(axis, Sample { t: at.point[axis], below })
        };
        let [point, du, dv] = domain.surface().frame_at([side(0), side(1)]);
        (point, du * at.dt.x + dv * at.dt.y)
    }

    fn push(&mut self, range: [f64; 2], [start, end]: [Jet; 2], depth: usize) -> Result<(), HealError> {
        let (third, middle) = ((range[1] - range[0]) / 3.0, along(range, 0.5));
        let cubic = [start.0, start.0 + start.1 * third, end.0 - end.1 * third, end.0];
        let can_halve = depth < MAX_HALVINGS && range[0] < middle && middle < range[1];
        if can_halve && !self.fits(range, &cubic) {
            self.spare = self.spare.checked_sub(1).ok_or(HealError::Erratic)?;
            let [below, above] =
                [Sample::below(middle), middle.into()].map(|sample| Self::jet(self.domain, self.trim, sample));
            self.push([range[0], middle], [start, below], depth + 1)?;
            self.push([middle, range[1]], [above, end], depth + 1)?;
        } else {
            self.knots.extend([range[1]; 3]);
            self.points.extend(&cubic[1..]);
        }
        Ok(())
    }

    /// Probes the cubic often enough to visit each span of the surface that it crosses.
    fn fits(&self, range: [f64; 2], cubic: &[DVec3; 4]) -> bool {
        let [in_u, in_v] = self.domain.knots_between(range.map(|t| self.trim.point(t).truncate()));
        let probes = self.trim.knots().degree().max(4) + 2 * (in_u + in_v);
        (1..probes).map(|i| i as f64 / probes as f64).all(|fraction| {
            let uv = self.trim.point(along(range, fraction));
            de_casteljau(cubic, fraction)
                .is_some_and(|point| point.distance(self.domain.point(uv.truncate())) <= self.precision)
        })
    }
}
