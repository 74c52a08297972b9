//! The topic "Output".

use super::prelude::*;

#[rustfmt::skip]
pub const PRINT: Signature = Signature::new("print", params![value: Any], Gives::Nothing, Lowering::Compound(Compound::Print { newline: true }), "Writes the value and ends the line.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Output",
    about: "Printing, formatting, assertions and the clock.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature { params: params![value: Any = Preset::Str("")], doc: "Writes the values with spaces between, and ends the line.", ..PRINT.variadic() },
        Signature::new("printf", params![format: Str], Gives::Nothing, Lowering::Compound(Compound::PrintFormatted), "Writes what `format` gives, and does not end the line.").variadic(),
        Signature::new("format", params![format: Str], Gives::Str, Lowering::Compound(Compound::Format), "The values in a constant format, with C's `%d %x %f %e %g %s %%`, flags, width and precision.").variadic(),
        Signature::new("assert", params![condition: Bool, message: Str = Preset::Str("")], Gives::Nothing, Lowering::Compound(Compound::Assert), "Ends the program with an error unless the condition holds."),
        Signature::kernel("clock", params![], Gives::Double, &runtime("clock").effect().total(), "The seconds since it was first called."),
        Signature::new("require", params![holds: Bool, message: Str], Gives::Nothing, Lowering::Compound(Compound::Require), "Fails with the message unless the condition holds, at compile time if that is certain.").private(),
    ],
};
