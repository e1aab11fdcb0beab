//! Resolves a boundary that crosses itself in the plane, before it is triangulated.
//!
//! Edges that a file lets graze one another cross by a hair, however finely they are sampled. Their
//! samples are then pushed apart in the plane alone: in space they stay where the neighbours have
//! them, so the mesh still closes. Loops that truly overlap are cut where they cross instead.

use glam::DVec2;

use super::mesh::orientation;
use crate::plan::measure::share;

/// How often crossings are looked for, after earlier ones were resolved.
const MAX_PASSES: usize = 48;
/// The most pairs of segments that one search compares.
const MAX_COMPARISONS: usize = 1 << 25;

/// Closed loops of segments, each of them two of the places.
#[derive(Clone, Debug, Default)]
pub(super) struct Polygon {
    pub places: Vec<DVec2>,
    pub segments: Vec<[u32; 2]>,
}

/// Which end of two crossing segments is taken to be on the wrong side of the other.
#[derive(Clone, Copy)]
enum Suspect {
    /// The face is thin there.
    OnRight,
    /// A gap in the face is thin there.
    OnLeft,
    Nearest,
}

impl Polygon {
    fn ends(&self, segment: usize) -> [DVec2; 2] {
        self.segments[segment].map(|end| self.places[end as usize])
    }

    /// The pairs of segments that cross or touch; `None` if there are too many to resolve.
    pub fn crossings(&self) -> Option<Vec<[usize; 2]>> {
        let boxes: Vec<[DVec2; 2]> =
            (0..self.segments.len()).map(|i| self.ends(i)).map(|[a, b]| [a.min(b), a.max(b)]).collect();
        let whole = boxes.iter().fold([DVec2::MAX, DVec2::MIN], |all, own| [all[0].min(own[0]), all[1].max(own[1])]);
        // The sweep runs the way that has fewer segments side by side.
        let axis = (boxes.iter().map(|[low, high]| high - low).sum::<DVec2>() / (whole[1] - whole[0])).min_position();
        let mut order: Vec<usize> = (0..boxes.len()).collect();
        order.sort_by(|&a, &b| boxes[a][0][axis].total_cmp(&boxes[b][0][axis]));
        let (mut crossings, mut comparisons) = (Vec::new(), 0);
        for (rank, &first) in order.iter().enumerate() {
            for &second in order[rank + 1..].iter().take_while(|&&it| boxes[it][0][axis] <= boxes[first][1][axis]) {
                comparisons += 1;
                let overlap = boxes[first][0].cmple(boxes[second][1]) & boxes[second][0].cmple(boxes[first][1]);
                crossings.extend((overlap.all() && self.meet([first, second])).then_some([first, second]));
            }
            if comparisons > MAX_COMPARISONS || crossings.len() > 4 * boxes.len() + 1024 {
                return None;
            }
        }
        Some(crossings)
    }

    /// Whether two segments whose boxes overlap meet, other than at a place that they share.
    fn meet(&self, [first, second]: [usize; 2]) -> bool {
        let ([a, b], [c, d]) = (self.ends(first), self.ends(second));
        let shared = self.segments[first].map(|end| self.segments[second].iter().position(|&other| other == end));
        let apart = |p: f64, q: f64| p > 0.0 && q > 0.0 || p < 0.0 && q < 0.0;
        match shared {
            [None, None] => {
                !apart(orientation(a, b, c), orientation(a, b, d)) && !apart(orientation(c, d, a), orientation(c, d, b))
            }
            [Some(_), Some(_)] => false,
            [Some(end), None] | [None, Some(end)] => {
                let (joint, own, other) = ([c, d][end], if shared[0].is_some() { b } else { a }, [d, c][end]);
                orientation(joint, own, other) == 0.0 && (own - joint).dot(other - joint) >= 0.0
            }
        }
    }

    /// The same polygon with no crossing, if that takes no place farther than `reach`.
    pub fn pushed_apart(&self, reach: f64) -> Option<Self> {
        [Suspect::OnRight, Suspect::OnLeft, Suspect::Nearest].into_iter().find_map(|suspect| {
            let mut pushed = self.clone();
            for pass in 0..MAX_PASSES {
                let crossings = pushed.crossings()?;
                if crossings.is_empty() {
                    return Some(pushed);
                }
                for pair in crossings {
                    if pushed.meet(pair) {
                        let (end, place) = pushed.way_out(pair, suspect, 1e-4 * reach * (1 + pass) as f64)?;
                        pushed.places[end] = Some(place).filter(|place| place.distance(self.places[end]) <= reach)?;
                    }
                }
            }
            None
        })
    }

    /// An end of either segment, and a place for it that is `clearance` across the other.
    fn way_out(&self, [first, second]: [usize; 2], suspect: Suspect, clearance: f64) -> Option<(usize, DVec2)> {
        let ends = [(first, 0, second), (first, 1, second), (second, 0, first), (second, 1, first)];
        let candidates = ends.into_iter().filter_map(|(own, end, other)| {
            let (number, [a, b]) = (self.segments[own][end], self.ends(other));
            let [point, far] = [end, 1 - end].map(|end| self.ends(own)[end]);
            let side = orientation(a, b, point);
            let to_left = match suspect {
                Suspect::OnRight => (side <= 0.0).then_some(true)?,
                Suspect::OnLeft => (side >= 0.0).then_some(false)?,
                Suspect::Nearest => orientation(a, b, far) >= 0.0,
            };
            let foot = a.lerp(b, share((point - a).dot(b - a), a.distance_squared(b)));
            let clearance = clearance.min(1e-3 * a.distance(b).max(point.distance(far)));
            let across = (b - a).perp().normalize_or(DVec2::X) * if to_left { clearance } else { -clearance };
            (!self.segments[other].contains(&number)).then_some((foot.distance(point), number as usize, foot + across))
        });
        candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, end, place)| (end, place))
    }

    /// Cuts the segments where they cross or touch, and returns which of the old ones each is a part of.
    pub fn cut_at_crossings(&mut self) -> Option<Vec<usize>> {
        let mut sources: Vec<usize> = (0..self.segments.len()).collect();
        for _ in 0..MAX_PASSES {
            let crossings = self.crossings()?;
            if crossings.is_empty() {
                return Some(sources);
            }
            let mut cuts: Vec<(usize, u32)> = crossings.into_iter().flat_map(|pair| self.cuts(pair)).collect();
            let progress =
                |&(segment, at): &(usize, u32)| self.places[at as usize].distance_squared(self.ends(segment)[0]);
            // From each segment's far end, so that what is left of it still holds the other cuts.
            cuts.sort_by(|a, b| a.0.cmp(&b.0).then(progress(b).total_cmp(&progress(a))));
            for (segment, at) in cuts {
                if !self.segments[segment].contains(&at) {
                    let end = std::mem::replace(&mut self.segments[segment][1], at);
                    self.segments.push([at, end]);
                    sources.push(sources[segment]);
                }
            }
            self.merge_equal_places();
            let is_long: Vec<bool> = self.segments.iter().map(|[from, to]| from != to).collect();
            sources = sources.into_iter().zip(&is_long).filter_map(|(source, keep)| keep.then_some(source)).collect();
            self.segments.retain(|[from, to]| from != to);
        }
        None
    }

    /// Where two segments that meet have to be cut. An end that all but lies on the other serves for both.
    fn cuts(&mut self, [first, second]: [usize; 2]) -> Vec<(usize, u32)> {
        let touches = |&(segment, end): &(usize, u32)| {
            let ([a, b], point) = (self.ends(segment), self.places[end as usize]);
            let foot = a.lerp(b, share((point - a).dot(b - a), a.distance_squared(b)));
            !self.segments[segment].contains(&end) && foot.distance(point) <= 1e-9 * a.distance(b)
        };
        let ends = [(first, second), (second, first)].map(|(own, other)| self.segments[other].map(|end| (own, end)));
        if let Some(cut) = ends.into_iter().flatten().find(touches) {
            return vec![cut];
        }
        let ([a, b], [c, d]) = (self.ends(first), self.ends(second));
        self.places.push(a.lerp(b, share((c - a).perp_dot(d - c), (b - a).perp_dot(d - c))));
        [first, second].map(|segment| (segment, self.places.len() as u32 - 1)).into()
    }

    fn merge_equal_places(&mut self) {
        let mut first_at = rustc_hash::FxHashMap::default();
        for end in self.segments.as_flattened_mut() {
            *end = *first_at.entry((self.places[*end as usize] + 0.0).to_array().map(f64::to_bits)).or_insert(*end);
        }
    }
}
