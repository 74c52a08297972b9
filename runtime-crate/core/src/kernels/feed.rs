//! A kernel's inputs with their types erased: sources go in, addresses of rows come out.

use super::sweep::Reading;
use crate::rows::ring::Reach;
use crate::rows::target::has_slice_rows;
use crate::{Border, Element, Result, Source};
use ndarray::ArrayRef2;
use smallvec::SmallVec;
use vsc_system::parallel::{Effort, Order};

/// The address of column 0 of a row that a kernel reads.
pub type Tap = *const u8;

type Size = (usize, usize);

pub trait Erase: Sized {
    fn erase(source: &dyn Source<Elem = Self>) -> AnySource<'_>;
}

macro_rules! any_source {
    ($($variant:ident $t:ty),*) => {
        #[derive(Clone, Copy)]
        pub enum AnySource<'a> {
            $($variant(&'a dyn Source<Elem = $t>)),*
        }

        $(impl Erase for $t {
            #[inline]
            fn erase(source: &dyn Source<Elem = Self>) -> AnySource<'_> {
                AnySource::$variant(source)
            }
        })*

        macro_rules! typed {
            ($any:expr, |$source:ident| $body:expr) => {
                match $any {
                    $(AnySource::$variant($source) => $body),*
                }
            };
        }
        pub(super) use typed;
    };
}
any_source!(Bool bool, Char char, U8 u8, I16 i16, U16 u16, I32 i32, I64 i64, F32 f32, F64 f64);

pub(super) enum Feed<'a> {
    Direct(Direct),
    Rows(AnySource<'a>),
    Window(AnySource<'a>, Border, Reach),
    /// Its sweep sets the taps.
    Field(Reading),
}

impl Feed<'_> {
    pub(super) fn taps(&self) -> usize {
        match *self {
            Self::Window(.., reach)
            | Self::Field(Reading {
                window: Some((_, reach)),
                ..
            }) => reach.height(),
            _ => 1,
        }
    }
}

/// Stored rows that can be read in place.
#[derive(Clone, Copy)]
pub(super) struct Direct {
    first: Tap,
    /// In bytes.
    step: isize,
}

// SAFETY: the address is that of a matrix which the feeds borrow, and it is only read.
unsafe impl Sync for Direct {}

impl Direct {
    /// `None` if the elements of a row are not adjacent.
    pub(super) fn of<T>(matrix: &ArrayRef2<T>) -> Option<Self> {
        has_slice_rows(matrix).then(|| Self {
            first: matrix.as_ptr().cast(),
            step: matrix.strides()[0].wrapping_mul(size_of::<T>() as isize),
        })
    }

    pub(super) fn row(self, r: usize) -> Tap {
        self.first.wrapping_offset(self.step * r as isize)
    }
}

/// Everything that a kernel reads, in the order of its taps.
#[derive(Default)]
pub struct Feeds<'a> {
    feeds: SmallVec<[Feed<'a>; 8]>,
    size: Option<Size>,
    odd_size: Option<Size>,
    effort: Effort,
    /// Whether a band of rows may not be treated as one long row.
    by_row: bool,
    reads_position: bool,
    has_field: bool,
}

impl<'a> Feeds<'a> {
    pub(super) fn add_size(&mut self, size: Size) {
        if *self.size.get_or_insert(size) != size {
            self.odd_size.get_or_insert(size);
        }
    }

    pub(super) fn add_position(&mut self) {
        self.reads_position = true;
        self.by_row = true;
    }

    pub(super) fn add_rows(&mut self, source: AnySource<'a>) {
        typed!(source, |typed| self.add_typed_rows(typed));
    }

    fn add_typed_rows<T: Element>(&mut self, source: &'a dyn Source<Elem = T>) {
        if let Some(view) = source.stored()
            && let Some(direct) = Direct::of(&view)
        {
            self.add_size(view.dim());
            self.effort.cost = self.effort.cost.saturating_add(1);
            self.by_row |= view.nrows() > 1 && view.strides()[0] != view.ncols() as isize;
            self.feeds.push(Feed::Direct(direct));
        } else {
            self.add_size(source.size());
            self.effort = self.effort.beside(source.effort());
            self.by_row = true;
            self.feeds.push(Feed::Rows(T::erase(source)));
        }
    }

    pub(super) fn add_window(&mut self, source: AnySource<'a>, border: Border, reach: Reach) {
        let (size, effort) = typed!(source, |typed| (typed.size(), typed.effort()));
        let area = reach.height() * (reach.left + 1 + reach.right);
        self.add_size(size);
        self.effort = self.effort.beside(effort.then(area, reach.height() - 1));
        self.by_row = true;
        self.feeds.push(Feed::Window(source, border, reach));
    }

    /// The feeds for the transposed result, if all are matrices whose columns are slices.
    pub(super) fn transposed(&self) -> Option<Self> {
        let turn = |feed: &Feed<'a>| match *feed {
            Feed::Rows(source) => typed!(source, |typed| Direct::of(&typed.stored()?.t())),
            _ => None,
        };
        let feeds = self.feeds.iter().map(|feed| turn(feed).map(Feed::Direct));
        (!self.reads_position).then_some(Self {
            feeds: feeds.collect::<Option<_>>()?,
            size: self.size.map(|(rows, cols)| (cols, rows)),
            by_row: !self.feeds.is_empty(),
            ..*self
        })
    }

    pub(super) fn add_field(&mut self, reading: Reading) {
        self.add_size(reading.size);
        self.has_field = true;
        self.feeds.push(Feed::Field(reading));
    }

    /// The size that all the inputs share, for any loop but a sweep's.
    #[track_caller]
    pub(super) fn size(&self) -> Size {
        assert!(!self.has_field, "only its sweep can read a field");
        self.shared_size()
    }

    #[track_caller]
    pub(super) fn shared_size(&self) -> Size {
        match (self.size, self.odd_size) {
            (Some(size), None) => size,
            (Some(first), Some(odd)) => crate::matrix::shapes_differ(first, odd),
            (None, _) => panic!("the input must hold a matrix, to give the result its shape"),
        }
    }

    /// The effort of reading the inputs and running a cheap kernel on them.
    pub(super) fn effort(&self) -> Effort {
        self.effort.then(1, 0)
    }

    pub(super) fn all(&self) -> &[Feed<'a>] {
        &self.feeds
    }

    pub(super) fn order(&self) -> Order {
        let stored = self.feeds.iter().all(|feed| match *feed {
            Feed::Direct(_) | Feed::Field(_) => true,
            Feed::Rows(source) | Feed::Window(source, ..) => {
                typed!(source, |typed| typed.stored().is_some())
            }
        });
        if stored {
            Order::Resident
        } else {
            Order::Ascending
        }
    }

    pub(super) fn by_row(&self) -> bool {
        self.by_row
    }

    pub(super) fn wait(&self) -> Result<()> {
        self.feeds.iter().try_for_each(|feed| match *feed {
            Feed::Direct(_) | Feed::Field(_) => Ok(()),
            Feed::Rows(source) | Feed::Window(source, ..) => typed!(source, |typed| typed.wait()),
        })
    }
}
