//! What every type of object may have: a name, a colour, operations, and for surfaces, trims.

use glam::DVec4;

use super::edges::Edges;
use super::types::Type;
use super::{Context, operations, values};
use crate::geometry::Curve;
use crate::model::{Face, Loop, Object, Shape};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

/// The objects that an item of an `objects` list stands for.
pub(super) fn read(item: Json, edges: &Edges, context: &Context) -> Result<Vec<Object>, Fault> {
    item.strictly(|fields| {
        let mut shapes = shapes(fields, context)?;
        if matches!(shapes[0], Shape::Face(_)) {
            bound(&mut shapes, fields, edges, context)?;
        }
        let (name, color) = (fields.text("name")?, fields.optional("color", values::color)?);
        // Each piece holds a copy of the name, so a long one counts too.
        context.reserve(item, shapes.len().saturating_mul(name.len() / size_of::<DVec4>()))?;
        let object = |shape| color.into_iter().fold(Object::new(shape).with_name(&name), Object::with_color);
        Ok(shapes.into_iter().map(object).collect())
    })
}

/// A curve within the definition of something else.
pub(super) fn curve(json: Json, context: &Context) -> Result<Curve, Fault> {
    match <[Curve; 1]>::try_from(curves(json, context)?) {
        Ok([curve]) => Ok(curve),
        Err(pieces) => Err(json.fault(format_args!("expected one curve, but its operations make {}", pieces.len()))),
    }
}

/// A list of curves that a construction will raise to one degree.
pub(super) fn family(list: Json, context: &Context) -> Result<Vec<Curve>, Fault> {
    let curves = list.list(|item| curve(item, context))?;
    let degree = curves.iter().map(|curve| curve.knots().degree()).max().unwrap_or(0);
    curves.iter().try_for_each(|curve| context.reserve(list, operations::elevation_cost(curve.knots(), degree)))?;
    Ok(curves)
}

/// A [`family`] of exactly `N`.
pub(super) fn family_of<const N: usize>(list: Json, context: &Context) -> Result<[Curve; N], Fault> {
    family(list, context)?.try_into().map_err(|_| list.expected(format_args!("a list of {N} curves")))
}

fn curves(json: Json, context: &Context) -> Result<Vec<Curve>, Fault> {
    let as_curve = |shape| match shape {
        Shape::Curve(curve) => Ok(curve),
        _ => Err(json.fault("expected a curve, found a surface")),
    };
    context.nested(json, || json.strictly(|fields| shapes(fields, context)))?.into_iter().map(as_curve).collect()
}

/// At least one shape.
fn shapes(fields: &Fields, context: &Context) -> Result<Vec<Shape>, Fault> {
    let shape = Type::of(fields)?.build(fields, context)?;
    context.charge(**fields, &shape)?;
    operations::apply(shape, fields, context)
}

/// Gives the faces their trims, edges and side.
fn bound(shapes: &mut [Shape], fields: &Fields, edges: &Edges, context: &Context) -> Result<(), Fault> {
    let trims = fields.list_of("trims", |trim| trim.strictly(|trim| read_loop(trim, context)))?;
    let edge_loops = fields.list_of("edge_loops", |chain| edges.chain(chain))?;
    if shapes.len() > 1 && !(trims.is_empty() && edge_loops.is_empty()) {
        return Err(fields.fault("a trimmed surface cannot be cut into pieces"));
    }
    let reversed = fields.flag("reversed")?;
    for shape in shapes {
        if let Shape::Face(face) = shape {
            let bounded = Face::bounded_by_edges(face.surface().clone(), edge_loops.clone());
            *face = trims.iter().cloned().fold(bounded, Face::with_loop).with_reversed(face.is_reversed() != reversed);
        }
    }
    Ok(())
}

fn read_loop(trim: &Fields, context: &Context) -> Result<Loop, Fault> {
    let (list, is_hole) = match (trim.get("outer"), trim.get("hole")) {
        (Some(list), None) => (list, false),
        (None, Some(list)) => (list, true),
        _ => return Err(trim.fault("a trim has a list of curves under either \"outer\" or \"hole\"")),
    };
    let chain = list.list(|item| curves(item, context))?.concat();
    match (chain.is_empty(), is_hole) {
        (true, _) => Err(list.fault("a loop needs at least one curve")),
        (false, true) => Ok(Loop::hole(chain)),
        (false, false) => Ok(Loop::outer(chain)),
    }
}
