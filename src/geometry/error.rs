use super::knots::MIN_SPAN;
use super::{MAX_CONTROL_POINTS, MAX_COORDINATE, MAX_DEGREE};

/// Why a knot vector, curve or surface could not be made. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum GeometryError {
    #[error("degree {0} is outside 1 to {MAX_DEGREE}")]
    Degree(usize),
    #[error("degree {degree} needs at least {} control points, not {count}", degree + 1)]
    #[non_exhaustive]
    TooFewPoints { degree: usize, count: usize },
    #[error("{0} control points are more than the limit of {MAX_CONTROL_POINTS}")]
    TooManyPoints(usize),
    #[error("degree {degree} needs at least {} knots, not {count}", 2 * degree + 2)]
    #[non_exhaustive]
    TooFewKnots { degree: usize, count: usize },
    #[error("knot {index} is {value:e}: knots must be finite and within ±{MAX_COORDINATE:e}")]
    #[non_exhaustive]
    KnotOutOfRange { index: usize, value: f64 },
    #[error("knot {index} falls from {previous} to {value}: knots must not decrease")]
    #[non_exhaustive]
    FallingKnot { index: usize, previous: f64, value: f64 },
    #[error("knot {0} differs from the one before it by less than {MIN_SPAN:e}")]
    TinySpan(usize),
    #[error("knot value {value} occurs more than degree + 1 = {} times", degree + 1)]
    #[non_exhaustive]
    KnotMultiplicity { value: f64, degree: usize },
    #[error("the knots leave an empty domain at {0}")]
    EmptyDomain(f64),
    #[error("the knots and degree call for {expected} control points, not {found}")]
    #[non_exhaustive]
    PointCount { expected: usize, found: usize },
    #[error("control point {0} must be finite and within ±{MAX_COORDINATE:e}")]
    PointOutOfRange(usize),
    #[error("there are {points} control points but {weights} weights")]
    #[non_exhaustive]
    WeightCount { points: usize, weights: usize },
    #[error("weight {index} is {value}: weights must be positive and finite")]
    #[non_exhaustive]
    Weight { index: usize, value: f64 },
    #[error("there is no control point {index}: there are {count}")]
    #[non_exhaustive]
    NoSuchPoint { index: usize, count: usize },
    #[error("the range {range:?} is empty or leaves the domain {domain:?}")]
    #[non_exhaustive]
    Range { range: [f64; 2], domain: [f64; 2] },
    #[error("the domain {0:?} must rise and be finite")]
    Domain([f64; 2]),
    #[error("parameter {t} is not inside the domain {domain:?}")]
    #[non_exhaustive]
    Parameter { t: f64, domain: [f64; 2] },
    #[error("degree {from} cannot be elevated to {to}, which is lower")]
    #[non_exhaustive]
    LowerDegree { from: usize, to: usize },
    #[error("too few {what}: found {found}, need at least {least}")]
    #[non_exhaustive]
    TooFew { what: &'static str, least: usize, found: usize },
    #[error("the {what} is {value}: it must be positive and finite")]
    #[non_exhaustive]
    NotPositive { what: &'static str, value: f64 },
    #[error("the angles {0:?} must rise, by at most a full turn")]
    Angles([f64; 2]),
    #[error("singular data: {0}")]
    Singular(&'static str),
    #[error("curve {first} ends {distance:e} away from where curve {second} starts")]
    #[non_exhaustive]
    Gap { first: usize, second: usize, distance: f64 },
    #[error("expected {expected} {what}, found {found}")]
    #[non_exhaustive]
    Count { what: &'static str, expected: usize, found: usize },
    #[error("{what} {index} must be finite and within ±{MAX_COORDINATE:e}")]
    #[non_exhaustive]
    OutOfRange { what: &'static str, index: usize },
    #[error("row {row} has {found} points, but row 0 has {expected}")]
    #[non_exhaustive]
    RaggedRow { row: usize, expected: usize, found: usize },
    #[error("parameter {index} is {value}, after {previous}: parameters must rise, with no repeats")]
    #[non_exhaustive]
    ParameterOrder { index: usize, previous: f64, value: f64 },
    #[error("point {0} repeats the one before it, so their chord gives no step of the parameter")]
    RepeatedPoint(usize),
    #[error("the smoothing parameter p is {0}, which is outside [0, 1]")]
    Smoothing(f64),
    #[error("one polynomial passes through at most {} points, not {found}: use a spline", MAX_DEGREE + 1)]
    #[non_exhaustive]
    LagrangePoints { found: usize },
    #[error("{found} points make no whole number of segments of degree {degree}: an open path has {degree}·n + 1")]
    #[non_exhaustive]
    PathPoints { degree: usize, found: usize },
    #[error("the joint at {t} cannot be changed: {why}")]
    #[non_exhaustive]
    Joint { t: f64, why: &'static str },
    #[error("there is no such form: {0}")]
    Form(&'static str),
    #[error("the four curves do not close a boundary: their ends miss by {0:e}")]
    OpenBoundary(f64),
    #[error("at column {column} of the expression: {cause}")]
    #[non_exhaustive]
    Expression { column: usize, cause: String },
}

pub(super) fn check_enough(what: &'static str, least: usize, found: usize) -> Result<(), GeometryError> {
    if found >= least { Ok(()) } else { Err(GeometryError::TooFew { what, least, found }) }
}

pub(super) fn check_positive(what: &'static str, value: f64) -> Result<(), GeometryError> {
    if value > 0.0 && value.is_finite() { Ok(()) } else { Err(GeometryError::NotPositive { what, value }) }
}

pub(super) fn check_equal(what: &'static str, expected: usize, found: usize) -> Result<(), GeometryError> {
    if found == expected { Ok(()) } else { Err(GeometryError::Count { what, expected, found }) }
}
