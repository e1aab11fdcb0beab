//! Finds which ends of sides are the same corner.

use glam::DVec3;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Curve};
use crate::plan::sheet::{Sheet, Trace};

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

/// Disjoint sets, each led by its lowest member.
struct Sets(Vec<usize>);

impl Sets {
    fn leader(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader(a), self.leader(b));
        self.0[a.max(b)] = a.min(b);
    }
}

/// The corners' positions, and the corner at the start and end of each side of each sheet.
/// Only the ends of sides that have a reach are matched by distance.
pub(super) fn find(sheets: &[Sheet<'_>], reaches: &[Option<f64>]) -> (Vec<DVec3>, Vec<[u32; 2]>) {
    let mut sets = Sets((0..2 * reaches.len()).collect());
    let mut points = Vec::with_capacity(sets.0.len());
    let (mut by_id, mut by_joint) = (FxHashMap::default(), FxHashMap::default());
    for sheet in sheets {
        by_joint.clear();
        for (index, side) in sheet.sides.iter().enumerate() {
            for end in 0..2 {
                let slot = points.len();
                let (same, point) = if let Trace::Space(edge) = side.trace {
                    let corner = edge.ends[usize::from(side.range[end] > side.range[1 - end])];
                    (*by_id.entry(corner.id).or_insert(slot), corner.point)
                } else {
                    (*by_joint.entry(side.joints[end]).or_insert(slot), sheet.point(index, side.range[end]))
                };
                sets.unite(slot, same);
                points.push(point);
            }
        }
    }
    unite_near(&mut sets, &points, reaches);
    let (mut corners, mut numbers) = (Vec::new(), Vec::with_capacity(points.len()));
    for (slot, &point) in points.iter().enumerate() {
        let leader = sets.leader(slot);
        numbers.push(if leader == slot { corners.len() as u32 } else { numbers[leader] });
        corners.extend((leader == slot).then_some(point));
    }
    (corners, numbers.as_chunks().0.to_vec())
}

/// Each corner gathers those within reach that none has gathered before. Chaining them further
/// would let a run of short sides swallow a whole feature.
fn unite_near(sets: &mut Sets, points: &[DVec3], reaches: &[Option<f64>]) {
    let mut reach_of: Vec<Option<f64>> = vec![None; points.len()];
    for slot in 0..points.len() {
        let reach = &mut reach_of[sets.leader(slot)];
        *reach = reaches[slot / 2].map(|own| own.max(reach.unwrap_or(0.0))).or(*reach);
    }
    let index =
        PointIndex::new((0..points.len()).filter(|&slot| reach_of[slot].is_some()).map(|slot| (points[slot], slot)));
    for slot in 0..points.len() {
        let Some(reach) = reach_of[slot].take() else { continue };
        for other in index.near(Bounds::of([points[slot]]), reach) {
            if reach_of[other].take_if(|own| points[slot].distance(points[other]) <= reach.min(*own)).is_some() {
                sets.unite(slot, other);
            }
        }
    }
}
