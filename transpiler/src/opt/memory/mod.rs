//! Passes that choose what is stored, where, and for how long. They run once ownership is settled.

pub mod defer;
pub mod free_early;
pub mod overwrite_inputs;
pub mod stream_loads;
pub mod tabulate;
pub mod tabulate_terms;
pub mod time_loops;
