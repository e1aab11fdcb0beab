//! Contours implicit surfaces, on a lattice that is refined until the measured mesh meets its tolerances.
//!
//! The plan keeps the triangles, and a short segment for each vertex. Evaluators find the root on it.

mod cases;
mod crossing;
mod gauge;
mod lattice;
mod march;

use glam::{DVec3, UVec3};
use rayon::prelude::*;

pub(crate) use crossing::Crossing;
use gauge::Errors;
use lattice::Lattice;
use march::LatticeMesh;

use crate::geometry::Implicit;
use crate::model::{Model, Shape};
use crate::plan::object_mesh::ObjectMesh;
use crate::plan::tolerances::Tolerances;
use crate::plan::{Layout, MAX_GRID_SIDE, Options, PlanError};

/// Cells along the box's longest side, in the first lattice.
const FIRST_CELLS: f64 = 16.0;
/// One round shrinks cells to between these shares. A coarse mesh says little about a much finer
/// one, and a worst case is too noisy to creep up on.
const SHRINK: [f64; 2] = [1.0 / 4.0, 0.92];
/// An edge that turns by more radians than this is at a singular point, or at a feature that the
/// lattice does not resolve yet.
const ROUGH_TURN: f64 = 0.6;
/// The angle is pursued for this many rounds at most.
const ANGLE_ROUNDS: usize = 12;
/// A mesh of this many triangles is taken to resolve its surface.
const FINE_MESH: f64 = 200_000.0;
/// One of fewer may overestimate the final count by this factor.
const COARSE_DOUBT: f64 = 100.0;
/// Unless the options set a limit, a model's contours may have this many triangles, which are held in memory.
const DEFAULT_MAX_TRIANGLES: u64 = 10_000_000;
/// The triangles and cells of an expression with more operations than this count for more, in proportion.
const ORDINARY_OPS: f64 = 32.0;
/// A lattice may have this many cells that its triangles do not explain; fewer under a low limit.
const SPARE_CELLS: [f64; 2] = [(1 << 17) as f64, (1 << 20) as f64];
/// With more such cells than this, the signs change at poles or jumps, not at pieces still to be found.
const BARREN_CELLS: f64 = (1 << 14) as f64;
/// The boxes that one search for unseen pieces may test.
const SEARCHED_BOXES: f64 = (1 << 18) as f64;

const NO_SURFACE: &str = "no surface was found: the expression does not pass through zero in its box";
const UNBOUNDED: &str = "the expression is infinite, undefined or zero in too much of its box to find the surface";

/// The mesh of an implicit surface.
#[derive(Clone, Debug)]
pub(crate) struct Contour {
    pub crossings: Vec<Crossing>,
    /// Anticlockwise from the outside, in rising order of their highest vertex.
    pub triangles: Vec<[u32; 3]>,
    /// The front is the inside: evaluators negate normals, and triangles turn over.
    pub flipped: bool,
    pub open_edges: u64,
}

/// An implicit object with its mesh, or the reason that it has none.
pub(crate) type Contoured = (usize, Tolerances, Result<ObjectMesh, &'static str>);

/// The implicit objects of each part. `tolerances` takes a part and an object.
pub(crate) fn contour_all(
    model: &Model,
    options: &Options,
    tolerances: impl Fn(usize, usize) -> Tolerances,
) -> Result<Vec<Vec<Contoured>>, PlanError> {
    // The general default is for meshes that are streamed.
    let limit = options.max_triangles.unwrap_or(DEFAULT_MAX_TRIANGLES).min(u64::from(u32::MAX / 4));
    let (mut parts, mut spent) = (vec![Vec::new(); model.parts().len()], 0.0);
    for (part, contoured) in parts.iter_mut().enumerate() {
        for object in model.parts()[part].objects() {
            let Shape::Implicit(shape) = model.objects()[object].shape() else { continue };
            let (ops, tolerances) = (shape.tape().ops().len(), tolerances(part, object));
            let weight = (ops as f64 / ORDINARY_OPS).max(1.0);
            let spare_cells = (4.0 * limit as f64).clamp(SPARE_CELLS[0], SPARE_CELLS[1]) / weight;
            let planner = Planner { shape, tolerances, weight, room: (limit as f64 - spent) / weight, spare_cells };
            let mesh = match options.grid.map_or_else(|| planner.refine(), |grid| planner.on_grid(grid)) {
                Ok((marched, deviation)) => {
                    spent += weight * marched.triangles.len() as f64;
                    planner.finish(marched, deviation, options.flip)
                }
                Err(estimate) if estimate <= planner.room => Err(UNBOUNDED),
                Err(estimate) => {
                    let mut error = options.too_large(estimate + spent / weight, (limit as f64 / weight) as u64);
                    if let PlanError::TooLarge { remedy, .. } = &mut error
                        && weight > 1.0
                    {
                        *remedy += &format!(", which an expression of {ops} operations divides by {weight:.1}");
                    }
                    return Err(error);
                }
            };
            contoured.push((object, tolerances, mesh));
        }
    }
    Ok(parts)
}

/// Its methods fail with an estimate of the triangles, once those or the cells to search are too many.
struct Planner<'a> {
    shape: &'a Implicit,
    tolerances: Tolerances,
    /// What evaluating the expression costs, beside an ordinary one.
    weight: f64,
    room: f64,
    spare_cells: f64,
}

impl Planner<'_> {
    /// A mesh that meets the tolerances, and its deviation.
    fn refine(&self) -> Result<(LatticeMesh, f64), f64> {
        let (sides, tolerances) = (self.sides(), self.tolerances);
        let (mut cell, finest) = (sides.max_element() / FIRST_CELLS, sides.max_element() / MAX_GRID_SIDE as f64);
        // What the turn should have fallen below since the last round. At a singular point it does not.
        let (mut turn_to_beat, mut rounds, mut expected) = (f64::INFINITY, 0, 0.0);
        loop {
            let (lattice, marched) = self.march((sides / cell).ceil(), expected)?;
            let (errors, count) = (Errors::of(self.shape, &marched), marched.triangles.len() as f64);
            let (is_rough, is_fine) = (errors.turn > ROUGH_TURN, count > FINE_MESH);
            let is_singular = is_rough && (is_fine || errors.turn > turn_to_beat) || rounds >= ANGLE_ROUNDS;
            let for_angle = if is_singular { f64::INFINITY } else { tolerances.angle / errors.turn };
            // The share of its size that a cell should shrink to.
            let mut share = (tolerances.sag() / errors.sag).sqrt().min(tolerances.sag() / errors.chamfer);
            share = share.min(tolerances.max_edge / errors.length).min(if is_rough {
                for_angle.max(0.5)
            } else {
                for_angle
            });
            let smallest = if marched.triangles.is_empty() { finest } else { tolerances.sag().max(finest) };
            let may_search = cell > smallest && (marched.cells as f64 - 2.0 * count) * self.weight < BARREN_CELLS;
            let boxes = (SEARCHED_BOXES / self.weight) as usize;
            if share >= 1.0 && may_search && lattice.hides_surface(&marched.suspects, smallest / cell, boxes) {
                share = 0.5;
            }
            if share >= 1.0 || cell <= finest {
                return self.check(count).map(|()| (marched, errors.deviation()));
            }
            let (next, estimate) = ((0.95 * share).clamp(SHRINK[0], SHRINK[1]), count / (share * share));
            if is_fine || estimate > COARSE_DOUBT * self.room || count > self.room {
                self.check(estimate)?;
            }
            turn_to_beat = if next < 0.7 { errors.turn * next.sqrt() } else { f64::INFINITY };
            (cell, rounds, expected) = ((cell * next).max(finest), rounds + 1, count / (next * next));
        }
    }

    /// The grid gives the nodes along x and y, and z takes the larger count.
    fn on_grid(&self, [along_x, along_y]: [usize; 2]) -> Result<(LatticeMesh, f64), f64> {
        let counts = DVec3::from([along_x, along_y, along_x.max(along_y)].map(|nodes| (nodes - 1) as f64));
        let shrink = counts.max_element() / (2.0 * FIRST_CELLS);
        if shrink > 4.0 {
            let (_, coarse) = self.march((counts / shrink).ceil(), 0.0)?;
            self.check(coarse.triangles.len() as f64 * shrink * (counts.min_element() / FIRST_CELLS / 2.0).max(1.0))?;
        }
        let (_, marched) = self.march(counts, self.room)?;
        self.check(marched.triangles.len() as f64).map(|()| (marched, 0.0))
    }

    /// `expected` is about how many triangles there will be.
    fn march(&self, counts: DVec3, expected: f64) -> Result<(Lattice<'_>, LatticeMesh), f64> {
        let lattice = Lattice::new(self.shape, counts.as_uvec3().max(UVec3::splat(2)));
        // A cell that the surface passes through has two triangles, on average.
        let most_cells = self.spare_cells + (4.0 * expected).min(self.room / 2.0);
        let cells = lattice.candidates(most_cells as usize).map_err(|cells| 2.0 * cells)?;
        let marched = LatticeMesh::new(&lattice, &cells);
        Ok((lattice, marched))
    }

    fn check(&self, triangles: f64) -> Result<(), f64> {
        if triangles > self.room { Err(triangles) } else { Ok(()) }
    }

    /// The lengths of the placed box's sides.
    fn sides(&self) -> DVec3 {
        let (size, place) = (self.shape.region().max() - self.shape.region().min(), self.shape.placement().matrix3);
        size * DVec3::from([0, 1, 2].map(|axis| place.col(axis).length()))
    }

    fn finish(&self, marched: LatticeMesh, deviation: f64, flips_open: bool) -> Result<ObjectMesh, &'static str> {
        if marched.triangles.is_empty() {
            return Err(NO_SURFACE);
        }
        let (open_edges, slack) = (marched.open_edges(), crossing::f32_slack(self.shape, self.tolerances.slack()));
        let crossings = marched.roots.par_iter().map(|root| root.vouched(self.shape, slack)).collect();
        let mut triangles = marched.triangles;
        if self.shape.placement().matrix3.determinant() < 0.0 {
            triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
        }
        triangles.par_sort_by_key(|&[a, b, c]| a.max(b).max(c));
        let layout =
            Layout::Contour(Contour { crossings, triangles, flipped: flips_open && open_edges > 0, open_edges });
        Ok(ObjectMesh::new(layout, deviation))
    }
}
