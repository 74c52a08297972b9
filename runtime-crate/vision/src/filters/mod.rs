//! Blurs and local contrast.

pub mod bilateral;
pub mod box_blur;
pub mod clahe;
pub mod over_zeros;
pub mod sums;
