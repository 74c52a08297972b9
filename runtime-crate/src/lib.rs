//! Matrix and image kernels.

mod border;
mod element;
mod error;
pub mod lazy;
#[cfg(feature = "program")]
pub mod program;
mod rows;
mod span;
mod system;

pub use border::Border;
pub use element::{Element, Number, pixel};
pub use error::{Error, Result};
#[cfg(feature = "codecs")]
pub use image;
pub use ndarray::{self, Array2, ArrayRef2, array};
pub use rows::recipe::Lazy;
pub use rows::source::{Reader, Source};
pub use span::Span;
pub use system::depth::Depth;
pub use system::output::{exit, print_arguments};
