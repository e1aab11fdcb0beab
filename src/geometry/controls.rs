//! Control points and their weights, as curves and surfaces both hold them.

use glam::{DVec3, DVec4};

use super::GeometryError;

/// The most control points of one curve or surface.
pub const MAX_CONTROL_POINTS: usize = 1 << 22;

/// The largest magnitude of a coordinate or knot, so that meshes fit in f32.
pub const MAX_COORDINATE: f64 = 1e30;

/// One control point and its weight.
#[derive(Clone, Copy, Debug)]
pub(super) struct Control {
    pub point: DVec3,
    pub weight: f64,
}

impl Control {
    /// Interpolates in homogeneous space without going there, so that equal points stay exactly
    /// equal whatever their weights: a pole stays a pole.
    pub fn mix(self, other: Self, t: f64) -> Self {
        let (own, others) = ((1.0 - t) * self.weight, t * other.weight);
        let weight = if self.weight == other.weight { self.weight } else { own + others };
        let (near, far, pull) = if own >= others { (self, other, others) } else { (other, self, own) };
        Self { point: near.point + (far.point - near.point) * (pull / weight), weight }
    }
}

/// Points and weights stay apart, as given, so that saving them loses nothing.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Controls {
    pub points: Vec<DVec3>,
    pub weights: Option<Vec<f64>>,
}

impl Controls {
    pub fn new(points: Vec<DVec3>, expected: usize) -> Result<Self, GeometryError> {
        check_size(expected)?;
        if points.len() != expected {
            return Err(GeometryError::PointCount { expected, found: points.len() });
        }
        points.iter().enumerate().try_for_each(|(index, &point)| check_point(index, point))?;
        Ok(Self { points, weights: None })
    }

    pub fn collect(controls: impl Iterator<Item = Control>, rational: bool) -> Result<Self, GeometryError> {
        let (points, weights): (Vec<_>, Vec<_>) = controls.map(|control| (control.point, control.weight)).unzip();
        let mut controls = Self::new(points, weights.len())?;
        if rational {
            controls.set_weights(weights)?;
        }
        Ok(controls)
    }

    pub fn iter(&self) -> impl Iterator<Item = Control> + '_ {
        (0..self.points.len()).map(|index| self.get(index))
    }

    pub fn get(&self, index: usize) -> Control {
        Control { point: self.points[index], weight: self.weight(index) }
    }

    /// The points and weights at these indices.
    pub fn select(&self, indices: impl Iterator<Item = usize> + Clone) -> Self {
        Self {
            points: indices.clone().map(|index| self.points[index]).collect(),
            weights: self.weights.as_ref().map(|weights| indices.map(|index| weights[index]).collect()),
        }
    }

    pub fn set_weights(&mut self, weights: Vec<f64>) -> Result<(), GeometryError> {
        if weights.len() != self.points.len() {
            return Err(GeometryError::WeightCount { points: self.points.len(), weights: weights.len() });
        }
        weights.iter().enumerate().try_for_each(|(index, &value)| check_weight(index, value))?;
        self.weights = Some(weights);
        Ok(())
    }

    pub fn set(&mut self, index: usize, point: DVec3, weight: f64) -> Result<(), GeometryError> {
        let count = self.points.len();
        if index >= count {
            return Err(GeometryError::NoSuchPoint { index, count });
        }
        check_point(index, point)?;
        check_weight(index, weight)?;
        self.points[index] = point;
        if weight != self.weight(index) {
            self.weights.get_or_insert_with(|| vec![1.0; count])[index] = weight;
        }
        Ok(())
    }

    pub fn map(&self, map: impl Fn(DVec3) -> DVec3) -> Result<Self, GeometryError> {
        let moved = Self::new(self.points.iter().copied().map(map).collect(), self.points.len())?;
        Ok(Self { weights: self.weights.clone(), ..moved })
    }

    #[inline]
    pub fn weight(&self, index: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[index])
    }

    /// (w·(P − origin), w). A nearby origin keeps the digits of a shape far from zero.
    #[inline]
    pub fn homogeneous(&self, index: usize, origin: DVec3) -> DVec4 {
        (self.points[index] - origin).extend(1.0) * self.weight(index)
    }
}

/// Refuses a result of `count` control points before it is allocated.
pub(super) fn check_size(count: usize) -> Result<(), GeometryError> {
    if count <= MAX_CONTROL_POINTS { Ok(()) } else { Err(GeometryError::TooManyPoints(count)) }
}

/// Checks data that a shape is made from; `what` names one of them.
pub(super) fn check_vectors(what: &'static str, vectors: &[DVec3]) -> Result<(), GeometryError> {
    let stray = vectors.iter().position(|&vector| !is_in_range(vector));
    stray.map_or(Ok(()), |index| Err(GeometryError::OutOfRange { what, index }))
}

/// Whether each coordinate is finite and within [`MAX_COORDINATE`].
pub(crate) fn is_in_range(point: DVec3) -> bool {
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()
}

fn check_point(index: usize, point: DVec3) -> Result<(), GeometryError> {
    if is_in_range(point) { Ok(()) } else { Err(GeometryError::PointOutOfRange(index)) }
}

pub(super) fn check_weight(index: usize, value: f64) -> Result<(), GeometryError> {
    let in_range = (MAX_COORDINATE.recip()..=MAX_COORDINATE).contains(&value);
    if in_range { Ok(()) } else { Err(GeometryError::Weight { index, value }) }
}
