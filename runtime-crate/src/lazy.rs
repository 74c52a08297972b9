//! Operations that give a [`Lazy`](crate::Lazy) matrix, whose rows are computed as they are read.
//!
//! Each gives exactly the values of its namesake at the crate's root, and checks its arguments at once.

#[cfg(feature = "codecs")]
pub use crate::files::load::{load_image_lazily as load_image, load_lazily as load};
pub use crate::imaging::colour::{lazy_grayscale as grayscale, lazy_saturation as saturation};
pub use crate::imaging::gaussian::lazy_gaussian as gaussian;
pub use crate::imaging::geometry::lazy_rotate_image as rotate_image;
pub use crate::imaging::rotate::lazy_rotate as rotate;
pub use crate::imaging::sobel::lazy_sobel as sobel;
pub use crate::kernels::correlate::{lazy_convolute as convolute, lazy_correlate as correlate};
pub use crate::kernels::map::lazy_map as map;
