//! SIP's kernels and named channels.

pub mod channels;
pub mod kernel;
