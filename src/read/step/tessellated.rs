//! AP242's tessellated shapes, as plane triangles that share their edges.

use std::rc::Rc;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::entity::{Entity, Value};
use super::file::File;
use super::items::{Item, named};
use super::scope::{Scope, triple};
use super::styles::Styles;
use crate::brep::{BodyKind, Shell};
use crate::model::{Color, Object};
use crate::read::Fault;
use crate::read::cad::{Bounded, Facets, Flaw, PartBuilder};

pub(super) const KINDS: [&str; 6] = [
    "TESSELLATED_SOLID",
    "TESSELLATED_SHELL",
    "TRIANGULATED_FACE",
    "COMPLEX_TRIANGULATED_FACE",
    "TRIANGULATED_SURFACE_SET",
    "COMPLEX_TRIANGULATED_SURFACE_SET",
];

pub(super) fn read<'a>(
    file: &'a File,
    styles: &Styles,
    items: impl Iterator<Item = &'a Item<'a>>,
    builder: &mut PartBuilder,
) {
    let mut coordinates = FxHashMap::default();
    for (item, index) in items.zip(0u64..) {
        let facets = Facets::new(index << 32);
        let mut reader = Reader { scope: Scope::new(file, item.units), facets, coordinates: &mut coordinates };
        let members = item.reference.entity().and_then(|entity| match entity.kind {
            "TESSELLATED_SOLID" | "TESSELLATED_SHELL" => entity.at(1).each(Ok),
            _ => Ok(vec![item.reference]),
        });
        let color = item.reference.reference().and_then(|id| styles.color(id)).or(item.color);
        let mut shell = Shell::open([]);
        for member in members.as_ref().into_iter().flatten() {
            let triangles = member.entity().and_then(|face| reader.face(&face, styles.color(face.id).or(color)));
            shell.faces.extend(member.yields(triangles, builder));
        }
        if let Ok(entity) = item.reference.entity() {
            shell.is_closed = entity.kind == "TESSELLATED_SOLID";
            let kind = if shell.is_closed { BodyKind::Solid } else { BodyKind::Sheet };
            builder.add_body(kind, vec![shell], format!("#{}", entity.id), entity.name());
        }
        item.reference.yields(members.map(|_| None), builder);
    }
}

struct Reader<'a> {
    scope: Scope<'a>,
    facets: Facets,
    /// Lists of points by entity number, since many faces share one.
    coordinates: &'a mut FxHashMap<u64, Rc<[DVec3]>>,
}

impl Reader<'_> {
    fn face(&mut self, face: &Entity, color: Option<Color>) -> Result<Vec<Object>, Fault> {
        let corners = |list: Value| list.each(Value::count);
        let (indices, triangles) = match face.kind {
            "TRIANGULATED_FACE" | "TRIANGULATED_SURFACE_SET" => (face.at_end(1), fans(&face.at_end(0).each(corners)?)),
            "COMPLEX_TRIANGULATED_FACE" | "COMPLEX_TRIANGULATED_SURFACE_SET" => (
                face.at_end(2),
                [strips(&face.at_end(1).each(corners)?), fans(&face.at_end(0).each(corners)?)].concat(),
            ),
            "TESSELLATED_EDGE" | "TESSELLATED_CONNECTING_EDGE" | "TESSELLATED_VERTEX" => return Ok(Vec::new()),
            _ => return Err(face.unexpected("a tessellated face")),
        };
        self.scope.file.budget.spend(16 * triangles.len() + 1)?;
        let (points, indices) = (self.points(face.at(1))?, corners(indices)?);
        let point = |number: usize| {
            let number = if indices.is_empty() { Some(number) } else { indices.get(number.wrapping_sub(1)).copied() };
            let point = number.and_then(|number| points.get(number.wrapping_sub(1)));
            point
                .map(|point| point * self.scope.units.length)
                .ok_or_else(|| face.fault("a triangle refers to a point that is not listed"))
        };
        let triangles = triangles
            .iter()
            .map(|&[a, b, c]| Ok([point(a)?, point(b)?, point(c)?]))
            .collect::<Result<Vec<_>, Fault>>()?;
        let objects = triangles.iter().filter_map(|corners| self.triangle(corners).transpose());
        objects.map(|object| Ok(named(object.map_err(|flaw| face.fault(flaw))?, face, color))).collect()
    }

    /// `None` for one with a repeated corner, by which writers join strips.
    fn triangle(&mut self, corners: &[DVec3]) -> Result<Option<Object>, Flaw> {
        let mut bounded = Bounded::default();
        bounded.add_loop(self.facets.polygon(corners)?, false);
        Ok(bounded.flat()?.map(Object::from))
    }

    fn points(&mut self, list: Value) -> Result<Rc<[DVec3]>, Fault> {
        let id = list.id()?;
        if let Some(points) = self.coordinates.get(&id) {
            return Ok(points.clone());
        }
        let points: Rc<[DVec3]> = list.entity()?.at_end(0).each(triple)?.into();
        self.coordinates.insert(id, points.clone());
        Ok(points)
    }
}

/// Every other triangle of a strip is listed clockwise.
fn strips(strips: &[Vec<usize>]) -> Vec<[usize; 3]> {
    let triangles = strips.iter().flat_map(|strip| strip.array_windows().enumerate());
    triangles.map(|(index, &[a, b, c])| if index % 2 == 0 { [a, b, c] } else { [b, a, c] }).collect()
}

fn fans(fans: &[Vec<usize>]) -> Vec<[usize; 3]> {
    fans.iter().flat_map(|fan| fan.array_windows().skip(1).map(|&[b, c]| [fan[0], b, c])).collect()
}
