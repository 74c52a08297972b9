//! Renders the declarations as the library reference.

use super::index::ENTRIES;
use super::topics::TOPICS;
use super::{Gives, Kind, Parameter, Preset, Signature, Update};

const INTRODUCTION: &str = "\
# Library

Every function that a program can call. A function of your own with the same name takes its place.
These pages are rendered from `transpiler/src/library/topics`; after a change there, run
`UPDATE_DOCS=1 cargo test -p vsc2rs --test checker`.

{topics}
## How to read the tables

- *numbers* is a matrix of ints or doubles, and *numeric* is a number, such a matrix or an image.
  A function that takes a matrix or an image treats each colour channel alike.
- Arguments in one pair of `[brackets]` are given together or left out together.
- A function marked *updates* stores its result in its first argument when the call is a whole
  statement: `gaussian(m, 2.0);`. In an expression it leaves the argument alone. *Rounds* means
  that a result stored in a matrix of ints is rounded.
- A function that gives *success* says on stderr why it failed, and gives false (in MPL, -1 in
  place of 0). If that result is not used, a failure ends the program.
- A border is `\"clamp\"`, `\"zero\"`, `\"wrap\"` or `\"mirror\"`.
";

impl Signature {
    /// How a call looks, as in `gaussian(x, sigma)`.
    pub fn form(&self) -> String {
        self.written(|param| param.name.to_owned())
    }

    fn written(&self, write: impl Fn(&Parameter) -> String) -> String {
        let (mut list, mut open) = (String::new(), 0);
        for (index, param) in self.visible().enumerate() {
            if param.default.is_some() && !(self.together && open > 0) {
                list.push('[');
                open += 1;
            }
            list += if index == 0 { "" } else { ", " };
            list += &write(param);
        }
        list += if self.variadic { ", ..." } else { "" };
        format!("{}({list}{})", self.name, "]".repeat(open))
    }
}

fn kind(kind: Kind) -> String {
    match kind {
        Kind::Word(_) | Kind::Axis => {
            return kind
                .words()
                .unwrap_or_default()
                .iter()
                .map(|word| format!("{word:?}"))
                .collect::<Vec<_>>()
                .join(" or ");
        }
        Kind::Flag(word) => return format!("{word:?}"),
        Kind::Bounded(least, i32::MAX) => return format!("int >= {least}"),
        Kind::Bounded(least, greatest) => return format!("int {least}..{greatest}"),
        Kind::List(Kind::Any) => "list",
        Kind::List(&item) => return format!("list of {}", self::kind(item)),
        Kind::Int => "int",
        Kind::Double => "double",
        Kind::Spread => "double >= 0",
        Kind::Amount => "number",
        Kind::Bool => "bool",
        Kind::Str => "string",
        Kind::Border => "border",
        Kind::Element => "element",
        Kind::Numeric => "numeric",
        Kind::Mask => "bool or bool matrix",
        Kind::Matrix => "matrix",
        Kind::Numbers | Kind::Plane | Kind::Target | Kind::Doubles => "numbers",
        Kind::Shades | Kind::Footprint => "numbers or bool matrix",
        Kind::Grid => "numbers or image",
        Kind::Square => "square numbers",
        Kind::Ints => "int matrix",
        Kind::Bools => "bool matrix",
        Kind::Image => "image",
        Kind::Picture => "image or path",
        Kind::Sized => "matrix or image",
        Kind::Any => "any",
    }
    .into()
}

fn result(gives: Gives, params: &[Parameter]) -> String {
    let lifted = params
        .first()
        .filter(|first| matches!(first.kind, Kind::Numeric | Kind::Grid));
    let matrix_of = |element: &str| match lifted {
        Some(first) => format!("like `{}`, of {element}s", first.name),
        None => format!("{element} matrix"),
    };
    match gives {
        Gives::Nothing => "nothing".into(),
        Gives::Outcome | Gives::Status => "success".into(),
        Gives::Bool => "bool".into(),
        Gives::Int => "int".into(),
        Gives::Double => "double".into(),
        Gives::Str => "string".into(),
        Gives::Element => "element".into(),
        Gives::Alike(_) => {
            let shared = params.iter().find(|param| param.kind.is_shared());
            format!("like `{}`", shared.unwrap_or(&params[0]).name)
        }
        Gives::Doubles(_) => matrix_of("double"),
        Gives::Ints(_) => matrix_of("int"),
        Gives::Mask(_) => matrix_of("bool"),
        Gives::Image => "image".into(),
        Gives::List(&item) => result(item, &[]) + "[]",
        Gives::Tuple(parts) => {
            let part = |&(name, gives)| format!("{name}: {}", result(gives, params));
            format!(
                "({})",
                parts.iter().map(part).collect::<Vec<_>>().join(", ")
            )
        }
        Gives::Described(words) => words.to_owned(),
    }
}

fn row(signature: &Signature) -> String {
    let call = signature.written(|param| {
        let default = match param.default {
            Some(Preset::Int(value)) => format!(" = {value}"),
            Some(Preset::Double(value)) => format!(" = {value}"),
            Some(Preset::Bool(value)) => format!(" = {value}"),
            Some(Preset::Str(text)) => format!(" = {text:?}"),
            Some(Preset::Off) | None => String::new(),
        };
        format!("{}: {}{default}", param.name, kind(param.kind))
    });
    let result = result(signature.gives, signature.params);
    let update = match signature.update {
        Update::Nothing => "",
        Update::First => "; updates",
        Update::FirstRounded => "; updates, rounds",
    };
    let doc = signature.doc.replace('|', "\\|");
    format!("| `{call}` | {result}{update} | {doc} |\n")
}

/// Each page's path under `docs`, and its text. Adding a function changes only its topic's page.
pub fn reference() -> Vec<(String, String)> {
    let mut pages = Vec::new();
    let mut topics = String::from("| Topic | Language | Holds |\n|---|---|---|\n");
    for (file, topic) in TOPICS {
        let (title, about) = (topic.title, topic.about);
        let (path, language) = (format!("library/{file}.md"), topic.language);
        topics += &format!("| [{title}]({path}) | {language} | {about} |\n");
        let mut signatures: Vec<_> = (ENTRIES.iter().filter(|entry| entry.topic == *file))
            .map(|entry| entry.signature())
            .filter(|signature| !signature.private)
            .collect();
        signatures.sort_by_key(|signature| signature.name.to_lowercase());
        let rows: String = signatures.into_iter().map(row).collect();
        let page = format!(
            "# {title}\n\n{about} [The library's index](../library.md) says how to read this table.\n\n\
             | Call | Gives | Meaning |\n|---|---|---|\n{rows}"
        );
        pages.push((path, page));
    }
    pages.push((
        "library.md".into(),
        INTRODUCTION.replace("{topics}", &topics),
    ));
    pages
}
