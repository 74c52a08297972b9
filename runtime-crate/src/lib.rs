//! Vectorised, threaded kernels for matrices and images, on [`ndarray`] arrays.
//!
//! Code that vsc2rs generates calls this crate as `rt`. It serves as well by hand:
//!
//! ```
//! use vsc_runtime::{self as rt, Border, array};
//!
//! let photo = array![[10u8, 10, 200], [10, 10, 200]];
//! // Rows are widened as the filter reads them; no matrix of `i16` is ever stored.
//! let wide = rt::lazy::map(&photo, i16::from);
//! let edges = rt::map(rt::window::<0, 1, _>(wide, Border::Clamp), |w| {
//!     rt::pixel(2 * (w.at(0, 1) - w.at(0, -1)))
//! });
//! assert_eq!(edges, array![[0, 255, 255], [0, 255, 255]]);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | run a closure at each element | [`map`], [`update`], [`iterate`], [`for_rows`], with [`window`] and [`position`] |
//! | chain steps without storing them | [`lazy`], [`Lazy`], [`Source`] |
//! | filter | [`correlate`], [`convolute`], [`Border`] |
//! | reduce | [`sum`], [`mean`], [`count`], [`min`], [`max`] |
//! | make and index | [`zeros`], [`filled`], [`transpose`], [`hcat`], [`reshape`], [`Matrix`] |
//!
//! # Guarantees
//!
//! - Arrays may have any memory layout. Results have standard layout.
//! - Results are the same bits whatever the number of threads, the vector instructions, the layout,
//!   and whether an input is stored or lazy.
//! - A mistake in a program (an index, a shape, a division by zero) panics at the caller's line with
//!   the values involved. Trouble with a file is an [`Error`].
//! - Integer overflow wraps, or panics if the *calling* crate has `overflow-checks` on.
//!
//! # Environment
//!
//! | Variable | Effect |
//! |---|---|
//! | `VSC_MAX_ELEMENTS` | The most elements in a matrix; 2,147,483,647 by default. Asking for more, or for more memory than there is, panics with the size. |
//! | `VSC_MAX_PIXELS` | The most pixels in an image file that is loaded; 500,000,000 by default. |
//! | `RAYON_NUM_THREADS` | The threads that a kernel uses; one per core by default. |
//! | `VSC_SIMD` | `baseline` or `avx2`, to leave wider vector instructions unused. |

mod algebra;
mod border;
mod element;
mod error;
#[cfg(feature = "faces")]
mod faces;
#[doc(hidden)]
pub mod features;
#[cfg(feature = "codecs")]
mod files;
mod imaging;
mod kernels;
pub mod lazy;
mod matrix;
mod overflow;
mod picture;
mod printing;
#[cfg(feature = "program")]
pub mod program;
mod rows;
mod scalar;
mod span;
mod system;

#[cfg(feature = "linalg")]
pub use algebra::linalg::{det, inv, rank, solve};
pub use algebra::product::{matrix_power, product};
pub use border::Border;
pub use element::{Element, Number, Wide, pixel};
pub use error::{Error, Result};
#[cfg(feature = "faces")]
pub use faces::{detect_faces, recognize};
#[cfg(feature = "codecs")]
pub use files::api::*;
#[cfg(feature = "codecs")]
pub use image;
pub use imaging::colour::{grayscale, hsv, rgb, saturation, select_channels};
pub use imaging::draw::{draw_rect, pixelize};
pub use imaging::geometry::{flip_image, resize_image, rotate_image};
pub use imaging::histogram::{equalize, histogram, histograms};
#[cfg(feature = "text")]
pub use imaging::text::draw_text;
pub use imaging::{flip::flip, resize::resize, rotate::rotate};
pub use imaging::{gaussian::gaussian, median::median, sobel::sobel};
pub use kernels::correlate::{convolute, correlate};
pub use kernels::for_rows::{Tally, Targets, for_rows};
pub use kernels::input::{Input, Position, position};
pub use kernels::lockstep::{Variables, map_while};
pub use kernels::map::{iterate, map, map_in_order, table, try_map_in_order, update};
pub use kernels::reduce::{count, max, mean, min, sum};
pub use kernels::window::{Around, Window, Windows, around, window};
pub use matrix::access::Matrix;
pub use matrix::make::{
    copy, equal, eye, filled, from_rows, hcat, reshape, transpose, vcat, zeros,
};
pub use matrix::{Value, expect_part, expect_shape, expect_within};
pub use ndarray::{self, Array2, ArrayRef2, array};
pub use picture::Image;
pub use printing::{Printable, Style, text};
pub use rows::recipe::Lazy;
pub use rows::source::{Reader, Source};
pub use scalar::{Integer, div, int_pow, maximum, minimum, rem};
pub use scalar::{char_from, parse_double, parse_int, require, sleep};
pub use span::Span;
pub use system::depth::Depth;
pub use system::output::{exit, print_arguments};

/// Where this crate's source was when it was compiled. The build script of the CLI embeds it.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
