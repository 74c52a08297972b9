//! RGB to YCbCr, with a chroma sample for each pixel or for every 2x2, rounded as libjpeg does.

use vsc_system::simd::{Level, multiversion};

/// The weights of green minus red and green minus blue, times 2^16, in Y minus green, Cb and Cr.
pub(super) const WEIGHTS: [[i16; 2]; 3] = [[-19595, -7471], [11059, -32768], [-32768, 5329]];
pub(super) const LUMA_BIAS: i32 = 1 << 15;
pub(super) const CHROMA_BIAS: i32 = (128 << 16) + (1 << 15) - 1;

/// Where two rows of pixels go: two rows of Y, and a row each of Cb and Cr of half the length.
pub(super) struct Rows<'a> {
    pub luma: [&'a mut [u8]; 2],
    pub chroma: [&'a mut [u8]; 2],
}

#[inline(always)]
fn ycbcr([r, g, b]: [u8; 3]) -> [i32; 3] {
    let (r, g, b) = (i32::from(r), i32::from(g), i32::from(b));
    let weigh =
        |[wr, wb]: [i16; 2], bias| (i32::from(wr) * (g - r) + i32::from(wb) * (g - b) + bias) >> 16;
    [
        g + weigh(WEIGHTS[0], LUMA_BIAS),
        weigh(WEIGHTS[1], CHROMA_BIAS),
        weigh(WEIGHTS[2], CHROMA_BIAS),
    ]
}

multiversion! {
    /// Converts a row of red, green and blue without subsampling.
    pub(super) fn convert(rgb: [&[u8]; 3], out: [&mut [u8]; 3]) {
        let ([r, g, b], [y, cb, cr]) = (rgb, out);
        let places = y.iter_mut().zip(cb).zip(cr);
        for (((y, cb), cr), ((&r, &g), &b)) in places.zip(r.iter().zip(g).zip(b)) {
            let values = ycbcr([r, g, b]);
            (*y, *cb, *cr) = (values[0] as u8, values[1] as u8, values[2] as u8);
        }
    }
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
                let [y, cb, cr] = ycbcr([r[x], g[x], b[x]]);
                *luma = y as u8;
                sums[0][x] += cb;
                sums[1][x] += cr;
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
