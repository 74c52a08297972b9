//! What the kernels need from the machine: memory, vector units, threads, files and standard output.

pub mod alloc;
pub mod allocator;
pub mod atomic;
mod blocks;
pub mod depth;
pub mod main_thread;
pub mod output;
pub mod panics;
pub mod parallel;
pub mod random_state;
pub mod simd;
mod threads;
pub mod warning;
