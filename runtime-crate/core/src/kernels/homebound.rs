//! Lets a value that is only known to be `Sync` travel with its owner to another thread.

use std::mem::{ManuallyDrop, needs_drop};
use std::thread::{self, ThreadId};

/// Other threads only borrow the value. If one of them drops this, the value is leaked.
pub(super) struct Homebound<F> {
    value: ManuallyDrop<F>,
    /// `None` if dropping the value would do nothing.
    home: Option<ThreadId>,
}

impl<F: Sync> Homebound<F> {
    #[inline(always)]
    pub(super) fn new(value: F) -> Self {
        Self {
            value: ManuallyDrop::new(value),
            home: if const { needs_drop::<F>() } {
                Some(this_thread())
            } else {
                None
            },
        }
    }

    #[inline(always)]
    pub(super) fn get(&self) -> &F {
        &self.value
    }
}

impl<F> Drop for Homebound<F> {
    fn drop(&mut self) {
        if const { needs_drop::<F>() } && self.home == Some(this_thread()) {
            // SAFETY: the value is not used again.
            unsafe { ManuallyDrop::drop(&mut self.value) }
        }
    }
}

fn this_thread() -> ThreadId {
    thread::current().id()
}
