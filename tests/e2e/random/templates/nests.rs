//! Deep, triangular and in-place nests, scatter, searches, and nests that fail halfway.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "statement" => &[
            "{ double matrix p = $MD / 256.0; double matrix q = $vMD / 64.0; int matrix t = $vMI; int n = min(h, w); \
                double s = 0.5; int c = 1; int at = 0; $loops print(sum(p)); print(sum(q)); print(sum(t)); print(s); print(c); print(at); }",
        ],
        "failure" => &[
            "{ double matrix p = $vMD; double matrix q = p * 0.5; int matrix t = $vMI; int n = max(h, w); \
                double s = 0.5; int c = 1; int at = 0; $loops print(sum(p)); print(sum(t)); print(s); print(c + at); }",
        ],
        "loops" => &[
            "for (int i = $rangeOfI) { for (int j = $rangeOfJ) { $update } }",
            "for (int j = 1; j < n - 1; j++) { for (int i = 1; i < n - 1; i++) { $update $update } }",
            "for (int i = $rangeOfI) { for (int j = $rangeOfJ) { for (int k = $rangeOfK) { $deepUpdate } } }",
            "for (int k = 1; k < n - 1; k++) { for (int i = $rangeOfI) { for (int j = $rangeOfJ) { $deepUpdate } } }",
            "for (int i = $rangeOfI) { for (int k = 1; k < n - 1; k++) { for (int j = $rangeOfJ) { $deepUpdate } } }",
            "for (int i = $rangeOfI) { for (int j = $rangeOfJ) { double u = $term; for (int k = $rangeOfK) { $accumulate } $finish } }",
            "for (int i = $rangeOfI) { for (int j = $rangeOfJ) { double u = 0.0; for (int k = $rangeOfK) { $accumulate } $finish } }",
            "for (int i = 0; i < n; i++) { for (int j = 0; j < n; j++) { double u = 0.0; for (int k = 0; k < n; k++) { u += q[i, k] * q[k, j]; } $finish } }",
            "for (int j = 1; j < n - 1; j++) { double u = 0.0; for (int i = 1; i < n - 1; i++) { u += $term; } \
                for (int i = 1; i < n - 1; i++) { p[i, j] -= u * 0.01; $update } s += u; }",
            "for (int k = 0; k < n; k++) { for (int i = k + 1; i < n; i++) { p[i, k] /= p[k, k] + 9.0; \
                for (int j = k + 1; j < n; j++) { p[i, j] -= p[i, k] * p[k, j]; } } }",
            "for (int j = 1; j < n - 1; j++) { for (int i = j; i < n - 1; i++) { double u = p[i, j]; for (int k = 1; k < j; k++) { $accumulate } p[i, j] = u / 7.0; } }",
            "for (int y = 0; y < n - 4; y += 4) { for (int x = 0; x < n - 4; x += 4) { double u = 0.0; \
                for (int i = y; i < y + 4; i++) { for (int j = x; j <= x + 4; j++) { u += q[i, j]; t[i, j] += i - j; } } p[y / 4, x / 4] = u; } }",
            "for (int i = 0; i < n; i++) { for (int j = 0; j < n; j++) { double u = 0.0; for (int y = i - 9; y <= i + 9; y++) { if (y < 0 || y >= n) { continue; } \
                for (int d = -8; d <= 8; d++) { int x = j + d; if (x >= 0 && x < n) { u += q[y, x]; } } } $finish } }",
            "for (int i = $rangeOfI) { double matrix own = zeros(1, n); for (int j = $rangeOfJ) { own[0, j] = $term; } p[i, 0] = sum(own); }",
            "for (int i = 1; i < n; i++) { for (int j = $rangeOfJ) { if (j >= t[0, i] % 9) { t[i, j] = max(t[i - 1, j], t[i - 1, j - t[0, i] % 9] + i); } } }",
            "$loops $loops",
        ],
        "rangeOfI" => &["1; i < n - 1; i++", "1; i < n - 1; i++", "1; i <= n - 2; i++", "n - 2; i > 0; i--", "2; i < n - 1; i += 2", "5; i < n - 7; i++"],
        "rangeOfJ" => &["1; j < n - 1; j++", "1; j < n - 1; j++", "1; j <= i; j++", "i + 1; j < n - 1; j++", "n - 2; j >= 1; j--", "1; j < 4; j++"],
        "rangeOfK" => &["1; k < n - 1; k++", "1; k < n - 1; k++", "1; k < j; k++", "i; k < n - 1; k++", "n - 2; k > 0; k--", "1; k < 3; k++", "9; k < i; k++"],
        "cellOfIJ" => &["i, j", "i, j", "i, j", "j, i", "i - 1, j", "i, j - 1", "i + 1, j + 1", "i, 0", "0, j", "7, j", "i, 7", "i, i", "n - 1 - i, j", "i / 2, j"],
        "cellOfK" => &["i, k", "i, k", "k, j", "k, j", "j, k", "k, k", "k - 1, j + 1", "k, 0", "$cellOfIJ"],
        "term" => &["p[$cellOfIJ]", "q[$cellOfIJ]", "q[$cellOfIJ] * 0.3", "sqrt(q[$cellOfIJ] + 1.0)", "(double) (i - j)", "q[abs(t[i, j] % 9), j]"],
        "update" => &[
            "p[$cellOfIJ] = 0.5 * $term + 0.25 * $term;", "p[i, j] += $term;", "p[$cellOfIJ] -= $term;", "t[i, j] = min(t[$cellOfIJ], t[$cellOfIJ] + 3);",
            "if ($term > 0.7) { p[$cellOfIJ] = $term; }", "if (j > 2) { p[i, j] = p[i, j - 3] + 1.0; }", "if (j + 5 < w) { p[i, j] += q[i, j + 5]; }",
            "s += $term / 3.0;", "s = max(s, $term);", "c += t[$cellOfIJ];", "if ($term > 0.5) { c++; }", "c = c * 3 + j;",
            "{ double v = $term; if (v > s) { s = v; at = i * 100 + j; } }", "if ($term > 3.5) { break; }", "if (i == j) { continue; }",
            "t[0, abs((int) q[i, j]) % 7] += j;", "p[1, abs(t[i, j] % 7)] += 1.0;", "p[1, abs(t[i, j] % 7)] += $term;", "t[i, j] = 1000 / (i * j - $unlucky);",
        ],
        "unlucky" => &["997", "997", "997", "323"],
        "deepUpdate" => &[
            "t[i, j] = min(t[i, j], t[i, k] + t[k, j]);", "if (t[i, k] - t[k, j] < t[i, j]) { t[i, j] = t[i, k] - t[k, j]; }",
            "p[i, j] += q[$cellOfK] * q[$cellOfK];", "p[i, j] += q[i, k] * q[k, j];", "p[$cellOfIJ] += 0.001 * p[$cellOfK];", "p[$cellOfK] += 0.001 * q[$cellOfK];", "c += t[$cellOfK];", "$update",
        ],
        "accumulate" => &[
            "u += q[$cellOfK] * q[$cellOfK];", "u += q[$cellOfK] * q[$cellOfK];", "u -= 0.01 * p[$cellOfK] * p[$cellOfK];", "if (k == j) { continue; } u += 1.0 / (q[$cellOfK] + 1.0);",
            "if (q[$cellOfK] > u) { u = q[$cellOfK] + 0.5; c++; }", "u = 0.5 * u + q[$cellOfK]; p[i, j] += u;", "u += q[k, j]; if (u > 30.0) { break; }",
        ],
        "finish" => &[
            "p[i, j] = u;", "p[i, j] = u;", "p[i, j] = u; p[j, i] = u;", "s += u;", "if (u > s) { s = u; at = j; }", "p[i, 0] += u;", "t[0, (int) abs(u) % 9] += 1;",
        ],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "";
