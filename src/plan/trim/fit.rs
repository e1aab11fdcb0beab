//! Fits a boundary to the grid under it, and checks its chords against the surface.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::boundary::{Boundary, BoundaryPoint, Context, Origin, Segment};
use super::metric::MetricPlane;
use super::steiner::{ANGLE_ALLOWANCE, PROBED_SHARE, SMALLEST_TURNING_EDGE};
use crate::plan::measure::{distance_to_segment, turn, unit_normal};

/// The most pieces that one chord is cut into at a time.
const MAX_PIECES: f64 = 64.0;

/// `is_fixed` means that the grid is a grid that was asked for, which chords merely keep up with.
pub(super) fn fit(context: Context<'_, '_>, metric: &MetricPlane, boundary: &mut Boundary, is_fixed: bool) {
    divide_own_segments(context, metric, boundary);
    for axis in 0..2 {
        boundary.cut_along(context, axis, &metric.creases[axis]);
    }
    if context.chart.is_plane() && !is_fixed {
        return;
    }
    for segment in boundary.segments.iter().filter(|segment| matches!(segment.origin, Origin::Edge { .. })) {
        let places = segment.uvs().map(|uv| metric.place(uv));
        let need = if is_fixed { metric.cells_between(places) / 1.5 } else { need(context, metric, segment, places) };
        let pieces = need.ceil().min(MAX_PIECES) as usize;
        boundary.requests.extend((1..pieces).filter_map(|i| segment.request(i as f64 / pieces as f64)));
    }
}

/// How many chords a segment should be, for the surface along it to stay within the tolerances.
fn need(
    Context { sheet, chart, .. }: Context<'_, '_>,
    metric: &MetricPlane,
    segment: &Segment,
    places: [DVec2; 2],
) -> f64 {
    let inside = metric.uv(places[0].midpoint(places[1]) + (places[1] - places[0]).perp() * 1e-3);
    let frames = segment.uvs().map(|uv| chart.surface().frame_at(metric.sample(chart, uv, inside)));
    let cells = metric.cells_between(places);
    let probes = (2.0 * cells).round().clamp(2.0, MAX_PIECES) as usize;
    let sag = |i: usize| {
        let uv = metric.uv(places[0].lerp(places[1], i as f64 / probes as f64));
        distance_to_segment(chart.surface().point_at(chart.projector.wrapped(uv)), frames.map(|[point, ..]| point))
    };
    let by_distance = ((1..probes).map(sag).fold(0.0, f64::max) / (PROBED_SHARE * sheet.tolerances.sag())).sqrt();
    let is_at_pole =
        |end: usize| (1..3).any(|i| frames[end][i].length_squared() < 1e-8 * frames[1 - end][i].length_squared());
    if cells < SMALLEST_TURNING_EDGE || is_at_pole(0) || is_at_pole(1) {
        return by_distance;
    }
    let [first, last] = frames.map(|[_, du, dv]| unit_normal(du, dv));
    by_distance.max(turn(first, last) / (ANGLE_ALLOWANCE * sheet.tolerances.angle))
}

/// Gives the segments that no edge samples a node at each line that they cross.
fn divide_own_segments(Context { chart, .. }: Context<'_, '_>, metric: &MetricPlane, boundary: &mut Boundary) {
    let mut on_seams = FxHashMap::default();
    for segment in std::mem::take(&mut boundary.segments) {
        if matches!(segment.origin, Origin::Edge { .. }) {
            boundary.segments.push(segment);
            continue;
        }
        let [mut from, to] = segment.ends;
        let (start, step) = (from.uv, to.uv - from.uv);
        let axis = (metric.place(to.uv) - metric.place(start)).abs().max_position();
        let fraction = |line: f64| (line - start[axis]) / step[axis];
        let [low, high] = [start[axis].min(to.uv[axis]), start[axis].max(to.uv[axis])];
        let margin = 1e-9 * (high - low);
        let lines = &metric.lines[axis];
        let mut crossed: Vec<usize> = (lines.partition_point(|&line| line <= low + margin)
            ..lines.partition_point(|&line| line < high - margin))
            .collect();
        if step[axis] < 0.0 {
            crossed.reverse();
        }
        for line in crossed {
            let mut uv = start + step * fraction(lines[line]);
            uv[axis] = lines[line];
            let mut new_anchor = || boundary.own_anchors.add(chart.surface().point_at(chart.projector.wrapped(uv)));
            let anchor = match segment.origin {
                Origin::Pole => from.anchor,
                Origin::Seam => *on_seams.entry((axis, line)).or_insert_with(new_anchor),
                _ => new_anchor(),
            };
            boundary.segments.push(Segment { ends: [from, BoundaryPoint { uv, anchor }], ..segment });
            from = BoundaryPoint { uv, anchor };
        }
        boundary.segments.push(Segment { ends: [from, to], ..segment });
    }
}
