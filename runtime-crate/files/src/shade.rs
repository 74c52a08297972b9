//! Turns samples of any depth and colour model into grey or RGB bytes, with alpha.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::decode::Stored;
use super::fault::Fault;
use super::raster::{Colour, Raster, Sample};
use super::stream::Stream;
use super::{buffer, lab};
use vsc_core::pixel;
use vsc_imaging::bytes::planes::DECODING;
use vsc_system::parallel;
use vsc_system::simd::multiversion;

/// A sample that lies this near to a whole level loses nothing. One in 16 bits is four times this.
const NEGLIGIBLE: f64 = 1e-3;

pub(super) fn to_bytes(mut raster: Raster) -> Result<Stored, Fault> {
    let grey = match &raster.colour {
        Colour::Unknown(name) => return Err(Fault::Unsupported(name.clone())),
        Colour::Palette(colours) => colours.iter().all(|&[r, g, b]| r == g && g == b),
        colour => colour.channels() == 1,
    };
    let channels = if grey { 1 } else { 3 } + usize::from(raster.alpha.is_some());
    let bytes = if is_plain(&raster, channels) && is_in_levels(&raster) {
        std::mem::take(&mut raster.bytes)
    } else {
        let (bytes, changed) = shade_all(&raster, channels)?;
        let is_deep = raster.sample.bytes() > 1 && !matches!(raster.colour, Colour::Palette(_));
        raster.about.lost_depth = changed && is_deep;
        bytes
    };
    let stream = Stream::complete(bytes, raster.size.1 * channels);
    Ok(Stored::interleaved(
        raster.size,
        channels,
        stream,
        raster.about,
    ))
}

/// Whether the file's channels are the `channels` that are shown.
fn is_plain(raster: &Raster, channels: usize) -> bool {
    matches!(raster.colour, Colour::Grey | Colour::Rgb)
        && raster.channels == channels
        && !raster.alpha.is_some_and(|alpha| alpha.premultiplied)
}

fn is_in_levels(raster: &Raster) -> bool {
    raster.sample == Sample::U8 && raster.range == [0.0, 255.0]
}

/// All pixels, and whether some sample is not a whole level from 0 to 255.
fn shade_all(raster: &Raster, channels: usize) -> Result<(Vec<u8>, bool), Fault> {
    let (rows, cols) = raster.size;
    let mut bytes = buffer::zeroed(rows * cols * channels)?;
    // Palettes and bilevel scans have few values, so each is worked out once.
    let table = (raster.sample == Sample::U8 && raster.channels == 1).then(|| {
        let mut table = vec![0; 256 * channels];
        let mut values: [f64; 256] = std::array::from_fn(|value| value as f64);
        shade_row(raster, &mut values, channels, &mut table);
        table
    });
    let changed = AtomicBool::new(false);
    let height = DECODING.band_height(raster.size);
    parallel::bands_mut(&mut bytes, cols * channels, height, &|bands| {
        let mut values = vec![0.0; cols * raster.channels];
        for (rows, band) in bands {
            for (row, out) in rows.zip(band.chunks_mut(cols * channels)) {
                if let Some(table) = &table {
                    look_up(&raster.bytes[row * cols..][..cols], table, out);
                    continue;
                }
                raster.read_row(row, &mut values);
                if shade_row(raster, &mut values, channels, out) {
                    changed.store(true, Relaxed);
                }
            }
        }
    });
    Ok((bytes, changed.into_inner()))
}

fn look_up(indices: &[u8], table: &[u8], out: &mut [u8]) {
    fn each<const N: usize>(indices: &[u8], table: &[u8], out: &mut [u8]) {
        let table = &table.as_chunks::<N>().0[..256];
        for (out, &index) in out.as_chunks_mut().0.iter_mut().zip(indices) {
            *out = table[usize::from(index)];
        }
    }
    if out.len() == indices.len() {
        each::<1>(indices, table, out);
    } else {
        each::<3>(indices, table, out);
    }
}

multiversion! {
    /// Brings `values` to the scale of 0 to 255, and says whether rounding would change one.
    fn to_levels(values: &mut [f64], none: f64, scale: f64) -> bool {
        let mut exact = true;
        for value in values {
            *value = (*value - none) * scale;
            exact &= (*value - value.round_ties_even().clamp(0.0, 255.0)).abs() < NEGLIGIBLE;
        }
        !exact
    }
}

multiversion! {
    fn round(values: &[f64], out: &mut [u8]) {
        for (out, &value) in out.iter_mut().zip(values) {
            *out = pixel(value);
        }
    }
}

fn shade_row(raster: &Raster, values: &mut [f64], channels: usize, out: &mut [u8]) -> bool {
    let [none, full] = raster.range;
    let scale = 255.0 / (full - none);
    let changed = to_levels(values, none, scale);
    if is_plain(raster, channels) {
        round(values, out);
        return changed;
    }
    for (levels, out) in values
        .chunks_mut(raster.channels)
        .zip(out.chunks_mut(channels))
    {
        let opacity = raster.alpha.map_or(255.0, |alpha| levels[alpha.channel]);
        if raster.alpha.is_some_and(|alpha| alpha.premultiplied) && opacity > 0.0 {
            let colours = &mut levels[..raster.colour.channels()];
            colours
                .iter_mut()
                .for_each(|level| *level *= 255.0 / opacity);
        }
        for (out, level) in out.iter_mut().zip(rgb(&raster.colour, levels, scale)) {
            *out = pixel(level);
        }
        if raster.alpha.is_some() {
            out[channels - 1] = pixel(opacity);
        }
    }
    changed
}

/// The colour of a pixel whose samples were multiplied by `scale` to give `levels`.
#[inline]
fn rgb(colour: &Colour, levels: &[f64], scale: f64) -> [f64; 3] {
    match colour {
        Colour::Grey | Colour::Unknown(_) => [levels[0]; 3],
        Colour::WhiteIsZero => [255.0 - levels[0]; 3],
        Colour::Rgb => [levels[0], levels[1], levels[2]],
        Colour::Palette(colours) => {
            let colour = colours.get((levels[0] / scale + 0.5) as usize);
            colour.unwrap_or(&[0; 3]).map(f64::from)
        }
        Colour::Cmyk => [0, 1, 2].map(|ink| (255.0 - levels[ink]) * (255.0 - levels[3]) / 255.0),
        Colour::YCbCr { weights, codes } => {
            let [y, cb, cr] = [(0, 255.0), (1, 127.0), (2, 127.0)].map(|(at, span)| {
                let [none, all] = codes[at];
                (levels[at] / scale - none) * span / (all - none)
            });
            let red = y + cr * (2.0 - 2.0 * weights[0]);
            let blue = y + cb * (2.0 - 2.0 * weights[2]);
            [
                red,
                (y - weights[0] * red - weights[2] * blue) / weights[1],
                blue,
            ]
        }
        Colour::Lab { signed } => {
            let [a, b] = [levels[1], levels[2]].map(|level| {
                // At any depth, the codes span 256 units.
                match level * 256.0 / (255.0 + scale) {
                    code if !signed => code - 128.0,
                    code if code > 127.999 => code - 256.0,
                    code => code,
                }
            });
            lab::to_srgb(levels[0] / 2.55, a, b)
        }
    }
}
