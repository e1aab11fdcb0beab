//! What only plans made by hand can reach: loose samples, creases, and cuts at chosen places.

use fearless_simd::Level;
use glam::{DVec3, Vec3};

use super::cpu::Cpu;
use super::{Backend, Evaluator, Verification};
use crate::geometry::{Curve, Direction, KnotVector, Sample, Surface};
use crate::mesh::Vertex;
use crate::model::{Model, Object, Shape};
use crate::plan::{Axis, Chunk, FaceLayout, Layout, Options, Plan};

/// A rational surface with no singular point.
pub(super) fn waves(degrees: [usize; 2], counts: [usize; 2]) -> Surface {
    let [u, v] = [0, 1].map(|i| KnotVector::open_uniform(degrees[i], counts[i]).unwrap());
    let lattice = (0..counts[0] * counts[1]).map(|index| [index / counts[1], index % counts[1]].map(|i| i as f64));
    let points: Vec<_> = lattice.clone().map(|[x, y]| DVec3::new(x, y, (x + 2.0 * y).sin())).collect();
    let weights: Vec<_> = lattice.map(|[x, y]| 1.5 + (3.0 * x + y).cos()).collect();
    Surface::new(u, v, points).unwrap().with_weights(weights).unwrap()
}

/// Even samples, and both sides of each knot.
fn axis(knots: &KnotVector, count: usize) -> Axis {
    let even = (0..count).map(|i| Sample::from(knots.at_fraction(i as f64 / (count - 1) as f64)));
    let ends =
        knots.spans().map(|span| knots.span_range(span)).flat_map(|[low, high]| [low.into(), Sample::below(high)]);
    let mut samples: Vec<_> = even.chain(ends).collect();
    samples.sort_by(|a, b| { a.t }.total_cmp(&{ b.t }).then(b.below.cmp(&a.below)));
    samples.into()
}

/// A plan in which each face has a grid and `loose` scattered samples, and every other is flipped.
pub(super) fn scattered_plan(objects: impl IntoIterator<Item = impl Into<Object>>, side: usize, loose: usize) -> Plan {
    let model = Model::new(objects);
    let mut plan = Plan::new(&model, &Options::new().grid(2, 2)).unwrap();
    for piece in &mut plan.pieces {
        piece.pins.clear();
        piece.layout = match model.objects()[piece.object].shape() {
            Shape::Curve(curve) => Layout::Curve(axis(curve.knots(), side)),
            Shape::Implicit(_) => unreachable!("it has no parameters to scatter"),
            Shape::Face(face) => {
                let [columns, rows] = Direction::BOTH.map(|along| axis(face.surface().knots(along), side));
                let loose =
                    (0..loose).map(|i| [columns[i * 7 % columns.len()], rows[i * i / 3 % rows.len()]]).collect();
                Layout::Face(FaceLayout {
                    loose,
                    columns,
                    rows,
                    flipped: piece.object % 2 == 1,
                    ..FaceLayout::default()
                })
            }
        };
    }
    plan
}

fn mixed_plan() -> Plan {
    let objects: [Object; 7] = [
        waves([3, 3], [16, 16]).into(),
        waves([1, 1], [5, 4]).into(),
        waves([2, 6], [40, 9]).into(),
        waves([14, 12], [17, 13]).into(),
        Surface::sphere(DVec3::ZERO, 1.0).unwrap().into(),
        Curve::polyline([DVec3::ZERO, DVec3::X, DVec3::ONE]).unwrap().into(),
        waves([5, 1], [30, 2]).isocurve(Direction::U, 0.0).into(),
    ];
    scattered_plan(objects, 90, 301)
}

pub(super) fn whole(plan: &Plan) -> Chunk {
    plan.chunks(0..plan.pieces.len(), usize::MAX).next().unwrap()
}

fn evaluate_in_chunks(evaluator: &mut Evaluator, plan: &Plan, limit: usize) -> Vec<Vertex> {
    evaluator.begin(plan).unwrap();
    let chunks = plan.chunks(0..plan.pieces.len(), limit).flat_map(|chunk| {
        let mut vertices = vec![Vertex::default(); chunk.vertex_count];
        evaluator.evaluate(plan, &chunk, &mut vertices).unwrap();
        vertices
    });
    chunks.collect()
}

fn evaluators() -> impl Iterator<Item = Evaluator> {
    let backends = [Backend::Reference, Backend::Cpu].into_iter().chain(cfg!(feature = "gpu").then_some(Backend::Gpu));
    backends.map(|backend| Evaluator::new(backend).unwrap())
}

#[test]
fn no_cut_and_no_thread_count_changes_a_bit() {
    let plan = mixed_plan();
    for mut evaluator in evaluators() {
        let expected = evaluate_in_chunks(&mut evaluator, &plan, usize::MAX);
        let verification = Verification::of_chunk(&plan, &whole(&plan), &expected);
        assert!(verification.passed(), "{}: {verification:#?}", evaluator.backend());
        for (threads, limit) in [(1, usize::MAX), (5, usize::MAX), (3, 40_000), (1, 250)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let found = pool.install(|| evaluate_in_chunks(&mut evaluator, &plan, limit));
            let [found, expected] = [&found, &expected].map(|vertices| bytemuck::cast_slice::<_, u32>(vertices));
            assert!(found == expected, "{} on {threads} threads in chunks of {limit}", evaluator.backend());
        }
    }
}

#[test]
fn each_side_of_a_crease_keeps_its_normal() {
    let gable = Curve::polyline([-DVec3::X, DVec3::Z, DVec3::X]).unwrap();
    let plan = scattered_plan([Surface::extrusion(&gable, DVec3::Y).unwrap()], 2, 0);
    for mut evaluator in evaluators() {
        let vertices = evaluate_in_chunks(&mut evaluator, &plan, usize::MAX);
        for (vertex, x) in vertices[2..4].iter().zip([-1.0, 1.0]) {
            assert!(vertex.position[0].abs() < 1e-6);
            assert!(Vec3::from(vertex.normal).distance(Vec3::new(x, 0.0, 1.0).normalize()) < 1e-6, "{vertex:?}");
        }
    }
}

#[test]
fn the_plainest_instruction_set_passes_too() {
    let plan = mixed_plan();
    let mut vertices = vec![Vertex::default(); plan.vertex_count() as usize];
    Cpu::new(Level::baseline()).evaluate(&plan, &whole(&plan), &mut vertices);
    assert!(Verification::of_chunk(&plan, &whole(&plan), &vertices).passed());
}

#[test]
fn verification_fails_on_a_corrupted_result_and_says_where() {
    let plan =
        Plan::new(&Model::new([waves([3, 3], [4, 4]), waves([2, 2], [3, 5])]), &Options::new().grid(5, 5)).unwrap();
    let sound = evaluate_in_chunks(&mut Evaluator::new(Backend::Cpu).unwrap(), &plan, usize::MAX);
    let target = sound.iter().rposition(|vertex| vertex.uv == [0.25, 0.75]).unwrap();
    let verify = |corrupt: fn(&mut Vertex)| {
        let mut vertices = sound.clone();
        corrupt(&mut vertices[target]);
        Verification::of_chunk(&plan, &whole(&plan), &vertices)
    };
    assert!(verify(|_| {}).passed());
    let moved = [verify(|vertex| vertex.position[2] += 1e-4), verify(|vertex| vertex.position[0] = f32::NAN)];
    let turned = [
        verify(|vertex| vertex.normal = Vec3::from(vertex.normal).rotate_x(2e-3).rotate_y(2e-3).into()),
        verify(|vertex| vertex.normal = [0.0; 3]),
        verify(|vertex| vertex.normal[1] = f32::NAN),
    ];
    let slid = verify(|vertex| vertex.uv[0] += 1e-4);
    let cases = moved.map(|all| (all, all.position)).into_iter().chain(turned.map(|all| (all, all.normal)));
    for (verification, worst) in cases.chain([(slid, slid.uv)]) {
        assert!(!verification.passed());
        assert_eq!((worst.object, worst.parameters), (1, [0.25, 0.75]));
    }
}
