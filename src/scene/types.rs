//! The table of object types. A new type is a line here and a function that reads its keys, with
//! its entries in `docs/scene.md` and `docs/scene.schema.json`.

use super::{Context, curves, implicit, surfaces};
use crate::geometry::{Curve, Implicit, Surface};
use crate::model::{Face, Shape};
use crate::read::Fault;
use crate::read::json::Fields;

const TYPES: &[(&str, Build, Points)] = &[
    ("bezier_curve", Build::Curve(curves::bezier), Points::Weighted),
    ("bspline_curve", Build::Curve(curves::nurbs), Points::Weighted),
    ("nurbs_curve", Build::Curve(curves::nurbs), Points::Weighted),
    ("bezier_path", Build::Curve(curves::path), Points::Control),
    ("line", Build::Curve(curves::line), Points::Fitted),
    ("polyline", Build::Curve(curves::polyline), Points::Fitted),
    ("arc", Build::Curve(curves::arc), Points::Fitted),
    ("circle", Build::Curve(curves::circle), Points::None),
    ("ellipse", Build::Curve(curves::ellipse), Points::None),
    ("conic", Build::Curve(curves::conic), Points::Control),
    ("power_curve", Build::Curve(curves::power), Points::None),
    ("hermite_curve", Build::Curve(curves::hermite), Points::Fitted),
    ("lagrange_curve", Build::Curve(curves::lagrange), Points::Fitted),
    ("cubic_spline", Build::Curve(curves::cubic_spline), Points::Fitted),
    ("smoothing_spline", Build::Curve(curves::smoothing_spline), Points::Fitted),
    ("joined_curve", Build::Curve(curves::joined), Points::None),
    ("bezier_surface", Build::Surface(surfaces::bezier), Points::Weighted),
    ("bspline_surface", Build::Surface(surfaces::nurbs), Points::Weighted),
    ("nurbs_surface", Build::Surface(surfaces::nurbs), Points::Weighted),
    ("plane", Build::Surface(surfaces::plane), Points::Fitted),
    ("triangle", Build::Surface(surfaces::triangle), Points::Fitted),
    ("sphere", Build::Surface(surfaces::sphere), Points::None),
    ("ellipsoid", Build::Surface(surfaces::ellipsoid), Points::None),
    ("cylinder", Build::Surface(surfaces::cylinder), Points::None),
    ("cone", Build::Surface(surfaces::cone), Points::None),
    ("torus", Build::Surface(surfaces::torus), Points::None),
    ("extrusion", Build::Surface(surfaces::extrusion), Points::None),
    ("revolution", Build::Surface(surfaces::revolution), Points::None),
    ("ruled_surface", Build::Surface(surfaces::ruled), Points::None),
    ("loft", Build::Surface(surfaces::loft), Points::None),
    ("coons_patch", Build::Surface(surfaces::coons), Points::None),
    ("power_patch", Build::Surface(surfaces::power), Points::None),
    ("hermite_patch", Build::Surface(surfaces::hermite), Points::Fitted),
    ("spline_surface", Build::Surface(surfaces::spline), Points::Fitted),
    ("implicit_surface", Build::Implicit(implicit::read), Points::None),
];

#[derive(Clone, Copy)]
enum Build {
    Curve(fn(&Fields, &Context) -> Result<Curve, Fault>),
    Surface(fn(&Fields, &Context) -> Result<Surface, Fault>),
    Implicit(fn(&Fields) -> Result<Implicit, Fault>),
}

/// What a type's `points` key holds, which decides how it is edited.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Points {
    /// It has no such key.
    None,
    Control,
    /// Control points that may have `weights`.
    Weighted,
    /// Points that the shape passes through, or near.
    Fitted,
}

pub(super) struct Type {
    build: Build,
    #[cfg_attr(not(any(feature = "viewer", test)), expect(dead_code, reason = "only the viewer edits"))]
    pub points: Points,
}

impl Type {
    pub fn of(fields: &Fields) -> Result<Self, Fault> {
        fields.need("type")?.choice(TYPES.iter().map(|&(name, build, points)| (name, Self { build, points })))
    }

    pub fn build(&self, fields: &Fields, context: &Context) -> Result<Shape, Fault> {
        match self.build {
            Build::Curve(build) => build(fields, context).map(Shape::Curve),
            Build::Surface(build) => build(fields, context).map(|surface| Shape::Face(Face::new(surface))),
            Build::Implicit(build) => build(fields).map(Shape::Implicit),
        }
    }
}
