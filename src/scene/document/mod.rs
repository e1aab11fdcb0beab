//! A model that can be edited, and saved with nothing lost.
//!
//! A document from a scene file keeps that file's text. An edit replaces the numbers that it
//! changes and reads that one object again, so constructions, comments and layout all survive.

mod handles;
mod splice;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use handles::{Handle, Handles};

use super::context::{Context, Tables};
use super::edges::Edges;
use super::layout::{self, Item};
use super::{object, save};
use crate::model::{Model, Shape};
use crate::read::json::{self, Fields, Json};
use crate::read::{Fault, ReadError, file, text};
use handles::Written;

/// A model and the way it was written. Clones share shapes and text, so they serve for undo.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    model: Model,
    source: Option<Arc<Source>>,
    /// One for each of the source's items.
    states: Vec<State>,
}

#[derive(Debug)]
struct Source {
    text: String,
    folder: PathBuf,
    items: Vec<Item>,
    tables: Tables,
}

#[derive(Clone, Debug)]
enum State {
    Untouched,
    /// Its text with other numbers.
    Edited(Arc<str>),
    /// Its objects no longer follow from its text, and are saved as NURBS.
    Converted,
}

impl From<Model> for Document {
    fn from(model: Model) -> Self {
        Self { model, source: None, states: Vec::new() }
    }
}

impl Document {
    /// Opens whatever [`read::open`](crate::read::open) does.
    pub fn open(path: &Path) -> Result<Self, ReadError> {
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            return crate::read::open(path).map(Self::from);
        }
        let content = file::open(path).and_then(file::read).map_err(ReadError::io(path))?;
        let content = file::unpack(&content).map_err(ReadError::invalid(path))?;
        match Self::from_scene(&text::decode(&content), &folder_of(path)).map_err(ReadError::invalid(path))? {
            Some(document) => Ok(document),
            None => crate::read::open(path).map(Self::from),
        }
    }

    /// `None` if the text is not a scene with something in it.
    fn from_scene(text: &str, folder: &Path) -> Result<Option<Self>, Fault> {
        let plain = json::without_comments(text);
        let (root, context) = (Json::parse(&plain)?, Context::new(text, Some(folder)));
        if super::geomdl_shape(root)?.is_some() {
            return Ok(None);
        }
        let (model, items) = layout::read(root, &context)?;
        let states = vec![State::Untouched; items.len()];
        let source = Source { text: text.into(), folder: folder.into(), items, tables: context.tables.into_inner() };
        Ok((!states.is_empty()).then(|| Self { model, source: Some(source.into()), states }))
    }

    /// The model as it now stands, in the file's own unit.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The points by which one of the model's objects is edited, in its part's coordinates.
    pub fn handles(&self, object: usize) -> Handles {
        let written = self.with_written(object, |written, _| Ok(written.handles())).ok().flatten();
        written.unwrap_or_else(|| {
            let converts = self.text_of(object).is_some();
            Handles { converts, ..Handles::of_controls(self.model.objects()[object].shape()) }
        })
    }

    /// Sets some of an object's [`handles`](Self::handles), by index, and rebuilds its shape alone.
    /// Returns the objects that changed: more than this one if an operation cut it from a larger.
    ///
    /// # Errors
    /// If the shape would not be valid. The document then stays as it was.
    pub fn set_handles(&mut self, object: usize, changes: &[(usize, Handle)]) -> Result<Range<usize>, Fault> {
        if let Some(text) = self.with_written(object, |written, text| written.edited(text, changes))? {
            return self.rewrite(object, text);
        }
        let mut shape = self.model.objects()[object].shape().clone();
        handles::set_controls(&mut shape, changes)?;
        self.set_shape(object, shape);
        Ok(object..object + 1)
    }

    /// Replaces an object's shape, as after elevating its degree. It is then saved as NURBS.
    pub fn set_shape(&mut self, object: usize, shape: Shape) {
        *self.model.objects_mut()[object].shape_mut() = shape;
        if let Some((_, index)) = self.item_of(object) {
            self.states[index] = State::Converted;
        }
    }

    /// The text of a scene file that is to be saved at `path`, from where it refers to its CSV files.
    pub fn to_json(&self, path: &Path) -> String {
        let Some(source) = &self.source else { return save::to_json(&self.model) };
        let change = |(item, state): (&Item, &State)| match state {
            State::Untouched => None,
            State::Edited(text) => Some((item.span.clone(), text.to_string())),
            State::Converted => {
                let indent = splice::indent_at(&source.text, item.span.start);
                let objects = self.model.objects()[item.objects.clone()].iter();
                let texts: Vec<_> = objects.map(|object| save::object(object).laid_out(indent)).collect();
                Some((item.span.clone(), texts.join(&format!(",\n{:indent$}", ""))))
            }
        };
        let text = splice::replaced(&source.text, source.items.iter().zip(&self.states).filter_map(change).collect());
        if source.tables.is_empty() { text } else { splice::relinked(&text, &source.folder, &folder_of(path)) }
    }

    fn item_of(&self, object: usize) -> Option<(&Source, usize)> {
        let source = self.source.as_deref()?;
        Some((source, source.items.partition_point(|item| item.objects.end <= object)))
    }

    /// The text that the object follows from, if it still does.
    fn text_of(&self, object: usize) -> Option<(&str, Context<'_>)> {
        let (source, index) = self.item_of(object)?;
        let text = match &self.states[index] {
            State::Untouched => &source.text[source.items[index].span.clone()],
            State::Edited(text) => text,
            State::Converted => return None,
        };
        Some((text, source.context(text)))
    }

    /// `None` if the object has no handles in its text.
    fn with_written<T>(
        &self,
        object: usize,
        visit: impl FnOnce(&Written, &str) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        let Some((text, context)) = self.text_of(object) else { return Ok(None) };
        let plain = json::without_comments(text);
        let fields: Fields = Json::parse(&plain)?.fields()?;
        Written::find(&fields, &context)?.map(|written| visit(&written, text)).transpose()
    }

    fn rewrite(&mut self, object: usize, text: String) -> Result<Range<usize>, Fault> {
        let (source, index) = self.item_of(object).expect("an object with text has a source");
        let (range, edges) = (source.items[index].objects.clone(), Edges::around(&self.model.objects()[object]));
        let objects = object::read(Json::parse(&json::without_comments(&text))?, &edges, &source.context(&text))
            .map_err(|fault| Fault::whole(fault.cause))?;
        if objects.len() != range.len() {
            return Err(Fault::whole("the edit would change the number of pieces that the object is cut into"));
        }
        self.model.objects_mut()[range.clone()].clone_from_slice(&objects);
        self.states[index] = State::Edited(text.into());
        Ok(range)
    }
}

impl Source {
    /// A context that has the tables as they were when the scene was opened.
    fn context(&self, text: &str) -> Context<'_> {
        let context = Context::new(text, Some(&self.folder));
        context.tables.borrow_mut().clone_from(&self.tables);
        context
    }
}

fn folder_of(path: &Path) -> PathBuf {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    folder.canonicalize().or_else(|_| std::path::absolute(folder)).unwrap_or_else(|_| folder.into())
}
