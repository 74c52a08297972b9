//! Decoded bytes that several threads read while later ones are still to come.
//!
//! There is no decoding thread. Whichever reader first needs a strip decodes it, while the others
//! work on earlier strips. So nothing waits for a thread that is not running, and a batch with one
//! file on each core pays nothing.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::buffer;
use super::fault::Fault;
use vsc_system::parallel::SharedPointer;

/// Decodes the next strip.
pub(super) type Producer = Box<dyn FnMut(&mut [u8]) -> Result<(), Fault> + Send>;

/// How long a reader spins before it sleeps: enough for the band above its own to be decoded.
const PATIENCE: Duration = Duration::from_millis(1);

/// Strips of equal length, decoded in order on demand.
pub(super) struct Stream {
    /// Owns the memory at `start`, and is not touched until it is dropped.
    _memory: Vec<u8>,
    start: SharedPointer<u8>,
    strip_len: usize,
    strips: usize,
    /// Strips before this one are written, and never change again.
    ready: AtomicUsize,
    /// Taken out by the thread that decodes. Dropped after the last strip, with the file's bytes.
    producer: Mutex<Option<Producer>>,
    /// Signalled after each strip or fault. Both are recorded under the lock.
    progress: Condvar,
    fault: OnceLock<Fault>,
}

// SAFETY: the pointer leads into `_memory`, which moves with it.
unsafe impl Send for Stream {}

impl Stream {
    pub fn new(strips: usize, strip_len: usize, producer: Producer) -> Result<Self, Fault> {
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
            progress: Condvar::new(),
            fault: OnceLock::new(),
        }
    }

    /// The first `count` strips, or why they cannot be had.
    pub fn first(&self, count: usize) -> Result<&[u8], &Fault> {
        assert!(count <= self.strips);
        let mut first_wait = None;
        while self.ready.load(Acquire) < count {
            let mut slot = self.lock();
            let ready = self.ready.load(Acquire);
            if ready >= count {
                break;
            } else if let Some(fault) = self.fault() {
                return Err(fault);
            } else if let Some(producer) = slot.take() {
                drop(slot);
                self.advance(producer, ready);
                continue;
            }
            let since = *first_wait.get_or_insert_with(Instant::now);
            if since.elapsed() >= PATIENCE {
                drop(self.progress.wait(slot));
                continue;
            }
            drop(slot);
            while self.ready.load(Acquire) == ready && since.elapsed() < PATIENCE {
                std::hint::spin_loop();
            }
        }
        // SAFETY: these strips are written and never change; `Acquire` above made them visible.
        Ok(unsafe { std::slice::from_raw_parts(self.start.get(), count * self.strip_len) })
    }

    fn lock(&self) -> MutexGuard<'_, Option<Producer>> {
        self.producer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Decodes strip `next`, the first that is not ready, and puts the producer back.
    fn advance(&self, mut produce: Producer, next: usize) {
        assert!(next < self.strips);
        // SAFETY: the strip lies in `_memory`. No reader sees it before `ready` passes it, and
        // only the holder of the producer writes.
        let strip = unsafe {
            let strip = self.start.get().add(next * self.strip_len);
            strip.write_bytes(0, self.strip_len);
            std::slice::from_raw_parts_mut(strip, self.strip_len)
        };
        let result = guarded(|| produce(strip));
        let mut slot = self.lock();
        match result {
            Ok(()) => self.ready.store(next + 1, Release),
            Err(fault) => drop(self.fault.set(fault)),
        }
        if next + 1 < self.strips && self.fault().is_none() {
            *slot = Some(produce);
        }
        drop(slot);
        self.progress.notify_all();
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
    vsc_system::panics::catch(decode).unwrap_or_else(|_| {
        Err(Fault::Damaged(
            "the decoder could not make sense of it".into(),
        ))
    })
}
