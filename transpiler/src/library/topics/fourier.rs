//! The topic "Fourier transforms".

use super::prelude::*;

const PARTS: Gives = Gives::Tuple(&[("re", DOUBLES), ("im", DOUBLES)]);

const fn fourier(path: &'static str) -> Facts {
    runtime(path).feature("fourier")
}

#[rustfmt::skip]
pub const TOPIC: Topic = Topic {
    title: "Fourier transforms",
    about: "Spectra of any size, as a real and an imaginary part.",
    language: Language::Vscode,
    compositions: include_str!("fourier.vsc"),
    signatures: &[
        Signature::kernel("fft", params![re: Doubles], PARTS, &fourier("fft"), "The transform of a row or a column, or of each row of a matrix. It is not scaled."),
        Signature::kernel("fft", params![re: Doubles, im: Doubles], PARTS, &fourier("fft_complex"), "The same of complex numbers.").of_one_shape(),
        Signature::kernel("ifft", params![re: Doubles, im: Doubles], PARTS, &fourier("ifft"), "Undoes `fft`.").of_one_shape(),
        Signature::kernel("fft2", params![re: Doubles], PARTS, &fourier("fft2"), "The transform in two dimensions."),
        Signature::kernel("fft2", params![re: Doubles, im: Doubles], PARTS, &fourier("fft2_complex"), "The same of complex numbers.").of_one_shape(),
        Signature::kernel("ifft2", params![re: Doubles, im: Doubles], PARTS, &fourier("ifft2"), "Undoes `fft2`.").of_one_shape(),
    ],
};
