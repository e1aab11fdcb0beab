//! What the pointer does in the view. Positions are in the view's pixels.

use glam::{DVec2, DVec3};

use super::session::Session;
use super::task::Outcome;
use crate::render::camera::Camera;

/// A press that moves fewer points than this is a click.
const SLOP: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Orbit,
    Pan,
    /// Moves the selected handle. Holds its position at the press, in its part's coordinates.
    Drag(DVec3),
}

#[derive(Clone, Copy, Debug)]
struct Press {
    kind: Kind,
    primary: bool,
    start: DVec2,
    /// `None` while it may still be a click.
    latest: Option<DVec2>,
}

#[derive(Debug, Default)]
pub struct Gesture {
    press: Option<Press>,
    /// The pixel of the latest zoom. The ray cast for the surface under it is repeated only when the cursor moves.
    zoomed_at: Option<DVec2>,
}

impl Gesture {
    pub fn is_active(&self) -> bool {
        self.press.is_some()
    }

    pub fn press(&mut self, session: &mut Session, pixel: DVec2, primary: bool, shift: bool) {
        let mut kind = if primary && !shift { Kind::Orbit } else { Kind::Pan };
        if let Some(selection) = session.handle_at(pixel).filter(|_| primary) {
            session.select(Some(selection));
            kind = session.editor.handle().map_or(kind, |handle| Kind::Drag(handle.point));
        }
        *self = Self { press: Some(Press { kind, primary, start: pixel, latest: None }), zoomed_at: None };
    }

    pub fn move_to(&mut self, session: &mut Session, pixel: DVec2, shift: bool) -> Outcome<()> {
        let Some(press) = &mut self.press else { return Ok(()) };
        if press.latest.is_none() && pixel.distance(press.start) < SLOP * session.camera.scale {
            return Ok(());
        }
        let step = pixel - press.latest.replace(pixel).unwrap_or(press.start);
        match (press.kind, session.editor.selection()) {
            (Kind::Orbit, _) => session.camera.orbit(step),
            (Kind::Pan, _) => session.camera.pan(step),
            (Kind::Drag(from), Some(selection)) => {
                let point = dragged(&session.camera, selection.copy.transform, from, pixel - press.start, shift);
                return session.editor.move_handle(point);
            }
            (Kind::Drag(_), None) => {}
        }
        Ok(())
    }

    pub fn release(&mut self, session: &mut Session) {
        let Some(Press { kind, primary, start, latest }) = self.press.take() else { return };
        session.editor.finish_step();
        if primary && latest.is_none() && !matches!(kind, Kind::Drag(_)) {
            session.select(session.object_at(start));
        }
    }

    /// Zooms towards the surface under the cursor, so that it is neared but never passed.
    pub fn zoom(&mut self, session: &mut Session, pixel: DVec2, factor: f64) {
        if self.zoomed_at.replace(pixel) != Some(pixel)
            && let Some(point) = session.point_at(pixel)
        {
            session.camera.focus_on(point);
        }
        session.camera.zoom(pixel, factor);
    }
}

/// Where a point of a placed part goes when it is dragged parallel to the screen, or else along
/// the axis that best follows the drag. No coordinate gets more digits than a pixel can tell apart.
fn dragged(camera: &Camera, placement: glam::DAffine3, from: DVec3, drag: DVec2, along_axis: bool) -> DVec3 {
    let (place, to_part) = (placement.transform_point3(from), placement.matrix3.inverse());
    let mut shift = camera.across(drag, place);
    if along_axis {
        let backward = camera.axes().z_axis;
        // An axis that points at the eye would turn a small drag into a leap.
        let seen = DVec3::AXES.map(|axis| (axis, axis.reject_from_normalized(backward)));
        let fits = seen.into_iter().filter(|(_, seen)| seen.length() > 0.2);
        let agreement = |seen: DVec3| shift.dot(seen.normalize()).abs();
        let best = fits.max_by(|a, b| agreement(a.1).total_cmp(&agreement(b.1)));
        shift = best.map_or(shift, |(axis, seen)| axis * shift.dot(seen) / seen.length_squared());
    }
    let (shift, pixel) = (to_part * shift, (to_part * camera.across(DVec2::X, place)).length());
    let decimals = (-(pixel / 2.0).log10().floor()).max(0.0) as usize;
    let tidy = |value: f64| format!("{value:.decimals$}").parse().unwrap_or(value);
    DVec3::select(shift.cmpeq(DVec3::ZERO), from, (from + shift).map(tidy))
}

#[cfg(test)]
mod tests {
    use glam::{DAffine3, dvec2, dvec3};

    use super::*;
    use crate::render::View;

    fn camera() -> Camera {
        let mut camera = Camera::new(dvec2(800.0, 600.0), 1.0);
        camera.fit(&[DVec3::splat(-5.0), DVec3::splat(5.0)]);
        camera
    }

    #[test]
    fn a_dragged_point_stays_under_the_cursor_on_a_turned_and_scaled_copy() {
        let placement = DAffine3::from_rotation_x(1.0) * DAffine3::from_scale(DVec3::splat(1e3));
        let (camera, from, drag) = (camera(), dvec3(1e-3, 2e-3, 3e-3), dvec2(57.0, -31.0));
        let pixel = |point| camera.project(placement.transform_point3(point)).unwrap();
        assert!((pixel(dragged(&camera, placement, from, drag, false)) - pixel(from)).distance(drag) < 0.5);
    }

    #[test]
    fn a_drag_along_an_axis_or_in_a_standard_view_leaves_the_other_coordinates() {
        let (mut camera, from) = (camera(), DVec3::splat(1.0 / 3.0));
        let raised = dragged(&camera, DAffine3::IDENTITY, from, dvec2(6.0, -80.0), true);
        assert!(raised.truncate() == from.truncate() && raised.z > 1.0);
        camera.look_from(View::Top.angles());
        let slid = dragged(&camera, DAffine3::IDENTITY, from, dvec2(60.0, -80.0), false);
        assert!(slid.z == from.z && slid.x > 1.0 && slid.x.to_string().len() <= 5, "{slid}");
    }
}
