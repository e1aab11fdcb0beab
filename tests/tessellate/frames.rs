//! What a frame costs, and how it follows budgets, copies and edits.

use knotmesh::geometry::Surface;
use knotmesh::glam::dvec3;
use knotmesh::model::{Node, Object, Shape};
use knotmesh::{Backend, DAffine3, DVec3, Evaluator, Model};

use crate::frame::{Camera, Frame, Rig, pixel_error};
use crate::shapes::{Random, cube};

fn ball() -> Model {
    Model::new([Surface::sphere(DVec3::ZERO, 1.0).unwrap()])
}

/// The most that the centre of a triangle is inside the unit sphere.
fn sag(frame: &Frame) -> f64 {
    frame
        .triangles
        .iter()
        .map(|it| 1.0 - it.iter().map(|corner| corner.in_part / 3.0).sum::<DVec3>().length())
        .fold(0.0, f64::max)
}

#[test]
fn a_still_camera_records_nothing_and_a_view_always_has_the_same_mesh() {
    let (mut rig, [near, far]) = (Rig::new(&ball()), [1e-4, 3e-3].map(|pixel| Camera::above(DVec3::Z, pixel)));
    let first = rig.frame(&near);
    assert!(!rig.record(&near.viewpoint()) && rig.record(&far.viewpoint()));
    assert!(first == rig.frame(&near));
}

#[test]
fn what_is_off_screen_stays_as_the_base_has_it() {
    let mut rig = Rig::new(&ball());
    let (frame, base) = (rig.frame(&Camera::above(DVec3::Z, 2e-5)), rig.tessellator.base().plan());
    let is_aside = |corners: &[DVec3; 3]| corners.iter().all(|corner| corner.z.abs() < 0.8);
    let planned = Evaluator::new(Backend::Reference).unwrap().mesh(base).unwrap().triangles().filter(is_aside).count();
    assert_eq!(frame.triangles.iter().map(|it| it.map(|corner| corner.position)).filter(is_aside).count(), planned);
    assert!(frame.triangles.len() > base.triangle_count() as usize + 100);
}

#[test]
fn a_budget_coarsens_all_alike_and_counts_every_copy() {
    let mut model = ball();
    (1..3).for_each(|i| {
        _ = model
            .add_node(Node::new("").with_part(0).with_transform(DAffine3::from_translation(DVec3::Z * f64::from(i))))
    });
    let (mut rig, camera) = (Rig::new(&model), Camera::above(DVec3::ZERO, 4e-3));
    let base = 3 * rig.tessellator.base().plan().triangle_count();
    for budget in [1, base + 10, 3 * base, 10 * base, 1_000_000] {
        let frame = rig.frame_of(&camera, &camera.viewpoint().pixel_error(0.02).budget(budget));
        let figures = rig.tessellator.figures().unwrap();
        assert_eq!((frame.open_edges(), figures.triangles), (0, frame.triangles.len() as u64));
        assert!((base..=budget.max(base)).contains(&figures.triangles), "{figures:?} for {budget}");
        assert_eq!(figures.coarsening > 1.0, budget < 1_000_000, "{figures:?} for {budget}");
        assert!(sag(&frame) <= figures.coarsening * 0.02 * camera.pixel, "{figures:?} for {budget}");
        assert!(figures.coarsening == 1.0 || 4 * figures.triangles > budget, "{figures:?} for {budget}");
    }
}

#[test]
fn a_frame_that_would_outgrow_the_buffers_is_coarsened() {
    let (mut rig, camera) = (Rig::new(&ball()), Camera::above(DVec3::ZERO, 4e-3));
    let frame = rig.frame_of(&camera, &camera.viewpoint().pixel_error(2e-3).budget(u64::MAX));
    let coarsening = rig.tessellator.figures().unwrap().coarsening;
    assert!(coarsening > 1.0 && frame.open_edges() == 0 && frame.triangles.len() > 60_000);
    assert!(sag(&frame) <= coarsening * 2e-3 * camera.pixel);
}

#[test]
fn copies_share_one_mesh_and_those_off_screen_or_hidden_are_left_out() {
    let mut model = ball();
    let place = |i: i32| {
        DAffine3::from_translation(DVec3::X * 3.0 * f64::from(i)) * DAffine3::from_scale(dvec3(-1.0, 1.0, 1.0))
    };
    let nodes: Vec<usize> =
        (1..30).map(|i| model.add_node(Node::new("").with_part(0).with_transform(place(i)))).collect();
    let (mut rig, mut random) = (Rig::new(&model), Random(1));
    let copies =
        |rig: &Rig| rig.tessellator.draws().iter().map(|it| (it.instances.end - it.instances.start) / 72).sum::<u64>();
    for (target, pixel, expected) in [(43.5, 0.1, 30), (12.0, 0.001, 1), (13.5, 0.004, 2), (-9.0, 0.01, 0)] {
        let camera = Camera::above(DVec3::X * target, pixel);
        let frame = rig.frame(&camera);
        assert_eq!((copies(&rig), frame.open_edges()), (expected, 0));
        let points: Vec<DVec3> = (0..300).map(|_| DVec3::X * 12.0 + random.offset(1.0).normalize()).collect();
        assert!(expected == 0 || pixel_error(&camera, &frame.triangles, &points) <= 0.5);
    }
    rig.tessellator.hide_nodes(&(0..model.nodes().len()).map(|node| nodes.contains(&node)).collect::<Vec<_>>());
    rig.frame(&Camera::above(DVec3::X * 43.5, 0.1));
    assert_eq!(copies(&rig), 1);
}

#[test]
fn a_normal_error_refines_where_the_pixel_error_would_not() {
    // z = x³ / 50, whose slope is far from linear where its height is nearly so.
    let net = [-1.0, -1.0 / 3.0, 1.0 / 3.0, 1.0].into_iter().zip([-0.02, 0.02, -0.02, 0.02]);
    let net: Vec<DVec3> = net.flat_map(|(x, z)| [dvec3(x, 0.0, z), dvec3(x, 1.0, z)]).collect();
    let (mut rig, camera) =
        (Rig::new(&Model::new([Surface::bezier([3, 1], net).unwrap()])), Camera::above(DVec3::ZERO, 4e-3));
    let [plain, smooth] = [f64::INFINITY, 0.02].map(|degrees| {
        let frame = rig.frame_of(&camera, &camera.viewpoint().pixel_error(0.1).normal_error(degrees));
        let error = |[a, b, c]: &[crate::frame::Corner; 3]| {
            let x = (a.position.x + b.position.x + c.position.x) / 3.0;
            (a.normal + b.normal + c.normal).angle_between(dvec3(-0.06 * x * x, 0.0, 1.0)).to_degrees()
        };
        frame.triangles.iter().map(error).fold(0.0, f64::max)
    });
    assert!(smooth <= 0.027 && plain > 0.04, "{smooth} and {plain}");
}

#[test]
fn curvature_is_there_once_it_is_asked_for() {
    let (mut rig, camera) =
        (Rig::new(&Model::new([Surface::sphere(DVec3::ZERO, 2.0).unwrap()])), Camera::above(DVec3::ZERO, 2e-3));
    assert!(rig.frame(&camera).triangles.as_flattened().iter().all(|corner| corner.curvature == [0.0; 2]));
    for corner in rig.frame_of(&camera, &camera.viewpoint().curvature(true)).triangles.as_flattened() {
        assert!((corner.curvature[0] - 0.25).abs() < 2e-3 && (corner.curvature[1] - 0.5).abs() < 2e-3, "{corner:?}");
    }
}

#[test]
fn an_edit_shows_in_the_next_frame_with_its_own_detail() {
    let raised = |face: &Surface| {
        knotmesh::geometry::Direction::BOTH.iter().fold(face.clone(), |it, &along| it.elevated(along, 2).unwrap())
    };
    let faces: Vec<Surface> = cube().iter().map(raised).collect();
    let (mut rig, camera) = (Rig::new(&Model::new(faces.clone())), Camera::above(DVec3::splat(0.5), 3e-3));
    let flat = rig.frame(&camera);
    // The middle of the top alone, and then the middle of an edge in both its faces.
    for (from, by) in [(dvec3(0.5, 0.5, 1.0), DVec3::Z * 0.3), (dvec3(1.0, 0.5, 1.0), dvec3(0.2, 0.0, 0.2))] {
        let mut points = Vec::new();
        for (object, face) in faces.iter().enumerate() {
            let mut face = face.clone();
            if let Some(index) = face.points().iter().position(|point| point.distance(from) < 1e-9) {
                face.set_control(index, from + by, 1.0).unwrap();
                points.extend(Random(2).points_on(&face, 200));
            }
            rig.tessellator.update(object, Object::from(face).shape()).unwrap();
        }
        let frame = rig.frame(&camera);
        assert_eq!((frame.open_edges(), frame.folds(0.0).len()), (0, 0));
        let error = pixel_error(&camera, &frame.triangles, &points);
        assert!(error <= 0.5, "{error} pixels with {} triangles", frame.triangles.len());
    }
    (0..6).for_each(|object| rig.tessellator.update(object, Object::from(faces[object].clone()).shape()).unwrap());
    assert!(rig.frame(&camera) == flat);
    let other: Shape = Object::from(cube().remove(0)).shape().clone();
    assert!(rig.tessellator.update(0, &other).is_err());
}
