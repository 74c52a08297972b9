//! Rows, columns and blocks that may overlap, small matrices, and helpers that take them.
//!
//! Inside `$round`, `k` counts rounds, `big` is a double matrix `h` by `w`, `pts` has three columns,
//! `turn` is 3x3 and `vec` is 3x1.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "statement" => &[
            "{ $pieceSetup for (int k = 0; k < 4; k++) { $round $round $round } $pieceShow }",
            "{ $pieceSetup for (int t = 0; t < 2; t++) { $pieceFixed for (int k = t; k < rows(pts) - 2; k++) { $round $round } } $pieceShow }",
            "{ $pieceSetup int k = 3; while (k > 0) { k--; $round $round } $pieceShow }",
            "{ double matrix part = $vMD[2:9, 1:]; $pieceAside for (int k = 0; k < 3; k++) { print(part[k, 2] + sum(part)); } $pieceAside }",
            "{ double matrix plane = $vIMG.red; $pieceAside print(plane[1, 1]); $same.red[1, 1] = $D; $pieceAside }",
            "for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { $vMD[i, j] = pickAt($piecePlane, i / 2, j / 2); } }",
            "for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { double matrix q = [0.5, $D; 0.1, 3.0] * [(double) i; $vMD[i, j]]; $vMD[i, j] = q[0, 0] - q[1, 0]; } }",
            "for (int k = 1; k < h; k++) { $wMI[k, :] = $same[k - 1, :] * $I - $vMI[k, :] / $small; count += sum($vMI[k, 2:7]) + sum($vMI[:, k / 2] > $I); }",
            "for (int k = 0; k < 5; k++) { print(sum(abs($vMD[k:k + 8, 3:11] - $vMD[1:9, k:k + 8]))); print(mean($vMI[k:k + 6, k:k + 6])); print(max($vMI[k, 1:4])); }",
        ],
        "failure" => &["{ $pieceSetup for (int k = 0; k < 9; k++) { $round print(k); $pieceFailure $round } $pieceShow }"],
        "pieceFailure" => &[
            "pts[k, :] = $trio;", "print(sum(big[k * 9, :] + big[:, k * 20]));", "big[k, :5] = big[k, k:8] * 2.0;", "print(vec[k, 0]);", "turn[k, 1] = $D;",
            "print(gap(big[k, :3], pts[k, :]));", "print(gap(big[1, :k], big[2, :k / 2 * 2]));", "vec = turn * transpose(big[k, :3 + k / 3]);", "halfway(pts[k, :], 5 - k);",
            "print(sum((int matrix) pts[0, :] / (3 - k)));", "double matrix lost = big[k:4, :] + 1.0; print(k);", "turn[k, :] = $trio;", "print(pickAt(big[k, 1:4], 0, k));",
        ],
        "pieceSetup" => &[
            "double matrix big = $MD; double matrix pts = big[2:8, 4:7] / 7.0; double matrix turn = [0.3, -0.1, $D; 0.2, 0.7, 0.1; -0.0, 1.0, 0.6]; double matrix vec = [1.0; $D; 0.1];",
            "double matrix big = $vMD / 3.0; int across = h > 0 ? 3 : 4; double matrix pts = big[:6, :across]; double matrix turn = eye(3, 3) * 0.9; double matrix vec = big[:across, 1];",
        ],
        "pieceShow" => &["print(sum(big)); print(pts); print(turn); print(vec);"],
        "pieceFixed" => &["", "pts += 0.5 * pts;", "vec = turn * vec;"],
        "pieceAside" => &["", "$wMD[3, 3] = $D;", "$wMD = $same + 1.0;", "$wMD = $MD;", "$wIMG = $same * 2.0;", "$show"],
        "piecePlane" => &["$vIMG.green", "$vMD[1:, 2:]", "$vIMG.blue[:h - 3, :]", "$vMD", "$vIMG.alpha"],
        "round" => &[
            "pts[$which, :] = $trio;", "pts[$which, :] += $trio;", "big[$which, :] = $line;", "big[$which, :] -= $pieceNumber * $line;", "big[:, $which] = $post;",
            "big[k, 1:] = big[$which, :w - 1];", "big[k, :w - 2] = big[k, 2:] * 0.5;", "big[k + 1:, k + 1:] -= big[k + 1:, k] * big[$which, k + 1:] / 999.0;",
            "big[k:k + 3, $which:$which + 3] = 0.25;", "big[k:k + 3, 2:5] = $square;", "big[k, :4] = transpose(big[:4, k]);", "vec = $arrow;", "vec += $arrow;",
            "turn = $square / 3.0;", "turn[k % 3, :] = $trio;", "turn[:, 1] = $arrow;", "turn[k % 3, 2] = $pieceNumber;", "vec[1, 0] += $pieceNumber;", "print($pieceNumber);",
            "{ double matrix d = $trio; $round pts[k, :] += d * $pieceNumber; print(sum(d .* d)); }",
            "{ double matrix kept = $line; big[k, :] = $line; big[$which, :] = kept; }",
            "{ double matrix c = $post; if ($pieceNumber > 9.0) { big[1, k] = 2.0; } for (int n = 0; n < 3; n++) { print(c[n + k, 0] + c[n, 0]); } }",
            "{ double matrix gathered = zeros(1, w); gathered += $line; gathered[0, k] += 1.0; print(sum(gathered)); }",
            "{ double matrix old = vec; vec = $arrow; print(old); }", "halfway(pts[k, :], 1);", "halfway(vec, 2);", "print($square);", "vec, turn = both($arrow, $square);",
            "if ($pieceNumber > 1.0) { continue; }", "big[k, 3] = big[k, 2] + $pieceNumber;", "print([1, k; 2, $I] * [k; $I]);",
        ],
        "which" => &["k", "k", "k + 1", "0", "2", "3 - k % 4"],
        "trio" => &[
            "pts[$which, :]", "pts[$which, :]", "big[$which, k:k + 3]", "transpose(vec)", "[$D, 0.5, pts[k, 1]]", "(pts[k, :] - pts[$which, :])", "(pts[k, :] * turn)",
            "(turn[1, :] .* big[k, 1:4] + $D)", "unit(pts[$which, :])", "hcat(pts[k, 1:], [2.0])", "transpose(big[k:k + 3, 2])",
        ],
        "line" => &["big[$which, :]", "$vMD[$which, :]", "(big[k, :] * $D - big[$which, :])", "unit(big[$which, :])", "(big[$which, :] + $vMI[k, :])", "exp(big[k, :] / 99.0)"],
        "post" => &["big[:, $which]", "(big[:, k] - mean(big[:, $which]))", "($vMD[:, k] .* big[:, 1])", "(big * transpose(big[k, :]) / 1e4)"],
        "arrow" => &["vec", "(turn * vec)", "(transpose(turn) * vec + pts[:3, k % 3])", "flow(vec)", "flow(vec + 0.5 * flow(vec))", "[vec[2, 0]; vec[0, 0]; $D]", "(k > 1 ? vec : turn[:, 0])"],
        "square" => &["turn", "transpose(turn)", "(turn * turn)", "(turn * pts[k:k + 3, :] * transpose(turn))", "(vec * pts[k, :] + eye(3, 3))", "big[1:4, k:k + 3]", "(transpose(pts) * pts)"],
        "pieceNumber" => &[
            "sum($trio)", "sum($line)", "mean($post)", "sum($square)", "min($square)", "max($trio)", "gap($trio, $trio)", "gap($line, $line)", "(pts[k, :] * vec)[0, 0]",
            "sum(big[k:, k:] .* big[:h - k, :w - k])", "sum(big[k, :] * transpose(big[1, :]))", "sum(big[k:k + 7, 1:6] / 3.0)", "sum(big[k, 2:2])", "vec[k % 3, 0]",
            "((double) sum($line > $D))", "pickAt(transpose(big), 2, k)", "sum(big[k:k + 4, 0] * big[1, k:])",
        ],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "\
func pickAt(double matrix m, int y, int x) -> double { return m[y, x]; }
func gap(double matrix a, double matrix b) -> double { double matrix d = a - b; return sqrt(sum(d .* d)); }
func unit(double matrix v) -> double matrix { double n = sum(abs(v)); if (n == 0.0) { return v; } return v / n; }
func flow(double matrix y) -> double matrix { double matrix rate = zeros(3, 1); for (int n = 0; n < 3; n++) { rate[n, 0] = y[(n + 1) % 3, 0] - y[n, 0] / 3.0; } return rate; }
func halfway(double matrix m, int n) { m[0, 0] += 1.0; print(10 / n); if (n > 1) { m += 0.5 * m; } }
func both(double matrix v, double matrix m) -> (double matrix, double matrix) { return (m * v / 9.0, transpose(m)); }
";
