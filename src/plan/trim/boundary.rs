//! A face's boundary in (u, v): the chords between its edges' samples, with the face on their left.

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::brep::CoedgeId;
use crate::brep::domain::uv_box_of;
use crate::brep::heal::seam::crossing;
use crate::brep::pcurve::UvSample;
use crate::plan::edges::{EdgeGraph, EdgeSample, Request, Wish};
use crate::plan::face::PlanFace;
use crate::plan::measure::{along, distance_to_segment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BoundaryPoint {
    pub uv: DVec2,
    pub anchor: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Segment {
    pub ends: [BoundaryPoint; 2],
    /// `None` if its edge is degenerate, so that all of it is one point in space.
    pub chord: Option<Chord>,
}

/// The part of a coedge between two of its samples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chord {
    pub coedge: CoedgeId,
    pub range: [f64; 2],
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Boundary {
    pub segments: Vec<Segment>,
}

/// The (u, v) of samples that took an iteration to find, by coedge and anchor.
pub(super) type UvCache = FxHashMap<(usize, u32), DVec2>;

/// What the stages of trimming share.
#[derive(Clone, Copy)]
pub(super) struct Context<'c, 'p> {
    /// The face's place in the edge graph.
    pub index: usize,
    pub face: &'c PlanFace<'p>,
    pub graph: &'c EdgeGraph,
}

impl Segment {
    pub fn uvs(&self) -> [DVec2; 2] {
        self.ends.map(|end| end.uv)
    }

    /// A request about the point part of the way along it, unless it is degenerate.
    pub fn request(&self, fraction: f64, wish: Wish) -> Option<Request> {
        self.chord.map(|Chord { coedge, range }| Request { coedge, t: along(range, fraction), wish })
    }

    /// About how far its chord is from its curve.
    pub fn sag(&self, context: Context<'_, '_>) -> f64 {
        let Some(Chord { coedge, range }) = self.chord else { return 0.0 };
        let [start, middle, end] = [0.0, 0.5, 1.0].map(|it| context.face.point(coedge.coedge, along(range, it)));
        distance_to_segment(middle, [start, end])
    }

    /// Whether another coedge runs along it.
    pub fn is_shared(&self, context: Context<'_, '_>) -> bool {
        self.chord.is_none_or(|chord| context.graph.edge(chord.coedge).coedges.len() > 1)
    }
}

impl Boundary {
    pub fn new(Context { index, face, graph }: Context<'_, '_>, uvs: &mut UvCache) -> Self {
        let mut segments = Vec::with_capacity(graph.edges_of(index).map(|edge| edge.anchors.len() - 1).sum());
        for (place, edge) in graph.edges_of(index).enumerate() {
            let (coedge, [start, end]) = (CoedgeId { face: index, coedge: place }, face.pcurve(place).ends());
            let mut samples = graph.samples(coedge);
            let Some(mut from) = samples.next().map(|first| (first, start)) else { continue };
            while let Some(sample @ EdgeSample { t, anchor }) = samples.next() {
                let uv = match samples.len() {
                    0 => end,
                    _ if face.domain().has_closed_form() => face.uv(place, t),
                    _ => *uvs.entry((place, anchor)).or_insert_with(|| face.uv(place, t)),
                };
                let ends = [from, (sample, uv)].map(|(sample, uv)| BoundaryPoint { uv, anchor: sample.anchor });
                let chord = (!edge.is_degenerate).then_some(Chord { coedge, range: [from.0.t, t] });
                segments.extend((ends[0] != ends[1]).then_some(Segment { ends, chord }));
                from = (sample, uv);
            }
        }
        Self { segments }
    }

    /// Makes segments end on the lines of one axis instead of crossing them. Points that are all
    /// but on a line move onto it. Any other crossing asks for a sample, and until it has one
    /// borrows the anchor of its nearer end.
    pub fn cut_along(&mut self, face: &PlanFace<'_>, axis: usize, lines: &[f64], requests: &mut Vec<Request>) {
        if lines.is_empty() {
            return;
        }
        let [low, high] = uv_box_of(self.segments.iter().flat_map(Segment::uvs))[axis];
        let snap = |uv: &mut DVec2| {
            let next = lines.partition_point(|&line| line < uv[axis]);
            for &line in &lines[next.saturating_sub(1)..lines.len().min(next + 1)] {
                let offset = (uv[axis] - line).abs();
                let distance = || offset * face.domain().frame(*uv)[1 + axis].length();
                if offset > 0.0 && offset <= 1e-3 * (high - low) && distance() <= face.tolerances.slack() {
                    uv[axis] = line;
                    return;
                }
            }
        };
        let mut pending = std::mem::take(&mut self.segments);
        pending.iter_mut().flat_map(|segment| &mut segment.ends).for_each(|end| snap(&mut end.uv));
        pending.reverse();
        while let Some(segment) = pending.pop() {
            let [from, to] = segment.ends;
            let next = lines.partition_point(|&line| line <= from.uv[axis].min(to.uv[axis]));
            let Some(&line) = lines.get(next).filter(|&&line| line < from.uv[axis].max(to.uv[axis])) else {
                self.segments.push(segment);
                continue;
            };
            requests.extend(segment.chord.map(|Chord { coedge, range }| {
                let bracket = [0, 1].map(|end| UvSample { t: range[end], uv: segment.ends[end].uv });
                Request { coedge, t: crossing(face.pcurve(coedge.coedge), bracket, axis, line).t, wish: Wish::Here }
            }));
            let fraction = (line - from.uv[axis]) / (to.uv[axis] - from.uv[axis]);
            let mut cut =
                BoundaryPoint { uv: from.uv.lerp(to.uv, fraction), ..segment.ends[usize::from(fraction > 0.5)] };
            cut.uv[axis] = line;
            pending.extend([[cut, to], [from, cut]].map(|ends| Segment { ends, ..segment }));
        }
    }
}
