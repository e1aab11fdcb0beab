//! Reads, saves and edits the project's own format, which `docs/scene.md` describes.

mod analytic;
mod bodies;
mod context;
mod curves;
#[cfg(any(feature = "viewer", test))]
mod document;
mod edges;
mod implicit;
mod layout;
mod object;
mod operations;
mod save;
mod surfaces;
mod tidy;
mod types;
mod values;

use std::path::Path;

#[cfg(feature = "viewer")]
pub(crate) use document::{Document, Handle, Handles};
pub use save::to_json;

use crate::Model;
use crate::read::json::{self, Json};
use crate::read::{Fault, geomdl};
use context::Context;

/// The newest version of the format. Every older one stays readable.
const VERSION: u64 = 2;

/// Reads a scene, or geomdl's JSON, which has the same extension.
pub(crate) fn read(text: &str, folder: Option<&Path>) -> Result<Model, Fault> {
    let text = json::without_comments(text);
    let root = Json::parse(&text)?;
    match geomdl_shape(root)? {
        Some(shape) => geomdl::read(shape),
        None => layout::read(root, &Context::new(&text, folder)).map(|(model, _)| model),
    }
}

fn geomdl_shape(root: Json) -> Result<Option<Json>, Fault> {
    let fields = root.fields()?;
    Ok(fields.get("shape").filter(|_| fields.get("objects").is_none()))
}
