//! The topic "Facelab".

use super::prelude::*;
use super::{drawing, faces, files, making, output};

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Facelab",
    about: "Every function of the language Facelab.",
    language: Language::Facelab,
    compositions: include_str!("facelab.vsc"),
    signatures: &[
        output::PRINT,
        Signature::new("printf", params![value: Any], Gives::Nothing, Lowering::Compound(Compound::Print { newline: false }), "Writes the value without ending the line."),
        Signature { name: "printend", params: params![_: Str = Preset::Str("")], doc: "Ends the line.", ..output::PRINT },
        making::DIM.named("size"),
        making::ZEROS,
        Signature::new("int2double", params![n: Int], Gives::Double, Lowering::Compound(Compound::Convert), "The same number."),
        Signature::new("double2int", params![v: Double], Gives::Int, Lowering::Compound(Compound::Convert), "Truncates toward zero."),
        Signature::new("filter", params![x: Grid, kernel: Numbers, _: Border = Preset::Str("zero")], Gives::Alike(Sizing::Same), Lowering::Routine(Routine::Correlate), "`x $ kernel`: correlation, with zeros outside."),
        Signature { gives: Gives::Described("image, or (red, green, blue)"), doc: "An image file, as three matrices if there are three targets.", ..files::LOAD },
        Signature { params: params![path: Str, img: Image, _: Int = files::QUALITY], lowering: Lowering::Swapped(Routine::SaveImage), ..files::SAVE_IMAGE },
        Signature { params: params![path: Str, m: Plane, _: Int = files::QUALITY], lowering: Lowering::Swapped(Routine::SaveGrey), ..files::SAVE_GREY },
        Signature { params: params![r: Plane, g: Plane, b: Plane, path: Str, _: Int = files::QUALITY], doc: "Writes three channels.", ..files::SAVE_RGB },
        Signature { params: params![img: Picture, x: Int, y: Int, w: Int, h: Int, _: Double = drawing::FULL, _: Double = drawing::NONE, _: Double = drawing::NONE], ..drawing::DRAW_RECT.named("drawRect") },
        Signature { params: params![img: Picture, text: Str, x: Int, y: Int, _: Double = drawing::FULL, _: Double = drawing::NONE, _: Double = drawing::NONE], ..drawing::DRAW_TEXT.named("drawText") },
        Signature { params: params![img: Picture, x: Int, y: Int, w: Int, h: Int], ..drawing::PIXELIZE.named("pixelize") },
        Signature { params: params![folder: Str, img: Picture], ..faces::RECOGNIZE.named("recognition") },
    ],
};
