//! What becomes of hand-written loops, by the dependences between their rounds.

use crate::passes::{fires, holds_back};

const THREADS: &str = "rt::loops::threaded(";
const STRIPS: &str = "rt::loops::strips(";

/// `for i in 1..h`, and so on for each counter, round `body`.
fn nest(counters: &str, body: &str) -> String {
    let loops = counters.chars().rev().fold(body.to_owned(), |body, c| {
        format!("for (int {c} = 1; {c} < h; {c}++) {{ {body} }}")
    });
    format!(
        "double matrix m = r * 0.3; int matrix [1, 256] n; double s = 0.0; int at = 0;
        {loops}
        print(m); print(n); print(s); print(at);"
    )
}

#[test]
fn threads_take_the_outermost_free_loop() {
    let floyd = nest("kij", "m[i, j] = min(m[i, j], m[i, k] + m[k, j]);");
    fires(&floyd, "by_rows(&mut m, 1, 1).sharing(k..k + 1)");
    fires(&floyd, "rt::loops::cut(1..h, [k, k + 1])");
    fires(
        &nest("ji", "m[i, j] += m[i - 1, j];"),
        "by_cols(&mut m, 1, 1)",
    );
    fires(
        &nest("ij", "m[2 * i + 1, j] = m[2 * i + 3, j];"),
        "another writes",
    );
    fires(
        &nest("ij", "m[2 * i + 1, j] = 1.0; m[2 * i, j] = 2.0;"),
        "by_rows(&mut m, 2, 2)",
    );
    holds_back(&nest("ij", "m[i, j] = m[j, i] + 1.0;"), THREADS);
    holds_back(&nest("ij", "m[i + j, 0] += r[i, j];"), THREADS);
}

#[test]
fn totals_and_bins_are_shared_only_where_order_cannot_matter() {
    fires(&nest("ij", "n[0, (int) r[i, j]] += j;"), "rt::loops::bins(");
    fires(
        &nest("ij", "m[0, (int) r[i, j]] += 1.0;"),
        "rt::loops::bins(",
    );
    holds_back(&nest("ij", "m[0, (int) r[i, j]] += 0.1;"), THREADS);
    holds_back(&nest("ij", "n[0, (int) r[i, j]] += n[0, 0];"), THREADS);
    fires(
        &nest("ij", "if (m[i, j] > s) { s = m[i, j]; at = j; }"),
        THREADS,
    );
    holds_back(
        &nest("ij", "if (m[i, j] >= s) { s = m[i, j]; at = j; }"),
        THREADS,
    );
}

#[test]
fn independent_sums_run_side_by_side() {
    let sum = |term: &str| {
        let inner = format!("for (int k = 0; k < h; k++) {{ t += {term}; }}");
        nest("ij", &format!("double t = 0.0; {inner} m[i, j] = t;"))
    };
    fires(&sum("0.1 * r[i, k] * g[k, j]"), "tiled the loops");
    fires(&sum("0.1 * r[i, k] * g[j, k]"), "interleaved eight rounds");
    holds_back(&sum("m[i, k] * m[k, j]"), STRIPS);
    holds_back(&sum("0.1 * r[k, (int) g[k, j]]"), STRIPS);
    fires(
        &nest("ikj", "m[i, j] += r[i, k] * g[k, j];"),
        "share what they read",
    );
    fires(&nest("ij", "s += sqrt(m[i, j]);"), "slow terms");
}

#[test]
fn a_serial_nest_has_its_bounds_checked_once() {
    let table = nest("ij", "m[i, j] = max(m[i - 1, j], m[i, j - 1]) + 1.0;");
    fires(&table, "m.line(1..h, |j| (i, j - 1))");
    fires(
        &table,
        "one round may use an element of `m` that another writes",
    );
}
