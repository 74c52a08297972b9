//! The topic "Random numbers".

use super::prelude::*;

const fn drawing(path: &'static str) -> Facts {
    statistics(path).effect()
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Random numbers",
    about: "Uniform, normal and whole numbers, the same in every run.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::kernel("seed", params![n: Int], Gives::Nothing, &drawing("seed").total(), "Starts the numbers afresh. Every run, and every file of a batch, starts as after `seed(0)`."),
        Signature::kernel("rand", params![], Gives::Double, &drawing("rand").total(), "From 0 up to, but not including, 1."),
        Signature::kernel("rand", params![rows: Bounded(0, MAX), cols: Bounded(0, MAX)], Gives::Doubles(Sizing::Given), &drawing("rand_matrix"), "The numbers that a loop would draw, row by row."),
        Signature::kernel("randn", params![], Gives::Double, &drawing("randn").total(), "From the normal distribution with mean 0 and variance 1."),
        Signature::kernel("randn", params![rows: Bounded(0, MAX), cols: Bounded(0, MAX)], Gives::Doubles(Sizing::Given), &drawing("randn_matrix"), "A matrix of them."),
        Signature::kernel("randi", params![n: Bounded(1, MAX)], Gives::Int, &drawing("randi"), "A whole number from 0 to `n - 1`."),
        Signature::kernel("randi", params![n: Bounded(1, MAX), rows: Bounded(0, MAX), cols: Bounded(0, MAX)], Gives::Ints(Sizing::Given), &drawing("randi_matrix"), "A matrix of them."),
    ],
};
