//! What the kernels share in taking their input.

use vsc_core::rows::recipe::MakeLazy;
use vsc_core::{Lazy, Source};
use vsc_imaging::keys::{Keyed, as_bytes};
use vsc_imaging::plane::Plane;

type Size = (usize, usize);

/// `source` stored as bytes, if it holds only whole numbers from 0 to 255. The compiler cannot
/// know that of the grey of a grey photo, for one.
#[track_caller]
pub fn stored_bytes<T: Keyed>(source: &Lazy<'_, T>) -> Option<Lazy<'static, u8>> {
    // A copy could not tell a later reader that the file was damaged.
    as_bytes(source)
        .filter(|_| source.wait().is_ok())
        .map(Lazy::boxed)
}

/// `plane` as bytes, if its values allow.
#[track_caller]
pub fn narrowed(plane: Plane<'_>) -> Plane<'_> {
    match &plane {
        Plane::Doubles(source) => stored_bytes(source).map_or(plane, Plane::Bytes),
        Plane::Bytes(_) => plane,
    }
}

#[track_caller]
pub fn expect_one_shape(function: &str, a: Size, b: Size) {
    assert!(
        a == b,
        "{function}: the matrices must have one shape, but are {}x{} and {}x{}",
        a.0,
        a.1,
        b.0,
        b.1
    );
}

#[track_caller]
pub fn not_negative(function: &str, name: &str, value: i32) -> usize {
    assert!(
        value >= 0,
        "{function}: {name} must not be negative, but is {value}"
    );
    value as usize
}
