//! Elementary functions that a loop can inline and vectorise, each within one unit in the last place
//! unless it says otherwise.
//!
//! They use only operations that IEEE 754 fixes to the bit, and no fused multiply-add, which old
//! processors lack. So every machine and every width of vector gives the same result, as does the
//! compiler, which folds constants with this crate.

#![forbid(unsafe_code)]

mod circular;
mod exact;
mod hyperbolic;
mod powers;

pub use circular::{cos, sin};
pub use hyperbolic::tanh;
pub use powers::{exp, log, pow};
