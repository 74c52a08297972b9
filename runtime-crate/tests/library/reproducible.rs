//! Results are the same bits for any form of input, number of threads and vector instructions.

use crate::support::*;
use std::hash::{DefaultHasher, Hasher};
use vsc_runtime::{self as rt, Array2, Number, Source};

fn results<S: Source<Elem: Number>>(source: S) -> Vec<Array2<f64>> {
    let median = |radius| rt::median(&source, radius).mapv(Number::to_f64);
    vec![
        rt::gaussian(&source, 1.2),
        rt::sobel(&source),
        rt::rotate(&source, 33.0, true),
        rt::resize(&source, 31, 200),
        rt::resize(&source, 150, 20),
        rt::equalize(&source),
        median(2),
        median(8),
        rt::resize_by(&source, 20, 70, "lanczos"),
        #[cfg(feature = "vision")]
        rt::bilateral(&source, 1, 30.0, 1.0),
        #[cfg(feature = "vision")]
        rt::distance(rt::lazy::canny(&source, 1.0, 9.0, 90.0)),
        #[cfg(feature = "vision")]
        rt::remap(&source, rt::lazy::clahe(&source, 2.0, 3), &source),
    ]
}

#[test]
fn the_form_of_the_input_does_not_matter() {
    let m = bytes((35, 45), 1);
    let expected = results(&m);
    assert_eq!(results(m.mapv(f64::from)), expected);
    assert_eq!(results(column_major(&m)), expected);
    assert_eq!(results(rt::lazy::map(&m, i32::from)), expected);
    assert_eq!(results(rt::lazy::map(&m, |v| v)), expected);
}

/// A lazy input of such a width is collected with padding between its rows.
#[test]
fn a_width_that_is_a_power_of_two_does_not_matter() {
    let m = bytes((20, 256), 1);
    assert_eq!(results(rt::lazy::map(&m, |v| v)), results(&m));
    assert_eq!(results(rt::lazy::map(&m, f64::from)), results(&m));
}

#[test]
fn lazy_rows_can_be_read_in_any_order() {
    let m = bytes((30, 40), 1);
    for lazy in [
        rt::lazy::gaussian(&m, 1.0),
        rt::lazy::sobel(&m),
        rt::lazy::rotate(&m, 10.0, false),
    ] {
        let (whole, mut reader) = (lazy.eval(), lazy.reader());
        for r in [29, 3, 4, 2, 17, 17, 0] {
            assert_eq!(reader.row(r), whole.row(r).as_slice().unwrap());
        }
    }
}

/// Runs itself again, since a process chooses its threads and instructions once.
#[test]
fn threads_and_instructions_do_not_matter() {
    const EXPECTED: &str = "VSC_TEST_EXPECTED_DIGEST";
    let mut matrices = results(bytes((130, 140), 1));
    matrices.push(rt::median(doubles((40, 40), 2), 3));
    matrices.push(rt::product(
        &doubles((165, 160), 3),
        &doubles((160, 163), 4),
    ));
    #[cfg(feature = "linalg")]
    matrices.extend([
        rt::inv(&doubles((4, 4), 5)),
        rt::inv(&doubles((135, 135), 5)),
        rt::solve(&doubles((70, 70), 6), &doubles((70, 260), 7)),
        rt::solve(&doubles((90, 50), 8), &doubles((90, 17), 9)),
    ]);
    #[cfg(feature = "statistics")]
    matrices.extend([
        rt::sum_along(doubles((600, 500), 10), "eachCol"),
        rt::variance_along(doubles((600, 500), 10), "eachRow"),
        rt::randn_matrix(300, 300),
    ]);
    let mut hasher = DefaultHasher::new();
    matrices
        .iter()
        .flatten()
        .for_each(|value| hasher.write_u64(value.to_bits()));
    let digest = hasher.finish().to_string();
    if let Ok(expected) = std::env::var(EXPECTED) {
        return assert_eq!(digest, expected);
    }
    for (level, threads) in [("baseline", "1"), ("avx2", "5")] {
        let output = crate::again::command()
            .arg("threads_and_instructions_do_not_matter")
            .envs([
                (EXPECTED, &*digest),
                ("VSC_SIMD", level),
                ("RAYON_NUM_THREADS", threads),
            ])
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("1 passed"), "{level}: {report}");
    }
}
