//! The inputs through which a stage reads fields.

use crate::kernels::feed::{Feeds, Tap};
use crate::kernels::input::{Input, Sealed, take_taps};
use crate::kernels::window::{Window, WindowTaps};
use crate::rows::ring::Reach;
use crate::{Border, Element};
use std::marker::PhantomData;

/// A block of a field, or windows on all of it.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// Which value of which buffer, of any sweep.
    pub(super) serial: u64,
    pub(super) origin: (usize, usize),
    pub size: (usize, usize),
    pub window: Option<(Border, Reach)>,
}

/// The input made by [`Field::part`](super::Field::part), for the field's own sweep.
#[derive(Clone, Copy, Debug)]
pub struct FieldPart<T>(pub(super) Reading, pub(super) PhantomData<T>);

/// The input made by [`Field::window`](super::Field::window), for the field's own sweep.
#[derive(Clone, Copy, Debug)]
pub struct FieldWindows<T, const RY: usize, const RX: usize>(
    pub(super) Reading,
    pub(super) PhantomData<T>,
);

impl<T> Sealed for FieldPart<T> {}

impl<T: Element> Input for FieldPart<T> {
    type Item<'r> = T;
    type Cursor = *const T;

    #[inline(always)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        feeds.add_field(self.0);
    }

    #[inline(always)]
    unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor {
        // SAFETY: a block has one tap.
        unsafe { take_taps(taps) }
    }

    #[inline(always)]
    unsafe fn item(&self, cursor: &Self::Cursor, _: usize, col: usize) -> T {
        // SAFETY: the caller vouches for the row and column.
        unsafe { *cursor.add(col) }
    }
}

impl<T, const RY: usize, const RX: usize> Sealed for FieldWindows<T, RY, RX> {}

impl<T: Element, const RY: usize, const RX: usize> Input for FieldWindows<T, RY, RX> {
    type Item<'r> = Window<'r, T, RY, RX>;
    type Cursor = WindowTaps<T, RY>;

    #[inline(always)]
    fn describe<'a>(&'a self, feeds: &mut Feeds<'a>) {
        feeds.add_field(self.0);
    }

    #[inline(always)]
    unsafe fn cursor(taps: &mut *const Tap) -> Self::Cursor {
        // SAFETY: a window has a tap for each of its rows.
        unsafe { take_taps(taps) }
    }

    #[inline(always)]
    unsafe fn item<'r>(&self, taps: &'r Self::Cursor, _: usize, col: usize) -> Self::Item<'r> {
        // SAFETY: the caller vouches for the rows and column.
        unsafe { Window::new(taps, col) }
    }
}
