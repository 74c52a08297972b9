//! Writes a picture in each format.

use std::io::Write;

use vsc_core::rows::recipe::MakeLazy;

use super::bands::{self, BandEncoder, Scanlines};
use super::fault::{Fault, Request};
use super::format::Format;
use super::jpeg::Sampling;
use super::{bmp, gif, jpeg, png, pnm, tiff, webp};
use vsc_core::{Lazy, lazy};
use vsc_imaging::bytes::Picture;
use vsc_imaging::bytes::pixels;
use vsc_system::atomic::AtomicFile;

/// The choices that a save offers.
#[derive(Clone, Copy)]
pub struct Options {
    /// JPEG's, from 1 to 100.
    pub quality: u8,
    /// Whether JPEG has colour for each pixel, rather than for each four.
    pub full_chroma: bool,
    pub keeps_exif: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            quality: 95,
            full_chroma: false,
            keeps_exif: false,
        }
    }
}

/// Replaces the file of `request` with `picture`, or leaves it alone and says why.
pub fn save(
    picture: &Picture<'_>,
    request: Request<'_>,
    format: Result<Format, Fault>,
    options: Options,
) -> vsc_core::Result<()> {
    let mut picture = borrowed(picture);
    picture.metadata.exif.take_if(|_| !options.keeps_exif);
    let written = format.and_then(|format| {
        create(&picture, format, request, &|file| {
            write(&picture, format, options, file)
        })
    });
    picture.wait()?;
    commit(written, request)
}

/// A file that `write` has filled with `lines`, but that is not yet in its place.
pub(super) fn create(
    lines: &dyn Scanlines,
    format: Format,
    request: Request<'_>,
    write: &dyn Fn(&mut AtomicFile) -> Result<(), Fault>,
) -> Result<AtomicFile, Fault> {
    format.check_size(lines.size(), lines.channel_count())?;
    let mut file = AtomicFile::create(request.path)?;
    write(&mut file)?;
    Ok(file)
}

pub(super) fn commit(
    written: Result<AtomicFile, Fault>,
    request: Request<'_>,
) -> vsc_core::Result<()> {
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
        metadata: picture.metadata.clone(),
        ..flat
    }
}

fn borrowed<'a>(picture: &'a Picture<'_>) -> Picture<'a> {
    Picture {
        sources: picture.sources.iter().map(Lazy::boxed).collect(),
        channels: picture.channels.clone(),
        metadata: picture.metadata.clone(),
    }
}

/// The picture with red, green and blue, even if it is grey.
pub fn in_colour<'a>(picture: &'a Picture<'_>) -> Picture<'a> {
    let mut colour = borrowed(picture);
    if !picture.is_colour() {
        colour.channels.splice(..1, [picture.channels[0]; 3]);
        colour.metadata.profile = None;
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
    options: Options,
    file: &mut AtomicFile,
) -> Result<(), Fault> {
    if picture.has_alpha() && !format.holds_alpha() {
        return write(&flattened(picture), format, options, file);
    }
    match format {
        Format::Jpeg => write_jpeg(picture, options, file),
        Format::Png => png::write(picture, file),
        Format::Tiff => tiff::write(picture, file),
        Format::Pnm => pnm::write(picture, file),
        Format::Ppm => pnm::write(&in_colour(picture), file),
        Format::Pgm => pnm::write(&Picture::of(vec![in_grey(picture)]), file),
        Format::Pbm => pnm::write_bits(&Picture::of(vec![in_grey(picture)]), file),
        Format::Gif => gif::write(&in_colour(picture), file),
        // These take grey only when it is opaque.
        _ if picture.channel_count() == 2 => write(&in_colour(picture), format, options, file),
        Format::Bmp => bmp::write(picture, file),
        Format::WebP => webp::write(picture, file),
    }
}

fn write_jpeg(picture: &Picture<'_>, options: Options, file: &mut AtomicFile) -> Result<(), Fault> {
    let sampling = match (picture.is_colour(), options.full_chroma) {
        (false, _) => Sampling::Grey,
        (true, false) => Sampling::Halved,
        (true, true) => Sampling::Full,
    };
    let encoder = &jpeg::Encoder::new(picture.size(), sampling, options.quality);
    file.write_all(&encoder.header(&picture.metadata)?)?;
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
