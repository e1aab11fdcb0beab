//! What STEP and IGES share: their curves and surfaces, and how these become faces and assemblies.
//!
//! A [`BasisCurve`] or a [`BasisSurface`] keeps the standard's own parameters, and may be unbounded. It turns
//! into NURBS only once it is known how much of it an edge or a face needs.

mod analytic;
mod assembly;
mod budget;
mod chain;
mod cover;
mod curve;
mod edge;
mod facets;
pub(super) mod fit;
mod loops;
mod offset;
mod part;
mod pcurves;
pub(super) mod spline;
mod surface;
mod trim;

use glam::{DAffine3, DVec3};

pub(super) use assembly::{Assembly, Child, Definition};
pub(super) use budget::Budget;
pub(super) use chain::head_to_tail;
pub(super) use curve::BasisCurve;
pub(super) use edge::edge;
pub(super) use facets::Facets;
pub(super) use loops::Bounded;
pub(super) use part::{FaceIds, PartBuilder, labelled};
pub(super) use surface::BasisSurface;
pub(super) use trim::{Boundary, Role, lifted, trimmed_face};

use crate::geometry::GeometryError;
pub(super) use crate::geometry::range::along;

/// How deep curves and surfaces may be defined in terms of one another. It also ends cycles.
pub(super) const MAX_NESTING: usize = 32;

pub(super) const TOO_DEEP: &str = "it is defined in terms of itself, or through more than 32 others";

/// The most characters of a name that are kept, since every placed copy repeats it.
const MAX_NAME: usize = 200;

/// Why geometry cannot be made. The reader adds which entity asked for it.
#[derive(Debug, thiserror::Error)]
pub(super) enum Flaw {
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    #[error("{0}")]
    Other(&'static str),
}

/// A right-handed orthonormal frame. An x direction that is missing or along `z` gets STEP's default.
pub(super) fn frame(origin: DVec3, z: DVec3, x: Option<DVec3>) -> DAffine3 {
    let across = |x: DVec3| Some(x.reject_from_normalized(z)).filter(|x| x.length() > 1e-9);
    let x = x.and_then(across).or_else(|| across(DVec3::X)).map_or(DVec3::Y, DVec3::normalize);
    DAffine3::from_cols(x, z.cross(x), z, origin)
}

/// A name without padding, and of bounded length.
pub(super) fn tidy_name(name: &str) -> String {
    name.trim().chars().take(MAX_NAME).collect()
}

/// The lowest and the highest value.
fn extremes(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| [low.min(value), high.max(value)])
}
