use std::sync::Arc;

use super::{PlanError, Progress};

/// The most samples along one side of a grid.
pub const MAX_GRID_SIDE: usize = 1 << 20;

/// What a mesh has to meet. With nothing set, a default follows from the model's size.
///
/// ```
/// let options = knotmesh::Options::new().tolerance(0.01).angle(15.0);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Options {
    pub(crate) tolerance: Option<f64>,
    pub(crate) object_tolerances: Option<Arc<[f64]>>,
    pub(crate) angle: Option<f64>,
    pub(crate) max_edge: Option<f64>,
    pub(crate) min_angle: Option<f64>,
    pub(crate) strict: bool,
    pub(crate) grid: Option<[usize; 2]>,
    pub(crate) sew: Option<f64>,
    pub(crate) flip: bool,
    pub(crate) max_triangles: Option<u64>,
    pub(crate) progress: Option<Progress>,
    /// The plan is a base mesh: its chords are guarded, and its borders keep their curves.
    pub(crate) is_base: bool,
    /// The object whose diagram is wanted.
    pub(crate) observed: Option<usize>,
}

impl Options {
    /// The triangle limit unless [`max_triangles`](Self::max_triangles) sets another.
    pub const DEFAULT_MAX_TRIANGLES: u64 = 500_000_000;
    /// The part of that limit that may be on faces which are not one grid, whose triangles are planned in memory.
    pub(crate) const DEFAULT_MAX_LISTED_TRIANGLES: u64 = 50_000_000;
    /// The part of it that may be chords of curves and edges, each of which is checked by itself.
    pub(crate) const DEFAULT_MAX_CHORDS: u64 = 10_000_000;
    /// The largest [`min_angle`](Self::min_angle), in degrees.
    pub const MAX_MIN_ANGLE: f64 = 25.0;

    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The largest distance between mesh and shape, in the model's units.
    pub fn tolerance(self, distance: f64) -> Self {
        Self { tolerance: Some(distance), ..self }
    }

    /// A tolerance for each of the model's objects, for levels of detail. Neighbours still
    /// meet without cracks. Objects past the end of the list take the common tolerance.
    pub fn object_tolerances(self, distances: impl Into<Arc<[f64]>>) -> Self {
        Self { object_tolerances: Some(distances.into()), ..self }
    }

    /// The most that the normal or tangent may turn along one mesh edge, in degrees, away from
    /// creases and singular points.
    pub fn angle(self, degrees: f64) -> Self {
        Self { angle: Some(degrees), ..self }
    }

    /// The greatest length of a mesh edge, in the model's units.
    pub fn max_edge(self, length: f64) -> Self {
        Self { max_edge: Some(length), ..self }
    }

    /// The least angle of a triangle, in degrees, for a graded mesh that solvers accept. Only the triangles
    /// in a sharper corner of a face may be sharper. It implies the search for crossings of [`strict`](Self::strict).
    pub fn min_angle(self, degrees: f64) -> Self {
        Self { min_angle: Some(degrees), ..self }
    }

    /// Finds the triangles of one body that cross each other, as those of a thin wall may, and refines them.
    /// Any that remain are named in the plan's [diagnostics](super::Plan::diagnostics).
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    pub(super) fn finds_crossings(&self) -> bool {
        self.strict || self.min_angle.is_some()
    }

    /// Samples each surface evenly, ends included, in place of meeting a tolerance. Curves
    /// take `along_u` samples.
    pub fn grid(self, along_u: usize, along_v: usize) -> Self {
        Self { grid: Some([along_u, along_v]), ..self }
    }

    /// The widest gap across which the free edges of two faces are sewn into one.
    pub fn sew(self, distance: f64) -> Self {
        Self { sew: Some(distance), ..self }
    }

    /// Reverses open sheets. Closed shells face outward either way.
    pub fn flip(self, flip: bool) -> Self {
        Self { flip, ..self }
    }

    /// Refuses plans of more triangles and segments than this, each part counted once.
    pub fn max_triangles(self, limit: u64) -> Self {
        Self { max_triangles: Some(limit), ..self }
    }

    /// Reports how far preparing and planning have come, and lets them be cancelled.
    pub fn progress(self, progress: &Progress) -> Self {
        Self { progress: Some(progress.clone()), ..self }
    }

    /// Checks the values without a model.
    ///
    /// # Errors
    /// If one is out of range, or a grid is set together with a tolerance, angle or edge length.
    pub fn validate(&self) -> Result<(), PlanError> {
        let refuse = |cause: String| Err(PlanError::Option(cause));
        let per_object = self.object_tolerances.iter().flat_map(|list| list.iter());
        let lengths = [("tolerance", self.tolerance), ("edge length", self.max_edge)];
        for (name, value) in lengths.into_iter().chain(per_object.map(|&value| ("tolerance", Some(value)))) {
            if let Some(value) = value.filter(|value| !(value.is_finite() && *value > 0.0)) {
                return refuse(format!("the {name} must be a positive number, not {value}"));
            }
        }
        if let Some(sew) = self.sew.filter(|sew| !(sew.is_finite() && *sew >= 0.0)) {
            return refuse(format!("the sewing distance must be zero or more, not {sew}"));
        }
        if let Some(angle) = self.angle.filter(|angle| !(*angle > 0.0 && *angle <= 180.0)) {
            return refuse(format!("the angle must be above 0 and at most 180 degrees, not {angle}"));
        }
        if let Some(angle) = self.min_angle.filter(|angle| !(*angle > 0.0 && *angle <= Self::MAX_MIN_ANGLE)) {
            return refuse(format!(
                "the least angle must be above 0 and at most {} degrees, not {angle}",
                Self::MAX_MIN_ANGLE
            ));
        }
        match self.grid {
            Some(_) if self.finds_crossings() => {
                refuse("a grid fixes the samples, so it cannot be strict or have a least angle".into())
            }
            Some([u, v]) if u.min(v) < 2 || u.max(v) > MAX_GRID_SIDE => {
                refuse(format!("each side of the grid must be from 2 to {MAX_GRID_SIDE}, not {u}x{v}"))
            }
            Some(_)
                if self.tolerance.or(self.angle).or(self.max_edge).is_some() || self.object_tolerances.is_some() =>
            {
                refuse("a grid fixes the samples, so it cannot be given with a tolerance, angle or edge length".into())
            }
            _ => Ok(()),
        }
    }
}
