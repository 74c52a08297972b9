//! The build cache.
//!
//! Cargo builds the runtime once. Each program is then one call of `rustc` against it, so programs
//! compile side by side and never wait for cargo. Every entry is named by a digest of all that
//! went into it and appears by a rename: it is whole or absent, and never stale.

mod executable;
mod folder;
mod libraries;
mod surroundings;
mod toolchain;

pub use executable::Executable;
pub use folder::clean;
pub use libraries::prepare;
