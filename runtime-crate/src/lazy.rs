//! Operations that give a [`Lazy`](crate::Lazy) matrix, whose rows are computed as they are read.
//!
//! Each gives exactly the values of its namesake at the crate's root, and checks its arguments at once.

pub use vsc_core::lazy::{broadcast, convolute, correlate, map, map_lanes};
#[cfg(feature = "codecs-only")]
pub use vsc_files::{load_image_lazily as load_image, load_lazily as load};
pub use vsc_imaging::lazy::{
    gaussian, grayscale, resize_image, rotate, rotate_image, saturation, sobel,
};
#[cfg(feature = "vision")]
pub use vsc_vision::lazy::*;
