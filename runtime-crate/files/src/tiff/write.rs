//! Writes strips of deflated rows, which are compressed on every core.

use std::io::Write;

use super::fields::{Field, LONG, OPAQUE, SHORT};
use super::{colour, compression, exif, line, tag};
use crate::bands::Scanlines;
use crate::deflate;
use crate::fault::Fault;
use crate::raster::swap_bytes;
use vsc_system::atomic::AtomicFile;

/// Samples of four bytes are floats.
pub(crate) fn write(lines: &dyn Scanlines, file: &mut AtomicFile) -> Result<(), Fault> {
    let ((rows, cols), channels, len) = (lines.size(), lines.channel_count(), lines.sample_len());
    let (row_len, strip_rows) = (lines.row_len(), deflate::group_rows(lines));
    let filter = || -> deflate::Filter<'_> {
        let (mut fill, mut row) = (lines.filler(), vec![0; row_len]);
        Box::new(move |y, out| {
            fill(y, &mut row);
            let start = out.len();
            out.extend_from_slice(&row);
            subtract_left(&row, channels, len, &mut out[start..]);
        })
    };
    // The directory comes first and gives the strips' places, since a pipe cannot seek.
    let mut strips = Vec::new();
    deflate::groups(lines, &filter, &mut |group| {
        let checksum = group.checksum.to_be_bytes();
        strips.push(
            [
                &deflate::HEADER[..],
                group.blocks,
                &deflate::LAST_BLOCK,
                &checksum,
            ]
            .concat(),
        );
        Ok(())
    })?;

    let metadata = lines.metadata();
    let mut fields = metadata
        .exif
        .as_deref()
        .and_then(exif::fields_of)
        .unwrap_or_default();
    let (model, extras) = match channels {
        2 => (colour::GREY, vec![colour::STRAIGHT_ALPHA]),
        3 => (colour::RGB, Vec::new()),
        4 => (colour::RGB, vec![colour::STRAIGHT_ALPHA]),
        _ => (colour::GREY, vec![colour::UNSPECIFIED; channels - 1]),
    };
    let lengths: Vec<usize> = strips.iter().map(Vec::len).collect();
    fields.set(tag::WIDTH, LONG, &[cols]);
    fields.set(tag::HEIGHT, LONG, &[rows]);
    fields.set(tag::BITS, SHORT, &vec![8 * len; channels]);
    fields.set(tag::COMPRESSION, SHORT, &[compression::DEFLATE]);
    fields.set(tag::PHOTOMETRIC, SHORT, &[model]);
    fields.set(tag::CHANNELS, SHORT, &[channels]);
    fields.set(tag::PLANAR, SHORT, &[1]);
    fields.set(tag::EXTRA_SAMPLES, SHORT, &extras);
    fields.set(tag::STRIP_ROWS, LONG, &[strip_rows.min(rows)]);
    fields.set(tag::STRIP_LENGTHS, LONG, &lengths);
    match len {
        4 => fields.set(tag::SAMPLE_FORMAT, SHORT, &vec![line::FLOAT; channels]),
        _ => fields.set(tag::PREDICTOR, SHORT, &[line::DIFFERENCES]),
    }
    if let Some(dpi) = metadata.dpi {
        fields.set_resolution(dpi);
    }
    if let Some(profile) = metadata.profile {
        fields
            .0
            .insert(tag::PROFILE, Field::Values(OPAQUE, profile.to_vec()));
    }
    // Any numbers will do to learn the directory's length.
    fields.set(tag::STRIP_OFFSETS, LONG, &lengths);
    let (mut offsets, mut end) = (Vec::new(), fields.to_bytes().len());
    for length in lengths {
        offsets.push(end);
        end += length;
    }
    if u32::try_from(end).is_err() {
        return Err(Fault::Other("TIFF has a limit of 4 GB".into()));
    }
    fields.set(tag::STRIP_OFFSETS, LONG, &offsets);
    file.write_all(&fields.to_bytes())?;
    Ok(strips.iter().try_for_each(|strip| file.write_all(strip))?)
}

/// Makes `out`, a copy of the big-endian `row`, little-endian. Integers become differences.
fn subtract_left(row: &[u8], channels: usize, len: usize, out: &mut [u8]) {
    match len {
        1 => {
            for (out, left) in out[channels..].iter_mut().zip(row) {
                *out = out.wrapping_sub(*left);
            }
        }
        2 => {
            for (out, &left) in out.as_chunks_mut().0[channels..]
                .iter_mut()
                .zip(row.as_chunks().0)
            {
                *out = u16::from_be_bytes(*out)
                    .wrapping_sub(u16::from_be_bytes(left))
                    .to_be_bytes();
            }
        }
        _ => {}
    }
    swap_bytes(out, len);
}
