//! Renders the tables as the library reference.

use super::{Gives, Kind, Preset, Signature, Update, table};
use crate::language::Language;

const INTRODUCTION: &str = "\
# Library

Every function that a program can call. A function of your own with the same name takes its place.
This page is rendered from the tables in `transpiler/src/library`; after changing them, run
`UPDATE_DOCS=1 cargo test -p vsc2rs --test checker`.

- *numbers* is a matrix of ints or doubles, and *numeric* is a number, such a matrix or an image.
  A function that takes a matrix or an image treats each colour channel alike.
- Arguments in `[brackets]` are given together or left out together.
- A function marked *updates* stores its result in its first argument when the call is a whole
  statement: `gaussian(m, 2.0);`. In an expression it leaves the argument alone. *Rounds* means
  that a result stored in a matrix of ints is rounded.
- A function that gives *success* says on stderr why it failed, and gives false (in MPL, -1 in
  place of 0). If that result is not used, a failure ends the program.
- A border is `\"clamp\"`, `\"zero\"`, `\"wrap\"` or `\"mirror\"`.

The sections down to [Faces](#faces) are [VSCOde's](vscode.md), and one for each other language follows.
";

impl Signature {
    /// How a call looks, as in `gaussian(x, sigma)`.
    pub fn form(&self) -> String {
        self.written(|param| param.name.to_owned())
    }

    fn written(&self, write: impl Fn(&super::Parameter) -> String) -> String {
        let list = |optional: bool| {
            self.visible()
                .filter(|param| param.default.is_some() == optional)
                .map(&write)
                .collect::<Vec<_>>()
                .join(", ")
        };
        match list(true) {
            optional if optional.is_empty() => format!("{}({})", self.name, list(false)),
            optional => format!("{}({}[, {optional}])", self.name, list(false)),
        }
    }
}

fn kind(kind: Kind) -> String {
    match kind {
        Kind::Word(words) => {
            return words
                .iter()
                .map(|word| format!("{word:?}"))
                .collect::<Vec<_>>()
                .join(" or ");
        }
        Kind::Flag(word) => return format!("{word:?}"),
        Kind::Bounded(least, i32::MAX) => return format!("int >= {least}"),
        Kind::Bounded(least, greatest) => return format!("int {least}..{greatest}"),
        Kind::Int => "int",
        Kind::Double => "double",
        Kind::Spread => "double >= 0",
        Kind::Amount => "number",
        Kind::Str => "string",
        Kind::Border => "border",
        Kind::Element => "element",
        Kind::Numeric => "numeric",
        Kind::Mask => "bool or bool matrix",
        Kind::Matrix => "matrix",
        Kind::Numbers | Kind::Plane | Kind::Target | Kind::Doubles => "numbers",
        Kind::Grid => "numbers or image",
        Kind::Square => "square numbers",
        Kind::Bools => "bool matrix",
        Kind::Image => "image",
        Kind::Picture => "image or path",
        Kind::Sized => "matrix or image",
        Kind::Any => "any",
    }
    .into()
}

fn gives(signature: &Signature) -> String {
    let first = signature.params[0];
    let keeps_kind = matches!(first.kind, Kind::Numeric | Kind::Grid);
    let result = match signature.gives {
        Gives::Nothing => "nothing".into(),
        Gives::Outcome | Gives::Status => "success".into(),
        Gives::Bool => "bool".into(),
        Gives::Int => "int".into(),
        Gives::Double => "double".into(),
        Gives::Element => "element".into(),
        Gives::Alike(_) => format!(
            "like `{}`",
            signature
                .params
                .iter()
                .find(|param| param.kind.is_shared())
                .unwrap_or(&first)
                .name
        ),
        Gives::Doubles(_) if keeps_kind => format!("like `{}`, of doubles", first.name),
        Gives::Ints(_) if keeps_kind => format!("like `{}`, of ints", first.name),
        Gives::Doubles(_) => "double matrix".into(),
        Gives::Ints(_) => "int matrix".into(),
        Gives::Image => "image".into(),
        Gives::Parts(parts) => parts.to_owned(),
    };
    match signature.update {
        Update::Nothing => result,
        Update::First => format!("{result}; updates"),
        Update::FirstRounded => format!("{result}; updates, rounds"),
    }
}

/// The text of `docs/library.md`.
pub fn reference() -> String {
    let mut page = INTRODUCTION.to_owned();
    for group in Language::ALL.into_iter().flat_map(table::groups) {
        page += &format!(
            "\n## {}\n\n| Call | Gives | Meaning |\n|---|---|---|\n",
            group.title
        );
        for signature in group.signatures {
            let call = signature.written(|param| {
                let default = match param.default {
                    Some(Preset::Int(value)) => format!(" = {value}"),
                    Some(Preset::Double(value)) => format!(" = {value}"),
                    Some(Preset::Str(text)) => format!(" = {text:?}"),
                    Some(Preset::Off) | None => String::new(),
                };
                format!("{}: {}{default}", param.name, kind(param.kind))
            });
            page += &format!("| `{call}` | {} | {} |\n", gives(signature), signature.doc);
        }
    }
    page
}
