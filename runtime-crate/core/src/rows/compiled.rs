//! Generic code, compiled here once for each element type instead of in every calling crate.
//!
//! These traits also seal [`Element`](crate::Element) and [`Number`].

use super::convert::converted;
use super::recipe::{self, Computed, MakeLazy, Recipe};
use super::source::StoredReader;
use crate::{Lazy, Number, Reader, Source};
use ndarray::{Array2, ArrayRef2, ArrayView2};
use vsc_system::parallel::Effort;

type Size = (usize, usize);

/// Declares a trait and implements it for each type with the same bodies. Those of the types
/// `on demand` are compiled only in a crate that calls them, as few programs use these.
macro_rules! compile_for {
    ([$($t:ty)*] $name:ident $functions:tt) => {
        $crate::rows::compiled::compile_for!([$($t)*] on demand [] $name $functions);
    };
    ([$($t:ty)*] on demand [$($rare:ty)*] $name:ident $functions:tt) => {
        $crate::rows::compiled::compile_for!(@declare $name $functions);
        $($crate::rows::compiled::compile_for!(@implement #[inline(never)] $t, $name $functions);)*
        $($crate::rows::compiled::compile_for!(@implement #[inline] $rare, $name $functions);)*
    };
    (@declare $name:ident {$(
        $(#[$attribute:meta])* fn $function:ident $(<$life:lifetime>)? ($($arg:ident: $t:ty),* $(,)?) $(-> $result:ty)? $body:block
    )*}) => {
        pub trait $name: Sized {
            $($(#[$attribute])* fn $function $(<$life>)? ($($arg: $t),*) $(-> $result)?;)*
        }
    };
    (@implement #[$inline:meta] $element:ty, $name:ident {$(
        $(#[$attribute:meta])* fn $function:ident $(<$life:lifetime>)? ($($arg:ident: $t:ty),* $(,)?) $(-> $result:ty)? $body:block
    )*}) => {
        impl $name for $element {
            $(#[$inline] fn $function $(<$life>)? ($($arg: $t),*) $(-> $result)? $body)*
        }
    };
}
pub(crate) use compile_for;

compile_for!([bool char u8 i16 i32 i64 f64] on demand [u16 f32] Compiled {
    fn view_of(matrix: &ArrayRef2<Self>) -> ArrayView2<'_, Self> {
        matrix.view()
    }

    fn stored_reader(matrix: &ArrayRef2<Self>) -> Box<dyn Reader<Self> + '_> {
        Box::new(StoredReader { matrix, gathered: Vec::new() })
    }

    fn lazy<'a>(size: Size, effort: Effort, recipe: Box<dyn Recipe<Self> + 'a>) -> Lazy<'a, Self> {
        Lazy::boxed(Computed { size, effort, recipe })
    }

    #[track_caller]
    fn evaluate(source: &dyn Source<Elem = Self>) -> Array2<Self> {
        recipe::evaluate(source)
    }
});

pub trait CompiledNumber: Sized {
    const IS_DOUBLE: bool;

    fn widened(source: Lazy<'_, Self>) -> Lazy<'_, f64>;
    fn as_pixels(source: Lazy<'_, Self>) -> Lazy<'_, u8>;
}

macro_rules! compiled_numbers {
    ($($t:ty: $is_double:literal, |$source:ident| $widened:expr, $pixels:expr;)*) => {$(
        impl CompiledNumber for $t {
            const IS_DOUBLE: bool = $is_double;

            fn widened($source: Lazy<'_, Self>) -> Lazy<'_, f64> {
                $widened
            }

            fn as_pixels($source: Lazy<'_, Self>) -> Lazy<'_, u8> {
                $pixels
            }
        }
    )*};
}
compiled_numbers! {
    u8: false, |source| converted(source, u8::to_f64), source;
    i16: false, |source| converted(source, i16::to_f64), converted(source, i16::to_pixel);
    i32: false, |source| converted(source, i32::to_f64), converted(source, i32::to_pixel);
    i64: false, |source| converted(source, i64::to_f64), converted(source, i64::to_pixel);
    f64: true, |source| source, converted(source, f64::to_pixel);
}
