//! Loading, saving and showing. JPEG is checked against libjpeg-turbo's Rust port, and the other
//! formats against the `image` crate and files spelled out here.
#![cfg(feature = "codecs")]

#[path = "../common/again.rs"]
mod again;
mod bad_input;
mod formats;
mod images;
mod jpeg;
mod matrices;
mod metadata;
mod odd_files;
mod samples;
mod saving;
#[cfg(all(feature = "window", target_os = "linux"))]
mod show;
mod support;
mod tiff;
