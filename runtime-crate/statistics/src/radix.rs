//! A stable sort by the digits of keys, which has none of a comparison sort's unforeseeable branches.

use vsc_system::parallel;

/// Up to here an insertion sort is the quickest.
const SHORT: usize = 24;
const DIGIT_BITS: u32 = 11;
/// From here on, items are first dealt into buckets that fit the cache.
pub const LONG: usize = 1 << 17;
const BUCKETS: usize = 256;
const SAMPLES: usize = 32 * BUCKETS;
const CELL_BITS: u32 = 16;

pub trait Keyed: Copy + Default + Send + Sync {
    /// Items are in the order of their keys.
    fn key(self) -> u64;
}

/// A key, and where it came from.
impl Keyed for (u64, i32) {
    #[inline(always)]
    fn key(self) -> u64 {
        self.0
    }
}

/// Sorts on this thread. `spare` is working memory, which grows as needed.
pub fn sort<T: Keyed>(items: &mut [T], spare: &mut Vec<T>) {
    if items.len() <= SHORT {
        return insert_each(items);
    }
    let (least, most) = vsc_system::simd::vectorised(
        #[inline(always)]
        || {
            let (mut least, mut most) = (u64::MAX, 0);
            for item in &*items {
                (least, most) = (least.min(item.key()), most.max(item.key()));
            }
            (least, most)
        },
    );
    if least == most {
        return;
    }
    // Two digits leave few ties, and there are fewer counters than items.
    let bits = (items.len().ilog2() + 1).min(DIGIT_BITS);
    let shift = ((most - least).ilog2() + 1).saturating_sub(2 * bits);
    let prefix = |item: T| ((item.key() - least) >> shift) as usize;
    by_two_digits(items, spare, bits, prefix);
    if shift == 0 {
        return;
    }
    // Only neighbours with one prefix can still be out of order.
    let mut at = 1;
    while at < items.len() {
        if items[at - 1].key() > items[at].key() {
            let tied = |item: &&T| prefix(**item) == prefix(items[at]);
            let start = at - items[..at].iter().rev().take_while(tied).count();
            at += items[at..].iter().take_while(tied).count();
            sort(&mut items[start..at], spare);
        }
        at += 1;
    }
}

#[inline(never)]
fn by_two_digits<T: Keyed>(
    items: &mut [T],
    spare: &mut Vec<T>,
    bits: u32,
    prefix: impl Fn(T) -> usize,
) {
    if spare.len() < items.len() {
        spare.resize(items.len(), T::default());
    }
    let (spare, digits) = (&mut spare[..items.len()], 1 << bits);
    let mut places = vec![0u32; 2 * digits];
    let (low, high) = places.split_at_mut(digits);
    for &item in &*items {
        low[prefix(item) & (digits - 1)] += 1;
        high[prefix(item) >> bits] += 1;
    }
    let (mut below_low, mut below_high) = (0, 0);
    for (low, high) in low.iter_mut().zip(&mut *high) {
        below_low += std::mem::replace(low, below_low);
        below_high += std::mem::replace(high, below_high);
    }
    for &item in &*items {
        let place = &mut low[prefix(item) & (digits - 1)];
        spare[*place as usize] = item;
        *place += 1;
    }
    for &item in &*spare {
        let place = &mut high[prefix(item) >> bits];
        items[*place as usize] = item;
        *place += 1;
    }
}

fn insert_each<T: Keyed>(items: &mut [T]) {
    for next in 1..items.len() {
        let (item, mut at) = (items[next], next);
        while at > 0 && items[at - 1].key() > item.key() {
            items[at] = items[at - 1];
            at -= 1;
        }
        items[at] = item;
    }
}

/// Cuts the keys into ranges that hold about equal shares of a sample.
struct Buckets {
    least: u64,
    most: u64,
    shift: u32,
    of_cell: Box<[u8; 1 << CELL_BITS]>,
}

impl Buckets {
    fn for_items<T: Keyed>(items: &[T]) -> Self {
        let step = (items.len() / SAMPLES) | 1;
        let mut sample: Vec<u64> = items.iter().step_by(step).map(|item| item.key()).collect();
        sample.sort_unstable();
        // Outliers would waste the cells.
        let margin = sample.len() / BUCKETS;
        let (least, most) = (sample[margin], sample[sample.len() - 1 - margin]);
        let shift = (u64::BITS - (most - least).leading_zeros()).saturating_sub(CELL_BITS);
        let (mut of_cell, mut below) = (Box::new([0; 1 << CELL_BITS]), 0);
        for (cell, bucket) in (0..=(most - least) >> shift).zip(of_cell.iter_mut()) {
            while sample[below] < least + (cell << shift) {
                below += 1;
            }
            *bucket = (below * BUCKETS / sample.len()) as u8;
        }
        Self {
            least,
            most,
            shift,
            of_cell,
        }
    }

    #[inline(always)]
    fn of(&self, item: impl Keyed) -> usize {
        let cell = (item.key().max(self.least).min(self.most) - self.least) >> self.shift;
        self.of_cell[usize::from(cell as u16)].into()
    }
}

/// Sorts at least [`LONG`] items into `sorted`, on every thread.
pub fn sort_long<T: Keyed>(items: &[T], sorted: &mut [T]) {
    let buckets = Buckets::for_items(items);
    let shares: Vec<_> = items
        .chunks(items.len().div_ceil(2 * parallel::threads()))
        .collect();
    let mut counts = vec![[0; BUCKETS]; shares.len()];
    parallel::each(counts.iter_mut().zip(&shares), |(counts, share)| {
        for &item in *share {
            counts[buckets.of(item)] += 1;
        }
    });

    // Within a bucket the shares keep their order, and so the sort is stable.
    let mut places: Vec<Vec<_>> = shares.iter().map(|_| Vec::new()).collect();
    let mut rest = &mut *sorted;
    for bucket in 0..BUCKETS {
        for (places, counts) in places.iter_mut().zip(&counts) {
            places.extend(rest.split_off_mut(..counts[bucket]).map(<[T]>::iter_mut));
        }
    }
    parallel::each(places.into_iter().zip(&shares), |(mut places, share)| {
        for &item in *share {
            *places[buckets.of(item)].next().expect("it was counted") = item;
        }
    });

    let mut rest = sorted;
    let sizes = (0..BUCKETS).map(|bucket| counts.iter().map(|counts| counts[bucket]).sum());
    let parts = sizes.filter_map(|size: usize| rest.split_off_mut(..size));
    parallel::each(parts, |part| sort(part, &mut Vec::new()));
}
