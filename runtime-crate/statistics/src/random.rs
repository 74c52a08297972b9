//! Random numbers from SplitMix64 (Steele, Lea and Flood, 2014), which are not fit for secrets.
//!
//! Its state only counts, and each number takes one step. So threads can fill a matrix with the very
//! numbers that a loop would draw one by one.

use crate::ziggurat::Ziggurat;
use ndarray::Array2;
use vsc_system::parallel::{self, Effort};
use vsc_system::random_state::STATE;
use vsc_system::simd::vectorised;

const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline(always)]
fn mix(state: u64) -> u64 {
    let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    state ^ (state >> 31)
}

/// Takes one step, and gives its bits.
#[inline(always)]
pub(crate) fn next(state: &mut u64) -> u64 {
    *state = state.wrapping_add(STEP);
    mix(*state)
}

#[inline(always)]
fn draw() -> u64 {
    let mut state = STATE.get();
    let bits = next(&mut state);
    STATE.set(state);
    bits
}

/// From 0 up to 1, by the top 53 bits.
#[inline(always)]
pub(crate) fn fraction(bits: u64) -> f64 {
    (bits >> 11) as i64 as f64 / (1u64 << 53) as f64
}

/// From 0 up to `n`. No value is likelier than another by more than one part in 2^33.
#[inline(always)]
fn below(n: i32, bits: u64) -> i32 {
    ((u128::from(bits) * u128::from(n as u32)) >> 64) as i32
}

/// Starts this thread's random numbers afresh. Each thread starts as after `seed(0)`.
pub fn seed(n: i32) {
    STATE.set(mix(n as u64));
}

/// A random number from 0 up to, but not including, 1.
#[inline]
pub fn rand() -> f64 {
    fraction(draw())
}

/// A random number from the normal distribution with mean 0 and variance 1.
#[inline]
pub fn randn() -> f64 {
    Ziggurat::get().normal(draw())
}

/// A random whole number from 0 to `n - 1`.
///
/// # Panics
/// If `n` is less than 1.
#[inline]
#[track_caller]
pub fn randi(n: i32) -> i32 {
    expect_choices(n);
    below(n, draw())
}

#[inline]
#[track_caller]
fn expect_choices(n: i32) {
    assert!(n > 0, "randi: n must be at least 1, but is {n}");
}

/// What [`rand`] would give for each element, row by row.
///
/// # Panics
/// If a size is negative.
#[track_caller]
pub fn rand_matrix(rows: i32, cols: i32) -> Array2<f64> {
    drawn(rows, cols, fraction)
}

/// As [`rand_matrix`], for [`randn`].
#[track_caller]
pub fn randn_matrix(rows: i32, cols: i32) -> Array2<f64> {
    let ziggurat = Ziggurat::get();
    drawn(rows, cols, move |bits| ziggurat.normal(bits))
}

/// As [`rand_matrix`], for [`randi`].
#[track_caller]
pub fn randi_matrix(n: i32, rows: i32, cols: i32) -> Array2<i32> {
    expect_choices(n);
    drawn(rows, cols, move |bits| below(n, bits))
}

#[track_caller]
fn drawn<T: vsc_core::Element>(rows: i32, cols: i32, value: impl Fn(u64) -> T + Sync) -> Array2<T> {
    let mut matrix = vsc_core::zeros(rows, cols);
    let elements = matrix
        .as_slice_mut()
        .expect("a new matrix has standard layout");
    let start = STATE.get();
    let after = |steps: usize| start.wrapping_add(STEP.wrapping_mul(steps as u64));
    STATE.set(after(elements.len()));
    let height = Effort::new(4, 0).band_height((elements.len(), 1));
    parallel::bands_mut(elements, 1, height, &|bands| {
        for (places, band) in bands {
            let (mut state, value) = (after(places.start), &value);
            vectorised(
                #[inline(always)]
                move || {
                    for element in band {
                        *element = value(next(&mut state));
                    }
                },
            );
        }
    });
    matrix
}
