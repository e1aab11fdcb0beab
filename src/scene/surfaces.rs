//! The types of surface.

use glam::DVec3;

use super::{Context, object, values};
use crate::geometry::{Closure, Form, KnotStyle, Surface};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

pub(super) fn bezier(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let points = values::grid(fields.need("points")?, Json::point)?;
    from_net(fields, &points, counts(&points).map(|count| count.max(2) - 1), &Default::default())
}

pub(super) fn nurbs(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let points = values::grid(fields.need("points")?, Json::point)?;
    let degrees: [Json; 2] = fields.need("degree")?.array(Ok)?;
    let knots = fields.optional("knots", |knots| knots.array::<2, _>(Ok))?;
    let [u, v] = [0, 1].map(|i| values::basis(counts(&points)[i], degrees[i], knots.map(|knots| knots[i])));
    let (u, v) = (u?, v?);
    from_net(fields, &points, [u.0, v.0], &[u.1, v.1])
}

fn from_net(
    fields: &Fields,
    points: &[Vec<DVec3>],
    degrees: [usize; 2],
    styles: &[KnotStyle; 2],
) -> Result<Surface, Fault> {
    let Some(list) = fields.get("weights") else { return fields.blame(Surface::bspline(points, degrees, styles)) };
    let weights = values::grid(list, values::positive)?;
    let ([rows, columns], [u, v]) = (counts(points), counts(&weights));
    if [u, v] != [rows, columns] {
        return Err(list.fault(format_args!("there are {rows} × {columns} control points but {u} × {v} weights")));
    }
    fields.blame(Surface::nurbs(points, &weights, degrees, styles))
}

fn counts<T>(grid: &[Vec<T>]) -> [usize; 2] {
    [grid.len(), grid.first().map_or(0, Vec::len)]
}

pub(super) fn plane(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let [a, b, c] = fields.need("points")?.array(Json::point)?;
    fields.blame(Surface::plane(a, b, c))
}

pub(super) fn triangle(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let [a, b, c] = fields.need("points")?.array(Json::point)?;
    fields.blame(Surface::triangle(a, b, c))
}

pub(super) fn sphere(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    fields.blame(Surface::sphere(values::point_or_zero(fields, "center")?, length(fields, "radius")?))
}

pub(super) fn ellipsoid(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let radii = fields.need("radii")?.array::<3, _>(values::positive)?;
    fields.blame(Surface::ellipsoid(values::point_or_zero(fields, "center")?, radii.into()))
}

pub(super) fn cylinder(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let base = values::point_or_zero(fields, "base")?;
    fields.blame(Surface::cylinder(base, length(fields, "radius")?, length(fields, "height")?))
}

pub(super) fn cone(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let radii = [fields.need("radius")?.number()?, fields.optional("top_radius", Json::number)?.unwrap_or(0.0)];
    fields.blame(Surface::cone(values::point_or_zero(fields, "base")?, radii, length(fields, "height")?))
}

pub(super) fn torus(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let center = values::point_or_zero(fields, "center")?;
    fields.blame(Surface::torus(center, length(fields, "major_radius")?, length(fields, "minor_radius")?))
}

fn length(fields: &Fields, key: &'static str) -> Result<f64, Fault> {
    values::positive(fields.need(key)?)
}

pub(super) fn extrusion(fields: &Fields, context: &Context) -> Result<Surface, Fault> {
    fields.blame(Surface::extrusion(&object::curve(fields.need("curve")?, context)?, fields.need("vector")?.point()?))
}

pub(super) fn revolution(fields: &Fields, context: &Context) -> Result<Surface, Fault> {
    let curve = object::curve(fields.need("curve")?, context)?;
    let (center, axis) = (values::point_or_zero(fields, "center")?, values::direction_or_z(fields, "axis")?);
    fields.blame(Surface::revolution(&curve, center, axis, values::angles(fields)?))
}

pub(super) fn ruled(fields: &Fields, context: &Context) -> Result<Surface, Fault> {
    let [a, b] = object::family_of(fields.need("curves")?, context)?;
    fields.blame(Surface::ruled(&a, &b))
}

pub(super) fn loft(fields: &Fields, context: &Context) -> Result<Surface, Fault> {
    let sections = object::family(fields.need("curves")?, context)?;
    let parameters = fields.optional("parameters", values::parameters)?.unwrap_or_default();
    fields.blame(Surface::loft(&sections, &parameters, fields.optional("closed", values::closure)?.unwrap_or_default()))
}

pub(super) fn coons(fields: &Fields, context: &Context) -> Result<Surface, Fault> {
    let list = fields.need("curves")?;
    list.blame(Surface::coons(&object::family_of(list, context)?))
}

pub(super) fn power(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let coefficients = fields.need("coefficients")?;
    coefficients.blame(Surface::from_form(Form::Power, &values::grid(coefficients, Json::point)?))
}

pub(super) fn hermite(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let corners = |json: Json| json.array::<2, _>(|row| row.array::<2, _>(Json::point));
    let [points, du, dv] = ["points", "u_tangents", "v_tangents"].map(|key| corners(fields.need(key)?));
    let blocks = [[points?, dv?], [du?, fields.optional("twists", corners)?.unwrap_or_default()]];
    let matrix = [0, 1, 2, 3].map(|i| [0, 1, 2, 3].map(|j| blocks[i / 2][j / 2][i % 2][j % 2]));
    fields.blame(Surface::from_form(Form::Hermite, &matrix))
}

pub(super) fn spline(fields: &Fields, _: &Context) -> Result<Surface, Fault> {
    let points = values::grid(fields.need("points")?, Json::point)?;
    let parameters = fields.optional("parameters", |pair| pair.array(values::parameters))?.unwrap_or_default();
    let closures = fields.optional("closed", |pair| pair.array(values::closure))?.unwrap_or([Closure::Open; 2]);
    fields.blame(Surface::through_grid(&points, &parameters, closures))
}
