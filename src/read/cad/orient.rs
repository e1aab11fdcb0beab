//! Which way round a loop in space has to run, where the file does not say.
//!
//! It matters only on a closed surface, where a loop has a region on each side.

use glam::DVec2;

use super::loops::{reverse, trace};
use super::{Role, along};
use crate::geometry::Surface;
use crate::model::EdgeLoop;

/// About how many points of a loop are taken to the parameter plane.
const PROBES: usize = 96;

/// Whether the surface closes along u, and along v.
pub(super) fn closure(surface: &Surface) -> [bool; 2] {
    let [u, v] = surface.domain();
    let near = 1e-5 * surface.bounds().diagonal();
    let meets = |pair: &dyn Fn(f64) -> [[f64; 2]; 2]| {
        [0.21, 0.5, 0.83]
            .map(pair)
            .iter()
            .all(|[a, b]| surface.point(a[0], a[1]).distance(surface.point(b[0], b[1])) <= near)
    };
    [meets(&|at| u.map(|u| [u, along(v, at)])), meets(&|at| v.map(|v| [along(u, at), v]))]
}

/// Turns loops so that the face lies to their left, seen from the side of ∂u × ∂v.
pub(super) fn loops(surface: &Surface, loops: &mut [EdgeLoop], roles: &[Role]) {
    let closed = closure(surface);
    let mut rims = Vec::new();
    for (chain, &role) in loops.iter_mut().zip(roles) {
        let course = Course::of(surface, closed, chain);
        if course.turns != DVec2::ZERO {
            rims.push((course, chain));
        } else if course.area.abs() > 1e-9 && (course.area > 0.0) == (role == Role::Hole) {
            reverse(chain);
        }
    }
    // Two loops that go round the surface bound the band between them. One alone keeps the file's direction.
    if let [(a, first), (b, second)] = &mut rims[..] {
        for (course, other, chain) in [(&*a, &*b, first), (&*b, &*a, second)] {
            if course.turns.perp_dot(other.middle - course.middle) < 0.0 {
                reverse(chain);
            }
        }
    }
}

/// A loop's path through the domain, scaled to the unit square and unrolled across seams.
struct Course {
    turns: DVec2,
    area: f64,
    middle: DVec2,
}

impl Course {
    fn of(surface: &Surface, closed: [bool; 2], chain: &EdgeLoop) -> Self {
        let [[left, right], [bottom, top]] = surface.domain();
        let (corner, size) = (DVec2::new(left, bottom), DVec2::new(right - left, top - bottom));
        let points = trace(chain);
        let feet = points.iter().step_by(points.len().div_ceil(PROBES)).map(|&point| surface.closest(point));
        // At a pole, one parameter means nothing.
        let regular = feet.filter(|&[u, v]| {
            let at = surface.derivatives(u, v);
            let [width, height] = [at.du.length() * size.x, at.dv.length() * size.y];
            width.min(height) > 1e-4 * width.max(height)
        });
        let feet: Vec<DVec2> = regular.map(|at| (DVec2::from(at) - corner) / size).collect();
        let (mut at, mut area) = (DVec2::ZERO, 0.0);
        for (from, to) in feet.iter().zip(feet.iter().cycle().skip(1)) {
            let step = DVec2::select(closed.into(), (to - from) - (to - from).round(), to - from);
            area += at.perp_dot(step) / 2.0;
            at += step;
        }
        Self { turns: at.round(), area, middle: feet.iter().sum::<DVec2>() / feet.len().max(1) as f64 }
    }
}
