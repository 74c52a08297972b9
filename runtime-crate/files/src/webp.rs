//! WebP, through the `image-webp` crate.

use std::io::{BufWriter, Cursor, Write};
use std::sync::Arc;

use image_webp::vp8::{Frame, Vp8Decoder};
use image_webp::{ColorType, DecodingError, WebPDecoder, WebPEncoder};

use super::decode::{About, Decoded, Samples, Stored};
use super::fault::Fault;
use super::raster::{Raster, Sample};
use super::stream::Stream;
use super::{bands, jpeg, limit};
use vsc_core::rows::recipe::RowFiller;
use vsc_imaging::bytes::Picture;
use vsc_system::atomic::AtomicFile;
use vsc_system::simd::multiversion;

impl From<DecodingError> for Fault {
    fn from(_: DecodingError) -> Self {
        Self::invalid("WebP data")
    }
}

fn decoder(file: &[u8]) -> Result<WebPDecoder<Cursor<&[u8]>>, Fault> {
    // The decoder pads missing data with zeros.
    let declared = u32::from_le_bytes([file[4], file[5], file[6], file[7]]);
    if file.len() - 8 < declared as usize {
        return Err(Fault::Truncated);
    }
    let mut decoder = WebPDecoder::new(Cursor::new(file))?;
    decoder.set_memory_limit(file.len());
    Ok(decoder)
}

pub(super) fn page_count(file: &[u8]) -> Result<usize, Fault> {
    Ok(decoder(file)?.num_frames().max(1) as usize)
}

/// The data of the first chunk of this kind.
fn chunk<'a>(file: &'a [u8], kind: &[u8; 4]) -> Option<&'a [u8]> {
    let mut rest = file.get(12..)?;
    loop {
        let (head, after) = rest.split_first_chunk::<8>()?;
        let len = u32::from_le_bytes(*head.last_chunk()?) as usize;
        if head.starts_with(kind) {
            return after.get(..len);
        }
        rest = after.get(len.checked_next_multiple_of(2)?..)?;
    }
}

pub(super) fn decode(file: &[u8], page: usize) -> Result<Decoded, Fault> {
    let mut decoder = decoder(file)?;
    let (width, height) = decoder.dimensions();
    let size = (height as usize, width as usize);
    limit::check(size.1, size.0)?;
    let mut about = About::from_exif(chunk(file, b"EXIF"));
    about.metadata.profile = chunk(file, b"ICCP").map(Arc::from);
    about.pages = decoder.num_frames() as usize;

    if let Some(data) = chunk(file, b"VP8 ").filter(|_| !decoder.is_animated()) {
        // The frame declares its size again, and the decoder would believe it.
        let side = |at: usize| Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?) & 0x3fff);
        if [side(6), side(8)].map(|side| side.map(u32::from)) != [Some(width), Some(height)] {
            return Err(Fault::invalid("WebP frame size"));
        }
        if !decoder.has_alpha() {
            return Ok(Decoded::Rows(Stored {
                size,
                samples: Samples::Vp8(Vp8Decoder::decode_frame(data)?),
                stream: Stream::complete(Vec::new(), 1),
                about,
            }));
        }
    }
    let mut raster = Raster::blank(size, 3 + usize::from(decoder.has_alpha()), Sample::U8)?;
    if decoder.is_animated() {
        (0..=page).try_for_each(|_| decoder.read_frame(&mut raster.bytes).map(drop))?;
    } else {
        decoder.read_image(&mut raster.bytes)?;
    }
    Ok(Decoded::Whole(Raster { about, ..raster }))
}

/// Fills rows of red, green or blue from a lossy frame, as libwebp would. The crate's own
/// conversion takes one pixel at a time, on one core.
pub(super) fn filler(frame: &Frame, channel: usize) -> RowFiller<'_, u8> {
    let (rows, cols) = (usize::from(frame.height), usize::from(frame.width));
    let stride = cols.next_multiple_of(16);
    let mut blended = vec![0; cols + 2];
    let mut chroma = [vec![0; cols + 1], vec![0; cols + 1]];
    Box::new(move |row, out| {
        let far = jpeg::far_row(row, rows.div_ceil(2));
        let planes = [(&frame.ubuf, channel != 0), (&frame.vbuf, channel != 2)];
        for ((plane, needed), out) in planes.into_iter().zip(&mut chroma) {
            let line = |row: usize| &plane[row * stride / 2..][..cols.div_ceil(2)];
            if needed {
                jpeg::double(line(row / 2), line(far), [8, 8], &mut blended, out);
            }
        }
        convert(
            &frame.ybuf[row * stride..],
            &chroma[0],
            &chroma[1],
            channel,
            out,
        );
    })
}

multiversion! {
    fn convert(y: &[u8], u: &[u8], v: &[u8], channel: usize, out: &mut [u8]) {
        // The weights of U and V in 2^14ths, their sign, and an offset in 64ths.
        let (of_u, of_v, sign, offset) = match channel {
            0 => (0, 26_149, 1, -14_234),
            1 => (6_419, 13_320, -1, 8_708),
            _ => (33_050, 0, 1, -17_685),
        };
        for (((out, &y), &u), &v) in out.iter_mut().zip(y).zip(u).zip(v) {
            let chroma = ((i32::from(u) * of_u) >> 8) + ((i32::from(v) * of_v) >> 8);
            let sum = ((i32::from(y) * 19_077) >> 8) + sign * chroma + offset;
            *out = (sum >> 6).clamp(0, 255) as u8;
        }
    }
}

/// Writes grey, RGB or RGBA, losslessly.
pub(super) fn write(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let pixels = bands::interleaved(picture)?;
    let mut out = BufWriter::with_capacity(1 << 18, file);
    let mut encoder = WebPEncoder::new(&mut out);
    if let Some(profile) = &picture.metadata.profile {
        encoder.set_icc_profile(profile.to_vec());
    }
    if let Some(exif) = &picture.metadata.exif {
        encoder.set_exif_metadata(exif.to_vec());
    }
    let colour = match picture.channel_count() {
        1 => ColorType::L8,
        3 => ColorType::Rgb8,
        _ => ColorType::Rgba8,
    };
    let (rows, cols) = picture.size();
    (encoder.encode(&pixels, cols as u32, rows as u32, colour))
        .map_err(|_| Fault::Other("the picture cannot be coded as WebP".into()))?;
    Ok(out.flush()?)
}
