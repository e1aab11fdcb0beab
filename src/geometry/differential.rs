//! Unit tangents, normals and curvatures.

use glam::DVec3;

use super::bezier::extract;
use super::{Bounds, Curve, CurvePoint, Sample, Surface, SurfacePoint};

/// How a surface bends at a point. A curvature is positive where the surface bends toward ∂u × ∂v,
/// so a sphere with outward normals has the mean curvature −1/r. Pictures and the GPU's buffers,
/// which are for shading, have the opposite sign.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curvature {
    /// The product of the principal curvatures.
    pub gaussian: f64,
    /// Their mean.
    pub mean: f64,
    /// The least and the greatest normal curvature.
    pub principal: [f64; 2],
}

impl CurvePoint {
    /// The vector toward the centre of curvature whose length is the curvature.
    pub(super) fn bend(&self) -> DVec3 {
        self.dtt.reject_from(self.dt) / self.dt.length_squared()
    }
}

impl Curve {
    /// The unit tangent at `t`. Where the derivative vanishes, it is the direction in which the
    /// curve leaves the point, or arrives at its end. `None` if the whole span is one point.
    pub fn tangent(&self, t: f64) -> Option<DVec3> {
        self.tangent_at(t.into())
    }

    /// The curvature at `t`: the inverse of the radius. `None` where the derivative vanishes.
    pub fn curvature(&self, t: f64) -> Option<f64> {
        self.regular_at(t.into()).map(|at| at.bend().length())
    }

    pub(super) fn tangent_at(&self, sample: Sample) -> Option<DVec3> {
        self.regular_at(sample).map_or_else(|| self.limit_tangent(sample), |at| at.dt.try_normalize())
    }

    /// The derivatives, unless the first is lost in rounding.
    pub(super) fn regular_at(&self, sample: Sample) -> Option<CurvePoint> {
        let rounding = self.span_bounds(self.knots.span(sample)).rounding();
        Some(self.derivatives_at(sample)).filter(|at| at.dt.length() * self.knots.span_length(sample) > rounding)
    }

    /// The box around the control points of one span.
    pub(super) fn span_bounds(&self, span: usize) -> Bounds {
        Bounds::of(self.points()[span - self.knots.degree()..=span].iter().copied())
    }

    /// A Bézier curve leaves its end toward the first control point that is elsewhere.
    fn limit_tangent(&self, sample: Sample) -> Option<DVec3> {
        let (span, origin) = (self.knots.span(sample), self.point_at(sample));
        let [start, end] = self.knots.span_range(span);
        let arriving = sample.t >= end;
        let mut points: Vec<_> = (span - self.knots.degree()..=span).map(|i| self.homogeneous(i, origin)).collect();
        extract(&self.knots, span, [if arriving { start } else { sample.t.max(start) }, end], &mut points);
        let rounding = self.span_bounds(span).rounding();
        let mut legs = points.iter().map(|point| point.truncate() / point.w).filter(|leg| leg.length() > rounding);
        if arriving { -legs.next_back()? } else { legs.next()? }.try_normalize()
    }
}

impl Surface {
    /// The unit normal ∂u × ∂v. At a pole, it is the limit from inside the span. `None` if the
    /// surface has no area there.
    pub fn normal(&self, u: f64, v: f64) -> Option<DVec3> {
        let [(u, to_u), (v, to_v)] = [0, 1].map(|k| {
            let [start, end] = self.knots[k].span_range(self.knots[k].span([u, v][k].into()));
            let t = [u, v][k].clamp(start, end);
            (t, if t - start < end - t { end - start } else { start - end })
        });
        // Where two derivatives do not settle the limit, a short step inward does.
        [0.0, 1e-6, 1e-4, 1e-2].into_iter().find_map(|step| {
            let at = self.derivatives(u + to_u * step, v + to_v * step);
            let jet = Jet::new(&at, [to_u, to_v]);
            Some(jet.normal().or_else(|| jet.limit_normal())? * (to_u * to_v).signum())
        })
    }

    /// The curvatures at (u, v). `None` where ∂u × ∂v vanishes.
    pub fn curvature(&self, u: f64, v: f64) -> Option<Curvature> {
        let at = self.derivatives(u, v);
        let normal = Jet::new(&at, [0, 1].map(|k| self.knots[k].span_length([u, v][k].into()))).normal()?;
        // The second fundamental form in an orthonormal frame: a steps along ∂u, and b across it.
        let (speed, slant) = (at.du.length(), at.dv.dot(at.du) / at.du.length_squared());
        let height = (at.dv - at.du * slant).length();
        let [l, m, n] = [at.duu, at.duv, at.dvv].map(|second| second.dot(normal));
        let (aa, ab) = (l / (speed * speed), (m - slant * l) / (speed * height));
        let bb = (n - 2.0 * slant * m + slant * slant * l) / (height * height);
        let (mean, spread) = ((aa + bb) / 2.0, ((aa - bb) / 2.0).hypot(ab));
        Some(Curvature { gaussian: aa * bb - ab * ab, mean, principal: [mean - spread, mean + spread] })
    }
}

/// A surface's derivatives as lengths, by steps of one span, so that they compare with rounding.
struct Jet {
    first: [DVec3; 2],
    /// How the first derivatives change along the diagonal step.
    change: [DVec3; 2],
    rounding: f64,
}

impl Jet {
    fn new(at: &SurfacePoint, [u, v]: [f64; 2]) -> Self {
        let first = [at.du * u, at.dv * v];
        let change = [(at.duu * u + at.duv * v) * u, (at.duv * u + at.dvv * v) * v];
        let rounding =
            Bounds::of([at.point]).rounding() + 64.0 * Bounds::of(first.into_iter().chain(change)).rounding();
        Self { first, change, rounding }
    }

    fn normal(&self) -> Option<DVec3> {
        self.direction(self.first[0].cross(self.first[1]), &self.first)
    }

    /// The first-order term of the normal along the diagonal.
    fn limit_normal(&self) -> Option<DVec3> {
        let ([du, dv], [ddu, ddv]) = (self.first, self.change);
        self.direction(du.cross(ddv) + ddu.cross(dv), &[du, dv, ddu, ddv])
    }

    /// The direction of a product, unless the rounding of its factors could account for it.
    fn direction(&self, product: DVec3, factors: &[DVec3]) -> Option<DVec3> {
        let noise = self.rounding * factors.iter().map(|factor| factor.length()).sum::<f64>();
        product.try_normalize().filter(|_| product.length() > noise)
    }
}
