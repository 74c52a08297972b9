//! Takes in the frozen build script, out of the reach of rustfmt and of lints.
#![allow(warnings, clippy::all)]

include!("frozen/host/build.rs");
