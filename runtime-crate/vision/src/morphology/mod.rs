//! Erosion and its kin, holes, and distances.

pub mod distance;
mod erosion;
pub mod footprint;
pub mod holes;

use crate::sources::stored_bytes;
use erosion::{Lane, eroded};
use footprint::Footprint;
use ndarray::Array2;
use vsc_core::rows::convert::converted;
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Element, Lazy, Source};
use vsc_imaging::keys::Keyed;

/// What a pass keeps of the elements under the footprint.
#[derive(Clone, Copy, PartialEq)]
pub enum Keep {
    Least,
    Greatest,
}

/// An [`Element`] that can be eroded: a `bool` or a number. NaN counts as larger than any number.
pub trait Ordered: Element {
    /// Not generic, so that the passes are compiled here rather than in each caller's crate.
    #[doc(hidden)]
    #[track_caller]
    fn filtered<'a>(
        source: Lazy<'a, Self>,
        footprint: Footprint,
        passes: &[Keep],
    ) -> Lazy<'a, Self>;
}

impl Ordered for bool {
    fn filtered<'a>(
        source: Lazy<'a, Self>,
        footprint: Footprint,
        passes: &[Keep],
    ) -> Lazy<'a, Self> {
        let bytes = run(converted(source, u8::from), footprint, passes, false);
        converted(bytes, |byte| byte != 0)
    }
}

impl Ordered for u8 {
    fn filtered<'a>(
        source: Lazy<'a, Self>,
        footprint: Footprint,
        passes: &[Keep],
    ) -> Lazy<'a, Self> {
        run(source, footprint, passes, true)
    }
}

macro_rules! ordered_by_key {
    ($($t:ty)*) => {$(
        impl Ordered for $t {
            fn filtered<'a>(source: Lazy<'a, Self>, footprint: Footprint, passes: &[Keep]) -> Lazy<'a, Self> {
                match stored_bytes(&source) {
                    Some(bytes) => converted(run(bytes, footprint, passes, true), Self::from),
                    None => converted(run(converted(source, Self::key), footprint, passes, true), Self::from_key),
                }
            }
        }
    )*};
}
ordered_by_key!(i16 i32 i64 f64);

/// Each pass has the mirror image of the last one's footprint.
fn run<'a, T: Lane>(
    mut source: Lazy<'a, T>,
    mut footprint: Footprint,
    passes: &[Keep],
    keeps_lone: bool,
) -> Lazy<'a, T> {
    for &keep in passes {
        for stage in footprint.stages(source.size()) {
            source = eroded(source, stage, keep, keeps_lone);
        }
        footprint = footprint.mirrored();
    }
    source
}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident, $lazy:ident = $passes:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        /// If no element of the footprint is true.
        #[track_caller]
        pub fn $name<T: Ordered>(source: impl Source<Elem = T>, footprint: impl Source<Elem = bool>) -> Array2<T> {
            $lazy(source, footprint).eval()
        }

        #[doc = concat!("`", stringify!($name), "`, computed as it is read.")]
        ///
        /// # Panics
        /// If no element of the footprint is true.
        #[track_caller]
        pub fn $lazy<'a, T: Ordered>(source: impl Source<Elem = T> + 'a, footprint: impl Source<Elem = bool>) -> Lazy<'a, T> {
            T::filtered(Lazy::boxed(source), Footprint::of(stringify!($name), &footprint), $passes)
        }
    )*};
}

operations! {
    /// The least of the elements under the footprint, which is anchored at `(rows - 1) / 2` and
    /// `(cols - 1) / 2`. What lies outside is ignored.
    ///
    /// ```
    /// use vsc_runtime::{array, closing, dilate, erode, opening};
    /// let (m, three) = (array![[5, 9, 5, 1, 5]], array![[true, true, true]]);
    /// assert_eq!(erode(&m, &three), array![[5, 5, 1, 1, 1]]);
    /// assert_eq!(dilate(&m, &three), array![[9, 9, 9, 5, 5]]);
    /// assert_eq!(opening(&m, &three), array![[5, 5, 5, 1, 1]]);
    /// assert_eq!(closing(&m, &three), array![[9, 9, 5, 5, 5]]);
    /// ```
    erode, lazy_erode = &[Keep::Least];
    /// As [`erode`], but the greatest.
    dilate, lazy_dilate = &[Keep::Greatest];
    /// Removes the bright details that the footprint does not fit in.
    opening, lazy_opening = &[Keep::Least, Keep::Greatest];
    /// Removes the dark details that the footprint does not fit in.
    closing, lazy_closing = &[Keep::Greatest, Keep::Least];
}
