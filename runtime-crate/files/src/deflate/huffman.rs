//! A quick deflate for data with few repeats, such as the filtered rows of a photo.
//!
//! Each block has a Huffman code fitted to its bytes, and the only matches are runs of zeros. The
//! deflate crates take several times as long, even when told not to search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use vsc_system::simd::multiversion;

/// Bytes, the end of a block, and the lengths of matches.
const SYMBOLS: usize = 286;
const END_OF_BLOCK: usize = 256;
const LONGEST_MATCH: usize = 258;
/// Four codes of this length fit between flushes.
const LONGEST_CODE: u8 = 12;

/// The symbol for a match of `length`, and the value and number of the bits that follow it.
fn match_symbol(length: usize) -> (usize, usize, u32) {
    if length == LONGEST_MATCH {
        return (285, 0, 0);
    }
    let above = length - 3;
    let extra = (above | 4).ilog2() - 2;
    (
        257 + 4 * extra as usize + (above >> extra),
        above % (1 << extra),
        extra,
    )
}

/// Estimates how often each symbol occurs. None is left at zero, so that each gets a code.
fn frequencies(data: &[u8]) -> [u32; SYMBOLS] {
    // A prime, so that samples do not fall in step with the rows.
    const SAMPLE_EVERY: usize = 7;
    let mut counts = [0; SYMBOLS];
    let mut zero_words = 0;
    for word in data.as_chunks::<8>().0.iter().step_by(SAMPLE_EVERY) {
        if *word == [0; 8] {
            zero_words += 1;
        } else {
            word.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        }
    }
    counts[285] = zero_words / 32;
    counts.map(|count| count * SAMPLE_EVERY as u32 + 1)
}

/// The lengths of a Huffman code for `counts`, flattened until none is too long.
fn code_lengths(counts: &[u32; SYMBOLS]) -> [u8; SYMBOLS] {
    let mut floor = counts.iter().sum::<u32>() >> LONGEST_CODE;
    loop {
        let leaves = counts.iter().enumerate();
        let mut heap: BinaryHeap<_> = leaves.map(|(i, &n)| Reverse((n.max(floor), i))).collect();
        let mut parents = [0; 2 * SYMBOLS - 1];
        let mut parent = SYMBOLS;
        while let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) {
            (parents[a.1], parents[b.1]) = (parent, parent);
            heap.push(Reverse((a.0 + b.0, parent)));
            parent += 1;
        }
        let mut depths = [0; 2 * SYMBOLS - 1];
        for node in (0..depths.len() - 1).rev() {
            depths[node] = depths[parents[node]] + 1;
        }
        if depths.iter().all(|&depth| depth <= LONGEST_CODE) {
            return std::array::from_fn(|symbol| depths[symbol]);
        }
        floor += floor / 2 + 1;
    }
}

struct Code {
    /// Reversed, since deflate packs bits from the low end.
    bits: [u16; SYMBOLS],
    lengths: [u8; SYMBOLS],
}

impl Code {
    fn canonical(lengths: [u8; SYMBOLS]) -> Self {
        let mut bits = [0; SYMBOLS];
        let mut next = 0u16;
        for length in 1..=LONGEST_CODE {
            next <<= 1;
            for symbol in (0..SYMBOLS).filter(|&symbol| lengths[symbol] == length) {
                bits[symbol] = next.reverse_bits() >> (16 - length);
                next += 1;
            }
        }
        Self { bits, lengths }
    }
}

struct Writer<'a> {
    out: &'a mut [u8],
    len: usize,
    /// The low `count` bits are not in a whole byte yet.
    pending: u64,
    count: u32,
}

impl Writer<'_> {
    /// Appends at most 56 bits.
    #[inline(always)]
    fn put(&mut self, bits: u64, count: u32) {
        self.pending |= bits << self.count;
        self.count += count;
        self.out[self.len..][..8].copy_from_slice(&self.pending.to_le_bytes());
        self.len += self.count as usize / 8;
        self.pending >>= self.count & 56;
        self.count &= 7;
    }

    #[inline(always)]
    fn symbol(&mut self, code: &Code, symbol: usize) {
        self.put(code.bits[symbol].into(), code.lengths[symbol].into());
    }

    #[inline(always)]
    fn four_bytes(&mut self, code: &Code, bytes: &[u8; 4]) {
        let (mut bits, mut count) = (0, 0);
        for &byte in bytes {
            bits |= u64::from(code.bits[usize::from(byte)]) << count;
            count += u32::from(code.lengths[usize::from(byte)]);
        }
        self.put(bits, count);
    }

    /// Appends at least four zeros: one as itself, and the rest as copies of the byte before.
    #[inline(always)]
    fn zeros(&mut self, code: &Code, count: usize) {
        self.symbol(code, 0);
        let mut left = count - 1;
        while left > 0 {
            // No match may be shorter than three, so the last is left that much.
            let length = if left <= LONGEST_MATCH {
                left
            } else {
                LONGEST_MATCH.min(left - 3)
            };
            let (symbol, bits, count) = match_symbol(length);
            self.symbol(code, symbol);
            // The code for a distance of one is a single zero.
            self.put(bits as u64, count + 1);
            left -= length;
        }
    }

    #[inline(always)]
    fn header(&mut self, code: &Code) {
        // Not the last block, its own code, all symbols, two distances, 19 lengths of lengths.
        for (bits, count) in [(0, 1), (2, 2), (SYMBOLS as u64 - 257, 5), (1, 5), (15, 4)] {
            self.put(bits, count);
        }
        // The three repeat codes are unused, and the lengths 0 to 15 take four bits each.
        self.put(0, 9);
        self.put(0o4444_4444_4444_4444, 48);
        for &length in code.lengths.iter().chain(&[1, 1]) {
            self.put((length.reverse_bits() >> 4).into(), 4);
        }
    }
}

multiversion! {
    fn write_block(data: &[u8], code: &Code, out: &mut [u8]) -> usize {
        let mut writer = Writer { out, len: 0, pending: 0, count: 0 };
        writer.header(code);
        let (mut words, tail) = data.as_chunks::<8>();
        while let [word, rest @ ..] = words {
            if *word == [0; 8] {
                let run = words.iter().take_while(|&&word| word == [0; 8]).count();
                writer.zeros(code, 8 * run);
                words = &words[run..];
            } else {
                for half in word.as_chunks().0 {
                    writer.four_bytes(code, half);
                }
                words = rest;
            }
        }
        for &byte in tail {
            writer.symbol(code, byte.into());
        }
        writer.symbol(code, END_OF_BLOCK);
        // An empty stored block brings the stream to a whole byte.
        writer.put(0, 3);
        writer.put(0, (8 - writer.count) % 8);
        writer.put(0xffff_0000, 32);
        writer.len
    }
}

/// Compresses `data` as blocks that start and end on a whole byte. `room` is working memory.
pub(super) fn compress<'a>(data: &[u8], room: &'a mut Vec<u8>) -> &'a [u8] {
    let code = Code::canonical(code_lengths(&frequencies(data)));
    room.resize(
        room.len()
            .max(data.len() / 8 * usize::from(LONGEST_CODE) + 256),
        0,
    );
    let len = write_block(data, &code, room);
    &room[..len]
}
