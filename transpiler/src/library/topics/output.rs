//! The topic "Output".

use super::prelude::*;

#[rustfmt::skip]
pub const PRINT: Signature = Signature::new("print", params![value: Any], Gives::Nothing, Lowering::Compound(Compound::Print { newline: true }), "Writes the value and ends the line.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Output",
    about: "Printing values.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        PRINT,
        Signature::new("require", params![holds: Bool, message: Str], Gives::Nothing, Lowering::Compound(Compound::Require), "Fails with the message unless the condition holds, at compile time if that is certain.").private(),
    ],
};
