//! Every distance by which healing decides that two things are one. None depends on the mesh tolerance.
//!
//! *Derived* means that the value follows from the arithmetic. *By trial* means that it is what
//! real files need: the corpus tests fail, or files take longer, well to either side of it.

/// The distances of one part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    /// The diagonal of its box.
    pub size: f64,
    /// What its file may be off by: the stated resolution, or [`GAP_SHARE`] of the size.
    pub gap: f64,
    /// The sewing tolerance that the user asked for, in place of `gap`.
    pub sewing: Option<f64>,
}

impl Lengths {
    pub fn new(size: f64, resolution: Option<f64>, sewing: Option<f64>) -> Self {
        Self { size, gap: resolution.unwrap_or(0.0).max(GAP_SHARE * size), sewing }
    }
}

// Shares of the part's size.

/// The widest gap that is closed unasked. Files state a far finer resolution than they keep. By trial.
const GAP_SHARE: f64 = 1e-4;
/// Sewing starts no finer than this, which is about the last digit that files write. By trial.
pub(super) const FINEST_SEWING_SHARE: f64 = 1e-7;
/// How closely the image of a trim curve is fitted. Derived: a hundredth of half the default mesh tolerance.
pub(super) const IMAGE_SHARE: f64 = 5e-6;

// Shares of the part's gap.

/// A vertex this near to a pole is at it. By trial.
pub(super) const POLE_SHARE_OF_GAP: f64 = 0.25;
/// A vertex this near to a new seam is on it, so that the seam cuts off no tiny edge. By trial.
pub(super) const SEAM_SHARE_OF_GAP: f64 = 0.1;

// Shares of a surface's size.

/// However small or large the part's gap, a seam or pole is judged within these shares of the
/// surface's width. The first is the rounding of files; the second keeps slit tubes open. By trial.
pub(crate) const CLOSURE_SHARES: [f64; 2] = [1e-7, 1e-3];
/// Point inversion stops at steps this short. Derived: it moves only normals, which are f32.
pub(crate) const INVERSION_SHARE: f64 = 1e-7;
/// Point inversion looks no further once it is this near. By trial.
pub(crate) const ON_SURFACE_SHARE: f64 = 1e-5;
/// The most that the image of a trim curve may be off. By trial.
pub(super) const IMAGE_SHARE_OF_SURFACE: f64 = 1e-5;
/// Unasked, no face is sewn across more than this, or a speck would vanish. By trial.
pub(super) const SEWING_SHARE_OF_SURFACE: f64 = 0.1;

// Shares of a surface's domain.

/// A trim curve this near to the border is on it. Derived: rounding, with room for knots far from zero.
pub(super) const ON_BORDER: f64 = 1e-9;
/// Trim curves that are farther apart in (u, v) are bridged even if they meet in space, as at a pole. By trial.
pub(super) const WIDEST_JOINT: f64 = 1e-3;
/// The farthest that a vertex moves onto a new seam. Derived: less than a chord at a tolerance of 1e-7.
pub(super) const SEAM_SHARE_OF_PERIOD: f64 = 1e-4;
/// A loop that is this much short of a period, or past one, still spans exactly one. By trial.
pub(crate) const PERIOD_SLACK: f64 = 1e-3;
/// The longest step along a pcurve. Derived: well under the half that could go either way round.
pub(super) const STEP_SHARE_OF_PERIOD: f64 = 0.125;

// Shares of a loop's or an edge's size.

/// Ends this near meet, and two forms of a boundary this near agree. By trial.
pub(crate) const JOINT_SHARE: f64 = 1e-3;
/// The farthest that a trim curve is sewn from, if the file gives the curve in space that it strays from. By trial.
pub(super) const STRAY_SHARE: f64 = 0.02;
/// Two curves of a loop this near are one seam. By trial.
pub(super) const TWIN_SHARE: f64 = 1e-4;
/// No more of an edge than this counts as being at a pole. By trial.
pub(super) const POLE_SHARE_OF_EDGE: f64 = 0.01;
/// A loop that is thinner than this, and than a few gaps, may be inside out by accident. By trial.
pub(super) const SLIVER_SHARE: f64 = 0.005;

// Others.

/// Each round of sewing reaches this much farther than the last. A feature survives if it is that
/// much larger than the gaps around it. By trial: smaller steps only take longer.
pub(super) const SEWING_STEP: f64 = 8.0;
/// A round of sewing cuts no edge nearer to its end than this many times its tolerance. Derived: two rounds further.
pub(super) const SHORTEST_STUB: f64 = SEWING_STEP * SEWING_STEP;
/// How far a pcurve's polyline turns at one point, in radians. By trial.
pub(super) const POLYLINE_TURN: f64 = 0.55;
/// How far a coarse skin is from its face, as a share of the face's size. Derived: an arc that
/// turns by [`POLYLINE_TURN`] sags by 0.04 of its radius.
pub(super) const SKIN_SAG_SHARE: f64 = 0.02;
/// Faces that leave an edge in directions whose dot product is more than this coincide. By trial.
pub(super) const COINCIDENT_COSINE: f64 = 0.9999;
