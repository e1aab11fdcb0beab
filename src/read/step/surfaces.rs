//! Surfaces.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::curves::knots;
use super::entity::{Entity, Value};
use super::scope::Scope;
use crate::geometry::{Direction, Surface};
use crate::read::Fault;
use crate::read::cad::{BasisSurface, spline};

impl Scope<'_> {
    pub fn basis_surface(self, reference: Value) -> Result<BasisSurface, Fault> {
        let surface = reference.entity()?;
        let inner = self.within(&surface)?;
        let basis = || inner.basis_surface(surface.at(1));
        Ok(match surface.kind {
            "B_SPLINE_SURFACE_WITH_KNOTS"
            | "B_SPLINE_SURFACE"
            | "BEZIER_SURFACE"
            | "UNIFORM_SURFACE"
            | "QUASI_UNIFORM_SURFACE" => inner.spline_surface(&surface)?.into(),
            "OFFSET_SURFACE" => {
                // A fit takes far more work than its few words in the file.
                self.file.budget.spend(256)?;
                basis()?.offset(self.length(surface.at(2))?, self.resolution())
            }
            "RECTANGULAR_TRIMMED_SURFACE" => rectangle(basis()?, &surface)?,
            "CURVE_BOUNDED_SURFACE" => basis()?,
            "SURFACE_REPLICA" => basis()?.transformed(inner.placement(surface.at(2))?),
            _ => inner.analytic(&surface)?.with_angle_unit(self.units.angle),
        })
    }

    fn analytic(self, surface: &Entity) -> Result<BasisSurface, Fault> {
        let (frame, unit) = (|| self.placement(surface.at(1)), self.units.length);
        let size = |index| self.length(surface.at(index));
        let radius = |index| match size(index)? {
            0.0 => Err(surface.fault("the radius is zero")),
            radius => Ok(radius.abs()),
        };
        Ok(match surface.kind {
            "PLANE" => BasisSurface::plane(frame()?, unit),
            "CYLINDRICAL_SURFACE" => BasisSurface::cone(frame()?, radius(2)?, 0.0, unit),
            "CONICAL_SURFACE" => {
                let angle = surface.at(3).real()? * self.units.angle;
                // No cone is that wide, so the file is in degrees without saying so.
                let angle = if angle.abs() > FRAC_PI_2 { angle.to_radians() } else { angle };
                BasisSurface::cone(frame()?, size(2)?, angle, unit)
            }
            "SPHERICAL_SURFACE" => BasisSurface::sphere(frame()?, radius(2)?),
            // A negative major radius is how some systems write the inner lobe.
            "TOROIDAL_SURFACE" => BasisSurface::torus(frame()?, size(2)?, radius(3)?, None),
            "DEGENERATE_TOROIDAL_SURFACE" => {
                let (major, minor) = (size(2)?.abs(), radius(3)?);
                let pole = (-major / minor).acos();
                let lobe = if surface.at(4).flag() { [-pole, pole] } else { [pole, TAU - pole] };
                BasisSurface::torus(frame()?, major, minor, (major < minor).then_some(lobe))
            }
            "SURFACE_OF_LINEAR_EXTRUSION" => {
                BasisSurface::extruded(self.basis_curve(surface.at(1))?, self.vector(surface.at(2))?)
            }
            "SURFACE_OF_REVOLUTION" => {
                let axis = self.placement(surface.at(2))?;
                BasisSurface::revolved(self.basis_curve(surface.at(1))?, axis.translation, axis.z_axis)
            }
            _ => return Err(surface.unexpected("a surface")),
        })
    }

    fn spline_surface(self, surface: &Entity) -> Result<Surface, Fault> {
        let rows = surface.at(3).each(|row| row.each(|point| self.point(point)))?;
        let columns = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != columns) {
            return Err(surface.fault("the rows of control points differ in length"));
        }
        self.file.budget.spend(rows.len() * columns)?;
        let weights = match surface.record("RATIONAL_B_SPLINE_SURFACE", 0) {
            Some(rows) => rows.each(|row| row.each(Value::real))?.concat(),
            None => Vec::new(),
        };
        let u = knots(surface, surface.at(1).count()?, rows.len(), [surface.at(8), surface.at(10)])?;
        let v = knots(surface, surface.at(2).count()?, columns, [surface.at(9), surface.at(11)])?;
        spline::surface([u, v], &rows.concat(), &weights).map_err(|flaw| surface.fault(flaw))
    }
}

fn rectangle(basis: BasisSurface, surface: &Entity) -> Result<BasisSurface, Fault> {
    Direction::BOTH.into_iter().try_fold(basis, |basis, direction| {
        let index = direction.index();
        let (from, to) = (surface.at(2 + 2 * index).real()?, surface.at(3 + 2 * index).real()?);
        let forward = surface.at(6 + index).flag();
        Ok(basis.limited(direction, if forward { [from, to] } else { [to, from] }).flipped(!forward))
    })
}
