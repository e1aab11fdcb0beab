//! Nets and parameters in 32 bits, with nothing lost to their size or their distance from zero.

use std::ops::Range;

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::layout::{self, Control, Ramp};
use crate::evaluate::net::Net;
use crate::geometry::{KnotVector, Sample};

/// The steps in a unit of a net: the inverse of WGSL `QUANTUM`. Differences still fit in an `i32`.
const QUANTA: f64 = (1 << 30) as f64;
/// Lighter weights are raised to this share of the heaviest, so that no kernel divides by zero.
/// The kernels give up on the vertices that this changes.
const LIGHTEST: f64 = 1e-30;
/// A narrower span is widened to this share of its knots' range, so that its second derivatives
/// fit in f32.
const NARROWEST: f64 = 1e-15;

/// Steps that differ by less than this share are equal, as far as f32 can tell.
const EVEN: f64 = 1e-7;

/// Appends a net's control points, and returns the length of their unit. That and the scale of
/// the weights are powers of two, so most edits leave the other points' bytes as they were.
pub(crate) fn pack_net(net: &Net, origin: DVec3, controls: &mut Vec<Control>) -> f32 {
    let all = (0..net.points.len()).map(|index| net.control(index, origin));
    let largest = all.clone().fold(DVec4::splat(1e-200), |largest, control| largest.max(control.abs()));
    let unit = power_of_two_above(largest.xyz().max_element());
    let scale = DVec3::splat((QUANTA / unit).min(f64::MAX)).extend(power_of_two_above(largest.w).recip());
    controls.extend(all.map(|control| control * scale).map(|control| Control {
        // Truncation keeps them below `QUANTA`.
        point: control.xyz().as_ivec3().into(),
        weight: control.w.max(LIGHTEST) as f32,
    }));
    unit as f32
}

/// A parameter as the shaders take it. One that is on a knot comes out equal to that knot's.
pub(crate) fn fraction(t: f64, [start, end]: [f64; 2]) -> f32 {
    ((t - start) / (end - start)) as f32
}

fn power_of_two_above(value: f64) -> f64 {
    2.0 * f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// A span that has its entry in WGSL `spans`.
pub(crate) struct Span {
    index: usize,
    pub entry: u32,
    pub range: [f64; 2],
    /// Its width in the units of the entry.
    pub width: f64,
}

impl Span {
    /// The span of a sample: `latest` again, or a new entry.
    pub fn of(knots: &KnotVector, sample: Sample, latest: Option<Self>, spans: &mut Vec<f32>) -> Self {
        match latest {
            Some(span) if span.range[0] < sample.t && sample.t < span.range[1] => span,
            Some(span) if span.index == knots.span(sample) => span,
            _ => Self::new(knots, knots.span(sample), spans),
        }
    }

    pub fn new(vector: &KnotVector, index: usize, spans: &mut Vec<f32>) -> Self {
        let (degree, knots, [low, high]) = (vector.degree(), vector.knots(), vector.span_range(index));
        let extent = knots[index + degree] - knots[index + 1 - degree];
        let is_bezier = [knots[index + 1 - degree], knots[index + degree]] == [low, high];
        let entry = spans.len() as u32;
        spans.extend([degree as f32, (index - degree) as f32, f32::from(is_bezier)]);
        if !is_bezier {
            let distances = (0..degree).flat_map(|i| [low - knots[index - i], knots[index + 1 + i] - high]);
            spans.extend(distances.map(|distance| (distance / extent) as f32));
        }
        Self { index, entry, range: [low, high], width: ((high - low) / extent).max(NARROWEST) }
    }

    pub(super) fn pack(&self, t: f64, domain: [f64; 2], record: usize) -> layout::Sample {
        let [low, high] = self.range;
        let t = t.max(low).min(high);
        let [behind, ahead] = [t - low, high - t].map(|distance| (distance / (high - low) * self.width) as f32);
        let texcoord = fraction(t, domain);
        layout::Sample { span: self.entry, record: record as u32, behind, ahead, texcoord }
    }
}

/// The rows of a strip.
#[derive(Clone)]
pub(super) struct Band {
    pub rows: Range<usize>,
    pub ramp: Ramp,
}

/// Cuts some rows of an axis into strips of up to `height`. A ramp always covers the whole of its span's rows, so
/// that no vertex depends on where a grid is cut.
pub(super) fn bands(knots: &KnotVector, axis: &[Sample], rows: Range<usize>, height: usize) -> Vec<Band> {
    let (mut bands, mut row) = (Vec::new(), rows.start);
    while row < rows.end {
        let span = knots.span(axis[row]);
        let first = axis[..row].partition_point(|&sample| knots.span(sample) < span);
        let end = row + axis[row..].partition_point(|&sample| knots.span(sample) <= span);
        let (mut ramp, last) = (ramp(knots, &axis[first..end]).unwrap_or_default(), end.min(rows.end));
        for top in (row..last).step_by(height) {
            ramp.texcoords[3] = (top - first) as f32;
            bands.push(Band { rows: top..last.min(top + height), ramp });
        }
        row = last;
    }
    bands
}

fn ramp(knots: &KnotVector, samples: &[Sample]) -> Option<Ramp> {
    let &[first, .., last] = samples else { return None };
    let steps = (samples.len() - 1) as f64;
    let step = (last.t - first.t) / steps;
    if knots.degree() > 3 || !samples.windows(2).all(|pair| (pair[1].t - pair[0].t - step).abs() < EVEN * step) {
        return None;
    }
    let (mut entry, domain) = (Vec::new(), knots.domain());
    let span = Span::of(knots, first, None, &mut entry);
    // The entry has three numbers and a pair of zeros before the further knots' pairs.
    let [below, above, further_below, further_above] = [5, 6, 7, 8].map(|at| entry.get(at).copied().unwrap_or(0.0));
    let [first, last] = [first, last].map(|sample| span.pack(sample.t, domain, 0));
    let stride = step / (span.range[1] - span.range[0]) * span.width;
    Some(Ramp {
        knots: [below, further_below, above, further_above],
        parameters: [first.behind, last.ahead, stride as f32, steps as f32],
        texcoords: [first.texcoord, last.texcoord, (step / (domain[1] - domain[0])) as f32, 0.0],
    })
}
