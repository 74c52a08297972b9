//! Counts what a program allocates, as a measure of its speed that does not depend on the machine.

use std::fs;
use std::path::Path;

/// Names the file to which the shared executable writes its counts.
pub(crate) const COUNTS_VARIABLE: &str = "VSC_TEST_COUNTS";

/// The shared executable's allocator, and the function that reports what went through it.
pub(crate) const COUNTING_SOURCE: &str = r#"
use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vsc_runtime::program::Allocator;
static CALLS: AtomicU64 = AtomicU64::new(0);
static BYTES: AtomicU64 = AtomicU64::new(0);
struct Counting;
#[global_allocator]
static ALLOCATOR: Counting = Counting;
fn count(bytes: usize) {
    CALLS.fetch_add(1, Relaxed);
    BYTES.fetch_add(bytes as u64, Relaxed);
}
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 { count(layout.size()); Allocator.alloc(layout) }
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 { count(layout.size()); Allocator.alloc_zeroed(layout) }
    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 { count(size); Allocator.realloc(block, old, size) }
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) { Allocator.dealloc(block, layout) }
}
fn report_counts(path: String) {
    std::fs::write(path, format!("{CALLS:?} {BYTES:?}")).unwrap();
}
"#;

/// What a streamed image's rings and closures may cost, however small the image is. It is about a
/// tenth of a millisecond, which is less than a process takes to start.
const SETTING_UP: Allocations = Allocations {
    calls: 400,
    bytes: 256 << 10,
};

/// All that one run asked of the allocator.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allocations {
    /// How often it asked.
    pub calls: u64,
    /// For how much, in all.
    pub bytes: u64,
}

impl Allocations {
    /// Nothing, if the program ended before it could say.
    pub(crate) fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap_or_default();
        let mut counts = text.split(' ').map(|count| count.parse().unwrap_or(0));
        let [calls, bytes] = [(); 2].map(|()| counts.next().unwrap_or(0));
        Self { calls, bytes }
    }

    /// Holds an optimised run to a tenth more than the `plain` one.
    ///
    /// # Errors
    /// Gives both counts.
    pub fn compare_with(self, plain: Self) -> Result<(), String> {
        let fits = |own: u64, plain: u64, fixed: u64| own <= plain + plain / 10 + fixed;
        if fits(self.calls, plain.calls, SETTING_UP.calls)
            && fits(self.bytes, plain.bytes, SETTING_UP.bytes)
        {
            return Ok(());
        }
        Err(format!(
            "it allocates more when optimised: {self:?} against {plain:?}"
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenth_more_is_allowed_and_no_more() {
        let counts = |calls, bytes| Allocations { calls, bytes };
        let plain = counts(100_000, 100 << 20);
        assert!(counts(110_000, 110 << 20).compare_with(plain).is_ok());
        assert!(counts(111_000, 0).compare_with(plain).is_err());
        assert!(counts(0, 111 << 20).compare_with(plain).is_err());
    }
}
