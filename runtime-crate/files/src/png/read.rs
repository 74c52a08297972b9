//! Decodes a PNG file: its rows as they are asked for, or all its samples.

use std::io::Cursor;
use std::sync::Arc;

use png::{BitDepth, BlendOp, DecodingError, DisposeOp, Transformations, Unit};

use super::chunks::mend;
use crate::animation::{Disposal, Frame, play};
use crate::decode::{About, Decoded, INCHES_PER_METRE, Stored, Wanted, dpi};
use crate::fault::Fault;
use crate::raster::{Raster, Sample, swap_bytes, unpack};
use crate::stream::Stream;
use crate::{buffer, limit};

type Reader = png::Reader<Cursor<Vec<u8>>>;

impl From<DecodingError> for Fault {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(_) => Self::Truncated,
            error if error.to_string().starts_with("CRC") => Self::invalid("PNG checksum"),
            _ => Self::invalid("PNG data"),
        }
    }
}

fn reader(file: Vec<u8>, changes: Transformations) -> Result<Reader, Fault> {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(changes);
    decoder.set_ignore_text_chunk(true);
    let (width, height) = decoder.read_header_info()?.size();
    limit::check(width as usize, height as usize)?;
    // The decoder's memory is for the profile and a few rows.
    let bytes = (width as usize).saturating_mul(32).saturating_add(64 << 20);
    decoder.set_limits(png::Limits { bytes });
    Ok(decoder.read_info()?)
}

/// An animation may have a first picture that is none of its frames.
fn pages(info: &png::Info<'_>) -> usize {
    let frames = info
        .animation_control
        .map_or(0, |control| control.num_frames as usize);
    (frames + usize::from(info.frame_control.is_none())).max(1)
}

pub(crate) fn page_count(mut file: Vec<u8>) -> Result<usize, Fault> {
    mend(&mut file)?;
    Ok(pages(reader(file, Transformations::IDENTITY)?.info()))
}

pub(crate) fn decode(mut file: Vec<u8>, wanted: Wanted) -> Result<Decoded, Fault> {
    let mended = mend(&mut file)?;
    let changes = match wanted {
        Wanted::Samples { page: 0 } => Transformations::IDENTITY,
        Wanted::Samples { .. } => Transformations::ALPHA | Transformations::STRIP_16,
        _ => Transformations::EXPAND,
    };
    let mut reader = reader(file, changes)?;
    let info = reader.info();
    let size = (info.height as usize, info.width as usize);
    let mut about = About::from_exif(mended.exif.as_deref());
    about.pages = pages(info);
    about.metadata.profile = info.icc_profile.as_deref().map(Arc::from);
    if let Some(dots) = info.pixel_dims.filter(|dots| dots.unit == Unit::Meter) {
        about.metadata.dpi = dpi([dots.xppu, dots.yppu].map(f64::from), INCHES_PER_METRE);
    }
    let (colour, depth) = reader.output_color_type();
    if wanted.page() > 0 {
        return Ok(Decoded::Whole(frame(&mut reader, size, wanted.page())?));
    } else if info.interlaced || depth != BitDepth::Eight || !mended.ended {
        let blame = |fault| match fault {
            Fault::Damaged(_) if !mended.ended => Fault::Truncated,
            fault => fault,
        };
        let raster = whole(&mut reader, size).map_err(blame)?;
        return Ok(Decoded::Whole(Raster { about, ..raster }));
    }
    let mut left = size.0;
    let producer = move |out: &mut [u8]| {
        let row = reader
            .next_row()?
            .filter(|row| row.data().len() == out.len());
        out.copy_from_slice(row.ok_or(Fault::Truncated)?.data());
        left -= 1;
        if left == 0 {
            // The last checksum follows the last row.
            reader.next_row()?;
        }
        Ok(())
    };
    let stream = Stream::new(size.0, size.1 * colour.samples(), Box::new(producer))?;
    Ok(Decoded::Rows(Stored::interleaved(
        size,
        colour.samples(),
        stream,
        about,
    )))
}

fn whole(reader: &mut Reader, size: (usize, usize)) -> Result<Raster, Fault> {
    let (colour, depth) = reader.output_color_type();
    let bits = depth as usize;
    let sample = if bits == 16 { Sample::U16 } else { Sample::U8 };
    let mut raster = Raster::blank(size, colour.samples(), sample)?;
    raster.range[1] = f64::from((1 << bits) - 1);
    if bits >= 8 {
        reader.next_frame(&mut raster.bytes)?;
        swap_bytes(&mut raster.bytes, sample.bytes());
    } else {
        let line_len = (size.1 * bits).div_ceil(8);
        let mut packed = buffer::zeroed(size.0 * line_len)?;
        reader.next_frame(&mut packed)?;
        let lines = raster.bytes.chunks_mut(size.1).zip(packed.chunks(line_len));
        lines.for_each(|(out, line)| unpack(line, bits, out));
    }
    Ok(raster)
}

/// A later page of an animation, from a reader that gives bytes with alpha.
fn frame(reader: &mut Reader, size: (usize, usize), mut page: usize) -> Result<Raster, Fault> {
    let mut bytes = buffer::zeroed(reader.output_buffer_size().unwrap_or(usize::MAX))?;
    if reader.info().frame_control.is_none() {
        reader.next_frame(&mut bytes)?;
        page -= 1;
    }
    play(size, page, &mut || {
        let output = reader.next_frame(&mut bytes)?;
        let control = reader.info().frame_control.unwrap_or_default();
        let bytes = &bytes[..output.buffer_size()];
        Ok(Frame {
            top: control.y_offset as usize,
            left: control.x_offset as usize,
            cols: output.width as usize,
            pixels: match output.color_type.samples() {
                2 => (bytes.as_chunks().0.iter())
                    .flat_map(|&[v, a]| [v, v, v, a])
                    .collect(),
                _ => bytes.to_vec(),
            },
            blends: control.blend_op == BlendOp::Over,
            disposal: match control.dispose_op {
                DisposeOp::None => Disposal::Keep,
                DisposeOp::Background => Disposal::Clear,
                DisposeOp::Previous => Disposal::Restore,
            },
        })
    })
}
