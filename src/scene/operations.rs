//! The `operations` of an object, which change its shape one after another.

use glam::{DAffine3, DMat4, DVec3, DVec4};

use super::{Context, values};
use crate::geometry::{Continuity, Curve, Direction, GeometryError, Implicit, KnotVector, Surface};
use crate::model::{Face, Shape};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

type Read = fn(&Fields) -> Result<Operation, Fault>;

const OPERATIONS: &[(&str, Read)] = &[
    ("translate", |keys| Ok(Operation::Map(DMat4::from_translation(keys.need("by")?.point()?)))),
    ("rotate", rotate),
    ("scale", scale),
    ("transform", |keys| Ok(Operation::Map(values::matrix(keys.need("matrix")?)?))),
    ("elevate", |keys| Ok(Operation::Elevate(direction(keys)?, values::degree(keys.need("degree")?)?))),
    ("insert_knot", |keys| Ok(Operation::InsertKnots(direction(keys)?, one_or_more(keys.need("at")?)?))),
    ("split", |keys| Ok(Operation::Split(direction(keys)?, keys.need("at")?.number()?))),
    ("reverse", |keys| Ok(Operation::Reverse(direction(keys)?))),
    ("extract_bezier", |_| Ok(Operation::ExtractBezier)),
    ("smooth_joint", smooth_joint),
];

enum Operation {
    Map(DMat4),
    Elevate(Option<Direction>, usize),
    InsertKnots(Option<Direction>, Vec<f64>),
    Split(Option<Direction>, f64),
    Reverse(Option<Direction>),
    ExtractBezier,
    /// The joints at these parameters, or all.
    SmoothJoints(Option<Vec<f64>>, Continuity),
}

/// The pieces that the object's operations leave of a shape: at least one.
pub(super) fn apply(shape: Shape, fields: &Fields, context: &Context) -> Result<Vec<Shape>, Fault> {
    let mut shapes = vec![shape];
    for (json, operation) in fields.list_of("operations", |json| Ok((json, Operation::read(json)?)))? {
        let targets = operation.targets(&shapes);
        let mut results = Vec::with_capacity(shapes.len());
        for (shape, is_target) in shapes.into_iter().zip(targets) {
            context.reserve(json, operation.cost(&shape))?;
            match shape {
                shape if !is_target => results.push(shape),
                Shape::Curve(curve) => {
                    results.extend(json.blame(operation.on_curve(&curve))?.into_iter().map(Shape::Curve))
                }
                Shape::Face(face) => {
                    // A mirror turns ∂u × ∂v over, but the outside should stay the outside.
                    let mirrors = matches!(operation, Operation::Map(matrix) if matrix.determinant() < 0.0);
                    let piece = |surface| Shape::Face(Face::new(surface).with_reversed(face.is_reversed() != mirrors));
                    results.extend(json.blame(operation.on_surface(face.surface()))?.into_iter().map(piece));
                }
                Shape::Implicit(surface) => results.push(Shape::Implicit(json.blame(operation.on_implicit(&surface))?)),
            }
        }
        shapes = results;
    }
    Ok(shapes)
}

/// What the object's operations do to a point of space, and whether that is all they do.
#[cfg(any(feature = "viewer", test))]
pub(super) fn placement(fields: &Fields) -> Result<(DMat4, bool), Fault> {
    let operations = fields.list_of("operations", Operation::read)?;
    Ok(operations.iter().fold((DMat4::IDENTITY, true), |(total, only_maps), operation| match operation {
        Operation::Map(matrix) => (*matrix * total, only_maps),
        _ => (total, false),
    }))
}

/// Why an operation does not apply.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    #[error("on a surface, this operation needs a \"direction\": \"u\" or \"v\"")]
    NoDirection,
    #[error("a curve has only the direction \"u\"")]
    NoV,
    #[error("only curves have joints")]
    NoJoints,
    #[error("an implicit surface takes only translate, rotate, scale and affine transforms")]
    NoControls,
}

impl Operation {
    fn read(json: Json) -> Result<Self, Fault> {
        json.strictly(|fields| fields.need("type")?.choice(OPERATIONS.iter().copied())?(fields))
    }

    /// Which pieces it applies to. A second split leaves alone those that lie to one side of it.
    fn targets(&self, shapes: &[Shape]) -> Vec<bool> {
        let is_cut = |shape: &Shape| match (self, shape) {
            (Self::Split(_, t), Shape::Curve(curve)) => is_inside(curve.knots(), *t),
            (Self::Split(Some(direction), t), Shape::Face(face)) => is_inside(face.surface().knots(*direction), *t),
            _ => true,
        };
        let none = !shapes.iter().any(is_cut);
        shapes.iter().map(|shape| none || is_cut(shape)).collect()
    }

    /// About how many control points it computes on the way.
    fn cost(&self, shape: &Shape) -> usize {
        let knots = match shape {
            Shape::Curve(curve) => vec![curve.knots()],
            Shape::Face(face) => Direction::BOTH.map(|direction| face.surface().knots(direction)).into(),
            Shape::Implicit(_) => Vec::new(),
        };
        let growth = |(knots, along): (&KnotVector, Direction)| match self {
            Self::Elevate(only, degree) if only.is_none_or(|only| only == along) => {
                knots.control_count() + elevation_cost(knots, *degree)
            }
            Self::InsertKnots(only, new) if only.is_none_or(|only| only == along) => knots.control_count() + new.len(),
            Self::ExtractBezier => knots.spans().count() * (knots.degree() + 1),
            Self::SmoothJoints(at, _) => knots.control_count() * at.as_ref().map_or(knots.spans().count(), Vec::len),
            _ => knots.control_count(),
        };
        knots.into_iter().zip(Direction::BOTH).map(growth).fold(1, usize::saturating_mul)
    }

    fn on_curve(&self, curve: &Curve) -> Result<Vec<Curve>, Refusal> {
        const V: Option<Direction> = Some(Direction::V);
        Ok(match self {
            Self::Elevate(V, _) | Self::InsertKnots(V, _) | Self::Split(V, _) | Self::Reverse(V) => {
                return Err(Refusal::NoV);
            }
            Self::Map(matrix) => {
                vec![affine(matrix).map_or_else(|| curve.projected(*matrix), |map| curve.transformed(map))?]
            }
            Self::Elevate(_, degree) => vec![curve.elevated(*degree)?],
            Self::InsertKnots(_, knots) => vec![curve.refined(knots)?],
            Self::Split(_, t) => curve.split(*t)?.into(),
            Self::Reverse(_) => vec![curve.reversed()],
            Self::ExtractBezier => curve.bezier_segments()?,
            Self::SmoothJoints(at, continuity) => {
                let at = at.clone().unwrap_or_else(|| curve.joints().iter().map(|joint| joint.parameter()).collect());
                vec![at.into_iter().try_fold(curve.clone(), |curve, t| curve.with_joint(t, *continuity))?]
            }
        })
    }

    fn on_implicit(&self, surface: &Implicit) -> Result<Implicit, Refusal> {
        let Self::Map(matrix) = self else { return Err(Refusal::NoControls) };
        Ok(surface.transformed(affine(matrix).ok_or(Refusal::NoControls)?)?)
    }

    fn on_surface(&self, surface: &Surface) -> Result<Vec<Surface>, Refusal> {
        Ok(match self {
            Self::Map(matrix) => {
                vec![affine(matrix).map_or_else(|| surface.projected(*matrix), |map| surface.transformed(map))?]
            }
            Self::Elevate(None, degree) => {
                vec![surface.elevated(Direction::U, *degree)?.elevated(Direction::V, *degree)?]
            }
            Self::Elevate(Some(direction), degree) => vec![surface.elevated(*direction, *degree)?],
            Self::InsertKnots(Some(direction), knots) => vec![surface.refined(*direction, knots)?],
            Self::Split(Some(direction), t) => surface.split(*direction, *t)?.into(),
            Self::Reverse(Some(direction)) => vec![surface.reversed(*direction)],
            Self::ExtractBezier => surface.bezier_patches()?,
            Self::InsertKnots(None, _) | Self::Split(None, _) | Self::Reverse(None) => {
                return Err(Refusal::NoDirection);
            }
            Self::SmoothJoints(..) => return Err(Refusal::NoJoints),
        })
    }
}

/// The control points that are computed on the way up to a degree, one step at a time.
pub(super) fn elevation_cost(knots: &KnotVector, degree: usize) -> usize {
    knots.spans().count() * degree.saturating_sub(knots.degree()) * degree
}

fn is_inside(knots: &KnotVector, t: f64) -> bool {
    let [start, end] = knots.domain();
    start < t && t < end
}

fn affine(matrix: &DMat4) -> Option<DAffine3> {
    (matrix.row(3) == DVec4::W).then(|| DAffine3::from_mat4(*matrix))
}

fn direction(keys: &Fields) -> Result<Option<Direction>, Fault> {
    keys.optional("direction", |name| name.choice([("u", Direction::U), ("v", Direction::V)]))
}

fn one_or_more(json: Json) -> Result<Vec<f64>, Fault> {
    if json.is_list() { json.numbers() } else { Ok(vec![json.number()?]) }
}

fn rotate(keys: &Fields) -> Result<Operation, Fault> {
    let (axis, degrees) = (values::direction_or_z(keys, "axis")?, keys.need("angle")?.number()? % 360.0);
    // Quarter turns are exact, so that turned copies meet.
    let (sin, cos) = degrees.to_radians().sin_cos();
    let (sin, cos) = if degrees % 90.0 == 0.0 { (sin.round(), cos.round()) } else { (sin, cos) };
    let turn = |v: DVec3| v * cos + axis.cross(v) * sin + axis * axis.dot(v) * (1.0 - cos);
    let [x, y, z] = DVec3::AXES.map(turn);
    about_center(keys, DAffine3::from_cols(x, y, z, DVec3::ZERO))
}

fn scale(keys: &Fields) -> Result<Operation, Fault> {
    let by = keys.need("by")?;
    let factors = match one_or_more(by)?[..] {
        [all] => DVec3::splat(all),
        [x, y] => DVec3::new(x, y, 1.0),
        [x, y, z] => DVec3::new(x, y, z),
        _ => return Err(by.expected("a number, or one for each axis")),
    };
    about_center(keys, DAffine3::from_scale(factors))
}

fn about_center(keys: &Fields, mut map: DAffine3) -> Result<Operation, Fault> {
    let center = values::point_or_zero(keys, "center")?;
    map.translation = center - map.transform_vector3(center);
    Ok(Operation::Map(map.into()))
}

fn smooth_joint(keys: &Fields) -> Result<Operation, Fault> {
    let continuity = keys.need("continuity")?.choice([("G1", Continuity::G1), ("C1", Continuity::C1)])?;
    Ok(Operation::SmoothJoints(keys.optional("at", one_or_more)?, continuity))
}
