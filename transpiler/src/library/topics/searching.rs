//! The topic "Sorting and searching".

use super::prelude::*;

const PLACES: Gives = Gives::Ints(Sizing::Same);

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Sorting and searching",
    about: "Order, distinct values, positions and counts.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::kernel("sort", params![v: Numbers], ALIKE, &statistics("sort"), "A row or column in rising order, with NaN last.").updates(),
        Signature::kernel("sort", params![m: Numbers, axis: Axis], ALIKE, &statistics("sort_along"), "Sorts each row or each column.").updates(),
        Signature::kernel("argsort", params![v: Numbers], PLACES, &statistics("argsort"), "The positions from which `sort` takes its elements. Equal ones keep their order."),
        Signature::kernel("argsort", params![m: Numbers, axis: Axis], PLACES, &statistics("argsort_along"), "The same for each row or each column."),
        Signature::kernel("unique", params![m: Numbers], Gives::Alike(Sizing::Of(Size::Unknown, Size::Is(1))), &statistics("unique"), "The different elements, as a rising column.").updates(),
        Signature::kernel("find", params![mask: Bools], Gives::Ints(Sizing::Of(Size::Unknown, Size::Is(2))), &statistics("find").takes(&[Takes::Rows]), "The row and the column of each true element, in reading order: n x 2."),
        Signature::kernel("histogram", params![m: Numbers, bins: Bounded(1, MAX), lo: Double, hi: Double], Gives::Ints(Sizing::Of(Size::Is(1), Size::Value(1))), &statistics("bin_counts").takes(&[Takes::AnyRows]), "A row of counts for equal ranges from `lo` to `hi`. Each holds its lower edge, and the last one `hi` too."),
    ],
};
