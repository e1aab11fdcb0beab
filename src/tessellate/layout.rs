//! The structs that the passes read and write. `shaders/tessellate/tables.wgsl` mirrors them and explains the fields.

use bytemuck::{Pod, Zeroable};

pub(super) const WORKGROUP: usize = 128;
pub(super) const LEVELS: usize = 11;
pub(super) const BINS: usize = 48;
pub(super) const LISTS: usize = 3;
pub(super) const NONE: u32 = u32::MAX;
pub(super) const PINNED: u32 = 1 << 31;
pub(super) const FEW_COPIES: usize = 8;

// The courses of edges.
pub(super) const FROZEN: u32 = u32::MAX;
pub(super) const SURFACE: u32 = u32::MAX - 1;
pub(super) const STRAIGHT: u32 = u32::MAX - 2;
pub(super) const PARAMETERS: u32 = u32::MAX - 3;

/// One copy of a part, as an element of [`Tessellator::instances`](super::Tessellator::instances).
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Instance {
    /// The rows of the map from the vertices' positions into view space.
    pub rows: [[f32; 4]; 3],
    /// The copy's own colour in sRGB; transparent if it has none.
    pub color: [f32; 4],
    /// How much the copy is enlarged; negative if it is mirrored.
    pub stretch: f32,
    /// Which of the model's parts it is.
    pub part: u32,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Extra {
    pub curvature: [f32; 2],
    pub place: [f32; 2],
    pub lift: f32,
    pub roughness: f32,
    pub object: u32,
    pub point: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Side {
    pub ends: [u32; 2],
    pub apexes: [u32; 2],
    pub range: [f32; 2],
    pub course: u32,
    pub links: Links,
}

/// A side's place among its edge's, how many those are, and its draw.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Links(u32);

/// What each of a part's four draws holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Class {
    Triangles,
    SharedEdges,
    OpenEdges,
    Curves,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Triangle {
    pub corners: [u32; 3],
    pub draw: u32,
    pub sides: [u32; 3],
    pub padding: u32,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Level {
    pub sides: [u32; 2],
    pub triangles: [u32; 2],
    pub side_tally: [u32; 2],
    pub triangle_tally: [u32; 2],
    pub vertices: u32,
    pub cut: u32,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct State {
    pub levels: [Level; LEVELS + 1],
    pub level: u32,
    pub coarsening: u32,
    pub spent: [u32; 2],
    pub splitting: [u32; 2],
    pub listed: [u32; LISTS + 1],
    pub costs: [u32; 2 * BINS],
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Draw {
    pub indexed: [u32; 5],
    pub pulled: [u32; 4],
    pub start: u32,
    pub end: u32,
    pub shifts: [u32; LEVELS],
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Job {
    pub room: [u32; 2],
    pub stale: [u32; 2],
    pub side_capacity: u32,
    pub triangle_capacity: u32,
    pub first_line: u32,
    pub draw_count: u32,
    pub per_radian: f32,
    pub padding: u32,
}

impl Links {
    /// The most sides of one edge.
    pub const MOST: usize = 15;

    pub fn new(member: usize, members: usize, draw: u32) -> Self {
        Self(member as u32 | (members as u32) << 4 | draw << 8)
    }

    pub fn member(self) -> usize {
        (self.0 & 15) as usize
    }

    pub fn draw(self) -> u32 {
        self.0 >> 8
    }
}

impl Class {
    pub const ALL: [Self; 4] = [Self::Triangles, Self::SharedEdges, Self::OpenEdges, Self::Curves];

    /// The number of a part's draw of this class.
    pub fn of(self, part: usize) -> u32 {
        4 * part as u32 + self as u32
    }
}
