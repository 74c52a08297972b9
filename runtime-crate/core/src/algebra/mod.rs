//! Matrix products.

mod blocked;
mod overflow;
pub(crate) mod product;
mod subtract;
mod tile;
mod vector;

pub use subtract::subtract_product;
