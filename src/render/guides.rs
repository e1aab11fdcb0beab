//! Guides: control nets, knots, curvature combs, convex hulls and de Casteljau's construction. They are drawn
//! for the objects that are large enough on screen.

use glam::DVec3;

use super::camera::Camera;
use super::handles::{HandleGrid, HandleSource};
use super::overlay_list::{Layer, OverlayList, Pen};
use super::palette;
use super::scene::{Placed, Scene};
use super::style::{Overlay, Style};
use crate::geometry::{ConvexHull, Curve, Direction};
use crate::model::{Color, Shape};

/// An object fewer points across than this has no guides, which would only hide it.
const SMALLEST: f64 = 24.0;
/// Past this many strokes in a frame, further objects have no guides.
const MAX_STROKES: usize = 400_000;
/// The longest teeth of a comb, as a share of the curve's size.
const COMB_HEIGHT: f64 = 0.14;
/// The envelope through the tips has this many segments between two teeth, so that it looks smooth.
const STEPS_BETWEEN_TEETH: usize = 3;

/// The objects that get guides, each with the copy that it is on. The focus comes first.
pub fn guided<'a>(scene: &'a Scene, camera: &'a Camera, style: &Style) -> Vec<(&'a Placed, usize)> {
    let for_all = [Overlay::Net, Overlay::Knots, Overlay::Comb, Overlay::Casteljau, Overlay::Hull];
    let mut guided = Vec::new();
    if let Some(focus) = style.focus.filter(|&focus| !scene.hidden.objects[focus]) {
        let copies = scene.shown().nth(scene.part_of(focus)).unwrap_or_default();
        guided.extend(copies.into_iter().map(|copy| (copy, focus)));
    }
    if for_all.into_iter().any(|overlay| style.shows(overlay)) {
        guided.extend(scene.objects_in_view(camera, SMALLEST).filter(|&(_, object)| Some(object) != style.focus));
    }
    guided
}

pub fn draw(overlays: &mut OverlayList, scene: &Scene, handles: &dyn HandleSource, style: &Style) {
    for (copy, index) in guided(scene, overlays.camera, style) {
        if overlays.stroke_count() > MAX_STROKES {
            break;
        }
        let object = &scene.model().objects()[index];
        let mut guides = Guides { overlays, copy };
        let mut color = palette::NET;
        if let Shape::Curve(curve) = object.shape() {
            color = palette::of_curve(copy.color.or(object.color()));
            if style.shows(Overlay::Comb) {
                guides.comb(curve, color);
            }
            if style.shows(Overlay::Knots) {
                guides.knots(curve);
            }
        }
        if style.teaches(Overlay::Hull, index) {
            guides.hull(object.shape());
        }
        if style.shows_net_of(index) {
            guides.net(&handles.handle_grid(index), if style.focus == Some(index) { palette::ACCENT } else { color });
        }
        if style.teaches(Overlay::Casteljau, index) {
            guides.construction(object.shape(), style.parameter);
        }
    }
}

/// Draws on one copy of a part, in the part's coordinates.
struct Guides<'s, 'c> {
    overlays: &'s mut OverlayList<'c>,
    copy: &'s Placed,
}

impl Guides<'_, '_> {
    fn placed(&self, points: impl IntoIterator<Item = DVec3>) -> Vec<DVec3> {
        points.into_iter().map(|point| self.copy.point(point)).collect()
    }

    fn net(&mut self, handles: &HandleGrid, color: Color) {
        let points = self.placed(handles.points.iter().take(MAX_STROKES / 4).copied());
        let pen = |color, opacity, width| Pen { layer: Layer::Lines, color: palette::faded(color, opacity), width };
        match (handles.fitted, handles.row) {
            (true, _) => {}
            (false, 1) => self.overlays.net(pen(color, 0.5, 1.0), &points, 1),
            (false, row) => {
                // A dark border shows the net on a light face.
                self.overlays.net(pen(palette::EDGE, 0.55, 2.4), &points, row);
                self.overlays.net(pen(color, 0.8, 1.0), &points, row);
            }
        }
        let color = if handles.fitted { palette::TEXT } else { color };
        let pen = Pen { layer: Layer::Dots, color, width: if handles.row == 1 { 6.0 } else { 4.5 } };
        points.into_iter().for_each(|point| self.overlays.dot(pen, point));
    }

    fn knots(&mut self, curve: &Curve) {
        let pen = Pen { layer: Layer::Dots, color: palette::TEXT, width: 3.5 };
        let knots = curve.knots().spans().map(|span| curve.knots().span_range(span)[0]).chain([curve.domain()[1]]);
        self.placed(knots.map(|t| curve.point(t))).into_iter().for_each(|point| self.overlays.dot(pen, point));
    }

    /// Teeth that point away from the centre of curvature, and are as long as the curvature.
    fn comb(&mut self, curve: &Curve, color: Color) {
        let count = (curve.knots().spans().count() * 20).clamp(72, 2000) * STEPS_BETWEEN_TEETH;
        let tooth = |step: usize| {
            let at = curve.derivatives(curve.knots().at_fraction(step as f64 / count as f64));
            let bend = at.dtt.reject_from(at.dt) / at.dt.length_squared();
            bend.is_finite().then_some((at.point, bend))
        };
        let teeth: Vec<_> = (0..=count).filter_map(tooth).collect();
        let mut lengths: Vec<_> = teeth.iter().map(|(_, bend)| bend.length()).collect();
        lengths.sort_by(f64::total_cmp);
        // The longest tooth sets the scale, within limits: a near cusp would shrink all other teeth to
        // nothing, and on a straight line rounding noise would be magnified to full height.
        let (Some(&typical), Some(&greatest)) = (lengths.get(lengths.len() * 9 / 10), lengths.last()) else { return };
        let size = curve.bounds().diagonal();
        let height = COMB_HEIGHT * size;
        let scale = height / greatest.min(8.0 * typical).max(1e-3 / size);
        let tips = self.placed(teeth.iter().map(|&(point, bend)| point - (bend * scale).clamp_length_max(height)));
        let pen = |opacity| Pen { layer: Layer::Lines, color: palette::faded(color, opacity), width: 1.0 };
        for (&(root, _), &tip) in teeth.iter().zip(&tips).step_by(STEPS_BETWEEN_TEETH) {
            self.overlays.polyline(pen(0.3), [self.copy.point(root), tip]);
        }
        self.overlays.polyline(pen(0.7), tips);
    }

    fn hull(&mut self, shape: &Shape) {
        let points = self.placed(HandleGrid::of_controls(shape).points.iter().copied());
        let Ok(hull) = ConvexHull::of(&points) else { return };
        let pen = Pen { layer: Layer::Lines, color: palette::faded(palette::HULL, 0.7), width: 1.2 };
        hull.edges().iter().for_each(|edge| self.overlays.polyline(pen, edge.map(|end| points[end])));
        let tint = palette::faded(palette::HULL, 0.02);
        hull.triangles().iter().for_each(|corners| self.overlays.triangle(tint, corners.map(|corner| points[corner])));
    }

    /// Each level of de Casteljau's triangle in its own colour, down to the point of the shape.
    fn construction(&mut self, shape: &Shape, [u, v]: [f64; 2]) {
        let levels: Vec<(Vec<DVec3>, usize)> = match shape {
            Shape::Curve(curve) => {
                curve.de_casteljau_levels(curve.knots().at_fraction(u)).into_iter().map(|level| (level, 1)).collect()
            }
            Shape::Face(face) => {
                let at = |direction, fraction| face.surface().knots(direction).at_fraction(fraction);
                let levels = face.surface().de_casteljau_levels(at(Direction::U, u), at(Direction::V, v));
                levels.into_iter().map(|level| (level.concat(), level[0].len())).collect()
            }
            Shape::Implicit(_) => Vec::new(),
        };
        for (depth, (level, row)) in levels.into_iter().enumerate() {
            let points = self.placed(level);
            let (color, dot) = match (depth, points.len()) {
                (_, 1) => ([1.0; 4], 9.0),
                (0, _) => (palette::GRID, 5.0),
                _ => (palette::series(depth), 5.5),
            };
            let pen = Pen { layer: Layer::Front, color, width: 1.4 };
            self.overlays.net(pen, &points, row);
            points.into_iter().for_each(|point| self.overlays.dot(Pen { width: dot, ..pen }, point));
        }
    }
}
