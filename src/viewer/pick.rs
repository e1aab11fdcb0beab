//! Finds what is under a pixel, on the CPU and in f64.

use glam::{DMat3, DVec2, DVec3};

use super::editor::Selection;
use crate::geometry::Bounds;
use crate::plan::{Piece, Plan};
use crate::render::camera::{Camera, Ray};
use crate::render::extents::{for_each_triangle, point};
use crate::render::guides;
use crate::render::handles::HandleSource;
use crate::render::scene::{Placed, Scene};
use crate::render::style::Style;

/// How near the cursor has to be to a point or a curve, in points.
const REACH: f64 = 8.0;

/// The drawn handle nearest to a pixel. Of several on one spot, it is the nearest to the eye.
pub fn handle(
    scene: &Scene,
    handles: &dyn HandleSource,
    camera: &Camera,
    style: &Style,
    pixel: DVec2,
) -> Option<Selection> {
    let nets = guides::guided(scene, camera, style).into_iter().filter(|&(_, object)| style.shows_net_of(object));
    let candidates = nets.flat_map(|(copy, object)| {
        let points = handles.handle_grid(object).points;
        (0..points.len()).filter_map(move |index| {
            let point = copy.point(points[index]);
            let miss = camera.project(point)?.distance(pixel) / camera.scale;
            let rank = ((miss / 2.0).floor(), -camera.in_view(point).z);
            (miss <= REACH).then_some((rank, Selection { copy: *copy, object, handle: Some(index) }))
        })
    });
    candidates.reduce(|best, next| if next.0 < best.0 { next } else { best }).map(|(_, selection)| selection)
}

/// The nearest object under a pixel, and the point there. The plan's samples are taken on the
/// scene's shapes, so it may be a coarse plan, or one from before an edit.
pub fn object(scene: &Scene, plan: &Plan, camera: &Camera, pixel: DVec2) -> Option<(Selection, DVec3)> {
    let (ray, mut candidates) = (camera.ray(pixel), Vec::new());
    for (copies, part) in scene.shown().zip(&plan.parts) {
        for copy in copies.into_iter().filter(|copy| entry(camera, ray, copy, scene.part_bounds(copy.part)).is_some()) {
            let pieces = plan.pieces[part.pieces.clone()].iter().filter(|piece| !scene.hidden.objects[piece.object]);
            candidates
                .extend(pieces.filter_map(|it| Some((entry(camera, ray, copy, scene.bounds(it.object))?, copy, it))));
        }
    }
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best: Option<(f64, Selection)> = None;
    for (entry, copy, piece) in candidates {
        if best.is_some_and(|(nearest, _)| nearest < entry) {
            break;
        }
        let shape = scene.model().objects()[piece.object].shape();
        let points: Vec<_> = (0..piece.vertex_count()).map(|it| copy.point(point(shape, piece, it))).collect();
        let along = hit(piece, &points, camera, pixel).filter(|&along| best.is_none_or(|(nearest, _)| along < nearest));
        best = along.map(|along| (along, Selection { copy: *copy, object: piece.object, handle: None })).or(best);
    }
    best.map(|(along, selection)| (selection, ray.origin + ray.direction * along))
}

/// A lower bound on the ray parameter of any hit within the bounds; `None` if the ray misses them.
fn entry(camera: &Camera, ray: Ray, copy: &Placed, bounds: Bounds) -> Option<f64> {
    let ball = copy.ball(bounds);
    let (offset, length) = (ball.center - ray.origin, ray.direction.length());
    let radius = ball.radius + REACH * camera.scale * camera.pixel_at(ball.center).abs();
    (offset.reject_from(ray.direction).length() <= radius)
        .then(|| (offset.dot(ray.direction) / length - radius) / length)
}

/// Where the pixel's ray first meets a piece, as a multiple of its direction.
fn hit(piece: &Piece, points: &[DVec3], camera: &Camera, pixel: DVec2) -> Option<f64> {
    let (ray, mut hits) = (camera.ray(pixel), Vec::new());
    for_each_triangle(piece, |corners| hits.extend(pierce(ray, corners.map(|corner| points[corner]))));
    hits.extend(piece.segments().filter_map(|ends| {
        let [from, to] = ends.map(|end| points[end as usize]);
        let (start, end) = (camera.project(from)?, camera.project(to)?);
        let share = ((pixel - start).dot(end - start) / start.distance_squared(end)).clamp(0.0, 1.0);
        // The hit is moved towards the eye, so that a curve is picked before the face that it lies on.
        let (near, reach) = (from.lerp(to, share), REACH * camera.scale);
        let ahead = (near - ray.origin).dot(ray.direction.normalize()) - reach * camera.pixel_at(near);
        (start.lerp(end, share).distance(pixel) <= reach).then(|| ahead / ray.direction.length())
    }));
    hits.into_iter().filter(|&along| along > ray.start).reduce(f64::min)
}

fn pierce(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let system = DMat3::from_cols(b - a, c - a, -ray.direction);
    let DVec3 { x: u, y: v, z: along } = system.try_inverse()? * (ray.origin - a);
    // A ray along a shared edge must not slip between its triangles.
    (u.min(v).min(1.0 - u - v) >= -1e-9).then_some(along)
}

#[cfg(test)]
mod tests {
    use glam::{dvec2, dvec3};

    use super::*;
    use crate::render::{Overlay, View};
    use crate::{Options, read};

    fn from_above(objects: &str) -> (Scene, Plan, Camera) {
        let model = read::bytes("scene.json", format!(r#"{{"objects": [{objects}]}}"#).as_bytes()).unwrap();
        let mut camera = Camera::new(dvec2(800.0, 600.0), 1.0);
        camera.look_from(View::Top.angles());
        camera.fit(&model.bounds().corners());
        let plan = Plan::new(&model, &Options::new()).unwrap();
        (Scene::new(model), plan, camera)
    }

    #[test]
    fn a_ray_finds_the_nearest_shown_object_and_passes_through_holes() {
        let (mut scene, plan, camera) = from_above(
            r#"{"type": "sphere", "radius": 1},
               {"type": "plane", "points": [[-4, -4, 2], [4, -4, 2], [-4, 4, 2]],
                "trims": [{"hole": [{"type": "circle", "center": [0.5, 0.5], "radius": 0.05}]}]},
               {"type": "line", "points": [[3, -4, 2], [3, 4, 2]]}"#,
        );
        let under = |scene: &Scene, point| {
            object(scene, &plan, &camera, camera.project(point).unwrap())
                .map(|(found, at)| (found.object, at.distance(point) < 0.2))
        };
        assert_eq!(under(&scene, DVec3::Z), Some((0, true)));
        assert_eq!(under(&scene, dvec3(0.8, 0.0, 0.6)), Some((1, false)));
        assert_eq!(under(&scene, dvec3(3.02, 1.0, 2.0)), Some((2, true)));
        assert_eq!(under(&scene, dvec3(5.0, 0.0, 2.0)), None);
        scene.hidden.objects[1] = true;
        assert_eq!(under(&scene, dvec3(0.8, 0.0, 0.6)), Some((0, true)));
    }

    #[test]
    fn only_drawn_handles_are_picked_and_the_nearer_of_two() {
        let (scene, _, mut camera) =
            from_above(r#"{"type": "bezier_curve", "points": [[0, 0, 0], [2, 1, 0], [2, 1, 1], [4, 0, 0]]}"#);
        camera.orthographic = true;
        let (mut style, pixel) = (Style::for_model(scene.model()), camera.project(dvec3(2.0, 1.0, 0.0)).unwrap());
        assert_eq!(handle(&scene, scene.model(), &camera, &style, pixel + 4.0).unwrap().handle, Some(2));
        assert_eq!(handle(&scene, scene.model(), &camera, &style, pixel + 9.0), None);
        style.set(Overlay::Net, false);
        assert_eq!(handle(&scene, scene.model(), &camera, &style, pixel), None);
    }
}
