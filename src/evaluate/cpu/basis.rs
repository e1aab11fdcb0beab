//! Basis functions of many samples, laid out in lanes. The twin of `shaders/basis.wgsl`.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::kernel::Along;
use super::{LANES, Lanes};
use crate::geometry::{KnotVector, Sample};
use crate::plan::Axis;

/// Smaller values change no sum, and their products would be subnormal, which is slow.
const SMALLEST: f32 = 1e-15;

/// Samples in blocks of [`LANES`]. The lanes past the last sample hold leftovers.
#[derive(Debug, Default)]
pub(super) struct Table {
    order: usize,
    /// The control point that each sample's first function weighs.
    pub firsts: Vec<u32>,
    texcoords: Vec<Lanes>,
    /// For each block, `order` pairs of value and slope.
    functions: Vec<[Lanes; 2]>,
    /// For one block, the distances to the nearest knots behind and ahead, then the next nearest.
    distances: Vec<[Lanes; 2]>,
}

impl Table {
    #[inline(always)]
    pub fn fill<S: Simd, T>(&mut self, simd: S, knots: &KnotVector, samples: &[T], sample: impl Fn(&T) -> Sample) {
        let (blocks, degree, [start, end]) = (samples.len().div_ceil(LANES), knots.degree(), knots.domain());
        self.order = degree + 1;
        self.firsts.resize(samples.len(), 0);
        self.texcoords.resize(blocks, Lanes::default());
        self.functions.resize(blocks * self.order, Default::default());
        self.distances.resize(degree, Default::default());
        let mut span = Span::of(knots, start.into());
        for (block, (samples, firsts)) in samples.chunks(LANES).zip(self.firsts.chunks_mut(LANES)).enumerate() {
            let texcoords = &mut self.texcoords[block];
            for (lane, (sample, first)) in (0..LANES).zip(samples.iter().map(&sample).zip(firsts)) {
                if !span.holds(sample) {
                    span = Span::of(knots, sample);
                }
                let t = span.measure(sample.t, lane, &mut self.distances);
                (*first, texcoords.0[lane]) = (span.first, ((t - start) / (end - start)) as f32);
            }
            cox_de_boor(simd, &self.distances, &mut self.functions[block * self.order..][..self.order]);
        }
    }

    #[inline(always)]
    pub fn functions(&self, block: usize) -> &[[Lanes; 2]] {
        &self.functions[block * self.order..][..self.order]
    }

    #[inline(always)]
    pub fn texcoords(&self, block: usize) -> &Lanes {
        &self.texcoords[block]
    }

    #[inline(always)]
    pub fn along(&self, block: usize) -> Along<'_> {
        Along { functions: self.functions(block), texcoords: self.texcoords(block), only: None }
    }
}

/// The knots that shape the functions of one span.
struct Span<'a> {
    first: u32,
    behind: &'a [f64],
    ahead: &'a [f64],
    range: [f64; 2],
    /// Whether no span comes before it, and whether none comes after.
    outermost: [bool; 2],
    /// The factor that scales the range of these knots to 1.
    scale: f64,
}

impl<'a> Span<'a> {
    fn of(vector: &'a KnotVector, sample: Sample) -> Self {
        let (degree, index, domain) = (vector.degree(), vector.span(sample), vector.domain());
        let (behind, ahead) = vector.knots()[index + 1 - degree..=index + degree].split_at(degree);
        let range = vector.span_range(index);
        let (outermost, scale) = ([0, 1].map(|end| range[end] == domain[end]), (ahead[degree - 1] - behind[0]).recip());
        Self { first: (index - degree) as u32, behind, ahead, range, outermost, scale }
    }

    #[inline(always)]
    fn holds(&self, Sample { t, below }: Sample) -> bool {
        let [low, high] = self.range;
        (self.outermost[0] | (t > low) | (t == low) & !below) & (self.outermost[1] | (t < high) | (t == high) & below)
    }

    /// Subtracting in f64 keeps the digits of knots far from zero. Returns `t` within the span.
    #[inline(always)]
    fn measure(&self, t: f64, lane: usize, distances: &mut [[Lanes; 2]]) -> f64 {
        let t = t.clamp(self.range[0], self.range[1]);
        for ([behind, ahead], (low, high)) in distances.iter_mut().zip(self.behind.iter().rev().zip(self.ahead)) {
            (behind.0[lane], ahead.0[lane]) = (((t - low) * self.scale) as f32, ((high - t) * self.scale) as f32);
        }
        t
    }
}

/// Only the direction of a derivative is needed, so the slopes are scaled to be differences of
/// numbers that sum to 1: their rounding is then the same at any degree and knot spacing. A span
/// too short for f32 gives NaN, and the kernel gives its vertices up.
#[inline(always)]
fn cox_de_boor<S: Simd>(simd: S, distances: &[[Lanes; 2]], functions: &mut [[Lanes; 2]]) {
    let zero = f32x16::splat(simd, 0.0);
    let mut steepness = zero;
    functions[0][0] = Lanes([1.0; LANES]);
    for level in 1..functions.len() {
        let (mut carried, mut previous) = (zero, zero);
        steepness = zero;
        for (i, [value, slope]) in functions[..level].iter_mut().enumerate() {
            let (behind, ahead) = (distances[level - 1 - i][0].load(simd), distances[i][1].load(simd));
            let ratio = value.load(simd) / (behind + ahead);
            flushed(simd, ahead.mul_add(ratio, carried)).store_array(&mut value.0);
            (previous - ratio).store_array(&mut slope.0);
            (carried, previous, steepness) = (behind * ratio, ratio, steepness + ratio);
        }
        functions[level] = [Lanes(flushed(simd, carried).to_array()), Lanes(previous.to_array())];
    }
    let scale = steepness.recip();
    for [_, slope] in functions {
        (slope.load(simd) * scale).store_array(&mut slope.0);
    }
}

#[inline(always)]
fn flushed<S: Simd>(simd: S, value: f32x16<S>) -> f32x16<S> {
    value.simd_lt(SMALLEST).select(f32x16::splat(simd, 0.0), value)
}

/// A table that is kept while grid after grid asks for the same one.
#[derive(Debug, Default)]
pub(super) struct CachedTable {
    table: Table,
    knots: Vec<f64>,
    axis: Axis,
    range: Range<usize>,
}

impl CachedTable {
    #[inline(always)]
    pub fn get<S: Simd>(&mut self, simd: S, knots: &KnotVector, axis: &Axis, range: Range<usize>) -> &Table {
        let same_samples = self.range == range
            && (Arc::ptr_eq(&self.axis, axis) || self.axis.get(range.clone()) == axis.get(range.clone()));
        if !(same_samples && self.table.order == knots.degree() + 1 && self.knots == knots.knots()) {
            self.table.fill(simd, knots, &axis[range.clone()], |&sample| sample);
            knots.knots().clone_into(&mut self.knots);
            (self.axis, self.range) = (axis.clone(), range);
        }
        &self.table
    }
}
