//! The characters that typesetting puts in place of ASCII.

/// The ASCII character that `character` stands for, or else itself.
pub fn plain(character: char) -> char {
    match character {
        '\0'..='\x7f' => character,
        '“' | '”' | '„' | '‟' | '″' => '"',
        '‘' | '’' | '‚' | '‛' | '′' | '´' => '\'',
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '―' => '-',
        '∗' | '×' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '˜' | '∼' => '~',
        '∣' => '|',
        '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

pub fn long_symbol(character: char) -> Option<&'static str> {
    match character {
        '≤' => Some("<="),
        '≥' => Some(">="),
        '≠' => Some("!="),
        '→' => Some("->"),
        '«' => Some("<<"),
        '»' => Some(">>"),
        _ => None,
    }
}

pub fn without_ligatures(word: &str) -> String {
    let ligatures = [
        ('ﬀ', "ff"),
        ('ﬁ', "fi"),
        ('ﬂ', "fl"),
        ('ﬃ', "ffi"),
        ('ﬄ', "ffl"),
    ];
    ligatures
        .iter()
        .fold(word.to_owned(), |word, (joined, apart)| {
            word.replace(*joined, apart)
        })
}
