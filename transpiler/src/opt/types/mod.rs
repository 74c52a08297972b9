//! Passes that choose the types that hold the numbers. The values stay as the source means them.

pub mod narrow_arithmetic;
pub mod narrow_storage;
pub mod round_saved_values;
