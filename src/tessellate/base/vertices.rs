//! The base vertices of one object.

use glam::{DVec2, DVec3};

use super::roughness;
use crate::brep::HealedFace;
use crate::evaluate::reference::Exact;
use crate::geometry::Implicit;
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{Layout, Piece, Plan, Prepared};
use crate::tessellate::layout::{Extra, NONE, PINNED};

/// An implicit surface's curvature is taken over this share of its box.
const CURVATURE_STEP: f64 = 1e-3;

/// A vertex that is not pinned has no `point` yet.
pub(super) fn of(prepared: &Prepared, plan: &Plan, piece: &Piece) -> (Vec<Vertex>, Vec<Extra>) {
    let exact: Vec<Exact> = (0..piece.vertex_count()).map(|vertex| Exact::new(plan, piece, vertex)).collect();
    let origin = plan.parts[piece.part].origin;
    let mut vertices: Vec<Vertex> = exact.iter().map(|it| it.rounded(origin)).collect();
    let mut extras = vec![Extra { object: piece.object as u32, point: NONE, ..Extra::default() }; exact.len()];
    for pin in &piece.pins {
        vertices[pin.vertex as usize].position = (plan.anchors[pin.anchor as usize] - origin).as_vec3().into();
        extras[pin.vertex as usize].point = PINNED | pin.anchor;
    }
    for (index, vertex) in vertices.iter_mut().enumerate() {
        let below = match &piece.layout {
            Layout::Curve(axis) => [axis[index].below, false],
            Layout::Face(face) => face.sample(index).map(|sample| sample.below),
            Layout::Contour(_) => [false; 2],
        };
        // The shaders take the span above a knot.
        for (t, _) in vertex.uv.iter_mut().zip(below).filter(|(t, below)| *below && **t > 0.0 && **t < 1.0) {
            *t = t.next_down();
        }
    }
    if let Shape::Implicit(surface) = plan.shape(piece) {
        extras.iter_mut().zip(&exact).for_each(|(extra, at)| extra.curvature = curvature(surface, at));
    } else if let Some(healed) = prepared.healed(piece.object).filter(|it| roughness::may_hide_bumps(it)) {
        roughness::measure(healed, piece, &exact, &mut extras);
    }
    (vertices, extras)
}

/// Whether a face's triangles may reach across the start of a closed surface's domain.
pub(super) fn crosses_seam(healed: &HealedFace, axis: usize) -> bool {
    let ([start, end], [low, high]) = (healed.domain.surface().domain()[axis], healed.uv_box[axis]);
    healed.domain.periodic[axis] && (low < start || high > end)
}

/// Gaussian and mean, from how the normal differs to either side.
fn curvature(surface: &Implicit, at: &Exact) -> [f32; 2] {
    let (step, (x, y)) = (CURVATURE_STEP * surface.bounds().diagonal(), at.normal.any_orthonormal_pair());
    let side = surface.gradient(at.point).dot(at.normal).signum();
    let normal = |offset: DVec3| side * surface.gradient(at.point + step * offset).normalize_or_zero();
    let [a, b] = [x, y]
        .map(|along| normal(along) - normal(-along))
        .map(|turn| DVec2::new(turn.dot(x), turn.dot(y)) / (2.0 * step));
    [a.perp_dot(b) as f32, a.x.midpoint(b.y) as f32]
}
