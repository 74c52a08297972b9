//! Matrix products.

mod blocked;
mod overflow;
pub(crate) mod product;
mod tile;
