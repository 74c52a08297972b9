//! Puts a page together from its strips or tiles, on every core.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use super::compression::Compression;
use super::directory::Directory;
use super::line::{self, Depth};
use super::{colour, tag};
use crate::fault::Fault;
use crate::raster::{Raster, copy_samples};
use crate::{buffer, jpeg, limit};
use vsc_imaging::bytes::planes::DECODING;
use vsc_system::parallel;

/// The strips or tiles of a page.
pub(super) struct Chunks<'a> {
    /// The rows and columns of the page, and of each chunk.
    pub size: (usize, usize),
    chunk: (usize, usize),
    pub channels: usize,
    /// One, or else each channel has chunks of its own.
    planes: usize,
    pub depth: Depth,
    pub compression: Compression,
    /// Whether the bits of each stored byte are in reverse order.
    reversed: bool,
    /// The pixels down and across that share their chroma.
    subsampling: (usize, usize),
    jpeg_tables: &'a [u8],
    pub jpeg_gives_rgb: bool,
    /// Row by row, for each plane in turn.
    data: Vec<&'a [u8]>,
}

impl<'a> Chunks<'a> {
    pub fn new(directory: &Directory<'a>) -> Result<Self, Fault> {
        let size = (
            directory.required(tag::HEIGHT, "height")?,
            directory.required(tag::WIDTH, "width")?,
        );
        let compression = Compression::of(directory)?;
        let channels = directory.number(tag::CHANNELS).unwrap_or(1).max(1);
        limit::count_samples(size, channels)?;
        let given = |tag| directory.number(tag).filter(|&number| number > 0);
        let is_whole = compression == Compression::OldJpeg;
        let chunk = match (given(tag::TILE_HEIGHT), given(tag::TILE_WIDTH)) {
            _ if is_whole => size,
            (Some(rows), Some(cols)) => (rows.min(size.0), cols),
            _ => (given(tag::STRIP_ROWS).unwrap_or(size.0).min(size.0), size.1),
        };
        limit::count_samples(chunk, channels)?;
        let planes = if given(tag::PLANAR) == Some(2) && !is_whole {
            channels
        } else {
            1
        };
        let depth = Depth::new(directory, channels, compression.predicts())?;

        let is_jpeg = is_whole || compression == Compression::Jpeg;
        let is_ycbcr = given(tag::PHOTOMETRIC) == Some(colour::YCBCR) && channels == 3;
        let jpeg_gives_rgb = channels == 3 && (is_whole || is_jpeg && is_ycbcr && planes == 1);
        let subsampling = match directory.reals(tag::SUBSAMPLING).unwrap_or([2.0; 2]) {
            _ if !is_ycbcr || jpeg_gives_rgb => (1, 1),
            [across, down] => (down as usize, across as usize),
        };
        if ![subsampling.0, subsampling.1]
            .iter()
            .all(|factor| (1..=4).contains(factor))
        {
            return Err(Fault::invalid("TIFF subsampling"));
        } else if (is_jpeg || subsampling != (1, 1)) && depth.bits != 8 {
            let what = format!("TIFF with {}-bit JPEG or subsampled colour", depth.bits);
            return Err(Fault::Unsupported(what));
        } else if matches!(compression, Compression::Fax(_))
            && (depth.bits, channels) != (1, planes)
        {
            return Err(Fault::invalid("depth for a TIFF with fax coding"));
        }
        let count = size.0.div_ceil(chunk.0) * size.1.div_ceil(chunk.1) * planes;
        Ok(Self {
            size,
            chunk,
            channels,
            planes,
            depth,
            compression,
            reversed: given(tag::FILL_ORDER) == Some(2) && !is_jpeg,
            subsampling,
            jpeg_tables: directory.bytes(tag::JPEG_TABLES).unwrap_or_default(),
            jpeg_gives_rgb,
            data: if is_whole {
                vec![old_jpeg(directory)?]
            } else {
                locate(directory, count)?
            },
        })
    }

    pub fn read_into(&self, raster: &mut Raster) -> Result<(), Fault> {
        let row_len = raster.row_len();
        let height = DECODING
            .then(8, 0)
            .band_height(self.size)
            .next_multiple_of(self.chunk.0);
        // The topmost fault is reported, whichever thread meets one first.
        let faults = Mutex::new(Vec::new());
        parallel::bands_mut(&mut raster.bytes, row_len, height, &|bands| {
            let mut room = Vec::new();
            for (rows, band) in bands {
                let parts = band.chunks_mut(self.chunk.0 * row_len);
                let mut parts = (rows.start / self.chunk.0..).zip(parts);
                let read = parts.try_for_each(|(down, out)| self.read_across(down, &mut room, out));
                if let Err(fault) = read {
                    let mut faults = faults.lock().unwrap_or_else(PoisonError::into_inner);
                    faults.push((rows.start, fault));
                }
            }
        });
        let faults = faults.into_inner().unwrap_or_else(PoisonError::into_inner);
        faults
            .into_iter()
            .min_by_key(|fault| fault.0)
            .map_or(Ok(()), |fault| Err(fault.1))
    }

    /// Fills the rows that the chunks of row number `down` cover.
    fn read_across(&self, down: usize, room: &mut Vec<u8>, out: &mut [u8]) -> Result<(), Fault> {
        let (len, channels) = (self.depth.sample.bytes(), self.channels / self.planes);
        let (pixel_len, cols) = (self.channels * len, self.chunk.1);
        let row_len = self.size.1 * pixel_len;
        let across = self.size.1.div_ceil(cols);
        let packed_len = (cols * channels * self.depth.bits).div_ceil(8);
        let (mut samples, mut spare) = (buffer::zeroed(cols * channels * len)?, Vec::new());
        let mut depth = self.depth;
        if self.subsampling != (1, 1) {
            depth.predictor = line::NO_PREDICTOR;
        }
        for (plane, chunks) in self.data.chunks(self.data.len() / self.planes).enumerate() {
            for (index, &data) in chunks[down * across..][..across].iter().enumerate() {
                let packed = self.packed(data, plane, out.len() / row_len, room)?;
                for (packed, out) in packed.chunks(packed_len).zip(out.chunks_mut(row_len)) {
                    depth.decode(packed, channels, &mut spare, &mut samples);
                    let out = &mut out[index * cols * pixel_len + plane * len..];
                    if self.planes == 1 {
                        let visible = samples.len().min(out.len());
                        out[..visible].copy_from_slice(&samples[..visible]);
                    } else {
                        copy_samples((&samples, 1), (out, self.channels), len);
                    }
                }
            }
        }
        Ok(())
    }

    /// The first `rows` of a chunk as they would be without compression or subsampling.
    fn packed<'r>(
        &self,
        data: &'r [u8],
        plane: usize,
        rows: usize,
        room: &'r mut Vec<u8>,
    ) -> Result<&'r [u8], Fault> {
        let (cols, channels) = (self.chunk.1, self.channels / self.planes);
        let (down, across) = self.subsampling;
        if self.subsampling == (1, 1) {
            return self.expanded(data, (rows, cols), channels, room);
        }
        // Each unit holds its lumas, then Cb and Cr. Or each of the three has a plane.
        let (down, across) = if self.planes > 1 && plane == 0 {
            (1, 1)
        } else {
            (down, across)
        };
        let unit_len = if self.planes > 1 {
            1
        } else {
            down * across + 2
        };
        let units = (rows.div_ceil(down), cols.div_ceil(across));
        let mut stored = self.expanded(data, units, unit_len, room)?.to_vec();
        if self.depth.predictor == line::DIFFERENCES {
            // As libtiff has it, the predictor knows nothing of units.
            let len = units.1 * unit_len / if self.planes > 1 { 1 } else { down };
            stored
                .chunks_mut(len)
                .for_each(|row| line::add_up(row, channels, 1));
        }
        *room = buffer::zeroed(rows * cols * channels)?;
        for (y, out) in room.chunks_mut(cols * channels).enumerate() {
            for (x, out) in out.chunks_mut(channels).enumerate() {
                let unit = &stored[(y / down * units.1 + x / across) * unit_len..][..unit_len];
                out.copy_from_slice(&unit[unit_len - channels..]);
                if channels > 1 {
                    out[0] = unit[y % down * across + x % across];
                }
            }
        }
        Ok(room)
    }

    /// Decompresses rows of pixels of `channels` samples.
    fn expanded<'r>(
        &self,
        data: &'r [u8],
        (rows, cols): (usize, usize),
        channels: usize,
        room: &'r mut Vec<u8>,
    ) -> Result<&'r [u8], Fault> {
        let len = rows * (cols * channels * self.depth.bits).div_ceil(8);
        if self.compression == Compression::None && !self.reversed {
            return data.get(..len).ok_or(Fault::Truncated);
        }
        if room.len() < len {
            *room = buffer::zeroed(len)?;
        }
        let out = &mut room[..len];
        if let Compression::Jpeg | Compression::OldJpeg = self.compression {
            let tables = self
                .jpeg_tables
                .strip_suffix(b"\xff\xd9")
                .unwrap_or(self.jpeg_tables);
            jpeg::decode_part(
                [tables, data].concat(),
                (cols, channels),
                self.jpeg_gives_rgb,
                out,
            )?;
        } else {
            let data: Cow<'_, [u8]> = match self.reversed {
                true => data.iter().map(|byte| byte.reverse_bits()).collect(),
                false => data.into(),
            };
            self.compression.expand(&data, cols, out)?;
        }
        Ok(out)
    }
}

/// The data of the first `count` chunks. One whose length is not given runs up to the next.
fn locate<'a>(directory: &Directory<'a>, count: usize) -> Result<Vec<&'a [u8]>, Fault> {
    let list = |tags: [u16; 2]| {
        let tag = tags[usize::from(directory.number(tags[0]).is_none())];
        directory.numbers(tag).take(count).collect::<Vec<_>>()
    };
    let offsets = list([tag::TILE_OFFSETS, tag::STRIP_OFFSETS]);
    let lengths = list([tag::TILE_LENGTHS, tag::STRIP_LENGTHS]);
    if offsets.len() < count || offsets.contains(&0) {
        return Err(Fault::Damaged(
            "the TIFF lacks some of its strips or tiles".into(),
        ));
    }
    let mut sorted = offsets.clone();
    sorted.sort_unstable();
    let data = offsets.iter().enumerate().map(|(index, &at)| {
        let rest = directory.file.bytes.get(at..).ok_or(Fault::Truncated)?;
        let next = || Some(sorted.get(sorted.partition_point(|&other| other <= at))? - at);
        let len = lengths
            .get(index)
            .copied()
            .filter(|&len| len > 0)
            .or_else(next);
        Ok(len.and_then(|len| rest.get(..len)).unwrap_or(rest))
    });
    data.collect()
}

fn old_jpeg<'a>(directory: &Directory<'a>) -> Result<&'a [u8], Fault> {
    let starts = [tag::OLD_JPEG_OFFSET, tag::STRIP_OFFSETS].into_iter();
    let mut streams = starts.filter_map(|tag| directory.file.bytes.get(directory.number(tag)?..));
    let lacking = || Fault::Unsupported("TIFF with old-style JPEG in separate parts".into());
    streams
        .find(|stream| stream.starts_with(b"\xff\xd8"))
        .ok_or_else(lacking)
}
