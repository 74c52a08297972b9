//! A stage's work on one line.

use super::pass::Pass;
use super::stage::{Area, Stage, Work};
use crate::Border;
use crate::kernels::tapper::Tapper;
use std::ops::Range;

/// The lines of every buffer, as one band sees them.
pub struct Rows<'r> {
    pub pass: &'r Pass<'r, 'r>,
    pub memory: *mut u8,
    /// The slot of each line from `top`, in any ring.
    pub slots: Vec<usize>,
    pub top: isize,
}

impl Rows<'_> {
    /// The address of column 0.
    #[inline(always)]
    pub fn at(&self, buffer: usize, line: isize) -> *mut u8 {
        let place = &self.pass.places[buffer];
        match place.in_ring {
            true => self
                .memory
                .wrapping_add(place.first + self.slots[(line - self.top) as usize] * place.stride),
            false => self.pass.stored(buffer, place.row(line)),
        }
    }

    /// # Safety
    /// The lines that the stage reads must be ready, and the one that it writes be this band's.
    #[inline(always)]
    pub unsafe fn compute(&self, stage: &Stage, line: isize, tapper: &mut Option<Tapper>) {
        let (pass, (rows, cols)) = (self.pass, &stage.area);
        let (row, element) = (
            pass.places[stage.target].row(line),
            pass.buffers[stage.target].kind.element,
        );
        if !rows.contains(&row) {
            return;
        }
        let out = self.at(stage.target, line);
        match (&stage.work, tapper) {
            (Work::Run(kernel, _), Some(tapper)) => {
                let taps = tapper.seek(row - rows.start);
                for read in &stage.reads {
                    let height = pass.places[read.buffer].height;
                    let (top, end) = (row as isize + read.rows.start, row as isize + read.rows.end);
                    if read.snapshot.is_none()
                        && (read.border == Border::Wrap || (top >= 0 && end <= height as isize))
                    {
                        for (tap, down) in taps[read.first_tap..].iter_mut().zip(read.rows.clone())
                        {
                            *tap = self.at(read.buffer, line + down).wrapping_add(read.col);
                        }
                        continue;
                    }
                    for (tap, down) in taps[read.first_tap..].iter_mut().zip(read.rows.clone()) {
                        let start = match (
                            &read.snapshot,
                            read.border.resolve(row as isize + down, height),
                        ) {
                            (Some(words), _) => {
                                let bytes = pass.buffers[read.buffer].kind.row_bytes();
                                words
                                    .as_ptr()
                                    .cast::<u8>()
                                    .wrapping_add((row - rows.start) * bytes)
                            }
                            (_, Some(seen)) => {
                                self.at(read.buffer, line + seen as isize - row as isize)
                            }
                            (_, None) => self
                                .memory
                                .wrapping_add(pass.zeros.start + pass.zeros.len() / 2),
                        };
                        *tap = start.wrapping_add(read.col);
                    }
                }
                // SAFETY: the queue has checked the areas' sizes, and that the one written overlaps
                // none that is read. A window's rows have their border.
                unsafe {
                    let out = std::slice::from_raw_parts_mut(
                        out.add(cols.start * element),
                        cols.len() * element,
                    );
                    kernel.run(taps, row - rows.start, 0, out);
                }
            }
            (Work::Copy(except), _) => {
                let from = self.at(stage.reads[0].buffer, line);
                for part in beside(except, row, cols.end) {
                    let start = part.start * element;
                    // SAFETY: the two buffers are of one kind.
                    unsafe { copy(from.add(start), out.add(start), part.len() * element) };
                }
            }
            (Work::Pad(sources), _) => {
                for &(to, from) in sources {
                    let from = from.map_or(self.memory.wrapping_add(pass.zeros.start), |from| {
                        out.wrapping_add(from)
                    });
                    // SAFETY: a slot has room for the border on both sides.
                    unsafe { copy(from, out.offset(to), element) };
                }
            }
            (Work::Run(..), None) => unreachable!("each kernel's feeds are open"),
        }
    }
}

/// The columns of a row that lie outside an area.
fn beside(area: &Area, row: usize, cols: usize) -> [Range<usize>; 2] {
    match area.0.contains(&row) {
        true => [0..area.1.start, area.1.end..cols],
        false => [0..cols, 0..0],
    }
}

/// # Safety
/// As for [`std::ptr::copy_nonoverlapping`].
#[inline(always)]
unsafe fn copy(from: *const u8, to: *mut u8, bytes: usize) {
    // SAFETY: passed on to the caller.
    unsafe {
        // A constant size makes a copy one instruction instead of a call.
        match bytes {
            1 => to.copy_from_nonoverlapping(from, 1),
            4 => to.copy_from_nonoverlapping(from, 4),
            8 => to.copy_from_nonoverlapping(from, 8),
            _ => to.copy_from_nonoverlapping(from, bytes),
        }
    }
}
