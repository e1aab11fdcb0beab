//! The points that are drawn as an object's handles.

use std::borrow::Cow;

use glam::DVec3;

use crate::model::{Model, Shape};

/// One object's handles, in its part's coordinates.
pub struct HandleGrid<'a> {
    pub points: Cow<'a, [DVec3]>,
    /// How many points a row has; 1 for a curve.
    pub row: usize,
    /// The shape is fitted to these points. They are not control points, so no net joins them.
    pub fitted: bool,
}

/// Says where each object's handles are.
///
/// A model's are its control points. The viewer also knows the points that a spline was fitted
/// to, which a model does not keep, and finds them only for the objects that are asked for.
pub trait HandleSource {
    fn handle_grid(&self, object: usize) -> HandleGrid<'_>;
}

impl HandleSource for Model {
    fn handle_grid(&self, object: usize) -> HandleGrid<'_> {
        HandleGrid::of_controls(self.objects()[object].shape())
    }
}

impl<'a> HandleGrid<'a> {
    pub fn of_controls(shape: &'a Shape) -> Self {
        let (points, row) = match shape {
            Shape::Curve(curve) => (curve.points(), 1),
            Shape::Face(face) => (face.surface().points(), face.surface().counts()[1]),
            Shape::Implicit(_) => (&[][..], 1),
        };
        Self { points: points.into(), row, fitted: false }
    }
}
