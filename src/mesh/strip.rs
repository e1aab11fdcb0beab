//! A mesh as it streams past.

use std::ops::Range;

use glam::{DMat3, DVec3, Vec3};

use super::Vertex;
use super::points::{Points, Row};

/// Some new vertices of a piece, and the triangles or segments that they complete. It is a whole
/// curve, all the held vertices of a face, or one row of its grid.
///
/// A *place* indexes the window of vertices that are at hand. A *number* counts a piece's used
/// vertices from 0, in the order that its strips bring them.
pub(crate) struct Strip<'a> {
    /// Which of the passes it belongs to.
    pub pass: usize,
    /// Which of the plan's pieces it belongs to.
    pub piece: usize,
    pub starts_pass: bool,
    pub starts_piece: bool,
    pub is_curve: bool,
    /// How many [`vertices`](Self::vertices) it brings.
    pub vertex_count: usize,
    /// By place.
    pub points: &'a Points,
    pub numbers: &'a [u32],
    pub links: &'a Links,
    /// The places of the new vertices, the unused ones too, and how they were evaluated.
    pub fresh: Range<usize>,
    pub evaluated: &'a [Vertex],
    /// Which of `evaluated` are pinned, in rising order, and to which anchor.
    pub pins: &'a [(usize, u32)],
    /// What the pass does to normals or tangents, if anything.
    pub turn: Option<DMat3>,
}

/// What a strip connects, by place. Nothing in it has collapsed.
#[derive(Debug, Default)]
pub(crate) struct Links {
    pub triangles: Vec<[u32; 3]>,
    /// More triangles, in a form that needs no list and suits SIMD.
    pub bands: Vec<Band>,
    pub segments: Vec<[u32; 2]>,
}

/// Cells side by side, of two triangles each.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    /// The first cell's corners, anticlockwise from the front. Each next cell's are one place on.
    pub corners: [usize; 4],
    pub cells: usize,
}

impl Band {
    /// A cell's triangles.
    #[inline(always)]
    pub fn halves<T: Copy>([a, b, c, d]: [T; 4]) -> [[T; 3]; 2] {
        [[a, b, c], [a, c, d]]
    }

    /// For each of the four corners, its position in every cell.
    #[inline(always)]
    pub fn rows(self, points: &Points) -> [Row<'_>; 4] {
        let ([a, b, c, d], cells) = (self.corners, self.cells);
        [points.row(a, cells), points.row(b, cells), points.row(c, cells), points.row(d, cells)]
    }

    pub fn triangles(self) -> impl Iterator<Item = [u32; 3]> {
        (0..self.cells).flat_map(move |cell| Self::halves(self.corners.map(|first| (first + cell) as u32)))
    }
}

impl Strip<'_> {
    /// The number of a vertex that no triangle uses.
    pub const UNUSED: u32 = u32::MAX;

    /// The new vertices, with their positions rounded to f32.
    #[inline]
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        let rounded = &self.points.rounded()[self.fresh.clone()];
        self.used(rounded.iter().zip(self.evaluated)).map(|(position, vertex)| {
            let normal = self.turn.as_ref().map_or(vertex.normal, |turn| turned(turn, vertex.normal));
            Vertex { position: position.to_array(), normal, uv: vertex.uv }
        })
    }

    /// Their positions in full.
    pub fn positions(&self) -> impl Iterator<Item = DVec3> + '_ {
        self.used(self.fresh.clone()).map(|place| self.points.get(place))
    }

    /// Their anchors, where they are pinned.
    pub fn anchors(&self) -> impl Iterator<Item = Option<u32>> + '_ {
        let mut pins = self.pins.iter().peekable();
        self.used((0..self.fresh.len()).map(move |vertex| pins.next_if(|pin| pin.0 == vertex).map(|pin| pin.1)))
    }

    pub fn triangle_count(&self) -> usize {
        self.links.triangles.len() + 2 * self.links.bands.iter().map(|band| band.cells).sum::<usize>()
    }

    /// The vertex numbers of the triangles, anticlockwise from the front.
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> + '_ {
        self.triangle_places().map(|corners| corners.map(|place| self.numbers[place as usize]))
    }

    /// The corners of the same triangles.
    pub fn triangle_points(&self) -> impl Iterator<Item = [DVec3; 3]> + '_ {
        self.triangle_places().map(|corners| corners.map(|place| self.points.get(place as usize)))
    }

    /// The fast way through the same triangles: `encode` gets a slot for each, and the values at its corners.
    #[inline(always)]
    pub fn encode_triangles<T: Copy, S>(&self, by_place: &[T], slots: &mut [S], encode: impl Fn(&mut S, [T; 3])) {
        let (listed, mut rest) = slots.split_at_mut(self.links.triangles.len());
        for (slot, &[a, b, c]) in listed.iter_mut().zip(&self.links.triangles) {
            encode(slot, [by_place[a as usize], by_place[b as usize], by_place[c as usize]]);
        }
        for &Band { corners: [a, b, c, d], cells } in &self.links.bands {
            let pairs;
            (pairs, rest) = rest.split_at_mut(2 * cells);
            let corners = by_place[a..].iter().zip(&by_place[b..]).zip(&by_place[c..]).zip(&by_place[d..]);
            for ([first, second], (((&a, &b), &c), &d)) in pairs.as_chunks_mut().0.iter_mut().zip(corners) {
                let [one, other] = Band::halves([a, b, c, d]);
                encode(first, one);
                encode(second, other);
            }
        }
    }

    /// The vertex numbers of the segments, in order along the curve.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = [u32; 2]> + '_ {
        self.links.segments.iter().map(|ends| ends.map(|place| self.numbers[place as usize]))
    }

    /// The ends of the same segments.
    pub fn segment_points(&self) -> impl Iterator<Item = [DVec3; 2]> + '_ {
        self.links.segments.iter().map(|ends| ends.map(|place| self.points.get(place as usize)))
    }

    fn triangle_places(&self) -> impl Iterator<Item = [u32; 3]> + '_ {
        self.links.triangles.iter().copied().chain(self.links.bands.iter().flat_map(|band| band.triangles()))
    }

    /// Of an item for each new vertex, those of the used ones.
    #[inline]
    fn used<T>(&self, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        let numbered = items.zip(&self.numbers[self.fresh.clone()]);
        numbered.filter_map(|(item, &number)| (number != Self::UNUSED).then_some(item))
    }
}

fn turned(turn: &DMat3, direction: [f32; 3]) -> [f32; 3] {
    (*turn * Vec3::from(direction).as_dvec3()).normalize_or(DVec3::Z).as_vec3().into()
}
