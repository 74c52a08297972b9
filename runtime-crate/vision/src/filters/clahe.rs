//! Contrast-limited adaptive histogram equalisation. The arithmetic is OpenCV's, rounding included.

use ndarray::Array2;
use std::ops::Range;
use vsc_core::rows::convert::pixels;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Number, Result, Source};
use vsc_imaging::histogram::{LEVELS, Tally};
use vsc_imaging::plane::{Collected, Grid};
use vsc_system::alloc::Scratch;
use vsc_system::parallel::{self, Effort};
use vsc_system::simd::multiversion;

const MOST_TILES: i32 = 256;

type Curve = [u8; LEVELS];

/// Equalises the values, as they would be saved, in `tiles` by `tiles` parts, and blends between
/// those. No level counts for more than `clip` times the average, unless `clip` is 0.
///
/// ```
/// use vsc_runtime::{array, clahe};
/// assert_eq!(clahe(&array![[10, 11], [12, 12]], 0.0, 1), array![[64.0, 128.0], [255.0, 255.0]]);
/// ```
///
/// # Panics
/// If `clip` is negative, or `tiles` is not from 1 to 256.
#[track_caller]
pub fn clahe(source: impl Source<Elem: Number>, clip: f64, tiles: i32) -> Array2<f64> {
    lazy_clahe(source, clip, tiles).eval()
}

/// `clahe`, computed as it is read. The source is read at once.
///
/// # Panics
/// If `clip` is negative, or `tiles` is not from 1 to 256.
#[track_caller]
pub fn lazy_clahe<'a>(
    source: impl Source<Elem: Number> + 'a,
    clip: f64,
    tiles: i32,
) -> Lazy<'a, f64> {
    equalised(pixels(source), clip, tiles)
}

#[track_caller]
fn equalised(source: Lazy<'_, u8>, clip: f64, tiles: i32) -> Lazy<'_, f64> {
    assert!(
        clip >= 0.0,
        "clahe: clip must not be negative, but is {clip:?}"
    );
    assert!(
        (1..=MOST_TILES).contains(&tiles),
        "clahe: tiles must be from 1 to {MOST_TILES}, but is {tiles}"
    );
    let ((rows, cols), tiles) = (source.size(), tiles as usize);
    // Unless both sides divide evenly, both are extended by mirroring.
    let extra = usize::from(rows % tiles != 0 || cols % tiles != 0);
    let tile = (rows / tiles + extra, cols / tiles + extra);
    let input = Collected::new(source);
    let mut curves = vec![[0; LEVELS]; if rows * cols == 0 { 0 } else { tiles * tiles }];
    let height = Effort::new(2, 0).band_height((curves.len(), tile.0 * tile.1));
    parallel::bands_mut(&mut curves, 1, height, &|bands| {
        for (index, curve) in bands.flat_map(|(indices, band)| indices.zip(band)) {
            let (top, left) = (index / tiles * tile.0, index % tiles * tile.1);
            *curve = curve_for(
                counts(input.grid(), top..top + tile.0, left..left + tile.1),
                clip,
            );
        }
    });
    Lazy::new(
        (rows, cols),
        Effort::new(8, 0),
        Clahe {
            input,
            curves,
            tiles,
            tile,
        },
    )
}

fn counts(grid: Grid<'_, u8>, rows: Range<usize>, cols: Range<usize>) -> [u64; LEVELS] {
    let mirrored = |index: usize, len: usize| {
        let period = (2 * len - 2).max(1);
        (index % period).min(period - index % period)
    };
    let mut tally = Tally::default();
    for r in rows {
        let row = grid.row(mirrored(r, grid.rows));
        tally.add(&row[cols.start.min(grid.cols)..cols.end.min(grid.cols)]);
        for c in cols.start.max(grid.cols)..cols.end {
            tally.add(&[row[mirrored(c, grid.cols)]]);
        }
    }
    tally.counts()
}

fn curve_for(mut counts: [u64; LEVELS], clip: f64) -> Curve {
    let area: u64 = counts.iter().sum();
    if clip > 0.0 {
        let limit = ((clip * area as f64 / LEVELS as f64) as u64).max(1);
        let excess: u64 = counts.iter().map(|count| count.saturating_sub(limit)).sum();
        let (each, rest) = (excess / LEVELS as u64, excess as usize % LEVELS);
        counts = counts.map(|count| count.min(limit) + each);
        for count in counts.iter_mut().step_by(LEVELS / rest.max(1)).take(rest) {
            *count += 1;
        }
    }
    let (scale, mut running) = (255.0 / area as f32, 0);
    counts.map(|count| {
        running += count;
        (running as f32 * scale).round_ties_even() as u8
    })
}

struct Clahe<'a> {
    input: Collected<'a, u8>,
    curves: Vec<Curve>,
    tiles: usize,
    tile: (usize, usize),
}

/// How many tiles have their centres up to this row or column, and how far it is to the next one.
fn between(index: usize, side: usize) -> (usize, f32) {
    let position = index as f32 * (1.0 / side as f32) - 0.5;
    (
        (position.floor() + 1.0) as usize,
        position - position.floor(),
    )
}

impl Clahe<'_> {
    /// For each level, its four results in the tiles round a cell, as the bytes of a word.
    fn corners(&self, down: usize, across: usize) -> [u32; LEVELS] {
        let pair =
            |cell: usize| [cell.saturating_sub(1), cell].map(|tile| tile.min(self.tiles - 1));
        let ([top, bottom], [left, right]) = (pair(down), pair(across));
        let [a, b, c, d] = [(top, left), (top, right), (bottom, left), (bottom, right)]
            .map(|(r, c)| &self.curves[r * self.tiles + c]);
        std::array::from_fn(|level| u32::from_le_bytes([a[level], b[level], c[level], d[level]]))
    }
}

impl Recipe<f64> for Clahe<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let grid = self.input.grid();
        let (cells, shares): (Vec<usize>, Vec<f32>) =
            (0..grid.cols).map(|c| between(c, self.tile.1)).unzip();
        let spans: Vec<(usize, usize)> = cells
            .chunk_by(|a, b| a == b)
            .map(|span| (span[0], span.len()))
            .collect();
        let (mut tables, mut held, mut corners) = (Vec::new(), None, Scratch::new(grid.cols));
        Box::new(move |r, out| {
            let (down, share) = between(r, self.tile.0);
            if held.replace(down) != Some(down) {
                tables = spans
                    .iter()
                    .map(|&(across, _)| self.corners(down, across))
                    .collect();
            }
            let mut start = 0;
            for (table, &(_, len)) in tables.iter().zip(&spans) {
                look_up(&grid.row(r)[start..][..len], table, &mut corners[start..]);
                start += len;
            }
            blend(&corners, &shares, share, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.input.source.wait()
    }
}

/// Plain loads, which are faster than a vector gather.
fn look_up(levels: &[u8], table: &[u32; LEVELS], out: &mut [u32]) {
    for (out, &level) in out.iter_mut().zip(levels) {
        *out = table[usize::from(level)];
    }
}

multiversion! {
    fn blend(corners: &[u32], across: &[f32], down: f32, out: &mut [f64]) {
        for ((out, &corners), &across) in out.iter_mut().zip(corners).zip(across) {
            let corner = |which: u32| (corners >> (8 * which) & 0xff) as f32;
            let mix = |from: f32, to: f32, share: f32| from * (1.0 - share) + to * share;
            let value = mix(mix(corner(0), corner(1), across), mix(corner(2), corner(3), across), down);
            *out = value.round_ties_even().into();
        }
    }
}
