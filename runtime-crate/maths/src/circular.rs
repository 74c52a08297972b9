//! Sines and cosines.

use crate::exact::{ROUNDER, add, leading, over_factorials, polynomial};
use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};
use std::hint::select_unpredictable;

/// The bits of 2/π, after 34 zeros.
#[rustfmt::skip]
const TWO_OVER_PI: [u64; 19] = [
    0x0000_0000_28be_60db, 0x9391_054a_7f09_d5f4, 0x7d4d_3770_36d8_a566, 0x4f10_e410_7f94_58ea,
    0xf7ae_f158_6dc9_1b8e, 0x9093_74b8_0192_4bba, 0x8274_6487_3f87_7ac7, 0x2c4a_69cf_ba20_8d7d,
    0x4bae_d121_3a67_1c09, 0xad17_df90_4e64_758e, 0x60d4_ce7d_2721_17e2, 0xef7e_4a0e_c7fe_25ff,
    0xf781_6603_fbcb_c462, 0xd682_9b47_db4d_9fb3, 0xc9f2_c26d_d3d1_8fd9, 0xa797_fa8b_5d49_eeb1,
    0xfaf9_7c5e_cf41_ce7d, 0xe294_a4ba_9afe_d7ec, 0x47e3_5742_1580_cc11,
];
/// π/2 in three pieces of 33 bits, and the rest.
const QUARTER_TURN: [f64; 4] = [
    f64::from_bits(0x3ff9_21fb_5440_0000),
    f64::from_bits(0x3dd0_b461_1a60_0000),
    f64::from_bits(0x3ba3_198a_2e00_0000),
    f64::from_bits(0x397b_839a_2520_49c1),
];
/// Below this, a count of quarter turns has so few bits that its product with a piece is exact.
const LARGE: f64 = (1 << 20) as f64;

/// The sine of radians.
///
/// ```
/// assert_eq!(vsc_maths::sin(std::f64::consts::FRAC_PI_2), 1.0);
/// ```
#[inline(always)]
pub fn sin(x: f64) -> f64 {
    let (quarters, angle) = reduced(x.abs());
    sine(quarters.wrapping_add(x.to_bits() >> 63 << 1), angle)
}

/// The cosine of radians.
///
/// ```
/// assert_eq!(vsc_maths::cos(std::f64::consts::PI), -1.0);
/// ```
#[inline(always)]
pub fn cos(x: f64) -> f64 {
    let (quarters, angle) = reduced(x.abs());
    sine(quarters.wrapping_add(1), angle)
}

/// The sine of some quarter turns and `r + tail`, which is at most an eighth of a turn.
#[inline(always)]
fn sine(quarters: u64, (r, tail): (f64, f64)) -> f64 {
    let square = r * r;
    let (parabola, rest) = add(1.0, -0.5 * square);
    let odd = polynomial(square, &const { over_factorials::<4>(3, 2, -1.0) });
    let even = polynomial(square, &const { over_factorials::<4>(4, 2, -1.0) });
    let sine = r + (tail * parabola - r * square * odd);
    let cosine = parabola + (square * square * even + (rest - r * tail));
    let bits = select_unpredictable(quarters & 1 == 0, sine.to_bits(), cosine.to_bits());
    f64::from_bits(bits ^ (quarters >> 1 << 63))
}

/// The nearest count of quarter turns, right in its last two bits, and what is left as a sum.
#[inline(always)]
fn reduced(x: f64) -> (u64, (f64, f64)) {
    // Scalar code skips this. Vector code computes both ways, and picks.
    if (LARGE..f64::INFINITY).contains(&x) {
        return large_reduced(x);
    }
    let rounded = x * FRAC_2_PI + ROUNDER;
    let back = ROUNDER - rounded;
    let (near, first_rest) = add(x + back * QUARTER_TURN[0], back * QUARTER_TURN[1]);
    let (r, second_rest) = add(near, back * QUARTER_TURN[2]);
    let tail = (first_rest + second_rest) + back * QUARTER_TURN[3];
    (rounded.to_bits(), (r, tail))
}

/// Multiplies by the 192 bits of 2/π that matter at this size: earlier ones give whole turns.
#[inline(always)]
fn large_reduced(x: f64) -> (u64, (f64, f64)) {
    const LOW: u64 = u32::MAX as u64;
    const LIMB: f64 = 1.0 / (1u64 << 32) as f64;
    let first_bit = (x.to_bits() >> 52).wrapping_sub(1043);
    // Choices instead of an index, since vectors are slow to gather.
    let words: [u64; 11] = skipping(first_bit & 512 != 0, &TWO_OVER_PI);
    let words: [u64; 7] = skipping(first_bit & 256 != 0, &words);
    let words: [u64; 5] = skipping(first_bit & 128 != 0, &words);
    let words: [u64; 4] = skipping(first_bit & 64 != 0, &words);
    let shift = first_bit & 63;
    let (low, high) = (x.to_bits() & LOW, (x.to_bits() >> 32 & 0xf_ffff) | 1 << 20);

    // Vectors multiply only 32 bits by 32, so the product goes limb by limb, from the lowest.
    let (mut limbs, mut carry, mut at) = ([0; 6], 0, 0);
    while at < 6 {
        let word = words[2 - at / 2] << shift | words[3 - at / 2] >> 1 >> (63 - shift);
        let factor = word >> (at % 2 * 32) & LOW;
        let column = carry + ((low * factor) & LOW);
        limbs[at] = column as u32;
        carry = (column >> 32) + ((low * factor) >> 32) + high * factor;
        at += 1;
    }
    // The top two bits count quarter turns, and the rest is taken as a signed fraction of one.
    let quarters = limbs[5].wrapping_add(1 << 29) >> 30;
    let top = f64::from((limbs[5] << 2) as i32 >> 2);
    let (sum, first_rest) = add(top, f64::from(limbs[4]) * LIMB);
    let (sum, second_rest) = add(sum, f64::from(limbs[3]) * (LIMB * LIMB));
    let rest = (first_rest + second_rest) + f64::from(limbs[2]) * (LIMB * LIMB * LIMB);
    let head = leading(sum, 20);
    let tail = head * (QUARTER_TURN[1] + QUARTER_TURN[2]) + ((sum - head) + rest) * FRAC_PI_2;
    let (r, tail) = add(head * QUARTER_TURN[0], tail);
    (quarters.into(), (r * (4.0 * LIMB), tail * (4.0 * LIMB)))
}

/// The last `TO` words if `skips`, and otherwise the first.
#[inline(always)]
fn skipping<const FROM: usize, const TO: usize>(skips: bool, words: &[u64; FROM]) -> [u64; TO] {
    let (mut kept, mut at) = ([0; TO], 0);
    while at < TO {
        kept[at] = select_unpredictable(skips, words[at + FROM - TO], words[at]);
        at += 1;
    }
    kept
}
