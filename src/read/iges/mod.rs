//! IGES 5.3, in its fixed ASCII form.
//!
//! Shapes are read in the file's unit, and take their scale together with their other transforms.

mod conic;
mod curves;
mod faces;
mod file;
mod global;
mod record;
mod ruled;
mod solids;
mod splines;
mod structure;
mod surfaces;

use rayon::prelude::*;

use super::Fault;
use super::cad::{Assembly, PartBuilder};
use crate::Model;
use crate::model::Unit;
use crate::tasks::Uneven;
use file::File;
use structure::Structure;

pub(super) fn read(text: &str) -> Result<Model, Fault> {
    let file = File::index(text)?;
    let mut model = Model::default().with_unit(Unit::Millimetre);
    if let Some(resolution) = file.global.resolution {
        model.set_resolution(resolution * file.global.unit);
    }
    let Structure { definitions, parts } = Structure::of(&file)?;
    let mut builders: Vec<PartBuilder> = parts.par_iter().uneven().map(|part| faces::faces(&file, part)).collect();
    if builders.iter().all(PartBuilder::is_empty) {
        builders = parts.par_iter().map(|part| faces::curves(&file, part)).collect();
    }
    file.budget.check()?;
    let parts = builders.into_iter().map(|builder| builder.report(&mut model)).collect();
    Assembly { definitions, parts }.place_in(&mut model)?;
    Ok(model)
}
