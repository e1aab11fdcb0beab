//! Cuts a closed surface open, so that a boundary which goes round it closes in the plane.
//!
//! Segments are cut at the seam and moved into one period. Where they now stop on the uv box's
//! border, the face goes on along that border until another starts.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::boundary::{Boundary, BoundaryPoint, Context, Origin, Segment, area_of, uv_box_of};
use crate::plan::grid::UvBox;
use crate::plan::sheet::BORDERS;

/// A place on the border of the uv box.
#[derive(Clone, Copy)]
struct Stop {
    border: usize,
    t: f64,
    /// Segments that end here, less those that start.
    arrivals: i32,
}

/// `corner` is where the uv box starts in each periodic direction.
pub(super) fn cut_open(context: Context<'_, '_>, boundary: &mut Boundary, corner: DVec2) {
    let corner = context.chart.lifted(corner, corner);
    let mut uv_box = context.chart.surface().domain();
    for axis in 0..2 {
        if let Some(period) = context.chart.period(axis) {
            uv_box[axis] = [corner[axis], corner[axis] + period];
            fold(context, boundary, axis, uv_box[axis]);
        }
    }
    close(context, boundary, uv_box);
}

/// Moves every segment between two lines that are a period apart.
fn fold(context: Context<'_, '_>, boundary: &mut Boundary, axis: usize, [start, end]: [f64; 2]) {
    let period = end - start;
    let [first, last] = uv_box_of(&boundary.segments)[axis].map(|t| ((t - start) / period).floor() as i32);
    let lines: Vec<f64> = (first..=last.saturating_add(1)).map(|lap| start + f64::from(lap) * period).collect();
    boundary.cut_along(context, axis, &lines);
    for segment in &mut boundary.segments {
        let [from, to] = segment.uvs();
        // One that lies on a line goes to the border where the face, on its left, is inside.
        let face_is_lower = (to - from).perp()[axis] < 0.0;
        let middle = from.midpoint(to)[axis];
        let line =
            lines[lines.partition_point(|&line| line < middle || line == middle && !face_is_lower).saturating_sub(1)];
        let mut shift = DVec2::ZERO;
        shift[axis] = start - line;
        segment.shift(shift);
    }
}

fn close(context: Context<'_, '_>, boundary: &mut Boundary, uv_box: UvBox) {
    let chart = context.chart;
    // Places that are one point in space have one name.
    let name = |uv: DVec2| {
        let is_on = |border: usize| uv[BORDERS[border].along.other().index()] == BORDERS[border].across(uv_box);
        let wrapped =
            [0, 1].map(|i| if chart.period(i).is_some() && uv[i] == uv_box[i][1] { uv_box[i][0] } else { uv[i] });
        (0..4)
            .find(|&border| chart.poles[border].is_some() && is_on(border))
            .ok_or(wrapped.map(|t| (t + 0.0).to_bits()))
    };
    let (stops, nodes) = stops(context, &boundary.segments, uv_box);
    let mut anchors: FxHashMap<_, u32> = nodes.iter().map(|node| (name(node.uv), node.anchor)).collect();
    let mut stretches = Vec::new();
    let mut level = 0;
    for (stop, next) in stops.iter().zip(stops.iter().cycle().skip(1)) {
        level += stop.arrivals;
        let ends = [stop, next].map(|stop| BoundaryPoint { uv: BORDERS[stop.border].uv(uv_box, stop.t), anchor: 0 });
        let closure = if chart.is_seam(BORDERS[stop.border]) { Origin::Seam } else { Origin::Open };
        let origin = if chart.poles[stop.border].is_some() { Origin::Pole } else { closure };
        stretches.extend((ends[0] != ends[1]).then_some((Segment { ends, origin }, level)));
    }
    // Levels are only known up to a constant: take the lowest that leaves the face an area.
    let lowest = stretches.iter().map(|&(_, level)| level).min().unwrap_or(0);
    let above = |floor: i32| {
        stretches.iter().flat_map(move |&(segment, level)| std::iter::repeat_n(segment, (level - floor) as usize))
    };
    let area = area_of(&boundary.segments.iter().copied().chain(above(lowest)).collect::<Vec<_>>());
    for mut segment in above(lowest - i32::from(area <= 0.0)) {
        for node in &mut segment.ends {
            let point = || chart.surface().point_at(chart.projector.wrapped(node.uv));
            node.anchor = *anchors.entry(name(node.uv)).or_insert_with(|| boundary.own_anchors.add(point()));
        }
        boundary.segments.push(segment);
    }
}

/// The uv box's corners and the places where segments meet its border, anticlockwise, and the
/// nodes there. A place on a seam is a stop on both sides of it.
fn stops(context: Context<'_, '_>, segments: &[Segment], uv_box: UvBox) -> (Vec<Stop>, Vec<BoundaryPoint>) {
    let mut stops: Vec<Stop> =
        (0..4).map(|border| Stop { border, t: BORDERS[border].range(uv_box)[0], arrivals: 0 }).collect();
    let mut nodes = Vec::new();
    for (node, arrivals) in segments.iter().flat_map(|segment| segment.ends.into_iter().zip([-1, 1])) {
        for (index, border) in BORDERS.into_iter().enumerate() {
            let t = node.uv[border.along.index()];
            if border.uv(uv_box, t) == node.uv && t != border.range(uv_box)[1] {
                nodes.push(node);
                stops.push(Stop { border: index, t, arrivals });
                let is_mirrored = context.chart.is_seam(border) && t != border.range(uv_box)[0];
                stops.extend(is_mirrored.then_some(Stop { border: (index + 2) % 4, t, arrivals: 0 }));
            }
        }
    }
    let progress = |stop: &Stop| if BORDERS[stop.border].rises { stop.t } else { -stop.t };
    stops.sort_by(|a, b| a.border.cmp(&b.border).then(progress(a).total_cmp(&progress(b))));
    (stops, nodes)
}
