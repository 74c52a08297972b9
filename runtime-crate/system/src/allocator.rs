//! The global allocator of generated executables.

use super::alloc::CALLER_REPORTS_FAILURE;
use super::{blocks, output};
use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

/// A global allocator for programs that make and drop large matrices.
///
/// On Linux, large blocks get huge pages and are reused once freed, since faulting in fresh memory
/// costs more than most kernels. Running out of memory ends the process with a message and status 1.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allocator;

// SAFETY: a layout alone decides whether `blocks` or the system serves it, so each block goes back
// to where it came from. Both give memory of the size and alignment asked for.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        or_exit(layout, || match blocks::serves(layout) {
            true => blocks::take(layout.size(), false),
            // SAFETY: the caller's promises are those that the system asks for.
            false => unsafe { System.alloc(layout) },
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        or_exit(layout, || match blocks::serves(layout) {
            true => blocks::take(layout.size(), true),
            // SAFETY: as in `alloc`.
            false => unsafe { System.alloc_zeroed(layout) },
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the same place, with the same layout.
        unsafe {
            match blocks::serves(layout) {
                true => blocks::give_back(block, layout.size()),
                false => System.dealloc(block, layout),
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new layout is valid and that `block` has the old one.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            match (blocks::serves(old), blocks::serves(new)) {
                (false, false) => or_exit(new, || System.realloc(block, old, size)),
                (true, true) if blocks::rounded(old.size()) == blocks::rounded(size) => block,
                _ => {
                    let moved = self.alloc(new);
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(old.size()));
                        self.dealloc(block, old);
                    }
                    moved
                }
            }
        }
    }
}

#[inline]
fn or_exit(layout: Layout, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let block = allocate();
    if block.is_null() {
        retry_or_exit(layout, &allocate)
    } else {
        block
    }
}

#[cold]
fn retry_or_exit(layout: Layout, allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    blocks::release_spares();
    let block = allocate();
    // The flag also stops a failure within this report from starting another.
    if !block.is_null() || CALLER_REPORTS_FAILURE.replace(true) {
        return block;
    }
    output::flush_unless_busy();
    let megabytes = layout.size().div_ceil(1_000_000);
    let _ = writeln!(
        std::io::stderr(),
        "error: out of memory: could not get another {megabytes} MB"
    );
    std::process::exit(1)
}
