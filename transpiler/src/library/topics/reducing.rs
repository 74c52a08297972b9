//! The topic "Reducing".

use super::prelude::*;

const REDUCED: Gives = Gives::Alike(Sizing::Reduced);
const INTS: Gives = Gives::Ints(Sizing::Reduced);
const MEANS: Gives = Gives::Doubles(Sizing::Reduced);

const fn by_rows(path: &'static str) -> Facts {
    statistics(path).takes(&[Takes::Rows])
}

const fn as_doubles(path: &'static str) -> Facts {
    statistics(path).takes(&[Takes::AnyRows])
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Reducing",
    about: "Sums, averages and extremes: of all elements, or with the axis `\"eachRow\"` (n x 1) or `\"eachCol\"` (1 x m).",
    language: Language::Vscode,
    compositions: include_str!("reducing.vsc"),
    signatures: &[
        Signature::new("sum", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Sum), "The sum of all elements."),
        Signature::new("sum", params![mask: Bools], Gives::Int, Lowering::Routine(Routine::CountTrue), "How many elements are true."),
        Signature::kernel("sum", params![mask: Bools, axis: Axis], INTS, &by_rows("count_along"), "How many are true in each row or column."),
        Signature::kernel("sum", params![m: Numbers, axis: Axis], REDUCED, &by_rows("sum_along").sums(), "The sum of each row or column."),
        Signature::new("mean", params![m: Numbers], Gives::Double, Lowering::Routine(Routine::Mean), "The average of all elements."),
        Signature::kernel("mean", params![m: Numbers, axis: Axis], MEANS, &as_doubles("mean_along"), "The average of each row or column."),
        Signature::new("min", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Least), "The least element. An empty matrix is an error."),
        Signature::kernel("min", params![m: Numbers, axis: Axis], REDUCED, &by_rows("min_along"), "The least of each row or column."),
        Signature::new("max", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Greatest), "The greatest element. An empty matrix is an error."),
        Signature::kernel("max", params![m: Numbers, axis: Axis], REDUCED, &by_rows("max_along"), "The greatest of each row or column."),
        Signature::kernel("argmin", params![m: Numbers], Gives::Int, &by_rows("argmin"), "Where the first least element is, counting row by row; or the first NaN."),
        Signature::kernel("argmin", params![m: Numbers, axis: Axis], INTS, &by_rows("argmin_along"), "Where it is in each row or column."),
        Signature::kernel("argmax", params![m: Numbers], Gives::Int, &by_rows("argmax"), "Where the first greatest element is, counting row by row; or the first NaN."),
        Signature::kernel("argmax", params![m: Numbers, axis: Axis], INTS, &by_rows("argmax_along"), "Where it is in each row or column."),
        Signature::kernel("prod", params![m: Numbers, axis: Axis], REDUCED, &by_rows("prod_along"), "The product of each row or column."),
        Signature::kernel("variance", params![m: Numbers, axis: Axis], MEANS, &as_doubles("variance_along"), "The variance of each row or column, dividing by n."),
        Signature::kernel("quantile", params![m: Doubles, q: Double], Gives::Double, &statistics("quantile"), "The value below which the fraction `q` of the elements lie, interpolated."),
        Signature::kernel("quantile", params![m: Doubles, q: Double, axis: Axis], MEANS, &statistics("quantile_along"), "The same for each row or column."),
        Signature::kernel("cumsum", params![m: Numbers, axis: Axis], ALIKE, &by_rows("cumsum_along").sums(), "The running sums along each row or column.").updates(),
        Signature::new("equal", params![a: Matrix, b: Matrix], Gives::Bool, Lowering::Routine(Routine::Equal), "Whether shapes and elements are the same."),
    ],
};
