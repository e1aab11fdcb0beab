//! Turns a part as its file states it into a [`Brep`] that can be relied on.
//!
//! Each face is healed by itself, in parallel:
//!
//! 1. `chain` puts each loop's curves in order, `unseam` takes out seams that confuse that order,
//!    and `gaps` joins the ends.
//! 2. `project` gives edges their pcurves, and `poles` takes them through poles.
//! 3. `orient_loops` puts the face on the left of each loop.
//! 4. `seam` cuts a closed surface open, `clip` cuts trim loops to the domain, and `border` closes
//!    what either leaves open.
//!
//! Then `sew` finds the edges that faces share, `shells` makes neighbours agree on their front, and
//! `bodies` turns closed shells outward. Each notes its [`Repair`](super::Repair) on the face.

mod assemble;
mod bodies;
mod border;
pub(crate) mod chain;
mod clip;
mod face;
mod gaps;
mod orient_loops;
mod poles;
mod polyline;
mod project;
pub(crate) mod seam;
mod sets;
mod sew;
mod shells;
mod skin;
#[cfg(test)]
mod tests;
pub(crate) mod thresholds;
mod unseam;
pub(crate) mod uv;

use rayon::prelude::*;

use super::{Body, Brep, FaceId};
use crate::geometry::GeometryError;
use crate::model::{Object, Shape};
use crate::progress::{Cancelled, Progress};
use crate::tasks::Uneven;
use face::LoneFace;
use thresholds::Lengths;

/// Why a face cannot be healed.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum HealError {
    #[error("its surface has no area, to within rounding")]
    NoArea,
    #[error("its knots are too close together, for their size, to place loops between them")]
    CoarseDomain,
    #[error("a trimming curve is too erratic on its surface to be followed")]
    Erratic,
    #[error("its loops enclose none of its surface")]
    Empty,
    #[error("its loops lie too far from its surface to be projected onto it")]
    OutOfRange,
    #[error(transparent)]
    Geometry(#[from] GeometryError),
}

/// Heals the faces among a part's objects. It takes one step of `progress` for each object.
pub(crate) fn heal(
    objects: &[Object],
    bodies: &[Body],
    lengths: Lengths,
    progress: &Progress,
) -> Result<Brep, Cancelled> {
    let heal_alone = |index: usize| {
        progress.step()?;
        let Shape::Face(face) = objects[index].shape() else { return Ok(None) };
        Ok(Some(LoneFace::new(FaceId(index), face, lengths).map_err(|error| (FaceId(index), error))))
    };
    let outcomes: Vec<_> =
        (0..objects.len()).into_par_iter().uneven().with_min_len(2).map(heal_alone).collect::<Result<_, _>>()?;
    let mut failures = Vec::new();
    let healed = outcomes.into_iter().flatten().filter_map(|outcome| outcome.map_err(|it| failures.push(it)).ok());
    let faces: Vec<LoneFace> = healed.collect();

    let memberships = bodies::memberships(bodies, objects.len());
    let closed_shell =
        |face: &LoneFace| memberships.get(face.id.0)?.filter(|it| it.shell.is_closed).map(|it| it.number);
    let layout = assemble::Layout::of(sew::sew(&faces, closed_shell, lengths, progress)?);
    let mut brep = Brep { failures, ..layout.with_faces(faces) };
    progress.check()?;
    let components = shells::components(&mut brep);
    bodies::build(&mut brep, components, bodies, &memberships);
    Ok(brep)
}
