//! Lines, dots and bars.

use crate::colours::{Colour, SERIES};
use crate::frame::{Captions, Frame, MARGIN, TICK_TEXT};
use crate::pen::{Pen, Point};
use crate::scale::Scale;
use ndarray::{ArrayRef2, ArrayView2};
use vsc_imaging::Image;

const PADDING: f64 = 0.04;
const LINE_RADIUS: f32 = 1.5;
const LEGEND_WIDTH: f64 = 64.0;

/// A 1200x800 chart with a line for each row or column of `y` that is as long as the vector `x`. If
/// both are, the lines lie as `x` does. A point that is not finite leaves a gap.
///
/// # Panics
/// If `x` is no vector, or `y` does not fit it.
#[track_caller]
pub fn plot(
    x: &ArrayRef2<f64>,
    y: &ArrayRef2<f64>,
    title: &str,
    xlabel: &str,
    ylabel: &str,
) -> Image {
    Data::new("plot", x, y).with_pen([title, xlabel, ylabel], |pen, points| {
        for run in points.split(Option::is_none) {
            if let [Some(alone)] = *run {
                pen.stroke(alone, alone, 2.0 * LINE_RADIUS);
            }
            let mut last = None;
            for point in outline(run) {
                if let Some(from) = last.replace(point) {
                    pen.stroke(from, point, LINE_RADIUS);
                }
            }
        }
    })
}

/// The points that shape a line. Of neighbours within half a pixel across, only the first, the
/// highest, the lowest and the last do.
fn outline(run: &[Option<Point>]) -> impl Iterator<Item = Point> {
    let column = |point: &Option<Point>| point.map(|[x, _]| (2.0 * x) as i32);
    run.chunk_by(move |a, b| column(a) == column(b))
        .flat_map(|group| {
            let points = || group.iter().flatten().copied();
            let by_height = |a: &Point, b: &Point| a[1].total_cmp(&b[1]);
            let extremes = [
                points().min_by(by_height),
                points().max_by(by_height),
                points().next_back(),
            ];
            let others = extremes
                .into_iter()
                .flatten()
                .filter(move |_| group.len() > 1);
            points().take(1).chain(others)
        })
}

/// As [`plot`], with a dot at each point.
#[track_caller]
pub fn scatter(
    x: &ArrayRef2<f64>,
    y: &ArrayRef2<f64>,
    title: &str,
    xlabel: &str,
    ylabel: &str,
) -> Image {
    // The more dots, the smaller.
    let radius = (9.0 - 1.6 * (y.len() as f32).log10()).clamp(1.25, 6.0);
    Data::new("scatter", x, y).with_pen([title, xlabel, ylabel], |pen, points| {
        for &point in points.iter().flatten() {
            pen.stroke(point, point, radius);
        }
    })
}

/// As [`plot`], with a bar from zero to each point. Those of several series stand side by side.
#[track_caller]
pub fn bar(
    x: &ArrayRef2<f64>,
    y: &ArrayRef2<f64>,
    title: &str,
    xlabel: &str,
    ylabel: &str,
) -> Image {
    let data = Data::new("bar", x, y);
    let mut places: Vec<f64> = data.x.iter().copied().filter(|x| x.is_finite()).collect();
    places.sort_by(f64::total_cmp);
    let gaps = places.windows(2).map(|pair| pair[1] - pair[0]);
    let pitch = gaps
        .filter(|gap| gap.is_normal())
        .reduce(f64::min)
        .unwrap_or(1.0);
    let mut across = Scale::tight(places);
    (across.start, across.end) = (across.start - 0.6 * pitch, across.end + 0.6 * pitch);

    let heights = Scale::tight(data.series.iter().copied().chain([0.0]));
    let mut up = heights.padded(PADDING);
    if heights.start == 0.0 {
        up.start = 0.0;
    }
    let mut frame = data.frame(across.padded(0.0), up, [title, xlabel, ylabel]);
    let width = 0.8 * pitch / data.series.nrows() as f64;
    for (index, series) in data.series.outer_iter().enumerate() {
        for (x, y) in data.x.iter().zip(series) {
            let left = x - 0.4 * pitch + index as f64 * width;
            if x.is_finite() && y.is_finite() && *y != 0.0 {
                let (xs, ys) = (
                    frame.x_at(left)..frame.x_at(left + width),
                    frame.y_at(*y)..frame.y_at(0.0),
                );
                frame.canvas.fill(xs, ys, colour(index));
            }
        }
    }
    frame.finish()
}

fn colour(series: usize) -> Colour {
    SERIES[series % SERIES.len()]
}

struct Data<'a> {
    x: Vec<f64>,
    /// One in each row.
    series: ArrayView2<'a, f64>,
}

impl<'a> Data<'a> {
    #[track_caller]
    fn new(function: &str, x: &ArrayRef2<f64>, y: &'a ArrayRef2<f64>) -> Self {
        let ((x_rows, x_cols), (rows, cols), count) = (x.dim(), y.dim(), x.len());
        assert!(
            x_rows <= 1 || x_cols <= 1,
            "{function}: x must be one row or one column, but is {x_rows}x{x_cols}"
        );
        assert!(
            rows == count || cols == count,
            "{function}: x has {count} elements, so y needs as many rows or columns, but is {rows}x{cols}"
        );
        let in_rows = cols == count && (rows != count || x_rows == 1);
        Self {
            x: x.iter().copied().collect(),
            series: if in_rows { y.view() } else { y.t() },
        }
    }

    /// With a legend of the series' numbers, if each of several has a colour of its own.
    fn frame(&self, x: Scale, y: Scale, captions: Captions<'_>) -> Frame {
        let count = self.series.nrows();
        if !(2..=SERIES.len()).contains(&count) {
            return Frame::new(x, y, captions, 0.0, None);
        }
        let mut frame = Frame::new(x, y, captions, LEGEND_WIDTH, None);
        for index in 0..count {
            let (x, y) = (
                frame.across.end + MARGIN,
                frame.down.start + (0.5 + 1.4 * index as f64) * TICK_TEXT,
            );
            frame
                .canvas
                .fill(x..x + 22.0, y - 6.0..y + 6.0, colour(index));
            frame
                .canvas
                .text(&index.to_string(), TICK_TEXT, x + 30.0, y);
        }
        frame
    }

    /// A chart on which `draw` marks the points of each series. One that is not finite is `None`.
    fn with_pen(&self, captions: Captions<'_>, draw: impl Fn(&mut Pen, &[Option<Point>])) -> Image {
        let across = Scale::tight(self.x.iter().copied()).padded(PADDING);
        let up = Scale::tight(self.series.iter().copied()).padded(PADDING);
        let (mut frame, mut pen) = (self.frame(across, up, captions), Pen::new());
        for (index, series) in self.series.outer_iter().enumerate() {
            let place = |(&x, &y): (&f64, &f64)| {
                (x.is_finite() && y.is_finite())
                    .then(|| [frame.x_at(x) as f32, frame.y_at(y) as f32])
            };
            draw(
                &mut pen,
                &self.x.iter().zip(series).map(place).collect::<Vec<_>>(),
            );
            pen.print(&mut frame.canvas, colour(index));
        }
        frame.finish()
    }
}
