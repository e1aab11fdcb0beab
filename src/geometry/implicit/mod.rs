//! Surfaces f(x, y, z) = 0: the one kind of shape that is not NURBS.

mod interval;
mod parse;
mod scalar;
mod tape;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

pub(crate) use interval::{Interval, Rounding};
#[cfg(feature = "gpu")]
pub(crate) use tape::Op;
pub(crate) use tape::Tape;

use super::{Bounds, GeometryError, is_in_range};

/// The part of a surface f(x, y, z) = 0 that lies in a box. The inside is where f is negative.
///
/// ```
/// use knotmesh::{DVec3, geometry::Implicit};
///
/// let ball = Implicit::new("x^2 + y^2 + z^2 = 1", [DVec3::splat(-2.0), DVec3::splat(2.0)])?;
/// assert_eq!(ball.value(DVec3::X), 0.0);
/// assert_eq!(ball.gradient(DVec3::X), 2.0 * DVec3::X);
/// # Ok::<(), knotmesh::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Implicit {
    expression: Arc<str>,
    tape: Tape,
    region: Bounds,
    placement: DAffine3,
}

impl Implicit {
    /// The surface of an expression, or of an equation `left = right`, between a box's lowest and
    /// highest corners. `docs/implicit.md` gives the grammar and its limits.
    ///
    /// # Errors
    /// If the text is not an expression or passes a limit, or the box has no volume.
    pub fn new(expression: &str, [low, high]: [DVec3; 2]) -> Result<Self, GeometryError> {
        let tape = parse::compile(expression)?;
        if !low.cmplt(high).all() {
            return Err(GeometryError::Singular("the box's second corner must be above its first in x, y and z"));
        }
        Self { expression: expression.into(), tape, region: Bounds::of([low, high]), placement: DAffine3::IDENTITY }
            .checked()
    }

    /// The text that it was made from.
    pub fn expression(&self) -> &str {
        &self.expression
    }

    /// The box, in the expression's coordinates.
    pub fn region(&self) -> Bounds {
        self.region
    }

    /// From the expression's coordinates to the model's: the identity, until it is transformed.
    pub fn placement(&self) -> DAffine3 {
        self.placement
    }

    /// A box around the placed region.
    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.region.corners().map(|corner| self.placement.transform_point3(corner)))
    }

    /// The surface and its box under an affine map. The inside stays the inside.
    ///
    /// # Errors
    /// If the map flattens space, or takes the box out of range.
    pub fn transformed(&self, map: DAffine3) -> Result<Self, GeometryError> {
        Self { placement: map * self.placement, ..self.clone() }.checked()
    }

    /// f at a point of the model, in the box or not; NaN where it is undefined.
    pub fn value(&self, point: DVec3) -> f64 {
        self.tape.at(self.placement.inverse().transform_point3(point)).0
    }

    /// The gradient of f, by automatic differentiation. On a crease it is that of one side.
    pub fn gradient(&self, point: DVec3) -> DVec3 {
        self.gradient_map() * self.tape.at(self.placement.inverse().transform_point3(point)).1
    }

    pub(crate) fn tape(&self) -> &Tape {
        &self.tape
    }

    /// Takes a gradient from the expression's coordinates to the model's.
    pub(crate) fn gradient_map(&self) -> DMat3 {
        self.placement.matrix3.inverse().transpose()
    }

    fn checked(self) -> Result<Self, GeometryError> {
        let is_sound = |&corner: &DVec3| is_in_range(corner) && is_in_range(self.placement.transform_point3(corner));
        if let Some(corner) = self.region.corners().iter().position(|corner| !is_sound(corner)) {
            return Err(GeometryError::OutOfRange { what: "box corner", index: corner });
        }
        if !self.placement.matrix3.determinant().is_normal() {
            return Err(GeometryError::Singular("the transform flattens the box"));
        }
        Ok(self)
    }
}
