//! One thread's way through a kernel's feeds, row by row.
//!
//! A window normally reads a ring of padded copies of its rows. Copying wide rows costs as much as
//! a cheap kernel, so their middle is read in place and only their ends go through the ring.

use super::feed::{AnySource, Direct, Feed, Feeds, Tap, typed};
use super::kernel::AnyKernel;
use crate::rows::ring::{Reach, Ring};
use crate::{Border, Element, Reader, Source};
use smallvec::SmallVec;

/// Rows of this many bytes are worth the two extra calls for their ends.
const WIDE_ROW: usize = 6000;
/// The columns at each end of a wide row: a whole vector of any type.
const END: usize = 64;

#[derive(Default)]
pub(super) struct Tapper<'a> {
    /// The first tap that each opening sets, and the opening.
    openings: SmallVec<[(usize, Opening<'a>); 8]>,
    taps: SmallVec<[Tap; 16]>,
    /// The windows whose taps hold only the ends of their rows.
    middles: Vec<Middle>,
    middle_taps: Vec<Tap>,
    size: (usize, usize),
}

enum Opening<'a> {
    Direct(Direct),
    Buffered(Box<dyn SetTaps + 'a>),
}

struct Middle {
    first_tap: usize,
    rows: Direct,
    border: Border,
    reach: Reach,
}

impl<'a> Tapper<'a> {
    /// Prepares for [`Self::seek`], leaving the first `own_taps` taps and any field's for the caller to set.
    pub(super) fn open(&mut self, feeds: &Feeds<'a>, own_taps: usize) {
        self.open_feeds(feeds, own_taps, false);
    }

    /// Prepares for [`Self::run`].
    pub(super) fn open_to_run(&mut self, feeds: &Feeds<'a>) {
        self.size = feeds.size();
        self.open_feeds(feeds, 0, true);
    }

    fn open_feeds(&mut self, feeds: &Feeds<'a>, mut first_tap: usize, may_split: bool) {
        for feed in feeds.all() {
            let (opening, taps) = match *feed {
                Feed::Field(_) => {
                    first_tap += feed.taps();
                    continue;
                }
                Feed::Direct(rows) => (Opening::Direct(rows), 1),
                Feed::Rows(source) => (
                    typed!(source, |typed| Opening::Buffered(Box::new(typed.reader()))),
                    1,
                ),
                Feed::Window(source, border, reach) => {
                    let split = may_split && reach.left <= END;
                    let wide = split
                        .then(|| typed!(source, |typed| wide_rows(typed)))
                        .flatten();
                    self.middles.extend(wide.map(|rows| Middle {
                        first_tap,
                        rows,
                        border,
                        reach,
                    }));
                    let ends = wide.map(|_| END + reach.left);
                    let ring: Box<dyn SetTaps> = typed!(source, |typed| {
                        Box::new(Ring::new(typed, border, reach).ends_only(ends))
                    });
                    (Opening::Buffered(ring), reach.height())
                }
            };
            self.openings.push((first_tap, opening));
            first_tap += taps;
        }
        self.taps.resize(first_tap, std::ptr::null());
    }

    /// The taps for row `r`, which stay valid until the next call.
    #[inline]
    pub(super) fn seek(&mut self, r: usize) -> &mut [Tap] {
        let taps = self.taps.as_mut_slice();
        for (at, opening) in &mut self.openings {
            match opening {
                Opening::Direct(rows) => taps[*at] = rows.row(r),
                Opening::Buffered(rows) => rows.set_taps(r, &mut taps[*at..]),
            }
        }
        taps
    }

    /// Computes row `r` into `out`, from left to right.
    ///
    /// # Safety
    /// `kernel` must be the one whose feeds are open, and `out` must be row `r` of its result. It
    /// may run on through later rows unless the feeds go by row.
    pub(super) unsafe fn run(&mut self, kernel: &dyn AnyKernel, r: usize, out: &mut [u8]) {
        if self.middles.is_empty() {
            // SAFETY: passed on to the caller.
            return unsafe { kernel.run(self.seek(r), r, 0, out) };
        }
        self.seek(r);
        let (rows, cols) = self.size;
        self.middle_taps.clear();
        self.middle_taps.extend_from_slice(&self.taps);
        for middle in &self.middles {
            for k in 0..middle.reach.height() {
                // Otherwise the tap is the ring's row of zeros, which is whole.
                if let Some(row) = middle
                    .border
                    .resolve((r + k) as isize - middle.reach.up as isize, rows)
                {
                    self.middle_taps[middle.first_tap + k] = middle.rows.row(row);
                }
            }
        }
        let end = out.len() / cols * END;
        let (left, rest) = out.split_at_mut(end);
        let (middle, right) = rest.split_at_mut(rest.len() - end);
        // SAFETY: no split window reaches further than `END`, so the middle stays inside its rows.
        unsafe {
            kernel.run(&self.taps, r, 0, left);
            kernel.run(&self.middle_taps, r, END, middle);
            kernel.run(&self.taps, r, cols - END, right);
        }
    }
}

fn wide_rows<T: Element>(source: &dyn Source<Elem = T>) -> Option<Direct> {
    let wide = source.size().1 * size_of::<T>() >= WIDE_ROW;
    wide.then(|| source.stored())
        .flatten()
        .and_then(|view| Direct::of(&view))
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
