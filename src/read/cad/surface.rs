//! Surfaces in the parameters that the standards give them.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DQuat, DVec3};

use super::{BasisCurve, Flaw, offset};
use crate::brep::domain::UvBox;
use crate::geometry::{Direction, Surface};

/// The surface that carries a face. It may be unbounded.
#[derive(Clone, Debug)]
pub(in crate::read) struct BasisSurface {
    pub(super) form: Form,
    /// The ranges of u and v that the file cuts it down to.
    pub(super) limits: [Option<[f64; 2]>; 2],
    /// Its normal is opposite to the form's ∂u × ∂v.
    pub(super) flipped: bool,
    /// From the file's (u, v, 0) to the form's.
    pub(super) uv_map: DAffine3,
    pub(super) placement: Option<DAffine3>,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// profile(u) + v·direction
    Extruded {
        profile: BasisCurve,
        direction: DVec3,
    },
    /// profile(v), turned by u about the axis, which is a unit vector.
    Revolved {
        profile: BasisCurve,
        origin: DVec3,
        axis: DVec3,
    },
    Spline(Surface),
    /// The basis, moved along its normal.
    Offset {
        basis: Box<BasisSurface>,
        distance: f64,
        resolution: f64,
    },
}

impl From<Form> for BasisSurface {
    fn from(form: Form) -> Self {
        Self { form, limits: [None; 2], flipped: false, uv_map: DAffine3::IDENTITY, placement: None }
    }
}

impl From<Surface> for BasisSurface {
    fn from(surface: Surface) -> Self {
        Form::Spline(surface).into()
    }
}

impl BasisSurface {
    pub fn extruded(profile: BasisCurve, direction: DVec3) -> Self {
        let (profile, turned) = profile.forwards();
        Self::from(Form::Extruded { profile, direction }).flipped(turned)
    }

    pub fn revolved(profile: BasisCurve, origin: DVec3, axis: DVec3) -> Self {
        let (profile, turned) = profile.forwards();
        Self::from(Form::Revolved { profile, origin, axis }).flipped(turned)
    }

    /// The frame's xy plane. A step of 1 in u or v is `unit` long.
    pub fn plane(frame: DAffine3, unit: f64) -> Self {
        let profile = BasisCurve::Line { origin: frame.translation, direction: frame.x_axis * unit };
        Self::extruded(profile, frame.y_axis * unit)
    }

    /// A cone about the frame's z, or a cylinder if the angle is 0. A step of 1 in v is `unit` high.
    pub fn cone(frame: DAffine3, radius: f64, half_angle: f64, unit: f64) -> Self {
        let direction = (frame.z_axis + frame.x_axis * half_angle.tan()) * unit;
        let profile = BasisCurve::Line { origin: frame.translation + frame.x_axis * radius, direction };
        Self::revolved(profile, frame.translation, frame.z_axis)
    }

    pub fn sphere(frame: DAffine3, radius: f64) -> Self {
        Self::torus(frame, 0.0, radius, Some([-FRAC_PI_2, FRAC_PI_2]))
    }

    /// A torus about the frame's z, made of all of the small circle or of one arc.
    pub fn torus(frame: DAffine3, major: f64, minor: f64, arc: Option<[f64; 2]>) -> Self {
        let center = frame.translation + frame.x_axis * major;
        let mut profile = BasisCurve::Ellipse { center, x: frame.x_axis * minor, y: frame.z_axis * minor };
        if let Some(arc) = arc {
            profile = profile.over(arc);
        }
        Self::revolved(profile, frame.translation, frame.z_axis)
    }

    /// The surface `distance` along the normal. If it has to be fitted, that is to well within `resolution`.
    pub fn offset(self, distance: f64, resolution: f64) -> Self {
        let exact = offset::exact(&self.form, if self.flipped { -distance } else { distance });
        match exact.filter(|_| self.placement.is_none()) {
            Some(form) => Self { form, ..self },
            None => {
                let (limits, flipped, uv_map) = (self.limits, self.flipped, self.uv_map);
                let form = Form::Offset { basis: Box::new(self), distance, resolution };
                Self { form, limits, flipped, uv_map, placement: None }
            }
        }
    }

    /// The same surface with the opposite normal, if `flip`.
    pub fn flipped(self, flip: bool) -> Self {
        Self { flipped: self.flipped != flip, ..self }
    }

    pub fn transformed(self, transform: DAffine3) -> Self {
        let placement = transform * self.placement.unwrap_or(DAffine3::IDENTITY);
        Self { placement: Some(placement).filter(|&placement| placement != DAffine3::IDENTITY), ..self }
    }

    /// States how the file's (u, v, 0) map to those it had so far.
    pub fn reparametrised(self, uv_map: DAffine3) -> Self {
        Self { uv_map: self.uv_map * uv_map, ..self }
    }

    /// States the size of the file's unit for those parameters that are angles.
    pub fn with_angle_unit(self, radians: f64) -> Self {
        let scale = |direction| {
            let is_angle = self.profile(direction).is_some_and(BasisCurve::is_angular) || self.is_turn(direction);
            if is_angle { radians } else { 1.0 }
        };
        let uv_map = DAffine3::from_scale(DVec3::new(scale(Direction::U), scale(Direction::V), 1.0));
        self.reparametrised(uv_map)
    }

    /// Cuts one direction down to a range of the file's parameter, which rises unless it crosses a seam.
    pub fn limited(mut self, direction: Direction, range: [f64; 2]) -> Self {
        let index = direction.index();
        let [from, to] = range.map(|t| self.uv_map.transform_point3(DVec3::splat(t))[index]);
        let period =
            if self.is_turn(direction) { Some(TAU) } else { self.profile(direction).and_then(BasisCurve::period) };
        self.limits[index] = Some(match period {
            // A turn written as 6.28318 is a whole one.
            Some(period) if ((to - from).abs() / period - 1.0).abs() < 1e-5 => [from, from + period],
            Some(period) if to <= from => [from, from + period - (from - to) % period],
            Some(period) => [from, to.min(from + period)],
            None => [from.min(to), from.max(to)],
        });
        self
    }

    /// How many control points it holds.
    pub fn size(&self) -> usize {
        match &self.form {
            Form::Extruded { profile, .. } | Form::Revolved { profile, .. } => profile.size(),
            Form::Spline(surface) => surface.points().len(),
            Form::Offset { basis, .. } => basis.size(),
        }
    }

    /// Whether it has a border or is closed, and so can be a face by itself.
    pub fn is_bounded(&self) -> bool {
        self.ranges().iter().all(Option::is_some)
    }

    /// Whether it is a spline, whose parameters are the file's. On any other surface, a pcurve would
    /// have to be fitted anew, and says nothing that inversion in closed form does not.
    pub fn keeps_pcurves(&self) -> bool {
        matches!(self.form, Form::Spline(_)) && self.uv_map == DAffine3::IDENTITY
    }

    /// Whether it is a plane by its definition.
    pub fn is_plane(&self) -> bool {
        matches!(&self.form, Form::Extruded { profile, .. } if matches!(profile.basis(), BasisCurve::Line { .. }))
    }

    /// The point at the file's (u, v).
    pub fn point(&self, at: DVec3) -> DVec3 {
        self.form_point(self.uv_map.transform_point3(at))
    }

    /// The unit normal in the middle of its ranges, or at 0 where it is unbounded.
    pub fn middle_normal(&self) -> DVec3 {
        let [u, v] = self.ranges().map(|range| range.map_or(0.0, |[start, end]| start.midpoint(end)));
        offset::normal(self, DVec3::new(u, v, 0.0))
    }

    /// The point at the form's (u, v).
    pub(super) fn form_point(&self, at: DVec3) -> DVec3 {
        let point = match &self.form {
            Form::Extruded { profile, direction } => profile.point(at.x) + at.y * direction,
            Form::Revolved { profile, origin, axis } => {
                turn(*origin, *axis, at.x).transform_point3(profile.point(at.y))
            }
            Form::Spline(surface) => surface.point(at.x, at.y),
            Form::Offset { basis, distance, .. } => basis.form_point(at) + offset::normal(basis, at) * distance,
        };
        self.placement.map_or(point, |placement| placement.transform_point3(point))
    }

    /// The ranges of the form's u and v, where they have ends.
    pub(super) fn ranges(&self) -> [Option<[f64; 2]>; 2] {
        let natural = match &self.form {
            Form::Extruded { profile, .. } => [profile.range(), None],
            Form::Revolved { profile, .. } => [Some([0.0, TAU]), profile.range()],
            Form::Spline(surface) => surface.domain().map(Some),
            Form::Offset { basis, .. } => basis.ranges(),
        };
        [0, 1].map(|index| self.limits[index].or(natural[index]))
    }

    /// The part over a uv box of the form's parameters, as NURBS.
    pub(super) fn patch(&self, uv_box @ [u, v]: UvBox) -> Result<Surface, Flaw> {
        self.placed(match &self.form {
            Form::Extruded { profile, direction } => {
                let base = profile.cut(u)?.transformed(DAffine3::from_translation(v[0] * direction))?;
                Surface::extrusion(&base, (v[1] - v[0]) * direction)?
            }
            Form::Revolved { profile, origin, axis } => Surface::revolution(&profile.cut(v)?, *origin, *axis, u)?,
            Form::Spline(surface) => restricted(surface, uv_box)?,
            Form::Offset { basis, distance, resolution } => {
                offset::fitted(&basis.patch(uv_box)?, if basis.flipped { -distance } else { *distance }, *resolution)?
            }
        })
    }

    pub(super) fn placed(&self, surface: Surface) -> Result<Surface, Flaw> {
        let Some(placement) = self.placement else { return Ok(surface) };
        Ok(surface.transformed(placement)?)
    }

    /// The curve that is swept, if this parameter runs along it.
    pub(super) fn profile(&self, direction: Direction) -> Option<&BasisCurve> {
        match (&self.form, direction) {
            (Form::Extruded { profile, .. }, Direction::U) | (Form::Revolved { profile, .. }, Direction::V) => {
                Some(profile)
            }
            (Form::Offset { basis, .. }, _) => basis.profile(direction),
            _ => None,
        }
    }

    /// Whether this parameter is the angle of a revolution.
    pub(super) fn is_turn(&self, direction: Direction) -> bool {
        match &self.form {
            Form::Revolved { .. } => direction == Direction::U,
            Form::Offset { basis, .. } => basis.is_turn(direction),
            _ => false,
        }
    }
}

fn turn(origin: DVec3, axis: DVec3, angle: f64) -> DAffine3 {
    let rotation = DQuat::from_axis_angle(axis, angle);
    DAffine3::from_rotation_translation(rotation, origin - rotation * origin)
}

/// The surface as it is, unless the uv box leaves out more than rounding would.
fn restricted(surface: &Surface, uv_box: UvBox) -> Result<Surface, Flaw> {
    let mut surface = surface.clone();
    for (direction, [from, to]) in Direction::BOTH.into_iter().zip(uv_box) {
        let [start, end] = surface.knots(direction).domain();
        let noise = 1e-6 * (end - start);
        let range = [if from > start + noise { from } else { start }, if to < end - noise { to } else { end }];
        if range != [start, end] {
            surface = surface.restricted(direction, range)?;
        }
    }
    Ok(surface)
}
