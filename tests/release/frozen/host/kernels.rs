use vsc_runtime::{self as rt, Array2, Border, Lazy, Matrix as _, array};

#[test]
fn maps() {
    let m = array![[1, 2, 3]];
    assert_eq!(rt::map((&m, rt::position()), |(v, (row, col))| v * 10 + row + col), array![[10, 21, 32]]);
    let lazy: Lazy<'_, f64> = rt::lazy::map(&m, f64::from);
    assert_eq!((lazy.height(), lazy.width(), lazy.eval()), (1i32, 3i32, array![[1.0, 2.0, 3.0]]));
    let mut total = 0;
    assert_eq!(rt::map_in_order(&m, |v| { total += v; total }), array![[1, 3, 6]]);
    let tried: rt::Result<Array2<bool>> = rt::try_map_in_order(&m, |v| Ok(v > 1));
    assert_eq!(tried.unwrap(), array![[false, true, true]]);
    let table: [i32; 256] = rt::table(|v: u8| i32::from(v) * 2);
    assert_eq!(table[255], 510);
    let mut updated = m.clone();
    rt::update(&mut updated, &m, |old, other| old + other);
    assert_eq!(updated, array![[2, 4, 6]]);
    let halvings = rt::map_while(
        &array![[1, 8, 100]],
        |n| ((), (n, 0)),
        |(), (n, count)| if n > 1 { (true, (n / 2, count + 1)) } else { (false, (n, count)) },
        |(), (_, count)| count,
    );
    assert_eq!(halvings, array![[0, 3, 6]]);
}

#[test]
fn neighbours() {
    let m = array![[1, 2, 3]];
    for (border, outside) in [(Border::Clamp, 1), (Border::Zero, 0), (Border::Wrap, 3), (Border::Mirror, 2)] {
        let left = array![[outside, 1, 2]];
        let windows: rt::Windows<_, 0, 1> = rt::window::<0, 1, _>(&m, border);
        assert_eq!(rt::map(windows, |w: rt::Window<'_, i32, 0, 1>| w.at(0, -1)), left);
        let around: rt::Around<'_, i32> = rt::around(&m, border);
        assert_eq!(rt::map(around, |a| a.at(0, -1)), left);
        assert_eq!(rt::correlate(&m, &array![[1, 0, 0]], border), left);
        assert_eq!(rt::convolute(&m, &array![[0, 0, 1]], border), left);
        assert_eq!(rt::lazy::correlate(&m, &array![[1, 0, 0]], border).eval(), left);
        assert_eq!(rt::lazy::convolute(&m, &array![[0, 0, 1]], border).eval(), left);
    }
    let mut pascal = array![[1, 0, 0, 0]];
    rt::iterate::<0, 1, _, _>(&mut pascal, 3i32, Border::Zero, (), |w, ()| w.at(0, -1) + w.at(0, 0));
    assert_eq!(pascal, array![[1, 3, 3, 1]]);
}

#[test]
fn rows_and_reductions() {
    let from = array![[1, 2, 3], [4, 5, 6]];
    let mut to = rt::zeros::<i32>(2, 3);
    let visited: i64 = rt::for_rows(&mut to, 0..2, 1..3, 1usize, |i: i32, to: &mut [i32]| {
        to.copy_from_slice(from.run(i, 0, 2));
        2i64
    });
    assert_eq!((visited, to), (4, array![[0, 1, 2], [0, 4, 5]]));
    assert_eq!((rt::sum(&from), rt::mean(&from), rt::min(&from), rt::max(&from)), (21i32, 3.5f64, 1i32, 6i32));
    assert_eq!(rt::count(&array![[true, false, true]]), 2i32);
}
