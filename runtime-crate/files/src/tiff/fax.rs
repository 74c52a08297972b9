//! The fax codings of ITU-T T.4 and T.6, with the code tables of the `fax` crate. Its own decoders
//! lack two of the codings, and stop at 65,535 rows.

use std::convert::Infallible;

use fax::BitReader;
use fax::maps::{Mode, black, mode, white};

use crate::fault::Fault;
use crate::raster::bits_at;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coding {
    /// Each row is a list of runs, and starts at a multiple of this many bits.
    Runs { alignment: usize },
    /// A marker precedes each row. If `mixed`, a bit then says whether it is a list of runs.
    Group3 { mixed: bool },
    /// Each row is told by its differences from the one above.
    Group4,
}

struct Bits<'a> {
    data: &'a [u8],
    at: usize,
}

impl BitReader for Bits<'_> {
    type Error = Infallible;

    fn peek(&self, count: u8) -> Option<u16> {
        Some(bits_at(self.data, self.at, count.into()) as u16)
    }

    fn consume(&mut self, count: u8) -> Result<(), Infallible> {
        self.at += usize::from(count);
        Ok(())
    }

    fn bits_to_byte_boundary(&self) -> u8 {
        (self.at.wrapping_neg() % 8) as u8
    }
}

impl Bits<'_> {
    fn left(&self) -> usize {
        (8 * self.data.len()).saturating_sub(self.at)
    }

    fn bit(&mut self) -> bool {
        self.at += 1;
        bits_at(self.data, self.at - 1, 1) == 1
    }

    /// Takes the marker between rows, if it is next: eleven zeros or more, and a one.
    fn marker(&mut self) -> bool {
        let found = self.peek(11) == Some(0) && self.left() > 0;
        while found && !self.bit() && self.left() > 0 {}
        found
    }

    /// The length of the run that follows these changes of colour.
    fn run(&mut self, changes: &[usize]) -> Option<usize> {
        let mut total = 0usize;
        loop {
            let is_white = changes.len().is_multiple_of(2);
            let part = if is_white {
                white::decode(self)
            } else {
                black::decode(self)
            }?;
            total = total.checked_add(part.into())?;
            if part < 64 {
                return Some(total);
            }
        }
    }

    /// Reads a row as the places where its colour changes, starting from white.
    fn row_of_runs(&mut self, cols: usize, changes: &mut Vec<usize>) -> Option<()> {
        let mut col = 0;
        while col < cols {
            col += self.run(changes)?.min(cols - col);
            changes.push(col);
        }
        Some(())
    }

    fn row_below(&mut self, above: &[usize], cols: usize, changes: &mut Vec<usize>) -> Option<()> {
        // `passed` counts the changes above that are not to the right of `col`.
        let (mut col, mut passed) = (0, 0);
        while col < cols {
            let next = passed + (passed + changes.len()) % 2;
            let change_above = |index: usize| above.get(index).copied().unwrap_or(cols);
            match mode::decode(self)? {
                Mode::Pass => col = change_above(next + 1),
                Mode::Vertical(shift) => {
                    let change = change_above(next).checked_add_signed(shift.into());
                    col = change.filter(|&change| change >= col)?.min(cols);
                    changes.push(col);
                }
                Mode::Horizontal => {
                    for _ in 0..2 {
                        col += self.run(changes)?.min(cols - col);
                        changes.push(col);
                    }
                }
                Mode::Extension | Mode::EOF => return None,
            }
            passed += above[passed..]
                .iter()
                .take_while(|&&change| change <= col)
                .count();
        }
        Some(())
    }
}

/// Fills rows of `cols` bits, each starting on a byte, with ones for black.
pub(super) fn decode(
    coding: Coding,
    data: &[u8],
    cols: usize,
    out: &mut [u8],
) -> Result<(), Fault> {
    const END_OF_PAGE: u64 = 0x00_1001;
    let mut bits = Bits { data, at: 0 };
    let (mut above, mut changes) = (Vec::new(), Vec::new());
    out.fill(0);
    for line in out.chunks_mut(cols.div_ceil(8)) {
        let has_runs = match coding {
            Coding::Runs { alignment } => {
                bits.at = bits.at.next_multiple_of(alignment);
                true
            }
            Coding::Group3 { mixed } => {
                bits.marker();
                let mut has_runs = !mixed || bits.bit();
                while bits.marker() {
                    has_runs = !mixed || bits.bit();
                }
                has_runs
            }
            // Some writers leave out the white rows at the foot of a page.
            Coding::Group4 if bits_at(data, bits.at, 24) == END_OF_PAGE => break,
            Coding::Group4 => false,
        };
        let read = match has_runs {
            true => bits.row_of_runs(cols, &mut changes),
            false => bits.row_below(&above, cols, &mut changes),
        };
        if bits.at > 8 * data.len() || read.is_none() && bits.left() < 16 {
            return Err(Fault::Truncated);
        }
        read.ok_or_else(|| Fault::invalid("fax data in the TIFF"))?;
        for run in changes.chunks(2) {
            blacken(line, run[0], run.get(1).copied().unwrap_or(cols));
        }
        std::mem::swap(&mut above, &mut changes);
        changes.clear();
    }
    Ok(())
}

fn blacken(line: &mut [u8], start: usize, end: usize) {
    for (index, byte) in line[..end.div_ceil(8)]
        .iter_mut()
        .enumerate()
        .skip(start / 8)
    {
        let from = |col: usize| (0xff_u16 >> col.saturating_sub(8 * index).min(8)) as u8;
        *byte |= from(start) & !from(end);
    }
}
