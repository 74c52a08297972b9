//! Kernels that are a column times a row, applied down and then across.
//!
//! Nothing is subtracted from a running sum, so a NaN or a huge value touches only its own windows.

use super::large::{Filler, Kernel, Method, common_unit, largest};
use super::sums::weighted_sum;
use smallvec::SmallVec;
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// The last rows that were read, each at its number modulo their count.
struct Recent {
    data: Scratch<f64>,
    count: usize,
    width: usize,
}

impl Recent {
    fn new(count: usize, width: usize) -> Self {
        let data = Scratch::new(count.saturating_mul(width.next_multiple_of(8)));
        Self { data, count, width }
    }

    fn start(&self, row: usize) -> usize {
        row % self.count * self.width.next_multiple_of(8)
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.data[self.start(row)..][..self.width]
    }

    fn row_mut(&mut self, row: usize) -> &mut [f64] {
        let start = self.start(row);
        &mut self.data[start..][..self.width]
    }
}

/// Any such kernel. It costs its height plus its width.
pub struct Outer {
    column: Vec<f64>,
    row: Vec<f64>,
    width: usize,
}

impl Outer {
    pub fn of(kernel: &Kernel, cols: usize) -> Option<Self> {
        let (weights, peak) = (&kernel.weights, largest(&kernel.weights));
        let pivot = weights.iter().position(|weight| weight.abs() == peak)?;
        let across = &weights[pivot - pivot % kernel.cols..][..kernel.cols];
        // Whole weights get whole factors, which keeps their sums exact.
        let unit = common_unit(across).unwrap_or(peak);
        let row: Vec<f64> = across.iter().map(|weight| weight / unit).collect();
        let down = weights[pivot % kernel.cols..].iter().step_by(kernel.cols);
        let column: Vec<f64> = down
            .map(|weight| weight / row[pivot % kernel.cols])
            .collect();
        // A Gaussian that was computed weight by weight is a product only to within rounding.
        let is_whole = weights.iter().all(|weight| weight % 1.0 == 0.0);
        let slack = if is_whole { 0.0 } else { 64.0 * f64::EPSILON };
        let is_product = weights.iter().enumerate().all(|(at, weight)| {
            (column[at / kernel.cols] * row[at % kernel.cols] - weight).abs()
                <= slack * weight.abs()
        });
        let stays_whole = !is_whole || row.iter().chain(&column).all(|factor| factor % 1.0 == 0.0);
        let width = cols + kernel.cols - 1;
        (is_product && stays_whole).then_some(Self { column, row, width })
    }
}

impl Method for Outer {
    fn start(&self) -> Filler<'_> {
        let height = self.column.len();
        let (mut recent, mut sums) = (Recent::new(height, self.width), Scratch::new(self.width));
        let mut next = None;
        Box::new(move |r, read, out| {
            let unseen = if next == Some(r) { height - 1 } else { 0 };
            (r + unseen..r + height).for_each(|row| read(row, recent.row_mut(row)));
            next = Some(r + 1);
            apply(&self.column, &|k| recent.row(r + k), &mut sums);
            apply(&self.row, &|k| &sums[k..], out);
        })
    }

    fn halo(&self) -> usize {
        self.column.len()
    }
}

fn apply<'a>(weights: &[f64], values: &dyn Fn(usize) -> &'a [f64], out: &mut [f64]) {
    let used = (0..weights.len()).filter(|&k| weights[k] != 0.0);
    weighted_sum(
        &used
            .map(|k| (values(k), weights[k]))
            .collect::<SmallVec<[_; 64]>>(),
        out,
    );
}

/// A kernel whose weights are all the same. Its height costs nothing, and its width a logarithm.
pub struct Flat {
    weight: f64,
    rows: usize,
    cols: usize,
    width: usize,
}

impl Flat {
    pub fn of(kernel: &Kernel, cols: usize) -> Option<Self> {
        let weight = kernel.weights[0];
        let is_flat = weight != 0.0 && kernel.weights.iter().all(|&other| other == weight);
        is_flat.then_some(Self {
            weight,
            rows: kernel.rows,
            cols: kernel.cols,
            width: cols + kernel.cols - 1,
        })
    }
}

impl Method for Flat {
    /// Rows come in blocks as tall as the kernel. A window is the end of one block and the start of
    /// the next, so each block is summed from its end once, and from its start as it arrives.
    fn start(&self) -> Filler<'_> {
        let mut recent = Recent::new(self.rows, self.width);
        let [mut arrived, mut sums, mut spare] = [(); 3].map(|()| Scratch::new(self.width));
        let mut next = None;
        Box::new(move |r, read, out| {
            let block = r - r % self.rows;
            let first = if next == Some(r) { r } else { block };
            if next != Some(r) {
                (block..block + self.rows - 1).for_each(|row| read(row, recent.row_mut(row)));
            }
            next = Some(r + 1);
            for top in first..=r {
                let bottom = top + self.rows - 1;
                read(bottom, recent.row_mut(bottom));
                if top > block {
                    add_scaled(&mut arrived, self.weight, recent.row(bottom));
                    continue;
                }
                arrived.fill(0.0);
                for row in (top..=bottom).rev() {
                    add_scaled(&mut arrived, self.weight, recent.row(row));
                    recent.row_mut(row).copy_from_slice(&arrived);
                }
                arrived.fill(0.0);
            }
            add(recent.row(r), &arrived, &mut sums);
            sum_runs(&mut sums, &mut spare, self.cols, out);
        })
    }

    fn halo(&self) -> usize {
        self.rows
    }
}

/// The sum of each `length` neighbours, from sums of 1, 2, 4 and so on.
fn sum_runs<'a>(mut sums: &'a mut [f64], mut spare: &'a mut [f64], length: usize, out: &mut [f64]) {
    out.fill(0.0);
    for run in (0..=length.ilog2()).map(|bit| 1 << bit) {
        if length & run != 0 {
            add_scaled(out, 1.0, &sums[length & (run - 1)..]);
        }
        if 2 * run <= length {
            add(sums, &sums[run..], spare);
            std::mem::swap(&mut sums, &mut spare);
        }
    }
}

multiversion! {
    fn add(a: &[f64], b: &[f64], out: &mut [f64]) {
        for (out, (a, b)) in out.iter_mut().zip(a.iter().zip(b)) {
            *out = a + b;
        }
    }
}

multiversion! {
    fn add_scaled(sums: &mut [f64], weight: f64, values: &[f64]) {
        for (sum, value) in sums.iter_mut().zip(values) {
            *sum += weight * value;
        }
    }
}
