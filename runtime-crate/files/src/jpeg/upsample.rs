//! From decoded samples to one row of red, green or blue, rounded as libjpeg-turbo does.

use super::layout::{Component, Layout, Model};
use vsc_imaging::bytes::pixels::under_ink;
use vsc_system::simd::multiversion;

/// Working rows for [`Layout::channel_row`].
pub(crate) struct Scratch {
    stretched: [Vec<u8>; 4],
    blended: Vec<u16>,
}

impl Layout {
    pub(crate) fn scratch(&self) -> Scratch {
        Scratch {
            // A stretched row can be up to three pixels too long.
            stretched: std::array::from_fn(|_| vec![0; self.width + 3]),
            blended: vec![0; self.width + 2],
        }
    }

    /// Writes a row of red (`channel` 0), green (1) or blue (2). `strips` must hold at least
    /// [`Layout::strips_for`] that row.
    pub(crate) fn channel_row(
        &self,
        strips: &[u8],
        (channel, row): (usize, usize),
        scratch: &mut Scratch,
        out: &mut [u8],
    ) {
        let Scratch { stretched, blended } = scratch;
        let [first, second, third, fourth] = stretched;
        let mut pixels = |component: usize, room| {
            self.pixels(strips, &self.components[component], row, blended, room)
        };
        match (self.model, channel) {
            (Model::Grey, _) => out.copy_from_slice(pixels(0, first)),
            (Model::Rgb | Model::Cmyk, _) => out.copy_from_slice(pixels(channel, first)),
            (_, 0) => red(pixels(0, first), pixels(2, third), out),
            (_, 1) => green(pixels(0, first), pixels(1, second), pixels(2, third), out),
            _ => blue(pixels(0, first), pixels(1, second), out),
        }
        if let Model::Cmyk | Model::Ycck = self.model {
            // Files store the absence of each ink, as Adobe's do. YCCK gives the ink itself.
            let flip = if self.model == Model::Cmyk { 255 } else { 0 };
            for (out, &light) in out.iter_mut().zip(pixels(3, fourth)) {
                *out = under_ink(light, *out ^ flip);
            }
        }
    }

    /// A component at every pixel of a row. Doubling blends the two nearest samples 3 to 1.
    fn pixels<'a>(
        &self,
        strips: &'a [u8],
        of: &Component,
        row: usize,
        blended: &mut [u16],
        room: &'a mut [u8],
    ) -> &'a [u8] {
        let near = self.samples(strips, of, row / of.stretch_y);
        let far = || self.samples(strips, of, far_row(row, of.height));
        match (of.stretch_x, of.stretch_y) {
            (1, 1) => return near,
            (2, 1) if of.width > 2 => double(near, near, [4, 8], blended, room),
            (2, 2) if of.width > 2 => double(near, far(), [8, 7], blended, room),
            (1, 2) => {
                let bias = 1 + row as u16 % 2;
                for ((out, &near), &far) in room.iter_mut().zip(near).zip(far()) {
                    *out = ((3 * u16::from(near) + u16::from(far) + bias) >> 2) as u8;
                }
            }
            (times, _) => {
                for (out, &sample) in room.chunks_mut(times).zip(near) {
                    out.fill(sample);
                }
            }
        }
        &room[..self.width]
    }
}

/// Of `rows` rows of samples that each cover two of pixels, the second nearest to pixel row `row`.
pub(crate) fn far_row(row: usize, rows: usize) -> usize {
    match row % 2 {
        0 => (row / 2).saturating_sub(1),
        _ => (row / 2 + 1).min(rows - 1),
    }
}

multiversion! {
    pub(crate) fn double(near: &[u8], far: &[u8], bias: [u16; 2], blended: &mut [u16], out: &mut [u8]) {
        let width = near.len();
        let blended = &mut blended[..width + 2];
        for ((sum, &near), &far) in blended[1..].iter_mut().zip(near).zip(far) {
            *sum = 3 * u16::from(near) + u16::from(far);
        }
        (blended[0], blended[width + 1]) = (blended[1], blended[width]);
        let neighbours = blended.iter().zip(&blended[1..]).zip(&blended[2..]);
        for (out, ((left, centre), right)) in out.as_chunks_mut().0.iter_mut().zip(neighbours) {
            let even = (3 * centre + left + bias[0]) >> 4;
            let odd = (3 * centre + right + bias[1]) >> 4;
            *out = (even | odd << 8).to_le_bytes();
        }
    }
}

/// `chroma * fraction / 2^16`, rounded, in steps that fit 16-bit lanes.
#[inline(always)]
fn scaled(chroma: i16, fraction: i16) -> i16 {
    (((i32::from(2 * chroma) * i32::from(fraction)) >> 16) as i16 + 1) >> 1
}

#[inline(always)]
fn centred(chroma: u8) -> i16 {
    i16::from(chroma) - 128
}

#[inline(always)]
fn shifted(luma: u8, by: i16) -> u8 {
    (i16::from(luma) + by).clamp(0, 255) as u8
}

multiversion! {
    fn red(y: &[u8], cr: &[u8], out: &mut [u8]) {
        for ((out, &y), &cr) in out.iter_mut().zip(y).zip(cr) {
            *out = shifted(y, centred(cr) + scaled(centred(cr), 26345));
        }
    }
}

multiversion! {
    fn green(y: &[u8], cb: &[u8], cr: &[u8], out: &mut [u8]) {
        for (((out, &y), &cb), &cr) in out.iter_mut().zip(y).zip(cb).zip(cr) {
            let sum = -22554 * i32::from(centred(cb)) + 18734 * i32::from(centred(cr));
            *out = shifted(y, ((sum + (1 << 15)) >> 16) as i16 - centred(cr));
        }
    }
}

multiversion! {
    fn blue(y: &[u8], cb: &[u8], out: &mut [u8]) {
        for ((out, &y), &cb) in out.iter_mut().zip(y).zip(cb) {
            *out = shifted(y, 2 * centred(cb) + scaled(centred(cb), -14942));
        }
    }
}
