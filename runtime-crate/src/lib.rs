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
//! | take many steps of a time loop in one pass | [`Sweep`], [`Field`] |
//! | chain steps without storing them | [`lazy`], [`Lazy`], [`Source`] |
//! | filter | [`correlate`], [`convolute`], [`Border`] |
//! | reduce | [`sum`], [`mean`], [`count`], [`min`], [`max`] |
//! | make and index | [`zeros`], [`filled`], [`transpose`], [`hcat`], [`reshape`], [`Matrix`] |
//!
//! # Guarantees
//!
//! - Arrays may have any memory layout. Results have standard layout.
//! - Results are the same bits whatever the number of threads, the vector instructions, the layout,
//!   and whether an input is stored or lazy. The exceptions are the features `decompositions` and
//!   `fourier`, whose crates (faer and rustfft) choose their code by processor, and functions that
//!   call the system's maths library, such as `tan`. Their last bits can differ between machines.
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
//! | `RAYON_NUM_THREADS` | The threads that a kernel uses, unless [`set_threads`] or the caller's rayon pool decides; one per core by default. |
//! | `VSC_SIMD` | `baseline` or `avx2`, to leave wider vector instructions unused. |

#[doc(hidden)]
pub mod features;
pub mod lazy;
pub mod loops;
#[cfg(feature = "program")]
pub mod program;

#[cfg(feature = "codecs")]
pub use image;
pub use ndarray::{self, Array2, ArrayRef2, array};

pub use vsc_maths::{cos, exp, log, pow, sin, tanh};

pub use vsc_system::depth::Depth;
pub use vsc_system::output::{exit, print_arguments};
pub use vsc_system::parallel::{serially, set_threads};
pub use vsc_system::simd::vectorised;
pub use vsc_system::{print, println};

pub use vsc_core::beyond;
pub use vsc_core::{Around, Input, Position, Window, Windows, around, position, window};
pub use vsc_core::{Border, convolute, correlate};
pub use vsc_core::{Element, Integer, Number, Value, Wide, pixel};
pub use vsc_core::{Error, Result};
pub use vsc_core::{Field, FieldPart, FieldWindows, Sweep};
pub use vsc_core::{Lanes, lookup, map_lanes};
pub use vsc_core::{Lazy, Reader, Source};
pub use vsc_core::{List, pop, row_of};
pub use vsc_core::{Matrix, Span, expect_part, expect_shape, expect_within};
pub use vsc_core::{Parts, Term, expect_alike, expect_factors, renew, small, sum_as_int, sum_of};
pub use vsc_core::{Printable, Style, text};
pub use vsc_core::{Tally, Targets, Variables, for_rows, map_while};
pub use vsc_core::{broadcast, clock, formatted, shift_count};
pub use vsc_core::{char_from, parse_double, parse_int, require, sleep};
pub use vsc_core::{copy, equal, eye, filled, from_rows, hcat, reshape, transpose, vcat, zeros};
pub use vsc_core::{count, max, mean, min, sum};
pub use vsc_core::{div, int_pow, maximum, minimum, rem};
pub use vsc_core::{flagged, gather, masked, pick, put_gathered, put_masked, put_picked, steps};
pub use vsc_core::{iterate, map, map_in_order, table, try_map_in_order, update};
pub use vsc_core::{matrix_power, product};
pub use vsc_core::{maximum_f32, minimum_f32, parse_long};

pub use vsc_imaging::{Image, grayscale, hsv, rgb, saturation, select_channels};
pub use vsc_imaging::{draw_circle, draw_line, draw_rect, pixelize};
pub use vsc_imaging::{equalize, histogram, histograms};
pub use vsc_imaging::{flip, flip_image, rotate, rotate_image};
pub use vsc_imaging::{gaussian, median, sobel};
pub use vsc_imaging::{hcat_image, pick_image, put_picked_image, vcat_image};
pub use vsc_imaging::{masked_image, put_masked_image};
#[cfg(feature = "codecs")]
pub use vsc_imaging::{merge_buffer, split_buffer};
pub use vsc_imaging::{resize, resize_by, resize_image, resize_image_by};

#[cfg(feature = "codecs-only")]
pub use vsc_files::{
    load, load_image, load_samples, load_thumbnail, page_count, pbm_read, pbm_write, pgm_read,
    pgm_write, ppm_read, ppm_write, raw_read, raw_write, save, save_grey, save_grey_samples,
    save_image, save_image_as, save_image_with, save_samples, save_with, status, succeeded,
};

#[cfg(feature = "decompositions")]
pub use vsc_decompositions::{eig, eig_sym, svd};

#[cfg(feature = "faces-only")]
pub use vsc_faces::{detect_faces, recognize};

#[cfg(feature = "fourier")]
pub use vsc_fourier::{fft, fft_complex, fft2, fft2_complex, ifft, ifft2};

#[cfg(feature = "linalg")]
pub use vsc_linalg::{chol, det, inv, qr, rank, solve};

#[cfg(feature = "plots")]
pub use vsc_plots::{bar, colormap, heatmap, plot, scatter};

#[cfg(feature = "statistics")]
pub use vsc_statistics::{
    Real, argmax, argmax_along, argmin, argmin_along, argsort, argsort_along, bin_counts,
    count_along, cumsum_along, erf, find, interp, max_along, mean_along, min_along, prod_along,
    quantile, quantile_along, rand, rand_matrix, randi, randi_matrix, randn, randn_matrix, seed,
    sort, sort_along, sum_along, unique, variance_along,
};

#[cfg(feature = "tables")]
pub use vsc_tables::{list_files, read_column, read_matrix, write_matrix};

#[cfg(feature = "text")]
pub use vsc_text::draw_text;

#[cfg(feature = "vision")]
pub use vsc_vision::{
    Ordered, bilateral, canny, clahe, closing, dilate, distance, erode, fill_holes,
    gaussian_over_zeros, lab, label, match_template, opening, otsu, peaks, regions, regions_with,
    remap, remap_image, warp, warp_image, watershed, watershed_within,
};

#[cfg(feature = "window-only")]
pub use vsc_window::show;

/// Where this crate's source was when it was compiled.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
