//! Puts curves that should follow one another in order.

use glam::DVec3;

use crate::geometry::{Bounds, Curve};

/// The most curves that are searched for a better order, which takes quadratic time.
pub(super) const MAX_REORDERED: usize = 1000;

pub(super) fn ends(curve: &Curve) -> [DVec3; 2] {
    curve.domain().map(|t| curve.point(t))
}

/// Turns each curve to start near the end of the one before.
pub(in crate::read) fn head_to_tail(curves: &mut [Curve]) {
    let Some(second) = curves.get(1).map(ends) else { return };
    let reach = |point: DVec3| point.distance(second[0]).min(point.distance(second[1]));
    let [start, end] = ends(&curves[0]);
    // Both ends of a closed curve, or of one of two, fit alike: those stay as the file has them.
    let slack = |curve: &Curve| 1e-3 * curve.bounds().diagonal();
    if reach(start) + slack(&curves[0]) < reach(end) {
        curves[0] = curves[0].reversed();
    }
    for i in 1..curves.len() {
        let ([_, joint], [start, end]) = (ends(&curves[i - 1]), ends(&curves[i]));
        if joint.distance(end) + slack(&curves[i]) < 0.1 * joint.distance(start) {
            curves[i] = curves[i].reversed();
        }
    }
}

/// Makes a loop of the curves. They keep the file's order unless another closes far better.
pub(super) fn close_up(curves: &mut Vec<Curve>) {
    head_to_tail(curves);
    let size = curves.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let gaps = total_gap(curves);
    if gaps > 1e-3 * size && curves.len() <= MAX_REORDERED {
        let reordered = nearest_first(curves);
        if total_gap(&reordered) < 0.1 * gaps {
            *curves = reordered;
        }
    }
}

fn total_gap(curves: &[Curve]) -> f64 {
    let ends: Vec<[DVec3; 2]> = curves.iter().map(ends).collect();
    ends.iter().zip(ends.iter().cycle().skip(1)).map(|([_, end], [start, _])| end.distance(*start)).sum()
}

/// After the first curve, always the one with the nearest end.
pub(super) fn nearest_first(curves: &[Curve]) -> Vec<Curve> {
    let mut waiting: Vec<_> = curves.iter().map(|curve| (curve, ends(curve))).collect();
    let (mut chain, mut joint) = (Vec::new(), waiting.first().map_or(DVec3::ZERO, |(_, [start, _])| *start));
    loop {
        let tips = waiting.iter().flat_map(|(_, ends)| ends).map(|tip| tip.distance(joint));
        let Some((tip, _)) = tips.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)) else { return chain };
        let (curve, ends) = waiting.remove(tip / 2);
        chain.push(if tip % 2 == 0 { curve.clone() } else { curve.reversed() });
        joint = ends[1 - tip % 2];
    }
}
