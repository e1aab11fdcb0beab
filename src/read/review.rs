//! Checks of a whole model, whatever its format.

use glam::{DAffine3, DVec3};

use super::{Fault, text};
use crate::geometry::{MAX_COORDINATE, is_in_range};
use crate::model::{Model, Placement, Shape};

pub(super) fn review(mut model: Model) -> Result<Model, Fault> {
    check_placements(&model)?;
    // A saved scene brings the warning with it.
    if let Some(warning) = point_curves(&model).filter(|warning| !model.warnings().contains(warning)) {
        model.warn(warning);
    }
    Ok(model)
}

/// A part and its transforms can each be in range, and their product out of it.
fn check_placements(model: &Model) -> Result<(), Fault> {
    let mut bounds = vec![None; model.parts().len()];
    for Placement { part, transform, .. } in model.placements() {
        if transform == DAffine3::IDENTITY {
            continue;
        }
        let bounds = *bounds[part].get_or_insert_with(|| model.part_bounds(part));
        let corners = bounds.corners().map(|corner| transform.transform_point3(corner));
        let is_sound = transform.to_cols_array_2d().map(DVec3::from).into_iter().all(is_in_range);
        if !(is_sound && (bounds.is_empty() || corners.into_iter().all(is_in_range))) {
            let name = text::quoted(model.parts()[part].name());
            return Err(Fault::whole(format_args!(
                "part {part} ({name}) is placed or scaled beyond ±{MAX_COORDINATE:e}"
            )));
        }
    }
    Ok(())
}

/// Names the curves that are only points, since those give no segments.
fn point_curves(model: &Model) -> Option<String> {
    let is_point =
        |&index: &usize| matches!(model.objects()[index].shape(), Shape::Curve(curve) if curve.bounds().is_point());
    let (names, count) = model.labels((0..model.objects().len()).filter(is_point))?;
    Some(format!("{names} {} of no length", if count == 1 { "is a curve" } else { "are curves" }))
}
