//! Real files, in random views.

use std::path::PathBuf;

use knotmesh::glam::Vec2;
use knotmesh::model::Shape;
use knotmesh::{DVec3, Model, read};

use crate::frame::{Camera, Corner, Frame, Rig, pixel_error};
use crate::shapes::Random;

/// Surfaces that fold over themselves, or have parts of no area, between the vertices of the base.
const FOLDED: [&str; 2] = ["persky_140-000.igs", "afem_defaultwing_openvsp_3_15_0.step"];

/// Points of the surfaces, at the middle parameters of some triangles in the picture. Only parts with one copy have them.
fn points_under(model: &Model, frame: &Frame, camera: &Camera) -> Vec<DVec3> {
    let placements = model.placements();
    let point = |corners: &[Corner; 3]| {
        let (object, uvs) = (corners[0].object as usize, corners.map(|it| Vec2::from(it.uv).as_dvec2()));
        let mut copies = placements.iter().filter(|copy| model.parts()[copy.part].objects().contains(&object));
        let (Some(copy), None, Shape::Face(face)) = (copies.next(), copies.next(), model.objects()[object].shape())
        else {
            return None;
        };
        let (at, [[u0, u1], [v0, v1]]) = ((uvs[0] + uvs[1] + uvs[2]) / 3.0, face.surface().domain());
        let point = copy.transform.transform_point3(face.surface().point(u0 + (u1 - u0) * at.x, v0 + (v1 - v0) * at.y));
        // Across a seam, or beside a curved border, the middle parameters may not be on the face.
        let [a, b, c] = corners.map(|it| it.position - point);
        let is_over = [a.cross(b), b.cross(c), c.cross(a)].iter().all(|it| it.dot((b - a).cross(c - a)) > 0.0);
        (is_over && uvs.iter().all(|uv| uv.distance(at) < 0.25)).then_some(point)
    };
    let seen: Vec<_> = frame.triangles.iter().filter(|it| camera.pixel_at(it[0].position).is_some()).collect();
    seen.iter().step_by(seen.len() / 300 + 1).filter_map(|corners| point(corners)).collect()
}

fn check(folder: &str) {
    let folder = PathBuf::from(std::env::var_os("KNOTMESH_CORPUS").expect("KNOTMESH_CORPUS is not set")).join(folder);
    let (table, mut faults) = (std::fs::read_to_string(folder.join("expected.tsv")).unwrap(), Vec::new());
    let files: Vec<&str> = table
        .lines()
        .filter_map(|row| row.split('\t').next())
        .filter(|it| it.starts_with("step/") || it.starts_with("iges/"))
        .collect();
    assert!(files.len() > 50);
    for file in files {
        let model = read::open(folder.join(file)).unwrap();
        let (mut rig, mut random, bounds) = (Rig::new(&model), Random(0), model.bounds());
        let base = rig.frame(&Camera::above(bounds.center(), bounds.diagonal()));
        let (plan, is_closed) = (rig.tessellator.base().plan(), base.open_edges() == 0);
        let (is_sound, gap) =
            (plan.diagnostics().is_empty() && !FOLDED.iter().any(|it| file.ends_with(it)), plan.edge_gap());
        for _ in 0..4 {
            let target = base.triangles[random.below(base.triangles.len())][0].position;
            let camera = Camera::random(&mut random, target, bounds.diagonal());
            let frame = rig.frame(&camera);
            let (open, folds) = (frame.open_edges(), frame.folds(2e-7 * bounds.diagonal()).len());
            let points = [points_under(&model, &frame, &camera), vec![target]].concat();
            let error = pixel_error(&camera, &frame.triangles, &points) - gap / camera.pixel;
            if is_closed && open > 0 || is_sound && (folds > 0 || error > 0.55) {
                faults.push(format!("{file}: {open} open edges, {folds} folds, {error} pixels"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn the_corpus_stays_closed_unfolded_and_within_the_pixel_error() {
    check(".");
}

#[test]
#[ignore = "needs KNOTMESH_CORPUS"]
fn the_wide_set_stays_closed_unfolded_and_within_the_pixel_error() {
    check("../wide");
}
