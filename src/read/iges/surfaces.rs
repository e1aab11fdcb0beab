//! Surfaces.

use std::f64::consts::PI;

use glam::{DAffine3, DVec3};

use super::record::Record;
use super::{ruled, splines};
use crate::geometry::Direction;
use crate::read::Fault;
use crate::read::cad::{self, BasisSurface};

/// The parameter map of a surface whose file has the angle of revolution second.
const SWAPPED: DAffine3 = DAffine3::from_cols(DVec3::Y, DVec3::X, DVec3::Z, DVec3::ZERO);

impl Record<'_> {
    /// The surface, in the coordinates of whatever uses it.
    pub fn basis_surface(&self) -> Result<BasisSurface, Fault> {
        let basis = match self.kind() {
            108 => self.plane()?,
            114 => splines::piecewise_surface(self)?.into(),
            118 => ruled::basis_surface(self)?,
            120 => self.revolution()?,
            122 => self.tabulated()?,
            128 => splines::rational_surface(self)?,
            140 => self.offset()?,
            190..=198 => self.analytic()?,
            // Some writers put a trimmed surface where only its basis is meant.
            143 => self.follow(2)?.basis_surface()?,
            144 => self.follow(1)?.basis_surface()?,
            _ => return Err(self.entry.unexpected("a surface")),
        };
        self.file.budget.spend(basis.size())?;
        Ok(basis.transformed(self.transform()?))
    }

    fn plane(&self) -> Result<BasisSurface, Fault> {
        let normal = self.point(1)?;
        let origin = normal * (self.real(4)? / normal.length_squared());
        Ok(BasisSurface::plane(cad::frame(origin, self.unit(normal)?, None), 1.0))
    }

    fn revolution(&self) -> Result<BasisSurface, Fault> {
        let axis = self.follow(1)?.basis_curve()?;
        let [origin, end] = [0.0, 1.0].map(|fraction| axis.at_fraction(fraction));
        let basis = BasisSurface::revolved(self.follow(2)?.basis_curve()?, origin, self.unit(end - origin)?);
        Ok(basis.limited(Direction::U, [self.real(3)?, self.real(4)?]).reparametrised(SWAPPED).flipped(true))
    }

    /// Both parameters run from 0 to 1.
    fn tabulated(&self) -> Result<BasisSurface, Fault> {
        let directrix = self.follow(1)?.basis_curve()?;
        let [start, end] = directrix.range().unwrap_or([0.0, 1.0]);
        let direction = self.point(2)? - directrix.point(start);
        let uv_map = DAffine3::from_cols(DVec3::X * (end - start), DVec3::Y, DVec3::Z, DVec3::X * start);
        Ok(BasisSurface::extruded(directrix, direction).limited(Direction::V, [0.0, 1.0]).reparametrised(uv_map))
    }

    /// The indicator says on which side the distance counts as positive.
    fn offset(&self) -> Result<BasisSurface, Fault> {
        let basis = self.follow(5)?.basis_surface()?;
        self.file.budget.spend(256)?;
        let side = if basis.middle_normal().dot(self.point(1)?) < 0.0 { -1.0 } else { 1.0 };
        Ok(basis.offset(side * self.real(4)?, self.file.global.resolution.unwrap_or(0.0)))
    }

    fn analytic(&self) -> Result<BasisSurface, Fault> {
        let location = self.expect(1, 116, "a point")?;
        let origin = location.transform()?.transform_point3(location.point(1)?);
        let direction = |index| {
            let direction = self.expect(index, 123, "a direction")?;
            self.unit(direction.transform()?.transform_vector3(direction.point(1)?))
        };
        // Only form 1 says where the parameters start.
        let stated = |index| (self.entry.form == 1).then(|| direction(index)).transpose();
        let frame = |reference| Ok::<_, Fault>(cad::frame(origin, direction(2)?, stated(reference)?));
        let basis = match self.kind() {
            190 => BasisSurface::plane(frame(3)?, 1.0),
            192 => BasisSurface::cone(frame(4)?, self.real(3)?, 0.0, 1.0),
            194 => BasisSurface::cone(frame(5)?, self.real(3)?, self.real(4)?.to_radians(), 1.0),
            196 => BasisSurface::sphere(cad::frame(origin, stated(3)?.unwrap_or(DVec3::Z), stated(4)?), self.real(2)?),
            198 => BasisSurface::torus(frame(5)?, self.real(3)?, self.real(4)?, None),
            _ => return Err(self.entry.unexpected("a surface")),
        };
        let basis = basis.with_angle_unit(PI / 180.0);
        // A torus goes round its tube first, and then clockwise round its axis.
        Ok(if self.kind() == 198 {
            basis.reparametrised(DAffine3::from_cols(DVec3::Y, DVec3::NEG_X, DVec3::Z, DVec3::ZERO))
        } else {
            basis
        })
    }

    fn unit(&self, direction: DVec3) -> Result<DVec3, Fault> {
        direction.try_normalize().ok_or_else(|| self.fault("its axis or normal has no length"))
    }
}
