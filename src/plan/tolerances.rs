//! What one object's mesh has to meet, and how the tolerance is shared out.

use std::f64::consts::FRAC_PI_2;

use super::Options;

/// With no options, the tolerance is this share of the model's diagonal.
const DEFAULT_TOLERANCE: f64 = 1.0 / 1000.0;
const DEFAULT_ANGLE_DEGREES: f64 = 20.0;
/// When only one of the two is asked for, the other just keeps shapes recognisable.
const LOOSE_TOLERANCE: f64 = 1.0 / 50.0;
const LOOSE_ANGLE_DEGREES: f64 = 60.0;

/// The share of the tolerance kept for merging samples, and again for rounding to f32.
const RESERVE: f64 = 0.02;

/// Limits in one part's own units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerances {
    pub tolerance: f64,
    /// In radians.
    pub angle: f64,
    /// Infinite if there is no limit.
    pub max_edge: f64,
    /// The least angle of a triangle, in radians.
    pub min_angle: Option<f64>,
    /// About how far f32 moves a vertex where the part is placed.
    pub resolution: f64,
}

impl Tolerances {
    /// What the options ask of a model with this diagonal.
    pub fn new(options: &Options, diagonal: impl FnOnce() -> f64) -> Self {
        let size = || Some(diagonal()).filter(|&diagonal| diagonal > 0.0).unwrap_or(1.0);
        let default_tolerance = if options.angle.is_some() { LOOSE_TOLERANCE } else { DEFAULT_TOLERANCE };
        let default_angle = if options.tolerance.is_some() { LOOSE_ANGLE_DEGREES } else { DEFAULT_ANGLE_DEGREES };
        Self {
            tolerance: options.tolerance.unwrap_or_else(|| size() * default_tolerance),
            // Past a right angle, a closed curve could fold flat.
            angle: options.angle.unwrap_or(default_angle).to_radians().min(FRAC_PI_2),
            // Merging samples may lengthen an edge a little.
            max_edge: options.max_edge.map_or(f64::INFINITY, |length| length * (1.0 - RESERVE)),
            min_angle: options.min_angle.map(f64::to_radians),
            resolution: 0.0,
        }
    }

    /// The tolerances for a part that is placed enlarged by `scale`, with coordinates up to `reach`.
    pub fn before_placing(self, scale: f64, reach: f64) -> Self {
        // Where f32 is coarser than this, the writers keep f64 or say that they cannot.
        let resolution = (f64::from(f32::EPSILON) * reach).min(self.slack() / 8.0) / scale;
        Self { tolerance: self.tolerance / scale, max_edge: self.max_edge / scale, resolution, ..self }
    }

    /// The tolerances that meet both.
    pub fn min(self, other: Self) -> Self {
        Self {
            tolerance: self.tolerance.min(other.tolerance),
            angle: self.angle.min(other.angle),
            max_edge: self.max_edge.min(other.max_edge),
            ..self
        }
    }

    /// How far a triangle or segment with exact vertices may be from the shape.
    pub fn sag(self) -> f64 {
        self.tolerance * (1.0 - 2.0 * RESERVE)
    }

    /// How far a vertex may be moved, to merge it with another.
    pub fn slack(self) -> f64 {
        RESERVE * self.tolerance.min(self.max_edge / 2.0)
    }

    /// Whether positions in f32, within a box of this diagonal, are fine enough.
    pub fn fits_f32(self, diagonal: f64) -> bool {
        2.0 * f64::from(f32::EPSILON) * diagonal <= RESERVE * self.tolerance
    }
}
