//! Determinants without needless rounding or overflow.

use ndarray::ArrayRef2;
use smallvec::SmallVec;

const LARGEST_EXACT_SIDE: usize = 16;

/// Bareiss's elimination in integers. `None` unless `a` is small and whole and nothing overflows.
pub(super) fn exact(a: &ArrayRef2<f64>) -> Option<f64> {
    let n = a.nrows();
    if n > LARGEST_EXACT_SIDE {
        return None;
    }
    let whole = |&value: &f64| (f64::from(value as i32) == value).then_some(value as i128);
    let mut m = a.iter().map(whole).collect::<Option<SmallVec<[_; 16]>>>()?;
    let (mut sign, mut previous) = (1, 1);
    for k in 0..n {
        let Some(pivot_row) = (k..n).find(|&r| m[r * n + k] != 0) else {
            return Some(0.0);
        };
        if pivot_row != k {
            (k..n).for_each(|c| m.swap(k * n + c, pivot_row * n + c));
            sign = -sign;
        }
        let pivot = m[k * n + k];
        for r in k + 1..n {
            for c in k + 1..n {
                let cross = m[r * n + k].checked_mul(m[k * n + c])?;
                let minor = m[r * n + c].checked_mul(pivot)?.checked_sub(cross)?;
                m[r * n + c] = minor.checked_div(previous)?;
            }
        }
        previous = pivot;
    }
    Some(f64::from(sign) * previous as f64)
}

/// The product of the pivots, taken in an order that overflows only if the result does.
pub(super) fn of_pivots(pivots: impl Iterator<Item = f64>) -> f64 {
    let (mut small, mut large): (SmallVec<[f64; 8]>, SmallVec<[f64; 8]>) =
        pivots.partition(|pivot| pivot.abs() < 1.0);
    // The product would have a sign, or be NaN beside an infinity.
    if small.contains(&0.0) {
        return 0.0;
    }
    let mut product = 1.0_f64;
    loop {
        let (wanted, other) = if product.abs() < 1.0 {
            (&mut large, &mut small)
        } else {
            (&mut small, &mut large)
        };
        match wanted.pop().or_else(|| other.pop()) {
            Some(pivot) => product *= pivot,
            None => return product,
        }
    }
}
