//! Powers, bits, masks, broadcasting, and indices that count back, step or select.

#[rustfmt::skip]
pub fn choices(hole: &str) -> &'static [&'static str] {
    match hole {
        "I" => &["($I & $I)", "($I | $I)", "xor($I, $I)", "(~$I)", "($I << $places)", "($I >> $places)", "($I ^ 2)", "($I ^ 3)"],
        "D" => &["($D ^ 2)", "($D ^ $small)", "($D * $small)", "(pi - $D)"],
        "B" => &["($B & $B)", "($B | $B)", "xor($B, $B)"],
        "S" => &["($S + $I)", "($D + $S)", "format(\"%5d|%.3g|%-4s\", $I, $D, $S)"],
        "MI" => &[
            "($MI & $I)", "($MI >> $places)", "($MI << $places)", "xor($MI, $MI)", "($MI .^ 2)", "($MI .* $MASK)", "($MASK + $MASK)",
            "($MI - $vMI[$rowOrColumn])", "($vMI[0, :] .* $vMI[:, -1])", "$MI[$shuffle]", "[$vMI[:, -3:], $vMI[:, :-3]]",
        ],
        "MD" => &[
            "($MD .^ 2)", "($MD .* $MASK)", "($MASK * $D)", "($MD - $MD[$rowOrColumn])", "($vMD[$rowOrColumn] ./ $MD)", "(($MD - $vMI[$rowOrColumn]) .* $vMD[$rowOrColumn])",
            "max($MD, $vMD[$rowOrColumn])", "where($MASK[$rowOrColumn], $MD, $D)", "($MD - mean($MD, \"eachCol\"))", "$MD[$shuffle]", "($MD' + $vMD[$rowOrColumn]')'",
        ],
        "IMG" => &["$IMG[$shuffle]", "($IMG .* $vMD[$rowOrColumn])", "($IMG .* $MASK)", "[$vIMG[9:, :]; $vIMG[:9, :]]"],
        "MASK" => &["($MI .== $MI)", "($MD .!= $vMD[$rowOrColumn])", "(($MI > $I) & ~($MD > $D))", "(($MD < $D) | ($MI == 0))"],
        "places" => &["0", "1", "4", "31", "($vI & 7)"],
        "rowOrColumn" => &["0, :", "-1, :", ":, 2", ":, -4", "-1:, :"],
        "shuffle" => &["::-1, :", ":, ::-1", "::-1, ::-1", "range(0, h) / 2, :"],
        "inset" => &["1:-1, 1:-2", ":-2, 3:", "2:, :-3", "2:, 2:-1"],
        "statement" => &[
            "$wMD[$MASK] = $D;", "$wMI[$same > $I] += $I;", "$wMI[$MASK] /= $small;", "$wIMG[$MASK] = $D;", "$wIMG.red[$MASK] *= $D;", "$wIMG[$MASK] += $D;",
            "{ var chosen = $MASK; $wMD[chosen] = $vMD[chosen] * $D - $vMI[chosen]; }", "$wMD[$same < $D] = 0; print($MD[$MASK][::500]);",
            "$wMD -= $same[$rowOrColumn];", "$wMI[::2, 1::3] = $I;", "$wMD[::-1, :] += $same;", "$wMD[[0, -1], :] = $same[[-1, 0], :];",
            "$wMD[$vMI[:, 0] > $I, :] = $D;", "$wMD[-1, :] = $same[-2, :];", "$wMD[$inset] = $same[$inset] * $D + $vMD[$inset];",
            "{ var along = $vMD[0, :]; for (int t = 0; t < 3; t++) { along[-1] = along[t]; $wMD += along; along = $same[t, :] * $D; } }",
            "{ var along = $vMI[:, 1]; var sunk = $MD - along; along[0] = $I; print(sum(sunk), along[-3], along[:2]); }",
        ],
        "failure" => &["print($vMI[[0, $I], :]);", "print($vMD[::$I, -999]);", "print(sum($MD - $vMD[0, 1:]));", "$wMD[$MASK'] = 1;", "print(1 << $vI);"],
        _ => &[],
    }
}

pub const DEFINITIONS: &str = "";
