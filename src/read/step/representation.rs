//! Shape representations, and the transforms between them.

use std::rc::Rc;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity::{Entity, Value};
use super::file::File;
use super::items::{Class, Item};
use super::scope::Scope;
use super::styles::Styles;
use super::units::Units;
use crate::read::Fault;

/// Representations that hold annotations and construction geometry.
const NOT_SHAPES: [&str; 3] =
    ["DRAUGHTING_MODEL", "CONSTRUCTIVE_GEOMETRY_REPRESENTATION", "SHAPE_DIMENSION_REPRESENTATION"];

pub(super) struct Representation<'a> {
    pub name: String,
    pub units: Units,
    pub items: Vec<Item<'a>>,
    /// The `MAPPED_ITEM`s, which place copies of other representations.
    pub mapped: Vec<u64>,
    placements: FxHashSet<u64>,
}

/// Reads each representation once: one of an assembly lists an item for every copy in it.
pub(super) struct Representations<'a> {
    file: &'a File,
    styles: &'a Styles,
    read: FxHashMap<u64, Rc<Representation<'a>>>,
}

impl<'a> Representations<'a> {
    pub fn new(file: &'a File, styles: &'a Styles) -> Self {
        Self { file, styles, read: FxHashMap::default() }
    }

    pub fn get(&mut self, id: u64) -> Result<Rc<Representation<'a>>, Fault> {
        if !self.read.contains_key(&id) {
            let representation = self.parse(&self.file.entity(id)?)?;
            self.read.insert(id, Rc::new(representation));
        }
        Ok(self.read[&id].clone())
    }

    fn parse(&self, entity: &Entity<'a>) -> Result<Representation<'a>, Fault> {
        let units = entity.at(2).optional().map_or(Ok(Units::USUAL), |context| Units::of(&context.entity()?))?;
        let (name, color) = (entity.name(), self.styles.color(entity.id));
        let mut read =
            Representation { name, units, items: Vec::new(), mapped: Vec::new(), placements: FxHashSet::default() };
        if NOT_SHAPES.iter().any(|kind| entity.is(kind)) {
            return Ok(read);
        }
        for reference in entity.at(1).list()?.filter_map(Value::optional) {
            let class = match reference.entity() {
                Ok(item) if item.kind == "MAPPED_ITEM" => {
                    read.mapped.push(item.id);
                    None
                }
                Ok(item) if item.kind == "AXIS2_PLACEMENT_3D" => {
                    read.placements.insert(item.id);
                    None
                }
                Ok(item) => Class::of(&item),
                Err(_) => Some(Class::Unreadable),
            };
            read.items.extend(class.map(|class| Item { reference, class, units, color }));
        }
        Ok(read)
    }

    /// The coordinate system that SolidWorks was asked to export in: the one placement among the
    /// shapes that is not the identity. Several are datums, and move nothing.
    pub fn output_frame(&self, shape: &Representation) -> Option<DAffine3> {
        let frame = |&id: &u64| Scope::new(self.file, shape.units).placement(Value::itself(self.file, id)).ok();
        let mut moved =
            shape.placements.iter().filter_map(frame).filter(|it| !it.abs_diff_eq(DAffine3::IDENTITY, 1e-9));
        moved.next().filter(|frame| frame.is_finite() && moved.next().is_none())
    }

    /// The map from the first representation of a relationship to its second.
    pub fn relation(&mut self, relationship: &Entity) -> Result<DAffine3, Fault> {
        let Some(reference) = relationship.at(4).optional() else { return Ok(DAffine3::IDENTITY) };
        let (first, second) = (self.get(relationship.at(2).id()?)?, self.get(relationship.at(3).id()?)?);
        let transformation = reference.entity()?;
        if transformation.kind != "ITEM_DEFINED_TRANSFORMATION" {
            return Scope::new(self.file, second.units).placement(reference);
        }
        let (mut from, mut to) = (transformation.at(2), transformation.at(3));
        let holds = |representation: &Representation, item: Value| {
            item.reference().is_some_and(|id| representation.placements.contains(&id))
        };
        // Some writers list the two placements the other way round.
        if holds(&first, to) && holds(&second, from) && !(holds(&first, from) && holds(&second, to)) {
            (from, to) = (to, from);
        }
        self.between((from, first.units), (to, second.units))
    }

    /// The representation that a mapped item shows, and the map from it to one with these units.
    pub fn mapping(&mut self, item: u64, units: Units) -> Result<(u64, DAffine3), Fault> {
        let item = self.file.entity(item)?;
        let source = item.at(1).entity()?;
        let shown = source.at(1).entity()?.id;
        let inner = self.get(shown)?.units;
        Ok((shown, self.between((source.at(0), inner), (item.at(2), units))?))
    }

    fn between(&self, from: (Value, Units), to: (Value, Units)) -> Result<DAffine3, Fault> {
        let frame = |(placement, units): (Value, Units)| Scope::new(self.file, units).placement(placement);
        let transform = frame(to)? * frame(from)?.inverse();
        if transform.is_finite() { Ok(transform) } else { Err(to.0.fault("the placement is out of range")) }
    }
}
