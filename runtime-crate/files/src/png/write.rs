//! Filters rows, and writes them as chunks.

use png::{BitDepth, ColorType, PixelDimensions, Unit, chunk};

use crate::bands::Scanlines;
use crate::decode::INCHES_PER_METRE;
use crate::deflate;
use crate::fault::Fault;
use vsc_system::atomic::AtomicFile;
use vsc_system::simd::multiversion;

impl From<png::EncodingError> for Fault {
    fn from(_: png::EncodingError) -> Self {
        Self::Other("the picture cannot be coded as PNG".into())
    }
}

/// Writes one to four channels, of one or two bytes.
pub(crate) fn write(lines: &dyn Scanlines, file: &mut AtomicFile) -> Result<(), Fault> {
    let ((rows, cols), metadata) = (lines.size(), lines.metadata());
    let mut info = png::Info::with_size(cols as u32, rows as u32);
    info.bit_depth = if lines.sample_len() == 1 {
        BitDepth::Eight
    } else {
        BitDepth::Sixteen
    };
    info.color_type = match lines.channel_count() {
        1 => ColorType::Grayscale,
        2 => ColorType::GrayscaleAlpha,
        3 => ColorType::Rgb,
        _ => ColorType::Rgba,
    };
    info.icc_profile = metadata.profile.as_deref().map(Into::into);
    info.exif_metadata = metadata.exif.as_deref().map(Into::into);
    info.pixel_dims = metadata.dpi.map(|dpi| {
        let [xppu, yppu] = dpi.map(|dots| (f64::from(dots) * INCHES_PER_METRE).round() as u32);
        PixelDimensions {
            xppu,
            yppu,
            unit: Unit::Meter,
        }
    });
    let mut writer = png::Encoder::with_info(file, info)?.write_header()?;
    writer.write_chunk(chunk::IDAT, &deflate::HEADER)?;
    let mut checksum = 1;
    deflate::groups(lines, &|| filter(lines), &mut |group| {
        checksum = zlib_rs::adler32::adler32_combine(checksum, group.checksum, group.len);
        let mut parts = group.blocks.chunks(1 << 30);
        Ok(parts.try_for_each(|data| writer.write_chunk(chunk::IDAT, data))?)
    })?;
    let end = [&deflate::LAST_BLOCK[..], &checksum.to_be_bytes()].concat();
    writer.write_chunk(chunk::IDAT, &end)?;
    Ok(writer.finish()?)
}

/// Gives each row the filter that leaves the smallest numbers.
fn filter(lines: &dyn Scanlines) -> deflate::Filter<'_> {
    const NONE: u8 = 0;
    const SUB: u8 = 1;
    const UP: u8 = 2;
    const PAETH: u8 = 4;
    let (pixel, len) = (lines.channel_count() * lines.sample_len(), lines.row_len());
    let mut fill = lines.filler();
    // Each row starts with a pixel of zeros, which is what filters see left of the image.
    let (mut row, mut above) = (vec![0; pixel + len], vec![0; pixel + len]);
    let (zeros, mut next) = (vec![0; len], 0);
    Box::new(move |y, out| {
        if y == 0 {
            above.fill(0);
        } else if y != next {
            fill(y - 1, &mut above[pixel..]);
        }
        fill(y, &mut row[pixel..]);
        let start = out.len();
        out.resize(start + 1 + len, PAETH);
        let (kind, line) = out[start..].split_at_mut(1);
        paeth(&row, &above, pixel, line);
        let simple = [(NONE, &zeros[..]), (UP, &above[pixel..]), (SUB, &row[..])];
        let costs = simple.map(|(kind, guess)| (cost(&row[pixel..], guess), kind, guess));
        let best = costs.into_iter().min_by_key(|candidate| candidate.0);
        if let Some((_, simple, guess)) = best.filter(|best| best.0 <= cost(line, &zeros)) {
            kind[0] = simple;
            for ((out, value), guess) in line.iter_mut().zip(&row[pixel..]).zip(guess) {
                *out = value.wrapping_sub(*guess);
            }
        }
        std::mem::swap(&mut row, &mut above);
        next = y + 1;
    })
}

multiversion! {
    /// How far `values` are from `guesses` in all, going round at 256.
    fn cost(values: &[u8], guesses: &[u8]) -> u64 {
        let mut total = 0;
        // The sum of this many fits 16-bit lanes.
        for (values, guesses) in values.chunks(256).zip(guesses.chunks(256)) {
            let mut sum = 0u16;
            for (value, guess) in values.iter().zip(guesses) {
                sum += u16::from((value.wrapping_sub(*guess) as i8).unsigned_abs());
            }
            total += u64::from(sum);
        }
        total
    }
}

multiversion! {
    /// Each byte less whichever of its three neighbours is nearest to `left + up - corner`.
    fn paeth(row: &[u8], above: &[u8], channels: usize, out: &mut [u8]) {
        let values = row[channels..].iter().zip(row);
        let uppers = above[channels..].iter().zip(above);
        for (out, ((&value, &left), (&up, &corner))) in out.iter_mut().zip(values.zip(uppers)) {
            let (to_left, to_up) = (up.abs_diff(corner), left.abs_diff(corner));
            let to_corner = match (up >= corner) == (left >= corner) {
                true => to_left.saturating_add(to_up),
                false => to_left.abs_diff(to_up),
            };
            let other = if to_up <= to_corner { up } else { corner };
            *out = value.wrapping_sub(if to_left <= to_up.min(to_corner) { left } else { other });
        }
    }
}
