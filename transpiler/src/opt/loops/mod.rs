//! Passes on hand-written loops and shifted slices. Those that do the same at each element become
//! maps, and the rest become `kernels`.

pub mod inline_helpers;
pub mod kernels;
pub mod margins;
pub mod nest;
pub mod nests_to_maps;
pub mod run_in_lanes;
pub mod run_in_lockstep;
mod separate;
pub mod slices_to_stencils;
pub mod unroll;
