//! The items of a shape representation, and which of them are the shape.

use super::brep::BodyReader;
use super::entity::{Entity, Value};
use super::file::File;
use super::scope::Scope;
use super::styles::Styles;
use super::units::Units;
use super::{sets, tessellated};
use crate::model::{Color, Object};
use crate::read::Fault;
use crate::read::cad::{self, FaceIds, PartBuilder};

/// An item of a part, with what it inherits from its representation.
#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub reference: Value<'a>,
    pub class: Class,
    pub units: Units,
    pub color: Option<Color>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    /// A solid, shell or face.
    Body,
    /// A surface, a curve, or a set of them. Only those with bounds are shapes.
    Set,
    Tessellated,
    /// A shape of a kind that is not read, or an item that cannot be parsed.
    Unreadable,
}

impl Class {
    /// `None` for what is no shape: placements, annotations, measures.
    pub fn of(item: &Entity) -> Option<Self> {
        Some(match item.kind {
            "MANIFOLD_SOLID_BREP"
            | "BREP_WITH_VOIDS"
            | "FACETED_BREP"
            | "SHELL_BASED_SURFACE_MODEL"
            | "FACE_BASED_SURFACE_MODEL"
            | "CLOSED_SHELL"
            | "OPEN_SHELL"
            | "ORIENTED_CLOSED_SHELL"
            | "ORIENTED_OPEN_SHELL"
            | "CONNECTED_FACE_SET"
            | "ADVANCED_FACE"
            | "FACE_SURFACE"
            | "ORIENTED_FACE" => Self::Body,
            kind if tessellated::KINDS.contains(&kind) => Self::Tessellated,
            kind if sets::is_member(kind) => Self::Set,
            "BLOCK"
            | "SPHERE"
            | "TORUS"
            | "RIGHT_CIRCULAR_CONE"
            | "RIGHT_CIRCULAR_CYLINDER"
            | "RIGHT_ANGULAR_WEDGE"
            | "BOOLEAN_RESULT" => Self::Unreadable,
            kind if kind.ends_with("_SOLID") || kind.starts_with("SOLID_") => Self::Unreadable,
            _ => return None,
        })
    }
}

impl Value<'_> {
    /// Adds what became of the entity that this refers to.
    pub fn yields(
        self,
        outcome: Result<impl IntoIterator<Item = Object>, Fault>,
        builder: &mut PartBuilder,
    ) -> FaceIds {
        builder.add(&self.file.budget, || format!("#{}", self.subject()), outcome)
    }
}

/// The faces of a part. A tessellation counts only if the part has no exact shape.
pub(super) fn faces<'a>(file: &'a File, styles: &'a Styles, items: &[Item<'a>]) -> PartBuilder {
    let mut builder = PartBuilder::default();
    for (item, index) in items.iter().zip(0u64..) {
        let scope = Scope::new(file, item.units);
        match item.class {
            Class::Body => {
                BodyReader { scope, styles, first_id: index << 32 }.read(item.reference, item.color, &mut builder)
            }
            Class::Set => sets::faces(scope, styles, item, index << 32, &mut builder),
            Class::Unreadable => {
                let fault = item.reference.entity().map_or_else(|fault| fault, |item| item.unexpected("a shape"));
                item.reference.yields(Err::<Option<Object>, _>(fault), &mut builder);
            }
            Class::Tessellated => {}
        }
    }
    if !builder.has_objects() {
        tessellated::read(file, styles, items.iter().filter(|item| item.class == Class::Tessellated), &mut builder);
    }
    builder
}

/// The free curves of a part.
pub(super) fn curves<'a>(file: &'a File, styles: &Styles, items: &[Item<'a>]) -> PartBuilder {
    let mut builder = PartBuilder::default();
    for item in items.iter().filter(|item| item.class == Class::Set) {
        sets::curves(Scope::new(file, item.units), styles, item, &mut builder);
    }
    builder
}

/// Names an object by its entity's number, and by the file's name for it.
pub(super) fn named(object: Object, entity: &Entity, color: Option<Color>) -> Object {
    cad::labelled(object, format!("#{}", entity.id), &entity.name(), color)
}
