//! What a per-element closure can be given.

use std::slice::IterMut;

use super::feed::{Erase, Feeds, Tap};
use crate::Source;

/// What [`map`](crate::map) and its kin read, and what their closure gets for each element.
///
/// | Input | Item |
/// |---|---|
/// | a [`Source`] | the element |
/// | [`window`](crate::window), [`around`](crate::around) | its neighbours |
/// | [`position`] | `(row, col)` |
/// | `()` | `()` |
/// | a tuple of 2 to 8 inputs | a tuple of their items |
pub trait Input: Sync + Sealed {
    /// What the closure gets.
    type Item<'r>;

    /// The taps of one row.
    #[doc(hidden)]
    type Cursor;

    #[doc(hidden)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>);

    /// Sets this input's taps so that one run covers all its rows. False if it cannot, or if it is
    /// not of this size.
    #[doc(hidden)]
    #[inline(always)]
    fn tap_whole(&self, _size: (usize, usize), _taps: &mut IterMut<'_, Tap>) -> bool {
        false
    }

    /// Takes this input's taps from the front of `taps`.
    ///
    /// # Safety
    /// `taps` must hold those of the feeds that `describe` adds.
    #[doc(hidden)]
    unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor;

    /// # Safety
    /// The cursor's rows must still be valid, and have a column `col`.
    #[doc(hidden)]
    unsafe fn item<'r>(&self, cursor: &'r Self::Cursor, row: usize, col: usize) -> Self::Item<'r>;
}

pub trait Sealed {}

/// Reads a `C`, which must be made of taps alone, and steps past it.
#[inline(always)]
pub(super) unsafe fn take_taps<C>(taps: &mut *const Tap) -> C {
    let cursor = taps.cast::<C>();
    // SAFETY: the caller of `Input::cursor` provides enough taps.
    unsafe {
        *taps = cursor.add(1).cast();
        cursor.read()
    }
}

impl<S: Source> Sealed for S {}

impl<S: Source> Input for S {
    type Item<'r> = S::Elem;
    type Cursor = *const S::Elem;

    #[inline(always)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        feeds.add_rows(Erase::erase(self));
    }

    #[inline(always)]
    fn tap_whole(&self, size: (usize, usize), taps: &mut IterMut<'_, Tap>) -> bool {
        let (Some(all), Some(tap)) = (self.in_one_piece(), taps.next()) else {
            return false;
        };
        *tap = all.as_ptr().cast();
        self.size() == size
    }

    #[inline(always)]
    unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor {
        // SAFETY: a feed of rows has one tap.
        unsafe { take_taps(taps) }
    }

    #[inline(always)]
    unsafe fn item(&self, cursor: &Self::Cursor, _: usize, col: usize) -> S::Elem {
        // SAFETY: the caller vouches for the row and column.
        unsafe { *cursor.add(col) }
    }
}

/// The input made by [`position`].
#[derive(Clone, Copy, Debug)]
pub struct Position;

/// An [`Input`] that gives each element's `(row, col)`. It has no shape of its own.
///
/// ```
/// use vsc_runtime as rt;
/// let mut m = rt::zeros::<i32>(2, 2);
/// rt::update(&mut m, rt::position(), |_, (row, col)| 10 * row + col);
/// assert_eq!(m, rt::array![[0, 1], [10, 11]]);
/// ```
#[inline]
pub fn position() -> Position {
    Position
}

impl Sealed for Position {}

impl Input for Position {
    type Item<'r> = (i32, i32);
    type Cursor = ();

    #[inline(always)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        feeds.add_position();
    }

    #[inline(always)]
    unsafe fn cursor(_: &mut *const Tap) {}

    #[inline(always)]
    unsafe fn item(&self, (): &(), row: usize, col: usize) -> (i32, i32) {
        (row as i32, col as i32)
    }
}

impl Sealed for () {}

impl Input for () {
    type Item<'r> = ();
    type Cursor = ();

    #[inline(always)]
    fn describe<'a>(&'a self, _: &mut Feeds<'a>) {}

    #[inline(always)]
    fn tap_whole(&self, _: (usize, usize), _: &mut IterMut<'_, Tap>) -> bool {
        true
    }

    #[inline(always)]
    unsafe fn cursor(_: &mut *const Tap) {}

    #[inline(always)]
    unsafe fn item(&self, (): &(), _: usize, _: usize) {}
}

macro_rules! tuple_input {
    ($($part:ident $index:tt),*) => {
        impl<$($part: Input),*> Sealed for ($($part,)*) {}

        impl<$($part: Input),*> Input for ($($part,)*) {
            type Item<'r> = ($($part::Item<'r>,)*);
            type Cursor = ($($part::Cursor,)*);

            #[inline(always)]
            fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
                $(self.$index.describe(feeds);)*
            }

            #[inline(always)]
            fn tap_whole(&self, size: (usize, usize), taps: &mut IterMut<'_, Tap>) -> bool {
                $(self.$index.tap_whole(size, taps))&&*
            }

            #[inline(always)]
            unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor {
                // SAFETY: the parts take their taps in the order in which they were described.
                unsafe { ($($part::cursor(taps),)*) }
            }

            #[inline(always)]
            unsafe fn item<'r>(
                &self,
                cursor: &'r Self::Cursor,
                row: usize,
                col: usize,
            ) -> Self::Item<'r> {
                // SAFETY: what the caller promises holds for each part.
                unsafe { ($(self.$index.item(&cursor.$index, row, col),)*) }
            }
        }
    };
}
tuple_input!(A 0, B 1);
tuple_input!(A 0, B 1, C 2);
tuple_input!(A 0, B 1, C 2, D 3);
tuple_input!(A 0, B 1, C 2, D 3, E 4);
tuple_input!(A 0, B 1, C 2, D 3, E 4, F 5);
tuple_input!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
tuple_input!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
