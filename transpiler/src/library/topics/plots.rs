//! The topic "Plots".

use super::prelude::*;

const NONE: Preset = Preset::Str("");
const MAPS: &[&str] = &[
    "viridis", "magma", "inferno", "plasma", "cividis", "turbo", "gray", "grey",
];

const fn plots(path: &'static str) -> Facts {
    runtime(path).feature("plots")
}

const fn chart(name: &'static str, facts: &'static Facts, doc: &'static str) -> Signature {
    let params =
        params![x: Doubles, y: Doubles, title: Str = NONE, xlabel: Str = NONE, ylabel: Str = NONE];
    Signature::kernel(name, params, Gives::Image, facts, doc)
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Plots",
    about: "Charts of 1200x800 pixels and colour maps, as images to `save` or `show`.",
    language: Language::Vscode,
    compositions: include_str!("plots.vsc"),
    signatures: &[
        chart("plot", &plots("plot"), "A line for each row or column of `y` that is as long as the vector `x`, with gaps at NaN. A legend numbers two to eight lines."),
        chart("scatter", &plots("scatter"), "The same with a dot at each point."),
        chart("bar", &plots("bar"), "The same with a bar at each point. Those of several series stand side by side."),
        Signature::kernel("heatmap", params![m: Doubles, title: Str = NONE, xlabel: Str = NONE, ylabel: Str = NONE], Gives::Image, &plots("heatmap"), "The matrix in colours, with a colour bar. NaN is white."),
        Signature::kernel("colormap", params![m: Doubles, name: Word(MAPS) = Preset::Str("viridis")], Gives::Image, &plots("colormap"), "A pixel for each element, through the colours from the least to the greatest."),
    ],
};
