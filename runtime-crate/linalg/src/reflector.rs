//! Householder's reflections, for matrices that are scaled so that their largest elements are near 1.
//!
//! A vector `v` that starts with 1, and its weight `w`, stand for the matrix `I - v v' / w`.

use crate::vector::{dot, subtract_scaled};
use vsc_system::simd::multiversion;

/// A vector this short is far below rounding errors, and its squares are about to underflow.
const NEGLIGIBLE: f64 = 1e-100;

multiversion! {
    /// Replaces `x` by the vector of the reflection that leaves only its first element.
    /// Gives that element and the weight.
    pub(crate) fn make(x: &mut [f64]) -> (f64, f64) {
        let head = std::mem::replace(&mut x[0], 1.0);
        let tail = &mut x[1..];
        let squares = dot(tail, tail);
        if squares < NEGLIGIBLE * NEGLIGIBLE {
            tail.fill(0.0);
            return (-head, 0.5);
        }
        let length = head.mul_add(head, squares).sqrt().copysign(head);
        for value in tail {
            *value /= head + length;
        }
        (-length, length / (head + length))
    }
}

multiversion! {
    pub(crate) fn apply(vector: &[f64], weight: f64, x: &mut [f64]) {
        let factor = dot(vector, x) / weight;
        subtract_scaled(x, factor, vector);
    }
}
