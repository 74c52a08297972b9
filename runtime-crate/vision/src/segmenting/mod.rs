//! Parting a picture into regions, and measuring them.

pub mod label;
pub mod otsu;
pub mod regions;
pub mod watershed;
