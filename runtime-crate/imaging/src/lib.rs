//! Images, and their filters, colour, geometry and drawing.

pub mod any_image;
pub mod bytes;
pub mod colour;
pub mod draw;
mod flip;
mod gaussian;
mod geometry;
mod histogram;
mod median;
pub mod picture;
pub mod plane;
pub mod resize;
mod rotate;
mod sobel;
mod spaces;

#[cfg(feature = "buffers")]
pub use bytes::buffers::{merge_buffer, split_buffer};
pub use colour::{grayscale, hsv, rgb, saturation, select_channels};
pub use draw::{draw_rect, pixelize};
pub use geometry::{flip_image, resize_image, rotate_image};
pub use histogram::{equalize, histogram, histograms};
pub use picture::Image;
pub use {flip::flip, resize::resize, rotate::rotate};
pub use {gaussian::gaussian, median::median, sobel::sobel};

/// The operations that give a [`Lazy`](vsc_core::Lazy).
pub mod lazy {
    pub use crate::colour::{lazy_grayscale as grayscale, lazy_saturation as saturation};
    pub use crate::gaussian::lazy_gaussian as gaussian;
    pub use crate::geometry::lazy_rotate_image as rotate_image;
    pub use crate::rotate::lazy_rotate as rotate;
    pub use crate::sobel::lazy_sobel as sobel;
}
