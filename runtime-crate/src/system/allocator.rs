//! The global allocator of generated executables.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static CALLER_REPORTS_FAILURE: Cell<bool> = const { Cell::new(false) };
}

/// Runs an allocation whose failure the caller reports, so that it does not end the process.
pub(crate) fn fallibly<R>(allocate: impl FnOnce() -> R) -> R {
    let before = CALLER_REPORTS_FAILURE.replace(true);
    let result = allocate();
    CALLER_REPORTS_FAILURE.set(before);
    result
}

/// An allocator for programs that make and drop large matrices.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allocator;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
