//! Turns a vector of each field into a run of vertices.

use fearless_simd::prelude::*;

use super::kernel::Vector;
use crate::mesh::Vertex;

/// Writes a vertex for each lane.
#[inline(always)]
pub(super) fn transpose<S: Simd>(fields: [Vector<S>; 8], out: &mut [Vertex]) {
    let (floats, width): (&mut [f32], _) = (bytemuck::cast_slice_mut(out), Vector::<S>::LEN);
    #[cfg(target_arch = "x86_64")]
    if let (8, Some(avx2)) = (width, fields[0].token().level().as_avx2()) {
        let mut eights = [fearless_simd::f32x8::splat(avx2, 0.0); 8];
        for i in 0..8 {
            eights[i] = fearless_simd::f32x8::from_slice(avx2, fields[i].as_slice());
        }
        return avx2::transpose(avx2, eights, &mut floats[..64]);
    }
    let vertices = shuffle::<S>(shuffle::<S>(shuffle::<S>(fields)));
    for i in 0..8 {
        vertices[i].store_slice(&mut floats[i * width..][..width]);
    }
}

/// A perfect shuffle. Three of them transpose eight vectors.
#[inline(always)]
fn shuffle<S: Simd>(vectors: [Vector<S>; 8]) -> [Vector<S>; 8] {
    let mut shuffled = vectors;
    for i in 0..4 {
        (shuffled[2 * i], shuffled[2 * i + 1]) = vectors[i].interleave(vectors[i + 4]);
    }
    shuffled
}

/// AVX2 is slow to cross between the halves of a register. Within them, it takes a third of the shuffles.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{_mm256_shuffle_ps, _mm256_unpackhi_ps, _mm256_unpacklo_ps};

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, f32x8};

    fearless_simd::kernel!(
        #[inline(always)]
        pub fn transpose(avx2: Avx2, fields: [f32x8<Avx2>; 8], floats: &mut [f32]) {
            for field in [0, 4] {
                let (a, b) = (fields[field].into(), fields[field + 1].into());
                let (c, d) = (fields[field + 2].into(), fields[field + 3].into());
                let (ab, cd) = (_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d));
                let (first, second) = (_mm256_shuffle_ps::<0x44>(ab, cd), _mm256_shuffle_ps::<0xee>(ab, cd));
                let (ab, cd) = (_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d));
                let (third, fourth) = (_mm256_shuffle_ps::<0x44>(ab, cd), _mm256_shuffle_ps::<0xee>(ab, cd));
                for (vertex, halves) in [first, second, third, fourth].into_iter().enumerate() {
                    let (low, high) = f32x8::simd_from(avx2, halves).split();
                    low.store_slice(&mut floats[8 * vertex + field..][..4]);
                    high.store_slice(&mut floats[8 * (vertex + 4) + field..][..4]);
                }
            }
        }
    );
}
