//! Image files: loading and saving.
//!
//! Loading yields rows as they are decoded and saving pulls rows as it encodes them, so a program
//! made of lazy steps does all three at once.

mod animation;
pub mod bands;
mod bmp;
mod buffer;
mod decode;
mod deflate;
pub mod encode;
pub mod fault;
pub mod format;
mod gif;
mod jpeg;
mod lab;
mod limit;
mod load;
mod matrices;
mod notice;
mod png;
mod pnm;
mod raster;
mod samples;
mod save;
mod shade;
mod stream;
mod thumbnail;
mod tiff;
mod upright;
mod webp;

pub use load::{load, load_image, load_image_lazily, load_lazily};
pub use matrices::{pbm_read, pbm_write, pgm_read, pgm_write};
pub use matrices::{ppm_read, ppm_write, raw_read, raw_write};
pub use samples::{load_samples, page_count, save_grey_samples, save_samples};
pub use save::{save, save_grey, save_image, save_image_as, save_image_with, save_with};
pub use save::{status, succeeded};
pub use thumbnail::load_thumbnail;
