//! Exponentials, logarithms and powers.

use crate::exact::{ROUNDER, TWO_52, add, leading, over_factorials, over_odd_numbers, polynomial};
use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};
use std::hint::select_unpredictable as pick;

/// The logarithm of 2, as 32 bits and the rest.
const LN_2: (f64, f64) = (
    f64::from_bits(0x3fe6_2e42_fee0_0000),
    f64::from_bits(0x3dea_39ef_3579_3c76),
);
/// Beyond this either way, an exponential is zero or infinite.
const EXTREME: f64 = 746.0;

/// e to the power `x`.
///
/// ```
/// assert_eq!([vsc_maths::exp(0.0), vsc_maths::exp(1.0)], [1.0, std::f64::consts::E]);
/// ```
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    exp_of_sum(x, 0.0)
}

/// e to the power `x + tail`, for a tail below the last place of `x`.
#[inline(always)]
fn exp_of_sum(x: f64, tail: f64) -> f64 {
    let x = x.clamp(-EXTREME, EXTREME);
    let rounded = x * LOG2_E + ROUNDER;
    let twos = rounded - ROUNDER;
    let (r, lost) = add(x - twos * LN_2.0, -(twos * LN_2.1 - tail));
    let curve = r * r * polynomial(r, &const { over_factorials::<6>(2, 1, 1.0) });
    let (line, rest) = add(1.0, r);
    let near_one = line + (curve + (rest + lost * line));
    // The power of two comes in halves, since it may be too large or too small for a double.
    let exponents = rounded.to_bits().wrapping_add(2 * 1023) & 0xfff;
    let half = exponents >> 1;
    near_one * f64::from_bits(half << 52) * f64::from_bits((exponents - half) << 52)
}

/// The `k` and `f` for which a positive `x` is `2^k * (1 + f)`, with `1 + f` between √½ and √2.
#[inline(always)]
fn split(x: f64) -> (f64, f64) {
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
    let (normal, bias) = match x < f64::MIN_POSITIVE {
        true => (x * TWO_52, TWO_52 + 1075.0),
        false => (x, TWO_52 + 1023.0),
    };
    let bits = normal.to_bits().wrapping_add(1.0_f64.to_bits() - LOWEST);
    let twos = f64::from_bits(TWO_52.to_bits() | bits >> 52) - bias;
    (twos, f64::from_bits((bits & u64::MAX >> 12) + LOWEST) - 1.0)
}

/// The natural logarithm.
///
/// ```
/// assert_eq!([vsc_maths::log(1.0), vsc_maths::log(0.0)], [0.0, f64::NEG_INFINITY]);
/// ```
#[inline(always)]
pub fn log(x: f64) -> f64 {
    let (twos, f) = split(x);
    // log(1 + f) is 2 atanh(s), rearranged so that the rounding of `s` touches only a small term.
    let (s, half_square) = (f / (2.0 + f), 0.5 * f * f);
    let series = 2.0 * (s * s) * polynomial(s * s, &const { over_odd_numbers::<5>(3) });
    let (line, first_rest) = add(twos * LN_2.0, f);
    let (parabola, second_rest) = add(line, -half_square);
    let rest = (first_rest + second_rest) + twos * LN_2.1;
    let finite = parabola + (s * (half_square + series) + rest);
    let positive = if x < f64::INFINITY { finite } else { x };
    let otherwise = if x == 0.0 {
        f64::NEG_INFINITY
    } else {
        f64::NAN
    };
    if x > 0.0 { positive } else { otherwise }
}

/// The logarithm of a positive, finite `x` to about 64 bits, as a sum.
#[inline(always)]
fn long_log(x: f64) -> (f64, f64) {
    const THIRD: f64 = 1.0 / 3.0;
    let (twos, f) = split(x);
    // atanh(f / (2 + f)) is atanh(s) + atanh(d), for an `s` so short that its cube is exact.
    let (s, f_head) = (leading(f / (2.0 + f), 17), leading(f, 26));
    let d = ((f - 2.0 * s) - s * f_head - s * (f - f_head)) / ((2.0 + f) - s * f);
    let (square, cube) = (s * s, s * s * s);
    let third = leading(cube * THIRD, 26);
    let small = d + ((cube - 3.0 * third) + d * d * d) * THIRD;
    let series = cube * square * polynomial(square, &const { over_odd_numbers::<6>(5) });
    let (line, first_rest) = add(twos * LN_2.0, 2.0 * s);
    let (cubic, second_rest) = add(line, 2.0 * third);
    let rest = (first_rest + second_rest) + (2.0 * small + twos * LN_2.1);
    let (sum, third_rest) = add(cubic, 2.0 * series);
    add(sum, rest + third_rest)
}

/// `x` to the power `y`. It is exact if a double can hold the result, and is the same as `x * x`,
/// `x.sqrt()` or `1.0 / x` where one of those applies. Special cases are those of C.
///
/// ```
/// assert_eq!([vsc_maths::pow(2.0, 10.0), vsc_maths::pow(-3.0, 3.0)], [1024.0, -27.0]);
/// ```
#[inline(always)]
pub fn pow(x: f64, y: f64) -> f64 {
    if y == 2.0 {
        return x * x;
    }
    // A constant exponent leaves one of these. More branches would keep a loop from being vectorised.
    let root = pick(x == f64::NEG_INFINITY, -x, x.sqrt() + 0.0);
    pick(y == 0.5, root, pick(y == -1.0, 1.0 / x, any_power(x, y)))
}

#[inline(always)]
fn any_power(x: f64, y: f64) -> f64 {
    /// Any base but 1 overflows or underflows long before this exponent.
    const HUGE: f64 = TWO_52 * TWO_52;
    let (base, exponent) = (x.abs(), y.clamp(-HUGE, HUGE));
    let (log, log_tail) = long_log(base);
    let (log_head, head) = (leading(log, 26), leading(exponent, 26));
    let (product, tail) = add(
        head * log_head,
        (exponent - head) * log_head + exponent * ((log - log_head) + log_tail),
    );
    let ordinary = exp_of_sum(product, if product.abs() < EXTREME { tail } else { 0.0 });
    let limit = if (base == 0.0) == (y < 0.0) {
        f64::INFINITY
    } else {
        0.0
    };
    let is_ordinary = (base > 0.0) & (base < f64::INFINITY);
    let magnitude = pick(is_ordinary, ordinary, limit);

    let shift = if y.abs() < TWO_52 { TWO_52 } else { 0.0 };
    let rounded = y.abs() + shift;
    let is_whole = rounded - shift == y.abs();
    let may_be_odd = is_whole & (rounded < 2.0 * TWO_52);
    let sign = x.to_bits()
        & if may_be_odd {
            rounded.to_bits() << 63
        } else {
            0
        };
    let signed = f64::from_bits(magnitude.to_bits() | sign);
    let is_undefined = x.is_nan() | y.is_nan() | ((x < 0.0) & is_ordinary & !is_whole);
    let result = pick(is_undefined, f64::NAN, signed);
    pick((x == 1.0) | (y == 0.0), 1.0, result)
}
