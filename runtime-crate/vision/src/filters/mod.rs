//! Blurs and local contrast.

pub mod bilateral;
pub mod clahe;
pub mod over_zeros;
