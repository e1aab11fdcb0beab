//! Takes the seam out of a loop that runs along it and back.
//!
//! Such a loop passes some vertices twice, so the order and direction of its edges are in doubt.
//! Without the seam it falls into plain loops, and a new seam is put in once those are oriented.
//! The old one is still of use: it has the face on both sides, so its points are in the face.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::chain::{self, Ends};
use super::gaps::Stated;
use super::thresholds::TWIN_SHARE;
use crate::geometry::Bounds;
use crate::geometry::range::along;

/// Finding twins by their shape takes quadratic time, so longer loops are only searched by edge.
const MAX_COMPARED: usize = 1000;
/// Where along a seam it is compared and probed.
const FRACTIONS: [f64; 3] = [0.2, 0.5, 0.8];

pub(super) struct Unseamed<'f> {
    pub loops: Vec<Vec<Stated<'f>>>,
    pub inside: Vec<DVec3>,
}

/// `None` if the loop has no seam.
pub(super) fn remove<'f>(chain: &[Stated<'f>]) -> Option<Unseamed<'f>> {
    let ends: Vec<Ends> = chain.iter().map(|stated| stated.ends()).collect();
    let near = TWIN_SHARE * ends.iter().map(|ends| ends.bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let probes =
        |i: usize| FRACTIONS.map(|fraction| chain[i].curve.point(along(chain[i].coedge.edge.range(), fraction)));
    let coincide = |i: usize, other: usize| {
        let ([a, b], [c, d], curve) = (ends[i].points, ends[other].points, chain[other].curve);
        let apart = a.distance(c).max(b.distance(d)).min(a.distance(d).max(b.distance(c)));
        let is_long = ends[i].bounds.diagonal() > 10.0 * near;
        apart <= near
            && is_long
            && probes(i).iter().all(|&point| curve.closest_in(point, curve.domain()).distance <= near)
    };
    let (mut is_seam, mut inside, mut by_edge) = (vec![false; chain.len()], Vec::new(), FxHashMap::default());
    for i in 0..chain.len() {
        let named = by_edge.insert(chain[i].coedge.edge.id(), i).filter(|&other| !is_seam[other]);
        let earlier = if chain.len() <= MAX_COMPARED { 0..i } else { 0..0 };
        if let Some(twin) = named.or_else(|| earlier.into_iter().find(|&other| !is_seam[other] && coincide(i, other))) {
            (is_seam[i], is_seam[twin]) = (true, true);
            inside.extend(probes(i));
        }
    }
    if inside.is_empty() {
        return None;
    }
    let rest: Vec<usize> = (0..chain.len()).filter(|&i| !is_seam[i]).collect();
    let loops = chain::several(&rest.iter().map(|&i| ends[i]).collect::<Vec<_>>())?;
    let stated = |link: chain::Link| chain[rest[link.curve]].turned(link.reversed);
    Some(Unseamed { loops: loops.into_iter().map(|links| links.into_iter().map(stated).collect()).collect(), inside })
}
