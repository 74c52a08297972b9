//! Writes a picture in each format.

use std::io::{BufWriter, Write};

use image::codecs::{bmp, gif, webp};
use image::{ExtendedColorType, ImageEncoder};
use vsc_core::rows::recipe::MakeLazy;

use super::bands::{self, BandEncoder};
use super::fault::{Fault, Request};
use super::format::Format;
use super::{jpeg, png, tiff};
use vsc_core::{Lazy, lazy};
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::pixels;
use vsc_system::atomic::AtomicFile;

/// How coarsely GIF's palette is fitted, from 1 to 30. The library's advice; 1 is ten times slower.
const GIF_SPEED: i32 = 10;

/// Replaces the file of `request` with `picture`, or leaves it alone and says why.
pub fn save(
    picture: &Picture<'_>,
    request: Request<'_>,
    format: Result<Format, Fault>,
    quality: u8,
) -> vsc_core::Result<()> {
    let written = format.and_then(|format| {
        format.check_size(picture.size(), picture.channel_count())?;
        let mut file = AtomicFile::create(request.path)?;
        write(picture, format, quality, &mut file)?;
        Ok(file)
    });
    picture.wait()?;
    written
        .and_then(|file| Ok(file.commit()?))
        .map_err(|fault| request.failed(fault))
}

/// The picture over a white background.
pub fn flattened<'a>(picture: &'a Picture<'_>) -> Picture<'a> {
    let mut channels = picture
        .channels
        .iter()
        .map(|&source| &picture.sources[source]);
    let alpha = picture.has_alpha().then(|| channels.next_back()).flatten();
    let flat = match alpha {
        Some(alpha) => {
            let blend = |channel| lazy::map((channel, alpha), |(v, a)| pixels::on_white(v, a));
            Picture::of(channels.map(blend).collect())
        }
        None => borrowed(picture),
    };
    Picture {
        profile: picture.profile,
        ..flat
    }
}

fn borrowed<'a>(picture: &'a Picture<'_>) -> Picture<'a> {
    Picture {
        sources: picture.sources.iter().map(Lazy::boxed).collect(),
        channels: picture.channels.clone(),
        profile: picture.profile,
    }
}

/// The picture with red, green and blue, even if it is grey.
pub fn in_colour<'a>(picture: &'a Picture<'_>) -> Picture<'a> {
    let mut colour = borrowed(picture);
    if !picture.is_colour() {
        colour.channels.splice(..1, [picture.channels[0]; 3]);
        colour.profile = None;
    }
    colour
}

/// The brightness of a picture without alpha.
pub fn in_grey<'a>(picture: &'a Picture<'_>) -> Lazy<'a, u8> {
    let channel = |index: usize| &picture.sources[picture.channels[index]];
    match picture.sources.len() {
        1 => Lazy::boxed(channel(0)),
        _ => lazy::map((channel(0), channel(1), channel(2)), |(r, g, b)| {
            pixels::grey(r, g, b)
        }),
    }
}

fn write(
    picture: &Picture<'_>,
    format: Format,
    quality: u8,
    file: &mut AtomicFile,
) -> Result<(), Fault> {
    if picture.has_alpha() && !format.holds_alpha() {
        return write(&flattened(picture), format, quality, file);
    }
    match format {
        Format::Jpeg => write_jpeg(picture, quality, file),
        Format::Png => png::write(picture, file),
        Format::Pnm => write_pnm(picture, file),
        Format::Ppm => write_pnm(&in_colour(picture), file),
        Format::Pgm => write_pnm(&Picture::of(vec![in_grey(picture)]), file),
        Format::Pbm => write_pbm(&Picture::of(vec![in_grey(picture)]), file),
        // These encoders take grey only when it is opaque, and GIF's not even then.
        _ if !picture.is_colour() && (picture.has_alpha() || format == Format::Gif) => {
            write(&in_colour(picture), format, quality, file)
        }
        Format::Tiff => tiff::write(picture, file),
        Format::Bmp | Format::WebP | Format::Gif => write_whole(picture, format, file),
    }
}

fn write_jpeg(picture: &Picture<'_>, quality: u8, file: &mut AtomicFile) -> Result<(), Fault> {
    if picture
        .profile
        .is_some_and(|profile| profile.len() > jpeg::MAX_PROFILE)
    {
        return Err(Fault::Other(
            "the colour profile is too large for JPEG".into(),
        ));
    }
    let encoder = &jpeg::Encoder::new(picture.size(), picture.is_colour(), quality);
    file.write_all(&encoder.header(picture.profile))?;
    let grey = picture.sources.len() == 1;
    let band_encoder = || -> BandEncoder<'_> {
        let (mut readers, mut space) = (picture.readers(), encoder.workspace());
        let mut fetch = move |row: usize, out: &mut [&mut [u8]]| {
            for (channel, &source) in picture.channels[..out.len()].iter().enumerate() {
                let (earlier, rest) = out.split_at_mut(channel);
                match picture.channels[..channel]
                    .iter()
                    .position(|&other| other == source)
                {
                    Some(same) => rest[0].copy_from_slice(earlier[same]),
                    None => readers[source].read_into(row, rest[0]),
                }
            }
        };
        Box::new(move |rows, out| {
            for top in rows.step_by(encoder.strip_rows()) {
                encoder.strip((top, grey), &mut fetch, &mut space, out);
            }
        })
    };
    bands::encode(picture, encoder.strip_rows(), &band_encoder, &mut |band| {
        Ok(file.write_all(band)?)
    })
}

fn write_pnm(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let (rows, cols) = picture.size();
    let kind = if picture.is_colour() { 6 } else { 5 };
    file.write_all(format!("P{kind}\n{cols} {rows}\n255\n").as_bytes())?;
    bands::interleave(picture, &mut |band| Ok(file.write_all(band)?))
}

/// One bit for each pixel, set where it is dark.
fn write_pbm(grey: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let (rows, cols) = grey.size();
    file.write_all(format!("P4\n{cols} {rows}\n").as_bytes())?;
    bands::interleave(grey, &mut |band| {
        let eights = band.chunks(cols).flat_map(|row| row.chunks(8));
        let pack = |eight: &[u8]| eight.iter().zip(0..).map(|(v, i)| (!v & 0x80) >> i).sum();
        Ok(file.write_all(&eights.map(pack).collect::<Vec<u8>>())?)
    })
}

/// Formats whose encoders want all pixels at once.
fn write_whole(picture: &Picture<'_>, format: Format, file: &mut AtomicFile) -> Result<(), Fault> {
    let pixels = bands::interleaved(picture)?;
    let mut out = BufWriter::with_capacity(1 << 18, file);
    match format {
        Format::Bmp => run(bmp::BmpEncoder::new(&mut out), picture, &pixels)?,
        Format::WebP => run(webp::WebPEncoder::new_lossless(&mut out), picture, &pixels)?,
        _ => run(
            gif::GifEncoder::new_with_speed(&mut out, GIF_SPEED),
            picture,
            &pixels,
        )?,
    }
    Ok(out.flush()?)
}

fn run(mut encoder: impl ImageEncoder, picture: &Picture<'_>, pixels: &[u8]) -> Result<(), Fault> {
    if let Some(profile) = picture.profile {
        // BMP and GIF refuse one, and are saved without it.
        let _ = encoder.set_icc_profile(profile.to_vec());
    }
    let colour = match picture.channel_count() {
        1 => ExtendedColorType::L8,
        3 => ExtendedColorType::Rgb8,
        _ => ExtendedColorType::Rgba8,
    };
    let (rows, cols) = picture.size();
    Ok(encoder.write_image(pixels, cols as u32, rows as u32, colour)?)
}
