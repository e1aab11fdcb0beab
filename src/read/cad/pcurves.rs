//! Trimming curves, from the file's parameters to those of the NURBS surface.

use std::borrow::Cow;
use std::f64::consts::TAU;

use glam::DVec3;

use super::loops::samples;
use super::surface::Form;
use super::{BasisCurve, BasisSurface, Boundary, Flaw, Role, extremes, fit};
use crate::brep::domain::{Domain, UvBox, uv_box_of};
use crate::brep::heal::thresholds::PERIOD_SLACK;
use crate::brep::{Face, TrimLoop};
use crate::geometry::inversion::arc_parameter;
use crate::geometry::{Curve, Direction, KnotVector};

/// How closely a refitted curve follows the file's, as a share of the domain.
const PRECISION: f64 = 1e-7;
/// Curves that are more periods than this from the domain are in other units, or wrong.
const MAX_LAPS: f64 = 2.0;

/// The face that the boundaries' parameter curves cut out.
pub(super) fn face(basis: &BasisSurface, boundaries: Vec<Boundary>) -> Result<Face, Flaw> {
    let curves = boundaries.iter().flat_map(|boundary| &boundary.parametric);
    let points: Vec<DVec3> = curves.flat_map(samples).map(|at| basis.uv_map.transform_point3(at)).collect();
    let uv_box = uv_box(basis, &points, boundaries.iter().any(|boundary| boundary.role == Role::Outer))?;
    let surface = basis.patch(uv_box)?;
    let axis =
        |direction: Direction| ParameterMap::new(basis, direction, uv_box[direction.index()], surface.knots(direction));
    let maps = [axis(Direction::U)?, axis(Direction::V)?];
    boundaries.into_iter().try_fold(basis.face(surface), |face, boundary| {
        let converted = boundary.parametric.iter().map(|curve| convert(&curve.transformed(basis.uv_map)?, &maps));
        let curves = converted.collect::<Result<Vec<_>, _>>()?;
        let mut trim = if boundary.role == Role::Hole { TrimLoop::hole(curves) } else { TrimLoop::outer(curves) };
        trim.in_space = boundary.model;
        Ok(face.with_loop(trim))
    })
}

/// A closed spline surface, continued round its seam as far as the curves run on past it; `None`
/// if they do not. Writers that keep such surfaces periodic may start the curves anywhere.
pub(super) fn unrolled(basis: &BasisSurface, boundaries: &[Boundary]) -> Result<Option<BasisSurface>, Flaw> {
    let Form::Spline(surface) = &basis.form else { return Ok(None) };
    let curves = || boundaries.iter().flat_map(|boundary| &boundary.parametric);
    let in_form = |at: DVec3| basis.uv_map.transform_point3(at).truncate();
    let leaves = |uv_box: UvBox, axis: usize| {
        let ([start, end], [low, high]) = (surface.domain()[axis], uv_box[axis]);
        let overshoot = (start - low).max(high - end) / (end - start);
        overshoot > PERIOD_SLACK && overshoot < MAX_LAPS
    };
    let hull = uv_box_of(curves().flat_map(Curve::points).copied().map(in_form));
    if !(0..2).any(|axis| leaves(hull, axis)) {
        return Ok(None);
    }
    let (reach, domain) =
        (uv_box_of(curves().flat_map(samples).map(in_form)), Domain::new(surface.clone().into(), None, f64::INFINITY));
    let uv_box = [0, 1]
        .map(|axis| if domain.periodic[axis] && leaves(reach, axis) { reach[axis] } else { surface.domain()[axis] });
    let Cow::Owned(longer) = domain.unrolled(uv_box)? else { return Ok(None) };
    Ok(Some(BasisSurface { form: Form::Spline(longer), limits: [None; 2], ..*basis }))
}

/// The surface's own ranges, unless it is unbounded, or periodic and the curves are on another period.
fn uv_box(basis: &BasisSurface, points: &[DVec3], has_outer: bool) -> Result<UvBox, Flaw> {
    if let (Form::Spline(surface), true) = (&basis.form, has_outer) {
        return Ok(surface.domain());
    }
    let [u, v] = Direction::BOTH.map(|direction| {
        let [low, high] = extremes(points.iter().map(|point| point[direction.index()]));
        let period =
            if basis.is_turn(direction) { Some(TAU) } else { basis.profile(direction).and_then(BasisCurve::period) };
        match (basis.ranges()[direction.index()], period) {
            (Some([start, end]), Some(period))
                if has_outer && (start - low).max(high - end) > PERIOD_SLACK * period =>
            {
                Some([low, high.min(low + period)])
            }
            (Some(range), _) => Some(range),
            // Only a revolved line can reach a pole, which a margin would pass.
            (None, _) if basis.is_turn(Direction::U) => has_outer.then_some([low, high]),
            (None, _) => has_outer.then_some([low - 0.02 * (high - low), high + 0.02 * (high - low)]),
        }
    });
    u.zip(v).map(|(u, v)| [u, v]).ok_or(Flaw::Other("the unbounded surface has no outer boundary"))
}

/// The map from one of the form's parameters to the NURBS surface's.
struct ParameterMap {
    domain: [f64; 2],
    scale: f64,
    shift: f64,
    /// The knots of the arc, if the parameter is an angle.
    arc: Option<KnotVector>,
}

impl ParameterMap {
    fn new(basis: &BasisSurface, direction: Direction, range: [f64; 2], knots: &KnotVector) -> Result<Self, Flaw> {
        let is_angle = basis.is_turn(direction) || basis.profile(direction).is_some_and(BasisCurve::is_angular);
        let arc = is_angle.then(|| Curve::elliptic_arc(DVec3::ZERO, DVec3::X, DVec3::Y, range)).transpose()?;
        let domain = knots.domain();
        let scale = (domain[1] - domain[0]) / (range[1] - range[0]);
        Ok(Self { domain, scale, shift: domain[0] - scale * range[0], arc: arc.map(|arc| arc.knots().clone()) })
    }

    fn map(&self, t: f64) -> f64 {
        self.arc.as_ref().map_or(self.scale * t + self.shift, |arc| arc_parameter(arc, t))
    }
}

fn convert(curve: &Curve, maps: &[ParameterMap; 2]) -> Result<Curve, Flaw> {
    let map = |at: DVec3| DVec3::new(maps[0].map(at.x), maps[1].map(at.y), 0.0);
    let [width, height] = maps.each_ref().map(|axis| axis.domain[1] - axis.domain[0]);
    let size = DVec3::new(width, height, 1.0);
    let extent = (curve.bounds().max() - curve.bounds().min()) * DVec3::new(maps[0].scale, maps[1].scale, 0.0) / size;
    if maps.iter().all(|axis| axis.arc.is_none()) {
        return Ok(curve.map_points(map)?);
    }
    if extent.x.min(extent.y) <= PRECISION {
        let [start, end] = curve.domain().map(|t| map(curve.point(t)));
        return Ok(Curve::line(start, end)?);
    }
    let fitted = fit::curve(fit::Breaks::of(curve.knots(), 0), PRECISION, |t| map(curve.point(t)) / size)?;
    Ok(fitted.map_points(|at| at * size)?)
}
