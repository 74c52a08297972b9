//! The topic "Linear algebra".

use super::prelude::*;

#[rustfmt::skip]
pub const INV: Signature = Signature::new("inv", params![a: Square], DOUBLES, Lowering::Routine(Routine::Inv), "The inverse. A matrix that is singular to working precision is an error.").updates();
#[rustfmt::skip]
pub const DET: Signature = Signature::kernel("det", params![a: Square], Gives::Double, &runtime("det").feature("linalg"), "The determinant.");
#[rustfmt::skip]
pub const RANK: Signature = Signature::kernel("rank", params![a: Doubles], Gives::Int, &runtime("rank").feature("linalg"), "The number of independent rows, to working precision.");

const fn doubles(rows: Size, cols: Size) -> Gives {
    Gives::Doubles(Sizing::Of(rows, cols))
}

const fn decompositions(path: &'static str) -> Facts {
    runtime(path).feature("decompositions")
}

const LEFT_VECTORS: Gives = doubles(Size::Rows(0), Size::Unknown);
const EIGENVALUES: Gives = doubles(Size::Rows(0), Size::Is(1));

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Linear algebra",
    about: "Products, inverses, systems of equations, decompositions and fits.",
    language: Language::Vscode,
    compositions: include_str!("algebra.vsc"),
    signatures: &[
        Signature::new("multiply", params![a: Grid, b: Numeric], ALIKE, Lowering::Compound(Compound::Multiply), "`a * b`: the matrix product, or scaling if `b` is a number.").updates(),
        INV,
        DET,
        RANK,
        Signature::new("solve", params![a: Doubles, b: Doubles], Gives::Doubles(Sizing::Solution), Lowering::Routine(Routine::Solve), "The `x` of `a * x = b`, by least squares if `a` is tall. A singular `a` is an error."),
        Signature::kernel("chol", params![a: Square], DOUBLES, &runtime("chol").feature("linalg"), "The lower triangle `l` of `a = l * l'`. The matrix must be symmetric and positive definite.").updates(),
        Signature::kernel("qr", params![a: Doubles], Gives::Tuple(&[("q", LEFT_VECTORS), ("r", doubles(Size::Unknown, Size::Cols(0)))]), &runtime("qr").feature("linalg"), "`a = q * r`, with orthonormal columns in `q`, no more than `a` has, and an upper triangle `r`."),
        Signature::kernel("svd", params![a: Doubles], Gives::Tuple(&[("u", LEFT_VECTORS), ("s", doubles(Size::Unknown, Size::Is(1))), ("v", doubles(Size::Cols(0), Size::Unknown))]), &decompositions("svd"), "The thin `a = u * diag(s) * v'`, with the singular values in the falling column `s`."),
        Signature::kernel("eigSym", params![a: Square], Gives::Tuple(&[("values", EIGENVALUES), ("vectors", DOUBLES)]), &decompositions("eig_sym"), "The eigenvalues of a symmetric matrix as a rising column, and a column of `vectors` for each."),
        Signature::kernel("eig", params![a: Square], Gives::Tuple(&[("re", EIGENVALUES), ("im", EIGENVALUES)]), &decompositions("eig"), "The eigenvalues as two columns, by rising real part."),
        Signature::kernel("interp", params![x: Doubles, xs: Doubles, ys: Doubles], DOUBLES, &statistics("interp"), "The height at each `x` of the straight lines through the points, whose `xs` rise. It is level beyond the ends."),
    ],
};
