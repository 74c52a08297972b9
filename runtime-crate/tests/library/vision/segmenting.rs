use super::{SIZES, mask, parts};
use crate::support::{assert_close, assert_panics, bytes};
use vsc_runtime::{self as rt, Array2, array};

#[test]
fn labels_match_a_search() {
    for size in SIZES.into_iter().chain([(600, 500)]) {
        for share in [0, 100, 150, 256]
            .into_iter()
            .filter(|&share| size.0 < 600 || share == 100)
        {
            let m = mask(size, share);
            assert_eq!(rt::label(&m, 8), parts(&m, true));
            assert_eq!(rt::label(&m, 4), parts(&m, false));
        }
    }
    assert_panics("4 or 8, but is 6", || rt::label(array![[true]], 6));
}

#[test]
fn regions_match_the_definition() {
    let (values, kinds) = (bytes((20, 70), 3), [-4, 0, 2, 7, i32::MAX]);
    let scattered = bytes((20, 70), 4).mapv(|value| kinds[usize::from(value) % 5]);
    for labels in [
        scattered,
        parts(&mask((20, 70), 100), true).0,
        Array2::zeros((20, 70)),
    ] {
        let present: std::collections::BTreeSet<i32> =
            labels.iter().copied().filter(|&label| label > 0).collect();
        let rows = present.iter().map(|&wanted| {
            let places: Vec<_> = labels
                .indexed_iter()
                .filter(|(_, label)| **label == wanted)
                .map(|(at, _)| at)
                .collect();
            let area = places.len() as f64;
            let summary = |of: &dyn Fn((usize, usize)) -> usize| {
                let all = || places.iter().map(|&at| of(at) as f64);
                let least = all().fold(f64::MAX, f64::min);
                (
                    all().sum::<f64>() / area,
                    least,
                    all().fold(0.0, f64::max) - least + 1.0,
                )
            };
            let (r, c, v) = (
                summary(&|at| at.0),
                summary(&|at| at.1),
                summary(&|at| values[at].into()),
            );
            [area, r.0, c.0, r.1, c.1, r.2, c.2, v.0]
        });
        assert_close(
            &rt::regions_with(&labels, &values),
            &Array2::from(rows.collect::<Vec<_>>()),
            1e-12,
        );
        assert_eq!(rt::regions(&labels).dim(), (present.len(), 7));
    }
}

#[test]
fn otsu_depends_on_the_values_and_not_on_their_type() {
    let m = bytes((30, 30), 5);
    let level = rt::otsu(&m);
    assert_eq!(rt::otsu(m.mapv(f64::from)), level);
    assert_eq!(
        rt::otsu(m.mapv(|value| i32::from(value) * 16 - 1000)),
        level * 16.0 - 1000.0
    );
    assert_eq!(
        rt::otsu(array![[f64::NAN, 300.0, 302.0, 900.0, f64::INFINITY]]),
        302.0
    );
    assert_eq!(rt::otsu(array![[0.5, 0.5]]), 0.5);
    assert_panics("this 1x1 one has none", || rt::otsu(array![[f64::NAN]]));
    assert_panics("this 0x2 one has none", || {
        rt::otsu(Array2::<u8>::zeros((0, 2)))
    });
}

#[test]
fn level_ground_goes_to_the_nearer_marker() {
    let markers = array![[3, 0, 0, 0, 0, -1]];
    assert_eq!(
        rt::watershed(Array2::<f64>::zeros((1, 6)), &markers),
        array![[3, 3, 3, -1, -1, -1]]
    );
    assert_panics("1x1 and 1x6", || rt::watershed(array![[1]], &markers));
}

#[test]
fn canny_keeps_the_weak_edges_that_join_a_strong_one() {
    let m = bytes((90, 200), 6);
    let (weak, strong) = (
        rt::canny(&m, 1.0, 40.0, 40.0),
        rt::canny(&m, 1.0, 190.0, 190.0),
    );
    let (labels, count) = parts(&weak, true);
    let kept: Vec<i32> = labels
        .iter()
        .zip(&strong)
        .filter(|(_, strong)| **strong)
        .map(|(&label, _)| label)
        .collect();
    assert!(!kept.is_empty() && (1..=count).any(|label| !kept.contains(&label)));
    assert_eq!(
        rt::canny(&m, 1.0, 40.0, 190.0),
        labels.mapv(|label| kept.contains(&label))
    );
    for size in SIZES {
        assert_eq!(
            rt::canny(Array2::from_elem(size, 77), 2.0, 0.0, 0.0),
            Array2::from_elem(size, false)
        );
    }
    assert_panics("low must not be above high", || {
        rt::canny(&m, 1.0, 2.0, 1.0)
    });
}
