//! Finding edges, peaks and patches.

pub mod canny;
pub mod matching;
mod moments;
pub mod peaks;
