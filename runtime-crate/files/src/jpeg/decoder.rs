//! Decodes a JPEG file one strip at a time.

use super::bits::Bits;
use super::dct::{self, Block, GROUP};
use super::huffman_decode::{BlockCode, Code};
use super::layout::Layout;
use super::parse::{Contents, Scan, parse};
use super::progressive::State;
use super::scans;
use crate::fault::Fault;
use crate::{buffer, limit};
use vsc_system::simd::{level, vectorised};

/// Units decoded between transforms: few enough that their blocks stay in the nearest cache.
const BATCH: usize = 8;

/// A parsed file and how far its decoding has come.
pub(super) struct Decoder {
    file: Vec<u8>,
    contents: Contents,
    next_strip: usize,
    /// The layout of the strips, if they hold a sample for each block.
    means: Option<Layout>,
    /// A batch of blocks of each component, or all of them if the file has several scans.
    blocks: Vec<Blocks>,
    /// The codes and progress of the file's only scan, if it is sequential.
    streaming: Option<(Vec<BlockCode>, Progress)>,
}

/// Rows of blocks.
struct Blocks {
    all: Vec<i16>,
    /// The length of a row. It is a multiple of [`GROUP`].
    across: usize,
}

impl Blocks {
    #[inline(always)]
    fn row(&mut self, row: usize) -> &mut [Block] {
        &mut self.all.as_chunks_mut().0[row * self.across..][..self.across]
    }
}

/// How far a scan has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    state: State,
    next_interval: usize,
    units_left: usize,
}

impl Progress {
    /// Moves on to the next unit, which may lie in the next restart interval.
    #[inline(always)]
    fn start_unit(&mut self, scan: &Scan) -> Result<(), Fault> {
        if self.units_left == 0 {
            self.check()?;
            let data = scan.intervals.get(self.next_interval);
            self.state = State::default();
            self.state.bits = Bits::new(data.ok_or(Fault::Truncated)?);
            self.next_interval += 1;
            self.units_left = scan.interval_units;
        }
        self.units_left -= 1;
        Ok(())
    }

    /// Checks that a scan did not end in the padding of a file without an end marker.
    fn check_end(&self, contents: &Contents, file: &[u8]) -> Result<(), Fault> {
        if !contents.ended && self.state.bits.is_amid_zeros(file) {
            return Err(Fault::Truncated);
        }
        Ok(())
    }

    #[inline(always)]
    fn check(&self) -> Result<(), Fault> {
        if self.state.bits.overran() {
            return Err(Fault::Truncated);
        }
        Ok(())
    }
}

#[cold]
fn bad_code(progress: Progress) -> Fault {
    let damaged = || Fault::Damaged("invalid code in the JPEG data".into());
    progress.check().err().unwrap_or_else(damaged)
}

/// Decodes `units` units of `scan`, into row `row` of the units of `blocks`.
#[inline(always)]
fn decode_units(
    (layout, scan): (&Layout, &Scan),
    (row, units): (usize, usize),
    blocks: &mut [Blocks],
    progress: &mut Progress,
    mut decode: impl FnMut(&mut State, usize, &mut Block) -> Option<()>,
) -> Result<(), Fault> {
    // A copy can live in registers.
    let mut now = *progress;
    for unit in 0..units {
        now.start_unit(scan)?;
        for (index, part) in scan.parts.iter().enumerate() {
            let component = &layout.components[part.component];
            let (across, down) = match scan.parts.len() {
                1 => (1, 1),
                _ => (component.across, component.down),
            };
            for y in row * down..(row + 1) * down {
                for block in &mut blocks[part.component].row(y)[unit * across..][..across] {
                    if decode(&mut now.state, index, block).is_none() {
                        return Err(bad_code(now));
                    }
                }
            }
        }
    }
    *progress = now;
    progress.check()
}

fn block_codes(scan: &Scan) -> Vec<BlockCode> {
    let codes = scan.parts.iter();
    codes
        .map(|part| BlockCode::new(&part.dc, &part.ac))
        .collect()
}

fn decode_sequential(
    source: (&Layout, &Scan),
    place: (usize, usize),
    (codes, file): (&[BlockCode], &[u8]),
    blocks: &mut [Blocks],
    progress: &mut Progress,
) -> Result<(), Fault> {
    vectorised(
        #[inline(always)]
        || {
            decode_units(
                source,
                place,
                blocks,
                progress,
                #[inline(always)]
                |state, part, block| {
                    codes[part].decode(block, &mut state.dc[part], &mut state.bits, file)
                },
            )
        },
    )
}

fn decode_progressive(
    (layout, scan): (&Layout, &Scan),
    place: (usize, usize),
    (codes, file): (&[Code], &[u8]),
    blocks: &mut [Blocks],
    progress: &mut Progress,
) -> Result<(), Fault> {
    vectorised(
        #[inline(always)]
        || {
            decode_units(
                (layout, scan),
                place,
                blocks,
                progress,
                #[inline(always)]
                |state, part, block| state.add_to(block, (scan, part, &codes[part]), file),
            )
        },
    )
}

impl Decoder {
    /// Checks that `file` is whole and not too large, and reads its headers.
    pub fn new(mut file: Vec<u8>) -> Result<Self, Fault> {
        let contents = parse(&mut file)?;
        let layout = &contents.layout;
        limit::check(layout.width, layout.height)?;
        scans::check_cost(&contents.scans, layout, contents.progressive)?;
        let streaming = match &contents.scans[..] {
            [scan] if !contents.progressive => Some((block_codes(scan), Progress::default())),
            _ => None,
        };
        let (units_across, units_down) = match streaming {
            Some(_) => (BATCH, 1),
            None => (layout.units_across.next_multiple_of(GROUP), layout.strips),
        };
        let blocks = layout.components.iter().map(|component| {
            let across = units_across * component.across;
            let all = buffer::zeroed(across * units_down * component.down * 64)?;
            Ok(Blocks { all, across })
        });
        Ok(Self {
            blocks: blocks.collect::<Result<_, Fault>>()?,
            file,
            contents,
            next_strip: 0,
            means: None,
            streaming,
        })
    }

    pub fn contents(&self) -> &Contents {
        &self.contents
    }

    /// From now on a strip holds only the mean of each block, which needs no transform.
    pub fn keep_only_means(&mut self) {
        self.means = Some(self.contents.layout.reduced(8));
    }

    /// Decodes the next strip, as [`Layout`] describes it.
    pub fn next_strip(&mut self, strip: &mut [u8]) -> Result<(), Fault> {
        if self.streaming.is_none() && self.next_strip == 0 {
            self.decode_all_scans()?;
        }
        let contents = &self.contents;
        let units = contents.layout.units_across;
        if let Some((codes, progress)) = &mut self.streaming {
            let source = (&contents.layout, &contents.scans[0]);
            for first in (0..units).step_by(BATCH) {
                let count = BATCH.min(units - first);
                let blocks = &mut self.blocks;
                decode_sequential(source, (0, count), (codes, &self.file), blocks, progress)?;
                transform(
                    (contents, self.means.as_ref()),
                    blocks,
                    0,
                    (first, count),
                    strip,
                );
            }
            if self.next_strip + 1 == contents.layout.strips {
                progress.check_end(contents, &self.file)?;
            }
        } else {
            transform(
                (contents, self.means.as_ref()),
                &mut self.blocks,
                self.next_strip,
                (0, units),
                strip,
            );
        }
        self.next_strip += 1;
        Ok(())
    }

    fn decode_all_scans(&mut self) -> Result<(), Fault> {
        let (layout, file, blocks) = (&self.contents.layout, &self.file, &mut self.blocks);
        for scan in &self.contents.scans {
            // A scan of one component leaves out the blocks that only pad its units.
            let (units, rows) = match &scan.parts[..] {
                [part] => {
                    let component = &layout.components[part.component];
                    (component.width.div_ceil(8), component.height.div_ceil(8))
                }
                _ => (layout.units_across, layout.strips),
            };
            let (source, progress) = ((layout, scan), &mut Progress::default());
            if self.contents.progressive {
                let is_dc = scan.band.start == 0;
                let specs = scan.parts.iter().map(|p| if is_dc { &p.dc } else { &p.ac });
                let codes: Vec<_> = specs.map(Code::new).collect();
                for row in 0..rows {
                    decode_progressive(source, (row, units), (&codes, file), blocks, progress)?;
                }
            } else {
                let codes = block_codes(scan);
                for row in 0..rows {
                    decode_sequential(source, (row, units), (&codes, file), blocks, progress)?;
                }
            }
            progress.check_end(&self.contents, file)?;
        }
        Ok(())
    }
}

/// Turns `count` units of row `row` of `blocks` into the samples of `strip` from unit `first` on.
fn transform(
    (contents, means): (&Contents, Option<&Layout>),
    blocks: &mut [Blocks],
    row: usize,
    (first, count): (usize, usize),
    strip: &mut [u8],
) {
    let layout = means.unwrap_or(&contents.layout);
    let components = layout.components.iter().zip(&contents.steps);
    for ((component, steps), blocks) in components.zip(blocks) {
        for y in 0..component.down {
            let blocks = blocks.row(row * component.down + y);
            let corner =
                component.offset + layout.block * (y * component.stride + first * component.across);
            if means.is_some() {
                let blocks = &mut blocks[..count * component.across];
                for (out, block) in strip[corner..].iter_mut().zip(blocks) {
                    let eighths = i32::from(block[0]) * i32::from(steps[0]);
                    *out = (((eighths + 4) >> 3) + 128).clamp(0, 255) as u8;
                    *block = [0; 64];
                }
                continue;
            }
            let blocks = &mut blocks[..(count * component.across).next_multiple_of(GROUP)];
            dct::inverse(
                level(),
                blocks,
                steps,
                &mut strip[corner..],
                component.stride,
            );
        }
    }
}
