//! Turns quantised blocks into Huffman codes.

use super::dct::{Quantised, class};
use super::tables::{CodeSpec, END_OF_BLOCK, SIXTEEN_ZEROS};

/// The room that [`Writer::block`] needs: 64 coefficients of 26 bits fit well within it.
pub(super) const BLOCK_ROOM: usize = 256 + 8;

/// A code with its value's bits, for each run of zeros (times 32) plus class of value.
struct Table {
    /// Adding the value to this gives all the bits to write.
    bases: [i32; 512],
    lengths: [u8; 512],
}

impl Table {
    fn new(spec: &CodeSpec) -> Self {
        let (mut bases, mut lengths) = ([0; 512], [0; 512]);
        for (symbol, code, length) in spec.codes() {
            let (positive, size) = (Self::index_of(symbol), symbol & 15);
            let negative = positive + 16;
            bases[positive] = (code << size) as i32;
            bases[negative] = bases[positive] + (1 << size) - 1;
            lengths[positive] = length as u8 + size;
            lengths[negative] = lengths[positive];
        }
        Self { bases, lengths }
    }

    fn index_of(symbol: u8) -> usize {
        usize::from(symbol >> 4) * 32 + usize::from(symbol & 15)
    }
}

/// The standard codes of luma or of chroma.
pub(super) struct Codes {
    dc: Table,
    ac: Table,
}

impl Codes {
    /// `kind` 0 is luma and 1 is chroma.
    pub fn standard(kind: usize) -> Self {
        Self {
            dc: Table::new(&CodeSpec::standard_dc(kind)),
            ac: Table::new(&CodeSpec::standard_ac(kind)),
        }
    }
}

/// How much unstuffed data has been written to a buffer.
#[derive(Clone, Copy, Default)]
pub(super) struct Writer {
    /// Whole bytes.
    pub len: usize,
    /// The last `count` bits of this are not in a whole byte yet.
    pending: u64,
    count: u32,
}

impl Writer {
    #[inline(always)]
    fn push(&mut self, table: &Table, index: usize, value: i16) {
        let length = table.lengths[index & 511];
        let bits = table.bases[index & 511] + i32::from(value);
        self.pending = self.pending << length | u64::from(bits as u32);
        self.count += u32::from(length);
    }

    /// Stores the pending bits at `at`, with no branch. Two pushes fit between flushes.
    #[inline(always)]
    fn flush(&mut self, room: &mut [u8; BLOCK_ROOM], at: &mut u8) {
        let word = self.pending.rotate_right(self.count).to_be_bytes();
        room[usize::from(*at)..][..8].copy_from_slice(&word);
        *at += (self.count / 8) as u8;
        self.count %= 8;
    }

    /// Appends a block. `dc` is the DC value of the component's previous block.
    #[inline(always)]
    pub fn block(&mut self, block: &Quantised, codes: &Codes, dc: &mut i16, buffer: &mut [u8]) {
        let room = buffer[self.len..].first_chunk_mut();
        let room = room.expect("the caller leaves BLOCK_ROOM for each block");
        let mut at = 0;
        let difference = block.values[0] - std::mem::replace(dc, block.values[0]);
        self.push(&codes.dc, class(difference).into(), difference);

        let mut left = block.nonzero & !1;
        let mut next = 1;
        // Two coefficients to each flush.
        macro_rules! coefficient {
            () => {
                if left == 0 {
                    break;
                }
                let position = left.trailing_zeros() as usize;
                left &= left - 1;
                let mut run = position - next;
                next = position + 1;
                while run >= 16 {
                    rarely();
                    self.push(&codes.ac, Table::index_of(SIXTEEN_ZEROS), 0);
                    self.flush(room, &mut at);
                    run -= 16;
                }
                let index = run * 32 + usize::from(block.classes[position]);
                self.push(&codes.ac, index, block.values[position]);
            };
        }
        loop {
            coefficient!();
            self.flush(room, &mut at);
            coefficient!();
        }
        // A full block has no end code, and no symbol has this index, so it pushes nothing.
        let end = std::hint::select_unpredictable(next < 64, Table::index_of(END_OF_BLOCK), 15);
        self.push(&codes.ac, end, 0);
        self.flush(room, &mut at);
        self.len += usize::from(at);
    }

    /// Fills the last byte with ones, and gives all the data.
    pub fn finish(self, buffer: &mut [u8]) -> &[u8] {
        buffer[self.len] |= 0xff >> self.count;
        &buffer[..self.len + usize::from(self.count > 0)]
    }
}

/// Marks a path as rare.
#[cold]
#[inline(always)]
fn rarely() {}
