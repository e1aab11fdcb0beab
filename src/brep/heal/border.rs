//! Closes loops along the border of a box in (u, v).
//!
//! Coedges stop on the border where they were cut at a seam, or left the domain. Going round it,
//! the depth of the face rises by one where a coedge arrives and falls where one leaves. Each
//! stretch between such stops becomes as many coedges as the face is deep there, so the loops close
//! however near their stops are. A stretch of a seam and its twin are one edge.

use std::sync::Arc;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::HealError;
use super::thresholds::ON_BORDER;
use super::uv::{self, Identity, UvCoedge, Workpiece, area_of};
use crate::brep::Pcurve;
use crate::brep::domain::{BORDERS, Domain, UvBox};
use crate::geometry::Curve;
use crate::geometry::range::{along, rising};

/// The stops give depths only up to a constant. This settles it.
#[derive(Clone, Copy)]
pub(super) enum Depth<'p> {
    /// The least that leaves the face an area.
    Least,
    /// What this says at a point, counting along an axis. Depths are kept within the range.
    Probed(&'p dyn Fn(usize, DVec2) -> i32, [i32; 2]),
}

/// A part of the border between two stops, anticlockwise.
#[derive(Clone, Copy)]
struct Stretch {
    border: usize,
    range: [f64; 2],
    /// Its place along its border, from the lowest parameter.
    place: usize,
    depth: i32,
}

/// Places on the border that are one point in space have one name.
#[derive(PartialEq, Eq, Hash)]
enum Name {
    Pole(usize),
    At([u64; 2]),
}

pub(super) fn close(
    work: &mut Workpiece,
    coedges: &mut Vec<UvCoedge>,
    uv_box: UvBox,
    depth: Depth,
) -> Result<(), HealError> {
    let domain = Arc::clone(&work.domain);
    let mut stretches = stretches(&domain, coedges, uv_box);
    let (base, [least, most]) = match depth {
        Depth::Least => (least_base(coedges, &stretches, uv_box), [0, i32::MAX]),
        Depth::Probed(depth_at, range) => (probed_base(&stretches, uv_box, depth_at), range),
    };
    stretches.iter_mut().for_each(|stretch| stretch.depth = (stretch.depth + base).clamp(least, most));

    let mut vertices = FxHashMap::default();
    for (uv, vertex) in coedges.iter().flat_map(|coedge| coedge.pcurve.ends().into_iter().zip(coedge.vertices)) {
        if (0..4).any(|border| is_on(border, uv_box, uv)) {
            work.merges.push([*vertices.entry(name(&domain, uv_box, uv)).or_insert(vertex), vertex]);
        }
    }
    let mut images: [Option<Arc<Curve>>; 4] = Default::default();
    for Stretch { border, range, place, depth } in stretches.into_iter().filter(|stretch| stretch.depth != 0) {
        let mut pcurve = Pcurve::on_border(border, uv_box, range);
        let ends = pcurve.ends().map(|uv| {
            *vertices.entry(name(&domain, uv_box, uv)).or_insert_with(|| work.add_vertex(domain.point(uv), None))
        });
        let mut identity = Identity::Unknown;
        if domain.poles[border].is_none() {
            // Both sides of a seam take the curve of the lower.
            let is_seam = domain.is_seam(BORDERS[border]);
            let source = if is_seam && BORDERS[border].end == 1 { (border + 2) % 4 } else { border };
            if images[source].is_none() {
                images[source] = Some(isocurve(&domain, source, uv_box)?.into());
            }
            pcurve.image.clone_from(&images[source]);
            identity = if is_seam { Identity::Seam(2 * place + border % 2) } else { identity };
        }
        let mut coedge = UvCoedge::new(pcurve, ends, identity);
        if depth < 0 {
            coedge.reverse();
        }
        coedges.extend(std::iter::repeat_n(coedge, depth.unsigned_abs() as usize));
    }
    Ok(())
}

fn is_on(border: usize, uv_box: UvBox, uv: DVec2) -> bool {
    uv[BORDERS[border].along.other().index()] == BORDERS[border].across(uv_box)
}

fn name(domain: &Domain, uv_box: UvBox, uv: DVec2) -> Name {
    let wrapped = |i: usize| if domain.periodic[i] && uv[i] == uv_box[i][1] { uv_box[i][0] } else { uv[i] };
    let pole = (0..4).find(|&border| domain.poles[border].is_some() && is_on(border, uv_box, uv));
    pole.map_or_else(|| Name::At([0, 1].map(|i| (wrapped(i) + 0.0).to_bits())), Name::Pole)
}

/// All stretches, anticlockwise from the lowest corner, with depths that start from an arbitrary zero.
fn stretches(domain: &Domain, coedges: &mut [UvCoedge], uv_box: UvBox) -> Vec<Stretch> {
    let stops = [0, 1, 2, 3].map(|border| stops(domain, coedges, uv_box, border));
    let mut arrivals: FxHashMap<[u64; 2], i32> = FxHashMap::default();
    let key = |uv: DVec2| (uv + 0.0).to_array().map(f64::to_bits);
    for (coedge, end) in (0..coedges.len()).flat_map(|coedge| [(coedge, 0), (coedge, 1)]) {
        let uv = coedges[coedge].pcurve.end_mut(end);
        if let Some(border) = (0..4).find(|&border| is_on(border, uv_box, *uv)) {
            let (stops, t) = (&stops[border], &mut uv[BORDERS[border].along.index()]);
            let after = stops.partition_point(|stop| stop < t).clamp(1, stops.len() - 1);
            *t = if *t - stops[after - 1] <= stops[after] - *t { stops[after - 1] } else { stops[after] };
            *arrivals.entry(key(*uv)).or_default() += 2 * end as i32 - 1;
        }
    }
    let (mut stretches, mut depth) = (Vec::with_capacity(4), 0);
    for (border, stops) in stops.iter().enumerate() {
        for i in 0..stops.len() - 1 {
            let place = if BORDERS[border].rises { i } else { stops.len() - 2 - i };
            let range =
                if BORDERS[border].rises { [stops[place], stops[place + 1]] } else { [stops[place + 1], stops[place]] };
            depth += arrivals.get(&key(BORDERS[border].uv(uv_box, range[0]))).unwrap_or(&0);
            stretches.push(Stretch { border, range, place, depth });
        }
    }
    stretches
}

/// The rising parameters of a border's corners and of the coedges' ends on it, or on the other side
/// of its seam. Those that differ only by rounding are one.
fn stops(domain: &Domain, coedges: &[UvCoedge], uv_box: UvBox, border: usize) -> Vec<f64> {
    let (axis, is_seam) = (BORDERS[border].along.index(), domain.is_seam(BORDERS[border]));
    let [low, high] = uv_box[axis];
    let near = 4.0 * ON_BORDER * (high - low);
    let ends = coedges.iter().flat_map(|coedge| coedge.pcurve.ends());
    let on_it = ends.filter(|&uv| is_on(border, uv_box, uv) || is_seam && is_on((border + 2) % 4, uv_box, uv));
    let mut stops: Vec<f64> = on_it.map(|uv| uv[axis]).filter(|&t| low + near < t && t < high - near).collect();
    stops.extend([low, high]);
    stops.sort_by(f64::total_cmp);
    stops.dedup_by(|later, kept| *later - *kept <= near && *later != high);
    stops
}

fn least_base(coedges: &[UvCoedge], stretches: &[Stretch], uv_box: UvBox) -> i32 {
    let lowest = stretches.iter().map(|stretch| stretch.depth).min().unwrap_or(0);
    let along_border = stretches.iter().flat_map(|stretch| {
        let ends = stretch.range.map(|t| BORDERS[stretch.border].uv(uv_box, t));
        std::iter::repeat_n(ends, (stretch.depth - lowest) as usize)
    });
    i32::from(area_of(uv::segments(coedges).chain(along_border)) <= 0.0) - lowest
}

/// One probe, just inside the longest stretch, is the least likely to meet a loop.
fn probed_base(stretches: &[Stretch], uv_box: UvBox, depth_at: &dyn Fn(usize, DVec2) -> i32) -> i32 {
    let share = |stretch: &&Stretch| {
        let ([low, high], [start, end]) = (rising(stretch.range), uv_box[BORDERS[stretch.border].along.index()]);
        (high - low) / (end - start)
    };
    let longest = stretches.iter().max_by(|a, b| share(a).total_cmp(&share(b))).expect("there are four borders");
    let (border, center) = (BORDERS[longest.border], DVec2::from(uv_box.map(|range| along(range, 0.5))));
    let probe = border.uv(uv_box, along(longest.range, 0.5)).lerp(center, 2.0 * ON_BORDER);
    depth_at(border.along.index(), probe) - longest.depth
}

/// The curve in space along one border of the box.
fn isocurve(domain: &Domain, border: usize, uv_box: UvBox) -> Result<Curve, HealError> {
    let (along, mut strip) = (BORDERS[border].along, domain.surface().domain());
    let ([low, high], rounding) =
        (uv_box[along.index()], ON_BORDER * (uv_box[along.index()][1] - uv_box[along.index()][0]));
    strip[along.index()] = [low + rounding, high - rounding];
    let across = domain.wrapped(along.other().index(), BORDERS[border].across(uv_box).into());
    Ok(domain.unrolled(strip)?.isocurve_at(along, across))
}
