//! The selection, its edits, and their history.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::mem;
use std::ops::Range;
use std::sync::OnceLock;

use glam::DVec3;

use super::task::Outcome;
use crate::geometry::Direction;
use crate::render::handles::{HandleGrid, HandleSource};
use crate::render::refinement::Refinement;
use crate::render::scene::{Placed, Scene};
use crate::scene::{Document, Handle, Handles};

const MAX_UNDO: usize = 500;
/// Points within this share of their object's size are one point.
const COINCIDENT: f64 = 1e-7;

/// An object on one copy of its part, and perhaps one of its handles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Selection {
    pub copy: Placed,
    pub object: usize,
    pub handle: Option<usize>,
}

pub struct Editor {
    document: Document,
    /// Holds a copy of the document's model, which [`Self::edit`] keeps up to date.
    pub scene: Scene,
    /// For each object. Finding them parses the object's text, so it waits until they are needed.
    handles: Vec<OnceLock<Handles>>,
    selection: Option<Selection>,
    /// By object, the handles that coincide with the selected one, which is among them.
    linked: BTreeMap<usize, Vec<usize>>,
    undo: Vec<Step>,
    redo: Vec<Step>,
    /// Identifies the document's present state. Numbers are never reused, so an edit after an undo cannot be
    /// mistaken for the saved state.
    version: u64,
    newest: u64,
    saved: u64,
    /// While set, further edits join the last undo step, so that a whole drag is undone at once.
    step_is_open: bool,
    changed: Vec<usize>,
}

/// An entry of the undo or redo stack: a state of the document, and the objects that change on entering it.
struct Step {
    document: Document,
    version: u64,
    objects: Vec<Range<usize>>,
}

impl Editor {
    pub fn new(document: Document) -> Self {
        let scene = Scene::new(document.model().clone());
        let handles = vec![OnceLock::new(); document.model().objects().len()];
        let (selection, linked, undo, redo, changed) = Default::default();
        Self {
            document,
            scene,
            handles,
            selection,
            linked,
            undo,
            redo,
            version: 0,
            newest: 0,
            saved: 0,
            step_is_open: false,
            changed,
        }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    pub fn handles(&self, object: usize) -> &Handles {
        self.handles[object].get_or_init(|| self.document.handles(object))
    }

    /// Runs an edit that returns the objects it changed, and renews their bounds and handles.
    fn edit<E>(&mut self, edit: impl FnOnce(&mut Document) -> Result<Range<usize>, E>) -> Result<Range<usize>, E> {
        let changed = edit(&mut self.document)?;
        self.scene.update(self.document.model(), changed.clone());
        self.handles[changed.clone()].fill_with(OnceLock::new);
        Ok(changed)
    }

    pub fn selection(&self) -> Option<Selection> {
        self.selection
    }

    pub fn select(&mut self, selection: Option<Selection>) {
        self.selection = selection;
        self.linked = selection.and_then(|it| Some(self.coincident(it.object, it.handle?))).unwrap_or_default();
        self.finish_step();
    }

    /// The selected handle, in its part's coordinates.
    pub fn handle(&self) -> Option<Handle> {
        self.selection.and_then(|it| self.handles(it.object).list.get(it.handle?).copied())
    }

    /// How many handles move with the selected one, itself included.
    pub fn linked_count(&self) -> usize {
        self.linked.values().map(Vec::len).sum()
    }

    fn coincident(&self, object: usize, handle: usize) -> BTreeMap<usize, Vec<usize>> {
        let (scene, point) = (&self.scene, self.handles(object).list[handle].point);
        let within = (COINCIDENT * scene.bounds(object).diagonal()).max(scene.model().resolution().unwrap_or(0.0));
        let is_near = |&other: &usize| {
            other == object || point.distance(scene.bounds(other).center()) <= 2.0 * scene.bounds(other).diagonal()
        };
        let matches = |other| {
            let list = &self.handles(other).list;
            (other, (0..list.len()).filter(|&index| list[index].point.distance(point) <= within).collect::<Vec<_>>())
        };
        let objects = scene.model().parts()[scene.part_of(object)].objects();
        objects.filter(is_near).map(matches).filter(|(_, handles)| !handles.is_empty()).collect()
    }

    /// Moves the selected handle, and those that coincide with it.
    pub fn move_handle(&mut self, point: DVec3) -> Outcome<()> {
        self.set_linked(|old| Handle { point, ..old })
    }

    /// The weights of coincident handles change in proportion, which keeps a shared border shared.
    pub fn set_weight(&mut self, weight: f64) -> Outcome<()> {
        let Some(own) = self.handle().and_then(|handle| handle.weight) else { return Ok(()) };
        self.set_linked(|old| Handle { weight: old.weight.map(|other| weight * (other / own)), ..old })
    }

    /// Applies `change` to the selected handle and those that coincide with it. If any object refuses, the
    /// others are put back.
    fn set_linked(&mut self, change: impl Fn(Handle) -> Handle) -> Outcome<()> {
        if self.handle().is_none_or(|handle| change(handle) == handle) {
            return Ok(());
        }
        let present = |(&object, indices): (&usize, &Vec<usize>)| {
            (object, indices.iter().map(|&index| (index, self.handles(object).list[index])).collect::<Vec<_>>())
        };
        let (before, snapshot): (Vec<_>, _) = (self.linked.iter().map(present).collect(), self.snapshot());
        let mut objects = Vec::new();
        for (object, old) in &before {
            let new: Vec<_> = old.iter().map(|&(index, handle)| (index, change(handle))).collect();
            match self.edit(|document| document.set_handles(*object, &new)) {
                Ok(changed) => objects.push(changed),
                Err(fault) => {
                    for (object, old) in &before[..objects.len()] {
                        // Restoring cannot fail: these values were valid before the edit.
                        let _ = self.edit(|document| document.set_handles(*object, old));
                    }
                    return Err(fault.cause);
                }
            }
        }
        self.record(snapshot, objects);
        Ok(())
    }

    /// Elevates the selected object, or inserts a knot in it.
    pub fn refine(&mut self, refinement: Refinement, directions: &[Direction]) -> Outcome<()> {
        let Some(selection @ Selection { object, .. }) = self.selection else { return Ok(()) };
        let shape = refinement.of(self.scene.model().objects()[object].shape(), directions);
        let shape = shape.map_err(|error| error.to_string())?;
        self.select(Some(Selection { handle: None, ..selection }));
        let snapshot = self.snapshot();
        let Ok(changed) = self.edit(|document| {
            document.set_shape(object, shape);
            Ok::<_, Infallible>(object..object + 1)
        });
        self.record(snapshot, vec![changed]);
        self.finish_step();
        Ok(())
    }

    /// The state to go back to, if an edit now would begin a step.
    fn snapshot(&self) -> Option<Document> {
        (!self.step_is_open).then(|| self.document.clone())
    }

    fn record(&mut self, snapshot: Option<Document>, objects: Vec<Range<usize>>) {
        self.changed.extend(objects.iter().cloned().flatten());
        self.undo.extend(snapshot.map(|document| Step { document, version: self.version, objects }));
        self.undo.drain(..self.undo.len().saturating_sub(MAX_UNDO));
        self.redo.clear();
        self.newest += 1;
        (self.version, self.step_is_open) = (self.newest, true);
    }

    /// Closes the undo step, so that the next edit starts a new one.
    pub fn finish_step(&mut self) {
        self.step_is_open = false;
    }

    pub fn undo(&mut self) {
        let back = self.undo.pop().map(|step| self.enter(step));
        self.redo.extend(back);
    }

    pub fn redo(&mut self) {
        let back = self.redo.pop().map(|step| self.enter(step));
        self.undo.extend(back);
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Restores the state in `step`, and returns the step that leads back.
    fn enter(&mut self, mut step: Step) -> Step {
        let count = |editor: &Self| editor.selection.map(|it| editor.handles(it.object).list.len());
        let count_before = count(self);
        mem::swap(&mut self.version, &mut step.version);
        let mut incoming = Some(&mut step.document);
        for objects in &step.objects {
            let Ok(changed) = self.edit(|document| {
                incoming.take().into_iter().for_each(|other| mem::swap(document, other));
                Ok::<_, Infallible>(objects.clone())
            });
            self.changed.extend(changed);
        }
        let keeps_handles = count(self) == count_before;
        self.select(self.selection.map(|it| Selection { handle: it.handle.filter(|_| keeps_handles), ..it }));
        step
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn has_unsaved_edits(&self) -> bool {
        self.version != self.saved
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.version;
        self.finish_step();
    }

    /// The objects that have changed since this was last asked, each once.
    pub fn take_changed(&mut self) -> Vec<usize> {
        self.changed.sort_unstable();
        self.changed.dedup();
        mem::take(&mut self.changed)
    }
}

impl HandleSource for Editor {
    fn handle_grid(&self, object: usize) -> HandleGrid<'_> {
        let Handles { list, row, fitted, .. } = self.handles(object);
        HandleGrid { points: list.iter().map(|handle| handle.point).collect(), row: *row, fitted: *fitted }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;
    use crate::geometry::Surface;
    use crate::model::Model;

    /// Three unit squares in a row along x, with the corner (1, 0, 0) of the first selected.
    fn strip() -> Editor {
        let square = |x: f64| [[x, 0.0], [x, 1.0], [x + 1.0, 0.0], [x + 1.0, 1.0]].map(|[x, y]| dvec3(x, y, 0.0));
        let model = Model::new([0.0, 1.0, 2.0].map(|x| Surface::bezier([1, 1], square(x)).unwrap()));
        let copy = model.placements()[0].into();
        let mut editor = Editor::new(model.into());
        editor.select(Some(Selection { copy, object: 0, handle: Some(2) }));
        editor
    }

    #[test]
    fn coincident_points_move_together_and_nothing_else_changes() {
        let mut editor = strip();
        editor.move_handle(dvec3(1.0, 0.0, 2.0)).unwrap();
        editor.set_weight(3.0).unwrap();
        assert_eq!(editor.handles(1).list[0], Handle { point: dvec3(1.0, 0.0, 2.0), weight: Some(3.0) });
        assert_eq!(editor.take_changed(), [0, 1]);
        assert_eq!(editor.scene.bounds(1).max().z, 2.0);
    }

    #[test]
    fn a_drag_is_one_step_and_undoing_it_leaves_nothing_to_save() {
        let (mut editor, original) = (strip(), strip().scene.model().clone());
        (1..=5).for_each(|height| editor.move_handle(dvec3(1.0, 0.0, height.into())).unwrap());
        let edited = editor.scene.model().clone();
        editor.undo();
        assert!(editor.scene.model() == &original && !editor.has_unsaved_edits() && !editor.can_undo());
        editor.redo();
        assert!(editor.scene.model() == &edited && editor.has_unsaved_edits());
        editor.mark_saved();
        editor.undo();
        editor.move_handle(DVec3::ONE).unwrap();
        assert!(editor.has_unsaved_edits() && !editor.can_redo());
    }

    #[test]
    fn a_refused_edit_changes_nothing() {
        let mut editor = strip();
        assert!(editor.set_weight(-1.0).is_err() && editor.move_handle(DVec3::NAN).is_err());
        assert!(editor.scene.model() == strip().scene.model() && !editor.can_undo() && !editor.has_unsaved_edits());
    }

    #[test]
    fn undoing_a_refinement_lets_go_of_a_handle_that_it_made() {
        let mut editor = strip();
        editor.refine(Refinement::Elevate, &[Direction::U]).unwrap();
        editor.refine(Refinement::InsertKnot([0.5, 0.25]), &[Direction::V]).unwrap();
        editor.select(editor.selection().map(|it| Selection { handle: Some(7), ..it }));
        assert_eq!(editor.handle().unwrap().point, dvec3(1.0, 0.25, 0.0));
        editor.undo();
        assert_eq!((editor.handle(), editor.handles(0).list.len()), (None, 6));
    }
}
