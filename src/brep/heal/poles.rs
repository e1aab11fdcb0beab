//! Takes loops through poles.
//!
//! A pole is one point in space, but a whole border of the domain. A loop that meets it runs along
//! that border, by a degenerate coedge, from where it came in to where it leaves.

use glam::{DVec2, DVec3};

use super::gaps::SpaceCoedge;
use super::thresholds::{POLE_SHARE_OF_EDGE, POLE_SHARE_OF_GAP};
use super::uv::{Identity, UvCoedge, UvLoop, Workpiece};
use crate::brep::domain::{BORDERS, Domain};
use crate::brep::{Pcurve, Repair, Role};
use crate::geometry::range::rising;

/// How near to a pole a point of this coedge has to be, to be at it.
fn radius(work: &Workpiece, coedge: &SpaceCoedge) -> f64 {
    (POLE_SHARE_OF_GAP * work.lengths.gap).min(POLE_SHARE_OF_EDGE * coedge.curve.bounds().diagonal())
}

/// Splits each coedge that runs over a pole.
pub(super) fn split_edges(work: &mut Workpiece, coedges: &mut Vec<SpaceCoedge>) {
    for pole in work.domain.poles.into_iter().flatten() {
        for coedge in std::mem::take(coedges) {
            let (radius, bounds) = (radius(work, &coedge), coedge.curve.bounds());
            let is_at_end = coedge.vertices.iter().any(|&end| work.vertices[end].point.distance(pole) <= 2.0 * radius);
            let may_pass = !is_at_end && pole.distance(pole.clamp(bounds.min(), bounds.max())) <= radius;
            let foot = may_pass.then(|| coedge.curve.closest_in(pole, rising(coedge.range)));
            let Some(foot) = foot.filter(|foot| foot.distance <= radius && !coedge.range.contains(&foot.t)) else {
                coedges.push(coedge);
                continue;
            };
            let ([start, end], [first, last]) = (coedge.range, coedge.vertices);
            let vertex = work.add_vertex(coedge.curve.point(foot.t), None);
            coedges.push(SpaceCoedge { range: [start, foot.t], vertices: [first, vertex], ..coedge.clone() });
            coedges.push(SpaceCoedge { range: [foot.t, end], vertices: [vertex, last], ..coedge });
            work.repairs.add(Repair::SplitAtPole);
        }
    }
}

/// The pole that each coedge of a loop starts at, if any; empty if the loop meets none.
pub(super) fn at_starts(work: &Workpiece, coedges: &[SpaceCoedge]) -> Vec<Option<DVec3>> {
    let domain = &work.domain;
    if domain.poles == [None; 4] {
        return Vec::new();
    }
    let at_start = |(i, coedge): (usize, &SpaceCoedge)| {
        let radius = radius(work, coedge).min(radius(work, &coedges[(i + coedges.len() - 1) % coedges.len()]));
        let point = work.vertices[coedge.vertices[0]].point;
        // A vertex beyond a cone's apex is off the surface, and the apex is its nearest point.
        let foot = || domain.point(domain.invert(point, None, radius).uv);
        domain.poles.into_iter().flatten().find(|pole| {
            let distance = pole.distance(point);
            distance <= radius || distance <= POLE_SHARE_OF_EDGE * domain.size && pole.distance(foot()) <= radius
        })
    };
    let poles: Vec<_> = coedges.iter().enumerate().map(at_start).collect();
    if poles.iter().any(Option::is_some) { poles } else { Vec::new() }
}

/// Moves one end of a pcurve straight onto a pole's border, and returns which that is. Of two poles
/// at the same point, it is the nearer in (u, v).
pub(super) fn reach(domain: &Domain, pcurve: &mut Pcurve, end: usize, pole: DVec3) -> usize {
    let (uv, whole) = (pcurve.end_mut(end), domain.surface().domain());
    let across = |border: usize| BORDERS[border].along.other().index();
    let distance = |&border: &usize| (BORDERS[border].across(whole) - uv[across(border)]).abs();
    let is_there = |&border: &usize| domain.poles[border].is_some_and(|it| it.distance(pole) <= domain.near_enough());
    let border = (0..4).filter(is_there).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
    uv[across(border)] = BORDERS[border].across(whole);
    border
}

/// The parts of a face's loops that lead from one pole to the next.
#[derive(Default)]
pub(super) struct Runs(Vec<Run>);

struct Run {
    coedges: Vec<UvCoedge>,
    /// The borders that it starts and ends on.
    borders: [usize; 2],
    /// The run that follows it in its loop.
    next: usize,
    role: Role,
}

impl Runs {
    /// Adds a loop that starts at a pole. `borders` says where each coedge's ends are at one.
    pub fn add(&mut self, coedges: Vec<UvCoedge>, borders: &[[Option<usize>; 2]], role: Role) {
        let first = self.0.len();
        for (coedge, &[start, end]) in coedges.into_iter().zip(borders) {
            if let Some(start) = start {
                self.0.push(Run { coedges: Vec::new(), borders: [start; 2], next: self.0.len() + 1, role });
            }
            let run = self.0.last_mut().expect("the loop starts at a pole");
            run.coedges.push(coedge);
            run.borders[1] = end.unwrap_or(run.borders[1]);
        }
        self.0.last_mut().expect("a loop has a coedge").next = first;
    }

    /// Joins the runs into loops. An edge over the pole of a horn torus comes in by one border and
    /// leaves by the other, so a run goes on with whichever starts on the border that it ends on.
    pub fn join(self, work: &mut Workpiece) -> Vec<UvLoop> {
        let mut runs: Vec<Option<Run>> = self.0.into_iter().map(Some).collect();
        let mut loops = Vec::new();
        for first in 0..runs.len() {
            let Some(Run { mut coedges, borders: [home, mut border], mut next, role }) = runs[first].take() else {
                continue;
            };
            loop {
                let starts_here = |&i: &usize| runs[i].as_ref().is_some_and(|run| run.borders[0] == border);
                let other = || (first..runs.len()).find(starts_here).filter(|_| border != home);
                let Some(mut run) = Some(next).filter(starts_here).or_else(other).and_then(|i| runs[i].take()) else {
                    break;
                };
                let shift = laps_to_leave(&work.domain, border, [&coedges[coedges.len() - 1], &run.coedges[0]], role);
                run.coedges.iter_mut().for_each(|coedge| coedge.pcurve.shift(shift));
                coedges.extend(degenerate(work, [&coedges[coedges.len() - 1], &run.coedges[0]]));
                coedges.append(&mut run.coedges);
                (border, next) = (run.borders[1], run.next);
            }
            // Going round a pole costs nothing, so the last pass undoes any laps that the loop has made.
            coedges.extend(degenerate(work, [&coedges[coedges.len() - 1], &coedges[0]]));
            loops.push(UvLoop::new(coedges, role));
        }
        loops
    }
}

/// The whole periods by which to move what leaves a pole, so that the face is on the left along its border.
fn laps_to_leave(domain: &Domain, border: usize, [arriving, leaving]: [&UvCoedge; 2], role: Role) -> DVec2 {
    let (from, to, axis) = (arriving.pcurve.ends()[1], leaving.pcurve.ends()[0], BORDERS[border].along.index());
    let mut nearest = domain.lifted(to, from);
    if let Some(period) = domain.period(axis) {
        let ahead = if BORDERS[border].rises { period } else { -period };
        let turns_back =
            arriving.identity == leaving.identity && arriving.pcurve.range()[0] == leaving.pcurve.range()[1];
        // A loop that may run either way takes the shorter way round.
        if turns_back || role == Role::Directed && (nearest - from)[axis] * ahead < 0.0 {
            nearest[axis] += ahead;
        }
    }
    nearest - to
}

fn degenerate(work: &mut Workpiece, [arriving, leaving]: [&UvCoedge; 2]) -> Option<UvCoedge> {
    let (ends, vertices) =
        ([arriving.pcurve.ends()[1], leaving.pcurve.ends()[0]], [arriving.vertices[1], leaving.vertices[0]]);
    work.merges.push(vertices);
    (ends[0] != ends[1]).then(|| UvCoedge::new(Pcurve::line(ends), vertices, Identity::Unknown))
}
