//! Points, directions and placements, in millimetres.

use glam::{DAffine3, DVec3};

use super::entity::{Entity, Value};
use super::file::File;
use super::units::Units;
use crate::read::Fault;
use crate::read::cad::{self, MAX_NESTING};

/// What geometry is read in: a file, a representation's units, and a depth of references.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub file: &'a File,
    pub units: Units,
    depth: usize,
}

impl<'a> Scope<'a> {
    pub fn new(file: &'a File, units: Units) -> Self {
        Self { file, units, depth: 0 }
    }

    /// The scope for whatever an entity is defined in terms of.
    pub fn within(self, entity: &Entity) -> Result<Self, Fault> {
        if self.depth == MAX_NESTING {
            return Err(entity.fault(cad::TOO_DEEP));
        }
        self.file.budget.spend(1)?;
        Ok(Self { depth: self.depth + 1, ..self })
    }

    /// The scope for curves in a surface's parameters, which are not lengths.
    pub fn parametric(self) -> Self {
        Self { units: Units { length: 1.0, resolution: None, ..self.units }, ..self }
    }

    pub fn resolution(self) -> f64 {
        self.units.resolution.unwrap_or(0.0)
    }

    pub fn length(self, value: Value) -> Result<f64, Fault> {
        Ok(value.real()? * self.units.length)
    }

    pub fn point(self, reference: Value) -> Result<DVec3, Fault> {
        if let Some(point) = reference.peek("CARTESIAN_POINT(").and_then(plain_triple) {
            return Ok(point * self.units.length);
        }
        let point = reference.entity()?;
        if point.kind == "CARTESIAN_POINT" {
            return Ok(triple(point.at_end(0))? * self.units.length);
        }
        let inner = self.within(&point)?;
        match point.kind {
            "POINT_ON_CURVE" => {
                let path = inner.basis_curve(point.at(1))?;
                Ok(path.point(self.parameter(&path, point.at(2))?))
            }
            "POINT_ON_SURFACE" => {
                Ok(inner.basis_surface(point.at(1))?.point(DVec3::new(point.at(2).real()?, point.at(3).real()?, 0.0)))
            }
            "POINT_REPLICA" => Ok(inner.placement(point.at(2))?.transform_point3(inner.point(point.at(1))?)),
            _ => Err(point.unexpected("a point")),
        }
    }

    /// A vector's direction times its magnitude.
    pub fn vector(self, reference: Value) -> Result<DVec3, Fault> {
        let vector = reference.entity()?;
        match vector.kind {
            // Only the direction matters to most uses, so a magnitude of zero is not fatal.
            "VECTOR" => Ok(direction(vector.at(1))?
                * Some(self.length(vector.at(2))?).filter(|&length| length != 0.0).unwrap_or(1.0)),
            _ => Ok(direction(reference)? * self.units.length),
        }
    }

    /// An axis placement or a transformation operator, as the map from its own coordinates.
    pub fn placement(self, reference: Value) -> Result<DAffine3, Fault> {
        let entity = reference.entity()?;
        let axis = |value: Value| value.optional().map(direction).transpose();
        let (z, x) = match entity.kind {
            "AXIS2_PLACEMENT_3D" => (axis(entity.at(2))?, axis(entity.at(3))?),
            "AXIS2_PLACEMENT_2D" => (None, axis(entity.at(2))?),
            "AXIS1_PLACEMENT" => (axis(entity.at(2))?, None),
            "CARTESIAN_TRANSFORMATION_OPERATOR_3D" => return self.operator(&entity),
            _ => return Err(entity.unexpected("a placement")),
        };
        Ok(cad::frame(self.point(entity.at(1))?, z.unwrap_or(DVec3::Z), x))
    }

    /// Schemas differ in how many names come first, so the attributes count from the end.
    fn operator(self, operator: &Entity) -> Result<DAffine3, Fault> {
        let axis = |index| operator.at_end(index).optional().map(direction).transpose();
        let mut frame = cad::frame(self.point(operator.at_end(2))?, axis(0)?.unwrap_or(DVec3::Z), axis(4)?);
        if axis(3)?.is_some_and(|y| y.dot(frame.y_axis) < 0.0) {
            frame.y_axis = -frame.y_axis;
        }
        let scale = operator.at_end(1).optional().map_or(Ok(1.0), Value::real)?;
        if scale <= 0.0 {
            return Err(operator.fault("the scale is not positive"));
        }
        Ok(frame * DAffine3::from_scale(DVec3::splat(scale)))
    }
}

/// A unit vector.
pub(super) fn direction(reference: Value) -> Result<DVec3, Fault> {
    if let Some(direction) = reference.peek("DIRECTION(").and_then(plain_triple).and_then(DVec3::try_normalize) {
        return Ok(direction);
    }
    let direction = reference.entity()?;
    if direction.kind != "DIRECTION" {
        return Err(direction.unexpected("a direction"));
    }
    triple(direction.at_end(0))?.try_normalize().ok_or_else(|| direction.fault("the direction has no length"))
}

/// Up to three numbers; the missing ones are zero.
pub(super) fn triple(list: Value) -> Result<DVec3, Fault> {
    let (mut triple, mut count) = (DVec3::ZERO, 0);
    for value in list.list()?.take(3) {
        triple[count] = value.real()?;
        count += 1;
    }
    if count == 0 { Err(list.fault("it has no coordinates")) } else { Ok(triple) }
}

/// The numbers of "…(x,y,z))", if the text is short and just that.
fn plain_triple(text: &str) -> Option<DVec3> {
    let mut rest = text.strip_suffix("))").filter(|text| text.len() < 256)?;
    let mut last = |opener: u8| {
        let at = rest.bytes().rposition(|byte| byte == opener)?;
        let number = rest[at + 1..].parse().ok();
        rest = &rest[..at];
        number
    };
    let (z, y, x) = (last(b',')?, last(b',')?, last(b'(')?);
    Some(DVec3::new(x, y, z)).filter(|triple| triple.is_finite())
}
