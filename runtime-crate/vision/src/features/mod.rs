//! Finding edges, peaks and patches.

pub mod canny;
pub mod matching;
pub mod peaks;
