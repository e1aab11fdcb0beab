//! Names the analytic form of a basis surface.

use glam::{DAffine3, DMat3, DVec3};

use super::surface::Form;
use super::{BasisCurve, BasisSurface, along};
use crate::brep::Face;
use crate::geometry::{Analytic, Surface};

/// Directions whose sine or cosine is less than this are parallel or square, as far as files write them.
const EXACT: f64 = 1e-8;

impl BasisSurface {
    /// The face of all of `surface`, which is some part of this one as NURBS.
    pub(super) fn face(&self, surface: Surface) -> Face {
        Face { analytic: self.analytic(&surface), ..Face::new(surface).with_reversed(self.flipped) }
    }

    fn analytic(&self, surface: &Surface) -> Option<Analytic> {
        let placement = self.placement.unwrap_or(DAffine3::IDENTITY);
        let placed = |profile: &BasisCurve| match profile.basis() {
            BasisCurve::Spline(_) => None,
            conic => conic.transformed(placement).ok(),
        };
        match &self.form {
            Form::Extruded { .. } if self.is_plane() => plane(surface),
            Form::Extruded { profile, direction } => {
                let axis = placement.transform_vector3(*direction).try_normalize()?;
                Some(match placed(profile).and_then(circle) {
                    Some((origin, normal, radius)) if normal.cross(axis).length() <= EXACT => {
                        Analytic::Cylinder { origin, axis, radius }
                    }
                    _ => Analytic::Extrusion { direction: axis },
                })
            }
            Form::Revolved { profile, origin, axis } if keeps_angles(placement.matrix3) => {
                let (origin, axis) =
                    (placement.transform_point3(*origin), placement.transform_vector3(*axis).try_normalize()?);
                placed(profile)
                    .and_then(|it| revolved(it, origin, axis, surface))
                    .or(Some(Analytic::Revolution { origin, axis }))
            }
            _ => None,
        }
    }
}

fn plane(surface: &Surface) -> Option<Analytic> {
    let [origin, du, dv] = surface.frame_at(surface.domain().map(|range| along(range, 0.5).into()));
    Some(Analytic::Plane { origin, normal: du.cross(dv).try_normalize()? })
}

/// The centre, normal and radius, if the curve is a circle.
fn circle(curve: BasisCurve) -> Option<(DVec3, DVec3, f64)> {
    let BasisCurve::Ellipse { center, x, y } = curve else { return None };
    let is_round = (x.length_squared() - y.length_squared()).abs().max(x.dot(y).abs()) <= EXACT * x.length_squared();
    is_round.then_some((center, x.cross(y).try_normalize()?, x.length()))
}

fn keeps_angles(matrix: DMat3) -> bool {
    let gram = matrix.transpose() * matrix;
    gram.abs_diff_eq(DMat3::IDENTITY * gram.x_axis.x, EXACT * gram.x_axis.x)
}

/// What a line or a circle in a plane through the axis sweeps.
fn revolved(profile: BasisCurve, on_axis: DVec3, axis: DVec3, surface: &Surface) -> Option<Analytic> {
    let split = |point: DVec3| {
        let foot = on_axis + axis * (point - on_axis).dot(axis);
        (foot, point - foot)
    };
    if let BasisCurve::Line { origin, direction } = profile {
        let ((origin, radial), direction) = (split(origin), direction.try_normalize()?);
        let (rise, spread) = (direction.dot(axis), direction.reject_from_normalized(axis));
        return if spread.length() <= EXACT {
            Some(Analytic::Cylinder { origin, axis, radius: radial.length() })
        } else if rise.abs() <= EXACT {
            plane(surface)
        } else {
            let outward = if radial.dot(spread) < 0.0 { -1.0 } else { 1.0 };
            let (axis, half_angle) = (axis * rise.signum() * outward, spread.length().atan2(rise.abs()));
            let meets_axis = radial.cross(spread.normalize()).length() <= EXACT * surface.bounds().diagonal();
            meets_axis.then_some(Analytic::Cone { origin, axis, radius: radial.length(), half_angle })
        };
    }
    let (center, normal, radius) = circle(profile)?;
    let (origin, radial) = split(center);
    let is_meridian = normal.dot(axis).abs() <= EXACT && normal.dot(radial).abs() <= EXACT * radius;
    is_meridian.then_some(match radial.length() {
        major_radius if major_radius > EXACT * radius => {
            Analytic::Torus { origin, axis, major_radius, minor_radius: radius }
        }
        _ => Analytic::Sphere { origin, axis, radius },
    })
}
