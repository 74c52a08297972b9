//! The items of a list, by a program's signed indices.

use crate::Value;
use ndarray::Array2;

pub trait Sealed<T>: AsRef<[T]> + AsMut<[T]> {}

/// Indexing of vectors and slices whose errors give the index and the length. Import it as
/// `List as _`.
///
/// ```
/// use vsc_runtime::{self as rt, List as _};
/// let mut xs = vec![1, 2, 3];
/// xs.set_item(0, xs.item(2) + xs.length());
/// assert_eq!((rt::pop(&mut xs), xs), (3, vec![6, 2]));
/// ```
///
/// # Panics
/// Each method that takes an index panics if there is no item there.
pub trait List<T>: Sealed<T> {
    /// The number of items.
    #[inline]
    fn length(&self) -> i32 {
        self.as_ref().len() as i32
    }

    /// The item at `index`.
    #[inline]
    #[track_caller]
    fn item(&self, index: i32) -> &T {
        let items = self.as_ref();
        &items[position(index, items.len())]
    }

    /// The item at `index`, to be changed.
    #[inline]
    #[track_caller]
    fn item_mut(&mut self, index: i32) -> &mut T {
        let items = self.as_mut();
        &mut items[position(index, items.len())]
    }

    /// Replaces the item at `index`.
    #[inline]
    #[track_caller]
    fn set_item(&mut self, index: i32, item: T) {
        *self.item_mut(index) = item;
    }
}

impl<T> Sealed<T> for [T] {}
impl<T> List<T> for [T] {}
// Without a dereference in between, the arguments of `set_item` may read the vector.
impl<T> Sealed<T> for Vec<T> {}
impl<T> List<T> for Vec<T> {}

/// The items as a matrix of one row.
#[track_caller]
pub fn row_of<T: Value>(items: &[T]) -> Array2<T> {
    crate::from_rows(1, items.len(), items)
}

/// Removes the last item and gives it.
///
/// # Panics
/// If there is none.
#[inline]
#[track_caller]
pub fn pop<T>(list: &mut Vec<T>) -> T {
    list.pop()
        .expect("cannot pop an empty list; test `length(list) > 0` first")
}

#[inline]
#[track_caller]
fn position(index: i32, length: usize) -> usize {
    if index as usize >= length {
        no_item(index, length);
    }
    index as usize
}

#[cold]
#[track_caller]
fn no_item(index: i32, length: usize) -> ! {
    match length {
        0 => panic!("index {index} is outside an empty list; `push` adds an item"),
        _ => panic!(
            "index {index} is outside a list of length {length}; its indices are 0 to {}",
            length - 1
        ),
    }
}
