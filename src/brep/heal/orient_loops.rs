//! Turns a face's loops so that the face is on their left in (u, v).
//!
//! Where geometry leaves no doubt which side of a loop the face is on, it overrules the file. On a
//! sphere or a torus both sides could be meant. Then a point that is known to be in the face
//! decides, and failing that the direction that the file gave.

use glam::DVec2;

use super::thresholds::{PERIOD_SLACK, SLIVER_SHARE};
use super::uv::{self, UvLoop, Workpiece, area_of};
use crate::brep::domain::{BORDERS, Domain};
use crate::brep::{Repair, Role};
use crate::geometry::range::along;

/// How often a polyline is halved to find which way round a thin loop runs.
const MAX_HALVINGS: usize = 6;
/// Loops may touch, so several points of one vote on which side of the others it is.
const PROBES: usize = 5;
/// The most laps in which a hole is looked for.
const MAX_SHIFTS: usize = 4096;

/// What the oriented loops still need, to bound the face in the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Need {
    Nothing,
    /// The face goes round the surface, or has no outer loop. Its box starts at this corner.
    Border(DVec2),
    /// The file's seam runs through a hole.
    AnotherSeam,
}

/// Turns a loop that is stated to be an outer loop or a hole.
pub(super) fn by_role(uv_loop: &mut UvLoop) {
    if uv_loop.role != Role::Directed && uv_loop.laps == [0, 0] {
        turn(uv_loop, uv_loop.role == Role::Outer);
    }
}

/// Turns all of a face's loops of edges. The points are `inside` the face.
pub(super) fn together(work: &mut Workpiece, loops: &mut [UvLoop], inside: &[DVec2]) -> Need {
    loops.iter_mut().for_each(by_role);
    let arrange = |loops: &mut [UvLoop], other_side: bool| match loops.iter().find(|it| it.laps != [0, 0]) {
        Some(round) => arrange_band(&work.domain, usize::from(round.laps[0] == 0), loops, other_side),
        None => arrange_nest(work, loops, other_side),
    };
    let mut need = arrange(loops, false);
    if inside.iter().map(|&point| side_of(&work.domain, loops, point)).sum::<i32>() < 0 {
        need = arrange(loops, true);
    }
    work.repairs.add_if(loops.iter().any(|it| it.is_reversed && it.role == Role::Directed), Repair::LoopReversed);
    need
}

/// Whether a loop runs anticlockwise; `None` if it is too thin to tell.
fn is_anticlockwise(uv_loop: &mut UvLoop) -> Option<bool> {
    for _ in 0..MAX_HALVINGS {
        // The area between an arc and its chord is a twelfth of the cross product of neighbouring chords.
        let curved = uv_loop.coedges.iter().map(|coedge| &coedge.pcurve).filter(|pcurve| !pcurve.is_polygonal());
        let corners = curved.flat_map(|pcurve| pcurve.polyline.array_windows());
        let doubt: f64 = corners.map(|[a, b, c]| (b.uv - a.uv).perp_dot(c.uv - b.uv).abs() / 3.0).sum();
        let area = area_of(uv_loop.segments());
        if area.abs() > doubt {
            return Some(area > 0.0);
        }
        uv_loop.coedges.iter_mut().for_each(|coedge| _ = coedge.pcurve.halve_where(|_| doubt > 0.0));
    }
    None
}

fn turn(uv_loop: &mut UvLoop, anticlockwise: bool) {
    if is_anticlockwise(uv_loop) == Some(!anticlockwise) {
        uv_loop.reverse();
    }
}

/// Orients loops of which some go round along `axis`. The face is the band between such loops.
fn arrange_band(domain: &Domain, axis: usize, loops: &mut [UvLoop], other_side: bool) -> Need {
    loops.iter_mut().filter(|it| it.laps == [0, 0]).for_each(|hole| turn(hole, false));
    let mut rims: Vec<&mut UvLoop> = loops.iter_mut().filter(|it| it.laps[axis] != 0).collect();
    rims.sort_by(|a, b| level(a, axis).total_cmp(&level(b, axis)));
    // The face is left of a loop, so on the higher side of one that goes up in u or down in v.
    let is_floor = |rim: &UvLoop| (rim.laps[axis] > 0) == (axis == 0);
    let is_pole = |end: usize| {
        (0..4).any(|i| BORDERS[i].along.index() == axis && BORDERS[i].end == end && domain.poles[i].is_some())
    };
    let first_is_floor = match (domain.period(1 - axis), rims.len() % 2, is_pole(0), is_pole(1)) {
        (None, 0, ..) | (None, _, false, true) => true,
        (None, _, true, false) => false,
        (_, 0, ..) if rims[0].role != Role::Directed => !other_side,
        _ => is_floor(rims[0]) != other_side,
    };
    for (i, rim) in rims.iter_mut().enumerate() {
        if is_floor(rim) != (first_is_floor == (i % 2 == 0)) {
            rim.reverse();
        }
    }
    // Cut through a vertex, which saves adding one, and on a torus half way between the last rim and the first.
    let floor = rims.iter().find(|rim| is_floor(rim)).unwrap_or(&rims[0]);
    let (mut corner, bottom) = (floor.coedges[0].pcurve.ends()[0], floor.uv_box()[1 - axis][0]);
    if let Some(period) = domain.period(1 - axis) {
        let room = rims.iter().map(|rim| (bottom - rim.uv_box()[1 - axis][1]).rem_euclid(period));
        corner[1 - axis] = bottom - room.filter(|&room| room > 0.0).fold(period, f64::min) / 2.0;
    }
    Need::Border(corner)
}

/// The mean of the other parameter over a loop that goes round along `axis`.
fn level(rim: &UvLoop, axis: usize) -> f64 {
    let sum: DVec2 = rim.segments().map(|[a, b]| DVec2::new(a.midpoint(b)[1 - axis], 1.0) * (b - a)[axis]).sum();
    sum.x / sum.y
}

/// Orients loops that all close in the plane. The largest is the outer one, unless all are holes.
fn arrange_nest(work: &Workpiece, loops: &mut [UvLoop], other_side: bool) -> Need {
    let domain = &*work.domain;
    let whole = Need::Border(domain.surface().domain().map(|[start, _]| start).into());
    if loops.iter().all(|it| it.role == Role::Hole) {
        return whole;
    }
    let areas = loops.iter().map(|it| area_of(it.segments()).abs()).enumerate();
    let largest = areas.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
    loops.swap(0, largest);
    let is_clockwise = is_anticlockwise(&mut loops[0]) == Some(false);
    let outer_box = loops[0].uv_box();
    let spans_period = |axis: usize| {
        let [low, high] = outer_box[axis];
        domain.period(axis).is_some_and(|period| ((high - low) / period - 1.0).abs() < PERIOD_SLACK)
    };
    // A loop that spans a period follows a seam, which no hole has.
    let is_hole =
        || is_clockwise && !(0..2).any(spans_period) && loops[0].role == Role::Directed && !is_sliver(work, &loops[0]);
    if domain.is_closed() && if other_side { !is_clockwise } else { is_hole() } {
        loops.iter_mut().for_each(|hole| turn(hole, false));
        return whole;
    }
    if is_clockwise {
        loops[0].reverse();
    }
    let mut need = Need::Nothing;
    for i in 1..loops.len() {
        loops[i].shift(shift_into(domain, &loops[0], probe(&loops[i], 0)));
        let sticks_out = |axis: usize| {
            let ([low, high], [own_low, own_high]) = (outer_box[axis], loops[i].uv_box()[axis]);
            (low - own_low).max(own_high - high) > PERIOD_SLACK * (high - low)
        };
        if (0..2).any(|axis| spans_period(axis) && sticks_out(axis)) {
            need = Need::AnotherSeam;
        }
    }
    for i in 1..loops.len() {
        // An anticlockwise loop is an island if it stands in a hole, or beside the outer loop.
        let is_in_face = |loops: &[UvLoop]| {
            let others = loops.iter().enumerate().filter(|&(other, _)| other != i).flat_map(|(_, it)| it.segments());
            2 * (0..PROBES).filter(|&k| uv::winding(others.clone(), 0, probe(&loops[i], k)) > 0).count() > PROBES
        };
        if is_anticlockwise(&mut loops[i]) == Some(true) && is_in_face(loops) {
            loops[i].reverse();
        }
    }
    need
}

/// One of a few points spread round a loop, none of them at a vertex.
fn probe(uv_loop: &UvLoop, number: usize) -> DVec2 {
    let place = (number as f64 + 0.37) / PROBES as f64 * uv_loop.coedges.len() as f64;
    let pcurve = &uv_loop.coedges[place as usize].pcurve;
    pcurve.uv(along(pcurve.range(), 0.1 + 0.8 * place.fract()))
}

/// Whether a loop is so thin that its edges may have crossed over, within the file's gaps.
fn is_sliver(work: &Workpiece, uv_loop: &UvLoop) -> bool {
    let [_, du, dv] = work.domain.frame(uv_loop.uv_box().map(|range| along(range, 0.5)).into());
    let area = area_of(uv_loop.segments()).abs() * du.cross(dv).length();
    let length: f64 = uv_loop.segments().map(|[a, b]| work.domain.point(a).distance(work.domain.point(b))).sum();
    area < length * (2.0 * work.lengths.gap).min(SLIVER_SHARE * length)
}

/// The whole periods that take a point into a loop, or failing that nearest to it.
fn shift_into(domain: &Domain, outer: &UvLoop, point: DVec2) -> DVec2 {
    if domain.periodic == [false; 2] {
        return DVec2::ZERO;
    }
    let (uv_box, periods) = (outer.uv_box(), [0, 1].map(|axis| domain.period(axis)));
    let laps_to = |axis: usize, t: f64| periods[axis].map_or(0.0, |period| (t - point[axis]) / period);
    let shift = |laps: [f64; 2]| DVec2::from([0, 1].map(|axis| laps[axis] * periods[axis].unwrap_or(0.0)));
    let [in_u, in_v] =
        [0, 1].map(|axis| laps_to(axis, uv_box[axis][0]).ceil() as i32..=laps_to(axis, uv_box[axis][1]).floor() as i32);
    let mut candidates = in_u.flat_map(|u| in_v.clone().map(move |v| shift([u, v].map(f64::from)))).take(MAX_SHIFTS);
    let nearest = || shift([0, 1].map(|axis| laps_to(axis, along(uv_box[axis], 0.5)).round()));
    candidates.find(|&shift| uv::winding(outer.segments(), 0, point + shift) != 0).unwrap_or_else(nearest)
}

/// Positive if a point is on the left of the loops. Of four rays from it, each has a vote by the
/// first segment that it meets, which works for loops that go round the surface too.
fn side_of(domain: &Domain, loops: &[UvLoop], point: DVec2) -> i32 {
    let vote = |(axis, ahead): (usize, i32)| {
        let hits = loops.iter().flat_map(UvLoop::segments).filter_map(|segment @ [a, b]| {
            let from = domain.lifted(point, a.midpoint(b));
            let (at, step) = uv::crossing(segment, axis, from)?;
            let distance = (at - from[axis]) * f64::from(ahead);
            Some((domain.period(axis).map_or(distance, |period| distance.rem_euclid(period)), -step * ahead))
        });
        hits.filter(|hit| hit.0 > 0.0).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, side)| side)
    };
    [(0, 1), (0, -1), (1, 1), (1, -1)].into_iter().map(vote).sum()
}
