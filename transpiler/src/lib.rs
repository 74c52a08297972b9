//! Turns matrix and image programs into fast, idiomatic Rust.
