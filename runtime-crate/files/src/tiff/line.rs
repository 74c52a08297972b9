//! Turns a decompressed row of a strip or tile into little-endian samples of whole bytes.

use super::directory::Directory;
use super::tag;
use crate::fault::Fault;
use crate::raster::{Sample, bits_at, swap_bytes, unpack};

pub(super) const UNSIGNED: usize = 1;
const SIGNED: usize = 2;
pub(super) const FLOAT: usize = 3;

pub(super) const NO_PREDICTOR: usize = 1;
pub(super) const DIFFERENCES: usize = 2;
const FLOAT_DIFFERENCES: usize = 3;

/// How samples are written.
#[derive(Clone, Copy)]
pub(super) struct Depth {
    pub bits: usize,
    pub sample: Sample,
    format: usize,
    pub predictor: usize,
    big_endian: bool,
}

impl Depth {
    pub fn new(directory: &Directory<'_>, channels: usize, predicts: bool) -> Result<Self, Fault> {
        let lacking = |what: &str| Err(Fault::Unsupported(format!("TIFF with {what}")));
        let shared = |tag| {
            let first = directory.number(tag).unwrap_or(1);
            directory
                .numbers(tag)
                .take(channels)
                .all(|value| value == first)
                .then_some(first)
        };
        let (Some(bits), Some(format)) = (shared(tag::BITS), shared(tag::SAMPLE_FORMAT)) else {
            return lacking("channels of different depths");
        };
        let sample = match (format, bits) {
            (_, 0) => return Err(Fault::invalid("TIFF depth")),
            (5 | 6, _) => return lacking("complex samples"),
            (FLOAT, 16 | 24 | 32) => Sample::F32,
            (FLOAT, 64) => Sample::F64,
            (FLOAT, _) => return lacking(&format!("{bits}-bit floating-point samples")),
            (_, 65..) => return lacking(&format!("{bits}-bit samples")),
            (SIGNED, ..=8) => Sample::I8,
            (SIGNED, ..=16) => Sample::I16,
            (SIGNED, ..=32) => Sample::I32,
            (SIGNED, _) => Sample::I64,
            (_, ..=8) => Sample::U8,
            (_, ..=16) => Sample::U16,
            (_, ..=32) => Sample::U32,
            _ => Sample::U64,
        };
        let predictor = match directory.number(tag::PREDICTOR).filter(|_| predicts) {
            None | Some(0 | NO_PREDICTOR) => NO_PREDICTOR,
            Some(DIFFERENCES) => DIFFERENCES,
            Some(FLOAT_DIFFERENCES) if bits % 8 == 0 => FLOAT_DIFFERENCES,
            Some(other) => return lacking(&format!("predictor number {other}")),
        };
        let big_endian = directory.file.big_endian;
        Ok(Self {
            bits,
            sample,
            format,
            predictor,
            big_endian,
        })
    }

    /// The values for black and for white.
    pub fn range(self) -> [f64; 2] {
        let count = (1u128 << self.bits) as f64;
        match self.format {
            FLOAT => [0.0, 1.0],
            SIGNED => [-count / 2.0, count / 2.0 - 1.0],
            _ => [0.0, count - 1.0],
        }
    }

    /// Fills `out` from a row of pixels of `channels` samples. `room` is working memory.
    pub fn decode(self, packed: &[u8], channels: usize, room: &mut Vec<u8>, out: &mut [u8]) {
        let (len, packed_len) = (self.sample.bytes(), self.bits / 8);
        if self.predictor == FLOAT_DIFFERENCES {
            // The row holds differences of all the high bytes, then of the next bytes, and so on.
            room.clear();
            room.extend_from_slice(packed);
            add_up(room, channels, 1);
            out.fill(0);
            for (byte, plane) in room.rchunks(packed.len() / packed_len).enumerate() {
                out.chunks_exact_mut(len)
                    .zip(plane)
                    .for_each(|(out, &value)| out[byte] = value);
            }
        } else if self.bits <= 8 {
            unpack(packed, self.bits, out);
        } else if self.bits == 8 * len {
            out.copy_from_slice(packed);
            swap_bytes(out, if self.big_endian { len } else { 1 });
        } else {
            for (index, out) in out.chunks_exact_mut(len).enumerate() {
                let mut value = bits_at(packed, index * self.bits, self.bits);
                if self.bits.is_multiple_of(8) && !self.big_endian {
                    value = value.swap_bytes() >> (64 - self.bits);
                }
                out.copy_from_slice(&value.to_le_bytes()[..len]);
            }
        }
        if self.predictor == DIFFERENCES {
            add_up(out, channels, len);
        }
        if self.bits < 8 * len && (self.format != UNSIGNED || self.predictor != NO_PREDICTOR) {
            out.chunks_exact_mut(len)
                .for_each(|sample| self.widen(sample));
        }
    }

    /// Makes the low bits of `sample` a value of its whole width.
    fn widen(self, sample: &mut [u8]) {
        let spare = 64 - self.bits;
        let high = sample
            .iter()
            .rfold(0, |value, &byte| value << 8 | u64::from(byte))
            << spare;
        let value = match self.format {
            SIGNED => (high as i64 >> spare) as u64,
            FLOAT => short_float((high >> spare) as u32, self.bits)
                .to_bits()
                .into(),
            _ => high >> spare,
        };
        sample.copy_from_slice(&value.to_le_bytes()[..sample.len()]);
    }
}

/// The value of a float of 16 or 24 bits.
fn short_float(code: u32, bits: usize) -> f32 {
    let (fraction_bits, bias) = if bits == 16 { (10, 15) } else { (16, 63) };
    let fraction = (code % (1 << fraction_bits)) as f32 / (1 << fraction_bits) as f32;
    let power = |exponent: u32| f32::from_bits((exponent + 127 - bias) << 23);
    let magnitude = match code >> fraction_bits & (2 * bias + 1) {
        0 => fraction * power(1),
        exponent if exponent <= 2 * bias => (1.0 + fraction) * power(exponent),
        _ if fraction == 0.0 => f32::INFINITY,
        _ => f32::NAN,
    };
    if code >> (bits - 1) == 1 {
        -magnitude
    } else {
        magnitude
    }
}

/// Adds to each sample of `len` bytes the one of the pixel before it.
pub(super) fn add_up(row: &mut [u8], channels: usize, len: usize) {
    /// Keeps a whole pixel in registers.
    fn pixels<const N: usize>(row: &mut [u8]) {
        let mut sums = [0u8; N];
        for pixel in row.as_chunks_mut::<N>().0 {
            sums = std::array::from_fn(|channel| sums[channel].wrapping_add(pixel[channel]));
            *pixel = sums;
        }
    }
    macro_rules! samples {
        ($t:ty) => {
            for channel in 0..channels {
                let mut sum: $t = 0;
                for sample in row
                    .as_chunks_mut()
                    .0
                    .iter_mut()
                    .skip(channel)
                    .step_by(channels)
                {
                    sum = sum.wrapping_add(<$t>::from_le_bytes(*sample));
                    *sample = sum.to_le_bytes();
                }
            }
        };
    }
    match (len, channels) {
        (1, 3) if row.len().is_multiple_of(3) => pixels::<3>(row),
        (1, 4) => pixels::<4>(row),
        (1, _) => samples!(u8),
        (2, _) => samples!(u16),
        (4, _) => samples!(u32),
        _ => samples!(u64),
    }
}
