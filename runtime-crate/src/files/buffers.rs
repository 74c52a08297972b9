//! Conversions to and from the buffers of the `image` crate.

use std::any::Any;

use image::{DynamicImage, ImageBuffer, RgbImage};
use ndarray::Array2;

use super::bands::{self, Picture};
use super::channels::{self, AnyImage, Plane, plane};
use super::decode::{ALPHA, Stored};
use super::fault::Fault;
use super::load::{filled, store, three};
use super::upright;
use crate::picture::RGB;
use crate::rows::recipe::{Recipe, RowFiller};
use crate::{Image, Lazy, Number, Source};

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
    /// The 8-bit pixels that [`save_image`](crate::save_image) would write: grey or RGB, with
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

/// The pixels that [`save`](crate::save) would write.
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

struct Channel<'a>(&'a Stored, usize);

impl Recipe<u8> for Channel<'_> {
    fn start(&self) -> RowFiller<'_, u8> {
        self.0.filler(self.1)
    }

    fn wait(&self) -> crate::Result<()> {
        Ok(())
    }
}

#[track_caller]
fn split_into(buffer: DynamicImage, slot: &mut dyn Any) {
    let size = (buffer.height() as usize, buffer.width() as usize);
    let colour = buffer.color();
    let mut bytes = buffer.into_bytes();
    // A buffer may be longer than its pixels.
    bytes.truncate(size.0 * size.1 * usize::from(colour.bytes_per_pixel()));
    let stored = Stored::from_samples(size, colour.channel_count().into(), bytes);
    let channel = |index| Lazy::new(size, upright::EFFORT, Channel(&stored, index));
    let mut image = Image::from_planes(&RGB, [0, 1, 2].map(channel).into());
    if stored.has_alpha() {
        image.alpha = Some(channel(ALPHA).eval().into());
    }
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
fn merge(picture: Result<Picture<'_>, Fault>) -> DynamicImage {
    let merged = picture.and_then(|picture| {
        let bytes = bands::interleaved(&picture)?;
        picture
            .wait()
            .map_err(|error| Fault::Other(error.to_string()))?;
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
