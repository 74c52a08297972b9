//! Circular correlation by the fast Fourier transform, for sides that are powers of two.
//!
//! A vector holds one point of each of eight neighbouring columns or rows, so no butterfly
//! shuffles. Spectra stay in bit-reversed order, which a product does not mind.

use std::f64::consts::PI;
use vsc_system::simd::multiversion;

pub const LANES: usize = 8;

/// The real and the imaginary parts of a point of eight transforms.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Points(pub [[f64; LANES]; 2]);

pub struct Fourier {
    rows: usize,
    cols: usize,
    /// From index `n`, the cosine and sine of `n` equal steps through half a turn.
    roots: Vec<(f64, f64)>,
    /// The kernel's spectrum, in panels of eight rows.
    spectrum: Vec<Points>,
}

/// Fills a panel with the eight columns from this one.
type Load<'a> = dyn Fn(usize, &mut [Points]) + 'a;

impl Fourier {
    pub fn new((rows, cols): (usize, usize), kernel: &Load<'_>) -> Self {
        let root = |at: usize| {
            let steps = 1 << at.max(1).ilog2();
            let angle = PI * (at % steps) as f64 / steps as f64;
            (vsc_maths::cos(angle), vsc_maths::sin(angle))
        };
        let mut fourier = Self {
            rows,
            cols,
            roots: (0..rows.max(cols)).map(root).collect(),
            spectrum: Vec::new(),
        };
        let mut work = fourier.workspace();
        fourier.down(kernel, &mut work);
        work.truncate(rows * cols / LANES);
        for panel in work.chunks_mut(cols) {
            forward(panel, &fourier.roots);
        }
        fourier.spectrum = work;
        fourier
    }

    /// Room for a tile in panels of eight rows, and then for one panel of eight columns.
    pub fn workspace(&self) -> Vec<Points> {
        vec![Points::default(); self.rows * self.cols / LANES + self.rows]
    }

    fn down(&self, load: &Load<'_>, work: &mut [Points]) {
        let (tile, panel) = work.split_at_mut(self.rows * self.cols / LANES);
        for col in (0..self.cols).step_by(LANES) {
            load(col, panel);
            forward(panel, &self.roots);
            transpose(panel, LANES, &mut tile[col..], self.cols);
        }
    }

    /// Gives `store` each panel in the first `wanted` columns of a tile's correlation, times the
    /// tile's area.
    pub fn correlate(
        &self,
        load: &Load<'_>,
        work: &mut [Points],
        wanted: usize,
        store: &mut dyn FnMut(usize, &[Points]),
    ) {
        self.down(load, work);
        let (tile, panel) = work.split_at_mut(self.spectrum.len());
        for (rows, spectrum) in tile
            .chunks_mut(self.cols)
            .zip(self.spectrum.chunks(self.cols))
        {
            forward(rows, &self.roots);
            times_conjugate(rows, spectrum);
            backward(rows, &self.roots);
        }
        for col in (0..wanted).step_by(LANES) {
            transpose(&tile[col..], self.cols, panel, LANES);
            backward(panel, &self.roots);
            store(col, panel);
        }
    }
}

/// Calls `butterfly` on each lane of each pair of points that lie `half` apart, with its root.
#[inline(always)]
fn butterflies(
    points: &mut [Points],
    roots: &[(f64, f64)],
    half: usize,
    butterfly: impl Fn([f64; 4], (f64, f64)) -> [f64; 4],
) {
    for block in points.chunks_exact_mut(2 * half) {
        let (low, high) = block.split_at_mut(half);
        for ((a, b), &root) in low.iter_mut().zip(high).zip(&roots[half..]) {
            let ([mut p, mut q], [mut r, mut s]) = (a.0, b.0);
            for lane in 0..LANES {
                [p[lane], q[lane], r[lane], s[lane]] =
                    butterfly([p[lane], q[lane], r[lane], s[lane]], root);
            }
            (a.0, b.0) = ([p, q], [r, s]);
            one_point_at_a_time();
        }
    }
}

/// Keeps the compiler from vectorising across points, with gathers, instead of across lanes.
#[inline(always)]
fn one_point_at_a_time() {
    std::hint::black_box(());
}

multiversion! {
    fn forward(points: &mut [Points], roots: &[(f64, f64)]) {
        for level in (0..points.len().ilog2()).rev() {
            butterflies(points, roots, 1 << level, |[a, ai, b, bi], (cos, sin)| {
                let (d, di) = (a - b, ai - bi);
                [a + b, ai + bi, d * cos + di * sin, di * cos - d * sin]
            });
        }
    }
}

multiversion! {
    fn backward(points: &mut [Points], roots: &[(f64, f64)]) {
        for level in 0..points.len().ilog2() {
            butterflies(points, roots, 1 << level, |[a, ai, b, bi], (cos, sin)| {
                let (t, ti) = (b * cos - bi * sin, bi * cos + b * sin);
                [a + t, ai + ti, a - t, ai - ti]
            });
        }
    }
}

multiversion! {
    fn times_conjugate(points: &mut [Points], factors: &[Points]) {
        for (point, &Points([b, bi])) in points.iter_mut().zip(factors) {
            let [a, ai] = point.0;
            for lane in 0..LANES {
                point.0[0][lane] = a[lane] * b[lane] + ai[lane] * bi[lane];
                point.0[1][lane] = ai[lane] * b[lane] - a[lane] * bi[lane];
            }
            one_point_at_a_time();
        }
    }
}

/// Transposes blocks of eight points, which start at every `from_step` and every `to_step`.
fn transpose(from: &[Points], from_step: usize, to: &mut [Points], to_step: usize) {
    for (from, to) in from.chunks(from_step).zip(to.chunks_mut(to_step)) {
        let (from, to) = (&from[..LANES], &mut to[..LANES]);
        for (at, point) in to.iter_mut().enumerate() {
            for (part, lanes) in point.0.iter_mut().enumerate() {
                *lanes = std::array::from_fn(|lane| from[lane].0[part][at]);
            }
        }
    }
}
