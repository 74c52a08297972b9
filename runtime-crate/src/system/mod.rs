//! What the kernels need from the machine: memory, vector units, threads and standard output.

pub(crate) mod alloc;
#[cfg(feature = "program")]
pub(crate) mod allocator;
#[cfg(feature = "program")]
mod blocks;
pub(crate) mod depth;
pub(crate) mod output;
pub(crate) mod panics;
pub(crate) mod parallel;
mod pool;
mod schedule;
pub(crate) mod simd;
