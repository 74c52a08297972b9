use vsc_runtime::{Array2, ArrayRef2, Image, Result, array, ndarray::s};

/// One library, by each way into a crate.
macro_rules! library {
    ($name:ident { $($items:tt)* }) => {
        mod $name { $($items)* }

        #[test]
        fn $name() {
            let scalars: fn(i32, f64, bool, char, &str) -> String = $name::scalars;
            let cross_fade: fn(&ArrayRef2<f64>, &ArrayRef2<f64>, f64) -> Array2<f64> = $name::cross_fade;
            let set_corner: fn(&mut ArrayRef2<i32>, i32) = $name::set_corner;
            let own_copy: fn(&ArrayRef2<i32>) -> i32 = $name::own_copy;
            let parts: fn(&ArrayRef2<i32>) -> (i32, Array2<bool>, Array2<char>, Array2<String>) = $name::parts;
            let slope: fn(&ArrayRef2<i32>, i32) -> Array2<i32> = $name::slope;
            let brighter: fn(&Image) -> Image = $name::brighter;
            let blacken: fn(&mut Image) = $name::blacken;
            let caption: fn(&mut Image) = $name::caption;
            let twice_red_sum: fn(&str) -> Result<i32> = $name::twice_red_sum;
            let store: fn(&ArrayRef2<f64>, &str) -> Result<()> = $name::store;

            assert_eq!(scalars(1, 2.0, true, 'c', "s"), "12.0truecs");
            let plane = array![[0.0, 4.0], [8.0, 12.0]];
            assert_eq!(cross_fade(&plane, &plane.t(), 0.25), array![[0.0, 5.0], [7.0, 12.0]]);
            let mut m = array![[1, 2, 4, 8]];
            assert_eq!(slope(&m, 10), array![[-60, 30, 60, -30]]);
            set_corner(&mut m.slice_mut(s![.., 1..;2]), 0);
            assert_eq!(own_copy(&m), 17);
            assert_eq!(parts(&m), (4, array![[false, false, true, true]], array![['a']], array![["b".to_owned()]]));
            let mut image = brighter(&Image::rgb(plane.clone(), plane.clone(), plane.clone()));
            blacken(&mut image);
            assert_eq!(image.channel("red"), &array![[0.0, 5.0], [9.0, 13.0]]);
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("plane.png");
            let path = path.to_str().unwrap();
            assert!(twice_red_sum(path).is_err());
            store(&plane, path).unwrap();
            assert_eq!(twice_red_sum(path).unwrap(), 48);
        }
    };
}

library!(included { vsc_macros::include_vsc!("frozen/host/programs/library.vsc"); });
library!(built { include!(concat!(env!("OUT_DIR"), "/library.rs")); });
library!(emitted_by_the_release { include!("released/library.opt.rs"); });
library!(emitted_by_the_release_unoptimised { include!("released/library.no-opt.rs"); });
library!(built_by_the_release { include!("released/library.build.rs"); });

vsc_macros::vscode! {
    /// Names that are not reserved, and forms that Rust splits into other tokens.
    func range(int matrix long, int var) -> int matrix {
        char byte = 'a';
        return long .* long + [1 -1, (var) - -1] + (int) byte;
    }
}

#[test]
fn inline() {
    let range: fn(&ArrayRef2<i32>, i32) -> Array2<i32> = range;
    assert_eq!(range(&array![[1, 2]], 3), array![[98, 105]]);
    vsc_macros::vscode!(r"func greeting() -> string { return “hello”; }");
    assert_eq!(greeting(), "hello");
}

macro_rules! other_languages {
    ($cube:path, $big:path, $low_bits:path, $shifted:path, $collatz_steps:path) => {
        assert_eq!(($cube as fn(f64) -> f64)(2.0), 8.0);
        assert_eq!(($big as fn() -> i64)(), 8_000_000_000);
        assert_eq!(($low_bits as fn(i32) -> i32)(13), 5);
        assert_eq!(($shifted as fn(&ArrayRef2<i32>) -> Array2<i32>)(&array![[1, 2, 3]]), array![[2, 3, 1]]);
        assert_eq!(($collatz_steps as fn(i32) -> i32)(7), 16);
    };
}

#[test]
fn other_languages_included() {
    vsc_macros::include_vsc!("frozen/host/programs/folder/cube.mcv");
    vsc_macros::include_vsc!("frozen/host/programs/folder/below/bits.sip");
    vsc_macros::include_vsc!("frozen/host/programs/folder/shift.mpl");
    vsc_macros::include_vsc!("frozen/host/programs/folder/steps.fb");
    other_languages!(cube, big, low_bits, shifted, collatz_steps);
}

mod cube { include!(concat!(env!("OUT_DIR"), "/cube.rs")); }
mod bits { include!(concat!(env!("OUT_DIR"), "/below/bits.rs")); }
mod shift { include!(concat!(env!("OUT_DIR"), "/shift.rs")); }
mod steps { include!(concat!(env!("OUT_DIR"), "/steps.rs")); }
mod unnamed { include!(concat!(env!("OUT_DIR"), "/elsewhere/unnamed.rs")); }
mod script { include!(concat!(env!("OUT_DIR"), "/script.rs")); }

#[test]
fn other_languages_built() {
    other_languages!(cube::cube, cube::big, bits::low_bits, shift::shifted, steps::collatz_steps);
    assert_eq!(unnamed::low_bits(9), 1);
}

#[test]
#[should_panic(expected = "1x2")]
fn statements_become_run_and_a_bad_index_panics() {
    (script::run as fn())();
}
