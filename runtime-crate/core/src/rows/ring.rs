//! The rows round a moving centre, padded so that a filter's inner loop meets no border.

use crate::{Border, Element, Reader, Source};
use vsc_system::alloc::Scratch;

/// How far a filter looks from its centre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach {
    pub up: usize,
    pub down: usize,
    pub left: usize,
    pub right: usize,
}

impl Reach {
    pub const fn symmetric(rows: usize, cols: usize) -> Self {
        Self {
            up: rows,
            down: rows,
            left: cols,
            right: cols,
        }
    }

    /// The number of rows that the filter sees at once.
    pub const fn height(self) -> usize {
        self.up + 1 + self.down
    }
}

/// Holds the rows that a filter sees. Moving down one row reads one row of the source.
pub struct Ring<'a, T> {
    reader: Box<dyn Reader<T> + 'a>,
    size: (usize, usize),
    border: Border,
    reach: Reach,
    /// The slots, then a row of zeros. Column 0 of each starts a cache line.
    data: Scratch<T>,
    stride: usize,
    /// Where the padded row starts within its slot.
    lead: usize,
    /// The source row in each slot.
    held: Vec<Option<usize>>,
    /// The slot of each visible row, from the top.
    visible: Vec<usize>,
    centre: Option<usize>,
    /// If set, only this many columns at each end of a row are held.
    ends: Option<usize>,
    /// Keeps slots in step when a wrapping reader passes from the last row to the first.
    turn: usize,
}

impl<'a, T: Element> Ring<'a, T> {
    pub fn new(source: &'a dyn Source<Elem = T>, border: Border, reach: Reach) -> Self {
        let size = source.size();
        let slots = reach.height().min(size.0);
        let margin = reach.left.next_multiple_of(Scratch::<T>::LINE);
        let stride = (margin + size.1 + reach.right).next_multiple_of(Scratch::<T>::LINE);
        Self {
            reader: source.reader(),
            size,
            border,
            reach,
            data: Scratch::new(stride.saturating_mul(slots + usize::from(border == Border::Zero))),
            stride,
            lead: margin - reach.left,
            held: vec![None; slots],
            visible: vec![0; reach.height()],
            centre: None,
            ends: None,
            turn: 0,
        }
    }

    /// Holds only `columns` at each end of a row, for a caller that reads the middle in place.
    pub fn ends_only(self, columns: Option<usize>) -> Self {
        Self {
            ends: columns,
            ..self
        }
    }

    pub fn reach(&self) -> Reach {
        self.reach
    }

    /// Centres the ring on row `r`.
    pub fn seek(&mut self, r: usize) {
        let (rows, slots) = (self.size.0, self.held.len());
        let wraps = self.border == Border::Wrap && slots < rows;
        let before = self.centre.take();
        if r > self.reach.up && before == Some(r - 1) && r + self.reach.down < rows {
            // Away from the borders, the new bottom row takes the slot of the old top one.
            let mut slot = self.load(r + self.reach.down, self.visible[0]);
            for visible in self.visible.iter_mut().rev() {
                slot = std::mem::replace(visible, slot);
            }
            self.centre = Some(r);
            return;
        }
        if wraps && before.is_some_and(|before| r < before) {
            self.turn = (self.turn + rows) % slots;
        }
        if self.border == Border::Mirror {
            // Mirrored rows come in descending order, in which a lazy source would not slide.
            for row in r.saturating_sub(self.reach.up)..rows.min(r + self.reach.down + 1) {
                self.load(row, row % slots);
            }
        }
        for k in 0..self.visible.len() {
            let wanted = (r + k) as isize - self.reach.up as isize;
            self.visible[k] = match self.border.resolve(wanted, rows) {
                Some(row) => self.load(row, if wraps { r + k + self.turn } else { row } % slots),
                None => slots,
            };
        }
        self.centre = Some(r);
    }

    fn load(&mut self, row: usize, slot: usize) -> usize {
        if self.held[slot] != Some(row) {
            let (Reach { left, right, .. }, cols) = (self.reach, self.size.1);
            let padded = &mut self.data[slot * self.stride + self.lead..][..left + cols + right];
            self.held[slot] = None;
            let to = &mut padded[left..][..cols];
            if let Some(ends) = self.ends {
                let from = self.reader.row(row);
                to[..ends].copy_from_slice(&from[..ends]);
                to[cols - ends..].copy_from_slice(&from[cols - ends..]);
            } else {
                self.reader.read_into(row, to);
            }
            self.border.pad(padded, left, right);
            self.held[slot] = Some(row);
        }
        slot
    }

    /// The `k`th visible row from the top, with `reach.left` and `reach.right` elements of border.
    pub fn row(&self, k: usize) -> &[T] {
        let len = self.reach.left + self.size.1 + self.reach.right;
        &self.data[self.visible[k] * self.stride + self.lead..][..len]
    }
}
