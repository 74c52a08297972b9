//! Images, and their filters, colour, geometry and drawing.

pub mod any_image;
pub mod bytes;
pub mod colour;
pub mod draw;
mod flip;
mod gaussian;
pub mod geometry;
pub mod histogram;
pub mod keys;
pub mod lab;
mod median;
pub mod picture;
pub mod plane;
pub mod resize;
mod rotate;
pub mod sobel;
mod spaces;
mod strokes;

#[cfg(feature = "buffers")]
pub use bytes::buffers::{merge_buffer, split_buffer};
pub use colour::{grayscale, hsv, rgb, saturation, select_channels};
pub use draw::{draw_rect, pixelize};
pub use geometry::{flip_image, resize_image, resize_image_by, rotate_image};
pub use histogram::{equalize, histogram, histograms};
pub use picture::Image;
pub use picture::rearrange::{hcat_image, pick_image, put_picked_image, vcat_image};
pub use picture::rearrange::{masked_image, put_masked_image};
pub use resize::{resize, resize_by};
pub use strokes::{draw_circle, draw_line};
pub use {flip::flip, rotate::rotate};
pub use {gaussian::gaussian, median::median, sobel::sobel};

/// The operations that give a [`Lazy`](vsc_core::Lazy).
pub mod lazy {
    pub use crate::colour::{lazy_grayscale as grayscale, lazy_saturation as saturation};
    pub use crate::gaussian::lazy_gaussian as gaussian;
    pub use crate::geometry::{
        lazy_resize_image as resize_image, lazy_rotate_image as rotate_image,
    };
    pub use crate::rotate::lazy_rotate as rotate;
    pub use crate::sobel::lazy_sobel as sobel;
}
