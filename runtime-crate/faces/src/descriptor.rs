//! Describes a face as a dense grid of patches, each a set of histograms of gradient directions.
//!
//! When two faces are compared, each patch may shift a little to find its match. That absorbs changes
//! of pose and expression, and the detector's uncertainty about the box.

use super::photo::{Beyond, Face, Photo, close_up};
use ndarray::Array2;
use std::f64::consts::TAU;
use std::ops::Range;
use vsc_system::simd::multiversion;

/// The side of the detector's box in the portrait, which also takes in the hair and the jaw.
const FACE_SIDE: usize = 48;
const PORTRAIT: (usize, usize) = (72, 56);
/// How far the portrait's centre is above the box's, as a fraction of the side.
const RAISED: f64 = 0.15;
const SIZES: [f64; 3] = [1.0, 0.89, 1.12];
const DIRECTIONS: usize = 8;
/// The pixels between neighbouring patches, and between the cells of one patch.
const STEP: usize = 2;
const CELL: usize = 4;
/// The cells along a side of a patch.
const CELLS: usize = 3;
const GRID: (usize, usize) = (
    (PORTRAIT.0 - (CELLS - 1) * CELL) / STEP,
    (PORTRAIT.1 - (CELLS - 1) * CELL) / STEP,
);
/// How many steps a patch may shift.
const SHIFT: usize = 3;
/// A gradient of about this many grey levels per pixel is noise, and is not amplified.
const NOISE: f64 = 1.0;

type Cell = [f64; DIRECTIONS];
type Patch = [u8; CELLS * CELLS * DIRECTIONS];

pub(super) struct Descriptor {
    patches: Vec<Patch>,
    /// The rows and columns of the patches that the photo shows. A tight crop lacks the outer ones.
    rows: Range<usize>,
    cols: Range<usize>,
}

impl Descriptor {
    pub(super) fn new(photo: &Photo, face: Face) -> Self {
        let (portrait, rows, cols) = portrait(photo, face);
        Self::of_portrait(&portrait, rows, cols)
    }

    /// The face at several sizes, since the detector's is only good to about a tenth, and mirrored.
    pub(super) fn views(photo: &Photo, face: Face) -> Vec<Self> {
        let sized = |factor: &f64| Face {
            side: face.side * factor,
            ..face
        };
        SIZES
            .iter()
            .flat_map(|factor| Self::with_mirror_image(photo, sized(factor)))
            .collect()
    }

    /// Faces are nearly symmetric, so a mirror image stands in for a turn or a light the other way.
    fn with_mirror_image(photo: &Photo, face: Face) -> [Self; 2] {
        let (portrait, rows, cols) = portrait(photo, face);
        let mirrored = PORTRAIT.1 - cols.end..PORTRAIT.1 - cols.start;
        [
            Self::of_portrait(&portrait, rows.clone(), cols),
            Self::of_portrait(&vsc_imaging::flip(&portrait, "horizontal"), rows, mirrored),
        ]
    }

    fn of_portrait(portrait: &Photo, rows: Range<usize>, cols: Range<usize>) -> Self {
        let cells = cells(portrait);
        let patches = ndarray::indices(GRID)
            .into_iter()
            .map(|(r, c)| patch(&cells, r, c))
            .collect();
        let within = |pixels: Range<usize>| {
            pixels.start.div_ceil(STEP)..pixels.end.saturating_sub((CELLS - 1) * CELL) / STEP
        };
        Self {
            patches,
            rows: within(rows),
            cols: within(cols),
        }
    }

    /// For every other patch of this face, how unlike it the best match in `other` is, if `other`
    /// shows that part.
    pub(super) fn mismatches(&self, other: &Self) -> Vec<Option<u32>> {
        let near = |at: usize, shown: &Range<usize>| {
            shown
                .contains(&at)
                .then(|| at.saturating_sub(SHIFT).max(shown.start)..shown.end.min(at + SHIFT + 1))
        };
        let mismatch = |(r, c): (usize, usize)| {
            Some(best_match(
                &self.patches[r * GRID.1 + c],
                &other.patches,
                near(r, &other.rows)?,
                near(c, &other.cols)?,
            ))
        };
        let places = self
            .rows
            .clone()
            .step_by(2)
            .flat_map(|r| self.cols.clone().step_by(2).map(move |c| (r, c)));
        places.map(mismatch).collect()
    }
}

/// The face at a standard size, and the rows and columns of that which lie inside the photo.
fn portrait(photo: &Photo, face: Face) -> (Photo, Range<usize>, Range<usize>) {
    let raised = Face {
        y: face.y - RAISED * face.side,
        ..face
    };
    let (portrait, [(across, down), (left, top)]) =
        close_up(photo, raised, FACE_SIDE, PORTRAIT, Beyond::Edge);
    let inside = |start: f64, factor: f64, len: usize, limit: usize| {
        let [first, end] =
            [0.0, len as f64].map(|edge| (((edge - start) / factor).round() as usize).min(limit));
        first..end
    };
    (
        portrait,
        inside(top, down, photo.nrows(), PORTRAIT.0),
        inside(left, across, photo.ncols(), PORTRAIT.1),
    )
}

/// The strength of the gradient in each direction, round every [`STEP`]th pixel.
fn cells(portrait: &Photo) -> Array2<Cell> {
    let (rows, cols) = PORTRAIT;
    let at = |r: usize, c: usize| f64::from(portrait[[r.min(rows - 1), c.min(cols - 1)]]);
    let mut cells = Array2::from_elem((rows / STEP, cols / STEP), [0.0; DIRECTIONS]);
    // The cells that a pixel counts towards, and by how much.
    let shares = |pixel: usize, len: usize| {
        let cells = pixel.saturating_sub(CELL) / STEP..(len / STEP).min((pixel + CELL) / STEP + 1);
        cells.map(move |cell| {
            (
                cell,
                (1.0 - ((cell * STEP) as f64 + 0.5 - pixel as f64).abs() / CELL as f64).max(0.0),
            )
        })
    };
    for (r, c) in ndarray::indices(PORTRAIT) {
        let across = (at(r, c + 1) - at(r, c.saturating_sub(1))) / 2.0;
        let down = (at(r + 1, c) - at(r.saturating_sub(1), c)) / 2.0;
        let direction = (down.atan2(across) / TAU + 1.0) * DIRECTIONS as f64;
        let (strength, bin, next) = (across.hypot(down), direction as usize, direction.fract());
        for (row, row_share) in shares(r, rows) {
            for (col, col_share) in shares(c, cols) {
                let (cell, share) = (&mut cells[[row, col]], strength * row_share * col_share);
                cell[bin % DIRECTIONS] += share * (1.0 - next);
                cell[(bin + 1) % DIRECTIONS] += share * next;
            }
        }
    }
    cells
}

/// Dividing by the total removes contrast, and the root keeps one strong edge from ruling.
fn patch(cells: &Array2<Cell>, r: usize, c: usize) -> Patch {
    let cell = |index: usize| {
        &cells[[
            r + index / CELLS * (CELL / STEP),
            c + index % CELLS * (CELL / STEP),
        ]]
    };
    let total =
        (0..CELLS * CELLS).flat_map(cell).sum::<f64>() + NOISE * (CELLS * CELL).pow(2) as f64;
    std::array::from_fn(|i| (512.0 * (cell(i / DIRECTIONS)[i % DIRECTIONS] / total).sqrt()) as u8)
}

multiversion! {
    fn best_match(patch: &Patch, others: &[Patch], rows: Range<usize>, cols: Range<usize>) -> u32 {
        let mut best = u32::MAX;
        for row in rows {
            for other in &others[row * GRID.1..][cols.clone()] {
                let mut distance = 0;
                for (&a, &b) in patch.iter().zip(other) {
                    distance += (i32::from(a) - i32::from(b)).pow(2);
                }
                best = best.min(distance as u32);
            }
        }
        best
    }
}
