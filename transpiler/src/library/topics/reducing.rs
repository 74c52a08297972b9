//! The topic "Reducing".

use super::prelude::*;

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Reducing",
    about: "Sums, averages and extremes.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::new("sum", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Sum), "The sum of all elements."),
        Signature::new("sum", params![mask: Bools], Gives::Int, Lowering::Routine(Routine::CountTrue), "How many elements are true."),
        Signature::new("mean", params![m: Numbers], Gives::Double, Lowering::Routine(Routine::Mean), "The average of all elements."),
        Signature::new("min", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Least), "The least element. An empty matrix is an error."),
        Signature::new("max", params![m: Numbers], Gives::Element, Lowering::Routine(Routine::Greatest), "The greatest element. An empty matrix is an error."),
        Signature::new("equal", params![a: Matrix, b: Matrix], Gives::Bool, Lowering::Routine(Routine::Equal), "Whether shapes and elements are the same."),
    ],
};
