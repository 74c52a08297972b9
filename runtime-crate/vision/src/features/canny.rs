//! Canny's edge detector.

use crate::filters::over_zeros::blurred_over_zeros;
use crate::flood::{Flood, RowMarker};
use crate::sources::narrowed;
use ndarray::Array2;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_imaging::plane::Plane;
use vsc_imaging::sobel::gradient_at;
use vsc_system::alloc::Scratch;
use vsc_system::parallel::Effort;
use vsc_system::simd::multiversion;

/// The columns that are skipped together if the gradient is faint in all.
const BLOCK: usize = 64;

/// Thin edges: the ridges of the gradient, after a Gaussian blur, that reach `low` all along and
/// `high` somewhere. The gradient is that of `sobel`. The outermost elements are never edges.
///
/// ```
/// use vsc_runtime::{Array2, array, canny};
/// let ramp = Array2::from_shape_fn((3, 5), |(_, c)| [0, 0, 50, 100, 100][c]);
/// assert_eq!(canny(&ramp, 0.0, 50.0, 100.0).row(1), array![false, false, true, false, false]);
/// ```
///
/// # Panics
/// If `low` is above `high`, or `sigma` is not from 0 to a million.
#[track_caller]
pub fn canny(source: impl Source<Elem: Number>, sigma: f64, low: f64, high: f64) -> Array2<bool> {
    lazy_canny(source, sigma, low, high).eval()
}

/// `canny`, held as bits until it is read. The source is read at once.
///
/// # Panics
/// If `low` is above `high`, or `sigma` is not from 0 to a million.
#[track_caller]
pub fn lazy_canny<'a>(
    source: impl Source<Elem: Number> + 'a,
    sigma: f64,
    low: f64,
    high: f64,
) -> Lazy<'a, bool> {
    edges(Plane::of(source), sigma, low, high)
}

#[track_caller]
fn edges(plane: Plane<'_>, sigma: f64, low: f64, high: f64) -> Lazy<'_, bool> {
    assert!(
        low <= high,
        "canny: low must not be above high, but they are {low:?} and {high:?}"
    );
    let smooth = blurred_over_zeros(narrowed(plane), sigma, true);
    // Rounding leaves a trace of a gradient near the edge of a flat matrix.
    let low = low.max(1e-10);
    let effort = smooth.effort().then(40, 4);
    let mut flood = Flood::new(smooth.size(), effort, false, &|| {
        ridge_finder(&smooth, low, high)
    });
    flood.spread(true);
    Lazy::new(smooth.size(), Effort::new(1, 0), Edges { smooth, flood })
}

struct Edges<'a> {
    smooth: Lazy<'a, f64>,
    flood: Flood,
}

impl Recipe<bool> for Edges<'_> {
    fn start(&self) -> RowFiller<'_, bool> {
        Box::new(|r, out| self.flood.read(r, false, out))
    }

    fn wait(&self) -> Result<()> {
        self.smooth.wait()
    }
}

/// One row of the gradient.
struct Gradient {
    row: usize,
    across: Scratch<f64>,
    down: Scratch<f64>,
    length: Scratch<f64>,
}

fn ridge_finder<'a>(smooth: &'a Lazy<'_, f64>, low: f64, high: f64) -> RowMarker<'a> {
    let (rows, cols) = smooth.size();
    let mut ring = Ring::new(smooth, Border::Clamp, Reach::symmetric(1, 1));
    let mut held: [Gradient; 3] = std::array::from_fn(|_| Gradient {
        row: usize::MAX,
        across: Scratch::new(cols),
        down: Scratch::new(cols),
        length: Scratch::new(cols),
    });
    Box::new(move |r, weak, strong| {
        weak.fill(false);
        strong.fill(false);
        if r == 0 || r + 1 == rows || cols < 3 {
            return;
        }
        for row in r - 1..=r + 1 {
            let slot = &mut held[row % 3];
            if std::mem::replace(&mut slot.row, row) != row {
                ring.seek(row);
                gradient(
                    ring.row(0),
                    ring.row(1),
                    ring.row(2),
                    &mut slot.across,
                    &mut slot.down,
                    &mut slot.length,
                );
            }
        }
        let marks = weak[1..cols - 1]
            .chunks_mut(BLOCK)
            .zip(strong[1..].chunks_mut(BLOCK));
        for (start, (weak, strong)) in (0..).step_by(BLOCK).zip(marks) {
            let lengths = [r - 1, r, r + 1].map(|row| &held[row % 3].length[start..]);
            let (across, down) = (
                &held[r % 3].across[start + 1..],
                &held[r % 3].down[start + 1..],
            );
            ridges(lengths, across, down, [low, high], weak, strong);
        }
    })
}

multiversion! {
    fn gradient(above: &[f64], middle: &[f64], below: &[f64], across: &mut [f64], down: &mut [f64], length: &mut [f64]) {
        let cols = length.len();
        let (above, middle, below) = (&above[..cols + 2], &middle[..cols + 2], &below[..cols + 2]);
        let (across, down) = (&mut across[..cols], &mut down[..cols]);
        for c in 0..cols {
            let [x, y] = gradient_at([above, middle, below], c);
            (across[c], down[c], length[c]) = (x, y, (x * x + y * y).sqrt());
        }
    }
}

multiversion! {
    /// Marks where the length is no less than one element ahead and behind along the gradient.
    /// `lengths` start one column before the rest.
    fn ridges(lengths: [&[f64]; 3], across: &[f64], down: &[f64], thresholds: [f64; 2], weak: &mut [bool], strong: &mut [bool]) {
        let cols = weak.len();
        let (above, middle, below) = (&lengths[0][..cols + 2], &lengths[1][..cols + 2], &lengths[2][..cols + 2]);
        let (across, down, strong) = (&across[..cols], &down[..cols], &mut strong[..cols]);
        if !middle[1..=cols].iter().fold(false, |any, &length| any | (length >= thresholds[0])) {
            return;
        }
        for c in 0..cols {
            let (north_west, north, north_east) = (above[c], above[c + 1], above[c + 2]);
            let (west, length, east) = (middle[c], middle[c + 1], middle[c + 2]);
            let (south_west, south, south_east) = (below[c], below[c + 1], below[c + 2]);
            let (x, y) = (across[c].abs(), down[c].abs());
            let (steep, falling) = (y > x, (across[c] >= 0.0) == (down[c] >= 0.0));
            let pick = |which: bool, yes: f64, no: f64| if which { yes } else { no };
            let (major, minor) = (pick(steep, y, x), pick(steep, x, y));
            // The length at `minor / major` of the way from a side to a corner, without dividing.
            let tops = |side: f64, corner: f64| (corner - side) * minor <= (length - side) * major;
            let lower = tops(pick(steep, south, pick(falling, east, west)), pick(falling, south_east, south_west));
            let upper = tops(pick(steep, north, pick(falling, west, east)), pick(falling, north_west, north_east));
            weak[c] = lower & upper & (length >= thresholds[0]);
            strong[c] = weak[c] & (length >= thresholds[1]);
        }
    }
}
