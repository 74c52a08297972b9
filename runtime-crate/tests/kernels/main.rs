//! The kernels, each against a naive version.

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
