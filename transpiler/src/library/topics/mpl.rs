//! The topic "MPL".

use super::prelude::*;
use super::{files, output};

const fn reads(name: &'static str, facts: &'static Facts, doc: &'static str) -> Signature {
    Signature::kernel(
        name,
        params![path: Str, m: Target],
        Gives::Status,
        facts,
        doc,
    )
}

const fn writes(name: &'static str, facts: &'static Facts, doc: &'static str) -> Signature {
    Signature::kernel(
        name,
        params![path: Str, m: Numbers],
        Gives::Status,
        facts,
        doc,
    )
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "MPL",
    about: "Every function of the language MPL.",
    language: Language::Mpl,
    compositions: "",
    signatures: &[
        output::PRINT,
        Signature { name: "prints", params: params![text: Str], doc: "Writes a string and ends the line.", ..output::PRINT },
        Signature { name: "printm", params: params![m: Matrix], doc: "Writes a matrix and ends the line.", ..output::PRINT },
        Signature::new("print_board", params![m: Numbers, ms: Int], Gives::Nothing, Lowering::Compound(Compound::PrintBoard), "Clears the terminal, draws `.` for zero and `o` for the rest, and waits."),
        files::LOAD_IMAGE.named("imgread"),
        Signature::new("Img", params![r: Doubles, g: Doubles, b: Doubles], Gives::Image, Lowering::Routine(Routine::ImageFromRgb), "After `new`: an image of three channels with one shape.").of_one_shape(),
        Signature { doc: "The same as `imgread`.", ..files::LOAD_IMAGE.named("Img") },
        Signature { name: "imgwrite", params: params![img: Image, path: Str, _: Int = files::QUALITY], gives: Gives::Status, ..files::SAVE_IMAGE },
        Signature::new("imgwrite", params![img: Image, path: Str, format: Str], Gives::Status, Lowering::Routine(Routine::SaveImageAs), "Writes an image in a format such as `\"jpg\"`, whatever the extension."),
        reads("matread", &runtime("raw_read").file(), "Fills the matrix from raw little-endian numbers, row by row."),
        writes("matwrite", &runtime("raw_write").file(), "Writes raw little-endian numbers, row by row."),
        reads("pgmread", &runtime("pgm_read").file(), "Fills the matrix from a PGM file of its shape."),
        writes("pgmwrite", &runtime("pgm_write").file(), "Writes a PGM file."),
        reads("pbmread", &runtime("pbm_read").file(), "Fills the matrix from a PBM file of its shape."),
        writes("pbmwrite", &runtime("pbm_write").file(), "Writes a PBM file."),
        Signature::kernel("ppmread", params![path: Str, r: Target, g: Target, b: Target], Gives::Status, &runtime("ppm_read").file(), "Fills three matrices from a PPM file of their shape.").of_one_shape(),
        Signature::kernel("ppmwrite", params![path: Str, r: Numbers, g: Numbers, b: Numbers], Gives::Status, &runtime("ppm_write").file(), "Writes a PPM file.").of_one_shape(),
    ],
};
