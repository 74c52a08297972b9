//! GIF, through the `gif` crate.

use std::io::{BufWriter, Write};

use gif::{DecodeOptions, Decoder, DecodingError, DisposalMethod};

use super::animation::{Disposal, Frame, play};
use super::fault::Fault;
use super::raster::Raster;
use super::{bands, buffer, limit};
use vsc_imaging::bytes::Picture;
use vsc_system::atomic::AtomicFile;

/// How coarsely the palette is fitted, from 1 to 30. The library's advice; 1 is ten times slower.
const PALETTE_SPEED: i32 = 10;

impl From<DecodingError> for Fault {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::Io(_) | DecodingError::UnexpectedEof => Self::Truncated,
            _ => Self::invalid("GIF data"),
        }
    }
}

fn decoder(file: &[u8], skims: bool) -> Result<Decoder<&[u8]>, Fault> {
    let mut options = DecodeOptions::new();
    options.allow_unknown_blocks(true);
    options.skip_frame_decoding(skims);
    Ok(options.read_info(file)?)
}

/// Gives a file that has no palette of its own one of greys, which a frame's palette overrides.
fn ensure_palette(file: &mut Vec<u8>) {
    const FLAGS: usize = 10;
    const HEADER_LEN: usize = 13;
    if file.len() >= HEADER_LEN && file[FLAGS] & 0x80 == 0 {
        file[FLAGS] |= 0x87;
        file.splice(HEADER_LEN..HEADER_LEN, (0..=255).flat_map(|grey| [grey; 3]));
    }
}

pub(super) fn page_count(file: &mut Vec<u8>) -> Result<usize, Fault> {
    ensure_palette(file);
    let mut decoder = decoder(file, true)?;
    let mut count = 0;
    while let Ok(Some(_)) = decoder.next_frame_info() {
        count += 1;
    }
    Ok(count.max(1))
}

pub(super) fn decode(mut file: Vec<u8>, page: usize) -> Result<Raster, Fault> {
    let pages = page_count(&mut file)?;
    let mut first = decoder(&file, true)?;
    let screen = (usize::from(first.height()), usize::from(first.width()));
    // The screen grows to hold the first frame, as in browsers.
    let frame = first.next_frame_info()?.ok_or(Fault::Truncated)?;
    let rows = screen
        .0
        .max(usize::from(frame.top) + usize::from(frame.height));
    let cols = screen
        .1
        .max(usize::from(frame.left) + usize::from(frame.width));

    let (mut decoder, mut grey) = (decoder(&file, false)?, true);
    let mut raster = play((rows, cols), page, &mut || {
        let frame = decoder.next_frame_info()?.ok_or(Fault::Truncated)?.clone();
        let (rows, cols) = (frame.height.into(), frame.width.into());
        let mut indices = buffer::zeroed(limit::count_samples((rows, cols), 1)?)?;
        let mut colours = [[0, 0, 0, 255]; 256];
        for (colour, &[r, g, b]) in colours.iter_mut().zip(decoder.palette()?.as_chunks().0) {
            *colour = [r, g, b, 255];
            grey &= r == g && g == b;
        }
        if let Some(index) = frame.transparent {
            colours[usize::from(index)][3] = 0;
        }
        decoder.read_into_buffer(&mut indices)?;
        let mut pixels = buffer::reserved(4 * indices.len())?;
        pixels.extend(
            indices
                .iter()
                .flat_map(|&index: &u8| colours[usize::from(index)]),
        );
        Ok(Frame {
            top: frame.top.into(),
            left: frame.left.into(),
            cols,
            pixels,
            blends: true,
            disposal: match frame.dispose {
                DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
                DisposalMethod::Background => Disposal::Clear,
                DisposalMethod::Previous => Disposal::Restore,
            },
        })
    })?;
    (raster.about.pages, raster.about.metadata.grey) = (pages, grey);
    Ok(raster)
}

/// Writes RGB or RGBA.
pub(super) fn write(picture: &Picture<'_>, file: &mut AtomicFile) -> Result<(), Fault> {
    let (height, width) = (picture.size().0 as u16, picture.size().1 as u16);
    let mut pixels = bands::interleaved(picture)?;
    let mut frame = match picture.has_alpha() {
        true => gif::Frame::from_rgba_speed(width, height, &mut pixels, PALETTE_SPEED),
        false => gif::Frame::from_rgb_speed(width, height, &pixels, PALETTE_SPEED),
    };
    frame.dispose = DisposalMethod::Background;
    let mut out = BufWriter::with_capacity(1 << 18, file);
    gif::Encoder::new(&mut out, width, height, &[])
        .and_then(|mut encoder| encoder.write_frame(&frame))
        .map_err(|_| Fault::Other("the picture cannot be coded as GIF".into()))?;
    Ok(out.flush()?)
}
