//! The topic "Morphology".

use super::prelude::*;

const fn picking(path: &'static str) -> Facts {
    vision(path)
        .takes(&[Takes::AnyRows, Takes::Rows])
        .picks()
        .deferrable()
}

const ERODE: Facts = picking("erode");
const DILATE: Facts = picking("dilate");
const OPENING: Facts = picking("opening");
const CLOSING: Facts = picking("closing");

#[rustfmt::skip]
const fn of_mask(name: &'static str, facts: &'static Facts, doc: &'static str) -> Signature {
    Signature::kernel(name, params![mask: Bools, footprint: Footprint], MASK, facts, doc).updates()
}

#[rustfmt::skip]
const fn of_numbers(name: &'static str, facts: &'static Facts, doc: &'static str) -> Signature {
    Signature::kernel(name, params![x: Grid, footprint: Footprint], ALIKE, facts, doc).updates()
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Morphology",
    about: "Shrinking and growing shapes, holes and distances.",
    language: Language::Vscode,
    compositions: include_str!("morphology.vsc"),
    signatures: &[
        of_mask("erode", &ERODE, "Where all under the footprint is true. What lies outside is ignored."),
        of_numbers("erode", &ERODE, "The least value under the footprint."),
        of_mask("dilate", &DILATE, "Where any under the footprint is true."),
        of_numbers("dilate", &DILATE, "The greatest value under the footprint."),
        of_mask("opening", &OPENING, "Erodes and then dilates, which removes what the footprint does not fit in."),
        of_numbers("opening", &OPENING, "The same, which removes small bright details."),
        of_mask("closing", &CLOSING, "Dilates and then erodes, which fills the gaps that the footprint does not fit in."),
        of_numbers("closing", &CLOSING, "The same, which removes small dark details."),
        Signature::kernel("fillHoles", params![mask: Bools], MASK, &vision("fill_holes").takes(&[Takes::Rows]), "Sets the false parts that are cut off from the edge.").updates(),
        Signature::kernel("distance", params![mask: Bools], DOUBLES, &vision("distance").takes(&[Takes::Rows]).deferrable(), "The Euclidean distance to the nearest false element, or infinity if there is none."),
    ],
};
