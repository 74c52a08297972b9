//! The vector form of [`subsample`](super::super::subsample).

use super::super::subsample::{CHROMA_BIAS, LUMA_BIAS, Rows, WEIGHTS};
use super::{Isa, load, store};

#[inline(always)]
pub(super) fn subsample<I: Isa>(v: I, rgb: [[&[u8]; 3]; 2], out: Rows<'_>) {
    let Rows { luma, chroma } = out;
    for at in (0..luma[0].len()).step_by(16 * I::LANES) {
        // Halves round down and up in turn.
        let mut sums = [[v.splat64(2 << 32 | 1); 2]; 2];
        each!(y in 0 1 => {
            let pixels: [I::V; 3] = each!(c in 0 1 2 => load(rgb[y][c], at));
            // Even and odd columns apart, so that neighbours add element to element.
            let [even, odd] = each!(parity in 0 1 => {
                let [r, g, b] = each!(c in 0 1 2 => match parity {
                    0 => v.and(pixels[c], v.splat16(0xff)),
                    _ => v.shift_right_u16(pixels[c], 8),
                });
                let pairs = v.zip16(v.sub16(g, r), v.sub16(g, b));
                let weighed = each!(c in 0 1 2 => v.weigh(pairs, WEIGHTS[c][0], WEIGHTS[c][1]));
                each!(c in 0 1 => {
                    let biased = v.plus(weighed[c + 1], CHROMA_BIAS);
                    sums[c] = v.add(sums[c], each!(i in 0 1 => v.shift_right32(biased[i], 16)));
                });
                v.add16(g, v.narrow(v.plus(weighed[0], LUMA_BIAS), 16))
            });
            store(v.or(even, v.shift_left16(odd, 8)), luma[y], at);
        });
        let halves = v.unzip64(v.pack_u16(v.narrow(sums[0], 2), v.narrow(sums[1], 2)));
        each!(c in 0 1 => store(halves[c], chroma[c], at / 2));
    }
}
