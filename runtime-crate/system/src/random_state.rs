//! Where each thread is in its random numbers. It is kept this low so that an executable can start
//! every file of a batch alike, whether or not the layer that draws the numbers is built.

use std::cell::Cell;

thread_local! {
    pub static STATE: Cell<u64> = const { Cell::new(0) };
}

pub fn reset() {
    STATE.set(0);
}
