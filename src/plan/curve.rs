//! Lays out a curve.

use super::object_mesh::{ObjectMesh, OwnAnchors};
use super::polyline::Polyline;
use super::tolerances::Tolerances;
use super::{Layout, Pin};
use crate::geometry::Curve;

/// Pins the two samples of each corner together, and the ends of a closed curve.
pub(super) fn lay_out(
    curve: &Curve,
    Polyline { samples, deviation, is_capped }: Polyline,
    tolerances: Tolerances,
) -> ObjectMesh {
    let (mut pins, mut own_anchors) = (Vec::new(), OwnAnchors::default());
    let corners = (1..samples.len()).filter(|&i| samples[i - 1].t == samples[i].t).map(|i| [i - 1, i]);
    let same = tolerances.slack().min(1e-6 * curve.bounds().diagonal());
    for pair in corners.chain([[0, samples.len() - 1]]) {
        let [first, second] = pair.map(|i| curve.point_at(samples[i]));
        if first.distance(second) <= same {
            let anchor = own_anchors.add(first);
            pins.extend(pair.map(|vertex| Pin { vertex: vertex as u32, anchor }));
        }
    }
    pins.sort_unstable();
    ObjectMesh { pins, own_anchors, is_capped, ..ObjectMesh::new(Layout::Curve(samples.into()), deviation) }
}
