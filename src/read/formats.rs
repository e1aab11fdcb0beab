//! Which reader takes which extension.

use std::borrow::Cow;
use std::path::Path;

use super::review::review;
use super::{Fault, ReadError, file, text};
use crate::Model;

pub(super) const FORMATS: &[(&[&str], Reader)] = &[
    (&["json"], Reader::Linked(crate::scene::read)),
    (&["bpt", "bez"], Reader::Text(super::patches::read)),
    (&["obj"], Reader::Text(super::obj::read)),
    (&["csv", "tsv"], Reader::Text(super::points::read)),
    (&["step", "stp", "stpz", "p21"], Reader::Owned(super::step::read)),
    (&["iges", "igs"], Reader::Text(super::iges::read)),
];

/// A format's entry point. It gets the text unpacked, decoded and with `\n` for line ends.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    Text(fn(&str) -> Result<Model, Fault>),
    /// May free a decoded copy of the text before it is done.
    Owned(fn(Cow<str>) -> Result<Model, Fault>),
    /// Also gets the folder in which to find the files that the text refers to, if it may.
    Linked(fn(&str, Option<&Path>) -> Result<Model, Fault>),
}

impl Reader {
    pub fn of(path: &Path) -> Result<Self, ReadError> {
        let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
        let name = path.file_stem().filter(|_| is_packed).map_or(path, Path::new);
        let extension = name.extension().unwrap_or_default();
        FORMATS
            .iter()
            .find(|(known, _)| known.iter().any(|known| extension.eq_ignore_ascii_case(known)))
            .map(|&(_, reader)| reader)
            .ok_or_else(|| ReadError::UnknownFormat { path: path.into() })
    }

    pub fn read(self, content: &[u8], folder: Option<&Path>) -> Result<Model, Fault> {
        let content = file::unpack(content)?;
        let text = text::decode(&content);
        if text.trim_start().is_empty() {
            return Err(Fault::whole("the file is empty"));
        }
        let model = match self {
            Self::Text(read) => read(&text),
            Self::Owned(read) => read(text),
            Self::Linked(read) => read(&text, folder),
        }?;
        match (model.objects(), model.omissions()) {
            ([], []) => Err(Fault::whole("the file holds no curves or surfaces")),
            ([], [first, ..]) => Err(Fault::new(&first.item, format!("{}, and no other shape is left", first.cause))),
            _ => review(model),
        }
    }
}
