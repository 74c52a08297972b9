//! The topic "Geometry".

use super::prelude::*;

const DIRECTIONS: &[&str] = &["horizontal", "vertical"];
const METHODS: &[&str] = &["nearest", "bilinear", "bicubic", "lanczos"];

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Geometry",
    about: "Turning, scaling, mirroring and warping.",
    language: Language::Vscode,
    compositions: include_str!("geometry.vsc"),
    signatures: &[
        Signature::new("rotate", params![m: Numbers, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Alike(Sizing::Expandable), Lowering::Rounded(Routine::Rotate), "Turns counter-clockwise about the centre: bilinear, with zeros outside, and rounded for ints. With `\"expand\"` the result grows to hold it all.").updates(),
        Signature::new("rotate", params![img: Image, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Image, Lowering::Routine(Routine::RotateImage), "The same for an image and its alpha.").updates(),
        Signature::kernel("resize", params![m: Numbers, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Doubles(Sizing::Given), &runtime("resize").takes(&[Takes::AnyStored]), "Scales with anti-aliasing.").updates_rounded(),
        Signature::new("resize", params![img: Image, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Image, Lowering::Routine(Routine::ResizeImage), "The same for an image and its alpha.").updates(),
        Signature::kernel("resize", params![m: Numbers, rows: Bounded(1, MAX), cols: Bounded(1, MAX), method: Word(METHODS)], Gives::Doubles(Sizing::Of(Size::Value(1), Size::Value(2))), &runtime("resize_by").takes(&[Takes::AnyStored]), "Scales by a method; without one it is `\"bilinear\"`. `\"nearest\"` suits labels, and the last two are sharper.").updates_rounded(),
        Signature::kernel("resize", params![img: Image, rows: Bounded(1, MAX), cols: Bounded(1, MAX), method: Word(METHODS)], Gives::Image, &runtime("resize_image_by").takes(&[Takes::AnyStored]), "The same for an image and its alpha.").updates(),
        Signature::new("flip", params![m: Matrix, direction: Word(DIRECTIONS)], ALIKE, Lowering::Routine(Routine::Flip), "Mirrors: `\"horizontal\"` exchanges left and right.").updates(),
        Signature::new("flip", params![img: Image, direction: Word(DIRECTIONS)], Gives::Image, Lowering::Routine(Routine::FlipImage), "The same for an image and its alpha.").updates(),
        Signature::kernel("warp", params![m: Numbers, h: Doubles, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Doubles(Sizing::Given), &vision("warp").takes(&[Takes::AnyRows, Takes::Rows]).deferrable(), "A picture of that size, in which the 3x3 `h` has taken each x, y, 1 to its new place: bilinear, with zeros outside.").updates_rounded(),
        Signature::kernel("warp", params![img: Image, h: Doubles, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Image, &vision("warp_image").takes(&[Takes::AnyRows, Takes::Rows]).deferrable(), "The same for an image and its alpha.").updates(),
        Signature::kernel("remap", params![m: Numbers, rowsAt: Plane, colsAt: Plane], Gives::Doubles(Sizing::Of(Size::Rows(1), Size::Cols(1))), &vision("remap").takes(&[Takes::AnyRows; 3]).deferrable(), "The values at these positions, which share a shape: bilinear, with zeros outside.").updates_rounded(),
        Signature::kernel("remap", params![img: Image, rowsAt: Plane, colsAt: Plane], Gives::Image, &vision("remap_image").takes(&[Takes::AnyStored; 3]), "The same for an image and its alpha.").updates(),
    ],
};
