//! Tells whether a product of integer matrices overflows, nearly always without redoing it.

use crate::Number;
use ndarray::ArrayRef2;

pub(super) fn overflows<T>(a: &ArrayRef2<T>, b: &ArrayRef2<T>) -> bool
where
    T: Number + Ord + Into<i128> + TryFrom<i128>,
{
    let largest = |m: &ArrayRef2<T>| {
        let zero = T::default();
        let (low, high) = m.fold((zero, zero), |(low, high), &v| (low.min(v), high.max(v)));
        high.into().max(-low.into())
    };
    let fits = |bound: i128| T::try_from(bound).is_ok();
    let largest_of_b = largest(b);
    if fits((largest(a) * largest_of_b).saturating_mul(a.ncols() as i128)) {
        return false;
    }
    let mut sums = vec![T::default(); b.ncols()];
    for row in a.rows() {
        let weight: i128 = row.iter().map(|&v| v.into().abs()).sum();
        if fits(weight.saturating_mul(largest_of_b)) {
            continue;
        }
        sums.fill(T::default());
        for (&left, others) in row.iter().zip(b.rows()) {
            for (sum, &right) in sums.iter_mut().zip(others) {
                let term = left.into() * right.into();
                match T::try_from((*sum).into() + term) {
                    Ok(total) if fits(term) => *sum = total,
                    _ => return true,
                }
            }
        }
    }
    false
}
