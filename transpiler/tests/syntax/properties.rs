//! On damaged and on random text, the parsers never panic and their spans stay in range.
//! `VSC_SYNTAX_ROUNDS=100000` makes a longer run.

use vsc2rs::Language;
use vsc2rs::internal::diagnostic::render;
use vsc2rs::internal::source::Source;
use vsc2rs::internal::syntax;

use crate::samples;

const ODDITIES: [&str; 16] = [
    "“", "”", "’", "−", "\u{a0}", "ﬁ", "界", "\\", "\"", "'", "/*", "*/", "#", "1e", "\r", "\0",
];

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    fn piece<'a>(&mut self, pieces: &[&'a str]) -> &'a str {
        let pool = if self.below(8) == 0 {
            &ODDITIES
        } else {
            pieces
        };
        pool[self.below(pool.len())]
    }
}

fn assert_sound(language: Language, text: &str) {
    let source = Source::new("test", text);
    let (program, diagnostics) = syntax::parse(&source, language);
    for span in format!("{program:?}{diagnostics:?}")
        .split("Span { start: ")
        .skip(1)
    {
        let (start, rest) = span.split_once(", end: ").unwrap();
        let (end, _) = rest.split_once(' ').unwrap();
        let range = start.parse::<usize>().unwrap()..end.parse().unwrap();
        assert!(
            source.text.get(range.clone()).is_some(),
            "{language}: {range:?} in {text:?}"
        );
    }
    let first = &diagnostics[..diagnostics.len().min(2)];
    assert_eq!(
        render(&source, first, false).is_empty(),
        diagnostics.is_empty()
    );
}

fn for_each_round(check: impl Fn(Language, &[&str], &mut Random)) {
    let rounds = std::env::var("VSC_SYNTAX_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let mut random = Random(0x5EED_CAFE);
    for (language, source) in samples("valid") {
        let pieces: Vec<&str> = source
            .text
            .split_inclusive(|c: char| !c.is_alphanumeric())
            .collect();
        (0..rounds).for_each(|_| check(language, &pieces, &mut random));
    }
}

#[test]
fn damaged_programs() {
    for_each_round(|language, pieces, random| {
        let mut damaged = pieces.to_vec();
        for _ in 0..=random.below(4) {
            let at = random.below(damaged.len());
            match random.below(4) {
                0 => damaged[at] = "",
                1 => damaged[at] = random.piece(pieces),
                2 => damaged.insert(at, random.piece(pieces)),
                _ => damaged.truncate(at + 1),
            }
        }
        assert_sound(language, &damaged.concat());
    });
}

#[test]
fn random_tokens() {
    for_each_round(|language, pieces, random| {
        let text: String = (0..random.below(30))
            .map(|_| random.piece(pieces))
            .collect();
        assert_sound(language, &text);
    });
}
