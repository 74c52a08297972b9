//! The topic "Geometry".

use super::prelude::*;

const DIRECTIONS: &[&str] = &["horizontal", "vertical"];

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Geometry",
    about: "Turning, scaling and mirroring.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::new("rotate", params![m: Numbers, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Alike(Sizing::Expandable), Lowering::Rounded(Routine::Rotate), "Turns counter-clockwise about the centre: bilinear, with zeros outside, and rounded for ints. With `\"expand\"` the result grows to hold it all.").updates(),
        Signature::new("rotate", params![img: Image, degrees: Double, mode: Flag("expand") = Preset::Off], Gives::Image, Lowering::Routine(Routine::RotateImage), "The same for an image and its alpha.").updates(),
        Signature::kernel("resize", params![m: Numbers, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Doubles(Sizing::Given), &runtime("resize").takes(&[Takes::AnyStored]), "Scales with anti-aliasing.").updates_rounded(),
        Signature::new("resize", params![img: Image, rows: Bounded(1, MAX), cols: Bounded(1, MAX)], Gives::Image, Lowering::Routine(Routine::ResizeImage), "The same for an image and its alpha.").updates(),
        Signature::new("flip", params![m: Matrix, direction: Word(DIRECTIONS)], ALIKE, Lowering::Routine(Routine::Flip), "Mirrors: `\"horizontal\"` exchanges left and right.").updates(),
        Signature::new("flip", params![img: Image, direction: Word(DIRECTIONS)], Gives::Image, Lowering::Routine(Routine::FlipImage), "The same for an image and its alpha.").updates(),
    ],
};
