//! Medians of small windows without branches, a vector of neighbouring windows at a time.

use crate::plane::{block, block_starts};
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::rows::ring::{Reach, Ring};
use vsc_core::{Border, Element, Lazy, Result, Source};
use vsc_system::simd::multiversion;

pub(super) const LARGEST_SORTED: usize = 2;
/// Beyond this, a window has more elements than a byte can count.
pub(super) const LARGEST_BISECTED: usize = 7;

/// Fills a row from the padded rows round it.
type RowKernel<T> = fn(&[&[T]], &mut [T]);

pub(super) fn by_sorting<T: Element + Ord>(source: Lazy<'_, T>, radius: usize) -> Lazy<'_, T> {
    Windows::lazy(source, radius, if radius == 1 { of_9 } else { of_25 })
}

pub(super) fn by_bisection(source: Lazy<'_, u8>, radius: usize) -> Lazy<'_, u8> {
    Windows::lazy(source, radius, of_many)
}

struct Windows<'a, T> {
    source: Lazy<'a, T>,
    reach: Reach,
    kernel: RowKernel<T>,
}

impl<'a, T: Element> Windows<'a, T> {
    fn lazy(source: Lazy<'a, T>, radius: usize, kernel: RowKernel<T>) -> Lazy<'a, T> {
        let reach = Reach::symmetric(radius, radius);
        let effort = source.effort().then(reach.height().pow(2), 2 * radius);
        Lazy::new(
            source.size(),
            effort,
            Self {
                source,
                reach,
                kernel,
            },
        )
    }
}

impl<T: Element> Recipe<T> for Windows<'_, T> {
    fn start(&self) -> RowFiller<'_, T> {
        let mut ring = Ring::new(&self.source, Border::Clamp, self.reach);
        Box::new(move |r, out| {
            ring.seek(r);
            let rows: Vec<&[T]> = (0..self.reach.height()).map(|k| ring.row(k)).collect();
            (self.kernel)(&rows, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.source.wait()
    }
}

/// Sorts an array by a fixed series of exchanges. Those that no used result needs are optimised out.
macro_rules! network {
    ($values:ident: $($i:literal $j:literal),*) => {{
        let mut v = $values;
        $((v[$i], v[$j]) = (v[$i].min(v[$j]), v[$i].max(v[$j]));)*
        v
    }};
}

#[inline(always)]
fn sort3<T: Copy + Ord>(values: [T; 3]) -> [T; 3] {
    network!(values: 0 1, 1 2, 0 1)
}

#[inline(always)]
fn sort5<T: Copy + Ord>(values: [T; 5]) -> [T; 5] {
    network!(values: 0 1, 3 4, 2 4, 2 3, 0 3, 0 2, 1 4, 1 3, 1 2)
}

/// The rows as seen from each column of the window. Their equal length rids the loops of checks.
#[inline(always)]
fn shifted<'a, T, const N: usize>(rows: &[&'a [T]], len: usize) -> [[&'a [T]; N]; N] {
    let mut shifted = [[&rows[0][..len]; N]; N];
    for (dx, column) in shifted.iter_mut().enumerate() {
        for (dy, row) in column.iter_mut().enumerate() {
            *row = &rows[dy][dx..][..len];
        }
    }
    shifted
}

#[inline(always)]
fn at<T: Copy, const N: usize>(rows: &[&[T]; N], x: usize) -> [T; N] {
    let mut column = [rows[0][x]; N];
    for dy in 1..N {
        column[dy] = rows[dy][x];
    }
    column
}

multiversion! {
    /// Once columns and then rows are sorted, the median is that of the rising diagonal.
    fn of_9[T: Copy + Ord](rows: &[&[T]], out: &mut [T]) {
        let shifted = shifted::<T, 3>(rows, out.len());
        for (x, out) in (0..out.len()).zip(out) {
            let (a, b, c) = (sort3(at(&shifted[0], x)), sort3(at(&shifted[1], x)), sort3(at(&shifted[2], x)));
            let low = a[0].max(b[0]).max(c[0]);
            let high = a[2].min(b[2]).min(c[2]);
            *out = sort3([low, sort3([a[1], b[1], c[1]])[1], high])[1];
        }
    }
}

multiversion! {
    /// Once columns and then rows are sorted, the median is among the median of the rising diagonal,
    /// the largest of the diagonal before it and the smallest of the one after.
    fn of_25[T: Copy + Ord](rows: &[&[T]], out: &mut [T]) {
        let shifted = shifted::<T, 5>(rows, out.len());
        for (x, out) in (0..out.len()).zip(out) {
            macro_rules! column { ($dx:literal) => { sort5(at(&shifted[$dx], x)) }; }
            let (a, b, c, d, e) = (column!(0), column!(1), column!(2), column!(3), column!(4));
            macro_rules! row { ($i:literal) => { sort5([a[$i], b[$i], c[$i], d[$i], e[$i]]) }; }
            let m = [row!(0), row!(1), row!(2), row!(3), row!(4)];
            let before = m[0][3].max(m[1][2]).max(m[2][1]).max(m[3][0]);
            let middle = sort5([m[0][4], m[1][3], m[2][2], m[3][1], m[4][0]])[2];
            let after = m[1][4].min(m[2][3]).min(m[3][2]).min(m[4][1]);
            *out = sort3([before, middle, after])[1];
        }
    }
}

multiversion! {
    fn of_many(rows: &[&[u8]], out: &mut [u8]) {
        match out.len() {
            128.. => bisect::<128>(rows, out),
            16.. => bisect::<16>(rows, out),
            _ => bisect::<1>(rows, out),
        }
    }
}

/// Settles the bits of each median from the top, by counting the elements below a guess.
#[inline(always)]
fn bisect<const N: usize>(rows: &[&[u8]], out: &mut [u8]) {
    let half = (rows.len() * rows.len() / 2) as u8;
    for start in block_starts::<N>(out.len()) {
        let mut medians = [0_u8; N];
        for bit in (0..8).rev() {
            let mut below = [0_u8; N];
            for row in rows {
                for shift in 0..rows.len() {
                    let values = block::<u8, N>(row, start + shift);
                    for i in 0..N {
                        below[i] += u8::from(values[i] < medians[i] | 1 << bit);
                    }
                }
            }
            for i in 0..N {
                medians[i] |= if below[i] <= half { 1 << bit } else { 0 };
            }
        }
        out[start..start + N].copy_from_slice(&medians);
    }
}
