//! Masks as words of 64 bits, and the runs of equal values in a row.

use std::ops::Range;
use vsc_system::simd::multiversion;

pub const WORD: usize = u64::BITS as usize;

/// Room for a row of flags, padded to whole words.
pub fn flags_for(cols: usize) -> Vec<bool> {
    vec![false; cols.next_multiple_of(WORD)]
}

/// The flags of [`flags_for`], with the first of each word in its lowest bit.
pub fn words(flags: &[bool]) -> impl Iterator<Item = u64> {
    /// Multiplying by this gathers the low bits of eight bytes in the top one.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    flags.as_chunks::<WORD>().0.iter().map(|flags| {
        let eights = flags.as_chunks::<8>().0.iter().enumerate();
        eights.fold(0, |word, (at, eight)| {
            let bytes = u64::from_le_bytes(std::array::from_fn(|k| u8::from(eight[k])));
            word | bytes.wrapping_mul(GATHER) >> 56 << (8 * at)
        })
    })
}

/// Writes the bits of `word` to up to 64 flags.
#[inline(always)]
pub fn unpack(word: u64, flags: &mut [bool]) {
    for (at, flag) in flags.iter_mut().enumerate() {
        *flag = word >> (at % WORD) & 1 != 0;
    }
}

/// Visits the columns of each run of equal values in a row that is not empty. `flags` is from
/// [`flags_for`].
pub fn each_run<T: Copy + PartialEq>(
    row: &[T],
    flags: &mut [bool],
    mut visit: impl FnMut(Range<usize>, T),
) {
    differences(row, &row[1..], flags);
    flags[row.len() - 1] = true;
    let mut start = 0;
    for (at, mut ends) in words(flags).enumerate() {
        while ends != 0 {
            let end = at * WORD + ends.trailing_zeros() as usize + 1;
            visit(start..end, row[start]);
            start = end;
            ends &= ends - 1;
        }
    }
}

multiversion! {
    fn differences[T: Copy + PartialEq](a: &[T], b: &[T], flags: &mut [bool]) {
        for ((flag, a), b) in flags.iter_mut().zip(a).zip(b) {
            *flag = a != b;
        }
    }
}
