//! A face's analytic form, under the key `analytic`.

use glam::DVec3;

use super::tidy::Tidy;
use crate::geometry::Analytic;
use crate::read::Fault;
use crate::read::json::{Fields, Json};

type Reader = fn(&Fields) -> Result<Analytic, Fault>;

const KINDS: [(&str, Reader); 7] = [
    ("plane", |it| Ok(Analytic::Plane { origin: origin(it)?, normal: unit(it, "normal")? })),
    ("cylinder", |it| {
        Ok(Analytic::Cylinder { origin: origin(it)?, axis: unit(it, "axis")?, radius: number(it, "radius")? })
    }),
    ("cone", |it| {
        let (radius, half_angle) = (number(it, "radius")?, number(it, "half_angle")?);
        Ok(Analytic::Cone { origin: origin(it)?, axis: unit(it, "axis")?, radius, half_angle })
    }),
    ("sphere", |it| {
        Ok(Analytic::Sphere { origin: origin(it)?, axis: unit(it, "axis")?, radius: number(it, "radius")? })
    }),
    ("torus", |it| {
        let (major_radius, minor_radius) = (number(it, "major_radius")?, number(it, "minor_radius")?);
        Ok(Analytic::Torus { origin: origin(it)?, axis: unit(it, "axis")?, major_radius, minor_radius })
    }),
    ("revolution", |it| Ok(Analytic::Revolution { origin: origin(it)?, axis: unit(it, "axis")? })),
    ("extrusion", |it| Ok(Analytic::Extrusion { direction: unit(it, "direction")? })),
];

pub(super) fn read(json: Json) -> Result<Analytic, Fault> {
    json.strictly(|fields| fields.need("kind")?.choice(KINDS)?(fields))
}

fn origin(fields: &Fields) -> Result<DVec3, Fault> {
    fields.need("origin")?.point()
}

fn number(fields: &Fields, key: &'static str) -> Result<f64, Fault> {
    fields.need(key)?.number()
}

/// One that is a unit vector already keeps its digits.
fn unit(fields: &Fields, key: &'static str) -> Result<DVec3, Fault> {
    let (json, vector) = fields.need(key).and_then(|json| Ok((json, json.point()?)))?;
    let is_unit = (vector.length() - 1.0).abs() <= 1e-12;
    if is_unit { Ok(vector) } else { vector.try_normalize().ok_or_else(|| json.fault("the direction has no length")) }
}

pub(super) fn save(form: &Analytic) -> Tidy {
    let point = |point: DVec3| Tidy::point(point, false);
    let mut members = vec![("kind", Tidy::string(form.name()))];
    members
        .extend(form.axis().into_iter().flat_map(|[origin, axis]| [("origin", point(origin)), ("axis", point(axis))]));
    members.extend(match *form {
        Analytic::Plane { origin, normal } => vec![("origin", point(origin)), ("normal", point(normal))],
        Analytic::Cylinder { radius, .. } | Analytic::Sphere { radius, .. } => vec![("radius", Tidy::number(radius))],
        Analytic::Cone { radius, half_angle, .. } => {
            vec![("radius", Tidy::number(radius)), ("half_angle", Tidy::number(half_angle))]
        }
        Analytic::Torus { major_radius, minor_radius, .. } => {
            vec![("major_radius", Tidy::number(major_radius)), ("minor_radius", Tidy::number(minor_radius))]
        }
        Analytic::Revolution { .. } => Vec::new(),
        Analytic::Extrusion { direction } => vec![("direction", point(direction))],
    });
    Tidy::Object(members)
}
