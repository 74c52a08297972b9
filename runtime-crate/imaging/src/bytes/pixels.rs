//! Vectorised conversions of rows of pixels.

use vsc_core::Number;
use vsc_system::simd::multiversion;

#[inline(always)]
fn pick<const N: usize>(pixels: &[u8], channel: usize, out: &mut [u8]) {
    for (out, pixel) in out.iter_mut().zip(pixels.as_chunks::<N>().0) {
        *out = pixel[channel];
    }
}

multiversion! {
    /// Copies one channel out of pixels of `channels` bytes each.
    pub fn split(pixels: &[u8], channels: usize, channel: usize, out: &mut [u8]) {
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
    pub fn merge(channels: &[&[u8]], out: &mut [u8]) {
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
    pub fn widen[T: From<u8> + Number](row: &[u8], out: &mut [T]) {
        for (out, &value) in out.iter_mut().zip(row) {
            *out = value.into();
        }
    }
}

/// The nearest 8-bit value to a 16-bit one.
#[inline(always)]
fn narrowed(sample: u16) -> u8 {
    ((u32::from(sample) + 128) / 257) as u8
}

/// Rounds `count` samples of `depth` bytes to one byte each: `u16`, or `f32` from 0 to 1.
pub fn narrow(bytes: &mut Vec<u8>, count: usize, depth: usize) {
    for at in (0..count).take_while(|_| depth > 1) {
        bytes[at] = match bytes[at * depth..][..depth] {
            [a, b, c, d] => vsc_core::pixel(255.0 * f64::from(f32::from_ne_bytes([a, b, c, d]))),
            _ => narrowed(u16::from_ne_bytes([bytes[2 * at], bytes[2 * at + 1]])),
        };
    }
    bytes.truncate(count);
}

/// What is left of `light` under some ink.
#[inline(always)]
pub fn under_ink(light: u8, ink: u8) -> u8 {
    light - ((u16::from(light) * u16::from(ink) + 127) / 255) as u8
}

/// A pixel over a white background.
#[inline(always)]
pub fn on_white(value: u8, alpha: u8) -> u8 {
    255 - under_ink(255 - value, 255 - alpha)
}

/// Rec. 601 brightness.
#[inline(always)]
pub fn grey(red: u8, green: u8, blue: u8) -> u8 {
    deep_grey([red.into(), green.into(), blue.into()]) as u8
}

/// As [`grey`], for up to 16 bits.
#[inline(always)]
pub fn deep_grey([r, g, b]: [u16; 3]) -> u16 {
    ((19_595 * u32::from(r) + 38_470 * u32::from(g) + 7_471 * u32::from(b) + (1 << 15)) >> 16)
        as u16
}
