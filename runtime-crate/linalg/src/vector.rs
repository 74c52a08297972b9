//! Loops along one vector. They are inlined, to take on the instruction set of their caller.

/// Subtracts `factor` times `source` from `target`.
#[inline(always)]
pub(crate) fn subtract_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, &source) in target.iter_mut().zip(source) {
        *target = (-factor).mul_add(source, *target);
    }
}

/// The sum of products, in a fixed number of lanes so that the instruction set leaves no trace.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (long, a, b) = in_lanes::<32>(a, b);
    let (short, a, b) = in_lanes::<4>(a, b);
    let mut sum = long + short;
    for (&a, &b) in a.iter().zip(b) {
        sum = a.mul_add(b, sum);
    }
    sum
}

/// The sum of products over whole groups of `N`, and the elements that are left.
#[inline(always)]
fn in_lanes<'a, const N: usize>(a: &'a [f64], b: &'a [f64]) -> (f64, &'a [f64], &'a [f64]) {
    if a.len() < N {
        return (0.0, a, b);
    }
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<N>(), b.as_chunks::<N>());
    let mut sums = [0.0; N];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..N {
            sums[lane] = a[lane].mul_add(b[lane], sums[lane]);
        }
    }
    (total(&mut sums), a_rest, b_rest)
}

/// Adds by halves. Inlined, it would talk the compiler out of wide vectors for the sums.
#[inline(never)]
fn total<const N: usize>(sums: &mut [f64; N]) -> f64 {
    let mut width = N / 2;
    while width > 0 {
        for lane in 0..width {
            sums[lane] += sums[lane + width];
        }
        width /= 2;
    }
    sums[0]
}

/// The largest magnitude, or NaN if there is one.
#[inline(always)]
pub(crate) fn largest(values: &[f64]) -> f64 {
    // Magnitudes are ordered as their bits are, and a maximum of integers vectorises.
    let mut bits = 0;
    for value in values {
        bits = bits.max(value.abs().to_bits());
    }
    f64::from_bits(bits)
}
