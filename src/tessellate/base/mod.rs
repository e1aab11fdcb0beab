//! The coarse mesh that every view starts from, in the tables that the passes read.

mod roughness;
mod sides;
mod vertices;

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use super::layout::{Class, Draw, Extra, NONE, Side, Triangle};
use super::nets::{Header, Nets};
use crate::evaluate::gpu::fraction;
use crate::evaluate::net::Net;
use crate::geometry::{Bounds, Curve};
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{Layout, Options, Piece, Plan, PlanError, Prepared};
use crate::tasks::Uneven;

/// With no tolerance given, it is this share of the model's diagonal: a level coarser than a fitted view needs.
pub(crate) const DEFAULT_TOLERANCE: f64 = 1.0 / 700.0;
/// The most that a normal turns along an edge, in degrees. Past this, the normals no longer foretell the surface.
const DEFAULT_ANGLE: f64 = 40.0;
/// The sides of more triangles would leave no room in one storage binding.
const MOST_TRIANGLES: u64 = 2_000_000;

/// A coarse closed mesh of a model, with all that the GPU needs to refine it for any view.
#[derive(Clone, Debug)]
pub struct BaseMesh {
    plan: Plan,
    pub(super) vertices: Vec<Vertex>,
    pub(super) extras: Vec<Extra>,
    /// In the order of their edges' draws.
    pub(super) sides: Vec<Side>,
    pub(super) triangles: Vec<Triangle>,
    pub(super) draws: Vec<Draw>,
    pub(super) nets: Nets,
    /// The curves of the nets that follow the objects', each with its part.
    pub(super) curves: Vec<(usize, std::sync::Arc<Curve>)>,
    /// Where the vertices of each of the plan's pieces start, and at last where they end.
    pub(super) first_vertices: Vec<usize>,
    pub(super) parts: Vec<BasePart>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BasePart {
    /// Round its vertices, relative to its origin.
    pub bounds: Bounds,
    /// How far the shape may be from its triangles, in its own units.
    pub bulge: f64,
}

impl BaseMesh {
    /// Plans the base. Its tolerance is by default 1/700 of the diagonal, and its angle 40°. Both are loosened if
    /// that keeps it within [`max_triangles`](Options::max_triangles), with every copy of a part counted.
    ///
    /// Implicit surfaces are not refined further, so [`object_tolerances`](Options::object_tolerances) should
    /// give them what the view needs.
    ///
    /// # Errors
    /// As for [`Prepared::plan`], or if the options ask for a grid. No base has over two million triangles.
    pub fn new(prepared: &Prepared, options: &Options) -> Result<Self, PlanError> {
        if options.grid.is_some() {
            return Err(PlanError::Option("a base mesh follows a tolerance, so it cannot be a grid".into()));
        }
        Ok(Self::of(prepared, plan_within_limit(prepared, options)?))
    }

    /// The plan of the base, which names what could not be meshed.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    fn of(prepared: &Prepared, plan: Plan) -> Self {
        let (vertices, extras, sides, triangles, draws, nets, curves, parts) = Default::default();
        let first_vertices = vec![0];
        let mut base = Self { plan, vertices, extras, sides, triangles, draws, nets, curves, first_vertices, parts };
        let plan = base.plan.clone();
        base.nets.headers = vec![Header::default(); plan.model().objects().len()];
        let sampled: Vec<_> = plan.pieces.par_iter().uneven().map(|it| vertices::of(prepared, &plan, it)).collect();
        for (piece, (vertices, extras)) in plan.pieces.iter().zip(sampled) {
            base.add_piece(prepared, &plan, piece, vertices, extras);
        }
        let mut borders = &plan.borders[..];
        for (part, planned) in plan.parts.iter().enumerate() {
            let own;
            (own, borders) = borders.split_at(borders.partition_point(|border| border.piece < planned.pieces.end));
            base.connect(&plan, part, own);
            let points = base.vertices[base.vertices_of(planned.pieces.clone())].iter();
            let bounds = Bounds::of(points.map(|vertex| DVec3::from(vertex.position.map(f64::from))));
            let deviations = plan.figures()[planned.pieces.clone()].iter().filter_map(|it| it.deviation);
            base.parts.push(BasePart { bounds, bulge: 1.5 * deviations.fold(0.0, f64::max) / plan.scales[part] });
        }
        for (part, curve) in &base.curves {
            let header = base.nets.add(&Net::of_curve(curve), plan.parts[*part].origin);
            base.nets.headers.push(header);
        }
        base.nets.finish();
        base
    }

    pub(super) fn vertices_of(&self, pieces: Range<usize>) -> Range<usize> {
        self.first_vertices[pieces.start]..self.first_vertices[pieces.end]
    }

    fn add_piece(
        &mut self,
        prepared: &Prepared,
        plan: &Plan,
        piece: &Piece,
        vertices: Vec<Vertex>,
        extras: Vec<Extra>,
    ) {
        let first = self.vertices.len() as u32;
        let numbered =
            |(extra, own): (Extra, u32)| Extra { point: if extra.point == NONE { own } else { extra.point }, ..extra };
        self.vertices.extend(vertices);
        self.extras.extend(extras.into_iter().zip(first..).map(numbered));
        self.first_vertices.push(self.vertices.len());
        if matches!(plan.shape(piece), Shape::Implicit(_)) {
            return;
        }
        let mut header = self.nets.add(&Net::of(plan.shape(piece)), plan.parts[piece.part].origin);
        if let (Layout::Face(layout), Some(healed)) = (&piece.layout, prepared.healed(piece.object)) {
            header.side = if layout.flipped { -1.0 } else { 1.0 };
            header.form = roughness::form_of(healed) as u32;
            for (axis, domain) in healed.domain.surface().domain().into_iter().enumerate() {
                let [low, high] = healed.uv_box[axis].map(|t| fraction(t, domain));
                // The upper end stays below any knot there, whose far side may be another face's.
                (header.low[axis], header.high[axis]) = match vertices::crosses_seam(healed, axis) {
                    true => (0.0, 0.0),
                    false if high >= 1.0 => (low.clamp(0.0, 1.0_f32.next_down()), 1.0),
                    false => (low.max(0.0), high.next_down().max(low.max(0.0) + f32::EPSILON)),
                };
            }
        }
        self.nets.headers[piece.object] = header;
    }

    /// How many triangles a part has.
    pub(super) fn triangle_count(&self, part: usize) -> u64 {
        let Draw { start, end, .. } = self.draws[Class::Triangles.of(part) as usize];
        u64::from(end - start)
    }
}

/// A model that cannot get under the limit at any tolerance is planned as coarsely as it can be.
fn plan_within_limit(prepared: &Prepared, options: &Options) -> Result<Plan, PlanError> {
    let diagonal = Some(prepared.diagonal()).filter(|it| it.is_normal()).unwrap_or(1.0);
    let (tolerance, limit) = (options.tolerance.unwrap_or(DEFAULT_TOLERANCE * diagonal), options.max_triangles);
    let own = options.object_tolerances.as_deref().unwrap_or_default();
    let hopeless = diagonal / own.iter().copied().fold(tolerance, f64::min);
    let mut copies = vec![0.0; prepared.model().parts().len()];
    prepared.model().placements().iter().for_each(|placement| copies[placement.part] += 1.0);
    let (mut coarsening, mut previous) = (1.0_f64, f64::INFINITY);
    loop {
        let (is_last, most) = (coarsening >= hopeless, limit.map_or(f64::INFINITY, |limit| limit.max(1) as f64));
        let loosened = Options { is_base: true, ..options.clone() }
            .tolerance(tolerance * coarsening)
            .object_tolerances(own.iter().map(|it| it * coarsening).collect::<Vec<_>>())
            .angle((options.angle.unwrap_or(DEFAULT_ANGLE) * coarsening.sqrt()).min(90.0))
            .max_triangles(MOST_TRIANGLES);
        let excess = match prepared.plan(&loosened) {
            Ok(plan) => {
                let placed: f64 = plan.pieces.iter().map(|it| it.triangle_count() as f64 * copies[it.part]).sum();
                if placed <= most || is_last || placed > 0.95 * std::mem::replace(&mut previous, placed) {
                    return Ok(plan);
                }
                placed / most
            }
            Err(PlanError::TooLarge { estimate, .. }) if !is_last => estimate / most.min(MOST_TRIANGLES as f64),
            Err(error) => return Err(error),
        };
        // The triangle count is about inversely proportional to the tolerance.
        coarsening = (coarsening * (1.2 * excess).max(1.5)).min(hopeless);
    }
}
