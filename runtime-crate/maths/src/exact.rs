//! Steps that lose nothing, and polynomials.

/// Adding this rounds a smaller number to a whole one, which is left in the low bits of the sum.
pub const ROUNDER: f64 = 1.5 * TWO_52;
/// Every double from here up is whole.
pub const TWO_52: f64 = (1u64 << 52) as f64;

/// A rounded sum and what rounding took from it. `a` must be a multiple of the last place of `b`,
/// as it is if it is the larger.
#[inline(always)]
pub fn add(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    (sum, (a - sum) + b)
}

/// The first `bits` significant bits of `x`. Products of numbers with 53 bits between them are exact.
#[inline(always)]
pub fn leading(x: f64, bits: u32) -> f64 {
    f64::from_bits(x.to_bits() & (u64::MAX << (53 - bits)))
}

/// The polynomial with these coefficients, lowest first. Its even and odd terms are summed apart,
/// which halves the wait for the result.
#[inline(always)]
pub fn polynomial<const N: usize>(x: f64, pairs: &[[f64; 2]; N]) -> f64 {
    let (square, [mut even, mut odd]) = (x * x, pairs[N - 1]);
    let mut at = N - 1;
    while at > 0 {
        at -= 1;
        even = even * square + pairs[at][0];
        odd = odd * square + pairs[at][1];
    }
    even + odd * x
}

/// Taylor coefficients: one over the factorial of `first`, `first + step` and so on, times the
/// powers of `sign`.
pub const fn over_factorials<const N: usize>(first: u64, step: u64, sign: f64) -> [[f64; 2]; N] {
    let (mut pairs, mut at, mut numerator) = ([[0.0; 2]; N], 0, 1.0);
    let (mut n, mut factorial) = (1, 1);
    while at < 2 * N {
        while n < first + step * at as u64 {
            n += 1;
            factorial *= n;
        }
        pairs[at / 2][at % 2] = numerator / factorial as f64;
        numerator *= sign;
        at += 1;
    }
    pairs
}

/// One over `first`, `first + 2` and so on.
pub const fn over_odd_numbers<const N: usize>(first: usize) -> [[f64; 2]; N] {
    let (mut pairs, mut at) = ([[0.0; 2]; N], 0);
    while at < 2 * N {
        pairs[at / 2][at % 2] = 1.0 / (first + 2 * at) as f64;
        at += 1;
    }
    pairs
}
