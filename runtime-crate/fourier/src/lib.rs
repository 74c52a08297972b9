//! Discrete Fourier transforms of any size. Each gives the real and the imaginary part.
#![forbid(unsafe_code)]

mod columns;
mod rows;

use ndarray::{Array2, ArrayRef2};
use rustfft::{Fft, FftDirection, FftPlanner};
use std::cell::RefCell;
use std::sync::Arc;

type Complex = rustfft::num_complex::Complex<f64>;
type Parts = (Array2<f64>, Array2<f64>);

/// The transform of a single column, or of each row of any other matrix.
#[track_caller]
pub fn fft(re: &ArrayRef2<f64>) -> Parts {
    one_way(re, None, FftDirection::Forward)
}

/// As [`fft`], of complex numbers.
///
/// # Panics
/// If the parts differ in shape, as do all the functions that take two.
#[track_caller]
pub fn fft_complex(re: &ArrayRef2<f64>, im: &ArrayRef2<f64>) -> Parts {
    one_way(re, Some(im), FftDirection::Forward)
}

/// Undoes [`fft`].
#[track_caller]
pub fn ifft(re: &ArrayRef2<f64>, im: &ArrayRef2<f64>) -> Parts {
    one_way(re, Some(im), FftDirection::Inverse)
}

/// The transform in two dimensions.
#[track_caller]
pub fn fft2(re: &ArrayRef2<f64>) -> Parts {
    // The transform of real numbers is symmetric, so only its left half is computed.
    let mut parts = rows::left_halves(re);
    let half = re.ncols().min(re.ncols() / 2 + 1);
    columns::transform(&mut parts, half, FftDirection::Forward);
    columns::mirror(&mut parts, half);
    parts
}

/// As [`fft2`], of complex numbers.
#[track_caller]
pub fn fft2_complex(re: &ArrayRef2<f64>, im: &ArrayRef2<f64>) -> Parts {
    both_ways(re, im, FftDirection::Forward)
}

/// Undoes [`fft2`].
#[track_caller]
pub fn ifft2(re: &ArrayRef2<f64>, im: &ArrayRef2<f64>) -> Parts {
    both_ways(re, im, FftDirection::Inverse)
}

#[track_caller]
fn one_way(re: &ArrayRef2<f64>, im: Option<&ArrayRef2<f64>>, direction: FftDirection) -> Parts {
    expect_one_shape(re, im);
    if re.ncols() != 1 {
        return rows::transform(re.view(), im.map(|im| im.view()), direction);
    }
    let (row_re, row_im) = rows::transform(re.t(), im.map(|im| im.t()), direction);
    let column = |row: Array2<f64>| row.into_shape_with_order(re.dim()).expect("it is as long");
    (column(row_re), column(row_im))
}

#[track_caller]
fn both_ways(re: &ArrayRef2<f64>, im: &ArrayRef2<f64>, direction: FftDirection) -> Parts {
    expect_one_shape(re, Some(im));
    let mut parts = rows::transform(re.view(), Some(im.view()), direction);
    columns::transform(&mut parts, re.ncols(), direction);
    parts
}

#[track_caller]
fn expect_one_shape(re: &ArrayRef2<f64>, im: Option<&ArrayRef2<f64>>) {
    let ((rows, cols), (im_rows, im_cols)) = (re.dim(), im.unwrap_or(re).dim());
    assert!(
        (rows, cols) == (im_rows, im_cols),
        "the real and the imaginary part must have one shape, but are {rows}x{cols} and {im_rows}x{im_cols}"
    );
}

/// The transform of lines of one length.
struct Plan {
    fft: Arc<dyn Fft<f64>>,
    /// What the results are to be multiplied by.
    scale: f64,
}

impl Plan {
    fn new(length: usize, direction: FftDirection) -> Self {
        thread_local! {
            /// It remembers its plans.
            static PLANNER: RefCell<FftPlanner<f64>> = RefCell::new(FftPlanner::new());
        }
        let fft = PLANNER.with_borrow_mut(|planner| planner.plan_fft(length, direction));
        let scale = match direction {
            FftDirection::Forward => 1.0,
            FftDirection::Inverse => 1.0 / length as f64,
        };
        Self { fft, scale }
    }

    /// Room for this many elements, and the room that transforming them takes.
    fn buffers(&self, elements: usize) -> [Vec<Complex>; 2] {
        [elements, self.fft.get_inplace_scratch_len()].map(|length| vec![Complex::ZERO; length])
    }
}

/// Cuts `count` lines into shares for the threads: a multiple of `unit` lines in each.
fn share(count: usize, length: usize, unit: usize) -> usize {
    let effort = vsc_system::parallel::Effort::new(32, 0);
    // Each share allocates its buffers, so there are few.
    let least = count.div_ceil(4 * vsc_system::parallel::threads());
    effort
        .band_height((count, length))
        .max(least)
        .next_multiple_of(unit)
}
