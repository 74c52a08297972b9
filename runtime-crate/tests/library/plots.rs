//! Where a chart puts its marks.

use crate::support::*;
use vsc_runtime::{self as rt, Array2, Image, array};

/// The row and the column of each pixel in the first colour of the palette.
fn marks(chart: &Image) -> Vec<(usize, usize)> {
    let (red, blue) = (chart.channel("red"), chart.channel("blue"));
    let marked = red
        .indexed_iter()
        .filter(|&(at, &red)| red == 0.0 && blue[at] == 178.0);
    marked.map(|(at, _)| at).collect()
}

#[test]
fn a_line_rises_to_the_right_and_breaks_at_nan() {
    let x = array![[0.0, 1.0, 2.0, 3.0, 4.0]];
    let y = array![[0.0], [1.0], [f64::NAN], [3.0], [4.0]];
    let marks = marks(&rt::plot(&x, &y, "", "", ""));
    let (lower_left, upper_right): (Vec<_>, Vec<_>) = marks.iter().partition(|at| at.1 < 600);
    assert!(lower_left.len() > 400 && lower_left.iter().all(|&&(r, c)| r > 500 && c < 400));
    assert!(upper_right.len() > 400 && upper_right.iter().all(|&&(r, c)| r < 300 && c > 800));
}

#[test]
fn bars_are_as_tall_as_their_values() {
    let marks = marks(&rt::bar(
        &array![[1.0, 2.0]],
        &array![[1.0, 3.0]],
        "",
        "",
        "",
    ));
    let height = |column| marks.iter().filter(|at| at.1 == column).count();
    assert!(height(350) > 200 && height(900).abs_diff(3 * height(350)) <= 3);
}

#[test]
fn odd_data_makes_a_chart_or_a_clear_error() {
    let long = "a long title ".repeat(40);
    for values in [[f64::MIN, f64::MAX], [5e-324, 0.0], [1e17, 1e17]] {
        let v = array![values];
        assert!(!marks(&rt::scatter(&v, &v, &long, "", &long)).is_empty());
    }
    let wide = rt::heatmap(&array![[f64::MIN, f64::NAN, f64::MAX]], "", "", "");
    assert_eq!(
        [200, 600, 900].map(|c| wide.channel("red")[[390, c]]),
        [68.0, 255.0, 253.0]
    );
    let none = Array2::zeros((1, 0));
    assert!(marks(&rt::bar(&none, &none, "", "", "")).is_empty());
    assert_panics("x has 2 elements", || {
        rt::plot(&array![[1.0, 2.0]], &sample(), "", "", "")
    });
}
