//! Improves a mesh without adding to it, by flipping sides and moving Steiner points.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::judge::{Fault, Foresight};
use super::mesh::{Node, Side, next, previous};
use super::probe::cost;
use super::refine::Refiner;
use super::sizing::Form;

/// A triangle that is too large by more than this needs a new point, not a move. By trial.
const MOST_MOVABLE: f64 = 1.4;
/// A move that is shorter than this in the metric is not worth its evaluation. By trial.
const LEAST_MOVE: f64 = 0.02;

/// In a metric that varies, flips could go in circles. A margin makes that rare, and a limit ends it.
const FLIP_MARGIN: f64 = 0.02;
const FLIPS_PER_SIDE: usize = 64;
/// No flip for the sake of the surface may leave a triangle less even than this, unless it was so before. By trial.
const LEAST_EVENNESS: f64 = 0.05;

/// The mean normal of some regular nodes, if they are all near it. What they span is then nearly a plane in space.
pub(super) fn level_normal<const N: usize>(nodes: [&Node; N]) -> Option<DVec3> {
    let normals = nodes.iter().filter(|node| node.metric.xx > 0.0).map(|node| node.normal);
    let mean = normals.clone().sum::<DVec3>().try_normalize()?;
    let is_short = |i: usize| cost(nodes[i], nodes[(i + 1) % N]) < 16.0;
    (normals.clone().all(|normal| normal.dot(mean) > 0.8) && (0..N).all(is_short)).then_some(mean)
}

fn common_metric(nodes: [&Node; 4]) -> Form {
    let sum = nodes.iter().fold(Form::NONE, |sum, node| sum.blend(1.0, node.metric, 1.0));
    if sum.xx > 0.0 { sum } else { Form { xx: 1.0, xy: 0.0, yy: 1.0 } }
}

/// Area over squared sides in a metric: 0.29 for an equilateral triangle.
fn evenness(metric: Form, nodes: [&Node; 3]) -> f64 {
    let [a, b, c] = nodes.map(|node| node.place);
    (b - a).perp_dot(c - a) * metric.determinant().sqrt() / (metric.of(b - a) + metric.of(c - b) + metric.of(a - c))
}

impl Refiner<'_, '_> {
    /// Flips sides, from these outward, until the mesh is Delaunay in the metric.
    pub fn legalise(&mut self, halves: impl IntoIterator<Item = usize>) {
        let mut pending: SmallVec<[usize; 32]> = halves.into_iter().collect();
        let mut allowance = FLIPS_PER_SIDE * (pending.len() + self.work.mesh.len().isqrt());
        while let Some(half) = pending.pop() {
            if allowance > 0 && self.is_illegal(half) {
                allowance -= 1;
                pending.extend(self.work.mesh.flip(half).into_iter().flat_map(|it| [3 * it, 3 * it + 1]));
            }
        }
    }

    /// Whether the two angles that face a side sum to over 180°.
    fn is_illegal(&self, half: usize) -> bool {
        let mesh = &self.work.mesh;
        let Some(twin) = mesh.twin(half).filter(|_| mesh.links[half].side == Side::Free) else { return false };
        let ([a, b, c], d) = (mesh.from(half), mesh.from(twin)[2]);
        // For well-shaped triangles it is the angles in space that count.
        let is_in_space = self.judge.corners.is_some() && level_normal([a, b, c, d]).is_some();
        let metric = common_metric([a, b, c, d]);
        // Each is a cosine and a sine, times one factor.
        let [first, second] = [c, d].map(|apex| match is_in_space {
            true => {
                let [p, q]: [DVec3; 2] = [a, b].map(|end| end.shown - apex.shown);
                [p.dot(q), p.cross(q).length()]
            }
            false => {
                let [p, q] = [a, b].map(|end| end.place - apex.place);
                [metric.apply(p).dot(q), p.perp_dot(q).abs()]
            }
        });
        let terms = [first[0] * second[1], second[0] * first[1]];
        terms[0] + terms[1] < -FLIP_MARGIN * (terms[0].abs() + terms[1].abs()) && mesh.quad(half).is_some()
    }

    /// A new point crowds its neighbours, which can then give way.
    pub fn relax_around(&mut self, node: u32) {
        let mesh = &self.work.mesh;
        let neighbours: SmallVec<[u32; 12]> = mesh.spokes(node).iter().map(|&half| mesh.origin(next(half))).collect();
        for node in neighbours.into_iter().chain([node]) {
            if let Some(place) = self.balanced(node) {
                self.try_move(node, place);
            }
        }
    }

    /// Where a Steiner point should go, if anywhere. Each side pulls by the cube of its length, so the longest shrink most.
    fn balanced(&self, node: u32) -> Option<DVec2> {
        let (mesh, own) = (&self.work.mesh, &self.work.mesh.nodes[node as usize]);
        if own.moves == 0 {
            return None;
        }
        let (mut pull, mut total) = (DVec2::ZERO, 0.0);
        for other in mesh.spokes(node).into_iter().map(|half| mesh.from(half)[1]) {
            let step = other.place - own.place;
            let weight = cost(own, other).powi(2) / own.metric.of(step);
            (pull, total) = (pull + step * weight, total + weight);
        }
        let step = 0.6 * pull / total;
        (own.metric.of(step) > LEAST_MOVE.powi(2)).then_some(own.place + step)
    }

    /// Tries a flip, and then a move. Either has to lower the worst excess of the triangles that it changes.
    pub fn improve(&mut self, triangle: usize, foresight: Foresight) -> bool {
        let flips = (3 * triangle..3 * triangle + 3).filter_map(|half| Some((self.after_flip(half, foresight)?, half)));
        if let Some((_, half)) = flips.min_by(|a, b| a.0.total_cmp(&b.0)) {
            self.work.mesh.flip(half);
            return true;
        }
        (0..3).any(|corner| {
            let (node, [own, ahead, behind]) =
                (self.work.mesh.corners(triangle)[corner], self.work.mesh.from(3 * triangle + corner));
            let shrink = 1.0 - (0.98 / foresight.excess).sqrt();
            let place = match foresight.fault {
                _ if own.moves == 0 => None,
                Fault::Tilt | Fault::Thin => self.balanced(node),
                _ if foresight.excess > MOST_MOVABLE => None,
                Fault::Side(side) if side == corner => Some(own.place.lerp(ahead.place, shrink)),
                Fault::Side(side) => (next(side) == corner).then(|| own.place.lerp(behind.place, shrink)),
                Fault::Bulge(_) => Some(own.place.lerp(ahead.place.midpoint(behind.place), 2.0 * shrink)),
            };
            place.is_some_and(|place| self.try_move(node, place))
        })
    }

    /// The worse excess of the two triangles that a flip would make, if that is an improvement.
    fn after_flip(&self, half: usize, own: Foresight) -> Option<f64> {
        let mesh = &self.work.mesh;
        let ([a, b, c, d], twin) = (mesh.quad(half)?, mesh.twin(half)?);
        // Normals cannot tell a side that runs right round the surface from a short one.
        if cost(c, d) > cost(a, b).max(4.0) || own.excess < 1.5 && self.judge.is_too_long(c, d) {
            return None;
        }
        // Slivers in the plane breed more slivers when they are split.
        let metric = common_metric([a, b, c, d]);
        let least = |pair: [[&Node; 3]; 2]| evenness(metric, pair[0]).min(evenness(metric, pair[1]));
        if own.size > 1.0 && least([[c, a, d], [d, b, c]]) < least([[a, b, c], [b, a, d]]).min(LEAST_EVENNESS) {
            return None;
        }
        let [bc, ca, ad, db] = [next(half), previous(half), next(twin), previous(twin)].map(|it| mesh.links[it].side);
        let before = 0.99 * own.excess.max(self.excess(twin / 3));
        let after = |nodes, sides| Some(self.judge.foresee(nodes, sides).excess).filter(|&after| after < before);
        Some(after([c, a, d], [ca, ad, Side::Free])?.max(after([d, b, c], [db, bc, Side::Free])?))
    }

    fn try_move(&mut self, node: u32, place: DVec2) -> bool {
        let (spokes, old) = (self.work.mesh.spokes(node), self.work.mesh.nodes[node as usize]);
        if old.moves == 0 || !self.work.mesh.can_move(&spokes, place) {
            return false;
        }
        let before = 0.995 * spokes.iter().map(|&half| self.excess(half / 3)).fold(0.0, f64::max);
        self.work.mesh.nodes[node as usize] = Node { moves: old.moves - 1, ..self.steiner_point(place) };
        let is_better = spokes.iter().all(|&half| self.foresee(half / 3).excess < before);
        if is_better {
            self.work.mesh.touch_around(&spokes);
        } else {
            self.work.mesh.nodes[node as usize] = old;
        }
        is_better
    }
}
