//! What depends on the whole process: its settings, its allocator and its panic hook.

use crate::naive::*;
use vsc_runtime::{self as rt, Border, Matrix as _, array};

const CHILD: &str = "KERNELS_TEST_CHILD";

/// Runs the named test alone in a new process, in which `body` runs instead, and gives its stderr.
pub fn in_child(test: &str, settings: &[(&str, &str)], body: impl FnOnce()) -> String {
    if std::env::var_os(CHILD).is_some() {
        body();
        std::process::exit(0);
    }
    let output = crate::again::command()
        .args(["--exact", test, "--nocapture"])
        .env(CHILD, "1")
        .env("RUST_BACKTRACE", "0")
        .envs(settings.iter().copied())
        .output()
        .unwrap();
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn results_do_not_depend_on_threads_or_vector_width() {
    let compute = || {
        let mut m = rt::convolute(doubles((400, 401), 1), &doubles((3, 2), 2), Border::Mirror);
        rt::iterate::<1, 1, _, _>(&mut m, 5, Border::Wrap, (), |w, ()| {
            0.3 * w.at(-1, 1) + 0.7 * w.at(1, 0)
        });
        eprint!(
            "{:?}",
            [
                rt::sum(&m),
                rt::min(&m),
                rt::mean(rt::lazy::map(&m, |v| v * v))
            ]
        );
    };
    let printed = [("1", "baseline"), ("3", "avx2"), ("7", "")].map(|(threads, simd)| {
        let settings = [("RAYON_NUM_THREADS", threads), ("VSC_SIMD", simd)];
        in_child(
            "process::results_do_not_depend_on_threads_or_vector_width",
            &settings,
            compute,
        )
    });
    assert!(
        printed[0].starts_with('[') && printed.iter().all(|text| *text == printed[0]),
        "{printed:?}"
    );
}

#[test]
fn the_element_limit_can_be_changed() {
    let run = |limit| {
        in_child(
            "process::the_element_limit_can_be_changed",
            &[("VSC_MAX_ELEMENTS", limit)],
            || {
                rt::filled(1 << 30, 1 << 28, 1.0);
            },
        )
    };
    assert!(run("10").contains("more than the limit of 10; set VSC_MAX_ELEMENTS"));
    assert!(
        run("1000000000000000000")
            .contains("out of memory: a 1073741824x268435456 matrix needs 2305843009214 MB")
    );
    assert!(run("lots").contains("must be a whole number, but is \"lots\""));
}

#[test]
fn panics_are_placed_at_the_caller() {
    let mistakes: [fn(); 14] = [
        || _ = array![[1]].at(1, 0),
        || _ = array![[1]].part(2.., ..),
        || array![[1]].overwrite(&array![[1, 2]]),
        || _ = rt::map((array![[1]], array![[1, 2]]), |_| 0),
        || _ = rt::lazy::map((array![[1]], array![[1, 2]]), |_| 0),
        || _ = rt::map_in_order((array![[1]], array![[1, 2]]), |_| 0),
        || rt::update(&mut array![[1]], array![[1, 2]], |a, _| a),
        || rt::for_rows(&mut array![[1]], 0..2, 0..1, 1, |_, _| ()),
        || _ = rt::hcat(&array![[1]], &array![[1], [2]]),
        || _ = rt::zeros::<String>(i32::MAX, 2),
        || _ = rt::eye::<f64>(i32::MAX, 2),
        || _ = rt::min(rt::zeros::<u8>(0, 0)),
        || _ = rt::parse_int("x"),
        || _ = rt::div(1, 0),
    ];
    let stderr = in_child("process::panics_are_placed_at_the_caller", &[], || {
        _ = mistakes.map(panic_message)
    });
    assert_eq!(
        stderr.matches(&format!("panicked at {}", file!())).count(),
        mistakes.len(),
        "{stderr}"
    );
}

#[cfg(debug_assertions)]
#[test]
fn overflows_are_placed_at_the_caller() {
    let mistakes: [fn() -> i32; 4] = [
        || rt::div(i32::MIN, -1),
        || rt::int_pow(2, 31),
        || rt::sum(array![[i32::MAX, 1]]),
        || rt::convolute(array![[i32::MAX]], &array![[2]], Border::Zero).at(0, 0),
    ];
    let stderr = in_child("process::overflows_are_placed_at_the_caller", &[], || {
        _ = mistakes.map(panic_message)
    });
    assert_eq!(
        stderr.matches(&format!("panicked at {}", file!())).count(),
        mistakes.len(),
        "{stderr}"
    );
}

#[cfg(feature = "program")]
#[global_allocator]
static ALLOCATOR: rt::program::Allocator = rt::program::Allocator;

#[cfg(feature = "program")]
#[test]
fn the_allocator_clears_reused_blocks_and_keeps_resized_ones() {
    for bytes in [300_000, 5_000_000, 3_000_000, 9_000_000, 4_500_000] {
        drop(std::hint::black_box(vec![0xffu8; bytes]));
        let mut block = std::hint::black_box(vec![0u8; bytes]);
        assert!(block.chunks(1000).all(|chunk| chunk == [0; 1000]));
        block.fill(7);
        for size in [bytes + 1, 2 * bytes, bytes / 2, 1000] {
            block.resize(size, 7);
            block.shrink_to_fit();
            assert!(block.chunks_exact(1000).all(|chunk| chunk == [7; 1000]));
        }
    }
}

#[cfg(feature = "program")]
#[test]
fn running_out_of_memory_is_a_message() {
    let stderr = in_child("process::running_out_of_memory_is_a_message", &[], || {
        std::hint::black_box(Vec::<u8>::with_capacity(1_000_000_000_000_000_000));
    });
    assert_eq!(
        stderr,
        "error: out of memory: could not get another 1000000000000 MB\n"
    );
}
