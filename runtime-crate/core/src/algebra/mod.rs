//! Matrix products.

mod blocked;
mod overflow;
pub(crate) mod product;
mod subtract;
mod tile;

pub use subtract::subtract_product;
