//! Decodes the scans of a progressive file, each of which adds a band of coefficients or a bit.

use super::bits::Bits;
use super::dct::Block;
use super::huffman_decode::Code;
use super::parse::Scan;
use super::tables::ZIGZAG;

/// What a scan remembers between blocks. A restart marker clears it.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub bits: Bits,
    /// The last DC value of each part of the scan.
    pub dc: [i16; 4],
    /// Blocks still to come that have no new coefficient.
    pub empty_blocks: u32,
}

#[inline(always)]
fn coefficient(block: &mut Block, position: usize) -> &mut i16 {
    &mut block[usize::from(ZIGZAG[position.min(63)] & 63)]
}

impl State {
    /// Adds what `scan` holds for a block of its component number `part`.
    #[inline(always)]
    pub fn add_to(
        &mut self,
        block: &mut Block,
        (scan, part, code): (&Scan, usize, &Code),
        file: &[u8],
    ) -> Option<()> {
        match (scan.band.start, scan.refines) {
            (0, false) => {
                code.advance_dc(&mut self.dc[part], &mut self.bits, file)?;
                block[0] = self.dc[part] << scan.low_bit;
            }
            (0, true) => {
                self.bits.refill(file);
                block[0] |= (self.bits.take(1) as i16) << scan.low_bit;
            }
            (_, false) => self.first_bits(block, scan, code, file)?,
            (_, true) => self.next_bit(block, scan, code, file)?,
        }
        Some(())
    }

    /// Takes a symbol as a run of zeros and a size. If it ends the band, counts the empty blocks.
    #[inline(always)]
    fn run_and_size(&mut self, code: &Code, file: &[u8]) -> Option<(usize, u32)> {
        let symbol = u32::from(code.symbol(&mut self.bits, file)?);
        let (run, size) = (symbol >> 4, symbol & 15);
        if size == 0 && run < 15 {
            self.empty_blocks = (1 << run) + u32::from(self.bits.take(run));
        }
        Some((run as usize, size))
    }

    #[inline(always)]
    fn first_bits(
        &mut self,
        block: &mut Block,
        scan: &Scan,
        code: &Code,
        file: &[u8],
    ) -> Option<()> {
        let mut position = scan.band.start;
        while self.empty_blocks == 0 && position < scan.band.end {
            let (run, size) = self.run_and_size(code, file)?;
            position += run;
            if size > 0 {
                *coefficient(block, position) = self.bits.take_signed(size) << scan.low_bit;
            }
            position += 1;
        }
        self.empty_blocks = self.empty_blocks.saturating_sub(1);
        Some(())
    }

    #[inline(always)]
    fn next_bit(&mut self, block: &mut Block, scan: &Scan, code: &Code, file: &[u8]) -> Option<()> {
        let bit = 1i16 << scan.low_bit;
        // One bit for each position of the band that has not been passed yet.
        let band = u64::MAX << scan.band.start & u64::MAX >> (64 - scan.band.end);
        let mut known = band & nonzero_positions(block);
        let mut zeros = band & !known;
        while self.empty_blocks == 0 && known | zeros != 0 {
            let (run, size) = self.run_and_size(code, file)?;
            if self.empty_blocks > 0 {
                break;
            }
            let value = self.bits.take_signed(size.min(1)) * bit;
            // The run counts zeros only. Each known coefficient on the way gains a bit.
            for _ in 0..run {
                zeros &= zeros.wrapping_sub(1);
            }
            let passed = zeros ^ zeros.wrapping_sub(1);
            self.refine(block, known & passed, bit, file);
            if size > 0 {
                *coefficient(block, zeros.trailing_zeros() as usize) = value;
            }
            known &= !passed;
            zeros &= !passed;
        }
        self.refine(block, known, bit, file);
        self.empty_blocks = self.empty_blocks.saturating_sub(1);
        Some(())
    }

    /// Takes one more bit of the magnitude of the coefficient at each of `positions`.
    #[inline(always)]
    fn refine(&mut self, block: &mut Block, mut positions: u64, bit: i16, file: &[u8]) {
        while positions != 0 {
            self.bits.refill(file);
            let value = coefficient(block, positions.trailing_zeros() as usize);
            let gain = self.bits.take(1) as i16 * (bit & !*value);
            *value = value.wrapping_add(gain * (*value >> 15 | 1));
            positions &= positions - 1;
        }
    }
}

/// One bit, in zigzag order, for each coefficient that is not zero.
#[inline(always)]
fn nonzero_positions(block: &Block) -> u64 {
    const POSITION_BITS: [u64; 64] = {
        let mut bits = [0; 64];
        let mut position = 0;
        while position < 64 {
            bits[ZIGZAG[position] as usize] = 1 << position;
            position += 1;
        }
        bits
    };
    let mut positions = 0;
    for (value, bit) in block.iter().zip(&POSITION_BITS) {
        positions |= bit & u64::from(*value != 0).wrapping_neg();
    }
    positions
}
