//! Plans one part. A survey sizes it up first, so that a request which is too large is refused
//! before the work that it would take.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::iter::Either;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::edges::{EdgeGraph, Reach, refine_edges};
use super::grid::{GridSizing, ParameterGrid, untrimmed};
use super::object_mesh::PartMeshes;
use super::polyline::{Polyline, SMALLEST_CORNER, Sizing};
use super::sheet::{Extent, Sheet};
use super::size::{Size, TriangleCounter};
use super::tolerances::Tolerances;
use super::trim::Trimmer;
use super::{Axis, Options, curve};
use crate::geometry::{Curve, Direction, KnotVector};
use crate::model::{Model, Shape};
use crate::tasks::Uneven;

/// With no word from the user, sides are sewn within this range of shares of the part's size:
/// as far as a quarter of the tolerance allows.
const SEWING_SHARES: [f64; 2] = [2e-6, 1e-4];
/// A face has about as many triangles as the square of its edges' samples. Past this many, a part
/// is sized up from coarse outlines, because even its edges would take long.
const MANY_TRIANGLES: f64 = 2e7;

/// Evenly spaced axes, shared by all shapes with the same domain.
#[derive(Default)]
pub(super) struct EvenAxes(Mutex<FxHashMap<([u64; 2], usize), Axis>>);

impl EvenAxes {
    fn get(&self, knots: &KnotVector, count: usize) -> Axis {
        let mut axes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || (0..count).map(|i| knots.at_fraction(i as f64 / (count - 1) as f64).into()).collect();
        Arc::clone(axes.entry((knots.domain().map(f64::to_bits), count)).or_insert_with(make))
    }
}

/// An object that is a curve.
pub(super) struct FreeCurve<'m> {
    pub object: usize,
    pub curve: &'m Curve,
    pub tolerances: Tolerances,
    sizing: Option<Sizing>,
}

pub(super) struct PartPlanner<'m> {
    options: &'m Options,
    pub curves: Vec<FreeCurve<'m>>,
    pub sheets: Vec<Sheet<'m>>,
    pub graph: EdgeGraph,
    /// Objects that cannot be meshed, and why.
    pub failures: Vec<(usize, String)>,
    /// For each untrimmed sheet, unless the grid is fixed.
    drafts: Vec<Option<Box<GridSizing>>>,
    /// For each edge that no grid samples.
    sizings: Vec<Option<Sizing>>,
}

impl<'m> PartPlanner<'m> {
    /// Sews the sheets and drafts their grids.
    pub fn survey(
        model: &'m Model,
        part: usize,
        options: &'m Options,
        tolerances: impl Fn(usize) -> Tolerances + Sync,
    ) -> Self {
        let objects = || {
            model.parts()[part]
                .objects()
                .into_par_iter()
                .uneven()
                .map(|object| (object, model.objects()[object].shape()))
        };
        let curve = |(object, shape): (usize, &'m Shape)| {
            let (Shape::Curve(curve), tolerances) = (shape, tolerances(object)) else { return None };
            let sizing = || Sizing::new(curve, curve.domain(), tolerances.sag(), tolerances, SMALLEST_CORNER);
            Some(FreeCurve { object, curve, tolerances, sizing: options.grid.is_none().then(sizing) })
        };
        let sheet = |(object, shape): (usize, &'m Shape)| {
            let Shape::Face(face) = shape else { return None };
            let sheet = Sheet::new(object, face, tolerances(object));
            Some(sheet.map_or_else(|error| Either::Right((object, error.to_string())), Either::Left))
        };
        let curves = objects().with_min_len(64).filter_map(curve).collect();
        let (mut sheets, failures): (Vec<_>, _) =
            objects().with_min_len(2).filter_map(sheet).partition_map(|sheet| sheet);
        let assumed = || {
            let [least, most] = SEWING_SHARES.map(|share| share * model.part_bounds(part).diagonal());
            let tolerance = sheets.iter().map(|sheet| sheet.tolerances.tolerance).fold(f64::INFINITY, f64::min);
            let affordable = if options.grid.is_some() { least } else { (tolerance / 4.0).clamp(least, most) };
            Reach::Assumed(model.resolution().unwrap_or(0.0).max(affordable))
        };
        let graph = EdgeGraph::sew(&sheets, options.sew.map_or_else(assumed, Reach::Given));
        for (index, sheet) in sheets.iter_mut().enumerate() {
            // Sewing moves a rim by its gap, which leaves that much less for the triangles.
            let gap = graph.widest_gap(index);
            if gap > sheet.tolerances.slack() {
                sheet.tolerances.tolerance -= gap.min(sheet.tolerances.tolerance / 2.0);
            }
        }
        let draft = |sheet: &Sheet<'m>| {
            (is_whole(sheet) && options.grid.is_none())
                .then(|| Box::new(GridSizing::of_whole(sheet.surface(), sheet.tolerances)))
        };
        let drafts = sheets.par_iter().uneven().map(draft).collect();
        let sizings = graph.sizings(&sheets, |sheet| is_whole(&sheets[sheet]));
        Self { options, curves, sheets, graph, failures, drafts, sizings }
    }

    /// The size of the curves and the untrimmed sheets.
    pub fn regular_size(&self) -> Size {
        let [columns, rows] = self.options.grid.unwrap_or([2, 2]).map(|count| (count - 1) as f64);
        let whole = self.sheets.iter().zip(&self.drafts).filter(|(sheet, _)| is_whole(sheet));
        let cells =
            whole.map(|(_, draft)| draft.as_ref().map_or(columns * rows, |draft| draft.counts().iter().product()));
        let segments = self.curves.iter().map(|curve| curve.sizing.as_ref().map_or(columns, Sizing::estimate));
        Size { regular: 2.0 * cells.sum::<f64>() + segments.sum::<f64>(), listed: 0.0 }
    }

    /// A first idea of the trimmed sheets' size, which is close only if that may be very large.
    pub fn trimmed_size(&self) -> Size {
        let samples = || self.sizings.iter().flatten().map(Sizing::estimate);
        let may_be_large = samples().map(|count| count * count).sum::<f64>() > MANY_TRIANGLES;
        let inside = if may_be_large { self.size_from_coarse_outlines() } else { 0.0 };
        Size { regular: 0.0, listed: inside.max(samples().sum()) }
    }

    fn size_from_coarse_outlines(&self) -> f64 {
        let mut graph = self.graph.clone();
        let sizings: Vec<_> = self.sizings.iter().map(|sizing| sizing.as_ref().map(Sizing::coarsened)).collect();
        graph.sample(&self.sheets, &sizings, |_| None, Tolerances::slack);
        let size = |(index, sheet): (usize, &Sheet<'m>)| {
            let mut trimmer = Trimmer::new(index, sheet, self.options.grid);
            trimmer.trace(sheet, &graph).and_then(|_| trimmer.estimate(sheet)).unwrap_or(0.0)
        };
        let trimmed = self.sheets.par_iter().enumerate().filter(|(_, sheet)| !is_whole(sheet));
        trimmed.map(size).collect::<Vec<f64>>().iter().sum()
    }

    /// `None` if the triangle counter passed its limit.
    pub fn finish(&mut self, even_axes: &EvenAxes, counter: &TriangleCounter<'_>) -> Option<PartMeshes> {
        let fixed_grid = self.options.grid;
        let grid = |(draft, sheet): (Option<Box<GridSizing>>, &Sheet<'m>)| {
            let even = |counts: [usize; 2]| {
                Direction::BOTH.map(|along| even_axes.get(sheet.surface().knots(along), counts[along.index()]))
            };
            let fixed = || {
                fixed_grid.filter(|_| is_whole(sheet)).map(|counts| ParameterGrid {
                    axes: even(counts),
                    deviation: 0.0,
                    is_torn: false,
                })
            };
            draft.map(|draft| draft.finish(sheet.surface())).or_else(fixed)
        };
        let grids: Vec<_> =
            std::mem::take(&mut self.drafts).into_par_iter().zip(&self.sheets).uneven().map(grid).collect();
        // The nodes of a fixed grid stay where they were asked for.
        let merge = |tolerances: Tolerances| tolerances.slack() * if fixed_grid.is_some() { 0.1 } else { 1.0 };
        self.graph.sample(&self.sheets, &std::mem::take(&mut self.sizings), |sheet| grids[sheet].as_ref(), merge);
        let trimmed = refine_edges(&self.sheets, &mut self.graph, fixed_grid, counter)?;

        let lay_out = |(index, grid): (usize, Option<ParameterGrid>)| {
            Some(Box::new(untrimmed::lay_out(index, &self.sheets[index], &grid?, &self.graph, fixed_grid.is_some())))
        };
        let mut of_sheets: Vec<_> = grids.into_par_iter().uneven().enumerate().map(lay_out).collect();
        let slots = of_sheets.iter_mut().zip(&self.sheets).filter(|(_, sheet)| !is_whole(sheet));
        for ((slot, sheet), result) in slots.zip(trimmed) {
            *slot = result.map_err(|error| self.failures.push((sheet.object, error.to_string()))).ok();
        }
        let of_curve = |FreeCurve { curve, tolerances, sizing, .. }: &FreeCurve<'_>| {
            let even = || Polyline {
                samples: even_axes.get(curve.knots(), fixed_grid.map_or(2, |fixed_grid| fixed_grid[0])).to_vec(),
                deviation: 0.0,
            };
            curve::lay_out(curve, sizing.as_ref().map_or_else(even, |sizing| sizing.place(curve)), *tolerances)
        };
        Some(PartMeshes { of_curves: self.curves.par_iter().map(of_curve).collect(), of_sheets })
    }
}

fn is_whole(sheet: &Sheet<'_>) -> bool {
    matches!(sheet.extent, Extent::Whole)
}
