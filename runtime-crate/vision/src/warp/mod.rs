//! Moving pixels by a perspective transform, or by a table of positions.

mod sample;

use crate::sources::{expect_one_shape, narrowed};
use ndarray::Array2;
use sample::{BLOCK, Block, Pixel, Sampler};
use vsc_core::rows::convert::widen;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Number, Result, Source};
use vsc_imaging::Image;
use vsc_imaging::any_image::{AnyImage, evaluated};
use vsc_imaging::geometry::moved;
use vsc_imaging::plane::{Collected, Plane};
use vsc_system::alloc;
use vsc_system::parallel::Effort;
use vsc_system::simd::multiversion;

/// A `rows` by `cols` picture of `source`, in which the 3x3 `transform` has taken each `(x, y, 1)`
/// to its new place. It is interpolated bilinearly, with zeros beyond the edge.
///
/// ```
/// use vsc_runtime::{array, remap, warp};
/// let (m, right) = (array![[2, 4]], array![[1.0, 0.0, 0.5], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);
/// assert_eq!(warp(&m, &right, 1, 3), array![[1.0, 3.0, 2.0]]);
/// assert_eq!(remap(&m, &array![[0.0, 0.0]], &array![[1.0, 0.25]]), array![[4.0, 2.5]]);
/// ```
///
/// # Panics
/// Unless `transform` is 3x3 and has an inverse, and `rows` and `cols` are positive.
#[track_caller]
pub fn warp(
    source: impl Source<Elem: Number>,
    transform: impl Source<Elem = f64>,
    rows: i32,
    cols: i32,
) -> Array2<f64> {
    lazy_warp(source, transform, rows, cols).eval()
}

/// `warp`, computed as it is read. A lazy `source` is computed at once.
///
/// # Panics
/// Unless `transform` is 3x3 and has an inverse, and `rows` and `cols` are positive.
#[track_caller]
pub fn lazy_warp<'a>(
    source: impl Source<Elem: Number> + 'a,
    transform: impl Source<Elem = f64>,
    rows: i32,
    cols: i32,
) -> Lazy<'a, f64> {
    let perspective = Perspective::undoing(&transform, rows, cols);
    resampled(Plane::of(source), Positions::Computed(perspective))
}

/// [`warp`] for every channel and alpha. Pixels count by their opacity.
///
/// # Panics
/// As for [`warp`].
#[track_caller]
pub fn warp_image(
    image: &Image<impl Source<Elem: Number>>,
    transform: impl Source<Elem = f64>,
    rows: i32,
    cols: i32,
) -> Image {
    evaluated(lazy_warp_image(image, transform, rows, cols))
}

/// `warp_image`, computed as it is read. A lazy `image` is computed at once.
///
/// # Panics
/// As for [`warp`](crate::warp()).
#[track_caller]
pub fn lazy_warp_image(
    image: &Image<impl Source<Elem: Number>>,
    transform: impl Source<Elem = f64>,
    rows: i32,
    cols: i32,
) -> Image<Lazy<'_, f64>> {
    warped(image, Perspective::undoing(&transform, rows, cols))
}

#[track_caller]
fn warped(image: &dyn AnyImage, perspective: Perspective) -> Image<Lazy<'_, f64>> {
    moved(image, true, &|plane| {
        resampled(plane, Positions::Computed(perspective))
    })
}

/// The values of `source` at the positions in `rows_at` and `cols_at`, interpolated as by [`warp`].
///
/// # Panics
/// If the shapes of `rows_at` and `cols_at` differ.
#[track_caller]
pub fn remap(
    source: impl Source<Elem: Number>,
    rows_at: impl Source<Elem: Number>,
    cols_at: impl Source<Elem: Number>,
) -> Array2<f64> {
    lazy_remap(source, rows_at, cols_at).eval()
}

/// `remap`, computed as it is read. A lazy `source` is computed at once.
///
/// # Panics
/// If the shapes of `rows_at` and `cols_at` differ.
#[track_caller]
pub fn lazy_remap<'a>(
    source: impl Source<Elem: Number> + 'a,
    rows_at: impl Source<Elem: Number> + 'a,
    cols_at: impl Source<Elem: Number> + 'a,
) -> Lazy<'a, f64> {
    expect_one_shape("remap", rows_at.size(), cols_at.size());
    resampled(
        Plane::of(source),
        Positions::Given(widen(rows_at), widen(cols_at)),
    )
}

/// [`remap`] for every channel and alpha. Pixels count by their opacity.
///
/// # Panics
/// If the shapes of `rows_at` and `cols_at` differ.
#[track_caller]
pub fn remap_image(
    image: &Image<impl Source<Elem: Number>>,
    rows_at: impl Source<Elem: Number>,
    cols_at: impl Source<Elem: Number>,
) -> Image {
    remapped(image, &widen(rows_at), &widen(cols_at))
}

#[track_caller]
fn remapped(image: &dyn AnyImage, rows_at: &Lazy<'_, f64>, cols_at: &Lazy<'_, f64>) -> Image {
    expect_one_shape("remap", rows_at.size(), cols_at.size());
    let positions = || Positions::Given(Lazy::boxed(rows_at), Lazy::boxed(cols_at));
    evaluated(moved(image, true, &|plane| resampled(plane, positions())))
}

/// The transform from the result back to the source, and the result's size.
#[derive(Clone, Copy)]
struct Perspective {
    back: [[f64; 3]; 3],
    size: (usize, usize),
}

impl Perspective {
    #[track_caller]
    fn undoing(transform: &dyn Source<Elem = f64>, rows: i32, cols: i32) -> Self {
        let (height, width) = transform.size();
        assert!(
            (height, width) == (3, 3),
            "warp: the transform must be 3x3, but is {height}x{width}"
        );
        assert!(
            rows > 0 && cols > 0,
            "warp: rows and cols must be positive, but are {rows} and {cols}"
        );
        let size = (rows as usize, cols as usize);
        if let Err(message) = alloc::try_count(size.0, size.1) {
            panic!("{message}");
        }
        let mut reader = transform.reader();
        let h: [[f64; 3]; 3] = std::array::from_fn(|r| std::array::from_fn(|c| reader.row(r)[c]));
        let terms = |r: usize, c: usize| {
            let at = |down: usize, right: usize| h[(r + down) % 3][(c + right) % 3];
            (at(1, 1) * at(2, 2), at(1, 2) * at(2, 1))
        };
        // The adjugate serves for the inverse, since a common factor cancels.
        let back: [[f64; 3]; 3] =
            std::array::from_fn(|r| std::array::from_fn(|c| terms(c, r).0 - terms(c, r).1));
        let determinant: f64 = (0..3).map(|c| h[0][c] * back[c][0]).sum();
        let magnitude: f64 = (0..3)
            .map(|c| h[0][c].abs() * (terms(0, c).0.abs() + terms(0, c).1.abs()))
            .sum();
        assert!(
            determinant.abs() > 4.0 * f64::EPSILON * magnitude,
            "warp: the transform must be finite and have an inverse, but is {h:?}"
        );
        Self { back, size }
    }
}

multiversion! {
    /// Locates in the source the result's row `r`, from column `first` on.
    fn project(back: &[[f64; 3]; 3], r: usize, first: usize, block: &mut Block) {
        let along = |k: usize, c: f64| back[k][0].mul_add(c, back[k][1].mul_add(r as f64, back[k][2]));
        block.locate(#[inline(always)] |at| {
            let c = first as f64 + f64::from(at as i32);
            let scale = 1.0 / along(2, c);
            (along(1, c) * scale, along(0, c) * scale)
        });
    }
}

multiversion! {
    fn locate(ys: &[f64], xs: &[f64], block: &mut Block) {
        let (mut rows, mut cols, len) = ([ys[0]; BLOCK], [xs[0]; BLOCK], ys.len().min(BLOCK));
        rows[..len].copy_from_slice(&ys[..len]);
        cols[..len].copy_from_slice(&xs[..len]);
        block.locate(#[inline(always)] |at| (rows[at], cols[at]));
    }
}

enum Positions<'a> {
    Computed(Perspective),
    /// Rows, then columns.
    Given(Lazy<'a, f64>, Lazy<'a, f64>),
}

#[track_caller]
fn resampled<'a>(plane: Plane<'a>, positions: Positions<'a>) -> Lazy<'a, f64> {
    let (size, effort) = match &positions {
        Positions::Computed(perspective) => (perspective.size, Effort::new(16, 0)),
        Positions::Given(ys, xs) => (ys.size(), ys.effort().beside(xs.effort()).then(16, 0)),
    };
    // What has to be stored anyway is better stored as bytes.
    let is_stored = matches!(&plane, Plane::Doubles(source) if source.stored().is_some());
    match if is_stored { plane } else { narrowed(plane) } {
        Plane::Bytes(source) => {
            Lazy::new(size, effort, Resampling(Collected::new(source), positions))
        }
        Plane::Doubles(source) => {
            Lazy::new(size, effort, Resampling(Collected::new(source), positions))
        }
    }
}

struct Resampling<'a, T>(Collected<'a, T>, Positions<'a>);

impl<T: Pixel> Recipe<f64> for Resampling<'_, T> {
    fn start(&self) -> RowFiller<'_, f64> {
        let mut sampler = Sampler::new(self.0.grid());
        match &self.1 {
            Positions::Computed(perspective) => Box::new(move |r, out| {
                sampler.fill(r, out, &mut |first, block| {
                    project(&perspective.back, r, first, block)
                })
            }),
            Positions::Given(ys, xs) => {
                let (mut ys, mut xs) = (ys.reader(), xs.reader());
                Box::new(move |r, out| {
                    let (ys, xs) = (ys.row(r), xs.row(r));
                    sampler.fill(r, out, &mut |first, block| {
                        locate(&ys[first..], &xs[first..], block)
                    })
                })
            }
        }
    }

    fn wait(&self) -> Result<()> {
        if let Positions::Given(ys, xs) = &self.1 {
            ys.wait()?;
            xs.wait()?;
        }
        self.0.source.wait()
    }
}
