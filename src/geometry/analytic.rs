//! The surfaces that CAD files name, beside the NURBS form that every surface has.

use glam::DVec3;

use super::Surface;
use super::range::along;

/// What kind of surface a face lies on, with its dimensions. Axes and normals are unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields' names say it all")]
pub enum Analytic {
    /// The normal is that of the surface, along ∂u × ∂v.
    Plane {
        origin: DVec3,
        normal: DVec3,
    },
    Cylinder {
        origin: DVec3,
        axis: DVec3,
        radius: f64,
    },
    /// It has `radius` at `origin`, and widens along the axis. The angle is in radians.
    Cone {
        origin: DVec3,
        axis: DVec3,
        radius: f64,
        half_angle: f64,
    },
    /// The axis runs through the poles.
    Sphere {
        origin: DVec3,
        axis: DVec3,
        radius: f64,
    },
    Torus {
        origin: DVec3,
        axis: DVec3,
        major_radius: f64,
        minor_radius: f64,
    },
    /// Any other curve, turned about the axis.
    Revolution {
        origin: DVec3,
        axis: DVec3,
    },
    /// Any other curve, moved along the direction.
    Extrusion {
        direction: DVec3,
    },
}

impl Analytic {
    /// Its name in scene files and reports.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Cylinder { .. } => "cylinder",
            Self::Cone { .. } => "cone",
            Self::Sphere { .. } => "sphere",
            Self::Torus { .. } => "torus",
            Self::Revolution { .. } => "revolution",
            Self::Extrusion { .. } => "extrusion",
        }
    }

    /// A point on the axis of revolution, and its direction.
    pub fn axis(&self) -> Option<[DVec3; 2]> {
        match *self {
            Self::Cylinder { origin, axis, .. }
            | Self::Cone { origin, axis, .. }
            | Self::Sphere { origin, axis, .. }
            | Self::Torus { origin, axis, .. }
            | Self::Revolution { origin, axis } => Some([origin, axis]),
            Self::Plane { .. } | Self::Extrusion { .. } => None,
        }
    }

    pub(crate) fn scaled(mut self, factor: f64) -> Self {
        match &mut self {
            Self::Plane { origin, .. } | Self::Revolution { origin, .. } => *origin *= factor,
            Self::Cylinder { origin, radius, .. }
            | Self::Cone { origin, radius, .. }
            | Self::Sphere { origin, radius, .. } => (*origin, *radius) = (*origin * factor, *radius * factor),
            Self::Torus { origin, major_radius, minor_radius, .. } => {
                (*origin, *major_radius, *minor_radius) =
                    (*origin * factor, *major_radius * factor, *minor_radius * factor);
            }
            Self::Extrusion { .. } => {}
        }
        self
    }

    /// Whether the surface is of this form, judged at two places a span each way, and at most 32.
    pub(crate) fn describes(&self, surface: &Surface) -> bool {
        let bounds = surface.bounds();
        let allowed = 1e-6 * bounds.diagonal() + 1e3 * bounds.rounding();
        let [in_u, in_v] = [0, 1].map(|i| {
            let (range, count) = (surface.domain()[i], (2 * surface.counts()[i]).min(32));
            (0..count).map(move |k| along(range, (k as f64 + 0.43) / count as f64))
        });
        let mut places = in_u.flat_map(|u| in_v.clone().map(move |v| [u.into(), v.into()]));
        places.all(|at| self.misfit(surface.frame_at(at), bounds.diagonal()).abs() <= allowed)
    }

    /// How far a point is from the form. For a sweep: how far the surface leaves it over a length of `size`.
    fn misfit(&self, [point, du, dv]: [DVec3; 3], size: f64) -> f64 {
        let [origin, axis] = self.axis().unwrap_or_default();
        let (height, tangent) = ((point - origin).dot(axis), axis.cross(point - origin));
        let (distance, facing) = (tangent.length(), du.cross(dv).normalize_or_zero());
        // A profile may cross its axis, and is then on the far side of it.
        let either_side = |misfit: &dyn Fn(f64) -> f64| misfit(distance).abs().min(misfit(-distance).abs());
        match *self {
            Self::Plane { origin, normal } => (point - origin).dot(normal),
            Self::Cylinder { radius, .. } => distance - radius,
            Self::Cone { radius, half_angle, .. } => {
                either_side(&|distance| (distance - radius) * half_angle.cos() - height * half_angle.sin())
            }
            Self::Sphere { radius, .. } => point.distance(origin) - radius,
            Self::Torus { major_radius, minor_radius, .. } => {
                either_side(&|distance| (distance - major_radius).hypot(height) - minor_radius)
            }
            Self::Revolution { .. } => facing.dot(tangent),
            Self::Extrusion { direction } => facing.dot(direction) * size,
        }
    }
}
