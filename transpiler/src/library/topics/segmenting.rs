//! The topic "Segmenting".

use super::prelude::*;

const LABELS: Gives = Gives::Ints(Sizing::Same);

const fn table(cols: i32) -> Gives {
    Gives::Doubles(Sizing::Of(Size::Unknown, Size::Is(cols)))
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Segmenting",
    about: "Parting a picture into objects, and measuring them.",
    language: Language::Vscode,
    compositions: include_str!("segmenting.vsc"),
    signatures: &[
        Signature::kernel("otsuLevel", params![m: Numbers], Gives::Double, &vision("otsu").takes(&[Takes::AnyRows]), "Otsu's threshold.").private(),
        Signature::kernel("label", params![mask: Bools, neighbours: Int = Preset::Int(8)], Gives::Tuple(&[("labels", LABELS), ("count", Gives::Int)]), &vision("label").takes(&[Takes::Rows]), "Numbers the connected parts from 1 in reading order; the rest is 0. With 4 neighbours, corners do not connect."),
        Signature::kernel("regions", params![labels: Ints], table(7), &vision("regions").takes(&[Takes::Rows]), "A row for each positive label that occurs, in rising order: area, centre row, centre column, top, left, height and width."),
        Signature::kernel("regions", params![labels: Ints, values: Plane], table(8), &vision("regions_with").takes(&[Takes::Rows, Takes::AnyRows]), "The same, and then the mean of the values.").of_one_shape(),
        Signature::kernel("watershed", params![m: Plane, markers: Ints], LABELS, &vision("watershed").takes(&[Takes::AnyRows, Takes::Rows]), "Grows the markers that are not 0 until they meet, over the lowest values first.").of_one_shape(),
        Signature::kernel("watershed", params![m: Plane, markers: Ints, mask: Bools], LABELS, &vision("watershed_within").takes(&[Takes::AnyRows, Takes::Rows, Takes::Rows]), "The same within a mask; the rest is 0.").of_one_shape(),
    ],
};
