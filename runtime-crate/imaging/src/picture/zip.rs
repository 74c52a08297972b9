//! The other images of [`Image::zip_channels`].

use super::Image;

/// One `&Image`, or a tuple of them, read a channel at a time.
pub trait Channels {
    /// A channel of each image.
    type Item;

    /// Panics unless each image has `count` channels.
    #[track_caller]
    fn expect_count(&self, count: usize);

    fn get(&self, index: usize) -> Self::Item;
}

impl<'a, P> Channels for &'a Image<P> {
    type Item = &'a P;

    fn expect_count(&self, count: usize) {
        let own = self.planes.len();
        assert!(
            own == count,
            "the images have different numbers of channels: {count} and {own}"
        );
    }

    fn get(&self, index: usize) -> &'a P {
        &self.planes[index]
    }
}

macro_rules! tuples {
    ($($($image:ident $index:tt)*;)*) => {$(
        impl<$($image: Channels),*> Channels for ($($image,)*) {
            type Item = ($($image::Item,)*);

            fn expect_count(&self, count: usize) {
                $(self.$index.expect_count(count);)*
            }

            fn get(&self, index: usize) -> Self::Item {
                ($(self.$index.get(index),)*)
            }
        }
    )*};
}
tuples! {
    A 0 B 1;
    A 0 B 1 C 2;
    A 0 B 1 C 2 D 3;
}
