//! The grid under the model. Its spacing is a power of ten that follows the zoom.

use glam::{DVec2, Vec3Swizzles};

use super::camera::FOCAL;
use super::overlay_list::{Layer, OverlayList, Pen};
use super::palette;
use crate::geometry::Bounds;

/// Each grid line is cut into this many segments, so that it can fade towards the rim.
const PIECES: i32 = 12;

pub fn draw(overlays: &mut OverlayList, model: Bounds, with_axes: bool) {
    let (camera, ground) = (overlays.camera, overlays.camera.ground());
    // Seen from below, the grid would be drawn over the model.
    if camera.axes().z_axis.dot(ground.z_axis) <= 0.0 {
        return;
    }
    let view_height = 2.0 * camera.distance / FOCAL;
    let radius = view_height * (0.75 * camera.size.length() / camera.size.y).min(3.0);
    let decades = (view_height / 5.0).log10();
    let spacing = 10_f64.powf(decades.floor());
    // The finest lines fade as they crowd, so that no zoom makes the grid jump.
    let fine = (1.0 - (decades - decades.floor())) as f32;
    let (center, height) = ((ground.transpose() * camera.target).xy(), model.min().dot(ground.z_axis));
    for (along, across) in [(DVec2::X, DVec2::Y), (DVec2::Y, DVec2::X)] {
        let [first, last] = [-radius, radius].map(|reach| ((center.dot(across) + reach) / spacing) as i64);
        for index in first..=last {
            let (color, width, opacity) = match index {
                0 if with_axes => (palette::AXES[(ground * along.extend(0.0)).abs().max_position()], 1.3, 0.4),
                _ if index % 100 == 0 => (palette::GRID, 1.0, 0.15),
                _ if index % 10 == 0 => (palette::GRID, 1.0, 0.08 + 0.07 * fine),
                _ => (palette::GRID, 1.0, 0.08 * fine * fine),
            };
            let pen = Pen { layer: Layer::Ground, color: palette::faded(color, opacity), width };
            let aside = index as f64 * spacing - center.dot(across);
            let half = (radius * radius - aside * aside).max(0.0).sqrt();
            let offset = |piece| across * aside + along * half * (f64::from(2 * piece) / f64::from(PIECES) - 1.0);
            for ends in (0..PIECES).map(|piece| [offset(piece), offset(piece + 1)]) {
                let opacities = ends.map(|end| (1.0 - (end / radius).length_squared()).powi(2) as f32);
                overlays.fading_line(pen, ends.map(|end| ground * (center + end).extend(height)), opacities);
            }
        }
    }
}
