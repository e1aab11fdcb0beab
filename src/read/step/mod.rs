//! STEP: ISO 10303-21 files of AP203, AP214 and AP242.
//!
//! The text is indexed once, and an entity is parsed only when a shape refers to it.

mod brep;
mod catalog;
mod curves;
mod entity;
mod file;
mod items;
mod products;
mod representation;
mod scope;
mod senses;
mod sets;
mod strings;
mod structure;
mod styles;
mod surfaces;
mod tessellated;
mod units;

use std::borrow::Cow;

use rayon::prelude::*;

use super::cad::{Assembly, PartBuilder};
use super::{Fault, text};
use crate::Model;
use crate::model::Unit;
use crate::tasks::Uneven;
use catalog::Catalog;
use file::File;
use structure::Structure;
use styles::Styles;

pub(super) fn read(text: Cow<str>) -> Result<Model, Fault> {
    let file = File::index(&text)?;
    drop(text);
    let catalog = Catalog::of(&file);
    let styles = Styles::of(&file, &catalog);
    let mut model = Model::default().with_unit(Unit::Millimetre);
    if let Some(id) = file.clash {
        model.warn(format!("#{id}: two different entities have this number; the first is used"));
    }
    let Structure { definitions, parts } = Structure::of(&file, &catalog, &styles, &mut model)?;
    let items = || parts.iter().flatten();
    if let Some(resolution) = items().filter_map(|item| item.units.resolution).reduce(f64::max) {
        model.set_resolution(resolution);
    }
    let mut builders: Vec<PartBuilder> =
        parts.par_iter().uneven().map(|part| items::faces(&file, &styles, part)).collect();
    if builders.iter().all(PartBuilder::is_empty) {
        builders = parts.par_iter().map(|part| items::curves(&file, &styles, part)).collect();
    } else {
        let is_wireframe =
            |&part: &usize| builders[part].is_empty() && items::curves(&file, &styles, &parts[part]).has_objects();
        let mut wireframes = definitions.iter().filter(|definition| definition.part.as_ref().is_some_and(is_wireframe));
        if let Some(first) = wireframes.next() {
            let more = Some(wireframes.count())
                .filter(|&more| more > 0)
                .map_or(String::new(), |more| format!(" and {more} more"));
            let (place, name) = (&first.place, text::quoted(&first.name));
            model.warn(format!("{place} {name}{more}: parts with only curves are left out, since others have faces"));
        }
    }
    file.budget.check()?;
    let parts = builders.into_iter().map(|builder| builder.report(&mut model)).collect();
    Assembly { definitions, parts }.place_in(&mut model)?;
    Ok(model)
}
