//! The kernels, each against a naive version.

#[path = "../common/again.rs"]
mod again;
mod filters;
mod lockstep;
mod loops;
mod maps;
mod matrices;
mod naive;
mod process;
mod reductions;
mod scalars;
mod stencils;
mod threads;
