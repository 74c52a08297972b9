//! Image files: loading, saving and showing.
//!
//! Loading yields rows as they are decoded and saving pulls rows as it encodes them, so a program
//! made of lazy steps does all three at once.

mod atomic;
mod bands;
mod buffer;
mod buffers;
mod channels;
mod decode;
mod encode;
mod fault;
mod format;
mod jpeg;
mod limit;
pub(crate) mod load;
mod matrices;
mod pixels;
mod png;
mod save;
#[cfg(feature = "window")]
mod show;
mod stream;
mod tiff;
mod upright;
mod whole;

#[cfg(feature = "program")]
pub(crate) use decode::take_load_error;

/// What the crate's root exports.
pub(crate) mod api {
    pub use super::buffers::{merge_buffer, split_buffer};
    pub use super::load::{load, load_image};
    pub use super::matrices::{pbm_read, pbm_write, pgm_read, pgm_write};
    pub use super::matrices::{ppm_read, ppm_write, raw_read, raw_write};
    pub use super::save::{save, save_grey, save_image, save_image_as, status, succeeded};
    #[cfg(feature = "window")]
    pub use super::show::show;
}
