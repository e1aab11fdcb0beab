//! Curves.

use glam::DVec3;

use super::entity::{Entity, Value};
use super::scope::{Scope, direction};
use crate::geometry::{Curve, MAX_DEGREE};
use crate::read::Fault;
use crate::read::cad::spline::{self, Knots};
use crate::read::cad::{self, BasisCurve, Flaw};

/// The types of curve that hold a curve in space first, and then its surfaces.
pub(super) const SURFACE_CURVES: [&str; 4] =
    ["SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "BOUNDED_SURFACE_CURVE"];

pub(super) const COMPOSITE_CURVES: [&str; 4] =
    ["COMPOSITE_CURVE", "COMPOSITE_CURVE_ON_SURFACE", "BOUNDARY_CURVE", "OUTER_BOUNDARY_CURVE"];

impl Scope<'_> {
    pub fn basis_curve(self, reference: Value) -> Result<BasisCurve, Fault> {
        let curve = reference.entity()?;
        let (inner, blame) = (self.within(&curve)?, |flaw: Flaw| curve.fault(flaw));
        match curve.kind {
            "LINE" => Ok(BasisCurve::Line { origin: inner.point(curve.at(1))?, direction: self.vector(curve.at(2))? }),
            "CIRCLE" | "ELLIPSE" | "HYPERBOLA" | "PARABOLA" => inner.conic(&curve),
            "B_SPLINE_CURVE_WITH_KNOTS"
            | "B_SPLINE_CURVE"
            | "BEZIER_CURVE"
            | "UNIFORM_CURVE"
            | "QUASI_UNIFORM_CURVE" => inner.spline_curve(&curve).map(BasisCurve::Spline),
            "POLYLINE" => {
                let points = curve.at(1).each(|point| inner.point(point))?;
                self.file.budget.spend(points.len())?;
                Curve::polyline(points).map(BasisCurve::Spline).map_err(|error| curve.fault(error))
            }
            "TRIMMED_CURVE" => inner.trimmed_curve(&curve),
            "PCURVE" | "BOUNDED_PCURVE" => inner.lifted(&curve),
            "CURVE_REPLICA" => {
                inner.basis_curve(curve.at(1))?.transformed(inner.placement(curve.at(2))?).map_err(blame)
            }
            "OFFSET_CURVE_3D" => {
                let (distance, up) = (self.length(curve.at(2))?, direction(curve.at(4))?);
                inner.basis_curve(curve.at(1))?.offset(distance, up).map_err(blame)
            }
            kind if SURFACE_CURVES.contains(&kind) => match curve.at(1).optional() {
                Some(in_space) => inner.basis_curve(in_space),
                None => inner.basis_curve(curve.at(2).list()?.next().unwrap_or(curve.at(1))),
            },
            kind if COMPOSITE_CURVES.contains(&kind) => {
                let pieces = inner.segments(&curve, |parent| inner.curve(parent).map(|curve| vec![curve]))?;
                Curve::joined(&pieces).map(BasisCurve::Spline).map_err(|error| curve.fault(error))
            }
            _ => Err(curve.unexpected("a curve")),
        }
    }

    /// All of a bounded curve.
    pub fn curve(self, reference: Value) -> Result<Curve, Fault> {
        self.basis_curve(reference)?.curve().map_err(|flaw| reference.fault(flaw))
    }

    /// What `convert` makes of each segment of a composite curve, in the composite's direction.
    pub fn segments(
        self,
        composite: &Entity,
        convert: impl Fn(Value) -> Result<Vec<Curve>, Fault>,
    ) -> Result<Vec<Curve>, Fault> {
        let mut curves = Vec::new();
        for segment in composite.at(1).list()? {
            let segment = segment.entity()?;
            // One subtype adds a length at the end.
            let last = usize::from(segment.at_end(0).reference().is_none());
            let pieces = convert(segment.at_end(last))?;
            if segment.at_end(last + 1).flag() {
                curves.extend(pieces);
            } else {
                curves.extend(pieces.iter().rev().map(Curve::reversed));
            }
        }
        Ok(curves)
    }

    /// A parameter of the path, which is in the file's unit if it is an angle.
    pub fn parameter(self, path: &BasisCurve, value: Value) -> Result<f64, Fault> {
        Ok(value.real()? * if path.is_angular() { self.units.angle } else { 1.0 })
    }

    /// The plane curve of a `PCURVE`.
    pub fn parameter_path(self, pcurve: &Entity) -> Result<BasisCurve, Fault> {
        let definition = pcurve.at(2).entity()?;
        self.parametric()
            .basis_curve(definition.at(1).list()?.next().ok_or_else(|| definition.fault("it holds no curve"))?)
    }

    fn conic(self, conic: &Entity) -> Result<BasisCurve, Fault> {
        let frame = self.placement(conic.at(1))?;
        let (center, first) = (frame.translation, self.length(conic.at(2))?);
        let second = if matches!(conic.kind, "CIRCLE" | "PARABOLA") { first } else { self.length(conic.at(3))? };
        let (x, y) = (frame.x_axis * first, frame.y_axis * second);
        Ok(match conic.kind {
            "HYPERBOLA" => BasisCurve::Hyperbola { center, x, y },
            "PARABOLA" => BasisCurve::Parabola { vertex: center, x, y: 2.0 * y },
            _ => BasisCurve::Ellipse { center, x, y },
        })
    }

    fn spline_curve(self, curve: &Entity) -> Result<Curve, Fault> {
        let points = curve.at(2).each(|point| self.point(point))?;
        self.file.budget.spend(points.len())?;
        let weights =
            curve.record("RATIONAL_B_SPLINE_CURVE", 0).map_or(Ok(Vec::new()), |list| list.each(Value::real))?;
        let knots = knots(curve, curve.at(1).count()?, points.len(), [curve.at(6), curve.at(7)])?;
        spline::curve(knots, &points, &weights).map_err(|flaw| curve.fault(flaw))
    }

    fn trimmed_curve(self, curve: &Entity) -> Result<BasisCurve, Fault> {
        let basis = self.basis_curve(curve.at(1))?;
        // Points do not depend on the unit of angle, which some files get wrong; but a spline may pass one twice.
        let by_parameter = matches!(basis.basis(), BasisCurve::Spline(_)) && curve.at(5).word() != "CARTESIAN";
        let end = |trims: Value| {
            let (point, parameter): (Vec<_>, Vec<_>) = trims.list()?.partition(|trim| trim.reference().is_some());
            match (point.first(), parameter.first()) {
                (Some(&point), None) => Ok(basis.parameter(self.point(point)?)),
                (Some(&point), Some(_)) if !by_parameter => Ok(basis.parameter(self.point(point)?)),
                (_, Some(&parameter)) => self.parameter(&basis, parameter),
                (None, None) => Err(curve.fault("a trim has neither a point nor a parameter")),
            }
        };
        let range = [end(curve.at(2))?, end(curve.at(3))?];
        Ok(basis.trimmed(range, curve.at(4).flag()))
    }

    /// A `PCURVE` as a curve in space.
    fn lifted(self, pcurve: &Entity) -> Result<BasisCurve, Fault> {
        let (basis, path) = (self.basis_surface(pcurve.at(1))?, self.parameter_path(pcurve)?);
        let lift = || match path {
            _ if basis.is_plane() => {
                let [origin, x, y] = [DVec3::ZERO, DVec3::X, DVec3::Y].map(|at| basis.point(at));
                path.transformed(glam::DAffine3::from_cols(x - origin, y - origin, DVec3::ZERO, origin))
            }
            _ => cad::lifted(&basis, &path.curve()?, self.resolution()).map(BasisCurve::Spline),
        };
        let lifted = lift().map_err(|flaw| pcurve.fault(flaw))?;
        self.file.budget.spend(16 * lifted.size())?;
        Ok(lifted)
    }
}

/// The knots of one direction: as listed with their multiplicities, or as the spline's type implies.
pub(super) fn knots(
    spline: &Entity,
    degree: usize,
    count: usize,
    [repeats, values]: [Value; 2],
) -> Result<Knots, Fault> {
    // A degree out of range is refused later, and must not size anything before that.
    let order = degree.clamp(1, MAX_DEGREE) + 1;
    let implied = |knot: &dyn Fn(f64) -> f64| (0..count + order).map(|i| knot(i as f64 - (order - 1) as f64)).collect();
    let spans = (count + 1).saturating_sub(order) as f64;
    let values = match spline.kind {
        "UNIFORM_CURVE" | "UNIFORM_SURFACE" => implied(&|knot| knot),
        "BEZIER_CURVE" | "BEZIER_SURFACE" => implied(&|knot| (knot.clamp(0.0, spans) / (order - 1) as f64).ceil()),
        kind if !kind.ends_with("WITH_KNOTS") => implied(&|knot| knot.clamp(0.0, spans)),
        _ => {
            let mut knots = Vec::with_capacity(count + order);
            for (repeats, value) in repeats.list()?.zip(values.list()?) {
                let repeats = repeats.count()?;
                if repeats > count + order - knots.len() {
                    return Err(spline.fault("there are more knots than the degree and the control points call for"));
                }
                knots.extend(std::iter::repeat_n(value.real()?, repeats));
            }
            knots
        }
    };
    Ok(Knots { degree, values, count })
}
