//! Images as arrays of height, width and channel, the form that NumPy and OpenCV use.

use ndarray::{Array2, Array3, ArrayRef3, Axis};
use vsc_core::{Number, copy};

use super::{Image, RGB};

impl Image {
    /// An image from an array of height x width x channels in any layout, with the same values.
    ///
    /// One channel is grey and three are red, green and blue. A second or fourth is alpha. As with a
    /// file, grey gives three equal channels.
    ///
    /// ```
    /// use vsc_runtime::{Image, array};
    /// let pixels = array![[[10u8, 20, 30], [40, 50, 60]]];
    /// let mut image = Image::from_array3(&pixels);
    /// assert_eq!(image.channel("green"), array![[20.0, 50.0]]);
    /// assert_eq!(image.to_array3().mapv(vsc_runtime::pixel), pixels);
    ///
    /// image = Image::from_array3(&array![[[0.5, 128.0]]]);
    /// assert_eq!(image.to_array3(), array![[[0.5, 0.5, 0.5, 128.0]]]);
    /// ```
    ///
    /// # Panics
    /// If there are no channels, or more than four.
    #[track_caller]
    pub fn from_array3<T: Number>(array: &ArrayRef3<T>) -> Self {
        let (rows, cols, count) = array.dim();
        assert!(
            (1..=4).contains(&count),
            "an image has 1 to 4 channels along the last axis, but the array is {rows}x{cols}x{count}"
        );
        let channel =
            |index| vsc_core::rows::convert::widen(array.index_axis(Axis(2), index)).eval();
        let planes = if count < 3 {
            let grey = channel(0);
            vec![copy(&grey), copy(&grey), grey]
        } else {
            (0..3).map(channel).collect()
        };
        Self {
            alpha: count.is_multiple_of(2).then(|| channel(count - 1).into()),
            ..Self::from_planes(&RGB, planes)
        }
    }

    /// An array of height x width x channels, with alpha last if the image has it. Values are not
    /// rounded or clamped.
    pub fn to_array3(&self) -> Array3<f64> {
        let alpha = self.alpha.is_some().then(|| self.alpha());
        let planes: Vec<&Array2<f64>> = self.planes.iter().chain(&alpha).collect();
        let (rows, cols) = self.size();
        Array3::from_shape_fn((rows, cols, planes.len()), |(r, c, k)| planes[k][(r, c)])
    }
}
