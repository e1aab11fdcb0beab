//! Puts samples on edges.
//!
//! An edge of a face that is one grid takes that grid's lines; of two, both sets. Other edges
//! are sampled as curves. Their faces then ask for more wherever they need them.

use glam::DVec3;
use rayon::prelude::*;

use super::{EdgeGraph, SampledCoedge, SampledEdge};
use crate::brep::domain::BORDERS;
use crate::geometry::Curve;
use crate::plan::face::PlanFace;
use crate::plan::grid::ParameterGrid;
use crate::plan::measure::{along, rising, share};
use crate::plan::polyline::{Normals, Sizing};
use crate::plan::tolerances::Tolerances;
use crate::tasks::Uneven;

/// The share of a face's sag that its edges may use, so that triangles beside them can pass.
const EDGE_SHARE: f64 = 0.92;
const UNNUMBERED: u32 = u32::MAX;

/// A sample that one of an edge's coedges wants.
struct Proposal {
    /// That coedge's place among the edge's, and its parameter.
    member: usize,
    own: f64,
    on_edge: f64,
    point: DVec3,
}

impl SampledCoedge {
    fn curve<'p>(&self, faces: &[PlanFace<'p>]) -> &'p Curve {
        faces[self.id.face].pcurve(self.id.coedge).image.as_deref().expect("degenerate edges get no samples")
    }
}

impl EdgeGraph {
    /// What each edge needs as a curve; `None` where the grid of a face that `has_grid` will decide.
    pub fn sizings(&self, faces: &[PlanFace<'_>], has_grid: impl Fn(usize) -> bool + Sync) -> Vec<Option<Sizing>> {
        let is_free = |edge: &SampledEdge| !edge.is_degenerate && !edge.coedges.iter().any(|it| has_grid(it.id.face));
        self.edges.par_iter().uneven().with_min_len(8).map(|edge| is_free(edge).then(|| edge.sizing(faces))).collect()
    }

    /// Gives the edges their first samples. Grid lines closer than `merge` may share one.
    pub fn sample(
        &mut self,
        faces: &[PlanFace<'_>],
        sizings: &[Option<Sizing>],
        grids: &[Option<&ParameterGrid>],
        merge: impl Fn(Tolerances) -> f64 + Sync,
    ) {
        let sample = |(edge, sizing): (&mut SampledEdge, &Option<Sizing>)| {
            let mut wishes = sizing
                .as_ref()
                .map_or_else(Vec::new, |sizing| edge.sample_as_curve(faces, sizing, &|_| [DVec3::ZERO; 2]));
            edge.may_respace = sizing.is_some();
            for (member, coedge) in edge.coedges.iter().enumerate().filter(|_| !edge.is_degenerate) {
                let border = faces[coedge.id.face].pcurve(coedge.id.coedge).border();
                if let Some((grid, border)) = grids[coedge.id.face].zip(border) {
                    let (lines, [low, high]) = (&grid.axes[BORDERS[border].along.index()], rising(coedge.range()));
                    let after = &lines[lines.partition_point(|line| line.t <= low)..];
                    wishes.extend(after.iter().take_while(|line| line.t < high).map(|line| (member, line.t)));
                }
            }
            let radii = edge.coedges.iter().map(|coedge| merge(faces[coedge.id.face].tolerances));
            edge.insert(faces, &self.anchors, wishes, radii.fold(f64::INFINITY, f64::min))
        };
        let added: Vec<_> = self.edges.par_iter_mut().zip(sizings).uneven().with_min_len(4).map(sample).collect();
        self.anchors.reserve(added.iter().map(Vec::len).sum());
        added.into_iter().enumerate().for_each(|(edge, points)| self.number(edge, points));
    }

    /// Makes anchors of an edge's new samples.
    pub(super) fn number(&mut self, edge: usize, points: Vec<DVec3>) {
        for (anchor, point) in self.edges[edge].anchors.iter_mut().filter(|anchor| **anchor == UNNUMBERED).zip(points) {
            *anchor = self.anchors.len() as u32;
            self.anchors.push(point);
        }
    }
}

/// A feature far smaller than the tolerance still keeps the samples that its angle asks for.
fn merging_radius(radius: f64, curve: &Curve) -> f64 {
    radius.min(1e-3 * curve.bounds().diagonal())
}

impl SampledEdge {
    fn sizing(&self, faces: &[PlanFace<'_>]) -> Sizing {
        let (first, of_faces) = (&self.coedges[0], self.coedges.iter().map(|coedge| faces[coedge.id.face].tolerances));
        let tolerances = of_faces.reduce(Tolerances::min).expect("an edge has a coedge");
        Sizing::new(
            first.curve(faces),
            first.range(),
            EDGE_SHARE * tolerances.sag(),
            tolerances,
            tolerances.angle / 3.0,
        )
    }

    /// Drops the samples, and returns others that follow the faces' normals as well as the curve.
    pub(super) fn sample_afresh(&mut self, faces: &[PlanFace<'_>]) -> Vec<(usize, f64)> {
        self.anchors.drain(1..self.anchors.len() - 1);
        self.coedges.iter_mut().for_each(|coedge| coedge.parameters = coedge.range().into());
        let whole = self.clone();
        let normals = |t: f64| {
            [0, whole.coedges.len() - 1].map(|member| {
                let (coedge, first) = (&whole.coedges[member], &whole.coedges[0]);
                let face = &faces[coedge.id.face];
                face.normal(face.uv(coedge.id.coedge, whole.translate(faces, (first, t), coedge, coedge.range())))
            })
        };
        self.sample_as_curve(faces, &self.sizing(faces), &normals)
    }

    /// The parameters of the first coedge at which chords meet the sizing function.
    fn sample_as_curve(&mut self, faces: &[PlanFace<'_>], sizing: &Sizing, normals: Normals<'_>) -> Vec<(usize, f64)> {
        let (first, face) = (&self.coedges[0], &faces[self.coedges[0].id.face]);
        let (pcurve, slack) = (face.pcurve(first.id.coedge), sizing.tolerances().slack());
        // The image that healing fitted is close enough for all but fine tolerances.
        let precision = (slack / 2.0).max(1e-13 * face.domain().size).max(first.curve(faces).bounds().rounding());
        let refitted = (pcurve.fit > slack).then(|| pcurve.fitted_image(face.domain(), precision)?.ok()).flatten();
        let (curve, fit) = refitted.as_ref().map_or((first.curve(faces), pcurve.fit), |(curve, fit)| (curve, *fit));
        let polyline = sizing.place_along(curve, normals);
        (self.deviation, self.is_capped) = (polyline.deviation + fit, polyline.is_capped);
        polyline.samples.iter().map(|sample| (0, sample.t)).collect()
    }

    /// Adds a sample for each wish, a coedge's place and its parameter, unless one is within `radius`
    /// already. Returns the new samples' positions, whose anchors are left to number.
    pub(super) fn insert(
        &mut self,
        faces: &[PlanFace<'_>],
        anchors: &[DVec3],
        mut wishes: Vec<(usize, f64)>,
        radius: f64,
    ) -> Vec<DVec3> {
        wishes.retain(|&(member, t)| !self.coedges[member].range().contains(&t));
        if wishes.is_empty() {
            return Vec::new();
        }
        let first = &self.coedges[0];
        let propose = |(member, own): (usize, f64)| {
            let on_edge = self.translate(faces, (&self.coedges[member], own), first, first.range());
            Proposal { member, own, on_edge, point: faces[first.id.face].point(first.id.coedge, on_edge) }
        };
        let mut proposals: Vec<Proposal> = wishes.into_iter().map(propose).collect();
        proposals.sort_by(|a, b| a.on_edge.total_cmp(&b.on_edge));
        let radius = merging_radius(radius, first.curve(faces));

        let mut refined = self.start(self.anchors.len() + proposals.len());
        let (mut added, mut proposals) = (Vec::with_capacity(proposals.len()), proposals.into_iter().peekable());
        for next in 1..self.anchors.len() {
            let mut last = (first.parameters[next - 1], anchors[self.anchors[next - 1] as usize]);
            let (limit, ahead) = (first.parameters[next], anchors[self.anchors[next] as usize]);
            while let Some(proposal) = proposals.next_if(|proposal| proposal.on_edge < limit) {
                if proposal.on_edge > last.0
                    && proposal.point.distance(last.1).min(proposal.point.distance(ahead)) > radius
                {
                    for (member, (coedge, old)) in refined.coedges.iter_mut().zip(&self.coedges).enumerate() {
                        let between = [coedge.range()[1], old.parameters[next]];
                        let translated = || self.translate(faces, (first, proposal.on_edge), old, between);
                        coedge.parameters.push(if member == proposal.member { proposal.own } else { translated() });
                    }
                    refined.anchors.push(UNNUMBERED);
                    added.push(proposal.point);
                    last = (proposal.on_edge, proposal.point);
                }
            }
            refined
                .coedges
                .iter_mut()
                .zip(&self.coedges)
                .for_each(|(new, old)| new.parameters.push(old.parameters[next]));
            refined.anchors.push(self.anchors[next]);
        }
        *self = refined;
        added
    }

    /// The edge with only its first sample, and room for `count`.
    fn start(&self, count: usize) -> Self {
        fn first<T: Copy>(list: &[T], room: usize) -> Vec<T> {
            let mut start = Vec::with_capacity(room);
            start.push(list[0]);
            start
        }
        let coedges = self.coedges.iter().map(|it| SampledCoedge { parameters: first(&it.parameters, count), ..*it });
        Self { coedges: coedges.collect(), anchors: first(&self.anchors, count), ..*self }
    }

    /// The parameter, within `range`, at which one of the edge's coedges passes a point of another.
    fn translate(
        &self,
        faces: &[PlanFace<'_>],
        (from, t): (&SampledCoedge, f64),
        to: &SampledCoedge,
        range: [f64; 2],
    ) -> f64 {
        let [source, target] = [from, to].map(|coedge| coedge.curve(faces));
        if std::ptr::eq(source, target) && from.range() == to.range() {
            return t;
        }
        let [start, end] = from.range();
        let guess = along(to.range(), share(t - start, end - start));
        let fits: f64 = [from, to].iter().map(|it| faces[it.id.face].pcurve(it.id.coedge).fit).sum();
        let near_enough = 2.0 * self.gap + fits + faces[to.id.face].tolerances.slack();
        target.project(source.point(t), guess, rising(range), near_enough).t
    }
}
