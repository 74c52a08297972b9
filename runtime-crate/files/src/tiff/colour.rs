//! What the channels of a TIFF page mean.

use super::chunks::Chunks;
use super::compression::Compression;
use super::directory::Directory;
use super::tag;
use crate::fault::Fault;
use crate::raster::{Alpha, Colour};

const WHITE_IS_ZERO: usize = 0;
pub(super) const GREY: usize = 1;
pub(super) const RGB: usize = 2;
const PALETTE: usize = 3;
const MASK: usize = 4;
const INKS: usize = 5;
pub(super) const YCBCR: usize = 6;
const CIE_LAB: usize = 8;
const ICC_LAB: usize = 9;
pub(super) const SENSOR_MOSAIC: usize = 32_803;

pub(super) const UNSPECIFIED: usize = 0;
const PREMULTIPLIED_ALPHA: usize = 1;
pub(super) const STRAIGHT_ALPHA: usize = 2;

pub(super) fn model(directory: &Directory<'_>, chunks: &Chunks<'_>) -> Result<Colour, Fault> {
    let channels = chunks.channels;
    let usual = match chunks.compression {
        Compression::Fax(_) => WHITE_IS_ZERO,
        _ if channels >= 3 => RGB,
        _ => GREY,
    };
    Ok(match directory.number(tag::PHOTOMETRIC).unwrap_or(usual) {
        WHITE_IS_ZERO => Colour::WhiteIsZero,
        GREY | MASK => Colour::Grey,
        PALETTE => Colour::Palette(palette(directory)?),
        RGB | YCBCR | CIE_LAB | ICC_LAB if channels < 3 => Colour::Grey,
        RGB => Colour::Rgb,
        _ if chunks.jpeg_gives_rgb => Colour::Rgb,
        YCBCR => {
            let full = chunks.depth.range()[1];
            let middle = (full + 1.0) / 2.0;
            let usual = [0.0, full, middle, full, middle, full];
            let codes = directory.reals(tag::REFERENCE_CODES).unwrap_or(usual);
            Colour::YCbCr {
                weights: directory
                    .reals(tag::LUMA_WEIGHTS)
                    .unwrap_or([0.299, 0.587, 0.114]),
                codes: [0, 2, 4].map(|at| [codes[at], codes[at + 1]]),
            }
        }
        INKS if channels >= 4 && directory.number(tag::INK_SET) != Some(2) => Colour::Cmyk,
        INKS => Colour::Unknown("TIFF with inks other than CMYK".into()),
        CIE_LAB => Colour::Lab { signed: true },
        ICC_LAB => Colour::Lab { signed: false },
        other => Colour::Unknown(format!("TIFF with colour model number {other}")),
    })
}

/// The file lists all the reds, then the greens, then the blues.
fn palette(directory: &Directory<'_>) -> Result<Vec<[u8; 3]>, Fault> {
    let levels: Vec<usize> = directory.numbers(tag::PALETTE).take(3 << 16).collect();
    let count = levels.len() / 3;
    if count == 0 || !levels.len().is_multiple_of(3) {
        return Err(Fault::invalid("TIFF palette"));
    }
    // Writers widen a byte by repeating it or by appending zeros, and a few not at all.
    let shift = if levels.iter().all(|&level| level < 256) {
        0
    } else {
        8
    };
    let colour = |index| [0, 1, 2].map(|channel| (levels[channel * count + index] >> shift) as u8);
    Ok((0..count).map(colour).collect())
}

pub(super) fn alpha(directory: &Directory<'_>, colour: &Colour, channels: usize) -> Option<Alpha> {
    let colours = colour.channels();
    let mut extras: Vec<usize> = directory
        .numbers(tag::EXTRA_SAMPLES)
        .take(channels - colours)
        .collect();
    // Older writers do not declare the alpha after grey or RGB.
    if extras.is_empty() && channels == colours + 1 && *colour != Colour::Cmyk {
        extras.push(STRAIGHT_ALPHA);
    }
    let index = extras.iter().position(|&extra| extra != UNSPECIFIED)?;
    Some(Alpha {
        channel: channels - extras.len() + index,
        premultiplied: extras[index] == PREMULTIPLIED_ALPHA
            && !matches!(colour, Colour::Palette(_)),
    })
}
