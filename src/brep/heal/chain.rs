//! Puts curves that should follow one another head to tail.
//!
//! Writers list a loop's curves in any order, or flag some the wrong way round. Curves are first
//! only turned. They are reordered if that still leaves gaps which another order does not.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::thresholds::JOINT_SHARE;
use crate::brep::Coedge;
use crate::geometry::{Bounds, Curve};

/// Finding the nearest end takes a look at all others. Reordering gives up after this many looks.
const MAX_LOOKS: usize = 1 << 21;

/// What chaining needs to know of a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub points: [DVec3; 2],
    pub bounds: Bounds,
}

/// One curve's place in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub curve: usize,
    pub reversed: bool,
}

impl Ends {
    pub fn of(curve: &Curve) -> Self {
        Self { points: curve.domain().map(|t| curve.point(t)), bounds: curve.bounds() }
    }

    pub fn of_coedge(coedge: &Coedge) -> Self {
        let points = coedge.vertices().map(|vertex| vertex.point());
        Self { points, bounds: coedge.edge().curve().map_or(Bounds::of(points), Curve::bounds) }
    }
}

impl Link {
    fn points(self, curves: &[Ends]) -> [DVec3; 2] {
        let [start, end] = curves[self.curve].points;
        if self.reversed { [end, start] } else { [start, end] }
    }
}

/// The curves as a loop, running the way that most of them do; `None` if they are one already.
pub(crate) fn closed(curves: &[Ends]) -> Option<Vec<Link>> {
    let given = || (0..curves.len()).map(|curve| Link { curve, reversed: false });
    if total_gap(curves, given()) == 0.0 {
        return None;
    }
    let mut links = turned(curves, true);
    let size = curves.iter().map(|curve| curve.bounds).fold(Bounds::EMPTY, Bounds::union).diagonal();
    let gaps = total_gap(curves, links.iter().copied());
    if gaps > JOINT_SHARE * size {
        let closes_better = |other: &Vec<Link>| total_gap(curves, other.iter().copied()) < 0.1 * gaps;
        links = nearest_first(curves).filter(closes_better).unwrap_or(links);
    }
    follow_majority(&mut links);
    links.iter().copied().ne(given()).then_some(links)
}

/// The curves as any number of loops.
pub(super) fn several(curves: &[Ends]) -> Option<Vec<Vec<Link>>> {
    let mut links = nearest_first(curves)?.into_iter().peekable();
    let (mut loops, mut current) = (Vec::new(), Vec::<Link>::new());
    while let Some(link) = links.next() {
        current.push(link);
        let end = link.points(curves)[1];
        let onward = links.peek().map_or(f64::INFINITY, |next| end.distance(next.points(curves)[0]));
        if end.distance(current[0].points(curves)[0]) <= onward {
            follow_majority(&mut current);
            loops.push(std::mem::take(&mut current));
        }
    }
    Some(loops)
}

fn follow_majority(links: &mut [Link]) {
    if 2 * links.iter().filter(|link| link.reversed).count() > links.len() {
        links.reverse();
        links.iter_mut().for_each(|link| link.reversed ^= true);
    }
}

fn total_gap(curves: &[Ends], links: impl Iterator<Item = Link> + Clone) -> f64 {
    let ends = links.map(|link| link.points(curves));
    ends.clone().zip(ends.cycle().skip(1)).map(|([_, end], [start, _])| end.distance(start)).sum()
}

/// Turns curves, in the order given, so that the gaps add up to least. For each way of taking the first, the best ways
/// to reach either end of each later one follow from those before it.
pub(crate) fn turned(curves: &[Ends], is_loop: bool) -> Vec<Link> {
    let cost = |i: usize, turn: usize, next_turn: usize| {
        let next = curves.get(i + 1).or(curves.first().filter(|_| is_loop));
        let gap = next.map_or(0.0, |next| curves[i].points[1 - turn].distance(next.points[next_turn]));
        // Both ends of a closed curve fit alike, so a turn has to gain something.
        gap + turn as f64 * JOINT_SHARE * curves[i].bounds.diagonal()
    };
    let best_from = |first: usize| {
        let mut costs = [0, 1].map(|turn| if turn == first { 0.0 } else { f64::INFINITY });
        let mut came_from = Vec::with_capacity(curves.len());
        for i in 0..curves.len() {
            let options = [0, 1].map(|next| [0, 1].map(|turn| costs[turn] + cost(i, turn, next)));
            came_from.push(options.map(|[kept, turned]| usize::from(turned < kept)));
            costs = options.map(|[kept, turned]| kept.min(turned));
        }
        (costs[first], first, came_from)
    };
    let [kept, turned] = [0, 1].map(best_from);
    // Of two curves either could be turned, and then the first stays as it is.
    let margin = curves.first().map_or(0.0, |first| JOINT_SHARE * first.bounds.diagonal());
    let (_, mut turn, came_from) = if turned.0 + margin < kept.0 { turned } else { kept };
    let mut links = vec![Link { curve: 0, reversed: false }; curves.len()];
    for (curve, came_from) in came_from.into_iter().enumerate().rev() {
        turn = came_from[turn];
        links[curve] = Link { curve, reversed: turn == 1 };
    }
    links
}

/// After the first curve, always the one with the nearest end; of several, one that starts there.
fn nearest_first(curves: &[Ends]) -> Option<Vec<Link>> {
    let all =
        || [false, true].into_iter().flat_map(|reversed| (0..curves.len()).map(move |curve| Link { curve, reversed }));
    let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    let mut starting_at: FxHashMap<_, Vec<Link>> = FxHashMap::default();
    all().rev().for_each(|link| starting_at.entry(key(link.points(curves)[0])).or_default().push(link));
    let (mut links, mut is_taken, mut looks) = (Vec::new(), vec![false; curves.len()], MAX_LOOKS);
    let mut joint = curves.first().map_or(DVec3::ZERO, |first| first.points[0]);
    while links.len() < curves.len() {
        let is_left = |link: &Link| !is_taken[link.curve];
        let exact = starting_at.get_mut(&key(joint)).and_then(|there| std::iter::from_fn(|| there.pop()).find(is_left));
        let link = exact.or_else(|| {
            looks = looks.checked_sub(2 * curves.len())?;
            let distance = |link: &Link| link.points(curves)[0].distance_squared(joint);
            all().filter(is_left).min_by(|a, b| distance(a).total_cmp(&distance(b)))
        })?;
        (is_taken[link.curve], joint) = (true, link.points(curves)[1]);
        links.push(link);
    }
    Some(links)
}
