//! A camera, and what the passes need to know of it.

use glam::{DAffine3, DMat4, DVec3, DVec4, Vec4Swizzles};

use super::base::BaseMesh;
use super::layout::{FEW_COPIES, Instance};
use crate::model::Placement;

/// f32 cannot hold an error below this share of a part's size. Derived: several roundings of a position.
const FINEST: f64 = 5e-7;

/// A camera, and what is asked of the mesh in its picture.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Viewpoint {
    view: DAffine3,
    projection: DMat4,
    size: [u32; 2],
    pixel_error: f64,
    /// In radians.
    pub(super) normal_error: f64,
    pub(super) budget: u64,
    pub(super) curvature: bool,
}

/// A viewpoint, as the copies of each part see it.
#[derive(Debug, Default)]
pub(super) struct Views {
    /// WGSL `views`.
    pub rows: Vec<[f32; 4]>,
    /// The copies on screen, in the order of their parts.
    pub instances: Vec<Instance>,
}

impl Viewpoint {
    /// The pixel error unless [`pixel_error`](Self::pixel_error) sets another.
    pub const DEFAULT_PIXEL_ERROR: f64 = 0.5;
    /// The budget unless [`budget`](Self::budget) sets another.
    pub const DEFAULT_BUDGET: u64 = 2_000_000;

    /// `view` takes the model's coordinates to view space, and `projection` takes that to clip space, where
    /// a picture of `size` pixels spans −w to w in x and y. Depth is not looked at.
    pub fn new(view: DAffine3, projection: DMat4, size: [u32; 2]) -> Self {
        let (pixel_error, budget) = (Self::DEFAULT_PIXEL_ERROR, Self::DEFAULT_BUDGET);
        Self { view, projection, size, pixel_error, normal_error: f64::INFINITY, budget, curvature: false }
    }

    /// The largest distance between mesh and shape, in pixels.
    pub fn pixel_error(self, pixels: f64) -> Self {
        Self { pixel_error: pixels, ..self }
    }

    /// About the most that a normal which is interpolated between vertices may differ from the surface's, in degrees.
    /// Reflections need this: near an inflection they waver on a mesh that is well within the pixel error.
    pub fn normal_error(self, degrees: f64) -> Self {
        Self { normal_error: degrees.to_radians(), ..self }
    }

    /// The most triangles on screen, each copy counted. Past it, all of the model is coarser, down to its base.
    pub fn budget(self, triangles: u64) -> Self {
        Self { budget: triangles, ..self }
    }

    /// Has the curvature computed at each vertex.
    pub fn curvature(self, curvature: bool) -> Self {
        Self { curvature, ..self }
    }

    /// The allowed error, in the model's units, where clip space has w = 1.
    fn error_at_unit_depth(&self) -> f64 {
        let clip = self.projection * self.view;
        let [x, y, w] = [0, 1, 3].map(|row| clip.row(row).xyz().length());
        // In perspective, a length covers more pixels in the picture's corners than in its middle.
        let corner = DVec3::new(w / x, w / y, 1.0).length();
        2.0 * self.pixel_error / (corner * (x * f64::from(self.size[0])).max(y * f64::from(self.size[1])))
    }

    /// `copies` are in the order of their parts. Transforms are combined in f64, so a model far from the origin
    /// loses no precision.
    pub(super) fn views<'c>(&self, base: &BaseMesh, copies: impl Iterator<Item = &'c Placement>) -> Views {
        let mut views = Views { rows: Vec::with_capacity(4 * base.parts.len()), instances: Vec::new() };
        views.rows.resize(base.parts.len(), [0.0; 4]);
        let (error, mut copies) = (self.error_at_unit_depth(), copies.peekable());
        for (index, part) in base.parts.iter().enumerate() {
            let (first, mut count, mut least) = (views.rows.len(), 0, f64::INFINITY);
            let (origin, radius) = (base.plan().parts[index].origin, part.bounds.diagonal() / 2.0 + part.bulge);
            while let Some(copy) = copies.next_if(|copy| copy.part == index) {
                let map = self.view * (copy.transform * DAffine3::from_translation(origin));
                let clip = self.projection * map * (error / copy.stretch());
                let [x, y, w] = [0, 1, 3].map(|row| clip.row(row));
                let farthest =
                    |plane: DVec4| plane.dot(part.bounds.center().extend(1.0)) + radius * plane.xyz().length();
                if part.bounds.is_empty() || [w + x, w - x, w + y, w - y].into_iter().any(|it| farthest(it) < 0.0) {
                    continue;
                }
                (count, least) = (count + 1, least.min(-farthest(-w)));
                views.rows.extend([x, y, w].map(|row| row.as_vec4().to_array()));
                views.instances.push(Instance {
                    rows: [0, 1, 2].map(|row| DMat4::from(map).row(row).as_vec4().into()),
                    color: copy.color.map_or([0.0; 4], |[red, green, blue, _]| [red, green, blue, 1.0]),
                    stretch: copy.transform.matrix3.determinant().cbrt() as f32,
                    part: index as u32,
                });
            }
            let floor = FINEST * 2.0 * radius;
            if count > FEW_COPIES {
                // Culling for each would cost edges × copies. All of the part is seen, at the nearest copy's size.
                views.rows.truncate(first);
                views.rows.extend([[0.0; 4], [0.0; 4], [0.0, 0.0, 0.0, least.max(floor) as f32]]);
            }
            views.rows[index] = [first as f32, count as f32, floor as f32, part.bulge as f32];
        }
        views
    }
}
