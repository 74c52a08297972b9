//! Passes on hand-written loops and shifted slices. Each knows one shape of loop, and turns it into
//! maps or runs it on whole rows.

pub mod inline_helpers;
pub mod margins;
pub mod nest;
pub mod nests_to_maps;
pub mod parallelise_rows;
pub mod run_in_lanes;
pub mod run_in_lockstep;
mod separate;
pub mod slices_to_stencils;
pub mod unroll;
