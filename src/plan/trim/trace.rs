//! Finds the parameters of a B-rep face's edges, by projecting their samples onto its surface.
//!
//! Each projection starts from the one before, so a loop stays on one sheet of a coiled surface,
//! and on a closed surface its parameters run on past the seam.

use std::ops::Range;

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::boundary::{BoundaryPoint, Context, Origin, Segment};
use crate::geometry::Bounds;
use crate::geometry::closest::SurfaceFoot;
use crate::plan::edges::Request;
use crate::plan::measure::{along, distance_to_segment, rising};
use crate::plan::sheet::{BORDERS, Trace};

/// One loop of a face, in order.
pub(super) struct Ring {
    pub segments: Vec<Segment>,
    /// How many periods its end is from its start, in u and v.
    pub laps: [i32; 2],
    pub sides: Range<usize>,
    pub is_reversed: bool,
}

/// A sample of a loop, and what leads on to the next.
#[derive(Clone, Copy)]
struct Stop {
    side: usize,
    anchor: u32,
    origin: Origin,
}

/// Remembers projections, for when edges gain samples.
#[derive(Default)]
pub(super) struct Tracer {
    feet: FxHashMap<(usize, u32), SurfaceFoot>,
    /// The farthest that the file's edges have been found from the surface.
    gap: f64,
}

impl Tracer {
    /// `None` if the loop is no more than a point.
    pub fn ring(&mut self, context: Context<'_, '_>, sides: Range<usize>, requests: &mut Vec<Request>) -> Option<Ring> {
        let mut stops = stops(context, sides.clone());
        let size = Bounds::of(stops.iter().map(|stop| context.graph.point(stop.anchor))).diagonal();
        let poles = Poles { context, radius: (0.05 * context.sheet.tolerances.tolerance).min(0.01 * size) };
        let mut places = self.places(&poles, &stops);
        for (i, stop) in stops.iter().enumerate() {
            let next = (i + 1) % stops.len();
            requests.extend(poles.request(stop, [places[i], places[next]], stops[next].anchor));
        }
        let first = places.iter().position(Result::is_ok)?;
        stops.rotate_left(first);
        places.rotate_left(first);
        let ring = lift(&poles, &stops, &places, sides);
        // A long step could as well have gone the other way round.
        let is_long = |[a, b]: [DVec2; 2], i: usize| {
            context.chart.period(i).is_some_and(|period| (b[i] - a[i]).abs() > period / 3.0)
        };
        let long = ring.segments.iter().filter(|segment| (0..2).any(|i| is_long(segment.uvs(), i)));
        requests.extend(long.filter_map(|segment| segment.request(0.5)));
        Some(ring)
    }

    /// Each stop's parameters, or the position of the pole that it is at.
    fn places(&mut self, poles: &Poles<'_, '_>, stops: &[Stop]) -> Vec<Result<DVec2, DVec3>> {
        let Context { chart, graph, .. } = poles.context;
        let mut previous = None;
        let place = |stop: &Stop| {
            let point = graph.point(stop.anchor);
            if let Some(foot) = chart.foot_on_plane(point) {
                return Ok(foot.uv);
            }
            let from = previous.take();
            poles.refuse(point)?;
            let foot = self
                .feet
                .get(&(stop.side, stop.anchor))
                .copied()
                .unwrap_or_else(|| self.project(poles.context, stop, from));
            poles.refuse(foot.frame[0])?;
            previous = Some(foot);
            Ok(foot.uv)
        };
        stops.iter().map(place).collect()
    }

    fn project(&mut self, context: Context<'_, '_>, stop: &Stop, previous: Option<SurfaceFoot>) -> SurfaceFoot {
        let (projector, point) = (context.chart.projector, context.graph.point(stop.anchor));
        let near_enough = context.sheet.tolerances.slack().max(2.0 * self.gap);
        // A corner may be on a seam that does not quite close. The edge that leaves it tells which side.
        let start = previous.unwrap_or_else(|| match stop.origin {
            Origin::Edge { side, range, .. } => {
                projector.closest(context.sheet.point(side, along(range, 0.3)), near_enough)
            }
            _ => projector.closest(point, near_enough),
        });
        let mut foot = projector.descend(point, &start);
        if foot.distance > near_enough {
            let closest = projector.closest(point, near_enough);
            foot = if closest.distance < 0.5 * foot.distance { closest } else { foot };
            self.gap = self.gap.max(foot.distance);
        }
        self.feet.insert((stop.side, stop.anchor), foot);
        foot
    }
}

/// A loop's samples, starting on an edge that is not a seam if there is one.
fn stops(Context { index, sheet, graph, .. }: Context<'_, '_>, sides: Range<usize>) -> Vec<Stop> {
    let id = |side: usize| if let Trace::Space(edge) = sheet.sides[side].trace { edge.id } else { 0 };
    let first = sides
        .clone()
        .find(|&side| sides.clone().filter(|&other| id(other) == id(side)).count() == 1)
        .unwrap_or(sides.start);
    let mut stops: Vec<Stop> = Vec::new();
    for side in (first..sides.end).chain(sides.start..first) {
        let samples = graph.samples(index, side, sheet.sides[side].range);
        stops.pop_if(|end| end.anchor == samples[0].anchor);
        for [from, to] in samples.array_windows() {
            let origin = from.leg.map(|leg| Origin::Edge { leg, side, range: [from.t, to.t] });
            stops.extend(origin.map(|origin| Stop { side, anchor: from.anchor, origin }));
        }
        stops.push(Stop { side, anchor: samples[samples.len() - 1].anchor, origin: Origin::Open });
    }
    let start = stops[0].anchor;
    stops.pop_if(|end| end.anchor == start);
    stops
}

struct Poles<'s, 'm> {
    context: Context<'s, 'm>,
    /// A point this near to a pole is at it.
    radius: f64,
}

impl Poles<'_, '_> {
    /// Fails with the pole that a point is at.
    fn refuse(&self, point: DVec3) -> Result<(), DVec3> {
        self.context
            .chart
            .poles
            .into_iter()
            .flatten()
            .find(|pole| pole.distance(point) <= self.radius)
            .map_or(Ok(()), Err)
    }

    /// The border that a pole stands for. Of two that coincide, it is the one nearer to `from`.
    fn border(&self, pole: DVec3, from: DVec2) -> usize {
        let chart = self.context.chart;
        let distance =
            |&i: &usize| (BORDERS[i].across(chart.surface().domain()) - from[BORDERS[i].along.other().index()]).abs();
        let there = (0..4).filter(|&i| chart.poles[i].is_some_and(|other| other.distance(pole) <= self.radius));
        there.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// Asks for a sample where a chord's curve runs over a pole, or between two.
    fn request(&self, stop: &Stop, places: [Result<DVec2, DVec3>; 2], next_anchor: u32) -> Option<Request> {
        let Context { sheet, chart, graph, .. } = self.context;
        let Origin::Edge { leg, side, range } = stop.origin else { return None };
        match places {
            [Err(from), Err(to)] => (from != to).then(|| Request { leg, t: along(range, 0.5) }),
            [Ok(_), Ok(_)] => chart.poles.into_iter().flatten().find_map(|pole| {
                let chord = [stop.anchor, next_anchor].map(|anchor| graph.point(anchor));
                let is_near = distance_to_segment(pole, chord) <= sheet.tolerances.tolerance + self.radius;
                let foot = is_near.then(|| sheet.sides[side].curve.closest_in(pole, rising(range)))?;
                (foot.distance <= self.radius).then_some(Request { leg, t: foot.t })
            }),
            _ => None,
        }
    }
}

/// Joins the places up without jumps. The first is no pole.
///
/// A loop that meets a pole runs along its border, from the parameter that it came in by to the
/// one that it leaves by. It can go round any number of times there for free, so the last such
/// run is chosen to bring the loop back to where it started.
fn lift(poles: &Poles<'_, '_>, stops: &[Stop], places: &[Result<DVec2, DVec3>], sides: Range<usize>) -> Ring {
    let chart = poles.context.chart;
    let mut nodes: Vec<(BoundaryPoint, Origin)> = Vec::with_capacity(stops.len() + 1);
    let mut last_run = None;
    let mut uv = places[0].unwrap_or_default();
    for i in (0..stops.len()).chain([0]) {
        let (Stop { anchor, origin, .. }, next) = (stops[i], (i + 1) % stops.len());
        match places[i] {
            Ok(place) => uv = chart.lifted(place, uv),
            Err(pole) => {
                let border = BORDERS[poles.border(pole, uv)];
                let axis = border.along.index();
                uv = border.uv(chart.surface().domain(), uv[axis]);
                if let Ok(place) = places[next] {
                    nodes.push((BoundaryPoint { uv, anchor }, Origin::Pole));
                    let mut leaving = chart.lifted(place, uv)[axis];
                    if let Some(period) = chart.period(axis) {
                        let (ahead, turns_back) =
                            (if border.rises { period } else { -period }, stops[i - 1].anchor == stops[next].anchor);
                        leaving += if turns_back || (leaving - uv[axis]) * ahead < 0.0 { ahead } else { 0.0 };
                        last_run = Some((nodes.len(), axis));
                    }
                    uv[axis] = leaving;
                }
            }
        }
        nodes.push((BoundaryPoint { uv, anchor }, origin));
    }
    let mut drift = uv - nodes[0].0.uv;
    if let Some((after, axis)) = last_run {
        nodes[after..].iter_mut().for_each(|(node, _)| node.uv[axis] -= drift[axis]);
        drift[axis] = 0.0;
    }
    let laps = [0, 1].map(|i| chart.period(i).map_or(0, |period| (drift[i] / period).round() as i32));
    let segments = nodes.array_windows().map(|&[(from, origin), (to, _)]| Segment { ends: [from, to], origin });
    Ring {
        segments: segments.filter(|segment| segment.ends[0] != segment.ends[1]).collect(),
        laps,
        sides,
        is_reversed: false,
    }
}
