//! The topic "Lists".

use super::prelude::*;
use crate::library::Kind::Any;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Lists",
    about: "Growing, shrinking and measuring a list.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::new("length", params![xs: List(&Any)], Gives::Int, Lowering::Routine(Routine::Length), "The number of items."),
        Signature::new("push", params![xs: List(&Any), item: Any], Gives::Nothing, Lowering::Compound(Compound::Push), "Adds a copy of the item at the end."),
        Signature::new("pop", params![xs: List(&Any)], Gives::Described("item"), Lowering::Compound(Compound::Pop), "Removes the last item and gives it. An empty list is an error."),
    ],
};
