//! A sheet's boundary in parameter space, as segments with the sheet on their left.

use std::ops::Range;

use glam::DVec2;

use super::chart::Chart;
use crate::plan::edges::{EdgeGraph, Leg, Request};
use crate::plan::grid::UvBox;
use crate::plan::measure::along;
use crate::plan::object_mesh::OwnAnchors;
use crate::plan::sheet::Sheet;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BoundaryPoint {
    pub uv: DVec2,
    pub anchor: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub ends: [BoundaryPoint; 2],
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    /// A chord of an edge, between two parameters of one of the sheet's sides.
    Edge { leg: Leg, side: usize, range: [f64; 2] },
    /// All of it is one point in space.
    Pole,
    /// A cut through a closed surface, whose twin is a period away.
    Seam,
    /// It closes the boundary where the file gives no edge.
    Open,
}

/// The segments close up, but come in no order.
#[derive(Clone, Debug, Default)]
pub(super) struct Boundary {
    pub segments: Vec<Segment>,
    pub own_anchors: OwnAnchors,
    /// Loops that the file had the wrong way round.
    pub reversed_sides: Vec<Range<usize>>,
    /// Some edge of the sheet is not among the segments.
    pub lacks_edges: bool,
    /// Samples that would make it better.
    pub requests: Vec<Request>,
}

/// What the stages of trimming share.
#[derive(Clone, Copy)]
pub(super) struct Context<'s, 'm> {
    /// The sheet's place in the edge graph.
    pub index: usize,
    pub sheet: &'s Sheet<'m>,
    pub chart: &'s Chart<'m>,
    pub graph: &'s EdgeGraph,
}

impl Segment {
    pub fn uvs(&self) -> [DVec2; 2] {
        self.ends.map(|node| node.uv)
    }

    pub fn reversed(self) -> Self {
        let origin = match self.origin {
            Origin::Edge { leg, side, range: [start, end] } => Origin::Edge { leg, side, range: [end, start] },
            other => other,
        };
        Self { ends: [self.ends[1], self.ends[0]], origin }
    }

    pub fn shift(&mut self, by: DVec2) {
        self.ends.iter_mut().for_each(|node| node.uv += by);
    }

    /// Asks for a sample part of the way along it, if it is on an edge.
    pub fn request(&self, fraction: f64) -> Option<Request> {
        let Origin::Edge { leg, range, .. } = self.origin else { return None };
        Some(Request { leg, t: along(range, fraction) })
    }
}

impl Boundary {
    /// The boundary of a sheet whose sides know their parameters.
    pub fn of_trims(Context { index, sheet, graph, .. }: Context<'_, '_>, joints: &[DVec2]) -> Self {
        let [low, high] = [0, 1].map(|end| DVec2::from(sheet.surface().domain().map(|range| range[end])));
        let mut segments = Vec::new();
        for (number, side) in sheet.sides.iter().enumerate() {
            let samples = graph.samples(index, number, side.range);
            let node = |i: usize| {
                let joint = [0, samples.len() - 1].iter().position(|&end| end == i).map(|end| joints[side.joints[end]]);
                BoundaryPoint {
                    uv: joint.or_else(|| side.uv(samples[i].t)).unwrap_or(low).clamp(low, high),
                    anchor: samples[i].anchor,
                }
            };
            let nodes: Vec<BoundaryPoint> = (0..samples.len()).map(node).collect();
            for (&ends, [from, to]) in nodes.array_windows().zip(samples.array_windows()) {
                let origin =
                    from.leg.map_or(Origin::Pole, |leg| Origin::Edge { leg, side: number, range: [from.t, to.t] });
                segments.push(Segment { ends, origin });
            }
        }
        Self { segments, ..Self::default() }
    }

    /// Makes segments end on the lines of one axis instead of crossing them. Nodes that are all
    /// but on a line move onto it. Any other crossing asks for a sample, and until it has one
    /// borrows the anchor of its nearer end.
    pub fn cut_along(&mut self, context: Context<'_, '_>, axis: usize, lines: &[f64]) {
        if lines.is_empty() {
            return;
        }
        let [low, high] = uv_box_of(&self.segments)[axis];
        let snap = |uv: &mut DVec2| {
            let next = lines.partition_point(|&line| line < uv[axis]);
            for &line in &lines[next.saturating_sub(1)..lines.len().min(next + 1)] {
                let offset = (uv[axis] - line).abs();
                let speed =
                    || context.chart.surface().frame_at(context.chart.projector.wrapped(*uv))[1 + axis].length();
                if offset > 0.0 && offset <= 1e-3 * (high - low) && offset * speed() <= context.sheet.tolerances.slack()
                {
                    uv[axis] = line;
                    return;
                }
            }
        };
        let mut pending = std::mem::take(&mut self.segments);
        pending.iter_mut().flat_map(|segment| &mut segment.ends).for_each(|node| snap(&mut node.uv));
        pending.reverse();
        while let Some(segment) = pending.pop() {
            let [from, to] = segment.ends;
            let next = lines.partition_point(|&line| line <= from.uv[axis].min(to.uv[axis]));
            let Some(&line) = lines.get(next).filter(|&&line| line < from.uv[axis].max(to.uv[axis])) else {
                self.segments.push(segment);
                continue;
            };
            self.requests.extend(segment.request(crossing(context, &segment, axis, line)));
            let fraction = (line - from.uv[axis]) / (to.uv[axis] - from.uv[axis]);
            let mut cut = BoundaryPoint {
                uv: context.chart.lifted(from.uv.lerp(to.uv, fraction), from.uv.lerp(to.uv, fraction)),
                ..segment.ends[usize::from(fraction > 0.5)]
            };
            cut.uv[axis] = line;
            pending.extend([[cut, to], [from, cut]].map(|ends| Segment { ends, ..segment }));
        }
    }
}

/// How far along its side's parameters a segment's true curve meets a line, by false position.
fn crossing(Context { sheet, chart, .. }: Context<'_, '_>, segment: &Segment, axis: usize, line: f64) -> f64 {
    let Origin::Edge { side, range, .. } = segment.origin else { return 0.5 };
    let mut bracket = [0, 1].map(|end| (end as f64, segment.ends[end].uv));
    let mut fraction = 0.5;
    for _ in 0..12 {
        let [(start, from), (end, to)] = bracket;
        let between = (line - from[axis]) / (to[axis] - from[axis]);
        if !(1e-9..=1.0 - 1e-9).contains(&between) {
            break;
        }
        fraction = along([start, end], between);
        let t = along(range, fraction);
        let uv = sheet.sides[side].uv(t).unwrap_or_else(|| {
            let point = sheet.point(side, t);
            chart.projector.descend(point, &chart.projector.foot(point, from.lerp(to, between))).uv
        });
        bracket[usize::from((uv[axis] < line) != (from[axis] < line))] = (fraction, uv);
    }
    fraction
}

/// The smallest uv box that holds the segments.
pub(super) fn uv_box_of(segments: &[Segment]) -> UvBox {
    let points = segments.iter().flat_map(Segment::uvs);
    let (low, high) =
        points.fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), uv| (low.min(uv), high.max(uv)));
    [[low.x, high.x], [low.y, high.y]]
}

/// The area that closed segments wind round, anticlockwise.
pub(super) fn area_of(segments: &[Segment]) -> f64 {
    let Some(origin) = segments.first().map(|segment| segment.ends[0].uv) else { return 0.0 };
    segments.iter().map(Segment::uvs).map(|[a, b]| (a - origin).perp_dot(b - origin)).sum::<f64>() / 2.0
}
