//! Turns endless recursion into a panic before it overflows the stack.

use std::cell::Cell;
use std::marker::PhantomData;

/// The stack of each thread that runs a program's code. Only the part in use takes memory.
const STACK_BYTES: usize = if cfg!(target_pointer_width = "64") {
    256 << 20
} else {
    32 << 20
};
/// With less than this, a new thread is no better than the current one.
const SMALLEST_STACK: usize = 2 << 20;
/// Under a cap on memory, a group of threads may reserve one part in this many for stacks.
const SHARE_OF_CAP: usize = 8;
const MAX_CALLS: u32 = 1_000_000;
/// Stack kept for the deepest call's own work, and for reporting the panic.
const RESERVE_BYTES: usize = 256 << 10;
/// No address is above this, so a thread's first call finds out where its stack ends.
const UNKNOWN: usize = usize::MAX;

thread_local! {
    static CALLS: Cell<u32> = const { Cell::new(0) };
    static LOWEST_ADDRESS: Cell<usize> = const { Cell::new(UNKNOWN) };
}

/// One call of a recursive function.
///
/// ```
/// fn triangle(n: i64) -> i64 {
///     let _depth = vsc_runtime::Depth::enter();
///     if n == 0 { 0 } else { n + triangle(n - 1) }
/// }
/// assert_eq!(triangle(100), 5050);
/// ```
#[derive(Debug)]
#[must_use = "the call is counted until this is dropped"]
pub struct Depth {
    outer_calls: u32,
    this_thread: PhantomData<*const ()>,
}

impl Depth {
    /// Counts a call until the result is dropped.
    ///
    /// # Panics
    /// At a million nested calls, or when the thread's stack is nearly used up.
    #[inline]
    #[track_caller]
    pub fn enter() -> Self {
        let outer_calls = CALLS.get();
        if outer_calls >= MAX_CALLS || stack_address() < LOWEST_ADDRESS.get() {
            check_slowly(outer_calls);
        }
        CALLS.set(outer_calls + 1);
        Self {
            outer_calls,
            this_thread: PhantomData,
        }
    }
}

impl Drop for Depth {
    #[inline]
    fn drop(&mut self) {
        CALLS.set(self.outer_calls);
    }
}

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

#[cold]
#[track_caller]
fn check_slowly(calls: u32) {
    if LOWEST_ADDRESS.get() == UNKNOWN {
        // Threads get 2 MiB by default; assume that half is left.
        declare_stack(stack_left().unwrap_or(1 << 20));
    }
    if calls >= MAX_CALLS || stack_address() < LOWEST_ADDRESS.get() {
        panic!("recursion is too deep: does this function always call itself?");
    }
}

/// The stack to give each of `threads` threads that run a program's code.
pub fn stack_bytes(threads: usize) -> usize {
    (memory_cap() / SHARE_OF_CAP / threads).clamp(SMALLEST_STACK, STACK_BYTES)
}

/// The tighter of `ulimit -v` and `ulimit -d`. Both count a stack whole, used or not.
#[cfg(target_os = "linux")]
fn memory_cap() -> usize {
    limit_on(libc::RLIMIT_AS as _).min(limit_on(libc::RLIMIT_DATA as _))
}

#[cfg(target_os = "linux")]
fn limit_on(resource: u8) -> usize {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: 0,
    };
    // SAFETY: the call only writes to `limit`, and leaves it alone if it fails.
    unsafe { libc::getrlimit(resource.into(), &mut limit) };
    usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
}

#[cfg(not(target_os = "linux"))]
fn memory_cap() -> usize {
    usize::MAX
}

/// Says how much stack this thread has left. Call it first thing on a new thread.
pub fn declare_stack(bytes: usize) {
    let usable = bytes - RESERVE_BYTES.min(bytes / 2);
    LOWEST_ADDRESS.set(stack_address().saturating_sub(usable));
}

#[cfg(target_os = "linux")]
fn stack_left() -> Option<usize> {
    let mut attributes = std::mem::MaybeUninit::uninit();
    let (mut lowest, mut bytes) = (std::ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once the first call has filled them in.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        libc::pthread_attr_getstack(attributes.as_ptr(), &mut lowest, &mut bytes);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    let top = lowest.addr() + bytes;
    // SAFETY: these calls only return numbers.
    if cfg!(target_env = "musl")
        && unsafe { libc::syscall(libc::SYS_gettid) == libc::c_long::from(libc::getpid()) }
    {
        // musl gives only what the main stack has grown to. The environment may take a quarter.
        bytes = bytes.max(limit_on(libc::RLIMIT_STACK as _).min(STACK_BYTES) / 4 * 3);
    }
    bytes.checked_sub(top.checked_sub(stack_address())?)
}

#[cfg(windows)]
fn stack_left() -> Option<usize> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentThreadStackLimits(lowest: *mut usize, highest: *mut usize);
    }
    let (mut lowest, mut highest) = (0, 0);
    // SAFETY: the call only writes the two addresses.
    unsafe { GetCurrentThreadStackLimits(&mut lowest, &mut highest) };
    stack_address().checked_sub(lowest)
}

#[cfg(target_os = "macos")]
fn stack_left() -> Option<usize> {
    // SAFETY: both calls only read the description of the current thread.
    let lowest = unsafe {
        let thread = libc::pthread_self();
        libc::pthread_get_stackaddr_np(thread).addr() - libc::pthread_get_stacksize_np(thread)
    };
    stack_address().checked_sub(lowest)
}

#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
fn stack_left() -> Option<usize> {
    None
}
