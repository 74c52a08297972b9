//! The topic "Files".

use super::prelude::*;

pub const JPEG_QUALITY: i32 = 95;
pub const QUALITY: Preset = Preset::Int(JPEG_QUALITY);

#[rustfmt::skip]
pub const LOAD: Signature = Signature::new("load", params![path: Str], Gives::Described("(red, green, blue)"), Lowering::Compound(Compound::Load), "An image file as three matrices of whole numbers from 0 to 255, of the type that receives them.");
#[rustfmt::skip]
pub const LOAD_IMAGE: Signature = Signature::new("loadImage", params![path: Str], Gives::Image, Lowering::Routine(Routine::LoadImage), "An image file, with its alpha and colour profile.");
#[rustfmt::skip]
pub const SAVE_RGB: Signature = Signature::new("save", params![r: Shades, g: Shades, b: Shades, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::Save), "Writes three channels in the format that the extension names. The quality is JPEG's.").of_one_shape();
#[rustfmt::skip]
pub const SAVE_IMAGE: Signature = Signature::new("save", params![img: Image, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::SaveImage), "Writes an image.");
#[rustfmt::skip]
pub const SAVE_GREY: Signature = Signature::new("save", params![m: Shades, path: Str, quality: Bounded(1, 100) = QUALITY], Gives::Outcome, Lowering::Routine(Routine::SaveGrey), "Writes a matrix as a grey image.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Files",
    about: "Loading, saving and showing images.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        LOAD,
        LOAD_IMAGE,
        Signature::new("image", params![r: Doubles, g: Doubles, b: Doubles], Gives::Image, Lowering::Routine(Routine::ImageFromRgb), "An image of three channels with one shape.").of_one_shape(),
        SAVE_RGB,
        SAVE_IMAGE,
        SAVE_GREY,
        Signature::new("show", params![m: Shades, _: Str = Preset::Str("VSCOde")], Gives::Nothing, Lowering::Compound(Compound::Show), "Shows it in a window, or else in the terminal, or else as a PNG file whose path goes to stderr."),
        Signature::new("show", params![img: Image, _: Str = Preset::Str("VSCOde")], Gives::Nothing, Lowering::Compound(Compound::Show), "The same for an image."),
    ],
};
