//! Matrices as streams of rows, whether stored or computed on demand.

pub(crate) mod compiled;
pub(crate) mod convert;
pub(crate) mod recipe;
pub(crate) mod ring;
pub(crate) mod source;
pub(crate) mod target;
