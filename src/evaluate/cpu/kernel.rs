//! The arithmetic on one block of samples, a sample to a lane. The twin of
//! `shaders/surface.wgsl` and `shaders/curve.wgsl`.
//!
//! Everything here is inlined into the function that `dispatch!` compiles for each instruction
//! set. That is also why loops stand where `map` and closures would read better.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};
use glam::DVec3;

use super::local_net::LocalNet;
use super::transpose::transpose;
use super::{LANES, Lanes};
use crate::evaluate::net::{FAINT_SLOPE, FAINT_WEIGHT, Net};
use crate::mesh::Vertex;

/// A net summed along u, for a block of samples: what is left of each is a curve in v.
#[derive(Debug, Default)]
pub(super) struct Section {
    /// Each lane's [`LocalNet::frame`].
    frame: [Lanes; 4],
    /// For each control point of the curve: its x, y, z and w, and their slopes along u.
    controls: Vec<[[Lanes; 4]; 2]>,
}

/// As many lanes as one register holds. Sums over a whole block would not fit AVX2's registers.
pub(super) type Vector<S> = <S as Simd>::f32s;

/// The homogeneous shape and its slopes.
struct Sums<S: Simd> {
    h: [Vector<S>; 4],
    hu: [Vector<S>; 4],
    hv: [Vector<S>; 4],
}

/// A register of vertices, one field to a vector, and which of them f32 can be trusted with.
struct Vertices<S: Simd> {
    position: [Vector<S>; 3],
    normal: [Vector<S>; 3],
    sound: S::mask32s,
}

/// Where a block's samples are in one parameter: its functions with their slopes, and its texcoords.
#[derive(Clone, Copy)]
pub(super) struct Along<'a> {
    pub functions: &'a [[Lanes; 2]],
    pub texcoords: &'a Lanes,
    /// If set, every sample uses this lane's values, as all samples in a row of a grid have the same v.
    pub only: Option<usize>,
}

impl Along<'_> {
    #[inline(always)]
    fn read<S: Simd>(self, simd: S, lanes: &Lanes, first: usize) -> Vector<S> {
        match self.only {
            Some(lane) => Vector::<S>::splat(simd, lanes.0[lane]),
            None => lanes.vector(simd, first),
        }
    }
}

impl Lanes {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, first: usize) -> Vector<S> {
        Vector::<S>::from_slice(simd, &self.0[first..][..Vector::<S>::LEN])
    }

    /// Sets the masked lanes, or all of them with a plain store, since masked stores are slow on some processors.
    #[inline(always)]
    fn merge<S: Simd>(&mut self, simd: S, lanes: Option<mask32x16<S>>, value: f32x16<S>) {
        match lanes {
            Some(lanes) => lanes.select(value, self.load(simd)).store_array(&mut self.0),
            None => value.store_array(&mut self.0),
        }
    }
}

impl Section {
    /// Sums along u. `firsts` has the first control point of each lane's local net. Neighbouring
    /// samples mostly share one, so a pass for each distinct one beats gathering.
    #[inline(always)]
    pub fn contract<S: Simd>(
        &mut self,
        simd: S,
        (net, origin): (&Net, DVec3),
        local_net: &mut LocalNet,
        firsts: &[u32; LANES],
        functions: &[[Lanes; 2]],
    ) {
        let order = net.orders()[1];
        self.controls.resize(order, Default::default());
        let mut pending = u16::MAX;
        while pending != 0 {
            let first = firsts[pending.trailing_zeros() as usize];
            let sharing = u32x16::load_array_ref(simd, firsts).simd_eq(first);
            let lanes = (pending != u16::MAX).then_some(sharing);
            pending &= !(sharing.to_bitmask() as u16);
            local_net.load(net, first, origin);
            for (frame, value) in self.frame.iter_mut().zip(local_net.frame) {
                frame.merge(simd, lanes, f32x16::splat(simd, value));
            }
            for (j, [point, slope]) in self.controls.iter_mut().enumerate() {
                let [mut h, mut hu] = [[f32x16::splat(simd, 0.0); 4]; 2];
                for (i, [value, slope]) in functions.iter().enumerate() {
                    let control = &local_net.controls[i * order + j];
                    for c in 0..4 {
                        h[c] = value.load(simd).mul_add(control[c], h[c]);
                        hu[c] = slope.load(simd).mul_add(control[c], hu[c]);
                    }
                }
                for c in 0..4 {
                    point[c].merge(simd, lanes, h[c]);
                    slope[c].merge(simd, lanes, hu[c]);
                }
            }
        }
    }

    /// Writes a block of a surface, as far as there is room. `side` is -1 to turn the normals over,
    /// else 1. Returns whether it gave any vertex up, and left it a zero normal.
    #[inline(always)]
    pub fn surface<S: Simd>(&self, simd: S, u: &Lanes, v: Along, side: f32, out: &mut [Vertex]) -> bool {
        let mut gave_up = false;
        for first in registers::<S>(out.len()) {
            let Sums { h, hu, hv } = self.sum(simd, v, first);
            let point = scaled::<S>([h[0], h[1], h[2]], h[3].recip());
            let (du, dv) = (direction::<S>(point, hu), direction::<S>(point, hv));
            let cross = [
                du[1].mul_sub(dv[2], du[2] * dv[1]),
                du[2].mul_sub(dv[0], du[0] * dv[2]),
                du[0].mul_sub(dv[1], du[1] * dv[0]),
            ];
            let (area, speeds) = (square::<S>(cross), square::<S>(du) + square::<S>(dv));
            let vertices = Vertices::<S> {
                position: self.place(simd, point, first),
                normal: scaled::<S>(cross, Vector::<S>::splat(simd, side) / area.sqrt()),
                sound: area.simd_gt(speeds * (FAINT_SLOPE * FAINT_SLOPE)) & h[3].simd_gt(FAINT_WEIGHT),
            };
            gave_up |= vertices.store([u.vector(simd, first), v.read(simd, v.texcoords, first)], &mut out[first..]);
        }
        gave_up
    }

    /// The same for a curve, with tangents for normals. It has nothing to sum along v.
    #[inline(always)]
    pub fn curve<S: Simd>(&self, simd: S, u: &Lanes, out: &mut [Vertex]) -> bool {
        let v = Along { functions: &[[Lanes([1.0; LANES]); 2]], texcoords: &Lanes([0.0; LANES]), only: Some(0) };
        let mut gave_up = false;
        for first in registers::<S>(out.len()) {
            let Sums { h, hu, .. } = self.sum(simd, v, first);
            let point = scaled::<S>([h[0], h[1], h[2]], h[3].recip());
            let tangent = direction::<S>(point, hu);
            let speed = square::<S>(tangent).sqrt();
            let vertices = Vertices::<S> {
                position: self.place(simd, point, first),
                normal: scaled::<S>(tangent, speed.recip()),
                sound: speed.simd_gt(FAINT_SLOPE) & h[3].simd_gt(FAINT_WEIGHT),
            };
            gave_up |= vertices.store([u.vector(simd, first), v.read(simd, v.texcoords, first)], &mut out[first..]);
        }
        gave_up
    }

    /// Sums one register of lanes along v.
    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, v: Along, first: usize) -> Sums<S> {
        let zero = [Vector::<S>::splat(simd, 0.0); 4];
        let mut sums = Sums::<S> { h: zero, hu: zero, hv: zero };
        for ([point, along_u], [value, slope]) in self.controls.iter().zip(v.functions) {
            let (value, slope) = (v.read(simd, value, first), v.read(simd, slope, first));
            for c in 0..4 {
                let point = point[c].vector(simd, first);
                sums.h[c] = point.mul_add(value, sums.h[c]);
                sums.hv[c] = point.mul_add(slope, sums.hv[c]);
                sums.hu[c] = along_u[c].vector(simd, first).mul_add(value, sums.hu[c]);
            }
        }
        sums
    }

    #[inline(always)]
    fn place<S: Simd>(&self, simd: S, mut point: [Vector<S>; 3], first: usize) -> [Vector<S>; 3] {
        for (coordinate, origin) in point.iter_mut().zip(&self.frame) {
            *coordinate = coordinate.mul_add(self.frame[3].vector(simd, first), origin.vector(simd, first));
        }
        point
    }
}

/// The first lane of each register of a block that has room for `count` vertices.
#[inline(always)]
fn registers<S: Simd>(count: usize) -> impl Iterator<Item = usize> {
    let width = Vector::<S>::LEN;
    (0..count.min(LANES).div_ceil(width)).map(move |register| register * width)
}

impl<S: Simd> Vertices<S> {
    /// Writes as many as there is room for. Returns whether it gave any up.
    #[inline(always)]
    fn store(self, [u, v]: [Vector<S>; 2], out: &mut [Vertex]) -> bool {
        let ([x, y, z], [nx, ny, nz], width) = (self.position, self.normal, Vector::<S>::LEN);
        let fields = [x, y, z, nx, ny, nz, u, v];
        match out.get_mut(..width) {
            Some(out) => transpose::<S>(fields, out),
            None => {
                let mut whole = [Vertex::default(); LANES];
                transpose::<S>(fields, &mut whole);
                out.copy_from_slice(&whole[..out.len()]);
            }
        }
        !self.sound.all_true() && give_up(self.sound.to_bitmask(), out.iter_mut().take(width))
    }
}

#[cold]
fn give_up<'a>(sound: u64, vertices: impl Iterator<Item = &'a mut Vertex>) -> bool {
    let mut gave_up = false;
    for (_, vertex) in vertices.enumerate().filter(|(lane, _)| sound >> lane & 1 == 0) {
        (vertex.normal, gave_up) = ([0.0; 3], true);
    }
    gave_up
}

/// The quotient rule, without the division by the weight: H′ − w′·S.
#[inline(always)]
fn direction<S: Simd>([x, y, z]: [Vector<S>; 3], slope: [Vector<S>; 4]) -> [Vector<S>; 3] {
    let fall = -slope[3];
    [x.mul_add(fall, slope[0]), y.mul_add(fall, slope[1]), z.mul_add(fall, slope[2])]
}

#[inline(always)]
fn scaled<S: Simd>([x, y, z]: [Vector<S>; 3], factor: Vector<S>) -> [Vector<S>; 3] {
    [x * factor, y * factor, z * factor]
}

#[inline(always)]
fn square<S: Simd>([x, y, z]: [Vector<S>; 3]) -> Vector<S> {
    x.mul_add(x, y.mul_add(y, z * z))
}
