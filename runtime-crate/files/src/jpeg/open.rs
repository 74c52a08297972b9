//! Opens a JPEG file, or decodes a stream that another file holds.

use std::sync::Arc;

use super::decoder::Decoder;
use super::layout::Model;
use super::shrink::shrink;
use crate::buffer;
use crate::decode::{About, Samples, Stored, Wanted};
use crate::fault::Fault;
use crate::raster::copy_samples;
use crate::stream::{Producer, Stream};

pub(crate) fn open(file: Vec<u8>, wanted: Wanted) -> Result<Stored, Fault> {
    let mut decoder = Decoder::new(file)?;
    let contents = decoder.contents();
    let (full, ended) = (contents.layout.clone(), contents.ended);
    let mut about = About::from_exif(contents.exif.as_deref());
    about.metadata.profile = contents.profile.as_deref().map(Arc::from);
    about.metadata.dpi = contents.dpi.or(about.metadata.dpi);
    about.unreduced = Some((full.height, full.width));

    let by = match wanted {
        // Averages of squares alias, so the last halving is left to a better filter.
        Wanted::Thumbnail { side } => {
            1 << (full.width.max(full.height) / side / 2).clamp(1, 8).ilog2()
        }
        _ => 1,
    };
    let layout = full.reduced(by);
    if by == 8 {
        decoder.keep_only_means();
    }
    let producer: Producer = if by == 1 || by == 8 {
        Box::new(move |strip| decoder.next_strip(strip))
    } else {
        let (small, mut strip, mut sums) =
            (layout.clone(), buffer::zeroed(full.strip_len)?, Vec::new());
        Box::new(move |out| {
            decoder.next_strip(&mut strip)?;
            shrink(&strip, &full, &small, &mut sums, out);
            Ok(())
        })
    };
    let stream = Stream::new(layout.strips, layout.strip_len, producer)?;
    if !ended {
        // Only decoding tells whether the pixels are all there.
        stream.finish().map_err(Fault::clone)?;
    }
    Ok(Stored {
        size: (layout.height, layout.width),
        stream,
        samples: Samples::Jpeg(layout),
        about,
    })
}

/// Fills `out` with rows of `cols` pixels of `channels` samples, from the top left of `stream`.
/// They are its components as they are, or else its YCbCr turned `to_rgb`.
pub(crate) fn decode_part(
    stream: Vec<u8>,
    (cols, channels): (usize, usize),
    to_rgb: bool,
    out: &mut [u8],
) -> Result<(), Fault> {
    let mut decoder = Decoder::new(stream)?;
    let mut layout = decoder.contents().layout.clone();
    layout.model = if to_rgb { Model::YCbCr } else { Model::Rgb };
    let rows = out.len() / cols / channels;
    if layout.components.len() != channels || layout.width < cols || layout.height < rows {
        return Err(Fault::Damaged(
            "a JPEG part does not fill its place in the TIFF".into(),
        ));
    }
    let mut strips = buffer::zeroed(layout.strips_for(rows - 1) * layout.strip_len)?;
    strips
        .chunks_mut(layout.strip_len)
        .try_for_each(|strip| decoder.next_strip(strip))?;
    let (mut scratch, mut line) = (layout.scratch(), vec![0; layout.width]);
    for (row, out) in out.chunks_mut(cols * channels).enumerate() {
        for channel in 0..channels {
            layout.channel_row(&strips, (channel, row), &mut scratch, &mut line);
            copy_samples((&line, 1), (&mut out[channel..], channels), 1);
        }
    }
    Ok(())
}
