//! Takes in the frozen host crate, out of the reach of rustfmt and of lints.
#![allow(warnings, clippy::all)]

#[rustfmt::skip]
#[path = "frozen/host/mod.rs"]
mod frozen;
