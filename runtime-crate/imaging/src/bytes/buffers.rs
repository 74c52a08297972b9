//! Conversions to and from the buffers of the `image` crate.

use std::any::Any;

use image::{DynamicImage, ImageBuffer, RgbImage};
use ndarray::Array2;

use super::channels::{self, AnyImage, Plane, plane};
use super::planes::{DECODING, filled, loaded, store, three};
use super::{Picture, pixels};
use crate::Image;
use vsc_core::rows::recipe::{MakeLazy, Recipe, RowFiller};
use vsc_core::{Lazy, Number, Source};
use vsc_system::parallel;

impl<T: Number> Image<Array2<T>> {
    /// The red, green, blue and alpha of a [`DynamicImage`] or of a buffer such as an
    /// [`RgbImage`], as whole numbers from 0 to 255.
    ///
    /// ```
    /// use vsc_runtime::{Image, image::{Rgba, RgbaImage}};
    /// let buffer = RgbaImage::from_pixel(3, 2, Rgba([10, 20, 30, 40]));
    /// let image: Image = Image::from_buffer(buffer.clone());
    /// assert_eq!((image.channel("green")[[1, 2]], image.alpha_at(1, 2)), (20.0, 40.0));
    /// assert_eq!(image.to_buffer().into_rgba8(), buffer);
    /// ```
    ///
    /// # Panics
    /// If the channels do not fit in memory.
    #[track_caller]
    pub fn from_buffer(buffer: impl Into<DynamicImage>) -> Self {
        let mut image = None::<Self>;
        split_into(buffer.into(), &mut image);
        filled(image)
    }
}

impl<P: Source<Elem: Number>> Image<P> {
    /// The 8-bit pixels that `save_image` would write: grey or RGB, with
    /// alpha if the image has it.
    ///
    /// # Panics
    /// If the channels do not make a picture, or come from a damaged file.
    #[track_caller]
    pub fn to_buffer(&self) -> DynamicImage {
        merge_image(AnyImage::new(self))
    }
}

/// The red, green and blue of a buffer; see [`Image::from_buffer`].
///
/// ```
/// use vsc_runtime::{self as rt, image::{Rgb, RgbImage}};
/// let (r, g, b) = rt::split_buffer::<f64>(RgbImage::from_pixel(2, 2, Rgb([10, 20, 30])));
/// assert_eq!(rt::merge_buffer(&b, &g, r * 100.0)[(1, 1)], Rgb([30, 20, 255]));
/// ```
///
/// # Panics
/// If the channels do not fit in memory.
#[track_caller]
pub fn split_buffer<T: Number>(
    buffer: impl Into<DynamicImage>,
) -> (Array2<T>, Array2<T>, Array2<T>) {
    three(Image::from_buffer(buffer))
}

/// The pixels that `save` would write.
///
/// # Panics
/// If the shapes differ, or a matrix comes from a damaged file.
#[track_caller]
pub fn merge_buffer(
    red: impl Source<Elem: Number>,
    green: impl Source<Elem: Number>,
    blue: impl Source<Elem: Number>,
) -> RgbImage {
    merge_planes(vec![plane(&red), plane(&green), plane(&blue)])
}

/// One byte of each pixel.
struct Channel<'a> {
    bytes: &'a [u8],
    per_pixel: usize,
    index: usize,
}

impl Recipe<u8> for Channel<'_> {
    fn start(&self) -> RowFiller<'_, u8> {
        Box::new(|row, out| {
            let row_len = out.len() * self.per_pixel;
            let pixels = &self.bytes[row * row_len..][..row_len];
            pixels::split(pixels, self.per_pixel, self.index, out);
        })
    }

    fn wait(&self) -> vsc_core::Result<()> {
        Ok(())
    }
}

#[track_caller]
fn split_into(buffer: DynamicImage, slot: &mut dyn Any) {
    let size = (buffer.height() as usize, buffer.width() as usize);
    let colour = buffer.color();
    let mut bytes = buffer.into_bytes();
    let per_pixel = usize::from(colour.channel_count());
    let depth = usize::from(colour.bytes_per_pixel()) / per_pixel;
    pixels::narrow(&mut bytes, size.0 * size.1 * per_pixel, depth);
    let bytes = &bytes;
    let channel = |index| {
        Lazy::new(
            size,
            DECODING,
            Channel {
                bytes,
                per_pixel,
                index,
            },
        )
    };
    let colours = if colour.has_color() {
        [0, 1, 2]
    } else {
        [0; 3]
    };
    let alpha = colour.has_alpha().then(|| channel(per_pixel - 1).eval());
    let image = loaded(colours.map(channel).into(), alpha, Default::default());
    if let Err(message) = store(&image, &|| false, slot) {
        panic!("{message}");
    }
}

#[track_caller]
fn merge_planes(planes: Vec<Plane<'_>>) -> RgbImage {
    match merge(channels::of_planes(planes)) {
        DynamicImage::ImageRgb8(buffer) => buffer,
        _ => unreachable!("three channels are RGB"),
    }
}

#[track_caller]
fn merge_image(image: AnyImage<'_>) -> DynamicImage {
    merge(image.picture())
}

#[track_caller]
fn merge(picture: Result<Picture<'_>, String>) -> DynamicImage {
    let merged = picture.and_then(|picture| {
        let bytes = interleaved(&picture)?;
        picture.wait().map_err(|error| error.to_string())?;
        let (height, width) = (picture.size().0 as u32, picture.size().1 as u32);
        Ok(match picture.channel_count() {
            1 => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageLuma8),
            2 => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageLumaA8),
            3 => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgb8),
            _ => ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgba8),
        })
    });
    match merged {
        Ok(buffer) => buffer.expect("there is a byte for each channel of each pixel"),
        Err(fault) => panic!("{fault}"),
    }
}

fn interleaved(picture: &Picture<'_>) -> Result<Vec<u8>, String> {
    let (rows, cols) = picture.size();
    let row_len = cols * picture.channel_count();
    let mut bytes = Vec::new();
    if bytes
        .try_reserve_exact(rows.saturating_mul(row_len))
        .is_err()
    {
        return Err(format!("out of memory for a {rows}x{cols} buffer"));
    }
    bytes.resize(rows * row_len, 0);
    let height = picture.effort().band_height((rows, cols));
    parallel::bands_mut(&mut bytes, row_len, height, &|bands| {
        let mut merge = picture.merger();
        for (rows, band) in bands {
            for (row, out) in rows.zip(band.chunks_exact_mut(row_len)) {
                merge(row, out);
            }
        }
    });
    Ok(bytes)
}
