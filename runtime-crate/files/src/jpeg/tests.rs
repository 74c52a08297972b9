//! The vector kernels against the portable ones, and both against the arithmetic they stand for.

use super::dct::{self, Quantised, Quantiser};
use super::subsample::{Rows, portable_subsample, subsample};
use vsc_system::simd::{Level, level};

/// Checks that each level that this processor has gives what the portable code, `None`, gives.
fn same_at_every_level<T: PartialEq + std::fmt::Debug>(run: impl Fn(Option<Level>) -> T) {
    for wide in [Level::Avx2, Level::Avx512] {
        assert_eq!(run(Some(wide.min(level()))), run(None), "{wide:?}");
    }
}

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
        let words = noise(seed, 512);
        let word = |i: usize| i16::from_le_bytes([words[2 * i], words[2 * i + 1]]) >> (seed % 15);
        let group = [0, 64, 128, 192].map(|start| std::array::from_fn(|i| word(start + i)));
        let steps = std::array::from_fn(|i| 1 + i as i16 % 3);
        same_at_every_level(|level| {
            let (mut blocks, mut samples) = (group, [0; 256]);
            match level {
                Some(level) => dct::inverse(level, &mut blocks, &steps, &mut samples, 32),
                None => dct::portable_inverse(&mut blocks, &steps, &mut samples, 32),
            }
            assert_eq!(blocks, [[0; 64]; 4]);
            samples
        });
    }
}

#[test]
fn the_forward_transform_is_the_same_at_every_level() {
    let flat = [
        vec![0; 256],
        vec![255; 256],
        (0..=255).map(|i| i / 4 % 2 * 255).collect(),
    ];
    for samples in (0..30).map(|seed| noise(seed, 256)).chain(flat) {
        for quality in [1, 75, 100] {
            same_at_every_level(|level| {
                let mut blocks = [Quantised::ZERO; 4];
                let by = &Quantiser::new(0, quality);
                match level {
                    Some(level) => dct::forward(level, &samples, 32, by, &mut blocks),
                    None => dct::portable_forward(&samples, 32, by, &mut blocks),
                }
                blocks
            });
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
        same_at_every_level(|level| {
            let mut out = [[0; 64]; 4];
            let [upper, lower, blue, red] = &mut out;
            let rows = Rows {
                luma: [upper, lower],
                chroma: [blue, red],
            };
            match level {
                Some(level) => subsample(level, rgb, rows),
                None => portable_subsample(rgb, rows),
            }
            out
        });
    }
}
