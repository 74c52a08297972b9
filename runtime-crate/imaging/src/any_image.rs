//! An image with the type of its channels hidden, so that functions of images need not be generic.

use super::plane::Plane;
use crate::Image;
use crate::picture::Alpha;
use vsc_core::{Lazy, Number, Source};

pub trait AnyImage {
    fn names(&self) -> &[String];
    fn plane(&self, index: usize) -> Plane<'_>;
    fn opacity(&self) -> Option<&Alpha>;
    /// Other channels, with this image's metadata and alpha.
    fn with_channels<'a>(&self, names: &[&str], planes: Vec<Lazy<'a, f64>>)
    -> Image<Lazy<'a, f64>>;
}

impl<P: Source<Elem: Number>> AnyImage for Image<P> {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn plane(&self, index: usize) -> Plane<'_> {
        Plane::of(&self.planes[index])
    }

    fn opacity(&self) -> Option<&Alpha> {
        self.alpha.as_ref()
    }

    #[track_caller]
    fn with_channels<'a>(
        &self,
        names: &[&str],
        planes: Vec<Lazy<'a, f64>>,
    ) -> Image<Lazy<'a, f64>> {
        let mut image = Image::from_planes(names, planes);
        (image.alpha, image.metadata) = (self.alpha.clone(), self.metadata.clone());
        image
    }
}

impl dyn AnyImage + '_ {
    pub fn named(&self, name: &str) -> Option<Plane<'_>> {
        self.names()
            .iter()
            .position(|known| known == name)
            .map(|index| self.plane(index))
    }

    pub fn all_named(&self, [a, b, c]: [&str; 3]) -> Option<[Plane<'_>; 3]> {
        Some([self.named(a)?, self.named(b)?, self.named(c)?])
    }

    /// Other planes under this image's names.
    pub fn with_same_names<'a>(&self, planes: Vec<Lazy<'a, f64>>) -> Image<Lazy<'a, f64>> {
        self.with_channels(
            &self.names().iter().map(String::as_str).collect::<Vec<_>>(),
            planes,
        )
    }
}

/// Computes every channel.
#[track_caller]
pub fn evaluated(image: Image<Lazy<'_, f64>>) -> Image {
    let mut planes = Vec::new();
    for plane in &image.planes {
        planes.push(plane.eval());
    }
    image.with_planes(planes)
}
