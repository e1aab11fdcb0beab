//! What readers share about control nets.

use std::cell::Cell;

use glam::DVec3;

use crate::geometry::{Curve, GeometryError, KnotVector, MAX_CONTROL_POINTS, Surface};

/// Puts a grid in which u runs fastest into the order of [`Surface::points`].
pub(crate) fn v_fastest<T: Copy>(grid: &[T], count_u: usize) -> Vec<T> {
    (0..count_u).flat_map(|u| grid.iter().skip(u).step_by(count_u).copied()).collect()
}

pub(crate) fn curve(knots: KnotVector, points: Vec<DVec3>, weights: Option<Vec<f64>>) -> Result<Curve, GeometryError> {
    weights.into_iter().try_fold(Curve::new(knots, points)?, Curve::with_weights)
}

pub(crate) fn surface(
    [u, v]: [KnotVector; 2],
    points: Vec<DVec3>,
    weights: Option<Vec<f64>>,
) -> Result<Surface, GeometryError> {
    weights.into_iter().try_fold(Surface::new(u, v, points)?, Surface::with_weights)
}

/// Knots for `count` control points. When the numbers disagree, the message gives both.
pub(crate) fn knots_for(count: usize, degree: usize, knots: Vec<f64>) -> Result<KnotVector, String> {
    KnotVector::open_uniform(degree, count).map_err(|error| error.to_string())?;
    let (expected, found) = (count + degree + 1, knots.len());
    if found != expected {
        return Err(format!("{count} control points of degree {degree} need {expected} knots, not {found}"));
    }
    KnotVector::new(degree, knots).map_err(|error| error.to_string())
}

/// How many more control points a file may make. References and operations multiply what is
/// written, so without this a short file could fill the memory.
pub(crate) struct Budget(Cell<usize>);

impl Budget {
    pub fn for_text(text: &str) -> Self {
        Self(Cell::new(MAX_CONTROL_POINTS + text.len()))
    }

    pub fn spend(&self, points: usize) -> Result<(), String> {
        // A shape takes room beside its points.
        let left = self.0.get().checked_sub(points.saturating_add(8)).ok_or_else(|| {
            format!("the file computes more than the limit of {MAX_CONTROL_POINTS} control points, plus one a byte")
        })?;
        self.0.set(left);
        Ok(())
    }
}
