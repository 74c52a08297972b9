//! The cores that a thread may run on, where the system lets a host pin threads.

use std::sync::OnceLock;

use crate::output;

/// One bit for each core. No bits means unknown.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Cores([u64; 16]);

impl Cores {
    pub(super) fn of_this_thread() -> Self {
        // Nothing in a generated executable pins threads, so it is spared the system call.
        static OF_EXECUTABLE: OnceLock<Cores> = OnceLock::new();
        if output::is_executable() {
            *OF_EXECUTABLE.get_or_init(Self::ask)
        } else {
            Self::ask()
        }
    }
}

#[cfg(target_os = "linux")]
impl Cores {
    fn ask() -> Self {
        let mut cores = Self::default();
        // SAFETY: the call writes at most as many bytes as it is told there are.
        unsafe { libc::sched_getaffinity(0, size_of::<Self>(), cores.0.as_mut_ptr().cast()) };
        cores
    }

    /// Moves this thread to these cores. If the system refuses, it stays where it is.
    pub(super) fn adopt(&self) {
        // SAFETY: the call reads at most as many bytes as it is told there are.
        unsafe { libc::sched_setaffinity(0, size_of::<Self>(), self.0.as_ptr().cast()) };
    }
}

#[cfg(not(target_os = "linux"))]
impl Cores {
    fn ask() -> Self {
        Self::default()
    }

    pub(super) fn adopt(&self) {}
}
