//! Turns Huffman codes back into coefficients.

use super::bits::{Bits, signed};
use super::dct::Block;
use super::tables::{CodeSpec, SIXTEEN_ZEROS, ZIGZAG};

/// Codes up to this long take one look-up.
const LOOKUP_BITS: u32 = 10;

/// The entries of a look-up table that start with a code of `length` bits.
fn entries(code: u32, length: u32) -> std::ops::Range<usize> {
    let free = LOOKUP_BITS - length;
    (code << free) as usize..((code + 1) << free) as usize
}

#[inline(always)]
fn lookup_index(ahead: u64) -> usize {
    (ahead >> (64 - LOOKUP_BITS)) as usize
}

/// Decodes one symbol at a time.
pub(super) struct Code {
    /// The symbol and length of the code that starts each pattern. The length of a long one is 0.
    short: [(u8, u8); 1 << LOOKUP_BITS],
    /// For each length, the first code and how many there are.
    by_length: [(u32, u32); 16],
    symbols: Vec<u8>,
}

impl Code {
    pub fn new(spec: &CodeSpec) -> Self {
        let mut short = [(0, 0); 1 << LOOKUP_BITS];
        let mut by_length = [(0, 0); 16];
        for (symbol, code, length) in spec.codes() {
            if length <= LOOKUP_BITS {
                short[entries(code, length)].fill((symbol, length as u8));
            }
            let count = by_length[length as usize - 1].1;
            by_length[length as usize - 1] = (code - count, count + 1);
        }
        let symbols = spec.symbols.clone();
        Self {
            short,
            by_length,
            symbols,
        }
    }

    /// The rank and length of the code at the top of `ahead`.
    #[cold]
    fn search(&self, ahead: u64) -> Option<(usize, u32)> {
        let mut rank = 0;
        for (length, &(first, count)) in (1..).zip(&self.by_length) {
            let offset = ((ahead >> (64 - length)) as u32).wrapping_sub(first);
            if offset < count {
                return Some(((rank + offset) as usize, length));
            }
            rank += count;
        }
        None
    }

    /// Takes a symbol, and leaves at least 40 bits ready.
    #[inline(always)]
    pub fn symbol(&self, bits: &mut Bits, file: &[u8]) -> Option<u8> {
        bits.refill(file);
        let (symbol, length) = self.short[lookup_index(bits.ahead)];
        if length > 0 {
            bits.skip(length.into());
            return Some(symbol);
        }
        let (rank, length) = self.search(bits.ahead)?;
        bits.skip(length);
        Some(self.symbols[rank])
    }

    /// Takes a DC difference and adds it to `dc`.
    #[inline(always)]
    pub fn advance_dc(&self, dc: &mut i16, bits: &mut Bits, file: &[u8]) -> Option<()> {
        let size = self.symbol(bits, file)? & 15;
        *dc = dc.wrapping_add(bits.take_signed(size.into()));
        Some(())
    }
}

/// What one look-up does to a block: it places one coefficient, or two.
///
/// Each look-up must wait for the one before it, so two at a time nearly doubles the speed. The
/// first of a pair lies wholly in the pattern; the second needs only its code there. A lone
/// coefficient counts as a second one, after a first that writes a zero to no effect.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Step {
    /// Bits taken in all, or 0 if the code is too long for the table.
    length: u8,
    /// Bits taken if the first coefficient fills the block.
    first_length: u8,
    /// How far each coefficient lies from the current place. The end of a block lies past 63.
    first_distance: u8,
    distance: u8,
    first_value: i16,
    /// Which of the last bits taken hold the second coefficient.
    mask: u16,
}

impl Step {
    fn lone(symbol: u8, code_length: u32) -> Self {
        let size = symbol & 15;
        let ends_block = size == 0 && symbol != SIXTEEN_ZEROS;
        let length = code_length as u8 + size;
        Self {
            length,
            first_length: length,
            first_distance: 0,
            distance: if ends_block { 64 } else { symbol >> 4 },
            first_value: 0,
            mask: (1 << size) - 1,
        }
    }
}

/// The row-major place of each zigzag position. Damaged data that runs past the end lands on it.
const PLACES: [u8; 256] = {
    let mut places = [63; 256];
    let mut position = 0;
    while position < 64 {
        places[position] = ZIGZAG[position];
        position += 1;
    }
    places
};

/// Decodes whole blocks of a sequential scan.
pub(super) struct BlockCode {
    dc: Code,
    ac: Code,
    steps: [Step; 1 << LOOKUP_BITS],
    /// The length of each step again. The next look-up waits for it, and bytes index quicker.
    lengths: [u8; 1 << LOOKUP_BITS],
    /// The step of each code, by rank.
    lone_steps: Vec<Step>,
}

impl BlockCode {
    pub fn new(dc: &CodeSpec, ac: &CodeSpec) -> Self {
        let codes = ac.codes();
        let lone_steps: Vec<_> = codes.iter().map(|c| Step::lone(c.0, c.2)).collect();
        let mut lone = [Step::default(); 1 << LOOKUP_BITS];
        for (&(_, code, length), &step) in codes.iter().zip(&lone_steps) {
            if length <= LOOKUP_BITS {
                lone[entries(code, length)].fill(step);
            }
        }
        let ac = Code::new(ac);
        let steps = std::array::from_fn(|pattern| {
            let first = lone[pattern];
            let spare = LOOKUP_BITS.saturating_sub(first.length.into());
            let rest = (pattern << first.length.min(16)) % lone.len();
            let second_fits = (1..=spare).contains(&ac.short[rest].1.into());
            if first.length == 0 || first.distance == 64 || !second_fits {
                return first;
            }
            Step {
                length: first.length + lone[rest].length,
                first_length: first.length,
                first_distance: first.distance,
                distance: first.distance + 1 + lone[rest].distance,
                first_value: signed((pattern >> spare) as u16, first.mask),
                mask: lone[rest].mask,
            }
        });
        Self {
            dc: Code::new(dc),
            ac,
            lengths: steps.map(|step: Step| step.length),
            steps,
            lone_steps,
        }
    }

    /// Decodes into a block of zeros. `dc` is the DC value of the component's previous block.
    #[inline(always)]
    pub fn decode(
        &self,
        block: &mut Block,
        dc: &mut i16,
        bits: &mut Bits,
        file: &[u8],
    ) -> Option<()> {
        self.dc.advance_dc(dc, bits, file)?;
        block[0] = *dc;
        let place = |position: usize| usize::from(PLACES[position & 255] & 63);
        let mut position = 1;
        loop {
            // At most 31 bits went since the last refill, so the look-up need not wait for this one.
            let index = lookup_index(bits.ahead);
            let (mut step, mut length) = (&self.steps[index], self.lengths[index]);
            bits.refill(file);
            if length == 0 {
                step = &self.lone_steps[self.ac.search(bits.ahead)?.0];
                length = step.length;
            }
            let first = position + usize::from(step.first_distance);
            position += usize::from(step.distance);
            block[place(first)] = step.first_value;
            let value = signed(bits.ahead.rotate_left(length.into()) as u16, step.mask);
            if position >= 63 {
                use std::hint::select_unpredictable as select;
                let full = first >= 63;
                // After a pair whose first fills the block, the second belongs to the next block.
                block[63] |= select(position == 63, value, 0);
                bits.skip(select(full, step.first_length, length).into());
                return Some(());
            }
            block[place(position)] = value;
            bits.skip(length.into());
            position += 1;
        }
    }
}
