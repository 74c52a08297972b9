use std::fmt::Debug;
use std::hash::Hash;

use vsc_runtime::ndarray::{ArrayView2, ArrayViewMut2};
use vsc_runtime::{self as rt, Array2, ArrayRef2, Border, Image, Lazy, Matrix, Reader, Source, Style, array};

#[test]
fn traits_hold_for_their_types() {
    macro_rules! holds {
        ($bound:path: $($ty:ty),*) => {{ fn holds<T: $bound>() {} $(holds::<$ty>();)* }};
    }
    holds!(rt::Value: bool, char, u8, i16, i32, u32, i64, f64, String);
    holds!(rt::Element: bool, char, u8, i16, i32, i64, f64);
    holds!(rt::Number: u8, i16, i32, i64, f64);
    holds!(rt::Wide: i32, i64, f64);
    holds!(rt::Integer: i32, i64);
    holds!(rt::Printable: bool, char, u8, i16, i32, u32, i64, f64, &str, String, Array2<String>, &ArrayRef2<f64>);
    holds!(rt::Span: i32, std::ops::RangeFull, std::ops::RangeFrom<i32>, std::ops::RangeTo<i32>, std::ops::Range<i32>,
        std::ops::RangeInclusive<i32>, std::ops::RangeToInclusive<i32>);
    holds!(rt::Tally: (), i64);
    holds!(rt::Targets: (), &mut Array2<u8>, &mut ArrayRef2<f64>, (&mut Array2<u8>, &mut Array2<f64>));
    holds!(rt::Variables: (), bool, char, u8, i8, i16, i32, u32, i64, f64, (i32, f64), (u8, u8, u8, u8, u8, u8, u8, u8));
    holds!(rt::Input: (), rt::Position, &Array2<u8>, rt::Around<'static, f64>, rt::Windows<&Array2<u8>, 1, 1>,
        (rt::Position, (), (), (), (), (), (), &Array2<bool>));
    holds!(Source: Array2<u8>, &Array2<f64>, &mut Array2<i32>, &ArrayRef2<char>, ArrayView2<i16>, ArrayViewMut2<i64>, Lazy<bool>);
    holds!(Matrix<i32>: Array2<i32>);
    holds!(Copy: Border, Style, rt::Position, rt::Around<f64>, rt::Window<u8, 1, 1>, rt::program::Kind, rt::program::Program, rt::program::Allocator);
    holds!(Debug: Border, Style, Image, Lazy<u8>, rt::Error, rt::Depth, rt::Position, rt::program::Kind, rt::program::Arguments);
    holds!(Eq: Border, Style, rt::program::Kind);
    holds!(Hash: Border);
    holds!(Clone: Image, rt::Error);
    holds!(Send: Image, rt::Error);
    holds!(Sync: Image, rt::Error, Lazy<u8>);
    holds!(std::error::Error: rt::Error);
    holds!(std::alloc::GlobalAlloc: rt::program::Allocator);

    // What a caller's generic code may rely on.
    fn generic<T: rt::Wide>(m: &ArrayRef2<T>) -> (f64, u8, bool) {
        let total = rt::sum(rt::lazy::map(m, |v| v));
        (total.to_f64(), rt::max(&rt::product(m, &rt::transpose(m))).to_pixel(), total > T::default())
    }
    assert_eq!(generic(&array![[10, 20]]), (30.0, 255, true));
}

#[test]
fn making() {
    let m = array![[1, 2], [3, 4]];
    assert_eq!((rt::zeros::<i32> as fn(i32, i32) -> Array2<i32>)(1, 2), array![[0, 0]]);
    assert_eq!((rt::filled::<char> as fn(i32, i32, char) -> Array2<char>)(1, 1, 'a'), array![['a']]);
    assert_eq!((rt::eye::<f64> as fn(i32, i32) -> Array2<f64>)(1, 2), array![[1.0, 0.0]]);
    assert_eq!((rt::from_rows::<i32> as fn(usize, usize, &[i32]) -> Array2<i32>)(2, 2, &[1, 2, 3, 4]), m);
    let [copy, transpose]: [fn(&ArrayRef2<i32>) -> Array2<i32>; 2] = [rt::copy, rt::transpose];
    assert_eq!((copy(&m.t()), transpose(&m)), (array![[1, 3], [2, 4]], array![[1, 3], [2, 4]]));
    let [hcat, vcat, product]: [fn(&ArrayRef2<i32>, &ArrayRef2<i32>) -> Array2<i32>; 3] = [rt::hcat, rt::vcat, rt::product];
    assert_eq!(hcat(&m, &array![[5], [6]]), array![[1, 2, 5], [3, 4, 6]]);
    assert_eq!(vcat(&m, &array![[5, 6]]), array![[1, 2], [3, 4], [5, 6]]);
    assert_eq!(product(&m, &m), array![[7, 10], [15, 22]]);
    assert_eq!(rt::matrix_power(&m, 2i32), array![[7, 10], [15, 22]]);
    assert_eq!(rt::reshape(&m, 1i32, 4i32), array![[1, 2, 3, 4]]);
    assert_eq!(rt::flip(&m, "horizontal"), array![[2, 1], [4, 3]]);
    assert!(rt::equal(&m, &m) && !rt::equal(&m, &m.t()));
}

#[test]
fn indexing() {
    let mut m = array![[1, 2, 3], [4, 5, 6]];
    m.set(m.at(0i32, 0i64), 0, 9);
    let mut column: ArrayViewMut2<i32> = m.part_mut(.., 2);
    column.overwrite(&array![[7], [8]]);
    let row: ArrayView2<i32> = m.part(1.., ..=2);
    assert_eq!(row, array![[9, 5, 8]]);
    assert_eq!((m.height(), m.width()), (2i32, 3i32));
    assert!(m.covers(0..2, 1..3) && !m.covers(0..3, 0..1));
    assert_eq!(m.run(0i32, 1i32, 2usize), &[2, 7]);

    let turned = m.t();
    assert_eq!(Source::size(&turned), (3usize, 2usize));
    let mut reader: Box<dyn Reader<i32> + '_> = turned.reader();
    let mut out = [0; 2];
    reader.read_into(1usize, &mut out);
    assert_eq!((reader.row(0usize), out), (&[1, 9][..], [2, 5]));
    assert_eq!(Source::stored(&m), Some(m.view()));
    assert!(Source::wait(&m).is_ok());
}

#[test]
fn scalars() {
    assert_eq!((rt::div(-7i32, 2), rt::rem(-7i64, 2), rt::int_pow(2i32, 5i32), rt::int_pow(2i64, 5i64)), (-3, -1, 32, 32));
    assert_eq!((rt::minimum(1.0, 2.0), rt::maximum(1.0, 2.0)), (1.0f64, 2.0f64));
    assert_eq!((rt::pixel(2.5), rt::pixel(300), rt::pixel(-1i16)), (2u8, 255, 0));
    assert_eq!((rt::parse_int("12"), rt::parse_double("1.5"), rt::char_from(97i32)), (12i32, 1.5f64, 'a'));
    assert_eq!((Border::named("mirror"), Border::default()), (Border::Mirror, Border::Clamp));
    assert_eq!(rt::text(&array![[1.0, 2.0]], Style::Vscode), "[1.0, 2.0]");
    for style in [Style::Facelab, Style::Matcv, Style::Sip, Style::Mpl, Style::Board] {
        assert_eq!(rt::text("text", style), "text");
    }
    let _: fn() -> ! = rt::exit;
    let _: fn(std::fmt::Arguments<'_>, bool) = rt::print_arguments;
    let _depth: rt::Depth = rt::Depth::enter();
    rt::sleep(0i32);
    rt::print!("{}", "");
    rt::println!();
}

#[test]
fn checks_panic_only_when_they_fail() {
    let checks: [fn(i32); 4] = [
        |n| rt::require(n == 1, "one"),
        |n| rt::expect_shape((n, 1), (1, 1), "it"),
        |n| rt::expect_within((n, 1), (1, 1)),
        |n| rt::expect_part((1, 1), ..n, 0),
    ];
    for check in checks {
        check(1);
        assert!(std::panic::catch_unwind(|| check(2)).is_err());
    }
}

#[test]
fn programs() {
    use rt::program::{Arguments, Kind, Program};
    let params = &[("s", Kind::String), ("n", Kind::Int), ("x", Kind::Double), ("b", Kind::Bool)];
    let program = Program { source: "a.vsc", about: "About.", params, file: file!(), lines: &[(1u32, 1u32, 1u32)] };
    assert_eq!(program.params.len(), 4);
    // Running takes over the process, which the generated executables of the sample do.
    let _ = || -> std::process::ExitCode {
        program.run(|args: &Arguments| -> rt::Result<i32> {
            let _: (&str, i32, f64, bool) = (args.string(0), args.int(1), args.double(2), args.bool(3));
            Ok(0)
        })
    };
}
