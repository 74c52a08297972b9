//! Shares a list of jobs among threads.

use vsc_system::parallel;

/// What `job` gives for each item, in order.
pub(super) fn map_each<T: Sync, U: Send>(items: &[T], job: &(dyn Fn(&T) -> U + Sync)) -> Vec<U> {
    let mut results: Vec<Option<U>> = items.iter().map(|_| None).collect();
    parallel::bands_mut(&mut results, 1, 1, &|bands| {
        for (index, result) in bands {
            result[0] = Some(job(&items[index.start]));
        }
    });
    results.into_iter().flatten().collect()
}
