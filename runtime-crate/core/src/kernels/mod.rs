//! Loops over whole matrices.
//!
//! Only the loop along one row is compiled with the caller's closure (`kernel`). What surrounds it
//! (shapes, borders, threads, memory) sees the inputs without their types (`feed`).

pub(crate) mod correlate;
mod drive;
mod feed;
mod fold_stored;
pub(crate) mod for_rows;
mod homebound;
pub(crate) mod input;
mod kernel;
pub(crate) mod lanes;
pub(crate) mod lockstep;
pub mod loops;
pub(crate) mod map;
pub(crate) mod reduce;
pub(crate) mod sum_of;
pub(crate) mod sweep;
mod tapper;
pub(crate) mod window;

pub use correlate::MOST_DIRECT;
pub(crate) use drive::Driven;
pub use feed::{AnySource, Erase};
