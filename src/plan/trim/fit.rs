//! Fits a boundary to the grid under it, and checks its chords against the surface.

use glam::DVec2;

use super::boundary::{Boundary, BoundaryPoint, Chord, Context, Segment};
use super::metric::MetricPlane;
use super::steiner::{ANGLE_ALLOWANCE, PROBED_SHARE, SMALLEST_TURNING_EDGE};
use crate::brep::domain::BORDERS;
use crate::plan::edges::Request;
use crate::plan::face::PlanFace;
use crate::plan::measure::{distance_to_segment, rising, turn, unit_normal};

/// The most pieces that one chord is cut into at a time.
const MAX_PIECES: f64 = 64.0;

/// Returns the samples that the boundary needs. With `--grid`, which `is_fixed` means, chords only keep up with the cells.
pub(super) fn fit(
    context: Context<'_, '_>,
    metric: &MetricPlane,
    boundary: &mut Boundary,
    is_fixed: bool,
) -> Vec<Request> {
    let (face, mut requests) = (context.face, Vec::new());
    divide_degenerate_segments(metric, boundary);
    for axis in 0..2 {
        boundary.cut_along(face, axis, &metric.creases[axis], &mut requests);
    }
    let follows_surface = is_fixed || !face.domain().is_plane();
    for segment in boundary.segments.iter().filter(|segment| follows_surface && segment.chord.is_some()) {
        let nodes = grid_nodes(face, metric, segment).filter(|request| context.graph.has_room(face, request));
        let known = requests.len();
        requests.extend(nodes);
        if requests.len() > known {
            continue;
        }
        let places = segment.uvs().map(|uv| metric.place(uv));
        let need = if is_fixed { metric.cells_between(places) / 1.5 } else { need(face, metric, segment, places) };
        let pieces = need.ceil().min(MAX_PIECES) as usize;
        requests.extend((1..pieces).filter_map(|i| segment.request(i as f64 / pieces as f64)));
    }
    requests
}

/// The grid's nodes on a segment, if it runs along a side of the grid.
fn grid_nodes<'m>(
    face: &PlanFace<'_>,
    metric: &'m MetricPlane,
    segment: &Segment,
) -> impl Iterator<Item = Request> + 'm {
    let on_grid = segment.chord.filter(|chord| face.is_grid_line(chord.coedge.coedge));
    let border = on_grid.and_then(|chord| Some((chord, face.pcurve(chord.coedge.coedge).border()?)));
    border.into_iter().flat_map(|(Chord { coedge, range }, border)| {
        let (lines, [low, high]) = (&metric.lines[BORDERS[border].along.index()], rising(range));
        let after = lines[lines.partition_point(|&line| line <= low)..].iter();
        after.take_while(move |&&t| t < high).map(move |&t| Request { coedge, t })
    })
}

/// How many chords a segment should be, for the surface along it to stay within the tolerances.
fn need(face: &PlanFace<'_>, metric: &MetricPlane, segment: &Segment, places: [DVec2; 2]) -> f64 {
    let inside = metric.uv(places[0].midpoint(places[1]) + (places[1] - places[0]).perp() * 1e-3);
    let frames = segment.uvs().map(|uv| face.surface().frame_at(metric.sample(face.domain(), uv, inside)));
    let cells = metric.cells_between(places);
    let probes = (2.0 * cells).round().clamp(2.0, MAX_PIECES) as usize;
    let sag = |i: usize| {
        let uv = metric.uv(places[0].lerp(places[1], i as f64 / probes as f64));
        distance_to_segment(face.domain().point(uv), frames.map(|[point, ..]| point))
    };
    let by_distance = ((1..probes).map(sag).fold(0.0, f64::max) / (PROBED_SHARE * face.tolerances.sag())).sqrt();
    let is_at_pole =
        |end: usize| (1..3).any(|i| frames[end][i].length_squared() < 1e-8 * frames[1 - end][i].length_squared());
    if cells < SMALLEST_TURNING_EDGE || is_at_pole(0) || is_at_pole(1) {
        return by_distance;
    }
    let [first, last] = frames.map(|[_, du, dv]| unit_normal(du, dv));
    by_distance.max(turn(first, last) / (ANGLE_ALLOWANCE * face.tolerances.angle))
}

/// Gives a pole a point on each grid line, so that the triangles there fan out as the cells do.
fn divide_degenerate_segments(metric: &MetricPlane, boundary: &mut Boundary) {
    if boundary.segments.iter().all(|segment| segment.chord.is_some()) {
        return;
    }
    for segment in std::mem::take(&mut boundary.segments) {
        if segment.chord.is_some() {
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
            boundary.segments.push(Segment { ends: [from, BoundaryPoint { uv, ..from }], ..segment });
            from.uv = uv;
        }
        boundary.segments.push(Segment { ends: [from, to], ..segment });
    }
}
