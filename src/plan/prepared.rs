//! A model with all the work done on it that no tolerance changes.

use rayon::prelude::*;

use super::grid::BoundsCache;
use super::{Options, Plan, PlanError};
use crate::brep::heal::heal;
use crate::brep::heal::thresholds::Lengths;
use crate::brep::{Brep, Face, FaceId};
use crate::geometry::Bounds;
use crate::model::Model;
use crate::tasks::Uneven;

/// A model that is healed, and can be planned at any tolerance without healing it again.
///
/// Which faces meet, and so whether the mesh is closed, is settled here. Bounds on the surfaces'
/// derivatives are kept too, from the first plan that needs them.
///
/// ```
/// use knotmesh::plan::Prepared;
/// use knotmesh::{Options, read};
///
/// let prepared = Prepared::new(&read::open("demo:torus")?, &Options::new())?;
/// assert!(prepared.brep(0).bodies()[0].shells()[0].is_closed());
/// let [coarse, fine] = [0.1, 0.001].map(|tolerance| prepared.plan(&Options::new().tolerance(tolerance)));
/// assert!(coarse?.triangle_count() < fine?.triangle_count());
/// # Ok::<(), knotmesh::Error>(())
/// ```
#[derive(Debug)]
pub struct Prepared {
    model: Model,
    sew: Option<f64>,
    parts: Vec<PreparedPart>,
}

#[derive(Debug)]
struct PreparedPart {
    brep: Brep,
    extent: Bounds,
    /// For each of the B-rep's faces.
    bounds: Vec<BoundsCache>,
}

impl Prepared {
    /// Heals the model. Of the options, only [`sew`](Options::sew) and [`progress`](Options::progress) count.
    ///
    /// # Errors
    /// If an option is out of range, or the job is cancelled.
    pub fn new(model: &Model, options: &Options) -> Result<Self, PlanError> {
        options.validate()?;
        let progress = options.progress.clone().unwrap_or_default();
        progress.start(model.objects().len());
        let prepare = |(index, part): (usize, &crate::model::Part)| {
            let extent = model.part_bounds(index);
            let lengths = Lengths::new(extent.diagonal(), model.resolution(), options.sew);
            let brep = heal(&model.objects()[part.objects()], part.bodies(), lengths, &progress)?;
            Ok(PreparedPart { extent, bounds: brep.faces.iter().map(|_| BoundsCache::default()).collect(), brep })
        };
        let parts = model.parts().par_iter().enumerate().uneven().map(prepare).collect::<Result<_, PlanError>>()?;
        progress.finish();
        Ok(Self { model: model.clone(), sew: options.sew, parts })
    }

    /// Plans a mesh, as [`Plan::new`] would.
    ///
    /// # Errors
    /// As for [`Plan::new`], or if the options ask for another sewing tolerance than it was prepared with.
    pub fn plan(&self, options: &Options) -> Result<Plan, PlanError> {
        options.validate()?;
        if options.sew.is_some_and(|sew| Some(sew) != self.sew) {
            return Err(PlanError::Option(
                "the model was prepared with another sewing distance: prepare it again".into(),
            ));
        }
        Plan::of(self, options)
    }

    /// The model as it was given.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The healed B-rep of one of [`Model::parts`].
    ///
    /// # Panics
    /// If the model has no such part.
    pub fn brep(&self, part: usize) -> &Brep {
        &self.parts[part].brep
    }

    /// One of [`Model::objects`], healed; `None` if it is no face, or could not be healed.
    pub fn face(&self, object: usize) -> Option<&Face> {
        let (part, id) = self.locate(object)?;
        self.brep(part).face(id)
    }

    #[cfg(feature = "gpu")]
    pub(crate) fn healed(&self, object: usize) -> Option<&crate::brep::HealedFace> {
        let (part, id) = self.locate(object)?;
        Some(&self.brep(part).faces[self.brep(part).place_of(id)?])
    }

    /// An object's part, and its id there.
    pub(crate) fn locate(&self, object: usize) -> Option<(usize, FaceId)> {
        let part = self.model.part_of(object)?;
        Some((part, FaceId(object - self.model.parts()[part].objects().start)))
    }

    pub(super) fn bounds(&self, part: usize) -> &[BoundsCache] {
        &self.parts[part].bounds
    }

    /// For each part, the largest coordinate that it has where it is placed.
    pub(super) fn reaches(&self) -> Vec<f64> {
        let mut reaches = vec![0.0_f64; self.parts.len()];
        for placement in self.model.placements().iter().filter(|it| !self.parts[it.part].extent.is_empty()) {
            let corners =
                self.parts[placement.part].extent.corners().map(|it| placement.transform.transform_point3(it));
            reaches[placement.part] =
                corners.iter().map(|it| it.abs().max_element()).fold(reaches[placement.part], f64::max);
        }
        reaches
    }

    /// That of the model's box.
    pub(crate) fn diagonal(&self) -> f64 {
        self.model.bounds_of_placed(&self.parts.iter().map(|part| part.extent).collect::<Vec<_>>()).diagonal()
    }
}
