//! The topic "Data files".

use super::prelude::*;

const fn tables(path: &'static str) -> Facts {
    runtime(path).fallible().feature("tables")
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Data files",
    about: "Matrices in CSV, TSV, spaced text and `.npy` files.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::kernel("readMatrix", params![path: Str], Gives::Doubles(Sizing::Of(Size::Unknown, Size::Unknown)), &tables("read_matrix"), "The numbers of a [table or `.npy` file](../tables.md), without its title and header. An empty cell is NaN."),
        Signature::kernel("readColumn", params![path: Str, name: Str], Gives::Doubles(Sizing::Of(Size::Unknown, Size::Is(1))), &tables("read_column"), "The column with this name, in any case. Other columns may hold text."),
        Signature::kernel("writeMatrix", params![m: Doubles, path: Str], Gives::Outcome, &tables("write_matrix"), "Writes a `csv`, `tsv`, `txt`, `dat` or `npy` file that reads back as the same numbers."),
        Signature::kernel("listFiles", params![pattern: Str], Gives::List(&Gives::Str), &tables("list_files"), "The files that match a pattern with `*`, `?`, `[a-z]` and `**`, or that are in a folder, sorted."),
    ],
};
