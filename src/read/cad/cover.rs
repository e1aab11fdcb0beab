//! How much of an unbounded or self-crossing surface a face needs.

use std::f64::consts::{PI, TAU};

use glam::{DAffine3, DVec3};

use super::surface::Form;
use super::{BasisCurve, BasisSurface, Bounded, Flaw, extremes, frame, offset};
use crate::brep::domain::UvBox;
use crate::geometry::{Bounds, Surface};

/// How far a surface reaches past its face, as a share of the face's length.
const MARGIN: f64 = 0.02;

/// Lengths below this share of a profile's size are rounding.
const FLAT: f64 = 1e-7;

impl BasisSurface {
    /// A NURBS surface under all of the face.
    pub(super) fn cover(&self, face: &Bounded) -> Result<Surface, Flaw> {
        match self.ranges() {
            [Some(u), Some(v)] if !face.has_edges() && self.limits != [None; 2] => self.patch([u, v]),
            _ => self.cover_in(face, DAffine3::IDENTITY),
        }
    }

    /// `inward` takes the face's edges to the space that this surface is placed in.
    fn cover_in(&self, face: &Bounded, inward: DAffine3) -> Result<Surface, Flaw> {
        let inward = self.placement.map_or(inward, |placement| placement.inverse() * inward);
        let hull = || face.hull().map(|point| inward.transform_point3(point)).collect::<Vec<_>>();
        let uv_box = match &self.form {
            Form::Spline(surface) => surface.domain(),
            Form::Offset { basis, distance, resolution } => {
                let distance = if basis.flipped { -distance } else { *distance };
                return self.placed(offset::fitted(&basis.cover_in(face, inward)?, distance, *resolution)?);
            }
            Form::Extruded { profile, direction } if self.is_plane() => {
                return self.placed(rectangle(profile.basis(), *direction, &hull())?);
            }
            Form::Extruded { profile, direction } => extruded(profile, *direction, &hull())?,
            Form::Revolved { profile, origin, axis } => {
                let turn = self.limits[0].filter(|[from, to]| to - from < TAU).unwrap_or([0.0, TAU]);
                [turn, Revolution::new(profile, *origin, *axis).range(face, inward)?]
            }
        };
        self.patch(uv_box)
    }
}

/// A range with a margin, which is not empty even if the face is flat that way.
fn widened([low, high]: [f64; 2], least: f64) -> Result<[f64; 2], Flaw> {
    let margin = MARGIN * (high - low).max(least);
    let has_extent = low <= high && margin > 0.0 && margin.is_finite();
    has_extent.then_some([low - margin, high + margin]).ok_or(Flaw::Other("no edges bound the unbounded surface"))
}

/// A hundredth of the points' extent, in steps of `direction`.
fn least_steps(points: &[DVec3], direction: DVec3) -> f64 {
    0.01 * Bounds::of(points.iter().copied()).diagonal() / direction.length()
}

fn rectangle(line: &BasisCurve, direction: DVec3, hull: &[DVec3]) -> Result<Surface, Flaw> {
    let BasisCurve::Line { origin, direction: x } = *line else {
        return Err(Flaw::Other("the surface is not a plane"));
    };
    let normal = x.cross(direction).try_normalize().ok_or(Flaw::Other("the line is extruded along itself"))?;
    let plane = frame(origin, normal, Some(x.normalize()));
    let range = |axis: DVec3| {
        widened(extremes(hull.iter().map(|point| (point - plane.translation).dot(axis))), least_steps(hull, axis))
    };
    let (u, v) = (range(plane.x_axis)?, range(plane.y_axis)?);
    let corners = [0, 1, 2, 3].map(|i| plane.transform_point3(DVec3::new(u[i / 2], v[i % 2], 0.0)));
    Ok(Surface::bezier([1, 1], corners)?)
}

fn extruded(profile: &BasisCurve, direction: DVec3, hull: &[DVec3]) -> Result<UvBox, Flaw> {
    let u = match profile.range() {
        Some(range) => range,
        None => {
            let origin = profile.point(0.0);
            let normal = (profile.point(1.0) - origin).cross(profile.point(-1.0) - origin);
            let dropped = |point: &DVec3| point - direction * ((point - origin).dot(normal) / direction.dot(normal));
            widened(extremes(hull.iter().map(|point| profile.parameter(dropped(point)))), 0.0)?
        }
    };
    let heights = |points: &[DVec3]| extremes(points.iter().map(|p| p.dot(direction) / direction.length_squared()));
    let ([low, high], [base_low, base_high]) = (heights(hull), heights(profile.cut(u)?.points()));
    Ok([u, widened([low - base_high, high - base_low], least_steps(hull, direction))?])
}

/// A profile and the axis that it turns about.
struct Revolution<'a> {
    profile: &'a BasisCurve,
    origin: DVec3,
    axis: DVec3,
    /// The unit vector across the axis in the profile's plane.
    radial: DVec3,
    /// From the axis to that plane: zero, unless the profile is skew.
    skew: DVec3,
}

impl<'a> Revolution<'a> {
    fn new(profile: &'a BasisCurve, origin: DVec3, axis: DVec3) -> Self {
        let across = |vector: DVec3| vector.reject_from_normalized(axis);
        let (anchor, spread) = match *profile {
            BasisCurve::Line { origin, direction } => (origin, [direction; 2]),
            BasisCurve::Ellipse { center, x, y } | BasisCurve::Hyperbola { center, x, y } => (center, [x, y]),
            BasisCurve::Parabola { vertex, x, y } => (vertex, [x, y]),
            _ => (origin, [axis; 2]),
        };
        let [x, y] = spread.map(across);
        let widest = if x.length() > y.length() { x } else { y };
        let is_upright = widest.length() <= 1e-12 * spread[0].length();
        let radial = if is_upright { across(anchor - origin) } else { widest }.normalize_or_zero();
        Self { profile, origin, axis, radial, skew: across(anchor - origin).reject_from(radial) }
    }

    /// The part of the profile that the face sweeps.
    fn range(&self, face: &Bounded, inward: DAffine3) -> Result<[f64; 2], Flaw> {
        let traces = || face.traces().map(|trace| trace.into_iter().map(|p| inward.transform_point3(p)).collect());
        match *self.profile {
            BasisCurve::Spline(ref curve) => Ok(curve.domain()),
            BasisCurve::Trimmed { range, .. } => Ok(range),
            BasisCurve::Ellipse { center, x, y } => Ok(self.lobe(center, x, y, traces)),
            BasisCurve::Line { origin, direction }
                if direction.dot(self.radial).abs() <= 1e-12 * direction.length() =>
            {
                let hull: Vec<DVec3> = face.hull().map(|point| inward.transform_point3(point)).collect();
                let heights = hull.iter().map(|point| (point - origin).dot(direction) / direction.length_squared());
                widened(extremes(heights), least_steps(&hull, direction))
            }
            _ => self.open_range(&traces().collect::<Vec<_>>()),
        }
    }

    /// A circle that crosses the axis sweeps two closed lobes. The face is on one: the larger, if in doubt.
    fn lobe<I: Iterator<Item = Vec<DVec3>>>(
        &self,
        center: DVec3,
        x: DVec3,
        y: DVec3,
        traces: impl Fn() -> I,
    ) -> [f64; 2] {
        let [middle, cos, sin] = [center - self.origin, x, y].map(|vector| vector.dot(self.radial));
        let reach = cos.hypot(sin);
        let is_meridian = self.skew.length() + x.cross(y).normalize().dot(self.axis).abs() * reach <= FLAT * reach;
        if !is_meridian || middle.abs() > reach * (1.0 + 1e-9) {
            return [0.0, TAU];
        }
        let points: Vec<DVec3> = traces().flatten().collect();
        let larger = 1f64.copysign(middle);
        let is_larger = self.misfit(&points, larger) <= 2.0 * self.misfit(&points, -larger) + FLAT * reach;
        let side = if is_larger || middle.abs() >= reach { larger } else { -larger };
        let (peak, half) = ((side * sin).atan2(side * cos), (-side * middle / reach).clamp(-1.0, 1.0).acos());
        [peak - half, peak + half]
    }

    /// The range of a line or an open conic. It stops where the profile meets the axis.
    fn open_range(&self, traces: &[Vec<DVec3>]) -> Result<[f64; 2], Flaw> {
        let points = traces.concat();
        let size = Bounds::of(points.iter().copied()).diagonal();
        let (near, far) = (self.locate_all(&points, 1.0), self.locate_all(&points, -1.0));
        let Some(apex) = self.apex(size) else {
            let better =
                near.iter().zip(&far).map(|(near, far)| if near.1 <= far.1 + FLAT * size { near.0 } else { far.0 });
            return widened(extremes(better), 0.0);
        };
        // If both sides fit, the profile is symmetric, or it is a flat disc; the file's origin says which is meant.
        let offset = |t| (self.profile.point(t) - self.origin).dot(self.radial);
        let usual = 1f64.copysign(if offset(0.0).abs() > FLAT * size { offset(0.0) } else { offset(1.0) });
        let is_usual = self.misfit(&points, usual) <= self.misfit(&points, -usual) + FLAT * size;
        let located = if is_usual == (usual > 0.0) { near } else { far };
        let circles_apex = traces.iter().filter(|trace| self.encircles(trace)).count() % 2 == 1;
        let [low, high] = extremes(located.iter().map(|(t, _)| *t).chain(circles_apex.then_some(apex)));
        let [start, end] = widened([low, high], 0.0)?;
        Ok(if low.midpoint(high) > apex { [start.max(apex), end] } else { [start, end.min(apex)] })
    }

    /// The parameter at which the profile meets the axis.
    fn apex(&self, size: f64) -> Option<f64> {
        let offset = (self.profile.point(0.0) - self.origin).dot(self.radial);
        match self.profile {
            _ if self.skew.length() > 10.0 * FLAT * size => None,
            BasisCurve::Line { direction, .. } => Some(-offset / direction.dot(self.radial)),
            _ => (offset.abs() <= FLAT * size).then_some(0.0),
        }
    }

    /// Turns each point into the profile's plane, on one side of the axis, and gives the profile's
    /// parameter there and its distance.
    fn locate_all(&self, points: &[DVec3], side: f64) -> Vec<(f64, f64)> {
        let locate = |point: &DVec3| {
            let height = (point - self.origin).dot(self.axis) * self.axis;
            let squared = (point - self.origin - height).length_squared() - self.skew.length_squared();
            let turned = self.origin + height + self.skew + side * squared.max(0.0).sqrt() * self.radial;
            let t = self.profile.parameter(turned);
            (t, self.profile.point(t).distance(turned))
        };
        points.iter().map(locate).collect()
    }

    fn misfit(&self, points: &[DVec3], side: f64) -> f64 {
        self.locate_all(points, side).iter().fold(0.0, |worst, (_, distance)| distance.max(worst))
    }

    fn encircles(&self, trace: &[DVec3]) -> bool {
        let across = |point: &DVec3| (point - self.origin).reject_from_normalized(self.axis);
        let steps = trace.iter().map(across).zip(trace.iter().cycle().skip(1).map(across));
        steps.map(|(a, b)| a.cross(b).dot(self.axis).atan2(a.dot(b))).sum::<f64>().abs() > PI
    }
}
