//! RGB to YCbCr with one chroma sample for every 2x2 pixels, rounded as libjpeg does.

use vsc_system::simd::Level;

/// The weights of green minus red and green minus blue, times 2^16, in Y minus green, Cb and Cr.
pub(super) const WEIGHTS: [[i16; 2]; 3] = [[-19595, -7471], [11059, -32768], [-32768, 5329]];
pub(super) const LUMA_BIAS: i32 = 1 << 15;
pub(super) const CHROMA_BIAS: i32 = (128 << 16) + (1 << 15) - 1;

/// Where two rows of pixels go: two rows of Y, and a row each of Cb and Cr of half the length.
pub(super) struct Rows<'a> {
    pub luma: [&'a mut [u8]; 2],
    pub chroma: [&'a mut [u8]; 2],
}

/// Converts two rows of red, green and blue, whose length is a multiple of 64.
pub(super) fn subsample(level: Level, rgb: [[&[u8]; 3]; 2], out: Rows<'_>) {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    if super::vector::serves(level) {
        return super::vector::subsample(level, rgb, out);
    }
    portable_subsample(rgb, out);
}

pub(super) fn portable_subsample(rgb: [[&[u8]; 3]; 2], mut out: Rows<'_>) {
    for at in (0..out.luma[0].len()).step_by(32) {
        let mut sums = [[0; 32]; 2];
        for (row, luma) in rgb.iter().zip(&mut out.luma) {
            let [r, g, b] = row.map(|channel| &channel[at..at + 32]);
            for (x, luma) in luma[at..at + 32].iter_mut().enumerate() {
                let [r, g, b] = [r[x], g[x], b[x]].map(i32::from);
                let [y, cb, cr] =
                    WEIGHTS.map(|[wr, wb]| i32::from(wr) * (g - r) + i32::from(wb) * (g - b));
                *luma = (g + ((y + LUMA_BIAS) >> 16)) as u8;
                sums[0][x] += (cb + CHROMA_BIAS) >> 16;
                sums[1][x] += (cr + CHROMA_BIAS) >> 16;
            }
        }
        for (sums, chroma) in sums.iter().zip(&mut out.chroma) {
            for (x, chroma) in chroma[at / 2..][..16].iter_mut().enumerate() {
                // Halves round down and up in turn, so that they do not tint the picture.
                *chroma = ((sums[2 * x] + sums[2 * x + 1] + 1 + x as i32 % 2) >> 2) as u8;
            }
        }
    }
}
