//! Finds the edges that sheets share.
//!
//! B-rep edges with two uses are taken at their word. Other sides are matched by geometry: whole
//! ones first, and then the rest, cut at each corner that lies on them.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::corners::{self, PointIndex};
use super::{Edge, EdgeGraph, Leg, Route, Use};
use crate::geometry::Curve;
use crate::plan::measure::{along, rising};
use crate::plan::sheet::{Sheet, Side, Trace};
use crate::tasks::Uneven;

/// A stretch is compared with at most this many different ones between the same two corners.
const MAX_RIVALS: usize = 256;

/// The distance within which sides are one edge.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) enum Reach {
    Given(f64),
    /// Applies to sheets that are much larger than it; smaller ones get less.
    Assumed(f64),
}

/// A stretch of a side between two corners, in rising order of its parameter.
#[derive(Clone, Copy, Debug)]
struct Stretch {
    /// Counts through the sides of all sheets.
    side: usize,
    range: [f64; 2],
    corners: [u32; 2],
}

/// Stretches that are one edge, each with whether it runs against the first.
struct Group {
    members: SmallVec<[(Stretch, bool); 2]>,
    gap: f64,
}

impl Group {
    fn of(stretch: Stretch) -> Self {
        Self { members: smallvec![(stretch, false)], gap: 0.0 }
    }
}

struct Sewer<'s, 'm> {
    /// Each side, with its sheet and its place there.
    sides: Vec<(usize, usize, &'s Side<'m>)>,
    /// `None` for a side whose neighbour the file names.
    reaches: Vec<Option<f64>>,
}

impl EdgeGraph {
    /// The corners and edges of a part's sheets. Edges have only their ends as samples so far.
    pub fn sew(sheets: &[Sheet<'_>], reach: Reach) -> Self {
        let sewer = Sewer::new(sheets, reach);
        let (anchors, ends) = corners::find(sheets, &sewer.reaches);
        let whole = |side: usize| {
            let ([start, end], [first, last]) = (sewer.sides[side].2.range, ends[side]);
            Stretch {
                side,
                range: rising([start, end]),
                corners: if start < end { [first, last] } else { [last, first] },
            }
        };
        let (loose, named): (Vec<_>, Vec<_>) =
            (0..ends.len()).map(whole).partition(|stretch| sewer.reaches[stretch.side].is_some());
        let mut groups = sewer.group_by_id(named);
        let loose = loose.into_iter().filter(|stretch| !sewer.is_point(stretch)).collect();
        let (single, paired): (Vec<_>, Vec<_>) =
            sewer.group_by_shape(loose).into_iter().partition(|group| group.members.len() == 1);
        groups.extend(paired);
        let single: Vec<Stretch> = single.iter().map(|group| group.members[0].0).collect();
        let mut free_corners: Vec<u32> = single.iter().flat_map(|stretch| stretch.corners).collect();
        free_corners.sort_unstable();
        free_corners.dedup();
        let index = PointIndex::new(free_corners.into_iter().map(|corner| (anchors[corner as usize], corner as usize)));
        let cut = single
            .par_iter()
            .uneven()
            .with_min_len(64)
            .flat_map_iter(|stretch| sewer.cut(stretch, &index, &anchors))
            .collect();
        groups.extend(sewer.group_by_shape(cut));

        let corner_users = vec![[usize::MAX, 0]; anchors.len()];
        let routes = ends.into_iter().map(|ends| Route { ends, legs: SmallVec::new() }).collect();
        let sheet_routes =
            sheets.iter().scan(0, |first, sheet| Some(std::mem::replace(first, *first + sheet.sides.len())..*first));
        let mut graph = Self {
            anchors,
            edges: Vec::with_capacity(groups.len()),
            routes,
            sheet_routes: sheet_routes.collect(),
            corner_users,
        };
        groups.iter().for_each(|group| graph.add_edge(group, &sewer));
        for (route, (_, _, side)) in graph.routes.iter_mut().zip(&sewer.sides) {
            let place = |leg: &Leg| (along(graph.edges[leg.edge].uses[leg.user].range(), 0.5) - side.range[0]).abs();
            route.legs.sort_by(|a, b| place(a).total_cmp(&place(b)));
        }
        graph
    }

    fn add_edge(&mut self, group: &Group, sewer: &Sewer<'_, '_>) {
        let mut uses = SmallVec::new();
        for &(Stretch { side: number, range: [low, high], corners }, opposed) in &group.members {
            let (sheet, side, Side { range, .. }) = sewer.sides[number];
            self.routes[number].legs.push(Leg { edge: self.edges.len(), user: uses.len() });
            for corner in corners {
                let [lowest, highest] = &mut self.corner_users[corner as usize];
                (*lowest, *highest) = (sheet.min(*lowest), sheet.max(*highest));
            }
            let parameters = if opposed { vec![high, low] } else { vec![low, high] };
            uses.push(Use { sheet, side, parameters, forward: (range[0] < range[1]) != opposed });
        }
        self.edges.push(Edge { uses, anchors: group.members[0].0.corners.into(), gap: group.gap, deviation: 0.0 });
    }
}

impl<'s, 'm> Sewer<'s, 'm> {
    fn new(sheets: &'s [Sheet<'m>], reach: Reach) -> Self {
        let sides_of = |(index, sheet): (usize, &'s Sheet<'m>)| {
            sheet.sides.iter().enumerate().map(move |(place, side)| (index, place, side))
        };
        let sides: Vec<_> = sheets.iter().enumerate().flat_map(sides_of).collect();
        let mut uses: FxHashMap<u64, usize> = FxHashMap::default();
        for id in sides.iter().filter_map(|(_, _, side)| edge_id(side)) {
            *uses.entry(id).or_default() += 1;
        }
        let mut reaches = Vec::with_capacity(sides.len());
        for sheet in sheets {
            let bounds = std::cell::LazyCell::new(|| sheet.surface().bounds());
            let own = |side: &Side<'_>| {
                2.0 * side.fit
                    + bounds.rounding()
                    + match reach {
                        Reach::Given(distance) => distance,
                        Reach::Assumed(distance) => distance.min(0.01 * bounds.diagonal()),
                    }
            };
            reaches.extend(
                sheet.sides.iter().map(|side| edge_id(side).is_none_or(|id| uses[&id] == 1).then(|| own(side))),
            );
        }
        Self { sides, reaches }
    }

    fn curve(&self, stretch: &Stretch) -> &Curve {
        &self.sides[stretch.side].2.curve
    }

    fn reach(&self, stretch: &Stretch) -> f64 {
        self.reaches[stretch.side].unwrap_or(0.0)
    }

    /// Points evenly inside a stretch, enough to tell it from another between the same corners.
    fn probes(&self, stretch: &Stretch) -> impl Iterator<Item = (f64, glam::DVec3)> + '_ {
        let (curve, range) = (self.curve(stretch), stretch.range);
        let count = curve.points().len().clamp(4, 12);
        (1..count)
            .map(move |i| i as f64 / count as f64)
            .map(move |fraction| (fraction, curve.point(along(range, fraction))))
    }

    /// Whether a stretch collapses to its corner, as at a pole.
    fn is_point(&self, stretch: &Stretch) -> bool {
        let start = self.curve(stretch).point(stretch.range[0]);
        stretch.corners[0] == stretch.corners[1]
            && self.probes(stretch).all(|(_, point)| point.distance(start) <= 2.0 * self.reach(stretch))
    }

    fn group_by_id(&self, stretches: Vec<Stretch>) -> Vec<Group> {
        let (mut groups, mut places): (Vec<Group>, FxHashMap<_, usize>) = Default::default();
        for stretch in stretches {
            let place = *places.entry(edge_id(self.sides[stretch.side].2)).or_insert(groups.len());
            match groups.get_mut(place) {
                Some(group) => group.members.push((stretch, false)),
                None => groups.push(Group::of(stretch)),
            }
        }
        groups
    }

    fn group_by_shape(&self, mut stretches: Vec<Stretch>) -> Vec<Group> {
        let key = |&Stretch { corners: [a, b], .. }: &Stretch| (a.min(b), a.max(b));
        stretches.sort_by_key(key);
        let group_alike = |between_same_corners: &[Stretch]| {
            let mut groups: SmallVec<[Group; 1]> = SmallVec::new();
            for stretch in between_same_corners {
                let first = groups.len().saturating_sub(MAX_RIVALS);
                match groups[first..]
                    .iter_mut()
                    .find_map(|group| Some((self.compare(&group.members[0].0, stretch)?, group)))
                {
                    Some(((opposed, gap), group)) => {
                        group.members.push((*stretch, opposed));
                        group.gap = group.gap.max(gap);
                    }
                    None => groups.push(Group::of(*stretch)),
                }
            }
            groups
        };
        let alike: Vec<_> = stretches.chunk_by(|a, b| key(a) == key(b)).collect();
        alike.into_par_iter().uneven().with_min_len(8).flat_map_iter(group_alike).collect()
    }

    /// If `other` runs along `master`: whether it runs against it, and how far from it.
    fn compare(&self, master: &Stretch, other: &Stretch) -> Option<(bool, f64)> {
        let fits = [master, other].map(|stretch| 2.0 * self.sides[stretch.side].2.fit);
        let reach = (self.reach(master) + fits[1]).min(self.reach(other) + fits[0]);
        let is_closed = master.corners[0] == master.corners[1];
        let opposed = master.corners != other.corners;
        let (mut gap, mut drift) = (0.0_f64, 0.0);
        for (fraction, point) in self.probes(other) {
            let guess = along(master.range, if opposed { 1.0 - fraction } else { fraction });
            let foot = self.curve(master).project(point, guess, master.range, reach);
            if foot.distance > reach {
                return None;
            }
            gap = gap.max(foot.distance);
            drift += (fraction - 0.5) * (foot.t - master.range[0]);
        }
        // Between equal corners, a short stretch can lie on a long one that it is not.
        let middle = self.curve(master).point(along(master.range, 0.5));
        let covers = self.curve(other).project(middle, along(other.range, 0.5), other.range, reach).distance <= reach;
        covers.then_some((if is_closed { drift < 0.0 } else { opposed }, gap))
    }

    /// Cuts a stretch at the corners that lie on it.
    fn cut(&self, stretch: &Stretch, index: &PointIndex, corners: &[glam::DVec3]) -> Vec<Stretch> {
        let (curve, reach, [low, high]) = (self.curve(stretch), self.reach(stretch), stretch.range);
        let others = index.along(curve, stretch.range, reach).into_iter();
        let others = others.filter(|&corner| !stretch.corners.contains(&(corner as u32)));
        let feet = others.map(|corner| (curve.closest_in(corners[corner], stretch.range), corner as u32));
        let on_it = feet.filter(|(foot, _)| foot.distance <= reach && low < foot.t && foot.t < high);
        let mut stops: Vec<(f64, u32)> = on_it.map(|(foot, corner)| (foot.t, corner)).collect();
        stops.extend([(low, stretch.corners[0]), (high, stretch.corners[1])]);
        stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        stops.dedup_by_key(|stop| stop.0);
        stops
            .array_windows()
            .map(|[from, to]| Stretch { side: stretch.side, range: [from.0, to.0], corners: [from.1, to.1] })
            .collect()
    }
}

fn edge_id(side: &Side<'_>) -> Option<u64> {
    if let Trace::Space(edge) = side.trace { Some(edge.id) } else { None }
}
