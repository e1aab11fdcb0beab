//! The structs that the shaders in `shaders/render` read.

use bytemuck::{Pod, Zeroable};

use crate::model::Color;

/// Mirrors `Frame` in frame.wgsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Frame {
    pub world_from_view: [[f32; 4]; 3],
    pub size: [f32; 2],
    pub focal: f32,
    pub reach: f32,
    pub scale: f32,
    pub limit: f32,
    pub padding: [f32; 2],
    pub ramp: [Color; 7],
    pub backdrop: [Color; 2],
}

/// Mirrors `Paint` in frame.wgsl.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Paint {
    pub color: Color,
    pub width: f32,
    pub draw: u32,
    pub stride: u32,
    pub focus: u32,
    pub has_knots: u32,
    pub padding: [u32; 3],
}

impl Paint {
    /// From one to the next in their buffer: the alignment that any device accepts for an offset.
    pub const STRIDE: usize = 256;
}

/// Mirrors `Finish` in frame.wgsl.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Finish {
    pub color: Color,
    pub knots: [u32; 4],
}

/// Mirrors `Stroke` in lines.wgsl. Its ends are in view space, and its width and lift in points.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Stroke {
    pub start: [f32; 3],
    pub width: f32,
    pub end: [f32; 3],
    pub lift: f32,
    pub colors: [Color; 2],
}

/// The inputs of `fill` in frame.wgsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct FillCorner {
    pub point: [f32; 3],
    pub color: Color,
}
