//! Memory for matrices: the limit on their size, huge pages, and a clear message when it runs out.

use ndarray::Array2;
use std::alloc::Layout;
use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::sync::LazyLock;

/// Ten times a 200-megapixel photo, and the most that a program's `int` can count.
const DEFAULT_MAX_ELEMENTS: usize = i32::MAX as usize;
pub(super) const HUGE_PAGE: usize = 2 << 20;
const CACHE_LINE: usize = 64;

static MAX_ELEMENTS: LazyLock<Result<usize, String>> =
    LazyLock::new(|| match std::env::var("VSC_MAX_ELEMENTS") {
        Ok(text) if !text.is_empty() => text.trim().parse().map_err(|_| text),
        _ => Ok(DEFAULT_MAX_ELEMENTS),
    });

thread_local! {
    pub(super) static CALLER_REPORTS_FAILURE: Cell<bool> = const { Cell::new(false) };
}

/// Runs an allocation whose failure the caller reports, so that it does not end the process.
pub fn fallibly<R>(allocate: impl FnOnce() -> R) -> R {
    let before = CALLER_REPORTS_FAILURE.replace(true);
    let result = allocate();
    CALLER_REPORTS_FAILURE.set(before);
    result
}

/// The number of elements in a matrix of this size, or why there may not be one.
pub fn try_count(rows: usize, cols: usize) -> Result<usize, String> {
    let limit = *MAX_ELEMENTS
        .as_ref()
        .map_err(|text| format!("VSC_MAX_ELEMENTS must be a whole number, but is {text:?}"))?;
    let count = rows as u128 * cols as u128;
    if count > limit as u128 {
        return Err(format!(
            "a {rows}x{cols} matrix has {count} elements, more than the limit of {limit}; \
             set VSC_MAX_ELEMENTS to raise it"
        ));
    }
    if rows.max(cols) > i32::MAX as usize {
        return Err(format!(
            "a {rows}x{cols} matrix is too large: the most rows or columns is {}",
            i32::MAX
        ));
    }
    Ok(count as usize)
}

/// Memory for a matrix of elements of this layout, or why there is none.
fn allocate(rows: usize, cols: usize, element: Layout, zeroed: bool) -> Result<*mut u8, String> {
    let bytes = try_count(rows, cols)?.saturating_mul(element.size());
    let start = match Layout::from_size_align(bytes, element.align()) {
        Ok(_) if bytes == 0 => std::ptr::without_provenance_mut(element.align()),
        // SAFETY: the layout is not empty.
        Ok(layout) if zeroed => fallibly(|| unsafe { std::alloc::alloc_zeroed(layout) }),
        // SAFETY: as above.
        Ok(layout) => fallibly(|| unsafe { std::alloc::alloc(layout) }),
        Err(_) => std::ptr::null_mut(),
    };
    if start.is_null() {
        let megabytes = (rows as u128 * cols as u128 * element.size() as u128).div_ceil(1_000_000);
        return Err(format!(
            "out of memory: a {rows}x{cols} matrix needs {megabytes} MB"
        ));
    }
    if bytes >= 2 * HUGE_PAGE {
        advise_huge_pages(start, bytes);
    }
    Ok(start)
}

#[track_caller]
#[inline(never)]
fn allocate_or_panic(rows: usize, cols: usize, element: Layout, zeroed: bool) -> *mut u8 {
    match allocate(rows, cols, element, zeroed) {
        Ok(start) => start,
        Err(message) => panic!("{message}"),
    }
}

/// An empty vector with room for a matrix of this size, or why there is none.
pub fn try_reserve<T>(rows: usize, cols: usize) -> Result<Vec<T>, String> {
    let start = allocate(rows, cols, Layout::new::<T>(), false)?;
    // SAFETY: the block has the layout of that many elements.
    Ok(unsafe { Vec::from_raw_parts(start.cast(), 0, rows * cols) })
}

/// The elements of a matrix, all zero bits, in pages that cost nothing until they are used.
///
/// # Safety
/// Zero bits must be a valid `T`.
#[track_caller]
pub unsafe fn zeroed<T>(rows: usize, cols: usize) -> Vec<T> {
    let start = allocate_or_panic(rows, cols, Layout::new::<T>(), true);
    // SAFETY: the block has the layout of that many elements, which the caller says are valid.
    unsafe { Vec::from_raw_parts(start.cast(), rows * cols, rows * cols) }
}

/// An empty vector with room for a matrix of this size, or a panic.
#[track_caller]
pub fn reserve<T>(rows: usize, cols: usize) -> Vec<T> {
    let start = allocate_or_panic(rows, cols, Layout::new::<T>(), false);
    // SAFETY: the block has the layout of that many elements.
    unsafe { Vec::from_raw_parts(start.cast(), 0, rows * cols) }
}

/// A matrix in standard layout from exactly `rows * cols` elements.
pub fn matrix<T>(rows: usize, cols: usize, data: Vec<T>) -> Array2<T> {
    assert!(rows.checked_mul(cols) == Some(data.len()) && rows.max(cols) <= isize::MAX as usize);
    // SAFETY: the shape has just been checked against the data.
    unsafe { Array2::from_shape_vec_unchecked((rows, cols), data) }
}

/// The elements of a matrix that is about to be overwritten, or why there is no room for them.
/// They hold any values.
pub fn try_unfilled<T: Copy + Default + 'static>(
    rows: usize,
    cols: usize,
) -> Result<Vec<T>, String> {
    Ok(with_any_values(try_reserve(rows, cols)?, rows * cols))
}

/// As [`try_unfilled`], or a panic.
#[track_caller]
pub fn unfilled<T: Copy + Default + 'static>(rows: usize, cols: usize) -> Vec<T> {
    with_any_values(reserve(rows, cols), rows * cols)
}

/// Gives an empty vector a length. Clearing it first would cost as much as a cheap kernel, so
/// numbers keep whatever bits the memory has.
fn with_any_values<T: Copy + Default + 'static>(mut data: Vec<T>, len: usize) -> Vec<T> {
    assert!(len <= data.capacity());
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    {
        use std::any::TypeId;
        macro_rules! is_one_of {
            ($($t:ty)*) => { $(TypeId::of::<T>() == TypeId::of::<$t>())||* };
        }
        if is_one_of!(u8 i16 u16 i32 u32 i64 f32 f64) {
            // SAFETY: to the compiler the block is foreign code that initialises the memory behind
            // the pointer, with the bytes that it has. Any bits are a value of these types.
            unsafe {
                std::arch::asm!("/* {0} */", in(reg) data.as_mut_ptr(), options(nostack, preserves_flags));
                data.set_len(len);
            }
            return data;
        }
    }
    data.resize(len, T::default());
    data
}

/// Asks for huge pages, since faulting in small ones costs more than most kernels' arithmetic.
pub fn advise_huge_pages(start: *mut u8, bytes: usize) {
    #[cfg(target_os = "linux")]
    {
        let skipped = start.addr().next_multiple_of(HUGE_PAGE) - start.addr();
        let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: this advice changes no contents. Where it is refused, pages just stay small.
        unsafe {
            libc::madvise(
                start.wrapping_add(skipped).cast(),
                length,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    #[cfg(not(target_os = "linux"))]
    let _ = (start, bytes);
}

/// Zeroed working memory that starts on a cache line.
pub struct Scratch<T> {
    data: Vec<T>,
    start: usize,
    len: usize,
}

impl<T: Copy + Default> Scratch<T> {
    /// Elements in a cache line.
    pub const LINE: usize = CACHE_LINE / size_of::<T>();

    pub fn new(len: usize) -> Self {
        let mut data = Vec::new();
        let room = len.saturating_add(Self::LINE);
        if fallibly(|| data.try_reserve_exact(room)).is_err() {
            let megabytes = room.saturating_mul(size_of::<T>()).div_ceil(1_000_000);
            panic!("out of memory: a filter needs {megabytes} MB to work in");
        }
        data.resize(room, T::default());
        let start = data.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        Self { data, start, len }
    }
}

impl<T> Deref for Scratch<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.data[self.start..][..self.len]
    }
}

impl<T> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.data[self.start..][..self.len]
    }
}
