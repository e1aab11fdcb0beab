//! Curves.

use std::f64::consts::TAU;

use glam::{DAffine3, DVec3};

use super::record::Record;
use super::{conic, splines};
use crate::geometry::Curve;
use crate::read::Fault;
use crate::read::cad::{self, BasisCurve};

impl Record<'_> {
    /// The curve, in the coordinates of whatever uses it.
    pub fn basis_curve(&self) -> Result<BasisCurve, Fault> {
        let path = match self.kind() {
            100 => self.arc()?,
            102 => self.composite()?,
            104 => conic::basis_curve(self)?,
            106 => BasisCurve::Spline(self.polyline()?),
            110 => BasisCurve::segment(self.point(1)?, self.point(4)?),
            112 => BasisCurve::Spline(splines::piecewise_curve(self)?),
            126 => splines::rational_curve(self)?,
            130 if self.integer(2)? == 1 => self.offset_curve()?,
            142 => self.follow(4)?.basis_curve()?,
            _ => return Err(self.entry.unexpected("a curve")),
        };
        self.file.budget.spend(path.size())?;
        match self.transform()? {
            transform if transform == DAffine3::IDENTITY => Ok(path),
            transform => path.transformed(transform).map_err(|flaw| self.fault(flaw)),
        }
    }

    /// The curve as NURBS: one for each member, if it is composite. Members of no length are left out.
    pub fn pieces(&self) -> Result<Vec<Curve>, Fault> {
        match self.kind() {
            102 => self.placed(self.members()?, self.transform()?),
            116 | 132 => Ok(Vec::new()),
            _ => match self.basis_curve()? {
                BasisCurve::Spline(curve) => Ok(vec![curve]),
                path if path.range().is_some_and(|[from, to]| from == to) => Ok(Vec::new()),
                path => Ok(vec![path.curve().map_err(|flaw| self.fault(flaw))?]),
            },
        }
    }

    /// The curves under a transform.
    pub fn placed(&self, curves: Vec<Curve>, transform: DAffine3) -> Result<Vec<Curve>, Fault> {
        if transform == DAffine3::IDENTITY {
            return Ok(curves);
        }
        curves.iter().map(|curve| curve.transformed(transform).map_err(|error| self.fault(error))).collect()
    }

    fn members(&self) -> Result<Vec<Curve>, Fault> {
        let mut curves = Vec::new();
        for index in 0..self.count(1)? {
            curves.extend(self.follow(2 + index)?.pieces()?);
        }
        Ok(curves)
    }

    fn composite(&self) -> Result<BasisCurve, Fault> {
        if self.count(1)? == 1 {
            return self.follow(2)?.basis_curve();
        }
        let mut curves = self.members()?;
        curves.retain(|curve| curve.bounds().diagonal() > 0.0);
        cad::head_to_tail(&mut curves);
        Curve::joined(&curves).map(BasisCurve::Spline).map_err(|error| self.fault(error))
    }

    fn arc(&self) -> Result<BasisCurve, Fault> {
        let at = |first: usize| Ok::<_, Fault>(DVec3::new(self.real(first)?, self.real(first + 1)?, self.real(1)?));
        let (center, start, end) = (at(2)?, at(4)?, at(6)?);
        let radius = start.distance(center);
        if radius == 0.0 {
            return Ok(BasisCurve::segment(start, end));
        }
        let circle = BasisCurve::Ellipse { center, x: DVec3::X * radius, y: DVec3::Y * radius };
        // The first angle is in [0, 2π), where rounding must not turn 0 into 2π.
        let angles = [start, end].map(|point| (circle.parameter(point) + 1e-9).rem_euclid(TAU) - 1e-9);
        Ok(circle.trimmed(angles, true))
    }

    fn polyline(&self) -> Result<Curve, Fault> {
        let count = self.count(2)?;
        let mut points = match self.integer(1)? {
            1 => {
                let z = self.real(3)?;
                self.reals(4, 2 * count)?.chunks_exact(2).map(|pair| DVec3::new(pair[0], pair[1], z)).collect()
            }
            2 => self.points(3, count)?,
            _ => self.points(3, 2 * count)?.into_iter().step_by(2).collect(),
        };
        if self.entry.form == 63 && points.first() != points.last() {
            points.push(points[0]);
        }
        Curve::polyline(points).map_err(|error| self.fault(error))
    }

    fn offset_curve(&self) -> Result<BasisCurve, Fault> {
        let (mut basis, range) = (self.follow(1)?.basis_curve()?, [self.real(13)?, self.real(14)?]);
        if range[0] < range[1] {
            basis = basis.over(range);
        }
        self.file.budget.spend(256)?;
        basis.offset(self.real(6)?, self.point(10)?).map_err(|flaw| self.fault(flaw))
    }
}
