//! The libraries of Facelab, MatCV, SIP and MPL, mostly VSCOde's functions under other names.

use super::signature::params;
use super::vscode::{self as v, FULL, NONE, QUALITY};
use super::{Compound as C, Gives, Group, Lowering as L, Preset, Routine as R, Signature, Sizing};

const WHOLE: Gives = Gives::Ints(Sizing::Same);

const fn reads(name: &'static str, routine: R, doc: &'static str) -> Signature {
    Signature::new(
        name,
        params![path: Str, m: Target],
        Gives::Status,
        L::Routine(routine),
        doc,
    )
}

const fn writes(name: &'static str, routine: R, doc: &'static str) -> Signature {
    Signature::new(
        name,
        params![path: Str, m: Numbers],
        Gives::Status,
        L::Routine(routine),
        doc,
    )
}

#[rustfmt::skip]
pub(super) const FACELAB: &[Group] = &[Group { title: "Facelab", signatures: &[
    v::PRINT,
    Signature::new("printf", params![value: Any], Gives::Nothing, L::Compound(C::Print { newline: false }), "Writes the value without ending the line."),
    Signature { name: "printend", params: params![_: Str = Preset::Str("")], doc: "Ends the line.", ..v::PRINT },
    v::DIM.named("size"),
    v::ZEROS,
    Signature::new("int2double", params![n: Int], Gives::Double, L::Compound(C::Convert), "The same number."),
    Signature::new("double2int", params![v: Double], Gives::Int, L::Compound(C::Convert), "Truncates toward zero."),
    Signature::new("filter", params![x: Grid, kernel: Numbers, _: Border = Preset::Str("zero")], Gives::Alike(Sizing::Same), L::Routine(R::Correlate), "`x $ kernel`: correlation, with zeros outside."),
    Signature { gives: Gives::Parts("image, or (red, green, blue)"), doc: "An image file, as three matrices if there are three targets.", ..v::LOAD },
    Signature { params: params![path: Str, img: Image, _: Int = QUALITY], lowering: L::Swapped(R::SaveImage), ..v::SAVE_IMAGE },
    Signature { params: params![path: Str, m: Plane, _: Int = QUALITY], lowering: L::Swapped(R::SaveGrey), ..v::SAVE_GREY },
    Signature { params: params![r: Plane, g: Plane, b: Plane, path: Str, _: Int = QUALITY], doc: "Writes three channels.", ..v::SAVE_RGB },
    Signature { params: params![img: Picture, x: Int, y: Int, w: Int, h: Int, _: Double = FULL, _: Double = NONE, _: Double = NONE], ..v::DRAW_RECT.named("drawRect") },
    Signature { params: params![img: Picture, text: Str, x: Int, y: Int, _: Double = FULL, _: Double = NONE, _: Double = NONE], ..v::DRAW_TEXT.named("drawText") },
    Signature { params: params![img: Picture, x: Int, y: Int, w: Int, h: Int], ..v::PIXELIZE.named("pixelize") },
    Signature::new("detection", params![img: Picture], Gives::Bool, L::Compound(C::HasFace), "Whether there is a face."),
    Signature::new("face", params![img: Picture], Gives::Doubles(Sizing::Fixed(Some(4), None)), L::Compound(C::FaceCentres), "A column of centre row, centre column, height and width for each face."),
    Signature { params: params![folder: Str, img: Picture], ..v::RECOGNIZE.named("recognition") },
] }];

#[rustfmt::skip]
pub(super) const MATCV: &[Group] = &[Group { title: "MatCV", signatures: &[
    v::PRINT,
    Signature { gives: Gives::Ints(Sizing::Given), ..v::ZEROS },
    Signature { gives: Gives::Ints(Sizing::Given), ..v::EYE },
    v::INV.named("inv"),
    v::DET,
    v::RANK,
    v::SIN.named("sin"),
    v::COS.named("cos"),
    v::LOG.named("log"),
    v::ABS.named("abs"),
    Signature { gives: WHOLE, ..v::ROUND.named("round") },
    Signature { gives: WHOLE, ..v::CEIL.named("ceil") },
    Signature { gives: WHOLE, ..v::FLOOR.named("floor") },
    v::LOAD_IMAGE.named("readImage"),
    Signature { name: "writeImage", params: params![path: Str, img: Image, _: Int = QUALITY], lowering: L::Swapped(R::SaveImage), ..v::SAVE_IMAGE },
    Signature { name: "writeImage", params: params![path: Str, m: Plane, _: Int = QUALITY], lowering: L::Swapped(R::SaveGrey), ..v::SAVE_GREY },
    Signature::new("showImage", params![title: Str, x: Grid], Gives::Nothing, L::Compound(C::Show), "Shows it in a window, or else in the terminal, or else as a PNG file whose path goes to stderr."),
] }];

#[rustfmt::skip]
pub(super) const SIP: &[Group] = &[Group { title: "SIP", signatures: &[
    v::PRINT.named("writeln"),
] }];

#[rustfmt::skip]
pub(super) const MPL: &[Group] = &[Group { title: "MPL", signatures: &[
    v::PRINT,
    Signature { name: "prints", params: params![text: Str], doc: "Writes a string and ends the line.", ..v::PRINT },
    Signature { name: "printm", params: params![m: Matrix], doc: "Writes a matrix and ends the line.", ..v::PRINT },
    Signature::new("print_board", params![m: Numbers, ms: Int], Gives::Nothing, L::Compound(C::PrintBoard), "Clears the terminal, draws `.` for zero and `o` for the rest, and waits."),
    v::LOAD_IMAGE.named("imgread"),
    Signature::new("Img", params![r: Doubles, g: Doubles, b: Doubles], Gives::Image, L::Routine(R::ImageFromRgb), "After `new`: an image of three channels with one shape."),
    Signature { doc: "The same as `imgread`.", ..v::LOAD_IMAGE.named("Img") },
    Signature { name: "imgwrite", params: params![img: Image, path: Str, _: Int = QUALITY], gives: Gives::Status, ..v::SAVE_IMAGE },
    Signature::new("imgwrite", params![img: Image, path: Str, format: Str], Gives::Status, L::Routine(R::SaveImageAs), "Writes an image in a format such as `\"jpg\"`, whatever the extension."),
    reads("matread", R::RawRead, "Fills the matrix from raw little-endian numbers, row by row."),
    writes("matwrite", R::RawWrite, "Writes raw little-endian numbers, row by row."),
    reads("pgmread", R::PgmRead, "Fills the matrix from a PGM file of its shape."),
    writes("pgmwrite", R::PgmWrite, "Writes a PGM file."),
    reads("pbmread", R::PbmRead, "Fills the matrix from a PBM file of its shape."),
    writes("pbmwrite", R::PbmWrite, "Writes a PBM file."),
    Signature::new("ppmread", params![path: Str, r: Target, g: Target, b: Target], Gives::Status, L::Routine(R::PpmRead), "Fills three matrices from a PPM file of their shape."),
    Signature::new("ppmwrite", params![path: Str, r: Numbers, g: Numbers, b: Numbers], Gives::Status, L::Routine(R::PpmWrite), "Writes a PPM file."),
] }];
