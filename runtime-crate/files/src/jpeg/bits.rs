//! Reads unstuffed data bit by bit, high bit first.

use std::ops::Range;

/// A place in the data. It does not borrow the file, so that a decoder can own both.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits {
    /// The next bits, in the top of the word.
    pub ahead: u64,
    /// How many of them are counted as read.
    count: u32,
    next_byte: usize,
    end: usize,
}

impl Bits {
    pub fn new(data: &Range<usize>) -> Self {
        Self {
            next_byte: data.start,
            end: data.end,
            ..Self::default()
        }
    }

    /// Makes at least 56 bits ready. Those past the end are junk: see [`Bits::overran`].
    #[inline(always)]
    pub fn refill(&mut self, file: &[u8]) {
        let word = match file.get(self.next_byte..self.next_byte.wrapping_add(8)) {
            Some(&[a, b, c, d, e, f, g, h]) => u64::from_be_bytes([a, b, c, d, e, f, g, h]),
            _ => last_word(file, self.next_byte),
        };
        self.ahead |= word >> self.count;
        self.next_byte += (self.count as usize ^ 63) >> 3;
        self.count |= 56;
    }

    #[inline(always)]
    pub fn skip(&mut self, count: u32) {
        self.ahead <<= count;
        self.count -= count;
    }

    /// Takes `count` bits, at most 16, as a number.
    #[inline(always)]
    pub fn take(&mut self, count: u32) -> u16 {
        let value = self.ahead >> 1 >> (63 - count);
        self.skip(count);
        value as u16
    }

    /// Takes a signed number of `size` bits, at most 15.
    #[inline(always)]
    pub fn take_signed(&mut self, size: u32) -> i16 {
        signed(self.take(size), (1 << size) - 1)
    }

    /// Whether the last bytes taken and the next one are all zeros. Those decode as well as any,
    /// but they are the padding of a file that was cut short.
    pub fn is_amid_zeros(&self, file: &[u8]) -> bool {
        let next = self.next_byte - self.count as usize / 8;
        next < self.end
            && file[next.saturating_sub(8)..=next]
                .iter()
                .all(|&byte| byte == 0)
    }

    /// Whether more bits were taken than the data holds.
    pub fn overran(&self) -> bool {
        self.next_byte - self.count as usize / 8 > self.end
    }
}

/// The number that the bits under `mask` stand for: it is negative if the top one is clear.
#[inline(always)]
pub(super) fn signed(bits: u16, mask: u16) -> i16 {
    let bits = u32::from(bits & mask);
    let mask = u32::from(mask);
    std::hint::select_unpredictable(2 * bits < mask, bits.wrapping_sub(mask), bits) as i16
}

#[cold]
fn last_word(file: &[u8], at: usize) -> u64 {
    u64::from_be_bytes(std::array::from_fn(|i| *file.get(at + i).unwrap_or(&0)))
}
