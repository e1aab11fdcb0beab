//! Finds the vertices that are near a curve, or near one another.

use glam::DVec3;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::geometry::{Bounds, Curve};

/// Numbered points, searched by box.
pub(super) struct PointIndex(RTree<GeomWithData<[f64; 3], usize>>);

impl PointIndex {
    pub fn new(points: impl Iterator<Item = (DVec3, usize)>) -> Self {
        Self(RTree::bulk_load(points.map(|(point, number)| GeomWithData::new(point.into(), number)).collect()))
    }

    /// The points that may be within `margin` of a part of a curve. A slanting curve's box can
    /// hold most of a model, so one with many points in it is halved.
    pub fn along(&self, curve: &Curve, range: [f64; 2], margin: f64) -> Vec<usize> {
        const FEW: usize = 16;
        const MAX_HALVINGS: usize = 12;
        let (mut found, mut pending) = (Vec::new(), vec![(range, 0)]);
        while let Some((range @ [start, end], depth)) = pending.pop() {
            let own = (range != curve.domain()).then(|| curve.restricted(range).ok()).flatten();
            let hull = own.as_ref().unwrap_or(curve).bounds();
            let can_halve = depth < MAX_HALVINGS && hull.diagonal() > 4.0 * margin && (depth == 0 || own.is_some());
            if can_halve && self.near(hull, margin).nth(FEW).is_some() {
                let middle = start.midpoint(end);
                pending.extend([[start, middle], [middle, end]].map(|half| (half, depth + 1)));
            } else {
                found.extend(self.near(hull, margin));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    fn near(&self, bounds: Bounds, margin: f64) -> impl Iterator<Item = usize> + '_ {
        let envelope = AABB::from_corners((bounds.min() - margin).into(), (bounds.max() + margin).into());
        self.0.locate_in_envelope(envelope).map(|found| found.data)
    }
}

/// How far from its place a vertex or an edge may be sewn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reach {
    /// The sewing tolerance in force for it.
    pub tolerance: f64,
    /// How far it is known to be off already.
    pub doubt: f64,
}

impl Reach {
    /// The widest gap that may be closed between two.
    pub fn with(self, other: Self) -> f64 {
        self.tolerance.min(other.tolerance) + self.doubt + other.doubt
    }

    pub fn max(self, other: Self) -> Self {
        Self { tolerance: self.tolerance.max(other.tolerance), doubt: self.doubt.max(other.doubt) }
    }
}

/// For each point, the one that stands for its cluster. Each gathers those within reach that none has
/// gathered before. Chaining them further would let a run of short edges swallow a whole feature.
pub(super) fn clusters(points: &[(DVec3, Reach)], index: &PointIndex) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    // Then no point that is left reaches farther than the one that looks for it.
    order.sort_by(|&a, &b| points[b].1.doubt.total_cmp(&points[a].1.doubt));
    let mut leaders = vec![usize::MAX; points.len()];
    for leader in order {
        let (point, reach) = points[leader];
        if leaders[leader] != usize::MAX {
            continue;
        }
        leaders[leader] = leader;
        for other in index.near(Bounds::of([point]), reach.with(reach)) {
            if leaders[other] == usize::MAX && point.distance(points[other].0) <= reach.with(points[other].1) {
                leaders[other] = leader;
            }
        }
    }
    leaders
}
