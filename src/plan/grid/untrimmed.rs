//! Lays out an untrimmed face: its grid, with the hanging nodes of its neighbours stitched into the outer cells.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::brep::CoedgeId;
use crate::brep::domain::BORDERS;
use crate::geometry::{Sample, Surface};
use crate::plan::edges::{EdgeGraph, EdgeSample};
use crate::plan::face::PlanFace;
use crate::plan::grid::ParameterGrid;
use crate::plan::measure::share;
use crate::plan::object_mesh::{ObjectMesh, OwnAnchors};
use crate::plan::piece::steps;
use crate::plan::{FaceLayout, Layout, Pin};

/// One border of the grid, in rising order of its parameter.
#[derive(Default)]
struct Rim {
    /// The anchor of each line's end.
    anchors: Vec<u32>,
    /// The other samples of its edges, each after the line at which its cell starts.
    hanging_nodes: Vec<(usize, EdgeSample)>,
    /// Some line has taken a sample that is only near it.
    is_shifted: bool,
}

impl Rim {
    /// Gives each line the sample nearest to it.
    fn new(lines: &[Sample], samples: &[EdgeSample]) -> Self {
        let (mut rim, mut nearest) = (Self::default(), 0);
        for (index, line) in lines.iter().enumerate() {
            let from = nearest;
            let is_nearer = |i: usize| (samples[i + 1].t - line.t).abs() <= (samples[i].t - line.t).abs();
            while index > 0 && nearest + 1 < samples.len() && is_nearer(nearest) {
                nearest += 1;
            }
            rim.hanging_nodes.extend((from + 1..nearest).map(|i| (index - 1, samples[i])));
            rim.anchors.push(samples[nearest].anchor);
            rim.is_shifted |= samples[nearest].t != line.t;
        }
        rim
    }
}

/// A vertex on the outline of a cell.
#[derive(Clone, Copy)]
struct CellVertex {
    vertex: u32,
    anchor: Option<u32>,
    /// Where it would be if the cell were a rectangle of the same size.
    place: DVec2,
    /// A bit for each side of the cell that it lies on.
    sides: u8,
}

/// With `--grid`, which `is_fixed` means, the vertex count is fixed. A neighbour's extra edge samples are then not
/// stitched in, so the two meet only where their samples coincide. Also returns whether the triangles are sound.
pub(in crate::plan) fn lay_out(
    index: usize,
    face: &PlanFace<'_>,
    grid: &ParameterGrid,
    graph: &EdgeGraph,
    is_fixed: bool,
) -> (ObjectMesh, bool) {
    let mut samples: [Vec<EdgeSample>; 4] = Default::default();
    for coedge in 0..face.coedges.len() {
        let along = &mut samples[face.pcurve(coedge).border().expect("an untrimmed face has only borders")];
        along.pop();
        along.extend(graph.samples(CoedgeId { face: index, coedge }));
    }
    let mut rims = [0, 1, 2, 3].map(|border| {
        if !BORDERS[border].rises {
            samples[border].reverse();
        }
        Rim::new(&grid.axes[BORDERS[border].along.index()], &samples[border])
    });
    let has_own_border = grid.is_torn || is_fixed && rims.iter().any(|rim| !rim.hanging_nodes.is_empty());
    if is_fixed {
        rims.iter_mut().for_each(|rim| rim.hanging_nodes.clear());
    }
    let [columns, rows] = grid.axes.clone();
    let mut layout = FaceLayout { columns, rows, ..FaceLayout::default() };
    let mut pins = Vec::new();
    let mut cells: BTreeMap<[usize; 2], [Vec<(u32, EdgeSample)>; 4]> = BTreeMap::new();
    for (side, (border, rim)) in BORDERS.into_iter().zip(&rims).enumerate() {
        let (lines, across) = (&grid.axes[border.along.index()], &grid.axes[border.along.other().index()]);
        let cell = |line: usize| {
            let [column, row] = border.along.pair(line, border.end * (across.len() - 2));
            [row, column]
        };
        for &(line, sample) in &rim.hanging_nodes {
            let vertex = layout.loose.len() as u32;
            layout.loose.push(border.along.pair(sample.t.into(), across[border.end * (across.len() - 1)]));
            pins.push(Pin { vertex, anchor: sample.anchor });
            cells.entry(cell(line)).or_default()[side].push((vertex, sample));
        }
        let is_collapsed = |&line: &usize| rim.anchors[line] == rim.anchors[line + 1];
        for line in steps(lines).filter(is_collapsed) {
            cells.entry(cell(line)).or_default();
        }
    }
    // In two corners the usual diagonal joins two edges, as a mirrored neighbour's would too.
    let [last_column, last_row] = grid.axes.each_ref().map(|axis| axis.len() - 2);
    for corner in [[0, last_column], [last_row, 0]].into_iter().filter(|_| !is_fixed && last_column.min(last_row) > 0) {
        cells.entry(corner).or_default();
    }
    let own_anchors = pin_nodes(face, grid, &rims, graph, layout.loose.len(), &mut pins);
    for (&[row, column], hanging_nodes) in &cells {
        let mut outline = outline(face.surface(), &layout, [column, row], hanging_nodes, &pins);
        layout.irregular_cells.push((layout.row_start(row) + column) as u32);
        // Seen from its one inner corner, no diagonal of a cell joins two edges.
        let inner = outline.iter().position(|vertex| vertex.anchor.is_none()).filter(|_| !is_fixed);
        let first = inner.map_or(0, |inner| (inner + 1) % outline.len());
        outline.rotate_left(first);
        triangulate_cell(&outline, &mut layout.triangles);
    }
    layout.triangles.sort_by_key(|&[a, b, c]| a.max(b).max(c));
    let mesh = ObjectMesh::new(Layout::Face(layout), grid.deviation + graph.widest_gap(index));
    let mut mesh = ObjectMesh { pins, own_anchors, has_own_border, is_capped: grid.is_capped, ..mesh };
    let moved = face.gap + if rims.iter().any(|rim| rim.is_shifted) { face.tolerances.slack() } else { 0.0 };
    let is_sound = is_fixed || super::soundness::inspect(face, grid, &graph.anchors, moved, &mut mesh);
    (mesh, is_sound)
}

/// Pins the nodes on the rim and on creases.
fn pin_nodes(
    face: &PlanFace<'_>,
    grid: &ParameterGrid,
    rims: &[Rim; 4],
    graph: &EdgeGraph,
    first: usize,
    pins: &mut Vec<Pin>,
) -> OwnAnchors {
    let [columns, rows] = &grid.axes;
    let is_pinned = |axis: &[Sample], i: usize| {
        i == 0 || i == axis.len() - 1 || axis[i - 1].t == axis[i].t || axis[i].t == axis[i + 1].t
    };
    let pinned_columns: Vec<usize> = (0..columns.len()).filter(|&i| is_pinned(columns, i)).collect();
    let all_columns: Vec<usize> = (0..columns.len()).collect();
    let mut own = OwnAnchors::default();
    for row in 0..rows.len() {
        for &column in if is_pinned(rows, row) { &all_columns } else { &pinned_columns } {
            let on_rim = [
                (row == 0, column),
                (column == columns.len() - 1, row),
                (row == rows.len() - 1, column),
                (column == 0, row),
            ];
            let rim = rims.iter().zip(on_rim).find(|(_, (is_on, _))| *is_on);
            let of_rim = rim.map(|(rim, (_, line))| rim.anchors[line]);
            let twins = [
                (column > 0 && columns[column - 1].t == columns[column].t, 1),
                (row > 0 && rows[row - 1].t == rows[row].t, columns.len()),
            ];
            let of_twins =
                twins.into_iter().filter(|(is_twin, _)| *is_twin).map(|(_, back)| pins[pins.len() - back].anchor);
            let point = || face.surface().point_at([columns[column], rows[row]]);
            let is_here = |&anchor: &u32| {
                !grid.is_torn || own.point(anchor, &graph.anchors).distance(point()) <= face.tolerances.slack()
            };
            let anchor = of_rim.into_iter().chain(of_twins).find(is_here).unwrap_or_else(|| own.add(point()));
            pins.push(Pin { vertex: (first + row * columns.len() + column) as u32, anchor });
        }
    }
    own
}

/// The vertices round a cell, anticlockwise. Those of a collapsed side are one.
fn outline(
    surface: &Surface,
    layout: &FaceLayout,
    [column, row]: [usize; 2],
    hanging_nodes: &[Vec<(u32, EdgeSample)>; 4],
    pins: &[Pin],
) -> Vec<CellVertex> {
    const CORNERS: [[usize; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];
    let vertices = CORNERS.map(|[right, up]| layout.row_start(row + up) + column + right);
    let [a, b, c, d]: [DVec3; 4] = vertices.map(|vertex| surface.point_at(layout.sample(vertex)));
    let size = DVec2::new(a.distance(b) + d.distance(c), a.distance(d) + b.distance(c));
    let uv_box =
        [[layout.columns[column].t, layout.columns[column + 1].t], [layout.rows[row].t, layout.rows[row + 1].t]];
    let place =
        |uv: DVec2| size * DVec2::from([0, 1].map(|i| share(uv[i] - uv_box[i][0], uv_box[i][1] - uv_box[i][0])));
    let mut around: Vec<CellVertex> = Vec::new();
    for (side, border) in BORDERS.into_iter().enumerate() {
        let vertex = vertices[side] as u32;
        let anchor = pins.binary_search_by_key(&vertex, |pin| pin.vertex).ok().map(|found| pins[found].anchor);
        let sides = 1 << side | 1 << ((side + 3) % 4);
        around.push(CellVertex { vertex, anchor, place: place(border.uv(uv_box, border.range(uv_box)[0])), sides });
        let first_hanging = around.len();
        let on_cell = |&(vertex, EdgeSample { t, anchor, .. }): &_| CellVertex {
            vertex,
            anchor: Some(anchor),
            place: place(border.uv(uv_box, t)),
            sides: 1 << side,
        };
        around.extend(hanging_nodes[side].iter().map(on_cell));
        if !border.rises {
            around[first_hanging..].reverse();
        }
    }
    let absorb = |later: &mut CellVertex, kept: &mut CellVertex| {
        let is_same = later.anchor.is_some() && later.anchor == kept.anchor;
        kept.sides |= if is_same { later.sides } else { 0 };
        is_same
    };
    around.dedup_by(absorb);
    if let [first, .., last] = &mut around[..]
        && absorb(last, first)
    {
        around.pop();
    }
    around
}

/// Triangulates a cell that has hanging nodes. It advances from the first corner along both sides, taking
/// the shorter diagonal each time, but none that lies along a side: that triangle would be flat.
fn triangulate_cell(around: &[CellVertex], triangles: &mut Vec<[u32; 3]>) {
    let (mut ahead, mut behind) = (0, around.len() - 1);
    while ahead + 1 < behind {
        let cost = |a: usize, b: usize| {
            let is_on_rim = around[a].anchor.is_some() && around[b].anchor.is_some();
            (around[a].sides & around[b].sides != 0, is_on_rim, around[a].place.distance_squared(around[b].place))
        };
        let goes_ahead = cost(ahead + 1, behind) <= cost(ahead, behind - 1);
        let corners = [behind, ahead, if goes_ahead { ahead + 1 } else { behind - 1 }].map(|i| around[i]);
        if (0..3).all(|i| corners[i].anchor.is_none() || corners[i].anchor != corners[(i + 1) % 3].anchor) {
            triangles.push(corners.map(|on_cell| on_cell.vertex));
        }
        if goes_ahead { ahead += 1 } else { behind -= 1 }
    }
}
