//! The topic "Per element".

use super::prelude::*;
use crate::ir::Math;

const SHARED: Gives = Gives::Alike(Sizing::Shared);

const fn of_doubles(name: &'static str, function: Math, doc: &'static str) -> Signature {
    Signature::new(
        name,
        params![v: Numeric],
        DOUBLES,
        Lowering::Math(function),
        doc,
    )
    .updates()
}

#[rustfmt::skip]
pub const SIN: Signature = of_doubles("sin", Math::Sin, "The sine of radians.");
#[rustfmt::skip]
pub const COS: Signature = of_doubles("cos", Math::Cos, "The cosine of radians.");
#[rustfmt::skip]
pub const LOG: Signature = of_doubles("log", Math::Log, "The natural logarithm.");
#[rustfmt::skip]
pub const ABS: Signature = Signature::new("abs", params![v: Numeric], ALIKE, Lowering::Math(Math::Abs), "The absolute value.").updates();
#[rustfmt::skip]
pub const FLOOR: Signature = of_doubles("floor", Math::Floor, "Rounds down.");
#[rustfmt::skip]
pub const CEIL: Signature = of_doubles("ceil", Math::Ceil, "Rounds up.");
#[rustfmt::skip]
pub const ROUND: Signature = of_doubles("round", Math::Round, "Rounds to the nearest whole number, halves away from zero.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Per element",
    about: "Maths on a number, or on each element of a matrix or image.",
    language: Language::Vscode,
    compositions: include_str!("elements.vsc"),
    signatures: &[
        SIN,
        COS,
        of_doubles("tan", Math::Tan, "The tangent of radians."),
        of_doubles("asin", Math::Asin, "The angle with this sine, in radians."),
        of_doubles("acos", Math::Acos, "The angle with this cosine, in radians."),
        of_doubles("atan", Math::Atan, "The angle with this tangent, in radians."),
        of_doubles("sinh", Math::Sinh, "The hyperbolic sine."),
        of_doubles("cosh", Math::Cosh, "The hyperbolic cosine."),
        of_doubles("tanh", Math::Tanh, "The hyperbolic tangent."),
        Signature::new("hypot", params![x: Numeric, y: Numeric], Gives::Doubles(Sizing::Shared), Lowering::Math(Math::Hypot), "The distance of the point (x, y) from the origin.").updates(),
        Signature::new("atan2", params![y: Numeric, x: Numeric], Gives::Doubles(Sizing::Shared), Lowering::Math(Math::Atan2), "The angle of the point (x, y), in radians.").updates(),
        of_doubles("exp", Math::Exp, "e to this power."),
        LOG,
        of_doubles("log2", Math::Log2, "The logarithm to base 2."),
        of_doubles("log10", Math::Log10, "The logarithm to base 10."),
        Signature::kernel("erfOf", params![v: Double], Gives::Double, &statistics("erf").total(), "The error function.").private(),
        of_doubles("sqrt", Math::Sqrt, "The square root."),
        Signature::new("pow", params![base: Numeric, exponent: Numeric], SHARED, Lowering::Math(Math::Pow), "A power. With ints, a negative exponent is an error.").updates(),
        ABS,
        FLOOR,
        CEIL,
        ROUND,
        Signature::new("min", params![a: Numeric, b: Numeric], SHARED, Lowering::Math(Math::Min), "The lesser, or NaN if either is.").updates(),
        Signature::new("max", params![a: Numeric, b: Numeric], SHARED, Lowering::Math(Math::Max), "The greater, or NaN if either is.").updates(),
        Signature::new("where", params![mask: Mask, a: Numeric, b: Numeric], SHARED, Lowering::Compound(Compound::Where), "`a` where the mask is true, and `b` elsewhere."),
        Signature::new("xor", params![a: Mask, b: Mask], Gives::Mask(Sizing::Shared), Lowering::Compound(Compound::Xor), "Whether exactly one is true."),
        Signature::new("xor", params![a: Numeric, b: Numeric], SHARED, Lowering::Compound(Compound::Xor), "The bits that are set in exactly one of two integers."),
        Signature::new("replace", params![x: Grid, a: Element, b: Element], ALIKE, Lowering::Compound(Compound::Replace), "Every element that equals `a` becomes `b`.").updates(),
        Signature::new("replace", params![m: Matrix, a: Element, b: Element], ALIKE, Lowering::Compound(Compound::Replace), "The same for chars, bools and strings.").updates(),
    ],
};
