//! One thread's share of a pass.
//!
//! Bands do not wait for each other. Each starts from a copy of the rows beyond its ends, and
//! repeats the little work that its neighbours also do there.

use super::buffer::Buffer;
use super::line::Rows;
use super::pass::{Few, Lines, Pass, Place, hull, is_result, overlap};
use super::stage::{Stage, Work};
use crate::kernels::feed::Feeds;
use crate::kernels::tapper::Tapper;
use std::ops::Range;
use vsc_system::alloc::Scratch;

/// A band's working memory, which is kept from pass to pass.
pub struct Memory(pub Scratch<u8>);

pub struct Band {
    pub own: Lines,
    /// The lines that each stage computes.
    computed: Few<Lines>,
    /// For each buffer, the lines that are wanted of its old value, and all that are touched.
    loaded: Few<Lines>,
    pub used: Few<Lines>,
    /// For each buffer, where its saved lines start in the band's memory.
    saved: Few<usize>,
}

impl Band {
    /// Works back from the results to the lines that they depend on.
    pub fn new(own: Lines, buffers: &[Buffer], stages: &[Stage<'_>], wraps: bool) -> Self {
        let real = |buffer: usize| 0..buffers[buffer].kind.size.0 as isize;
        let mut wanted: Few<_> = (0..buffers.len())
            .map(|at| {
                if is_result(&buffers[at]) {
                    overlap(&own, real(at))
                } else {
                    0..0
                }
            })
            .collect();
        let (mut used, mut computed) = (wanted.clone(), Few::from_elem(0..0, stages.len()));
        for (stage, lines) in stages.iter().zip(&mut computed).rev() {
            *lines = wanted[stage.target].clone();
            if !wraps {
                *lines = overlap(
                    lines,
                    stage.area.0.start as isize..stage.area.0.end as isize,
                );
            }
            if stage.is_first {
                wanted[stage.target] = 0..0;
            }
            for read in stage
                .reads
                .iter()
                .filter(|read| read.snapshot.is_none() && lines.start < lines.end)
            {
                let mut seen = lines.start + read.rows.start..lines.end + read.rows.end - 1;
                if !wraps {
                    seen = overlap(&seen, real(read.buffer));
                }
                wanted[read.buffer] = hull(&wanted[read.buffer], &seen);
                used[read.buffer] = hull(&used[read.buffer], &wanted[read.buffer]);
            }
        }
        Self {
            own,
            computed,
            loaded: wanted,
            used,
            saved: Few::new(),
        }
    }

    pub fn all(&self) -> Lines {
        self.used.iter().fold(0..0, |all, used| hull(&all, used))
    }

    /// The lines of a ring that come from another band's rows, or from round the ends.
    fn halo(&self, pass: &Pass, buffer: usize) -> [Lines; 2] {
        let Place {
            in_ring, height, ..
        } = pass.places[buffer];
        let loaded = if in_ring {
            self.loaded[buffer].clone()
        } else {
            0..0
        };
        let end = self.own.end.min(height as isize).max(self.own.start);
        [
            overlap(&loaded, isize::MIN..self.own.start),
            overlap(&loaded, end..isize::MAX),
        ]
    }

    /// # Safety
    /// Nothing may be writing to the stores.
    pub unsafe fn save_halo(&mut self, pass: &Pass, Memory(memory): &mut Memory) {
        let mut end = pass.zeros.end;
        for (at, buffer) in pass.buffers.iter().enumerate() {
            self.saved.push(end);
            end +=
                self.halo(pass, at).iter().map(Range::len).sum::<usize>() * buffer.kind.row_bytes();
        }
        if memory.len() < end {
            *memory = Scratch::new(end + end / 8);
        }
        memory[pass.zeros.clone()].fill(0);
        for (at, place) in pass.places.iter().enumerate() {
            let bytes = pass.buffers[at].kind.row_bytes();
            for (index, line) in self.halo(pass, at).into_iter().flatten().enumerate() {
                let to = &mut memory[self.saved[at] + index * bytes..][..bytes];
                // SAFETY: the store has that row, which is only read, here and on other threads.
                unsafe {
                    to.as_mut_ptr()
                        .copy_from(pass.stored(place.from, place.row(line)), bytes)
                };
            }
        }
    }

    /// # Safety
    /// Nothing else may write the band's own rows, or read those that it writes. `memory` must be
    /// that to which the halo was saved.
    pub unsafe fn sweep(&self, pass: &Pass, memory: *mut u8) {
        let all = self.all();
        let slots = (0..pass.slots).cycle().take(all.len()).collect();
        let rows = Rows {
            pass,
            memory,
            slots,
            top: all.start,
        };
        let mut tappers: Few<_> = pass.stages.iter().map(open).collect();
        let rings = || {
            pass.places
                .iter()
                .enumerate()
                .filter(|(_, place)| place.in_ring)
        };
        for front in (all.start..all.end + pass.depth as isize).step_by(pass.turn) {
            let turn = |lag: usize| front - lag as isize..front - lag as isize + pass.turn as isize;
            for (at, place) in rings() {
                let (bytes, [above, below]) =
                    (pass.buffers[at].kind.row_bytes(), self.halo(pass, at));
                let saved = |index: usize| memory.wrapping_add(self.saved[at] + index * bytes);
                for line in overlap(&self.loaded[at], turn(0)) {
                    let from = match (above.contains(&line), below.contains(&line)) {
                        (true, _) => saved((line - above.start) as usize),
                        (_, true) => saved(above.len() + (line - below.start) as usize),
                        _ => pass.stored(place.from, line as usize),
                    };
                    // SAFETY: both are rows of this buffer, and an own row is not yet overwritten.
                    unsafe { rows.at(at, line).copy_from_nonoverlapping(from, bytes) };
                }
            }
            for ((stage, lines), tapper) in pass.stages.iter().zip(&self.computed).zip(&mut tappers)
            {
                for line in overlap(lines, turn(stage.lag)) {
                    // SAFETY: by its lag, the lines that it reads are ready and still in their rings.
                    unsafe { rows.compute(stage, line, tapper) };
                }
            }
            for (at, place) in rings().filter(|&(at, _)| is_result(&pass.buffers[at])) {
                let (own, buffer) = (
                    overlap(&self.own, 0..place.height as isize),
                    &pass.buffers[at],
                );
                for line in overlap(&own, turn(buffer.ready)) {
                    // SAFETY: the line is finished, and the row is this band's own.
                    unsafe {
                        pass.stored(at, line as usize)
                            .copy_from_nonoverlapping(rows.at(at, line), buffer.kind.row_bytes())
                    };
                }
            }
        }
    }
}

/// Opens the feeds that are not fields, and leaves room for the taps of those that are.
fn open<'a>(stage: &'a Stage<'_>) -> Option<Tapper<'a>> {
    let Work::Run(kernel, own_taps) = &stage.work else {
        return None;
    };
    let (mut feeds, mut tapper) = (Feeds::default(), Tapper::default());
    kernel.describe(&mut feeds);
    tapper.open(&feeds, *own_taps);
    Some(tapper)
}
