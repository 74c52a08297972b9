//! The topic "Filters".

use super::prelude::*;

const CLAMP: Preset = Preset::Str("clamp");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Filters",
    about: "Convolution, blurs and edges.",
    language: Language::Vscode,
    compositions: include_str!("filters.vsc"),
    signatures: &[
        Signature::new("convolute", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, Lowering::Routine(Routine::Convolute), "Convolution: the kernel is flipped, then anchored at (rows / 2, cols / 2).").updates(),
        Signature::new("correlate", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, Lowering::Routine(Routine::Correlate), "The same without the flip.").updates(),
        Signature::new("gaussian", params![x: Grid, sigma: Spread], DOUBLES, Lowering::Routine(Routine::Gaussian), "A Gaussian blur.").updates_rounded(),
        Signature::new("median", params![x: Grid, radius: Bounded(0, MAX)], ALIKE, Lowering::Routine(Routine::Median), "The median of the square that reaches `radius` elements each way.").updates(),
        Signature::new("sobel", params![x: Grid], DOUBLES, Lowering::Routine(Routine::Sobel), "The magnitude of the gradient.").updates_rounded(),
        Signature::kernel("bilateral", params![x: Grid, radius: Bounded(0, 1000), sigmaValue: Spread, sigmaSpace: Spread], DOUBLES, &vision("bilateral").takes(&[Takes::AnyRows]).deferrable(), "A blur that keeps edges: neighbours count less the further they are in value and in space.").updates_rounded(),
        Signature::kernel("clahe", params![x: Grid, clip: Spread, tiles: Bounded(1, 256)], DOUBLES, &vision("clahe").takes(&[Takes::Pixels]).deferrable(), "Raises local contrast, by equalising `tiles` by `tiles` parts. `clip` limits the gain; 2 to 4 is usual, and 0 is no limit.").updates_rounded(),
    ],
};
