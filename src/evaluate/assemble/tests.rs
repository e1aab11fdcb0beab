use glam::{DAffine3, DVec3, dvec3};

use super::Assembler;
use crate::evaluate::{Backend, EvaluateError, Evaluator};
use crate::geometry::{Curve, Sample, Surface};
use crate::mesh::{Pass, Precision, Strip};
use crate::model::{Model, Node, Object};
use crate::plan::{Axis, FaceLayout, Layout, Options, Pin, Plan, Samples};

fn square(corner: DVec3) -> Surface {
    Surface::bezier([1, 1], [DVec3::ZERO, DVec3::Y, DVec3::X, dvec3(1.0, 1.0, 0.0)].map(|point| corner + point))
        .unwrap()
}

fn axis(count: usize) -> Axis {
    (0..count).map(|i| Sample::from(i as f64 / (count - 1) as f64)).collect()
}

/// A plan with no pins, whose layouts the tests replace.
fn bare_plan(model: &Model) -> Plan {
    let mut plan = Plan::new(model, &Options::new().grid(5, 5)).unwrap();
    plan.pieces.iter_mut().for_each(|piece| piece.pins.clear());
    plan
}

/// A 5 × 5 grid, with a hole in place of the four middle cells and a fan in the first and last cell.
fn plate_with_hole() -> Layout {
    let node = |u: u32, v: u32| 2 + u + 5 * v;
    let fan = |hub: u32, at: u32| {
        let rim = [node(at, at), node(at + 1, at), node(at + 1, at + 1), node(at, at + 1)];
        [0, 1, 2, 3].map(|side| [hub, rim[side], rim[(side + 1) % 4]])
    };
    let mut triangles = [fan(0, 0), fan(1, 3)].concat();
    triangles.sort_by_key(|corners| *corners.iter().max().unwrap());
    Layout::Face(FaceLayout {
        blocks: Vec::new(),
        loose: [0.125, 0.875].map(|t| [Sample::from(t); 2]).into(),
        columns: axis(5),
        rows: axis(5),
        irregular_cells: vec![node(0, 0), node(1, 1), node(2, 1), node(1, 2), node(2, 2), node(3, 3)],
        triangles,
        flipped: false,
    })
}

fn mesh_of(plan: &Plan) -> crate::mesh::Mesh {
    Evaluator::new(Backend::Reference).unwrap().mesh(plan).unwrap()
}

/// Everything that the strips say, as text.
fn transcript(plan: &Plan, passes: &[Pass], limit: usize) -> Vec<String> {
    let mut evaluator = Evaluator::new(Backend::Reference).unwrap();
    evaluator.begin(plan).unwrap();
    let mut lines = Vec::new();
    let mut record = |strip: &Strip| {
        let place = (strip.pass, strip.piece, strip.starts_pass, strip.starts_piece);
        let vertices: Vec<_> = strip.vertices().zip(strip.anchors()).collect();
        let triangles: Vec<_> = strip.triangles().zip(strip.triangle_points()).collect();
        lines.push(format!("{place:?} {vertices:?} {triangles:?} {:?}", strip.segments().collect::<Vec<_>>()));
        Ok::<_, EvaluateError>(())
    };
    Assembler::new(&mut evaluator, plan, passes, limit).run(&mut record).unwrap();
    lines
}

#[test]
fn loose_samples_join_the_grid_and_vertices_in_a_hole_are_left_out() {
    let mut plan = bare_plan(&Model::new([square(DVec3::ZERO)]));
    plan.pieces[0].layout = plate_with_hole();
    let mesh = mesh_of(&plan);
    assert_eq!((mesh.parts()[0].vertices().len(), plan.pieces[0].used_vertices()), (26, 26));
    assert!(mesh.triangles().all(|[a, b, c]| (b - a).cross(c - a).z > 0.0));
    assert_eq!(mesh.area(), 0.75);
    let topology = mesh.topology();
    assert_eq!((topology.triangles, topology.open_edges, topology.euler_number()), (28, 24, 0));
}

#[test]
fn pins_close_a_gap_between_pieces_under_any_placement() {
    let mut model = Model::default();
    let part = model.add_part("", [square(DVec3::ZERO), square(dvec3(1.001, 0.0, 0.0))]);
    let transform = DAffine3::from_rotation_x(0.7) * DAffine3::from_scale(dvec3(-3.0, 1.0, 0.3));
    model.add_node(Node::new("").with_part(part).with_transform(transform));
    let mut plan = bare_plan(&model);
    assert_eq!(mesh_of(&plan).topology().open_edges, 32);

    plan.anchors = (0..5).map(|row| dvec3(1.0005, f64::from(row) / 4.0, -0.0)).collect();
    for (piece, column) in plan.pieces.iter_mut().zip([4, 0]) {
        piece.pins = (0..5).map(|row| Pin { vertex: column + 5 * row, anchor: row }).collect();
    }
    let topology = mesh_of(&plan).topology();
    assert_eq!((topology.open_edges, topology.euler_number()), (24, 1));
}

#[test]
fn triangles_and_segments_that_collapse_are_dropped() {
    let line = Curve::bezier([DVec3::Z, DVec3::ONE]).unwrap();
    let mut plan = bare_plan(&Model::new([Object::from(square(DVec3::ZERO)), line.into()]));
    plan.anchors = vec![dvec3(0.5, 0.0, 0.0), DVec3::Z];
    plan.pieces[0].pins = (0..5).map(|vertex| Pin { vertex, anchor: 0 }).collect();
    plan.pieces[1].pins = (0..2).map(|vertex| Pin { vertex, anchor: 1 }).collect();
    let mesh = mesh_of(&plan);
    assert_eq!((mesh.triangles().count(), mesh.segments().count()), (32 - 4, 4 - 1));
    assert_eq!(mesh.topology().euler_number(), 1);
}

#[test]
fn strips_do_not_depend_on_the_size_of_chunks() {
    let mut model = Model::default();
    let line = Curve::bezier([DVec3::Z, DVec3::X, DVec3::ONE]).unwrap();
    model.add_part("", [Object::from(square(DVec3::ZERO)), line.into(), square(DVec3::Y).into()]);
    for part in 1..4 {
        model.add_part("", [square(DVec3::Z * f64::from(part))]);
    }
    for part in 0..4 {
        model.add_node(Node::new("").with_part(part));
    }
    let mut plan = bare_plan(&model);
    plan.pieces[2].layout = plate_with_hole();
    plan.anchors = vec![DVec3::NEG_ONE];
    plan.pieces[2].pins = [1, 14, 20].map(|vertex| Pin { vertex, anchor: 0 }).into();
    let mirror = DAffine3::from_scale(dvec3(1.0, -2.0, 1.0));
    let passes = [(0, DAffine3::IDENTITY), (0, mirror), (1, mirror), (3, mirror), (3, DAffine3::IDENTITY)]
        .map(|(part, transform)| Pass::new(part, transform, Precision::Single));
    let whole = transcript(&plan, &passes, 1000);
    assert_eq!(whole.len(), 2 * (5 + 1 + 6) + 3 * 5);
    for limit in 1..90 {
        assert_eq!(transcript(&plan, &passes, limit), whole, "{limit} vertices to a chunk");
    }
}

#[test]
fn the_triangles_are_the_plans_across_creases_and_irregular_cells() {
    let creased: Axis = [0.0, 0.25, 0.5, 0.5, 0.75, 0.75, 1.0].map(Sample::from).into();
    for (flipped, irregular_cells) in [(false, vec![]), (true, vec![]), (false, vec![0, 1, 5, 7, 10, 22, 40])] {
        let mut plan = bare_plan(&Model::new([square(DVec3::ZERO)]));
        let (columns, rows) = (creased.clone(), creased.clone());
        let face = FaceLayout { columns, rows, irregular_cells, flipped, ..FaceLayout::default() };
        plan.pieces[0].layout = Layout::Face(face.clone());
        let mut expected = Vec::new();
        plan.pieces[0].for_each_triangle(&Samples::Rows(0..7), |corners| {
            expected.push(corners.map(|vertex| face.sample(vertex as usize).map(|at| (4.0 * at.t) as u8)));
        });
        let quarters = |corner: DVec3| [corner.x, corner.y].map(|coordinate| (4.0 * coordinate) as u8);
        let mut found: Vec<_> = mesh_of(&plan).triangles().map(|corners| corners.map(quarters)).collect();
        assert_eq!(found.len(), 2 * (16 - face.irregular_cells.len()));
        expected.sort();
        found.sort();
        assert_eq!(found, expected);
    }
}
