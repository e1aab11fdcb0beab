//! The sharp corners of a face. No mesh has wide angles in one, and refining for them would never end.

use std::f64::consts::FRAC_PI_3;

use glam::DVec3;

use super::boundary::{Boundary, Chord, Context};
use super::mesh::{Node, orientation};
use crate::plan::measure::along;
use crate::plan::soundness::Stance;

/// How far a corner reaches, as a share of its shorter first chord. By trial.
const REACH: f64 = 0.3;
/// A corner wider than the least angle can be meshed, and only needs a guard against endless halving.
const REACH_IF_WIDE: f64 = 0.02;
/// A corner also reaches as far as it is narrower than this share of that. By trial.
const NARROW: f64 = 0.15;

#[derive(Clone, Copy, Debug)]
struct Corner {
    anchor: u32,
    point: DVec3,
    reach: f64,
    /// How far its two edges both run.
    extent: f64,
    is_below_bound: bool,
}

/// Those under 60°, below which Delaunay refinement need not terminate (Shewchuk 2002).
#[derive(Clone, Debug)]
pub(super) struct SharpCorners(Vec<Corner>);

impl SharpCorners {
    pub fn new(Context { face, graph, .. }: Context<'_, '_>, boundary: &Boundary, bound: f64) -> Self {
        let real = || boundary.segments.iter().filter_map(|segment| Some((segment, segment.chord?)));
        let firsts = real().filter(|(_, chord)| chord.range[0] == face.pcurve(chord.coedge.coedge).range()[0]);
        let mut leaving: Vec<_> = firsts.collect();
        leaving.sort_by_key(|(segment, _)| segment.ends[0].anchor);
        let mut corners = Vec::new();
        for (before, arriving) in real().filter(|(_, it)| it.range[1] == face.pcurve(it.coedge.coedge).range()[1]) {
            let anchor = before.ends[1].anchor;
            let there = &leaving[leaving.partition_point(|(segment, _)| segment.ends[0].anchor < anchor)..];
            for &(after, chord) in there.iter().take_while(|(segment, _)| segment.ends[0].anchor == anchor) {
                let tangent = |Chord { coedge, range }: Chord, [from, to]: [f64; 2]| {
                    face.point(coedge.coedge, along(range, to)) - face.point(coedge.coedge, along(range, from))
                };
                let angle = tangent(arriving, [1.0, 0.99]).angle_between(tangent(chord, [0.0, 0.01]));
                let is_reflex = orientation(before.ends[0].uv, before.ends[1].uv, after.ends[1].uv) < 0.0;
                let is_seam = before.ends[0].anchor == after.ends[1].anchor;
                if angle < FRAC_PI_3 && !is_seam && (!is_reflex || angle < bound) {
                    let [a, point, b] = [before.ends[0].anchor, anchor, after.ends[1].anchor].map(|it| graph.point(it));
                    let is_below_bound = angle < 1.01 * bound;
                    let reach =
                        point.distance(a).min(point.distance(b)) * if is_below_bound { REACH } else { REACH_IF_WIDE };
                    let length = |it: Chord| {
                        face.pcurve(it.coedge.coedge).image.as_ref().map_or(0.0, |it| it.bounds().diagonal())
                    };
                    corners.push(Corner {
                        anchor,
                        point,
                        reach,
                        extent: length(arriving).min(length(chord)),
                        is_below_bound,
                    });
                }
            }
        }
        Self(corners)
    }

    /// Whether a thin triangle is in a corner: its smallest angle is the corner's, or its shortest side is near.
    pub fn excuse(&self, nodes: [&Node; 3], stance: &Stance) -> bool {
        let [a, b, apex] = [0, 1, 2].map(|i| nodes[(stance.shortest() + i) % 3]);
        self.0.iter().any(|corner| {
            let distance = a.shown.distance_squared(corner.point).max(b.shown.distance_squared(corner.point));
            // Between tangent edges the corner stays narrow for a long way.
            let width = stance.sides[stance.shortest()];
            let is_narrow = a.anchor.and(b.anchor).is_some()
                && width < (NARROW * corner.reach).powi(2)
                && distance < corner.extent.powi(2);
            distance <= corner.reach.powi(2)
                || corner.is_below_bound && (is_narrow || apex.anchor == Some(corner.anchor))
        })
    }
}
