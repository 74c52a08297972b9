//! Stores an image of bytes in matrices of any type.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

use ndarray::Array2;
use vsc_core::{Lazy, Number, Source};
use vsc_system::alloc;
use vsc_system::parallel::{self, Effort};

use super::pixels;
use crate::Image;
use crate::picture::{Metadata, RGB};

/// Roughly the operations that decoding takes for each value.
pub const DECODING: Effort = Effort::new(4, 0);

/// An image of red, green and blue, with what else its file holds.
#[track_caller]
pub fn loaded<P: Source>(
    planes: Vec<P>,
    alpha: Option<Array2<u8>>,
    metadata: Metadata,
) -> Image<P> {
    Image {
        alpha: alpha.map(Into::into),
        metadata,
        ..Image::from_planes(&RGB, planes)
    }
}

/// The planes of an RGB image.
pub fn three<P>(image: Image<P>) -> (P, P, P) {
    match <[P; 3]>::try_from(image.planes) {
        Ok(planes) => planes.into(),
        Err(_) => unreachable!("loaded images have three channels"),
    }
}

/// What [`store`] has put in a slot.
pub fn filled<T>(slot: Option<T>) -> T {
    slot.expect("`store` knows every number type")
}

/// Puts the values of `image` in an `Option<Image<Array2<T>>>`, unless `give_up` says to stop.
///
/// The slot hides `T`, so that none of this is compiled again in the caller's crate.
pub fn store(
    image: &Image<Lazy<'_, u8>>,
    give_up: &(dyn Fn() -> bool + Sync),
    slot: &mut dyn Any,
) -> Result<(), String> {
    macro_rules! try_types {
        ($($t:ty)*) => {$(
            if let Some(slot) = slot.downcast_mut::<Option<Image<Array2<$t>>>>() {
                *slot = evaluate(image, give_up)?;
            }
        )*};
    }
    try_types!(u8 i16 i32 i64 f64);
    Ok(())
}

/// Computes all channels band by band, while each band's samples are in cache.
fn evaluate<T: Number + From<u8>>(
    image: &Image<Lazy<'_, u8>>,
    give_up: &(dyn Fn() -> bool + Sync),
) -> Result<Option<Image<Array2<T>>>, String> {
    let (rows, cols) = image.size();
    let unfilled = |_| alloc::try_unfilled::<T>(rows, cols);
    let mut planes = image
        .planes
        .iter()
        .map(unfilled)
        .collect::<Result<Vec<_>, _>>()?;
    let height = DECODING.band_height((rows, cols));
    let mut bands_of_planes: Vec<_> = planes
        .iter_mut()
        .map(|plane| plane.chunks_mut((height * cols).max(1)))
        .collect();
    let shares: Vec<Mutex<Vec<&mut [T]>>> = (0..rows.div_ceil(height))
        .map(|_| {
            Mutex::new(
                bands_of_planes
                    .iter_mut()
                    .filter_map(Iterator::next)
                    .collect(),
            )
        })
        .collect();
    parallel::bands(rows, height, &|bands| {
        let mut readers: Vec<_> = image.planes.iter().map(Source::reader).collect();
        for band in bands {
            let share = shares[band.start / height].lock();
            let mut share = share.unwrap_or_else(PoisonError::into_inner);
            for (offset, row) in band.enumerate().take_while(|_| !give_up()) {
                for (reader, out) in readers.iter_mut().zip(share.iter_mut()) {
                    pixels::widen(reader.row(row), &mut out[offset * cols..][..cols]);
                }
            }
        }
    });
    let planes = planes
        .into_iter()
        .map(|plane| alloc::matrix(rows, cols, plane));
    Ok((!give_up()).then(|| image.with_planes(planes.collect())))
}
