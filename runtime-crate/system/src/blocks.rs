//! Large blocks of memory, straight from the operating system and kept for reuse when freed.

use super::alloc::HUGE_PAGE;
use std::alloc::Layout;
use std::sync::{Mutex, MutexGuard, PoisonError};

const SMALLEST: usize = 256 << 10;
/// A multiple of every size of ordinary page.
const GRAIN: usize = 64 << 10;
/// How far spare blocks may raise memory above the most that the program has had in use.
const SLACK: usize = 16 << 20;
const MAX_SPARES: usize = 32;

static STOCK: Mutex<Stock> = Mutex::new(Stock::EMPTY);

#[derive(Clone, Copy)]
struct Block {
    start: *mut u8,
    bytes: usize,
}

struct Stock {
    /// The first `count` are spare, oldest first.
    spares: [Block; MAX_SPARES],
    count: usize,
    in_use: usize,
    peak: usize,
}

// SAFETY: nothing else refers to a spare block.
unsafe impl Send for Stock {}

impl Stock {
    const EMPTY: Self = Self {
        spares: [Block {
            start: std::ptr::null_mut(),
            bytes: 0,
        }; MAX_SPARES],
        count: 0,
        in_use: 0,
        peak: 0,
    };

    fn remove(&mut self, index: usize) -> Block {
        let block = self.spares[index];
        self.spares.copy_within(index + 1..self.count, index);
        self.count -= 1;
        block
    }

    fn release_oldest(&mut self) {
        // SAFETY: a spare block is mapped and unused.
        unsafe { pages::unmap(self.remove(0)) };
    }

    /// The best spare for `bytes`, cut to size: the smallest, and of those the likeliest in cache.
    fn reuse(&mut self, bytes: usize) -> Option<*mut u8> {
        let fitting = (0..self.count)
            .rev()
            .filter(|&i| (bytes..=bytes.saturating_mul(2)).contains(&self.spares[i].bytes));
        let block = self.remove(fitting.min_by_key(|&i| self.spares[i].bytes)?);
        // SAFETY: the tail is part of a spare block.
        unsafe {
            pages::unmap(Block {
                start: block.start.add(bytes),
                bytes: block.bytes - bytes,
            })
        };
        Some(block.start)
    }

    fn map_fresh(&mut self, bytes: usize) -> *mut u8 {
        let allowed = self.peak.saturating_sub(self.in_use.saturating_add(bytes)) + SLACK;
        while self.spares[..self.count]
            .iter()
            .map(|block| block.bytes)
            .sum::<usize>()
            > allowed
        {
            self.release_oldest();
        }
        pages::map(bytes)
    }
}

fn stock() -> MutexGuard<'static, Stock> {
    STOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether blocks of this layout come from here.
#[inline]
pub(super) fn serves(layout: Layout) -> bool {
    cfg!(target_os = "linux") && layout.size() >= SMALLEST && layout.align() <= 4096
}

/// The size of the block that serves a request.
pub(super) fn rounded(size: usize) -> usize {
    size.next_multiple_of(if size >= 2 * HUGE_PAGE {
        HUGE_PAGE
    } else {
        GRAIN
    })
}

/// A block of at least `size` bytes, or null.
pub(super) fn take(size: usize, zeroed: bool) -> *mut u8 {
    let bytes = rounded(size);
    let mut stock = stock();
    let reused = stock.reuse(bytes);
    let start = reused.unwrap_or_else(|| stock.map_fresh(bytes));
    if !start.is_null() {
        stock.in_use += bytes;
        stock.peak = stock.peak.max(stock.in_use);
    }
    drop(stock);
    if zeroed && reused.is_some() {
        // SAFETY: the block is ours and this large. A fresh one is zero already.
        unsafe { start.write_bytes(0, size) };
    }
    start
}

/// # Safety
/// `start` must have come from [`take`] for a size that rounds alike, and be unused from now on.
pub(super) unsafe fn give_back(start: *mut u8, size: usize) {
    let bytes = rounded(size);
    let mut stock = stock();
    if stock.count == MAX_SPARES {
        stock.release_oldest();
    }
    let index = stock.count;
    stock.spares[index] = Block { start, bytes };
    stock.count += 1;
    stock.in_use -= bytes;
}

pub(super) fn release_spares() {
    let mut stock = stock();
    while stock.count > 0 {
        stock.release_oldest();
    }
}

#[cfg(target_os = "linux")]
mod pages {
    use super::{Block, HUGE_PAGE};

    /// Zeroed pages, starting on a huge page if they fill one. Null if there are none.
    pub(super) fn map(bytes: usize) -> *mut u8 {
        let extra = if bytes >= HUGE_PAGE { HUGE_PAGE } else { 0 };
        let (access, kind) = (
            libc::PROT_READ | libc::PROT_WRITE,
            libc::MAP_PRIVATE | libc::MAP_ANONYMOUS,
        );
        // SAFETY: a new private mapping touches no other memory.
        let mapped =
            unsafe { libc::mmap(std::ptr::null_mut(), bytes + extra, access, kind, -1, 0) };
        if mapped == libc::MAP_FAILED {
            return std::ptr::null_mut();
        }
        let mapped = mapped.cast::<u8>();
        if extra == 0 {
            return mapped;
        }
        let head = mapped.addr().next_multiple_of(HUGE_PAGE) - mapped.addr();
        let start = mapped.wrapping_add(head);
        // SAFETY: both ends are whole pages of the new mapping, outside the part that is kept.
        unsafe {
            unmap(Block {
                start: mapped,
                bytes: head,
            });
            unmap(Block {
                start: start.add(bytes),
                bytes: extra - head,
            });
        }
        crate::alloc::advise_huge_pages(start, bytes);
        start
    }

    /// # Safety
    /// The block must be whole pages from [`map`] that are no longer used.
    pub(super) unsafe fn unmap(block: Block) {
        if block.bytes > 0 {
            // SAFETY: passed on to the caller.
            unsafe { libc::munmap(block.start.cast(), block.bytes) };
        }
    }
}

/// Elsewhere [`serves`] is false, and the system's allocator has every block.
#[cfg(not(target_os = "linux"))]
mod pages {
    pub(super) fn map(_: usize) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub(super) unsafe fn unmap(_: super::Block) {}
}
