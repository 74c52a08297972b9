//! Reductions along an axis, sorting, searching and random numbers.
//!
//! An `axis` is `"eachRow"`, for one result in each row, or `"eachCol"`. Any other is a panic.
#![forbid(unsafe_code)]

mod axis;
mod fold;
mod order;
mod radix;
mod random;
mod real;
mod reduce;
mod search;
mod ziggurat;

pub use order::{argsort, argsort_along, quantile, quantile_along, sort, sort_along, unique};
pub use random::{rand, rand_matrix, randi, randi_matrix, randn, randn_matrix, seed};
pub use real::Real;
pub use reduce::{argmax, argmax_along, argmin, argmin_along, max_along, min_along};
pub use reduce::{count_along, cumsum_along, mean_along, prod_along, sum_along, variance_along};
pub use search::{bin_counts, find, interp};

/// The error function.
pub fn erf(x: f64) -> f64 {
    libm::erf(x)
}
