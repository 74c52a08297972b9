//! NEON, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use bytemuck::{Pod, cast, pod_read_unaligned};
use vsc_system::simd::Level;

use super::super::dct::{Block, Quantised, Quantiser};
use super::super::subsample::Rows;
use super::{Isa, Wide, colour, transform};

#[derive(Clone, Copy)]
struct Neon;

type V = uint8x16_t;

/// The kernels take lanes in little-endian order.
pub(in super::super) fn serves(_: Level) -> bool {
    cfg!(target_endian = "little")
}

macro_rules! kernels {
    ($($module:ident::$name:ident($($arg:ident: $t:ty),*);)*) => {$(
        pub(in super::super) fn $name(_: Level, $($arg: $t),*) {
            $module::$name(Neon, $($arg),*)
        }
    )*};
}
kernels! {
    transform::inverse(blocks: &mut [Block], steps: &Block, out: &mut [u8], stride: usize);
    transform::forward(samples: &[u8], stride: usize, by: &Quantiser, out: &mut [Quantised]);
    colour::subsample(rgb: [[&[u8]; 3]; 2], out: Rows<'_>);
}

/// Calls an intrinsic on vectors of whatever elements it takes.
macro_rules! on {
    ($intrinsic:ident($($arg:expr),*)) => { cast::<_, V>($intrinsic($(cast($arg)),*)) };
}

impl Isa for Neon {
    type V = V;
    type Half = uint8x8_t;
    type Lane = V;

    methods! {
        add16(a: V, b: V) -> V = on!(vaddq_s16(a, b));
        sub16(a: V, b: V) -> V = on!(vsubq_s16(a, b));
        add32(a: V, b: V) -> V = on!(vaddq_s32(a, b));
        sub32(a: V, b: V) -> V = on!(vsubq_s32(a, b));
        and(a: V, b: V) -> V = vandq_u8(a, b);
        or(a: V, b: V) -> V = vorrq_u8(a, b);
        xor(a: V, b: V) -> V = veorq_u8(a, b);
        max_u8(a: V, b: V) -> V = vmaxq_u8(a, b);
        multiply16(a: V, b: V) -> V = on!(vmulq_s16(a, b));
        multiply_high16(a: V, b: V) -> V = {
            let low = vmull_u16(vget_low_u16(cast(a)), vget_low_u16(cast(b)));
            on!(vuzp2q_u16(low, on!(vmull_high_u16(a, b))))
        };
        multiply_add16(a: V, b: V) -> V = {
            let low = vmull_s16(vget_low_s16(cast(a)), vget_low_s16(cast(b)));
            on!(vpaddq_s32(low, on!(vmull_high_s16(a, b))))
        };
        pack16(a: V, b: V) -> V = on!(vqmovn_high_s16(vqmovn_s16(cast(a)), b));
        pack32(a: V, b: V) -> V = on!(vqmovn_high_s32(vqmovn_s32(cast(a)), b));
        pack_u16(a: V, b: V) -> V = on!(vqmovun_high_s16(vqmovun_s16(cast(a)), b));
        // As on x86, only the sign and the low four bits of an index count.
        look_up(table: V, indices: V) -> V = vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8f)));
        zip16(a: V, b: V) -> Wide<V> = [on!(vzip1q_u16(a, b)), on!(vzip2q_u16(a, b))];
        zip32(a: V, b: V) -> Wide<V> = [on!(vzip1q_u32(a, b)), on!(vzip2q_u32(a, b))];
        zip64(a: V, b: V) -> Wide<V> = [on!(vzip1q_u64(a, b)), on!(vzip2q_u64(a, b))];
        shift_left16(a: V, bits: i32) -> V = on!(vshlq_u16(a, vdupq_n_s16(bits as i16)));
        shift_right_u16(a: V, bits: i32) -> V = on!(vshlq_u16(a, vdupq_n_s16(-bits as i16)));
        shift_right16(a: V, bits: i32) -> V = on!(vshlq_s16(a, vdupq_n_s16(-bits as i16)));
        shift_right32(a: V, bits: i32) -> V = on!(vshlq_s32(a, vdupq_n_s32(-bits)));
        abs16(a: V) -> V = on!(vabsq_s16(a));
        splat64(value: i64) -> V = cast(vdupq_n_s64(value));
        widen_u8(bytes: uint8x8_t) -> V = cast(vmovl_u8(bytes));
        unzip64(a: V) -> [uint8x8_t; 2] = [vget_low_u8(a), vget_high_u8(a)];
        positive_bytes(a: V) -> u64 = {
            let bits = vandq_u8(vcgtzq_s8(cast(a)), cast([0x8040_2010_0804_0201_u64; 2]));
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        };
    }

    #[inline(always)]
    fn in_lanes(self, lane: impl Pod) -> V {
        cast(lane)
    }

    #[inline(always)]
    fn gather(self, blocks: &[Block], row: usize) -> V {
        pod_read_unaligned(bytemuck::cast_slice(&blocks[0][8 * row..][..8]))
    }
}
