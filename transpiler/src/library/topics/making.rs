//! The topic "Making and measuring".

use super::prelude::*;

#[rustfmt::skip]
pub const ZEROS: Signature = Signature::new("zeros", params![rows: Bounded(0, MAX), cols: Bounded(0, MAX)], Gives::Doubles(Sizing::Given), Lowering::Routine(Routine::Zeros), "All zeros.");
#[rustfmt::skip]
pub const EYE: Signature = Signature::new("eye", ZEROS.params, ZEROS.gives, Lowering::Routine(Routine::Eye), "Ones on the diagonal and zeros elsewhere.");
#[rustfmt::skip]
pub const DIM: Signature = Signature::new("dim", params![x: Sized], Gives::Described("(rows, cols)"), Lowering::Compound(Compound::Dim), "The numbers of rows and columns.");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Making and measuring",
    about: "New matrices, joining and reshaping, and sizes.",
    language: Language::Vscode,
    compositions: include_str!("making.vsc"),
    signatures: &[
        ZEROS,
        EYE,
        Signature::new("hcat", params![a: Matrix, b: Matrix], Gives::Alike(Sizing::Beside), Lowering::Routine(Routine::Hcat), "`a` with `b` to its right.").updates(),
        Signature::new("vcat", params![a: Matrix, b: Matrix], Gives::Alike(Sizing::Below), Lowering::Routine(Routine::Vcat), "`a` with `b` below it.").updates(),
        Signature::new("reshape", params![m: Matrix, rows: Bounded(-1, MAX), cols: Bounded(-1, MAX)], Gives::Alike(Sizing::Reshaped), Lowering::Routine(Routine::Reshape), "The same elements, read row by row, in another shape. One size may be written `-1`, for whatever fits.").updates(),
        Signature::new("transpose", params![m: Matrix], Gives::Alike(Sizing::Transposed), Lowering::Routine(Routine::Transpose), "Rows as columns.").updates(),
        DIM,
        Signature { doc: "The same as `dim`.", ..DIM.named("size") },
        Signature::new("rows", params![x: Sized], Gives::Int, Lowering::Compound(Compound::Rows), "The number of rows."),
        Signature::new("cols", params![x: Sized], Gives::Int, Lowering::Compound(Compound::Cols), "The number of columns."),
        Signature::kernel("beyond", params![m: Matrix, top: Int, left: Int, rows: Int, cols: Int, border: Border], Gives::Alike(Sizing::Of(Size::Value(3), Size::Value(4))), &runtime("beyond"), "A part that may reach outside the matrix.").private(),
        Signature::new("filled", params![rows: Int, cols: Int, value: Double], Gives::Doubles(Sizing::Of(Size::Value(0), Size::Value(1))), Lowering::Routine(Routine::Filled), "One double everywhere.").private(),
    ],
};
