//! Reduces decoded strips by averaging squares of samples, before any colour is worked out.

use super::layout::Layout;
use vsc_system::simd::multiversion;

/// Writes `strip`, which is laid out as `from`, to `out` as `to`. `sums` is working memory.
pub(super) fn shrink(
    strip: &[u8],
    from: &Layout,
    to: &Layout,
    sums: &mut Vec<u16>,
    out: &mut [u8],
) {
    let by = from.block / to.block;
    for (large, small) in from.components.iter().zip(&to.components) {
        sums.resize(small.width * by, 0);
        for row in 0..small.down * to.block {
            let lines = &strip[large.offset + row * by * large.stride..][..by * large.stride];
            let out = &mut out[small.offset + row * small.stride..][..small.width];
            average(lines, large.stride, sums, out);
        }
    }
}

multiversion! {
    fn average(lines: &[u8], stride: usize, sums: &mut [u16], out: &mut [u8]) {
        sums.fill(0);
        for line in lines.chunks(stride) {
            sums.iter_mut().zip(line).for_each(|(sum, &sample)| *sum += u16::from(sample));
        }
        match lines.len() / stride {
            2 => across::<2>(sums, out),
            _ => across::<4>(sums, out),
        }
    }
}

#[inline(always)]
fn across<const N: usize>(sums: &[u16], out: &mut [u8]) {
    let count = (N * N) as u16;
    for (out, sums) in out.iter_mut().zip(sums.as_chunks::<N>().0) {
        *out = ((sums.iter().sum::<u16>() + count / 2) / count) as u8;
    }
}
