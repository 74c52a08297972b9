//! Hand-written loops, on threads and in vectors, with their bounds checked once.
//!
//! ```
//! use vsc_runtime::array;
//! use vsc_runtime::loops::{Pace, by_rows, lanes, threaded};
//!
//! // Adds the first row to each of the others.
//! let mut m = array![[1, 2], [10, 20], [100, 200]];
//! let rows = by_rows(&mut m, 1, 1).sharing(0..1);
//! threaded(1..3, Pace::costing(4), rows, #[inline(always)] |first_i, end_i, m| {
//!     for i in first_i..end_i {
//!         let top = m.line(0..2, |j| (0, j)).unwrap();
//!         let mut row = m.line_mut(0..2, |j| (i, j)).unwrap();
//!         for (lane, _) in lanes(0..2) {
//!             row.set(lane, row.at(lane) + top.at(lane));
//!         }
//!     }
//! });
//! assert_eq!(m, array![[1, 2], [11, 22], [101, 202]]);
//! ```

pub use vsc_core::kernels::loops::{Bin, Bins, Claim, Claims, bins, by_cols, by_rows};
pub use vsc_core::kernels::loops::{Counter, Grid, Line, Missing, Scratch, read, write};
pub use vsc_core::kernels::loops::{Pace, cut, lanes, strips, threaded, vectorised};
