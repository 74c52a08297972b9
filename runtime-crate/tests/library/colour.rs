use crate::support::*;
use vsc_runtime::{self as rt, Array2, Image, array};

fn noise() -> Image<Array2<u8>> {
    Image::rgb(bytes((30, 37), 1), bytes((30, 37), 2), bytes((30, 37), 3))
}

#[test]
fn hsv_matches_colorsys() {
    let image = Image::rgb(
        array![[200, 10, 70, 0, 9]],
        array![[30, 250, 140, 0, 9]],
        array![[90, 120, 255, 0, 9]],
    );
    let hsv = rt::hsv(&image);
    assert_close(
        hsv.channel("hue"),
        &array![[240.0, 104.479166667, 153.918918919, 0.0, 0.0]],
        1e-9,
    );
    assert_close(
        hsv.channel("saturation"),
        &array![[216.75, 244.8, 185.0, 0.0, 0.0]],
        1e-9,
    );
    assert_eq!(
        hsv.channel("value"),
        array![[200.0, 250.0, 255.0, 0.0, 9.0]]
    );
}

#[test]
fn whole_numbers_come_back_from_hsv_even_a_turn_later() {
    let mut hsv = rt::hsv(&noise());
    let original = noise().map_channels(|plane| plane.mapv(f64::from));
    assert_eq!(rt::rgb(&hsv), original);
    hsv.channel_mut("hue").mapv_inplace(|hue| hue - 510.0);
    assert_eq!(rt::rgb(&hsv), original);
}

#[test]
fn grayscale_is_rec_601_and_keeps_greys() {
    let primaries = Image::rgb(
        array![[255, 0, 0]],
        array![[0, 255, 0]],
        array![[0, 0, 255]],
    );
    assert_eq!(rt::grayscale(&primaries), array![[76.245, 149.685, 29.07]]);
    let ramp = Array2::from_shape_fn((1, 256), |(_, c)| c as f64);
    assert_eq!(rt::grayscale(&Image::rgb(&ramp, &ramp, &ramp)), ramp);
    assert_eq!(rt::grayscale(&Image::named([("edges", &ramp)])), ramp);
    let wide = noise().map_channels(|plane| plane.mapv(f64::from));
    assert_eq!(rt::grayscale(&noise()), rt::grayscale(&wide));
}

#[test]
fn saturation_scales_the_distance_from_grey() {
    let (image, grey) = (noise(), rt::grayscale(&noise()));
    for name in ["red", "green", "blue"] {
        let own = image.channel(name).mapv(f64::from);
        assert_eq!(rt::saturation(&image, 0.0).channel(name), grey);
        assert_eq!(rt::saturation(&image, 1.0).channel(name), own);
        assert_close(
            rt::saturation(&image, 2.0).channel(name),
            &(2.0 * own - &grey),
            1e-12,
        );
    }
}

#[test]
fn channels_are_picked_or_converted_and_alpha_is_kept() {
    let mut image = noise();
    image.alpha_mut().fill(7.0);
    let picked = rt::select_channels(&rt::hsv(&image), &["gray", "blue", "value"]);
    assert_eq!(picked.channel("gray"), rt::grayscale(&image));
    assert_eq!(
        picked.channel("blue"),
        image.channel("blue").mapv(f64::from)
    );
    assert_eq!((picked.channel_count(), picked.alpha_at(0, 0)), (3, 7.0));
    assert_eq!(
        rt::rgb(&Image::named([("gray", sample())])),
        Image::rgb(sample(), sample(), sample())
    );
}

#[test]
fn a_channel_that_cannot_be_had_lists_those_there_are() {
    assert_panics("its channels are red, green, blue", || {
        rt::select_channels(&noise(), &["cyan"])
    });
    let partial = rt::select_channels(&noise(), &["red", "green"]);
    assert_panics("no channel `hue`", || rt::hsv(&partial));
    assert_panics("factor must be finite", || {
        rt::saturation(&noise(), f64::NAN)
    });
}
