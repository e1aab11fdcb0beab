//! What every type of object may have: a name, a colour, operations, and for surfaces, trims.

use glam::DVec4;

use super::edges::Edges;
use super::types::Type;
use super::{Context, analytic, operations, values};
use crate::brep::{Repair, TrimLoop};
use crate::geometry::Curve;
use crate::model::{Object, Shape};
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
        let source = fields.text("source")?;
        // Each piece holds a copy of the name, so a long one counts too.
        context.reserve(item, shapes.len().saturating_mul((name.len() + source.len()) / size_of::<DVec4>()))?;
        let object = |shape| {
            let object = color.into_iter().fold(Object::new(shape).with_name(&name), Object::with_color);
            if source.is_empty() { object } else { object.with_source(&source) }
        };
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

/// Gives the faces their loops, front and analytic form.
fn bound(shapes: &mut [Shape], fields: &Fields, edges: &Edges, context: &Context) -> Result<(), Fault> {
    let trims = fields.list_of("trims", |trim| trim.strictly(|trim| read_loop(trim, context)))?;
    let edge_loops = fields.list_of("edge_loops", |json| edges.edge_loop(json, context))?;
    if shapes.len() > 1 && !(trims.is_empty() && edge_loops.is_empty()) {
        return Err(fields.fault("a trimmed surface cannot be cut into pieces"));
    }
    let reversed = fields.flag("reversed")?;
    let form = fields.optional("analytic", analytic::read)?;
    let repairs = fields.list_of("repairs", |json| json.choice(Repair::all().map(|repair| (repair.name(), repair))))?;
    for shape in shapes {
        if let Shape::Face(face) = shape {
            face.reversed ^= reversed;
            face.trims.clone_from(&trims);
            // The file's loops run by the face's front, and the model's by ∂u × ∂v.
            face.edge_loops = edge_loops.iter().map(|it| it.clone().reversed_if(face.reversed)).collect();
            // Moving a control point in the text takes the form away.
            face.analytic = form.filter(|form| form.describes(&face.surface));
            repairs.iter().for_each(|&repair| face.repairs.add(repair));
        }
    }
    Ok(())
}

/// A loop's list, and whether it is a hole.
pub(super) fn outer_or_hole<'a>(fields: &Fields<'a>) -> Result<(Json<'a>, bool), Fault> {
    match (fields.get("outer"), fields.get("hole")) {
        (Some(list), None) => Ok((list, false)),
        (None, Some(list)) => Ok((list, true)),
        _ => Err(fields.fault("a loop has its list under either \"outer\" or \"hole\"")),
    }
}

fn read_loop(fields: &Fields, context: &Context) -> Result<TrimLoop, Fault> {
    let (list, is_hole) = outer_or_hole(fields)?;
    let mut trim = match (list.list(|item| curves(item, context))?.concat(), is_hole) {
        (chain, _) if chain.is_empty() => return Err(list.fault("a loop needs at least one curve")),
        (chain, true) => TrimLoop::hole(chain),
        (chain, false) => TrimLoop::outer(chain),
    };
    trim.in_space = fields.list_of("in_space", |item| curve(item, context))?;
    Ok(trim)
}
