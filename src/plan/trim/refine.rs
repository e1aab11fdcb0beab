//! Checks each triangle against the surface, and mends those that fail.
//!
//! A flip is tried first, then a move of a Steiner point, and only then a new one. Whatever a
//! change touches is checked again. A boundary chord is never split here: the face asks the edge
//! graph, so that its neighbour gets the sample too.

use std::collections::BinaryHeap;

use glam::{DVec2, DVec3};

use super::boundary::{Boundary, Context};
use super::judge::{Arc, Fault, Foresight, Judge};
use super::mesh::{FaceMesh, Location, Node, Side, next, previous};
use super::probe::{self, Witnesses};
use crate::plan::edges::{Request, Wish};
use crate::plan::object_mesh::OwnAnchors;
use crate::plan::soundness::Stance;

/// How often a Steiner point may be moved to mend a triangle.
pub(super) const MOVES: u8 = 6;
/// The job is asked whether to go on after this many Steiner points.
const BETWEEN_CHECKS: usize = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    #[default]
    Done,
    Changed,
    Foreseen,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct State {
    pub deviation: f64,
    /// As foreseen, unless it has changed since.
    excess: f64,
    stage: Stage,
    /// Counts its changes, so that a queue can tell a stale entry.
    version: u32,
}

/// A mesh, and what refining has found out about it.
#[derive(Debug, Default)]
pub(super) struct Work {
    pub mesh: FaceMesh,
    pub own_anchors: OwnAnchors,
    /// For each triangle.
    pub states: Vec<State>,
    /// The triangles that have asked for a sample.
    pub waiting: Vec<u32>,
    /// How many more Steiner points it may get, and how many of those may be for tilts.
    pub room: usize,
    pub room_for_tilts: usize,
    /// A triangle is still too large, since there was no room.
    pub is_capped: bool,
}

pub(super) struct Refiner<'r, 'p> {
    pub context: Context<'r, 'p>,
    pub judge: &'r Judge<'p>,
    pub witnesses: &'r Witnesses,
    pub boundary: &'r Boundary,
    pub work: &'r mut Work,
    pub requests: Vec<Request>,
    /// Is told how many triangles there are now, and says whether to go on.
    pub may_grow: &'r mut dyn FnMut(usize) -> bool,
}

impl Refiner<'_, '_> {
    /// Works until every triangle that has been touched passes, or is beyond help.
    pub fn settle(&mut self) {
        let (mut changed, mut failing, mut unmeasured) = (Vec::new(), BinaryHeap::new(), Vec::new());
        self.work.mesh.touched.append(&mut self.work.waiting);
        loop {
            let Work { mesh, states, .. } = &mut *self.work;
            states.resize(mesh.len(), State::default());
            for triangle in mesh.touched.drain(..).map(|triangle| triangle as usize) {
                let state = &mut states[triangle];
                changed.extend((state.stage != Stage::Changed).then_some(triangle));
                (state.stage, state.version) = (Stage::Changed, state.version.wrapping_add(1));
            }
            if let Some(triangle) = changed.pop() {
                states[triangle].stage = Stage::Foreseen;
                let (version, foresight) = (states[triangle].version, self.foresee(triangle));
                self.work.states[triangle].excess = foresight.excess;
                if foresight.excess <= 1.0 {
                    unmeasured.push(triangle);
                } else if !self.improve(triangle, foresight) {
                    failing.push((
                        self.urgency(triangle, foresight.fault, foresight.excess).to_bits(),
                        triangle,
                        version,
                    ));
                }
            } else if let Some((_, triangle, version)) = failing.pop() {
                if states[triangle].version == version {
                    self.mend(triangle, self.foresee(triangle).fault);
                    unmeasured.push(triangle);
                }
            } else if let Some(triangle) = unmeasured.pop() {
                if states[triangle].stage == Stage::Foreseen {
                    let measured = probe::measure(self.judge, self.witnesses, mesh, triangle);
                    (states[triangle].deviation, states[triangle].stage) = (measured.deviation, Stage::Done);
                    measured.fault.into_iter().for_each(|fault| self.mend(triangle, fault));
                }
            } else {
                return;
            }
        }
    }

    pub fn foresee(&self, triangle: usize) -> Foresight {
        self.judge.foresee(self.work.mesh.nodes_of(triangle), self.work.mesh.sides(triangle))
    }

    /// A triangle's excess, from memory if it has not changed.
    pub fn excess(&self, triangle: usize) -> f64 {
        let is_known = |state: &&State| state.stage != Stage::Changed && self.work.mesh.touched.is_empty();
        self.work
            .states
            .get(triangle)
            .filter(is_known)
            .map_or_else(|| self.foresee(triangle).excess, |state| state.excess)
    }

    /// The worst come first. Thin triangles come last, and the smallest of them first, which grades the mesh outward.
    fn urgency(&self, triangle: usize, fault: Fault, excess: f64) -> f64 {
        let stance = self.stance(triangle);
        let smallness = || 1.0 / (1.0 + stance.sides[stance.shortest()].sqrt() / self.judge.prober.sizing.shortest);
        if fault == Fault::Thin { smallness() } else { excess }
    }

    pub fn stance(&self, triangle: usize) -> Stance {
        Stance::of(self.work.mesh.nodes_of(triangle).map(|node| node.shown))
    }

    /// Adds a Steiner point, or asks for a sample.
    pub fn mend(&mut self, triangle: usize, fault: Fault) {
        if self.work.room == 0 {
            self.work.is_capped |= matches!(fault, Fault::Side(_) | Fault::Bulge(_));
            return;
        }
        let added = match fault {
            Fault::Side(side) => self.split(3 * triangle + side, None),
            Fault::Bulge(weights) => {
                // Right beside a side, the point would only leave a sliver.
                let (weights, nodes) = (weights.map(|weight| weight.max(0.15)), self.work.mesh.nodes_of(triangle));
                let place = (0..3).map(|i| nodes[i].place * weights[i]).sum::<DVec2>() / weights.iter().sum::<f64>();
                self.insert(self.work.mesh.locate(3 * triangle, place), self.steiner_point(place))
            }
            Fault::Tilt => return self.mend_tilt(triangle),
            Fault::Thin => self.mend_thin(triangle),
        };
        if let Some(node) = added.filter(|_| matches!(fault, Fault::Side(_) | Fault::Bulge(_))) {
            self.relax_around(node);
        }
    }

    /// Splits a side at a fraction, or else at its middle in space.
    pub fn split(&mut self, half: usize, fraction: Option<f64>) -> Option<u32> {
        let (side, [a, b, _], prober) =
            (self.work.mesh.links[half].side, self.work.mesh.from(half), &self.judge.prober);
        let node_at = |fraction: f64| match side {
            Side::Crease => {
                let [from, to] = prober.uvs([a, b]);
                let uv = from + (to - from) * fraction;
                prober.node(uv, prober.plane.place(uv), None)
            }
            _ => self.steiner_point(a.place.lerp(b.place, fraction)),
        };
        let node = match side {
            Side::Block => return None,
            Side::Boundary(segment) => {
                let wish = fraction.map_or(Wish::Pieces(2), |_| Wish::Here);
                self.requests.extend(self.boundary.segments[segment as usize].request(fraction.unwrap_or(0.5), wish));
                self.work.waiting.push((half / 3) as u32);
                return None;
            }
            Side::Free | Side::Crease => fraction.map_or_else(|| halfway([a, b], node_at), node_at),
        };
        let added = self.work.mesh.split_side(half, node, [side; 2])?;
        Some(self.added(added))
    }

    pub fn steiner_point(&self, place: DVec2) -> Node {
        let node = self.judge.prober.node_at(place);
        Node { is_free: true, moves: MOVES, ..node }
    }

    pub fn insert(&mut self, location: Location, node: Node) -> Option<u32> {
        let added = match location {
            Location::Inside(triangle) => self.work.mesh.split_triangle(triangle, node),
            Location::Along(half) => self.work.mesh.split_side(half, node, [Side::Free; 2])?,
            Location::Blocked(_) | Location::Lost => return None,
        };
        Some(self.added(added))
    }

    fn added(&mut self, node: u32) -> u32 {
        let spokes = self.work.mesh.spokes(node);
        self.legalise(spokes.iter().map(|&half| next(half)));
        self.work.room = self.work.room.saturating_sub(1);
        if self.work.room.is_multiple_of(BETWEEN_CHECKS) && !(self.may_grow)(self.work.mesh.len()) {
            self.work.room = 0;
        }
        node
    }

    /// Refines a triangle that crosses another, if that would bring it nearer to the surface by more than `floor`.
    pub fn tighten(&mut self, triangle: usize, floor: f64) {
        let (nodes, sides) = (self.work.mesh.nodes_of(triangle), self.work.mesh.sides(triangle));
        let normals = self.judge.prober.normals(nodes);
        let sags = [0, 1, 2].map(|i| match (sides[i], (i + 1) % 3) {
            (Side::Boundary(segment), _) => self.boundary.segments[segment as usize].sag(self.context),
            (_, j) => Arc::between([nodes[i], nodes[j]], [normals[i], normals[j]]).sag(),
        });
        let most = sags.into_iter().fold(0.0, f64::max);
        // While a chord of the boundary sags, a point inside only makes fins.
        let chords = (0..3).filter(|&i| matches!(sides[i], Side::Boundary(_)) && sags[i] > floor.max(most / 3.0));
        let chords: Vec<usize> = chords.collect();
        if !chords.is_empty() {
            chords.into_iter().for_each(|side| _ = self.split(3 * triangle + side, None));
        } else if most > floor {
            self.mend(triangle, Fault::Side(DVec3::from(sags).max_position()));
        } else if self.work.states[triangle].deviation > floor {
            self.mend(triangle, Fault::Bulge([1.0; 3]));
        }
    }

    /// Whether a Steiner point is so near to a constraint edge of its triangle that it would see it at over 120°.
    pub fn encroached(&self, location: Location, node: &Node) -> Option<usize> {
        let halves = match location {
            Location::Inside(triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2],
            Location::Along(half) => [half, next(half), previous(half)],
            Location::Blocked(half) => return Some(half),
            Location::Lost => return None,
        };
        let mesh = &self.work.mesh;
        let beyond =
            halves.into_iter().filter_map(|half| mesh.twin(half)).flat_map(|twin| [next(twin), previous(twin)]);
        halves.into_iter().chain(beyond).filter(|&half| mesh.links[half].side != Side::Free).find(|&half| {
            if self.judge.corners.is_some() {
                let [a, b, _] = mesh.from(half).map(|end| end.point - node.point);
                return a.dot(b) < -0.5 * a.length() * b.length();
            }
            let [a, b, _] = mesh.from(half).map(|end| end.place - node.place);
            node.metric.apply(a).dot(b) < -0.5 * (node.metric.of(a) * node.metric.of(b)).sqrt()
        })
    }
}

/// A node between two that is about as far from both in space, however unevenly the parameters run.
fn halfway([a, b]: [&Node; 2], node_at: impl Fn(f64) -> Node) -> Node {
    const MAX_HALVINGS: usize = 16;
    let (mut range, mut node) = ([0.0_f64, 1.0], node_at(0.5));
    for _ in 0..MAX_HALVINGS {
        let [behind, ahead] = [a, b].map(|end| end.point.distance(node.point));
        if behind.max(ahead) <= 2.0 * behind.min(ahead) {
            break;
        }
        range[usize::from(behind > ahead)] = range[0].midpoint(range[1]);
        node = node_at(range[0].midpoint(range[1]));
    }
    node
}
