//! A host's control over the threads that kernels use.

use std::collections::BTreeSet;
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use vsc_runtime as rt;

use crate::naive::panic_message;
use crate::process::in_child;

/// Runs a large kernel that lingers until `expected` threads have come, and gives their names.
fn threads_of_a_kernel(expected: usize) -> Vec<String> {
    let (names, start) = (Mutex::new(BTreeSet::new()), Instant::now());
    rt::for_rows(&mut rt::zeros::<u8>(64, 1), 0..64, 0..1, 1 << 30, |_, _| {
        let name = thread::current().name().unwrap_or_default().to_owned();
        names.lock().unwrap().insert(name);
        thread::sleep(Duration::from_millis(1));
        while names.lock().unwrap().len() < expected && start.elapsed().as_secs() < 60 {
            thread::yield_now();
        }
    });
    names.into_inner().unwrap().into_iter().collect()
}

#[test]
fn a_kernel_stays_in_its_callers_rayon_pool() {
    for size in [1, 3] {
        let builder = rayon_core::ThreadPoolBuilder::new().num_threads(size);
        let pool = builder
            .thread_name(|i| format!("host-{i}"))
            .build()
            .unwrap();
        let expected: Vec<_> = (0..size).map(|i| format!("host-{i}")).collect();
        assert_eq!(pool.install(|| threads_of_a_kernel(size)), expected);
    }
}

#[test]
fn the_host_sets_the_number_of_threads() {
    let stderr = in_child("threads::the_host_sets_the_number_of_threads", &[], || {
        for count in [1, 3, 2] {
            rt::set_threads(count);
            let names = threads_of_a_kernel(count);
            let helpers = names.iter().filter(|name| name.starts_with("vsc-helper-"));
            eprint!("{} {}, ", names.len(), helpers.count());
        }
        eprint!("{}", rt::serially(|| threads_of_a_kernel(1)).len());
    });
    assert_eq!(stderr, "1 0, 3 2, 2 1, 1");
}

#[cfg(target_os = "linux")]
#[test]
fn a_pinned_caller_pins_only_its_own_kernel() {
    let cores = || thread::available_parallelism().unwrap().get();
    let test = "threads::a_pinned_caller_pins_only_its_own_kernel";
    let stderr = in_child(test, &[("RAYON_NUM_THREADS", "")], || {
        let pinned = thread::spawn(|| {
            // SAFETY: zero bits are an empty set, and the call only reads it.
            unsafe {
                let mut one: libc::cpu_set_t = std::mem::zeroed();
                libc::CPU_SET(libc::sched_getcpu() as usize, &mut one);
                libc::sched_setaffinity(0, size_of_val(&one), &one);
            }
            threads_of_a_kernel(1).len()
        });
        let first = pinned.join().unwrap();
        eprint!("{first} {}", threads_of_a_kernel(cores().min(64)).len());
    });
    assert_eq!(stderr, format!("1 {}", cores().min(64)));
}

#[test]
fn of_several_panics_only_the_first_is_printed() {
    let test = "threads::of_several_panics_only_the_first_is_printed";
    let stderr = in_child(test, &[("RAYON_NUM_THREADS", "4")], || {
        let message = panic_message(|| {
            rt::for_rows(
                &mut rt::zeros::<u8>(64, 1),
                0..64,
                0..1,
                1 << 30,
                |row, _| {
                    // The later rows fail sooner.
                    thread::sleep(Duration::from_millis(if row == 0 { 100 } else { 10 }));
                    assert!(row < 0, "row {row} fails");
                },
            );
        });
        eprintln!("passed on: {message}");
    });
    assert_eq!(stderr.matches("panicked at").count(), 1, "{stderr}");
    assert_eq!(stderr.matches("row 0 fails").count(), 2, "{stderr}");
}

#[test]
fn exit_unwinds_instead_of_ending_the_host() {
    assert_eq!(panic_message(|| rt::exit()), "the program called `exit`");
}

#[test]
fn a_lazy_matrix_can_be_sent_but_its_closure_is_dropped_only_at_home() {
    let offset = std::sync::Arc::new(10);
    let shifted = || {
        let offset = offset.clone();
        rt::lazy::map(rt::array![[1, 2]], move |value| value + *offset)
    };
    drop(shifted());
    assert_eq!(std::sync::Arc::strong_count(&offset), 1);
    let sent = shifted();
    assert_eq!(thread::spawn(move || rt::sum(sent)).join().unwrap(), 23);
    assert_eq!(std::sync::Arc::strong_count(&offset), 2);
}
