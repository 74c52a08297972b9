//! Images as the bytes that files and buffers hold.

#[cfg(feature = "buffers")]
pub(crate) mod buffers;
pub mod channels;
mod picture;
pub mod pixels;
pub mod planes;

pub use picture::Picture;
