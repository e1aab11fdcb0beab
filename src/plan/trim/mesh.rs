//! A triangulation in the metric plane that can be changed locally.
//!
//! Triangle `t` has the half-edges `3t`, `3t + 1` and `3t + 2`, anticlockwise. No operation
//! turns a triangle over in the plane, so the triangles always tile the face exactly once.

use glam::{DVec2, DVec3};
use smallvec::SmallVec;

use super::sizing::Form;

pub(super) const NONE: u32 = u32::MAX;
/// No walk needs more steps than this. It would only go in circles.
const MAX_WALK: usize = 1 << 14;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub place: DVec2,
    pub uv: DVec2,
    /// On the surface.
    pub point: DVec3,
    /// In the mesh: its anchor, which a gap in the file may put off the surface.
    pub shown: DVec3,
    /// Zero at a singular point, or so near to one that it says nothing of the surface round it. So is the metric.
    pub normal: DVec3,
    pub metric: Form,
    pub anchor: Option<u32>,
    /// It is at a pole or on a crease, so each of its triangles sees another normal.
    pub is_sided: bool,
    /// It is a Steiner point that no constraint holds.
    pub is_free: bool,
    /// How often it may still be moved.
    pub moves: u8,
}

/// What a half-edge runs along.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Side {
    #[default]
    Free,
    /// It may be split, but not flipped.
    Crease,
    /// A whole cell is on its other side.
    Block,
    /// This segment of the boundary.
    Boundary(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub twin: u32,
    pub side: Side,
    /// What a probe found at its middle; NaN before that.
    pub height: f32,
}

impl Link {
    pub fn new(twin: u32, side: Side) -> Self {
        Self { twin, side, height: f32::NAN }
    }

    fn free(twin: usize) -> Self {
        Self::new(twin as u32, Side::Free)
    }
}

const OPEN: Link = Link { twin: NONE, side: Side::Free, height: f32::NAN };

/// Where a walk ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Location {
    Inside(usize),
    /// On this free half-edge.
    Along(usize),
    /// On or behind this constraint edge.
    Blocked(usize),
    Lost,
}

impl Location {
    /// One that holds the place, unless it was not reached.
    pub fn triangle(self) -> Option<usize> {
        match self {
            Self::Inside(triangle) => Some(triangle),
            Self::Along(half) => Some(half / 3),
            Self::Blocked(_) | Self::Lost => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct FaceMesh {
    pub nodes: Vec<Node>,
    /// For each half-edge, the node that it leaves.
    origins: Vec<u32>,
    pub links: Vec<Link>,
    /// For each node, a half-edge that leaves it.
    outgoing: Vec<u32>,
    /// The triangles that have changed since this was last emptied.
    pub touched: Vec<u32>,
}

pub(super) fn next(half: usize) -> usize {
    if half % 3 == 2 { half - 2 } else { half + 1 }
}

pub(super) fn previous(half: usize) -> usize {
    next(next(half))
}

/// Twice the area of a triangle, with the exact sign.
pub(super) fn orientation(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let [a, b, c] = [a, b, c].map(|DVec2 { x, y }| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

impl FaceMesh {
    pub fn new(nodes: Vec<Node>, origins: Vec<u32>, links: Vec<Link>) -> Self {
        let mut outgoing = vec![NONE; nodes.len()];
        origins.iter().zip(0..).for_each(|(&node, half)| outgoing[node as usize] = half);
        Self { nodes, origins, links, outgoing, touched: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.origins.len() / 3
    }

    pub fn corners(&self, triangle: usize) -> [u32; 3] {
        [0, 1, 2].map(|i| self.origins[3 * triangle + i])
    }

    pub fn nodes_of(&self, triangle: usize) -> [&Node; 3] {
        self.corners(triangle).map(|node| &self.nodes[node as usize])
    }

    pub fn sides(&self, triangle: usize) -> [Side; 3] {
        [0, 1, 2].map(|i| self.links[3 * triangle + i].side)
    }

    pub fn origin(&self, half: usize) -> u32 {
        self.origins[half]
    }

    /// A half-edge's start, its end, and the third corner of its triangle.
    pub fn from(&self, half: usize) -> [&Node; 3] {
        [half, next(half), previous(half)].map(|half| &self.nodes[self.origins[half] as usize])
    }

    pub fn twin(&self, half: usize) -> Option<usize> {
        Some(self.links[half].twin).filter(|&twin| twin != NONE).map(|twin| twin as usize)
    }

    /// The half-edges that leave a node which triangles surround.
    pub fn spokes(&self, node: u32) -> SmallVec<[usize; 12]> {
        let first = self.outgoing[node as usize] as usize;
        std::iter::successors(Some(first), |&half| self.twin(previous(half)).filter(|&half| half != first)).collect()
    }

    /// If a half-edge can be flipped: its ends, and the corners on its left and right.
    pub fn quad(&self, half: usize) -> Option<[&Node; 4]> {
        let twin = self.twin(half).filter(|_| self.links[half].side == Side::Free)?;
        let ([a, b, c], d) = (self.from(half), self.from(twin)[2]);
        let is_convex = orientation(c.place, a.place, d.place) > 0.0 && orientation(d.place, b.place, c.place) > 0.0;
        is_convex.then_some([a, b, c, d])
    }

    /// Replaces the diagonal of a [`quad`](Self::quad). The first two half-edges of both triangles are then its sides.
    pub fn flip(&mut self, half: usize) -> [usize; 2] {
        let twin = self.links[half].twin as usize;
        let [a, b, c, d] = [half, twin, previous(half), previous(twin)].map(|half| self.origins[half]);
        let [bc, ca, ad, db] = [next(half), previous(half), next(twin), previous(twin)].map(|half| self.links[half]);
        let [first, second] = [half / 3, twin / 3];
        self.write(first, [c, a, d], [ca, ad, OPEN]);
        self.write(second, [d, b, c], [db, bc, Link::free(3 * first + 2)]);
        [first, second]
    }

    /// Adds a node inside a triangle.
    pub fn split_triangle(&mut self, triangle: usize, node: Node) -> u32 {
        let ([a, b, c], new) = (self.corners(triangle), self.add(node));
        let ([ab, bc, ca], second) = ([0, 1, 2].map(|i| self.links[3 * triangle + i]), self.len());
        self.write(triangle, [a, b, new], [ab, OPEN, OPEN]);
        self.write(second, [b, c, new], [bc, OPEN, Link::free(3 * triangle + 1)]);
        self.write(second + 1, [c, a, new], [ca, Link::free(3 * triangle + 2), Link::free(3 * second + 1)]);
        new
    }

    /// Adds a node on or near a half-edge, whose two parts get these sides. `None` if a triangle would turn over.
    pub fn split_side(&mut self, half: usize, node: Node, sides: [Side; 2]) -> Option<u32> {
        let fits = |half: usize| {
            let [a, b, c] = self.from(half).map(|node| node.place);
            orientation(a, node.place, c) > 0.0 && orientation(node.place, b, c) > 0.0
        };
        let twin = self.twin(half);
        if !fits(half) || !twin.is_none_or(fits) {
            return None;
        }
        let new = self.add(node);
        let [first, second] = self.halve(half, new, sides.map(|side| Link::new(NONE, side)));
        if let Some(twin) = twin {
            self.halve(twin, new, [Link::new(3 * second as u32, sides[1]), Link::new(3 * first as u32, sides[0])]);
        }
        Some(new)
    }

    fn halve(&mut self, half: usize, new: u32, [before, after]: [Link; 2]) -> [usize; 2] {
        let [a, b, c] = [half, next(half), previous(half)].map(|half| self.origins[half]);
        let ([bc, ca], first, second) =
            ([next(half), previous(half)].map(|half| self.links[half]), half / 3, self.len());
        self.write(first, [a, new, c], [before, OPEN, ca]);
        self.write(second, [new, b, c], [after, bc, Link::free(3 * first + 1)]);
        [first, second]
    }

    /// Takes out a node that triangles surround, and returns one of those that fill the hole. Two others are left unused.
    pub fn remove(&mut self, node: u32) -> Option<usize> {
        while self.spokes(node).len() > 3 {
            let spoke = self.spokes(node).into_iter().find(|&half| self.quad(half).is_some())?;
            self.flip(spoke);
        }
        let [a, b, c] = self.spokes(node)[..] else { return None };
        let (corners, links) =
            ([a, b, c].map(|half| self.origins[next(half)]), [a, b, c].map(|half| self.links[next(half)]));
        [b, c].into_iter().for_each(|half| self.write(half / 3, [node; 3], [OPEN; 3]));
        self.write(a / 3, corners, links);
        (self.nodes[node as usize].is_free, self.nodes[node as usize].moves) = (false, 0);
        Some(a / 3)
    }

    /// Whether a triangle is left over from a removal, or has two corners at one anchor.
    pub fn is_void(&self, triangle: usize) -> bool {
        let anchors = self.nodes_of(triangle).map(|node| node.anchor);
        self.origins[3 * triangle] == self.origins[3 * triangle + 1]
            || (0..3).any(|i| anchors[i].is_some() && anchors[i] == anchors[(i + 1) % 3])
    }

    /// Whether a node could be at a place with none of its triangles turning over.
    pub fn can_move(&self, spokes: &[usize], place: DVec2) -> bool {
        spokes.iter().map(|&half| self.from(half)).all(|[_, b, c]| orientation(place, b.place, c.place) > 0.0)
    }

    /// Notes that the node which these half-edges leave has moved.
    pub fn touch_around(&mut self, spokes: &[usize]) {
        for &half in spokes {
            (self.links[half].height, self.links[previous(half)].height) = (f32::NAN, f32::NAN);
            self.touched.push((half / 3) as u32);
        }
    }

    /// Walks straight from the middle of a half-edge, into its triangle, to a place.
    pub fn locate(&self, mut entry: usize, place: DVec2) -> Location {
        let start = self.from(entry)[0].place.midpoint(self.from(entry)[1].place);
        for step in 0..MAX_WALK {
            let [a, b, c] = self.from(entry).map(|node| node.place);
            let (right, left) = (orientation(b, c, place), orientation(c, a, place));
            let exit = match (right > 0.0, left > 0.0) {
                _ if step == 0 && orientation(a, b, place) <= 0.0 || place == c => break,
                (true, true) => return Location::Inside(entry / 3),
                (false, true) => next(entry),
                (true, false) => previous(entry),
                (false, false) if orientation(start, place, c) > 0.0 => next(entry),
                (false, false) => previous(entry),
            };
            match self.twin(exit).filter(|_| self.links[exit].side == Side::Free) {
                None => return Location::Blocked(exit),
                Some(_) if right.min(left) == 0.0 => {
                    return Location::Along(if right == 0.0 { next(entry) } else { previous(entry) });
                }
                Some(twin) => entry = twin,
            }
        }
        Location::Lost
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.outgoing.push(NONE);
        self.nodes.len() as u32 - 1
    }

    fn write(&mut self, triangle: usize, corners: [u32; 3], links: [Link; 3]) {
        if triangle == self.len() {
            self.origins.extend(corners);
            self.links.extend(links);
        }
        for (half, (corner, link)) in (3 * triangle..).zip(corners.into_iter().zip(links)) {
            (self.origins[half], self.links[half], self.outgoing[corner as usize]) = (corner, link, half as u32);
            if link.twin != NONE {
                self.links[link.twin as usize].twin = half as u32;
            }
        }
        self.touched.push(triangle as u32);
    }
}
