//! Meshes a face that loops bound.
//!
//! Its edges' samples become a boundary in (u, v), over a grid chosen as for an untrimmed surface.
//! Cells well inside stay as they are. The band along the boundary is a constrained Delaunay
//! triangulation, refined by Steiner points. No stage moves a shared sample or adds one by itself:
//! it asks the edge graph, and runs again, so that the neighbour has the sample too.

mod band;
mod boundary;
mod fit;
mod interior;
mod metric;
mod nodes;
mod steiner;
#[cfg(test)]
mod tests;
mod triangulate;

use std::ops::RangeInclusive;

use boundary::{Boundary, Context, UvCache};
use metric::MetricPlane;

use super::edges::{EdgeGraph, Request};
use super::face::PlanFace;
use super::grid::{BoundsCache, GridSizing, ParameterGrid};
use super::object_mesh::ObjectMesh;
use super::{Layout, Options};
use crate::brep::heal::uv::area_of;
use crate::geometry::{GeometryError, Sample};

/// A face may ask for this many samples for each chord and line that it starts with. Loops that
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
    #[error("its loops wind round its surface too often: {0}")]
    Unrolling(#[from] GeometryError),
}

/// A trimmed face whose grid is sized up.
pub(super) struct TrimmedFace<'p> {
    /// Its place in the edge graph.
    pub index: usize,
    lines: Result<Lines<'p>, TrimError>,
    /// The share of its box that it covers.
    covered: f64,
    /// A diagram of it is wanted.
    is_observed: bool,
}

/// Where the lines of the grid under a face come from.
enum Lines<'p> {
    /// A plane needs none but the sides of its box.
    Border,
    /// For u and v: which lines of the grid that was asked for cover the face, its first line, and its step.
    Fixed([(RangeInclusive<i64>, [f64; 2]); 2]),
    Sized(Box<GridSizing<'p>>),
}

impl<'p> TrimmedFace<'p> {
    pub fn new(index: usize, face: &PlanFace<'p>, bounds: &'p BoundsCache, options: &Options) -> Self {
        let uv_box = face.healed.uv_box;
        let fixed_lines = |axis: usize, count: usize| {
            let [start, end] = face.surface().domain()[axis];
            let step = (end - start) / (count - 1) as f64;
            let [first, last] = uv_box[axis].map(|t| (t - start) / step);
            let first = (first + 1e-9).floor() as i64;
            (first..=((last - 1e-9).ceil() as i64).max(first.saturating_add(1)), [start, step])
        };
        let lines = match options.grid {
            Some(counts) => Ok(Lines::Fixed([0, 1].map(|axis| fixed_lines(axis, counts[axis])))),
            None if face.is_plain() => Ok(Lines::Border),
            None => GridSizing::of(face.healed, bounds, face.tolerances)
                .map(|it| Lines::Sized(it.into()))
                .map_err(TrimError::from),
        };
        let area = || area_of((0..face.coedges.len()).flat_map(|coedge| face.pcurve(coedge).segments()));
        let covered = match lines {
            Ok(Lines::Border) => 1.0,
            _ => area() / uv_box.iter().map(|[low, high]| high - low).product::<f64>(),
        };
        Self { index, lines, covered, is_observed: options.observed == Some(face.object) }
    }

    /// About how many triangles its grid makes.
    pub fn estimate(&self) -> f64 {
        let [columns, rows] = self.counts();
        // Even the cells outside the boundary take a little room.
        2.0 * columns * rows * if self.covered > 0.1 { self.covered.min(1.0) } else { 0.1 }
    }

    fn counts(&self) -> [f64; 2] {
        match &self.lines {
            Ok(Lines::Fixed(lines)) => {
                lines.each_ref().map(|(numbers, _)| *numbers.end() as f64 - *numbers.start() as f64)
            }
            Ok(Lines::Sized(sizing)) => sizing.counts(),
            Ok(Lines::Border) | Err(_) => [1.0; 2],
        }
    }

    fn grid(&self, face: &PlanFace<'p>) -> Result<ParameterGrid, TrimError> {
        let line = |[start, step]: [f64; 2], number: i64| Sample::from(start + number as f64 * step);
        Ok(match self.lines.as_ref().map_err(TrimError::clone)? {
            Lines::Border => ParameterGrid::unchecked(face.healed.uv_box.map(|ends| ends.map(Sample::from).into())),
            Lines::Fixed(lines) => ParameterGrid::unchecked(
                lines.clone().map(|(numbers, steps)| numbers.map(|i| line(steps, i)).collect()),
            ),
            Lines::Sized(sizing) => sizing.finish(),
        })
    }
}

/// What one face keeps between rounds of refining the edges.
pub(super) struct Trimmer<'t, 'p> {
    trimmed: &'t TrimmedFace<'p>,
    metric: Result<MetricPlane, TrimError>,
    uvs: UvCache,
    boundary: Boundary,
    /// How many more samples it may ask for, once it has a boundary.
    allowance: Option<usize>,
    /// It has wanted more samples than that.
    is_capped: bool,
    /// How often it has come out with no triangles.
    empty_results: usize,
    effort: steiner::Effort,
}

impl<'t, 'p> Trimmer<'t, 'p> {
    pub fn new(trimmed: &'t TrimmedFace<'p>, face: &PlanFace<'p>) -> Self {
        let metric = trimmed.grid(face).map(|grid| MetricPlane::new(face.domain(), &grid));
        let (uvs, boundary, allowance, is_capped, empty_results, effort) = Default::default();
        Self { trimmed, metric, uvs, boundary, allowance, is_capped, empty_results, effort }
    }

    /// Makes the boundary of the edges' present samples, and fits it to the grid.
    pub fn fit(&mut self, face: &PlanFace<'p>, graph: &EdgeGraph) -> Result<Vec<Request>, TrimError> {
        let (context, metric) =
            (Context { index: self.trimmed.index, face, graph }, self.metric.as_ref().map_err(TrimError::clone)?);
        self.boundary = Boundary::new(context, &mut self.uvs);
        if self.boundary.segments.iter().any(|segment| !segment.uvs().iter().all(|uv| uv.is_finite())) {
            return Err(TrimError::OutOfRange);
        }
        let chords = self.boundary.segments.len() + metric.lines[0].len() + metric.lines[1].len();
        self.allowance.get_or_insert(REQUESTS_PER_CHORD * chords + SPARE_REQUESTS);
        let requests = fit::fit(context, metric, &mut self.boundary, matches!(self.trimmed.lines, Ok(Lines::Fixed(_))));
        Ok(self.allowed(requests))
    }

    /// Triangulates the fitted boundary.
    pub fn triangulate(
        &mut self,
        face: &PlanFace<'p>,
        graph: &EdgeGraph,
    ) -> Result<(ObjectMesh, Vec<Request>), TrimError> {
        let (context, metric) =
            (Context { index: self.trimmed.index, face, graph }, self.metric.as_ref().map_err(TrimError::clone)?);
        let effort = matches!(self.trimmed.lines, Ok(Lines::Sized(_))).then_some(&mut self.effort);
        let (mut mesh, requests) =
            triangulate::triangulate(context, metric, &self.boundary, effort, self.trimmed.is_observed)?;
        if self.effort.is_spent() {
            self.allowance = Some(0);
        }
        let is_empty = matches!(&mesh.layout, Layout::Face(layout) if layout.triangles.is_empty());
        let is_lost = is_empty && !triangulate::is_covered(context, &self.boundary);
        self.empty_results += usize::from(is_lost);
        let requests = self.allowed(requests);
        mesh.is_capped |= self.is_capped;
        // More samples may yet open a sliver up.
        let may_open = || self.empty_results < MAX_EMPTY_RESULTS && requests.iter().any(|it| graph.has_room(face, it));
        if is_lost && !may_open() { Err(TrimError::Empty) } else { Ok((mesh, requests)) }
    }

    /// The requests; none if they are more than the face may still make.
    fn allowed(&mut self, requests: Vec<Request>) -> Vec<Request> {
        let Some(left) = self.allowance.and_then(|left| left.checked_sub(requests.len())) else {
            self.is_capped = true;
            return Vec::new();
        };
        self.allowance = Some(left);
        requests
    }
}
