//! The formats that the `image` crate decodes, all at once.

use std::io::Cursor;
use std::sync::Arc;

use image::codecs::{bmp, gif, pnm, webp};
use image::metadata::Orientation;
use image::{ImageDecoder, Limits};

use super::decode::{Stored, orientation_in};
use super::fault::Fault;
use super::format::Format;
use super::{buffer, limit};

pub(super) fn decode(format: Format, file: &[u8]) -> Result<Stored, Fault> {
    let mut cursor = Cursor::new(file);
    match decoder(format, &mut cursor).and_then(run) {
        // Each decoder has its own words for running out of data.
        Err(Fault::Damaged(_)) if cursor.position() >= file.len() as u64 => Err(Fault::Truncated),
        result => result,
    }
}

fn decoder<'a>(
    format: Format,
    cursor: &'a mut Cursor<&[u8]>,
) -> Result<Box<dyn ImageDecoder + 'a>, Fault> {
    let file = *cursor.get_ref();
    Ok(match format {
        Format::Bmp => Box::new(bmp::BmpDecoder::new(cursor)?),
        Format::Gif => Box::new(gif::GifDecoder::new(cursor)?),
        Format::WebP => {
            // The decoder pads missing data with zeros.
            let declared = u32::from_le_bytes([file[4], file[5], file[6], file[7]]);
            if file.len() - 8 < declared as usize {
                return Err(Fault::Truncated);
            }
            Box::new(webp::WebPDecoder::new(cursor)?)
        }
        _ => Box::new(pnm::PnmDecoder::new(cursor)?),
    })
}

fn run(mut decoder: Box<dyn ImageDecoder + '_>) -> Result<Stored, Fault> {
    let (width, height) = decoder.dimensions();
    let size = (height as usize, width as usize);
    limit::check(size.1, size.0)?;
    // Damaged metadata does not spoil the pixels.
    let profile = decoder.icc_profile().ok().flatten().map(Arc::from);
    let exif = decoder.exif_metadata().ok().flatten();
    let orientation = exif.and_then(|exif| orientation_in(&exif));

    // Our own limit replaces the crate's cap; this one only stops lying inner headers.
    let total = decoder.total_bytes();
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(total.saturating_mul(4).saturating_add(256 << 20));
    decoder.set_limits(limits)?;
    let channels = decoder.color_type().channel_count().into();
    let mut bytes = buffer::zeroed(total.try_into().unwrap_or(usize::MAX))?;
    decoder.read_image_boxed(&mut bytes)?;
    Ok(Stored {
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        profile,
        ..Stored::from_samples(size, channels, bytes)
    })
}
