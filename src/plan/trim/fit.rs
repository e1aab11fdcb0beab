//! Asks for the samples that a boundary needs before it is triangulated.

use super::boundary::{Boundary, Context, Segment};
use super::judge::{Arc, Judge};
use super::mesh::{Node, Side};
use super::plane::locate;
use super::probe::cost;
use super::start::Outline;
use crate::plan::edges::{Request, Wish};
use crate::plan::measure::distance_to_segment;

/// The most pieces that one chord is cut into at a time.
const MAX_PIECES: f64 = 64.0;
/// A chord may be this long in the metric, and is otherwise cut to the second length. By trial.
const LONGEST: f64 = 1.5;
const AIMED_AT: f64 = 1.2;
/// A chord that spans more than a half turn round a pole would pass on its wrong side. This leaves a margin.
const WIDEST_TURN: f64 = 2.0;
/// How many stranded nodes are looked at.
const MAX_STRANDED: usize = 64;

fn chords<'b>(outline: &'b Outline, boundary: &'b Boundary) -> impl Iterator<Item = ([&'b Node; 2], &'b Segment)> {
    outline.constraints.iter().filter_map(|constraint| {
        let Side::Boundary(segment) = constraint.side else { return None };
        Some((constraint.ends.map(|end| &outline.nodes[end as usize]), &boundary.segments[segment as usize]))
    })
}

fn pieces(segment: &Segment, need: f64, wish: fn(u32) -> Wish) -> Option<Request> {
    segment.request(0.5, wish(need.ceil().min(MAX_PIECES) as u32)).filter(|_| need > 1.0)
}

/// An edge is sampled for its curve, and the surface along it may need more.
pub(super) fn to_surface(judge: &Judge<'_>, outline: &Outline, boundary: &Boundary) -> Vec<Request> {
    let request = |(ends, segment): ([&Node; 2], &Segment)| {
        let normals = judge.prober.normals(ends);
        let by_distance = Arc::between(ends, normals).height.abs() / (1.05 * judge.prober.sizing.limit);
        let need = judge.stretch([ends[0].shown.distance_squared(ends[1].shown); 2], normals).max(by_distance).sqrt();
        let in_metric =
            ends.map(|end| end.metric.of(ends[1].place - ends[0].place)).into_iter().fold(f64::MAX, f64::min).sqrt();
        let turn = judge.prober.plane.turn(ends.map(|end| end.uv)) / WIDEST_TURN;
        match judge.corners {
            _ if turn > need.max(1.0) => pieces(segment, turn, Wish::Pieces),
            // Well-shaped triangles are as short along a cylinder as across it.
            Some(_) => pieces(segment, need.max(cost(ends[0], ends[1]).sqrt() / AIMED_AT), Wish::Pieces),
            None if in_metric > need.max(LONGEST) => pieces(segment, in_metric / AIMED_AT, Wish::Pieces),
            None => pieces(segment, need, Wish::Respaced),
        }
    };
    chords(outline, boundary).filter_map(request).collect()
}

/// With `--grid`, chords only keep up with the cells.
pub(super) fn to_grid(lines: &[Vec<f64>; 2], boundary: &Boundary) -> Vec<Request> {
    let request = |segment: &Segment| {
        let cells = |axis: usize| {
            let [from, to] = segment.uvs().map(|uv| locate(uv[axis], &lines[axis])).map(|(i, part)| i as f64 + part);
            (to - from).abs()
        };
        pieces(segment, cells(0).max(cells(1)) / 1.5, Wish::Pieces)
    };
    boundary.segments.iter().filter_map(request).collect()
}

fn halved_if_curved(context: Context<'_, '_>, segment: &Segment) -> Option<Request> {
    let floor = context.face.gap.max(context.face.tolerances.slack() / 100.0);
    segment.request(0.5, Wish::Pieces(2)).filter(|_| segment.sag(context) > floor)
}

/// Chords may cross where their curves do not. Of each such pair, the one that sags more is in the way.
pub(super) fn uncrossing(context: Context<'_, '_>, pairs: &[[&Segment; 2]]) -> Vec<Request> {
    let request =
        |&[a, b]: &[&Segment; 2]| halved_if_curved(context, if a.sag(context) > b.sag(context) { a } else { b });
    pairs.iter().filter_map(request).collect()
}

/// A small loop, or the far side of a sliver, can lie wholly between a chord and its curve.
pub(super) fn freeing(
    context: Context<'_, '_>,
    outline: &Outline,
    boundary: &Boundary,
    stranded: &[u32],
) -> Vec<Request> {
    let some = stranded.iter().step_by(stranded.len().div_ceil(MAX_STRANDED).max(1));
    let nodes: Vec<&Node> = some.filter_map(|&node| outline.nodes.get(node as usize)).collect();
    let request = |([a, b], segment): ([&Node; 2], &Segment)| {
        let reach = 1.5 * segment.sag(context);
        let strands = |node: &&Node| {
            ![a.anchor, b.anchor].contains(&node.anchor) && distance_to_segment(node.shown, [a.shown, b.shown]) <= reach
        };
        (nodes.is_empty() || nodes.iter().any(strands)).then(|| halved_if_curved(context, segment)).flatten()
    };
    chords(outline, boundary).filter_map(request).collect()
}
