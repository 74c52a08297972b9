//! The topic "Features".

use super::prelude::*;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Features",
    about: "Finding edges, corners, peaks and patches.",
    language: Language::Vscode,
    compositions: include_str!("features.vsc"),
    signatures: &[
        Signature::kernel("canny", params![m: Numbers, sigma: Spread, low: Double, high: Double], MASK, &vision("canny").takes(&[Takes::AnyRows]).deferrable(), "Thin edges, along which the `sobel` of a Gaussian blur reaches `low` everywhere and `high` somewhere."),
        Signature::kernel("peaks", params![m: Numbers, distance: Bounded(0, MAX), threshold: Double, also: Flag("edges") = Preset::Off], Gives::Ints(Sizing::Of(Size::Unknown, Size::Is(2))), &vision("peaks").takes(&[Takes::AnyStored]), "The row and column of each element above `threshold` that is the greatest within `distance`, highest first. Without `\"edges\"`, those within `distance` of the edge are left out."),
        Signature::kernel("matchTemplate", params![m: Plane, patch: Plane], Gives::Doubles(Sizing::Of(Size::Unknown, Size::Unknown)), &vision("match_template").takes(&[Takes::AnyRows; 2]).deferrable(), "The normalised correlation, from -1 to 1, with the patch's top left corner at each place where it fits."),
        Signature::kernel("gaussianOverZeros", params![m: Numbers, sigma: Spread], DOUBLES, &vision("gaussian_over_zeros").takes(&[Takes::AnyRows]).deferrable(), "A Gaussian blur with zeros outside.").private(),
    ],
};
