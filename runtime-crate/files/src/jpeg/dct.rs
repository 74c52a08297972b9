//! The 8x8 cosine transform, in the integer arithmetic of libjpeg's accurate method.
//!
//! That method's butterflies round only at the end of each pass, so each pass equals a product
//! with [`BASIS`]. The portable code here is the definition that the vector code must match.

use super::tables::{STEPS, ZIGZAG};
use vsc_system::simd::Level;

/// Blocks are transformed in multiples of this many, which fill the widest vector.
pub(super) const GROUP: usize = 4;

/// Row-major coefficients.
pub(super) type Block = [i16; 64];

/// The first half of each frequency's wave, times 2^13. An even wave mirrors it; an odd one
/// mirrors and negates it.
pub(super) const BASIS: [[i16; 4]; 8] = [
    [8192, 8192, 8192, 8192],
    [11363, 9633, 6437, 2260],
    [10703, 4433, -4433, -10703],
    [9633, -2259, -11362, -6436],
    [8192, -8192, -8192, 8192],
    [6437, -11362, 2261, 9633],
    [4433, -10704, 10704, -4433],
    [2260, -6436, 9633, -11363],
];

/// Bits dropped after the first pass, and after the second pass of each direction.
pub(super) const FIRST_SHIFT: i32 = 11;
pub(super) const INVERSE_SHIFT: i32 = 18;
pub(super) const FORWARD_SHIFT: i32 = 15;

type Square = [[i16; 8]; 8];

#[inline(always)]
fn transposed(rows: &Square) -> Square {
    std::array::from_fn(|y| std::array::from_fn(|x| rows[x][y]))
}

#[inline(always)]
fn rounded(sum: i32, shift: i32) -> i16 {
    (sum.wrapping_add(1 << (shift - 1)) >> shift).clamp(i16::MIN.into(), i16::MAX.into()) as i16
}

/// The inverse transform of each column.
#[inline(always)]
fn inverse_pass(rows: &Square, shift: i32) -> Square {
    let mut out = [[0; 8]; 8];
    for y in 0..4 {
        let mut sums = [[0; 8]; 2];
        for (frequency, (row, wave)) in rows.iter().zip(&BASIS).enumerate() {
            for (sum, &value) in sums[frequency % 2].iter_mut().zip(row) {
                *sum += i32::from(value) * i32::from(wave[y]);
            }
        }
        let [even, odd]: [[i32; 8]; 2] = sums;
        out[y] = std::array::from_fn(|x| rounded(even[x].wrapping_add(odd[x]), shift));
        out[7 - y] = std::array::from_fn(|x| rounded(even[x].wrapping_sub(odd[x]), shift));
    }
    out
}

/// The forward transform of each column.
#[inline(always)]
fn forward_pass(rows: &Square, shift: i32) -> Square {
    let mut out = [[0; 8]; 8];
    for (frequency, (out, wave)) in out.iter_mut().zip(&BASIS).enumerate() {
        let sign = if frequency % 2 == 0 { 1 } else { -1 };
        let mut sums = [0; 8];
        for (y, &weight) in wave.iter().enumerate() {
            for (x, sum) in sums.iter_mut().enumerate() {
                *sum += i32::from(rows[y][x] + sign * rows[7 - y][x]) * i32::from(weight);
            }
        }
        *out = sums.map(|sum| rounded(sum, shift));
    }
    out
}

/// Writes the samples of a row of blocks to the top left of `out`, and clears the blocks.
pub(super) fn inverse(
    level: Level,
    blocks: &mut [Block],
    steps: &Block,
    out: &mut [u8],
    stride: usize,
) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if super::vector::serves(level) {
        return super::vector::inverse(level, blocks, steps, out, stride);
    }
    portable_inverse(blocks, steps, out, stride);
}

pub(super) fn portable_inverse(blocks: &mut [Block], steps: &Block, out: &mut [u8], stride: usize) {
    for (index, block) in blocks.iter_mut().enumerate() {
        let scaled = |place: usize| block[place].wrapping_mul(steps[place]);
        let rows = std::array::from_fn(|y| std::array::from_fn(|x| scaled(8 * y + x)));
        let columns = transposed(&inverse_pass(&rows, FIRST_SHIFT));
        let rows = transposed(&inverse_pass(&columns, INVERSE_SHIFT));
        for (y, row) in rows.into_iter().enumerate() {
            let samples = row.map(|value| (value.clamp(-128, 127) + 128) as u8);
            out[y * stride + 8 * index..][..8].copy_from_slice(&samples);
        }
        *block = [0; 64];
    }
}

/// Divides coefficients by their steps, rounding halves away from zero. All in zigzag order.
pub(super) struct Quantiser {
    pub steps: [u8; 64],
    /// Half of each divisor, which is eight steps since the transform leaves that factor in.
    pub halves: [u16; 64],
    /// Dividing is multiplying by these two in turn, and dropping 16 bits each time.
    pub reciprocals: [u16; 64],
    pub scales: [u16; 64],
}

impl Quantiser {
    /// The steps that libjpeg uses at `quality` (1 to 100): `kind` 0 is luma and 1 is chroma.
    pub fn new(kind: usize, quality: u8) -> Self {
        let percent = match u32::from(quality) {
            low @ ..50 => 5000 / low,
            high => 200 - 2 * high,
        };
        let steps = ZIGZAG.map(|place| {
            ((u32::from(STEPS[kind][usize::from(place)]) * percent + 50) / 100).clamp(1, 255) as u8
        });
        let divisors = steps.map(|step| 8 * u32::from(step));
        let shift = |divisor: u32| (divisor - 1).ilog2();
        Self {
            steps,
            halves: divisors.map(|d| (d / 2) as u16),
            reciprocals: divisors.map(|d| (1u32 << (16 + shift(d))).div_ceil(d) as u16),
            scales: divisors.map(|d| 1 << (16 - shift(d))),
        }
    }
}

/// A quantised block in zigzag order, ready for its codes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(16))]
pub(super) struct Quantised {
    pub values: [i16; 64],
    /// The [`class`] of each value.
    pub classes: [u8; 64],
    /// One bit for each value that is not zero.
    pub nonzero: u64,
}

impl Quantised {
    pub const ZERO: Self = Self {
        values: [0; 64],
        classes: [0; 64],
        nonzero: 0,
    };
}

/// The number of bits in the magnitude of `value`, plus 16 if it is negative.
#[inline(always)]
pub(super) fn class(value: i16) -> u8 {
    (16 - value.unsigned_abs().leading_zeros()) as u8 | u8::from(value < 0) << 4
}

/// Transforms and quantises the row of blocks at the top left of `samples`.
pub(super) fn forward(
    level: Level,
    samples: &[u8],
    stride: usize,
    by: &Quantiser,
    out: &mut [Quantised],
) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if super::vector::serves(level) {
        return super::vector::forward(level, samples, stride, by, out);
    }
    portable_forward(samples, stride, by, out);
}

pub(super) fn portable_forward(
    samples: &[u8],
    stride: usize,
    by: &Quantiser,
    out: &mut [Quantised],
) {
    for (index, out) in out.iter_mut().enumerate() {
        let rows = std::array::from_fn(|y| {
            let row = &samples[y * stride + 8 * index..][..8];
            std::array::from_fn(|x| i16::from(row[x]) - 128)
        });
        let rows = transposed(&forward_pass(&transposed(&rows), FIRST_SHIFT));
        let rows = forward_pass(&rows, FORWARD_SHIFT);
        let coefficients = ZIGZAG.map(|place| rows.as_flattened()[usize::from(place)]);
        let high = |a: u16, b: u16| ((u32::from(a) * u32::from(b)) >> 16) as u16;
        out.values = std::array::from_fn(|i| {
            let magnitude = coefficients[i].unsigned_abs() + by.halves[i];
            high(high(magnitude, by.reciprocals[i]), by.scales[i]) as i16 * coefficients[i].signum()
        });
        out.classes = out.values.map(class);
        let values = out.values.iter().rev();
        out.nonzero = values.fold(0, |bits, &value| bits << 1 | u64::from(value != 0));
    }
}
