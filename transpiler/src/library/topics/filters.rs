//! The topic "Filters".

use super::prelude::*;

const CLAMP: Preset = Preset::Str("clamp");

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Filters",
    about: "Convolution, blurs and edges.",
    language: Language::Vscode,
    compositions: "",
    signatures: &[
        Signature::new("convolute", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, Lowering::Routine(Routine::Convolute), "Convolution: the kernel is flipped, then anchored at (rows / 2, cols / 2).").updates(),
        Signature::new("correlate", params![x: Grid, kernel: Numbers, border: Border = CLAMP], ALIKE, Lowering::Routine(Routine::Correlate), "The same without the flip.").updates(),
        Signature::new("gaussian", params![x: Grid, sigma: Spread], DOUBLES, Lowering::Routine(Routine::Gaussian), "A Gaussian blur.").updates_rounded(),
        Signature::new("median", params![x: Grid, radius: Bounded(0, MAX)], ALIKE, Lowering::Routine(Routine::Median), "The median of the square that reaches `radius` elements each way.").updates(),
        Signature::new("sobel", params![x: Grid], DOUBLES, Lowering::Routine(Routine::Sobel), "The magnitude of the gradient.").updates_rounded(),
    ],
};
