//! Rotation of bytes with AVX-512 VBMI: a tile's patch sits in three registers, and byte permutes
//! fetch the neighbours of eight points at once. The arithmetic is that of the portable kernel.

use super::tiles::{self, Line, PATCH_COLS, PATCH_ROWS, Strip, TILE};
use super::{StripKernel, Turn};
use crate::plane::{FIRST_WHOLE, Grid, block};
use std::arch::x86_64::*;
use std::mem::transmute;
use vsc_system::simd::{Level, level};

type Patch = [__m512i; PATCH_ROWS / 4];

pub(super) fn kernel() -> Option<StripKernel<u8>> {
    (level() == Level::Avx512 && is_x86_feature_detected!("avx512vbmi"))
        // SAFETY: the features that `interpolate` enables have just been detected.
        .then_some(|grid, turn, strip| unsafe { interpolate(grid, turn, strip) })
}

#[target_feature(enable = "fma,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi")]
fn interpolate(grid: Grid<'_, u8>, turn: &Turn, strip: &mut Strip<'_>) {
    tiles::fill(
        grid,
        turn,
        strip,
        |data| load(data, grid.stride),
        |patch, line| interpolate_line(patch, turn, line),
    );
}

#[inline]
#[target_feature(enable = "avx512f")]
fn load(data: &[u8], stride: usize) -> Patch {
    let row = |r: usize| {
        // SAFETY: both types are 16 bytes for which every pattern is valid.
        unsafe { transmute::<[u8; PATCH_COLS], __m128i>(*block(data, r * stride)) }
    };
    let four = |r: usize| {
        let rows = _mm512_inserti32x4::<1>(_mm512_castsi128_si512(row(r)), row(r + 1));
        _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(rows, row(r + 2)), row(r + 3))
    };
    [four(0), four(4), four(8)]
}

#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi")]
fn interpolate_line(patch: &Patch, turn: &Turn, line: Line) -> [f64; TILE] {
    /// Multiplying by this copies an index to four bytes.
    const SPREAD: f64 = 0x0101_0101 as f64;
    /// The steps from an index to its four neighbours, one to a byte.
    const NEIGHBOURS: f64 = 0x1110_0100 as f64;
    const ROW: f64 = PATCH_COLS as f64 * SPREAD;
    let all = |value: f64| _mm512_set1_pd(value);
    let floor = |v| _mm512_roundscale_pd::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(v);
    let step = |from, to, fraction| _mm512_fmadd_pd(fraction, _mm512_sub_pd(to, from), from);

    let cols = _mm512_add_pd(
        all(line.left),
        _mm512_setr_pd(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0),
    );
    let x = _mm512_fmadd_pd(cols, all(turn.cos), all(line.start.0));
    let y = _mm512_fmadd_pd(cols, all(turn.sin), all(line.start.1));
    let (left, top) = (floor(x), floor(y));
    let in_row = _mm512_fmadd_pd(
        _mm512_sub_pd(left, all(line.origin.0)),
        all(SPREAD),
        all(FIRST_WHOLE + NEIGHBOURS),
    );
    let indices = _mm512_castpd_si512(_mm512_fmadd_pd(
        _mm512_sub_pd(top, all(line.origin.1)),
        all(ROW),
        in_row,
    ));

    let upper_rows = _mm512_permutex2var_epi8(patch[0], indices, patch[1]);
    let bytes =
        _mm512_mask_permutexvar_epi8(upper_rows, _mm512_movepi8_mask(indices), indices, patch[2]);
    let corner = |which: i64| {
        // Control bytes with the top bit set give zero.
        let (even, odd) = (!0xff | which, !0xff | (8 + which));
        _mm512_cvtepi64_pd(_mm512_shuffle_epi8(
            bytes,
            _mm512_set4_epi64(odd, even, odd, even),
        ))
    };
    let (across, down) = (_mm512_sub_pd(x, left), _mm512_sub_pd(y, top));
    let values = step(
        step(corner(0), corner(1), across),
        step(corner(2), corner(3), across),
        down,
    );
    // SAFETY: both types are eight doubles.
    unsafe { transmute::<__m512d, [f64; TILE]>(values) }
}
