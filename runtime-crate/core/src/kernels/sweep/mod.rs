//! Time loops: the statements of many steps, run together in one sweep over memory.
//!
//! | Module | Job |
//! |---|---|
//! | this one, `inputs`, `peak` | The typed handles that a program holds, and every check that can fail |
//! | `queue`, `stage`, `buffer` | Records stages, and shares buffers until one is written |
//! | `pass`, `band`, `line` | Runs what is recorded, each stage a few rows behind the one before |

mod band;
mod buffer;
mod inputs;
mod line;
mod pass;
mod peak;
mod queue;
mod stage;

pub(super) use inputs::Reading;
pub use inputs::{FieldPart, FieldWindows};

use super::feed::Feeds;
use super::input::Input;
use super::kernel::{AnyKernel, each};
use crate::matrix::access::no_element;
use crate::matrix::{checked_size, shapes_differ};
use crate::rows::ring::Reach;
use crate::rows::target::Target;
use crate::span::resolve;
use crate::{Border, Element, Span};
use buffer::{Kind, Store};
use ndarray::Array2;
use peak::Peaks;
use queue::Queue;
use stage::{Area, whole};
use std::cell::RefCell;
use std::marker::PhantomData;
use std::sync::Arc;

/// Puts off the work on some matrices, its [`Field`]s, so as to do many steps of it while their
/// rows are in cache.
///
/// Slices and shapes are checked at once. The closures are called later, in no particular order and
/// more than once for some elements, so they should not panic.
///
/// ```
/// use vsc_runtime as rt;
/// let mut u = rt::array![[0, 0, 0, 0]];
/// let sweep = rt::Sweep::new();
/// let mut field = sweep.field(&mut u);
/// for t in 1..=3 {
///     sweep.next_step();
///     field.set(.., 1.., field.part(.., ..3), |left| left);
///     field.set_at(0, 0, t);
/// }
/// assert_eq!(field.into_matrix(), rt::array![[3, 2, 1, 0]]);
/// ```
#[derive(Default)]
pub struct Sweep<'a>(RefCell<Queue<'a>>);

impl<'a> Sweep<'a> {
    /// One with no fields.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the elements of `matrix`, which is left empty.
    pub fn field<T: Element>(&self, matrix: &mut Array2<T>) -> Field<'_, 'a, T> {
        let mut matrix = std::mem::take(matrix);
        if !matrix.is_standard_layout() {
            matrix = crate::copy(&matrix);
        }
        let (size, store) = (matrix.dim(), Store::owning(matrix));
        let buffer = self.0.borrow_mut().adopt(Kind::of::<T>(size), store);
        self.handle(buffer)
    }

    /// As [`map`](crate::map), for an input that may hold fields.
    ///
    /// # Panics
    /// If the input's matrices differ in shape.
    #[track_caller]
    pub fn map<I: Input + 'a, T: Element>(
        &self,
        input: I,
        f: impl Fn(I::Item<'_>) -> T + Sync + 'a,
    ) -> Field<'_, 'a, T> {
        let kernel = Box::new(each(
            input,
            #[inline(always)]
            move |out: &mut T, item| *out = f(item),
        ));
        let kind = Kind::of::<T>(size_of_inputs(None, &*kernel));
        let buffer = self.0.borrow_mut().make(kind, None, kernel);
        self.handle(buffer)
    }

    /// As [`filled`](crate::filled).
    ///
    /// # Panics
    /// If a size is negative, or over the limit.
    #[track_caller]
    pub fn filled<T: Element>(&self, rows: i32, cols: i32, value: T) -> Field<'_, 'a, T> {
        let (rows, cols) = checked_size(rows, cols);
        if let Err(message) = vsc_system::alloc::try_count(rows, cols) {
            panic!("{message}");
        }
        let buffer = self
            .0
            .borrow_mut()
            .make(Kind::of::<T>((rows, cols)), None, constant(value));
        self.handle(buffer)
    }

    /// The greatest magnitude of a [`map`](crate::map), or NaN if there is one. It is found in the
    /// same pass as the work that has been put off.
    ///
    /// # Panics
    /// If the input's matrices differ in shape, or are empty.
    #[track_caller]
    pub fn max_abs<I: Input + 'a>(
        &self,
        input: I,
        f: impl Fn(I::Item<'_>) -> f64 + Sync + 'a,
    ) -> f64 {
        let mut peaks = Box::new(Peaks { input, f, cols: 0 });
        let (rows, cols) = size_of_inputs(None, &*peaks);
        if rows == 0 || cols == 0 {
            return crate::max(Array2::<f64>::zeros((rows, cols)));
        }
        peaks.cols = cols;
        let buffer = self
            .0
            .borrow_mut()
            .make(Kind::of::<f64>((rows, 1)), None, peaks);
        let peaks = self.handle::<f64>(buffer).read();
        f64::from_bits(peaks.iter().fold(0, |peak, row| row.to_bits().max(peak)))
    }

    /// Marks the start of a step, which is the best time to catch up once enough has been put off.
    pub fn next_step(&self) {
        self.0.borrow_mut().next_step();
    }

    fn handle<T>(&self, buffer: usize) -> Field<'_, 'a, T> {
        Field {
            sweep: self,
            buffer,
            element: PhantomData,
        }
    }
}

#[track_caller]
fn size_of_inputs(first: Option<(usize, usize)>, kernel: &dyn AnyKernel) -> (usize, usize) {
    let mut feeds = Feeds::default();
    first.into_iter().for_each(|size| feeds.add_size(size));
    kernel.describe(&mut feeds);
    feeds.shared_size()
}

/// A matrix in a [`Sweep`]. A clone shares its elements until either is written.
///
/// Its methods panic where those of [`Matrix`](crate::Matrix) and [`map`](crate::map) would.
pub struct Field<'s, 'a, T> {
    sweep: &'s Sweep<'a>,
    buffer: usize,
    element: PhantomData<T>,
}

impl<'a, T: Element> Field<'_, 'a, T> {
    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.size().0 as i32
    }

    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.size().1 as i32
    }

    /// An input that gives each element.
    pub fn whole(&self) -> FieldPart<T> {
        self.part(.., ..)
    }

    /// An input that gives the elements of some rows and columns.
    #[track_caller]
    pub fn part(&self, rows: impl Span, cols: impl Span) -> FieldPart<T> {
        let area = resolve(rows.into(), cols.into(), self.size());
        FieldPart(self.reading(area, None), PhantomData)
    }

    /// An input like [`window`](crate::window).
    pub fn window<const RY: usize, const RX: usize>(
        &self,
        border: Border,
    ) -> FieldWindows<T, RY, RX> {
        let window = Some((border, Reach::symmetric(RY, RX)));
        FieldWindows(self.reading(whole(self.size()), window), PhantomData)
    }

    /// Overwrites some rows and columns with a [`map`](crate::map), which sees the old values.
    #[track_caller]
    pub fn set<I: Input + 'a>(
        &mut self,
        rows: impl Span,
        cols: impl Span,
        input: I,
        f: impl Fn(I::Item<'_>) -> T + Sync + 'a,
    ) {
        let kernel = Box::new(each(
            input,
            #[inline(always)]
            move |out: &mut T, item| *out = f(item),
        ));
        let size = size_of_inputs(None, &*kernel);
        let area = resolve(rows.into(), cols.into(), self.size());
        if (area.0.len(), area.1.len()) != size {
            shapes_differ((area.0.len(), area.1.len()), size);
        }
        self.write(area, false, kernel);
    }

    /// As [`update`](crate::update), on a part that was just taken of this field.
    #[track_caller]
    pub fn update<I: Input + 'a>(
        &mut self,
        FieldPart(part, _): FieldPart<T>,
        others: I,
        f: impl Fn(T, I::Item<'_>) -> T + Sync + 'a,
    ) {
        let kernel = Box::new(each(
            others,
            #[inline(always)]
            move |out: &mut T, item| *out = f(*out, item),
        ));
        assert!(
            part.serial == self.whole().0.serial,
            "the part must be of this field"
        );
        let ((row, col), (rows, cols)) = (part.origin, size_of_inputs(Some(part.size), &*kernel));
        self.write((row..row + rows, col..col + cols), true, kernel);
    }

    /// Sets every element of some rows and columns.
    #[track_caller]
    pub fn fill(&mut self, rows: impl Span, cols: impl Span, value: T) {
        let area = resolve(rows.into(), cols.into(), self.size());
        self.write(area, false, constant(value));
    }

    /// Replaces one element.
    #[track_caller]
    pub fn set_at(&mut self, row: i32, col: i32, value: T) {
        let area = self.cell(row, col);
        self.write(area, false, constant(value));
    }

    /// Replaces one element by `f` of it and an amount, which is computed now if the element exists.
    #[track_caller]
    pub fn update_at(&mut self, row: i32, col: i32, amount: impl FnOnce() -> T, f: fn(T, T) -> T) {
        let (area, amount) = (self.cell(row, col), amount());
        self.write(
            area,
            true,
            Box::new(each((), move |out: &mut T, ()| *out = f(*out, amount))),
        );
    }

    /// The elements, for which all the work that has been put off is done.
    pub fn read(&self) -> Arc<Array2<T>> {
        let owner = self.sweep.0.borrow_mut().settled(self.buffer);
        owner
            .downcast()
            .unwrap_or_else(|_| unreachable!("a buffer keeps its type"))
    }

    /// As [`Self::read`], to keep.
    pub fn into_matrix(self) -> Array2<T> {
        let matrix = self.read();
        self.sweep.0.borrow_mut().give_up_store(self.buffer);
        Arc::try_unwrap(matrix).unwrap_or_else(|shared| crate::copy(&shared))
    }

    fn size(&self) -> (usize, usize) {
        self.sweep.0.borrow().buffers[self.buffer].kind.size
    }

    #[track_caller]
    fn cell(&self, row: i32, col: i32) -> Area {
        let ((height, width), r, c) = (self.size(), row as usize, col as usize);
        if r >= height || c >= width {
            no_element(row.into(), col.into(), height, width);
        }
        (r..r + 1, c..c + 1)
    }

    fn reading(&self, area: Area, window: Option<(Border, Reach)>) -> Reading {
        self.sweep.0.borrow().reading(self.buffer, area, window)
    }

    fn write(&mut self, area: Area, reads_old: bool, kernel: Box<dyn AnyKernel + 'a>) {
        self.buffer = self
            .sweep
            .0
            .borrow_mut()
            .write(self.buffer, area, reads_old, kernel);
    }
}

fn constant<T: Element>(value: T) -> Box<dyn AnyKernel> {
    Box::new(each((), move |out: &mut T, ()| *out = value))
}

impl<T> Clone for Field<'_, '_, T> {
    fn clone(&self) -> Self {
        self.sweep.0.borrow_mut().buffers[self.buffer].handles += 1;
        self.sweep.handle(self.buffer)
    }
}

impl<T> Drop for Field<'_, '_, T> {
    fn drop(&mut self) {
        self.sweep.0.borrow_mut().buffers[self.buffer].handles -= 1;
    }
}

/// Runs `kernel`, whose first taps are a window on `target`, `steps` times in place.
///
/// # Safety
/// `target` must hold the kernel's elements, in `cols` columns, and have the size of its feeds.
pub(super) unsafe fn iterate(
    target: &Target<'_, u8>,
    cols: usize,
    steps: usize,
    window: (Border, Reach),
    kernel: &dyn AnyKernel,
) {
    let (mut queue, (rows, bytes)) = (Queue::default(), target.size());
    let kind = Kind::borrowed((rows, cols), bytes / cols);
    let mut buffer = queue.adopt(kind, Store::borrowing(target));
    for _ in 0..steps {
        queue.next_step();
        let own = queue.reading(buffer, whole(kind.size), Some(window));
        let next = queue.make(kind, Some(own), Box::new(kernel));
        queue.buffers[std::mem::replace(&mut buffer, next)].handles -= 1;
    }
    // The one buffer that is still wanted gets the one store that there is.
    queue.catch_up();
}
