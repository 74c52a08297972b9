//! One statement's work on the rows of a buffer.

use crate::Border;
use crate::kernels::kernel::AnyKernel;
use smallvec::SmallVec;
use std::ops::Range;

pub type Area = (Range<usize>, Range<usize>);

pub fn whole((rows, cols): (usize, usize)) -> Area {
    (0..rows, 0..cols)
}

pub struct Stage<'a> {
    pub target: usize,
    pub area: Area,
    pub work: Work<'a>,
    pub reads: SmallVec<[Read; 4]>,
    /// How many rows it stays behind the front of the pass.
    pub lag: usize,
    /// Whether it starts a new value, so that nothing of the buffer's old one is wanted after it.
    pub is_first: bool,
}

pub enum Work<'a> {
    /// With the number of taps that come before those of its feeds.
    Run(Box<dyn AnyKernel + 'a>, usize),
    /// Copies what it reads, except for this area.
    Copy(Area),
    /// Sets each column of the border from the one that it names, or to zero. Both are in bytes.
    Pad(SmallVec<[(isize, Option<usize>); 4]>),
}

pub struct Read {
    pub buffer: usize,
    pub first_tap: usize,
    /// From the stage's row to each row that is read.
    pub rows: Range<isize>,
    /// In bytes.
    pub col: usize,
    pub border: Border,
    /// The block, if it was copied out. It is in words so as to be aligned for any element.
    pub snapshot: Option<Vec<u64>>,
}

impl Read {
    pub fn same_row(buffer: usize) -> Self {
        Self {
            buffer,
            first_tap: 0,
            rows: 0..1,
            col: 0,
            border: Border::Clamp,
            snapshot: None,
        }
    }
}
