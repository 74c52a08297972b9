//! A matrix's values as colours.

use crate::colours::{ColourMap, INK};
use crate::frame::{Frame, MARGIN, TICK_LENGTH, TICK_TEXT, Y_TICKS, widest};
use crate::scale::Scale;
use ndarray::ArrayRef2;
use std::ops::Range;
use vsc_imaging::Image;

const BAR_WIDTH: f64 = 30.0;

/// A pixel for each element, from the first colour of the map for the least to the last for the
/// greatest. NaN is white.
///
/// # Panics
/// Unless the name is `"viridis"`, `"magma"`, `"inferno"`, `"plasma"`, `"cividis"`, `"turbo"` or `"gray"`.
#[track_caller]
pub fn colormap(matrix: &ArrayRef2<f64>, name: &str) -> Image {
    let map = ColourMap::named(name);
    let mut values = Scale::tight(matrix.iter().copied());
    if values.start == values.end {
        values.end = f64::MAX;
    }
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        vsc_core::map(matrix, |value: f64| {
            f64::from(map.at(values.fraction(value))[channel])
        })
    });
    Image::rgb(red, green, blue)
}

/// A 1200x800 chart of the matrix in colours, with its first row at the top, and a colour bar.
///
/// # Panics
/// If the matrix is empty.
#[track_caller]
pub fn heatmap(matrix: &ArrayRef2<f64>, title: &str, xlabel: &str, ylabel: &str) -> Image {
    let (rows, cols) = matrix.dim();
    assert!(
        !matrix.is_empty(),
        "heatmap: the {rows}x{cols} matrix is empty"
    );
    let (map, values) = (
        ColourMap::named("viridis"),
        Scale::tight(matrix.iter().copied()).padded(0.0),
    );
    let ticks = values.ticks(Y_TICKS);
    let aside = MARGIN + BAR_WIDTH + 2.0 * TICK_LENGTH + widest(&ticks);
    let indices = |start, end| Scale {
        start,
        end,
        is_whole: true,
    };
    let (x, y) = (
        indices(-0.5, cols as f64 - 0.5),
        indices(rows as f64 - 0.5, -0.5),
    );
    // Cells are square, unless that would leave only a sliver.
    let aspect = Some(cols as f64 / rows as f64).filter(|aspect| (0.3..=4.0).contains(aspect));
    let mut frame = Frame::new(x, y, [title, xlabel, ylabel], aside, aspect);

    let columns = cells(&frame.across, cols);
    for (y, rows) in cells(&frame.down, rows) {
        for (x, cols) in &columns {
            // A pixel shows the mean of its cells.
            let (mut sum, mut count) = (0.0, 0.0);
            for r in rows.clone() {
                for value in cols
                    .clone()
                    .map(|c| matrix[[r, c]])
                    .filter(|value| !value.is_nan())
                {
                    (sum, count) = (sum + values.fraction(value).clamp(0.0, 1.0), count + 1.0);
                }
            }
            frame.canvas.paint(*x, y, map.at(sum / count), 1.0);
        }
    }

    let (
        left,
        Range {
            start: top,
            end: bottom,
        },
    ) = (frame.across.end + MARGIN, frame.down.clone());
    let right = left + BAR_WIDTH;
    for y in (top as i32..bottom as i32).map(f64::from) {
        frame.canvas.fill(
            left..right,
            y..y + 1.0,
            map.at((bottom - y - 0.5) / (bottom - top)),
        );
    }
    frame.outline(left..right);
    for (value, label) in ticks {
        let y = bottom - values.fraction(value) * (bottom - top);
        frame
            .canvas
            .fill(right..right + TICK_LENGTH, y - 1.0..y + 1.0, INK);
        frame
            .canvas
            .text(&label, TICK_TEXT, right + 2.0 * TICK_LENGTH, y);
    }
    frame.finish()
}

/// Each pixel, and which of `count` cells it shows.
fn cells(pixels: &Range<f64>, count: usize) -> Vec<(i64, Range<usize>)> {
    let length = (pixels.end - pixels.start) as usize;
    let shown = |at: usize| {
        let first = at * count / length;
        (
            pixels.start as i64 + at as i64,
            first..((at + 1) * count / length).max(first + 1),
        )
    };
    (0..length).map(shown).collect()
}
