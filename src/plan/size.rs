//! Estimates of a plan's size, and the limit on them.

use std::sync::atomic::{AtomicU64, Ordering};

use super::{Options, PlanError};

/// About how many triangles and segments there will be.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Size {
    /// Those that follow from grid lines and evenly spaced samples.
    pub regular: f64,
    /// Those that are planned in memory one by one, as on trimmed faces.
    pub listed: f64,
    /// Those that are chords of curves and edges, chosen to meet a tolerance.
    pub chords: f64,
}

impl std::iter::Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |a, b| Self {
            regular: a.regular + b.regular,
            listed: a.listed + b.listed,
            chords: a.chords + b.chords,
        })
    }
}

impl Size {
    pub fn check(self, options: &Options) -> Result<(), PlanError> {
        let limits =
            [Options::DEFAULT_MAX_TRIANGLES, Options::DEFAULT_MAX_LISTED_TRIANGLES, Options::DEFAULT_MAX_CHORDS];
        // Vertex numbers within one piece have 32 bits.
        let limits = limits.map(|default| options.max_triangles.unwrap_or(default).min(u64::from(u32::MAX)));
        let mut estimates =
            [self.regular + self.listed + self.chords, self.listed, self.chords].into_iter().zip(limits);
        match estimates.find(|&(estimate, limit)| estimate > limit as f64 || estimate.is_nan()) {
            Some((estimate, limit)) => Err(options.too_large(estimate, limit)),
            None => Ok(()),
        }
    }
}

impl Options {
    /// Refuses a tolerance that would be lost in the rounding of coordinates up to `reach`.
    pub(super) fn check_precision(&self, reach: f64) -> Result<(), PlanError> {
        // An evaluation is off by a few steps of f64, and a chord's bound has to be a hundred times that.
        let finest = 256.0 * f64::EPSILON * reach;
        match self.tolerance.filter(|&tolerance| tolerance < finest) {
            Some(tolerance) => Err(PlanError::Option(format!(
                "a tolerance of {tolerance:e} is finer than f64 can hold at coordinates near {reach:.1e}: \
                 ask for {:.0e} or more",
                1.5 * finest
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn too_large(&self, estimate: f64, limit: u64) -> PlanError {
        let also = [(self.max_edge, " or edge length"), (self.angle, " or angle")];
        let also: String = also.into_iter().filter_map(|(value, name)| value.map(|_| name)).collect();
        let way_out = if self.grid.is_some() { "a smaller grid".into() } else { format!("a larger tolerance{also}") };
        PlanError::TooLarge { estimate, limit, remedy: format!("ask for {way_out}, or raise the triangle limit") }
    }
}

/// Adds up the triangles by which freely meshed faces pass their estimates.
pub(super) struct TriangleCounter<'o> {
    options: &'o Options,
    known: Size,
    charged: AtomicU64,
}

impl<'o> TriangleCounter<'o> {
    pub fn new(options: &'o Options, known: Size) -> Self {
        Self { options, known, charged: AtomicU64::new(0) }
    }

    pub fn charge(&self, triangles: f64) {
        let add = |charged: u64| Some(charged.saturating_add(triangles as u64));
        self.charged.fetch_update(Ordering::Relaxed, Ordering::Relaxed, add).ok();
    }

    pub fn check(&self) -> Result<(), PlanError> {
        let listed = self.known.listed + self.charged.load(Ordering::Relaxed) as f64;
        Size { listed, ..self.known }.check(self.options)
    }
}
