//! MatCV's loops over parts, and its functions without types.

pub mod each;
pub mod pixel_product;
pub mod uncalled;
