//! A matrix whose rows several threads write.

use ndarray::ArrayRef2;
use std::marker::PhantomData;
use std::ops::Range;

/// Exclusive access to a matrix whose rows are slices, to be shared out by row.
pub struct Target<'a, T> {
    first: *mut T,
    step: isize,
    size: (usize, usize),
    matrix: PhantomData<&'a mut [T]>,
}

// SAFETY: the elements are reached only through methods whose callers promise not to share rows.
unsafe impl<T: Send> Sync for Target<'_, T> {}

impl<'a, T> Target<'a, T> {
    /// `None` if the elements of a row are not adjacent.
    #[inline]
    pub(crate) fn of(matrix: &'a mut ArrayRef2<T>) -> Option<Self> {
        let (size, step) = (matrix.dim(), matrix.strides()[0]);
        let first = has_slice_rows(matrix).then(|| matrix.as_mut_ptr())?;
        Some(Self {
            first,
            step,
            size,
            matrix: PhantomData,
        })
    }

    pub(crate) fn of_slice(data: &'a mut [T], rows: usize, cols: usize) -> Self {
        assert!(rows.checked_mul(cols) == Some(data.len()));
        Self {
            first: data.as_mut_ptr(),
            step: cols as isize,
            size: (rows, cols),
            matrix: PhantomData,
        }
    }

    /// The same rows, as bytes.
    ///
    /// # Safety
    /// `T` must have no padding, and only valid values of it may be written.
    pub(crate) unsafe fn into_bytes(self) -> Target<'a, u8> {
        Target {
            first: self.first.cast(),
            step: self.step.wrapping_mul(size_of::<T>() as isize),
            size: (self.size.0, self.size.1 * size_of::<T>()),
            matrix: PhantomData,
        }
    }

    pub(crate) fn size(&self) -> (usize, usize) {
        self.size
    }

    /// The address of the first row, and the distance in elements to each next.
    pub(crate) fn layout(&self) -> (*mut T, isize) {
        (self.first, self.step)
    }

    /// Whether each row follows the last in memory.
    pub(crate) fn is_contiguous(&self) -> bool {
        self.size.0 <= 1 || self.step == self.size.1 as isize
    }

    /// # Safety
    /// The elements must exist, and nothing else may use them while the result is in use.
    #[inline(always)]
    pub(crate) unsafe fn run(&self, row: usize, col: usize, len: usize) -> &'a mut [T] {
        // SAFETY: passed on to the caller.
        unsafe {
            std::slice::from_raw_parts_mut(
                self.first.offset(self.step * row as isize).add(col),
                len,
            )
        }
    }

    /// # Safety
    /// As for [`Self::run`].
    pub(crate) unsafe fn row(&self, row: usize) -> &'a mut [T] {
        // SAFETY: passed on to the caller.
        unsafe { self.run(row, 0, self.size.1) }
    }

    /// # Safety
    /// As for [`Self::run`], and the target must be contiguous.
    pub(crate) unsafe fn rows(&self, rows: Range<usize>) -> &'a mut [T] {
        // SAFETY: passed on to the caller.
        unsafe { self.run(rows.start, 0, rows.len() * self.size.1) }
    }
}

/// Whether the elements of each row are adjacent in memory.
#[inline(always)]
pub(crate) fn has_slice_rows<T>(matrix: &ArrayRef2<T>) -> bool {
    matrix.strides()[1] == 1 || matrix.dim().1 <= 1
}

/// Whether the rows are slices, and each follows the last. It is quicker than ndarray's test.
#[inline(always)]
pub(crate) fn is_one_piece<T>(matrix: &ArrayRef2<T>) -> bool {
    let (rows, cols) = matrix.dim();
    has_slice_rows(matrix) && (matrix.strides()[0] == cols as isize || rows <= 1)
}
