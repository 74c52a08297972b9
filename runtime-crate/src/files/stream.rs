//! Decoded bytes that several threads read while later ones are still to come.
//!
//! There is no decoding thread. Whichever reader first needs a strip decodes it, while the others
//! work on earlier strips. So nothing waits for a thread that is not running, and a batch with one
//! file on each core pays nothing.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Mutex, OnceLock, PoisonError, TryLockError};

use super::buffer;
use super::fault::Fault;
use crate::system::parallel::SharedPointer;

/// Decodes the next strip.
pub(super) type Producer = Box<dyn FnMut(&mut [u8]) -> Result<(), Fault> + Send>;

/// How often a reader looks again before it sleeps: a strip takes less time than waking up does.
const LOOKS: usize = 2000;

/// Strips of equal length, decoded in order on demand.
pub(super) struct Stream {
    /// Owns the memory at `start`, and is not touched until it is dropped.
    _memory: Vec<u8>,
    start: SharedPointer<u8>,
    strip_len: usize,
    strips: usize,
    /// Strips before this one are written, and never change again.
    ready: AtomicUsize,
    /// Dropped after the last strip, and the file's bytes with it.
    producer: Mutex<Option<Producer>>,
    fault: OnceLock<Fault>,
}

// SAFETY: the pointer leads into `_memory`, which moves with it.
unsafe impl Send for Stream {}

impl Stream {
    pub fn new(strips: usize, strip_len: usize, producer: Producer) -> Result<Self, Fault> {
        assert!(strips > 0);
        let memory = buffer::reserved(strips.saturating_mul(strip_len))?;
        Ok(Self::over(memory, strips, strip_len, Some(producer)))
    }

    /// Strips that are all decoded already.
    pub fn complete(bytes: Vec<u8>, strip_len: usize) -> Self {
        let strips = bytes.len() / strip_len;
        Self::over(bytes, strips, strip_len, None)
    }

    fn over(
        mut memory: Vec<u8>,
        strips: usize,
        strip_len: usize,
        producer: Option<Producer>,
    ) -> Self {
        Self {
            start: SharedPointer(memory.as_mut_ptr()),
            _memory: memory,
            strip_len,
            strips,
            ready: AtomicUsize::new(if producer.is_some() { 0 } else { strips }),
            producer: Mutex::new(producer),
            fault: OnceLock::new(),
        }
    }

    /// The first `count` strips, or why they cannot be had.
    pub fn first(&self, count: usize) -> Result<&[u8], &Fault> {
        assert!(count <= self.strips);
        let mut looks = 0;
        while self.ready.load(Acquire) < count {
            if let Some(fault) = self.fault() {
                return Err(fault);
            }
            looks += 1;
            let mut producer = match self.producer.try_lock() {
                Err(TryLockError::WouldBlock) if looks < LOOKS => {
                    std::thread::yield_now();
                    continue;
                }
                Ok(producer) => producer,
                Err(_) => self.producer.lock().unwrap_or_else(PoisonError::into_inner),
            };
            self.advance(&mut producer);
        }
        // SAFETY: these strips are written and never change; `Acquire` above made them visible.
        Ok(unsafe { std::slice::from_raw_parts(self.start.get(), count * self.strip_len) })
    }

    /// Decodes one more strip. `producer` is the contents of the lock.
    fn advance(&self, producer: &mut Option<Producer>) {
        let Some(produce) = producer else { return };
        let next = self.ready.load(Acquire);
        // SAFETY: a producer is left only while `next < strips`, so the strip lies in `_memory`.
        // No reader sees it before `ready` passes it, and the lock keeps other writers out.
        let strip = unsafe {
            let strip = self.start.get().add(next * self.strip_len);
            strip.write_bytes(0, self.strip_len);
            std::slice::from_raw_parts_mut(strip, self.strip_len)
        };
        match guarded(|| produce(strip)) {
            Ok(()) => self.ready.store(next + 1, Release),
            Err(fault) => drop(self.fault.set(fault)),
        }
        if next + 1 >= self.strips || self.fault().is_some() {
            *producer = None;
        }
    }

    /// Decodes all that is left.
    pub fn finish(&self) -> Result<(), &Fault> {
        self.first(self.strips).map(drop)
    }

    /// The fault met so far, if any.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.get()
    }
}

/// Runs a decoder, and blames the file if it panics.
pub(super) fn guarded<T>(decode: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    crate::system::panics::catch(decode).unwrap_or_else(|_| {
        Err(Fault::Damaged(
            "the decoder could not make sense of it".into(),
        ))
    })
}
