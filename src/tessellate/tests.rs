use glam::{DAffine3, DMat4, DVec3, Vec3};
use rstar::RTree;

use super::layout::{Draw, Extra, Job, LEVELS, Level, Side, State, Triangle};
use super::passes::Pass;
use super::twin::Twin;
use super::{BaseMesh, Tessellator, Viewpoint};
use crate::evaluate::gpu::Order;
use crate::evaluate::gpu::portability::{assert_mirrors, assert_portable, parse};
use crate::mesh::Vertex;
use crate::plan::Prepared;
use crate::{Backend, Evaluator, Options, read};

#[test]
fn every_pass_is_valid_and_translates_without_an_adapter() {
    for (order, curvature) in [(Order::Four, false), (Order::Any, true)] {
        Pass::ALL.into_iter().for_each(|pass| assert_portable(&pass.source(order, curvature)));
    }
}

#[test]
fn the_structs_mirror_the_shaders() {
    let module = parse(&Pass::Connect.source(Order::Four, false));
    assert_mirrors!(module, Extra: curvature, place, lift, roughness, object, point);
    assert_mirrors!(module, Side: ends, apexes, range, course, links);
    assert_mirrors!(module, Triangle: corners, draw, sides);
    assert_mirrors!(module, Level: sides, triangles, side_tally, triangle_tally, vertices, cut);
    assert_mirrors!(module, State: levels, level, coarsening, spent, splitting, listed, costs);
    assert_mirrors!(module, Draw: indexed, pulled, start, end, shifts);
    assert_mirrors!(module, Job: room, stale, side_capacity, triangle_capacity, first_line, draw_count, per_radian);
}

/// An edge that is within rounding of the limit may go either way, so a few triangles differ.
#[test]
fn the_passes_make_the_twins_mesh() {
    let mut evaluator = Evaluator::new(Backend::Gpu).unwrap();
    for name in ["sphere", "torus", "vase", "plate", "curves"] {
        let model = read::open(format!("demo:{name}")).unwrap();
        let base = BaseMesh::new(&Prepared::new(&model, &Options::new()).unwrap(), &Options::new()).unwrap();
        let target =
            base.plan().parts[0].origin + Vec3::from(base.vertices[base.vertices.len() / 3].position).as_dvec3();
        let (mut tessellator, size) = (Tessellator::new(base, &mut evaluator).unwrap(), model.bounds().diagonal());
        for zoom in [1.0, 12.0, 150.0] {
            let view = DAffine3::from_rotation_x(0.6) * DAffine3::from_translation(-target);
            let viewpoint = Viewpoint::new(view, DMat4::from_scale(DVec3::splat(2.0 * zoom / size)), [1500, 1500]);
            let viewpoint = if zoom == 12.0 { viewpoint.normal_error(0.02) } else { viewpoint };
            let context = tessellator.context.clone();
            context.submit(|encoder| _ = tessellator.record(encoder, &viewpoint));
            let ((state, draws), twin) =
                (tessellator.download_draws().unwrap(), Twin::run(tessellator.base(), &viewpoint));
            let vertices: Vec<Vertex> =
                context.download(tessellator.vertices(), 0..state.levels[LEVELS].vertices as usize).unwrap();
            let indices = |Draw { indexed: [count, _, first, ..], .. }: &Draw| {
                context.download::<u32>(tessellator.indices(), *first as usize..(first + count) as usize).unwrap()
            };
            let position = |&vertex: &u32| Vec3::from(vertices[vertex as usize].position).as_dvec3();
            let mut centers = Vec::new();
            for (number, draw) in draws.iter().enumerate() {
                let corners = if number % 4 == 0 { 3 } else { 2 };
                centers.extend(
                    indices(draw).chunks(corners).map(|it| it.iter().map(position).sum::<DVec3>() / corners as f64),
                );
            }
            let center = |corners: &[usize]| {
                corners.iter().map(|&it| twin.vertices[it].position).sum::<DVec3>() / corners.len() as f64
            };
            let expected = twin.triangles.iter().map(|it| center(it)).chain(twin.lines.iter().map(|it| center(it)));
            let tree = RTree::bulk_load(expected.map(|center| center.to_array()).collect());
            let is_missing = |center: &&DVec3| {
                tree.locate_within_distance(center.to_array(), (3e-6 * size).powi(2)).next().is_none()
            };
            let (missing, made) = (centers.iter().filter(is_missing).count(), centers.len());
            let added = made - tessellator.base().triangles.len();
            assert!(state.levels[1].sides[1] > state.levels[1].sides[0], "{name} at {zoom} was not refined");
            assert!(
                30 * missing.max(made.abs_diff(tree.size())) <= added,
                "{name} at {zoom}: {missing} of {added}, {made} for {}",
                tree.size()
            );
        }
    }
}
