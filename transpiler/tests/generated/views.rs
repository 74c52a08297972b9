//! Slices are views, and inside loops nothing is allocated for rows, blocks and small matrices.

use vsc2rs::internal::compile::{Form, Options};

use crate::generate;

const HELPERS: &str = "
    func at(double matrix m, int i, int j) -> double { return m[j, i]; }
    func gap(double matrix a, double matrix b) -> double { double matrix d = a - b; return sum(d .* d); }
    func slope(double matrix y) -> double matrix { return [y[1, 0]; -y[0, 0]]; }
    image photo = loadImage(\"in.png\");
    double matrix m = photo.red / 3.0;
    int h, w = dim(m);";

/// The Rust from the first loop of these statements on, or all of it if they have none.
fn rust(statements: &str) -> String {
    let options = Options {
        form: Form::Executable,
        ..Options::default()
    };
    let code = generate(&format!("{HELPERS} {statements} print(m[0, 0]);"), &options);
    code[code.find("for ").unwrap_or(0)..].to_owned()
}

#[track_caller]
fn allocates_nothing(statements: &str, sign: &str) {
    let code = rust(statements);
    let makes = [
        "rt::copy",
        "rt::map",
        "rt::lazy",
        "rt::zeros",
        "rt::product",
        "rt::transpose",
        "Array2",
    ];
    assert!(
        code.contains(sign) && !makes.iter().any(|call| code.contains(call)),
        "{code}"
    );
}

#[test]
fn a_helper_reads_a_channel_or_a_slice_where_it_lies() {
    for plane in ["photo.green", "photo.green[1:, :]", "m[1:, :]"] {
        let code = rust(&format!(
            "for (int i = 0; i < h; i++) {{ for (int j = 0; j < w; j++) {{ m[i, j] = at({plane}, i, j); }} }}"
        ));
        assert!(!code.contains("rt::copy"), "{code}");
    }
}

#[test]
fn a_view_is_not_converted_to_another_storage() {
    let code = rust(
        "double matrix out = zeros(h, w);
        for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { out[i, j] = at(m[1:, :], i, j); } }
        save(out, \"out.png\");",
    );
    assert!(code.contains("= &m.part(1.., ..);"), "{code}");
}

#[test]
fn a_slice_is_copied_only_if_its_matrix_is_written_while_it_lives() {
    let between = |statement| {
        rust(&format!(
            "double matrix top = m[:2, :]; {statement} print(top[1, 1]); m[0, 0] = 1.0;"
        ))
    };
    assert!(!between("").contains("rt::copy"));
    assert!(between("m[1, 1] = 0.0;").contains("rt::copy"));
    assert!(between("top[0, 1] = 0.0;").contains("rt::copy"));
}

#[test]
fn a_product_reads_a_transposed_factor_in_place() {
    assert!(rust("double matrix t = transpose(m); print(t * m[:, 0]);").contains("m.t()"));
    let repeated = "double matrix t = transpose(m); while (m[0, 0] > 0.0) { print(t * t); }";
    assert!(rust(repeated).contains("rt::transpose"));
}

#[test]
fn rows_columns_and_blocks_make_no_temporaries() {
    let each = |body| format!("for (int i = 1; i < h; i++) {{ {body} }}");
    allocates_nothing(&each("m[i, :] -= 0.5 * m[i - 1, :];"), "for ");
    allocates_nothing(&each("print(gap(m[i, :], m[0, :]));"), "rt::sum_of");
    allocates_nothing(
        &each("double matrix c = m[:, i] - mean(m[:, i]); m[:, i] = c / sum(c .* c);"),
        "rt::sum_of",
    );
    allocates_nothing(
        &each("m[i:, i:] -= m[i:, i - 1] * m[i - 1, i:];"),
        "mul_add",
    );
}

#[test]
fn small_matrices_stay_on_the_stack_through_calls() {
    allocates_nothing(
        "double matrix y = [1.0; 0.0]; for (int t = 0; t < h; t++) { y += 0.1 * slope(y); } print(y);",
        "slope(y)",
    );
    allocates_nothing(
        "double matrix p = eye(4, 4); for (int t = 0; t < h; t++) { p = p * transpose(p); } print(p);",
        "rt::small::product",
    );
}

#[test]
fn an_overlapping_store_reuses_one_buffer() {
    allocates_nothing(
        "for (int i = 0; i < h; i++) { m[i, 1:] = m[i, :w - 1] + 1.0; }",
        "rt::renew",
    );
}

#[test]
fn whole_matrices_in_a_time_loop_stay_with_the_runtime() {
    assert!(rust("for (int t = 0; t < h; t++) { m = m * 0.5 + 1.0; }").contains("rt::update"));
}
