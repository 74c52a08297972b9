//! Matrix products and linear algebra.

mod blocked;
#[cfg(feature = "linalg")]
mod determinant;
#[cfg(feature = "linalg")]
mod factors;
#[cfg(feature = "linalg")]
pub(crate) mod linalg;
mod overflow;
pub(crate) mod product;
mod tile;
