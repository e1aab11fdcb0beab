//! Meshes a sheet that loops bound.
//!
//! Its edges' samples become a boundary in parameter space, over a grid chosen as for an
//! untrimmed surface. Cells well inside stay as they are, and the band along the boundary is
//! triangulated and refined. No stage moves a shared sample or adds one by itself: it asks the
//! edge graph, and runs again, so that the neighbour has the sample too.

mod band;
mod boundary;
mod chart;
mod enclose;
mod fit;
mod interior;
mod metric;
mod nodes;
mod seam;
mod steiner;
mod trace;
mod triangulate;

use boundary::{Boundary, Context, area_of, uv_box_of};
use chart::Chart;
use metric::MetricPlane;
use trace::Tracer;

use super::edges::{EdgeGraph, Request};
use super::grid::{GridSizing, ParameterGrid, UvBox, outgrows};
use super::object_mesh::ObjectMesh;
use super::sheet::{Extent, Sheet};
use super::{Axis, Layout};
use crate::geometry::{GeometryError, Sample};

/// A sheet may ask for this many samples for each chord and line that it starts with. Loops that
/// cross everywhere, or stray far from the surface, would never stop asking.
const REQUESTS_PER_CHORD: usize = 32;
const SPARE_REQUESTS: usize = 2048;
const MAX_EMPTY_RESULTS: usize = 5;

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
    /// The sheet's place in the edge graph.
    index: usize,
    chart: Chart<'m>,
    /// The vertices along u and v of the whole surface, if a grid was asked for.
    fixed_grid: Option<[usize; 2]>,
    tracer: Tracer,
    boundary: Boundary,
    draft: Option<(UvBox, GridSizing)>,
    metric: Option<MetricPlane>,
    /// The grid's columns and rows, if they have been sized up.
    estimate: Option<[f64; 2]>,
    /// How many more samples it may ask for, once it has been traced.
    allowance: Option<usize>,
    /// How often it has come out with no triangles.
    empty_results: usize,
    effort: steiner::Effort,
}

impl<'m> Trimmer<'m> {
    pub fn new(index: usize, sheet: &Sheet<'m>, fixed_grid: Option<[usize; 2]>) -> Self {
        let chart = match sheet.extent {
            Extent::Bounded(_) => Chart::closed(sheet.surface(), sheet.tolerances),
            _ => Chart::plain(sheet.surface(), sheet.tolerances),
        };
        let (tracer, boundary, draft, metric, estimate, allowance, effort) = Default::default();
        Self {
            index,
            chart,
            fixed_grid,
            tracer,
            boundary,
            draft,
            metric,
            estimate,
            allowance,
            empty_results: 0,
            effort,
        }
    }

    /// Finds the boundary from the edges' present samples.
    pub fn trace(&mut self, sheet: &Sheet<'m>, graph: &EdgeGraph) -> Result<Vec<Request>, TrimError> {
        let context = Context { index: self.index, sheet, chart: &self.chart, graph };
        self.boundary = Boundary::default();
        match &sheet.extent {
            Extent::Trimmed(joints) => self.boundary = Boundary::of_trims(context, joints),
            Extent::Bounded(loops) => {
                let rings = loops
                    .iter()
                    .filter_map(|sides| self.tracer.ring(context, sides.clone(), &mut self.boundary.requests));
                enclose::enclose(context, rings.collect(), &mut self.boundary);
            }
            Extent::Whole => {}
        }
        if self.boundary.segments.iter().any(|segment| !segment.uvs().iter().all(|uv| uv.is_finite())) {
            return Err(TrimError::OutOfRange);
        }
        self.allowance.get_or_insert(REQUESTS_PER_CHORD * self.boundary.segments.len() + SPARE_REQUESTS);
        Ok(self.requests())
    }

    /// Drafts the grid under the traced boundary, and returns about how many triangles it makes.
    pub fn estimate(&mut self, sheet: &Sheet<'m>) -> Result<f64, TrimError> {
        let uv_box = self.uv_box();
        let [columns, rows] = match self.fixed_grid {
            Some(fixed_grid) => [0, 1].map(|axis| self.fixed_lines(axis, uv_box, fixed_grid).0.count() as f64),
            None if self.is_plain(sheet) => [1.0; 2],
            None => self
                .draft
                .insert((uv_box, GridSizing::of_uv_box(&*self.chart.unrolled(uv_box)?, uv_box, sheet.tolerances)))
                .1
                .counts(),
        };
        self.estimate = Some([columns, rows]);
        self.allowance =
            self.allowance.map(|left| left.saturating_add((REQUESTS_PER_CHORD as f64 * (columns + rows)) as usize));
        // Even the cells outside the boundary take a little room.
        let covered =
            (area_of(&self.boundary.segments) / uv_box.iter().map(|[low, high]| high - low).product::<f64>()).max(0.1);
        Ok(2.0 * columns * rows * covered.min(1.0) + self.boundary.segments.len() as f64)
    }

    /// Fits the traced boundary to the grid.
    pub fn fit(&mut self, sheet: &Sheet<'m>, graph: &EdgeGraph) -> Result<Vec<Request>, TrimError> {
        let uv_box = self.uv_box();
        // More samples let a boundary bulge a little, which the band can take.
        let covers = |old: UvBox| {
            (0..2).all(|i| (old[i][0] - uv_box[i][0]).max(uv_box[i][1] - old[i][1]) <= 0.05 * (old[i][1] - old[i][0]))
        };
        if !self.metric.as_ref().is_some_and(|metric| covers(metric.uv_box())) {
            let draft = self.draft.take().filter(|(old, _)| covers(*old));
            self.metric = Some(MetricPlane::new(&self.chart, &self.grid(sheet, uv_box, draft)?));
        }
        let context = Context { index: self.index, sheet, chart: &self.chart, graph };
        fit::fit(
            context,
            self.metric.as_ref().expect("it was just made"),
            &mut self.boundary,
            self.fixed_grid.is_some(),
        );
        Ok(self.requests())
    }

    /// Triangulates the fitted boundary.
    pub fn triangulate(
        &mut self,
        sheet: &Sheet<'m>,
        graph: &EdgeGraph,
    ) -> Result<(ObjectMesh, Vec<Request>), TrimError> {
        let metric = self.metric.as_ref().filter(|_| !sheet.sides.is_empty()).ok_or(TrimError::Empty)?;
        let context = Context { index: self.index, sheet, chart: &self.chart, graph };
        let refines = self.fixed_grid.is_none() && !self.is_plain(sheet);
        let (mesh, requests) =
            triangulate::triangulate(context, metric, &self.boundary, refines.then_some(&mut self.effort))?;
        if self.effort.is_spent() {
            self.allowance = Some(0);
        }
        let is_empty = matches!(&mesh.layout, Layout::Face(face) if face.triangles.is_empty());
        let is_lost = is_empty && !triangulate::is_covered(context, metric, &self.boundary);
        self.empty_results += usize::from(is_lost);
        self.boundary.requests = requests;
        let requests = self.requests();
        // More samples may yet open a sliver up.
        let may_open =
            || self.empty_results < MAX_EMPTY_RESULTS && requests.iter().any(|request| graph.has_room(sheet, request));
        if is_lost && !may_open() { Err(TrimError::Empty) } else { Ok((mesh, requests)) }
    }

    /// The boundary's requests; none if they are more than the sheet may still make.
    fn requests(&mut self) -> Vec<Request> {
        let requests = std::mem::take(&mut self.boundary.requests);
        let Some(left) = self.allowance.and_then(|left| left.checked_sub(requests.len())) else { return Vec::new() };
        self.allowance = Some(left);
        requests
    }

    /// Whether any triangle at all meets the tolerances.
    fn is_plain(&self, sheet: &Sheet<'m>) -> bool {
        self.chart.is_plane() && sheet.tolerances.max_edge.is_infinite()
    }

    /// The boundary's uv box, within the surface and with some area.
    fn uv_box(&self) -> UvBox {
        let uv_box = uv_box_of(&self.boundary.segments);
        [0, 1].map(|axis| {
            let ([start, end], [low, high]) = (self.chart.surface().domain()[axis], uv_box[axis]);
            let least = (1e-9 * (end - start)).max(64.0 * f64::EPSILON * start.abs().max(end.abs())).min(end - start);
            match self.chart.period(axis) {
                _ if low > high => [start, end],
                Some(_) => [low, high.max(low + least)],
                None => [low.min(end - least).max(start), high.max(low.max(start) + least).min(end)],
            }
        })
    }

    fn grid(
        &self,
        sheet: &Sheet<'m>,
        uv_box: UvBox,
        draft: Option<(UvBox, GridSizing)>,
    ) -> Result<ParameterGrid, TrimError> {
        let unchecked = |axes: [Axis; 2]| ParameterGrid { axes, deviation: 0.0, is_torn: false };
        // The boundary may have moved since it was sized up.
        let check = |counts| match self.estimate {
            Some(estimate) if outgrows(counts, estimate) => Err(TrimError::Unsettled),
            _ => Ok(()),
        };
        if let Some(fixed_grid) = self.fixed_grid {
            let lines = [0, 1].map(|axis| self.fixed_lines(axis, uv_box, fixed_grid));
            check(lines.clone().map(|(numbers, _)| numbers.count() as f64))?;
            return Ok(unchecked(
                lines.map(|(numbers, [start, step])| numbers.map(|i| Sample::from(start + i as f64 * step)).collect()),
            ));
        } else if self.is_plain(sheet) {
            return Ok(unchecked(uv_box.map(|ends| ends.map(Sample::from).into())));
        }
        let surface = self.chart.unrolled(draft.as_ref().map_or(uv_box, |(uv_box, _)| *uv_box))?;
        let draft = draft.map_or_else(|| GridSizing::of_uv_box(&surface, uv_box, sheet.tolerances), |(_, draft)| draft);
        check(draft.counts())?;
        Ok(draft.finish(&surface))
    }

    /// The numbers of the fixed grid's lines that cover a uv box, its first line, and its step.
    fn fixed_lines(
        &self,
        axis: usize,
        uv_box: UvBox,
        fixed_grid: [usize; 2],
    ) -> (std::ops::RangeInclusive<i64>, [f64; 2]) {
        let [start, end] = self.chart.surface().domain()[axis];
        let step = (end - start) / (fixed_grid[axis] - 1) as f64;
        let [first, last] = uv_box[axis].map(|t| (t - start) / step);
        let first = (first + 1e-9).floor() as i64;
        (first..=((last - 1e-9).ceil() as i64).max(first + 1), [start, step])
    }
}
