//! Filters, colour, geometry and drawing.

mod any_image;
pub(crate) mod colour;
pub(crate) mod draw;
pub(crate) mod flip;
pub(crate) mod gaussian;
pub(crate) mod geometry;
pub(crate) mod histogram;
pub(crate) mod median;
pub(crate) mod plane;
pub(crate) mod resize;
pub(crate) mod rotate;
pub(crate) mod sobel;
pub(crate) mod spaces;
#[cfg(feature = "text")]
pub(crate) mod text;
