//! Each pass fires where it should, and not where it must not.

use vsc2rs::internal::compile::{Form, Options};

use crate::generate;

/// The optimiser's notes and the Rust, for statements that follow the loading of a photo.
fn explained(statements: &str, checked: bool) -> String {
    let text =
        format!("double matrix r, g, b = load(\"in.png\");\nint h, w = dim(r);\n{statements}");
    generate(
        &text,
        &Options {
            explain: true,
            form: Form::Executable,
            checked,
            ..Options::default()
        },
    )
}

#[track_caller]
pub fn fires(statements: &str, sign: &str) {
    let code = explained(statements, false);
    assert!(code.contains(sign), "no `{sign}` in\n{code}");
}

#[track_caller]
pub fn holds_back(statements: &str, sign: &str) {
    let code = explained(statements, false);
    assert!(!code.contains(sign), "`{sign}` in\n{code}");
}

const SHOW: &str = "print(m[1, 1]);";

#[test]
fn whole_numbers_are_stored_narrow() {
    fires("print(r[0, 0]);", "narrowed `r` to u8");
    fires(
        &format!("double matrix m = r - g; {SHOW}"),
        "narrowed `m` to i16",
    );
    fires(
        &format!("double matrix m = r .* g; {SHOW}"),
        "narrowed `m` to i32",
    );
    fires(
        &format!(
            "func f(double matrix a) -> double matrix {{ if (rows(a) > 1) {{ return a; }} return a + 1.0; }} double matrix m = f(r); {SHOW}"
        ),
        "ArrayRef2<u8>) -> Array2<i16>",
    );
}

#[test]
fn fractions_minus_zero_and_growing_values_stay_doubles() {
    holds_back(
        &format!("double matrix m = r * 0.5; {SHOW}"),
        "narrowed `m`",
    );
    holds_back(&format!("double matrix m = -r; {SHOW}"), "narrowed `m`");
    holds_back(
        &format!("double matrix m = r; for (int i = 0; i < h; i++) {{ m = m * 2.0; }} {SHOW}"),
        "narrowed `m`",
    );
}

#[test]
fn a_public_signature_stays_as_written() {
    let text = "func first(double matrix m) -> double { return m[0, 0]; }\ndouble matrix r, g, b = load(\"in.png\"); print(first(r));";
    let code = generate(text, &Options::default());
    assert!(
        code.contains("pub fn first(m: &ArrayRef2<f64>) -> f64")
            && code.contains("(m: &ArrayRef2<u8>) -> f64"),
        "{code}"
    );
}

#[test]
fn only_what_is_just_saved_is_rounded_early() {
    fires(
        "double matrix m = r * 0.3; save(m, \"out.png\");",
        "straight to bytes",
    );
    holds_back(
        &format!("double matrix m = r * 0.3; save(m, \"out.png\"); {SHOW}"),
        "straight to bytes",
    );
    holds_back(
        "save(hsv(image(r, g, b)) * 1.5, \"out.png\");",
        "straight to bytes",
    );
}

#[test]
fn producers_fuse_into_maps_stencils_and_reductions() {
    fires(
        &format!("double matrix t = r * 0.3 + g; double matrix m = t + b; {SHOW}"),
        "fused `t` into its reader, in one pass",
    );
    fires(
        &format!("double matrix t = correlate(r, [1, 2]); double matrix m = t * 0.3; {SHOW}"),
        "fused `t` into its reader, in one pass",
    );
    fires(
        &format!("double matrix t = r * 0.3; double matrix m = correlate(t, [1; 2]); {SHOW}"),
        "fused `t` into its readers: computed row by row",
    );
    fires(
        "double matrix t = r * 0.3; print(sum(t));",
        "fused `t` into its readers: computed row by row",
    );
}

#[test]
fn nothing_fuses_past_a_write_or_out_of_a_failure() {
    holds_back(
        "double matrix t = r * 0.3; r[0, 0] = 1.0; print(sum(t + r));",
        "fused `t`",
    );
    holds_back(
        "int matrix t = (int matrix) r ./ (int matrix) g; print(1); print(sum(t + 1));",
        "fused `t`",
    );
    holds_back(
        "double matrix t = gaussian(r, 2.0); print(sum(t)); print(max(t));",
        "fused `t`",
    );
}

#[test]
fn constant_kernels_lose_their_zeros_and_separate_only_where_exact() {
    let binomial =
        "[1, 4, 6, 4, 1; 4, 16, 24, 16, 4; 6, 24, 36, 24, 6; 4, 16, 24, 16, 4; 1, 4, 6, 4, 1]";
    fires(
        "print(sum(correlate(r, [0, 3, 0; 0, 0, 0; 0, 0, 0])));",
        "r.at(-1, 0)",
    );
    holds_back(
        "print(sum(correlate(r, [0, 3, 0; 0, 0, 0; 0, 0, 0])));",
        "r.at(1, 0)",
    );
    fires(
        &format!("double matrix k = {binomial}; print(sum(correlate(r, k / 256.0)));"),
        "separated",
    );
    holds_back(
        &format!("double matrix k = {binomial}; print(sum(correlate(r, k / 255.0)));"),
        "separated",
    );
    holds_back(
        &format!("print(sum(correlate(r * 0.3, {binomial})));"),
        "separated",
    );
    holds_back("print(sum(correlate(r, [h, 1])));", "constant kernel");
}

#[test]
fn buffers_are_reused_once_dead() {
    let blur = "stencil blur(double matrix m) -> double { return (m[0, -1] + m[1, 0]) * 0.5; } double matrix m = r * 0.1;";
    fires(
        &format!("{blur} for (int i = 0; i < 9; i++) {{ blur(m); }} {SHOW}"),
        "several steps in each sweep",
    );
    holds_back(
        &format!("{blur} for (int i = 0; i < 9; i++) {{ blur(m); {SHOW} }}"),
        "several steps in each sweep",
    );
    fires(
        &format!("{blur} {SHOW} m = m * 0.3; {SHOW}"),
        "updated in place",
    );
    holds_back(
        &format!("{blur} double matrix n = m * 0.3; print(n[0, 0]); {SHOW}"),
        "updated in place",
    );
    fires(
        &format!("{blur} double matrix n = m * m; print(n * n);"),
        "drop(m)",
    );
}

fn nest(from: usize, body: &str) -> String {
    format!(
        "double matrix [h,w] m; int n = 0; double s = 0.0;\nfor (int i = {from}; i < h; i++) {{ for (int j = {from}; j < w; j++) {{ {body} }} }}\n{SHOW} print(n); print(s);"
    )
}

#[test]
fn independent_loops_run_in_parallel() {
    fires(
        &nest(0, "m[i, j] = r[i, j] * 0.3;"),
        "became one per-element pass",
    );
    fires(
        &nest(1, "m[i, j] = r[i - 1, j] - r[i, j - 1];"),
        "became one per-element pass",
    );
    fires(&nest(1, "m[i, j] = r[i + 1, j];"), "parallelised the loop");
    fires(
        &nest(0, "if (r[i, j] > 9.0) { n++; }"),
        "parallelised the loop",
    );
    fires(
        &nest(
            0,
            "double x = r[i, j]; while (x < 999.0) { x = x * 1.5 + 1.0; } m[i, j] = x;",
        ),
        "lockstep",
    );
}

#[test]
fn a_time_loop_is_one_pipeline_however_it_handles_its_buffers() {
    const SWEEPS: &str = "several steps in each sweep";
    let steps = |end| {
        format!(
            "double matrix [h,w] next; for (int t = 0; t < h; t++) {{ \
            for (int i = 1; i < h - 1; i++) {{ for (int j = 1; j < w - 1; j++) {{ \
            next[i, j] = 0.5 * (r[i - 1, j] + r[i, j + 1]); }} }} {end} }} print(r);"
        )
    };
    for end in [
        "r = next;",
        "double matrix old = r; r = next; next = old;",
        "r[1:h - 1, 1:w - 1] = next[1:h - 1, 1:w - 1];",
        "r = next; r[0, :] = r[1, :]; r[5, 5] += (double) t;",
        "r = next; for (int i = 0; i < h; i++) { r[i, 0] = r[i, 1]; r[i, w - 1] = 0.0; }",
        "r = next; if (t % 50 == 0) { print(sum(r)); }",
    ] {
        fires(&steps(end), SWEEPS);
    }
    fires(
        &steps("if (max(abs(next - r)) < 0.1) { break; } r = next;"),
        "reads its own result",
    );
    fires(&steps("r = next; r[t, :] = 0.0;"), "each step sweeps");
    fires(&steps("r = gaussian(next, 2.0);"), "comes from a call");
}

#[test]
fn a_copy_made_for_each_time_step_goes_unless_it_is_needed() {
    let steps = |end| {
        format!(
            "for (int t = 0; t < h; t++) {{ double matrix old = r; \
            for (int i = 1; i < h - 1; i++) {{ for (int j = 0; j < w; j++) {{ \
            r[i, j] = 0.5 * (old[i - 1, j] + old[i + 1, j]); }} }} {end} }} print(r);"
        )
    };
    fires(&steps(""), "several steps in each sweep");
    fires(&steps("print(sum(r - old));"), "let old = r.clone()");
}

#[test]
fn shifted_slices_become_a_stencil_if_only_a_margin_is_left() {
    let store = |value| format!("r[1:h - 1, :] = {value}; print(r);");
    let shifted = "r[:h - 2, :] + 0.5 * g[2:, :]";
    fires(&store(shifted), "became one stencil");
    fires(
        &format!("for (int t = 0; t < h; t++) {{ r[1:h - 1, :] += {shifted}; }} print(r);"),
        "several steps in each sweep",
    );
    holds_back(&store("r[:h - 3, :] + 1.0"), "became one stencil");
    holds_back(&store("sobel(r[2:, :]) + 1.0"), "became one stencil");
    holds_back(
        "r[1:3, :] = r[0:2, :] + 1.0; print(r);",
        "became one stencil",
    );
    assert!(!explained(&store(shifted), true).contains("became one stencil"));
}

#[test]
fn dependent_loops_stay_serial_and_say_why() {
    fires(
        &nest(1, "m[i, j] = m[i - 1, j] + r[i, j];"),
        "not parallelised: one round may use an element of `m`",
    );
    fires(
        &nest(0, "s += r[i, j] * 0.1;"),
        "not parallelised: `s` is carried",
    );
    fires(
        &nest(0, "m[i, j] = 1.0; print(j);"),
        "not parallelised: it prints",
    );
    fires(
        "for (int i = 0; i < h; i++) { if (r[i, 0] > 9.0) { break; } \
            for (int j = 0; j < w; j++) { r[i, j] = 1.0; } } print(r);",
        "not parallelised: it may stop early",
    );
    assert!(!explained(&nest(0, "n += (int) r[i, j];"), true).contains("rt::loops"));
}

#[test]
fn a_photo_streams_only_if_nothing_shows_before_it_is_known_good() {
    fires(
        "save(r * 0.3, g, b, \"out.png\");",
        "decoded in the background",
    );
    holds_back(
        "print(1); save(r * 0.3, g, b, \"out.png\");",
        "decoded in the background",
    );
    holds_back(
        "print(save(r * 0.3, g, b, \"out.png\"));",
        "decoded in the background",
    );
}

#[test]
fn a_slow_function_of_one_byte_is_a_table() {
    const TABLE: &str = "rt::table(";
    let saved = |value: &str| format!("save({value}, \"out.png\");");
    fires(&saved("255.0 * pow(r / 255.0, 0.45)"), TABLE);
    fires(
        &format!(
            "func tone(double v) -> double {{ return 46.0 * log(v + 1.0); }}
            for (int i = 0; i < h; i++) {{ for (int j = 0; j < w; j++) {{ g[i, j] = tone(r[i, j]); }} }} {}",
            saved("g")
        ),
        TABLE,
    );
    holds_back(&saved("r * 0.5 + 1.0"), TABLE);
    holds_back(&saved("sqrt(r .* g)"), TABLE);
    // On a byte that the photo lacks, each of these could fail or take very long.
    for body in [
        "return sqrt((double) (7 / (int) m[0, 0]));",
        "double s = 0.0; for (int k = 0; k < (int) exp(m[0, 0]); k++) { s += 1.0; } return s;",
    ] {
        let stencil = format!("stencil f(double matrix m) -> double {{ {body} }}");
        holds_back(&format!("{stencil} {}", saved("f(r)")), TABLE);
    }
}

#[test]
fn a_wide_stencil_keeps_its_loops() {
    let wide = |step: &str, of: &str| {
        format!(
            "stencil f(double matrix m) -> double {{ double s = 0.0; \
            for (int i = -8; i <= 8; i++) {{ for (int j = -8; j <= 8; j++) {{ {step} }} }} return s; }} \
            save(f({of}), \"out.png\");"
        )
    };
    fires(&wide("s += m[i, j];", "r"), "in two passes");
    fires(&wide("s = max(s, m[i, j]);", "r * 0.3"), "in two passes");
    holds_back(&wide("s += m[i, j];", "r * 0.3"), "in two passes");
    fires(&wide("s += m[i, j];", "r * 0.3"), "for j in -8..=8");
    let similar = "double d = m[i, j] - m[0, 0]; s += exp(-(double) (i * i + j * j) - d * d);";
    fires(&wide(similar, "r"), "rt::lookup(");
    holds_back(&wide(similar, "r * 0.3"), "rt::lookup(");
    fires(&wide(similar, "r * 0.3"), "map_lanes");
    let walk = |index: &str| {
        let sum = format!(
            "for (int y = -9; y <= 9; y++) {{ for (int x = -9; x <= 9; x++) {{ t += r[{index}]; }} }}"
        );
        nest(0, &format!("double t = 0.0; {sum} m[i, j] = t;"))
    };
    fires(
        &walk("clamp(i + y, 0, h - 1), clamp(j + x, 0, w - 1)"),
        "in two passes",
    );
    holds_back(&walk("max(i + y, 0), j"), "rt::Border");
    holds_back(
        &wide("if (m[i, j] > 9.0) { break; } s += 1.0;", "r"),
        "map_lanes",
    );
}

#[test]
fn borders_written_by_hand_become_stencils() {
    let nest = |body: &str| {
        format!(
            "func at(double matrix a, int y, int x) -> double {{ return y < 0 ? 0.0 : a[y, x]; }}
            double matrix m = zeros(h, w);
            for (int i = 0; i < h; i++) {{ for (int j = 0; j < w; j++) {{ {body} }} }} {SHOW}"
        )
    };
    for (body, sign) in [
        ("m[i, j] = r[(i - 1 + h) % h, (j + 1) % w];", "Border::Wrap"),
        ("m[i, j] = r[i == 0 ? h - 1 : i - 1, j];", "Border::Wrap"),
        ("m[i, j] = r[i, clamp(j + 2, 0, w - 1)];", "::<0, 2"),
        (
            "int y = i - 1; if (y < 0) { y = 0; } m[i, j] = r[y, j];",
            "::<1, 0",
        ),
        ("if (j < w - 1) { m[i, j] = r[i, j + 1]; }", "::<0, 1"),
        ("m[i, j] = at(r, i - 1, j);", "::<1, 0"),
    ] {
        fires(&nest(body), sign);
    }
    for body in [
        "m[i, j] = r[(i - 1) % h, j];",
        "m[i, j] = r[(i + 1) % w, j];",
        "m[i, j] = r[(i - 3 + h) % h, j];",
        "m[i, j] = r[max(i - 1, 1), j];",
        "m[i, j] = r[(i + 1) % h, min(j + 1, w - 1)];",
        "if (j < w - 1) { m[i, j] = r[i, j + 2]; }",
        "if (i > 0 || j > 0) { m[i, j] = r[i - 1, j]; }",
        "m[i, j] = m[(i + 1) % h, j];",
        "m[i, j] = at(r, i + 1, j);",
    ] {
        holds_back(&nest(body), "rt::Border");
    }
}
