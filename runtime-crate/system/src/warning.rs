//! Warnings about a running program, each given once with its place.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::panic::Location;
use std::sync::{Mutex, OnceLock, PoisonError};

type Locator = Box<dyn Fn(&Location<'_>) -> String + Send + Sync>;

static LOCATOR: OnceLock<Locator> = OnceLock::new();
static GIVEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// From now on `locator` words the places, which otherwise are those in the Rust.
pub fn locate_with(locator: Locator) {
    let _ = LOCATOR.set(locator);
}

/// Writes the message and its caller's place to standard error, unless that has been done before.
#[cold]
#[track_caller]
pub fn once(message: &str) {
    let caller = Location::caller();
    let place = (LOCATOR.get()).map_or_else(|| caller.to_string(), |locate| locate(caller));
    let text = format!("warning: {message}\n --> {place}\n");
    let mut given = GIVEN.lock().unwrap_or_else(PoisonError::into_inner);
    if !given.contains(&text) {
        // There is nowhere left to report a failure.
        let _ = io::stderr().write_all(text.as_bytes());
        given.insert(text);
    }
}
