//! Opens a file of any format as rows of 8-bit channels.

use std::fs::File;
use std::io::Read;
use std::panic::Location;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use image::metadata::Orientation;

use super::fault::{Fault, Request};
use super::format::{Format, SIGNATURE_LEN};
use super::stream::{Stream, guarded};
use super::{buffer, jpeg, png, tiff, whole};
use vsc_core::Error;
use vsc_core::rows::recipe::RowFiller;
use vsc_imaging::bytes::pixels;

/// The index of alpha among red, green and blue.
pub(super) const ALPHA: usize = 3;

/// How the bytes of a [`Stream`] hold pixels.
pub(super) enum Samples {
    Jpeg(jpeg::Layout),
    /// One row to a strip, with this many bytes to a pixel: grey or RGB, then perhaps alpha.
    Interleaved(usize),
}

/// The pixels of a file as it stores them, and what it says about them.
pub(super) struct Stored {
    /// Rows and columns.
    pub size: (usize, usize),
    pub samples: Samples,
    pub stream: Stream,
    pub orientation: Orientation,
    pub profile: Option<Arc<[u8]>>,
}

impl Stored {
    /// Rows of `channels` bytes to a pixel.
    pub fn interleaved(size: (usize, usize), channels: usize, stream: Stream) -> Self {
        Self {
            size,
            samples: Samples::Interleaved(channels),
            stream,
            orientation: Orientation::NoTransforms,
            profile: None,
        }
    }

    /// Pixels of `channels` samples each. A sample is a byte, or a `u16` or `f32` in native order.
    pub fn from_samples(size: (usize, usize), channels: usize, mut bytes: Vec<u8>) -> Self {
        let count = size.0 * size.1 * channels;
        let depth = bytes.len().checked_div(count).unwrap_or(1);
        pixels::narrow(&mut bytes, count, depth);
        Self::interleaved(
            size,
            channels,
            Stream::complete(bytes, (size.1 * channels).max(1)),
        )
    }

    pub fn has_alpha(&self) -> bool {
        matches!(self.samples, Samples::Interleaved(2 | 4))
    }

    /// Fills rows of red, green, blue or [`ALPHA`]. A row that cannot be decoded is black.
    pub fn filler(&self, channel: usize) -> RowFiller<'_, u8> {
        match self.samples {
            Samples::Jpeg(ref layout) => {
                let mut scratch: jpeg::Scratch = layout.scratch();
                Box::new(
                    move |row, out| match self.stream.first(layout.strips_for(row)) {
                        Ok(strips) => layout.channel_row(strips, (channel, row), &mut scratch, out),
                        Err(_) => out.fill(0),
                    },
                )
            }
            Samples::Interleaved(channels) => {
                let byte = match channel {
                    ALPHA => channels - 1,
                    _ if channels < 3 => 0,
                    _ => channel,
                };
                Box::new(move |row, out| match self.stream.first(row + 1) {
                    Ok(rows) => {
                        pixels::split(&rows[row * out.len() * channels..], channels, byte, out)
                    }
                    Err(_) => out.fill(0),
                })
            }
        }
    }
}

/// An open file, and the call that any later fault is blamed on.
pub(super) struct Opened {
    pub stored: Stored,
    path: PathBuf,
    location: &'static Location<'static>,
    /// For a lazy load, how many came before it.
    turn: OnceLock<u64>,
}

impl Opened {
    pub fn new(request: Request<'_>) -> Result<Self, Error> {
        Ok(Self {
            stored: guarded(|| open(request)).map_err(|fault| request.failed(fault))?,
            path: request.path.to_owned(),
            location: request.location,
            turn: OnceLock::new(),
        })
    }

    /// Notes that the caller has been told of success before decoding is over.
    pub fn hand_over_early(&self) {
        static LAZY_LOADS: AtomicU64 = AtomicU64::new(0);
        self.turn.get_or_init(|| LAZY_LOADS.fetch_add(1, Relaxed));
    }

    /// Decodes all that is left.
    pub fn wait(&self) -> Result<(), Error> {
        let (path, location) = (&self.path, self.location);
        let request = Request {
            verb: "load",
            path,
            location,
        };
        self.stored
            .stream
            .finish()
            .map_err(|fault| request.failed(fault.clone()))
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        if vsc_system::output::is_executable()
            && let Some(&turn) = self.turn.get()
            && let Err(error) = self.wait()
        {
            vsc_core::error::keep_late(turn, error);
        }
    }
}

/// Reads a whole file, but stops early if it does not start like an image.
fn read(request: Request<'_>) -> Result<(Format, Vec<u8>), Fault> {
    let mut file = File::open(request.path)?;
    let mut start = Vec::with_capacity(SIGNATURE_LEN);
    (&file).take(SIGNATURE_LEN as u64).read_to_end(&mut start)?;
    let format = Format::of_content(&start)?;
    let mut bytes = buffer::reserved(file.metadata()?.len().try_into().unwrap_or(usize::MAX))?;
    bytes.extend(start);
    file.read_to_end(&mut bytes)?;
    Ok((format, bytes))
}

fn open(request: Request<'_>) -> Result<Stored, Fault> {
    let (format, bytes) = read(request)?;
    match format {
        Format::Jpeg => open_jpeg(bytes),
        Format::Png => png::open(bytes),
        Format::Tiff => tiff::open(bytes),
        _ => whole::decode(format, &bytes),
    }
}

/// The orientation in an EXIF block, with or without the prefix that JPEG gives it.
pub(super) fn orientation_in(exif: &[u8]) -> Option<Orientation> {
    Orientation::from_exif_chunk(if exif.starts_with(b"Exif") {
        exif.get(6..)?
    } else {
        exif
    })
}

fn open_jpeg(bytes: Vec<u8>) -> Result<Stored, Fault> {
    let mut decoder = jpeg::Decoder::new(bytes)?;
    let layout = decoder.layout().clone();
    let orientation = decoder.exif().and_then(orientation_in);
    let profile = decoder.profile().map(Arc::from);
    let producer = Box::new(move |strip: &mut [u8]| decoder.next_strip(strip));
    Ok(Stored {
        size: (layout.height, layout.width),
        stream: Stream::new(layout.strips, layout.strip_len, producer)?,
        samples: Samples::Jpeg(layout),
        orientation: orientation.unwrap_or(Orientation::NoTransforms),
        profile,
    })
}
