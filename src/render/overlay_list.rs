//! Lines, dots and tints that are laid out on the CPU for one frame.

use glam::DVec3;

use super::camera::Camera;
use super::layout::{FillCorner, Stroke};
use super::palette;
use crate::model::Color;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// Pushed back in depth, so that a face lying on the ground covers it.
    Ground,
    /// Faint where a face is in front.
    Lines,
    Dots,
    /// Never hidden.
    Front,
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub layer: Layer,
    pub color: Color,
    /// In points: pixels divided by [`Camera::scale`].
    pub width: f32,
}

pub struct OverlayList<'a> {
    pub camera: &'a Camera,
    /// One list for each [`Layer`].
    pub strokes: [Vec<Stroke>; 4],
    pub fills: Vec<FillCorner>,
}

impl<'a> OverlayList<'a> {
    pub fn new(camera: &'a Camera) -> Self {
        Self { camera, strokes: Default::default(), fills: Vec::new() }
    }

    pub fn stroke_count(&self) -> usize {
        self.strokes.iter().map(Vec::len).sum()
    }

    /// A line with an opacity at each end.
    pub fn fading_line(&mut self, pen: Pen, ends: [DVec3; 2], opacities: [f32; 2]) {
        let [start, end] = ends.map(|point| self.camera.in_view(point).as_vec3().into());
        let lift = if pen.layer == Layer::Ground { -4.0 } else { 1.0 + pen.width };
        let colors = opacities.map(|opacity| palette::faded(pen.color, opacity));
        self.strokes[pen.layer as usize].push(Stroke { start, width: pen.width, end, lift, colors });
    }

    pub fn polyline(&mut self, pen: Pen, points: impl IntoIterator<Item = DVec3>) {
        points.into_iter().reduce(|from, to| {
            self.fading_line(pen, [from, to], [1.0; 2]);
            to
        });
    }

    /// The rows and columns of a grid of points that has `row` in a row.
    pub fn net(&mut self, pen: Pen, points: &[DVec3], row: usize) {
        points.chunks(row).for_each(|points| self.polyline(pen, points.iter().copied()));
        (0..row).for_each(|column| self.polyline(pen, points.iter().skip(column).step_by(row).copied()));
    }

    /// A dot with a dark rim, which shows on any colour.
    pub fn dot(&mut self, pen: Pen, point: DVec3) {
        self.polyline(Pen { color: palette::EDGE, width: pen.width + 2.0, ..pen }, [point; 2]);
        self.polyline(pen, [point; 2]);
    }

    pub fn triangle(&mut self, color: Color, corners: [DVec3; 3]) {
        self.fills
            .extend(corners.map(|point| FillCorner { point: self.camera.in_view(point).as_vec3().into(), color }));
    }
}
