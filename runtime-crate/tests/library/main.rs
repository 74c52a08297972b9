//! Products, linear algebra, image functions and faces, against naive versions and other libraries.

#[path = "../common/again.rs"]
mod again;
mod colour;
#[cfg(all(feature = "decompositions", feature = "linalg"))]
mod decompositions;
mod drawing;
#[cfg(feature = "faces")]
mod faces;
mod filters;
#[cfg(feature = "fourier")]
mod fourier;
mod geometry;
#[cfg(feature = "linalg")]
mod linalg;
#[cfg(feature = "plots")]
mod plots;
mod products;
mod reproducible;
#[cfg(feature = "statistics")]
mod statistics;
mod support;
#[cfg(feature = "tables")]
mod tables;
mod views;
#[cfg(feature = "vision")]
mod vision;
