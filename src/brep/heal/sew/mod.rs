//! Finds the edges that faces share.
//!
//! An edge that the file gives two faces is taken at its word. The others are *free*, and are
//! matched by shape in rounds of growing tolerance. What one round has sewn, no later one touches.
//! So a wall, hole or sliver survives if it is wider than the gaps around it, however wide the
//! sewing tolerance is.

mod named;
mod round;
mod vertices;

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::face::LoneFace;
use super::sets::Sets;
use super::thresholds::{FINEST_SEWING_SHARE, Lengths, SEWING_STEP, STRAY_SHARE};
use super::uv::{Identity, UvCoedge};
use crate::geometry::range::{along, rising};
use crate::geometry::{Bounds, Curve};
use crate::progress::{Cancelled, Progress};
use round::Round;

/// A part of a coedge between two vertices, in rising order of its parameter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// Counts through the coedges of all faces.
    pub coedge: usize,
    pub range: [f64; 2],
    /// They count through the vertices of all faces.
    pub vertices: [usize; 2],
}

/// Stretches that are one edge.
#[derive(Clone, Debug)]
pub(super) struct Group {
    /// Each with whether it runs against the first.
    pub members: SmallVec<[(Stretch, bool); 2]>,
    /// The farthest that one is from the first, if they were matched by shape.
    pub gap: Option<f64>,
}

/// The state of a part while it is sewn.
pub(super) struct Sewing<'p> {
    pub faces: &'p [LoneFace<'p>],
    /// Each with its face's place.
    pub coedges: Vec<(usize, &'p UvCoedge)>,
    pub points: Vec<DVec3>,
    /// Which of the points are one vertex.
    pub vertices: Sets,
    pub edges: Vec<Group>,
    /// The stretches that are one point: those at poles, and those that sewing has closed up.
    pub degenerate: Vec<Stretch>,
    /// For each coedge, how far its curve is known to be from where its edge should be.
    doubts: Vec<f64>,
}

impl Group {
    pub fn of(stretch: Stretch) -> Self {
        Self { members: smallvec![(stretch, false)], gap: None }
    }

    fn first(&self) -> &Stretch {
        &self.members[0].0
    }

    /// Three faces at an edge may yet meet a fourth.
    fn is_free(&self) -> bool {
        self.members.len() % 2 == 1
    }
}

/// `shell_of` gives the closed shell that the file puts a face in, if any.
pub(super) fn sew<'p>(
    faces: &'p [LoneFace<'p>],
    shell_of: impl Fn(&LoneFace) -> Option<usize>,
    lengths: Lengths,
    progress: &Progress,
) -> Result<Sewing<'p>, Cancelled> {
    let (mut sewing, stretches) = Sewing::new(faces);
    let (mut free, mut edges): (Vec<_>, Vec<_>) =
        named::groups(&mut sewing, stretches, lengths).into_iter().partition(|group| group.members.len() == 1);
    std::mem::swap(&mut sewing.edges, &mut edges);

    // Solids that touch have edges in the same place, so each has to find its own first.
    let shell = |sewing: &Sewing, group: &Group| shell_of(&faces[sewing.coedges[group.first().coedge].0]);
    free.sort_by_key(|group| shell(&sewing, group));
    let by_shell: Vec<Vec<Group>> =
        free.chunk_by(|a, b| shell(&sewing, a) == shell(&sewing, b)).map(Vec::from).collect();
    free.clear();
    for groups in by_shell {
        let is_in_shell = shell(&sewing, &groups[0]).is_some();
        free.extend(if is_in_shell { sewing.in_rounds(groups, lengths, progress)? } else { groups });
    }
    free = sewing.in_rounds(free, lengths, progress)?;
    if sewing.doubt_trims(&free, lengths) {
        free = Round::new(&mut sewing, &free, widest(lengths), lengths).run(free);
    }
    sewing.edges.append(&mut free);
    sewing.collapse_pinched_edges();
    Ok(sewing)
}

fn widest(lengths: Lengths) -> f64 {
    lengths.sewing.unwrap_or(lengths.gap).min(lengths.size)
}

impl<'p> Sewing<'p> {
    /// Also gives the whole of each coedge that is not degenerate.
    fn new(faces: &'p [LoneFace<'p>]) -> (Self, Vec<Stretch>) {
        let points: Vec<DVec3> = faces.iter().flat_map(|face| &face.work.vertices).map(|vertex| vertex.point).collect();
        let (coedges, edges, degenerate, doubts) = Default::default();
        let mut sewing = Self { faces, coedges, vertices: Sets::new(points.len()), points, edges, degenerate, doubts };
        let (mut stretches, mut by_id, mut first) = (Vec::new(), FxHashMap::default(), 0);
        for (place, face) in faces.iter().enumerate() {
            for (slot, vertex) in (first..).zip(&face.work.vertices) {
                if let Some(name) = vertex.name {
                    sewing.vertices.unite(slot, *by_id.entry(name).or_insert(slot));
                }
            }
            face.work.merges.iter().for_each(|&[a, b]| sewing.vertices.unite(first + a, first + b));
            let rounding = face.stated.surface().bounds().rounding();
            for coedge in &face.coedges {
                let (range, [start, end]) = (coedge.pcurve.range(), coedge.vertices.map(|vertex| first + vertex));
                let vertices = if range[0] < range[1] { [start, end] } else { [end, start] };
                let list = if coedge.pcurve.image.is_some() { &mut stretches } else { &mut sewing.degenerate };
                list.push(Stretch { coedge: sewing.coedges.len(), range: rising(range), vertices });
                sewing.coedges.push((place, coedge));
                sewing.doubts.push(2.0 * coedge.pcurve.fit + coedge.tolerance + rounding);
            }
            first += face.work.vertices.len();
        }
        (sewing, stretches)
    }

    /// Returns what is still free.
    fn in_rounds(
        &mut self,
        mut free: Vec<Group>,
        lengths: Lengths,
        progress: &Progress,
    ) -> Result<Vec<Group>, Cancelled> {
        let finer =
            |tolerance: &f64| Some(tolerance / SEWING_STEP).filter(|&finer| finer > FINEST_SEWING_SHARE * lengths.size);
        let tolerances: Vec<f64> = std::iter::successors(Some(widest(lengths)), finer).collect();
        for (number, &tolerance) in tolerances.iter().rev().enumerate() {
            progress.check()?;
            // The border of an open sheet would go through every round in vain.
            if free.is_empty() || number == 1 && !Round::new(self, &free, widest(lengths), lengths).would_sew(&free) {
                break;
            }
            free = Round::new(self, &free, tolerance, lengths).run(free);
        }
        Ok(free)
    }

    /// A trim curve may be off the curve in space that its file gives with it, and that its neighbour
    /// has too. Counts that as doubt for those that are still free, and returns whether any has more now.
    fn doubt_trims(&mut self, free: &[Group], lengths: Lengths) -> bool {
        let offset = |group: &Group| {
            let (face, UvCoedge { identity: Identity::Trim(trim), .. }) = self.coedges[group.first().coedge] else {
                return None;
            };
            let in_space = &self.faces[face].stated.trims[*trim].in_space;
            let limit = STRAY_SHARE * in_space.iter().map(Curve::bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
            let distance = |point: DVec3| {
                let is_near =
                    |curve: &&Curve| point.distance(point.clamp(curve.bounds().min(), curve.bounds().max())) <= limit;
                in_space
                    .iter()
                    .filter(is_near)
                    .map(|curve| curve.closest_in(point, curve.domain()).distance)
                    .fold(f64::INFINITY, f64::min)
            };
            let ends = group.first().range.map(|t| self.curve(group.first()).point(t));
            let offset =
                self.probes(group.first()).map(|(_, point)| point).chain(ends).map(distance).fold(0.0, f64::max);
            (lengths.sewing.is_none() && offset <= limit && offset > lengths.gap / 4.0)
                .then_some((group.first().coedge, offset))
        };
        let offsets: Vec<(usize, f64)> = free.par_iter().with_min_len(16).filter_map(offset).collect();
        offsets.iter().for_each(|&(coedge, offset)| self.doubts[coedge] = self.doubts[coedge].max(1.5 * offset));
        !offsets.is_empty()
    }

    /// Makes an edge degenerate if its two vertices have become one, though its curve does not close.
    fn collapse_pinched_edges(&mut self) {
        for group in std::mem::take(&mut self.edges) {
            let (stretch, [start, end]) = (group.first(), group.first().vertices.map(|it| self.vertices.leader(it)));
            let is_pinched = start == end && {
                let [first, last] = stretch.range.map(|t| self.curve(stretch).point(t));
                self.probes(stretch).all(|(_, point)| point.distance(first) <= 2.0 * first.distance(last))
            };
            if is_pinched {
                self.degenerate.extend(group.members.iter().map(|&(it, _)| it))
            } else {
                self.edges.push(group)
            }
        }
    }

    fn curve(&self, stretch: &Stretch) -> &'p Curve {
        self.coedges[stretch.coedge].1.pcurve.image.as_deref().expect("only degenerate coedges have no image")
    }

    /// Fractions of a stretch and the points there, enough to tell it from another between the same vertices.
    fn probes(&self, stretch: &Stretch) -> impl Iterator<Item = (f64, DVec3)> + use<'p> {
        let (curve, range) = (self.curve(stretch), stretch.range);
        let count = curve.points().len().clamp(4, 12);
        let fractions = (1..count).map(move |i| i as f64 / count as f64);
        fractions.map(move |fraction| (fraction, curve.point(along(range, fraction))))
    }

    /// Makes the vertices of a group's members those of its first.
    fn unite_ends(&mut self, group: &Group) {
        for &(Stretch { vertices, .. }, opposed) in &group.members[1..] {
            (0..2)
                .for_each(|end| self.vertices.unite(group.first().vertices[end], vertices[end ^ usize::from(opposed)]));
        }
    }
}
