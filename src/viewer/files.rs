//! Reading, saving and exporting.

use std::path::{Path, PathBuf};

use super::task::Outcome;
use super::watcher::{self, Stamp};
use crate::model::{Model, Unit};
use crate::read::ReadError;
use crate::scene::Document;
use crate::write::replace_file;
use crate::write::{Format, Writer};
use crate::{Backend, Error, Evaluator, Options, Plan};

/// A document and where it came from.
pub struct Loaded {
    pub document: Document,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub struct Origin {
    pub path: PathBuf,
    pub stamp: Stamp,
    /// The file is in our own scene format, so saving may overwrite it.
    pub is_scene: bool,
}

impl Loaded {
    pub fn read(path: PathBuf) -> Result<Self, ReadError> {
        // The stamp is taken before reading, so that a change during the reading is noticed.
        let stamp = watcher::stamp(&path);
        let document = Document::open(&path)?;
        // geomdl's files also end in .json, and must not be overwritten with a scene. An unedited scene saves
        // as exactly its own text, which tells the two apart.
        let is_its_text = |text: String| text.trim_start_matches('\u{feff}') == document.to_json(&path);
        let is_scene = is_json(&path) && std::fs::read_to_string(&path).is_ok_and(is_its_text);
        Ok(Self { document, origin: Origin { path, stamp, is_scene } })
    }
}

impl Origin {
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into()
    }
}

pub fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

pub fn save(document: &Document, path: &Path) -> Outcome<Origin> {
    let saved = replace_file(path, document.to_json(path).as_bytes());
    saved.map_err(|cause| format!("cannot save {}: {cause}", path.display()))?;
    Ok(Origin { path: path.into(), stamp: watcher::stamp(path), is_scene: true })
}

/// The settings of an export, as typed. An empty one takes the default of `knotmesh mesh`.
#[derive(Clone, Debug, Default)]
pub struct Export {
    pub tolerance: String,
    pub angle: String,
    pub ascii: bool,
}

impl Export {
    pub fn options(&self) -> Outcome<Options> {
        let number = |name: &str, text: &str| match text.trim() {
            "" => Ok(None),
            text => text.replace(',', ".").parse().map(Some).map_err(|_| format!("the {name} is not a number")),
        };
        let options = number("tolerance", &self.tolerance)?.into_iter().fold(Options::new(), Options::tolerance);
        let options = number("angle", &self.angle)?.into_iter().fold(options, Options::angle);
        options.validate().map_err(|error| error.to_string())?;
        Ok(options)
    }

    pub fn format_of(path: &Path) -> Outcome<Format> {
        let endings: Vec<_> = Format::ALL.iter().map(|format| format.extension()).collect();
        Format::from_path(path).ok_or_else(|| format!("a mesh's name must end in .{}", endings.join(", .")))
    }

    /// Takes the steps of `knotmesh mesh`, and says what was written.
    pub fn write(&self, model: Model, path: &Path) -> Outcome<String> {
        let (options, writer) = (self.options()?, Writer::new(Self::format_of(path)?).ascii(self.ascii));
        let write = || -> Result<_, Error> {
            let model = if model.unit().is_some() { model.converted_to(Unit::Millimetre)? } else { model };
            let plan = Plan::new(&model, &options)?;
            let summary = writer.save(&plan, &mut Evaluator::new(Backend::Auto)?, path)?;
            Ok((summary, model.omissions().iter().chain(plan.omissions()).next().cloned()))
        };
        match write().map_err(|error| error.to_string())? {
            (_, Some(first)) => Err(format!("{} is written, but not every face is in it: {first}", path.display())),
            (summary, None) => Ok(format!("Exported {} triangles to {}", summary.triangles(), path.display())),
        }
    }
}
