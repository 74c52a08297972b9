//! The library: the functions that programs call, and the runtime routines behind them.

mod routines;

pub use routines::{Routine, Takes};
