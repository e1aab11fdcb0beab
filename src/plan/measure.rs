//! Distances and angles that several stages need.

use glam::DVec3;

pub(crate) use crate::geometry::range::{along, rising};

/// The distance from a point to the segment between two others.
pub(crate) fn distance_to_segment(point: DVec3, [start, end]: [DVec3; 2]) -> f64 {
    let (along, offset) = (end - start, point - start);
    (offset - along * share(offset.dot(along), along.length_squared())).length()
}

pub(crate) fn distance_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let (normal, sides) = ((b - a).cross(c - a), [[a, b], [b, c], [c, a]]);
    if sides.iter().all(|&[from, to]| (to - from).cross(point - from).dot(normal) > 0.0) {
        return (point - a).dot(normal).abs() / normal.length();
    }
    sides.into_iter().map(|side| distance_to_segment(point, side)).fold(f64::INFINITY, f64::min)
}

/// A quotient clamped to [0, 1]; zero if the whole is.
pub(crate) fn share(part: f64, whole: f64) -> f64 {
    if whole == 0.0 { 0.0 } else { (part / whole).clamp(0.0, 1.0) }
}

/// The angle between unit vectors; zero if either is zero, which stands for "no direction".
pub(crate) fn turn(a: DVec3, b: DVec3) -> f64 {
    if a == DVec3::ZERO || b == DVec3::ZERO { 0.0 } else { 2.0 * (a.distance(b) / 2.0).min(1.0).asin() }
}

/// The unit normal; zero where the partial derivatives are parallel or one vanishes.
pub(crate) fn unit_normal(du: DVec3, dv: DVec3) -> DVec3 {
    let normal = du.cross(dv);
    let is_regular = normal.length_squared() > 1e-8 * du.length_squared() * dv.length_squared();
    if is_regular { normal.normalize_or_zero() } else { DVec3::ZERO }
}
