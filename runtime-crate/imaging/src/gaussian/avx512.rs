//! The passes of the blur with AVX-512's permutes, which the compiler does not think of. The
//! arithmetic is that of the portable passes. Each does whole blocks and says how far it got.

use crate::plane::{FIRST_WHOLE, block};
use std::arch::x86_64::*;
use std::mem::transmute;
use vsc_system::simd::{Level, level};

const LANES: usize = 8;

pub(super) fn down(rows: &[&[u8]], weights: &[f64], out: &mut [f64]) -> usize {
    // SAFETY: that level has every feature that the function enables.
    if level() == Level::Avx512 {
        unsafe { down_bytes(rows, weights, out) }
    } else {
        0
    }
}

/// `padded` has a margin on each side of the radius, rounded up to whole vectors.
pub(super) fn across(padded: &[f64], weights: &[f64], out: &mut [f64]) -> usize {
    // SAFETY: that level has every feature that the function enables.
    if level() == Level::Avx512 {
        unsafe { across_doubles(padded, weights, out) }
    } else {
        0
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn counting_from(first: usize) -> __m512i {
    _mm512_add_epi64(
        _mm512_set1_epi64(first as i64),
        _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7),
    )
}

/// Adds opposite rows as 16-bit words. One permute then makes eight of them into doubles, by putting
/// them in the low bits of [`FIRST_WHOLE`].
#[target_feature(enable = "avx512f,avx512bw")]
fn down_bytes(rows: &[&[u8]], weights: &[f64], out: &mut [f64]) -> usize {
    const BLOCK: usize = 64;
    const LOWEST_WORDS: __mmask32 = 0x1111_1111;
    let bias = _mm512_set1_pd(FIRST_WHOLE);
    let words = |row: &[u8], start: usize| {
        // SAFETY: both types are 64 bytes for which every pattern is valid.
        let [low, high] = unsafe { transmute::<[u8; BLOCK], [__m256i; 2]>(*block(row, start)) };
        [_mm512_cvtepu8_epi16(low), _mm512_cvtepu8_epi16(high)]
    };
    let biased = |words: [__m512i; 2], v: usize| {
        let indices = counting_from(v % 4 * LANES);
        _mm512_castsi512_pd(_mm512_mask_permutexvar_epi16(
            _mm512_castpd_si512(bias),
            LOWEST_WORDS,
            indices,
            words[v / 4],
        ))
    };
    let (befores, rest) = rows.split_at(weights.len());
    let blocks = out.as_chunks_mut::<BLOCK>().0;
    for (out, start) in blocks.iter_mut().zip((0..).step_by(BLOCK)) {
        let centre = words(rest[0], start);
        let (mut sums, mut biased_twice) = ([bias; BLOCK / LANES], [bias; BLOCK / LANES]);
        for v in 0..sums.len() {
            sums[v] = _mm512_sub_pd(biased(centre, v), bias);
            biased_twice[v] = _mm512_add_pd(biased(centre, v), sums[v]);
        }
        for ((&weight, before), after) in weights.iter().zip(befores.iter().rev()).zip(&rest[1..]) {
            let (before, after) = (words(before, start), words(after, start));
            let both = [
                _mm512_add_epi16(before[0], after[0]),
                _mm512_add_epi16(before[1], after[1]),
            ];
            for v in 0..sums.len() {
                let excess = _mm512_sub_pd(biased(both, v), biased_twice[v]);
                sums[v] = _mm512_fmadd_pd(_mm512_set1_pd(weight), excess, sums[v]);
            }
        }
        // SAFETY: both types are 64 doubles.
        *out = unsafe { transmute::<[__m512d; BLOCK / LANES], [f64; BLOCK]>(sums) };
    }
    blocks.len() * BLOCK
}

/// Shifts vectors in registers, since a shifted load would straddle two cache lines.
#[target_feature(enable = "avx512f")]
fn across_doubles(padded: &[f64], weights: &[f64], out: &mut [f64]) -> usize {
    const VECTORS: usize = 4;
    const BLOCK: usize = VECTORS * LANES;
    let load = |start: usize| {
        // SAFETY: both types are 40 doubles.
        unsafe { transmute::<[f64; BLOCK + LANES], [__m512d; VECTORS + 1]>(*block(padded, start)) }
    };
    let margin = weights.len().next_multiple_of(LANES);
    let blocks = out.as_chunks_mut::<BLOCK>().0;
    for (out, start) in blocks.iter_mut().zip((margin..).step_by(BLOCK)) {
        let [mut sums @ .., _] = load(start);
        let mut twice = sums;
        for centre in &mut twice {
            *centre = _mm512_add_pd(*centre, *centre);
        }
        for (group, weights) in weights.chunks(LANES).enumerate() {
            let (before, after) = (
                load(start - (group + 1) * LANES),
                load(start + group * LANES),
            );
            let (mut back, mut forward, one) =
                (counting_from(LANES), counting_from(0), _mm512_set1_epi64(1));
            for &weight in weights {
                (back, forward) = (_mm512_sub_epi64(back, one), _mm512_add_epi64(forward, one));
                for v in 0..VECTORS {
                    let both = _mm512_add_pd(
                        _mm512_permutex2var_pd(before[v], back, before[v + 1]),
                        _mm512_permutex2var_pd(after[v], forward, after[v + 1]),
                    );
                    sums[v] = _mm512_fmadd_pd(
                        _mm512_set1_pd(weight),
                        _mm512_sub_pd(both, twice[v]),
                        sums[v],
                    );
                }
            }
        }
        // SAFETY: both types are 32 doubles.
        *out = unsafe { transmute::<[__m512d; VECTORS], [f64; BLOCK]>(sums) };
    }
    blocks.len() * BLOCK
}
