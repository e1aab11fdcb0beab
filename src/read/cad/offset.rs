//! Surfaces at a distance from others.

use glam::DVec3;

use super::surface::Form;
use super::{BasisCurve, BasisSurface, Flaw, along, fit};
use crate::geometry::{Direction, Sample, Surface};

/// The offset along ∂u × ∂v, where a swept line or circle gives another one.
pub(super) fn exact(form: &Form, distance: f64) -> Option<Form> {
    match *form {
        Form::Extruded { ref profile, direction } => {
            let profile = moved(profile, distance, |_, tangent| tangent.cross(direction))?;
            Some(Form::Extruded { profile, direction })
        }
        Form::Revolved { ref profile, origin, axis } => {
            let profile = moved(profile, distance, |point, tangent| axis.cross(point - origin).cross(tangent))?;
            Some(Form::Revolved { profile, origin, axis })
        }
        _ => None,
    }
}

/// The profile moved along the normals, if they are all parallel or all point along a circle's radii.
fn moved(profile: &BasisCurve, distance: f64, normal: impl Fn(DVec3, DVec3) -> DVec3) -> Option<BasisCurve> {
    let probes = [0.37, 0.45, 0.56].map(|fraction| match profile {
        BasisCurve::Trimmed { range, .. } => along(*range, fraction),
        _ => fraction,
    });
    let basis = match *profile.basis() {
        BasisCurve::Line { origin, direction } => {
            let [first, .., last] = probes.map(|t| normal(profile.point(t), direction).normalize());
            first.abs_diff_eq(last, 1e-10).then(|| BasisCurve::Line { origin: origin + first * distance, direction })?
        }
        BasisCurve::Ellipse { center, x, y } => {
            // The normal over the radius, which is the same number all round a circle.
            let growth = |t: f64| {
                let radius = profile.point(t) - center;
                let normal = normal(center + radius, y * t.cos() - x * t.sin()).normalize();
                (normal.cross(radius.normalize()).length() < 1e-10).then(|| normal.dot(radius).recip())
            };
            let [first, _, _] = [growth(probes[0])?, growth(probes[1])?, growth(probes[2])?];
            let scale = 1.0 + first * distance;
            BasisCurve::Ellipse { center, x: x * scale, y: y * scale }
        }
        _ => return None,
    };
    Some(if let BasisCurve::Trimmed { range, .. } = *profile { basis.over(range) } else { basis })
}

impl BasisCurve {
    /// The curve `distance` along `up` × tangent.
    pub fn offset(&self, distance: f64, up: DVec3) -> Result<Self, Flaw> {
        let side = |tangent: DVec3| up.cross(tangent).normalize_or_zero() * if self.is_forward() { 1.0 } else { -1.0 };
        if let Some(exact) = moved(self, distance, |_, tangent| side(tangent)) {
            return Ok(exact);
        }
        let curve = self.curve()?;
        let shape = |t| {
            let at = curve.derivatives(t);
            at.point + distance * up.cross(at.dt).normalize_or_zero()
        };
        let tolerance = 1e-7 * (curve.bounds().diagonal() + distance.abs());
        fit::curve(fit::Breaks::of(curve.knots(), 1), tolerance, shape).map(Self::Spline)
    }
}

/// A spline with the parameters of `basis` that follows its offset along ∂u × ∂v.
pub(super) fn fitted(basis: &Surface, distance: f64, resolution: f64) -> Result<Surface, Flaw> {
    let size = basis.bounds().diagonal() + distance.abs();
    let tolerance = (0.1 * resolution).clamp(1e-7 * size, 1e-6 * size);
    let breaks = Direction::BOTH.map(|direction| fit::Breaks::of(basis.knots(direction), 1));
    fit::surface(breaks, tolerance, |u, v| basis.point(u, v) + distance * spline_normal(basis, u, v))
}

/// The unit normal. At a pole, it is the one just inside.
fn spline_normal(surface: &Surface, u: f64, v: f64) -> DVec3 {
    let [middle_u, middle_v] = surface.domain().map(|[start, end]| start.midpoint(end));
    let normal = |inward: f64| {
        let [_, du, dv] =
            surface.frame_at([along([u, middle_u], inward), along([v, middle_v], inward)].map(Sample::from));
        let ([width, height], area) = (surface.domain().map(|[start, end]| end - start), du.cross(dv));
        let longer = (du.length() * width).max(dv.length() * height);
        (area.length() * width * height > 1e-9 * longer * longer).then(|| area.normalize())
    };
    [0.0, 1e-7, 1e-4].into_iter().find_map(normal).unwrap_or(DVec3::ZERO)
}

/// The basis surface's unit normal at its form's (u, v).
pub(super) fn normal(basis: &BasisSurface, at: DVec3) -> DVec3 {
    let normal = match &basis.form {
        Form::Spline(surface) => spline_normal(surface, at.x, at.y),
        // Offsets share their basis's normal.
        Form::Offset { basis, .. } => normal(basis, at) * if basis.flipped { -1.0 } else { 1.0 },
        _ => {
            let bare = BasisSurface::from(basis.form.clone());
            let slope = |step: DVec3| bare.form_point(at + 1e-6 * step) - bare.form_point(at - 1e-6 * step);
            slope(DVec3::X).cross(slope(DVec3::Y))
        }
    };
    let placed = basis
        .placement
        .map_or(normal, |placement| placement.matrix3.inverse().transpose() * normal * placement.matrix3.determinant());
    placed.normalize_or_zero() * if basis.flipped { -1.0 } else { 1.0 }
}
