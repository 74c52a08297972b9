//! The transforms and the colour conversion, written once for vectors of any width.
//!
//! Each 128-bit lane of a vector works on its own block. Vectors are loaded and stored through
//! checked slices, so the only `unsafe` is in [`processor`], where an instruction set is proved present.

/// Runs `$body` once for each value, with no loop or closure that the compiler might keep.
macro_rules! each {
    ($name:ident in $($value:literal)* => $body:expr) => {
        [$({ let $name: usize = $value; $body }),*]
    };
}

/// Implements methods of [`Isa`] by intrinsics that work on registers alone.
macro_rules! methods {
    ($($name:ident($($arg:ident: $t:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $t),*) -> $result {
            // SAFETY: `self` proves that the instruction set is present, and no memory is touched.
            unsafe { $body }
        }
    )*};
}

mod colour;
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "x86_64", path = "x86.rs")]
mod processor;
mod transform;

use bytemuck::Pod;

pub(super) use processor::{forward, inverse, serves, subsample};

/// A pair of vectors, holding either interleaved 16-bit values or 32-bit sums.
type Wide<V> = [V; 2];

/// Proof of an instruction set, and its operations. Numbers in names are bits to an element.
trait Isa: Copy {
    type V: Pod;
    /// Half a vector.
    type Half: Pod;
    /// 128 bits. Plain arrays would do, but the compiler moves those a byte at a time.
    type Lane: Pod;
    /// The 128-bit lanes in a vector.
    const LANES: usize = size_of::<Self::V>() / 16;

    fn add16(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub16(self, a: Self::V, b: Self::V) -> Self::V;
    fn add32(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub32(self, a: Self::V, b: Self::V) -> Self::V;
    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    fn or(self, a: Self::V, b: Self::V) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    fn max_u8(self, a: Self::V, b: Self::V) -> Self::V;
    fn multiply16(self, a: Self::V, b: Self::V) -> Self::V;
    /// The upper half of each unsigned product.
    fn multiply_high16(self, a: Self::V, b: Self::V) -> Self::V;
    /// The 32-bit sums of neighbouring products.
    fn multiply_add16(self, a: Self::V, b: Self::V) -> Self::V;
    /// In each lane, `a` and then `b` narrowed with signed saturation.
    fn pack16(self, a: Self::V, b: Self::V) -> Self::V;
    fn pack32(self, a: Self::V, b: Self::V) -> Self::V;
    /// As `pack16`, with unsigned saturation.
    fn pack_u16(self, a: Self::V, b: Self::V) -> Self::V;
    /// In each lane, the bytes of `table` at `indices`; a negative index gives zero.
    fn look_up(self, table: Self::V, indices: Self::V) -> Self::V;
    /// In each lane, the lower halves interleaved, and the upper halves.
    fn zip16(self, a: Self::V, b: Self::V) -> Wide<Self::V>;
    fn zip32(self, a: Self::V, b: Self::V) -> Wide<Self::V>;
    fn zip64(self, a: Self::V, b: Self::V) -> Wide<Self::V>;
    fn shift_left16(self, a: Self::V, bits: i32) -> Self::V;
    fn shift_right_u16(self, a: Self::V, bits: i32) -> Self::V;
    fn shift_right16(self, a: Self::V, bits: i32) -> Self::V;
    fn shift_right32(self, a: Self::V, bits: i32) -> Self::V;
    fn abs16(self, a: Self::V) -> Self::V;
    fn splat64(self, value: i64) -> Self::V;
    /// The same 16 bytes in each lane.
    fn in_lanes(self, lane: impl Pod) -> Self::V;
    /// A lane from each of the first `LANES` blocks.
    fn gather(self, blocks: &[[i16; 64]], row: usize) -> Self::V;
    fn widen_u8(self, bytes: Self::Half) -> Self::V;
    /// The lower halves of all lanes, and the upper halves.
    fn unzip64(self, a: Self::V) -> [Self::Half; 2];
    /// One bit for each byte from 1 to 127.
    fn positive_bytes(self, a: Self::V) -> u64;

    #[inline(always)]
    fn splat16(self, value: i16) -> Self::V {
        self.splat_pair(value, value)
    }

    #[inline(always)]
    fn splat_pair(self, low: i16, high: i16) -> Self::V {
        self.splat32(i32::from(high) << 16 | i32::from(low as u16))
    }

    #[inline(always)]
    fn splat32(self, value: i32) -> Self::V {
        self.splat64(i64::from(value) << 32 | i64::from(value as u32))
    }

    /// `a * weight_a + b * weight_b` for the interleaved `a` and `b`.
    #[inline(always)]
    fn weigh(self, pairs: Wide<Self::V>, weight_a: i16, weight_b: i16) -> Wide<Self::V> {
        each!(i in 0 1 => self.multiply_add16(pairs[i], self.splat_pair(weight_a, weight_b)))
    }

    #[inline(always)]
    fn add(self, a: Wide<Self::V>, b: Wide<Self::V>) -> Wide<Self::V> {
        each!(i in 0 1 => self.add32(a[i], b[i]))
    }

    #[inline(always)]
    fn plus(self, a: Wide<Self::V>, value: i32) -> Wide<Self::V> {
        self.add(a, [self.splat32(value); 2])
    }

    #[inline(always)]
    fn narrow(self, sums: Wide<Self::V>, shift: i32) -> Self::V {
        self.pack32(
            self.shift_right32(sums[0], shift),
            self.shift_right32(sums[1], shift),
        )
    }
}

#[inline(always)]
fn load<T: Pod>(bytes: &[u8], at: usize) -> T {
    bytemuck::pod_read_unaligned(&bytes[at..at + size_of::<T>()])
}

#[inline(always)]
fn store<T: Pod>(value: T, bytes: &mut [u8], at: usize) {
    bytes[at..at + size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&value));
}
