//! What can be wrong with one triangle, and a count of such flaws for each face.

use glam::DVec3;

use crate::diagnostic::Kind;

/// The cosine of the most that a triangle may lean away from the surface: 65°. It is then nearer
/// to a fin than to a facet, and adds area that the surface does not have. By trial.
pub(super) const LEAST_COSINE: f64 = 0.42;

const UPRIGHT: f64 = 1e-3;

/// How a triangle stands on its surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stance {
    /// Twice its area, along its normal.
    pub cross: DVec3,
    /// The squares of its sides, each from the corner of the same number.
    pub sides: [f64; 3],
}

impl Stance {
    #[inline]
    pub fn of([a, b, c]: [DVec3; 3]) -> Self {
        Self { cross: (b - a).cross(c - a), sides: [b - a, c - b, a - c].map(DVec3::length_squared) }
    }

    pub fn longest(&self) -> usize {
        DVec3::from(self.sides).max_position()
    }

    pub fn shortest(&self) -> usize {
        DVec3::from(self.sides).min_position()
    }

    /// The square of its least height.
    #[inline]
    pub fn width_squared(&self) -> f64 {
        self.cross.length_squared() / DVec3::from(self.sides).max_element().max(f64::MIN_POSITIVE)
    }

    /// Whether rounding its corners by `resolution` could leave it no area, or turn it over.
    #[inline]
    pub fn is_flat(&self, resolution: f64) -> bool {
        self.width_squared() <= resolution * resolution
    }

    /// The cosine of the angle between it and the surface, whose normals at singular corners are zero.
    #[inline]
    pub fn cosine(&self, [a, b, c]: [DVec3; 3]) -> f64 {
        let scale = (self.cross.length_squared() * (a + b + c).length_squared()).sqrt();
        if scale > 0.0 { self.cross.dot(a + b + c) / scale } else { 1.0 }
    }

    /// The sine of its smallest angle.
    pub fn least_sine(&self) -> f64 {
        let [one, other] = [1, 2].map(|i| self.sides[(self.shortest() + i) % 3]);
        (self.cross.length_squared() / (one * other).max(f64::MIN_POSITIVE)).sqrt()
    }

    /// Flat, or wound against all its normals. Those at singular corners are zero, and only asked for `in_full` if they decide.
    #[inline]
    pub fn flaw(&self, normals: [DVec3; 3], in_full: impl FnOnce() -> [DVec3; 3], resolution: f64) -> Option<Kind> {
        // A triangle that is all but upright could go either way in f32.
        let least = UPRIGHT * UPRIGHT * self.cross.length_squared();
        let is_against = |normal: DVec3| normal.dot(self.cross) * normal.dot(self.cross).abs() <= least;
        let is_folded = || normals.into_iter().all(is_against) && in_full().into_iter().all(is_against);
        if self.is_flat(resolution) { Some(Kind::FlatTriangles) } else { is_folded().then_some(Kind::FoldedTriangles) }
    }
}

/// The flaws of one kind that are left in a face's mesh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flaw {
    pub kind: Kind,
    pub count: u64,
    /// Where the first is, in its part's coordinates.
    pub place: DVec3,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Flaws(pub Vec<Flaw>);

impl Flaws {
    pub fn add(&mut self, kind: Kind, place: DVec3) {
        match self.0.iter_mut().find(|flaw| flaw.kind == kind) {
            Some(flaw) => flaw.count += 1,
            None => self.0.push(Flaw { kind, count: 1, place }),
        }
    }
}

/// The angles of some triangles, when a least one was asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Angles {
    /// In radians.
    pub smallest: f64,
    /// How many triangles have one below the bound.
    pub thin: u64,
}

impl Angles {
    pub const NONE: Self = Self { smallest: f64::INFINITY, thin: 0 };
}
