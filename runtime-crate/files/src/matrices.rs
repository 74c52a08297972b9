//! Reading files into matrices whose shape is already fixed, and writing them back.

use std::fs::File;
use std::io::{BufWriter, Read, Write};
use std::path::Path;

use ndarray::{Array2, ArrayRef2};

use super::decode::{self, Decoded, Opened, Wanted};
use super::encode::Options;
use super::fault::{Fault, Request};
use super::format::Format;
use super::load::store_opened;
use super::raster::Colour;
use super::samples;
use super::save::save_planes;
use vsc_core::{Number, Result, Source};
use vsc_imaging::Image;
use vsc_imaging::bytes::channels::plane;
use vsc_imaging::bytes::pixels;
use vsc_imaging::bytes::planes::{filled, three};
use vsc_system::atomic::AtomicFile;

/// A number that raw files hold: `i32` or `f64`.
pub trait Raw: Number + From<u16> + bytemuck::Pod {}

impl Raw for i32 {}
impl Raw for f64 {}

/// Fills a matrix from a file of little-endian `i32` or `f64`, row by row.
///
/// ```
/// use vsc_runtime::{self as rt, array};
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("matrix.bin");
/// rt::raw_write(&path, &array![[1, -2], [3, 400]])?;
/// let mut row = array![[0, 0, 0, 0]];
/// rt::raw_read(&path, &mut row)?;
/// assert_eq!(row, array![[1, -2, 3, 400]]);
/// # rt::Result::Ok(())
/// ```
///
/// # Errors
/// If the file is unreadable or does not hold exactly that many numbers. The matrix is then as it was.
#[track_caller]
pub fn raw_read<T: Raw>(path: impl AsRef<Path>, matrix: &mut ArrayRef2<T>) -> Result<()> {
    let bytes = read_exactly(
        Request::new("read", path.as_ref()),
        matrix.dim(),
        size_of::<T>(),
    )?;
    for (element, bytes) in matrix.iter_mut().zip(bytes.chunks_exact(size_of::<T>())) {
        *element = little_endian(bytemuck::pod_read_unaligned(bytes));
    }
    Ok(())
}

/// Writes a matrix as [`raw_read`] reads it, replacing the file in one step.
///
/// # Errors
/// If the file cannot be written.
#[track_caller]
pub fn raw_write<T: Raw>(path: impl AsRef<Path>, matrix: &ArrayRef2<T>) -> Result<()> {
    write_with(Request::new("write", path.as_ref()), &|out| {
        let mut elements = matrix.iter().map(|&element| little_endian(element));
        elements.try_for_each(|element| out.write_all(bytemuck::bytes_of(&element)))
    })
}

/// Fills a matrix with the greys of an image file: the own values of a PGM or PPM file, and
/// otherwise from 0 to 255.
///
/// # Errors
/// As for [`load`](crate::load), or if the image has another shape.
#[track_caller]
pub fn pgm_read<T: Raw>(path: impl AsRef<Path>, matrix: &mut ArrayRef2<T>) -> Result<()> {
    let (greys, _) = load_greys(path.as_ref(), matrix.dim())?;
    fill(matrix, &greys, T::from);
    Ok(())
}

/// Saves a matrix as a binary PGM file, whatever the extension.
///
/// # Errors
/// As for [`save`](crate::save).
#[track_caller]
pub fn pgm_write<T: Raw>(path: impl AsRef<Path>, matrix: &ArrayRef2<T>) -> Result<()> {
    save_planes(
        vec![plane(&matrix)],
        path.as_ref(),
        Some("pgm"),
        Options::default(),
    )
}

/// Fills a matrix with the bits of a PBM file: 1 for black and 0 for white.
///
/// # Errors
/// As for [`load`](crate::load), or if the image has another shape.
#[track_caller]
pub fn pbm_read<T: Raw>(path: impl AsRef<Path>, matrix: &mut ArrayRef2<T>) -> Result<()> {
    let (greys, white) = load_greys(path.as_ref(), matrix.dim())?;
    fill(matrix, &greys, |grey| u16::from(grey <= white / 2).into());
    Ok(())
}

/// Saves a matrix as a binary PBM file, whatever the extension: black where it is not zero.
///
/// # Errors
/// As for [`save`](crate::save).
#[track_caller]
pub fn pbm_write<T: Raw>(path: impl AsRef<Path>, matrix: &ArrayRef2<T>) -> Result<()> {
    let greys = vsc_core::lazy::map(
        matrix,
        |value| if value == T::default() { 255u8 } else { 0 },
    );
    save_planes(
        vec![plane(&greys)],
        path.as_ref(),
        Some("pbm"),
        Options::default(),
    )
}

/// Fills three matrices with the red, green and blue of an image file, scaled as by [`pgm_read`].
///
/// # Errors
/// As for [`load`](crate::load), or if the image has another shape than one of them.
#[track_caller]
pub fn ppm_read<T: Raw>(
    path: impl AsRef<Path>,
    red: &mut ArrayRef2<T>,
    green: &mut ArrayRef2<T>,
    blue: &mut ArrayRef2<T>,
) -> Result<()> {
    let (planes, _) = load_shaped(path.as_ref(), &[red.dim(), green.dim(), blue.dim()])?;
    for (matrix, plane) in [red, green, blue].into_iter().zip(&planes) {
        fill(matrix, plane, T::from);
    }
    Ok(())
}

/// Saves three matrices as a binary PPM file, whatever the extension.
///
/// # Errors
/// As for [`save`](crate::save).
#[track_caller]
pub fn ppm_write<T: Raw>(
    path: impl AsRef<Path>,
    red: &ArrayRef2<T>,
    green: &ArrayRef2<T>,
    blue: &ArrayRef2<T>,
) -> Result<()> {
    let planes = vec![plane(&red), plane(&green), plane(&blue)];
    save_planes(planes, path.as_ref(), Some("ppm"), Options::default())
}

/// Swaps between little-endian order and this machine's.
fn little_endian<T: Raw>(mut value: T) -> T {
    if cfg!(target_endian = "big") {
        bytemuck::bytes_of_mut(&mut value).reverse();
    }
    value
}

fn fill<T>(matrix: &mut ArrayRef2<T>, levels: &Array2<i32>, convert: impl Fn(u16) -> T) {
    for (element, &level) in matrix.iter_mut().zip(levels) {
        *element = convert(level as u16);
    }
}

/// Red, green and blue, and the value of white.
#[track_caller]
fn load_levels(request: Request<'_>) -> Result<([Array2<i32>; 3], u16)> {
    let (format, decoded) = decode::open(request, Wanted::Colours)?;
    match decoded {
        Decoded::Whole(raster) if format == Format::Pnm && raster.colour != Colour::WhiteIsZero => {
            let plane = |index: usize| {
                let channel = samples::channel(&raster, index % raster.colour.channels());
                vsc_core::map(channel, |level| level as i32)
            };
            Ok(([0, 1, 2].map(plane), raster.range[1] as u16))
        }
        decoded => {
            let mut image = None::<Image<Array2<i32>>>;
            store_opened(
                Opened::of(decoded, request)?,
                request,
                Wanted::Colours,
                &mut image,
            )?;
            Ok((three(filled(image)).into(), 255))
        }
    }
}

#[track_caller]
fn load_shaped(path: &Path, shapes: &[(usize, usize)]) -> Result<([Array2<i32>; 3], u16)> {
    let request = Request::new("load", path);
    let (planes, white) = load_levels(request)?;
    let (height, width) = planes[0].size();
    match shapes.iter().find(|&&shape| shape != (height, width)) {
        None => Ok((planes, white)),
        Some((rows, cols)) => Err(request.failed(Fault::Other(format!(
            "the image is {height}x{width}, but the matrix is {rows}x{cols}"
        )))),
    }
}

#[track_caller]
fn load_greys(path: &Path, shape: (usize, usize)) -> Result<(Array2<i32>, u16)> {
    let ([red, green, blue], white) = load_shaped(path, &[shape])?;
    let greys = vsc_core::map((&red, &green, &blue), |(r, g, b)| {
        i32::from(pixels::deep_grey([r, g, b].map(|level| level as u16)))
    });
    Ok((greys, white))
}

fn read_exactly(
    request: Request<'_>,
    (rows, cols): (usize, usize),
    size: usize,
) -> Result<Vec<u8>> {
    let wanted = rows * cols * size;
    let read = || {
        let mut bytes = super::buffer::reserved(wanted + 1)?;
        File::open(request.path)?
            .take(wanted as u64 + 1)
            .read_to_end(&mut bytes)?;
        let found = match bytes.len() {
            len if len == wanted => return Ok(bytes),
            len if len < wanted => len.to_string(),
            _ => "more".to_owned(),
        };
        let cause =
            format!("a {rows}x{cols} matrix takes {wanted} bytes, but the file has {found}");
        Err(Fault::Other(cause))
    };
    read().map_err(|fault| request.failed(fault))
}

type Contents<'a> = dyn Fn(&mut BufWriter<&mut AtomicFile>) -> std::io::Result<()> + 'a;

fn write_with(request: Request<'_>, contents: &Contents<'_>) -> Result<()> {
    let write = || {
        let mut file = AtomicFile::create(request.path)?;
        let mut out = BufWriter::with_capacity(1 << 16, &mut file);
        contents(&mut out)?;
        out.flush()?;
        drop(out);
        file.commit()
    };
    write().map_err(|error| request.failed(error.into()))
}
