//! `vsc-baseline WORKLOAD INPUT OUTPUT [COUNT]`: doubles, one thread, and no tuning.

use std::error::Error;
use std::fs::File;
use std::io::BufWriter;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, GrayImage, Luma, Rgb, RgbImage};
use ndarray::{Array2, array};

type Plane = Array2<f64>;

fn main() -> Result<(), Box<dyn Error>> {
    let args: Vec<String> = std::env::args().collect();
    let [_, workload, input, output, rest @ ..] = &args[..] else {
        return Err("too few arguments".into());
    };
    let count = rest.first().map_or(Ok(0), |count| count.parse())?;
    let photo = image::open(input)?.into_rgb8();
    let size = (photo.height() as usize, photo.width() as usize);
    let rgb = [0, 1, 2].map(|channel| {
        Plane::from_shape_fn(size, |(i, j)| photo[(j as u32, i as u32)][channel].into())
    });
    let grey = || 0.299 * &rgb[0] + 0.587 * &rgb[1] + 0.114 * &rgb[2];
    let each = |filter: &dyn Fn(&Plane) -> Plane| rgb.iter().map(filter).collect();
    let planes: Vec<Plane> = match workload.as_str() {
        "edge" => each(&|plane| {
            correlate(
                plane,
                &array![[-1., -1., -1.], [-1., 8., -1.], [-1., -1., -1.]],
            )
        }),
        "grayscale" => vec![grey()],
        "unsharp" => each(&|plane| plane + 1.5 * (plane - gaussian(plane, 2.0))),
        "sobel" => {
            let (grey, weights) = (grey(), array![[-1., 0., 1.], [-2., 0., 2.], [-1., 0., 1.]]);
            vec![
                (correlate(&grey, &weights).pow2()
                    + correlate(&grey, &weights.reversed_axes()).pow2())
                .sqrt(),
            ]
        }
        "kernel5" => {
            let (outer, inner) = ([1., 4., 7., 4., 1.], [4., 16., 26., 16., 4.]);
            each(&|plane| {
                correlate(
                    plane,
                    &(Plane::from(vec![outer, inner, [7., 26., 41., 26., 7.], inner, outer])
                        / 273.0),
                )
            })
        }
        "rotate" => each(&|plane| rotate(plane, 30.0)),
        "threshold" => vec![grey().mapv(|value| if value > 127.5 { 255.0 } else { 0.0 })],
        "life" => vec![
            (0..count)
                .fold(rgb[0].mapv(|value| i32::from(value > 127.0)), |board, _| {
                    life(&board)
                })
                .mapv(f64::from)
                * 255.0,
        ],
        "heat" => vec![(0..count).fold(rgb[0].clone(), |heat, _| {
            correlate(
                &heat,
                &array![[0., 0.2, 0.], [0.2, 0.2, 0.2], [0., 0.2, 0.]],
            )
        })],
        "mandelbrot" => vec![mandelbrot(count)],
        "products" => {
            let mixer = 0.9 * Plane::eye(size.0) + &rgb[1] * (0.1 * size.1 as f64 / rgb[1].sum());
            vec![(0..count).fold(rgb[0].clone(), |picture, _| picture.dot(&mixer))]
        }
        _ => return Err("no such workload".into()),
    };
    save(&planes, output)
}

fn correlate(plane: &Plane, weights: &Plane) -> Plane {
    let ((rows, cols), (up, left)) = (plane.dim(), (weights.nrows() / 2, weights.ncols() / 2));
    let padded = Plane::from_shape_fn((rows + 2 * up, cols + 2 * left), |(i, j)| {
        plane[(
            i.saturating_sub(up).min(rows - 1),
            j.saturating_sub(left).min(cols - 1),
        )]
    });
    let mut sum = Plane::zeros((rows, cols));
    for (shifted, &weight) in padded
        .windows((rows, cols))
        .into_iter()
        .zip(weights)
        .filter(|&(_, &weight)| weight != 0.0)
    {
        sum.scaled_add(weight, &shifted);
    }
    sum
}

fn gaussian(plane: &Plane, sigma: f64) -> Plane {
    let radius = (4.0 * sigma).round();
    let bell = Plane::from_shape_fn((1, 2 * radius as usize + 1), |(_, j)| {
        (-0.5 * ((j as f64 - radius) / sigma).powi(2)).exp()
    });
    let weights = &bell / bell.sum();
    correlate(&correlate(plane, &weights), &weights.reversed_axes())
}

fn rotate(plane: &Plane, degrees: f64) -> Plane {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let [middle_row, middle_col] =
        [plane.nrows(), plane.ncols()].map(|size| (size as f64 - 1.0) / 2.0);
    let at = |row: f64, col: f64| {
        if row < 0.0 || col < 0.0 {
            0.0
        } else {
            *plane.get((row as usize, col as usize)).unwrap_or(&0.0)
        }
    };
    Plane::from_shape_fn(plane.dim(), |(i, j)| {
        let (y, x) = (i as f64 - middle_row, j as f64 - middle_col);
        let (row, col) = (
            middle_row + y * cos + x * sin,
            middle_col + x * cos - y * sin,
        );
        let (top, left) = (row.floor(), col.floor());
        let across = |line| at(line, left) + (col - left) * (at(line, left + 1.0) - at(line, left));
        across(top) + (row - top) * (across(top + 1.0) - across(top))
    })
}

fn life(board: &Array2<i32>) -> Array2<i32> {
    let (rows, cols) = board.dim();
    Array2::from_shape_fn((rows, cols), |(i, j)| {
        let across = |row| {
            board[(row, (j + cols - 1) % cols)] + board[(row, j)] + board[(row, (j + 1) % cols)]
        };
        let count = across((i + rows - 1) % rows) + across(i) + across((i + 1) % rows);
        i32::from(count == 3 || (count == 4 && board[(i, j)] == 1))
    })
}

fn mandelbrot(size: usize) -> Plane {
    Plane::from_shape_fn((size, size), |(i, j)| {
        let (cx, cy) = (
            3.0 * j as f64 / size as f64 - 2.0,
            3.0 * i as f64 / size as f64 - 1.5,
        );
        let (mut x, mut y, mut count) = (0.0, 0.0, 0);
        while count < 255 && x * x + y * y <= 4.0 {
            (x, y, count) = (x * x - y * y + cx, 2.0 * x * y + cy, count + 1);
        }
        count.into()
    })
}

fn save(planes: &[Plane], path: &str) -> Result<(), Box<dyn Error>> {
    let (width, height) = (planes[0].ncols() as u32, planes[0].nrows() as u32);
    let byte = |channel: usize, x: u32, y: u32| {
        planes[channel][(y as usize, x as usize)].round_ties_even() as u8
    };
    let picture: DynamicImage = match planes.len() {
        1 => GrayImage::from_fn(width, height, |x, y| Luma([byte(0, x, y)])).into(),
        _ => RgbImage::from_fn(width, height, |x, y| {
            Rgb([0, 1, 2].map(|channel| byte(channel, x, y)))
        })
        .into(),
    };
    if path.ends_with(".jpg") {
        return Ok(picture.write_with_encoder(JpegEncoder::new_with_quality(
            BufWriter::new(File::create(path)?),
            95,
        ))?);
    }
    Ok(picture.save(path)?)
}
