//! A closure at every element.

use super::feed::Feeds;
use super::homebound::Homebound;
use super::input::Input;
use super::kernel::each;
use super::window::{OwnWindows, Window};
use crate::rows::ring::Reach;
use crate::{Border, Element, Lazy, Result};
use ndarray::{Array2, ArrayRef2};
use std::marker::PhantomData;

/// A new matrix of `f` at every element of `input`, in one vectorised and threaded pass.
///
/// Mark a large closure `#[inline(always)]`, or it may not be vectorised.
///
/// ```
/// use vsc_runtime as rt;
/// let (a, b) = (rt::array![[1.0, 2.0]], rt::array![[10, 20]]);
/// assert_eq!(rt::map((&a, &b), |(a, b)| a + f64::from(b)), rt::array![[11.0, 22.0]]);
/// ```
///
/// # Panics
/// If the input's matrices differ in shape. If `f` panics, the panic that is passed on is the first
/// in row-major order.
#[inline(always)]
#[track_caller]
pub fn map<I: Input, U: Element>(input: I, f: impl Fn(I::Item<'_>) -> U + Sync) -> Array2<U> {
    U::map(&each(
        input,
        #[inline(always)]
        move |out: &mut U, item| *out = f(item),
    ))
}

/// [`map`](crate::map), with each row computed when it is read.
///
/// The result may be sent to another thread. As `f` need not be `Send`, whatever it owns is leaked
/// if the result is dropped there; let it borrow instead.
///
/// ```
/// use vsc_runtime as rt;
/// let m = rt::array![[1, 2], [3, 4]];
/// assert_eq!(rt::sum(rt::lazy::map(&m, |v| v * v)), 30);
/// ```
///
/// # Panics
/// If the input's matrices differ in shape.
#[inline(always)]
#[track_caller]
pub fn lazy_map<'a, I: Input + 'a, U: Element>(
    input: I,
    f: impl Fn(I::Item<'_>) -> U + Sync + 'a,
) -> Lazy<'a, U> {
    let f = Homebound::new(f);
    U::lazy_map(Box::new(each(
        input,
        #[inline(always)]
        move |out: &mut U, item| *out = f.get()(item),
    )))
}

/// [`map`] on one thread in row-major order, for a closure that has effects. It is not vectorised,
/// and is much quicker to compile.
///
/// # Panics
/// If the input's matrices differ in shape.
#[track_caller]
pub fn map_in_order<I: Input, U: Element>(
    input: I,
    mut f: impl FnMut(I::Item<'_>) -> U,
) -> Array2<U> {
    erased_in_order(input, &mut f)
}

/// Compiled once for all closures of one signature, which keeps long programs quick to build.
#[inline(never)]
#[track_caller]
fn erased_in_order<'a, I: Input + 'a, U: Element>(
    input: I,
    f: &'a mut dyn FnMut(I::Item<'_>) -> U,
) -> Array2<U> {
    match try_map_in_order(input, |item| Ok(f(item))) {
        Ok(matrix) => matrix,
        Err(_) => unreachable!("the closure cannot fail"),
    }
}

/// [`map_in_order`] for a closure that can fail.
///
/// # Errors
/// The first error from `f`, after which it is not called again.
///
/// # Panics
/// If the input's matrices differ in shape.
#[track_caller]
pub fn try_map_in_order<I: Input, U: Element>(
    input: I,
    mut f: impl FnMut(I::Item<'_>) -> Result<U>,
) -> Result<Array2<U>> {
    let mut feeds = Feeds::default();
    input.describe(&mut feeds);
    U::in_order(&feeds, &mut |taps, row, out| {
        // SAFETY: these are the taps of `feeds`, for rows as long as `out`.
        let cursor = unsafe { I::cursor(&mut taps.as_ptr()) };
        for (col, out) in out.iter_mut().enumerate() {
            // SAFETY: as above.
            *out = f(unsafe { input.item(&cursor, row, col) })?;
        }
        Ok(())
    })
}

/// `f` of every byte, for a map to look up what is slow to compute.
///
/// ```
/// use vsc_runtime as rt;
/// let roots = rt::table(|v| f64::from(v).sqrt());
/// let m = rt::array![[0u8, 225]];
/// assert_eq!(rt::map(&m, |v| roots[usize::from(v)]), rt::array![[0.0, 15.0]]);
/// ```
pub fn table<U>(f: impl Fn(u8) -> U) -> [U; 256] {
    std::array::from_fn(|byte| f(byte as u8))
}

/// An element of a table, without a branch, so that a map that looks it up can be vectorised.
/// An index that is outside gives some other element.
///
/// ```
/// assert_eq!(vsc_runtime::lookup(&vsc_runtime::array![[1, 2], [3, 4]], 1, 0), 3);
/// ```
///
/// # Panics
/// If the table is empty.
#[inline(always)]
pub fn lookup<T: Element>(table: &Array2<T>, row: i32, col: i32) -> T {
    let (rows, cols) = table.dim();
    assert!(rows > 0 && cols > 0, "a table must not be empty");
    let (row, col) = (
        (row as u32).min((rows - 1) as u32),
        (col as u32).min((cols - 1) as u32),
    );
    // SAFETY: neither index is past the last.
    unsafe { *table.uget((row as usize, col as usize)) }
}

/// Replaces each element of `matrix` by `f` of it and of its item of `others`.
///
/// ```
/// use vsc_runtime as rt;
/// let mut m = rt::array![[1, 2]];
/// rt::update(&mut m, &rt::array![[10, 20]], |old, other| old + other);
/// assert_eq!(m, rt::array![[11, 22]]);
/// ```
///
/// # Panics
/// If the matrices differ in shape. If `f` panics, the panic that is passed on is the first in
/// row-major order, or in column-major order if all the matrices are stored that way.
#[inline(always)]
#[track_caller]
pub fn update<T: Element, I: Input>(
    matrix: &mut ArrayRef2<T>,
    others: I,
    f: impl Fn(T, I::Item<'_>) -> T + Sync,
) {
    let kernel = each(
        others,
        #[inline(always)]
        move |out: &mut T, item| *out = f(*out, item),
    );
    if !kernel.run_on_small(matrix) {
        T::update(matrix, &kernel);
    }
}

/// Applies a stencil to `matrix` in place, `steps` times. Each step sees only the one before it.
///
/// Several steps are taken in each pass over memory, so `f` is called in no particular order, and
/// more than once for some elements.
///
/// ```
/// use vsc_runtime as rt;
/// let mut m = rt::array![[1, 0, 0, 0]];
/// rt::iterate::<0, 1, _, _>(&mut m, 3, rt::Border::Zero, (), |w, ()| w.at(0, -1) + w.at(0, 0));
/// assert_eq!(m, rt::array![[1, 3, 3, 1]]);
/// ```
///
/// # Panics
/// If `steps` is positive and the matrices differ in shape.
#[inline(always)]
#[track_caller]
pub fn iterate<const RY: usize, const RX: usize, T: Element, I: Input>(
    matrix: &mut ArrayRef2<T>,
    steps: i32,
    border: Border,
    others: I,
    f: impl Fn(Window<'_, T, RY, RX>, I::Item<'_>) -> T + Sync,
) {
    let kernel = each(
        (OwnWindows::<T, RY, RX>(PhantomData), others),
        #[inline(always)]
        move |out: &mut T, (window, item)| *out = f(window, item),
    );
    T::iterate(matrix, steps, border, Reach::symmetric(RY, RX), &kernel);
}
