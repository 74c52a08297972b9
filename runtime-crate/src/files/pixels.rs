//! Vectorised conversions of rows of pixels.

use crate::Number;
use crate::system::simd::multiversion;

#[inline(always)]
fn pick<const N: usize>(pixels: &[u8], channel: usize, out: &mut [u8]) {
    for (out, pixel) in out.iter_mut().zip(pixels.as_chunks::<N>().0) {
        *out = pixel[channel];
    }
}

multiversion! {
    /// Copies one channel out of pixels of `channels` bytes each.
    pub(super) fn split(pixels: &[u8], channels: usize, channel: usize, out: &mut [u8]) {
        match channels {
            1 => out.copy_from_slice(pixels),
            2 => pick::<2>(pixels, channel, out),
            3 => pick::<3>(pixels, channel, out),
            _ => pick::<4>(pixels, channel, out),
        }
    }
}

multiversion! {
    /// Interleaves one to four channels.
    pub(super) fn merge(channels: &[&[u8]], out: &mut [u8]) {
        match *channels {
            [grey, alpha] => {
                for ((out, &v), &a) in out.as_chunks_mut().0.iter_mut().zip(grey).zip(alpha) {
                    *out = [v, a];
                }
            }
            [red, green, blue] => {
                let out = out.as_chunks_mut::<3>().0.iter_mut();
                for (((out, &r), &g), &b) in out.zip(red).zip(green).zip(blue) {
                    (out[0], out[1], out[2]) = (r, g, b);
                }
            }
            [red, green, blue, alpha] => {
                let out = out.as_chunks_mut().0.iter_mut();
                for ((((out, &r), &g), &b), &a) in out.zip(red).zip(green).zip(blue).zip(alpha) {
                    *out = [r, g, b, a];
                }
            }
            _ => out.copy_from_slice(channels[0]),
        }
    }
}

multiversion! {
    pub(super) fn widen[T: From<u8> + Number](row: &[u8], out: &mut [T]) {
        for (out, &value) in out.iter_mut().zip(row) {
            *out = value.into();
        }
    }
}

/// The nearest 8-bit value to a 16-bit one.
#[inline(always)]
pub(super) fn narrowed(sample: u16) -> u8 {
    ((u32::from(sample) + 128) / 257) as u8
}

/// A pixel over a white background.
#[inline(always)]
pub(super) fn on_white(value: u8, alpha: u8) -> u8 {
    255 - ((u16::from(255 - value) * u16::from(alpha) + 127) / 255) as u8
}

/// Rec. 601 brightness.
#[inline(always)]
pub(super) fn grey(red: u8, green: u8, blue: u8) -> u8 {
    let [r, g, b] = [red, green, blue].map(u32::from);
    ((19_595 * r + 38_470 * g + 7_471 * b + (1 << 15)) >> 16) as u8
}
