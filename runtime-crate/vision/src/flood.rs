//! Spreading through a mask from seeds, 64 pixels at a time.

use crate::bits::{WORD, flags_for, unpack, words};
use vsc_system::alloc;
use vsc_system::parallel::{self, Effort};
use vsc_system::simd::multiversion;

#[derive(Clone, Copy)]
struct Word {
    /// Where the flood may still go.
    open: u64,
    reached: u64,
}

/// Writes where a row is open, and where it is a seed.
pub type RowMarker<'a> = Box<dyn FnMut(usize, &mut [bool], &mut [bool]) + 'a>;

/// The words of each row, in a frame one word thick.
pub struct Flood {
    words: Vec<Word>,
    stride: usize,
}

impl Flood {
    /// `start` is called once on each thread. With `from_outside`, all beyond the edge is a seed.
    #[track_caller]
    pub fn new<'a>(
        (rows, cols): (usize, usize),
        effort: Effort,
        from_outside: bool,
        start: &(dyn Fn() -> RowMarker<'a> + Sync),
    ) -> Self {
        let stride = cols.div_ceil(WORD) + 2;
        let frame = Word {
            open: 0,
            reached: if from_outside { u64::MAX } else { 0 },
        };
        let mut all = alloc::reserve(rows + 2, stride);
        all.resize((rows + 2) * stride, frame);
        let inside = &mut all[stride..][..if cols == 0 { 0 } else { rows * stride }];
        parallel::bands_mut(inside, stride, effort.band_height((rows, cols)), &|bands| {
            let (mut mark, mut open, mut seeds) = (start(), flags_for(cols), flags_for(cols));
            seeds[cols..].fill(from_outside);
            for (rows, band) in bands {
                for (r, row) in rows.zip(band.chunks_exact_mut(stride)) {
                    mark(r, &mut open[..cols], &mut seeds[..cols]);
                    for (word, (open, seeds)) in
                        row[1..].iter_mut().zip(words(&open).zip(words(&seeds)))
                    {
                        *word = Word {
                            open: open & !seeds,
                            reached: seeds,
                        };
                    }
                }
            }
        });
        Self { words: all, stride }
    }

    /// Reaches all that is joined to a seed: by sides, and with `diagonally` by corners too.
    pub fn spread(&mut self, diagonally: bool) {
        let (words, stride) = (&mut self.words[..], self.stride);
        let mut pending = Vec::new();
        for scanned in 0..words.len() {
            pending.extend((words[scanned].open != 0).then_some(scanned));
            while let Some(at) = pending.pop() {
                let column = |at: usize| words[at - stride].reached | words[at + stride].reached;
                let side = |at: usize| words[at].reached | if diagonally { column(at) } else { 0 };
                let near = column(at)
                    | side(at) << 1
                    | side(at) >> 1
                    | side(at - 1) >> 63
                    | side(at + 1) << 63;
                let open = words[at].open;
                if near & open == 0 {
                    continue;
                }
                let gained = runs_through(near & open, open);
                words[at].open &= !gained;
                words[at].reached |= gained;
                let (left, right) = ((gained & 1) as usize, (gained >> 63) as usize);
                for middle in [at - stride, at, at + stride] {
                    // The scan has yet to come to the later words.
                    let touched = middle - left..(middle + right).min(scanned) + 1;
                    pending.extend(touched.filter(|&next| next != at && words[next].open != 0));
                }
            }
        }
    }

    /// Writes whether each pixel of a row was reached, or with `invert` whether it was not.
    pub fn read(&self, r: usize, invert: bool, out: &mut [bool]) {
        let flip = if invert { u64::MAX } else { 0 };
        read_row(&self.words[(r + 1) * self.stride + 1..], flip, out);
    }
}

/// The runs of ones in `open` that hold one of `seeds`.
fn runs_through(seeds: u64, open: u64) -> u64 {
    // The carry of a sum travels from a seed to the top of its run.
    let upward = |seeds: u64, open: u64| (open.wrapping_add(seeds) ^ open) & open | seeds;
    upward(seeds, open) | upward(seeds.reverse_bits(), open.reverse_bits()).reverse_bits()
}

multiversion! {
    fn read_row(words: &[Word], flip: u64, out: &mut [bool]) {
        let (whole, rest) = out.as_chunks_mut::<WORD>();
        unpack(words[whole.len()].reached ^ flip, rest);
        for (flags, word) in whole.iter_mut().zip(words) {
            unpack(word.reached ^ flip, flags);
        }
    }
}
