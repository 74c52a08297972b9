//! Many steps of a stencil in each pass over memory, in place.
//!
//! A pass moves down a band of rows. As soon as step `s` has the rows it needs, step `s + 1`
//! follows just behind it, so only a few rows of each step exist, and they stay in cache. Steps
//! alternate between two rings of padded rows: a row of step `s + 1` replaces the same row of step
//! `s - 1`, which step `s` has just finished with. The last step writes to the matrix.
//!
//! Bands do not wait for each other. Each starts from a copy of the rows beyond its ends, and
//! repeats the little work that its neighbours also do there.

use super::feed::Feeds;
use super::kernel::AnyKernel;
use super::tapper::Tapper;
use crate::Border;
use crate::rows::ring::Reach;
use crate::rows::target::Target;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use vsc_system::alloc::Scratch;
use vsc_system::parallel::{self, Effort};

/// The size that a band's rings aim for: most of a core's second-level cache.
const RING_BYTES: usize = 640 << 10;
/// Steps per pass. Even if the rings then spill to the shared cache, a few beat main memory.
const DEPTHS: Range<usize> = 4..48;
/// Each step does about this many bytes of rows in its turn, to reuse them in the first-level cache.
const TURN_BYTES: usize = 8 << 10;
/// A pass that computes fewer bytes than this is not worth sharing.
const THREADED_BYTES: usize = 1 << 20;

/// Runs `kernel`, whose first taps are a window of `reach` on `target`, `steps` times.
pub(super) fn iterate(
    target: &Target<'_, u8>,
    steps: usize,
    border: Border,
    reach: Reach,
    feeds: &Feeds<'_>,
    kernel: &dyn AnyKernel,
) {
    let plan = Plan::new(target.size(), feeds.size().1, steps, border, reach);
    let (rows, width) = plan.size;
    let bands: Vec<_> = (0..rows)
        .step_by(plan.band_height)
        .map(|start| Mutex::new(Band::new(&plan, start..rows.min(start + plan.band_height))))
        .collect();
    let for_each_band = |together: usize, work: &(dyn Fn(&mut Band) + Sync)| {
        parallel::bands(bands.len(), together, &|supply| {
            for index in supply.flatten() {
                work(&mut bands[index].lock().unwrap_or_else(PoisonError::into_inner));
            }
        });
    };
    let saving = Effort::new(plan.depth * reach.up / 8, 0).band_height((bands.len(), width));
    for done in (0..steps).step_by(plan.depth) {
        // SAFETY: nothing writes to the target while the bands save.
        for_each_band(saving, &|band| unsafe { band.save_halo(&plan, target) });
        let depth = plan.depth.min(steps - done);
        // SAFETY: bands do not overlap, and the caller has checked the feeds against the target.
        for_each_band(1, &|band| unsafe {
            band.pass(&plan, depth, target, feeds, kernel)
        });
    }
}

/// How the work is cut up, and the layout that all bands share.
struct Plan {
    /// Rows, and bytes in a row. Widths and offsets here are all in bytes.
    size: (usize, usize),
    element: usize,
    border: Border,
    reach: Reach,
    band_height: usize,
    /// The most steps in a pass.
    depth: usize,
    /// The rows that a step computes before the next step has its turn.
    turn: usize,
    /// The rows in each ring, after which comes a row of zeros.
    slots: usize,
    /// Where column 0 lies in a slot.
    margin: usize,
    stride: usize,
    /// Each column of the border, and the column that it copies.
    padding: Vec<(isize, usize)>,
}

impl Plan {
    fn new(size: (usize, usize), cols: usize, steps: usize, border: Border, reach: Reach) -> Self {
        let (rows, radius, element) = (size.0, reach.up, size.1 / cols);
        let margin = (reach.left * element).next_multiple_of(Scratch::<u8>::LINE);
        let stride =
            (margin + size.1 + reach.right * element).next_multiple_of(Scratch::<u8>::LINE);
        let cached = RING_BYTES / (2 * stride * radius.max(1));
        let depth = cached.clamp(DEPTHS.start, DEPTHS.end).min(steps);
        // Keeps the rows that are computed twice to about one in twelve.
        let depth_for = |band_height: usize| depth.min(band_height / (12 * radius).max(1)).max(1);
        let mut band_height = rows.div_ceil(parallel::threads());
        if (rows * stride).saturating_mul(depth_for(band_height)) < THREADED_BYTES {
            band_height = rows;
        }
        let has_halo = band_height < rows || border == Border::Wrap;
        let depth = if has_halo {
            depth_for(band_height)
        } else {
            depth
        };
        let turn = (TURN_BYTES / stride).clamp(1, band_height);
        let outside =
            (-(reach.left as isize)..0).chain(cols as isize..(cols + reach.right) as isize);
        Self {
            size,
            element,
            border,
            reach,
            band_height,
            depth,
            turn,
            slots: ((depth + 1) * radius + turn).min(band_height + 2 * depth * radius),
            margin,
            stride,
            padding: outside
                .filter_map(|col| {
                    Some((col * element as isize, border.resolve(col, cols)? * element))
                })
                .collect(),
        }
    }

    /// The rows beyond each end of a band that a pass can see.
    fn halo(&self) -> usize {
        self.depth * self.reach.up
    }

    /// # Safety
    /// `row` must be column 0 of a slot, with all its columns written.
    #[inline]
    unsafe fn pad(&self, row: *mut u8) {
        for &(to, from) in &self.padding {
            // SAFETY: a slot has room for the border on both sides.
            unsafe {
                let (to, from) = (row.offset(to), row.add(from));
                // A constant size makes a copy one instruction instead of a call.
                match self.element {
                    1 => to.copy_from(from, 1),
                    4 => to.copy_from(from, 4),
                    8 => to.copy_from(from, 8),
                    bytes => to.copy_from(from, bytes),
                }
            }
        }
    }
}

/// Some rows of the matrix. Its *lines* are those rows and the halo on both sides, counted from 0.
struct Band {
    /// The lines that this band writes to the matrix.
    own: Range<usize>,
    /// The lines that are computed: all but those that a border stands in for.
    real: Range<usize>,
    lines: Vec<Line>,
    rings: Scratch<u8>,
    /// The halo's rows as they were before the pass.
    saved: Scratch<u8>,
}

#[derive(Clone, Copy)]
struct Line {
    row: usize,
    /// Where its column 0 is in either ring.
    offset: usize,
}

impl Band {
    fn new(plan: &Plan, rows: Range<usize>) -> Self {
        let (halo, wraps) = (plan.halo(), plan.border == Border::Wrap);
        let count = rows.len() + 2 * halo;
        let top = rows.start as isize - halo as isize;
        let inside = halo.saturating_sub(rows.start)..count.min(plan.size.0 + halo - rows.start);
        let line = |line: usize| {
            let row = plan.border.resolve(top + line as isize, plan.size.0);
            let slot = match row {
                Some(_) if wraps => line % plan.slots,
                Some(row) => (row as isize - top).rem_euclid(plan.slots as isize) as usize,
                None => plan.slots,
            };
            Line {
                row: row.unwrap_or(0),
                offset: slot * plan.stride + plan.margin,
            }
        };
        let alone = rows.len() == plan.size.0 && !wraps;
        Self {
            own: halo..halo + rows.len(),
            real: if wraps { 0..count } else { inside },
            lines: (0..count).map(line).collect(),
            rings: Scratch::new(plan.depth.min(2) * (plan.slots + 1) * plan.stride),
            saved: Scratch::new(if alone { 0 } else { 2 * halo * plan.size.1 }),
        }
    }

    /// Where a line of the halo is saved.
    fn saved_at(&self, line: usize, width: usize) -> Range<usize> {
        let index = if line < self.own.start {
            line
        } else {
            line - self.own.len()
        };
        index * width..(index + 1) * width
    }

    /// # Safety
    /// Nothing may be writing to `target`.
    unsafe fn save_halo(&mut self, plan: &Plan, target: &Target<'_, u8>) {
        for line in (self.real.start..self.own.start).chain(self.own.end..self.real.end) {
            let at = self.saved_at(line, plan.size.1);
            // SAFETY: the row is only read, here and on other threads.
            self.saved[at].copy_from_slice(unsafe { target.read(self.lines[line].row) });
        }
    }

    /// Advances this band's rows of `target` by `depth` steps.
    ///
    /// # Safety
    /// Nothing else may use those rows. `kernel` must read a window of the plan's reach, then
    /// `feeds`, which must have the size of `target`.
    unsafe fn pass(
        &mut self,
        plan: &Plan,
        depth: usize,
        target: &Target<'_, u8>,
        feeds: &Feeds<'_>,
        kernel: &dyn AnyKernel,
    ) {
        let (radius, width) = (plan.reach.up, plan.size.1);
        let even = self.rings.as_mut_ptr();
        let rings = [even, even.wrapping_add((plan.slots + 1) * plan.stride)];
        // Steps are at different rows, so they can share only feeds that have no state.
        let mut tappers = SmallVec::<[Tapper; 1]>::new();
        tappers.resize_with(if feeds.are_direct() { 1 } else { depth }, Tapper::default);
        for tapper in &mut tappers {
            tapper.open(feeds, plan.reach.height());
        }
        let halo = depth * radius;
        for front in (self.own.start - halo..self.own.end + halo).step_by(plan.turn) {
            // Each step trails the one before by `radius`, and needs that many lines fewer at each end.
            let lines_of = |step: usize| {
                let (lag, spare) = (step * radius, (depth - step) * radius);
                let start = front.saturating_sub(lag).max(self.own.start - spare);
                let end = (front + plan.turn)
                    .saturating_sub(lag)
                    .min(self.own.end + spare);
                start.max(self.real.start)..end.min(self.real.end)
            };
            for line in lines_of(0) {
                let Line { row, offset } = self.lines[line];
                // SAFETY: the offset is that of a slot, and a row of our own is not yet overwritten.
                unsafe {
                    let from = match self.own.contains(&line) {
                        true => target.read(row),
                        false => &self.saved[self.saved_at(line, width)],
                    };
                    even.add(offset)
                        .copy_from_nonoverlapping(from.as_ptr(), width);
                    plan.pad(even.add(offset));
                }
            }
            for step in 1..=depth {
                let last = tappers.len() - 1;
                let tapper = &mut tappers[last.min(step - 1)];
                let (from, to) = (rings[(step - 1) % 2], rings[step % 2]);
                for line in lines_of(step) {
                    let Line { row, offset } = self.lines[line];
                    let taps = tapper.seek(row);
                    for (tap, seen) in taps
                        .iter_mut()
                        .zip(&self.lines[line - radius..=line + radius])
                    {
                        *tap = from.wrapping_add(seen.offset).cast();
                    }
                    // SAFETY: the taps are padded slots of one ring, and the output is a slot of
                    // the other or a row of our own.
                    unsafe {
                        if step == depth {
                            kernel.run(taps, row, 0, target.row(row));
                        } else {
                            kernel.run(
                                taps,
                                row,
                                0,
                                std::slice::from_raw_parts_mut(to.add(offset), width),
                            );
                            plan.pad(to.add(offset));
                        }
                    }
                }
            }
        }
    }
}
