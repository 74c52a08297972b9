//! Opens a file of any format.

use std::fs::File;
use std::io::Read;
use std::panic::Location;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::fault::{Fault, Request};
use super::format::{Format, SIGNATURE_LEN};
use super::raster::Raster;
use super::stream::{Stream, guarded};
use super::{bmp, buffer, gif, jpeg, notice, png, pnm, shade, tiff, webp};
use vsc_core::Error;
use vsc_core::rows::recipe::RowFiller;
use vsc_imaging::bytes::pixels;
use vsc_imaging::picture::Metadata;

pub(super) const INCHES_PER_METRE: f64 = 1.0 / 0.0254;

/// The index of alpha among red, green and blue.
pub(super) const ALPHA: usize = 3;

/// What a file is opened for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// Red, green and blue.
    Colours,
    /// Those, and alpha.
    Image,
    /// An image that may be smaller, but not so small as a square of `side` pixels.
    Thumbnail {
        side: usize,
    },
    Samples {
        page: usize,
    },
}

impl Wanted {
    pub fn page(self) -> usize {
        match self {
            Self::Samples { page } => page,
            _ => 0,
        }
    }
}

/// What a file says about its pixels, and what loading them left out.
#[derive(Default)]
pub(super) struct About {
    /// EXIF's code, or 0 for none.
    pub orientation: u8,
    pub metadata: Metadata,
    /// It is only counted when there are several.
    pub pages: usize,
    /// Whether some sample was rounded or clipped to make a byte.
    pub lost_depth: bool,
    /// The rows and columns in a file that may be decoded at a reduced scale.
    pub unreduced: Option<(usize, usize)>,
}

/// The resolution of `dots` to a unit of `inches`, if that is one.
pub(super) fn dpi(dots: [f64; 2], inches: f64) -> Option<[f32; 2]> {
    let dpi = dots.map(|dots| {
        // Whole dots to a metre come only near to a whole number to an inch.
        let (dpi, whole) = (dots / inches, (dots / inches).round());
        if inches > 2.0 && (whole * inches - dots).abs() < 1.0 {
            whole as f32
        } else {
            dpi as f32
        }
    });
    dpi.iter()
        .all(|dpi| dpi.is_normal() && *dpi > 0.0)
        .then_some(dpi)
}

pub(super) enum Decoded {
    /// Bytes that may be yet to come.
    Rows(Stored),
    Whole(Raster),
}

/// How the bytes of a [`Stream`] hold pixels.
pub(super) enum Samples {
    Jpeg(jpeg::Layout),
    /// The planes of a lossy WebP. The stream is empty.
    Vp8(image_webp::vp8::Frame),
    /// One row to a strip, with this many bytes to a pixel: grey or RGB, then perhaps alpha.
    Interleaved(usize),
}

/// The 8-bit pixels of a file as it stores them.
pub(super) struct Stored {
    /// Rows and columns.
    pub size: (usize, usize),
    pub samples: Samples,
    pub stream: Stream,
    pub about: About,
}

impl Stored {
    /// Rows of `channels` bytes to a pixel.
    pub fn interleaved(
        size: (usize, usize),
        channels: usize,
        stream: Stream,
        about: About,
    ) -> Self {
        Self {
            size,
            samples: Samples::Interleaved(channels),
            stream,
            about,
        }
    }

    pub fn is_grey(&self) -> bool {
        match &self.samples {
            Samples::Jpeg(layout) => layout.is_grey(),
            samples => matches!(samples, Samples::Interleaved(1 | 2)),
        }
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
            Samples::Vp8(ref frame) => webp::filler(frame, channel),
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
    pub fn new(request: Request<'_>, wanted: Wanted) -> Result<Self, Error> {
        Self::of(open(request, wanted)?.1, request)
    }

    /// Takes the picture as bytes, with a notice if the file holds more.
    pub fn of(decoded: Decoded, request: Request<'_>) -> Result<Self, Error> {
        let stored = match decoded {
            Decoded::Rows(stored) => stored,
            Decoded::Whole(raster) => {
                shade::to_bytes(raster).map_err(|fault| request.failed(fault))?
            }
        };
        notice::report_loss(request.path, &stored.about);
        Ok(Self {
            stored,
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
pub(super) fn read(request: Request<'_>) -> Result<(Format, Vec<u8>), Fault> {
    let mut file = File::open(request.path)?;
    let mut start = Vec::with_capacity(SIGNATURE_LEN);
    (&file).take(SIGNATURE_LEN as u64).read_to_end(&mut start)?;
    let format = Format::of_content(&start)?;
    // Mending may append a few bytes.
    let len = file.metadata()?.len().saturating_add(16);
    let mut bytes = buffer::reserved(len.try_into().unwrap_or(usize::MAX))?;
    bytes.extend(start);
    file.read_to_end(&mut bytes)?;
    Ok((format, bytes))
}

pub(super) fn open(request: Request<'_>, wanted: Wanted) -> Result<(Format, Decoded), Error> {
    let opened = guarded(|| {
        let (format, file) = read(request)?;
        Ok((format, decode(format, file, wanted)?))
    });
    opened.map_err(|fault| request.failed(fault))
}

pub(super) fn decode(format: Format, file: Vec<u8>, wanted: Wanted) -> Result<Decoded, Fault> {
    match format {
        Format::Jpeg => jpeg::open(file, wanted).map(Decoded::Rows),
        Format::Png => png::decode(file, wanted),
        Format::WebP => webp::decode(&file, wanted.page()),
        Format::Tiff => tiff::decode(&file, wanted.page()).map(Decoded::Whole),
        Format::Gif => gif::decode(file, wanted.page()).map(Decoded::Whole),
        Format::Bmp => bmp::decode(&file).map(Decoded::Whole),
        Format::Pnm | Format::Ppm | Format::Pgm | Format::Pbm => {
            pnm::decode(&file).map(Decoded::Whole)
        }
    }
}

pub(super) fn page_count(format: Format, file: &mut Vec<u8>) -> Result<usize, Fault> {
    match format {
        Format::Png => png::page_count(file.clone()),
        Format::WebP => webp::page_count(file),
        Format::Tiff => tiff::page_count(file),
        Format::Gif => gif::page_count(file),
        _ => Ok(1),
    }
}
