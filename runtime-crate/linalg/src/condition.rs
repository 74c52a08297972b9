//! Whether a matrix is singular to working precision.

use crate::dense::{Dense, larger};
use crate::triangular::Triangle;

/// Rounding leaves a singular matrix with a condition number within a few times 1 / epsilon.
pub(crate) fn is_regular(rows: usize, condition: f64) -> bool {
    condition * f64::EPSILON * (rows.min(8) as f64) < 1.0
}

/// Hager's estimate of the [norm](Dense::norm) of the inverse of a product of `n` by `n` triangles.
pub(crate) fn estimate_norm(n: usize, factors: &[Triangle<'_>]) -> f64 {
    const ROUNDS: usize = 3;
    let mut x = Dense::zeros(n, 1);
    // An uneven start, which a regular pattern in the matrix will not cancel.
    for (r, value) in x.elements.iter_mut().enumerate() {
        *value = (1.0 + r as f64).sin() / n as f64;
    }
    let mut estimate = 0.0;
    for round in 1..=ROUNDS {
        for factor in factors {
            factor.solve(x.view_mut());
        }
        estimate = larger(estimate, x.norm());
        if round == ROUNDS {
            break;
        }
        x.elements
            .iter_mut()
            .for_each(|value| *value = value.signum());
        for factor in factors.iter().rev() {
            factor.transposed().solve(x.view_mut());
        }
        let slopes = &mut x.elements[..];
        let steepest = (0..n).max_by(|&i, &j| slopes[i].abs().total_cmp(&slopes[j].abs()));
        for (r, slope) in slopes.iter_mut().enumerate() {
            *slope = f64::from(Some(r) == steepest);
        }
    }
    estimate
}
