//! `include_vsc!` takes each language.

use vsc_macros::include_vsc;
use vsc_runtime::array;

include_vsc!("tests/programs/steps.fb");
include_vsc!("tests/programs/cube.mcv");
include_vsc!("tests/programs/mask.sip");
include_vsc!("tests/programs/shift.mpl",);

#[test]
fn each_language_gives_functions() {
    assert_eq!(collatz_steps(27), 111);
    assert_eq!(cube(1.5), 3.375);
    assert_eq!(low_bits(29), 5);
    assert_eq!(shifted(&array![[1, 2, 3]]), array![[2, 3, 1]]);
}

#[test]
fn a_file_imports_from_its_own_folder() {
    include_vsc!("tests/programs/areas.vsc");
    assert_eq!(square_inches(2), 576);
}

#[test]
fn inline_code_imports_from_the_crate_root() {
    vsc_macros::vscode! {
        import "tests/programs/areas.vsc";
        func rest(int feet) -> int { return squareInches(feet) - FOOT; }
    }
    assert_eq!((rest(1), inches(3)), (132, 36));
}
