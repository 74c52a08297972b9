//! The `Image` type and the `image` crate's buffers.

use vsc_runtime::image::{GrayImage, ImageBuffer, LumaA, Rgb, RgbImage};
use vsc_runtime::{self as rt, Array2, Image, array};

use crate::support::*;

fn sample() -> Image {
    let red = array![[1.0, 2.0], [3.0, 4.0]];
    Image::rgb(red.clone(), &red * 10.0, -red)
}

#[test]
fn alpha_is_opaque_until_written_and_copies_do_not_share_writes() {
    let mut image = sample();
    assert_eq!(image.alpha(), Array2::from_elem((2, 2), 255.0));
    image.alpha_mut();
    assert_eq!(image, sample());
    let copy = image.clone();
    image.alpha_mut()[[0, 1]] = 7.5;
    assert_eq!((image.alpha_at(0, 1), copy.alpha_at(0, 1)), (7.5, 255.0));
    assert_ne!(image, copy);
}

#[test]
fn slices_carry_alpha() {
    let mut image = sample();
    image.alpha_mut().assign(&array![[5.0, 6.0], [7.0, 8.0]]);
    let bottom = image.part(1, ..);
    assert_eq!(bottom.channel("green"), array![[30.0, 40.0]]);
    let mut target = sample();
    target.set_part(0, .., &bottom);
    assert_eq!(target.channel("red"), array![[3.0, 4.0], [3.0, 4.0]]);
    assert_eq!(target.alpha(), array![[7.0, 8.0], [255.0, 255.0]]);
}

#[test]
fn channels_of_several_images_zip_and_can_be_written_together() {
    let mut image = sample();
    let [blue, red] = image.channels_mut(["blue", "red"]);
    std::mem::swap(&mut blue[[0, 0]], &mut red[[0, 0]]);
    let ints = sample().map_channels(|channel| channel.mapv(|value| value as i32));
    let sum = image.zip_channels((&sample(), &ints), |a, (b, c)| a + b + c.mapv(f64::from));
    assert_eq!(sum.channel("red"), array![[1.0, 6.0], [9.0, 12.0]]);
}

#[test]
fn misuse_panics_with_the_details() {
    let cases: [(fn(), _); 5] = [
        (
            || _ = sample().channel("hue"),
            "no channel `hue`; its channels are red, green, blue",
        ),
        (|| _ = sample().only_channel(), "one channel"),
        (
            || _ = sample().alpha_at(2, -1),
            "index [2, -1] is outside a 2x2 matrix",
        ),
        (
            || _ = Image::rgb(array![[1]], array![[1]], array![[1, 2]]),
            "1x1 and 1x2",
        ),
        (
            || _ = sample().zip_channels(&Image::named([("gray", array![[1]])]), |a, _| a),
            "numbers of channels: 3 and 1",
        ),
    ];
    for (misuse, words) in cases {
        let message = std::panic::catch_unwind(misuse)
            .unwrap_err()
            .downcast::<String>()
            .unwrap();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn buffers_split_and_merge_as_the_naive_loop_does() {
    for width in [1, 15, 64, 131] {
        let buffer = photo(width, 3);
        let (r, g, b) = rt::split_buffer::<u8>(buffer.clone());
        assert_eq!(rt::merge_buffer(&r, &g, &b), buffer);
        assert_eq!([r, g, b], planes(&buffer, width));
        let buffer = transparent_photo(width, 3);
        assert_eq!(
            Image::<Array2<i16>>::from_buffer(buffer.clone()).to_buffer(),
            buffer.into()
        );
    }
}

#[test]
fn deep_grey_and_empty_buffers_convert() {
    let deep: Image = Image::from_buffer(ImageBuffer::from_pixel(1, 1, LumaA([129u16, 0xff00])));
    assert_eq!(
        (deep.channel("blue")[[0, 0]], deep.alpha_at(0, 0)),
        (1.0, 254.0)
    );
    let floats = rt::split_buffer::<i32>(ImageBuffer::from_pixel(1, 1, Rgb([0.2f32, 2.0, -1.0])));
    assert_eq!(floats, (array![[51]], array![[255]], array![[0]]));
    let grey = Image::named([("gray", array![[1, 2]])]).to_buffer();
    assert_eq!(grey, GrayImage::from_raw(2, 1, vec![1, 2]).unwrap().into());
    for (width, height) in [(0, 0), (0, 3), (3, 0)] {
        let (r, g, b) = rt::split_buffer::<f64>(RgbImage::new(width, height));
        assert_eq!(rt::merge_buffer(r, g, b).dimensions(), (width, height));
    }
}
