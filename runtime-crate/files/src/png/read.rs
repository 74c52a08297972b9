//! Checks a PNG file's chunks, and decodes its rows as they are asked for.

use std::io::Cursor;
use std::sync::Arc;

use png::{DecodingError, Transformations};

use crate::decode::{Stored, orientation_in};
use crate::fault::Fault;
use crate::stream::Stream;
use crate::{buffer, limit};
use vsc_imaging::bytes::pixels;

impl From<DecodingError> for Fault {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(error) => error.into(),
            error => Self::Damaged(error.to_string()),
        }
    }
}

/// Checks that the file reaches its last chunk, and finds the EXIF block, which may come after the
/// pixels where the decoder would meet it too late.
fn walk_chunks(file: &[u8]) -> Result<Option<&[u8]>, Fault> {
    let mut exif = None;
    let mut rest = file.get(8..).unwrap_or_default();
    loop {
        let (&[a, b, c, d, ref kind @ ..], after) =
            rest.split_first_chunk::<8>().ok_or(Fault::Truncated)?;
        let length = u32::from_be_bytes([a, b, c, d]) as usize;
        let (data, after) = after.split_at_checked(length).ok_or(Fault::Truncated)?;
        rest = after.get(4..).ok_or(Fault::Truncated)?;
        match kind {
            b"eXIf" => exif = exif.or(Some(data)),
            b"IEND" => return Ok(exif),
            _ => {}
        }
    }
}

/// Copies samples to `out`, rounding 16-bit ones.
fn to_bytes(samples: &[u8], out: &mut [u8]) {
    if samples.len() == out.len() {
        return out.copy_from_slice(samples);
    }
    for (out, &sample) in out.iter_mut().zip(samples.as_chunks().0) {
        *out = pixels::narrowed(u16::from_be_bytes(sample));
    }
}

pub(crate) fn open(file: Vec<u8>) -> Result<Stored, Fault> {
    let orientation = walk_chunks(&file)?.and_then(orientation_in);
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    let (width, height) = decoder.read_header_info()?.size();
    let (rows, cols) = (height as usize, width as usize);
    limit::check(cols, rows)?;
    // The decoder's memory is for the profile and a few rows.
    let bytes = cols.saturating_mul(32).saturating_add(64 << 20);
    decoder.set_limits(png::Limits { bytes });
    let mut reader = decoder.read_info()?;
    let profile = reader.info().icc_profile.as_deref().map(Arc::from);
    let channels = reader.output_color_type().0.samples();

    let stream = if reader.info().interlaced {
        let mut samples = buffer::zeroed(reader.output_buffer_size().unwrap_or(usize::MAX))?;
        reader.next_frame(&mut samples)?;
        let mut bytes = buffer::zeroed(rows * cols * channels)?;
        to_bytes(&samples, &mut bytes);
        Stream::complete(bytes, cols * channels)
    } else {
        let mut left = rows;
        let producer = move |out: &mut [u8]| {
            to_bytes(reader.next_row()?.ok_or(Fault::Truncated)?.data(), out);
            left -= 1;
            if left == 0 {
                // The last checksum follows the last row.
                reader.next_row()?;
            }
            Ok(())
        };
        Stream::new(rows, cols * channels, Box::new(producer))?
    };
    let plain = Stored::interleaved((rows, cols), channels, stream);
    Ok(Stored {
        orientation: orientation.unwrap_or(plain.orientation),
        profile,
        ..plain
    })
}
