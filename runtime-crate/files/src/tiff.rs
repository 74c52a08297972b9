//! TIFF. The `image` crate's wrapper lacks palettes, grey with alpha and YCbCr, so this does without.

use std::io::{Cursor, Write};
use std::sync::Arc;

use image::metadata::Orientation;
use tiff::decoder::{Decoder, Limits};
use tiff::encoder::{TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, PhotometricInterpretation as Photometric, SampleFormat, Tag};
use tiff::{ColorType, TiffError};

use super::bands::{self};
use super::decode::Stored;
use super::fault::Fault;
use super::{buffer, limit};
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::pixels;
use vsc_system::atomic::AtomicFile;

const DNG_VERSION: Tag = Tag::Unknown(50_706);

impl From<TiffError> for Fault {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(error) => error.into(),
            TiffError::UnsupportedError(what) => Self::Unsupported(format!("this TIFF ({what})")),
            error => Self::Damaged(error.to_string()),
        }
    }
}

/// The number of `len` bytes at `at`, in the file's byte order.
fn number(file: &[u8], at: usize, len: usize) -> Option<usize> {
    let bytes = file.get(at..)?.get(..len)?.iter();
    let append = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
    Some(if file[0] == b'M' {
        bytes.fold(0, append)
    } else {
        bytes.rfold(0, append)
    })
}

/// Where the first image's value of `tag` lies. This works on files that the decoder refuses.
fn place_of(file: &[u8], tag: Tag) -> Option<usize> {
    let directory = number(file, 4, 4).filter(|_| number(file, 2, 2) == Some(42))?;
    let mut entries = (0..number(file, directory, 2)?).map(|index| directory + 2 + 12 * index);
    Some(entries.find(|&entry| number(file, entry, 2) == Some(tag.to_u16().into()))? + 8)
}

/// Whether this is a camera's raw file, of which a TIFF reader sees only a thumbnail.
fn is_camera_raw(file: &[u8]) -> bool {
    const THUMBNAIL: usize = 1;
    const SENSOR_MOSAIC: usize = 32_803;
    let value = |tag, len| number(file, place_of(file, tag)?, len);
    value(DNG_VERSION, 4).is_some()
        || value(Tag::PhotometricInterpretation, 2) == Some(SENSOR_MOSAIC)
        || value(Tag::NewSubfileType, 4) == Some(THUMBNAIL) && value(Tag::SubIfd, 4).is_some()
}

/// Relabels a palette image as grey, so that the decoder gives its indices. True if it was one.
fn unmask_palette(file: &mut [u8]) -> bool {
    let palette = Some(Photometric::RGBPalette.to_u16().into());
    let place = place_of(file, Tag::PhotometricInterpretation);
    let Some(at) = place.filter(|&at| number(file, at, 2) == palette) else {
        return false;
    };
    file[at + usize::from(file[0] == b'M')] = Photometric::BlackIsZero.to_u16() as u8;
    true
}

pub(super) fn open(mut file: Vec<u8>) -> Result<Stored, Fault> {
    if is_camera_raw(&file) {
        return Err(Fault::Unsupported("the camera raw format".into()));
    }
    let has_palette = unmask_palette(&mut file);
    // A strip cannot be longer than the file, but may well be longer than the default limit.
    let mut limits = Limits::default();
    limits.intermediate_buffer_size = limits.intermediate_buffer_size.max(file.len());
    let mut decoder = Decoder::new(Cursor::new(file))?.with_limits(limits);
    let (width, height) = decoder.dimensions()?;
    let size = (height as usize, width as usize);
    limit::check(size.1, size.0)?;

    let colour = decoder.colortype()?;
    let mut samples = read_samples(&mut decoder, colour, size)?;
    let top = (1u16 << colour.bit_depth().min(8)) - 1;
    let mut channels = colour.num_samples().into();
    if has_palette {
        let map = decoder.get_tag_u16_vec(Tag::ColorMap)?;
        (samples, channels) = (look_up(&samples, channels, &map, usize::from(top) + 1)?, 3);
    } else if top < 255 {
        samples
            .iter_mut()
            .for_each(|sample| *sample = (u16::from(*sample) * 255 / top) as u8);
    }
    match colour {
        ColorType::CMYK(_) => (samples, channels) = (without_inks(samples), 3),
        ColorType::YCbCr(_) => samples.as_chunks_mut().0.iter_mut().for_each(ycbcr_to_rgb),
        _ => {}
    }
    let extra = decoder
        .find_tag_unsigned_vec::<u16>(Tag::ExtraSamples)
        .ok()
        .flatten();
    if channels % 2 == 0 && extra == Some(vec![ExtraSamples::AssociatedAlpha.to_u16()]) {
        samples.chunks_exact_mut(channels).for_each(unpremultiply);
    }

    let plain = Stored::from_samples(size, channels, samples);
    // Damaged metadata does not spoil the pixels.
    let code = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
    Ok(Stored {
        orientation: code
            .and_then(Orientation::from_exif)
            .unwrap_or(plain.orientation),
        profile: decoder.get_tag_u8_vec(Tag::IccProfile).ok().map(Arc::from),
        ..plain
    })
}

/// A byte for each sample, with those of a pixel side by side. Short samples are not scaled up.
fn read_samples(
    decoder: &mut Decoder<Cursor<Vec<u8>>>,
    colour: ColorType,
    (rows, cols): (usize, usize),
) -> Result<Vec<u8>, Fault> {
    use ColorType::{CMYK, Gray, GrayA, Multiband, RGB, RGBA, YCbCr};
    let layout = decoder.image_buffer_layout()?;
    let (bits, format) = (usize::from(colour.bit_depth()), layout.sample_format);
    let known_colour = matches!(
        colour,
        Gray(_) | GrayA(_) | RGB(_) | RGBA(_) | CMYK(_) | YCbCr(_)
    ) || matches!(colour, Multiband { num_samples: 2, .. });
    let known_depth = matches!(
        (format, bits),
        (SampleFormat::Uint, 1 | 2 | 4 | 8 | 16) | (SampleFormat::IEEEFP, 32)
    );
    if !known_colour || !known_depth {
        return Err(Fault::Unsupported(format!(
            "TIFF of {colour:?} {format:?} samples"
        )));
    }
    let mut bytes = buffer::zeroed(layout.complete_len)?;
    decoder.read_image_bytes(&mut bytes)?;

    let channels = usize::from(colour.num_samples());
    let count = rows * cols * channels;
    if bits < 8 {
        let row_len = cols * channels / layout.planes;
        let mut unpacked = buffer::zeroed(count)?;
        for (out, row) in unpacked
            .chunks_mut(row_len)
            .zip(bytes.chunks((row_len * bits).div_ceil(8)))
        {
            for (x, out) in out.iter_mut().enumerate() {
                *out = row[x * bits / 8] << (x * bits % 8) >> (8 - bits);
            }
        }
        bytes = unpacked;
    }
    pixels::narrow(&mut bytes, count, bits.div_ceil(8));
    if layout.planes > 1 {
        let mut merged = buffer::zeroed(count)?;
        pixels::merge(&bytes.chunks(rows * cols).collect::<Vec<_>>(), &mut merged);
        bytes = merged;
    }
    Ok(bytes)
}

/// The RGB of each pixel's index. `map` holds all the reds, then the greens, then the blues.
fn look_up(samples: &[u8], channels: usize, map: &[u16], colours: usize) -> Result<Vec<u8>, Fault> {
    if map.len() != 3 * colours {
        return Err(Fault::Damaged(
            "the TIFF palette has the wrong length".into(),
        ));
    }
    // Writers widen a byte either by repeating it or by appending zeros: the high byte suits both.
    let colour =
        |index: &u8| [0, 1, 2].map(|c| (map[c * colours + usize::from(*index)] >> 8) as u8);
    let mut rgb = buffer::reserved(samples.len() / channels * 3)?;
    rgb.extend(samples.iter().step_by(channels).flat_map(colour));
    Ok(rgb)
}

fn without_inks(mut samples: Vec<u8>) -> Vec<u8> {
    let count = samples.len() / 4;
    for pixel in 0..count {
        let light = 255 - samples[4 * pixel + 3];
        for ink in 0..3 {
            samples[3 * pixel + ink] = pixels::under_ink(light, samples[4 * pixel + ink]);
        }
    }
    samples.truncate(3 * count);
    samples
}

fn ycbcr_to_rgb(pixel: &mut [u8; 3]) {
    let (y, cb, cr) = (
        f64::from(pixel[0]),
        f64::from(pixel[1]) - 128.0,
        f64::from(pixel[2]) - 128.0,
    );
    *pixel = [
        y + 1.402 * cr,
        y - 0.34414 * cb - 0.71414 * cr,
        y + 1.772 * cb,
    ]
    .map(vsc_core::pixel);
}

fn unpremultiply(pixel: &mut [u8]) {
    if let [colours @ .., alpha @ 1..=254] = pixel {
        for value in colours {
            *value = (u16::from(*value) * 255 / u16::from(*alpha)).min(255) as u8;
        }
    }
}

/// Writes grey, RGB or RGBA, uncompressed.
pub(super) fn write(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let pixels = bands::interleaved(picture)?;
    // The encoder seeks, which a pipe cannot.
    let room = pixels.len() + picture.profile.map_or(0, <[u8]>::len) + (1 << 16);
    let mut bytes = Cursor::new(buffer::reserved(room)?);
    let written = match picture.channel_count() {
        1 => write_as::<colortype::Gray8>(picture, &pixels, &mut bytes),
        _ => write_as::<colortype::RGB8>(picture, &pixels, &mut bytes),
    };
    written.map_err(|error| Fault::Other(error.to_string()))?;
    Ok(file.write_all(bytes.get_ref())?)
}

fn write_as<C: colortype::ColorType<Inner = u8>>(
    picture: &Picture<'_>,
    pixels: &[u8],
    out: &mut Cursor<Vec<u8>>,
) -> Result<(), TiffError> {
    let (rows, cols) = picture.size();
    let mut encoder = TiffEncoder::new(out)?;
    let mut image = encoder.new_image::<C>(cols as u32, rows as u32)?;
    if picture.has_alpha() {
        // Readers that are not told so guess that colours are premultiplied.
        image.extra_samples(&[ExtraSamples::UnassociatedAlpha])?;
    }
    if let Some(profile) = picture.profile {
        image.encoder().write_tag(Tag::IccProfile, profile)?;
    }
    image.write_data(pixels)
}
