//! The vector form of [`dct`](super::super::dct).

use bytemuck::{Pod, bytes_of, bytes_of_mut};

use super::super::dct::{BASIS, Block, Quantised, Quantiser};
use super::super::dct::{FIRST_SHIFT, FORWARD_SHIFT, INVERSE_SHIFT};
use super::super::tables::ZIGZAG;
use super::{Isa, load, store};

/// The eight rows of one block in each lane.
type Rows<I> = [<I as Isa>::V; 8];

/// One row of an 8x8 table, in every lane.
#[inline(always)]
fn table_row<I: Isa>(v: I, table: &[impl Pod; 64], row: usize) -> I::V {
    v.in_lanes(load::<I::Lane>(bytemuck::cast_slice(table), 16 * row))
}

#[inline(always)]
fn transposed<I: Isa>(v: I, rows: Rows<I>) -> Rows<I> {
    let twos = each!(i in 0 2 4 6 => v.zip16(rows[i], rows[i + 1]));
    let fours = each!(i in 0 1 2 3 => v.zip32(twos[i & 2][i & 1], twos[i | 1][i & 1]));
    let eights = each!(i in 0 1 2 3 => v.zip64(fours[i / 2][i & 1], fours[i / 2 + 2][i & 1]));
    each!(i in 0 1 2 3 4 5 6 7 => eights[i / 2][i & 1])
}

#[inline(always)]
fn inverse_pass<I: Isa>(v: I, rows: Rows<I>, shift: i32) -> Rows<I> {
    let pairs = each!(f in 0 1 2 3 => v.zip16(rows[f], rows[f + 4]));
    let [a, b, c, d] = each!(y in 0 1 2 3 => {
        let terms = each!(f in 0 1 2 3 => v.weigh(pairs[f], BASIS[f][y], BASIS[f + 4][y]));
        let even = v.add(v.plus(terms[0], 1 << (shift - 1)), terms[2]);
        let odd = v.add(terms[1], terms[3]);
        let difference = each!(i in 0 1 => v.sub32(even[i], odd[i]));
        (v.narrow(v.add(even, odd), shift), v.narrow(difference, shift))
    });
    [a.0, b.0, c.0, d.0, d.1, c.1, b.1, a.1]
}

#[inline(always)]
pub(super) fn inverse<I: Isa>(
    v: I,
    blocks: &mut [Block],
    steps: &Block,
    out: &mut [u8],
    stride: usize,
) {
    for (index, group) in blocks.chunks_exact_mut(I::LANES).enumerate() {
        let rows = each!(y in 0 1 2 3 4 5 6 7 => {
            v.multiply16(v.gather(group, y), table_row(v, steps, y))
        });
        group.fill([0; 64]);
        let columns = transposed(v, inverse_pass(v, rows, FIRST_SHIFT));
        let rows = transposed(v, inverse_pass(v, columns, INVERSE_SHIFT));
        each!(y in 0 2 4 6 => {
            let centred = v.pack16(rows[y], rows[y + 1]);
            let two_rows = v.unzip64(v.xor(centred, v.splat16(0x8080u16 as i16)));
            each!(i in 0 1 => store(two_rows[i], out, (y + i) * stride + 8 * I::LANES * index));
        });
    }
}

#[inline(always)]
fn forward_pass<I: Isa>(v: I, rows: Rows<I>, shift: i32) -> Rows<I> {
    let sums = each!(y in 0 1 2 3 => v.add16(rows[y], rows[7 - y]));
    let differences = each!(y in 0 1 2 3 => v.sub16(rows[y], rows[7 - y]));
    let odd = each!(y in 0 2 => v.zip16(differences[y], differences[y + 1]));
    // The halves of even waves are themselves symmetric, so they fold once more.
    let even = [
        v.zip16(v.add16(sums[0], sums[3]), v.add16(sums[1], sums[2])),
        v.zip16(v.sub16(sums[0], sums[3]), v.sub16(sums[1], sums[2])),
    ];
    each!(f in 0 1 2 3 4 5 6 7 => {
        let [a, b, c, d] = BASIS[f];
        let sum = match f % 2 {
            0 => v.weigh(even[f / 2 % 2], a, b),
            _ => v.add(v.weigh(odd[0], a, b), v.weigh(odd[1], c, d)),
        };
        v.narrow(v.plus(sum, 1 << (shift - 1)), shift)
    })
}

/// For each eighth of the zigzag order, the bytes to pick from each row; -1 picks a zero.
const ZIGZAG_PICKS: [[[i8; 16]; 8]; 8] = {
    let mut picks = [[[-1; 16]; 8]; 8];
    let mut byte = 0;
    while byte < 128 {
        let place = ZIGZAG[byte / 2] as usize;
        picks[byte / 16][place / 8][byte % 16] = (place % 8 * 2 + byte % 2) as i8;
        byte += 1;
    }
    picks
};

#[inline(always)]
fn zigzag<I: Isa>(v: I, rows: &Rows<I>, eighth: usize) -> I::V {
    let mut picked = v.splat16(0);
    each!(y in 0 1 2 3 4 5 6 7 => {
        picked = v.or(picked, v.look_up(rows[y], v.in_lanes(ZIGZAG_PICKS[eighth][y])));
    });
    picked
}

/// The [`class`](super::super::dct::class) of each value of two vectors, as bytes.
#[inline(always)]
fn classes<I: Isa>(v: I, values: [I::V; 2], magnitudes: [I::V; 2]) -> I::V {
    // The highest nibble that is set gives the size. Magnitudes stay under 2^12.
    const SIZES: [[u8; 16]; 3] = [
        [0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4],
        [0, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8],
        [0, 9, 10, 10, 11, 11, 11, 11, 12, 12, 12, 12, 12, 12, 12, 12],
    ];
    let sizes = each!(nibble in 0 1 2 => {
        let [a, b] = each!(i in 0 1 => v.shift_right_u16(magnitudes[i], 4 * nibble as i32));
        // A nibble that saturates reads as 15, and then a higher one wins anyway.
        v.look_up(v.in_lanes(SIZES[nibble]), v.pack16(a, b))
    });
    let signs = v.shift_right_u16(v.pack16(values[0], values[1]), 3);
    v.or(
        v.max_u8(v.max_u8(sizes[0], sizes[1]), sizes[2]),
        v.and(signs, v.splat16(0x1010)),
    )
}

#[inline(always)]
pub(super) fn forward<I: Isa>(
    v: I,
    samples: &[u8],
    stride: usize,
    by: &Quantiser,
    out: &mut [Quantised],
) {
    for (index, group) in out.chunks_exact_mut(I::LANES).enumerate() {
        let rows = each!(y in 0 1 2 3 4 5 6 7 => {
            v.sub16(v.widen_u8(load(samples, y * stride + 8 * I::LANES * index)), v.splat16(128))
        });
        let rows = transposed(v, forward_pass(v, transposed(v, rows), FIRST_SHIFT));
        let rows = forward_pass(v, rows, FORWARD_SHIFT);
        // If the compiler hoists the tables out of the loop, it multiplies in 32 bits instead.
        let by = std::hint::black_box(by);
        each!(quarter in 0 1 2 3 => {
                   let [(a, magnitude_a), (b, magnitude_b)] = each!(i in 0 1 => {
                       let eighth = 2 * quarter + i;
                       let coefficients = zigzag(v, &rows, eighth);
                       let sum = v.add16(v.abs16(coefficients), table_row(v, &by.halves, eighth));
                       let scaled = v.multiply_high16(sum, table_row(v, &by.reciprocals, eighth));
                       // `scaled` is not negative: `abs16` only keeps the compiler from widening it.
                       let magnitudes = v.multiply_high16(v.abs16(scaled), table_row(v, &by.scales, eighth));
                       let signs = v.shift_right16(coefficients, 15);
                       (v.sub16(v.xor(magnitudes, signs), signs), magnitudes)
                   });
                   let classes = classes(v, [a, b], [magnitude_a, magnitude_b]);
                   let nonzero = v.positive_bytes(classes);
                   for (lane, block) in group.iter_mut().enumerate() {
                       let [a, b, classes]: [I::Lane; 3] =
                           each!(i in 0 1 2 => load(bytes_of(&[a, b, classes][i]), 16 * lane));
                       store(a, bytes_of_mut(&mut block.values), 32 * quarter);
        store(b, bytes_of_mut(&mut block.values), 32 * quarter + 16);
                       store(classes, &mut block.classes, 16 * quarter);
                       store((nonzero >> (16 * lane)) as u16, bytes_of_mut(&mut block.nonzero), 2 * quarter);
                   }
               });
    }
}
