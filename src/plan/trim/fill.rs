//! Fills an outline with triangles that end exactly on its chords.

use glam::{DVec2, DVec3};
use spade::Triangulation;
use spade::handles::FixedVertexHandle;

use super::band::Band;
use super::ground::Ground;
use super::outline::{Origin, Outline, Segment, Setting};
use super::sites::{self, Survey};
use super::{TrimError, probe};
use crate::plan::Layout;
use crate::plan::measure::{along, distance_to_segment, share};
use crate::plan::network::Request;
use crate::plan::patch::Patch;
use crate::plan::sheet::Extent;

/// The patch, and samples that would untangle its outline.
pub(super) fn fill(
    setting: Setting<'_, '_>,
    ground: &Ground,
    outline: &Outline,
    refining: Option<&mut probe::Effort>,
) -> Result<(Patch, Vec<Request>), TrimError> {
    let mut survey = Survey::new(ground, outline);
    let mut band = Band::new(&mut survey.vertices, &mut survey.walls).map_err(|_| TrimError::OutOfRange)?;
    let filler = Filler { setting, ground, outline };
    filler.hold_creases(&mut band, &survey);
    let probed = refining.map_or(0.0, |effort| probe::refine(setting, ground, &mut band, &mut survey.sites, effort));
    let inside = if survey.triangles.is_empty() { 0.0 } else { ground.deviation };
    let deviation = inside.max(probed + setting.network.widest_gap(setting.index));

    let windings = band.windings();
    let is_tangled = windings.iter().any(|winding| !(0..=1).contains(winding));
    let counts_all = is_tangled && filler.must_close(&band, &windings);
    let mut triangles = std::mem::take(&mut survey.triangles);
    triangles.reserve(band.cdt.num_inner_faces());
    for triangle in band.cdt.inner_faces() {
        let ([a, b, c], winding) = (triangle.vertices().map(|vertex| vertex.data().site), windings[triangle.index()]);
        let copies = if counts_all { winding.unsigned_abs() as usize } else { usize::from(winding > 0) };
        triangles.extend(std::iter::repeat_n(if winding > 0 { [a, b, c] } else { [a, c, b] }, copies));
    }
    let has_detours = filler.close_detours(&band, &survey, &mut triangles);

    let mut own_anchors = outline.own_anchors.clone();
    let (layout, pins) = sites::lay_out(setting, ground, &mut survey.sites, triangles, &mut own_anchors);
    let mut requests: Vec<Request> = band.crossings.iter().flat_map(|&walls| filler.uncross(walls)).collect();
    if is_tangled {
        requests.extend(filler.free_stranded(&band, &windings, &survey));
    }
    if layout.triangles.is_empty() {
        // Either holes cover it, or it is a sliver whose chords lie on one another.
        if windings.iter().any(|&winding| winding < 0) && !counts_all && requests.is_empty() {
            return Err(TrimError::Empty);
        }
        requests.extend(outline.segments.iter().filter_map(|segment| filler.halve_if_curved(segment)));
    }
    let is_unusual = |segment: &Segment| {
        segment.origin == Origin::Open
            || segment.origin == Origin::Pole && segment.ends[0].anchor != segment.ends[1].anchor
    };
    let has_own_rim = is_tangled
        || has_detours
        || outline.lacks_edges
        || layout.triangles.is_empty()
        || outline.segments.iter().any(is_unusual);
    let reversed_sides = outline.reversed_sides.clone();
    Ok((Patch { layout: Layout::Face(layout), pins, own_anchors, deviation, has_own_rim, reversed_sides }, requests))
}

struct Filler<'s, 'm> {
    setting: Setting<'s, 'm>,
    ground: &'s Ground,
    outline: &'s Outline,
}

/// Whether a sheet is so thin that its neighbours' meshes pass within the tolerance of it.
pub(super) fn is_covered(setting: Setting<'_, '_>, ground: &Ground, outline: &Outline) -> bool {
    let filler = Filler { setting, ground, outline };
    let chords: Vec<_> = outline.segments.iter().map(|segment| filler.chord(segment)).collect();
    let area: DVec3 = chords.iter().map(|&[a, b]| (a - chords[0][0]).cross(b - chords[0][0]) / 2.0).sum();
    let length: f64 = chords.iter().map(|&[a, b]| a.distance(b)).sum();
    area.length() <= length * setting.sheet.budget.tolerance && setting.network.has_neighbour(setting.index)
}

impl Filler<'_, '_> {
    /// Joins the vertices along each crease, so that no triangle straddles it.
    fn hold_creases(&self, band: &mut Band, survey: &Survey) {
        for axis in (0..2).filter(|&axis| !self.ground.creases[axis].is_empty()) {
            let uv = |vertex: usize| survey.sites[survey.vertices[vertex].site as usize].uv;
            let mut vertices: Vec<usize> =
                (0..survey.vertices.len()).filter(|&vertex| self.ground.is_on_crease(axis, uv(vertex))).collect();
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
            Origin::Edge { leg, .. } => self.setting.network.edges[leg.edge].uses.len() > 1,
            Origin::Pole | Origin::Seam => true,
            Origin::Open => false,
        }
    }

    /// Whether overlaps are faults of the outline, to keep so that the neighbours still meet it.
    /// Trimming loops may also overlap by design, and then the face is what they leave.
    fn must_close(&self, band: &Band, windings: &[i32]) -> bool {
        let areas = band.cdt.inner_faces().map(|triangle| (windings[triangle.index()], triangle.area()));
        let tangled: f64 = areas.filter(|(winding, _)| !(0..=1).contains(winding)).map(|(_, area)| area).sum();
        let whole: f64 = self.ground.marks.iter().map(|marks| marks[marks.len() - 1]).product();
        let is_fault = matches!(self.setting.sheet.extent, Extent::Bounded(_)) || tangled < 1e-4 * whole;
        is_fault && self.outline.segments.iter().any(|segment| self.is_shared(segment))
    }

    /// Fans out over the space between each shared chord and the path that its wall took.
    /// Returns whether any path differs from its chord.
    fn close_detours(&self, band: &Band, survey: &Survey, triangles: &mut Vec<[u32; 3]>) -> bool {
        let mut detours = band.detours.iter().peekable();
        let mut has_detours = false;
        for (wall, (segment, &[from, to])) in self.outline.segments.iter().zip(&survey.segment_sites).enumerate() {
            let between = detours.next_if(|(detoured, _)| *detoured == wall).map_or(&[][..], |(_, between)| between);
            let [start, end] = survey.walls[wall];
            let site = |&vertex: &usize| survey.vertices[vertex].site;
            if !between.is_empty() || [site(&start), site(&end)] != [from, to] {
                has_detours = true;
                let path: Vec<u32> = [start].iter().chain(between).chain([&end]).map(site).chain([to]).collect();
                let fan = path.array_windows().map(|&[earlier, later]| [from, later, earlier]);
                triangles.extend(fan.filter(|&[a, b, c]| self.is_shared(segment) && a != b && b != c && c != a));
            }
        }
        has_detours
    }

    fn chord(&self, segment: &Segment) -> [DVec3; 2] {
        segment.ends.map(|node| self.outline.own_anchors.point(node.anchor, &self.setting.network.anchors))
    }

    fn halve_if_curved(&self, segment: &Segment) -> Option<Request> {
        let Origin::Edge { side, range, .. } = segment.origin else { return None };
        let sag = distance_to_segment(self.setting.sheet.point(side, along(range, 0.5)), self.chord(segment));
        segment.request(0.5).filter(|_| sag > self.setting.sheet.budget.slack() / 100.0)
    }

    /// Chords may cross where their curves do not, and then need to be shorter. Curves that do
    /// cross need a sample each where they do.
    fn uncross(&self, walls: [usize; 2]) -> Vec<Request> {
        let [Some(first), Some(second)] = walls.map(|wall| self.outline.segments.get(wall)) else { return Vec::new() };
        let (segments, chords) = ([first, second], [first, second].map(|segment| self.chord(segment)));
        let mut overhangs = (0..2).flat_map(|i| chords[i].map(|end| distance_to_segment(end, chords[1 - i])));
        if overhangs.any(|overhang| overhang <= self.setting.sheet.budget.slack() / 100.0) {
            return Vec::new();
        }
        let mut requests: Vec<Request> = segments.iter().filter_map(|segment| self.halve_if_curved(segment)).collect();
        if requests.is_empty() || matches!(self.setting.sheet.extent, Extent::Trimmed(_)) {
            let places: [[DVec2; 2]; 2] = segments.map(|segment| segment.uvs().map(|uv| self.ground.place(uv)));
            let crossing =
                |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| share((c - a).perp_dot(d - c), (b - a).perp_dot(d - c));
            requests.extend((0..2).filter_map(|i| segments[i].request(crossing(places[i], places[1 - i]))));
        }
        requests
    }

    /// A small loop can lie wholly between a chord and its curve, on the wrong side of the chord.
    fn free_stranded(&self, band: &Band, windings: &[i32], survey: &Survey) -> Vec<Request> {
        let mut is_stranded = vec![false; band.cdt.num_vertices()];
        for triangle in band.cdt.inner_faces().filter(|triangle| !(0..=1).contains(&windings[triangle.index()])) {
            triangle.vertices().iter().for_each(|vertex| is_stranded[vertex.index()] = true);
        }
        let requests = band.cdt.directed_edges().filter_map(|edge| {
            let segment = self.outline.segments.get(edge.data().wall?)?;
            let facing = edge
                .opposite_vertex()
                .filter(|vertex| is_stranded[vertex.index()] && !is_stranded[edge.from().index()])?;
            let point = self
                .outline
                .own_anchors
                .point(survey.sites[facing.data().site as usize].anchor?, &self.setting.network.anchors);
            self.halve_if_curved(segment)
                .filter(|_| distance_to_segment(point, self.chord(segment)) <= self.setting.sheet.budget.tolerance)
        });
        requests.collect()
    }
}
