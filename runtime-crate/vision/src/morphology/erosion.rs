//! One pass of erosion. A dilation is the erosion of the complement.
//!
//! Each row of the source is read once. Doubling gives its minima over runs of 2, 4, 8 and so on,
//! two of which cover any chord. Each chord then lowers one of the rows that are under way.

use super::Keep;
use super::footprint::Footprint;
use std::ops::{BitXor, Not};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::Reach;
use vsc_core::{Element, Lazy, Reader, Result, Source};
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// An integer, whose complement has the opposite order.
pub trait Lane: Element + Ord + BitXor<Output = Self> + Not<Output = Self> {
    const MAX: Self;
}

impl Lane for u8 {
    const MAX: Self = Self::MAX;
}

impl Lane for i64 {
    const MAX: Self = Self::MAX;
}

/// With `keeps_lone`, an element whose footprint lies wholly outside keeps its value. The extreme
/// of no numbers would depend on the type that holds them.
pub fn eroded<T: Lane>(
    source: Lazy<'_, T>,
    mut footprint: Footprint,
    keep: Keep,
    keeps_lone: bool,
) -> Lazy<'_, T> {
    footprint.0.sort_by_cached_key(|chord| chord.len());
    let reach = footprint.reach();
    let cost = (footprint.0.len() + 4) * size_of::<T>() / 4;
    let (size, effort) = (
        source.size(),
        source.effort().then(cost, reach.height() - 1),
    );
    let erosion = Erosion {
        flip: if keep == Keep::Least {
            T::default()
        } else {
            !T::default()
        },
        keeps_lone: keeps_lone && !footprint.holds_anchor(),
        source,
        footprint,
        reach,
    };
    Lazy::new(size, effort, erosion)
}

struct Erosion<'a, T> {
    source: Lazy<'a, T>,
    /// With its shortest chords first.
    footprint: Footprint,
    reach: Reach,
    flip: T,
    keeps_lone: bool,
}

impl<T: Lane> Recipe<T> for Erosion<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let (rows, cols) = self.source.size();
        let (slots, padded) = (
            self.reach.height().min(rows),
            self.reach.left + cols + self.reach.right,
        );
        let stride = cols.next_multiple_of(Scratch::<T>::LINE);
        let mut pass = Pass {
            erosion: self,
            reader: self.source.reader(),
            pending: Scratch::new(slots * stride),
            slots,
            stride,
            runs: Scratch::new(padded),
            spare: Scratch::new(padded),
            next_in: 0,
            next_out: usize::MAX,
        };
        let mut originals = self.keeps_lone.then(|| self.source.reader());
        Box::new(move |r, out| {
            pass.read(r, out);
            if let Some(originals) = &mut originals {
                self.restore_lone(r, originals.row(r), out);
            }
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

impl<T: Lane> Erosion<'_, T> {
    fn restore_lone(&self, r: usize, original: &[T], out: &mut [T]) {
        let (rows, cols) = self.source.size();
        let inside = |column: isize| column.clamp(0, cols as isize) as usize;
        let mut is_lone = vec![true; cols];
        for chord in &self.footprint.0 {
            if r.wrapping_add_signed(chord.down) < rows {
                is_lone[inside(-chord.right)..inside(cols as isize - chord.left)].fill(false);
            }
        }
        for c in (0..cols).filter(|&c| is_lone[c]) {
            out[c] = original[c];
        }
    }
}

/// One reader's way down the matrix.
struct Pass<'a, T> {
    erosion: &'a Erosion<'a, T>,
    reader: Box<dyn Reader<T> + 'a>,
    /// The minima so far of the rows from `next_out` on. Row `r` is in slot `r % slots`.
    pending: Scratch<T>,
    slots: usize,
    stride: usize,
    /// The minimum of a run from each column of the latest source row, padded at both ends.
    runs: Scratch<T>,
    spare: Scratch<T>,
    next_in: usize,
    next_out: usize,
}

impl<T: Lane> Pass<'_, T> {
    fn read(&mut self, r: usize, out: &mut [T]) {
        let Erosion {
            reach,
            flip,
            ref source,
            ..
        } = *self.erosion;
        if r < self.next_out || r >= self.next_out + self.slots {
            self.pending.fill(T::MAX);
            (self.next_in, self.next_out) = (r.saturating_sub(reach.up), r);
        }
        while self.next_out <= r {
            while self.next_in < source.size().0.min(self.next_out + reach.down + 1) {
                self.take_in();
            }
            let done = &mut self.pending[self.next_out % self.slots * self.stride..][..self.stride];
            flipped(done, flip, out);
            done.fill(T::MAX);
            self.next_out += 1;
        }
    }

    fn take_in(&mut self) {
        let Erosion {
            reach,
            flip,
            ref source,
            ref footprint,
            ..
        } = *self.erosion;
        let (rows, cols) = source.size();
        self.runs[..reach.left].fill(T::MAX);
        self.runs[reach.left + cols..].fill(T::MAX);
        flipped(
            self.reader.row(self.next_in),
            flip,
            &mut self.runs[reach.left..],
        );
        let mut run = 1;
        for chord in &footprint.0 {
            let target = self.next_in.wrapping_add_signed(-chord.down);
            if !(self.next_out..rows).contains(&target) {
                continue;
            }
            while 2 * run < chord.len() {
                lesser(&self.runs, &self.runs[run..], &mut self.spare);
                std::mem::swap(&mut self.runs, &mut self.spare);
                run *= 2;
            }
            let first = &self.runs[reach.left.wrapping_add_signed(chord.left)..];
            let pending = &mut self.pending[target % self.slots * self.stride..][..cols];
            lower(first, &first[chord.len() - run..], pending);
        }
        self.next_in += 1;
    }
}

multiversion! {
    fn flipped[T: Lane](row: &[T], flip: T, out: &mut [T]) {
        for (out, &value) in out.iter_mut().zip(row) {
            *out = value ^ flip;
        }
    }
}

multiversion! {
    fn lesser[T: Lane](a: &[T], b: &[T], out: &mut [T]) {
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
            *out = a.min(b);
        }
    }
}

multiversion! {
    fn lower[T: Lane](a: &[T], b: &[T], least: &mut [T]) {
        for ((least, &a), &b) in least.iter_mut().zip(a).zip(b) {
            *least = a.min(b).min(*least);
        }
    }
}
