//! Decides where to sample a model and how to connect the samples. Nothing here needs a GPU.
//!
//! A model is first [`Prepared`]: healed, with all that no tolerance changes. A plan then samples
//! each edge once. An untrimmed face becomes a grid where that is economical. Any other is meshed freely, round
//! blocks of grid if it is large. All are pinned to those samples. `docs/meshing.md` explains the bounds.

mod audit;
mod chunk;
mod curve;
mod defects;
pub(crate) mod diagram;
mod edges;
mod face;
mod gather;
mod grid;
mod guard;
pub(crate) mod measure;
pub(crate) mod object_mesh;
mod open_edges;
mod options;
mod part;
mod piece;
mod polyline;
mod prepared;
mod rounds;
mod size;
mod soundness;
pub(crate) mod tolerances;
mod trim;

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

pub(crate) use crate::implicit::{Contour, Crossing};
pub use crate::progress::Progress;
pub(crate) use chunk::{Chunk, Run};
use diagram::Diagram;
pub(crate) use edges::Course;
pub use options::{MAX_GRID_SIDE, Options};
use part::{EvenAxes, PartPlanner};
pub(crate) use piece::{Axis, Block, FaceLayout, Layout, Piece, Pin, Rectangle, Samples};
pub use prepared::Prepared;
use size::{Size, TriangleCounter};
use soundness::Angles;
use tolerances::Tolerances;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::implicit;
use crate::model::{Model, Omission, Shape};
use crate::progress::Cancelled;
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
    /// The job was stopped through its [`Progress`].
    #[error("planning was cancelled")]
    Cancelled,
}

impl From<Cancelled> for PlanError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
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
    pub(crate) scales: Vec<f64>,
    tolerance: Option<f64>,
    deviation: Option<f64>,
    needs_f64: bool,
    /// Of the faces' triangles, if a least angle was asked for.
    angles: Option<Angles>,
    /// One for each piece.
    figures: Vec<ObjectFigures>,
    diagnostics: Diagnostics,
    pub(crate) diagram: Option<Box<Diagram>>,
}

/// How well one object is meshed. Lengths are in the model's units, for its part's largest copy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObjectFigures {
    /// Which of [`Model::objects`] it is.
    pub object: usize,
    /// Its triangles, in one copy of its part.
    pub triangles: u64,
    /// As [`Plan::deviation`].
    pub deviation: Option<f64>,
    /// As [`Plan::edge_gap`].
    pub edge_gap: f64,
}

/// A sampled edge of one face or more.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "gpu"), allow(dead_code, reason = "only a base mesh has use for borders"))]
pub(crate) struct Border {
    /// Its points in order.
    pub anchors: Vec<u32>,
    /// A piece that it bounds.
    pub piece: usize,
    /// No other face closes it.
    pub open: bool,
    /// Only a base mesh has it.
    pub course: Option<Box<Course>>,
}

#[derive(Clone, Debug)]
pub(crate) struct PlannedPart {
    pub pieces: Range<usize>,
    /// The middle of the part, which f32 positions are best kept relative to.
    pub origin: DVec3,
    /// Triangle edges that no other triangle runs back along.
    pub open_edges: u64,
    /// Those of them that are on the borders of the model's own sheets.
    pub sheet_edges: u64,
}

impl Plan {
    /// Plans a mesh of the model. Faces that cannot be meshed are left out, and named in
    /// [`omissions`](Self::omissions).
    ///
    /// To mesh one model several times, make it [`Prepared`] once.
    ///
    /// # Errors
    /// If an option is out of range, the mesh would pass the triangle limit, or the job is cancelled.
    pub fn new<'m>(model: &'m Model, options: &'m Options) -> Result<Self, PlanError> {
        Prepared::new(model, options)?.plan(options)
    }

    fn of(prepared: &Prepared, options: &Options) -> Result<Self, PlanError> {
        let (model, progress) = (prepared.model(), options.progress.clone().unwrap_or_default());
        progress.start(2 * model.objects().len());
        let common = Tolerances::new(options, || prepared.diagonal());
        let (scales, reaches) = (largest_scales(model), prepared.reaches());
        options.check_precision(reaches.iter().copied().fold(0.0, f64::max))?;
        let tolerances = |part: usize, object: usize| {
            let own_tolerance = options.object_tolerances.as_ref().and_then(|list| list.get(object).copied());
            Tolerances { tolerance: own_tolerance.unwrap_or(common.tolerance), ..common }
                .before_placing(scales[part], reaches[part])
        };
        let size_up = |part| PartPlanner::new(prepared, part, options, &progress, |object| tolerances(part, object));
        let planners: Vec<_> = (0..scales.len()).into_par_iter().uneven().map(size_up).collect::<Result<_, _>>()?;
        let estimate: Size = planners.iter().map(PartPlanner::size).sum();
        estimate.check(options)?;
        let contours = implicit::contour_all(model, options, tolerances)?;
        let (even_axes, counter) = (EvenAxes::default(), TriangleCounter::new(options, estimate));
        let mesh = |planner| PartPlanner::mesh(planner, &even_axes, &counter, &progress);
        let meshed: Vec<_> = planners.into_par_iter().uneven().map(mesh).collect::<Result<_, _>>()?;

        let tolerance = options.grid.is_none().then_some(common.tolerance);
        let (pieces, anchors, borders, parts, needs_f64, figures, diagnostics, diagram) = Default::default();
        let (model, deviation) = (model.clone(), tolerance.map(|_| 0.0));
        let mut plan = Self {
            model,
            pieces,
            anchors,
            borders,
            parts,
            scales,
            tolerance,
            deviation,
            needs_f64,
            angles: options.min_angle.map(|_| Angles::NONE),
            figures,
            diagnostics,
            diagram,
        };
        meshed.into_iter().zip(contours).for_each(|(part, contours)| plan.gather(part, contours));
        progress.finish();
        // Cells that failed their check were split, which no estimate foresaw.
        Size { regular: plan.triangle_count() as f64, ..Size::default() }.check(options)?;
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
        self.diagnostics.omissions()
    }

    /// Those omissions, and the defects of the mesh: where it is not what was asked for.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.all()
    }

    /// The largest distance found between an edge and the surface of one of its faces. The mesh
    /// follows the edge, so a gap in the file comes on top of the [`deviation`](Self::deviation).
    pub fn edge_gap(&self) -> f64 {
        self.figures.iter().map(|figures| figures.edge_gap).fold(0.0, f64::max)
    }

    /// The smallest angle of a face's triangle in degrees, if a [least angle](Options::min_angle) was asked for.
    pub fn smallest_angle(&self) -> Option<f64> {
        self.angles.map(|angles| angles.smallest.to_degrees()).filter(|angle| angle.is_finite())
    }

    /// The share of the triangles that have an angle below that bound. A part counts once.
    pub fn thin_share(&self) -> Option<f64> {
        self.angles.map(|angles| angles.thin as f64 / self.triangle_count().max(1) as f64)
    }

    /// The figures of each object that is not omitted, in order.
    pub fn figures(&self) -> &[ObjectFigures] {
        &self.figures
    }

    /// How many vertices there are to evaluate. A part counts once however often it is placed.
    pub fn vertex_count(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.vertex_count() as u64).sum()
    }

    /// How many triangles they form. A part counts once however often it is placed.
    pub fn triangle_count(&self) -> u64 {
        self.pieces.iter().map(|piece| piece.triangle_count() as u64).sum()
    }

    /// The same objects with other triangles, of which nothing is claimed.
    #[cfg(feature = "gpu")]
    pub(crate) fn with_pieces(&self, pieces: Vec<Piece>, anchors: Vec<DVec3>) -> Self {
        let figures = |(piece, old): (&Piece, &ObjectFigures)| ObjectFigures {
            triangles: piece.triangle_count() as u64,
            deviation: None,
            ..*old
        };
        let figures = pieces.iter().zip(&self.figures).map(figures).collect();
        Self { pieces, anchors, figures, borders: Vec::new(), tolerance: None, deviation: None, ..self.clone() }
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
        scales[placement.part] = scales[placement.part].max(placement.stretch());
    }
    // Rotations are not exact, and must not change a part's mesh.
    scales.iter().map(|&scale| if scale.is_normal() && (scale - 1.0).abs() > 1e-6 { scale } else { 1.0 }).collect()
}
