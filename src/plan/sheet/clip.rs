//! Turns trimming loops, as files give them, into sides within the surface's domain.
//!
//! Curves are chained and loops turned so that the face is on their left. What lies outside the
//! domain or on its border is dropped, and the stretches of border that the loops wind round
//! take its place. A hole can therefore bite into an edge, and the rest of that edge still sews.

use std::borrow::Cow;

use glam::DVec2;

use super::{BORDERS, Border, Extent, SheetError, Side, Trace, image};
use crate::geometry::{Curve, GeometryError, Surface};
use crate::model::{Face, Loop};
use crate::plan::measure::{along, rising};
use crate::plan::tolerances::Tolerances;

/// Nearer to the border than this share of the domain is on it.
const ON_BORDER: f64 = 1e-9;
/// A gap between curves that is wider than this share of the domain is always a line.
const WIDEST_JOINT: f64 = 1e-3;

/// The sides and where they meet; `None` if the loops leave the whole surface.
pub(super) fn sides(face: &Face, tolerances: Tolerances) -> Result<Option<(Vec<Side<'_>>, Extent)>, SheetError> {
    if face.loops().is_empty() {
        return Ok(None);
    }
    let surface = face.surface();
    let bounds = surface.bounds();
    let size = bounds.diagonal();
    let precision = (tolerances.slack() / 2.0).clamp(1e-13 * size, 1e-5 * size).max(bounds.rounding());
    let mut clipper =
        Clipper { surface, precision, sides: Vec::new(), joints: Vec::new(), on_border: Default::default() };
    let chains: Vec<Vec<Link<'_>>> = face.loops().iter().map(|trim| clipper.chain(trim)).collect::<Result<_, _>>()?;
    chains.iter().try_for_each(|chain| clipper.clip(chain))?;
    let cuts_inside = !clipper.sides.is_empty();
    let outside_level = i32::from(face.loops().iter().all(Loop::is_hole));
    clipper.add_borders(&chains, outside_level);
    Ok((cuts_inside || clipper.sides.len() != 4).then_some((clipper.sides, Extent::Trimmed(clipper.joints))))
}

/// A curve of a loop, and points along it in the direction that the loop takes it.
struct Link<'m> {
    curve: Cow<'m, Curve>,
    points: Vec<(f64, DVec2)>,
}

impl<'m> Link<'m> {
    fn new(curve: Cow<'m, Curve>) -> Self {
        let spans = curve.knots().spans_in(curve.domain());
        let degree = curve.knots().degree();
        let count = if degree == 1 { 2 } else { (32 * degree).div_ceil(spans.clone().count()).max(2 * degree) };
        let parameters = spans.flat_map(|(_, span)| (1..=count).map(move |i| along(span, i as f64 / count as f64)));
        let points =
            [curve.domain()[0]].into_iter().chain(parameters).map(|t| (t, curve.point(t).truncate())).collect();
        Self { curve, points }
    }

    fn ends(&self) -> [DVec2; 2] {
        [self.points[0].1, self.points[self.points.len() - 1].1]
    }
}

/// A part of the domain's border between two joints, anticlockwise.
struct Stretch {
    border: Border,
    range: [f64; 2],
    joints: [usize; 2],
    /// How often the loops wind round it, but for a constant.
    level: i32,
}

struct Clipper<'m> {
    surface: &'m Surface,
    precision: f64,
    sides: Vec<Side<'m>>,
    joints: Vec<DVec2>,
    /// The joints on each border, with its parameter there, in rising order.
    on_border: [Vec<(f64, usize)>; 4],
}

impl<'m> Clipper<'m> {
    /// A loop's curves head to tail, with lines across the gaps, anticlockwise unless a hole.
    fn chain(&self, trim: &'m Loop) -> Result<Vec<Link<'m>>, GeometryError> {
        let mut links: Vec<Link<'m>> = trim.curves().iter().map(|curve| Link::new(Cow::Borrowed(curve))).collect();
        self.turn_head_to_tail(&mut links);
        let starts: Vec<DVec2> = links.iter().map(|link| link.ends()[0]).collect();
        let mut chain = Vec::new();
        for (link, &next) in links.into_iter().zip(starts.iter().cycle().skip(1)) {
            let end = link.ends()[1];
            chain.push(link);
            let gap = self.surface.point(end.x, end.y).distance(self.surface.point(next.x, next.y));
            if self.distance(end, next) > if gap <= self.precision { WIDEST_JOINT } else { ON_BORDER } {
                chain.push(Link::new(Cow::Owned(Curve::bezier([end.extend(0.0), next.extend(0.0)])?)));
            }
        }
        let area: f64 = polygon(&chain).map(|[a, b]| (a - starts[0]).perp_dot(b - starts[0])).sum();
        if (area < 0.0) != trim.is_hole() {
            chain.reverse();
            chain.iter_mut().for_each(|link| link.points.reverse());
        }
        Ok(chain)
    }

    /// Reverses curves so that the gaps between them add up to least. For each way of taking the
    /// first, the best ways to reach either end of each later one follow from those before it.
    fn turn_head_to_tail(&self, links: &mut [Link<'m>]) {
        let gap = |i: usize, turned: usize, next_turned: usize| {
            self.distance(links[i].ends()[1 - turned], links[(i + 1) % links.len()].ends()[next_turned])
        };
        let best_from = |first: usize| {
            let mut costs = [0, 1].map(|turned| if turned == first { 0.0 } else { f64::INFINITY });
            let mut came_from = Vec::with_capacity(links.len());
            for i in 0..links.len() {
                let options = [0, 1].map(|next| [0, 1].map(|turned| costs[turned] + gap(i, turned, next)));
                came_from.push(options.map(|[kept, turned]| usize::from(turned < kept)));
                costs = options.map(|[kept, turned]| kept.min(turned));
            }
            (costs[first], first, came_from)
        };
        let [kept, turned] = [0, 1].map(best_from);
        let (_, mut state, came_from) = if turned.0 < kept.0 { turned } else { kept };
        for (link, came_from) in links.iter_mut().zip(came_from).rev() {
            state = came_from[state];
            if state == 1 {
                link.points.reverse();
            }
        }
    }

    /// Adds a side for each stretch of a chain that is inside the domain.
    fn clip(&mut self, chain: &[Link<'m>]) -> Result<(), SheetError> {
        let ends: Vec<(usize, bool)> =
            chain.iter().map(|link| link.ends()[0]).map(|uv| (self.joint(uv), self.is_inside(uv))).collect();
        for (i, link) in chain.iter().enumerate() {
            let (first, last) = (ends[i], ends[(i + 1) % chain.len()]);
            let mut start = first.1.then_some((link.points[0].0, first.0));
            for (k, &[(from, _), (to, uv)]) in link.points.array_windows().enumerate() {
                let is_inside = if k + 2 == link.points.len() { last.1 } else { self.is_inside(uv) };
                match (start, is_inside) {
                    (None, true) => start = Some(self.crossing(&link.curve, [to, from])),
                    (Some(begun), false) => {
                        let end = self.crossing(&link.curve, [from, to]);
                        self.add_trim(link, begun, end)?;
                        start = None;
                    }
                    _ => {}
                }
            }
            if let Some(begun) = start {
                self.add_trim(link, begun, (link.points[link.points.len() - 1].0, last.0))?;
            }
        }
        Ok(())
    }

    fn add_trim(&mut self, link: &Link<'m>, start: (f64, usize), end: (f64, usize)) -> Result<(), SheetError> {
        if start.0 != end.0 {
            let (range, joints) = ([start.0, end.0], [start.1, end.1]);
            let curve = Cow::Owned(image::fit(self.surface, &link.curve, rising(range), self.precision)?);
            self.sides.push(Side { curve, range, trace: Trace::Trim(link.curve.clone()), joints, fit: self.precision });
        }
        Ok(())
    }

    /// Where a curve meets the border between a parameter inside and one that is not.
    fn crossing(&mut self, curve: &Curve, [mut inside, mut outside]: [f64; 2]) -> (f64, usize) {
        let depth = |t: f64| self.depths(curve.point(t).truncate()).into_iter().fold(f64::INFINITY, f64::min);
        if depth(outside) < -ON_BORDER {
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = f64::midpoint(inside, outside);
                *if depth(middle) > 0.0 { &mut inside } else { &mut outside } = middle;
            }
        }
        let uv = curve.point(outside).truncate();
        let depths = self.depths(uv);
        let nearest = (0..4).min_by(|&a, &b| depths[a].total_cmp(&depths[b])).unwrap_or(0);
        (outside, self.border_joint(nearest, uv[BORDERS[nearest].along.index()]))
    }

    /// The joint at a parameter of a border. A corner belongs to the border that starts there.
    fn border_joint(&mut self, border: usize, t: f64) -> usize {
        let domain = self.surface.domain();
        let [start, end] = BORDERS[border].range(domain);
        let is_at = |other: f64| ((other - t) / (end - start)).abs() <= 4.0 * ON_BORDER;
        if is_at(end) || (t - end) * (end - start) > 0.0 {
            return self.border_joint((border + 1) % 4, BORDERS[(border + 1) % 4].range(domain)[0]);
        }
        let t = if is_at(start) || (t - start) * (end - start) < 0.0 { start } else { t };
        let stops = &self.on_border[border];
        let place = stops.partition_point(|&(other, _)| other < t);
        let beside = &stops[place.saturating_sub(1)..stops.len().min(place + 1)];
        if let Some(&(_, joint)) = beside.iter().find(|(other, _)| *other == t || is_at(*other)) {
            return joint;
        }
        let joint = self.joint(BORDERS[border].uv(domain, t));
        self.on_border[border].insert(place, (t, joint));
        joint
    }

    /// Adds a side for each stretch of the border, between joints, that the face reaches.
    ///
    /// One probe of the loops tells how deep the face lies on the longest stretch. The rest follows
    /// from the sides that arrive and leave, so the outline closes however near their joints are.
    fn add_borders(&mut self, chains: &[Vec<Link<'m>>], outside_level: i32) {
        let domain = self.surface.domain();
        let corners = [0, 1, 2, 3].map(|i| self.border_joint(i, BORDERS[i].range(domain)[0]));
        let mut arrivals = vec![0; self.joints.len()];
        for &Side { joints: [start, end], .. } in &self.sides {
            arrivals[start] -= 1;
            arrivals[end] += 1;
        }
        let (mut stretches, mut level) = (Vec::new(), 0);
        for (i, border) in BORDERS.into_iter().enumerate() {
            let mut stops = std::mem::take(&mut self.on_border[i]);
            if !border.rises {
                stops.reverse();
            }
            stops.push((border.range(domain)[1], corners[(i + 1) % 4]));
            for &[(from, first), (to, last)] in stops.array_windows() {
                level += arrivals[first];
                stretches.push(Stretch { border, range: [from, to], joints: [first, last], level });
            }
        }
        let length = |stretch: &&Stretch| self.distance(self.joints[stretch.joints[0]], self.joints[stretch.joints[1]]);
        let longest = stretches.iter().max_by(|a, b| length(a).total_cmp(&length(b))).expect("there are four borders");
        let center = DVec2::from(domain.map(|range| along(range, 0.5)));
        let probe = longest.border.uv(domain, along(longest.range, 0.5)).lerp(center, 2.0 * ON_BORDER);
        let base = outside_level + winding(chains, longest.border.along.index(), probe) - longest.level;
        // Loops that cross beside the border leave it a stretch to run twice, or backwards.
        let (fewest, most) = if self.sides.is_empty() { (0, 1) } else { (-1, 2) };
        for Stretch { border, mut range, mut joints, level } in stretches {
            let passes = (base + level).clamp(fewest, most);
            if passes < 0 {
                range.reverse();
                joints.reverse();
            }
            self.sides.extend((0..passes.abs()).map(|_| Side::on_border(self.surface, border, range, joints)));
        }
    }

    fn joint(&mut self, uv: DVec2) -> usize {
        self.joints.push(uv);
        self.joints.len() - 1
    }

    /// How far inside each border a point is, as a share of the domain.
    fn depths(&self, uv: DVec2) -> [f64; 4] {
        let [[u0, u1], [v0, v1]] = self.surface.domain();
        let (u, v) = ((uv.x - u0) / (u1 - u0), (uv.y - v0) / (v1 - v0));
        [v, 1.0 - u, 1.0 - v, u]
    }

    fn is_inside(&self, uv: DVec2) -> bool {
        self.depths(uv).iter().all(|&depth| depth > ON_BORDER)
    }

    /// As a share of the domain.
    fn distance(&self, a: DVec2, b: DVec2) -> f64 {
        ((a - b) / DVec2::from(self.surface.domain().map(|[start, end]| end - start))).length()
    }
}

/// The segments between a chain's points, right round.
fn polygon<'c>(chain: &'c [Link<'_>]) -> impl Iterator<Item = [DVec2; 2]> + 'c {
    let points = chain.iter().flat_map(|link| link.points.iter().map(|&(_, uv)| uv));
    points.clone().zip(points.cycle().skip(1)).map(|(a, b)| [a, b])
}

/// How often the chains wind round a point, counted along `axis`.
fn winding(chains: &[Vec<Link<'_>>], axis: usize, point: DVec2) -> i32 {
    let across = point[1 - axis];
    let crossing = |[a, b]: [DVec2; 2]| {
        let (from, to) = (a[1 - axis], b[1 - axis]);
        // From the nearer end, since the other may be far outside the domain.
        let [near, far] = if (from - across).abs() <= (to - across).abs() { [a, b] } else { [b, a] };
        let t = || along([near[axis], far[axis]], (across - near[1 - axis]) / (far - near)[1 - axis]);
        let crosses = (from <= across) != (to <= across) && t() <= point[axis];
        crosses.then_some(if (to < from) == (axis == 0) { 1 } else { -1 })
    };
    chains.iter().flat_map(|chain| polygon(chain)).filter_map(crossing).sum()
}
