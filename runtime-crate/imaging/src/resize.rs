//! Resizing with a filter that is widened when shrinking so that nothing aliases.
//!
//! As in the Gaussian blur, weights apply to differences, which keeps a flat area exactly flat.

use super::plane::Plane;
use ndarray::Array2;
use smallvec::SmallVec;
use std::f64::consts::PI;
use std::ops::Range;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Lazy, Number, Result, Source};
use vsc_system::alloc;
use vsc_system::simd::multiversion;

/// Resizes to `rows` by `cols`: bilinear when enlarging, and anti-aliased when shrinking. No value
/// overshoots those round it.
///
/// # Panics
/// If `source` is empty, or `rows` or `cols` is not positive.
#[track_caller]
pub fn resize(source: impl Source<Elem: Number>, rows: i32, cols: i32) -> Array2<f64> {
    resize_by(source, rows, cols, "bilinear")
}

/// As [`resize`], by the method `"nearest"`, `"bilinear"`, `"bicubic"` or `"lanczos"`. The last two
/// are sharper, and overshoot at edges.
///
/// ```
/// use vsc_runtime::{array, resize_by};
/// assert_eq!(resize_by(&array![[1, 2]], 1, 4, "nearest"), array![[1.0, 1.0, 2.0, 2.0]]);
/// ```
///
/// # Panics
/// If `source` is empty, `rows` or `cols` is not positive, or there is no such method.
#[track_caller]
pub fn resize_by(
    source: impl Source<Elem: Number>,
    rows: i32,
    cols: i32,
    method: &str,
) -> Array2<f64> {
    let size = target_size(source.size(), rows, cols);
    resized_by(Plane::of(source), size, Method::named(method)).eval()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Nearest,
    Bilinear,
    Bicubic,
    Lanczos,
}

impl Method {
    #[track_caller]
    pub(super) fn named(name: &str) -> Self {
        match name {
            "nearest" => Self::Nearest,
            "bilinear" => Self::Bilinear,
            "bicubic" => Self::Bicubic,
            "lanczos" => Self::Lanczos,
            _ => panic!(
                "resize: method must be \"nearest\", \"bilinear\", \"bicubic\" or \"lanczos\", but is {name:?}"
            ),
        }
    }

    /// How far its filter reaches each way.
    fn support(self) -> usize {
        match self {
            Self::Nearest => 0,
            Self::Bilinear => 1,
            Self::Bicubic => 2,
            Self::Lanczos => 3,
        }
    }

    /// The filter's height at a distance from its centre.
    fn height(self, x: f64) -> f64 {
        let sinc = |x: f64| (PI * x).sin() / (PI * x);
        match self {
            _ if x == 0.0 => 1.0,
            _ if x.fract() == 0.0 || x > self.support() as f64 => 0.0,
            Self::Nearest | Self::Bilinear => 1.0 - x,
            Self::Bicubic if x < 1.0 => (1.5 * x - 2.5) * x * x + 1.0,
            Self::Bicubic => ((2.5 - 0.5 * x) * x - 4.0) * x + 2.0,
            Self::Lanczos => sinc(x) * sinc(x / 3.0),
        }
    }
}

#[track_caller]
pub(super) fn target_size(from: (usize, usize), rows: i32, cols: i32) -> (usize, usize) {
    assert!(rows > 0, "resize: rows must be positive, but is {rows}");
    assert!(cols > 0, "resize: cols must be positive, but is {cols}");
    assert!(
        from.0 > 0 && from.1 > 0,
        "resize: the matrix must not be empty, but is {}x{}",
        from.0,
        from.1
    );
    if let Err(message) = alloc::try_count(rows as usize, cols as usize) {
        panic!("{message}");
    }
    (rows as usize, cols as usize)
}

pub fn resized(plane: Plane<'_>, size: (usize, usize)) -> Lazy<'_, f64> {
    resized_by(plane, size, Method::Bilinear)
}

/// The pass along the rows does not vectorise, so it runs where there are fewer of them.
pub fn resized_by(plane: Plane<'_>, (rows, cols): (usize, usize), method: Method) -> Lazy<'_, f64> {
    let (height, across) = (plane.size().0, |source| Across::lazy(source, cols, method));
    match plane {
        Plane::Bytes(source) if rows < height => across(Down::lazy(source, rows, method)),
        Plane::Doubles(source) if rows < height => across(Down::lazy(source, rows, method)),
        _ if rows == height => across(plane.doubles()),
        _ => Down::lazy(across(plane.doubles()), rows, method),
    }
}

/// The inputs that make up output `index` of `to`, whose weights are added to `weights`.
fn taps(
    index: usize,
    from: usize,
    to: usize,
    method: Method,
    weights: &mut Vec<f64>,
) -> Range<usize> {
    if method == Method::Nearest {
        let nearest = (2 * index + 1) * from / (2 * to);
        weights.push(1.0);
        return nearest..nearest + 1;
    }
    let scale = from as f64 / to as f64;
    let (centre, stretch) = ((index as f64 + 0.5) * scale, scale.max(1.0));
    let reach = stretch * method.support() as f64;
    let inputs = (centre - reach + 0.5) as usize..from.min((centre + reach + 0.5) as usize);
    let height = |input: usize| method.height((input as f64 + 0.5 - centre).abs() / stretch);
    let total: f64 = inputs.clone().map(height).sum();
    weights.extend(inputs.clone().map(|input| height(input) / total));
    inputs
}

struct Down<'a, T> {
    source: Lazy<'a, T>,
    rows: usize,
    method: Method,
    /// The most input rows in an output row.
    depth: usize,
}

impl<'a, T: Number> Down<'a, T> {
    fn lazy(source: Lazy<'a, T>, rows: usize, method: Method) -> Lazy<'a, f64> {
        let (from, cols) = source.size();
        let depth = (2 * method.support() * from.div_ceil(rows) + 1).min(from);
        let mut effort = source.effort().then(2, 2);
        effort.cost = effort.cost.saturating_mul(depth);
        Lazy::new(
            (rows, cols),
            effort,
            Self {
                source,
                rows,
                method,
                depth,
            },
        )
    }
}

impl<T: Number> Recipe<f64> for Down<'_, T> {
    fn start(&self) -> RowFiller<'_, f64> {
        let reach = Reach {
            down: self.depth - 1,
            ..Reach::default()
        };
        let (mut ring, mut weights) = (Ring::new(&self.source, Border::Clamp, reach), Vec::new());
        Box::new(move |r, out| {
            weights.clear();
            ring.seek(
                taps(
                    r,
                    self.source.size().0,
                    self.rows,
                    self.method,
                    &mut weights,
                )
                .start,
            );
            let rows: SmallVec<[&[T]; 32]> = (0..weights.len()).map(|k| ring.row(k)).collect();
            blend_rows(&rows, &weights, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    fn blend_rows[T: Number](rows: &[&[T]], weights: &[f64], out: &mut [f64]) {
        /// Sums that stay in registers while all the rows are added.
        const LANES: usize = 32;
        let blend = |sum: f64, weight: f64, value: T, first: f64| weight.mul_add(value.to_f64() - first, sum);
        let (groups, rest) = out.as_chunks_mut::<LANES>();
        for (group, out) in groups.iter_mut().enumerate() {
            let mut first = [0.0; LANES];
            for (first, value) in first.iter_mut().zip(&rows[0][group * LANES..][..LANES]) {
                *first = value.to_f64();
            }
            let mut sums = first;
            for (row, &weight) in rows[1..].iter().zip(&weights[1..]) {
                let values = &row[group * LANES..][..LANES];
                for lane in 0..LANES {
                    sums[lane] = blend(sums[lane], weight, values[lane], first[lane]);
                }
            }
            *out = sums;
        }
        for (out, col) in rest.iter_mut().zip(groups.len() * LANES..) {
            let first = rows[0][col].to_f64();
            *out = rows.iter().zip(weights).skip(1).fold(first, |sum, (row, &weight)| blend(sum, weight, row[col], first));
        }
    }
}

struct Across<'a> {
    source: Lazy<'a, f64>,
    inputs: Vec<Range<usize>>,
    weights: Vec<f64>,
}

impl<'a> Across<'a> {
    fn lazy(source: Lazy<'a, f64>, cols: usize, method: Method) -> Lazy<'a, f64> {
        let (rows, from) = source.size();
        if from == cols {
            return source;
        }
        let mut weights = Vec::new();
        let inputs = (0..cols)
            .map(|c| taps(c, from, cols, method, &mut weights))
            .collect();
        let mut effort = source.effort().then(16, 0);
        effort.cost = effort.cost.saturating_mul(from.div_ceil(cols));
        Lazy::new(
            (rows, cols),
            effort,
            Self {
                source,
                inputs,
                weights,
            },
        )
    }
}

impl Recipe<f64> for Across<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let mut reader = self.source.reader();
        Box::new(move |r, out| blend_columns(reader.row(r), &self.inputs, &self.weights, out))
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

multiversion! {
    fn blend_columns(row: &[f64], inputs: &[Range<usize>], weights: &[f64], out: &mut [f64]) {
        let mut weights = weights;
        for (out, inputs) in out.iter_mut().zip(inputs) {
            let values = &row[inputs.clone()];
            let mut sum = values[0];
            for (value, weight) in values[1..].iter().zip(&weights[1..]) {
                sum = weight.mul_add(value - values[0], sum);
            }
            *out = sum;
            weights = &weights[values.len()..];
        }
    }
}
