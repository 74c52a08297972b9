//! Matrices as streams of rows, whether stored or computed on demand.

pub(crate) mod broadcast;
pub(crate) mod compiled;
pub mod convert;
pub mod recipe;
pub mod ring;
pub(crate) mod source;
pub(crate) mod target;
