use vsc_runtime as rt;
use vsc_runtime::{Array2, Matrix as _};

#[allow(clippy::identity_op, clippy::redundant_closure)]
pub fn run() {
    let a = Array2::<i64>::from(vec![[4, 2], [2, 2]]);
    let b = rt::zeros::<i64>(2, 3);
    rt::println!("{}", rt::text(&b, rt::Style::Matcv));
    rt::println!("{}", i64::from(b.height()) * 10 + i64::from(b.width()));
    rt::println!("{}", a.at(0_i64, 1_i64));
    rt::println!(
        "{}",
        rt::text(
            &rt::map((&a, rt::eye::<i64>(2, 2)), |(a, value)| a + a - value * 3),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::product(&a, &Array2::<i64>::from(vec![[1], [10]])),
            rt::Style::Matcv,
        ),
    );
    rt::println!("{}", rt::text(&rt::map(&a, |a| a as f64 / 8.0), rt::Style::Matcv));
    rt::println!(
        "{}",
        rt::text(
            &rt::map(rt::inv(&rt::map(&a, |a| a as f64)), |value| value),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::equal(
                &rt::inv(&rt::map(&a, |a| a as f64)),
                &rt::inv(&rt::map(&a, |a| a as f64)),
            ),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::product(
                    &Array2::<f64>::from(vec![[6.0, 4.0]]),
                    &rt::inv(&rt::map(&a, |a| a as f64)),
                ),
                |value| value.round() as i64,
            ),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &!rt::equal(&rt::matrix_power(&a, 2), &rt::product(&a, &a)),
            rt::Style::Matcv,
        ),
    );
    rt::println!("{}", rt::text(&rt::matrix_power(&a, 0), rt::Style::Matcv));
    rt::println!(
        "{}",
        rt::text(
            &(rt::det(&rt::map(&a, |a| a as f64))
                + i64::from(rt::rank(&Array2::<f64>::from(vec![[1.0, 2.0], [2.0, 4.0]])))
                    as f64),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::transpose(
                &rt::vcat(
                    &rt::hcat(&a, &Array2::<i64>::from(vec![[7], [8]])),
                    &rt::hcat(
                        &rt::hcat(
                            &Array2::<i64>::from(vec![[1]]),
                            &Array2::<i64>::from(vec![[2]]),
                        ),
                        &Array2::<i64>::from(vec![[3]]),
                    ),
                ),
            ),
            rt::Style::Matcv,
        ),
    );
    let single = rt::product(
        &Array2::<i64>::from(vec![[1, 2]]),
        &rt::transpose(&Array2::<i64>::from(vec![[1, 2]])),
    );
    rt::println!(
        "{}",
        rt::text(
            &(single.at(0, 0)
                >= ({
                    let single = Array2::<i64>::from(vec![[5]]);
                    single.at(0, 0)
                })
                && (({
                    let single = Array2::<i64>::from(vec![[1]]);
                    single.at(0, 0)
                }) as f64) < 1.5),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        -rt::int_pow(2_i64, 2) + rt::int_pow(2_i64, rt::int_pow(3_i64, 2)),
    );
    rt::println!("{}", 7_i64 / 2 * 10 + -7 % 4);
    rt::println!("{}", 3000000000_i64 * 3);
    rt::println!("{}", rt::text(&(1.0 / 3.0), rt::Style::Matcv));
    rt::println!("{}", rt::text(&f64::powf(2.0, 20.0), rt::Style::Matcv));
    rt::println!("{}", rt::text(&false, rt::Style::Matcv));
    rt::println!("größe");
    let f = Array2::<f64>::from(vec![[-1.5, 2.5]]);
    rt::println!(
        "{}",
        rt::text(
            &rt::vcat(
                &rt::vcat(
                    &rt::map(&f, |f| f.round() as i64),
                    &rt::map(&f, |f| f.ceil() as i64),
                ),
                &rt::map(&f, |f| f.floor() as i64),
            ),
            rt::Style::Matcv,
        ),
    );
    rt::println!("{}", rt::text(&rt::map(&f, |f| f.abs()), rt::Style::Matcv));
    rt::println!(
        "{}",
        rt::text(
            &rt::hcat(
                &rt::hcat(
                    &rt::map(rt::zeros::<f64>(1, 1), |value| value.sin()),
                    &rt::map(Array2::<f64>::from(vec![[0.0]]), |value| value.cos()),
                ),
                &rt::map(Array2::<f64>::from(vec![[1.0, 10.0]]), |value| value.ln()),
            ),
            rt::Style::Matcv,
        ),
    );
    rt::println!(
        "{}",
        rt::text(
            &rt::map(
                rt::inv(&Array2::<f64>::from(vec![[1.0, 2.0], [2.0, 4.0]])),
                |value| value,
            ),
            rt::Style::Matcv,
        ),
    );
}

#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;
fn main() -> std::process::ExitCode {
    let program = rt::program::Program {
        source: "case.mcv",
        about: "",
        params: &[],
        file: file!(),
        lines: SOURCE_LINES,
    };
    program
        .run(|_| {
            run();
            Ok(0)
        })
}

/// For error messages: from each line and column of this file on, the line of the source.
#[rustfmt::skip]
const SOURCE_LINES: &[(u32, u32, u32)] = &[
    (1, 1, 1), (6, 1, 2), (7, 1, 3), (8, 1, 4), (9, 1, 5), (10, 1, 6),
    (11, 1, 7), (18, 1, 8), (25, 1, 9), (26, 1, 10), (33, 1, 11), (43, 1, 12),
    (56, 1, 13), (63, 1, 14), (64, 1, 15), (73, 1, 16), (91, 1, 17), (110, 1, 18),
    (114, 1, 19), (115, 1, 20), (116, 1, 21), (117, 1, 22), (118, 1, 23), (119, 1, 24),
    (120, 1, 25), (121, 1, 26), (134, 1, 27), (135, 1, 28), (148, 1, 29), (160, 1, 1),
];
