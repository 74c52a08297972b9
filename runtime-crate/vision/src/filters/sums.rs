//! The sum of each rectangular window, at a cost that hardly depends on its size.
//!
//! Nothing is subtracted, as it is from a running sum. So a NaN or a huge value stays within its
//! windows, and no sum depends on where a thread started.

use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Result, Source};
use vsc_system::alloc::Scratch;
use vsc_system::simd::multiversion;

/// The sums of the windows that fit in `source`, once its edge is repeated `margin` times on each
/// side. With a margin, a window is `2 * margin + 1` square.
pub fn window_sums(
    source: Lazy<'_, f64>,
    (height, width): (usize, usize),
    margin: usize,
) -> Lazy<'_, f64> {
    let (rows, cols) = source.size();
    let (across, down) = (
        Span::new(cols, width, margin),
        Span::new(rows, height, margin),
    );
    let effort = source.effort().then(2 * across.len.ilog2() as usize, 0);
    let source = Lazy::new((rows, across.count), effort, Across(source, across));
    Lazy::new(
        (down.count, across.count),
        effort.then(4, down.len),
        Down(source, down),
    )
}

/// The windows along one axis.
#[derive(Clone, Copy)]
struct Span {
    count: usize,
    len: usize,
    margin: usize,
    /// How many more copies of both ends every window holds, if it is wider than the matrix.
    excess: usize,
}

impl Span {
    fn new(side: usize, len: usize, margin: usize) -> Self {
        let excess = margin.saturating_sub(side);
        Self {
            count: side + 2 * margin + 1 - len,
            len: len - 2 * excess,
            margin: margin - excess,
            excess,
        }
    }
}

/// Sums along a row by doubling the length of the runs, which vectorises.
struct Across<'a>(Lazy<'a, f64>, Span);

impl Recipe<f64> for Across<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let Span {
            len,
            margin,
            excess,
            ..
        } = self.1;
        let (mut reader, cols) = (self.0.reader(), self.0.size().1);
        let [mut runs, mut spare] = [(); 2].map(|()| Scratch::new(margin + cols + margin));
        Box::new(move |r, out| {
            reader.read_into(r, &mut runs[margin..][..cols]);
            let (first, last) = (runs[margin], runs[margin + cols - 1]);
            runs[..margin].fill(first);
            runs[margin + cols..].fill(last);
            out.fill(if excess == 0 {
                0.0
            } else {
                excess as f64 * (first + last)
            });
            for bit in 0..=len.ilog2() {
                let run = 1 << bit;
                if len & run != 0 {
                    add_to(&runs[len % run..], out);
                }
                if 2 * run <= len {
                    add(&runs, &runs[run..], &mut spare);
                    std::mem::swap(&mut runs, &mut spare);
                }
            }
        })
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }
}

/// Sums down the columns. The rows are cut into blocks as tall as a window, so that each window is
/// the tail of one block and the head of the next.
struct Down<'a>(Lazy<'a, f64>, Span);

impl Recipe<f64> for Down<'_> {
    fn start(&self) -> RowFiller<'_, f64> {
        let Span {
            len,
            margin,
            excess,
            ..
        } = self.1;
        let (mut reader, (rows, cols)) = (self.0.reader(), self.0.size());
        // From the window's top, the sums of the tails. Before it, the rows of the next block.
        let mut slots: Vec<_> = (0..len).map(|_| Scratch::new(cols)).collect();
        let (mut head, mut ends, mut next) = (Scratch::new(cols), Scratch::new(cols), None);
        if excess > 0 && cols > 0 && rows > 0 {
            for r in [0, rows - 1] {
                ends.iter_mut()
                    .zip(reader.row(r))
                    .for_each(|(sum, value)| *sum += excess as f64 * value);
            }
        }
        Box::new(move |r, out| {
            let (top, slides) = (r % len, next.replace(r + 1) == Some(r));
            for padded in if slides { r + len - 1 } else { r }..r + len {
                let slot = &mut slots[padded % len];
                reader.read_into(padded.saturating_sub(margin).min(rows - 1), slot);
                if padded % len < top {
                    add_to(slot, &mut head);
                } else if padded % len == len - 1 {
                    head.copy_from_slice(&ends);
                    for tail in (top + 1..len).rev() {
                        let (upper, lower) = slots.split_at_mut(tail);
                        add_to(&lower[0], &mut upper[tail - 1]);
                    }
                }
            }
            add(&slots[top], &head, out);
        })
    }

    fn wait(&self) -> Result<()> {
        self.0.wait()
    }
}

multiversion! {
    fn add(a: &[f64], b: &[f64], out: &mut [f64]) {
        for ((out, a), b) in out.iter_mut().zip(a).zip(b) {
            *out = a + b;
        }
    }
}

multiversion! {
    fn add_to(row: &[f64], sums: &mut [f64]) {
        for (sum, value) in sums.iter_mut().zip(row) {
            *sum += value;
        }
    }
}
