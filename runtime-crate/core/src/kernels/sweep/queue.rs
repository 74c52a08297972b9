//! The stages that have been put off, and the buffers that they work on.
//!
//! A stage changes its buffer in place. If the old values are still wanted, it gets a free buffer
//! and a copy of what it leaves alone. So copying or swapping fields is no work at all.

use super::band::Memory;
use super::buffer::{Buffer, Kind, Owner, Store};
use super::inputs::Reading;
use super::pass;
use super::stage::{Area, Read, Stage, Work, whole};
use crate::Border;
use crate::kernels::feed::{Feed, Feeds};
use crate::kernels::kernel::AnyKernel;
use crate::rows::ring::Reach;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use vsc_system::parallel;

/// The size that the rows in flight aim for: most of a core's second-level cache.
const CACHE_BYTES: usize = 640 << 10;
/// Even if their rows spill to the shared cache, this many steps in a pass beat main memory.
const FEWEST_STEPS: usize = 4;
/// A pass is run at the next step once it has this many stages, and at once at eight times as many.
const MOST_STAGES: usize = 128;
/// A block further than this many rows from its stage's own is copied out instead of waited for.
const FARTHEST: usize = 32;
/// Beyond this many buffers, a free one keeps its store only while it is in use.
const FEW_BUFFERS: usize = 8;

#[derive(Default)]
pub struct Queue<'a> {
    pub buffers: Vec<Buffer>,
    stages: Vec<Stage<'a>>,
    steps: usize,
    /// Whether a stage reads round from the last row to the first.
    wraps: bool,
    memory: Vec<Memory>,
}

fn new_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Relaxed)
}

impl<'a> Queue<'a> {
    pub fn adopt(&mut self, kind: Kind, store: Store) -> usize {
        let buffer = self.add(kind);
        self.buffers[buffer].store = Some(store);
        buffer
    }

    fn add(&mut self, kind: Kind) -> usize {
        let buffer = Buffer {
            kind,
            handles: 1,
            serial: new_serial(),
            store: None,
            is_written: false,
            is_blank: false,
            margin: 0,
            padding: None,
            ready: 0,
            done_with: 0,
        };
        let is_spent =
            |old: &Buffer| old.handles == 0 && old.store.is_none() && self.stages.is_empty();
        match self.buffers.iter().position(is_spent) {
            Some(at) => {
                self.buffers[at] = buffer;
                at
            }
            None => {
                self.buffers.push(buffer);
                self.buffers.len() - 1
            }
        }
    }

    /// A buffer with one handle, all of which must now be written.
    fn fresh(&mut self, kind: Kind) -> usize {
        let is_free = |old: &Buffer| old.handles == 0 && old.kind.is(&kind) && !old.is_lent();
        let at = self
            .buffers
            .iter()
            .position(is_free)
            .unwrap_or_else(|| self.add(kind));
        let buffer = &mut self.buffers[at];
        (buffer.handles, buffer.serial, buffer.is_blank) = (1, new_serial(), true);
        at
    }

    pub fn reading(&self, buffer: usize, area: Area, window: Option<(Border, Reach)>) -> Reading {
        let (origin, size) = ((area.0.start, area.1.start), (area.0.len(), area.1.len()));
        Reading {
            serial: self.buffers[buffer].serial,
            origin,
            size,
            window,
        }
    }

    /// A new buffer for the result of `kernel`, which reads `own` before its feeds.
    pub fn make(
        &mut self,
        kind: Kind,
        own: Option<Reading>,
        kernel: Box<dyn AnyKernel + 'a>,
    ) -> usize {
        let area = whole(kind.size);
        let readings = self.prepare(kind, &area, own, &*kernel);
        let target = self.fresh(kind);
        let own_taps = own.map_or(0, |own| Feed::Field(own).taps());
        self.run(target, area, &readings, Work::Run(kernel, own_taps));
        target
    }

    /// Writes an area of a buffer's value, and tells which buffer then holds that handle's.
    pub fn write(
        &mut self,
        buffer: usize,
        area: Area,
        reads_old: bool,
        kernel: Box<dyn AnyKernel + 'a>,
    ) -> usize {
        let kind = self.buffers[buffer].kind;
        let readings = self.prepare(kind, &area, None, &*kernel);
        let meets = |span: &Range<usize>, start: usize, len: usize| {
            start < span.end && span.start < start + len
        };
        let overlaps = |&(read, _, Reading { origin, size, .. }): &(usize, usize, Reading)| {
            read == buffer && meets(&area.0, origin.0, size.0) && meets(&area.1, origin.1, size.1)
        };
        let old = &self.buffers[buffer];
        if old.handles == 1 && !old.is_lent() && !readings.iter().any(overlaps) {
            self.run(buffer, area, &readings, Work::Run(kernel, 0));
            return buffer;
        }
        let target = self.copy(
            buffer,
            if reads_old {
                whole((0, 0))
            } else {
                area.clone()
            },
        );
        self.run(target, area, &readings, Work::Run(kernel, 0));
        self.buffers[buffer].handles -= 1;
        target
    }

    fn copy(&mut self, buffer: usize, except: Area) -> usize {
        let kind = self.buffers[buffer].kind;
        let target = self.fresh(kind);
        if except != whole(kind.size) {
            self.push(
                target,
                whole(kind.size),
                Work::Copy(except),
                [Read::same_row(buffer)].into_iter().collect(),
            );
        }
        target
    }

    /// The buffer and the first tap of each reading. Catches up if the stage cannot join the pass.
    fn prepare(
        &mut self,
        kind: Kind,
        area: &Area,
        own: Option<Reading>,
        kernel: &dyn AnyKernel,
    ) -> SmallVec<[(usize, usize, Reading); 8]> {
        let mut feeds = Feeds::default();
        own.into_iter().for_each(|own| feeds.add_field(own));
        kernel.describe(&mut feeds);
        let (mut readings, mut tap, mut wraps, mut is_far) = (SmallVec::new(), 0, false, false);
        for feed in feeds.all() {
            if let Feed::Field(reading) = *feed {
                let holds = |buffer: &Buffer| buffer.serial == reading.serial && buffer.handles > 0;
                let buffer = self.buffers.iter().position(holds);
                readings.push((
                    buffer.expect("an input's field must be in this sweep, and unchanged"),
                    tap,
                    reading,
                ));
                wraps |= matches!(reading.window, Some((Border::Wrap, reach)) if reach.up > 0);
                is_far |= reading.origin.0.abs_diff(area.0.start) > FARTHEST;
            }
            tap += feed.taps();
        }
        // Rows beyond the ends stand for others in the same way only in buffers of one height.
        let is_uneven = || {
            self.buffers
                .iter()
                .any(|buffer| buffer.kind.size.0 != kind.size.0)
        };
        if is_far || ((wraps || self.wraps) && is_uneven()) || self.stages.len() >= 8 * MOST_STAGES
        {
            self.catch_up();
        }
        self.wraps |= wraps;
        readings
    }

    fn run(
        &mut self,
        target: usize,
        area: Area,
        readings: &[(usize, usize, Reading)],
        work: Work<'a>,
    ) {
        self.buffers[target].is_written = true;
        if area.0.is_empty() || area.1.is_empty() {
            return;
        }
        let (mut reads, mut copies) = (SmallVec::<[Read; 4]>::new(), Vec::new());
        for &(mut buffer, first_tap, reading) in readings {
            let (border, reach) = reading.window.unwrap_or_default();
            if reach.left > 0 {
                // Rows have room for one border, so a stage that wants two reads a copy.
                let held = self.buffers[buffer].padding;
                if held.is_some_and(|(held, _)| held != border)
                    && reads.iter().any(|read| read.buffer == buffer)
                {
                    buffer = self.copy(buffer, whole((0, 0)));
                    copies.push(buffer);
                }
                self.pad(buffer, border, reach.left);
            }
            let down = reading.origin.0 as isize - area.0.start as isize;
            reads.push(Read {
                buffer,
                first_tap,
                rows: down - reach.up as isize..down + reach.down as isize + 1,
                col: reading.origin.1 * self.buffers[buffer].kind.element,
                border,
                snapshot: (down.unsigned_abs() > FARTHEST).then(|| self.snapshot(buffer, reading)),
            });
        }
        self.push(target, area, work, reads);
        copies
            .into_iter()
            .for_each(|copy| self.buffers[copy].handles = 0);
    }

    /// The whole rows of a block, which must have been stored.
    fn snapshot(&self, buffer: usize, reading: Reading) -> Vec<u64> {
        let Buffer { kind, store, .. } = &self.buffers[buffer];
        let store = store.as_ref().expect("the queue has caught up");
        let bytes = reading.size.0 * kind.row_bytes();
        let mut words = vec![0_u64; bytes.div_ceil(8)];
        // SAFETY: the block lies in the store, whose rows follow each other as it is a field's.
        unsafe {
            words
                .as_mut_ptr()
                .cast::<u8>()
                .copy_from(store.row(reading.origin.0), bytes)
        };
        words
    }

    fn pad(&mut self, buffer: usize, border: Border, width: usize) {
        let Buffer {
            kind,
            padding,
            margin,
            ..
        } = self.buffers[buffer];
        if padding.is_some_and(|held| held.0 == border && held.1 >= width) {
            return;
        }
        let (cols, bytes) = (kind.size.1, kind.element);
        let outside = (-(width as isize)..0).chain(cols as isize..(cols + width) as isize);
        let sources = outside.map(|col| {
            (
                col * bytes as isize,
                border.resolve(col, cols).map(|col| col * bytes),
            )
        });
        let was_written = self.buffers[buffer].is_written;
        self.push(
            buffer,
            whole(kind.size),
            Work::Pad(sources.collect()),
            SmallVec::new(),
        );
        let buffer = &mut self.buffers[buffer];
        (buffer.padding, buffer.margin, buffer.is_written) =
            (Some((border, width)), margin.max(width), was_written);
    }

    /// Puts a stage behind those that write what it reads, and those that use what it writes.
    fn push(&mut self, target: usize, area: Area, work: Work<'a>, reads: SmallVec<[Read; 4]>) {
        let live = || reads.iter().filter(|read| read.snapshot.is_none());
        let waits = live().map(|read| {
            self.buffers[read.buffer]
                .ready
                .saturating_add_signed(read.rows.end - 1)
        });
        let lag = waits.fold(self.buffers[target].done_with, usize::max);
        for read in live() {
            let done_with = &mut self.buffers[read.buffer].done_with;
            *done_with = lag.saturating_add_signed(-read.rows.start).max(*done_with);
        }
        let buffer = &mut self.buffers[target];
        (buffer.ready, buffer.done_with) = (lag, lag.max(buffer.done_with));
        (buffer.is_written, buffer.padding) = (true, None);
        let is_first = std::mem::take(&mut buffer.is_blank);
        self.stages.push(Stage {
            target,
            area,
            work,
            reads,
            lag,
            is_first,
        });
    }

    /// How many rows lie between the front of the pass and the last that is still needed.
    fn depth(&self) -> usize {
        self.buffers
            .iter()
            .map(|buffer| buffer.done_with)
            .max()
            .unwrap_or(0)
    }

    pub fn next_step(&mut self) {
        let kinds = || self.buffers.iter().map(|buffer| buffer.kind);
        let rows = kinds().map(|kind| kind.size.0).max().unwrap_or(0);
        let (row_bytes, depth) = (
            kinds().map(|kind| kind.row_bytes()).sum::<usize>(),
            self.depth(),
        );
        // The rows at the ends of a band are computed twice. This keeps them to about one in twelve.
        let bands = if pass::is_shared(rows * row_bytes * self.steps) {
            parallel::threads()
        } else {
            1
        };
        let repeats_much = (bands > 1 || self.wraps) && 12 * depth * bands > rows;
        let spills =
            self.steps >= FEWEST_STEPS && (depth + 2) * row_bytes > CACHE_BYTES && depth > 0;
        if repeats_much || spills || self.stages.len() >= MOST_STAGES {
            self.catch_up();
        }
        self.steps += 1;
    }

    pub fn catch_up(&mut self) {
        let (depth, wraps) = (self.depth(), std::mem::take(&mut self.wraps));
        // A pass that panics leaves no stores, so that nothing half made can be read.
        let stores = self
            .buffers
            .iter_mut()
            .map(|buffer| buffer.store.take())
            .collect();
        let mut stages = std::mem::take(&mut self.stages);
        let stores = pass::run(
            &self.buffers,
            stores,
            &stages,
            (depth, wraps),
            &mut self.memory,
        );
        for (at, (buffer, store)) in self.buffers.iter_mut().zip(stores).enumerate() {
            // Fields that change shape would otherwise leave a store behind for each shape.
            let is_used = |stage: &Stage| {
                stage.target == at || stage.reads.iter().any(|read| read.buffer == at)
            };
            buffer.store = store
                .filter(|_| buffer.handles > 0 || at < FEW_BUFFERS || stages.iter().any(is_used));
            (buffer.is_written, buffer.margin, buffer.padding) = (false, 0, None);
            (buffer.ready, buffer.done_with) = (0, 0);
        }
        stages.clear();
        (self.stages, self.steps) = (stages, 0);
    }

    pub fn settled(&mut self, buffer: usize) -> Owner {
        if self.buffers[buffer].is_written {
            self.catch_up();
        }
        let store = self.buffers[buffer].store.as_ref();
        store
            .and_then(|store| store.owner.clone())
            .expect("a field has a store")
    }

    /// Lets go of a buffer's store, if its last handle is about to go.
    pub fn give_up_store(&mut self, buffer: usize) {
        self.catch_up();
        if self.buffers[buffer].handles == 1 {
            self.buffers[buffer].store = None;
        }
    }
}
