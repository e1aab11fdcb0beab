//! Puts samples on edges.
//!
//! An edge of an untrimmed sheet takes that sheet's grid lines; of two, both sets. Other edges
//! are sampled as curves. Trimmed sheets then ask for more wherever their surface needs them.

use glam::DVec3;
use rayon::prelude::*;

use super::{Edge, EdgeGraph, Leg, Use};
use crate::plan::grid::ParameterGrid;
use crate::plan::measure::{along, rising, share};
use crate::plan::polyline::Sizing;
use crate::plan::sheet::{Sheet, Side, Trace};
use crate::plan::tolerances::Tolerances;
use crate::tasks::Uneven;

/// The share of a face's sag that its edges may use, so that triangles beside them can pass.
const EDGE_SHARE: f64 = 0.92;

/// A sheet's wish for a sample at a parameter of one of its sides.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Request {
    pub leg: Leg,
    pub t: f64,
}

/// A sample that one use of an edge wants.
struct Proposal {
    user: usize,
    own: f64,
    on_master: f64,
    point: DVec3,
}

impl EdgeGraph {
    /// What each edge needs as a curve; `None` where a grid will decide.
    pub fn sizings(&self, sheets: &[Sheet<'_>], has_grid: impl Fn(usize) -> bool + Sync) -> Vec<Option<Sizing>> {
        let sizing = |edge: &Edge| {
            let tolerances = edge.uses.iter().map(|user| sheets[user.sheet].tolerances).reduce(Tolerances::min)?;
            let master = &edge.uses[0];
            let sizing = || {
                Sizing::new(
                    &master.side(sheets).curve,
                    master.range(),
                    EDGE_SHARE * tolerances.sag(),
                    tolerances,
                    tolerances.angle / 3.0,
                )
            };
            (!edge.uses.iter().any(|user| has_grid(user.sheet))).then(sizing)
        };
        self.edges.par_iter().uneven().with_min_len(8).map(sizing).collect()
    }

    /// Gives the edges their first samples. Grid lines closer than `merge` may share one.
    pub fn sample<'l>(
        &mut self,
        sheets: &[Sheet<'_>],
        sizings: &[Option<Sizing>],
        grid: impl Fn(usize) -> Option<&'l ParameterGrid> + Sync,
        merge: impl Fn(Tolerances) -> f64 + Sync,
    ) {
        let sample = |(edge, sizing): (&mut Edge, &Option<Sizing>)| {
            let mut wishes = Vec::new();
            if let Some(sizing) = sizing {
                let master = edge.uses[0].side(sheets);
                let polyline = sizing.place(&master.curve);
                edge.deviation = polyline.deviation + master.fit;
                wishes.extend(polyline.samples.iter().map(|sample| (0, sample.t)));
            }
            for (index, user) in edge.uses.iter().enumerate() {
                if let (Some(grid), Trace::Iso { along, .. }) = (grid(user.sheet), &user.side(sheets).trace) {
                    let (lines, [low, high]) = (&grid.axes[along.index()], rising(user.range()));
                    let inside =
                        lines[lines.partition_point(|line| line.t <= low)..].iter().take_while(|line| line.t < high);
                    wishes.extend(inside.map(|line| (index, line.t)));
                }
            }
            let radius =
                edge.uses.iter().map(|user| merge(sheets[user.sheet].tolerances)).fold(f64::INFINITY, f64::min);
            edge.insert(sheets, &self.anchors, wishes, radius)
        };
        let added: Vec<_> = self.edges.par_iter_mut().zip(sizings).uneven().with_min_len(4).map(sample).collect();
        self.anchors.reserve(added.iter().map(Vec::len).sum());
        added.into_iter().enumerate().for_each(|(edge, points)| self.number(edge, points));
    }

    /// Adds the requested samples, and returns the sheets whose boundary changed, in rising order.
    pub fn grant(&mut self, sheets: &[Sheet<'_>], mut requests: Vec<Request>) -> Vec<usize> {
        requests.sort_by_key(|request| request.leg);
        let mut changed = Vec::new();
        for same_edge in requests.chunk_by(|a, b| a.leg.edge == b.leg.edge) {
            let (index, wishes) =
                (same_edge[0].leg.edge, same_edge.iter().map(|request| (request.leg.user, request.t)));
            let edge = &mut self.edges[index];
            let radius = sheets[edge.uses[same_edge[0].leg.user].sheet].tolerances.slack() / 4.0;
            let points = edge.insert(sheets, &self.anchors, wishes.collect(), radius);
            if !points.is_empty() {
                changed.extend(edge.uses.iter().map(|user| user.sheet));
            }
            self.number(index, points);
        }
        changed.sort_unstable();
        changed.dedup();
        changed
    }

    /// Whether a sheet's request is clear of the samples that its edge has, and so will be granted.
    pub fn has_room(&self, sheet: &Sheet<'_>, &Request { leg, t }: &Request) -> bool {
        let edge = &self.edges[leg.edge];
        let side = edge.uses[leg.user].side;
        let radius = merging_radius(sheet.tolerances.slack() / 4.0, &sheet.sides[side]) + edge.gap;
        let point = sheet.point(side, t);
        edge.anchors.iter().all(|&anchor| self.point(anchor).distance(point) > radius)
    }

    /// Makes anchors of an edge's new samples.
    fn number(&mut self, edge: usize, points: Vec<DVec3>) {
        for (anchor, point) in self.edges[edge].anchors.iter_mut().filter(|anchor| **anchor == UNNUMBERED).zip(points) {
            *anchor = self.anchors.len() as u32;
            self.anchors.push(point);
        }
    }
}

const UNNUMBERED: u32 = u32::MAX;

/// A feature far smaller than the tolerance still keeps the samples that its angle asks for.
fn merging_radius(radius: f64, side: &Side<'_>) -> f64 {
    radius.min(1e-3 * side.curve.bounds().diagonal())
}

impl Edge {
    /// Adds a sample for each wish, a use and its parameter, unless one is within `radius`
    /// already. Returns the new samples' positions, whose anchors are left to number.
    fn insert(
        &mut self,
        sheets: &[Sheet<'_>],
        anchors: &[DVec3],
        mut wishes: Vec<(usize, f64)>,
        radius: f64,
    ) -> Vec<DVec3> {
        wishes.retain(|&(user, t)| !self.uses[user].range().contains(&t));
        if wishes.is_empty() {
            return Vec::new();
        }
        let master = &self.uses[0];
        let propose = |(user, own): (usize, f64)| {
            let on_master = self.translate(sheets, (&self.uses[user], own), master, master.range());
            Proposal { user, own, on_master, point: sheets[master.sheet].point(master.side, on_master) }
        };
        let mut proposals: Vec<Proposal> = wishes.into_iter().map(propose).collect();
        proposals.sort_by(|a, b| a.on_master.total_cmp(&b.on_master));
        let radius = merging_radius(radius, master.side(sheets));

        let mut refined = self.start(self.anchors.len() + proposals.len());
        let (mut added, mut proposals) = (Vec::with_capacity(proposals.len()), proposals.into_iter().peekable());
        for next in 1..self.anchors.len() {
            let mut last = (master.parameters[next - 1], anchors[self.anchors[next - 1] as usize]);
            let (limit, ahead) = (master.parameters[next], anchors[self.anchors[next] as usize]);
            while let Some(proposal) = proposals.next_if(|proposal| proposal.on_master < limit) {
                if proposal.on_master > last.0
                    && proposal.point.distance(last.1).min(proposal.point.distance(ahead)) > radius
                {
                    for (index, (user, old)) in refined.uses.iter_mut().zip(&self.uses).enumerate() {
                        let between = [user.range()[1], old.parameters[next]];
                        let translated = || self.translate(sheets, (master, proposal.on_master), old, between);
                        user.parameters.push(if index == proposal.user { proposal.own } else { translated() });
                    }
                    refined.anchors.push(UNNUMBERED);
                    added.push(proposal.point);
                    last = (proposal.on_master, proposal.point);
                }
            }
            refined.uses.iter_mut().zip(&self.uses).for_each(|(user, old)| user.parameters.push(old.parameters[next]));
            refined.anchors.push(self.anchors[next]);
        }
        *self = refined;
        added
    }

    /// The edge with only its first sample, and room for `count`.
    fn start(&self, count: usize) -> Self {
        fn first<T: Copy>(list: &[T], room: usize) -> Vec<T> {
            let mut start = Vec::with_capacity(room);
            start.push(list[0]);
            start
        }
        let uses = self.uses.iter().map(|user| Use { parameters: first(&user.parameters, count), ..*user }).collect();
        Self { uses, anchors: first(&self.anchors, count), ..*self }
    }

    /// The parameter, within `range`, at which one use of the edge passes a point of another.
    fn translate(&self, sheets: &[Sheet<'_>], (from, t): (&Use, f64), to: &Use, range: [f64; 2]) -> f64 {
        let [source, target] = [from, to].map(|user| user.side(sheets));
        let is_same_edge = matches!((&source.trace, &target.trace), (Trace::Space(a), Trace::Space(b)) if a.id == b.id);
        if is_same_edge || std::ptr::eq(source, target) {
            return t;
        }
        let [start, end] = from.range();
        let guess = along(to.range(), share(t - start, end - start));
        let near_enough = 2.0 * self.gap + sheets[to.sheet].tolerances.slack();
        target.curve.project(source.curve.point(t), guess, rising(range), near_enough).t
    }
}
