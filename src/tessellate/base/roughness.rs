//! Measures what the normals at a base triangle's corners do not foretell, such as a low bump inside it.
//!
//! For two points of a quadric, the chord is square to the sum of their normals, up to the third order. How far
//! that fails between a probe and the corners, or its neighbours, is the triangle's *roughness*. It takes no projection, and does
//! not depend on the parametrisation.

use glam::{DVec2, DVec3};

use super::vertices::crosses_seam;
use crate::brep::HealedFace;
use crate::evaluate::reference::Exact;
use crate::geometry::{Analytic, Direction};
use crate::plan::Piece;
use crate::tessellate::layout::Extra;
use crate::tessellate::nets::{Form, wiggles};

/// A side is probed in this many parts for each span that it crosses, within these limits.
const PARTS_PER_SPAN: f64 = 2.0;
const PARTS: [f64; 2] = [3.0, 40.0];
/// How much of the miss between neighbouring probes may be a narrow bump. By trial.
const NARROW: f64 = 0.15;

pub(super) fn form_of(healed: &HealedFace) -> Form {
    match healed.face.analytic() {
        _ if healed.domain.is_plane() => Form::Developable,
        Some(Analytic::Cylinder { .. } | Analytic::Cone { .. }) => Form::Developable,
        Some(Analytic::Sphere { .. }) => Form::Sphere,
        _ => Form::Free,
    }
}

pub(super) fn may_hide_bumps(healed: &HealedFace) -> bool {
    form_of(healed) == Form::Free && !matches!(healed.face.analytic(), Some(Analytic::Torus { .. }))
}

/// How the shaders let a roughness grow with the spans that a chord crosses.
fn growth(spans: f64) -> f64 {
    spans.max(0.05).powi(2) * spans.clamp(0.05, 1.0)
}

fn miss([point, normal]: [DVec3; 2], [other, its_normal]: [DVec3; 2]) -> f64 {
    (normal + its_normal).dot(other - point) / 2.0
}

/// Gives each vertex the greatest roughness of its triangles, scaled to what it would be across one span.
pub(super) fn measure(healed: &HealedFace, piece: &Piece, vertices: &[Exact], extras: &mut [Extra]) {
    let domain = &healed.domain;
    let is_wrapped = [0, 1].map(|axis| crosses_seam(healed, axis)).into();
    piece.layout.for_each_triangle(|corners| {
        let own = corners.map(|vertex| &vertices[vertex as usize]);
        let (first, up) = (DVec2::from(own[0].parameters), own[0].normal + own[1].normal + own[2].normal);
        let uvs =
            own.map(|it| DVec2::select(is_wrapped, domain.lifted(it.parameters.into(), first), it.parameters.into()));
        let crossed = spans_crossed(healed, [uvs[0].min(uvs[1]).min(uvs[2]), uvs[0].max(uvs[1]).max(uvs[2])]);
        let parts = (PARTS_PER_SPAN * crossed).clamp(PARTS[0], PARTS[1]).ceil() as usize;
        let (mut overall, mut local, mut rows) = (0.0_f64, 0.0_f64, [Vec::new(), Vec::new()]);
        for i in 0..=parts {
            for j in 0..=parts - i {
                // A hair inside, so that a side along a crease gets its own normals.
                let weights = [i, j, parts - i - j].map(|share| (share as f64 + 1e-4) / (parts as f64 + 3e-4));
                let [point, du, dv] = domain.frame((0..3).map(|k| weights[k] * uvs[k]).sum());
                let probe = [point, du.cross(dv).normalize_or_zero() * du.cross(dv).dot(up).signum()];
                overall = overall
                    .max((0..3).map(|k| weights[k] * miss([own[k].point, own[k].normal], probe)).sum::<f64>().abs());
                let neighbours = rows[0].get(j).into_iter().chain(rows[1].last());
                local = neighbours.fold(local, |local, &neighbour| local.max(miss(neighbour, probe).abs()));
                rows[1].push(probe);
            }
            rows = [std::mem::take(&mut rows[1]), Vec::new()];
        }
        let narrow = if crossed > 2.0 { NARROW * local / growth(crossed / parts as f64) } else { 0.0 };
        let roughness = narrow.max(overall / growth(crossed)) as f32;
        corners.into_iter().for_each(|it| extras[it as usize].roughness = extras[it as usize].roughness.max(roughness));
    });
}

/// The most spans that lie between two corners of a box along one axis, counted as the shaders do.
fn spans_crossed(healed: &HealedFace, corners: [DVec2; 2]) -> f64 {
    let along = |direction: Direction| {
        let (knots, axis) = (healed.domain.surface().knots(direction), direction.index());
        let [start, end] = knots.domain();
        let shares = (-1..=1).flat_map(|lap| {
            let range = corners.map(|corner| (corner[axis] + f64::from(lap) * (end - start)).clamp(start, end));
            knots
                .spans_in(range)
                .map(|(span, [low, high])| (high - low) / (knots.span_range(span)[1] - knots.span_range(span)[0]))
        });
        shares.sum::<f64>() * f64::from(wiggles(knots.degree() + 1))
    };
    along(Direction::U).max(along(Direction::V))
}
