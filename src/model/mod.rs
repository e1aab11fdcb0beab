//! What a file holds, exactly and in f64: named faces and curves, grouped into parts and placed.

mod assembly;
mod object;
mod unit;

use std::fmt;

pub use assembly::{Node, Part, Placement};
pub use object::{Color, Object, Shape};
pub use unit::Unit;

use crate::brep::heal::thresholds::Lengths;
pub use crate::brep::{Face, TrimLoop as Loop};
use crate::diagnostic::{Diagnostic, Diagnostics, Kind};
use crate::geometry::{Bounds, GeometryError};

/// Objects, the parts that they form, and where those parts are placed.
///
/// Clones share their shapes, so they are cheap.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    objects: Vec<Object>,
    parts: Vec<Part>,
    nodes: Vec<Node>,
    unit: Option<Unit>,
    resolution: Option<f64>,
    diagnostics: Diagnostics,
}

/// Something in the input that is not in the mesh, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Omission {
    /// The face or item, as the file names or numbers it.
    pub item: String,
    /// Why it was left out.
    pub cause: String,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.item, self.cause)
    }
}

impl Model {
    /// A model of one unnamed part, placed once as it stands.
    pub fn new(objects: impl IntoIterator<Item = impl Into<Object>>) -> Self {
        let mut model = Self::default();
        let part = model.add_part("", objects);
        model.nodes.push(Node::new("").with_part(part));
        model
    }

    /// States the unit that the numbers are in.
    #[must_use]
    pub fn with_unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// The same shapes measured in `unit`. A model with no unit keeps its numbers, and takes it.
    ///
    /// # Errors
    /// If a coordinate grows out of range.
    pub fn converted_to(mut self, unit: Unit) -> Result<Self, GeometryError> {
        if let Some(old) = self.unit.replace(unit).filter(|&old| old != unit) {
            let factor = old.millimetres() / unit.millimetres();
            self.objects.iter_mut().try_for_each(|object| object.scale(factor))?;
            self.nodes.iter_mut().for_each(|node| node.transform.translation *= factor);
            self.resolution = self.resolution.map(|resolution| resolution * factor);
        }
        Ok(self)
    }

    /// The objects of all parts, each once, in its part's own coordinates.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The objects, for editing.
    pub fn objects_mut(&mut self) -> &mut [Object] {
        &mut self.objects
    }

    /// The unit of length, if the file gave one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// The distance within which the file counts two points as one, if it says.
    pub fn resolution(&self) -> Option<f64> {
        self.resolution
    }

    /// The shapes of the file that could not be read.
    pub fn omissions(&self) -> &[Omission] {
        self.diagnostics.omissions()
    }

    /// Oddities of the file that cost no shape.
    pub fn warnings(&self) -> &[String] {
        self.diagnostics.warnings()
    }

    /// Both of those: all that reading has to say.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.all()
    }

    /// A model of one object alone, in its part's coordinates. It heals as it does among the others,
    /// but for sewing, so a fault can be shown without the rest of the file.
    ///
    /// # Panics
    /// If the model has no such object.
    pub fn extract(&self, object: usize) -> Self {
        let size = self.part_of(object).map_or(0.0, |part| self.part_bounds(part).diagonal());
        let resolution = Some(Lengths::new(size, self.resolution, None).gap).filter(|&gap| gap > 0.0);
        Self { unit: self.unit, resolution, ..Self::new([self.objects[object].clone()]) }
    }

    /// A box that holds every placed part.
    pub fn bounds(&self) -> Bounds {
        self.bounds_of_placed(&(0..self.parts.len()).map(|part| self.part_bounds(part)).collect::<Vec<_>>())
    }

    /// The same, from a box for each part.
    pub(crate) fn bounds_of_placed(&self, of_parts: &[Bounds]) -> Bounds {
        let placed = self.placements().into_iter().filter(|placement| !of_parts[placement.part].is_empty());
        Bounds::of(placed.flat_map(|placement| {
            of_parts[placement.part].corners().map(|corner| placement.transform.transform_point3(corner))
        }))
    }

    /// A box that holds one part, in its own coordinates.
    pub(crate) fn part_bounds(&self, part: usize) -> Bounds {
        let objects = &self.objects[self.parts[part].objects()];
        objects.iter().map(|object| object.shape().bounds()).fold(Bounds::EMPTY, Bounds::union)
    }

    /// How a message refers to some objects, and how many they are; `None` if there are none.
    pub(crate) fn labels(&self, mut objects: impl Iterator<Item = usize>) -> Option<(String, usize)> {
        let first = objects.next().map(|index| self.objects[index].label(index))?;
        Some(match objects.count() {
            0 => (first, 1),
            more => (format!("{first} and {more} more"), more + 1),
        })
    }

    pub(crate) fn set_resolution(&mut self, resolution: f64) {
        self.resolution = Some(resolution);
    }

    pub(crate) fn omit(&mut self, item: impl Into<String>, cause: impl fmt::Display) {
        self.diagnostics.push(Diagnostic::new(Kind::Unreadable, cause).at(item));
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(Kind::Input, warning.into()));
    }
}
