//! What a reader makes of one part.

use super::Budget;
use crate::Model;
use crate::brep::{Body, BodyKind, Builder, FaceId, Shell};
use crate::model::{Color, Object};
use crate::read::Fault;

/// A part's B-rep so far, and the entities that failed to join it.
#[derive(Default)]
pub(in crate::read) struct PartBuilder {
    brep: Builder,
    omitted: Vec<(String, Fault)>,
}

pub(in crate::read) type FaceIds = smallvec::SmallVec<[FaceId; 1]>;

impl PartBuilder {
    /// Adds what became of the entity at `place`, and returns the ids that it got.
    pub fn add(
        &mut self,
        budget: &Budget,
        place: impl FnOnce() -> String,
        outcome: Result<impl IntoIterator<Item = Object>, Fault>,
    ) -> FaceIds {
        let first = self.brep.objects.len();
        match outcome {
            Ok(objects) => objects.into_iter().for_each(|object| _ = self.brep.add(object)),
            Err(fault) if budget.spend(16).is_ok() => self.omitted.push((place(), fault)),
            // An overdrawn budget fails the whole file.
            Err(_) => {}
        }
        (first..self.brep.objects.len()).map(FaceId).collect()
    }

    /// Adds a body of those shells that have a face, if any has.
    pub fn add_body(&mut self, kind: BodyKind, mut shells: Vec<Shell>, place: String, name: String) {
        shells.retain(|shell| !shell.faces.is_empty());
        if !shells.is_empty() {
            self.brep.body(Body { source: Some(place), ..Body::new(kind, shells).with_name(name) });
        }
    }

    pub fn has_objects(&self) -> bool {
        !self.brep.objects.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        !self.has_objects() && self.omitted.is_empty()
    }

    /// Notes the failures in the model, and gives the B-rep.
    pub fn report(self, model: &mut Model) -> Builder {
        for (item, fault) in self.omitted {
            let cause = if fault.place == item { fault.cause } else { fault.to_string() };
            model.omit(item, cause);
        }
        self.brep
    }
}

/// Names an object by its entity's place in the file, followed by the file's name for it.
pub(in crate::read) fn labelled(object: Object, place: String, name: &str, color: Option<Color>) -> Object {
    let object = if name.is_empty() { object.with_name(&place) } else { object.with_name(format!("{place} {name}")) };
    color.into_iter().fold(object.with_source(&place), Object::with_color)
}
