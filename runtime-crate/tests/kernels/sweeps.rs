//! Time loops of stages picked at random, against the same statements run one by one.

use crate::naive::{ints, panic_message};
use vsc_runtime::{self as rt, Array2, Border, Matrix as _, Window};

const BORDERS: [Border; 4] = [Border::Clamp, Border::Zero, Border::Wrap, Border::Mirror];

fn mix(a: i32, b: i32) -> i32 {
    (a ^ b >> 3).wrapping_mul(31).wrapping_add(b)
}

fn stencil((a, b): (Window<'_, i32, 2, 1>, Window<'_, i32, 1, 2>)) -> i32 {
    mix(mix(a.at(-2, 1), a.at(2, -1)), mix(b.at(1, 2), b.at(-1, -2)))
}

fn agree(seed: u64, (h, w): (i32, i32), steps: i32) {
    let size = (h as usize, w as usize);
    let mut plain = [1, 2, 3].map(|field| ints(size, seed + field));
    // A taller field, as on a staggered grid.
    let mut tall = ints((size.0 + seed as usize % 2, size.1), seed);
    let fixed = ints(size, 9);
    let sweep = rt::Sweep::new();
    let mut fields = plain.clone().map(|mut matrix| sweep.field(&mut matrix));
    let mut tall_field = sweep.field(&mut tall.clone());
    for t in 0..steps {
        sweep.next_step();
        let mut state = seed;
        let mut pick = |count: usize| {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) as usize % count
        };
        for _ in 0..5 {
            let [a, b, c] = [(); 3].map(|()| pick(3));
            let [first, second] = [(); 2].map(|()| BORDERS[pick(4)]);
            match pick(11) {
                0 | 1 => {
                    plain[a] = rt::map(
                        (rt::window(&plain[b], first), rt::window(&plain[c], second)),
                        stencil,
                    );
                    fields[a] =
                        sweep.map((fields[b].window(first), fields[c].window(second)), stencil);
                }
                2 | 3 => {
                    let f = |(x, y, z)| mix(mix(x, y), z);
                    let value = rt::map(
                        (
                            plain[b].part(..h - 1, 1..),
                            plain[c].part(1.., ..w - 1),
                            fixed.part(1.., 1..),
                        ),
                        f,
                    );
                    plain[a].part_mut(1.., 1..).overwrite(&value);
                    let input = (
                        fields[b].part(..h - 1, 1..),
                        fields[c].part(1.., ..w - 1),
                        fixed.part(1.., 1..),
                    );
                    fields[a].set(1.., 1.., input, f);
                }
                4 => {
                    let (other, f) = (plain[b].clone(), move |old, (x, (i, j))| {
                        mix(old, x ^ (i * t + j))
                    });
                    rt::update(
                        &mut plain[a].part_mut(..h - 1, ..),
                        (other.part(1.., ..), rt::position()),
                        f,
                    );
                    let (own, other) = (fields[a].part(..h - 1, ..), fields[b].part(1.., ..));
                    fields[a].update(own, (other, rt::position()), f);
                }
                5 => (plain[a], fields[a]) = (plain[b].clone(), fields[b].clone()),
                6 => {
                    plain.swap(a, b);
                    fields.swap(a, b);
                }
                7 => {
                    let (to, from) = [(0, 1.min(h - 1)), (h - 1, 0)][pick(2)];
                    let row = plain[b].part(from, ..).to_owned();
                    plain[a].part_mut(to, ..).overwrite(&row);
                    let row = fields[b].part(from, ..);
                    fields[a].set(to, .., row, |value| value);
                }
                8 => {
                    plain[a].part_mut(.., w - 1).fill(t);
                    fields[a].fill(.., w - 1, t);
                    plain[b].set(h / 2, 0, mix(plain[b].at(h / 2, 0), t));
                    fields[b].update_at(h / 2, 0, || t, mix);
                }
                9 => {
                    let (top, f) = (tall.height() - h, |(x, y)| mix(x, y));
                    let value = rt::map((tall.part(..h, ..), &plain[a]), f);
                    tall.part_mut(top.., ..).overwrite(&value);
                    tall_field.set(top.., .., (tall_field.part(..h, ..), fields[a].whole()), f);
                }
                _ if t % 3 == 2 => assert!(*fields[a].read() == plain[a], "seed {seed}, step {t}"),
                _ => {
                    let peak = rt::max(rt::map((&plain[a], &plain[b]), |(x, y)| {
                        (f64::from(x) - f64::from(y)).abs()
                    }));
                    let input = (fields[a].whole(), fields[b].whole());
                    assert_eq!(
                        sweep.max_abs(input, |(x, y)| f64::from(x) - f64::from(y)),
                        peak
                    );
                }
            }
        }
    }
    assert!(
        fields.map(rt::Field::into_matrix) == plain,
        "seed {seed}, {h}x{w}"
    );
    assert!(tall_field.into_matrix() == tall, "seed {seed}, {h}x{w}");
}

#[test]
fn small_fields_agree() {
    for seed in 0..60 {
        for size in [(1, 1), (2, 5), (1, 40), (7, 1), (70, 9)] {
            agree(seed, size, 9);
        }
    }
}

#[test]
fn fields_that_threads_share_agree() {
    (0..12).for_each(|seed| agree(seed, (260, 130), 7));
}

#[test]
fn a_matrix_that_is_being_read_keeps_its_values() {
    let sweep = rt::Sweep::new();
    let mut field = sweep.field(&mut rt::array![[1, 2]]);
    let before = field.read();
    field.fill(.., 0, 7);
    assert_eq!(
        (&*field.read(), &*before),
        (&rt::array![[7, 2]], &rt::array![[1, 2]])
    );
}

#[test]
fn an_input_serves_only_its_own_sweep() {
    let (own, other) = (rt::Sweep::new(), rt::Sweep::new());
    let field = own.field(&mut Array2::<i32>::zeros((2, 2)));
    assert!(panic_message(|| rt::map(field.whole(), |v| v)).contains("only its sweep"));
    assert!(panic_message(|| other.map(field.whole(), |v| v)).contains("in this sweep"));
}
