//! One sweep down the rows, which runs every stage.
//!
//! As soon as a stage has the rows that it needs, it follows just behind the one before. So only a
//! few rows of each buffer are in use, and they stay in cache: in a ring, or where they are stored
//! if they need no border and no other band reads them.
//!
//! A *line* is a row, except that lines go on past the ends if a stage wraps round.

use super::band::{Band, Memory};
use super::buffer::{Buffer, Store};
use super::stage::{Stage, Work};
use crate::Border;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use vsc_system::alloc::Scratch;
use vsc_system::parallel;

/// Each stage does about this many bytes of rows in its turn, to reuse them in the first-level cache.
const TURN_BYTES: usize = 8 << 10;
const LINE: usize = Scratch::<u8>::LINE;

/// A pass over a small matrix is so short that allocating would show.
pub type Few<T> = smallvec::SmallVec<[T; 8]>;
pub type Lines = Range<isize>;

/// Whether a pass that computes this many bytes is worth sharing among threads.
pub fn is_shared(bytes: usize) -> bool {
    bytes >= 1 << 20
}

/// Runs the stages, and gives back the stores, among which each buffer that a field holds has one.
pub fn run(
    buffers: &[Buffer],
    mut stores: Few<Option<Store>>,
    stages: &[Stage<'_>],
    (depth, wraps): (usize, bool),
    memory: &mut Vec<Memory>,
) -> Few<Option<Store>> {
    let rows = buffers
        .iter()
        .map(|buffer| buffer.kind.size.0)
        .max()
        .unwrap_or(0);
    let bytes = |stage: &Stage| match stage.work {
        Work::Run(..) => {
            stage.area.0.len() * stage.area.1.len() * buffers[stage.target].kind.element
        }
        _ => 0,
    };
    let count = if is_shared(stages.iter().map(bytes).sum()) {
        parallel::threads().min(rows)
    } else {
        1
    };
    let boundary = |band: usize| (rows * band / count) as isize;
    let mut bands: Few<_> = (0..count)
        .map(|band| Band::new(boundary(band)..boundary(band + 1), buffers, stages, wraps))
        .collect();

    let is_private = |at: usize| {
        bands
            .iter()
            .all(|band| hull(&band.used[at], &band.own) == band.own)
    };
    let mut places: Vec<_> = (buffers.iter().zip(&stores).enumerate())
        .map(|(at, (buffer, store))| Place {
            in_ring: buffer.margin > 0
                || (buffer.is_written && (store.is_none() || !is_private(at))),
            from: at,
            ..Place::default()
        })
        .collect();
    for (at, buffer) in buffers
        .iter()
        .enumerate()
        .filter(|(_, buffer)| is_result(buffer))
    {
        if stores[at].is_some() {
            continue;
        }
        // A ring has read each row of its store before any ring writes that row.
        let is_spare = |&other: &usize| {
            let old = &buffers[other];
            old.handles == 0
                && old.kind.is(&buffer.kind)
                && stores[other].as_ref().is_some_and(|store| !store.is_lent())
        };
        stores[at] = match (0..buffers.len()).find(is_spare) {
            Some(spare) => {
                (places[spare].in_ring, places[spare].from) = (true, at);
                stores[spare].take()
            }
            None => Some((buffer.kind.allocate)(buffer.kind.size)),
        };
    }

    let widest = buffers
        .iter()
        .map(|buffer| buffer.kind.row_bytes())
        .max()
        .unwrap_or(0);
    let turn = (TURN_BYTES / widest.max(1)).clamp(1, rows.max(1));
    let longest = bands.iter().map(|band| band.all().len()).max().unwrap_or(0);
    let (slots, mut end) = ((depth + turn).min(longest), 0);
    let mut zeros = 0;
    for (at, (place, buffer)) in places.iter_mut().zip(buffers).enumerate() {
        let (kind, margin) = (buffer.kind, buffer.margin * buffer.kind.element);
        // The column at which most is written starts a cache line.
        let main = stages
            .iter()
            .filter(|stage| stage.target == at)
            .max_by_key(|stage| bytes(stage));
        let shift = main.map_or(0, |stage| stage.area.1.start * kind.element % LINE);
        let lead = (margin + shift).next_multiple_of(LINE) - shift;
        place.stride = (lead + kind.row_bytes() + margin).next_multiple_of(LINE);
        (place.height, place.first) = (kind.size.0, end + lead);
        zeros = zeros.max(place.stride);
        end += if place.in_ring {
            slots * place.stride
        } else {
            0
        };
    }
    let pass = Pass {
        buffers,
        stores: &stores,
        stages,
        places,
        depth,
        turn,
        slots,
        zeros: end..end + 2 * zeros,
    };

    memory.resize_with(count.max(memory.len()), || Memory(Scratch::new(0)));
    let shares: Few<_> = bands.iter_mut().zip(memory).map(Mutex::new).collect();
    let for_each_band = |together: usize, work: &(dyn Fn(&mut Band, &mut Memory) + Sync)| {
        parallel::bands(count, together, &|supply| {
            for index in supply.flatten() {
                let (band, memory) =
                    &mut *shares[index].lock().unwrap_or_else(PoisonError::into_inner);
                work(band, memory);
            }
        });
    };
    let together = if is_shared(8 * count * depth * widest) {
        1
    } else {
        count
    };
    // SAFETY: nothing writes to a store while the bands save.
    for_each_band(together, &|band, memory| unsafe {
        band.save_halo(&pass, memory)
    });
    // SAFETY: the bands' own rows do not overlap, and each has saved what it needs of the others.
    for_each_band(1, &|band, memory| unsafe {
        band.sweep(&pass, memory.0.as_mut_ptr())
    });
    stores
}

pub fn is_result(buffer: &Buffer) -> bool {
    buffer.handles > 0 && buffer.is_written
}

pub fn hull(a: &Lines, b: &Lines) -> Lines {
    match (a.is_empty(), b.is_empty()) {
        (_, true) => a.clone(),
        (true, _) => b.clone(),
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

#[inline]
pub fn overlap(a: &Lines, b: Lines) -> Lines {
    a.start.max(b.start)..a.end.min(b.end)
}

/// What all bands share.
pub struct Pass<'p, 'a> {
    pub buffers: &'p [Buffer],
    pub stores: &'p [Option<Store>],
    pub stages: &'p [Stage<'a>],
    pub places: Vec<Place>,
    pub depth: usize,
    /// The lines that a stage computes before the next has its turn.
    pub turn: usize,
    /// The lines in each ring.
    pub slots: usize,
    /// The bytes after the rings, whose middle is column 0 of a row of zeros. Saved lines follow.
    pub zeros: Range<usize>,
}

/// Where a buffer's rows are during the pass.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub in_ring: bool,
    /// The store that holds its old value.
    pub from: usize,
    pub height: usize,
    /// Where column 0 of the ring's first slot is, and the distance to the next, in bytes.
    pub first: usize,
    pub stride: usize,
}

impl Place {
    #[inline]
    pub fn row(&self, line: isize) -> usize {
        Border::Wrap.resolve(line, self.height).unwrap_or(0)
    }
}

impl Pass<'_, '_> {
    #[inline]
    pub fn stored(&self, store: usize, row: usize) -> *mut u8 {
        self.stores[store]
            .as_ref()
            .expect("a value that is read was stored")
            .row(row)
    }
}
