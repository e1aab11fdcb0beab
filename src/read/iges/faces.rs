//! The objects of a part: surfaces, trimmed surfaces, and free curves.

use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use super::file::{Entry, File};
use super::record::{Record, color};
use super::solids;
use crate::geometry::Curve;
use crate::model::{Color, Face, Object};
use crate::read::Fault;
use crate::read::cad::{self, Boundary, PartBuilder, Role};
use crate::tasks::Uneven;

/// An entity of a part, and the colour that it inherits.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub entry: &'a Entry<'a>,
    pub color: Option<Color>,
}

pub(super) fn is_curve(entry: &Entry) -> bool {
    matches!((entry.kind, entry.form), (100 | 102 | 104 | 110 | 112 | 126 | 130, _) | (106, 11..=13 | 63))
}

pub(super) fn faces<'a>(file: &'a File<'a>, items: &[Item<'a>]) -> PartBuilder {
    let (topological, loose): (Vec<Item>, Vec<Item>) =
        items.iter().filter(|item| !is_curve(item.entry)).partition(|item| matches!(item.entry.kind, 186 | 510 | 514));
    let objects: Vec<_> = loose
        .par_iter()
        .uneven()
        .with_min_len(2)
        .map(|item| loose_face(&file.record(item.entry)?, item.color))
        .collect();
    let mut builder = PartBuilder::default();
    for (item, object) in loose.iter().zip(objects) {
        builder.add(&file.budget, || item.entry.place(), object);
    }
    solids::read(file, &topological, &mut builder);
    builder
}

pub(super) fn curves<'a>(file: &'a File<'a>, items: &[Item<'a>]) -> PartBuilder {
    let mut builder = PartBuilder::default();
    for item in items.iter().filter(|item| is_curve(item.entry) && !item.entry.is_dependent) {
        let objects = file.record(item.entry).and_then(|record| {
            let curves = record.placed(record.pieces()?, scale(file))?;
            let color = color(file, item.entry).or(item.color);
            Ok(curves.into_iter().map(|curve| record.labelled(curve.into(), color)).collect::<Vec<_>>())
        });
        builder.add(&file.budget, || item.entry.place(), objects);
    }
    builder
}

/// From the file's unit to millimetres.
pub(super) fn scale(file: &File) -> DAffine3 {
    DAffine3::from_scale(DVec3::splat(file.global.unit))
}

/// `None` for an unbounded surface, which is construction geometry.
fn loose_face(record: &Record, inherited: Option<Color>) -> Result<Option<Object>, Fault> {
    let file = record.file;
    let outward = scale(file) * record.transform()?;
    let (surface, boundaries) = match record.kind() {
        143 => (Some(record.follow(2)?), record.bounded(outward)?),
        144 => (Some(record.follow(1)?), record.trimmed(outward)?),
        402 => (Some(record.follow(3)?), record.perforated()?),
        108 => (None, record.plane_boundary(Role::Outer)?.into_iter().collect()),
        150..=184 | 412 | 414 | 430 => return Err(record.entry.unexpected("a shape")),
        _ => (None, Vec::new()),
    };
    let basis = match &surface {
        Some(surface) => surface.basis_surface()?.transformed(outward),
        None => record.basis_surface()?.transformed(scale(file)),
    };
    if surface.is_none() && boundaries.is_empty() && !basis.is_bounded() {
        return Ok(None);
    }
    let (resolution, first_id) =
        (file.global.resolution.unwrap_or(0.0) * file.global.unit, (record.entry.number as u64) << 32);
    let face: Face = cad::trimmed_face(&basis, boundaries, resolution, first_id).map_err(|flaw| record.fault(flaw))?;
    file.budget.spend(16 + face.surface().points().len())?;
    let own = color(file, record.entry).or_else(|| color(file, surface?.entry));
    Ok(Some(record.labelled(face.into(), own.or(inherited))))
}

impl Record<'_> {
    /// Names an object by this entity's number, and by the file's name for it.
    pub fn labelled(&self, object: Object, color: Option<Color>) -> Object {
        cad::labelled(object, self.entry.place(), &self.name(), color)
    }

    /// The boundaries of entity 144.
    fn trimmed(&self, outward: DAffine3) -> Result<Vec<Boundary>, Fault> {
        let outer = self.optional(4)?.map(|curve| curve.on_surface(Role::Outer, outward));
        let holes = (0..self.count(3)?).map(|index| self.follow(5 + index)?.on_surface(Role::Hole, outward));
        outer.into_iter().chain(holes).collect()
    }

    /// Entity 142, or a bare curve in space in its place.
    fn on_surface(&self, role: Role, outward: DAffine3) -> Result<Boundary, Fault> {
        if self.kind() != 142 {
            return self.boundary(Ok(Vec::new()), self.pieces(), role, outward);
        }
        let pieces = |index| self.optional(index)?.map_or(Ok(Vec::new()), |curve| curve.pieces());
        self.boundary(pieces(3), pieces(4), role, outward * self.transform()?)
    }

    /// The boundaries of entity 143.
    fn bounded(&self, outward: DAffine3) -> Result<Vec<Boundary>, Fault> {
        (0..self.count(3)?).map(|index| self.expect(4 + index, 141, "a boundary")?.chain(outward)).collect()
    }

    /// Entity 141.
    fn chain(&self, outward: DAffine3) -> Result<Boundary, Fault> {
        let (mut segments, mut at) = (Vec::new(), 5);
        for _ in 0..self.count(4)? {
            let count = self.count(at + 2)?;
            segments.push((at, count));
            at += 3 + count;
        }
        let model = segments.iter().map(|&(at, _)| {
            let pieces = self.follow(at)?.pieces()?;
            Ok(if self.integer(at + 1)? == 2 { pieces.iter().rev().map(Curve::reversed).collect() } else { pieces })
        });
        let is_complete = segments.iter().all(|&(_, count)| count > 0);
        let pointers = segments.iter().filter(|_| is_complete).flat_map(|&(at, count)| at + 3..at + 3 + count);
        let parametric: Result<Vec<_>, Fault> = pointers.map(|index| self.follow(index)?.pieces()).collect();
        let model: Result<Vec<_>, Fault> = model.collect();
        let [parametric, model] =
            [parametric, model].map(|lists| lists.map(|lists| lists.into_iter().flatten().collect()));
        self.boundary(parametric, model, Role::Unstated, outward * self.transform()?)
    }

    /// The boundaries of entity 402, form 9: a plane, and other planes that are holes in it.
    fn perforated(&self) -> Result<Vec<Boundary>, Fault> {
        let role = |index| if index == 0 { Role::Outer } else { Role::Hole };
        let planes =
            (0..=self.count(2)?).map(|index| self.expect(3 + index, 108, "a plane")?.plane_boundary(role(index)));
        planes.filter_map(Result::transpose).collect()
    }

    fn plane_boundary(&self, role: Role) -> Result<Option<Boundary>, Fault> {
        let outward = scale(self.file) * self.transform()?;
        self.optional(5)?.map(|curve| self.boundary(Ok(Vec::new()), curve.pieces(), role, outward)).transpose()
    }

    /// One form that cannot be read is no loss if the other can.
    fn boundary(
        &self,
        parametric: Result<Vec<Curve>, Fault>,
        model: Result<Vec<Curve>, Fault>,
        role: Role,
        outward: DAffine3,
    ) -> Result<Boundary, Fault> {
        let (parametric, model) = match (parametric, model) {
            (Ok(parametric), Ok(model)) => (parametric, model),
            (Ok(parametric), Err(_)) if !parametric.is_empty() => (parametric, Vec::new()),
            (Err(_), Ok(model)) if !model.is_empty() => (Vec::new(), model),
            (Err(fault), _) | (_, Err(fault)) => return Err(fault),
        };
        let is_flat = parametric.iter().flat_map(Curve::points).all(|point| point.z == 0.0);
        let flatten = DAffine3::from_scale(DVec3::new(1.0, 1.0, f64::from(is_flat)));
        Ok(Boundary { parametric: self.placed(parametric, flatten)?, model: self.placed(model, outward)?, role })
    }
}
