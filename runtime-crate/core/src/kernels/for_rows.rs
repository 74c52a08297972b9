//! Hand-written loop nests, one row of the outer loop at a time.

use crate::rows::target::Target;
use crate::{Element, Matrix};
use ndarray::{Array2, ArrayRef2, ArrayViewMut2};
use std::ops::Range;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use vsc_system::parallel::{self, Effort, Order};
use vsc_system::simd::multiversion;

/// Calls `body` for each `i` in `rows` with columns `cols` of row `i` of each target, vectorised,
/// and on every core when that pays. Returns the wrapping sum of its results, if they are `i64`.
///
/// `cost` is a rough count of operations per element. Take the inner loop's length from a target
/// row's `len()`, so that the compiler can drop its bounds checks.
///
/// ```
/// use vsc_runtime::{self as rt, Matrix as _};
/// let from = rt::array![[1, 2, 3], [4, 5, 6]];
/// let mut to = rt::zeros::<i32>(2, 3);
/// rt::for_rows(&mut to, 0..2, 1..3, 1, |i, to| {
///     let left = from.run(i, 0, to.len());
///     for j in 0..to.len() {
///         to[j] = 10 * left[j];
///     }
/// });
/// assert_eq!(to, rt::array![[0, 10, 20], [0, 40, 50]]);
/// ```
///
/// # Panics
/// Unless each target [`covers`](Matrix::covers) `rows` and `cols`. If `body` panics, the panic
/// that is passed on is that of the first row.
#[inline(always)]
#[track_caller]
pub fn for_rows<T: Targets, R: Tally>(
    targets: T,
    rows: Range<i32>,
    cols: Range<i32>,
    cost: usize,
    body: impl Fn(i32, T::Rows<'_>) -> R + Sync,
) -> R {
    let shared = targets.share(&rows, &cols);
    let (col, len) = (cols.start as usize, cols.len());
    // SAFETY: `share` has checked the rows and columns, and each row is visited once.
    R::from_total(sum_rows(rows, len, cost, &|i| {
        unsafe { T::visit(&shared, i, col, len, &body) }.amount()
    }))
}

fn sum_rows(rows: Range<i32>, cols: usize, cost: usize, row: &(dyn Fn(i32) -> i64 + Sync)) -> i64 {
    let total = AtomicI64::new(0);
    parallel::measured_bands(
        (rows.len(), cols),
        Effort::new(cost, 0),
        Order::Resident,
        &|bands| {
            let amounts = bands
                .flatten()
                .map(|index| row(rows.start.wrapping_add(index as i32)));
            total.fetch_add(amounts.fold(0, i64::wrapping_add), Relaxed);
        },
    );
    total.into_inner()
}

pub trait Sealed {}

/// What the body of [`for_rows`] may return: `()`, or an `i64` to be summed.
pub trait Tally: Sealed {
    #[doc(hidden)]
    fn amount(self) -> i64;
    #[doc(hidden)]
    fn from_total(total: i64) -> Self;
}

impl Sealed for () {}

impl Tally for () {
    #[inline]
    fn amount(self) -> i64 {
        0
    }

    #[inline]
    fn from_total(_: i64) {}
}

impl Sealed for i64 {}

impl Tally for i64 {
    #[inline]
    fn amount(self) -> i64 {
        self
    }

    #[inline]
    fn from_total(total: i64) -> i64 {
        total
    }
}

/// What [`for_rows`] may write: `()`, a `&mut` matrix, or a tuple of 2 to 6 of those matrices.
pub trait Targets: SealedTargets {
    /// A `&mut [T]` for each matrix.
    type Rows<'r>;

    #[doc(hidden)]
    type Shared: Sync;

    #[doc(hidden)]
    #[track_caller]
    fn share(self, rows: &Range<i32>, cols: &Range<i32>) -> Self::Shared;

    /// # Safety
    /// The elements must be among those shared, and not be visited twice.
    #[doc(hidden)]
    unsafe fn visit<R>(
        shared: &Self::Shared,
        i: i32,
        col: usize,
        len: usize,
        body: &impl Fn(i32, Self::Rows<'_>) -> R,
    ) -> R;
}

pub trait SealedTargets {}

/// An array, a mutable view, or a mutable reference to one.
pub trait Writable {
    type Elem: Element;

    fn matrix(&mut self) -> &mut ArrayRef2<Self::Elem>;
}

macro_rules! writable {
    ($($array:ty),*) => {$(
        impl<T: Element> Writable for $array {
            type Elem = T;

            #[inline]
            fn matrix(&mut self) -> &mut ArrayRef2<T> {
                self
            }
        }
    )*};
}
writable!(
    Array2<T>,
    ArrayViewMut2<'_, T>,
    ArrayRef2<T>,
    &mut ArrayRef2<T>
);

#[track_caller]
fn share<'a, T: Element>(
    matrix: &'a mut ArrayRef2<T>,
    rows: &Range<i32>,
    cols: &Range<i32>,
) -> Target<'a, T> {
    let (size, covered) = (matrix.dim(), matrix.covers(rows.clone(), cols.clone()));
    match Target::of(matrix) {
        Some(target) if covered => target,
        _ => not_covered(rows, cols, size),
    }
}

#[cold]
#[track_caller]
fn not_covered(rows: &Range<i32>, cols: &Range<i32>, (height, width): (usize, usize)) -> ! {
    panic!(
        "rows {rows:?} and columns {cols:?} are not a block of slices in a {height}x{width} matrix"
    )
}

macro_rules! targets {
    ($($row:ident $t:ident),*) => {
        #[allow(unused_parens, reason = "one form serves 0, 1 and more targets")]
        impl<$($t: Writable + ?Sized),*> SealedTargets for ($(&mut $t),*) {}

        #[allow(unused, clippy::unused_unit, clippy::extra_unused_lifetimes, reason = "one form serves 0, 1 and more targets")]
        impl<'a, $($t: Writable + ?Sized),*> Targets for ($(&'a mut $t),*) {
            type Rows<'r> = ($(&'r mut [$t::Elem]),*);
            type Shared = ($(Target<'a, $t::Elem>,)*);

            #[inline(always)]
            fn share(self, rows: &Range<i32>, cols: &Range<i32>) -> Self::Shared {
                let ($($row),*) = self;
                ($(share($row.matrix(), rows, cols),)*)
            }

            #[inline(always)]
            unsafe fn visit<R>(
                ($($row,)*): &Self::Shared,
                i: i32,
                col: usize,
                len: usize,
                body: &impl Fn(i32, Self::Rows<'_>) -> R,
            ) -> R {
                multiversion! {
                    // As parameters of their own, the rows are known to overlap nothing.
                    #[inline(always)]
                    #[allow(clippy::too_many_arguments, reason = "a tuple would hide that")]
                    fn call['r, $($t: 'r,)* R](
                        i: i32,
                        len: usize,
                        $($row: &'r mut [$t],)*
                        body: &impl Fn(i32, ($(&'r mut [$t]),*)) -> R,
                    ) -> R {
                        body(i, ($(&mut $row[..len]),*))
                    }
                }
                // SAFETY: passed on to the caller.
                call(i, len, $(unsafe { $row.run(i as usize, col, len) },)* body)
            }
        }
    };
}
targets!();
targets!(a A);
targets!(a A, b B);
targets!(a A, b B, c C);
targets!(a A, b B, c C, d D);
targets!(a A, b B, c C, d D, e E);
targets!(a A, b B, c C, d D, e E, f F);
