//! Matrix and image programs inside Rust crates.
