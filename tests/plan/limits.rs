use knotmesh::geometry::Surface;
use knotmesh::model::{Face, Loop, Object};
use knotmesh::plan::PlanError;
use knotmesh::{DVec3, Model, Options, Plan};

use crate::shapes::circle;
use crate::{evaluate, plan_of, within};

fn shapes() -> [Object; 2] {
    let torus = Surface::torus(DVec3::ZERO, 3.0, 1.0).unwrap();
    [torus.clone().into(), Face::new(torus).with_loop(Loop::hole([circle([3.0, 3.0], 1.0)])).into()]
}

#[test]
fn a_request_past_the_limit_is_refused_with_an_estimate_and_a_way_out() {
    let requests = [
        (within(1e-12), "tolerance"),
        (within(1.0).max_edge(1e-7), "edge length"),
        (within(1.0).angle(1e-4), "angle"),
        (Options::new().grid(1 << 20, 1 << 20), "grid"),
    ];
    for (options, way_out) in requests {
        for shape in shapes() {
            let error = Plan::new(&Model::new([shape]), &options).unwrap_err();
            assert!(matches!(error, PlanError::TooLarge { estimate, limit, .. } if estimate > limit as f64), "{error}");
            assert!(error.to_string().contains(way_out), "{error}");
        }
    }
}

#[test]
fn a_grid_is_refused_beside_any_other_measure_of_quality() {
    let grid = || Options::new().grid(4, 4);
    for options in [grid().tolerance(0.1), grid().angle(10.0), grid().max_edge(1.0), grid().object_tolerances([0.1])] {
        assert!(matches!(Plan::new(&Model::new(shapes()), &options), Err(PlanError::Option(_))), "{options:?}");
    }
}

#[test]
fn the_estimate_is_close_to_the_count() {
    for shape in shapes() {
        let count = plan_of([shape.clone()], &within(1e-3)).triangle_count();
        let plan = |limit: u64| Plan::new(&Model::new([shape.clone()]), &within(1e-3).max_triangles(limit));
        assert!(plan(count * 12 / 10).is_ok() && plan(count * 8 / 10).is_err());
    }
}

#[test]
fn f64_takes_over_where_f32_cannot_hold_the_tolerance() {
    let needs_f64 = |tolerance: f64| plan_of([circle([0.0, 0.0], 1.0)], &within(tolerance)).needs_f64();
    assert!(!needs_f64(1e-4) && needs_f64(1e-7));
}

#[test]
fn the_mesh_is_the_same_for_any_number_of_threads() {
    let mesh = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| evaluate(&plan_of(shapes(), &within(2e-4))))
    };
    assert!(mesh(1) == mesh(5));
}

#[test]
fn a_curve_is_refused_a_tolerance_that_f64_or_memory_cannot_hold() {
    let refusal = |tolerance: f64| Plan::new(&Model::new([circle([0.0, 0.0], 1.0)]), &within(tolerance)).unwrap_err();
    for tolerance in [1e-16, 1e-14] {
        assert!(refusal(tolerance).to_string().contains("finer than f64 can hold"), "{}", refusal(tolerance));
    }
    let many = Model::new((0..20).map(|i| circle([0.0, 0.0], 1.0 + f64::from(i) / 100.0)));
    assert!(matches!(Plan::new(&many, &within(1e-12)), Err(PlanError::TooLarge { limit: 10_000_000, .. })));
}
