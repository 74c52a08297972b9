//! MPL's entry functions.

pub mod entry_function;
pub mod function_matrix;
