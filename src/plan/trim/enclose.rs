//! Makes one boundary of a B-rep face's loops.
//!
//! Where geometry leaves no doubt which side of a loop the face is on, it overrules the file's
//! flags. Loops that close in the plane are used as they are, however many periods they span.
//! Those that go round the surface, or leave all of it but holes, need it cut open.

use glam::DVec2;

use super::boundary::{Boundary, Context, Origin, Segment, area_of, uv_box_of};
use super::seam;
use super::trace::Ring;
use crate::plan::measure::{along, ray_crossing};
use crate::plan::sheet::BORDERS;

/// The most laps in which a hole is looked for.
const MAX_SHIFTS: usize = 4096;

pub(super) fn enclose(context: Context<'_, '_>, mut rings: Vec<Ring>, boundary: &mut Boundary) {
    rings.retain(|ring| !ring.segments.is_empty());
    let cut = match rings.iter().find(|ring| ring.laps != [0, 0]).map(|ring| usize::from(ring.laps[0] == 0)) {
        Some(axis) => Some(arrange_band(context, &mut rings, axis)),
        None if rings.is_empty() => None,
        None => arrange_nest(context, &mut rings, boundary),
    };
    boundary.reversed_sides.extend(rings.iter().filter(|ring| ring.is_reversed).map(|ring| ring.sides.clone()));
    boundary.segments = rings.into_iter().flat_map(|ring| ring.segments).collect();
    if let Some(corner) = cut {
        seam::cut_open(context, boundary, corner);
    }
}

impl Ring {
    fn reverse(&mut self) {
        self.segments = self.segments.iter().rev().map(|segment| segment.reversed()).collect();
        self.laps = self.laps.map(|laps| -laps);
        self.is_reversed ^= true;
    }

    fn make_hole(&mut self) {
        if area_of(&self.segments) > 0.0 {
            self.reverse();
        }
    }

    fn winding(&self, point: DVec2) -> i32 {
        self.segments.iter().map(|segment| ray_crossing(point, segment.uvs())).sum()
    }

    /// A point of the ring that is unlikely to be where it touches another.
    fn probe(&self) -> DVec2 {
        let [from, to] = self.segments[self.segments.len() / 3].uvs();
        from.lerp(to, 0.4)
    }

    /// The mean of the other parameter over a ring that goes round along `axis`.
    fn level(&self, axis: usize) -> f64 {
        let steps = self
            .segments
            .iter()
            .map(Segment::uvs)
            .map(|[a, b]| DVec2::new(a.midpoint(b)[1 - axis], 1.0) * (b - a)[axis]);
        let sum: DVec2 = steps.sum();
        sum.x / sum.y
    }
}

/// Orients rings of which some go round along `axis`, and returns where to cut the surface.
fn arrange_band(context: Context<'_, '_>, rings: &mut [Ring], axis: usize) -> DVec2 {
    let chart = context.chart;
    rings.iter_mut().filter(|ring| ring.laps == [0, 0]).for_each(Ring::make_hole);
    let mut bands: Vec<&mut Ring> = rings.iter_mut().filter(|ring| ring.laps[axis] != 0).collect();
    bands.sort_by(|a, b| a.level(axis).total_cmp(&b.level(axis)));
    // The face is left of a ring, so on the higher side of one that goes up in u or down in v.
    let is_floor = |ring: &Ring| (ring.laps[axis] > 0) == (axis == 0);
    let is_pole = |end: usize| {
        (0..4).any(|i| BORDERS[i].along.index() == axis && BORDERS[i].end == end && chart.poles[i].is_some())
    };
    let first_is_floor = match (chart.period(1 - axis), bands.len() % 2, is_pole(0), is_pole(1)) {
        (None, 0, ..) | (None, _, false, true) => true,
        (None, _, true, false) => false,
        _ => is_floor(bands[0]),
    };
    for (i, ring) in bands.iter_mut().enumerate() {
        if is_floor(ring) != (first_is_floor == (i % 2 == 0)) {
            ring.reverse();
        }
    }
    // Cut through a sample, which saves adding one, and under a floor, which misses the face.
    let floor = bands.iter().find(|ring| is_floor(ring)).unwrap_or(&bands[0]);
    let mut corner = floor.segments[0].ends[0].uv;
    corner[1 - axis] = uv_box_of(&floor.segments)[1 - axis][0];
    corner
}

/// Orients rings that all close, and moves holes into the largest. Returns where to cut the
/// surface if that is needed.
fn arrange_nest(context: Context<'_, '_>, rings: &mut [Ring], boundary: &mut Boundary) -> Option<DVec2> {
    let chart = context.chart;
    let areas: Vec<f64> = rings.iter().map(|ring| area_of(&ring.segments)).collect();
    let largest = (0..rings.len()).max_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs()))?;
    rings.swap(0, largest);
    if areas[largest] < 0.0 {
        // A ring that reaches right round follows a seam, which no hole has.
        let extent = uv_box_of(&rings[0].segments).map(|[low, high]| high - low);
        let has_seam = (0..2).any(|axis| chart.period(axis).is_some_and(|period| extent[axis] > 0.999 * period));
        if (0..4).all(|border| chart.is_closed_at(border)) && !has_seam && !is_sliver(context, &rings[0]) {
            rings.iter_mut().for_each(Ring::make_hole);
            return Some(chart.surface().domain().map(|[start, _]| start).into());
        }
        rings[0].reverse();
    }
    let uv_box = uv_box_of(&rings[0].segments);
    let mut crosses_seam = false;
    for i in 1..rings.len() {
        let shift = shift_into(context, &rings[0], rings[i].probe());
        rings[i].segments.iter_mut().for_each(|segment| segment.shift(shift));
        let own = uv_box_of(&rings[i].segments);
        crosses_seam |= (0..2).any(|axis| {
            let ([low, high], Some(period)) = (uv_box[axis], chart.period(axis)) else { return false };
            (high - low - period).abs() < 1e-3 * period
                && (own[axis][0] < low - 1e-3 * period || own[axis][1] > high + 1e-3 * period)
        });
    }
    for i in 1..rings.len() {
        let others = || {
            rings.iter().enumerate().filter(|&(other, _)| other != i).map(|(_, ring)| ring.winding(rings[i].probe()))
        };
        if area_of(&rings[i].segments) > 0.0 && others().sum::<i32>() > 0 {
            rings[i].reverse();
        }
    }
    crosses_seam.then(|| {
        // The file's seam runs through a hole, so it gives way to one that stops there.
        let is_seam =
            |edge: usize| context.graph.edges[edge].uses.iter().filter(|user| user.sheet == context.index).count() == 2;
        rings[0].segments.retain(|segment| !matches!(segment.origin, Origin::Edge { leg, .. } if is_seam(leg.edge)));
        boundary.lacks_edges = true;
        DVec2::new(uv_box[0][0], uv_box[1][0])
    })
}

/// Whether a ring is so thin that the sign of its area is down to where its samples fell.
fn is_sliver(Context { sheet, chart, graph, .. }: Context<'_, '_>, ring: &Ring) -> bool {
    let [_, du, dv] = chart
        .surface()
        .frame_at(chart.projector.wrapped(uv_box_of(&ring.segments).map(|range| along(range, 0.5)).into()));
    let area = area_of(&ring.segments).abs() * du.cross(dv).length();
    let length: f64 = ring
        .segments
        .iter()
        .map(|segment| segment.ends.map(|node| graph.point(node.anchor)))
        .map(|[a, b]| a.distance(b))
        .sum();
    area < length * sheet.tolerances.tolerance.min(0.01 * length) / 2.0
}

/// The whole periods that take a point into a ring, or failing that nearest to it.
fn shift_into(context: Context<'_, '_>, outer: &Ring, point: DVec2) -> DVec2 {
    if context.chart.projector.periodic == [false; 2] {
        return DVec2::ZERO;
    }
    let uv_box = uv_box_of(&outer.segments);
    let periods = [0, 1].map(|axis| context.chart.period(axis));
    let laps_to = |axis: usize, t: f64| periods[axis].map_or(0.0, |period| (t - point[axis]) / period);
    let shift = |laps: [f64; 2]| DVec2::from([0, 1].map(|axis| laps[axis] * periods[axis].unwrap_or(0.0)));
    let [in_u, in_v] =
        [0, 1].map(|axis| laps_to(axis, uv_box[axis][0]).ceil() as i32..=laps_to(axis, uv_box[axis][1]).floor() as i32);
    let mut candidates = in_u.flat_map(|u| in_v.clone().map(move |v| shift([u, v].map(f64::from)))).take(MAX_SHIFTS);
    let nearest = || shift([0, 1].map(|axis| laps_to(axis, along(uv_box[axis], 0.5)).round()));
    candidates.find(|&shift| outer.winding(point + shift) != 0).unwrap_or_else(nearest)
}
