//! The transforms and the colour conversion of the JPEG codec, for processors with AVX2.
//!
//! Each 128-bit half of a vector works on its own block. Vectors are loaded and stored through
//! checked casts of arrays, so the only `unsafe` is in calling code that needs the instruction set.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::dct::{BASIS, Block, FIRST_SHIFT, FORWARD_SHIFT, INVERSE_SHIFT, Quantised, Quantiser};
use super::subsample::{CHROMA_BIAS, LUMA_BIAS, Rows, WEIGHTS};
use super::tables::ZIGZAG;
use crate::system::simd::{Level, level};

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    #[inline]
    pub fn detect() -> Option<Self> {
        (level() >= Level::Avx2).then_some(Self(()))
    }

    pub fn inverse(self, pairs: &mut [[Block; 2]], steps: &Block, out: &mut [u8], stride: usize) {
        // SAFETY: `self` exists only if the processor has AVX2, which is all that the call needs.
        unsafe { inverse(pairs, steps, out, stride) }
    }

    pub fn forward(self, from: &[u8], stride: usize, by: &Quantiser, out: &mut [[Quantised; 2]]) {
        // SAFETY: as in `inverse`.
        unsafe { forward(from, stride, by, out) }
    }

    pub fn subsample(self, rgb: [[&[u8]; 3]; 2], out: Rows<'_>) {
        // SAFETY: as in `inverse`.
        unsafe { subsample(rgb, out) }
    }
}

type Rows8 = [__m256i; 8];

/// Runs `$body` once for each value, without a loop that the compiler might keep.
macro_rules! each {
    ($name:ident in $($value:literal)* => $body:expr) => {
        [$({ let $name: usize = $value; $body }),*]
    };
}

/// The `N` items of `slice` from `at` on.
#[inline(always)]
fn chunk<T: Copy, const N: usize>(slice: &[T], at: usize) -> [T; N] {
    *slice[at..at + N]
        .first_chunk()
        .expect("the slice is N long")
}

/// Row `row` of an 8x8 table, in both halves.
#[inline]
#[target_feature(enable = "avx2")]
fn in_both<T: bytemuck::Pod>(table: &[T; 64], row: usize) -> __m256i {
    _mm256_broadcastsi128_si256(cast(chunk::<T, 8>(table, 8 * row)))
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(vector: __m256i) -> [__m128i; 2] {
    [
        _mm256_castsi256_si128(vector),
        _mm256_extracti128_si256::<1>(vector),
    ]
}

/// Eight 32-bit lanes for each half of a pair of vectors: either pairs of 16 bits, or sums.
type Wide = [__m256i; 2];

#[inline]
#[target_feature(enable = "avx2")]
fn interleave(a: __m256i, b: __m256i) -> Wide {
    [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)]
}

/// `a * weight_a + b * weight_b` for the interleaved `a` and `b`.
#[inline]
#[target_feature(enable = "avx2")]
fn weigh(pairs: Wide, weight_a: i16, weight_b: i16) -> Wide {
    let weights = _mm256_set1_epi32(i32::from(weight_b) << 16 | i32::from(weight_a as u16));
    each!(i in 0 1 => _mm256_madd_epi16(pairs[i], weights))
}

#[inline]
#[target_feature(enable = "avx2")]
fn add(a: Wide, b: Wide) -> Wide {
    each!(i in 0 1 => _mm256_add_epi32(a[i], b[i]))
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(value: i32) -> Wide {
    [_mm256_set1_epi32(value); 2]
}

#[inline]
#[target_feature(enable = "avx2")]
fn narrow<const SHIFT: i32>([low, high]: Wide) -> __m256i {
    _mm256_packs_epi32(
        _mm256_srai_epi32::<SHIFT>(low),
        _mm256_srai_epi32::<SHIFT>(high),
    )
}

#[inline]
#[target_feature(enable = "avx2")]
fn transposed(rows: Rows8) -> Rows8 {
    let twos = each!(i in 0 2 4 6 => interleave(rows[i], rows[i + 1]));
    let fours = each!(i in 0 1 2 3 => {
        let (a, b) = (twos[i & 2][i & 1], twos[i | 1][i & 1]);
        [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)]
    });
    cast(each!(i in 0 1 2 3 => {
        let (a, b) = (fours[i / 2][i & 1], fours[i / 2 + 2][i & 1]);
        [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)]
    }))
}

#[inline]
#[target_feature(enable = "avx2")]
fn inverse_pass<const SHIFT: i32>(rows: Rows8) -> Rows8 {
    let pairs = each!(f in 0 1 2 3 => interleave(rows[f], rows[f + 4]));
    let [a, b, c, d] = each!(y in 0 1 2 3 => {
        let terms = each!(f in 0 1 2 3 => weigh(pairs[f], BASIS[f][y], BASIS[f + 4][y]));
        let even = add(add(terms[0], splat(1 << (SHIFT - 1))), terms[2]);
        let odd = add(terms[1], terms[3]);
        let difference = each!(i in 0 1 => _mm256_sub_epi32(even[i], odd[i]));
        (narrow::<SHIFT>(add(even, odd)), narrow::<SHIFT>(difference))
    });
    [a.0, b.0, c.0, d.0, d.1, c.1, b.1, a.1]
}

#[target_feature(enable = "avx2")]
fn inverse(pairs: &mut [[Block; 2]], steps: &Block, out: &mut [u8], stride: usize) {
    for (index, pair) in pairs.iter_mut().enumerate() {
        let rows = each!(y in 0 1 2 3 4 5 6 7 => {
            let [left, right] = each!(i in 0 1 => cast(chunk::<_, 8>(&pair[i], 8 * y)));
            _mm256_mullo_epi16(_mm256_set_m128i(right, left), in_both(steps, y))
        });
        *pair = [[0; 64]; 2];
        let columns = transposed(inverse_pass::<FIRST_SHIFT>(rows));
        let rows = transposed(inverse_pass::<INVERSE_SHIFT>(columns));
        for y in [0, 2, 4, 6] {
            let bytes = _mm256_packs_epi16(rows[y], rows[y + 1]);
            let bytes = _mm256_xor_si256(bytes, _mm256_set1_epi8(i8::MIN));
            let two_rows = halves(_mm256_permute4x64_epi64::<0b11_01_10_00>(bytes));
            for (y, row) in (y..).zip(two_rows) {
                out[y * stride + 16 * index..][..16].copy_from_slice(&cast::<_, [u8; 16]>(row));
            }
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn forward_pass<const SHIFT: i32>(rows: Rows8) -> Rows8 {
    let sums = each!(y in 0 1 2 3 => _mm256_add_epi16(rows[y], rows[7 - y]));
    let differences = each!(y in 0 1 2 3 => _mm256_sub_epi16(rows[y], rows[7 - y]));
    let odd = each!(y in 0 2 => interleave(differences[y], differences[y + 1]));
    // Even waves are themselves symmetric, so they fold once more.
    let even = [
        interleave(
            _mm256_add_epi16(sums[0], sums[3]),
            _mm256_add_epi16(sums[1], sums[2]),
        ),
        interleave(
            _mm256_sub_epi16(sums[0], sums[3]),
            _mm256_sub_epi16(sums[1], sums[2]),
        ),
    ];
    each!(f in 0 1 2 3 4 5 6 7 => {
        let [a, b, c, d] = BASIS[f];
        let sum = match f % 2 {
            0 => weigh(even[f / 2 % 2], a, b),
            _ => add(weigh(odd[0], a, b), weigh(odd[1], c, d)),
        };
        narrow::<SHIFT>(add(sum, splat(1 << (SHIFT - 1))))
    })
}

/// For each eighth of the zigzag order, the bytes to pick from each row; -1 picks a zero.
const ZIGZAG_PICKS: [[[i8; 16]; 8]; 8] = {
    let mut picks = [[[-1; 16]; 8]; 8];
    let mut byte = 0;
    while byte < 128 {
        let place = ZIGZAG[byte / 2] as usize;
        picks[byte / 16][place / 8][byte % 16] = (place % 8 * 2 + byte % 2) as i8;
        byte += 1;
    }
    picks
};

#[inline]
#[target_feature(enable = "avx2")]
fn zigzag<const EIGHTH: usize>(rows: &Rows8) -> __m256i {
    let mut picked = _mm256_setzero_si256();
    each!(y in 0 1 2 3 4 5 6 7 => {
        let picks = _mm256_broadcastsi128_si256(cast(ZIGZAG_PICKS[EIGHTH][y]));
        picked = _mm256_or_si256(picked, _mm256_shuffle_epi8(rows[y], picks));
    });
    picked
}

/// The class of each value of two vectors, as bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn classes(values: [__m256i; 2], magnitudes: [__m256i; 2]) -> __m256i {
    // The highest nibble that is set gives the size. Magnitudes stay under 2^12.
    const SIZES: [[u8; 16]; 3] = [
        [0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4],
        [0, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8],
        [0, 9, 10, 10, 11, 11, 11, 11, 12, 12, 12, 12, 12, 12, 12, 12],
    ];
    let sizes = each!(nibble in 0 1 2 => {
        let table = _mm256_broadcastsi128_si256(cast(SIZES[nibble]));
        let [a, b] = each!(i in 0 1 => {
            _mm256_srl_epi16(magnitudes[i], _mm_cvtsi32_si128(4 * nibble as i32))
        });
        // A nibble that saturates to 127 reads as 15, and then a higher one wins anyway.
        _mm256_shuffle_epi8(table, _mm256_packs_epi16(a, b))
    });
    let size = _mm256_max_epu8(_mm256_max_epu8(sizes[0], sizes[1]), sizes[2]);
    let bytes = _mm256_packs_epi16(values[0], values[1]);
    let negative = _mm256_cmpgt_epi8(_mm256_setzero_si256(), bytes);
    _mm256_or_si256(size, _mm256_and_si256(negative, _mm256_set1_epi8(16)))
}

#[target_feature(enable = "avx2")]
fn forward(samples: &[u8], stride: usize, by: &Quantiser, out: &mut [[Quantised; 2]]) {
    for (index, pair) in out.iter_mut().enumerate() {
        let rows = each!(y in 0 1 2 3 4 5 6 7 => {
            let bytes = cast(chunk::<_, 16>(samples, y * stride + 16 * index));
            _mm256_sub_epi16(_mm256_cvtepu8_epi16(bytes), _mm256_set1_epi16(128))
        });
        let rows = transposed(forward_pass::<FIRST_SHIFT>(transposed(rows)));
        let rows = forward_pass::<FORWARD_SHIFT>(rows);
        let eighths = [
            zigzag::<0>(&rows),
            zigzag::<1>(&rows),
            zigzag::<2>(&rows),
            zigzag::<3>(&rows),
            zigzag::<4>(&rows),
            zigzag::<5>(&rows),
            zigzag::<6>(&rows),
            zigzag::<7>(&rows),
        ];
        // If the compiler hoists the tables out of the loop, it multiplies in 32 bits instead.
        let by = std::hint::black_box(by);
        let mut nonzero = [0; 2];
        each!(quarter in 0 1 2 3 => {
            let magnitudes = each!(i in 0 1 => {
                let i = 2 * quarter + i;
                let sum = _mm256_add_epi16(_mm256_abs_epi16(eighths[i]), in_both(&by.halves, i));
                let scaled = _mm256_mulhi_epu16(sum, in_both(&by.reciprocals, i));
                _mm256_mulhi_epu16(scaled, in_both(&by.scales, i))
            });
            let values = each!(i in 0 1 => _mm256_sign_epi16(magnitudes[i], eighths[2 * quarter + i]));
            let classes = classes(values, magnitudes);
            let set = _mm256_movemask_epi8(_mm256_cmpgt_epi8(classes, _mm256_setzero_si256()));
            each!(side in 0 1 => {
                let block = &mut pair[side];
                block.values.as_chunks_mut::<8>().0[2 * quarter] = cast(halves(values[0])[side]);
                block.values.as_chunks_mut::<8>().0[2 * quarter + 1] = cast(halves(values[1])[side]);
                block.classes.as_chunks_mut::<16>().0[quarter] = cast(halves(classes)[side]);
                nonzero[side] |= u64::from((set >> (16 * side)) as u16) << (16 * quarter);
            });
        });
        [pair[0].nonzero, pair[1].nonzero] = nonzero;
    }
}

#[target_feature(enable = "avx2")]
fn subsample(rgb: [[&[u8]; 3]; 2], out: Rows<'_>) {
    let Rows { luma, chroma } = out;
    for at in (0..luma[0].len()).step_by(32) {
        let mut sums = [splat(0); 2];
        each!(y in 0 1 => {
            let pixels: [__m256i; 3] = each!(c in 0 1 2 => cast(chunk::<_, 32>(rgb[y][c], at)));
            // Even and odd columns apart, so that neighbours add lane to lane.
            let [even, odd] = each!(parity in 0 1 => {
                let [r, g, b] = each!(c in 0 1 2 => match parity {
                    0 => _mm256_and_si256(pixels[c], _mm256_set1_epi16(0xff)),
                    _ => _mm256_srli_epi16::<8>(pixels[c]),
                });
                let pairs = interleave(_mm256_sub_epi16(g, r), _mm256_sub_epi16(g, b));
                let weighed = each!(c in 0 1 2 => weigh(pairs, WEIGHTS[c][0], WEIGHTS[c][1]));
                each!(c in 0 1 => {
                    let biased = add(weighed[c + 1], splat(CHROMA_BIAS));
                    sums[c] = add(sums[c], each!(i in 0 1 => _mm256_srai_epi32::<16>(biased[i])));
                });
                _mm256_add_epi16(g, narrow::<16>(add(weighed[0], splat(LUMA_BIAS))))
            });
            let bytes: [u8; 32] = cast(_mm256_or_si256(even, _mm256_slli_epi16::<8>(odd)));
            luma[y][at..at + 32].copy_from_slice(&bytes);
        });
        let rounding = [_mm256_set1_epi64x(2 << 32 | 1); 2];
        let [blue, red] = each!(c in 0 1 => narrow::<2>(add(sums[c], rounding)));
        let bytes = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(blue, red));
        each!(c in 0 1 => {
            chroma[c][at / 2..][..16].copy_from_slice(&cast::<_, [u8; 16]>(halves(bytes)[c]));
        });
    }
}
