//! A caller's own device, and results that stay on it.

use bytemuck::Pod;
use glam::Vec3;
use knotmesh::evaluate::{EvaluateError, GpuMesh};
use knotmesh::geometry::{Curve, Surface};
use knotmesh::mesh::Vertex;
use knotmesh::model::{Face, Object, Shape};
use knotmesh::{Backend, DVec3, Evaluator, Model, Options, Plan, wgpu};
use pollster::block_on;

use crate::grid_plan;
use crate::shapes::{Random, clamped, lid, stalling_curve};

/// An evaluator on a device of our own, whose storage bindings hold this many bytes.
fn evaluator_with_limit(bytes: u64) -> Evaluator {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = block_on(instance.request_adapter(&Default::default())).unwrap();
    let required_limits = wgpu::Limits { max_storage_buffer_binding_size: bytes, ..Default::default() };
    let request = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = block_on(adapter.request_device(&request)).unwrap();
    Evaluator::with_device(device, queue)
}

fn read<T: Pod>(evaluator: &Evaluator, buffer: &wgpu::Buffer) -> Vec<T> {
    let (device, queue) = evaluator.device().unwrap();
    let (size, usage) = (buffer.size(), wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
    let copy = device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false });
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_buffer_to_buffer(buffer, 0, &copy, 0, size);
    queue.submit([encoder.finish()]);
    copy.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    copy.get_mapped_range(..).unwrap().chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
}

/// What a renderer would draw of an object: the vertex of each index, in the part's coordinates.
fn drawn(evaluator: &Evaluator, mesh: &GpuMesh, object: usize) -> Vec<(DVec3, Vertex)> {
    let mut corners = Vec::new();
    for batch in mesh.batches() {
        let Some(draw) = batch.draws().iter().find(|draw| draw.object == object) else { continue };
        let (vertices, indices) =
            (read::<Vertex>(evaluator, batch.vertices()), read::<u32>(evaluator, batch.indices()));
        for index in draw.triangles.clone().chain(draw.segments.clone()).map(|at| indices[at as usize]) {
            assert!(draw.vertices.contains(&index));
            let vertex = vertices[index as usize];
            corners.push((draw.origin + Vec3::from(vertex.position).as_dvec3(), vertex));
        }
    }
    assert!(!corners.is_empty());
    corners
}

/// Every drawn vertex is where the f64 shape says, and faces its way.
#[track_caller]
fn assert_on_shape(corners: &[(DVec3, Vertex)], shape: &Shape) {
    for (position, vertex) in corners {
        let at = |[start, end]: [f64; 2], i: usize| start + (end - start) * f64::from(vertex.uv[i]);
        let (point, normal) = match shape {
            Shape::Curve(curve) => {
                let t = at(curve.domain(), 0);
                (curve.point(t), knotmesh::evaluate::tangent(curve, t))
            }
            Shape::Face(face) => {
                let [u, v] = [0, 1].map(|i| at(face.surface().domain()[i], i));
                let side = if face.is_reversed() { -1.0 } else { 1.0 };
                (face.surface().point(u, v), side * knotmesh::evaluate::normal(face.surface(), u, v))
            }
            _ => unreachable!(),
        };
        assert!(position.distance(point) < 1e-5 * shape.bounds().diagonal(), "{vertex:?} is not at {point}");
        assert!(Vec3::from(vertex.normal).as_dvec3().distance(normal) < 1e-3, "{vertex:?} does not face {normal}");
    }
}

/// A software adapter takes seconds to compile the kernels for degrees above 7.
fn mixed_objects(highest_degree: usize) -> Vec<Object> {
    let mut random = Random(8);
    vec![
        random.sheet(clamped(3, 7), clamped(3, 6), 2.0).into(),
        random.curve(clamped(4, 9), 2.0).into(),
        Face::new(random.sheet(clamped(2, 5), clamped(highest_degree, 11), 2.0)).with_reversed(true).into(),
        lid(1).into(),
        lid(2).transposed().into(),
        stalling_curve().into(),
        Surface::sphere(DVec3::ONE, 2.0).unwrap().into(),
        Surface::cone(DVec3::ZERO, [1.0, 0.0], 2.0).unwrap().into(),
    ]
}

#[test]
fn the_buffers_hold_the_shapes_with_limit_normals() {
    let (mut evaluator, plan) = (evaluator_with_limit(128 << 20), grid_plan(mixed_objects(9), [17, 33]));
    let mesh = evaluator.gpu_mesh(&plan).unwrap();
    assert_eq!((mesh.batches().len(), mesh.batches()[0].curvatures()), (1, None));
    let indices: usize = mesh.batches()[0].draws().iter().map(|draw| draw.triangles.len()).sum();
    assert_eq!(indices as u64, 3 * plan.triangle_count());
    for (index, object) in plan.model().objects().iter().enumerate() {
        assert_on_shape(&drawn(&evaluator, &mesh, index), object.shape());
    }
}

#[test]
fn a_tiny_limit_changes_nothing_but_the_number_of_batches() {
    let (mut roomy, mut tiny) = (evaluator_with_limit(128 << 20), evaluator_with_limit(8 << 10));
    let mut objects = mixed_objects(7);
    objects.push(Random(9).curve(clamped(7, 40), 2.0).into());
    let plan = grid_plan(objects, [41, 23]);

    let (mut whole, mut cut) = (Vec::new(), Vec::new());
    assert_eq!(roomy.measure(&plan, &mut whole).unwrap().dispatches, 5);
    assert!(tiny.measure(&plan, &mut cut).unwrap().dispatches > 40);
    assert!(whole == cut);

    let (whole, cut) = (roomy.gpu_mesh(&plan).unwrap(), tiny.gpu_mesh(&plan).unwrap());
    assert!(cut.batches().len() > 20);
    for object in 0..plan.model().objects().len() {
        assert!(drawn(&roomy, &whole, object) == drawn(&tiny, &cut, object), "object {object}");
    }
}

#[test]
fn a_net_that_no_buffer_holds_is_named() {
    let large = Object::from(Random(10).sheet(clamped(3, 40), clamped(3, 40), 2.0)).with_name("hull");
    let (mut evaluator, plan) = (evaluator_with_limit(8 << 10), grid_plan([large], [4, 4]));
    let error = EvaluateError::TooLarge("object 0 (hull)".into());
    assert_eq!((evaluator.verify(&plan).unwrap_err(), evaluator.gpu_mesh(&plan).unwrap_err()), (error.clone(), error));
}

fn edited(shape: &Shape, index: usize, shift: DVec3, weight: f64) -> Shape {
    let mut shape = shape.clone();
    match &mut shape {
        Shape::Curve(curve) => curve.set_control(index, curve.points()[index] + shift, weight),
        Shape::Face(face) => {
            let surface = face.surface_mut();
            surface.set_control(index, surface.points()[index] + shift, weight)
        }
        _ => unreachable!(),
    }
    .unwrap();
    shape
}

#[test]
fn an_edit_moves_one_object_and_undoing_it_restores_every_byte() {
    let plan = grid_plan(mixed_objects(7), [17, 33]);
    for mut evaluator in [128 << 20, 8 << 10].map(evaluator_with_limit) {
        let mut mesh = evaluator.gpu_mesh_with_curvature(&plan).unwrap();
        let all = |mesh: &GpuMesh| [0, 1, 2, 3].map(|object| drawn(&evaluator, mesh, object));
        let before = all(&mesh);
        // The long move and the heavy weight both outgrow their net's scale.
        for (object, control, height, weight) in
            [(0, 15, 0.5, 1.0), (0, 0, 90.0, 1.0), (1, 8, 1.0, 9.0), (2, 30, 1.0, 0.3)]
        {
            let planned = plan.model().objects()[object].shape();
            let shape = edited(planned, control, DVec3::Z * height, weight);
            mesh.update(object, &shape).unwrap();
            let after = all(&mesh);
            assert_on_shape(&after[object], &shape);
            assert!((0..4).all(|other| (after[other] == before[other]) == (other != object)));
            mesh.update(object, planned).unwrap();
            assert!(all(&mesh) == before);
        }
        assert_eq!(mesh.update(0, plan.model().objects()[3].shape()), Err(EvaluateError::NeedsNewPlan(0)));
        assert_eq!(mesh.update(1, plan.model().objects()[0].shape()), Err(EvaluateError::NeedsNewPlan(1)));
    }
}

/// Compares each vertex's curvature with `expected` of its position, in units of `size`.
#[track_caller]
fn assert_curvature(object: impl Into<Object>, size: f64, expected: impl Fn(DVec3) -> [f64; 4]) {
    let object = object.into();
    let power = if matches!(object.shape(), Shape::Face(_)) { 2 } else { 1 };
    let plan = Plan::new(&Model::new([object]), &Options::new().grid(37, 200)).unwrap();
    let mut evaluator = Evaluator::new(Backend::Gpu).unwrap();
    let mesh = evaluator.gpu_mesh_with_curvature(&plan).unwrap();
    let (batch, units) = (&mesh.batches()[0], [size.powi(power), size, size, size]);
    let curvatures = read::<[f32; 4]>(&evaluator, batch.curvatures().unwrap());
    for (vertex, found) in read::<Vertex>(&evaluator, batch.vertices()).iter().zip(curvatures) {
        let wanted = expected((batch.draws()[0].origin + Vec3::from(vertex.position).as_dvec3()) / size);
        let close = (0..4).all(|i| (f64::from(found[i]) * units[i] - wanted[i]).abs() < 2e-3);
        assert!(close, "{found:?} is not {wanted:?} at {vertex:?}");
    }
}

#[test]
fn curvatures_match_closed_forms() {
    for radius in [1e-6, 9.0] {
        assert_curvature(Surface::sphere(DVec3::ZERO, radius).unwrap(), radius, |_| [1.0, 1.0, 0.0, 0.0]);
    }
    let bore = Face::new(Surface::cylinder(DVec3::ZERO, 2.0, 5.0).unwrap()).with_reversed(true);
    assert_curvature(bore, 2.0, |_| [0.0, -0.5, 0.0, 0.0]);
    assert_curvature(Surface::torus(DVec3::ZERO, 3.0, 1.0).unwrap(), 1.0, |point| {
        let around = 1.0 - 3.0 / point.truncate().length();
        [around, (1.0 + around) / 2.0, 0.0, 0.0]
    });
    // z = xy, with knots that make it a B-spline of many uneven spans.
    let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)].map(|(x, y)| DVec3::new(x, y, x * y));
    let saddle = knotmesh::geometry::Direction::BOTH
        .into_iter()
        .fold(Surface::bezier([1, 1], corners).unwrap(), |saddle, along| {
            saddle.elevated(along, 5).unwrap().refined(along, &[0.1, 0.15, 0.6]).unwrap()
        });
    assert_curvature(saddle, 1.0, |point| {
        let stretch = 1.0 + point.truncate().length_squared();
        [-stretch.powi(-2), point.z * stretch.powf(-1.5), 0.0, 0.0]
    });
    assert_curvature(Curve::circle(DVec3::ZERO, DVec3::Z, 4.0).unwrap(), 4.0, |point| [-point.x, -point.y, 0.0, 1.0]);
}
