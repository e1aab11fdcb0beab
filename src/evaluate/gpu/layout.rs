//! The structs that the shaders read. `shaders/tables.wgsl` mirrors them and explains the fields.

use bytemuck::{Pod, Zeroable};

/// The invocations of a workgroup.
pub(super) const WORKGROUP: u32 = 64;

/// WGSL `Job`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Job {
    pub first: u32,
    pub count: u32,
    pub first_strip: u32,
    pub strip_count: u32,
}

/// WGSL `Control`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Control {
    pub point: [i32; 3],
    pub weight: f32,
}

/// WGSL `Ramp`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Ramp {
    pub knots: [f32; 4],
    pub parameters: [f32; 4],
    pub texcoords: [f32; 4],
}

/// WGSL `Strip`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Strip {
    pub offset: [f32; 3],
    pub scale: f32,
    pub start: [u32; 2],
    pub orders: [u32; 2],
    pub net: u32,
    pub stride: u32,
    pub columns: u32,
    pub rows: u32,
    pub width: u32,
    pub height: u32,
    pub output: u32,
    pub loose: u32,
    pub side: f32,
    pub padding: [u32; 3],
    pub ramp: Ramp,
}

/// WGSL `Sample`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Sample {
    pub span: u32,
    pub record: u32,
    pub behind: f32,
    pub ahead: f32,
    pub texcoord: f32,
}

/// WGSL `Pin`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Pin {
    pub position: [f32; 3],
    pub vertex: u32,
}

/// The storage buffers, in the order of their bindings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    Controls,
    Strips,
    Samples,
    Spans,
    Pins,
    Bases,
    Vertices,
    Curvatures,
}

impl Slot {
    pub const ALL: [Self; 8] = [
        Self::Controls,
        Self::Strips,
        Self::Samples,
        Self::Spans,
        Self::Pins,
        Self::Bases,
        Self::Vertices,
        Self::Curvatures,
    ];

    pub fn is_output(self) -> bool {
        matches!(self, Self::Bases | Self::Vertices | Self::Curvatures)
    }
}

/// The bytes of one vector of `bases` or `curvatures`.
pub(super) const VECTOR: usize = 16;

/// How many vectors of `bases` a sample takes.
pub(super) fn record_size(order: usize) -> usize {
    1 + 2 * order.div_ceil(4)
}

impl Strip {
    /// The `start` of the strip that follows it.
    pub fn end(&self) -> [u32; 2] {
        [self.start[0] + self.width, self.start[1] + self.width * self.height]
    }
}
