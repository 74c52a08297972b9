//! The median filter. The method depends on the radius and on whether the values fit in bytes.

mod histograms;
mod ranks;
mod vectorised;

use super::keys::{Keyed, as_bytes};
use super::plane::Collected;
use ndarray::Array2;
use std::any::Any;
use vsc_core::kernels::AnySource;
use vsc_core::rows::convert::converted;
use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Number, Source};

/// The median of the square that reaches `radius` elements from each, with the edge repeated.
/// NaN counts as larger than any number.
///
/// # Panics
/// If `radius` is negative.
#[track_caller]
pub fn median<T: Number>(source: impl Source<Elem = T>, radius: i32) -> Array2<T> {
    assert!(
        radius >= 0,
        "median: radius must not be negative, but is {radius}"
    );
    let filtered = of_any(T::erase(&source), radius as usize).downcast();
    *filtered.expect("the result has the source's type")
}

/// Not generic, so that the filter is compiled here rather than in each caller's crate.
#[track_caller]
fn of_any(source: AnySource<'_>, radius: usize) -> Box<dyn Any> {
    match source {
        AnySource::U8(source) => Box::new(of_bytes(Lazy::boxed(source), radius)),
        AnySource::I16(source) => Box::new(of_wide(Lazy::boxed(source), radius)),
        AnySource::I32(source) => Box::new(of_wide(Lazy::boxed(source), radius)),
        AnySource::I64(source) => Box::new(of_wide(Lazy::boxed(source), radius)),
        AnySource::F64(source) => Box::new(of_wide(Lazy::boxed(source), radius)),
        _ => unreachable!("the source holds a `Number`"),
    }
}

#[track_caller]
fn of_bytes(source: Lazy<'_, u8>, radius: usize) -> Array2<u8> {
    match radius {
        0 => source.eval(),
        1..=vectorised::LARGEST_SORTED => vectorised::by_sorting(source, radius).eval(),
        _ if radius <= vectorised::LARGEST_BISECTED => {
            vectorised::by_bisection(source, radius).eval()
        }
        _ if radius <= histograms::LARGEST_RADIUS => {
            histograms::filter(Collected::new(source).grid(), radius)
        }
        _ => converted(of_keys(converted(source, i64::from), radius), |key| {
            key as u8
        })
        .eval(),
    }
}

#[track_caller]
fn of_wide<T: Keyed>(source: Lazy<'_, T>, radius: usize) -> Array2<T> {
    if radius == 0 {
        return source.eval();
    }
    match as_bytes(&source) {
        Some(bytes) => converted(Lazy::boxed(of_bytes(Lazy::boxed(bytes), radius)), T::from).eval(),
        None => converted(of_keys(converted(source, T::key), radius), T::from_key).eval(),
    }
}

#[track_caller]
fn of_keys(keys: Lazy<'_, i64>, radius: usize) -> Lazy<'_, i64> {
    if radius <= vectorised::LARGEST_SORTED {
        vectorised::by_sorting(keys, radius)
    } else {
        Lazy::boxed(ranks::filter(Collected::new(keys).grid(), radius))
    }
}
