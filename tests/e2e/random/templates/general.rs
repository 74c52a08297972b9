//! Scalars, whole matrices and images, stencils, and nests over their elements.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "I" => &[
            "($I + $I)", "($I - $I)", "($I * $I)", "($I * $small)", "($I / $small)", "($I % $small)", "(-$vI)", "abs($I)",
            "min($I, $I)", "max($I, $I)", "clamp($I, 0, 255)", "($B ? $I : $I)", "((int) $D)", "twice($I)",
        ],
        "D" => &[
            "($D + $D)", "($D - $D)", "($D * $D)", "($D / $D)", "($D % 7.0)", "(-$vD)", "abs($D)", "floor($D)", "round($D)",
            "sqrt($D)", "exp($D)", "min($D, $D)", "max($D, $D)", "clamp($D, 0.0, 255.0)", "($B ? $D : $D)", "((double) $I)",
        ],
        "B" => &["($I < $I)", "($I == $I)", "($I >= $I)", "($D > $D)", "($D <= $D)", "($D != $D)", "($B && $B)", "($B || $B)", "(!$B)"],
        "S" => &["($S + $S)", "((string) $I)", "((string) $D)", "($B ? $S : $S)"],
        "MI" => &[
            "($MI + $MI)", "($MI - $MI)", "($MI .* $MI)", "($MI * $I)", "($I - $MI)", "($MI / $small)", "($MI % $small)", "abs($MI)",
            "clamp($MI, 0, 255)", "where($MASK, $MI, $I)", "where($MASK, 1, 0)", "((int matrix) $MD)", "convolute($MI, $KI$border)",
            "replace($MI, $small, $I)", "flip($MI, \"vertical\")", "median($MI, 1)", "$fMI", "$fMI", "($B ? $MI : $MI)",
        ],
        "MD" => &[
            "($MD + $MD)", "($MD - $MD)", "($MD .* $MD)", "($MD ./ $MD)", "($MD * $D)", "($D - $MD)", "($MD + $MI)", "(-$MD)", "($MD / $D)",
            "abs($MD)", "floor($MD)", "sqrt($MD)", "clamp($MD, 0.0, 255.0)", "max($MD, $MD)", "where($MASK, $MD, $D)",
            "where($MASK, 255.0, 0.0)", "((double matrix) $MI)", "convolute($MD, $KI$border)", "correlate($MD, $KD$border)",
            "pow($vMD, $D)", "log($vMD + $D)", "gaussian($MD, 0.8)", "sobel($MD)", "rotate($MD, 30.0)", "transpose(transpose($MD))", "vcat($vMD[5:, :], $vMD[:5, :])",
            "grayscale($IMG)", "$vIMG.green", "$vIMG.alpha", "equalize($MD)", "$fMD", "$fMD", "$fMD",
        ],
        "IMG" => &[
            "($IMG + $IMG)", "($IMG - $IMG)", "($IMG * $D)", "($D - $IMG)", "convolute($IMG, $KI$border)", "gaussian($IMG, 1.0)",
            "brightness($IMG, (double) $I)", "contrast($IMG, (double) $I / 4.0)", "saturation($IMG, 1.5)", "flip($IMG, \"horizontal\")", "rotate($IMG, 10.0)",
            "image($MD, $MD, $MD)", "median($IMG, 1)", "rgb(hsv($IMG))", "soften($IMG, $D)",
        ],
        "MASK" => &["($MI > $I)", "($MD <= $D)", "($MD < $MD)", "($MI == $small)", "(($MI > 9) && !($MD > 99.0))"],
        "KI" => &[
            "[-1, -1, -1; -1, 8, -1; -1, -1, -1]", "[1, 0, -1; 2, 0, -2; 1, 0, -1]", "[$tap, $tap, $tap]", "[$tap, $tap; $tap, $tap]",
            "[$tap; $tap; $tap; $tap]", "sharpen", "binomial",
        ],
        "KD" => &["((double matrix) $KI / 16.0)", "([$D, 0.25, $D])", "(ones(3, 3) / 9.0)", "((double matrix) binomial / 256.0)"],
        "tap" => &["0", "1", "-1", "2", "-3", "200", "$vI"],
        "small" => &["1", "2", "3", "5", "16", "-4"],
        "border" => &["", "", ", \"zero\"", ", \"wrap\"", ", \"mirror\""],
        "word" => &["", "zero", "wrap", "mirror"],
        "offset" => &["", "", "", " - 1", " + 1"],
        "scalar" => &[
            "int $nI = $I;", "double $nD = $D;", "bool $nB = $B;", "$wI = $I;", "$wD = $D;", "$wI += $I;", "$wD *= $D;", "$wI++;",
            "if ($B) { $wI = $I; }", "if ($B) { $wD = $D; } else { $same = $D; }", "if ($B) { $scalars } else { $scalars }",
            "for (int $nI = 0; $same < 3; $same++) { if ($B) { continue; } $scalars }",
        ],
        "statement" => &[
            "$scalar", "string $nS = $S;", "$wS = $same + $S;", "print($S);", "$wI = noisy($I) + noisy($vI);", "$wI = ($same = $I) + $same;",
            "int matrix $nMI = $MI;", "double matrix $nMD = $MD;", "double matrix $nMD = $MD;", "image $nIMG = $IMG;", "int matrix [h,w] $nMI;",
            "$wMI = $MI;", "$wMD = $MD;", "$wIMG = $IMG;", "$wMD += $MD;", "$wMI = $same + $MI;", "multiply($wMD, $D);",
            "convolute($wMD, $KI$border);", "soften($wMD, $D);", "$wIMG.red = $MD;", "image $nIMG = $IMG; $same.green = $same.red * $D; $same.red = $same.green + $same.blue;", "$wMI[2, 3] = $I;", "$wMD[1:4, :] = $D;",
            "$wMD[1:, :] = $same[:h - 1, :];", "$wMI[$same[0, 0] % 2 == 0 ? 0 : 1, 0] = $I;", "$wIMG[2:9, 3:] = $vIMG[1:8, :w - 3];",
            "$call;", "$wI = sum($MI);", "$wD = $vMD[3, 4];", "$wI = sum($wMI + bump($same));", "$wI, $wMD = pair($vMD);",
            "drawRect($wIMG, 3, 4, 20, 10);", "$show", "if ($B) { $block } else { $block }", "for (int $nI = 0; $same < 3; $same++) { $block }",
            "for (int $nI = 0; $same < 5; $same++) { life($wMI); }", "for (int $nI = 5; $same > 0; $same -= 2) { $wMD = $same + 0.25 * $fMD; }",
            "{ int $nI = 0; while ($same < 2) { $same++; $block if ($B) { break; } } }", "$nest", "$nest", "$nest", "$nest",
            "{ double matrix old = $MD; double matrix [h,w] fresh; for (int i = 0; i < h; i++) { int y = $row; for (int j = 0; j < w; j++) { int x = $col; $beside } } \
                print(sum(fresh)); print(fresh[:2, w - 3:]); print(fresh[h - 2:, :3]); }",
            "{ double matrix now = $MD; double matrix next = $MD; for (int t = $tap % 3; t < 4; t++) { $sweep now = next; } print(sum(now)); }",
            "{ double matrix now = $vMD; double matrix [h,w] next; for (int t = 0; t <= $tap % 4; t++) { $sweep now = next; } print(sum(now - next)); }",
            "$stepping", "$stepping", "$shift",
        ],
        "nest" => &[
            "for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { $cell } }",
            "for (int i = 0; i < rows($vMD); i++) { for (int j = 0; j < cols($same); j++) { $cell } }",
            "for (int i = 0; i < $wIMG.height; i++) { for (int j = 0; j < $same.width; j++) { $same.red[i, j] = $same.blue[i, j] * $D; $same.blue[i, j] += $D; } }",
            "for (int j = 0; j <= w - 1; j++) { for (int i = 0; i < h; i++) { $cell } }",
            "for (int i = 1; i < h - 1; i++) { for (int j = 1; j < w - 1; j++) { $inner } }",
            "{ int i; int j; for (i = 1; i < h - 1; i = i + 1) { for (j = 1; j < w - 1; j = j + 1) { $inner } } }",
        ],
        "row" => &[
            "i", "(i$far + h) % h", "((i$far) % h + h) % h", "clamp(i$far, 0, h - 1)", "max(i - 2, 0)", "min(h - 1, i + 1)", "i == 0 ? h - 1 : i - 1",
            "i < h - 1 ? i + 1 : i", "i <= $near ? 0 : i - 2", "i + 1 >= h ? $near : i + 1", "wrapped(i$far, h)", "clamped(i$far, h)",
        ],
        "col" => &[
            "j", "(j$far + w) % w", "(j + 2) % w", "clamp(j$far, 0, w - 1)", "j > 0 ? j - 1 : $near", "j != w - 1 ? j + 1 : 0", "max(j - 1, $near)",
            "j + 2 > w - 1 - $near ? w - 1 : j + 2", "wrapped(j$far, w)", "clamped(j$far, w)",
        ],
        "far" => &["", " - 1", " + 1", " - 2", " + 3"],
        "near" => &["0", "0", "1", "2"],
        "beside" => &[
            "fresh[i, j] = old[y, x];", "fresh[i, j] = i < 0 || x >= cols(fresh) - $near ? 1.0 : old[y, x];", "fresh[i, j] = old[y, j] - old[i, x] * 2.0;", "fresh[i, j] = old[y, x] + peek(old, i$far, j$far);",
            "x = j$far; if (x < 0) { x = 0; } else if (x >= w) { x = w - 1; } fresh[i, j] = old[y, x];",
            "if (i == 0 || j < 1 || i == h - 1 || j >= w - 1) { continue; } fresh[i, j] = old[i$offset, j$offset] - old[y, x];",
            "if (i > $near && !(j + 1 + $near >= w)) { fresh[i, j] = old[i - 1, j + 1]; } else { fresh[i, j] = old[y, j]; }",
            "for (int a = -1; a <= 1; a++) { if (j + a >= 0 && j + a < w && old[y, j + a] > 9.0) { fresh[i, j] += 1.0; } }",
            "double s = 0.0; for (int a = -2; a <= 1; a++) { int k = i + a; if (k < 0 || k > h - 1) { continue; } s += old[k, j]; } fresh[i, j] = s;",
        ],
        "stepping" => &[
            "{ double matrix now = $MD; for (int t = 0; t < $tap % 4; t++) { double matrix next = now; $sweep $peek now = next; } print(sum(now)); }",
            "{ double matrix next = $MD; double matrix now = $MD; for (int t = 3; t >= $tap % 5; t--) { now = next; $sweep $peek } $peek print(sum(next)); }",
            "{ double matrix now = $MD; double matrix next = $vMD; for (int t = 0; t < $tap % 4; t++) { next = now; $peek $slices } $peek print(sum(now)); }",
            "{ double matrix now = $MD; double matrix next = $MD; for (int t = 0; t <= $tap % 3; t++) { $slices } print(sum(now) + sum(next)); }",
        ],
        "peek" => &["", "", "", "", "print(sum(now - next));", "if ($B) { now[0, 1] = $D; }", "next[1, 1] += 1.0;"],
        "slices" => &[
            "now[$part] = now[$part] * $D - now[$part];", "now[$part] += next[$part];", "next[$part] = abs(now[$part]) + next[$part]; now = next;",
            "double matrix side = now[$part] - next[$part]; double matrix twice = side * $D; now[$part] = side + twice;",
            "double matrix side = now[$part] + 1.0; double matrix twice = side * 2.0; now[$part] = twice + abs(twice); print(sum(side));",
        ],
        "shift" => &[
            "$wMD[$part] = $vMD[$part] * $D + $vMD[$part];", "$wMI[$part] = $same[$part] * $I - $vMI[$part];", "$wMI[$part] = where($vMD[$part] > $D, $vMI[$part], 7);",
            "{ double matrix old = $MD; double matrix [h,w] fresh; fresh[$part] = old[$part] - old[$part]; save(fresh, $file); }",
        ],
        "part" => &["1:h - 1, 1:w - 2", "1:h - 1, 1:w - 2", ":h - 2, 3:", "2:, 0:w - 3", "2:h, 2:w - 1", "0:h - 2, 1:w - 2"],
        "sweep" => &[
            "for (int i = 1; i < h - 1; i++) { for (int j = 2; j <= w - 2; j++) { next[i, j] = now[i$offset, j$offset] * $D - now[i$offset, j - 2]; } }",
        ],
        "store" => &[
            "$vMI[i, j] = $I;", "$vMD[i, j] = $D;", "$vMD[i, j] += $D;", "if ($B) { $vMD[i, j] = 255.0; } else { $same[i, j] = $D; }",
            "if ($B) { continue; } $vMI[i, j] = $I;", "$vIMG.blue[i, j] = $D; $same.red[i, j] = $D;", "if ($B) { count++; }", "count += $I;",
            "$vMI[i, j] = escape($D);", "{ double x = $D; int n = 0; while (n < 9 && x < 500.0) { x = x * 1.5 + 1.0; n++; } $vMD[i, j] = x + (double) n; }",
            "double $nD = $D; $vMD[i, j] = $D; $vMI[i, j] = $I;",
        ],
        "show" => &[
            "print(sum($MI));", "print(sum($MD));", "print($vMD[23:25, 18:23]);", "print($vMD[:2, :3]);", "print($vMI[h - 2:, w - 3:]);", "print(max($MD));",
            "print(sum($MASK));", "print($I);", "print($D);", "print(histogram($MD)[:, 250:]);", "print(mean($vIMG.red));", "$save", "$save", "$save",
        ],
        "save" => &["save($MD, $MD, $MI, $file);", "save($vMD, $same, $same, $file);", "save($IMG, $file);", "save($vIMG, $file);", "save($vMD, $file);"],
        "failure" => &[
            "{ double matrix old = $MD; double matrix [h,w] fresh; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { \
                if (i >= $near && j < w - $near) { fresh[i, j] = old[i$far, (j$far) % w]; } } } print(sum(fresh)); }",
            "print($vMI[$I, $I]);", "print(sum($MI ./ $vMI));", "print(sum($MD + transpose($MD)));",
            "for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { $wMD[i, j] = $vMD[i + 1, j - 1]; } }",
        ],
        "function" => &[
            "stencil $MDname(double matrix m, double p) -> double $word { $stencilMD return $D; }",
            "stencil $MIname(int matrix m, int p) -> int $word { $stencilMI if ($B) { return $I; } return $I; }",
            "stencil $MDname(double matrix m, double p) -> double $word { double s = 0.0; for (int y = -1; y <= 1; y++) { \
                for (int x = -2; x < 2; x++) { if (x == y) { continue; } s += (double) $tap * m[y, x]; } } return s + p; }",
            "stencil $MIname(int matrix m, int p) -> int { int v = m[0, 0]; for (int k = 0; k < 20; k++) { if (v % 7 == p % 7) { return k; } \
                if (v > 200) { v -= 9; continue; } v = v * 3 % 256; } return v; }",
            "func $MDname(double matrix m, double p) -> double matrix { $paramsMD $statement return $MD; }",
            "func $MIname(int matrix m, int p) -> int matrix { $paramsMI int matrix [h,w] $nMI; $nest return $MI; }",
            "func $voidname(double matrix m, double p) { $paramsMD convolute(m, $KI); m[0, 0] = p; }",
            "func $voidname(double matrix m, double p) { $paramsMD $nest }",
        ],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "\
const int matrix sharpen = [0, -1, 0; -1, 5, -1; 0, -1, 0];
const int matrix binomial = [1, 4, 6, 4, 1; 4, 16, 24, 16, 4; 6, 24, 36, 24, 6; 4, 16, 24, 16, 4; 1, 4, 6, 4, 1];
func twice(int n) -> int { return n * 2; }
func escape(double c) -> int { double x = 0.0; for (int k = 1; k <= 12; k++) { x = x * x + c / 99.0; if (x > 4.0) { return k; } } return 0; }
func wrapped(int k, int n) -> int { return (k + n) % n; }
func clamped(int k, int n) -> int { if (k < 0) { return 0; } if (k >= n) { return n - 1; } return k; }
func peek(double matrix m, int y, int x) -> double { if (y < 0 || x < 0 || y >= rows(m) || x >= cols(m)) { return 0.5; } return m[y, x]; }
func noisy(int n) -> int { print(n); return n + 1; }
func bump(int matrix m) -> int { m[1, 1] += 1; return m[1, 1]; }
func pair(double matrix m) -> (int, double matrix) { return (rows(m), m + 1.0); }
stencil soften(double matrix m, double p) -> double { return m[0, -1] + m[1, 0] - p; }
stencil life(int matrix b) -> int wrap { return (b[-1, 0] + b[1, 1] + b[0, -1]) % 3 == 1 ? 1 : 0; }
";
