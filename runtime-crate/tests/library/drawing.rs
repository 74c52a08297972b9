use crate::support::*;
use vsc_runtime::{self as rt, Array2, Image, array, ndarray::s};

fn black(rows: usize, cols: usize) -> Image {
    let plane = Array2::zeros((rows, cols));
    Image::rgb(plane.clone(), plane.clone(), plane)
}

const EXTREMES: [i32; 6] = [i32::MIN, -1, 0, 2, 7, i32::MAX];

#[test]
fn rectangles_are_clipped_for_any_arguments() {
    for (x, width) in EXTREMES
        .into_iter()
        .flat_map(|x| EXTREMES.map(|width| (x, width)))
    {
        for (y, height) in EXTREMES
            .into_iter()
            .flat_map(|y| EXTREMES.map(|height| (y, height)))
        {
            let mut image = black(4, 5);
            rt::draw_rect(&mut image, x, y, width, height, 1.0, 2.0, 3.0);
            let span = |start: i32, len: i32| i64::from(start)..i64::from(start) + i64::from(len);
            let (rows, cols) = (span(y, height), span(x, width));
            for ((r, c), &blue) in image.channel("blue").indexed_iter() {
                let (r, c) = (r as i64, c as i64);
                let on_edge =
                    r == rows.start || r == rows.end - 1 || c == cols.start || c == cols.end - 1;
                assert_eq!(
                    blue == 3.0,
                    rows.contains(&r) && cols.contains(&c) && on_edge
                );
            }
            let before = image.channel("red").sum();
            rt::pixelize(&mut image, x, y, width, height);
            assert!((image.channel("red").sum() - before).abs() < 1e-9);
        }
    }
}

#[test]
fn ink_is_opaque_and_in_the_space_of_the_image() {
    let mut image = rt::hsv(&black(1, 2));
    image.alpha_mut().fill(0.0);
    rt::draw_rect(&mut image, 0, 0, 1, 1, 0.0, 255.0, 0.0);
    assert_eq!(
        (image.channel("hue"), image.alpha()),
        (&array![[85.0, 0.0]], array![[255.0, 0.0]])
    );
    let mut unknown = Image::named([("a", sample()), ("b", sample())]);
    assert_panics("channels are a, b", || {
        rt::draw_rect(&mut unknown, 0, 0, 1, 1, 0.0, 0.0, 0.0)
    });
}

#[test]
fn pixelize_averages_blocks_inside_the_rectangle_only() {
    let original = doubles((50, 50), 1);
    let mut image = Image::named([("gray", original.clone())]);
    rt::pixelize(&mut image, 3, 6, 40, 20);
    let mut expected = original.clone();
    for mut block in expected
        .slice_mut(s![6..26, 3..43])
        .exact_chunks_mut((5, 5))
    {
        let mean = block.mean().unwrap();
        block.fill(mean);
    }
    assert_close(image.only_channel(), &expected, 1e-12);
}

#[cfg(feature = "text")]
mod text {
    use super::*;

    fn written(text: &str, x: i32, y: i32) -> Array2<f64> {
        let mut image = black(40, 60);
        rt::draw_text(&mut image, text, x, y, 0.0, 255.0, 0.0);
        assert_eq!(image.channel("red").sum(), 0.0);
        image.channel("green").clone()
    }

    #[test]
    fn starts_at_its_top_left_corner_and_is_clipped() {
        let whole = written("Hg", 20, 10);
        assert!(whole.sum() > 5000.0);
        assert!((whole.slice(s![10..27, 20..42]).sum() - whole.sum()).abs() < 1e-6);
        assert_eq!(
            written("Hg", -5, -6).slice(s![..20, ..30]),
            whole.slice(s![16..36, 25..55])
        );
        for far in [i32::MIN, i32::MAX] {
            assert_eq!(
                written("a\nb", far, 0).sum() + written("a\nb", 0, far).sum(),
                0.0
            );
        }
    }

    #[test]
    fn has_many_scripts_and_several_lines() {
        let missing = written("\u{10FFFF}", 0, 0);
        assert!(missing.sum() > 0.0);
        assert!(
            ["é", "Ж", "λ", "ệ", "€"]
                .iter()
                .all(|letter| written(letter, 0, 0) != missing)
        );
        assert_eq!(written("\r\nA", 0, 0), written("A", 0, 16));
    }
}
