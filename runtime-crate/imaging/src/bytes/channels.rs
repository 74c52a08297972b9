//! Decides which matrices become the channels of a file.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::Picture;
use crate::Image;
use crate::lab::LAB;
use crate::picture::{Alpha, Metadata, RGB};
use vsc_core::rows::convert::{pixels, widen};
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Number, Source, lazy};
use vsc_system::{alloc, parallel};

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
    metadata: &'a Metadata,
}

impl<'a> AnyImage<'a> {
    pub fn new<P: Source<Elem: Number>>(image: &'a Image<P>) -> Self {
        let mut any = Self {
            names: &image.names,
            planes: Vec::new(),
            doubles: Vec::new(),
            alpha: image.alpha.as_ref(),
            metadata: &image.metadata,
        };
        for source in &image.planes {
            any.planes.push(plane(source));
            any.doubles.push(widen(source));
        }
        any
    }

    /// The picture that the image stands for, with its alpha and metadata.
    pub fn picture(self) -> Result<Picture<'a>, String> {
        self.arranged(false)
    }

    /// As [`picture`](Self::picture). A grey file loads as three equal channels; if they are equal
    /// still, this makes the picture grey again.
    pub fn picture_to_save(self) -> Result<Picture<'a>, String> {
        let was_grey = self.metadata.grey;
        self.arranged(was_grey)
    }

    fn arranged(mut self, prefers_grey: bool) -> Result<Picture<'a>, String> {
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
        let space = self
            .metadata
            .profile
            .as_ref()
            .and_then(|profile| profile.get(16..20));
        if prefers_grey || space == Some(b"GRAY") {
            merge_equal_channels(&mut picture)?;
        }
        let profile_fits = match space {
            Some(b"CMYK" | b"Lab " | b"YCbr") => false,
            Some(b"GRAY") => !picture.is_colour(),
            _ => picture.is_colour(),
        };
        picture.metadata = self.metadata.clone();
        picture.metadata.profile.take_if(|_| !profile_fits);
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

/// Makes `picture` grey if its channels are equal. The grey is kept, so nothing is computed again.
fn merge_equal_channels(picture: &mut Picture<'_>) -> Result<(), String> {
    let (rows, cols) = picture.size();
    if picture.sources.len() > 1 {
        let mut grey = alloc::try_reserve(rows, cols)?;
        grey.resize(rows * cols, 0);
        let differs = AtomicBool::new(false);
        let height = picture.effort().band_height((rows, cols));
        parallel::bands_mut(&mut grey, cols, height, &|bands| {
            let mut readers = picture.readers();
            for (rows, band) in bands {
                for (row, out) in rows
                    .zip(band.chunks_mut(cols))
                    .take_while(|_| !differs.load(Relaxed))
                {
                    readers[0].read_into(row, out);
                    if readers[1..].iter_mut().any(|reader| reader.row(row) != out) {
                        differs.store(true, Relaxed);
                    }
                }
            }
        });
        // The sources may come from files whose damage must still be reported.
        if differs.into_inner() || picture.wait().is_err() {
            return Ok(());
        }
        picture.sources = vec![Lazy::boxed(alloc::matrix(rows, cols, grey))];
    }
    picture.channels = vec![0];
    Ok(())
}
