//! The types of curve.

use std::sync::Arc;

use glam::DVec3;

use super::{Context, object, values};
use crate::geometry::{Curve, Ends, Form, MAX_DEGREE, Parameters, Smoothing};
use crate::read::Fault;
use crate::read::json::{Fields, Json};
use crate::read::points::Table;

pub(super) fn bezier(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let table = table(fields, context)?;
    let curve = fields.need("points")?.blame(Curve::bezier(&table.points[..]))?;
    fields.blame(weights(fields, &table)?.into_iter().try_fold(curve, Curve::with_weights))
}

pub(super) fn nurbs(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let table = table(fields, context)?;
    let (degree, style) = values::basis(table.points.len(), fields.need("degree")?, fields.get("knots"))?;
    fields.blame(match weights(fields, &table)? {
        Some(weights) => Curve::nurbs(&table.points, &weights, degree, &style),
        None => Curve::bspline(&table.points, degree, &style),
    })
}

pub(super) fn path(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let (table, degree) = (table(fields, context)?, fields.optional("degree", values::degree)?.unwrap_or(3));
    let closure = fields.optional("closed", values::closure)?.unwrap_or_default();
    fields.blame(Curve::bezier_path(&table.points, degree, closure))
}

pub(super) fn line(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    let [start, end] = fields.need("points")?.array(Json::point)?;
    fields.blame(Curve::line(start, end))
}

pub(super) fn polyline(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    fields.blame(Curve::polyline(&table(fields, context)?.points[..]))
}

pub(super) fn arc(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    let [start, middle, end] = fields.need("points")?.array(Json::point)?;
    fields.blame(Curve::arc_through(start, middle, end))
}

pub(super) fn circle(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    elliptic(fields, [values::positive(fields.need("radius")?)?; 2])
}

pub(super) fn ellipse(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    elliptic(fields, fields.need("radii")?.array(values::positive)?)
}

fn elliptic(fields: &Fields, [along, across]: [f64; 2]) -> Result<Curve, Fault> {
    let (center, normal) = (values::point_or_zero(fields, "center")?, values::direction_or_z(fields, "normal")?);
    let start = fields.blame(Curve::circle(DVec3::ZERO, normal, 1.0))?.points()[0];
    fields.blame(Curve::elliptic_arc(center, along * start, across * normal.cross(start), values::angles(fields)?))
}

pub(super) fn conic(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    let [start, apex, end] = fields.need("points")?.array(Json::point)?;
    fields.blame(Curve::conic(start, apex, end, values::positive(fields.need("weight")?)?))
}

pub(super) fn power(fields: &Fields, _: &Context) -> Result<Curve, Fault> {
    let coefficients = fields.need("coefficients")?;
    coefficients.blame(Curve::from_form(Form::Power, &coefficients.points()?))
}

pub(super) fn hermite(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let (table, tangents) = (table(fields, context)?, fields.need("tangents")?.points()?);
    fields.blame(Curve::hermite(&table.points, &tangents, &parameters(fields, &table)?))
}

pub(super) fn lagrange(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let table = table(fields, context)?;
    // Each span may take the whole basis.
    context.reserve(**fields, table.points.len().min(MAX_DEGREE + 1).pow(3) / 4)?;
    fields.blame(Curve::lagrange(&table.points, &parameters(fields, &table)?))
}

pub(super) fn cubic_spline(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let (table, ends) = (table(fields, context)?, fields.optional("ends", ends)?.unwrap_or_default());
    fields.blame(Curve::cubic_spline(&table.points, &parameters(fields, &table)?, ends))
}

fn ends(json: Json) -> Result<Ends, Fault> {
    let both = "\"tangents\" or \"second_derivatives\" in braces";
    if json.is_string() {
        let named =
            json.choice([("natural", Ends::Natural), ("cyclic", Ends::Cyclic), ("anticyclic", Ends::Anticyclic)]);
        return named.map_err(|fault| Fault::new(fault.place, format_args!("{}, nor {both}", fault.cause)));
    }
    json.strictly(|ends| match (ends.get("tangents"), ends.get("second_derivatives")) {
        (Some(pair), None) => pair.array(Json::point).map(Ends::Tangents),
        (None, Some(pair)) => pair.array(Json::point).map(Ends::SecondDerivatives),
        _ => Err(json.fault(format_args!("expected either {both}"))),
    })
}

pub(super) fn smoothing_spline(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let table = table(fields, context)?;
    let smoothing = fields.optional("p", Json::number)?.into_iter().fold(Smoothing::default(), Smoothing::p);
    let smoothing = weights(fields, &table)?.into_iter().fold(smoothing, Smoothing::weights);
    fields.blame(Curve::smoothing_spline(&table.points, &parameters(fields, &table)?, &smoothing))
}

pub(super) fn joined(fields: &Fields, context: &Context) -> Result<Curve, Fault> {
    let list = fields.need("curves")?;
    list.blame(Curve::joined(&object::family(list, context)?))
}

fn table(fields: &Fields, context: &Context) -> Result<Arc<Table>, Fault> {
    context.table(fields.need("points")?)
}

/// The object's own, or else the column of its CSV file.
fn weights(fields: &Fields, table: &Table) -> Result<Option<Vec<f64>>, Fault> {
    Ok(fields.optional("weights", |list| list.list(values::positive))?.or_else(|| table.weights.clone()))
}

/// The object's own, or else the column of its CSV file.
fn parameters(fields: &Fields, table: &Table) -> Result<Parameters, Fault> {
    let own = fields.optional("parameters", values::parameters)?;
    Ok(own.or_else(|| table.parameters.clone().map(Parameters::Given)).unwrap_or_default())
}
