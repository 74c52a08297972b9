//! Inputs that give a closure the neighbours of each element.

use super::feed::{Erase, Feeds, Tap};
use super::input::{Input, Sealed, take_taps};
use crate::rows::ring::Reach;
use crate::{Border, Element, Source};
use ndarray::ArrayRef2;
use std::marker::PhantomData;

/// An [`Input`] that gives a [`Window`] reaching `RY` rows and `RX` columns from each element.
///
/// ```
/// use vsc_runtime as rt;
/// let m = rt::array![[1, 2, 4]];
/// let slope = rt::map(rt::window::<0, 1, _>(&m, rt::Border::Clamp), |w| w.at(0, 1) - w.at(0, -1));
/// assert_eq!(slope, rt::array![[1, 3, 2]]);
/// ```
#[inline(always)]
pub fn window<const RY: usize, const RX: usize, S: Source>(
    source: S,
    border: Border,
) -> Windows<S, RY, RX> {
    Windows { source, border }
}

/// The input made by [`window`].
#[derive(Clone, Copy, Debug)]
pub struct Windows<S, const RY: usize, const RX: usize> {
    source: S,
    border: Border,
}

/// The `2 * RY + 1` taps of a window, from the top.
#[derive(Debug)]
#[repr(C)]
pub struct WindowTaps<T, const RY: usize>([[*const T; 2]; RY], *const T);

impl<T: Copy, const RY: usize> WindowTaps<T, RY> {
    /// # Safety
    /// `row` must be at most `2 * RY`, and `col` be in the row or its border.
    #[inline(always)]
    unsafe fn read(&self, row: usize, col: isize) -> T {
        // SAFETY: passed on to the caller.
        unsafe { *(*(&raw const *self).cast::<*const T>().add(row)).offset(col) }
    }
}

/// The elements within `RY` rows and `RX` columns of one element.
#[derive(Clone, Copy, Debug)]
pub struct Window<'r, T, const RY: usize, const RX: usize> {
    taps: &'r WindowTaps<T, RY>,
    col: usize,
    /// A small window's elements, read before the closure runs. Unused ones cost nothing, and a
    /// read under an `if` would otherwise need a masked load, which AVX2 lacks for narrow types.
    preloaded: [T; 9],
}

impl<'r, T: Element, const RY: usize, const RX: usize> Window<'r, T, RY, RX> {
    const IS_SMALL: bool = RY <= 1 && RX <= 1;

    /// # Safety
    /// The taps' rows must have a column `col`, and `RX` elements of border on each side.
    #[inline(always)]
    pub(super) unsafe fn new(taps: &'r WindowTaps<T, RY>, col: usize) -> Self {
        // Flat, because the compiler would pack a row of three bytes into one integer.
        macro_rules! preload {
            ($($row:literal $dx:literal),*) => {
                // SAFETY: each is the centre or an edge of the window.
                unsafe { [$(taps.read($row * RY, col as isize + isize::wrapping_mul($dx, RX as isize))),*] }
            };
        }
        let preloaded = match Self::IS_SMALL {
            true => preload!(0 -1, 0 0, 0 1, 1 -1, 1 0, 1 1, 2 -1, 2 0, 2 1),
            false => [T::default(); 9],
        };
        Self {
            taps,
            col,
            preloaded,
        }
    }

    /// The element `dy` rows down and `dx` columns to the right. Constant offsets cost no check.
    ///
    /// # Panics
    /// If that is beyond the window.
    #[inline(always)]
    #[track_caller]
    pub fn at(&self, dy: i32, dx: i32) -> T {
        let (row, col) = (RY.wrapping_add(dy as usize), RX.wrapping_add(dx as usize));
        if row > 2 * RY || col > 2 * RX {
            beyond_window(dy, dx, RY, RX);
        }
        if Self::IS_SMALL {
            return self.preloaded[3 * row + col];
        }
        // SAFETY: the offsets have just been checked.
        unsafe { self.taps.read(row, self.col as isize + dx as isize) }
    }
}

#[cold]
#[track_caller]
fn beyond_window(dy: i32, dx: i32, rows: usize, cols: usize) -> ! {
    panic!(
        "offset [{dy}, {dx}] is outside a {}x{} window",
        2 * rows + 1,
        2 * cols + 1
    )
}

/// A window on the matrix that [`iterate`](crate::iterate) changes, which sets the taps itself.
pub(super) struct OwnWindows<T, const RY: usize, const RX: usize>(pub PhantomData<T>);

macro_rules! window_input {
    ($input:ident<$parameter:ident: $bound:ident> of $t:ty, |$this:pat_param, $feeds:pat_param| $describe:block) => {
        impl<$parameter, const RY: usize, const RX: usize> Sealed for $input<$parameter, RY, RX> {}

        impl<$parameter: $bound, const RY: usize, const RX: usize> Input
            for $input<$parameter, RY, RX>
        {
            type Item<'r> = Window<'r, $t, RY, RX>;
            type Cursor = WindowTaps<$t, RY>;

            #[inline(always)]
            fn describe<'a>(&'a self, $feeds: &mut Feeds<'a>) {
                let $this = self;
                $describe
            }

            #[inline(always)]
            unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor {
                // SAFETY: a window has a tap for each of its rows.
                unsafe { take_taps(taps) }
            }

            #[inline(always)]
            unsafe fn item<'r>(
                &self,
                taps: &'r Self::Cursor,
                _: usize,
                col: usize,
            ) -> Self::Item<'r> {
                // SAFETY: the caller vouches for the rows and column.
                unsafe { Window::new(taps, col) }
            }
        }
    };
}
window_input!(Windows<S: Source> of S::Elem, |this, feeds| {
    feeds.add_window(Erase::erase(&this.source), this.border, Reach::symmetric(RY, RX));
});
window_input!(OwnWindows<T: Element> of T, |_, _| {});

/// An [`Input`] like [`window`] for offsets that have no bound, which is slower.
///
/// ```
/// use vsc_runtime as rt;
/// let m = rt::array![[1, 2, 3]];
/// let turned = rt::map(rt::around(&m, rt::Border::Wrap), |w| w.at(0, 100));
/// assert_eq!(turned, rt::array![[2, 3, 1]]);
/// ```
#[inline(always)]
pub fn around<T: Element>(matrix: &ArrayRef2<T>, border: Border) -> Around<'_, T> {
    Around {
        matrix,
        border,
        row: 0,
        col: 0,
    }
}

/// A whole matrix, seen from one element: both the input made by [`around`] and its item.
#[derive(Clone, Copy)]
pub struct Around<'a, T> {
    matrix: &'a ArrayRef2<T>,
    border: Border,
    row: usize,
    col: usize,
}

impl<T: Element> Around<'_, T> {
    /// The element `dy` rows down and `dx` columns to the right.
    #[inline(always)]
    pub fn at(&self, dy: i32, dx: i32) -> T {
        let (rows, cols) = self.matrix.dim();
        let row = self.border.resolve(self.row as isize + dy as isize, rows);
        let col = self.border.resolve(self.col as isize + dx as isize, cols);
        match (row, col) {
            // SAFETY: `resolve` gives an index below the length it is given.
            (Some(row), Some(col)) => unsafe { *self.matrix.uget((row, col)) },
            _ => T::default(),
        }
    }
}

impl<T> Sealed for Around<'_, T> {}

impl<T: Element> Input for Around<'_, T> {
    type Item<'r> = Self;
    type Cursor = ();

    #[inline(always)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        feeds.add_size(self.matrix.dim());
        feeds.add_position();
    }

    #[inline(always)]
    unsafe fn cursor(_: &mut *const Tap) {}

    #[inline(always)]
    unsafe fn item(&self, (): &(), row: usize, col: usize) -> Self {
        Around { row, col, ..*self }
    }
}
