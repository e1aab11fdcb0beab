//! A turntable camera, in f64. Pixels count from the top left corner.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, Vec3Swizzles, dvec2, dvec3};

use crate::geometry::Bounds;
use crate::tessellate::Viewpoint;

/// The cotangent of half the vertical field of view, which is about 28°.
pub(super) const FOCAL: f64 = 4.0;
/// The share of the picture's width or height that a fitted model takes.
const FILL: f64 = 0.84;

/// A standard direction to look from. The axes are those of a model with z up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// From the front, the right and above.
    Corner,
    /// From −y.
    Front,
    /// From +y.
    Back,
    /// From −x.
    Left,
    /// From +x.
    Right,
    /// From +z, with y up.
    Top,
    /// From −z.
    Bottom,
}

impl View {
    /// Every view.
    pub const ALL: &[Self] = &[Self::Corner, Self::Front, Self::Back, Self::Left, Self::Right, Self::Top, Self::Bottom];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Corner => "corner",
            Self::Front => "front",
            Self::Back => "back",
            Self::Left => "left",
            Self::Right => "right",
            Self::Top => "top",
            Self::Bottom => "bottom",
        }
    }

    /// The azimuth, from the front towards the right, and the elevation, in degrees.
    pub fn angles(self) -> [f64; 2] {
        match self {
            Self::Corner => [30.0, 25.0],
            Self::Front => [0.0, 0.0],
            Self::Back => [180.0, 0.0],
            Self::Left => [-90.0, 0.0],
            Self::Right => [90.0, 0.0],
            Self::Top => [0.0, 90.0],
            Self::Bottom => [0.0, -90.0],
        }
    }
}

/// A sphere around something.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ball {
    pub center: DVec3,
    pub radius: f64,
}

impl From<Bounds> for Ball {
    fn from(bounds: Bounds) -> Self {
        if bounds.is_empty() {
            return Self { center: DVec3::ZERO, radius: 0.0 };
        }
        Self { center: bounds.center(), radius: bounds.diagonal() / 2.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    /// Hits nearer than `origin + start * direction` are not visible.
    pub start: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Camera {
    /// The point that the camera orbits.
    pub target: DVec3,
    /// From the eye to the target.
    pub distance: f64,
    pub orthographic: bool,
    /// Of the picture, in pixels.
    pub size: DVec2,
    /// Pixels in a point, the unit of line widths and text.
    pub scale: f64,
    y_is_up: bool,
    angles: DVec2,
    /// Right, up and backward, which follow from the angles.
    axes: DMat3,
    /// The distance at the latest fit, which bounds the zoom.
    home: f64,
}

impl Camera {
    pub fn new(size: DVec2, scale: f64) -> Self {
        let (target, angles, axes) = (DVec3::ZERO, DVec2::ZERO, DMat3::IDENTITY);
        let mut camera =
            Self { target, distance: 1.0, orthographic: false, size, scale, y_is_up: false, angles, axes, home: 1.0 };
        camera.look_from(View::Corner.angles());
        camera
    }

    /// Faces a flat model squarely and without perspective, and any other from a corner.
    pub fn face(&mut self, bounds: Bounds) {
        let sides = (self.ground().transpose() * (bounds.max() - bounds.min())).abs();
        let flat = sides.cmple(DVec3::splat(1e-9 * bounds.diagonal()));
        let square = [(flat.z, View::Top), (flat.y, View::Front), (flat.x, View::Right)].into_iter().find(|it| it.0);
        self.orthographic = square.is_some();
        self.look_from(square.map_or(View::Corner, |(_, view)| view).angles());
    }

    pub fn look_from(&mut self, degrees: [f64; 2]) {
        self.turn_to(DVec2::from(degrees.map(f64::to_radians)));
    }

    /// Turns as if the model were dragged by so many pixels.
    pub fn orbit(&mut self, drag: DVec2) {
        self.turn_to(self.angles + dvec2(-drag.x, drag.y) * 0.007 / self.scale);
    }

    fn turn_to(&mut self, angles: DVec2) {
        self.angles = dvec2(angles.x, angles.y.clamp(-FRAC_PI_2, FRAC_PI_2));
        // Rounding noise in sines and cosines is snapped to zero. The axes of a standard view are then exact,
        // and dragging a point there leaves its third coordinate unchanged.
        let exact = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value };
        let [(sin, cos), (rise, run)] = self.angles.to_array().map(|angle| (exact(angle.sin()), exact(angle.cos())));
        let (right, backward) = (dvec3(cos, sin, 0.0), dvec3(sin * run, -cos * run, rise));
        self.axes = self.ground() * DMat3::from_cols(right, backward.cross(right), backward);
    }

    pub fn y_is_up(&self) -> bool {
        self.y_is_up
    }

    /// Stands the model on y, or on z.
    pub fn set_y_up(&mut self, y_is_up: bool) {
        self.y_is_up = y_is_up;
        self.turn_to(self.angles);
    }

    /// Two axes along the ground, and the one that is up.
    pub fn ground(&self) -> DMat3 {
        if self.y_is_up { DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y) } else { DMat3::IDENTITY }
    }

    /// Moves so that the model follows a drag.
    pub fn pan(&mut self, drag: DVec2) {
        self.target -= self.across(drag, self.target);
    }

    /// Magnifies by `factor`, while what is under `pixel` at the target's depth stays there.
    pub fn zoom(&mut self, pixel: DVec2, factor: f64) {
        let nearest = (1e-6 * self.home).max(1e-12 * self.target.abs().max_element()).min(self.home);
        let distance = (self.distance / factor).clamp(nearest, 1e3 * self.home);
        self.target += self.across(pixel - self.size / 2.0, self.target) * (1.0 - distance / self.distance);
        self.distance = distance;
    }

    /// Slides the target to the depth of a point, which leaves the picture as it is.
    pub fn focus_on(&mut self, point: DVec3) {
        let nearer = (point - self.target).dot(self.axes.z_axis);
        if self.orthographic || nearer < self.distance {
            self.target += self.axes.z_axis * nearer;
            self.distance -= if self.orthographic { 0.0 } else { nearer };
        }
    }

    /// Frames some points, from the present direction.
    pub fn fit(&mut self, points: &[DVec3]) {
        let Some(&origin) = points.first() else { return };
        let turned: Vec<_> = points.iter().map(|&point| self.axes.transpose() * (point - origin)).collect();
        let bounds = Bounds::of(turned.iter().copied());
        let slopes = dvec2(self.size.x / self.size.y, 1.0) * FILL / FOCAL;
        // Each side of the frustum is pushed in until it touches a point.
        let lean = |point: DVec3| slopes * if self.orthographic { 0.0 } else { point.z - bounds.center().z };
        let high = turned.iter().map(|&point| point.xy() + lean(point)).fold(DVec2::NEG_INFINITY, DVec2::max);
        let low = turned.iter().map(|&point| point.xy() - lean(point)).fold(DVec2::INFINITY, DVec2::min);
        let distance = ((high - low) / (2.0 * slopes)).max_element().max(0.6 * bounds.diagonal());
        self.target = origin + self.axes * ((high + low) / 2.0).extend(bounds.center().z);
        self.distance = if distance > 0.0 { distance } else { origin.length().max(1.0) };
        self.home = self.distance;
    }

    /// Like [`fit`](Self::fit), but leaves margins free on the left and on the right, measured in points.
    pub fn fit_between(&mut self, points: &[DVec3], margins: [f64; 2]) {
        let (width, [left, right]) = (self.size.x, margins.map(|it| (it * self.scale).min(0.3 * self.size.x)));
        self.size.x -= left + right;
        self.fit(points);
        self.size.x = width;
        self.pan(dvec2((left - right) / 2.0, 0.0));
    }

    pub fn axes(&self) -> DMat3 {
        self.axes
    }

    /// A point in view space, where the eye is the origin and the target is at z = −1.
    pub fn in_view(&self, point: DVec3) -> DVec3 {
        self.axes.transpose() * (point - self.target) / self.distance - DVec3::Z
    }

    /// The camera as the tessellator takes it, with the view space of [`in_view`](Self::in_view).
    pub fn viewpoint(&self) -> Viewpoint {
        let view = DAffine3::from_mat3_translation(self.axes.transpose() / self.distance, self.in_view(DVec3::ZERO));
        let mut projection = DMat4::from_scale(dvec3(FOCAL * self.size.y / self.size.x, FOCAL, 1.0));
        if !self.orthographic {
            (projection.z_axis.w, projection.w_axis.w) = (-1.0, 0.0);
        }
        Viewpoint::new(view, projection, self.size.as_uvec2().into())
    }

    /// Makes one pixel cover this length at the target.
    pub fn set_pixel_size(&mut self, length: f64) {
        self.distance *= length / self.pixel_at_depth(1.0);
    }

    /// How far in front of the eye a point is, if that affects its size; 1 at the target.
    fn depth(&self, in_view: DVec3) -> f64 {
        if self.orthographic { 1.0 } else { -in_view.z }
    }

    fn pixel_at_depth(&self, depth: f64) -> f64 {
        2.0 * self.distance * depth / (FOCAL * self.size.y)
    }

    /// The length that one pixel covers at a point.
    pub fn pixel_at(&self, point: DVec3) -> f64 {
        self.pixel_at_depth(self.depth(self.in_view(point)))
    }

    /// The length that one pixel covers at the near side of a ball; `None` if it is off screen.
    pub fn pixel_on(&self, ball: Ball) -> Option<f64> {
        let (center, radius) = (self.in_view(ball.center), ball.radius / self.distance);
        let slopes = dvec2(self.size.x / self.size.y, 1.0) / FOCAL;
        let outside = center.xy().abs() - slopes * self.depth(center);
        let margins = (slopes * slopes + 1.0).map(f64::sqrt) * radius;
        let nearest = self.depth(center + DVec3::Z * radius).max(1.0 / 16.0);
        outside.cmple(margins).all().then(|| self.pixel_at_depth(nearest))
    }

    /// Where a point is in the picture; `None` behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let point = self.in_view(point);
        let depth = self.depth(point);
        (depth > 0.0).then(|| (self.size + dvec2(point.x, -point.y) * FOCAL * self.size.y / depth) / 2.0)
    }

    /// The move, parallel to the screen, that takes a point so many pixels across it.
    pub fn across(&self, pixels: DVec2, point: DVec3) -> DVec3 {
        self.axes * dvec3(pixels.x, -pixels.y, 0.0) * self.pixel_at(point)
    }

    pub fn ray(&self, pixel: DVec2) -> Ray {
        let (aside, ahead) = (self.across(pixel - self.size / 2.0, self.target), -self.axes.z_axis * self.distance);
        if self.orthographic {
            Ray { origin: self.target + aside, direction: ahead, start: f64::NEG_INFINITY }
        } else {
            Ray { origin: self.target - ahead, direction: ahead + aside, start: 0.0 }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cameras on a box, in both projections, at sizes and places far apart.
    fn fitted() -> impl Iterator<Item = (Camera, [DVec3; 8])> {
        let boxes = [(1.0, 0.0), (1e-6, 0.0), (1e5, 0.0), (1.0, 1e8)];
        boxes.into_iter().flat_map(|(size, offset)| {
            [(false, dvec2(800.0, 600.0)), (true, dvec2(300.0, 900.0))].map(|(orthographic, picture)| {
                let corners = Bounds::of([DVec3::splat(offset), offset + dvec3(3.0, 2.0, 1.0) * size]).corners();
                let mut camera = Camera { orthographic, ..Camera::new(picture, 1.0) };
                camera.fit(&corners);
                (camera, corners)
            })
        })
    }

    fn moved(before: &Camera, after: &Camera, point: DVec3) -> DVec2 {
        after.project(point).unwrap() - before.project(point).unwrap()
    }

    #[test]
    fn a_fit_fills_the_picture_at_any_size_and_place() {
        for (camera, corners) in fitted() {
            let reach = corners.map(|corner| (camera.project(corner).unwrap() / camera.size * 2.0 - 1.0).abs());
            let reach = reach.into_iter().fold(DVec2::ZERO, DVec2::max).max_element();
            assert!((reach - FILL).abs() < 1e-6, "{reach}");
        }
    }

    #[test]
    fn a_zoom_keeps_the_point_under_the_cursor() {
        for (before, corners) in fitted() {
            let mut camera = before;
            camera.focus_on(corners[3]);
            assert!(corners.iter().all(|&corner| moved(&before, &camera, corner).length() < 1e-3));
            camera.zoom(before.project(corners[3]).unwrap(), 5.0);
            assert!(moved(&before, &camera, corners[3]).length() < 1e-3);
            assert!((before.pixel_at(corners[3]) / camera.pixel_at(corners[3]) - 5.0).abs() < 1e-6);
        }
    }

    #[test]
    fn a_pan_follows_the_cursor_until_the_model_is_off_screen() {
        for (before, corners) in fitted() {
            let (mut camera, ball) = (before, Ball::from(Bounds::of(corners)));
            camera.pan(dvec2(30.0, -20.0));
            assert!(moved(&before, &camera, before.target).distance(dvec2(30.0, -20.0)) < 1e-3);
            assert!(camera.pixel_on(ball).is_some());
            camera.pan(dvec2(2000.0, 0.0));
            assert_eq!(camera.pixel_on(ball), None);
        }
    }

    #[test]
    fn a_ray_runs_through_its_pixel() {
        for (camera, _) in fitted() {
            let ray = camera.ray(dvec2(40.0, 500.0));
            assert!(camera.project(ray.origin + ray.direction * 0.7).unwrap().distance(dvec2(40.0, 500.0)) < 1e-3);
        }
    }

    #[test]
    fn standard_views_are_exact_and_an_orbit_stops_at_the_pole() {
        let mut camera = Camera::new(DVec2::ONE, 1.0);
        camera.look_from(View::Right.angles());
        assert_eq!(camera.axes(), DMat3::from_cols(DVec3::Y, DVec3::Z, DVec3::X));
        camera.look_from(View::Front.angles());
        camera.orbit(dvec2(0.0, 1e4));
        assert_eq!(camera.axes(), DMat3::IDENTITY);
        camera.set_y_up(true);
        camera.look_from(View::Front.angles());
        assert_eq!(camera.axes(), DMat3::IDENTITY);
    }
}
