//! The templates that random programs are made of. `$NAME` is a hole:
//!
//! - `I`, `D`, `B`, `S`: an int, a double, a bool, a string; `MI`, `MD`, `IMG`: an int matrix, a
//!   double matrix, an image, all `h` by `w`;
//! - `vX` a variable of kind `X`, `wX` one that may be written, `nX` a new one, and `same` the last
//!   of those again;
//! - anything else is a list of templates in a topic, or is filled by the generator.
//!
//! A topic is a file here, named in `topics!`. Its `choices` gives its templates for a hole, and
//! all topics' templates for one hole are pooled. So a topic joins in by adding to `statement`,
//! `failure` or an expression's kind, and names its own holes as no other does. Its `DEFINITIONS`
//! are functions and constants, one a line, of which a program gets those that it uses.

mod forms;
mod general;
mod nests;
mod sweeps;
mod types;
mod views;

pub struct Topic {
    pub name: &'static str,
    pub choices: fn(&str) -> &'static [&'static str],
    pub definitions: &'static str,
}

macro_rules! topics {
    ($($topic:ident,)*) => {
        &[$(Topic {
            name: stringify!($topic),
            choices: $topic::choices,
            definitions: $topic::DEFINITIONS,
        }),*]
    };
}

#[rustfmt::skip]
pub const TOPICS: &[Topic] = topics![
    general,
    nests,
    sweeps,
    forms,
    types,
    views,
];

/// The definitions that `program` uses. A definition may use those above it.
pub fn definitions_for(program: &str) -> String {
    let mut used = String::new();
    for line in TOPICS
        .iter()
        .flat_map(|topic| topic.definitions.lines())
        .rev()
    {
        let head = line.split(['(', '=']).next();
        let name = head.and_then(|head| head.split_whitespace().last());
        if name.is_some_and(|name| program.contains(name) || used.contains(name)) {
            used = format!("{line}\n{used}");
        }
    }
    used
}

pub const KINDS: [&str; 7] = ["I", "D", "B", "S", "MI", "MD", "IMG"];

/// What ends an expression when no variable does.
pub fn leaves(kind: &str) -> &'static [&'static str] {
    match kind {
        "I" => &[
            "0",
            "1",
            "2",
            "3",
            "7",
            "-1",
            "-5",
            "100",
            "255",
            "256",
            "32767",
            "2147483647",
        ],
        "D" => &[
            "0.0", "-0.0", "1.0", "2.0", "-1.0", "0.5", "0.3", "-2.5", "3.0", "128.0", "255.0",
            "1e300",
        ],
        "B" => &["true", "false"],
        "S" => &["\"\"", "\"a{}\"", "\"\\\"b\\\\\""],
        "MI" => &["(int matrix) zeros(h, w)"],
        "MD" => &["zeros(h, w)", "ones(h, w)", "eye(h, w)"],
        _ => &["loadImage(\"photo.png\")"],
    }
}
