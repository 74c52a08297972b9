//! What the kernels need from the machine: memory, vector units, threads and standard output.

pub(crate) mod alloc;
pub(crate) mod allocator;
pub(crate) mod depth;
pub(crate) mod output;
pub(crate) mod panics;
pub(crate) mod parallel;
pub(crate) mod simd;
