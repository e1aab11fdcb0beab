//! Chains curves where a reader needs them in order before healing does.

use crate::brep::heal::chain::{self, Ends, Link};
use crate::geometry::Curve;

/// Turns each curve of a path to start near the end of the one before.
pub(in crate::read) fn head_to_tail(curves: &mut [Curve]) {
    for Link { curve, .. } in chain::turned(&ends(curves), false).into_iter().filter(|link| link.reversed) {
        curves[curve] = curves[curve].reversed();
    }
}

/// Makes a loop of the curves. Returns whether that changed any.
pub(super) fn close_up(curves: &mut Vec<Curve>) -> bool {
    let Some(links) = chain::closed(&ends(curves)) else { return false };
    let placed =
        |Link { curve, reversed }| if reversed { Curve::reversed(&curves[curve]) } else { curves[curve].clone() };
    *curves = links.into_iter().map(placed).collect();
    true
}

fn ends(curves: &[Curve]) -> Vec<Ends> {
    curves.iter().map(Ends::of).collect()
}
