use glam::DVec3;

use super::MAX_COORDINATE;

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    min: DVec3,
    max: DVec3,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    /// The smallest box that holds the points.
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// The smallest box that holds both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// Whether the box holds no point.
    pub fn is_empty(self) -> bool {
        self.min.x > self.max.x
    }

    /// The lowest corner.
    pub fn min(self) -> DVec3 {
        self.min
    }

    /// The highest corner.
    pub fn max(self) -> DVec3 {
        self.max
    }

    /// The middle of the box; zero if it is empty.
    pub fn center(self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.min.midpoint(self.max) }
    }

    /// The distance between opposite corners; zero if the box is empty.
    pub fn diagonal(self) -> f64 {
        if self.is_empty() { 0.0 } else { self.min.distance(self.max) }
    }

    /// How far rounding can have moved a computed point in the box.
    pub(crate) fn rounding(self) -> f64 {
        16.0 * f64::EPSILON * self.min.abs().max(self.max.abs()).max_element()
    }

    /// The distance below which points in the box are one, in f64 or in a mesh's f32.
    pub(crate) fn resolution(self) -> f64 {
        self.rounding().max(MAX_COORDINATE.recip())
    }

    /// Whether it is no larger than its [`resolution`](Self::resolution).
    pub(crate) fn is_point(self) -> bool {
        self.diagonal() <= self.resolution()
    }

    /// The eight corners.
    pub fn corners(self) -> [DVec3; 8] {
        std::array::from_fn(|corner| {
            let high = glam::BVec3::new(corner & 1 != 0, corner & 2 != 0, corner & 4 != 0);
            DVec3::select(high, self.max, self.min)
        })
    }
}
