//! The pass along the rows, which makes the result.

use crate::{Complex, Parts, Plan, share};
use ndarray::{ArrayRef2, ArrayView2};
use rustfft::FftDirection;
use vsc_core::{Source, zeros};
use vsc_system::parallel;

/// Takes the number of a row, and both parts of the rows from there on: an even count, or the last.
type Fill<'a> = &'a (dyn Fn(&Plan, usize, &mut [f64], &mut [f64]) + Sync);

#[track_caller]
fn made((rows, cols): (usize, usize), direction: FftDirection, fill: Fill<'_>) -> Parts {
    let mut parts = [
        zeros(rows as i32, cols as i32),
        zeros(rows as i32, cols as i32),
    ];
    if rows > 0 && cols > 0 {
        let (plan, height) = (Plan::new(cols, direction), share(rows, cols, 2));
        let [re, im] = parts.each_mut().map(|part| {
            part.as_slice_mut()
                .expect("it is new")
                .chunks_mut(height * cols)
        });
        parallel::each(re.zip(im).enumerate(), |(band, (re, im))| {
            fill(&plan, band * height, re, im)
        });
    }
    parts.into()
}

fn join(line: &mut [Complex], re: &[f64], im: Option<&[f64]>) {
    match im {
        Some(im) => {
            for ((z, &re), &im) in line.iter_mut().zip(re).zip(im) {
                *z = Complex::new(re, im);
            }
        }
        None => line.iter_mut().zip(re).for_each(|(z, &re)| *z = re.into()),
    }
}

#[track_caller]
pub fn transform(
    re: ArrayView2<'_, f64>,
    im: Option<ArrayView2<'_, f64>>,
    direction: FftDirection,
) -> Parts {
    let cols = re.ncols();
    made(re.dim(), direction, &|plan, top, out_re, out_im| {
        let [mut line, mut scratch] = plan.buffers(cols);
        let (mut re, mut im) = (re.reader(), im.as_ref().map(Source::reader));
        let outs = out_re.chunks_mut(cols).zip(out_im.chunks_mut(cols));
        for (r, (out_re, out_im)) in (top..).zip(outs) {
            join(&mut line, re.row(r), im.as_mut().map(|im| im.row(r)));
            plan.fft.process_with_scratch(&mut line, &mut scratch);
            for ((z, re), im) in line.iter().zip(out_re).zip(out_im) {
                // Adding zero turns -0.0, which would print with its sign, into 0.0.
                (*re, *im) = (z.re * plan.scale + 0.0, z.im * plan.scale + 0.0);
            }
        }
    })
}

/// The transforms of real rows, up to the middle column. Two rows go through as one complex row,
/// and symmetry tells them apart again.
#[track_caller]
pub fn left_halves(matrix: &ArrayRef2<f64>) -> Parts {
    let cols = matrix.ncols();
    made(
        matrix.dim(),
        FftDirection::Forward,
        &|plan, top, out_re, out_im| {
            let [mut line, mut scratch] = plan.buffers(cols + 1);
            let (mut upper, mut lower) = (matrix.reader(), matrix.reader());
            let pairs = out_re.chunks_mut(2 * cols).zip(out_im.chunks_mut(2 * cols));
            for (r, (re, im)) in (top..).step_by(2).zip(pairs) {
                let ((upper_re, lower_re), (upper_im, lower_im)) =
                    (re.split_at_mut(cols), im.split_at_mut(cols));
                join(
                    &mut line,
                    upper.row(r),
                    (!lower_re.is_empty()).then(|| lower.row(r + 1)),
                );
                plan.fft
                    .process_with_scratch(&mut line[..cols], &mut scratch);
                line[cols] = line[0];
                let opposites = || line[..=cols / 2].iter().zip(line.iter().rev());
                for (((z, opposite), re), im) in opposites().zip(upper_re).zip(upper_im) {
                    (*re, *im) = (0.5 * (z.re + opposite.re), 0.5 * (z.im - opposite.im));
                }
                for (((z, opposite), re), im) in opposites().zip(lower_re).zip(lower_im) {
                    (*re, *im) = (0.5 * (z.im + opposite.im), 0.5 * (opposite.re - z.re));
                }
            }
        },
    )
}
