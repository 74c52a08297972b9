//! What the kernels need from the machine: memory, vector units, threads, files and standard output.

pub mod alloc;
pub mod allocator;
pub mod atomic;
mod blocks;
pub mod depth;
pub mod output;
pub mod panics;
pub mod parallel;
mod pool;
mod schedule;
pub mod simd;
