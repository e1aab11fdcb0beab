//! What the base mesh is planned for. The GPU refines curves and faces, so only implicit surfaces follow the view here.

use super::camera::Camera;
use super::scene::Scene;
use super::style::Shading;
use crate::model::Shape;
use crate::plan::{Options, PlanError, Prepared, Progress};
use crate::tessellate::{BaseMesh, DEFAULT_TOLERANCE, Viewpoint};

/// The largest budget that the viewer offers.
pub const MAX_BUDGET: u64 = 8_000_000;
/// The height in pixels of a view that the default base mesh suits.
pub const USUAL_HEIGHT: f64 = 800.0;
/// Tolerances as shares of a size: that of what is off screen, that before there is a view, and the finest that f32 can hold.
const COARSEST: f64 = 1.0 / 100.0;
const ROUGH: f64 = 1.0 / 300.0;
const FINEST: f64 = 1e-6;

/// What the user asks of the mesh on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quality {
    /// The largest error, in pixels.
    pub pixels: f64,
    /// The most triangles on screen, each copy counted.
    pub budget: u64,
}

impl Default for Quality {
    fn default() -> Self {
        Self { pixels: Viewpoint::DEFAULT_PIXEL_ERROR, budget: Viewpoint::DEFAULT_BUDGET }
    }
}

impl Quality {
    pub fn pixels_for(self, shading: Shading) -> f64 {
        self.pixels / if shading.is_exacting() { 4.0 } else { 1.0 }
    }
}

/// The tolerances and the budget of a base mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Detail {
    /// As a share of the model's size.
    share: f64,
    /// The implicit objects, with their tolerances. Those are powers of two, so that a small move of the camera changes none.
    implicit: Vec<(usize, f64)>,
    budget: u64,
}

impl Detail {
    /// For a picture of about this height, before it has a camera.
    pub fn new(scene: &Scene, quality: Quality, height: f64) -> Self {
        let share = DEFAULT_TOLERANCE * quality.pixels / Viewpoint::DEFAULT_PIXEL_ERROR * USUAL_HEIGHT / height;
        let objects = scene.model().objects().iter().enumerate();
        let implicit = objects.filter(|(_, object)| matches!(object.shape(), Shape::Implicit(_)));
        let rough = |(object, _)| (object, power_of_two_below(ROUGH * scene.bounds(object).diagonal()));
        Self { share: share.min(COARSEST), implicit: implicit.map(rough).collect(), budget: quality.budget }
    }

    /// The same, with the implicit surfaces as fine as a view needs them.
    pub fn for_view(&self, scene: &Scene, camera: &Camera, quality: Quality, shading: Shading) -> Self {
        let in_view = |&(object, _): &(usize, f64)| {
            let copies = scene.shown().nth(scene.part_of(object)).unwrap_or_default();
            let balls = copies.iter().map(|copy| copy.ball(scene.bounds(object)));
            let size = balls.clone().fold(0.0, |size, ball| (2.0 * ball.radius).max(size));
            let pixel = balls
                .filter_map(|ball| camera.pixel_on(ball))
                .reduce(f64::min)
                .filter(|_| !scene.hidden.objects[object]);
            let wanted = pixel.map_or(COARSEST * size, |pixel| pixel * quality.pixels_for(shading));
            (object, power_of_two_below(wanted.max(FINEST * size)))
        };
        Self { implicit: self.implicit.iter().map(in_view).collect(), budget: quality.budget, ..*self }
    }

    /// Whether a base planned for `self` can be kept for `wanted`: nothing is coarser than wanted, or more than twice as fine.
    pub fn serves(&self, wanted: &Self) -> bool {
        let close = |((_, have), (_, want)): (&(usize, f64), &(usize, f64))| have <= want && *want <= 2.0 * have;
        self.budget == wanted.budget && self.implicit.iter().zip(&wanted.implicit).all(close)
    }

    pub fn plan(&self, prepared: &Prepared, progress: &Progress) -> Result<BaseMesh, PlanError> {
        let tolerance = self.share * Some(prepared.diagonal()).filter(|it| it.is_normal()).unwrap_or(1.0);
        let mut tolerances = vec![tolerance; self.implicit.last().map_or(0, |&(object, _)| object + 1)];
        self.implicit.iter().for_each(|&(object, own)| tolerances[object] = own);
        let options = Options::new().tolerance(tolerance).object_tolerances(tolerances).max_triangles(self.budget);
        BaseMesh::new(prepared, &options.progress(progress))
    }
}

/// 1 for a length that is not positive, which only a shape of no size has.
fn power_of_two_below(length: f64) -> f64 {
    if length.is_normal() && length > 0.0 { length.log2().floor().exp2() } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use glam::{DVec3, dvec2};

    use super::*;
    use crate::geometry::{Implicit, Surface};
    use crate::model::{Model, Object};

    #[test]
    fn only_an_implicit_surface_needs_a_new_base_for_a_new_zoom() {
        let ball = Implicit::new("x^2 + y^2 + z^2 - 1", [DVec3::splat(-1.5), DVec3::splat(1.5)]).unwrap();
        for (object, is_kept) in
            [(Object::from(Surface::sphere(DVec3::ZERO, 1.0).unwrap()), true), (ball.into(), false)]
        {
            let (scene, mut camera) = (Scene::new(Model::new([object])), Camera::new(dvec2(800.0, 600.0), 1.0));
            camera.fit(&scene.model().bounds().corners());
            let (quality, first) = (Quality::default(), Detail::new(&scene, Quality::default(), 600.0));
            let fitted = first.for_view(&scene, &camera, quality, Shading::Shaded);
            camera.orbit(dvec2(3.0, 0.0));
            assert!(fitted.serves(&first.for_view(&scene, &camera, quality, Shading::Shaded)));
            camera.zoom(camera.size / 2.0, 200.0);
            assert_eq!(fitted.serves(&first.for_view(&scene, &camera, quality, Shading::Shaded)), is_kept);
        }
    }
}
