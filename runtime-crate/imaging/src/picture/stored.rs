//! Writing to and slicing images whose channels are in memory.

use ndarray::{Array2, ArrayRef2};

use super::zip::Channels;
use super::{Image, alpha, expect_one, index_of};
use vsc_core::span::Bounds;
use vsc_core::{Element, Matrix, Span};

impl<T: Element> Image<Array2<T>> {
    /// The channel of this name, to be written.
    ///
    /// # Panics
    /// If there is none. The message lists those that there are.
    #[track_caller]
    pub fn channel_mut(&mut self, name: &str) -> &mut ArrayRef2<T> {
        &mut self.planes[index_of(&self.names, name)]
    }

    /// Several channels, to be written together.
    ///
    /// # Panics
    /// If one is missing or is named twice.
    #[track_caller]
    pub fn channels_mut<const N: usize>(&mut self, names: [&str; N]) -> [&mut ArrayRef2<T>; N] {
        let mut indices = [0; N];
        for (index, name) in indices.iter_mut().zip(names) {
            *index = index_of(&self.names, name);
        }
        match self.planes.get_disjoint_mut(indices) {
            Ok(planes) => planes.map(|plane| &mut **plane),
            Err(_) => panic!("a channel is named twice among {}", names.join(", ")),
        }
    }

    /// The channel of a one-channel image, to be written.
    ///
    /// # Panics
    /// If there are several.
    #[track_caller]
    pub fn only_channel_mut(&mut self) -> &mut ArrayRef2<T> {
        expect_one(&self.names);
        &mut self.planes[0]
    }

    /// A copy of some rows and columns, with their alpha.
    ///
    /// ```
    /// use vsc_runtime::{Image, array};
    /// let mut image = Image::named([("gray", array![[1, 2, 3], [4, 5, 6]])]);
    /// let right = image.part(.., 2);
    /// image.set_part(.., 0, &right);
    /// image.fill_part(1, 1.., 0);
    /// assert_eq!(image.only_channel(), array![[3, 2, 3], [6, 0, 0]]);
    /// ```
    ///
    /// # Panics
    /// If the part is not inside the image.
    #[track_caller]
    pub fn part(&self, rows: impl Span, cols: impl Span) -> Self {
        let (rows, cols): (Bounds, Bounds) = (rows.into(), cols.into());
        let mut planes = Vec::with_capacity(self.planes.len());
        for plane in &self.planes {
            planes.push(vsc_core::copy(&plane.part(rows, cols)));
        }
        let mut part = self.with_planes(planes);
        if let Some(alpha) = &self.alpha {
            part.alpha = Some(alpha.part(rows, cols));
        }
        part
    }

    /// Replaces some rows and columns, and their alpha, with another image.
    ///
    /// # Panics
    /// If the part is not inside the image, or `from` has another shape or number of channels.
    #[track_caller]
    pub fn set_part(&mut self, rows: impl Span, cols: impl Span, from: &Self) {
        let (rows, cols): (Bounds, Bounds) = (rows.into(), cols.into());
        from.expect_count(self.planes.len());
        for (plane, from) in self.planes.iter_mut().zip(&from.planes) {
            plane.part_mut(rows, cols).overwrite(from);
        }
        let size = self.size();
        let from = (from.alpha.as_ref(), from.size());
        alpha::set_part((&mut self.alpha, size), (rows, cols), from);
    }

    /// Sets some rows and columns of every channel to `value`. Alpha stays as it is.
    ///
    /// # Panics
    /// If the part is not inside the image.
    #[track_caller]
    pub fn fill_part(&mut self, rows: impl Span, cols: impl Span, value: T) {
        let (rows, cols): (Bounds, Bounds) = (rows.into(), cols.into());
        for plane in &mut self.planes {
            plane.part_mut(rows, cols).fill(value);
        }
    }
}
