//! Cutting a curve down to the edge between two vertices.

use std::f64::consts::TAU;

use glam::DVec3;

use super::{BasisCurve, Flaw};
use crate::brep::{Edge, Vertex};
use crate::geometry::{Curve, GeometryError, is_in_range};

/// Points nearer than this share of a curve's size are one point of it.
const COINCIDENT: f64 = 1e-7;

/// The edge that follows `path` from one vertex to the other, against it unless `forward`.
/// It is degenerate if it stays at one vertex, as at a pole.
pub(in crate::read) fn edge(id: u64, ends: [Vertex; 2], path: &BasisCurve, forward: bool) -> Result<Edge, Flaw> {
    let (points, closed) = (ends.map(|vertex| vertex.point), ends[0].id == ends[1].id);
    if let Some(index) = points.iter().position(|&point| !is_in_range(point)) {
        return Err(GeometryError::OutOfRange { what: "the edge's vertex", index }.into());
    }
    let forward = runs_forward(path, points).unwrap_or(forward) == path.is_forward();
    let [start, end] = if forward { points } else { [points[1], points[0]] };
    let range = match path.basis() {
        BasisCurve::Line { .. } => None,
        ellipse @ BasisCurve::Ellipse { .. } => arc_range(ellipse, start, end, closed),
        BasisCurve::Spline(curve) => spline_range(curve, path.period(), start, end, closed),
        conic => Some([start, end].map(|point| conic.parameter(point))),
    };
    let curve = match range.filter(|[from, to]| (to - from).abs() > 1e-10 * from.abs().max(to.abs())) {
        Some([from, to]) => path.cut(if forward { [from, to] } else { [to, from] })?,
        None if closed => return Ok(Edge::degenerate(id, ends[0])),
        None => Curve::bezier(points)?,
    };
    Ok(Edge::new(id, curve, ends))
}

/// The ends of a trimmed curve show which way its edge runs, whatever the file's flag says.
fn runs_forward(path: &BasisCurve, [start, end]: [DVec3; 2]) -> Option<bool> {
    let BasisCurve::Trimmed { range, .. } = path else { return None };
    let [first, last] = range.map(|t| path.point(t));
    let near = 0.01 * first.distance(last);
    let is_open = near > 1e-6 * first.distance(path.at_fraction(0.5));
    let meets = |a: DVec3, b: DVec3| is_open && a.distance(first) < near && b.distance(last) < near;
    [(meets(start, end), true), (meets(end, start), false)].into_iter().find_map(|(fits, way)| fits.then_some(way))
}

fn arc_range(ellipse: &BasisCurve, start: DVec3, end: DVec3, closed: bool) -> Option<[f64; 2]> {
    let from = ellipse.parameter(start);
    let sweep = (ellipse.parameter(end) - from).rem_euclid(TAU);
    // An ellipse of no size has no angles.
    from.is_finite().then_some([from, from + if closed || sweep < COINCIDENT { TAU } else { sweep }])
}

fn spline_range(curve: &Curve, period: Option<f64>, start: DVec3, end: DVec3, closed: bool) -> Option<[f64; 2]> {
    let domain @ [low, high] = curve.domain();
    let [first, last] = domain.map(|t| curve.point(t));
    let size = curve.bounds().diagonal();
    if size <= 1e-12 * first.length() {
        return None;
    }
    let near = COINCIDENT * size;
    let locate = |point: DVec3, guess: f64, there: DVec3| {
        if point.distance(there) <= near {
            return guess;
        }
        // A vertex that is as close to the curve's end as it is off the curve stands for that end.
        let t = curve.closest(point);
        let foot = curve.point(t);
        let seam = if period.is_some() { first.distance(last) } else { 0.0 };
        if foot.distance(there) <= near + seam + foot.distance(point) { guess } else { t }
    };
    let (from, to) = (locate(start, low, first), locate(end, high, last));
    let meet = closed || start.distance(end) <= near;
    match period {
        Some(period) if meet => Some([from, from + period]),
        Some(period) if to < from => Some([from, to + period]),
        None if meet && (from, to) != (low, high) => loop_range(curve, start),
        _ => Some([from, to]),
    }
}

/// Where a curve that is not closed passes one point twice.
fn loop_range(curve: &Curve, point: DVec3) -> Option<[f64; 2]> {
    let [low, high] = curve.domain();
    let middle = low.midpoint(high);
    let nearest = |half| curve.restricted(half).ok().map(|half| half.closest(point));
    let range = [nearest([low, middle])?, nearest([middle, high])?];
    let reach = curve.point(range[0].midpoint(range[1])).distance(point);
    range.iter().all(|&t| 10.0 * curve.point(t).distance(point) < reach).then_some(range)
}
