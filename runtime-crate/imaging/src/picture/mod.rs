//! Images: named channels of one shape, with optional alpha and a colour profile.

mod alpha;
mod arrays;
mod metadata;
pub(crate) mod rearrange;
mod stored;
mod zip;

use std::sync::Arc;

use ndarray::Array2;

pub(crate) use alpha::Alpha;
pub use metadata::Metadata;
use vsc_core::Source;
use zip::Channels;

/// The names of the channels of a colour image.
pub const RGB: [&str; 3] = ["red", "green", "blue"];

/// Named colour channels of one shape, with optional alpha and a colour profile.
///
/// A channel is any [`Source`], such as an `Array2<u8>` or a `Lazy`. Values run from
/// 0 to 255 and are not clamped until they are saved. Two images are equal if their names, values
/// and alpha are.
///
/// ```
/// use vsc_runtime::{Image, array};
/// let mut image = Image::rgb(array![[1.0, 2.0]], array![[3.0, 4.0]], array![[5.0, 6.0]]);
/// image.channel_mut("red")[[0, 1]] = 9.0;
/// let doubled = image.map_channels(|channel| channel * 2.0);
/// assert_eq!(doubled.channel("red"), array![[2.0, 18.0]]);
/// assert_eq!((doubled.height(), doubled.width(), doubled.alpha_at(0, 0)), (1, 2, 255.0));
/// ```
#[derive(Clone, Debug)]
pub struct Image<P = Array2<f64>> {
    /// One for each plane; there is at least one.
    pub(crate) names: Arc<[String]>,
    pub(crate) planes: Vec<P>,
    pub(crate) alpha: Option<Alpha>,
    pub(crate) metadata: Metadata,
}

impl<P: Source> Image<P> {
    /// An opaque image with the channels `red`, `green` and `blue`.
    ///
    /// # Panics
    /// If the shapes differ.
    #[track_caller]
    pub fn rgb(red: P, green: P, blue: P) -> Self {
        Self::from_planes(&RGB, vec![red, green, blue])
    }

    /// An opaque image with channels of any names.
    ///
    /// # Panics
    /// If there is no channel, or the shapes differ.
    #[track_caller]
    pub fn named<const N: usize>(channels: [(&str, P); N]) -> Self {
        let names = channels.each_ref().map(|channel| channel.0);
        Self::from_planes(&names, channels.map(|channel| channel.1).into())
    }

    /// An opaque image without a profile.
    #[track_caller]
    pub(crate) fn from_planes(names: &[&str], planes: Vec<P>) -> Self {
        assert!(!planes.is_empty(), "an image needs at least one channel");
        let image = Self {
            names: owned(names),
            planes,
            alpha: None,
            metadata: Metadata::default(),
        };
        image.check_shapes();
        image
    }

    #[track_caller]
    fn check_shapes(&self) {
        for plane in &self.planes {
            same_shape(self.size(), plane.size());
        }
    }

    /// The number of rows and of columns.
    pub(crate) fn size(&self) -> (usize, usize) {
        self.planes[0].size()
    }

    /// The number of rows.
    pub fn height(&self) -> i32 {
        self.size().0 as i32
    }

    /// The number of columns.
    pub fn width(&self) -> i32 {
        self.size().1 as i32
    }

    /// The number of channels, not counting alpha.
    pub fn channel_count(&self) -> i32 {
        self.planes.len() as i32
    }

    /// Whether there is a channel of this name. Alpha is not a channel.
    pub fn has_channel(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The channel of this name, if there is one.
    pub(crate) fn find(&self, name: &str) -> Option<&P> {
        position(&self.names, name).map(|index| &self.planes[index])
    }

    /// The channel of this name.
    ///
    /// # Panics
    /// If there is none. The message lists those that there are.
    #[track_caller]
    pub fn channel(&self, name: &str) -> &P {
        &self.planes[index_of(&self.names, name)]
    }

    /// The channel of a one-channel image.
    ///
    /// # Panics
    /// If there are several.
    #[track_caller]
    pub fn only_channel(&self) -> &P {
        expect_one(&self.names);
        &self.planes[0]
    }

    /// An image of what `change` makes of each channel, with the same names and profile. It keeps
    /// the alpha too, unless the shape changes.
    ///
    /// # Panics
    /// If the results differ in shape.
    #[track_caller]
    pub fn map_channels<'a, Q: Source>(&'a self, mut change: impl FnMut(&'a P) -> Q) -> Image<Q> {
        let mut planes = Vec::with_capacity(self.planes.len());
        for plane in &self.planes {
            planes.push(change(plane));
        }
        self.with_planes(planes)
    }

    /// As [`map_channels`](Self::map_channels), with the matching channel of other images:
    /// `others` is one `&Image`, or a tuple of two to four.
    ///
    /// ```
    /// use vsc_runtime::{Image, array};
    /// let (a, b) = (Image::named([("gray", array![[1]])]), Image::named([("gray", array![[2]])]));
    /// assert_eq!(a.zip_channels(&b, |a, b| a + b).only_channel(), array![[3]]);
    /// ```
    ///
    /// # Panics
    /// If the numbers of channels differ, or the results differ in shape.
    #[track_caller]
    pub fn zip_channels<'a, O: Channels, Q: Source>(
        &'a self,
        others: O,
        mut combine: impl FnMut(&'a P, O::Item) -> Q,
    ) -> Image<Q> {
        others.expect_count(self.planes.len());
        let mut planes = Vec::with_capacity(self.planes.len());
        for (index, plane) in self.planes.iter().enumerate() {
            planes.push(combine(plane, others.get(index)));
        }
        self.with_planes(planes)
    }

    /// Other planes under the same names and profile, and the same alpha if it still fits.
    #[track_caller]
    pub(crate) fn with_planes<Q: Source>(&self, planes: Vec<Q>) -> Image<Q> {
        let fits = planes[0].size() == self.size();
        let image = Image {
            names: self.names.clone(),
            planes,
            alpha: if fits { self.alpha.clone() } else { None },
            metadata: self.metadata.clone(),
        };
        image.check_shapes();
        image
    }
}

/// An RGB image of no pixels.
impl<P: Source + Default> Default for Image<P> {
    fn default() -> Self {
        Self::rgb(P::default(), P::default(), P::default())
    }
}

impl<P: Source + PartialEq> PartialEq for Image<P> {
    fn eq(&self, other: &Self) -> bool {
        self.names == other.names
            && self.planes == other.planes
            && alpha::equal(self.alpha.as_ref(), other.alpha.as_ref(), self.size())
    }
}

fn owned(names: &[&str]) -> Arc<[String]> {
    names.iter().map(|&name| name.to_owned()).collect()
}

#[inline]
fn position(names: &[String], name: &str) -> Option<usize> {
    names.iter().position(|known| known == name)
}

#[inline]
#[track_caller]
fn index_of(names: &[String], name: &str) -> usize {
    match position(names, name) {
        Some(index) => index,
        None => missing(names, name),
    }
}

#[cold]
#[track_caller]
fn missing(names: &[String], name: &str) -> ! {
    let known = names.join(", ");
    panic!("the image has no channel `{name}`; its channels are {known}");
}

#[track_caller]
fn expect_one(names: &[String]) {
    assert!(
        names.len() == 1,
        "this needs an image of one channel, but its channels are {}; pick one",
        names.join(", ")
    );
}

#[track_caller]
fn same_shape(a: (usize, usize), b: (usize, usize)) {
    let ((rows, cols), (other_rows, other_cols)) = (a, b);
    assert!(
        a == b,
        "channel shapes differ: {rows}x{cols} and {other_rows}x{other_cols}"
    );
}
