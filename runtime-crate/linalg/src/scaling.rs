//! Scaling by powers of two, which is exact, to take the units out of a matrix.

use crate::vector::largest;
use ndarray::{Array2, ArrayRef2, ArrayViewMut2, Axis};
use vsc_system::simd::multiversion;

/// The power of two that brings a magnitude to between 1 and 2, or as near as a double allows.
fn factor_for(magnitude: f64) -> f64 {
    const BIAS: u64 = 1023;
    if magnitude == 0.0 {
        return 1.0;
    }
    let exponent = (magnitude.to_bits() >> 52).min(2 * BIAS - 1);
    f64::from_bits((2 * BIAS - exponent) << 52)
}

multiversion! {
    /// Scales `values` so that the largest is near 1, and gives the factor; none unless all are finite.
    pub fn normalise(values: &mut [f64]) -> Option<f64> {
        let size = largest(values);
        let factor = factor_for(size);
        for value in values {
            *value *= factor;
        }
        size.is_finite().then_some(factor)
    }
}

/// A matrix whose rows and columns have been multiplied so that the largest element of each is near 1.
pub(crate) struct Balanced {
    pub matrix: Array2<f64>,
    pub row_factors: Vec<f64>,
    pub column_factors: Vec<f64>,
}

impl Balanced {
    /// With the rows scaled first, then with the columns first: zeros can mislead either order.
    pub fn both_ways(a: &ArrayRef2<f64>) -> impl Iterator<Item = Self> {
        [[0, 1], [1, 0]].into_iter().map(|axes| {
            let (mut matrix, mut factors) = (a.to_owned(), [Vec::new(), Vec::new()]);
            for axis in axes {
                for mut line in matrix.axis_iter_mut(Axis(axis)) {
                    let factor = factor_for(line.fold(0.0, |size, value| value.abs().max(size)));
                    line *= factor;
                    factors[axis].push(factor);
                }
            }
            let [row_factors, column_factors] = factors;
            Self {
                matrix,
                row_factors,
                column_factors,
            }
        })
    }
}

/// Multiplies each row of `matrix` by its factor.
pub(crate) fn scale_rows(mut matrix: ArrayViewMut2<'_, f64>, factors: &[f64]) {
    for (mut row, &factor) in matrix.outer_iter_mut().zip(factors) {
        row *= factor;
    }
}
