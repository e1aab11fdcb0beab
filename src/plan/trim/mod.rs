//! Meshes a sheet that loops bound.
//!
//! Its edges' samples become an outline in parameter space, over a lattice chosen as for an
//! untrimmed surface. Cells well inside stay as they are, and the band along the outline is
//! triangulated and refined. No stage moves a shared sample or adds one by itself: it asks the
//! network, and runs again, so that the neighbour has the sample too.

mod band;
mod chart;
mod enclose;
mod fill;
mod fit;
mod ground;
mod interior;
mod outline;
mod probe;
mod seam;
mod sites;
mod trace;

use chart::Chart;
use ground::Ground;
use outline::{Outline, Setting, area_of, window_of};
use trace::Tracer;

use super::lattice::{Draft, Lattice, Window, outgrows};
use super::network::{Network, Request};
use super::patch::Patch;
use super::sheet::{Extent, Sheet};
use super::{Axis, Layout};
use crate::geometry::{GeometryError, Sample};

/// A sheet may ask for this many samples for each chord and line that it starts with. Loops that
/// cross everywhere, or stray far from the surface, would never stop asking.
const REQUESTS_PER_CHORD: usize = 32;
const SPARE_REQUESTS: usize = 2048;
const MAX_EMPTY_FILLS: usize = 5;

/// Why a trimmed face could not be meshed.
#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum TrimError {
    #[error("its loops enclose none of its surface")]
    Empty,
    #[error("its loops lie too far from its surface to be projected onto it")]
    OutOfRange,
    #[error("its loops do not settle on one part of its surface")]
    Unsettled,
    #[error("its loops wind round its surface too often: {0}")]
    Unrolling(#[from] GeometryError),
}

pub(super) struct Trimmer<'m> {
    /// The sheet's place in the network.
    index: usize,
    chart: Chart<'m>,
    /// The vertices along u and v of the whole surface, if a grid was asked for.
    grid: Option<[usize; 2]>,
    tracer: Tracer,
    outline: Outline,
    draft: Option<(Window, Draft)>,
    ground: Option<Ground>,
    /// The lattice's columns and rows, if they have been sized up.
    estimate: Option<[f64; 2]>,
    /// How many more samples it may ask for, once it has been traced.
    allowance: Option<usize>,
    /// How often it has come out with no triangles.
    empty_fills: usize,
    effort: probe::Effort,
}

impl<'m> Trimmer<'m> {
    pub fn new(index: usize, sheet: &Sheet<'m>, grid: Option<[usize; 2]>) -> Self {
        let chart = match sheet.extent {
            Extent::Bounded(_) => Chart::closed(sheet.surface(), sheet.budget),
            _ => Chart::plain(sheet.surface(), sheet.budget),
        };
        let (tracer, outline, draft, ground, estimate, allowance, effort) = Default::default();
        Self { index, chart, grid, tracer, outline, draft, ground, estimate, allowance, empty_fills: 0, effort }
    }

    /// Finds the outline from the edges' present samples.
    pub fn trace(&mut self, sheet: &Sheet<'m>, network: &Network) -> Result<Vec<Request>, TrimError> {
        let setting = Setting { index: self.index, sheet, chart: &self.chart, network };
        self.outline = Outline::default();
        match &sheet.extent {
            Extent::Trimmed(joints) => self.outline = Outline::of_trims(setting, joints),
            Extent::Bounded(loops) => {
                let rings = loops
                    .iter()
                    .filter_map(|sides| self.tracer.ring(setting, sides.clone(), &mut self.outline.requests));
                enclose::enclose(setting, rings.collect(), &mut self.outline);
            }
            Extent::Whole => {}
        }
        if self.outline.segments.iter().any(|segment| !segment.uvs().iter().all(|uv| uv.is_finite())) {
            return Err(TrimError::OutOfRange);
        }
        self.allowance.get_or_insert(REQUESTS_PER_CHORD * self.outline.segments.len() + SPARE_REQUESTS);
        Ok(self.requests())
    }

    /// Drafts the lattice under the traced outline, and returns about how many triangles it makes.
    pub fn estimate(&mut self, sheet: &Sheet<'m>) -> Result<f64, TrimError> {
        let window = self.window();
        let [columns, rows] = match self.grid {
            Some(grid) => [0, 1].map(|axis| self.fixed_lines(axis, window, grid).0.count() as f64),
            None if self.is_plain(sheet) => [1.0; 2],
            None => self
                .draft
                .insert((window, Draft::of_window(&*self.chart.unrolled(window)?, window, sheet.budget)))
                .1
                .counts(),
        };
        self.estimate = Some([columns, rows]);
        self.allowance =
            self.allowance.map(|left| left.saturating_add((REQUESTS_PER_CHORD as f64 * (columns + rows)) as usize));
        // Even the cells outside the outline take a little room.
        let covered =
            (area_of(&self.outline.segments) / window.iter().map(|[low, high]| high - low).product::<f64>()).max(0.1);
        Ok(2.0 * columns * rows * covered.min(1.0) + self.outline.segments.len() as f64)
    }

    /// Fits the traced outline to the lattice.
    pub fn fit(&mut self, sheet: &Sheet<'m>, network: &Network) -> Result<Vec<Request>, TrimError> {
        let window = self.window();
        // More samples let an outline bulge a little, which the band can take.
        let covers = |old: Window| {
            (0..2).all(|i| (old[i][0] - window[i][0]).max(window[i][1] - old[i][1]) <= 0.05 * (old[i][1] - old[i][0]))
        };
        if !self.ground.as_ref().is_some_and(|ground| covers(ground.window())) {
            let draft = self.draft.take().filter(|(old, _)| covers(*old));
            self.ground = Some(Ground::new(&self.chart, &self.lattice(sheet, window, draft)?));
        }
        let setting = Setting { index: self.index, sheet, chart: &self.chart, network };
        fit::fit(setting, self.ground.as_ref().expect("it was just made"), &mut self.outline, self.grid.is_some());
        Ok(self.requests())
    }

    /// Triangulates the fitted outline.
    pub fn fill(&mut self, sheet: &Sheet<'m>, network: &Network) -> Result<(Patch, Vec<Request>), TrimError> {
        let ground = self.ground.as_ref().filter(|_| !sheet.sides.is_empty()).ok_or(TrimError::Empty)?;
        let setting = Setting { index: self.index, sheet, chart: &self.chart, network };
        let refines = self.grid.is_none() && !self.is_plain(sheet);
        let (patch, requests) = fill::fill(setting, ground, &self.outline, refines.then_some(&mut self.effort))?;
        if self.effort.is_spent() {
            self.allowance = Some(0);
        }
        let is_empty = matches!(&patch.layout, Layout::Face(face) if face.triangles.is_empty());
        let is_lost = is_empty && !fill::is_covered(setting, ground, &self.outline);
        self.empty_fills += usize::from(is_lost);
        self.outline.requests = requests;
        let requests = self.requests();
        // More samples may yet open a sliver up.
        let may_open =
            || self.empty_fills < MAX_EMPTY_FILLS && requests.iter().any(|request| network.has_room(sheet, request));
        if is_lost && !may_open() { Err(TrimError::Empty) } else { Ok((patch, requests)) }
    }

    /// The outline's requests; none if they are more than the sheet may still make.
    fn requests(&mut self) -> Vec<Request> {
        let requests = std::mem::take(&mut self.outline.requests);
        let Some(left) = self.allowance.and_then(|left| left.checked_sub(requests.len())) else { return Vec::new() };
        self.allowance = Some(left);
        requests
    }

    /// Whether any triangle at all meets the budget.
    fn is_plain(&self, sheet: &Sheet<'m>) -> bool {
        self.chart.is_plane() && sheet.budget.max_edge.is_infinite()
    }

    /// The outline's window, within the surface and with some area.
    fn window(&self) -> Window {
        let window = window_of(&self.outline.segments);
        [0, 1].map(|axis| {
            let ([start, end], [low, high]) = (self.chart.surface().domain()[axis], window[axis]);
            let least = (1e-9 * (end - start)).max(64.0 * f64::EPSILON * start.abs().max(end.abs())).min(end - start);
            match self.chart.period(axis) {
                _ if low > high => [start, end],
                Some(_) => [low, high.max(low + least)],
                None => [low.min(end - least).max(start), high.max(low.max(start) + least).min(end)],
            }
        })
    }

    fn lattice(&self, sheet: &Sheet<'m>, window: Window, draft: Option<(Window, Draft)>) -> Result<Lattice, TrimError> {
        let unchecked = |axes: [Axis; 2]| Lattice { axes, deviation: 0.0, is_torn: false };
        // The outline may have moved since it was sized up.
        let check = |counts| match self.estimate {
            Some(estimate) if outgrows(counts, estimate) => Err(TrimError::Unsettled),
            _ => Ok(()),
        };
        if let Some(grid) = self.grid {
            let lines = [0, 1].map(|axis| self.fixed_lines(axis, window, grid));
            check(lines.clone().map(|(numbers, _)| numbers.count() as f64))?;
            return Ok(unchecked(
                lines.map(|(numbers, [start, step])| numbers.map(|i| Sample::from(start + i as f64 * step)).collect()),
            ));
        } else if self.is_plain(sheet) {
            return Ok(unchecked(window.map(|ends| ends.map(Sample::from).into())));
        }
        let surface = self.chart.unrolled(draft.as_ref().map_or(window, |(window, _)| *window))?;
        let draft = draft.map_or_else(|| Draft::of_window(&surface, window, sheet.budget), |(_, draft)| draft);
        check(draft.counts())?;
        Ok(draft.finish(&surface))
    }

    /// The numbers of the fixed grid's lines that cover a window, its first line, and its step.
    fn fixed_lines(&self, axis: usize, window: Window, grid: [usize; 2]) -> (std::ops::RangeInclusive<i64>, [f64; 2]) {
        let [start, end] = self.chart.surface().domain()[axis];
        let step = (end - start) / (grid[axis] - 1) as f64;
        let [first, last] = window[axis].map(|t| (t - start) / step);
        let first = (first + 1e-9).floor() as i64;
        (first..=((last - 1e-9).ceil() as i64).max(first + 1), [start, step])
    }
}
