//! The topic "MatCV".

use super::prelude::*;
use super::{algebra, elements, files, making, output};

const WHOLE: Gives = Gives::Ints(Sizing::Same);

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "MatCV",
    about: "Every function of the language MatCV.",
    language: Language::Matcv,
    compositions: "",
    signatures: &[
        output::PRINT,
        Signature { gives: Gives::Ints(Sizing::Given), ..making::ZEROS },
        Signature { gives: Gives::Ints(Sizing::Given), ..making::EYE },
        algebra::INV.named("inv"),
        algebra::DET,
        algebra::RANK,
        elements::SIN.named("sin"),
        elements::COS.named("cos"),
        elements::LOG.named("log"),
        elements::ABS.named("abs"),
        Signature { gives: WHOLE, ..elements::ROUND.named("round") },
        Signature { gives: WHOLE, ..elements::CEIL.named("ceil") },
        Signature { gives: WHOLE, ..elements::FLOOR.named("floor") },
        files::LOAD_IMAGE.named("readImage"),
        Signature { name: "writeImage", params: params![path: Str, img: Image, _: Int = files::QUALITY], lowering: Lowering::Swapped(Routine::SaveImage), ..files::SAVE_IMAGE },
        Signature { name: "writeImage", params: params![path: Str, m: Plane, _: Int = files::QUALITY], lowering: Lowering::Swapped(Routine::SaveGrey), ..files::SAVE_GREY },
        Signature::new("showImage", params![title: Str, x: Grid], Gives::Nothing, Lowering::Compound(Compound::Show), "Shows it in a window, or else in the terminal, or else as a PNG file whose path goes to stderr."),
    ],
};
