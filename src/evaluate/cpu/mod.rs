//! The tuned path: f32, with SIMD chosen at run time, and threads.
//!
//! No lane depends on its neighbours, so a vertex has the same bits however the work is cut.

mod basis;
mod implicit;
mod kernel;
mod local_net;
mod transpose;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use glam::DVec3;

use self::basis::{CachedTable, Table};
use self::kernel::{Along, Section};
use self::local_net::LocalNet;
use super::net::Net;
use super::reference;
use super::share::{self, Share};
use crate::geometry::{KnotVector, Sample};
use crate::mesh::Vertex;
use crate::model::Shape;
use crate::plan::{Chunk, FaceLayout, Layout, Piece, Plan, Rectangle, Samples};

/// The samples of a block: one register with AVX-512, two with AVX2, four with NEON.
const LANES: usize = 16;
/// The blocks of columns that walk down a strip together. Their sections stay in the first-level
/// cache, while each row's stores are long enough for the prefetcher.
const TILE: usize = 8;
/// How many loose samples have their bases computed at a time.
const BATCH: usize = 8 * LANES;
/// The fewest vertices that repay a hand-off to another thread.
const SHARE: usize = 1 << 14;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

#[derive(Debug)]
pub(super) struct Cpu {
    level: Level,
    workers: Vec<Worker>,
}

impl Cpu {
    pub fn new(level: Level) -> Self {
        Self { level, workers: Vec::new() }
    }

    pub fn evaluate(&mut self, plan: &Plan, chunk: &Chunk, vertices: &mut [Vertex]) {
        let (level, shares) = (self.level, share::split(plan, chunk, vertices, SHARE));
        self.workers.resize_with(self.workers.len().max(shares.len()), Worker::default);
        let fill = |(share, worker): (Share, &mut Worker)| {
            share.for_each_run(plan, |piece, samples, vertices| {
                if dispatch!(level, simd => worker.run(simd, plan, piece, samples, vertices)) {
                    reference::mend(plan, piece, piece.vertices(samples).start, vertices);
                }
            });
        };
        share::for_each(shares.into_iter().zip(&mut self.workers).collect(), fill);
    }
}

/// The scratch space of one share, kept from chunk to chunk. Its methods return whether they
/// gave up on any vertex.
#[derive(Debug, Default)]
struct Worker {
    columns: CachedTable,
    rows: CachedTable,
    loose: [Table; 2],
    local_net: LocalNet,
    sections: [Section; TILE],
}

/// A face's control net, the origin of its vertices, and the sign of its normals.
struct OrientedNet<'a> {
    net: Net<'a>,
    v: &'a KnotVector,
    origin: DVec3,
    side: f32,
}

impl Worker {
    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, plan: &Plan, piece: &Piece, samples: &Samples, out: &mut [Vertex]) -> bool {
        if let (Shape::Implicit(surface), Some(contour)) = (plan.shape(piece), piece.contour()) {
            return implicit::evaluate(surface, &contour.crossings[piece.vertices(samples)], contour.flipped, out);
        }
        let (net, origin) = (Net::of(plan.shape(piece)), piece.origin);
        self.local_net.forget();
        let oriented =
            |face: &FaceLayout, v| OrientedNet { net, v, origin, side: if face.flipped { -1.0 } else { 1.0 } };
        match (&piece.layout, samples, net.v) {
            (Layout::Face(face), _, Some(v)) => {
                let ((loose, rectangles), oriented) = (face.split(samples), oriented(face, v));
                let (first, mut rest) = out.split_at_mut(loose.len());
                let mut gave_up = !loose.is_empty() && self.loose(simd, &oriented, loose, first);
                for rectangle in rectangles {
                    let own;
                    (own, rest) = rest.split_at_mut(rectangle.columns.len() * rectangle.rows.len());
                    gave_up |= self.grid(simd, &oriented, rectangle, own);
                }
                gave_up
            }
            (Layout::Curve(axis), Samples::Curve(range), None) => {
                self.curve(simd, (&net, origin), &axis[range.clone()], out)
            }
            _ => unreachable!("a piece is laid out for its shape"),
        }
    }

    /// The rows of one span of v are a strip. Each column is summed along u once for all of them.
    #[inline(always)]
    fn grid<S: Simd>(
        &mut self,
        simd: S,
        oriented: &OrientedNet,
        Rectangle { axes, columns, rows }: Rectangle,
        out: &mut [Vertex],
    ) -> bool {
        let (width, stride) = (columns.len(), oriented.net.stride() as u32);
        let columns = self.columns.get(simd, oriented.net.u, axes[0], columns);
        let rows = self.rows.get(simd, oriented.v, axes[1], rows);
        let (mut gave_up, mut top) = (false, 0);
        for strip in rows.firsts.chunk_by(u32::eq) {
            for tile in (0..width.div_ceil(LANES)).step_by(TILE) {
                let blocks = tile..width.div_ceil(LANES).min(tile + TILE);
                for (block, section) in blocks.clone().zip(&mut self.sections) {
                    let firsts = lanes(&columns.firsts, block).map(|first| first * stride + strip[0]);
                    let functions = columns.functions(block);
                    section.contract(simd, (&oriented.net, oriented.origin), &mut self.local_net, &firsts, functions);
                }
                for row in top..top + strip.len() {
                    let v = Along { only: Some(row % LANES), ..rows.along(row / LANES) };
                    let out = &mut out[row * width..][..width];
                    for (block, section) in blocks.clone().zip(&self.sections) {
                        prefetch(simd, out.as_ptr().wrapping_add(block * LANES + width.max(TILE * LANES)));
                        gave_up |= section.surface(
                            simd,
                            columns.texcoords(block),
                            v,
                            oriented.side,
                            &mut out[block * LANES..],
                        );
                    }
                }
            }
            top += strip.len();
        }
        gave_up
    }

    #[inline(always)]
    fn loose<S: Simd>(&mut self, simd: S, oriented: &OrientedNet, samples: &[[Sample; 2]], out: &mut [Vertex]) -> bool {
        let ([in_u, in_v], section) = (&mut self.loose, &mut self.sections[0]);
        let (mut gave_up, stride) = (false, oriented.net.stride() as u32);
        for (samples, out) in samples.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            in_u.fill(simd, oriented.net.u, samples, |&[u, _]| u);
            in_v.fill(simd, oriented.v, samples, |&[_, v]| v);
            for (block, out) in out.chunks_mut(LANES).enumerate() {
                let (u, v) = (lanes(&in_u.firsts, block), lanes(&in_v.firsts, block));
                let firsts = std::array::from_fn(|lane| u[lane] * stride + v[lane]);
                section.contract(
                    simd,
                    (&oriented.net, oriented.origin),
                    &mut self.local_net,
                    &firsts,
                    in_u.functions(block),
                );
                gave_up |= section.surface(simd, in_u.texcoords(block), in_v.along(block), oriented.side, out);
            }
        }
        gave_up
    }

    #[inline(always)]
    fn curve<S: Simd>(&mut self, simd: S, net: (&Net, DVec3), samples: &[Sample], out: &mut [Vertex]) -> bool {
        let (table, section) = (&mut self.loose[0], &mut self.sections[0]);
        let mut gave_up = false;
        for (samples, out) in samples.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            table.fill(simd, net.0.u, samples, |&sample| sample);
            for (block, out) in out.chunks_mut(LANES).enumerate() {
                section.contract(simd, net, &mut self.local_net, &lanes(&table.firsts, block), table.functions(block));
                gave_up |= section.curve(simd, table.texcoords(block), out);
            }
        }
        gave_up
    }
}

/// One block of a list. Lanes past the end repeat the last entry, so that they load no other local net.
#[inline(always)]
fn lanes(list: &[u32], block: usize) -> [u32; LANES] {
    let rest = &list[block * LANES..];
    rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|lane| rest[lane.min(rest.len() - 1)]))
}

/// Asks for a block's memory ahead of its stores, which would otherwise stall the arithmetic
/// behind them. The address may be past the end of the vertices.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn prefetch<S: Simd>(simd: S, block: *const Vertex) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn line(sse2: Sse2, address: *const Vertex) {
                _mm_prefetch::<_MM_HINT_T0>(address.cast());
            }
        );
        if let Some(sse2) = simd.level().as_sse2() {
            (0..LANES).step_by(2).for_each(|vertex| line(sse2, block.wrapping_add(vertex)));
        }
    }
}
