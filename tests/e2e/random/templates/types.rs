//! Longs, floats, bytes, ushorts and lists.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "I" => &["((int) $long)", "((int) $float)", "((byte) $I)", "oldest({$I, $I})"],
        "D" => &["((double) $float)", "((double) $long)"],
        "MI" => &["((byte matrix) $MI)", "((ushort matrix) ($MI * 300))", "byteEdges((byte matrix) $MD)", "((int matrix) $floats)"],
        "MD" => &["((double matrix) $floats)"],
        "long" => &["((long) $I * $I)", "(3000000000 - $I)", "((long) $D / $small)"],
        "single" => &["((float) $D)", "((float) $I)"],
        "float" => &["($single * 0.1 + $single)", "($single / 3)", "sqrt($single)", "exp($single)", "max($single, 0.3)", "($single + 16777216 - 16777216)"],
        "plane" => &["((float matrix) $MD)", "((float matrix) $MI)", "((float matrix) $vMD)"],
        "floats" => &[
            "($plane * 0.1 + $plane)", "($plane .* $plane * 257 + 1)", "($plane - $single)", "floor($plane / 3)", "sqrt($plane)", "min($plane, 99.9)",
            "floatBlur($plane)", "floatBlur(floatBlur($plane) + 1)", "convolute($plane, $KI$border)", "where($MASK, $plane, 0.7)", "transpose(transpose($plane))",
        ],
        "stored" => &["byte", "ushort"],
        "statement" => &[
            "{ var f = $floats; for (int t = 0; t < 4; t++) { f = floatBlur(f); } $wMD = (double matrix) f; }",
            "{ var f = $floats; f += $single; f[1:4, :] = 0.1; print(f[:3, :2]); print(sum(f)); save(f, $file); }",
            "{ var f = $floats; var next = f; for (int i = 1; i < h - 1; i++) { for (int j = 1; j < w; j++) { next[i, j] = f[i - 1, j] * 0.3 + f[i + 1, j - 1]; } } print(next[20:22, 5:9]); }",
            "{ float matrix [h,w] f; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { float x = (float) $vMD[i, j]; int n = 0; while (n < 9 && x < 500) { x = x * 1.3 + 0.1; n++; } f[i, j] = x; } } print(mean(f)); }",
            "{ $stored matrix held = $MI; held += $I; held[2, 3] *= 3; held[:, 1:3] = $I; $wMI = held; save(held, $file); }",
            "{ $stored matrix [h,w] held; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { $keep } } print(sum(held)); }",
            "{ long matrix wide = $MI; long exact = sum($MI); print(exact); wide = wide .* wide * $long; print(sum(wide)); print(max(wide)); }",
            "{ long total = 0; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { total += (long) $vMI[i, j] * 100000000; } } print(total); }",
            "{ double matrix[] ms = {$MD, $vMD}; var before = ms[0] * $D; ms[0] += ms[1]; push(ms, before); ms[1][2, 3] = $D; $wMD = pop(ms) - ms[0] + ms[-1]; }",
            "{ double matrix[] ms; for (int t = 0; t < 3; t++) { push(ms, $wMD); $same = $same * 0.5; } for (var level : ms) { $wMD += level; $block } }",
            "{ var ms = {$MI, $MI}; var first = ms[0]; rotateList(ms); for (int i = 0; i < h; i++) { for (int j = 1; j < w; j++) { ms[0][i, j] += ms[1][i, j - 1]; } } $wMI = ms[0] + first; }",
            "{ image[] photos = {$IMG}; photos[0].red = $MD; var sunk = photos[0] - $D; photos[0] = $IMG; $wIMG = sunk + photos[0]; }",
            "{ int[] xs = {$I, $I, 3}; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { $tally } } print(xs); }",
        ],
        "keep" => &["held[i, j] = $vMI[i, j] * $I;", "if ($vMD[i, j] > $D) { held[i, j] = i * j - 99; }", "held[i, j] += (int) $vMD[i, j] + $I;"],
        "tally" => &["xs[j % 3] += $vMI[i, j];", "$wMI[i, j] = xs[i % length(xs)];", "if (i == j * 9) { push(xs, $vMI[i, j]); }"],
        "failure" => &["{ int[] xs = {1}; print(pop(xs) + xs[$I]); }", "{ matrix[] ms = {$MD}; var twice = ms[0] + ms[1]; print(1); }"],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "\
stencil floatBlur(float matrix m) -> float mirror { return (m[-1, 0] + m[1, 0] + m[0, -1] + m[0, 1]) * 0.1 + 0.6 * m[0, 0]; }
stencil byteEdges(byte matrix m) -> byte zero { return 2 * m[0, 1] - m[1, -1]; }
func oldest(int[] xs) -> int { return xs[0] + length(xs); }
func rotateList(int matrix[] ms) { push(ms, ms[0]); ms[0] = ms[1]; }
";
