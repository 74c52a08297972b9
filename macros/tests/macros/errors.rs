//! Errors name the place in the Rust file.

use std::cell::Cell;
use std::panic;

use vsc_runtime::array;

#[test]
fn compile_errors_underline_their_tokens() {
    trybuild::TestCases::new().compile_fail("tests/errors/*.rs");
}

const LINE_BEFORE: u32 = line!();
vsc_macros::vscode! {
    func fail(int kind, int matrix m) -> int {
        if (kind == 0) { return m[5, 0]; }
        if (kind == 1) { return 1 / (kind - 1); }
        if (kind == 2) { return sum(m * m); }
        if (kind == 3) { return sum(m + transpose(m)); }
        if (kind == 4) { return sum(clamp(m, transpose(m), 9)); }
        if (kind == 5) { return rows(ones(1, -kind)); }
        return 2147483647 + kind;
    }
}

#[test]
fn a_panic_names_the_line_inside_the_macro() {
    thread_local!(static LINE: Cell<Option<u32>> = const { Cell::new(None) });
    let earlier_hook = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        LINE.set(
            info.location()
                .filter(|at| at.file() == file!())
                .map(|at| at.line()),
        );
        earlier_hook(info);
    }));
    // Overflow is an error only where the host checks for it.
    let kinds = if cfg!(debug_assertions) { 0..7 } else { 0..6 };
    for kind in kinds {
        assert!(panic::catch_unwind(|| fail(kind, &array![[1, 2]])).is_err());
        assert_eq!(LINE.take(), Some(LINE_BEFORE + 3 + kind as u32));
    }
}
