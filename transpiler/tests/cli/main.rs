//! The `vsc2rs` command, as a user calls it.
//!
//! Tests that build share one cache, so the runtime is compiled once: `VSC2RS_CACHE` if it is set,
//! else a folder under `target`.
#![cfg(all(feature = "cli", unix))]

mod batch;
mod cache;
mod check;
mod imports;
mod new;
mod release;
mod run;
mod sandbox;
mod watch;
