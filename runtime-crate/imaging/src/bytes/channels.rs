//! Decides which matrices become the channels of a file.

use super::Picture;
use crate::Image;
use crate::lab::LAB;
use crate::picture::{Alpha, RGB};
use vsc_core::rows::convert::{pixels, widen};
use vsc_core::{Lazy, Number, Source, lazy};

const HSV: [&str; 3] = ["hue", "saturation", "value"];

/// A matrix as it would be saved, and its [`Source::address`].
pub type Plane<'a> = (Lazy<'a, u8>, usize);

pub fn plane<S: Source<Elem: Number>>(source: &S) -> Plane<'_> {
    (pixels(source), source.address())
}

/// A picture of these channels, in which a matrix that is given twice is computed once.
pub fn of_planes(planes: Vec<Plane<'_>>) -> Result<Picture<'_>, String> {
    let (rows, cols) = planes[0].0.size();
    let mut picture = Picture::of(Vec::new());
    let mut addresses = Vec::new();
    for (source, address) in planes {
        let (other_rows, other_cols) = source.size();
        if (other_rows, other_cols) != (rows, cols) {
            let shapes = format!("{rows}x{cols} and {other_rows}x{other_cols}");
            return Err(format!("channel shapes differ: {shapes}"));
        }
        let known = addresses.iter().position(|&known| known == address);
        picture.channels.push(known.unwrap_or(addresses.len()));
        if known.is_none() {
            addresses.push(address);
            picture.sources.push(source);
        }
    }
    Ok(picture)
}

/// An image whose type of channel is hidden, so that the rest is not compiled for each type.
pub struct AnyImage<'a> {
    names: &'a [String],
    planes: Vec<Plane<'a>>,
    /// The unrounded channels, for converting colours.
    doubles: Vec<Lazy<'a, f64>>,
    alpha: Option<&'a Alpha>,
    profile: Option<&'a [u8]>,
}

impl<'a> AnyImage<'a> {
    pub fn new<P: Source<Elem: Number>>(image: &'a Image<P>) -> Self {
        let mut any = Self {
            names: &image.names,
            planes: Vec::new(),
            doubles: Vec::new(),
            alpha: image.alpha.as_ref(),
            profile: image.profile.as_deref(),
        };
        for source in &image.planes {
            any.planes.push(plane(source));
            any.doubles.push(widen(source));
        }
        any
    }

    /// The picture that the image stands for, with its alpha and profile.
    pub fn picture(mut self) -> Result<Picture<'a>, String> {
        let place = |name: &str| self.names.iter().position(|known| known == name);
        let rgb = RGB.map(place);
        let count = self.planes.len();
        let rgb_count = rgb.iter().flatten().count();
        let mut picture = if count > 1 && (rgb_count == count || rgb_count == 3) {
            self.picked(rgb)?
        } else if [HSV, LAB]
            .iter()
            .any(|space| !space.map(place).contains(&None))
        {
            self.converted()?
        } else if count == 1 || count == 3 {
            of_planes(std::mem::take(&mut self.planes))?
        } else {
            return Err(format!(
                "a picture needs one channel or three, but the image has {}",
                self.names.join(", ")
            ));
        };
        picture.profile = self.profile.filter(|profile| fit(&mut picture, profile));
        if let Some(alpha) = self.alpha {
            picture.channels.push(picture.sources.len());
            picture.sources.push(alpha.bytes());
        }
        Ok(picture)
    }

    /// The planes at these places. A colour that is missing is black.
    fn picked(&mut self, places: [Option<usize>; 3]) -> Result<Picture<'a>, String> {
        let mut planes: Vec<_> = self.planes.drain(..).map(Some).collect();
        let picked = places.map(|place| {
            let plane = place.and_then(|place| planes[place].take());
            plane.unwrap_or_else(|| (lazy::map(self.doubles.remove(0), |_| 0), 0))
        });
        of_planes(picked.into())
    }

    fn converted(&mut self) -> Result<Picture<'a>, String> {
        let names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        let image = Image::from_planes(&names, std::mem::take(&mut self.doubles));
        let rgb = crate::rgb(&image);
        image
            .planes
            .iter()
            .try_for_each(Source::wait)
            .map_err(|e| e.to_string())?;
        Ok(Picture::of(rgb.planes.into_iter().map(pixels).collect()))
    }
}

/// Whether `profile` describes `picture`. A grey file loads as three equal channels; if they are
/// equal still, the picture is made grey again so that it can keep its profile.
fn fit(picture: &mut Picture<'_>, profile: &[u8]) -> bool {
    match profile.get(16..20) {
        Some(b"CMYK") => false,
        Some(b"GRAY") => {
            let mut readers = picture.readers();
            let grey = (0..picture.size().0).all(|row| {
                let rows: Vec<_> = readers.iter_mut().map(|reader| reader.row(row)).collect();
                rows.iter().all(|&row| row == rows[0])
            });
            drop(readers);
            // The other sources may come from files whose damage must still be reported.
            let grey = grey && picture.wait().is_ok();
            if grey {
                picture.channels = vec![0];
                picture.sources.truncate(1);
            }
            grey
        }
        _ => picture.is_colour(),
    }
}
