//! The kernels, each against a naive version.

#[path = "../common/again.rs"]
mod again;
mod filters;
mod large_kernels;
mod lockstep;
mod loops;
mod maps;
mod maths;
mod matrices;
mod naive;
mod nests;
mod process;
mod reductions;
mod scalars;
mod stencils;
mod sweeps;
mod threads;
