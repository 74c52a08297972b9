//! Image files: loading and saving.
//!
//! Loading yields rows as they are decoded and saving pulls rows as it encodes them, so a program
//! made of lazy steps does all three at once.

pub mod bands;
mod buffer;
mod decode;
pub mod encode;
pub mod fault;
pub mod format;
mod jpeg;
mod limit;
mod load;
mod matrices;
mod png;
mod save;
mod stream;
mod tiff;
mod upright;
mod whole;

pub use load::{load, load_image, load_image_lazily, load_lazily};
pub use matrices::{pbm_read, pbm_write, pgm_read, pgm_write};
pub use matrices::{ppm_read, ppm_write, raw_read, raw_write};
pub use save::{save, save_grey, save_image, save_image_as, status, succeeded};
