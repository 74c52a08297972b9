use vsc_runtime::{self as rt, Array2, ArrayRef2, Image, Lazy, array};

fn picture() -> Image {
    Image::rgb(array![[10.0, 20.0]], array![[30.0, 40.0]], array![[50.0, 60.0]])
}

fn rounded(m: &Array2<f64>) -> Array2<f64> {
    m.mapv(f64::round)
}

#[test]
fn images() {
    let mut image: Image<Array2<f64>> = picture();
    assert_eq!((image.height(), image.width(), image.channel_count()), (1i32, 2i32, 3i32));
    assert!(image.has_channel("red") && !image.has_channel("hue"));
    assert_eq!(<Image>::default().width(), 0);
    image.channel_mut("red")[[0, 0]] = 1.0;
    let [green, blue]: [&mut ArrayRef2<f64>; 2] = image.channels_mut(["green", "blue"]);
    (green[[0, 0]], blue[[0, 0]]) = (2.0, 3.0);
    let first: Image = image.part(.., 0);
    assert_eq!(first, Image::rgb(array![[1.0]], array![[2.0]], array![[3.0]]));
    image.set_part(.., 1.., &first);
    image.fill_part(0, ..1, 9.0);
    assert_eq!(image.channel("blue"), &array![[9.0, 3.0]]);
    image.alpha_mut()[[0, 1]] = 5.0;
    assert_eq!((image.alpha(), image.alpha_at(0, 1)), (array![[255.0, 5.0]], 5.0));

    let bytes: Image<Array2<u8>> = image.map_channels(|plane| rt::map(plane, rt::pixel));
    let summed = image.zip_channels(&bytes, |a, b| rt::map((a, b), |(a, b)| a + f64::from(b)));
    assert_eq!(summed.channel("blue"), &array![[18.0, 6.0]]);
    let mut named = Image::named([("depth", array![[1]])]);
    named.only_channel_mut()[[0, 0]] = 2;
    assert_eq!(named.only_channel(), &array![[2]]);
}

#[test]
fn colour() {
    let image = picture();
    assert_eq!(rounded(&rt::grayscale(&image)), array![[26.0, 36.0]]);
    assert_eq!(rt::lazy::grayscale(&image).eval(), rt::grayscale(&image));
    let dull: Image = rt::saturation(&image, 0.0);
    assert_eq!(rounded(dull.channel("blue")), array![[26.0, 36.0]]);
    let lazy: Image<Lazy<'_, f64>> = rt::lazy::saturation(&image, 0.0);
    assert_eq!(&lazy.channel("blue").eval(), dull.channel("blue"));
    let hsv: Image = rt::hsv(&image);
    assert_eq!(rounded(hsv.channel("hue")), array![[149.0, 149.0]]); // 210 degrees, of 255
    assert_eq!(rounded(rt::rgb(&hsv).channel("red")), array![[10.0, 20.0]]);
    assert_eq!(rt::select_channels(&image, &["green"]).only_channel(), &array![[30.0, 40.0]]);
    assert_eq!(rt::histogram(&array![[7u8, 7]])[[0, 7]], 2i32);
    assert_eq!(rt::histograms(&image).channel("red")[[0, 10]], 1.0);
    assert_eq!(rt::equalize(&array![[10, 20]]), array![[0.0, 255.0]]);
}

#[test]
fn filters_and_geometry() {
    let ramp = array![[0u8, 1, 2]];
    assert_eq!(rounded(&rt::gaussian(&array![[5, 5]], 1.0)), array![[5.0, 5.0]]);
    assert_eq!(rt::lazy::gaussian(&ramp, 1.0).eval(), rt::gaussian(&ramp, 1.0));
    assert_eq!(rt::sobel(&ramp), array![[4.0, 8.0, 4.0]]);
    assert_eq!(rt::lazy::sobel(&ramp).eval(), array![[4.0, 8.0, 4.0]]);
    assert_eq!(rt::median(&array![[1u8, 9, 2]], 1i32), array![[1u8, 2, 2]]);
    assert_eq!(rt::rotate(&ramp, 180.0, false), array![[2.0, 1.0, 0.0]]);
    assert_eq!(rt::lazy::rotate(&ramp, 90.0, true).eval().dim(), (3, 1));
    assert_eq!(rt::resize(&array![[2]], 1i32, 2i32), array![[2.0, 2.0]]);
    let image = picture();
    assert_eq!(rt::rotate_image(&image, 180.0, false).channel("red"), &array![[20.0, 10.0]]);
    assert_eq!(rt::lazy::rotate_image(&image, 180.0, false).channel("red").eval(), array![[20.0, 10.0]]);
    assert_eq!(rt::flip_image(&image, "horizontal").channel("red"), &array![[20.0, 10.0]]);
    assert_eq!(rt::resize_image(&image, 1i32, 1i32).channel("red"), &array![[15.0]]);
}

#[test]
fn drawing_and_faces() {
    let draw_rect: fn(&mut Image, i32, i32, i32, i32, f64, f64, f64) = rt::draw_rect;
    let draw_text: fn(&mut Image, &str, i32, i32, f64, f64, f64) = rt::draw_text;
    let pixelize: fn(&mut Image, i32, i32, i32, i32) = rt::pixelize;
    let mut image = picture();
    pixelize(&mut image, 0, 0, 2, 1);
    assert_eq!(image.channel("red"), &array![[15.0, 15.0]]);
    draw_rect(&mut image, 0, 0, 2, 1, 1.0, 2.0, 3.0);
    assert_eq!(image.channel("green"), &array![[2.0, 2.0]]);

    let mut blank: Image = Image::rgb(rt::zeros(32, 32), rt::zeros(32, 32), rt::zeros(32, 32));
    let faces: Array2<i32> = rt::detect_faces(&blank);
    assert_eq!(faces.dim(), (0, 4));
    let found: rt::Result<(String, i32, i32, i32, i32)> = rt::recognize("no-such-folder", &blank);
    assert!(found.is_err());
    draw_text(&mut blank, "A", 4, 4, 255.0, 0.0, 0.0);
    assert!(rt::max(blank.channel("red")) > 0.0 && rt::max(blank.channel("green")) == 0.0);
    let _ = || -> rt::Result<()> { rt::show(&blank, "This would open a window") };
}

#[cfg(feature = "linalg")]
#[test]
fn linear_algebra() {
    let a = array![[2.0, 0.0], [0.0, 4.0]];
    assert_eq!((rt::inv as fn(&ArrayRef2<f64>) -> Array2<f64>)(&a), array![[0.5, 0.0], [0.0, 0.25]]);
    assert_eq!((rt::det as fn(&ArrayRef2<f64>) -> f64)(&a), 8.0);
    assert_eq!((rt::rank as fn(&ArrayRef2<f64>) -> i32)(&a), 2);
    let solve: fn(&ArrayRef2<f64>, &ArrayRef2<f64>) -> Array2<f64> = rt::solve;
    assert_eq!(solve(&a, &array![[2.0], [2.0]]), array![[1.0], [0.5]]);
}
