//! The type `implicit_surface`.

use glam::{DAffine3, DMat4};

use super::tidy::Tidy;
use crate::geometry::{GeometryError, Implicit};
use crate::read::Fault;
use crate::read::json::{Fields, Json};

/// Meshing one takes about as long as a net of this many control points does.
pub(super) const COST: usize = 1 << 12;

pub(super) fn read(fields: &Fields) -> Result<Implicit, Fault> {
    let (expression, region) = (fields.need("expression")?, fields.need("box")?);
    Implicit::new(&expression.string()?, region.array(Json::point)?).map_err(|error| match error {
        GeometryError::Expression { .. } => expression.fault(error),
        _ => region.fault(error),
    })
}

pub(super) fn members(shape: &Implicit) -> Vec<(&'static str, Option<Tidy>)> {
    let rows = DMat4::from(shape.placement()).transpose().to_cols_array_2d();
    let matrix = Tidy::list(&rows[..3], |row| Tidy::numbers(row));
    let transform = Tidy::Object(vec![("type", Tidy::string("transform")), ("matrix", matrix)]);
    let corners = [shape.region().min(), shape.region().max()];
    vec![
        ("type", Some(Tidy::string("implicit_surface"))),
        ("expression", Some(Tidy::string(shape.expression()))),
        ("box", Some(Tidy::list(corners, |corner| Tidy::point(corner, false)))),
        ("operations", (shape.placement() != DAffine3::IDENTITY).then(|| Tidy::list([transform], |only| only))),
    ]
}
