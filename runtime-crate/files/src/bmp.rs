//! BMP, with the headers of Windows and of OS/2.

use std::io::{BufWriter, Write};

use super::decode::{INCHES_PER_METRE, dpi};
use super::fault::Fault;
use super::raster::{Colour, Raster, Sample, unpack};
use super::{bands, limit};
use vsc_imaging::bytes::Picture;
use vsc_system::atomic::AtomicFile;

/// Where the second header starts, and the lengths that it may have.
const INFO: usize = 14;
const CORE_LEN: usize = 12;
const USUAL_LEN: usize = 40;
const V4_LEN: usize = 108;

const PLAIN: u32 = 0;
const RUNS_8: u32 = 1;
const RUNS_4: u32 = 2;
const MASKS: u32 = 3;
const MASKS_WITH_ALPHA: u32 = 6;
/// Where red, green, blue and alpha usually lie in 32 bits.
const USUAL_MASKS: [u32; 4] = [0xff_0000, 0xff00, 0xff, 0xff00_0000];

/// The little-endian number of `len` bytes at `at`.
fn number(bytes: &[u8], at: usize, len: usize) -> Option<u32> {
    let bytes = bytes.get(at..at + len)?.iter();
    Some(bytes.rfold(0, |number, &byte| number << 8 | u32::from(byte)))
}

pub(super) fn decode(file: &[u8]) -> Result<Raster, Fault> {
    let required = |at| number(file, at, 4).ok_or(Fault::Truncated);
    let len = required(INFO)? as usize;
    if len != CORE_LEN && !(16..=124).contains(&len) {
        return Err(Fault::invalid("BMP header"));
    }
    // OS/2 may cut the header short anywhere, and means zeros for the rest.
    let info = file.get(INFO..INFO + len).ok_or(Fault::Truncated)?;
    let field = |at, len| number(info, at, len).unwrap_or(0);
    let (width, height, bits) = match len {
        CORE_LEN => (field(4, 2), field(6, 2) as i32, field(10, 2) as usize),
        _ => (field(4, 4), field(8, 4) as i32, field(14, 2) as usize),
    };
    let (rows, cols) = (height.unsigned_abs() as usize, width as usize);
    limit::check(cols, rows)?;
    let coding = field(16, 4);
    let mut masks = match (coding, bits) {
        (PLAIN, 1 | 2 | 4 | 8) | (RUNS_8, 8) | (RUNS_4, 4) => [0; 4],
        (PLAIN, 16) => [0x7c00, 0x3e0, 0x1f, 0],
        (PLAIN, 24 | 32) => [0xff_0000, 0xff00, 0xff, 0],
        (MASKS | MASKS_WITH_ALPHA, 16 | 24 | 32) => {
            [required(54)?, required(58)?, required(62)?, 0]
        }
        (3, 1) => return Err(Fault::Unsupported("BMP with fax coding".into())),
        (4, 24) => return Err(Fault::Unsupported("BMP with 24-bit runs".into())),
        (4 | 5, _) => return Err(Fault::Unsupported("BMP that wraps a JPEG or PNG".into())),
        (PLAIN, 64) => return Err(Fault::Unsupported("64-bit BMP".into())),
        _ => return Err(Fault::invalid("BMP depth or compression")),
    };
    if coding == MASKS_WITH_ALPHA || coding == MASKS && len >= 56 {
        masks[3] = required(66)?;
    }
    let start = required(10)? as usize;
    let data = file.get(start..).ok_or(Fault::Truncated)?;
    let line_len = cols.saturating_mul(bits).div_ceil(8);
    let stride = line_len.next_multiple_of(4);
    let has_runs = matches!(coding, RUNS_8 | RUNS_4);
    if !has_runs && data.len() < stride.saturating_mul(rows - 1).saturating_add(line_len) {
        return Err(Fault::Truncated);
    }

    let channels = if bits <= 8 {
        1
    } else {
        3 + usize::from(masks[3] != 0)
    };
    let mut raster = Raster::blank((rows, cols), channels, Sample::U8)?;
    let mut lines: Vec<_> = raster.bytes.chunks_mut(cols * channels).collect();
    if height > 0 {
        lines.reverse();
    }
    if has_runs {
        expand_runs(data, bits, &mut lines).ok_or(Fault::Truncated)?;
    } else {
        for (out, line) in lines.into_iter().zip(data.chunks(stride)) {
            match bits {
                ..=8 => unpack(line, bits, out),
                _ => pick_colours(line, bits / 8, &masks[..channels], out),
            }
        }
    }
    if bits <= 8 {
        let table = file.get(INFO + len..start).unwrap_or_default();
        let entries = table.chunks_exact(if len == CORE_LEN { 3 } else { 4 });
        let colours = entries.take(1 << bits).map(|bgr| [bgr[2], bgr[1], bgr[0]]);
        raster.colour = Colour::Palette(colours.collect());
        if table.len() < 3 {
            return Err(Fault::invalid("BMP palette"));
        }
    }
    // Editors declare an alpha channel and leave it empty.
    raster.drop_alpha_if_all(0);
    raster.about.metadata.dpi = dpi([24, 28].map(|at| field(at, 4).into()), INCHES_PER_METRE);
    Ok(raster)
}

/// Takes a channel for each mask out of pixels of `len` bytes.
fn pick_colours(line: &[u8], len: usize, masks: &[u32], out: &mut [u8]) {
    for (channel, &mask) in masks.iter().enumerate().filter(|(_, mask)| **mask != 0) {
        let shift = mask.trailing_zeros();
        let full = u64::from(mask >> shift);
        let byte = shift as usize / 8;
        let pixels = out
            .chunks_exact_mut(masks.len())
            .zip(line.chunks_exact(len));
        if full == 255 && shift % 8 == 0 && byte < len {
            pixels.for_each(|(out, pixel)| out[channel] = pixel[byte]);
            continue;
        }
        for (out, pixel) in pixels {
            let value = u64::from((number(pixel, 0, len).unwrap_or(0) & mask) >> shift);
            out[channel] = ((value * 255 + full / 2) / full) as u8;
        }
    }
}

/// Decodes run-length coded indices, unless the data ends first. Skipped pixels stay 0.
fn expand_runs(mut data: &[u8], bits: usize, lines: &mut [&mut [u8]]) -> Option<()> {
    let (mut row, mut col, mut run) = (0, 0, [0; 255]);
    while row < lines.len() && (row + 1 < lines.len() || col < lines[row].len()) {
        let count = match *data.split_off(..2)? {
            [0, 0] => {
                (row, col) = (row + 1, 0);
                continue;
            }
            [0, 1] => break,
            [0, 2] => {
                let step = data.split_off(..2)?;
                (row, col) = (row + usize::from(step[1]), col + usize::from(step[0]));
                continue;
            }
            [0, count] => {
                let len = (usize::from(count) * bits).div_ceil(16) * 2;
                unpack(data.split_off(..len)?, bits, &mut run[..count.into()]);
                count
            }
            [count, value] => {
                unpack(&[value; 255], bits, &mut run[..count.into()]);
                count
            }
            _ => return None,
        };
        for (out, &index) in lines[row].iter_mut().skip(col).zip(&run[..count.into()]) {
            *out = index;
        }
        col += usize::from(count);
    }
    Some(())
}

/// Writes grey, RGB or RGBA.
pub(super) fn write(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let ((rows, cols), channels) = (picture.size(), picture.channel_count());
    let stride = (cols * channels).next_multiple_of(4);
    let (len, coding, rest): (_, _, Vec<u32>) = match channels {
        1 => (
            USUAL_LEN,
            PLAIN,
            (0..256).map(|grey| grey * 0x01_0101).collect(),
        ),
        3 => (USUAL_LEN, PLAIN, Vec::new()),
        _ => {
            let space = [u32::from_be_bytes(*b"sRGB")];
            (V4_LEN, MASKS, [&USUAL_MASKS[..], &space, &[0; 12]].concat())
        }
    };
    let start = INFO + USUAL_LEN + 4 * rest.len();
    let total = u32::try_from(start + rows * stride);
    let total = total.map_err(|_| Fault::Other("BMP has a limit of 4 GB".into()))?;
    let dpi = picture.metadata.dpi.unwrap_or_default();
    let [across, down] = dpi.map(|dots| (f64::from(dots) * INCHES_PER_METRE).round() as u32);
    let (planes_and_bits, start) = (1 | (channels as u32) << 19, start as u32);
    let colours = if channels == 1 { 256 } else { 0 };
    let shape = [
        total,
        0,
        start,
        len as u32,
        cols as u32,
        rows as u32,
        planes_and_bits,
    ];
    let words = [
        &shape[..],
        &[coding, total - start, across, down, colours, 0],
        &rest,
    ]
    .concat();

    let mut pixels = bands::interleaved(picture)?;
    let mut out = BufWriter::with_capacity(1 << 18, file);
    out.write_all(b"BM")?;
    words
        .iter()
        .try_for_each(|word| out.write_all(&word.to_le_bytes()))?;
    for line in pixels.rchunks_mut(cols * channels) {
        if channels > 1 {
            line.chunks_exact_mut(channels)
                .for_each(|pixel| pixel.swap(0, 2));
        }
        out.write_all(line)?;
        out.write_all(&[0; 3][..stride - line.len()])?;
    }
    Ok(out.flush()?)
}
