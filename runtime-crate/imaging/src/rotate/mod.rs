//! Rotation about the centre, with bilinear interpolation.
//!
//! A row of the result crosses thousands of rows of the source. So several rows are computed at
//! once, in square tiles, each of which reads one small patch.

#[cfg(target_arch = "x86_64")]
mod permuted;
mod tiles;
mod turn;

use super::plane::{Collected, Grid, Plane};
use ndarray::Array2;
use tiles::{Strip, TILE};
pub(super) use turn::Turn;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Number, Result, Source};
use vsc_system::alloc::{self, Scratch};
use vsc_system::parallel::Effort;

/// Turns a picture counter-clockwise about its centre, interpolating bilinearly, with zeros beyond
/// its edge. The result has the same size, or with `expand` is large enough to hold it all.
/// Quarter turns of a square or expanded matrix only move elements.
///
/// ```
/// use vsc_runtime::{array, flip, resize, rotate};
/// let m = array![[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
/// assert_eq!(rotate(&m, 90.0, true), array![[3.0, 6.0], [2.0, 5.0], [1.0, 4.0]]);
/// assert_eq!(resize(&m, 1, 3), array![[2.5, 3.5, 4.5]]);
/// assert_eq!(flip(&m, "vertical"), array![[4.0, 5.0, 6.0], [1.0, 2.0, 3.0]]);
/// ```
///
/// # Panics
/// If `degrees` is not finite.
#[track_caller]
pub fn rotate(source: impl Source<Elem: Number>, degrees: f64, expand: bool) -> Array2<f64> {
    lazy_rotate(source, degrees, expand).eval()
}

/// `rotate`, computed as it is read. A lazy `source` is computed at once.
///
/// # Panics
/// If `degrees` is not finite.
#[track_caller]
pub fn lazy_rotate<'a>(
    source: impl Source<Elem: Number> + 'a,
    degrees: f64,
    expand: bool,
) -> Lazy<'a, f64> {
    let turn = Turn::new(source.size(), degrees, expand);
    rotated(Plane::of(source), turn)
}

#[track_caller]
pub(super) fn rotated(plane: Plane<'_>, turn: Turn) -> Lazy<'_, f64> {
    if let Err(message) = alloc::try_count(turn.size.0, turn.size.1) {
        panic!("{message}");
    }
    let effort = Effort::new(16, TILE);
    match plane {
        Plane::Bytes(source) => {
            let (input, fill) = (Collected::new(source), tiles::for_bytes(&turn));
            Lazy::new(turn.size, effort, Rotation { input, turn, fill })
        }
        Plane::Doubles(source) => {
            let (input, fill) = (Collected::new(source), tiles::for_any(&turn));
            Lazy::new(turn.size, effort, Rotation { input, turn, fill })
        }
    }
}

/// Fills a strip of the result.
type StripKernel<T> = fn(Grid<'_, T>, &Turn, &mut Strip<'_>);

struct Rotation<'a, T> {
    input: Collected<'a, T>,
    turn: Turn,
    fill: StripKernel<T>,
}

impl<T: Number> Recipe<f64> for Rotation<'_, T> {
    fn start(&self) -> RowFiller<'_, f64> {
        let (grid, cols) = (self.input.grid(), self.turn.size.1);
        // An odd number of cache lines keeps the rows of a tile out of each other's cache sets.
        let stride = (cols.div_ceil(TILE) | 1) * TILE;
        let (mut values, mut held) = (Scratch::new(TILE * stride), 0..0);
        Box::new(move |r, out| {
            if !held.contains(&r) {
                held = r..r + TILE;
                (self.fill)(
                    grid,
                    &self.turn,
                    &mut Strip {
                        top: r,
                        stride,
                        values: &mut values,
                    },
                );
            }
            out.copy_from_slice(&values[(r - held.start) * stride..][..cols]);
        })
    }

    fn wait(&self) -> Result<()> {
        self.input.source.wait()
    }
}
