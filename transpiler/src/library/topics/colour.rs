//! The topic "Colour".

use super::prelude::*;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Colour",
    about: "Tone, colour spaces and histograms.",
    language: Language::Vscode,
    compositions: include_str!("colour.vsc"),
    signatures: &[
        Signature::new("grayscale", params![img: Image], DOUBLES, Lowering::Routine(Routine::Grayscale), "The grey of each pixel, by Rec. 601."),
        Signature::new("saturation", params![img: Image, factor: Double], Gives::Image, Lowering::Routine(Routine::Saturation), "Moves each pixel away from its grey: 0 gives the grey, and 1 changes nothing.").updates(),
        Signature::new("hsv", params![img: Image], Gives::Image, Lowering::Routine(Routine::Hsv), "As the channels `hue`, `saturation` and `value`, each from 0 to 255.").updates(),
        Signature::new("lab", params![img: Image], Gives::Image, Lowering::Routine(Routine::Lab), "As the CIE channels `l`, from 0 to 100, `a` and `b`.").updates(),
        Signature::new("rgb", params![img: Image], Gives::Image, Lowering::Routine(Routine::Rgb), "As the channels `red`, `green` and `blue`.").updates(),
        Signature::new("histogram", params![m: Numbers], Gives::Ints(Sizing::Of(Size::Is(1), Size::Is(256))), Lowering::Routine(Routine::Histogram), "1x256 counts of the values as they would be saved."),
        Signature::new("equalize", params![x: Grid], DOUBLES, Lowering::Routine(Routine::Equalize), "Spreads the values evenly from 0 to 255.").updates_rounded(),
    ],
};
