//! Products, linear algebra, image functions and faces, against naive versions and other libraries.

#[path = "../common/again.rs"]
mod again;
mod colour;
mod drawing;
#[cfg(feature = "faces")]
mod faces;
mod filters;
mod geometry;
#[cfg(feature = "linalg")]
mod linalg;
mod products;
mod reproducible;
mod support;
mod views;
#[cfg(feature = "vision")]
mod vision;
