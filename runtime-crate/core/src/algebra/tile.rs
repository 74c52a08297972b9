//! The innermost loop of the matrix product, which keeps a tile of the result in registers.

use crate::Element;
use vsc_system::simd::multiversion;

pub(super) const TILE_ROWS: usize = 6;

pub(super) trait MulAdd: Element {
    fn plus_product(self, left: Self, right: Self) -> Self;
    fn negated(self) -> Self;
}

impl MulAdd for f64 {
    #[inline(always)]
    fn plus_product(self, left: f64, right: f64) -> f64 {
        left.mul_add(right, self)
    }

    fn negated(self) -> f64 {
        -self
    }
}

macro_rules! wrapping {
    ($($t:ty)*) => {$(
        impl MulAdd for $t {
            #[inline(always)]
            fn plus_product(self, left: $t, right: $t) -> $t {
                self.wrapping_add(left.wrapping_mul(right))
            }

            fn negated(self) -> $t {
                self.wrapping_neg()
            }
        }
    )*};
}
wrapping!(i32 i64);

/// Multiplies rows of the left factor by a panel of the right one. If the flag is set, the sums go on
/// from what the tile holds.
pub(super) type TileKernel<T, const N: usize> =
    fn(&[&[T]; TILE_ROWS], &[[T; N]], [&mut [T; N]; TILE_ROWS], bool);

multiversion! {
    pub(super) fn add_narrow_tile[T: MulAdd, const N: usize](
        lefts: &[&[T]; TILE_ROWS],
        panel: &[[T; N]],
        tile: [&mut [T; N]; TILE_ROWS],
        resumed: bool,
    ) {
        add_tile(lefts, panel, tile, resumed);
    }
}

/// Compiled for AVX-512 alone, since nothing else has the registers for a wide tile.
pub(super) fn add_wide_tile<T: MulAdd, const N: usize>(
    lefts: &[&[T]; TILE_ROWS],
    panel: &[[T; N]],
    tile: [&mut [T; N]; TILE_ROWS],
    resumed: bool,
) {
    #[cfg(target_arch = "x86_64")]
    {
        use vsc_system::simd::{Level, level};

        #[target_feature(enable = "fma,avx512f,avx512bw,avx512dq,avx512vl")]
        fn avx512<T: MulAdd, const N: usize>(
            lefts: &[&[T]; TILE_ROWS],
            panel: &[[T; N]],
            tile: [&mut [T; N]; TILE_ROWS],
            resumed: bool,
        ) {
            add_tile(lefts, panel, tile, resumed);
        }
        assert!(level() == Level::Avx512);
        // SAFETY: that level has every feature that the function enables.
        unsafe { avx512(lefts, panel, tile, resumed) }
    }
    #[cfg(not(target_arch = "x86_64"))]
    add_tile(lefts, panel, tile, resumed);
}

#[inline(always)]
fn add_tile<T: MulAdd, const N: usize>(
    lefts: &[&[T]; TILE_ROWS],
    panel: &[[T; N]],
    tile: [&mut [T; N]; TILE_ROWS],
    resumed: bool,
) {
    let mut sums = [[T::default(); N]; TILE_ROWS];
    if resumed {
        for i in 0..TILE_ROWS {
            sums[i] = *tile[i];
        }
    }
    let mut lefts = *lefts;
    for left in &mut lefts {
        *left = &left[..panel.len()];
    }
    for (k, rights) in panel.iter().enumerate() {
        for i in 0..TILE_ROWS {
            for j in 0..N {
                sums[i][j] = sums[i][j].plus_product(lefts[i][k], rights[j]);
            }
        }
    }
    for i in 0..TILE_ROWS {
        *tile[i] = sums[i];
    }
}
