//! Time loops, wide neighbourhoods, large kernels and the elementary functions.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "D" => &["sin($D)", "cos($D * 1000000.0)", "pow(1.5, 2.3)", "log(abs($D) + 0.3)"],
        "MD" => &["bilateral($vMD)", "darkest($MD)", "wideMean($vMD)", "wideSum($MD)", "brightest($MD)", "spread($vMD)", "exp(($vMD - $vMD) / 99.0)", "correlate($vMD, ones(17, 18) / 7.0$border)"],
        "IMG" => &["resize(resize($IMG, 9, 50), h, w)"],
        "MI" => &["wideCount($MI, $small)"],
        "statement" => &[
            "{ double matrix ua = $vMD + 1.0; double matrix ub = $vMD * 0.5; double matrix uc = ua - 3.0; $timeLoop print(sum(ua)); $afterSteps }",
            "{ double matrix ua = $MD; double matrix ub = $vMD * 0.5; double matrix [h,w] uc; $timeLoop print(sum(ub)); $afterSteps }",
            "{ double matrix old = $vMD; double matrix [h,w] fresh; for (int i = 0; i < h; i++) { for (int j = 0; j < w; j++) { double s = 0.0; \
                for (int y = -4; y <= 4; y++) { for (int x = -4; x < 3; x++) { $walked } } fresh[i, j] = s; } } print(sum(fresh)); print(fresh[:2, w - 3:]); }",
            "{ double matrix old = $vMD; double matrix fresh = old; for (int i = 8; i < h - 8; i++) { for (int j = 2; j < w - 3; j++) { double s = 0.0; \
                for (int y = 0; y < 17; y++) { for (int x = -2; x <= 3; x++) { s += old[i + y - 8, j + x]; } } fresh[i, j] = s; } } print(sum(fresh)); }",
            "{ double matrix ua = $vMD * 0.1; relax(ua, $vMD); print(sum(ua)); }",
        ],
        "walked" => &[
            "s += old[clamp(i + y, 0, h - 1), clamp(j + x, 0, w - 1)];", "s = max(s, old[(i + y + 2 * h) % h, ((j + x) % w + w) % w]);",
            "if (i + y >= 0 && i + y < h && j + x >= 0 && j + x < w) { s += old[i + y, j + x] * (double) x; }", "s += old[max(i + y, 0), j] - old[i, min(j + 4 + x, w - 1)];",
            "int k = i + y; if (k < 0) { k = 0; } if (k >= h) { k = h - 1; } s += exp(-abs(old[k, j] - old[i, j]));",
        ],
        "failure" => &[
            "{ double matrix ua = $vMD + 1.0; double matrix ub = ua * 0.5; double matrix uc = ub; for (int t = 0; t < 6; t++) { $spread print(t); if (t == 3) { $badStage } } print(sum(ua)); }",
        ],
        "timeLoop" => &[
            "for (int t = 0; t < 7; t++) { $spread $stage $stage }",
            "for (int t = 1; t <= $tap % 9; t++) { $stage $spread $stage $spread }",
            "{ int t = 0; while (t < 6) { t++; $spread $stage if (t == $small) { continue; } $stage } }",
            "for (int t = 0; t < 9; t++) { $spread if (max(abs(ua - ub)) < $D) { break; } $stage }",
        ],
        "afterSteps" => &["", "print(sum(ub - uc));", "print(uc[:2, :3]); print(ua[h - 2:, w - 3:]);"],
        "any" => &["ua", "ub", "uc"],
        "spread" => &[
            "$any[$part] = 0.25 * (ua[$part] + ua[$part]) - $any[$part];", "ua[1:, :] -= 0.5 * (ub[1:, :] - ub[:h - 1, :]);",
            "ub[:h - 1, :w - 1] += 0.3 * (ua[1:, :w - 1] - ua[:h - 1, 1:]) * $vMD[1:, 1:];", "soften($any, (double) t);",
            "$any = 0.1 * convolute(ua, sharpen$border) + 0.2 * correlate($any, [0.5, 0.25; 0.0, 0.25]$border);",
            "{ double matrix flow = convolute(ua .* ub * 0.001, [1, 0, -1; 0, 1, 0; 1, 0, 0]$border); ua += flow; ub -= 0.5 * flow; }",
            "for (int i = 1; i < h - 1; i++) { for (int j = 1; j < w - 1; j++) { uc[i, j] = ua[i$offset, j - 1] * 0.5 - ub[i + 1, j$offset] * 0.4; } }",
        ],
        "stage" => &[
            "$any = $any;", "{ double matrix held = ua; ua = ub; ub = uc; uc = held; }", "ua[1:h - 1, 1:w - 1] = uc[1:h - 1, 1:w - 1];",
            "$any[0, :] = (double) t;", "$any[:, w - 1] = $any[:, w - 2];", "$any[0, :] = $any[h - 2, :];", "$any[4, 5] += sin((double) t);", "$any[h - 1, 0] = 9.0;", "$any[2, 2] -= $vMD[0, t];", "$any[-1, 1:-1] = $any[-2, :-2];",
            "$any = $any * 0.5 + $vMD;", "$any = zeros(h, w);", "$any = $vMD;", "if (t % 3 == 0) { print(sum($any)); }", "print($any[3, 3]);", "if (t > 2) { $spread }",
            "for (int i = 0; i < h; i++) { $any[i, 0] = $any[i, 1]; $any[i, w - 1] = 0.5; }",
            "for (int j = 1; j < w - 1; j++) { $any[0, j] = (double) (j * t); $any[h - 1, j] += $vMD[h - 2, j]; }",
        ],
        "badStage" => &["ua[1:, :] = ub[2:, :] + 1.0;", "ua[h, 0] = 1.0;", "ua[:h + 1, :] += ub[:, :w + 2];", "ua[:h + 1, :] = ub[:, :w + 2] * 2.0;", "ub = ub[1:, :] * 2.0;"],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "\
func relax(double matrix m, double matrix source) { int h, w = dim(m); for (int t = 0; t < 5; t++) { m[1:, 1:] = 0.5 * (m[:h - 1, 1:] + m[1:, :w - 1]) + source[1:, 1:]; m[0, :] = 1.0; } }
stencil bilateral(double matrix m) -> double { double total = 0.0; double weights = 0.0; for (int i = -3; i <= 3; i++) { for (int j = -3; j <= 3; j++) { if (i * i + j * j <= 9) { double d = m[i, j] - m[0, 0]; double k = exp(-(double) (i * i + j * j) / 18.0 - d * d / 1800.0); total += k * m[i, j]; weights += k; } } } return total / weights; }
stencil darkest(double matrix m) -> double mirror { double best = 255.0; for (int i = -4; i < 5; i++) { for (int j = 3; j >= -3; j--) { if (i == j) { continue; } best = min(best, m[i, j]); } } return best; }
stencil wideMean(double matrix m) -> double wrap { double centre = m[0, 0] * 0.5; double s = 0.0; for (int j = -9; j <= 9; j += 2) { for (int i = -2; i <= 2; i++) { s += m[i, j] - centre; } } return s / 50.0 + m[0, 1]; }
stencil wideSum(double matrix m) -> double zero { double s = 1.0; for (int j = -8; j < 9; j++) { for (int i = -2; i <= 4; i++) { s += m[i, j]; } } return s / 119.0 - m[0, 0]; }
stencil brightest(double matrix m) -> double { double best = m[0, 0]; for (int i = -3; i <= 3; i++) { for (int j = -9; j <= 9; j++) { if (m[i, j] > best) { best = m[i, j]; } } } return best; }
stencil spread(double matrix m) -> double { double s = 0.0; int n = 0; for (int i = -9; i <= 9; i++) { s += m[i, -i]; n++; } double mean = s / (double) n; double v = 0.0; for (int i = -9; i <= 9; i++) { double d = m[i, i] - mean; v += d * d; } return v; }
stencil wideCount(int matrix m, int p) -> int zero { int n = 0; for (int i = -16; i <= 16; i++) { if (m[i, 0] > m[0, i] + p) { n++; } } return n; }
";
