//! One round of sewing, at one tolerance.
//!
//! The free edges' vertices are gathered into clusters. Edges between the same two clusters are
//! compared: whole ones first, and then the rest, cut at each cluster that lies on them. Only the
//! vertices of edges that match are merged, so a narrow feature that meets nothing keeps its shape.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::vertices::{self, PointIndex, Reach};
use super::{Group, Sewing, Stretch};
use crate::brep::domain::Domain;
use crate::brep::heal::thresholds::{Lengths, SEWING_SHARE_OF_SURFACE, SHORTEST_STUB};
use crate::geometry::range::along;
use crate::tasks::Uneven;

/// An edge is compared with at most this many different ones between the same two clusters.
const MAX_RIVALS: usize = 256;

pub(super) struct Round<'s, 'p> {
    sewing: &'s mut Sewing<'p>,
    tolerance: f64,
    lengths: Lengths,
    /// The free vertices, by their sets' leaders.
    vertices: Vec<usize>,
    /// For each end of a free edge, its cluster's leader: a place among the vertices.
    cluster_of: FxHashMap<usize, usize>,
    reaches: Vec<(DVec3, Reach)>,
    index: PointIndex,
    largest_doubt: f64,
    /// The pairs of clusters that a free edge joins, the lower first.
    joined: FxHashSet<[usize; 2]>,
}

impl<'s, 'p> Round<'s, 'p> {
    pub fn new(sewing: &'s mut Sewing<'p>, free: &[Group], tolerance: f64, lengths: Lengths) -> Self {
        let (mut vertices, mut reaches, mut places) = (Vec::new(), Vec::<(DVec3, Reach)>::new(), FxHashMap::default());
        let mut cluster_of = FxHashMap::with_capacity_and_hasher(free.len(), Default::default());
        for stretch in free.iter().map(Group::first) {
            for end in stretch.vertices {
                let vertex = sewing.vertices.leader(end);
                let place = *places.entry(vertex).or_insert(vertices.len());
                if place == vertices.len() {
                    vertices.push(vertex);
                    reaches.push((sewing.points[vertex], Reach::default()));
                }
                reaches[place].1 = reaches[place].1.max(reach(sewing, stretch, tolerance, lengths));
                cluster_of.extend([(end, place), (vertex, place)]);
            }
        }
        let index = PointIndex::new(reaches.iter().map(|&(point, _)| point).zip(0..));
        let leaders = vertices::clusters(&reaches, &index);
        cluster_of.values_mut().for_each(|place| *place = leaders[*place]);
        let largest_doubt = reaches.iter().map(|(_, reach)| reach.doubt).fold(0.0, f64::max);
        let joined = free.iter().map(|group| in_order(group.first().vertices.map(|end| cluster_of[&end]))).collect();
        Self { sewing, tolerance, lengths, vertices, cluster_of, reaches, index, largest_doubt, joined }
    }

    /// Whether running the round would change anything.
    pub fn would_sew(&self, free: &[Group]) -> bool {
        let changes = |group: &Group| self.is_point(group) || self.cut(group).len() > 1;
        self.match_up(free.to_vec()).len() < free.len() || free.par_iter().with_min_len(64).any(changes)
    }

    /// Sews what matches, and returns what is still free.
    pub fn run(mut self, free: Vec<Group>) -> Vec<Group> {
        let (points, long): (Vec<Group>, Vec<Group>) = free.into_iter().partition(|group| self.is_point(group));
        let (unmatched, mut sewn): (Vec<Group>, Vec<Group>) = self.match_up(long).into_iter().partition(Group::is_free);
        let pieces: Vec<Group> =
            unmatched.par_iter().uneven().with_min_len(64).flat_map_iter(|it| self.cut(it)).collect();
        let mut free = unmatched;
        if pieces.len() > free.len() {
            let (unmatched, matched): (Vec<Group>, Vec<Group>) =
                self.match_up(pieces).into_iter().partition(Group::is_free);
            free = rejoined(unmatched);
            sewn.extend(matched);
        }
        sewn.iter().chain(&free).for_each(|group| self.sewing.unite_ends(group));
        let kept = self.collapse(points, &sewn, &free);
        self.sewing.edges.append(&mut sewn);
        free.extend(kept);
        free
    }

    fn reach(&self, stretch: &Stretch) -> Reach {
        reach(self.sewing, stretch, self.tolerance, self.lengths)
    }

    fn clusters(&self, stretch: &Stretch) -> [usize; 2] {
        stretch.vertices.map(|vertex| self.cluster_of[&vertex])
    }

    fn face(&self, stretch: &Stretch) -> usize {
        self.sewing.coedges[stretch.coedge].0
    }

    /// Whether an edge is within one cluster, all along.
    fn is_point(&self, group: &Group) -> bool {
        let (stretch, [first, last]) = (group.first(), self.clusters(group.first()));
        first == last && group.members.len() == 1 && {
            let (start, reach) = (self.sewing.curve(stretch).point(stretch.range[0]), self.reach(stretch));
            self.sewing.probes(stretch).all(|(_, point)| point.distance(start) <= 2.0 * reach.with(reach))
        }
    }

    /// Makes those short edges degenerate that are all that is left open at their cluster, or whose
    /// ends sewing has joined. Returns the others. A small hole in one face is no gap, and stays.
    fn collapse(&mut self, mut points: Vec<Group>, sewn: &[Group], free: &[Group]) -> Vec<Group> {
        if points.is_empty() {
            return points;
        }
        let ends = |groups: &[Group]| groups.iter().flat_map(|it| self.clusters(it.first())).collect::<FxHashSet<_>>();
        let (mut is_junction, is_open) = (ends(sewn), ends(free));
        let Sewing { edges, vertices, coedges, .. } = &mut *self.sewing;
        let joins_faces =
            |it: &&Group| it.members.iter().any(|(one, _)| coedges[one.coedge].0 != coedges[it.first().coedge].0);
        let of_earlier_rounds = edges.iter().filter(joins_faces).flat_map(|group| group.first().vertices);
        is_junction.extend(of_earlier_rounds.filter_map(|vertex| self.cluster_of.get(&vertices.leader(vertex))));
        let mut face_at = FxHashMap::default();
        for stretch in points.iter().map(Group::first) {
            let ([cluster, _], face) = (self.clusters(stretch), self.face(stretch));
            if *face_at.entry(cluster).or_insert(face) != face || self.is_pole(stretch) {
                is_junction.insert(cluster);
            }
        }
        points.retain(|group| {
            let (stretch, [cluster, _]) = (*group.first(), self.clusters(group.first()));
            let [start, end] = stretch.vertices.map(|vertex| self.sewing.vertices.leader(vertex));
            let collapses = is_junction.contains(&cluster) && (start == end || !is_open.contains(&cluster));
            if collapses {
                self.sewing.vertices.unite(start, end);
                self.sewing.degenerate.push(stretch);
            }
            !collapses
        });
        points
    }

    /// Whether a short edge is a pole that does not quite close, and not the end of a thin tube.
    fn is_pole(&self, stretch: &Stretch) -> bool {
        let (face, coedge) = self.sewing.coedges[stretch.coedge];
        let loosely =
            || Domain::new(self.sewing.faces[face].stated.surface.clone(), None, 2.0 * self.reach(stretch).tolerance);
        coedge.pcurve.border().is_some_and(|border| loosely().poles[border].is_some())
    }

    /// Merges the groups that run along one another.
    fn match_up(&self, mut groups: Vec<Group>) -> Vec<Group> {
        let key = |group: &Group| in_order(self.clusters(group.first()));
        groups.sort_by_cached_key(key);
        let rivals: Vec<&[Group]> = groups.chunk_by(|a, b| key(a) == key(b)).collect();
        rivals.into_par_iter().uneven().with_min_len(8).flat_map_iter(|rivals| self.match_rivals(rivals)).collect()
    }

    fn match_rivals(&self, rivals: &[Group]) -> SmallVec<[Group; 2]> {
        let mut groups: SmallVec<[Group; 2]> = SmallVec::new();
        for rival in rivals {
            let first = groups.len().saturating_sub(MAX_RIVALS);
            match groups[first..]
                .iter_mut()
                .find_map(|group| Some((self.compare(group.first(), rival.first())?, group)))
            {
                Some(((opposed, gap), group)) => {
                    group.members.extend(rival.members.iter().map(|&(stretch, against)| (stretch, against != opposed)));
                    group.gap = Some(group.gap.unwrap_or(0.0).max(gap + rival.gap.unwrap_or(0.0)));
                }
                None => groups.push(rival.clone()),
            }
        }
        let part = |group: Group| -> SmallVec<[Group; 2]> {
            match group.members[..] {
                [(a, _), (b, _)] if self.is_sliver(&a, &b, group.gap) => [a, b].map(Group::of).into(),
                _ => [group].into_iter().collect(),
            }
        };
        groups.into_iter().flat_map(part).collect()
    }

    /// Whether two edges that match have nothing but their face between them, which sewing would shut.
    /// The two sides of a seam have all of the face between them, and those of a slit have no gap.
    fn is_sliver(&self, a: &Stretch, b: &Stretch, gap: Option<f64>) -> bool {
        self.face(a) == self.face(b) && gap.unwrap_or(0.0) > self.reach(a).doubt && {
            let t = along(a.range, 0.5);
            let point = self.sewing.curve(a).point(t);
            let other = self.sewing.curve(b).closest_in(point, b.range).t;
            let [from, to] =
                [(a, t), (b, other)].map(|(stretch, t)| self.sewing.coedges[stretch.coedge].1.pcurve.uv(t));
            let between = self.sewing.faces[self.face(a)].work.domain.point(from.lerp(to, 0.43));
            between.distance(point) <= self.reach(a).with(self.reach(b))
        }
    }

    /// If `other` runs along `first`: whether it runs against it, and how far from it.
    fn compare(&self, first: &Stretch, other: &Stretch) -> Option<(bool, f64)> {
        let (reach, [curve, other_curve]) =
            (self.reach(first).with(self.reach(other)), [first, other].map(|it| self.sewing.curve(it)));
        let (ends, other_ends) = (self.clusters(first), self.clusters(other));
        let (opposed, mut drift) = (ends != other_ends, 0.0);
        let mut widest = (0.0, 0.5, along(first.range, 0.5));
        for (fraction, point) in self.sewing.probes(other) {
            let guess = along(first.range, if opposed { 1.0 - fraction } else { fraction });
            let foot = curve.project(point, guess, first.range, reach);
            if foot.distance > reach {
                return None;
            } else if foot.distance > widest.0 {
                widest = (foot.distance, fraction, foot.t);
            }
            drift += (fraction - 0.5) * (foot.t - first.range[0]);
        }
        // Between equal vertices, a short edge can lie on a long one that it is not.
        let middle = curve.point(along(first.range, 0.5));
        let covers = other_curve.project(middle, along(other.range, 0.5), other.range, reach).distance <= reach;
        let gap = || self.true_gap([(first, widest.2), (other, along(other.range, widest.1))]).min(widest.0);
        covers.then(|| (if ends[0] == ends[1] { drift < 0.0 } else { opposed }, gap()))
    }

    /// The distance across the edge between two places. Fitted images would add their own error to it.
    fn true_gap(&self, places: [(&Stretch, f64); 2]) -> f64 {
        let [a, b] = places.map(|(stretch, t)| {
            let (face, coedge) = self.sewing.coedges[stretch.coedge];
            coedge.pcurve.point_in_space(&self.sewing.faces[face].work.domain, t)
        });
        let tangent = self.sewing.curve(places[0].0).derivatives(places[0].1).dt.normalize_or_zero();
        (b - a).reject_from_normalized(tangent).length()
    }

    /// Cuts an edge at the clusters that lie on it.
    fn cut(&self, group: &Group) -> SmallVec<[Group; 1]> {
        let (stretch, own) = (group.first(), self.clusters(group.first()));
        let (curve, reach, [low, high]) = (self.sewing.curve(stretch), self.reach(stretch), stretch.range);
        let near = self.index.along(curve, stretch.range, reach.with(Reach { doubt: self.largest_doubt, ..reach }));
        // A vertex just beyond reach of the edge's end is most likely that end, and a wider round will say so.
        // Cutting there would leave a stub. It is a vertex of its own if a short edge leads to it.
        let stub = (SHORTEST_STUB * reach.tolerance).min(super::widest(self.lengths));
        let is_apart = |place: usize, end: usize| {
            self.reaches[place].0.distance(self.reaches[end].0) > stub || self.joined.contains(&in_order([place, end]))
        };
        let others = near.into_iter().filter(|&place| {
            self.cluster_of[&self.vertices[place]] == place
                && own.iter().all(|&end| end != place && is_apart(place, end))
        });
        let on_it = others.filter(|_| group.members.len() == 1).filter_map(|place| {
            let (point, other) = self.reaches[place];
            let foot = curve.closest_in(point, stretch.range);
            (foot.distance <= reach.with(other) && low < foot.t && foot.t < high)
                .then_some((foot.t, self.vertices[place]))
        });
        let mut stops: Vec<(f64, usize)> = on_it.collect();
        if stops.is_empty() {
            return [group.clone()].into();
        }
        stops.extend([(low, stretch.vertices[0]), (high, stretch.vertices[1])]);
        stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        stops.dedup_by_key(|stop| stop.0);
        let piece =
            |[from, to]: &[(f64, usize); 2]| Stretch { range: [from.0, to.0], vertices: [from.1, to.1], ..*stretch };
        stops.array_windows().map(piece).map(Group::of).collect()
    }
}

fn in_order([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

fn reach(sewing: &Sewing, stretch: &Stretch, tolerance: f64, lengths: Lengths) -> Reach {
    let most = SEWING_SHARE_OF_SURFACE * sewing.faces[sewing.coedges[stretch.coedge].0].work.domain.size;
    Reach { tolerance: tolerance.min(lengths.sewing.unwrap_or(most)), doubt: sewing.doubts[stretch.coedge] }
}

/// Undoes the cuts that found no partner on either side.
fn rejoined(mut free: Vec<Group>) -> Vec<Group> {
    free.sort_by(|a, b| {
        a.first().coedge.cmp(&b.first().coedge).then(a.first().range[0].total_cmp(&b.first().range[0]))
    });
    free.dedup_by(|later, kept| match (&later.members[..], &mut kept.members[..]) {
        ([(later, _)], [(kept, _)]) if later.coedge == kept.coedge && later.range[0] == kept.range[1] => {
            (kept.range[1], kept.vertices[1]) = (later.range[1], later.vertices[1]);
            true
        }
        _ => false,
    });
    free
}
