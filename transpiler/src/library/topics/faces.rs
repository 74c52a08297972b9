//! The topic "Faces".

use super::prelude::*;

#[rustfmt::skip]
pub const RECOGNIZE: Signature = Signature::kernel("recognize", params![folder: Str, img: Image], Gives::Tuple(&[("label", Gives::Str), ("x", Gives::Int), ("y", Gives::Int), ("w", Gives::Int), ("h", Gives::Int)]), &runtime("recognize").takes(&[Takes::Plain, Takes::AnyStored]).file().feature("faces"), "Names the largest face, given a folder with one subfolder of photos per person. The label is empty if there is no face.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Faces",
    about: "Finding and naming faces.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::kernel("detectFaces", params![img: Image], Gives::Ints(Sizing::Of(Size::Unknown, Size::Is(4))), &runtime("detect_faces").takes(&[Takes::AnyStored]).feature("faces"), "A row of x, y, w, h for each face, largest first."),
        RECOGNIZE,
    ],
};
