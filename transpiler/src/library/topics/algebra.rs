//! The topic "Linear algebra".

use super::prelude::*;

#[rustfmt::skip]
pub const INV: Signature = Signature::new("inv", params![a: Square], DOUBLES, Lowering::Routine(Routine::Inv), "The inverse. A matrix that is singular to working precision is an error.").updates();
#[rustfmt::skip]
pub const DET: Signature = Signature::kernel("det", params![a: Square], Gives::Double, &runtime("det").feature("linalg"), "The determinant.");
#[rustfmt::skip]
pub const RANK: Signature = Signature::kernel("rank", params![a: Doubles], Gives::Int, &runtime("rank").feature("linalg"), "The number of independent rows, to working precision.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Linear algebra",
    about: "Products, inverses and systems of equations.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::new("multiply", params![a: Grid, b: Numeric], ALIKE, Lowering::Compound(Compound::Multiply), "`a * b`: the matrix product, or scaling if `b` is a number.").updates(),
        INV,
        DET,
        RANK,
        Signature::new("solve", params![a: Doubles, b: Doubles], Gives::Doubles(Sizing::Solution), Lowering::Routine(Routine::Solve), "The `x` of `a * x = b`, by least squares if `a` is tall. A singular `a` is an error."),
    ],
};
