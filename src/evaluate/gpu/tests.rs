use glam::DVec3;

use super::kernel::Order;
use super::layout::{Control, Job, Pin, Ramp, Sample, Strip};
use super::portability::{assert_mirrors, assert_portable, parse};
use super::*;
use crate::evaluate::tests::{scattered_plan, waves, whole};
use crate::evaluate::{Backend, Evaluator, Verification};
use crate::geometry::Direction;
use crate::model::{Object, Shape};

#[test]
fn every_kernel_is_valid_and_translates_without_an_adapter() {
    let sized = [Order::Four, Order::Eight, Order::Sixteen, Order::Any].into_iter().flat_map(|order| {
        let [plain, curved] = [false, true].map(|curvature| Kernel::Finish { order, curvature });
        [Kernel::Basis(order), Kernel::Surface(order), plain, curved]
    });
    for kernel in sized.chain([false, true].map(|curvature| Kernel::Implicit { curvature })).chain([
        Kernel::Curve,
        Kernel::Pin,
        Kernel::Store,
    ]) {
        assert_portable(&kernel.source());
    }
}

#[test]
fn the_structs_mirror_the_shaders() {
    let module = parse(&Kernel::Pin.source());
    assert_mirrors!(module, Job: first, count, first_strip, strip_count);
    assert_mirrors!(module, Control: point, weight);
    assert_mirrors!(module, Strip: offset, scale, start, orders, net, stride, columns, rows, width, height, output, loose, side, ramp);
    assert_mirrors!(module, Ramp: knots, parameters, texcoords);
    assert_mirrors!(module, Sample: span, record, behind, ahead, texcoord);
    assert_mirrors!(module, Pin: position, vertex);
}

#[test]
fn with_no_adapter_the_message_says_what_to_install() {
    let message = adapter::open(wgpu::Backends::empty(), Wanted::Any).unwrap_err().to_string();
    assert!(message.contains("mesa-vulkan-drivers") && message.contains("cpu back end"), "{message}");
}

fn read_vertices(gpu: &Gpu, buffer: &wgpu::Buffer) -> Vec<Vertex> {
    gpu.context.download(buffer, 0..buffer.size() as usize / size_of::<Vertex>()).unwrap()
}

/// The reference mends whatever a kernel gives up on, so a kernel that gave up on everything
/// would pass the other tests.
#[test]
fn the_kernels_themselves_evaluate_regular_shapes() {
    let nets = [([1, 1], [3, 3]), ([3, 3], [16, 16]), ([3, 3], [3000, 5]), ([5, 7], [9, 8]), ([25, 14], [26, 20])];
    let surfaces = nets.map(|(degrees, counts)| waves(degrees, counts));
    let curves = surfaces.iter().map(|surface| Object::from(surface.isocurve(Direction::U, 0.5)));
    let plan = scattered_plan(curves.chain(surfaces.iter().cloned().map(Object::from)), 20, 100);
    let (mut gpu, chunk) = (Gpu::open(Wanted::Any).unwrap(), whole(&plan));
    gpu.evaluate(&plan, &chunk, &mut vec![Vertex::default(); chunk.vertex_count], &mut Timing::default()).unwrap();
    let unmended = read_vertices(&gpu, gpu.buffers.as_ref().unwrap().get(Slot::Vertices));
    let verification = Verification::of_chunk(&plan, &chunk, &unmended);
    assert!(verification.passed(), "{verification:#?}");
}

#[test]
fn pins_are_exact_and_follow_an_edit_only_where_the_shape_moves() {
    let mut plan = scattered_plan([waves([3, 3], [4, 4])], 3, 2);
    let (origin, last) = (plan.parts[0].origin, plan.vertex_count() as usize - 1);
    plan.anchors = vec![DVec3::new(0.25, 0.0, 0.0), DVec3::new(3.0, 3.25, 0.5)];
    plan.pieces[0].pins =
        vec![crate::plan::Pin { vertex: 2, anchor: 0 }, crate::plan::Pin { vertex: last as u32, anchor: 1 }];
    let gpu = Gpu::open(Wanted::Any).unwrap();
    let assert_corners = |mesh: &GpuMesh, expected: [DVec3; 2]| {
        let vertices = read_vertices(&gpu, mesh.batches()[0].vertices());
        assert_eq!(
            [vertices[2].position, vertices[last].position],
            expected.map(|at| (at - origin).as_vec3().to_array())
        );
    };
    let mut mesh = gpu.mesh(&plan, false).unwrap();
    assert_corners(&mesh, [plan.anchors[0], plan.anchors[1]]);

    let Shape::Face(mut face) = plan.model().objects()[0].shape().clone() else { unreachable!() };
    face.surface_mut().set_control(0, DVec3::Z, 1.0).unwrap();
    mesh.update(0, &Shape::Face(face)).unwrap();
    assert_corners(&mesh, [plan.anchors[0] + DVec3::Z, plan.anchors[1]]);
}

/// A plan that would keep one core busy for seconds, though it takes little memory.
fn heavy_plan() -> Plan {
    scattered_plan(vec![waves([2, 31], [3, 32]); 20], 3000, 0)
}

#[test]
fn auto_takes_only_hardware() {
    let mut evaluator = Evaluator::new(Backend::Auto).unwrap();
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| evaluator.begin(&heavy_plan())).unwrap();
    let hardware = Adapter::all().iter().any(|adapter| !adapter.is_software());
    assert_eq!(evaluator.backend(), if hardware { Backend::Gpu } else { Backend::Cpu });
    assert_eq!(evaluator.gpu_ruled_out, !hardware, "the job was not found heavy");
}

#[test]
fn auto_carries_on_with_the_cpu_when_the_device_is_lost() {
    let mut gpu = Gpu::open(Wanted::Any).unwrap();
    Arc::get_mut(&mut gpu.context).unwrap().adapter.software = false;
    let (mut evaluator, plan) = (Evaluator::on(gpu), heavy_plan());
    evaluator.wanted = Backend::Auto;
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| evaluator.begin(&plan)).unwrap();
    for (chunk, backend) in plan.chunks(0..1, 7000).zip([Backend::Gpu, Backend::Cpu, Backend::Cpu]) {
        let mut vertices = vec![Vertex::default(); chunk.vertex_count];
        evaluator.evaluate(&plan, &chunk, &mut vertices).unwrap();
        assert!(Verification::of_chunk(&plan, &chunk, &vertices).passed());
        assert_eq!(evaluator.backend(), backend);
        evaluator.device().inspect(|(device, _)| device.destroy());
    }
    assert_eq!(evaluator.notes(), ["the GPU was lost, so the CPU carried on"]);
}

#[test]
fn a_refused_allocation_is_an_error_and_the_device_works_afterwards() {
    let mut gpu = Gpu::open(Wanted::Any).unwrap();
    let error = gpu.guard(|gpu| Ok(gpu.context.buffer("Vast", 1 << 40, BufferUsages::STORAGE))).unwrap_err();
    assert!(matches!(&error, EvaluateError::Device(cause) if cause.contains("Vast")), "{error}");
    assert!(Evaluator::on(gpu).verify(&scattered_plan([waves([1, 2], [3, 3])], 4, 4)).unwrap().passed());
}

#[test]
fn the_short_strips_of_hardware_give_the_same_bits_across_batches() {
    let plan = scattered_plan([waves([3, 3], [16, 16]), waves([9, 2], [12, 5])], 760, 30);
    let [software, hardware] = [true, false].map(|software| {
        let (mut gpu, chunk) = (Gpu::open(Wanted::Any).unwrap(), whole(&plan));
        Arc::get_mut(&mut gpu.context).unwrap().adapter.software = software;
        let mut vertices = vec![Vertex::default(); chunk.vertex_count];
        gpu.evaluate(&plan, &chunk, &mut vertices, &mut Timing::default()).unwrap();
        vertices
    });
    assert!(software.len() > 2 * BATCH && software == hardware);
    assert!(Verification::of_chunk(&plan, &whole(&plan), &hardware).passed());
}

#[test]
fn a_high_degree_takes_its_own_size_of_kernel_and_heavy_work_several_submits() {
    let plan = scattered_plan([waves([3, 3], [4, 4]), waves([8, 3], [9, 4])], 3, 2);
    let mesh = Gpu::open(Wanted::Any).unwrap().mesh(&plan, true).unwrap();
    let (batch, finish) = (&mesh.batches()[0], |order| Kernel::Finish { order, curvature: true });
    let kernels: Vec<Kernel> = batch.finish(0, 0..batch.tables.strips[0].len()).iter().map(|it| it.kernel).collect();
    assert_eq!(kernels, [finish(Order::Four), finish(Order::Sixteen)]);

    let submits = kernel::submits(&[Kernel::Pin.over(0..10), Kernel::Basis(Order::Any).over(5..1_000_005)]);
    let work = |submit: &Vec<Dispatch>| submit.iter().map(|it| it.cost * u64::from(it.job.count)).sum::<u64>();
    assert!(submits.len() == 6 && submits.iter().all(|submit| work(submit) <= 200_000_000));
    let next =
        submits.iter().flatten().skip(1).try_fold(5, |next, it| (it.job.first == next).then_some(next + it.job.count));
    assert_eq!(next, Some(1_000_005));
}
