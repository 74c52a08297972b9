//! A loop's rounds, shared among threads.

use super::claims::{Claims, Turn};
use super::pieces::{Counter, length};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use vsc_system::parallel::{self, Effort, Order};
use vsc_system::simd::vectorised;

/// Below this many operations, a loop runs at once on the caller's thread.
const FEWEST_OPERATIONS: usize = 1 << 13;

/// How a loop proceeds.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    step: u64,
    grain: usize,
    cost: usize,
}

impl Pace {
    /// Each round takes roughly this many operations.
    pub const fn costing(cost: usize) -> Self {
        Self {
            step: 1,
            grain: 1,
            cost,
        }
    }

    /// The counter rises by this much in each round.
    pub const fn step_by(self, step: u64) -> Self {
        assert!(step > 0);
        Self { step, ..self }
    }

    /// A thread takes a multiple of this many rounds.
    pub const fn in_strips_of(self, grain: usize) -> Self {
        assert!(grain > 0);
        Self { grain, ..self }
    }
}

/// Calls `body` with the start and end of each band of `range`, vectorised, and on every core when
/// that pays. Returns its results in the order of the bands.
///
/// `body` must be marked `#[inline(always)]`. It gets a grid for each of `claims`.
///
/// # Panics
/// If `body` does. The panic that is passed on is that of the first band.
#[inline(always)]
pub fn threaded<C: Counter, L: Claims, R: Send>(
    range: Range<C>,
    pace: Pace,
    claims: L,
    body: impl Fn(C, C, L::Grids<'_>) -> R + Sync,
) -> Vec<R> {
    let values = length(&range);
    let rounds = values.div_ceil(pace.step) as usize;
    let counter = |round: usize| {
        let passed = (round as u64).saturating_mul(pace.step);
        range.start.plus(passed.min(values))
    };
    let results = Mutex::new(Vec::new());
    let run = |turn: &Turn| {
        let (start, end) = (counter(turn.band.start), counter(turn.band.end));
        // SAFETY: `take_turns` keeps the promises that a `Turn` makes.
        let grids = unsafe { claims.lend(turn) };
        let result = vectorised(
            #[inline(always)]
            || body(start, end, grids),
        );
        if size_of::<R>() > 0 {
            let mut results = results.lock().unwrap_or_else(PoisonError::into_inner);
            let at = results.partition_point(|&(first, _)| first < turn.band.start);
            results.insert(at, (turn.band.start, result));
        }
    };
    take_turns(
        rounds,
        pace,
        &|alone| claims.conflicts(rounds, pace.cost, alone),
        &run,
    );
    let results = results.into_inner().unwrap_or_else(PoisonError::into_inner);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Runs the rounds that conflict with others alone and in order, and shares those between them.
fn take_turns(
    rounds: usize,
    pace: Pace,
    conflicts: &dyn Fn(&mut Vec<Range<usize>>),
    run: &(dyn Fn(&Turn) + Sync),
) {
    let mut alone = Vec::new();
    let is_small = rounds.saturating_mul(pace.cost) < FEWEST_OPERATIONS;
    if is_small || rounds <= pace.grain || parallel::threads() == 1 {
        return run(&Turn::alone(0..rounds));
    }
    conflicts(&mut alone);
    alone.retain(|conflict| !conflict.is_empty());
    alone.sort_unstable_by_key(|conflict| conflict.start);
    let mut done = 0;
    for conflict in alone {
        if done < conflict.start {
            share(done..conflict.start, pace, run);
            done = conflict.start;
        }
        if done < conflict.end {
            run(&Turn::alone(done..conflict.end));
            done = conflict.end;
        }
    }
    if done < rounds {
        share(done..rounds, pace, run);
    }
}

fn share(rounds: Range<usize>, pace: Pace, run: &(dyn Fn(&Turn) + Sync)) {
    let workers = AtomicUsize::new(0);
    let round = |strip: usize| rounds.end.min(rounds.start + strip * pace.grain);
    parallel::measured_bands(
        (rounds.len().div_ceil(pace.grain), pace.grain),
        Effort::new(pace.cost, 0),
        Order::Resident,
        &|bands| {
            let worker = workers.fetch_add(1, Relaxed);
            for strips in bands {
                run(&Turn {
                    band: round(strips.start)..round(strips.end),
                    together: Some(rounds.clone()),
                    worker,
                });
            }
        },
    );
}
