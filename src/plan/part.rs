//! Plans one part. A survey sizes it up first, so that a request which is too large is refused
//! before the work that it would take.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::iter::Either;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::lattice::{Draft, Lattice};
use super::network::{Network, Reach};
use super::patch::Patches;
use super::polyline::{Demand, Polyline, SMALLEST_CORNER};
use super::settle::settle;
use super::sheet::{Extent, Sheet};
use super::size::{Ledger, Size};
use super::trim::Trimmer;
use super::{Axis, Options, curve, grid};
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
pub(super) struct Strand<'m> {
    pub object: usize,
    pub curve: &'m Curve,
    pub budget: Budget,
    demand: Option<Demand>,
}

pub(super) struct PartPlanner<'m> {
    options: &'m Options,
    pub strands: Vec<Strand<'m>>,
    pub sheets: Vec<Sheet<'m>>,
    pub network: Network,
    /// Objects that cannot be meshed, and why.
    pub failures: Vec<(usize, String)>,
    /// For each untrimmed sheet, unless the grid is fixed.
    drafts: Vec<Option<Box<Draft>>>,
    /// For each edge that no lattice samples.
    demands: Vec<Option<Demand>>,
}

impl<'m> PartPlanner<'m> {
    /// Sews the sheets and drafts their lattices.
    pub fn survey(
        model: &'m Model,
        part: usize,
        options: &'m Options,
        budget: impl Fn(usize) -> Budget + Sync,
    ) -> Self {
        let objects = || {
            model.parts()[part]
                .objects()
                .into_par_iter()
                .uneven()
                .map(|object| (object, model.objects()[object].shape()))
        };
        let strand = |(object, shape): (usize, &'m Shape)| {
            let (Shape::Curve(curve), budget) = (shape, budget(object)) else { return None };
            let demand = || Demand::new(curve, curve.domain(), budget.sag(), budget, SMALLEST_CORNER);
            Some(Strand { object, curve, budget, demand: options.grid.is_none().then(demand) })
        };
        let sheet = |(object, shape): (usize, &'m Shape)| {
            let Shape::Face(face) = shape else { return None };
            let sheet = Sheet::new(object, face, budget(object));
            Some(sheet.map_or_else(|error| Either::Right((object, error.to_string())), Either::Left))
        };
        let strands = objects().with_min_len(64).filter_map(strand).collect();
        let (mut sheets, failures): (Vec<_>, _) =
            objects().with_min_len(2).filter_map(sheet).partition_map(|sheet| sheet);
        let assumed = || {
            let [least, most] = SEWING_SHARES.map(|share| share * model.part_bounds(part).diagonal());
            let tolerance = sheets.iter().map(|sheet| sheet.budget.tolerance).fold(f64::INFINITY, f64::min);
            let affordable = if options.grid.is_some() { least } else { (tolerance / 4.0).clamp(least, most) };
            Reach::Assumed(model.resolution().unwrap_or(0.0).max(affordable))
        };
        let network = Network::sew(&sheets, options.sew.map_or_else(assumed, Reach::Given));
        for (index, sheet) in sheets.iter_mut().enumerate() {
            // Sewing moves a rim by its gap, which leaves that much less for the triangles.
            let gap = network.widest_gap(index);
            if gap > sheet.budget.slack() {
                sheet.budget.tolerance -= gap.min(sheet.budget.tolerance / 2.0);
            }
        }
        let draft = |sheet: &Sheet<'m>| {
            (is_whole(sheet) && options.grid.is_none())
                .then(|| Box::new(Draft::of_whole(sheet.surface(), sheet.budget)))
        };
        let drafts = sheets.par_iter().uneven().map(draft).collect();
        let demands = network.demands(&sheets, |sheet| is_whole(&sheets[sheet]));
        Self { options, strands, sheets, network, failures, drafts, demands }
    }

    /// The size of the curves and the untrimmed sheets.
    pub fn regular_size(&self) -> Size {
        let [columns, rows] = self.options.grid.unwrap_or([2, 2]).map(|count| (count - 1) as f64);
        let whole = self.sheets.iter().zip(&self.drafts).filter(|(sheet, _)| is_whole(sheet));
        let cells =
            whole.map(|(_, draft)| draft.as_ref().map_or(columns * rows, |draft| draft.counts().iter().product()));
        let segments = self.strands.iter().map(|strand| strand.demand.as_ref().map_or(columns, Demand::estimate));
        Size { regular: 2.0 * cells.sum::<f64>() + segments.sum::<f64>(), listed: 0.0 }
    }

    /// A first idea of the trimmed sheets' size, which is close only if that may be very large.
    pub fn trimmed_size(&self) -> Size {
        let samples = || self.demands.iter().flatten().map(Demand::estimate);
        let may_be_large = samples().map(|count| count * count).sum::<f64>() > MANY_TRIANGLES;
        let inside = if may_be_large { self.size_from_coarse_outlines() } else { 0.0 };
        Size { regular: 0.0, listed: inside.max(samples().sum()) }
    }

    fn size_from_coarse_outlines(&self) -> f64 {
        let mut network = self.network.clone();
        let demands: Vec<_> = self.demands.iter().map(|demand| demand.as_ref().map(Demand::coarsened)).collect();
        network.sample(&self.sheets, &demands, |_| None, Budget::slack);
        let size = |(index, sheet): (usize, &Sheet<'m>)| {
            let mut trimmer = Trimmer::new(index, sheet, self.options.grid);
            trimmer.trace(sheet, &network).and_then(|_| trimmer.estimate(sheet)).unwrap_or(0.0)
        };
        let trimmed = self.sheets.par_iter().enumerate().filter(|(_, sheet)| !is_whole(sheet));
        trimmed.map(size).collect::<Vec<f64>>().iter().sum()
    }

    /// `None` if the ledger passed its limit.
    pub fn finish(&mut self, even_axes: &EvenAxes, ledger: &Ledger<'_>) -> Option<Patches> {
        let grid = self.options.grid;
        let lattice = |(draft, sheet): (Option<Box<Draft>>, &Sheet<'m>)| {
            let even = |counts: [usize; 2]| {
                Direction::BOTH.map(|along| even_axes.get(sheet.surface().knots(along), counts[along.index()]))
            };
            let fixed = || {
                grid.filter(|_| is_whole(sheet)).map(|counts| Lattice {
                    axes: even(counts),
                    deviation: 0.0,
                    is_torn: false,
                })
            };
            draft.map(|draft| draft.finish(sheet.surface())).or_else(fixed)
        };
        let lattices: Vec<_> =
            std::mem::take(&mut self.drafts).into_par_iter().zip(&self.sheets).uneven().map(lattice).collect();
        // The nodes of a fixed grid stay where they were asked for.
        let merge = |budget: Budget| budget.slack() * if grid.is_some() { 0.1 } else { 1.0 };
        self.network.sample(&self.sheets, &std::mem::take(&mut self.demands), |sheet| lattices[sheet].as_ref(), merge);
        let trimmed = settle(&self.sheets, &mut self.network, grid, ledger)?;

        let lay_out = |(index, lattice): (usize, Option<Lattice>)| {
            Some(Box::new(grid::lay_out(index, &self.sheets[index], &lattice?, &self.network, grid.is_some())))
        };
        let mut of_sheets: Vec<_> = lattices.into_par_iter().uneven().enumerate().map(lay_out).collect();
        let slots = of_sheets.iter_mut().zip(&self.sheets).filter(|(_, sheet)| !is_whole(sheet));
        for ((slot, sheet), result) in slots.zip(trimmed) {
            *slot = result.map_err(|error| self.failures.push((sheet.object, error.to_string()))).ok();
        }
        let of_strand = |Strand { curve, budget, demand, .. }: &Strand<'_>| {
            let even = || Polyline {
                samples: even_axes.get(curve.knots(), grid.map_or(2, |grid| grid[0])).to_vec(),
                deviation: 0.0,
            };
            curve::lay_out(curve, demand.as_ref().map_or_else(even, |demand| demand.place(curve)), *budget)
        };
        Some(Patches { of_strands: self.strands.par_iter().map(of_strand).collect(), of_sheets })
    }
}

fn is_whole(sheet: &Sheet<'_>) -> bool {
    matches!(sheet.extent, Extent::Whole)
}
