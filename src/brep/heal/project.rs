//! Gives coedges their pcurves, by inverting points of their edges.
//!
//! Each inversion starts from the one before. A loop then stays on one turn of a coiled surface,
//! and on a closed surface its parameters run on past the seam.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::HealError;
use super::gaps::SpaceCoedge;
use super::poles::{self, Runs};
use super::polyline::{self, Parameters};
use super::thresholds::{SEAM_SHARE_OF_GAP, STEP_SHARE_OF_PERIOD};
use super::uv::{UvCoedge, UvLoop, Workpiece};
use crate::brep::domain::Domain;
use crate::brep::pcurve::{Map, Polyline, UvSample};
use crate::brep::{Pcurve, Role};
use crate::geometry::Curve;
use crate::geometry::range::along;

/// A step is halved at most this often. Only one that passes close by a pole needs as many.
const MAX_HALVINGS: usize = 12;
/// A step across more knots than this would be a poor seed for the points along it.
const MAX_KNOTS_A_STEP: usize = 8;
/// The direction in which an edge leaves a pole is read this far along its first step.
const LEAD: f64 = 0.05;

/// The loops in (u, v). At poles they gain degenerate coedges.
pub(super) fn loops(work: &mut Workpiece, loops: Vec<(Vec<SpaceCoedge>, Role)>) -> Result<Vec<UvLoop>, HealError> {
    let (mut projected, mut runs) = (Vec::with_capacity(loops.len()), Runs::default());
    let domain = Arc::clone(&work.domain);
    let mut projector = Projector {
        domain: &domain,
        near_enough: domain.near_enough().max(SEAM_SHARE_OF_GAP * work.lengths.gap),
        spare: 0,
    };
    for (mut coedges, role) in loops {
        poles::split_edges(work, &mut coedges);
        let mut at_pole = poles::at_starts(work, &coedges);
        let first = at_pole.iter().position(Option::is_some).unwrap_or_else(|| first_off_seam(&domain, &coedges));
        coedges.rotate_left(first);
        if !at_pole.is_empty() {
            at_pole.rotate_left(first);
        }
        let mut chain: Vec<UvCoedge> = Vec::with_capacity(coedges.len());
        let mut borders = Vec::new();
        for (i, coedge) in coedges.iter().enumerate() {
            let ends = [i, (i + 1) % coedges.len()].map(|i| at_pole.get(i).copied().flatten());
            let start = chain.last().map(|before| before.pcurve.ends()[1]).filter(|_| ends[0].is_none());
            let mut pcurve = projector.follow(work, coedge, start, ends.map(|pole| pole.is_some()));
            if !at_pole.is_empty() {
                borders.push([0, 1].map(|end| ends[end].map(|pole| poles::reach(&domain, &mut pcurve, end, pole))));
            }
            let tolerance = coedge.stated.map_or(0.0, |stated| stated.edge.tolerance());
            chain.push(UvCoedge { tolerance, ..UvCoedge::new(pcurve, coedge.vertices, coedge.identity()) });
        }
        if chain.iter().any(|coedge| !coedge.pcurve.polyline.iter().all(|sample| sample.uv.is_finite())) {
            return Err(HealError::OutOfRange);
        }
        let laps = if at_pole.is_empty() { meet(&domain, &mut chain) } else { [0, 0] };
        for (coedge, _) in chain.iter_mut().zip(&coedges).filter(|(_, given)| given.stated.is_none()) {
            lay_on_surface(work, &mut coedge.pcurve)?;
        }
        if at_pole.is_empty() {
            projected.push(UvLoop { laps, ..UvLoop::new(chain, role) });
        } else {
            runs.add(chain, &borders, role);
        }
    }
    projected.extend(runs.join(work));
    Ok(projected)
}

/// A seam has two pcurves, so a loop is best begun elsewhere.
fn first_off_seam(domain: &Domain, coedges: &[SpaceCoedge]) -> usize {
    let is_single = |&i: &usize| coedges.iter().filter(|other| other.identity() == coedges[i].identity()).count() == 1;
    if domain.has_closed_form() { 0 } else { (0..coedges.len().min(16)).find(is_single).unwrap_or(0) }
}

/// Ends a chain exactly at its start, or whole periods from it. Returns how many.
fn meet(domain: &Domain, chain: &mut [UvCoedge]) -> [i32; 2] {
    let start = chain[0].pcurve.ends()[0];
    let end = chain[chain.len() - 1].pcurve.end_mut(1);
    *end = domain.lifted(start, *end);
    [0, 1].map(|axis| domain.period(axis).map_or(0, |period| ((*end - start)[axis] / period).round() as i32))
}

/// A line across a gap is straight in (u, v). In space it would leave a curved surface.
fn lay_on_surface(work: &Workpiece, pcurve: &mut Pcurve) -> Result<(), HealError> {
    let [from, to] = pcurve.ends();
    *pcurve = Pcurve::stated(Curve::bezier([from.extend(0.0), to.extend(0.0)])?);
    (*pcurve.end_mut(0), *pcurve.end_mut(1)) = (from, to);
    work.add_image(pcurve, work.image_precision())
}

struct Projector<'d> {
    domain: &'d Arc<Domain>,
    /// Grows with the gaps that the face turns out to have.
    near_enough: f64,
    /// How many more steps of this coedge may be halved. One that is far off the surface jumps for ever.
    spare: usize,
}

impl Projector<'_> {
    /// The pcurve of a coedge, from `start` if that is known. An end at a pole is left to be placed.
    fn follow(&mut self, work: &Workpiece, coedge: &SpaceCoedge, start: Option<DVec2>, at_pole: [bool; 2]) -> Pcurve {
        let parameters = self.parameters(coedge, at_pole);
        let [first, last] = coedge.vertices.map(|vertex| work.vertices[vertex].point);
        let mut pcurve =
            Pcurve::new(Map::Projection(Arc::clone(self.domain)), Polyline::with_capacity(parameters.len()));
        pcurve.image = Some(Arc::clone(&coedge.curve));
        self.spare = 64 + 4 * parameters.len() + self.domain.surface().counts().iter().sum::<usize>();

        let start = start.unwrap_or_else(|| {
            // A vertex may be on a seam that does not quite close. The edge that leaves it tells which side.
            let near = coedge.curve.point(along([parameters[0], parameters[1]], if at_pole[0] { 1.0 } else { 0.3 }));
            let seed = self.invert(near, self.stated_seed(coedge, near), &mut pcurve);
            if at_pole[0] { seed } else { self.invert(first, Some(seed), &mut pcurve) }
        });
        pcurve.polyline.push(UvSample { t: parameters[0], uv: start });
        for &t in &parameters[1..parameters.len() - 1] {
            self.step(&mut pcurve, &coedge.curve, t, coedge.curve.point(t), 0);
        }
        let (end, before) = (parameters[parameters.len() - 1], pcurve.polyline[pcurve.polyline.len() - 1]);
        if at_pole[1] {
            pcurve.polyline.push(UvSample { t: end, ..before });
        } else {
            self.step(&mut pcurve, &coedge.curve, end, last, 0);
        }
        pcurve
    }

    fn parameters(&self, coedge: &SpaceCoedge, at_pole: [bool; 2]) -> Parameters {
        let mut parameters = polyline::by_turning(&coedge.curve, coedge.range);
        if !self.domain.has_closed_form() || at_pole.contains(&true) {
            polyline::at_least(&mut parameters, 2);
        }
        if at_pole[0] {
            parameters.insert(1, along([parameters[0], parameters[1]], LEAD));
        }
        if let (true, &[.., before, end]) = (at_pole[1], &parameters[..]) {
            parameters.insert(parameters.len() - 1, along([end, before], LEAD));
        }
        parameters
    }

    /// The place on the file's own pcurve that is nearest to a point.
    fn stated_seed(&self, coedge: &SpaceCoedge, point: DVec3) -> Option<DVec2> {
        let curve = coedge.stated?.pcurve()?.spline()?;
        let places = (0..=8).map(|i| curve.point(along(curve.domain(), f64::from(i) / 8.0)).truncate());
        let distances = places.map(|uv| (self.domain.point(uv).distance_squared(point), uv));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, uv)| uv)
    }

    /// Extends the polyline to the point at `t`, in several steps if one would be long.
    fn step(&mut self, pcurve: &mut Pcurve, curve: &Curve, t: f64, point: DVec3, halvings: usize) {
        let from = pcurve.polyline[pcurve.polyline.len() - 1];
        let uv = self.invert(point, Some(from.uv), pcurve);
        let middle = along([from.t, t], 0.5);
        if halvings < MAX_HALVINGS && self.spare > 0 && middle != from.t && middle != t && self.is_long([from.uv, uv]) {
            self.spare -= 1;
            self.step(pcurve, curve, middle, curve.point(middle), halvings + 1);
            self.step(pcurve, curve, t, point, halvings + 1);
        } else {
            pcurve.polyline.push(UvSample { t, uv });
        }
    }

    fn is_long(&self, ends @ [from, to]: [DVec2; 2]) -> bool {
        let goes_far_round = |axis: usize| {
            self.domain.period(axis).is_some_and(|period| (to - from)[axis].abs() > STEP_SHARE_OF_PERIOD * period)
        };
        (0..2).any(goes_far_round)
            || !self.domain.has_closed_form()
                && self.domain.knots_between(ends).iter().any(|&knots| knots > MAX_KNOTS_A_STEP)
    }

    fn invert(&mut self, point: DVec3, seed: Option<DVec2>, pcurve: &mut Pcurve) -> DVec2 {
        let found = self.domain.invert(point, seed, self.near_enough);
        self.near_enough = self.near_enough.max(2.0 * found.distance);
        pcurve.gap = pcurve.gap.max(found.distance);
        found.uv
    }
}
