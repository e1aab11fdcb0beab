//! Places Steiner points so that triangles come out as large and as regular as the metric allows.
//!
//! A front moves inward from the boundary. On each of its sides, a point goes where it makes an
//! equilateral triangle, but no farther than the centre of the circle round the present one, which
//! keeps it clear of all other vertices (Rebay 1993). Thin triangles are mended the same way (Üngör 2004).

use std::collections::VecDeque;

use glam::DVec2;

use super::improve::level_normal;
use super::mesh::{Location, Node, Side, next};
use super::probe::{self, cost};
use super::refine::Refiner;
use super::sizing::Form;

// All lengths are in the metric, and all these figures are by trial.

/// The sides of a new triangle. Longer ones leave no slack for where fronts meet, and mending that takes more points than they save.
const LEG: f64 = 0.9;
/// A triangle in a smaller circle gets no point. That of an equilateral one of side 1 is 0.58.
const LARGEST_RADIUS: f64 = 0.68;
/// A triangle that is large in the metric stays if it meets the tolerances, and leans by less than this: 20°.
const LEVEL_COSINE: f64 = 0.94;
/// The least distance between a new point and another, in the metric.
const CLEARANCE: f64 = 0.45;
/// How much wider than the least angle a new one is made, in radians.
const ANGLE_MARGIN: f64 = 0.12;

/// A side of a triangle, as the base of a new one.
struct Base {
    /// Its length, the unit step away from it, and the distance along that to the circle's centre, all in one metric.
    length: f64,
    inward: DVec2,
    to_center: f64,
}

impl Base {
    fn new([a, b, c]: [&Node; 3], metric: Form) -> Self {
        let (side, third) = (b.place - a.place, c.place - a.place.midpoint(b.place));
        let (length, across) = (metric.of(side).sqrt(), metric.apply(side).perp());
        let inward = across / metric.of(across).sqrt();
        let to_center = (metric.of(third) - length * length / 4.0) / (2.0 * metric.apply(inward).dot(third));
        Self { length, inward, to_center }
    }

    fn radius(&self) -> f64 {
        self.to_center.hypot(self.length / 2.0)
    }
}

/// The height of an isosceles triangle, which is never very flat.
fn height(base: f64, leg: f64) -> f64 {
    (leg * leg - base * base / 4.0).max(leg * leg / 3.0).sqrt()
}

impl Refiner<'_, '_> {
    /// Fills the face with triangles of about the right size.
    pub fn advance_front(&mut self) {
        let count = self.work.mesh.len();
        let mut is_behind = vec![false; count];
        let mut queue: VecDeque<usize> = (0..count).filter(|&it| self.work.mesh.sides(it) != [Side::Free; 3]).collect();
        self.work.mesh.touched.clear();
        while let Some(triangle) = queue.pop_front().filter(|_| self.work.room > 0) {
            let (mesh, halves) = (&self.work.mesh, 3 * triangle..3 * triangle + 3);
            let is_front = |&half: &usize| {
                mesh.links[half].side != Side::Free || mesh.twin(half).is_some_and(|it| is_behind[it / 3])
            };
            let length = |half: usize| cost(mesh.from(half)[0], mesh.from(half)[1]);
            let base = halves.clone().filter(is_front).min_by(|&a, &b| length(a).total_cmp(&length(b)));
            let Some(base) = base.filter(|_| !is_behind[triangle]) else { continue };
            if self.is_too_large(base) && self.build_on(base).is_some() {
                is_behind.resize(self.work.mesh.len(), false);
                for touched in self.work.mesh.touched.drain(..).map(|touched| touched as usize) {
                    is_behind[touched] = false;
                    queue.push_back(touched);
                }
            } else {
                is_behind[triangle] = true;
                queue.extend(halves.filter_map(|half| self.work.mesh.twin(half)).map(|twin| twin / 3));
            }
        }
    }

    fn is_too_large(&mut self, half: usize) -> bool {
        let nodes @ [a, b, c] = self.work.mesh.from(half);
        let longest = cost(a, b).max(cost(b, c)).max(cost(c, a));
        if longest <= 1.0 || Base::new(nodes, a.metric.mean(b.metric)).radius() <= LARGEST_RADIUS {
            return false;
        }
        // The metric only estimates. A long triangle along a cylinder is as good as a short one.
        self.judge.corners.is_some()
            || [(a, b), (b, c), (c, a)].iter().any(|(from, to)| self.judge.is_too_long(from, to))
            || self.foresee(half / 3).size > 1.0
            || self.stance(half / 3).cosine(self.judge.prober.normals(nodes)) < LEVEL_COSINE
            || longest > 4.0
                && probe::measure(self.judge, self.witnesses, &mut self.work.mesh, half / 3).fault.is_some()
    }

    fn build_on(&mut self, half: usize) -> Option<u32> {
        let nodes @ [a, b, _] = self.work.mesh.from(half);
        let (leg, mut metric) = (LEG, a.metric.mean(b.metric));
        let mut node = self.apex(nodes, metric, leg)?;
        // The metric there may be another than at the base.
        if (cost(a, &node).max(cost(b, &node)) / metric.of(node.place - a.place) - 1.0).abs() > 0.1
            && self.judge.corners.is_none()
        {
            metric = metric.mean(node.metric);
            node = self.apex(nodes, metric, leg)?;
        }
        self.insert(self.room_for(half, &node)?, node)
    }

    /// The apex of a triangle on the first two nodes, with legs of this length in the metric. If the
    /// centre of the circle through all three is nearer, it is that.
    fn apex(&self, nodes @ [a, b, c]: [&Node; 3], metric: Form, leg: f64) -> Option<Node> {
        let (base, prober) = (Base::new(nodes, metric), &self.judge.prober);
        let place = a.place.midpoint(b.place) + base.inward * height(base.length, leg).min(base.to_center);
        // Round a pole the plane is too distorted for this, but where the metric is the same in all directions, space will do.
        let is_at_pole = [a, b].iter().any(|end| prober.plane.is_pole(end.place));
        let normal =
            level_normal([a, b]).filter(|_| (is_at_pole || self.judge.corners.is_some()) && !prober.domain.is_plane());
        let Some(normal) = normal else { return (base.to_center > 0.0).then(|| self.steiner_point(place)) };
        let (side, middle) = (b.point - a.point, a.point.midpoint(b.point));
        let (inward, scale) = (normal.cross(side).normalize_or_zero(), side.length() / base.length);
        let to_center = match (level_normal(nodes), c.point - middle) {
            (Some(_), third) => {
                (third.length_squared() - side.length_squared() / 4.0) / (2.0 * third.reject_from(side).length())
            }
            (None, _) => scale * base.to_center,
        };
        let target = middle + inward * (scale * height(base.length, leg)).min(to_center);
        let seed = if base.to_center > 0.0 { place } else { (a.place + b.place + c.place) / 3.0 };
        let place = prober.nearest(target, seed, 0.03 * side.length());
        (to_center > 0.0).then(|| self.steiner_point(place))
    }

    /// Where a point is, unless that is outside the face, or too near to its boundary or to a vertex.
    fn room_for(&self, from: usize, node: &Node) -> Option<Location> {
        let location = self.work.mesh.locate(from, node.place);
        let is_clear =
            self.work.mesh.nodes_of(location.triangle()?).iter().all(|other| cost(node, other) > CLEARANCE.powi(2));
        (is_clear && self.encroached(location, node).is_none()).then_some(location)
    }

    /// Builds a triangle that is just wide enough on a thin one's shortest side.
    pub fn mend_thin(&mut self, triangle: usize) -> Option<u32> {
        let (stance, face) = (self.stance(triangle), self.context.face);
        let half = 3 * triangle + stance.shortest();
        if stance.sides[half % 3].sqrt() <= (2.0 * face.gap).max(64.0 * face.tolerances.resolution) {
            return None;
        }
        let nodes @ [a, b, c] = self.work.mesh.from(half);
        let metric = a.metric.mean(b.metric).mean(c.metric);
        let angle = face.tolerances.min_angle? + ANGLE_MARGIN;
        let node = self.apex(nodes, metric, metric.of(b.place - a.place).sqrt() / (2.0 * (angle / 2.0).sin()))?;
        let location = self.work.mesh.locate(half, node.place);
        // Refinement ends because it makes no side much shorter than the one that it builds on.
        let shortest = stance.sides[half % 3];
        let is_long = |&chord: &usize| self.stance(chord / 3).sides[chord % 3] >= 0.99 * shortest;
        match self.encroached(location, &node).filter(is_long) {
            Some(chord) if self.may_halve(chord) => {
                self.work.waiting.push(triangle as u32);
                self.split(chord, None)
            }
            Some(_) => None,
            None if self.clearance(location, &node) > 0.8 * shortest => self.insert(location, node),
            // The mesh is not quite Delaunay here, so the point has no room.
            None => {
                self.work.room_for_tilts = self.work.room_for_tilts.checked_sub(1)?;
                let ends = [half, next(half)].map(|half| self.work.mesh.origin(half));
                let Some(free) = ends.into_iter().find(|&end| self.work.mesh.nodes[end as usize].is_free) else {
                    return self.split(3 * triangle + stance.longest(), None);
                };
                self.remove(free);
                None
            }
        }
    }

    /// The square of the distance from a point to the nearest vertex round its location.
    fn clearance(&self, location: Location, node: &Node) -> f64 {
        let (mesh, Some(triangle)) = (&self.work.mesh, location.triangle()) else { return 0.0 };
        let halves = (3 * triangle..3 * triangle + 3).flat_map(|half| [Some(half), mesh.twin(half)]).flatten();
        halves.map(|half| mesh.from(half)[2].point.distance_squared(node.point)).fold(f64::INFINITY, f64::min)
    }

    /// Along a sliver of a face, well-shaped triangles would be past counting. So no edge is cut too finely for them.
    fn may_halve(&self, half: usize) -> bool {
        const FINEST_OF_EDGE: f64 = 1.0 / 512.0;
        const FINEST_IN_METRIC: f64 = 1.0 / 16.0;
        let [a, b, _] = self.work.mesh.from(half);
        let Side::Boundary(segment) = self.work.mesh.links[half].side else { return true };
        self.boundary.segments[segment as usize].chord.is_some_and(|chord| {
            let [start, end] = self.context.face.pcurve(chord.coedge.coedge).range();
            (chord.range[1] - chord.range[0]) / (end - start) > FINEST_OF_EDGE || cost(a, b) > FINEST_IN_METRIC.powi(2)
        })
    }
}
