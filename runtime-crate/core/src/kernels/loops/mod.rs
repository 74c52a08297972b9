//! Hand-written loops: matrices as [`Grid`]s, their [`Line`]s, and ranges cut into pieces.

mod claims;
mod grid;
mod line;
mod pieces;
mod threaded;

pub use claims::{Bin, Bins, Claim, Claims, bins, by_cols, by_rows};
pub use grid::{Grid, Scratch, read, write};
pub use line::{Line, Missing};
pub use pieces::{Counter, cut, lanes, strips};
pub use threaded::{Pace, threaded};
pub use vsc_system::simd::vectorised;
