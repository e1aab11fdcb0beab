//! Heals one face by itself: its loops end up closed in (u, v), with the face on their left.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::gaps::{self, Stated};
use super::orient_loops::{self, Need};
use super::thresholds::Lengths;
use super::uv::{Identity, UvCoedge, UvLoop, Workpiece, segments};
use super::{HealError, chain, clip, project, seam, unseam};
use crate::brep::domain::{Domain, UvBox, uv_box_of};
use crate::brep::pcurve::Map;
use crate::brep::{Face, FaceId, Loop, Repair, Role};
use crate::geometry::Surface;

/// A trim loop on a face of many turns is repeated for no more of them than this.
const MAX_LAPS: usize = 256;

/// A face with healed loops, which has yet to meet its neighbours.
pub(super) struct LoneFace<'f> {
    pub id: FaceId,
    pub stated: &'f Face,
    pub work: Workpiece,
    /// Loop after loop.
    pub coedges: Vec<UvCoedge>,
}

impl<'f> LoneFace<'f> {
    pub fn new(id: FaceId, stated: &'f Face, lengths: Lengths) -> Result<Self, HealError> {
        let (surface, has_edges) = (stated.surface(), stated.has_edges());
        let is_coarse = |[start, end]: [f64; 2]| end - start < 1e-11 * start.abs().max(end.abs());
        if stated.is_trimmed() && surface.domain().into_iter().any(is_coarse) {
            return Err(HealError::CoarseDomain);
        } else if !has_edges && is_straight(surface) {
            return Err(HealError::NoArea);
        }
        // Edges may cross a seam that does not quite close. Without any, sewing sees to such a seam.
        let domain =
            Domain::new(Arc::clone(&stated.surface), stated.analytic(), if has_edges { lengths.gap } else { 0.0 });
        let (vertices, merges) = Default::default();
        let mut work = Workpiece { domain: domain.into(), lengths, vertices, merges, repairs: stated.repairs };
        let mut coedges = if has_edges { edge_loops(&mut work, &stated.edge_loops, false)? } else { Vec::new() };
        if !has_edges {
            coedges = in_loops(clip::coedges(&mut work, &stated.trims, true)?);
        } else if !stated.trims.is_empty() {
            let trims = in_loops(clip::coedges(&mut work, &stated.trims, false)?);
            coedges.extend(in_each_lap(&work.domain, &trims, uv_box_of(segments(&coedges).flatten())));
        }
        if coedges.is_empty() { Err(HealError::Empty) } else { Ok(Self { id, stated, work, coedges }) }
    }

    pub fn is_untrimmed(&self) -> bool {
        let is_border = |(i, coedge): (usize, &UvCoedge)| coedge.pcurve.map == Map::Border(i);
        self.coedges.len() == 4 && self.coedges.iter().enumerate().all(is_border)
    }

    /// A box within the surface that holds the loops, and has some area.
    pub fn uv_box(&self) -> UvBox {
        let curved = self.coedges.iter().map(|coedge| &coedge.pcurve).filter(|pcurve| !pcurve.is_polygonal());
        // Where a polyline turns back, its curve goes on by at most an eighth of the second difference.
        let tips = curved.flat_map(|pcurve| pcurve.polyline.array_windows()).map(|[a, b, c]| {
            let (before, after) = (b.uv - a.uv, c.uv - b.uv);
            b.uv + DVec2::select((before * after).cmplt(DVec2::ZERO), (before - after) / 8.0, DVec2::ZERO)
        });
        let (domain, uv_box) = (&self.work.domain, uv_box_of(segments(&self.coedges).flatten().chain(tips)));
        [0, 1].map(|axis| {
            let ([start, end], [low, high]) = (domain.surface().domain()[axis], uv_box[axis]);
            let least = (1e-9 * (end - start)).max(64.0 * f64::EPSILON * start.abs().max(end.abs())).min(end - start);
            match domain.periodic[axis] && self.stated.has_edges() {
                true => [low, high.max(low + least)],
                false => [low.min(end - least).max(start), high.max(low.max(start) + least).min(end)],
            }
        })
    }
}

/// The coedges of a face's loops of edges. The file's seams are kept, unless they have shown
/// themselves `misleading`, or are in loops with no direction.
fn edge_loops(work: &mut Workpiece, stated: &[Loop], misleading: bool) -> Result<Vec<UvCoedge>, HealError> {
    let is_closed = work.domain.periodic != [false; 2];
    let (mut in_space, mut inside) = (Vec::with_capacity(stated.len()), Vec::new());
    for Loop { coedges, role } in stated {
        let chain = chained(work, coedges.iter().filter_map(Stated::of).collect());
        let may_unseam = is_closed && (misleading || *role == Role::Outer);
        if let Some(unseamed) = may_unseam.then(|| unseam::remove(&chain)).flatten() {
            work.repairs.add(Repair::SeamRemoved);
            inside
                .extend(unseamed.inside.into_iter().map(|point| work.domain.invert(point, None, work.lengths.gap).uv));
            for chain in unseamed.loops {
                in_space.push((gaps::close(work, &chain)?, *role));
            }
        } else if !chain.is_empty() {
            in_space.push((gaps::close(work, &chain)?, *role));
        }
    }
    let mut loops = project::loops(work, in_space)?;
    let need = orient_loops::together(work, &mut loops, &inside);
    if !misleading && (need == Need::AnotherSeam || loops.iter().any(|it| it.laps != [0, 0] && has_seam(it))) {
        return edge_loops(work, stated, true);
    }
    let coedges = loops.into_iter().flat_map(|uv_loop| uv_loop.coedges).collect();
    match need {
        Need::Border(corner) => seam::insert(work, coedges, corner).map(in_loops),
        Need::Nothing | Need::AnotherSeam => Ok(coedges),
    }
}

/// A loop's coedges head to tail. An edge that is listed twice the same way is a seam with a wrong
/// flag, unless the loop only closes without the repeat.
fn chained<'f>(work: &mut Workpiece, given: Vec<Stated<'f>>) -> Vec<Stated<'f>> {
    let is_closed = |chain: &[Stated]| {
        chain.iter().zip(chain.iter().cycle().skip(1)).all(|(one, next)| one.vertices()[1] == next.vertices()[0])
    };
    let in_order = |given: Vec<Stated<'f>>| match chain::closed(&given.iter().map(|it| it.ends()).collect::<Vec<_>>()) {
        Some(links) => (links.into_iter().map(|link| given[link.curve].turned(link.reversed)).collect(), true),
        None => (given, false),
    };
    if is_closed(&given) {
        return given;
    }
    let mut seen = FxHashSet::default();
    let single: Vec<Stated> =
        given.iter().copied().filter(|it| seen.insert((it.coedge.edge.id(), it.reversed))).collect();
    let mut chain = in_order(given);
    if single.len() < chain.0.len() && !is_closed(&chain.0) {
        let shorter = Some(in_order(single)).filter(|(shorter, _)| is_closed(shorter));
        work.repairs.add_if(shorter.is_some(), Repair::DuplicateDropped);
        chain = shorter.unwrap_or(chain);
    }
    work.repairs.add_if(chain.1, Repair::LoopChained);
    chain.0
}

/// Whether a loop runs along an edge twice.
fn has_seam(uv_loop: &UvLoop) -> bool {
    let mut seen = FxHashSet::default();
    let named = uv_loop.coedges.iter().filter(|coedge| matches!(coedge.identity, Identity::Stated(..)));
    named
        .map(|coedge| (coedge.identity, coedge.pcurve.range().iter().sum::<f64>().to_bits()))
        .any(|key| !seen.insert(key))
}

/// Puts coedges that close in the plane in the order of their loops.
fn in_loops(coedges: Vec<UvCoedge>) -> Vec<UvCoedge> {
    if coedges.array_windows().all(|[a, b]| a.pcurve.ends()[1] == b.pcurve.ends()[0]) {
        return coedges;
    }
    let key = |coedge: &UvCoedge, end: usize| (coedge.pcurve.ends()[end] + 0.0).to_array().map(f64::to_bits);
    let mut starting_at: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    coedges.iter().enumerate().rev().for_each(|(i, coedge)| starting_at.entry(key(coedge, 0)).or_default().push(i));
    let mut ordered = Vec::with_capacity(coedges.len());
    let mut waiting: Vec<Option<UvCoedge>> = coedges.into_iter().map(Some).collect();
    for first in 0..waiting.len() {
        let mut next = waiting[first].take();
        while let Some(coedge) = next {
            let there = starting_at.entry(key(&coedge, 1)).or_default();
            next = std::iter::from_fn(|| there.pop()).find_map(|i| waiting[i].take());
            ordered.push(coedge);
        }
    }
    ordered
}

/// Copies of trim loops, which are in the domain, for each period that a face's edges take it into.
fn in_each_lap(domain: &Domain, trims: &[UvCoedge], face: UvBox) -> Vec<UvCoedge> {
    let own = uv_box_of(segments(trims).flatten());
    let [in_u, in_v] = [0, 1].map(|axis| {
        let Some(period) = domain.period(axis) else { return vec![0.0] };
        let [first, last] = [face[axis][0] - own[axis][1], face[axis][1] - own[axis][0]].map(|offset| offset / period);
        (first.ceil() as i32..=last.floor() as i32).take(MAX_LAPS).map(|lap| f64::from(lap) * period).collect()
    });
    let shifts = in_u.iter().flat_map(|&u| in_v.iter().map(move |&v| DVec2::new(u, v))).take(MAX_LAPS);
    let copy = |shift: DVec2| {
        trims.iter().cloned().map(move |mut coedge| {
            coedge.pcurve.shift(shift);
            // A shifted border is not that of the face's own box.
            if matches!(coedge.pcurve.map, Map::Border(_)) {
                (coedge.pcurve.map, coedge.identity) = (Map::Linear, Identity::Unknown);
            }
            coedge
        })
    };
    shifts.flat_map(copy).collect()
}

/// Whether all control points lie on one line, as far as a mesh in f32 could tell.
fn is_straight(surface: &Surface) -> bool {
    let (points, bounds) = (surface.points(), surface.bounds());
    let resolution = bounds.resolution().max(f64::from(f32::EPSILON) / 2.0 * bounds.diagonal());
    let farthest = |from: DVec3| {
        let farther = |a: DVec3, &b: &DVec3| if b.distance_squared(from) > a.distance_squared(from) { b } else { a };
        points.iter().fold(from, farther)
    };
    let start = farthest(points[0]);
    let direction = (farthest(start) - start).normalize_or_zero();
    points.iter().all(|&point| (point - start).reject_from_normalized(direction).length() <= resolution)
}
