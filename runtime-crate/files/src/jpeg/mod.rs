//! A JPEG codec that works in strips, and whose pixels equal libjpeg-turbo's in both directions.
//!
//! The JPEG crates take and give whole interleaved images. Strips of planes let decoding, the
//! program's own work and encoding overlap on all cores, with the rows still in cache.

mod bits;
mod dct;
mod decoder;
mod encoder;
mod header;
mod huffman_decode;
mod huffman_encode;
mod layout;
mod open;
mod parse;
mod progressive;
mod scans;
mod shrink;
mod stuffing;
mod subsample;
mod tables;
#[cfg(test)]
mod tests;
mod upsample;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod vector;

pub(super) use encoder::{Encoder, Sampling};
pub(super) use layout::Layout;
pub(super) use open::{decode_part, open};
pub(super) use upsample::{Scratch, double, far_row};
