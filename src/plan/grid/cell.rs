//! How far two triangles are from the patch between their four corners.

use glam::DVec3;

use crate::plan::measure::{share, unit_normal};

/// A sample of a surface.
#[derive(Clone, Copy, Debug)]
pub(super) struct Corner {
    pub point: DVec3,
    /// Zero where there is none.
    pub normal: DVec3,
    /// |∂u|² and |∂v|².
    pub speeds: [f64; 2],
}

impl Corner {
    pub fn new([point, du, dv]: [DVec3; 3]) -> Self {
        Self { point, normal: unit_normal(du, dv), speeds: [du.length_squared(), dv.length_squared()] }
    }
}

/// The normals of a cell's corners; zero at a pole, where rounding decides the direction.
pub(super) fn normals(corners: &[Corner; 4]) -> [DVec3; 4] {
    let fastest = [0, 1].map(|i| corners.iter().map(|corner| corner.speeds[i]).fold(0.0, f64::max));
    corners.map(|corner| if (0..2).all(|i| corner.speeds[i] > 1e-8 * fastest[i]) { corner.normal } else { DVec3::ZERO })
}

/// A bound on the distance between the bilinear patch through four corners, given in order round
/// it, and the two triangles on either diagonal.
///
/// Take X on AC and Y = (1 − b)·B + b·D. A point of the patch is a convex blend of the corners.
/// Trading as much of Y for X as its weights allow removes B or D from the blend, which puts it
/// in a triangle, and moves it by at most |Y − X| / (1 + 2√(b·(1 − b))). With X and Y where the
/// diagonals pass closest, a flat cell has no error however unevenly it is shaped.
pub(super) fn twist([a, b, c, d]: [DVec3; 4]) -> f64 {
    let (first, second, offset) = (c - a, d - b, b - a);
    let (both, first_squared, second_squared) = (first.dot(second), first.length_squared(), second.length_squared());
    let crossing = offset.dot(first) * second_squared - offset.dot(second) * both;
    let on_first = share(crossing, first_squared * second_squared - both * both);
    let on_second = share(on_first * both - offset.dot(second), second_squared);
    let on_first = share(offset.dot(first) + on_second * both, first_squared);
    let gap = (offset + second * on_second - first * on_first).length();
    let centrality = (on_first * (1.0 - on_first)).min(on_second * (1.0 - on_second));
    (gap / (1.0 + 2.0 * centrality.sqrt())).min((a - b + c - d).length() / 4.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saddle_is_off_by_a_quarter_of_its_lift_and_a_flat_cell_by_nothing() {
        let saddle = [DVec3::ZERO, DVec3::X * 100.0, DVec3::new(100.0, 100.0, 1.0), DVec3::Y * 100.0];
        assert!((twist(saddle) - 0.25).abs() < 1e-4);
        assert!(twist([DVec3::ZERO, DVec3::X * 9.0, DVec3::new(2.0, 1.0, 0.0), DVec3::Y]) < 1e-14);
        assert!(twist([DVec3::Z, DVec3::Z, DVec3::X, DVec3::Y]) < 1e-14);
    }
}
