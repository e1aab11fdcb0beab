//! Fills a boundary with triangles that end exactly on its chords.

use glam::{DVec2, DVec3};
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use super::band::Band;
use super::boundary::{Boundary, Chord, Context, Segment};
use super::metric::MetricPlane;
use super::nodes::{self, Nodes};
use super::{TrimError, steiner};
use crate::plan::Layout;
use crate::plan::diagram::Diagram;
use crate::plan::edges::Request;
use crate::plan::measure::{along, distance_to_segment, share};
use crate::plan::object_mesh::{ObjectMesh, OwnAnchors};

/// The mesh, and samples that would untangle its boundary.
pub(super) fn triangulate(
    context: Context<'_, '_>,
    metric: &MetricPlane,
    boundary: &Boundary,
    refining: Option<&mut steiner::Effort>,
    is_observed: bool,
) -> Result<(ObjectMesh, Vec<Request>), TrimError> {
    let mut input = Nodes::new(metric, boundary);
    let mut band = Band::new(&mut input.vertices, &mut input.constraints).map_err(|_| TrimError::OutOfRange)?;
    let triangulator = Triangulator { context, metric, boundary };
    triangulator.hold_creases(&mut band, &input);
    let first_steiner_point = input.nodes.len();
    let refine = |effort| steiner::refine(context, metric, &mut band, &mut input.nodes, effort);
    let refined = refining.map(refine).unwrap_or_default();
    let inside = if input.triangles.is_empty() { 0.0 } else { metric.deviation };
    let deviation = inside.max(refined.deviation + context.graph.widest_gap(context.index));

    let windings = band.windings();
    let is_tangled = windings.iter().any(|winding| !(0..=1).contains(winding));
    let counts_all = is_tangled && triangulator.must_close(&band, &windings);
    let mut triangles = std::mem::take(&mut input.triangles);
    triangles.reserve(band.cdt.num_inner_faces());
    for triangle in band.cdt.inner_faces() {
        let ([a, b, c], winding) = (triangle.vertices().map(|vertex| vertex.data().node), windings[triangle.index()]);
        let copies = if counts_all { winding.unsigned_abs() as usize } else { usize::from(winding > 0) };
        triangles.extend(std::iter::repeat_n(if winding > 0 { [a, b, c] } else { [a, c, b] }, copies));
    }
    let has_detours = triangulator.close_detours(&band, &input, &mut triangles);

    let diagram = is_observed.then(|| {
        let uv = |node: u32| input.nodes[node as usize].uv;
        Box::new(Diagram {
            lines: metric.lines.clone(),
            triangles: triangles.iter().map(|triangle| triangle.map(uv)).collect(),
            constraints: input.constraints.iter().map(|ends| ends.map(|end| uv(input.vertices[end].node))).collect(),
            steiner_points: input.nodes[first_steiner_point..].iter().map(|node| node.uv).collect(),
        })
    });

    let mut own_anchors = OwnAnchors::default();
    let (layout, pins) = nodes::lay_out(context.face.domain(), metric, &mut input.nodes, triangles, &mut own_anchors);
    let mut requests: Vec<Request> =
        band.crossings.iter().flat_map(|&constraints| triangulator.uncross(constraints)).collect();
    if is_tangled {
        requests.extend(triangulator.free_stranded(&band, &windings, &input));
    }
    if layout.triangles.is_empty() {
        // Either holes cover it, or it is a sliver whose chords lie on one another.
        if windings.iter().any(|&winding| winding < 0) && !counts_all && requests.is_empty() {
            return Err(TrimError::Empty);
        }
        requests.extend(boundary.segments.iter().filter_map(|segment| triangulator.halve_if_curved(segment)));
    }
    let has_own_border = is_tangled || has_detours || layout.triangles.is_empty();
    let (layout, is_capped) = (Layout::Face(layout), refined.is_capped || metric.is_capped);
    Ok((
        ObjectMesh { pins, own_anchors, has_own_border, is_capped, diagram, ..ObjectMesh::new(layout, deviation) },
        requests,
    ))
}

struct Triangulator<'s, 'm> {
    context: Context<'s, 'm>,
    metric: &'s MetricPlane,
    boundary: &'s Boundary,
}

/// Whether a face is so thin that its neighbours' meshes pass within the tolerance of it.
pub(super) fn is_covered(context: Context<'_, '_>, boundary: &Boundary) -> bool {
    let chords: Vec<_> =
        boundary.segments.iter().map(|segment| segment.ends.map(|end| context.graph.point(end.anchor))).collect();
    let area: DVec3 = chords.iter().map(|&[a, b]| (a - chords[0][0]).cross(b - chords[0][0]) / 2.0).sum();
    let length: f64 = chords.iter().map(|&[a, b]| a.distance(b)).sum();
    area.length() <= length * context.face.tolerances.tolerance && context.graph.has_neighbour(context.index)
}

impl Triangulator<'_, '_> {
    /// Joins the vertices along each crease, so that no triangle straddles it.
    fn hold_creases(&self, band: &mut Band, input: &Nodes) {
        for axis in (0..2).filter(|&axis| !self.metric.creases[axis].is_empty()) {
            let uv = |vertex: usize| input.nodes[input.vertices[vertex].node as usize].uv;
            let mut vertices: Vec<usize> =
                (0..input.vertices.len()).filter(|&vertex| self.metric.is_on_crease(axis, uv(vertex))).collect();
            vertices.sort_by(|&a, &b| {
                uv(a)[axis].total_cmp(&uv(b)[axis]).then(uv(a)[1 - axis].total_cmp(&uv(b)[1 - axis]))
            });
            for &[a, b] in vertices.array_windows().filter(|&&[a, b]| uv(a)[axis] == uv(b)[axis]) {
                band.cdt.try_add_constraint(FixedVertexHandle::from_index(a), FixedVertexHandle::from_index(b));
            }
        }
    }

    fn is_shared(&self, segment: &Segment) -> bool {
        segment.chord.is_none_or(|chord| self.context.graph.edge(chord.coedge).coedges.len() > 1)
    }

    /// Where the boundary crosses itself, some triangles are wound round twice or backwards. If that is an
    /// accident, they are kept as often, so that the neighbours still meet the face. Trim loops may also
    /// overlap by design, and then the face is what they leave. Returns whether it is an accident.
    fn must_close(&self, band: &Band, windings: &[i32]) -> bool {
        let areas = band.cdt.inner_faces().map(|triangle| (windings[triangle.index()], triangle.area()));
        let tangled: f64 = areas.filter(|(winding, _)| !(0..=1).contains(winding)).map(|(_, area)| area).sum();
        let whole: f64 = self.metric.marks.iter().map(|marks| marks[marks.len() - 1]).product();
        let is_fault = !self.context.face.has_trim_loops() || tangled < 1e-4 * whole;
        is_fault && self.boundary.segments.iter().any(|segment| self.is_shared(segment))
    }

    /// A constraint edge that was bent no longer follows its chord, which the neighbour still does. Fills
    /// the gap between the two with a fan of triangles.
    /// Returns whether any path differs from its chord.
    fn close_detours(&self, band: &Band, input: &Nodes, triangles: &mut Vec<[u32; 3]>) -> bool {
        let mut detours = band.detours.iter().peekable();
        let mut has_detours = false;
        for (constraint, (segment, &[from, to])) in self.boundary.segments.iter().zip(&input.segment_nodes).enumerate()
        {
            let between =
                detours.next_if(|(detoured, _)| *detoured == constraint).map_or(&[][..], |(_, between)| between);
            let [start, end] = input.constraints[constraint];
            let node = |&vertex: &usize| input.vertices[vertex].node;
            if !between.is_empty() || [node(&start), node(&end)] != [from, to] {
                has_detours = true;
                let path: Vec<u32> = [start].iter().chain(between).chain([&end]).map(node).chain([to]).collect();
                let fan = path.array_windows().map(|&[earlier, later]| [from, later, earlier]);
                triangles.extend(fan.filter(|&[a, b, c]| self.is_shared(segment) && a != b && b != c && c != a));
            }
        }
        has_detours
    }

    fn chord(&self, segment: &Segment) -> [DVec3; 2] {
        segment.ends.map(|end| self.context.graph.point(end.anchor))
    }

    fn halve_if_curved(&self, segment: &Segment) -> Option<Request> {
        let Chord { coedge, range } = segment.chord?;
        let sag = distance_to_segment(self.context.face.point(coedge.coedge, along(range, 0.5)), self.chord(segment));
        segment.request(0.5).filter(|_| sag > self.context.face.tolerances.slack() / 100.0)
    }

    /// Chords may cross where their curves do not, and then need to be shorter. Curves that do
    /// cross need a sample each where they do.
    fn uncross(&self, constraints: [usize; 2]) -> Vec<Request> {
        let [Some(first), Some(second)] = constraints.map(|constraint| self.boundary.segments.get(constraint)) else {
            return Vec::new();
        };
        let (segments, chords) = ([first, second], [first, second].map(|segment| self.chord(segment)));
        let mut overhangs = (0..2).flat_map(|i| chords[i].map(|end| distance_to_segment(end, chords[1 - i])));
        if overhangs.any(|overhang| overhang <= self.context.face.tolerances.slack() / 100.0) {
            return Vec::new();
        }
        let mut requests: Vec<Request> = segments.iter().filter_map(|segment| self.halve_if_curved(segment)).collect();
        if requests.is_empty() || self.context.face.has_trim_loops() {
            let places: [[DVec2; 2]; 2] = segments.map(|segment| segment.uvs().map(|uv| self.metric.place(uv)));
            let crossing =
                |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| share((c - a).perp_dot(d - c), (b - a).perp_dot(d - c));
            requests.extend((0..2).filter_map(|i| segments[i].request(crossing(places[i], places[1 - i]))));
        }
        requests
    }

    /// A small loop can lie wholly between a chord and its curve, on the wrong side of the chord.
    fn free_stranded(&self, band: &Band, windings: &[i32], input: &Nodes) -> Vec<Request> {
        let mut is_stranded = vec![false; band.cdt.num_vertices()];
        for triangle in band.cdt.inner_faces().filter(|triangle| !(0..=1).contains(&windings[triangle.index()])) {
            triangle.vertices().iter().for_each(|vertex| is_stranded[vertex.index()] = true);
        }
        let requests = band.cdt.directed_edges().filter_map(|edge| {
            let segment = self.boundary.segments.get(edge.data().constraint?)?;
            let facing = edge
                .opposite_vertex()
                .filter(|vertex| is_stranded[vertex.index()] && !is_stranded[edge.from().index()])?;
            let point = self.context.graph.point(input.nodes[facing.data().node as usize].anchor?);
            self.halve_if_curved(segment)
                .filter(|_| distance_to_segment(point, self.chord(segment)) <= self.context.face.tolerances.tolerance)
        });
        requests.collect()
    }
}
