//! Groups the coedges whose edge is known by name.

use rustc_hash::FxHashMap;

use super::{Group, Sewing, Stretch};
use crate::brep::heal::thresholds::{Lengths, SEAM_SHARE_OF_GAP, SEAM_SHARE_OF_PERIOD};
use crate::brep::heal::uv::Identity;

/// A group for each edge. One that a face has split, at its seam or a pole, is split for all its faces.
pub(super) fn groups(sewing: &mut Sewing, stretches: Vec<Stretch>, lengths: Lengths) -> Vec<Group> {
    let mut whole: Vec<Group> = Vec::with_capacity(stretches.len() / 2);
    let mut places = FxHashMap::with_capacity_and_hasher(stretches.len() / 2, Default::default());
    for stretch in stretches {
        let name = match sewing.coedges[stretch.coedge] {
            (face, coedge) if matches!(coedge.identity, Identity::Seam(_)) => Some((face, coedge.identity)),
            (_, coedge) => matches!(coedge.identity, Identity::Stated(..)).then_some((0, coedge.identity)),
        };
        match name.map(|name| *places.entry(name).or_insert(whole.len())).and_then(|place| whole.get_mut(place)) {
            Some(group) => group.members.push((stretch, false)),
            None => whole.push(Group::of(stretch)),
        }
    }
    let mut pieces = Vec::new();
    whole.retain(|group| {
        let is_whole = group.members.iter().all(|(stretch, _)| stretch.range == group.first().range);
        if is_whole {
            sewing.unite_ends(group)
        } else {
            pieces.extend(split(sewing, group, lengths))
        }
        is_whole
    });
    whole.append(&mut pieces);
    whole
}

/// A group for each interval between the ends of stretches of one curve.
fn split(sewing: &mut Sewing, group: &Group, lengths: Lengths) -> Vec<Group> {
    let ends = group.members.iter().flat_map(|(stretch, _)| stretch.range.into_iter().zip(stretch.vertices));
    let mut stops: Vec<(f64, usize)> = ends.collect();
    stops.sort_by(|a, b| a.0.total_cmp(&b.0));
    let near = SEAM_SHARE_OF_PERIOD * (stops[stops.len() - 1].0 - stops[0].0);
    // Two faces whose seams are in line cut their edge at all but the same place.
    stops.dedup_by(|&mut (t, vertex), &mut (kept_t, kept)| {
        let is_own_end = |(stretch, _): &(Stretch, bool)| stretch.range == [kept_t, t];
        let is_close = sewing.points[vertex].distance(sewing.points[kept]) <= SEAM_SHARE_OF_GAP * lengths.gap;
        let is_same = t == kept_t || t - kept_t <= near && is_close && !group.members.iter().any(is_own_end);
        if is_same {
            sewing.vertices.unite(kept, vertex);
        }
        is_same
    });
    let mut groups = vec![Group { members: Default::default(), gap: None }; stops.len() - 1];
    for &(stretch, _) in &group.members {
        let [first, last] = stretch.range.map(|t| stops.partition_point(|stop| stop.0 <= t) - 1);
        if first == last {
            sewing.degenerate.push(stretch);
        }
        for i in first..last {
            let range = [
                if i == first { stretch.range[0] } else { stops[i].0 },
                if i + 1 == last { stretch.range[1] } else { stops[i + 1].0 },
            ];
            groups[i].members.push((Stretch { range, vertices: [stops[i].1, stops[i + 1].1], ..stretch }, false));
        }
    }
    groups.retain(|group| !group.members.is_empty());
    groups
}
