//! Point inversion in closed form, for planes and for lines and circles that are revolved.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::range::along;
use super::{Analytic, Direction, KnotVector, Surface};

/// A parameter may pass the end of its domain by this share of it, through rounding.
const OVERSHOOT: f64 = 1e-9;

/// Finds a surface's parameters for a point without iterating.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Inverse {
    /// The lowest corner, the gradients of u and v, and the unit normal.
    Plane { corner: DVec3, gradients: [DVec3; 2], normal: DVec3 },
    /// u is the angle about `axes[2]`, from `axes[0]`.
    Revolution { origin: DVec3, axes: [DVec3; 3], profile: Profile },
}

/// A meridian, in the coordinates (distance from the axis, height along it).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Profile {
    Line {
        start: DVec2,
        span: DVec2,
    },
    /// `axes` are the radii at its start and a quarter turn on.
    Circle {
        center: DVec2,
        axes: [DVec2; 2],
    },
}

impl Inverse {
    /// `None` unless the surface is a parallelogram, or parametrised as [`Surface::revolution`] does.
    pub fn of(surface: &Surface, analytic: Option<&Analytic>) -> Option<Self> {
        Self::plane(surface).or_else(|| Self::revolution(surface, analytic?.axis()?))
    }

    fn plane(surface: &Surface) -> Option<Self> {
        let &[a, d, b, c] = surface.points() else { return None };
        let is_even = surface.weights().is_none_or(|weights| weights.iter().all(|&weight| weight == weights[0]));
        let rounding = 16.0 * f64::EPSILON * [a, b, c, d].map(DVec3::length).into_iter().fold(0.0, f64::max);
        let [width, height] = surface.domain().map(|[start, end]| end - start);
        let normal = (b - a).cross(d - a);
        let gradients = [(d - a).cross(normal) * width, normal.cross(b - a) * height]
            .map(|gradient| gradient / normal.length_squared());
        let is_plane =
            is_even && (a - b + c - d).length() <= rounding && gradients.iter().all(|gradient| gradient.is_finite());
        is_plane.then(|| Self::Plane { corner: a, gradients, normal: normal.normalize_or_zero() })
    }

    fn revolution(surface: &Surface, [origin, axis]: [DVec3; 2]) -> Option<Self> {
        let [in_u, in_v] = surface.domain();
        let meridian = [0.0, 0.35, 0.7].map(|fraction| surface.point(in_u[0], along(in_v, fraction)) - origin);
        let radial = meridian[1].reject_from_normalized(axis).try_normalize()?;
        let [a, b, c] = meridian.map(|point| DVec2::new(point.dot(radial), point.dot(axis)));
        let profile = if surface.counts()[1] == 2 {
            Profile::Line { start: a, span: (c - a) / 0.7 }
        } else {
            let (ab, ac) = (b - a, c - a);
            let center = a + (ac * ab.length_squared() - ab * ac.length_squared()).perp() / (2.0 * ac.perp_dot(ab));
            Profile::Circle { center, axes: [a - center, (a - center).perp() * ab.perp_dot(ac).signum()] }
        };
        let inverse = Self::Revolution { origin, axes: [radial, axis.cross(radial), axis], profile };
        // The form says nothing of the parametrisation, so the formulas have to prove themselves.
        let undoes = |fractions: [f64; 2]| {
            let (uv, size) = (DVec2::new(along(in_u, fractions[0]), along(in_v, fractions[1])), extent(surface));
            let found = inverse.invert(surface, surface.point(uv.x, uv.y));
            found.is_some_and(|(found, _)| ((found - uv) / size).length() <= 1e-8)
        };
        [[0.13, 0.03], [0.59, 0.47], [0.94, 0.96]].into_iter().all(undoes).then_some(inverse)
    }

    /// The parameters of the nearest point, and its distance; `None` if that is on the domain's border.
    /// A plane has no border here.
    pub fn invert(&self, surface: &Surface, point: DVec3) -> Option<(DVec2, f64)> {
        let [[u, _], in_v] = surface.domain();
        match *self {
            Self::Plane { corner, gradients: [by_u, by_v], normal } => {
                let offset = point - corner;
                Some((DVec2::new(u + by_u.dot(offset), in_v[0] + by_v.dot(offset)), normal.dot(offset).abs()))
            }
            Self::Revolution { origin, axes, profile } => {
                let [x, y, height] = axes.map(|axis| axis.dot(point - origin));
                let at = DVec2::new((x * x + y * y).sqrt(), height);
                let (v, distance) = match profile {
                    Profile::Line { start, span } => {
                        let fraction = (at - start).dot(span) / span.length_squared();
                        (within(along(in_v, fraction), in_v)?, span.perp_dot(at - start) / span.length())
                    }
                    Profile::Circle { center, axes: [first, second] } => {
                        let angle = second.dot(at - center).atan2(first.dot(at - center));
                        (on_arc(surface.knots(Direction::V), angle)?, at.distance(center) - first.length())
                    }
                };
                Some((DVec2::new(on_arc(surface.knots(Direction::U), y.atan2(x))?, v), distance.abs()))
            }
        }
    }
}

fn extent(surface: &Surface) -> DVec2 {
    surface.domain().map(|[start, end]| end - start).into()
}

fn within(t: f64, [start, end]: [f64; 2]) -> Option<f64> {
    ((t - t.clamp(start, end)).abs() <= OVERSHOOT * (end - start)).then(|| t.clamp(start, end))
}

/// The parameter at which an arc has turned by `angle` from its start.
fn on_arc(knots: &KnotVector, angle: f64) -> Option<f64> {
    let domain @ [start, end] = knots.domain();
    let laps = (((end - start) / 2.0 - angle) / TAU).round();
    Some(arc_parameter(knots, within(start + angle + laps * TAU, domain)?))
}

/// From an angle to the parameter of a rational quadratic arc whose knots are angles. Each span
/// moves evenly in the tangent of half the angle from its middle.
pub(crate) fn arc_parameter(knots: &KnotVector, angle: f64) -> f64 {
    let [start, end] = knots.span_range(knots.span(angle.into()));
    let (middle, half) = (start.midpoint(end), (end - start) / 2.0);
    middle + half * ((angle - middle).clamp(-2.0, 2.0) / 2.0).tan() / (half / 2.0).tan()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;

    #[test]
    fn inversion_undoes_evaluation_and_measures_the_distance() {
        let (origin, axis) = (DVec3::new(1.0, 2.0, 3.0), DVec3::new(0.6, 0.0, 0.8));
        let arc = |center, angles| Curve::elliptic_arc(origin + DVec3::Y * center, DVec3::Y, -axis, angles).unwrap();
        let line = Curve::line(origin + DVec3::Y, origin + DVec3::Y * 2.0 + axis * 5.0).unwrap();
        for profile in [line, arc(3.0, [0.0, TAU]), arc(0.0, [-1.5, 1.0])] {
            for angles in [[0.0, TAU], [4.0, 9.0]] {
                let surface = Surface::revolution(&profile, origin, axis, angles).unwrap();
                let inverse = Inverse::of(&surface, Some(&Analytic::Revolution { origin, axis })).unwrap();
                for i in 1..50 {
                    let fractions = [f64::from(i) / 50.0, (f64::from(i) * 0.618).fract()];
                    let [u, v] = [0, 1].map(|k| along(surface.domain()[k], fractions[k]));
                    let [point, du, dv] = surface.frame_at([u.into(), v.into()]);
                    let (uv, distance) = inverse.invert(&surface, point + du.cross(dv).normalize() * 0.01).unwrap();
                    assert!(uv.distance(DVec2::new(u, v)) < 1e-10 && (distance - 0.01).abs() < 1e-10);
                }
            }
        }
    }

    #[test]
    fn another_parametrisation_has_no_closed_form() {
        let cylinder = Surface::cylinder(DVec3::ZERO, 1.0, 2.0).unwrap();
        let form = Analytic::Cylinder { origin: DVec3::ZERO, axis: DVec3::Z, radius: 1.0 };
        assert!(form.describes(&cylinder) && Inverse::of(&cylinder, Some(&form)).is_some());
        for other in [cylinder.transposed(), cylinder.with_domain([[0.0, 1.0]; 2]).unwrap()] {
            assert!(form.describes(&other) && Inverse::of(&other, Some(&form)).is_none());
        }
    }
}
