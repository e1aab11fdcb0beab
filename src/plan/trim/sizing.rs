//! The sizing function: how long an edge may be at a point of a surface, in each direction.
//!
//! Along a principal direction of curvature k, an edge of length h sags by k·h² / 8 and turns by k·h.
//! Each tolerance so gives a longest h. The *metric* is the quadratic form that is 1 for those edges,
//! and the fewest triangles are those that are equilateral in it.

use glam::{DMat2, DVec2, DVec3};

use crate::geometry::SurfacePoint;
use crate::plan::tolerances::Tolerances;

/// The share of the sag that probes may find, which leaves the rest for what lies between them. By trial.
pub(super) const PROBED_SHARE: f64 = 0.96;
/// Where the surface bends at a radius below both the tolerance and this share of the face's width, it
/// counts as folded. No angle is pursued there, since a true fold would take any number of triangles. By trial.
const TIGHTEST_SHARE: f64 = 1.0 / 200.0;

/// The most that an edge sags, as a share of the narrowest triangles beside it. By trial.
const SAG_SHARE_OF_WIDTH: f64 = 0.18;

/// A quadratic form on a plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Form {
    pub xx: f64,
    pub xy: f64,
    pub yy: f64,
}

impl Form {
    pub const NONE: Self = Self { xx: 0.0, xy: 0.0, yy: 0.0 };

    pub fn of(self, step: DVec2) -> f64 {
        self.apply(step).dot(step)
    }

    pub fn apply(self, step: DVec2) -> DVec2 {
        DVec2::new(self.xx * step.x + self.xy * step.y, self.xy * step.x + self.yy * step.y)
    }

    pub fn determinant(self) -> f64 {
        self.xx * self.yy - self.xy * self.xy
    }

    /// `own` times this form, plus `theirs` times the other.
    pub fn blend(self, own: f64, other: Self, theirs: f64) -> Self {
        let mix = |a: f64, b: f64| own * a + theirs * b;
        Self { xx: mix(self.xx, other.xx), xy: mix(self.xy, other.xy), yy: mix(self.yy, other.yy) }
    }

    /// The mean of two, of which either may be [`NONE`](Self::NONE).
    pub fn mean(self, other: Self) -> Self {
        let weight = if self.xx == 0.0 || other.xx == 0.0 { 1.0 } else { 0.5 };
        self.blend(weight, other, weight)
    }

    /// The same form for steps that `map` takes to this one's plane.
    pub fn pulled_back(self, map: DMat2) -> Self {
        Self { xx: self.of(map.x_axis), xy: self.apply(map.x_axis).dot(map.y_axis), yy: self.of(map.y_axis) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SizingFunction {
    pub tolerances: Tolerances,
    /// The greatest distance that a probe may find.
    pub limit: f64,
    /// The width of the thinnest triangle that is refined for the angle.
    pub shortest: f64,
    longest: f64,
}

impl SizingFunction {
    /// For a face of about this width and size.
    pub fn new(tolerances: Tolerances, [width, size]: [f64; 2]) -> Self {
        let shortest =
            (TIGHTEST_SHARE * width).min(tolerances.tolerance).max(64.0 * tolerances.resolution) * tolerances.angle;
        Self {
            tolerances,
            limit: PROBED_SHARE * tolerances.sag(),
            shortest,
            longest: tolerances.max_edge.min(4.0 * size),
        }
    }

    /// The most that an edge may sag where the greatest curvature is this. Along a thin tube the tolerance alone
    /// would let edges sag by more than the triangles are wide, and those would stand out as fins.
    fn sag_beside(&self, tightest: f64) -> f64 {
        self.limit.min(SAG_SHARE_OF_WIDTH * self.tolerances.angle / tightest)
    }

    /// The metric in (u, v) at a point with this unit normal; none where the surface is as good as folded.
    pub fn metric(&self, at: &SurfacePoint, normal: DVec3) -> Form {
        let first = Form { xx: at.du.dot(at.du), xy: at.du.dot(at.dv), yy: at.dv.dot(at.dv) };
        let second = Form { xx: normal.dot(at.duu), xy: normal.dot(at.duv), yy: normal.dot(at.dvv) };
        let gaussian = second.determinant() / first.determinant();
        let mean =
            (first.xx * second.yy + first.yy * second.xx - 2.0 * first.xy * second.xy) / (2.0 * first.determinant());
        let spread = (mean * mean - gaussian).max(0.0).sqrt();
        let curvatures = [mean - spread, mean + spread];

        if (mean.abs() + spread) * self.shortest > self.tolerances.angle {
            return Form::NONE;
        }

        // These are all 1 / h².
        let tightest = mean.abs() + spread;
        let by_distance = curvatures.map(|k| k.abs() / (8.0 * self.sag_beside(tightest)));
        let others = curvatures.map(|k| (k.abs() / self.tolerances.angle).max(self.longest.recip()).powi(2));
        // In a bowl, a triangle's centre sags by a third more than its sides. On a saddle the sides' sags partly cancel.
        let both = (by_distance[0] / others[0]).min(by_distance[1] / others[1]).min(1.0);
        let factor = 1.0 + both * if gaussian > 0.0 { 1.0 / 3.0 } else { -0.1 };
        let [low, high] = [0, 1].map(|i| (factor * by_distance[i]).max(others[i]));
        let metric = if self.tolerances.min_angle.is_some() || spread <= 1e-6 * mean.abs() {
            first.blend(low.max(high), second, 0.0)
        } else {
            let [low, high] = [low, high].map(|own| own.max(1e-8 * low.max(high)));
            let slope = (high - low) / (2.0 * spread);
            first.blend(low - slope * curvatures[0], second, slope)
        };
        if metric.determinant().is_normal() && metric.xx > 0.0 { metric } else { Form::NONE }
    }
}
