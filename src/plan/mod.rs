//! Decides where to sample a model and how to connect the samples. Nothing here needs a GPU.
//!
//! Each face becomes a sheet: a surface and its sides. Sides are sewn into a edge graph of edges,
//! which are sampled once. An untrimmed sheet is then a grid and a trimmed one a triangulated
//! outline, both pinned to those samples. `docs/meshing.md` explains the bounds.

mod chunk;
mod curve;
mod edges;
mod gather;
mod grid;
pub(crate) mod measure;
pub(crate) mod object_mesh;
mod open_edges;
mod options;
mod orient;
mod part;
mod piece;
mod polyline;
mod sheet;
mod size;
pub(crate) mod tolerances;
mod trim;

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

pub(crate) use crate::implicit::{Contour, Crossing};
pub(crate) use chunk::{Chunk, Run};
use gather::FinishedPart;
pub use options::{MAX_GRID_SIDE, Options};
use part::{EvenAxes, PartPlanner};
pub(crate) use piece::{Axis, FaceLayout, Layout, Piece, Pin, Samples};
use size::{Size, TriangleCounter};
use tolerances::Tolerances;

use crate::implicit;
use crate::model::{Model, Omission, Shape};
use crate::tasks::Uneven;

/// Why a model could not be planned.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// An option is out of range.
    #[error("{0}")]
    Option(String),
    /// The mesh would be larger than the limit.
    #[error("the mesh would have about {estimate:.2e} triangles, over the limit of {limit}: {remedy}")]
    #[non_exhaustive]
    TooLarge {
        /// About how many triangles and segments the request needs.
        estimate: f64,
        /// The limit in force.
        limit: u64,
        /// What to ask for instead.
        remedy: String,
    },
}

/// Where to sample a model and how to connect the samples. Every back end runs the same plan
/// and gives the same triangles.
#[derive(Clone, Debug)]
pub struct Plan {
    model: Model,
    /// In the order of their objects. An object that failed has none.
    pub(crate) pieces: Vec<Piece>,
    /// The positions of pinned vertices, in their part's coordinates. No two parts share one.
    pub(crate) anchors: Vec<DVec3>,
    /// The borders of the faces, each once.
    pub(crate) borders: Vec<Border>,
    /// One for each of the model's parts.
    pub(crate) parts: Vec<PlannedPart>,
    /// The most that each part is enlarged where it is placed.
    scales: Vec<f64>,
    tolerance: Option<f64>,
    deviation: Option<f64>,
    needs_f64: bool,
    omissions: Vec<Omission>,
}

/// A sampled edge of one face or more.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "render"), allow(dead_code, reason = "only pictures show borders"))]
pub(crate) struct Border {
    /// Its points in order.
    pub anchors: Vec<u32>,
    /// A piece that it bounds.
    pub piece: usize,
    /// No other face closes it.
    pub open: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedPart {
    pub pieces: Range<usize>,
    /// The middle of the part, which f32 positions are best kept relative to.
    pub origin: DVec3,
    /// Triangle edges that no other triangle runs back along.
    pub open_edges: u64,
}

impl Plan {
    /// Plans a mesh of the model. Faces that cannot be meshed are left out, and named in
    /// [`omissions`](Self::omissions).
    ///
    /// # Errors
    /// If an option is out of range, or the mesh would pass the triangle limit.
    pub fn new<'m>(model: &'m Model, options: &'m Options) -> Result<Self, PlanError> {
        options.validate()?;
        let common = Tolerances::new(options, || model.bounds().diagonal());
        let scales = largest_scales(model);
        let tolerances = |part: usize, object: usize| {
            let own_tolerance = options.object_tolerances.as_ref().and_then(|list| list.get(object).copied());
            Tolerances { tolerance: own_tolerance.unwrap_or(common.tolerance), ..common }.before_scaling(scales[part])
        };
        let survey = |part| PartPlanner::survey(model, part, options, |object| tolerances(part, object));
        let planners: Vec<_> = (0..scales.len()).into_par_iter().uneven().map(survey).collect();
        let regular: Size = planners.iter().map(PartPlanner::regular_size).sum();
        let trimmed: Vec<Size> = planners.par_iter().map(PartPlanner::trimmed_size).collect();
        trimmed.into_iter().chain([regular]).sum::<Size>().check(options)?;
        let contours = implicit::contour_all(model, options, tolerances)?;
        let (even_axes, counter) = (EvenAxes::default(), TriangleCounter::new(options, regular));
        let finish = |mut planner: PartPlanner<'m>| {
            let meshes = planner.finish(&even_axes, &counter)?;
            Some(FinishedPart::new(planner, meshes, options.grid.is_some(), options.flip))
        };
        let finished: Vec<_> = planners.into_par_iter().uneven().map(finish).collect();
        counter.check()?;

        let tolerance = options.grid.is_none().then_some(common.tolerance);
        let (pieces, anchors, borders, parts, omissions) = Default::default();
        let (model, deviation) = (model.clone(), tolerance.map(|_| 0.0));
        let mut plan =
            Self { model, pieces, anchors, borders, parts, scales, tolerance, deviation, needs_f64: false, omissions };
        finished.into_iter().flatten().zip(contours).for_each(|(part, contours)| plan.gather(part, contours));
        // Cells that failed their check were split, which no estimate foresaw.
        Size { regular: plan.triangle_count() as f64, listed: 0.0 }.check(options)?;
        Ok(plan)
    }

    /// The model that was planned.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The tolerance in force, given or chosen; `None` for a fixed grid.
    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// A bound on the distance between mesh and model; `None` for a fixed grid. On implicit surfaces
    /// it is measured, not proven.
    pub fn deviation(&self) -> Option<f64> {
        self.deviation
    }

    /// Whether f32 is too coarse for the tolerance, so that only f64 evaluation keeps it.
    pub fn needs_f64(&self) -> bool {
        self.needs_f64
    }

    /// The faces and curves that could not be planned.
    pub fn omissions(&self) -> &[Omission] {
        &self.omissions
    }

    /// How many vertices there are to evaluate. A part counts once however often it is placed.
    pub fn vertex_count(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.vertex_count() as u64).sum()
    }

    /// How many triangles they form. A part counts once however often it is placed.
    pub fn triangle_count(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.triangle_count() as u64).sum()
    }

    /// The curve or face that a piece samples.
    pub(crate) fn shape(&self, piece: &Piece) -> &Shape {
        self.model.objects()[piece.object].shape()
    }
}

/// For each part, a bound on how much its placements stretch it; exact unless they shear.
fn largest_scales(model: &Model) -> Vec<f64> {
    let mut scales = vec![0.0_f64; model.parts().len()];
    for placement in model.placements() {
        let gram = placement.transform.matrix3.transpose() * placement.transform.matrix3;
        let stretch = (gram.abs() * DVec3::ONE).max_element().sqrt();
        scales[placement.part] = scales[placement.part].max(stretch);
    }
    // Rotations are not exact, and must not change a part's mesh.
    scales.iter().map(|&scale| if scale.is_normal() && (scale - 1.0).abs() > 1e-6 { scale } else { 1.0 }).collect()
}
