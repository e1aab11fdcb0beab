//! Checks the triangles of an untrimmed face's layout that its grid's certificate does not cover.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::ParameterGrid;
use crate::evaluate::limit::point_and_normal;
use crate::plan::Layout;
use crate::plan::face::PlanFace;
use crate::plan::measure::unit_normal;
use crate::plan::object_mesh::{FIRST_OWN_ANCHOR, ObjectMesh};
use crate::plan::soundness::{Flaws, LEAST_COSINE, Stance};

/// A grid of more vertices is not gone through again, cell by cell.
const LARGEST_CHECKED: usize = 1 << 20;

/// Notes the mesh's flaws and its sides between samples of edges, and returns whether its triangles
/// lie well along the surface. Taking a sample has `moved` a node of the rim by up to so much.
pub(super) fn inspect(
    face: &PlanFace<'_>,
    grid: &ParameterGrid,
    anchors: &[DVec3],
    moved: f64,
    mesh: &mut ObjectMesh,
) -> bool {
    let ObjectMesh { layout: whole @ Layout::Face(layout), pins, own_anchors, .. } = &*mesh else { return true };
    let (resolution, size) = (face.tolerances.resolution, layout.columns.len() * layout.rows.len());
    let is_suspect = (grid.is_tilted || grid.thinnest <= 4.0 * (moved + resolution)) && size <= LARGEST_CHECKED;
    let is_strip = layout.columns.len().min(layout.rows.len()) == 2;
    let anchor = |vertex: u32| pins.binary_search_by_key(&vertex, |pin| pin.vertex).ok().map(|it| pins[it].anchor);
    let mut known = FxHashMap::default();
    let mut corner = |vertex: u32| {
        *known.entry(vertex).or_insert_with(|| {
            let [point, du, dv] = face.surface().frame_at(layout.sample(vertex as usize));
            let speeds = [0, 1]
                .map(|axis| [du, dv][axis].length() * (face.healed.uv_box[axis][1] - face.healed.uv_box[axis][0]));
            let normal = if speeds[0].min(speeds[1]) > 1e-6 * speeds[0].max(speeds[1]) {
                unit_normal(du, dv)
            } else {
                DVec3::ZERO
            };
            [anchor(vertex).map_or(point, |anchor| own_anchors.point(anchor, anchors)), normal]
        })
    };
    let (mut is_sound, mut flaws, mut sides) = (true, Flaws::default(), Vec::new());
    let mut number = 0;
    let mut check = |corners: [u32; 3]| {
        let pinned = corners.map(|vertex| anchor(vertex).filter(|&anchor| anchor < FIRST_OWN_ANCHOR));
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            let vertices = [corners[i].min(corners[j]), corners[i].max(corners[j])];
            sides.extend(pinned[i].zip(pinned[j]).map(|(a, b)| (vertices, [a.min(b), a.max(b)])));
        }
        if is_suspect || number < layout.triangles.len() {
            let in_full = || corners.map(|vertex| point_and_normal(face.surface(), layout.sample(vertex as usize))[1]);
            let corners = corners.map(&mut corner);
            let (stance, normals) = (Stance::of(corners.map(|[point, _]| point)), corners.map(|[_, normal]| normal));
            let flaw = stance.flaw(normals, in_full, resolution);
            is_sound &= flaw.is_none() && stance.cosine(normals) >= LEAST_COSINE;
            flaw.into_iter().for_each(|kind| flaws.add(kind, corners.iter().map(|[point, _]| point / 3.0).sum()));
        }
        number += 1;
    };
    if is_suspect || is_strip {
        whole.for_each_triangle(check);
    } else {
        layout.triangles.iter().copied().for_each(&mut check);
    }
    // A side that two of its triangles have is inside the face.
    sides.sort_unstable();
    mesh.diagonals = sides.array_windows().filter(|[a, b]| a.0 == b.0).map(|[side, _]| side.1).collect();
    mesh.flaws = flaws;
    is_sound
}
