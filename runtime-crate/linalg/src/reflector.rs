//! Householder's reflections, for matrices that are scaled so that their largest elements are near 1.
//!
//! A vector `v` that starts with 1, and its weight `w`, stand for the matrix `I - v v' / w`.

use crate::vector::{dot, subtract_scaled};
use vsc_system::simd::multiversion;

/// A vector this short is far below rounding errors, and its squares are about to underflow.
const NEGLIGIBLE: f64 = 1e-100;

pub(crate) struct Reflection {
    /// What becomes of the first element.
    pub head: f64,
    pub weight: f64,
    /// What the other elements were divided by to make the vector.
    pub divisor: f64,
}

multiversion! {
    /// Replaces `x` by the vector of the reflection that leaves only its first element.
    pub(crate) fn make(x: &mut [f64]) -> Reflection {
        let head = std::mem::replace(&mut x[0], 1.0);
        let tail = &mut x[1..];
        let squares = dot(tail, tail);
        if squares < NEGLIGIBLE * NEGLIGIBLE {
            tail.fill(0.0);
            return Reflection { head: -head, weight: 0.5, divisor: f64::INFINITY };
        }
        let length = head.mul_add(head, squares).sqrt().copysign(head);
        let divisor = head + length;
        for value in tail {
            *value /= divisor;
        }
        Reflection { head: -length, weight: length / divisor, divisor }
    }
}

multiversion! {
    pub(crate) fn apply(vector: &[f64], weight: f64, x: &mut [f64]) {
        let factor = dot(vector, x) / weight;
        subtract_scaled(x, factor, vector);
    }
}
