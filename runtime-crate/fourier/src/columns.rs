//! The pass down the columns, which works in place.

use crate::{Complex, Parts, Plan, share};
use ndarray::{ArrayViewMut2, Axis};
use rustfft::FftDirection;
use vsc_system::parallel;

/// The columns that are gathered at once: a few cache lines of each row.
const STRIP: usize = 32;
/// Gathered columns lie this much further apart than they are long, so that a length which is a
/// power of two does not put them all in one set of the cache.
const GAP: usize = 4;

fn rows_of<'a>(part: ArrayViewMut2<'a, f64>) -> Vec<&'a mut [f64]> {
    let rows = part.into_outer_iter_mut();
    rows.map(|row| row.into_slice().expect("rows are contiguous"))
        .collect()
}

/// Transforms the first `count` columns.
pub fn transform((re, im): &mut Parts, count: usize, direction: FftDirection) {
    let length = re.nrows();
    if length == 0 || count == 0 {
        return;
    }
    let (plan, width) = (Plan::new(length, direction), share(count, length, STRIP));
    let [mut re, mut im] = [re, im].map(|part| part.view_mut().split_at(Axis(1), count).0);
    let [re, im] = [&mut re, &mut im].map(|part| part.axis_chunks_iter_mut(Axis(1), width));
    parallel::each(re.zip(im), |(re, im)| {
        let (width, stride) = (re.ncols(), length + GAP);
        let (mut re, mut im) = (rows_of(re), rows_of(im));
        let [mut lines, mut scratch] = plan.buffers(width.min(STRIP) * stride);
        for left in (0..width).step_by(STRIP) {
            let strip = left..width.min(left + STRIP);
            for (r, (re, im)) in re.iter().zip(&im).enumerate() {
                let values = re[strip.clone()].iter().zip(&im[strip.clone()]);
                for (c, (&re, &im)) in values.enumerate() {
                    lines[c * stride + r] = Complex::new(re, im);
                }
            }
            for line in lines.chunks_mut(stride).take(strip.len()) {
                plan.fft
                    .process_with_scratch(&mut line[..length], &mut scratch);
            }
            for (r, (re, im)) in re.iter_mut().zip(&mut im).enumerate() {
                let values = re[strip.clone()].iter_mut().zip(&mut im[strip.clone()]);
                for (c, (re, im)) in values.enumerate() {
                    let z = lines[c * stride + r];
                    (*re, *im) = (z.re * plan.scale + 0.0, z.im * plan.scale + 0.0);
                }
            }
        }
    });
}

/// Fills the columns from `half` on with the conjugates of the elements opposite them.
pub fn mirror((re, im): &mut Parts, half: usize) {
    let (rows, cols) = re.dim();
    if half == cols {
        return;
    }
    let height = share(rows, cols, 1);
    for (part, sign) in [(re, 1.0), (im, -1.0)] {
        let (left, right) = part.view_mut().split_at(Axis(1), half);
        let (left, mut right) = (rows_of(left), rows_of(right));
        parallel::each(right.chunks_mut(height).enumerate(), |(band, outs)| {
            for (r, out) in (band * height..).zip(outs) {
                let opposite = &left[(rows - r) % rows][1..=cols - half];
                for (out, value) in out.iter_mut().zip(opposite.iter().rev()) {
                    *out = sign * value + 0.0;
                }
            }
        });
    }
}
