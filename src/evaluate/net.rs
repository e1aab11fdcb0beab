//! Curves and surfaces as the f32 kernels see them.

use glam::{DVec3, DVec4};

use crate::geometry::{Curve, Direction, KnotVector};
use crate::model::Shape;

/// A kernel gives a vertex up when a derivative, less its part along the other, is below this
/// share of the control points that were summed: rounding could then turn the normal by more
/// than a few 1e-4 rad. Mirrored in `shaders/tables.wgsl`.
pub(super) const FAINT_SLOPE: f32 = 1.0 / 1024.0;
/// A kernel also gives a vertex up when the weight there is below this share of the largest that was summed.
pub(super) const FAINT_WEIGHT: f32 = 1e-6;

/// A control net. A curve's is one point wide.
#[derive(Clone, Copy)]
pub(crate) struct Net<'a> {
    pub points: &'a [DVec3],
    pub weights: Option<&'a [f64]>,
    pub u: &'a KnotVector,
    pub v: Option<&'a KnotVector>,
}

impl<'a> Net<'a> {
    #[inline]
    pub fn of(shape: &'a Shape) -> Self {
        match shape {
            Shape::Curve(curve) => Self::of_curve(curve),
            Shape::Face(face) => {
                let surface = face.surface();
                let [u, v] = Direction::BOTH.map(|along| surface.knots(along));
                Self { points: surface.points(), weights: surface.weights(), u, v: Some(v) }
            }
            Shape::Implicit(_) => unreachable!("implicit surfaces have kernels of their own"),
        }
    }

    #[inline]
    pub fn of_curve(curve: &'a Curve) -> Self {
        Self { points: curve.points(), weights: curve.weights(), u: curve.knots(), v: None }
    }

    /// An object's nets as planned and as edited, if the planned samples still apply. An implicit surface has none,
    /// and may not change.
    #[cfg(feature = "gpu")]
    pub fn of_edit(
        object: usize,
        planned: &'a Shape,
        edited: &'a Shape,
    ) -> Result<Option<[Self; 2]>, super::EvaluateError> {
        let refusal = Err(super::EvaluateError::NeedsNewPlan(object));
        if [planned, edited].iter().any(|shape| matches!(shape, Shape::Implicit(_))) {
            return if planned == edited { Ok(None) } else { refusal };
        }
        let (old, new) = (Self::of(planned), Self::of(edited));
        if (old.u, old.v) == (new.u, new.v) { Ok(Some([old, new])) } else { refusal }
    }

    /// How many control points weigh on one sample, along u and along v.
    #[inline]
    pub fn orders(&self) -> [usize; 2] {
        [self.u.degree() + 1, self.v.map_or(1, |v| v.degree() + 1)]
    }

    /// How far apart neighbours along u are in `points`.
    #[inline]
    pub fn stride(&self) -> usize {
        self.v.map_or(1, KnotVector::control_count)
    }

    /// (P − origin, w).
    #[inline]
    pub fn control(&self, index: usize, origin: DVec3) -> DVec4 {
        (self.points[index] - origin).extend(self.weights.map_or(1.0, |weights| weights[index]))
    }
}
