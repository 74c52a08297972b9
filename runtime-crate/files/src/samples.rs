//! Loading and saving a file's own values, at full depth.

use std::path::Path;

use ndarray::{Array2, ArrayRef2};

use super::bands::Scanlines;
use super::decode::{self, ALPHA, Decoded, Stored, Wanted};
use super::fault::{Fault, Request};
use super::format::Format;
use super::raster::{Raster, Sample};
use super::stream::guarded;
use super::{buffer, encode, png, pnm, shade, tiff};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Result, Source};
use vsc_imaging::bytes::planes::DECODING;
use vsc_system::parallel::Effort;

/// The channels of a page of a file, with the values that it holds: unscaled, in its own colour
/// model, and not turned upright. Pages count from 0.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("counts.tif");
/// let channels = vec![array![[0.0, 4095.0]], array![[1.0, 65535.0]]];
/// rt::save_samples(&channels, &path, "u16")?;
/// assert_eq!((rt::page_count(&path)?, rt::load_samples(&path, 0)?), (1, channels));
/// # rt::Result::Ok(())
/// ```
///
/// # Errors
/// As for [`load`](crate::load), or if there is no such page.
#[track_caller]
pub fn load_samples(path: impl AsRef<Path>, page: i32) -> Result<Vec<Array2<f64>>> {
    load(Request::new("load", path.as_ref()), page)
}

/// The pages of a TIFF file or the frames of an animation. Any other image has one.
///
/// # Errors
/// If the file is unreadable, or is not an image.
#[track_caller]
pub fn page_count(path: impl AsRef<Path>) -> Result<i32> {
    count(Request::new("read", path.as_ref()))
}

/// Saves channels of one shape as TIFF, PNG or PNM, in samples of `depth`: `"u8"`, `"u16"` or
/// `"f32"`. Values are not scaled. For integers they are clamped, and rounded half to even.
///
/// # Errors
/// As for [`save`](crate::save), or if the format cannot hold that depth or that many channels.
#[track_caller]
pub fn save_samples(channels: &[Array2<f64>], path: impl AsRef<Path>, depth: &str) -> Result<()> {
    let channels = channels.iter().map(|channel| &**channel).collect();
    save(channels, Request::new("save", path.as_ref()), depth)
}

/// As [`save_samples`], for one channel.
///
/// # Errors
/// As for [`save_samples`].
#[track_caller]
pub fn save_grey_samples(grey: &ArrayRef2<f64>, path: impl AsRef<Path>, depth: &str) -> Result<()> {
    save(vec![grey], Request::new("save", path.as_ref()), depth)
}

fn count(request: Request<'_>) -> Result<i32> {
    let count = guarded(|| {
        let (format, mut file) = decode::read(request)?;
        decode::page_count(format, &mut file)
    });
    count
        .map(|count| count.try_into().unwrap_or(i32::MAX))
        .map_err(|fault| request.failed(fault))
}

#[track_caller]
fn load(request: Request<'_>, page: i32) -> Result<Vec<Array2<f64>>> {
    let raster = guarded(|| {
        let (format, mut file) = decode::read(request)?;
        if page != 0 {
            let count = decode::page_count(format, &mut file)?;
            if !usize::try_from(page).is_ok_and(|page| page < count) {
                let pages = if count == 1 {
                    "its only page is 0".to_owned()
                } else {
                    format!("its pages are 0 to {}", count - 1)
                };
                return Err(Fault::Other(format!("there is no page {page}; {pages}")));
            }
        }
        match decode::decode(
            format,
            file,
            Wanted::Samples {
                page: page as usize,
            },
        )? {
            // BMP has a palette only to save space.
            Decoded::Whole(raster) if format == Format::Bmp => collect(&shade::to_bytes(raster)?),
            Decoded::Whole(raster) => Ok(raster),
            Decoded::Rows(stored) => collect(&stored),
        }
    });
    let raster = raster.map_err(|fault| request.failed(fault))?;
    let mut channels = Vec::new();
    for index in 0..raster.channels {
        channels.push(channel(&raster, index).eval());
    }
    Ok(channels)
}

/// Decodes all rows.
fn collect(stored: &Stored) -> std::result::Result<Raster, Fault> {
    stored.stream.finish().map_err(Fault::clone)?;
    let colours = 0..if stored.is_grey() { 1 } else { 3 };
    let mut fillers: Vec<_> = (colours.chain(stored.has_alpha().then_some(ALPHA)))
        .map(|index| stored.filler(index))
        .collect();
    let mut raster = Raster::blank(stored.size, fillers.len(), Sample::U8)?;
    let (row_len, mut lines) = (raster.row_len(), buffer::zeroed(raster.row_len())?);
    for (row, out) in raster.bytes.chunks_mut(row_len).enumerate() {
        for (fill, line) in fillers.iter_mut().zip(lines.chunks_mut(stored.size.1)) {
            fill(row, line);
        }
        vsc_imaging::bytes::pixels::merge(&lines.chunks(stored.size.1).collect::<Vec<_>>(), out);
    }
    Ok(raster)
}

pub(super) fn channel(raster: &Raster, index: usize) -> Lazy<'_, f64> {
    Lazy::new(raster.size, DECODING, Channel { raster, index })
}

struct Channel<'a> {
    raster: &'a Raster,
    index: usize,
}

impl Recipe<f64> for Channel<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let mut room = Vec::new();
        Box::new(move |row, out| self.raster.read_channel(row, self.index, &mut room, out))
    }

    fn wait(&self) -> Result<()> {
        Ok(())
    }
}

/// Matrices, as samples of `len` bytes.
struct Deep<'a> {
    channels: Vec<&'a ArrayRef2<f64>>,
    len: usize,
}

impl Scanlines for Deep<'_> {
    fn size(&self) -> (usize, usize) {
        self.channels[0].dim()
    }

    fn channel_count(&self) -> usize {
        self.channels.len()
    }

    fn sample_len(&self) -> usize {
        self.len
    }

    fn effort(&self) -> Effort {
        Effort::new(8 * self.channels.len(), 0)
    }

    fn filler(&self) -> RowFiller<'_, u8> {
        let mut readers: Vec<_> = self.channels.iter().map(Source::reader).collect();
        Box::new(move |row, out| {
            for (index, reader) in readers.iter_mut().enumerate() {
                let pixels = out[index * self.len..].chunks_mut(self.channels.len() * self.len);
                for (out, &value) in pixels.zip(reader.row(row)) {
                    match self.len {
                        1 => out[0] = vsc_core::pixel(value),
                        2 => out[..2]
                            .copy_from_slice(&(value.round_ties_even() as u16).to_be_bytes()),
                        _ => out[..4].copy_from_slice(&(value as f32).to_be_bytes()),
                    }
                }
            }
        })
    }
}

fn save(channels: Vec<&ArrayRef2<f64>>, request: Request<'_>, depth: &str) -> Result<()> {
    let written = Format::of_path(request.path).and_then(|format| {
        let len = match depth {
            "u8" => 1,
            "u16" => 2,
            "f32" => 4,
            _ => {
                return Err(format!(
                    "the depth must be \"u8\", \"u16\" or \"f32\", but is {depth:?}"
                )
                .into());
            }
        };
        let lines = Deep { channels, len };
        check(&lines, format)?;
        encode::create(&lines, format, request, &|file| match format {
            Format::Tiff => tiff::write(&lines, file),
            Format::Png => png::write(&lines, file),
            _ => pnm::write(&lines, file),
        })
    });
    encode::commit(written, request)
}

fn check(lines: &Deep<'_>, format: Format) -> std::result::Result<(), String> {
    let count = lines.channels.len();
    let (fits, capacity) = match format {
        Format::Tiff => (
            (1..=65_535).contains(&count),
            "TIFF holds 1 to 65535 channels",
        ),
        Format::Png => ((1..=4).contains(&count), "PNG holds 1 to 4 channels"),
        Format::Pnm => (count == 1 || count == 3, "PNM holds 1 channel or 3"),
        Format::Pgm => (count == 1, "PGM holds 1 channel"),
        Format::Ppm => (count == 3, "PPM holds 3 channels"),
        _ => return Err("samples are saved as tif, png, pgm, ppm or pnm".into()),
    };
    if !fits {
        return Err(format!("{capacity}, but the list has {count}"));
    } else if lines.len == 4 && format != Format::Tiff {
        return Err("only TIFF holds \"f32\" samples; use the extension tif".into());
    }
    let (rows, cols) = lines.size();
    match lines
        .channels
        .iter()
        .map(|channel| channel.dim())
        .find(|&size| size != (rows, cols))
    {
        Some((r, c)) => Err(format!("channel shapes differ: {rows}x{cols} and {r}x{c}")),
        None => Ok(()),
    }
}
