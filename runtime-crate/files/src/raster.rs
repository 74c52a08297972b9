//! The samples of a picture as its file holds them, at any depth.

use super::decode::About;
use super::fault::Fault;
use super::{buffer, limit};
use vsc_system::simd::multiversion;

/// The type that holds each sample in memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sample {
    U8,
    U16,
    U32,
    U64,
    I8,
    I16,
    I32,
    I64,
    F32,
    F64,
}

impl Sample {
    pub fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }
}

/// What the first channels mean.
#[derive(Clone, PartialEq)]
pub(super) enum Colour {
    Grey,
    WhiteIsZero,
    Rgb,
    Palette(Vec<[u8; 3]>),
    Cmyk,
    YCbCr {
        /// The shares of red, green and blue in luma.
        weights: [f64; 3],
        /// The codes for none and for all of each channel.
        codes: [[f64; 2]; 3],
    },
    /// CIE L*a*b*, whose a* and b* are two's complement if `signed`, and otherwise offset.
    Lab {
        signed: bool,
    },
    /// The name of a kind that we cannot show.
    Unknown(String),
}

impl Colour {
    pub fn channels(&self) -> usize {
        match self {
            Self::Grey | Self::WhiteIsZero | Self::Palette(_) | Self::Unknown(_) => 1,
            Self::Rgb | Self::YCbCr { .. } | Self::Lab { .. } => 3,
            Self::Cmyk => 4,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Alpha {
    pub channel: usize,
    pub premultiplied: bool,
}

pub(super) struct Raster {
    /// Rows and columns.
    pub size: (usize, usize),
    pub channels: usize,
    pub sample: Sample,
    /// Little-endian samples, with those of a pixel side by side.
    pub bytes: Vec<u8>,
    /// The values that stand for none and for full intensity.
    pub range: [f64; 2],
    pub colour: Colour,
    pub alpha: Option<Alpha>,
    pub about: About,
}

impl Raster {
    /// Zeros, of grey or RGB and then perhaps alpha, that run from 0 to 255.
    pub fn blank(size: (usize, usize), channels: usize, sample: Sample) -> Result<Self, Fault> {
        let count = limit::count_samples(size, channels)?;
        Ok(Self {
            size,
            channels,
            sample,
            bytes: buffer::zeroed(count.saturating_mul(sample.bytes()))?,
            range: [0.0, 255.0],
            colour: if channels < 3 {
                Colour::Grey
            } else {
                Colour::Rgb
            },
            alpha: matches!(channels, 2 | 4).then(|| Alpha {
                channel: channels - 1,
                premultiplied: false,
            }),
            about: About::default(),
        })
    }

    /// The bytes in a row.
    pub fn row_len(&self) -> usize {
        self.size.1 * self.channels * self.sample.bytes()
    }

    /// Gives every sample of a row.
    pub fn read_row(&self, row: usize, out: &mut [f64]) {
        let len = self.row_len();
        to_doubles(&self.bytes[row * len..][..len], self.sample, out);
    }

    /// Gives one channel of a row. `room` is working memory.
    pub fn read_channel(&self, row: usize, channel: usize, room: &mut Vec<u8>, out: &mut [f64]) {
        if self.channels == 1 {
            return self.read_row(row, out);
        }
        let len = self.sample.bytes();
        let samples = &self.bytes[row * self.row_len() + channel * len..];
        room.resize(out.len() * len, 0);
        copy_samples((samples, self.channels), (room, 1), len);
        to_doubles(room, self.sample, out);
    }

    /// Drops the alpha of 8-bit RGBA if it is `value` everywhere.
    pub fn drop_alpha_if_all(&mut self, value: u8) {
        let pixels = self.bytes.as_chunks::<4>().0;
        if self.channels == 4 && pixels.iter().all(|pixel| pixel[3] == value) {
            let count = pixels.len();
            (0..count).for_each(|at| self.bytes.copy_within(4 * at..4 * at + 3, 3 * at));
            self.bytes.truncate(3 * count);
            (self.channels, self.alpha) = (3, None);
        }
    }
}

multiversion! {
    fn to_doubles(bytes: &[u8], sample: Sample, out: &mut [f64]) {
        macro_rules! convert {
            ($($name:ident $t:ty)*) => {
                match sample {$(
                    Sample::$name => for (out, &bytes) in out.iter_mut().zip(bytes.as_chunks().0) {
                        *out = <$t>::from_le_bytes(bytes) as f64;
                    }
                )*}
            };
        }
        convert!(U8 u8 U16 u16 U32 u32 U64 u64 I8 i8 I16 i16 I32 i32 I64 i64 F32 f32 F64 f64)
    }
}

/// Copies samples of `len` bytes until either side ends. Each side has its step, in samples.
pub(super) fn copy_samples(from: (&[u8], usize), to: (&mut [u8], usize), len: usize) {
    fn copy<const N: usize>(from: (&[u8], usize), to: (&mut [u8], usize)) {
        let places = to.0.as_chunks_mut::<N>().0.iter_mut().step_by(to.1);
        places
            .zip(from.0.as_chunks().0.iter().step_by(from.1))
            .for_each(|(to, from)| *to = *from);
    }
    match len {
        1 => copy::<1>(from, to),
        2 => copy::<2>(from, to),
        4 => copy::<4>(from, to),
        _ => copy::<8>(from, to),
    }
}

/// Turns samples of `len` bytes from one byte order to the other.
pub(super) fn swap_bytes(samples: &mut [u8], len: usize) {
    match len {
        1 => {}
        2 => (samples.as_chunks_mut().0.iter_mut())
            .for_each(|pair| *pair = u16::from_be_bytes(*pair).to_le_bytes()),
        _ => samples.chunks_exact_mut(len).for_each(<[u8]>::reverse),
    }
}

/// Spreads samples of 1 to 8 `bits`, packed from the high end, to a byte each.
pub(super) fn unpack(packed: &[u8], bits: usize, out: &mut [u8]) {
    match bits {
        8 => out.copy_from_slice(&packed[..out.len()]),
        1 => {
            for (out, byte) in out.chunks_mut(8).zip(packed) {
                let spread: [u8; 8] = std::array::from_fn(|bit| byte >> (7 - bit) & 1);
                out.copy_from_slice(&spread[..out.len()]);
            }
        }
        _ => {
            for (index, out) in out.iter_mut().enumerate() {
                *out = bits_at(packed, index * bits, bits) as u8;
            }
        }
    }
}

/// The number in the `count` bits, 1 to 64, from bit `at` on. Zeros follow the end.
#[inline]
pub(super) fn bits_at(packed: &[u8], at: usize, count: usize) -> u64 {
    let rest = packed.get(at / 8..).unwrap_or_default();
    let word = match rest.first_chunk() {
        Some(&bytes) => bytes,
        None => std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)),
    };
    (u128::from_be_bytes(word) << (at % 8) >> (128 - count)) as u64
}
