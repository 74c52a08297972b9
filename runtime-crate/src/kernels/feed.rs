//! A kernel's inputs with their types erased: sources go in, addresses of rows come out.

use crate::rows::ring::{Reach, Ring};
use crate::system::parallel::Effort;
use crate::{Border, Element, Reader, Result, Source};
use smallvec::SmallVec;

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
    };
}
any_source!(Bool bool, Char char, U8 u8, I16 i16, I32 i32, I64 i64, F64 f64);

enum Feed<'a> {
    /// Stored rows, read in place; `step` is in bytes.
    Direct {
        first: Tap,
        step: isize,
    },
    Rows(AnySource<'a>),
    Window(AnySource<'a>, Border, Reach),
}

// SAFETY: the only address is that of a matrix borrowed for `'a`, and it is only read.
unsafe impl Sync for Feed<'_> {}

/// Everything that a kernel reads, in the order of its taps.
#[derive(Default)]
pub struct Feeds<'a> {
    feeds: SmallVec<[Feed<'a>; 8]>,
    size: Option<Size>,
    odd_size: Option<Size>,
    effort: Effort,
    /// Whether a band of rows may not be treated as one long row.
    by_row: bool,
}

impl<'a> Feeds<'a> {
    pub(super) fn add_size(&mut self, size: Size) {
        if *self.size.get_or_insert(size) != size {
            self.odd_size.get_or_insert(size);
        }
    }

    pub(super) fn add_position(&mut self) {
        self.by_row = true;
    }

    pub(super) fn add_rows(&mut self, source: AnySource<'a>) {
        typed!(source, |typed| self.add_typed_rows(typed));
    }

    fn add_typed_rows<T: Element>(&mut self, source: &'a dyn Source<Elem = T>) {
        let stored = source.stored();
        if let Some(view) = stored.filter(|view| view.ncols() <= 1 || view.strides()[1] == 1) {
            self.add_size(view.dim());
            self.effort.cost = self.effort.cost.saturating_add(1);
            self.by_row |= view.nrows() > 1 && view.strides()[0] != view.ncols() as isize;
            let step = view.strides()[0].wrapping_mul(size_of::<T>() as isize);
            self.feeds.push(Feed::Direct {
                first: view.as_ptr().cast(),
                step,
            });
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

    /// The size that all the inputs share.
    #[track_caller]
    pub(super) fn size(&self) -> Size {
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

    pub(super) fn by_row(&self) -> bool {
        self.by_row
    }

    pub(super) fn are_direct(&self) -> bool {
        self.feeds
            .iter()
            .all(|feed| matches!(feed, Feed::Direct { .. }))
    }

    pub(super) fn wait(&self) -> Result<()> {
        self.feeds.iter().try_for_each(|feed| match *feed {
            Feed::Direct { .. } => Ok(()),
            Feed::Rows(source) | Feed::Window(source, ..) => typed!(source, |typed| typed.wait()),
        })
    }
}

/// One thread's way through [`Feeds`].
#[derive(Default)]
pub(super) struct Tapper<'a> {
    /// The first tap that each opening sets, and the opening.
    openings: SmallVec<[(usize, Opening<'a>); 8]>,
    taps: SmallVec<[Tap; 16]>,
}

enum Opening<'a> {
    Direct { first: Tap, step: isize },
    Buffered(Box<dyn SetTaps + 'a>),
}

impl<'a> Tapper<'a> {
    /// Starts reading, leaving the first `own_taps` taps for the caller to set.
    pub(super) fn open(&mut self, feeds: &Feeds<'a>, own_taps: usize) {
        let mut count = own_taps;
        for feed in &feeds.feeds {
            let (opening, taps) = match *feed {
                Feed::Direct { first, step } => (Opening::Direct { first, step }, 1),
                Feed::Rows(source) => (
                    typed!(source, |typed| Opening::Buffered(Box::new(typed.reader()))),
                    1,
                ),
                Feed::Window(source, border, reach) => {
                    let ring: Box<dyn SetTaps> =
                        typed!(source, |typed| Box::new(Ring::new(typed, border, reach)));
                    (Opening::Buffered(ring), reach.height())
                }
            };
            self.openings.push((count, opening));
            count += taps;
        }
        self.taps.resize(count, std::ptr::null());
    }

    /// The taps for row `r`, which stay valid until the next call.
    #[inline]
    pub(super) fn seek(&mut self, r: usize) -> &mut [Tap] {
        let taps = self.taps.as_mut_slice();
        for (at, opening) in &mut self.openings {
            match opening {
                Opening::Direct { first, step } => {
                    taps[*at] = first.wrapping_offset(*step * r as isize)
                }
                Opening::Buffered(rows) => rows.set_taps(r, &mut taps[*at..]),
            }
        }
        taps
    }
}

trait SetTaps {
    fn set_taps(&mut self, r: usize, taps: &mut [Tap]);
}

impl<T> SetTaps for Box<dyn Reader<T> + '_> {
    fn set_taps(&mut self, r: usize, taps: &mut [Tap]) {
        taps[0] = self.row(r).as_ptr().cast();
    }
}

impl<T: Element> SetTaps for Ring<'_, T> {
    fn set_taps(&mut self, r: usize, taps: &mut [Tap]) {
        self.seek(r);
        let reach = self.reach();
        for (k, tap) in taps[..reach.height()].iter_mut().enumerate() {
            *tap = self.row(k).as_ptr().wrapping_add(reach.left).cast();
        }
    }
}
