use super::{SIZES, assert_any_order, mask, parts};
use crate::support::{assert_panics, bytes, column_major, doubles};
use vsc_runtime::{self as rt, Array2, array};

/// The extreme under the footprint, or under its mirror image if `sign` is -1.
fn extreme<T: Copy>(
    m: &Array2<T>,
    footprint: &Array2<bool>,
    sign: isize,
    pick: fn(T, T) -> T,
) -> Array2<T> {
    let moved = |at: usize, index: usize, len: usize| {
        at.wrapping_add_signed(sign * (index as isize - (len as isize - 1) / 2))
    };
    Array2::from_shape_fn(m.dim(), |(r, c)| {
        let under = footprint.indexed_iter().filter(|(_, set)| **set);
        let values = under.filter_map(|((i, j), _)| {
            m.get((
                moved(r, i, footprint.nrows()),
                moved(c, j, footprint.ncols()),
            ))
        });
        values.copied().reduce(pick).unwrap_or(m[(r, c)])
    })
}

#[test]
fn erosion_and_its_kin_match_the_definition() {
    let rectangles =
        [(1, 1), (2, 2), (3, 17), (12, 3), (21, 1)].map(|size| Array2::from_elem(size, true));
    let others = [
        mask((5, 8), 150),
        mask((9, 3), 40),
        array![[false, false, false, false, true]],
    ];
    for footprint in rectangles.iter().chain(&others) {
        for size in SIZES {
            let (m, wide) = (bytes(size, 1), doubles(size, 2));
            let eroded = extreme(&m, footprint, 1, u8::min);
            assert_eq!(rt::erode(column_major(&m), footprint), eroded);
            assert_eq!(
                rt::erode(m.mapv(f64::from), footprint),
                eroded.mapv(f64::from)
            );
            assert_eq!(
                rt::opening(&m, footprint),
                extreme(&eroded, footprint, -1, u8::max)
            );
            let dilated = extreme(&wide, footprint, 1, f64::max);
            assert_eq!(rt::dilate(&wide, footprint), dilated);
            assert_eq!(
                rt::closing(&wide, footprint),
                extreme(&dilated, footprint, -1, f64::min)
            );
            assert_any_order(&rt::lazy::opening(&m, footprint));
        }
    }
}

#[test]
fn extremes_of_masks_wide_numbers_and_nothing() {
    let (shift, pair) = (array![[false, false, true]], array![[true, true]]);
    assert_eq!(
        rt::dilate(array![[true, true]], &shift),
        array![[true, false]]
    );
    assert_eq!(
        rt::erode(array![[true, false]], &shift),
        array![[false, true]]
    );
    assert_eq!(
        rt::erode(array![[i64::MAX, i64::MAX - 1, i64::MIN]], &pair),
        array![[i64::MAX - 1, i64::MIN, i64::MIN]]
    );
    assert_eq!(
        rt::erode(array![[f64::NAN, 0.5]], &pair),
        array![[0.5, 0.5]]
    );
    assert_panics("this 1x1 one has none", || {
        rt::erode(array![[1]], array![[false]])
    });
}

#[test]
fn holes_are_the_background_that_misses_the_edge() {
    for size in SIZES {
        for share in [0, 90, 110, 180, 256] {
            let m = mask(size, share);
            let (background, _) = parts(&m.mapv(|set| !set), false);
            let on_edge =
                |(r, c): (usize, usize)| r == 0 || c == 0 || r + 1 == size.0 || c + 1 == size.1;
            let outer: Vec<i32> = background
                .indexed_iter()
                .filter(|&(at, _)| on_edge(at))
                .map(|(_, &part)| part)
                .collect();
            assert_eq!(
                rt::fill_holes(&m),
                background.mapv(|part| part == 0 || !outer.contains(&part))
            );
        }
    }
}

#[test]
fn distances_are_exact_near_and_far() {
    let sparse =
        |size, holes: &[(usize, usize)]| Array2::from_shape_fn(size, |at| !holes.contains(&at));
    let far = [
        sparse(
            (70, 700),
            &[(0, 3), (69, 40), (33, 500), (33, 520), (2, 699)],
        ),
        sparse((500, 9), &[(31, 0), (480, 8)]),
        sparse((3, 200), &[]),
    ];
    for m in SIZES
        .iter()
        .flat_map(|&size| [mask(size, 0), mask(size, 245)])
        .chain(far)
    {
        let holes: Vec<_> = m
            .indexed_iter()
            .filter(|(_, set)| !**set)
            .map(|(at, _)| at)
            .collect();
        let nearest = Array2::from_shape_fn(m.dim(), |(r, c)| {
            let squares = holes
                .iter()
                .map(|hole| hole.0.abs_diff(r).pow(2) + hole.1.abs_diff(c).pow(2));
            if m[(r, c)] {
                squares
                    .min()
                    .map_or(f64::INFINITY, |square| (square as f64).sqrt())
            } else {
                0.0
            }
        });
        assert_eq!(rt::distance(&m), nearest);
    }
}
