//! Tolerance, closure and trimming, judged from the finished mesh alone.

mod closure;
mod healing;
mod limits;
mod shapes;
mod soundness;
mod tolerance;
mod trimming;

use knotmesh::geometry::Bounds;
use knotmesh::mesh::Mesh;
use knotmesh::model::Object;
use knotmesh::{Backend, DVec3, Evaluator, Model, Options, Plan};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

fn plan_of(objects: impl IntoIterator<Item = impl Into<Object>>, options: &Options) -> Plan {
    let plan = Plan::new(&Model::new(objects), options).unwrap();
    assert_eq!(plan.omissions(), []);
    plan
}

fn mesh_of(objects: impl IntoIterator<Item = impl Into<Object>>, options: &Options) -> Mesh {
    evaluate(&plan_of(objects, options))
}

fn evaluate(plan: &Plan) -> Mesh {
    Evaluator::new(Backend::Cpu).unwrap().mesh(plan).unwrap()
}

fn within(tolerance: f64) -> Options {
    Options::new().tolerance(tolerance)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, allowance: f64) {
    assert!((found - expected).abs() <= allowance, "{found} is not within {allowance} of {expected}");
}

/// Every edge has one triangle on each side, and the shells have this Euler number.
#[track_caller]
fn assert_solid(mesh: &Mesh, euler_number: i64) {
    let topology = mesh.topology();
    assert_eq!((topology.open_edges, topology.non_manifold_edges, topology.euler_number()), (0, 0, euler_number));
}

/// Every point is within `tolerance` of a triangle or segment.
#[track_caller]
fn assert_covers(mesh: &Mesh, points: impl IntoIterator<Item = DVec3>, tolerance: f64) {
    let boxed = |corners: [DVec3; 3]| {
        let bounds = Bounds::of(corners);
        GeomWithData::new(Rectangle::from_corners(bounds.min().to_array(), bounds.max().to_array()), corners)
    };
    let tree = RTree::bulk_load(mesh.triangles().chain(mesh.segments().map(|[a, b]| [a, b, b])).map(boxed).collect());
    let mut worst = 0.0_f64;
    for point in points {
        let near = tree.locate_in_envelope_intersecting(AABB::from_corners(
            (point - 3.0 * tolerance).into(),
            (point + 3.0 * tolerance).into(),
        ));
        let distance =
            near.map(|triangle| shapes::distance_to_triangle(point, triangle.data)).fold(f64::INFINITY, f64::min);
        worst = worst.max(distance);
    }
    assert!(worst <= tolerance, "a point is {} tolerances from the mesh", worst / tolerance);
}

/// The two ends of each triangle's sides, as position and normal.
fn sides(mesh: &Mesh) -> impl Iterator<Item = [(DVec3, DVec3); 2]> + '_ {
    let part = &mesh.parts()[0];
    let end = |vertex: u32| (part.point(vertex), DVec3::from(part.vertices()[vertex as usize].normal.map(f64::from)));
    part.triangles().iter().flat_map(move |&[a, b, c]| [[a, b], [b, c], [c, a]].map(|side| side.map(end)))
}
