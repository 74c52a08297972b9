//! The vector kernels against the portable ones, and both against the arithmetic they stand for.

use super::dct::{self, Quantised, Quantiser};
use super::subsample::{Rows, portable_subsample, subsample};

/// Repeatable noise. Odd seeds give only extremes, which are what overflows.
fn noise(seed: u32, len: usize) -> Vec<u8> {
    let mut state = seed;
    let next = |_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let byte = (state >> 24) as u8;
        if seed % 2 == 1 {
            byte / 128 * 255
        } else {
            byte
        }
    };
    (0..len).map(next).collect()
}

#[test]
fn the_inverse_transform_is_the_same_at_every_level_even_on_junk() {
    for seed in 0..60 {
        let words = noise(seed, 256);
        let word = |i: usize| i16::from_le_bytes([words[2 * i], words[2 * i + 1]]) >> (seed % 15);
        let pair = [0, 64].map(|start| std::array::from_fn(|i| word(start + i)));
        let steps = std::array::from_fn(|i| 1 + i as i16 % 3);
        let [fast, portable] = [dct::inverse, dct::portable_inverse].map(|inverse| {
            let (mut pairs, mut samples) = ([pair], [0; 128]);
            inverse(&mut pairs, &steps, &mut samples, 16);
            assert_eq!(pairs, [[[0; 64]; 2]]);
            samples
        });
        assert_eq!(fast, portable);
    }
}

#[test]
fn the_forward_transform_is_the_same_at_every_level() {
    let flat = [
        vec![0; 128],
        vec![255; 128],
        (0..128).map(|i| i / 4 % 2 * 255).collect(),
    ];
    for samples in (0..30).map(|seed| noise(seed, 128)).chain(flat) {
        for quality in [1, 75, 100] {
            let [fast, portable] = [dct::forward, dct::portable_forward].map(|forward| {
                let mut pairs = [[Quantised::ZERO; 2]];
                forward(&samples, 16, &Quantiser::new(0, quality), &mut pairs);
                pairs
            });
            assert_eq!(fast, portable);
        }
    }
}

#[test]
fn reciprocals_divide_exactly() {
    let mut seen = [false; 256];
    for by in (1..=100).map(|quality| Quantiser::new(0, quality)) {
        for (i, step) in by.steps.into_iter().enumerate() {
            if !std::mem::replace(&mut seen[usize::from(step)], true) {
                let (reciprocal, scale) = (u32::from(by.reciprocals[i]), u32::from(by.scales[i]));
                let exact =
                    |n| (((n * reciprocal) >> 16) * scale) >> 16 == n / (8 * u32::from(step));
                assert!((0..10_000).all(exact), "step {step}");
            }
        }
    }
}

#[test]
fn subsampling_is_the_same_at_every_level() {
    for seed in 0..20 {
        let bytes = noise(seed, 6 * 64);
        let rgb = [0, 3].map(|row| [0, 1, 2].map(|c| &bytes[64 * (row + c)..][..64]));
        let [fast, portable] = [subsample, portable_subsample].map(|convert| {
            let mut out = [[0; 64]; 4];
            let [upper, lower, blue, red] = &mut out;
            convert(
                rgb,
                Rows {
                    luma: [upper, lower],
                    chroma: [blue, red],
                },
            );
            out
        });
        assert_eq!(fast, portable);
    }
}
