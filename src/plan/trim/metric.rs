//! The metric plane, in which a trimmed face is triangulated.
//!
//! Triangles that are well shaped in (u, v) may be slivers on the surface, so each parameter is
//! stretched to its length there. But a cylinder wants long triangles along its axis, where it does
//! not bend. A grid cell therefore counts as little longer than it is wide, whatever its true length.

use glam::{DVec2, DVec3};

use crate::brep::domain::{Domain, UvBox};
use crate::geometry::range::leading;
use crate::geometry::{Direction, Sample};
use crate::plan::grid::ParameterGrid;
use crate::plan::measure::along;

/// The longest that a cell is in the plane, in typical cells of the other direction.
const LONGEST_CELL: f64 = 1.5;
/// A single cell is measured in this many parts, in case its parameter runs unevenly.
const PARTS: usize = 8;
/// A round hole's samples lie on one circle, where every Delaunay test needs slow exact arithmetic.
/// A slight stretch in v avoids that.
const STRETCH: [f64; 2] = [1.0, 1.0 + 1.0 / 1024.0];

pub(super) struct MetricPlane {
    /// The grid's lines, each once.
    pub lines: [Vec<f64>; 2],
    /// Where they are in the plane.
    pub marks: [Vec<f64>; 2],
    pub creases: [Vec<f64>; 2],
    pub deviation: f64,
    pub is_capped: bool,
    /// Parameters and their places in the plane, between which the map is linear.
    scales: [[Vec<f64>; 2]; 2],
}

impl MetricPlane {
    pub fn new(domain: &Domain, grid: &ParameterGrid) -> Self {
        let lines =
            grid.axes.each_ref().map(|axis| axis.chunk_by(|a, b| a.t == b.t).map(|same| same[0].t).collect::<Vec<_>>());
        let creases = grid
            .axes
            .each_ref()
            .map(|axis| axis.array_windows().filter(|[a, b]| a.t == b.t).map(|[a, _]| a.t).collect());
        let uv_box = lines.each_ref().map(|lines| [lines[0], lines[lines.len() - 1]]);
        let stops = Direction::BOTH.map(|direction| match lines[direction.index()][..] {
            [start, end] if domain.surface().counts()[direction.index()] > 2 => {
                (0..=PARTS).map(|i| along([start, end], i as f64 / PARTS as f64)).collect()
            }
            _ => lines[direction.index()].clone(),
        });
        let lengths = Direction::BOTH.map(|direction| lengths(domain, direction, &stops[direction.index()], uv_box));
        let scales = [0, 1].map(|axis| {
            let longest =
                if lines[1 - axis].len() > 2 { LONGEST_CELL * median(&lengths[1 - axis]) } else { f64::INFINITY };
            let cells = lengths[axis].chunks(lengths[axis].len() / (lines[axis].len() - 1));
            let steps = cells.flat_map(|parts| {
                let factor = (longest / parts.iter().sum::<f64>()).min(1.0) * STRETCH[axis];
                parts.iter().map(move |part| part * factor)
            });
            let places = steps.scan(0.0, |place, step| Some(*place + step).inspect(|next| *place = *next));
            [stops[axis].clone(), std::iter::once(0.0).chain(places).collect()]
        });
        let marks =
            [0, 1].map(|axis| lines[axis].iter().map(|&t| convert(t, &scales[axis][0], &scales[axis][1])).collect());
        Self { lines, marks, creases, deviation: grid.deviation, is_capped: grid.is_capped, scales }
    }

    pub fn uv_box(&self) -> UvBox {
        self.lines.each_ref().map(|lines| [lines[0], lines[lines.len() - 1]])
    }

    pub fn place(&self, uv: DVec2) -> DVec2 {
        [0, 1].map(|axis| convert(uv[axis], &self.scales[axis][0], &self.scales[axis][1])).into()
    }

    pub fn uv(&self, place: DVec2) -> DVec2 {
        [0, 1].map(|axis| convert(place[axis], &self.scales[axis][1], &self.scales[axis][0])).into()
    }

    /// How many cells lie between two places, in the direction where that is most.
    pub fn cells_between(&self, [a, b]: [DVec2; 2]) -> f64 {
        let index = |axis: usize, place: DVec2| {
            let (cell, fraction) = locate(place[axis], &self.marks[axis]);
            cell as f64 + fraction
        };
        (0..2).map(|axis| (index(axis, a) - index(axis, b)).abs()).fold(0.0, f64::max)
    }

    /// Whether the normal at `uv` depends on the side that it is seen from.
    pub fn is_on_crease(&self, axis: usize, uv: DVec2) -> bool {
        self.creases[axis].binary_search_by(|crease| crease.total_cmp(&uv[axis])).is_ok()
    }

    /// The surface's parameters at `uv`, as a triangle that reaches it from `inside` sees them.
    pub fn sample(&self, domain: &Domain, uv: DVec2, inside: DVec2) -> [Sample; 2] {
        [0, 1].map(|axis| {
            let [low, high] = self.uv_box()[axis];
            let below = if self.is_on_crease(axis, uv) {
                inside[axis] < uv[axis]
            } else {
                uv[axis] >= high - 1e-9 * (high - low)
            };
            domain.wrapped(axis, Sample { t: uv[axis], below })
        })
    }
}

/// The interval that holds a value, or the nearest, and how far along it the value is.
pub(super) fn locate(value: f64, stops: &[f64]) -> (usize, f64) {
    let interval = leading(&stops[1..stops.len() - 1], |stop| stop <= value);
    let width = stops[interval + 1] - stops[interval];
    (interval, if width > 0.0 { (value - stops[interval]) / width } else { 0.0 })
}

fn convert(value: f64, from: &[f64], to: &[f64]) -> f64 {
    let (interval, fraction) = locate(value, from);
    along([to[interval], to[interval + 1]], fraction)
}

/// The mean distance on the surface between neighbouring stops; never zero.
fn lengths(domain: &Domain, direction: Direction, stops: &[f64], uv_box: UvBox) -> Vec<f64> {
    let across = [0.15, 0.5, 0.85].map(|fraction| along(uv_box[direction.other().index()], fraction));
    let points_at = |&t: &f64| across.map(|s| domain.point(direction.pair(t, s).into()));
    let points: Vec<[DVec3; 3]> = stops.iter().map(points_at).collect();
    let lengths: Vec<f64> =
        points.array_windows().map(|[a, b]| (0..3).map(|i| a[i].distance(b[i])).sum::<f64>() / 3.0).collect();
    let total: f64 = lengths.iter().sum();
    lengths.iter().map(|length| if total > 0.0 { length.max(1e-9 * total) } else { 1.0 }).collect()
}

fn median(values: &[f64]) -> f64 {
    *values.to_vec().select_nth_unstable_by(values.len() / 2, f64::total_cmp).1
}
