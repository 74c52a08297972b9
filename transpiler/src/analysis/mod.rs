//! Facts about the IR that passes and the emitter rely on. Nothing here changes a program.

pub mod cache;
pub mod calls;
pub mod channels;
pub mod constants;
pub mod dependence;
pub mod effects;
pub mod flow;
pub mod interval;
pub mod lanes;
pub mod liveness;
pub mod nesting;
pub mod ranges;
pub mod reach;
pub mod shapes;
pub mod size;
pub mod sizes;
pub mod streaming;
