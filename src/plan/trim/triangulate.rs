//! Fills a boundary with triangles that end exactly on its chords.

use glam::{DVec2, DVec3};
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use super::band::Band;
use super::boundary::{Boundary, Context, Origin, Segment};
use super::metric::MetricPlane;
use super::nodes::{self, Nodes};
use super::{TrimError, steiner};
use crate::plan::Layout;
use crate::plan::edges::Request;
use crate::plan::measure::{along, distance_to_segment, share};
use crate::plan::object_mesh::ObjectMesh;
use crate::plan::sheet::Extent;

/// The mesh, and samples that would untangle its boundary.
pub(super) fn triangulate(
    context: Context<'_, '_>,
    metric: &MetricPlane,
    boundary: &Boundary,
    refining: Option<&mut steiner::Effort>,
) -> Result<(ObjectMesh, Vec<Request>), TrimError> {
    let mut input = Nodes::new(metric, boundary);
    let mut band = Band::new(&mut input.vertices, &mut input.constraints).map_err(|_| TrimError::OutOfRange)?;
    let triangulator = Triangulator { context, metric, boundary };
    triangulator.hold_creases(&mut band, &input);
    let probed = refining.map_or(0.0, |effort| steiner::refine(context, metric, &mut band, &mut input.nodes, effort));
    let inside = if input.triangles.is_empty() { 0.0 } else { metric.deviation };
    let deviation = inside.max(probed + context.graph.widest_gap(context.index));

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

    let mut own_anchors = boundary.own_anchors.clone();
    let (layout, pins) = nodes::lay_out(context, metric, &mut input.nodes, triangles, &mut own_anchors);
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
    let is_unusual = |segment: &Segment| {
        segment.origin == Origin::Open
            || segment.origin == Origin::Pole && segment.ends[0].anchor != segment.ends[1].anchor
    };
    let has_own_border = is_tangled
        || has_detours
        || boundary.lacks_edges
        || layout.triangles.is_empty()
        || boundary.segments.iter().any(is_unusual);
    let reversed_sides = boundary.reversed_sides.clone();
    Ok((
        ObjectMesh { layout: Layout::Face(layout), pins, own_anchors, deviation, has_own_border, reversed_sides },
        requests,
    ))
}

struct Triangulator<'s, 'm> {
    context: Context<'s, 'm>,
    metric: &'s MetricPlane,
    boundary: &'s Boundary,
}

/// Whether a sheet is so thin that its neighbours' meshes pass within the tolerance of it.
pub(super) fn is_covered(context: Context<'_, '_>, metric: &MetricPlane, boundary: &Boundary) -> bool {
    let triangulator = Triangulator { context, metric, boundary };
    let chords: Vec<_> = boundary.segments.iter().map(|segment| triangulator.chord(segment)).collect();
    let area: DVec3 = chords.iter().map(|&[a, b]| (a - chords[0][0]).cross(b - chords[0][0]) / 2.0).sum();
    let length: f64 = chords.iter().map(|&[a, b]| a.distance(b)).sum();
    area.length() <= length * context.sheet.tolerances.tolerance && context.graph.has_neighbour(context.index)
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
        match segment.origin {
            Origin::Edge { leg, .. } => self.context.graph.edges[leg.edge].uses.len() > 1,
            Origin::Pole | Origin::Seam => true,
            Origin::Open => false,
        }
    }

    /// Whether overlaps are faults of the boundary, to keep so that the neighbours still meet it.
    /// Trimming loops may also overlap by design, and then the face is what they leave.
    fn must_close(&self, band: &Band, windings: &[i32]) -> bool {
        let areas = band.cdt.inner_faces().map(|triangle| (windings[triangle.index()], triangle.area()));
        let tangled: f64 = areas.filter(|(winding, _)| !(0..=1).contains(winding)).map(|(_, area)| area).sum();
        let whole: f64 = self.metric.marks.iter().map(|marks| marks[marks.len() - 1]).product();
        let is_fault = matches!(self.context.sheet.extent, Extent::Bounded(_)) || tangled < 1e-4 * whole;
        is_fault && self.boundary.segments.iter().any(|segment| self.is_shared(segment))
    }

    /// Fans out over the space between each shared chord and the path that its constraint edge took.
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
        segment.ends.map(|node| self.boundary.own_anchors.point(node.anchor, &self.context.graph.anchors))
    }

    fn halve_if_curved(&self, segment: &Segment) -> Option<Request> {
        let Origin::Edge { side, range, .. } = segment.origin else { return None };
        let sag = distance_to_segment(self.context.sheet.point(side, along(range, 0.5)), self.chord(segment));
        segment.request(0.5).filter(|_| sag > self.context.sheet.tolerances.slack() / 100.0)
    }

    /// Chords may cross where their curves do not, and then need to be shorter. Curves that do
    /// cross need a sample each where they do.
    fn uncross(&self, constraints: [usize; 2]) -> Vec<Request> {
        let [Some(first), Some(second)] = constraints.map(|constraint| self.boundary.segments.get(constraint)) else {
            return Vec::new();
        };
        let (segments, chords) = ([first, second], [first, second].map(|segment| self.chord(segment)));
        let mut overhangs = (0..2).flat_map(|i| chords[i].map(|end| distance_to_segment(end, chords[1 - i])));
        if overhangs.any(|overhang| overhang <= self.context.sheet.tolerances.slack() / 100.0) {
            return Vec::new();
        }
        let mut requests: Vec<Request> = segments.iter().filter_map(|segment| self.halve_if_curved(segment)).collect();
        if requests.is_empty() || matches!(self.context.sheet.extent, Extent::Trimmed(_)) {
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
            let point = self
                .boundary
                .own_anchors
                .point(input.nodes[facing.data().node as usize].anchor?, &self.context.graph.anchors);
            self.halve_if_curved(segment)
                .filter(|_| distance_to_segment(point, self.chord(segment)) <= self.context.sheet.tolerances.tolerance)
        });
        requests.collect()
    }
}
