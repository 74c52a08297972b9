//! Encodes baseline JPEG: grey, or YCbCr with 4:2:0 or 4:4:4 chroma.
//!
//! A restart marker follows every strip, so strips can be encoded on any thread and simply joined.

use super::dct::{self, GROUP, Quantised, Quantiser};
use super::huffman_encode::{BLOCK_ROOM, Codes, Writer};
use super::layout::stride_for;
use super::stuffing::stuff;
use super::subsample::{Rows, convert, subsample};
use super::tables::marker;
use vsc_system::simd::{level, vectorised};

/// Blocks of each row that are transformed at a time.
const BATCH: usize = 16;

/// How much colour a file has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sampling {
    Grey,
    /// 4:2:0.
    Halved,
    /// 4:4:4.
    Full,
}

/// The settings of one file, which all threads share.
pub(crate) struct Encoder {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) sampling: Sampling,
    pub(super) quantisers: [Quantiser; 2],
    codes: [Codes; 2],
}

/// One thread's working memory.
pub(crate) struct Workspace {
    /// Two rows of red, green and blue.
    rgb: [[Vec<u8>; 3]; 2],
    luma: Vec<u8>,
    chroma: [Vec<u8>; 2],
    coded: Vec<u8>,
}

impl Encoder {
    /// Both sizes must be 1 to 65535, and `quality` 1 to 100.
    pub fn new((height, width): (usize, usize), sampling: Sampling, quality: u8) -> Self {
        Self {
            width,
            height,
            sampling,
            quantisers: [0, 1].map(|kind| Quantiser::new(kind, quality)),
            codes: [0, 1].map(Codes::standard),
        }
    }

    /// The rows in a strip, which is also the width of a unit.
    pub fn strip_rows(&self) -> usize {
        8 * self.stretch()
    }

    /// The pixels across and down that one sample of chroma covers.
    fn stretch(&self) -> usize {
        if self.sampling == Sampling::Halved {
            2
        } else {
            1
        }
    }

    /// The width in whole groups of chroma blocks.
    fn padded_width(&self) -> usize {
        self.width.next_multiple_of(16 * GROUP)
    }

    pub fn workspace(&self) -> Workspace {
        let width = self.padded_width();
        Workspace {
            rgb: [(); 2].map(|()| [(); 3].map(|()| vec![0; width])),
            luma: vec![0; 16 * stride_for(width)],
            chroma: [(); 2].map(|()| vec![0; 8 * stride_for(width / self.stretch())]),
            coded: Vec::new(),
        }
    }

    /// Appends the strip that starts at row `top`, and the marker after it.
    ///
    /// `fetch` fills a row of each channel: three, or one if the pixels are `grey`.
    pub fn strip(
        &self,
        (top, grey): (usize, bool),
        fetch: &mut dyn FnMut(usize, &mut [&mut [u8]]),
        space: &mut Workspace,
        out: &mut Vec<u8>,
    ) {
        let rows = self.strip_rows().min(self.height - top);
        let stride = stride_for(self.padded_width());
        if grey {
            for (y, row) in space.luma.chunks_mut(stride).take(rows).enumerate() {
                fetch(top + y, &mut [&mut row[..self.width]]);
                self.pad(row);
            }
        } else {
            self.fetch_colour((top, rows), fetch, space);
        }
        repeat_last_row(&mut space.luma[..self.strip_rows() * stride], stride, rows);
        let writer = self.code(space, grey);
        stuff(writer.finish(&mut space.coded), out);
        let restart = marker::FIRST_RESTART + (top / self.strip_rows() % 8) as u8;
        out.extend([
            0xff,
            if top + rows == self.height {
                marker::END
            } else {
                restart
            },
        ]);
    }

    fn pad(&self, row: &mut [u8]) {
        let last = row[self.width - 1];
        row[self.width..self.padded_width()].fill(last);
    }

    fn fetch_colour(
        &self,
        (top, rows): (usize, usize),
        fetch: &mut dyn FnMut(usize, &mut [&mut [u8]]),
        space: &mut Workspace,
    ) {
        let width = self.padded_width();
        let (stride, chroma_stride) = (stride_for(width), stride_for(width / self.stretch()));
        let stretch = self.stretch();
        for y in (0..rows).step_by(stretch) {
            let count = stretch.min(rows - y);
            for (row, rgb) in (top + y..).zip(&mut space.rgb[..count]) {
                fetch(
                    row,
                    &mut rgb.each_mut().map(|channel| &mut channel[..self.width]),
                );
                rgb.iter_mut().for_each(|channel| self.pad(channel));
            }
            let rgb = [0, count - 1].map(|y| space.rgb[y].each_ref().map(Vec::as_slice));
            let (upper, lower) = space.luma[y * stride..].split_at_mut(stride);
            let luma = [&mut upper[..width], &mut lower[..width]];
            let chroma = space
                .chroma
                .each_mut()
                .map(|c| &mut c[y / stretch * chroma_stride..]);
            if self.sampling == Sampling::Halved {
                subsample(level(), rgb, Rows { luma, chroma });
            } else {
                let ([y, _], [cb, cr]) = (luma, chroma);
                convert(rgb[0], [y, cb, cr]);
            }
        }
        for chroma in &mut space.chroma {
            repeat_last_row(chroma, chroma_stride, rows.div_ceil(stretch));
        }
    }

    /// Transforms the samples of a strip and writes their codes to `space.coded`.
    fn code(&self, space: &mut Workspace, grey: bool) -> Writer {
        let width = self.padded_width();
        let (stride, chroma_stride) = (stride_for(width), stride_for(width / self.stretch()));
        let [luma_steps, chroma_steps] = &self.quantisers;
        // The upper and lower row of luma, then Cb and Cr, which stay zero for grey pixels.
        let mut batch = [[Quantised::ZERO; BATCH]; 4];
        let (mut writer, mut dc) = (Writer::default(), [0; 3]);
        for left in (0..self.width).step_by(8 * BATCH) {
            let pixels = (self.width - left).min(8 * BATCH);
            let (luma, chroma) = batch.split_at_mut(2);
            for (y, blocks) in (0..self.strip_rows()).step_by(8).zip(luma) {
                let blocks = &mut blocks[..pixels.div_ceil(8).next_multiple_of(GROUP)];
                dct::forward(
                    level(),
                    &space.luma[y * stride + left..],
                    stride,
                    luma_steps,
                    blocks,
                );
            }
            for (samples, blocks) in space.chroma.iter().zip(chroma).filter(|_| !grey) {
                let blocks =
                    &mut blocks[..pixels.div_ceil(self.strip_rows()).next_multiple_of(GROUP)];
                dct::forward(
                    level(),
                    &samples[left / self.stretch()..],
                    chroma_stride,
                    chroma_steps,
                    blocks,
                );
            }
            let room = writer.len + 4 * BATCH * BLOCK_ROOM;
            if space.coded.len() < room {
                space.coded.resize(2 * room, 0);
            }
            let blocks = batch.each_ref().map(|row| row.as_slice());
            let units = pixels.div_ceil(self.strip_rows());
            writer = self.write_units(blocks, units, writer, &mut dc, &mut space.coded);
        }
        writer
    }

    fn write_units(
        &self,
        blocks: [&[Quantised]; 4],
        units: usize,
        writer: Writer,
        dc: &mut [i16; 3],
        coded: &mut [u8],
    ) -> Writer {
        // For each block of a unit: its row of the batch, its place among how many, its component.
        let order: &[[usize; 4]] = match self.sampling {
            Sampling::Halved => &[
                [0, 0, 2, 0],
                [0, 1, 2, 0],
                [1, 0, 2, 0],
                [1, 1, 2, 0],
                [2, 0, 1, 1],
                [3, 0, 1, 2],
            ],
            Sampling::Full => &[[0, 0, 1, 0], [2, 0, 1, 1], [3, 0, 1, 2]],
            Sampling::Grey => &[[0, 0, 1, 0]],
        };
        vectorised(
            #[inline(always)]
            move || {
                let mut writer = writer;
                for unit in 0..units {
                    for &[row, place, across, component] in order {
                        let block = &blocks[row][unit * across + place];
                        let codes = &self.codes[component.min(1)];
                        writer.block(block, codes, &mut dc[component], coded);
                    }
                }
                writer
            },
        )
    }
}

/// Fills the rows after the first `rows` with copies of the last of those.
fn repeat_last_row(samples: &mut [u8], stride: usize, rows: usize) {
    let (filled, rest) = samples.split_at_mut(rows * stride);
    for row in rest.chunks_mut(stride) {
        row.copy_from_slice(&filled[(rows - 1) * stride..]);
    }
}
