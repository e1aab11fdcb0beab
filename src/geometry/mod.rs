//! Knots, bases, curves and surfaces, in f64, with no I/O and no GPU.
//!
//! [`Curve`] and [`Surface`] are NURBS. Bézier and B-spline shapes are the cases with one span
//! or no weights, so one evaluator serves them all. Every construction, from [`Curve::circle`] and
//! [`Curve::cubic_spline`] to [`Surface::revolution`] and [`Surface::coons`], returns one of the two.
//! Only an [`Implicit`] surface is something else.

mod analytic;
mod arc_length;
pub(crate) mod basis;
pub(crate) mod bezier;
mod bounds;
mod bspline;
pub(crate) mod closest;
mod conic;
mod controls;
mod coons;
mod curve;
mod differential;
mod elevation;
mod error;
mod form;
mod hull;
mod implicit;
mod insertion;
pub(crate) mod inversion;
mod join;
mod knots;
mod lagrange;
mod loft;
mod parameters;
mod path;
mod plane;
mod quadric;
pub(crate) mod range;
mod rows;
mod smoothing;
mod spline;
mod surface;
mod sweep;
mod transform;

pub use analytic::Analytic;
pub use arc_length::ArcLength;
pub use basis::bernstein;
pub use bezier::de_casteljau;
pub use bounds::Bounds;
pub use bspline::KnotStyle;
pub(crate) use controls::is_in_range;
pub use controls::{MAX_CONTROL_POINTS, MAX_COORDINATE};
pub use curve::{Curve, CurvePoint};
pub use differential::Curvature;
pub use error::GeometryError;
pub use form::Form;
pub use hull::ConvexHull;
pub use implicit::Implicit;
#[cfg(feature = "gpu")]
pub(crate) use implicit::Op;
pub(crate) use implicit::{Interval, Rounding, Tape};
pub(crate) use knots::Sample;
pub use knots::{KnotVector, MAX_DEGREE};
pub use parameters::{Closure, Parameters};
pub use path::{Continuity, Joint};
pub use plane::{Plane, Side};
pub use smoothing::Smoothing;
pub use spline::Ends;
pub use surface::{Direction, Surface, SurfacePoint};
