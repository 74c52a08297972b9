//! The buffers that hold a sweep's values, and the matrices that store them between passes.

use crate::rows::target::Target;
use crate::{Border, Element};
use ndarray::Array2;
use std::any::{Any, TypeId};
use std::sync::Arc;
use vsc_system::alloc;

pub type Owner = Arc<dyn Any + Send + Sync>;

/// What a buffer holds.
#[derive(Clone, Copy)]
pub struct Kind {
    pub size: (usize, usize),
    /// In bytes.
    pub element: usize,
    type_id: TypeId,
    pub allocate: fn((usize, usize)) -> Store,
}

impl Kind {
    pub fn of<T: Element>(size: (usize, usize)) -> Self {
        Self {
            size,
            element: size_of::<T>(),
            type_id: TypeId::of::<T>(),
            allocate: |(rows, cols)| {
                Store::owning(alloc::matrix::<T>(rows, cols, alloc::unfilled(rows, cols)))
            },
        }
    }

    pub fn borrowed(size: (usize, usize), element: usize) -> Self {
        let allocate = |_| unreachable!("a stencil in place needs one store");
        Self {
            size,
            element,
            type_id: TypeId::of::<()>(),
            allocate,
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        self.size == other.size && self.type_id == other.type_id
    }

    pub fn row_bytes(&self) -> usize {
        self.size.1 * self.element
    }
}

/// A whole matrix in memory.
pub struct Store {
    pub first: *mut u8,
    /// In bytes.
    pub step: isize,
    pub owner: Option<Owner>,
}

// SAFETY: each band of a pass writes only its own rows, and reads no row that another writes.
unsafe impl Sync for Store {}

impl Store {
    /// The matrix must have standard layout.
    pub fn owning<T: Element>(mut matrix: Array2<T>) -> Self {
        Self {
            first: matrix.as_mut_ptr().cast(),
            step: (matrix.ncols() * size_of::<T>()) as isize,
            owner: Some(Arc::new(matrix)),
        }
    }

    pub fn borrowing(target: &Target<'_, u8>) -> Self {
        let (first, step) = target.layout();
        Self {
            first,
            step,
            owner: None,
        }
    }

    /// Whether the program is still reading it.
    pub fn is_lent(&self) -> bool {
        self.owner
            .as_ref()
            .is_some_and(|owner| Arc::strong_count(owner) > 1)
    }

    #[inline]
    pub fn row(&self, row: usize) -> *mut u8 {
        self.first.wrapping_offset(self.step * row as isize)
    }
}

pub struct Buffer {
    pub kind: Kind,
    /// The fields that hold its value. It is free if there are none.
    pub handles: usize,
    pub serial: u64,
    /// Its elements as they were after the last pass.
    pub store: Option<Store>,
    pub is_written: bool,
    /// Whether its value is still to be begun.
    pub is_blank: bool,
    /// The most columns of border that the pass puts beside its rows.
    pub margin: usize,
    /// The border that is there now.
    pub padding: Option<(Border, usize)>,
    /// The least lag at which a stage may read its own row, and write it.
    pub ready: usize,
    pub done_with: usize,
}

impl Buffer {
    pub fn is_lent(&self) -> bool {
        self.store.as_ref().is_some_and(Store::is_lent)
    }
}
