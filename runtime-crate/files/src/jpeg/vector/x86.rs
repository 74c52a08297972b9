//! AVX2 and AVX-512, and the choice between them.

use std::arch::x86_64::*;

use bytemuck::{Pod, cast, pod_read_unaligned};

use super::super::dct::{Block, Quantised, Quantiser};
use super::super::subsample::Rows;
use super::{Isa, Wide, colour, transform};
use vsc_system::simd::Level;

/// Made only inside functions that enable the instruction set, so holding one proves it present.
#[derive(Clone, Copy)]
struct Avx2;

/// As [`Avx2`].
#[derive(Clone, Copy)]
struct Avx512;

/// Whether the kernels here may be called with this level.
pub(in super::super) fn serves(level: Level) -> bool {
    level > Level::Baseline
}

/// Defines each kernel for `level`, which must be AVX2 or above.
macro_rules! kernels {
    ($($module:ident::$name:ident($($arg:ident: $t:ty),*);)*) => {$(
        pub(in super::super) fn $name(level: Level, $($arg: $t),*) {
            #[target_feature(enable = "avx2")]
            fn avx2($($arg: $t),*) {
                $module::$name(Avx2, $($arg),*)
            }

            #[target_feature(enable = "avx512f,avx512bw")]
            fn avx512($($arg: $t),*) {
                $module::$name(Avx512, $($arg),*)
            }

            match level.min(vsc_system::simd::level()) {
                // SAFETY: the processor has been found to have this level.
                Level::Avx512 => unsafe { avx512($($arg),*) },
                // SAFETY: as above.
                Level::Avx2 => unsafe { avx2($($arg),*) },
                Level::Baseline => unreachable!("callers have portable code for this"),
            }
        }
    )*};
}
kernels! {
    transform::inverse(blocks: &mut [Block], steps: &Block, out: &mut [u8], stride: usize);
    transform::forward(samples: &[u8], stride: usize, by: &Quantiser, out: &mut [Quantised]);
    colour::subsample(rgb: [[&[u8]; 3]; 2], out: Rows<'_>);
}

/// Implements the methods that differ between the two sets only in their intrinsics' names.
macro_rules! both_sets {
    (
        binary { $($binary:ident: $binary2:ident $binary5:ident;)* }
        zips { $($zip:ident: $low2:ident $high2:ident $low5:ident $high5:ident;)* }
        shifts { $($shift:ident: $shift2:ident $shift5:ident;)* }
        Avx2 { $($avx2:tt)* }
        Avx512 { $($avx512:tt)* }
    ) => {
        both_sets!(Avx2, __m256i, __m128i, $($binary $binary2)*; $($zip $low2 $high2)*;
            $($shift $shift2)*; $($avx2)*);
        both_sets!(Avx512, __m512i, __m256i, $($binary $binary5)*; $($zip $low5 $high5)*;
            $($shift $shift5)*; $($avx512)*);
    };
    (
        $isa:ty, $v:ty, $half:ty, $($binary:ident $by:ident)*; $($zip:ident $low:ident $high:ident)*;
        $($shift:ident $shifter:ident)*; $($rest:tt)*
    ) => {
        impl Isa for $isa {
            type V = $v;
            type Half = $half;
            type Lane = __m128i;

            methods! {
                $($binary(a: $v, b: $v) -> $v = $by(a, b);)*
                $($zip(a: $v, b: $v) -> Wide<$v> = [$low(a, b), $high(a, b)];)*
                $($shift(a: $v, bits: i32) -> $v = $shifter(a, _mm_cvtsi32_si128(bits));)*
                $($rest)*
            }
        }
    };
}

#[inline(always)]
fn row_of(block: &Block, row: usize) -> __m128i {
    pod_read_unaligned(bytemuck::cast_slice(&block[8 * row..][..8]))
}

both_sets! {
    binary {
        add16: _mm256_add_epi16 _mm512_add_epi16;
        sub16: _mm256_sub_epi16 _mm512_sub_epi16;
        add32: _mm256_add_epi32 _mm512_add_epi32;
        sub32: _mm256_sub_epi32 _mm512_sub_epi32;
        and: _mm256_and_si256 _mm512_and_si512;
        or: _mm256_or_si256 _mm512_or_si512;
        xor: _mm256_xor_si256 _mm512_xor_si512;
        max_u8: _mm256_max_epu8 _mm512_max_epu8;
        multiply16: _mm256_mullo_epi16 _mm512_mullo_epi16;
        multiply_high16: _mm256_mulhi_epu16 _mm512_mulhi_epu16;
        multiply_add16: _mm256_madd_epi16 _mm512_madd_epi16;
        pack16: _mm256_packs_epi16 _mm512_packs_epi16;
        pack32: _mm256_packs_epi32 _mm512_packs_epi32;
        pack_u16: _mm256_packus_epi16 _mm512_packus_epi16;
        look_up: _mm256_shuffle_epi8 _mm512_shuffle_epi8;
    }
    zips {
        zip16: _mm256_unpacklo_epi16 _mm256_unpackhi_epi16 _mm512_unpacklo_epi16 _mm512_unpackhi_epi16;
        zip32: _mm256_unpacklo_epi32 _mm256_unpackhi_epi32 _mm512_unpacklo_epi32 _mm512_unpackhi_epi32;
        zip64: _mm256_unpacklo_epi64 _mm256_unpackhi_epi64 _mm512_unpacklo_epi64 _mm512_unpackhi_epi64;
    }
    shifts {
        shift_left16: _mm256_sll_epi16 _mm512_sll_epi16;
        shift_right_u16: _mm256_srl_epi16 _mm512_srl_epi16;
        shift_right16: _mm256_sra_epi16 _mm512_sra_epi16;
        shift_right32: _mm256_sra_epi32 _mm512_sra_epi32;
    }
    Avx2 {
        abs16(a: __m256i) -> __m256i = _mm256_abs_epi16(a);
        splat64(value: i64) -> __m256i = _mm256_set1_epi64x(value);
        in_lanes(lane: impl Pod) -> __m256i = _mm256_broadcastsi128_si256(cast(lane));
        gather(blocks: &[Block], row: usize) -> __m256i =
            _mm256_set_m128i(row_of(&blocks[1], row), row_of(&blocks[0], row));
        widen_u8(bytes: __m128i) -> __m256i = _mm256_cvtepu8_epi16(bytes);
        unzip64(a: __m256i) -> [__m128i; 2] = cast(_mm256_permute4x64_epi64::<0b11_01_10_00>(a));
        positive_bytes(a: __m256i) -> u64 =
            (_mm256_movemask_epi8(_mm256_cmpgt_epi8(a, _mm256_setzero_si256())) as u32).into();
    }
    Avx512 {
        abs16(a: __m512i) -> __m512i = _mm512_abs_epi16(a);
        splat64(value: i64) -> __m512i = _mm512_set1_epi64(value);
        in_lanes(lane: impl Pod) -> __m512i = _mm512_broadcast_i32x4(cast(lane));
        gather(blocks: &[Block], row: usize) -> __m512i = {
            let [low, high] = each!(i in 0 2 => Avx2.gather(&blocks[i..], row));
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        };
        widen_u8(bytes: __m256i) -> __m512i = _mm512_cvtepu8_epi16(bytes);
        unzip64(a: __m512i) -> [__m256i; 2] =
            cast(_mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), a));
        positive_bytes(a: __m512i) -> u64 = _mm512_test_epi8_mask(a, a);
    }
}
