//! A first look at a face, from one point in each of a few cells: how large it is, and how many triangles it needs.

use super::sizing::SizingFunction;
use crate::brep::domain::UvBox;
use crate::geometry::range::along;
use crate::geometry::{Direction, Surface};
use crate::plan::face::PlanFace;
use crate::plan::measure::unit_normal;

/// The mean area of a finished triangle, in the metric. An equilateral one has 0.43. By trial.
const TRIANGLE_AREA: f64 = 0.35;
/// The most cells along one side.
const MAX_CELLS: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
struct Cell {
    /// Its sides on the surface, and in the metric.
    lengths: [f64; 2],
    chords: [f64; 2],
    triangles: f64,
}

#[derive(Clone, Debug)]
pub(in crate::plan) struct Survey {
    /// The sides of the cells in u and in v.
    pub(super) stops: [Vec<f64>; 2],
    /// v runs fastest.
    cells: Vec<Cell>,
    pub(super) sizing: SizingFunction,
}

impl Survey {
    /// `surface` is the face's, unrolled over its box. Where that bends, there are at least `fewest` cells to a side.
    pub fn new(face: &PlanFace<'_>, surface: &Surface, fewest: usize) -> Self {
        let stops = Direction::BOTH.map(|direction| {
            let is_straight =
                face.surface().counts()[direction.index()] == 2 && (fewest < MAX_CELLS || face.is_plain());
            stops(surface, direction, face.healed.uv_box[direction.index()], if is_straight { 1 } else { fewest })
        });
        let boxes = || stops[0].array_windows().flat_map(|&u| stops[1].array_windows().map(move |&v| [u, v]));
        let points: Vec<_> =
            boxes().map(|uv_box| surface.derivatives_at(uv_box.map(|range| along(range, 0.5).into()))).collect();
        let cell = |([u, v], at): (UvBox, &crate::geometry::SurfacePoint)| Cell {
            lengths: [at.du.length() * (u[1] - u[0]), at.dv.length() * (v[1] - v[0])],
            ..Cell::default()
        };
        let mut cells: Vec<Cell> = boxes().zip(&points).map(cell).collect();
        let extent =
            |axis: usize| cells.iter().map(|it| it.lengths[axis]).sum::<f64>() / (stops[1 - axis].len() - 1) as f64;
        let size = extent(0).hypot(extent(1)).max(1e-3 * face.domain().size);
        let sizing = SizingFunction::new(face.tolerances, [extent(0).min(extent(1)), size]);
        for ((cell, at), uv_box) in cells.iter_mut().zip(&points).zip(boxes()) {
            let (metric, [width, height]) =
                (sizing.metric(at, unit_normal(at.du, at.dv)), uv_box.map(|[low, high]| high - low));
            cell.chords = [metric.xx.sqrt() * width, metric.yy.sqrt() * height];
            cell.triangles = metric.determinant().max(0.0).sqrt() * width * height / TRIANGLE_AREA;
        }
        Self { stops, cells, sizing }
    }

    /// A survey that is fine enough to tell one region of the face from another.
    pub(super) fn detailed(face: &PlanFace<'_>, surface: &Surface) -> Self {
        Self::new(face, surface, MAX_CELLS)
    }

    /// About how many triangles a box within the face takes, if they are placed freely.
    pub fn triangles(&self, uv_box: UvBox) -> f64 {
        let shares = [0, 1].map(|axis| {
            let share = |&[low, high]: &[f64; 2]| (high.min(uv_box[axis][1]) - low.max(uv_box[axis][0])) / (high - low);
            self.stops[axis].array_windows().map(share).map(|share| share.max(0.0)).collect::<Vec<_>>()
        });
        let (mut inside, mut chords) = (0.0, [0.0; 2]);
        for (column, &across) in self.cells.chunks_exact(shares[1].len()).zip(&shares[0]) {
            for (cell, share) in column.iter().zip(&shares[1]).map(|(cell, up)| (cell, across * up)) {
                inside += share * cell.triangles;
                chords = [0, 1].map(|axis| chords[axis] + share * cell.chords[axis]);
            }
        }
        let [along_u, along_v] = [0, 1].map(|axis| (chords[axis] / shares[1 - axis].iter().sum::<f64>()).ceil());
        // A strip takes two triangles for each chord, however little area it has.
        (inside + along_u + along_v).max(2.0 * along_u.max(along_v))
    }

    /// The mean length on the surface of each interval between the stops of one axis; never zero.
    pub(super) fn lengths(&self, axis: usize) -> Vec<f64> {
        let counts = self.stops.each_ref().map(|stops| stops.len() - 1);
        let mut lengths = vec![0.0; counts[axis]];
        for (index, cell) in self.cells.iter().enumerate() {
            lengths[[index / counts[1], index % counts[1]][axis]] += cell.lengths[axis] / counts[1 - axis] as f64;
        }
        let total: f64 = lengths.iter().sum();
        lengths.iter().map(|length| if total.is_normal() { length.max(1e-6 * total) } else { 1.0 }).collect()
    }
}

/// From `fewest` to about [`MAX_CELLS`] intervals, which are dense where the knots are.
fn stops(surface: &Surface, direction: Direction, range: [f64; 2], fewest: usize) -> Vec<f64> {
    let spans = surface.knots(direction).spans_in(range).map(|(_, span)| span);
    let count = spans.clone().count().max(1);
    let (parts, stride) = (fewest.div_ceil(count), count.div_ceil(MAX_CELLS));
    let starts = spans.step_by(stride).flat_map(|span| (0..parts).map(move |i| along(span, i as f64 / parts as f64)));
    let least = 1e-6 * (range[1] - range[0]);
    let mut stops: Vec<f64> = [range[0]].into_iter().chain(starts.filter(|&t| t < range[1] - least)).collect();
    stops.dedup_by(|later, kept| *later <= *kept + least);
    stops.push(range[1]);
    stops
}
