//! Boundaries in space that run along a seam and back.
//!
//! Such a boundary passes some corners twice, so the order of its curves is in doubt, and on a
//! sphere or torus so is its inside. Without the seam it falls into plain rings. A seam has the
//! face on both sides, so the face is on the side of each ring that the seam leaves it by.

use std::f64::consts::TAU;

use glam::DVec3;

use super::along;
use super::chain::{MAX_REORDERED, ends, nearest_first};
use crate::geometry::{Bounds, Curve, Surface};

/// Two curves within this share of the boundary's size are one seam, or within the file's resolution.
const SAME_CURVE: f64 = 1e-6;
/// Ends within this share of it meet.
const SAME_CORNER: f64 = 1e-4;
/// A curve's direction at a corner is that of this share of it. Tangents would tie where curves touch.
const LEAD: f64 = 0.02;

/// A closed chain of curves, head to tail.
pub(super) struct Ring {
    pub curves: Vec<Curve>,
    /// A seam has shown that the face is on its left, seen from the side of ∂u × ∂v.
    pub is_oriented: bool,
}

/// The rings that are left of a boundary without its seams; `None` if it has no seam.
pub(super) fn rings(surface: &Surface, curves: &[Curve], resolution: f64) -> Option<Vec<Ring>> {
    let size = curves.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let reach = SAME_CORNER * size;
    let curves = (curves.len() <= MAX_REORDERED).then_some(curves)?;
    let (seams, rest) = part_seams(curves, resolution.clamp(SAME_CURVE * size, reach));
    if seams.is_empty() {
        return None;
    }
    let mut chain = nearest_first(&rest).into_iter().peekable();
    let (mut rings, mut curves) = (Vec::new(), Vec::new());
    while let Some(curve) = chain.next() {
        let [_, end] = ends(&curve);
        curves.push(curve);
        let onward = chain.peek().map_or(f64::INFINITY, |next| end.distance(ends(next)[0]));
        if end.distance(ends(&curves[0])[0]) <= onward {
            rings.push(oriented(surface, std::mem::take(&mut curves), &seams, 10.0 * reach));
        }
    }
    Some(rings)
}

/// One of each pair of curves that coincide, and the curves that have no twin. Mere points are in neither.
fn part_seams(curves: &[Curve], near: f64) -> (Vec<Curve>, Vec<Curve>) {
    let (mut seams, mut single) = (Vec::new(), Vec::<(&Curve, [DVec3; 2])>::new());
    for curve in curves.iter().filter(|curve| curve.bounds().diagonal() > near) {
        let [start, end] = ends(curve);
        let is_twin = |&(other, [a, b]): &(&Curve, [DVec3; 2])| {
            let is_on_other = |fraction: f64| {
                other.closest_in(curve.point(along(curve.domain(), fraction)), other.domain()).distance <= near
            };
            let apart = a.distance(start).max(b.distance(end)).min(a.distance(end).max(b.distance(start)));
            apart <= near && [0.3, 0.5, 0.8].into_iter().all(is_on_other)
        };
        match single.iter().position(is_twin) {
            Some(twin) => seams.push(single.remove(twin).0.clone()),
            None => single.push((curve, [start, end])),
        }
    }
    (seams, single.into_iter().map(|(curve, _)| curve.clone()).collect())
}

/// Turns a ring so that the seams which end on its corners are on its left.
fn oriented(surface: &Surface, mut curves: Vec<Curve>, seams: &[Curve], reach: f64) -> Ring {
    let lead = |curve: &Curve, end: usize| curve.point(along(curve.domain(), [LEAD, 1.0 - LEAD][end]));
    let mut leftness = 0.0;
    let corners: Vec<DVec3> = curves.iter().map(|curve| ends(curve)[0]).collect();
    for (seam, end) in seams.iter().flat_map(|seam| [(seam, 0), (seam, 1)]) {
        let (tip, inside) = (ends(seam)[end], lead(seam, end));
        let distances = corners.iter().map(|corner| corner.distance(tip)).enumerate();
        let Some((i, _)) = distances.filter(|&(_, gap)| gap <= reach).min_by(|a, b| a.1.total_cmp(&b.1)) else {
            continue;
        };
        let [_, du, dv] = surface.frame_at(surface.closest(inside).map(Into::into));
        let (normal, ahead) = (du.cross(dv).normalize_or_zero(), lead(&curves[i], 0) - corners[i]);
        let angle = |way: DVec3| normal.dot(ahead.cross(way)).atan2(ahead.dot(way)).rem_euclid(TAU);
        let behind = lead(&curves[(i + curves.len() - 1) % curves.len()], 1) - corners[i];
        let (to_seam, to_behind) = (angle(inside - tip), angle(behind));
        // A seam that leaves close beside the ring has little say.
        leftness += to_seam.min(TAU - to_seam).min((to_behind - to_seam).abs()).copysign(to_behind - to_seam);
    }
    if leftness < 0.0 {
        curves = curves.iter().rev().map(Curve::reversed).collect();
    }
    Ring { curves, is_oriented: leftness != 0.0 }
}
