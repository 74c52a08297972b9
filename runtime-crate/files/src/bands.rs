//! Pulls the rows of a picture on every core, and hands on what is made of them in order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::buffer;
use super::fault::Fault;
use vsc_core::rows::recipe::RowFiller;
use vsc_imaging::bytes::Picture;
use vsc_imaging::picture::Metadata;
use vsc_system::parallel::{self, Effort};

/// Rows to be written, with the samples of each pixel side by side.
pub trait Scanlines: Sync {
    fn size(&self) -> (usize, usize);
    fn channel_count(&self) -> usize;
    /// The bytes in a sample, which is big-endian.
    fn sample_len(&self) -> usize;
    fn effort(&self) -> Effort;
    fn filler(&self) -> RowFiller<'_, u8>;

    fn metadata(&self) -> Metadata {
        Metadata::default()
    }

    fn row_len(&self) -> usize {
        self.size().1 * self.channel_count() * self.sample_len()
    }
}

impl Scanlines for Picture<'_> {
    fn size(&self) -> (usize, usize) {
        self.size()
    }

    fn channel_count(&self) -> usize {
        self.channel_count()
    }

    fn sample_len(&self) -> usize {
        1
    }

    fn effort(&self) -> Effort {
        self.effort()
    }

    fn filler(&self) -> RowFiller<'_, u8> {
        Box::new(self.merger())
    }

    fn metadata(&self) -> Metadata {
        self.metadata.clone()
    }
}

/// The pixels that a band aims for: many bands balance the cores, and keep their output in cache.
const BAND_PIXELS: usize = 1 << 18;

fn band_height(picture: &dyn Scanlines, multiple: usize) -> usize {
    let effort = picture.effort();
    let (rows, cols) = picture.size();
    // A reader that jumps to another band computes its halo again.
    let halo = if parallel::threads() > 1 {
        effort.halo
    } else {
        0
    };
    let wanted = (BAND_PIXELS / cols.max(1))
        .max(halo.saturating_mul(32))
        .max(1);
    wanted
        .min(effort.band_height((rows, cols)))
        .next_multiple_of(multiple)
}

/// Appends what a band of rows becomes. Each thread has its own.
pub(super) type BandEncoder<'a> = Box<dyn FnMut(Range<usize>, &mut Vec<u8>) + 'a>;

/// Takes the bands, from the top down.
pub(super) type Sink<'a> = dyn FnMut(&[u8]) -> Result<(), Fault> + Send + 'a;

/// Bands that are finished before those above them.
struct Queue<'a, 'b> {
    sink: &'a mut Sink<'b>,
    next_row: usize,
    /// By first row: the row after the last, and the bytes.
    waiting: BTreeMap<usize, (usize, Vec<u8>)>,
    spare: Vec<Vec<u8>>,
    result: Result<(), Fault>,
}

impl Queue<'_, '_> {
    /// Takes a band, and gives an empty buffer for the next.
    fn exchange(&mut self, rows: Range<usize>, bytes: Vec<u8>) -> Vec<u8> {
        self.waiting.insert(rows.start, (rows.end, bytes));
        while let Some((end, mut bytes)) = self.waiting.remove(&self.next_row) {
            if self.result.is_ok() {
                self.result = (self.sink)(&bytes);
            }
            self.next_row = end;
            bytes.clear();
            self.spare.push(bytes);
        }
        self.spare.pop().unwrap_or_default()
    }
}

/// Encodes all bands of `picture` in parallel, and gives them to `sink` in order. Each starts at a
/// multiple of `multiple` rows.
pub(super) fn encode<'a>(
    picture: &dyn Scanlines,
    multiple: usize,
    encoder: &(dyn Fn() -> BandEncoder<'a> + Sync),
    sink: &mut Sink<'_>,
) -> Result<(), Fault> {
    let queue = Mutex::new(Queue {
        sink,
        next_row: 0,
        waiting: BTreeMap::new(),
        spare: Vec::new(),
        result: Ok(()),
    });
    parallel::bands(picture.size().0, band_height(picture, multiple), &|bands| {
        let (mut encode, mut bytes) = (encoder(), Vec::new());
        for rows in bands {
            encode(rows.clone(), &mut bytes);
            bytes = queue
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .exchange(rows, bytes);
        }
    });
    queue
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner)
        .result
}

/// Gives `sink` bands of whole rows, with the channels of each pixel side by side.
pub(super) fn interleave(picture: &dyn Scanlines, sink: &mut Sink<'_>) -> Result<(), Fault> {
    let row_len = picture.row_len();
    let encoder = || -> BandEncoder<'_> {
        let mut merge = picture.filler();
        Box::new(move |rows, out| {
            out.resize(rows.len() * row_len, 0);
            for (row, out) in rows.zip(out.chunks_mut(row_len.max(1))) {
                merge(row, out);
            }
        })
    };
    encode(picture, 1, &encoder, sink)
}

/// All of [`interleave`]'s rows.
pub fn interleaved(picture: &Picture<'_>) -> Result<Vec<u8>, Fault> {
    let (rows, cols) = picture.size();
    let mut all = buffer::reserved((rows * cols).saturating_mul(picture.channel_count()))?;
    interleave(picture, &mut |band| {
        all.extend_from_slice(band);
        Ok(())
    })?;
    Ok(all)
}
