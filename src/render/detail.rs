//! Chooses a tolerance for each object from the view, and plans within a triangle budget.

use std::sync::Arc;

use super::camera::Camera;
use super::scene::Scene;
use super::style::Shading;
use crate::model::Shape;
use crate::plan::{Options, Plan, PlanError, Prepared};

/// The indices of this many triangles fit in one storage binding.
pub const MAX_BUDGET: u64 = 8_000_000;
/// Tolerances as shares of a part's size: that of objects off screen, and the finest that f32 can hold.
const COARSEST: f64 = 1.0 / 100.0;
const FINEST: f64 = 1e-6;
/// The most that a normal turns along an edge, in degrees, while the budget allows.
const ANGLE: f64 = 40.0;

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
        Self { pixels: 0.5, budget: 2_000_000 }
    }
}

/// The tolerances and the triangle budget that one view needs.
#[derive(Clone, Debug, PartialEq)]
pub struct Detail {
    /// For each object. They are powers of two, so that a small move of the camera changes none.
    tolerances: Arc<[f64]>,
    /// For each part, how many copies are on screen.
    copies: Vec<u64>,
    budget: u64,
}

/// A plan, and how many times coarser than asked the budget made it.
pub struct Planned {
    pub plan: Plan,
    pub coarsening: f64,
}

impl Detail {
    /// Enough to frame a model and show it at once.
    pub fn rough(scene: &Scene, budget: u64) -> Self {
        let size = scene.model().bounds().diagonal();
        let tolerances = vec![power_of_two_below(size / 300.0); scene.model().objects().len()].into();
        Self { tolerances, copies: vec![1; scene.model().parts().len()], budget }
    }

    pub fn for_view(scene: &Scene, camera: &Camera, quality: Quality, shading: Shading) -> Self {
        let (model, visible_sets) = (scene.model(), scene.visible_sets(camera));
        let mut tolerances = Vec::with_capacity(model.objects().len());
        for (index, (part, visible)) in model.parts().iter().zip(&visible_sets).enumerate() {
            let stretch = visible.copies.iter().map(|copy| copy.stretch).reduce(f64::max).unwrap_or(1.0);
            let size = scene.part_bounds(index).diagonal() * stretch;
            tolerances.extend(part.objects().map(|object| {
                // Facets show more on a line than on a shaded face, so curves get a finer tolerance.
                let exacting = shading.is_exacting() || matches!(model.objects()[object].shape(), Shape::Curve(_));
                let pixels = quality.pixels / if exacting { 4.0 } else { 1.0 };
                let wanted = visible.pixel_on(object).map_or(COARSEST * size, |pixel| pixel * pixels);
                power_of_two_below(wanted.max(FINEST * size))
            }));
        }
        let copies = visible_sets.iter().map(|visible| visible.copies.len() as u64).collect();
        Self { tolerances: tolerances.into(), copies, budget: quality.budget }
    }

    /// Whether a mesh planned for `self` can be kept for `wanted`: no object is coarser than wanted or more
    /// than twice as fine, and no part has more than twice as many copies on screen.
    pub fn serves(&self, wanted: &Self) -> bool {
        let close = |(&have, &want): (&f64, &f64)| have <= want && want <= 2.0 * have;
        let few_more = |(&have, &want): (&u64, &u64)| want <= 2 * have.max(1);
        self.budget == wanted.budget
            && self.tolerances.iter().zip(&*wanted.tolerances).all(close)
            && self.copies.iter().zip(&wanted.copies).all(few_more)
    }

    /// Plans the model, coarser all over if the budget demands. A model that cannot get under the
    /// budget at any tolerance is planned as coarsely as it can be.
    pub fn plan(&self, prepared: &Prepared) -> Result<Planned, PlanError> {
        let finest = self.tolerances.iter().copied().fold(f64::INFINITY, f64::min);
        let hopeless = prepared.model().bounds().diagonal() / finest;
        let (mut coarsening, mut previous) = (1.0, f64::INFINITY);
        loop {
            let last = coarsening >= hopeless || hopeless.is_nan();
            let options = self.options(coarsening).max_triangles(if last { MAX_BUDGET } else { 2 * self.budget });
            let triangles = match prepared.plan(&options) {
                Ok(plan) => {
                    let triangles = self.triangles_on_screen(&plan) as f64;
                    if triangles <= self.budget as f64 || last || triangles > 0.95 * previous {
                        return Ok(Planned { plan, coarsening });
                    }
                    previous = triangles;
                    triangles
                }
                Err(PlanError::TooLarge { estimate, .. }) if !last => estimate,
                Err(error) => return Err(error),
            };
            // The triangle count is about inversely proportional to the tolerance.
            coarsening = (coarsening * (1.2 * triangles / self.budget as f64).max(1.5)).min(hopeless);
        }
    }

    fn options(&self, coarsening: f64) -> Options {
        let tolerances: Vec<_> = self.tolerances.iter().map(|tolerance| tolerance * coarsening).collect();
        Options::new().object_tolerances(tolerances).angle((ANGLE * coarsening.sqrt()).min(90.0))
    }

    fn triangles_on_screen(&self, plan: &Plan) -> u64 {
        plan.pieces.iter().map(|piece| piece.triangle_count() as u64 * self.copies[piece.part].max(1)).sum()
    }
}

/// 1 for a length that is not positive, which only a shape of no size has.
fn power_of_two_below(length: f64) -> f64 {
    if length.is_normal() && length > 0.0 { length.log2().floor().exp2() } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use glam::{DAffine3, DVec3, dvec2};

    use super::*;
    use crate::model::Model;
    use crate::model::Node;
    use crate::read;
    use crate::render::handles::HandleSource;

    fn framed(model: Model) -> (Scene, Camera) {
        let mut camera = Camera::new(dvec2(800.0, 600.0), 1.0);
        camera.fit(&model.bounds().corners());
        (Scene::new(model), camera)
    }

    fn detail(scene: &Scene, camera: &Camera, budget: u64) -> Detail {
        Detail::for_view(scene, camera, Quality { pixels: 0.5, budget }, Shading::Shaded)
    }

    fn prepared(scene: &Scene) -> Prepared {
        Prepared::new(scene.model(), &Options::new()).unwrap()
    }

    #[test]
    fn the_error_is_within_half_a_pixel_at_each_zoom() {
        let (scene, mut camera) = framed(read::open("demo:sphere").unwrap());
        for _ in 0..3 {
            let wanted = detail(&scene, &camera, MAX_BUDGET);
            let pixels =
                wanted.plan(&prepared(&scene)).unwrap().plan.deviation().unwrap() / camera.pixel_at(camera.target);
            assert!((0.05..=0.5).contains(&pixels), "{pixels}");
            camera.orbit(dvec2(3.0, 0.0));
            assert!(wanted.serves(&detail(&scene, &camera, MAX_BUDGET)));
            camera.zoom(camera.size / 2.0, if camera.orthographic { 3.0 } else { 2.0 });
            assert!(!wanted.serves(&detail(&scene, &camera, MAX_BUDGET)));
            camera.orthographic = true;
        }
    }

    #[test]
    fn what_is_off_screen_is_coarse_and_leaves_no_crack() {
        let (scene, mut camera) = framed(read::open("demo:knot").unwrap());
        camera.orthographic = true;
        camera.zoom(camera.project(scene.model().handle_grid(0).points[0]).unwrap(), 8.0);
        let wanted = detail(&scene, &camera, MAX_BUDGET);
        assert!(wanted.tolerances.iter().any(|&tolerance| tolerance >= 16.0 * wanted.tolerances[0]));
        assert_eq!(wanted.plan(&prepared(&scene)).unwrap().plan.parts[0].open_edges, 0);
    }

    #[test]
    fn the_budget_counts_every_copy() {
        let mut model = read::open("demo:torus").unwrap();
        for step in 1..20 {
            let nudge = DAffine3::from_translation(DVec3::X * 0.01 * f64::from(step));
            model.add_node(Node::new("").with_part(0).with_transform(nudge));
        }
        let (scene, camera) = framed(model);
        let Planned { plan, coarsening } = detail(&scene, &camera, 20_000).plan(&prepared(&scene)).unwrap();
        assert!(coarsening > 1.0 && (300..=1000).contains(&plan.triangle_count()), "{}", plan.triangle_count());
        assert!(detail(&scene, &camera, 1).plan(&prepared(&scene)).unwrap().plan.triangle_count() > 0);
    }
}
