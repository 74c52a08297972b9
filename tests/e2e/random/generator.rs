//! Fills the templates' holes, keeping track of what is in scope.

use super::templates::{KINDS, TOPICS, Topic, definitions_for, leaves};

#[derive(Clone)]
struct Variable {
    /// A name, or an element such as `m[i, j]`.
    text: String,
    kind: &'static str,
    writable: bool,
}

pub struct Generator {
    state: u64,
    /// The topic that fills half of the holes that it has templates for.
    favourite: &'static Topic,
    scope: Vec<Variable>,
    /// The functions so far, with the kinds of their results.
    functions: Vec<(String, &'static str)>,
    names: usize,
    /// How much deeper expressions and blocks may still nest.
    expression_room: usize,
    block_room: usize,
}

impl Generator {
    pub fn new(seed: u64, favourite: &'static Topic) -> Self {
        Self {
            state: seed,
            favourite,
            scope: Vec::new(),
            functions: Vec::new(),
            names: 0,
            expression_room: 3,
            block_room: 2,
        }
    }

    pub fn program(mut self) -> String {
        let mut text = String::new();
        for _ in 0..self.below(4) {
            let function = self.fill("$function");
            let kind = ["MD", "MI", "void"]
                .into_iter()
                .find(|kind| function.contains(&format!(" {kind}_{}", self.functions.len())));
            self.functions.push((
                format!("{}_{}", kind.unwrap_or_default(), self.functions.len()),
                kind.unwrap_or_default(),
            ));
            self.scope.clear();
            text += &function;
        }
        text += "\nfunc main() {\ndouble matrix r, g, b = \
             load(\"photo.png\");\nint h, w = dim(r);\nint count = 0;\n";
        ["r", "g", "b"]
            .into_iter()
            .for_each(|name| self.declare(name, "MD", true));
        text += &self.fill(
            "int matrix $nMI = (int matrix) g; image $nIMG = \
             loadImage(\"photo.png\"); int $nI = 4; double $nD = 1.5; string $nS;\n",
        );
        for _ in 0..=self.below(9) {
            text += &self.fill("$statement\n");
        }
        let ending = if self.below(5) == 0 {
            "$failure\n$show\n"
        } else {
            "$save\n$show\n"
        };
        let text = text + &self.fill(ending) + "print(count);\n}\n";
        let text = definitions_for(&text) + &text;
        text.replace("; ", ";\n").replace("{ ", "{\n")
    }

    /// SplitMix64.
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| items[self.below(items.len())].clone())
    }

    fn declare(&mut self, text: &str, kind: &'static str, writable: bool) {
        self.scope.push(Variable {
            text: text.to_owned(),
            kind,
            writable,
        });
    }

    fn variable(&mut self, kind: &str, to_write: bool) -> Option<String> {
        let fit = self
            .scope
            .iter()
            .filter(|variable| variable.kind == kind && (variable.writable || !to_write));
        let fit: Vec<_> = fit.map(|variable| variable.text.clone()).collect();
        // Favour the latest, so that results feed each other.
        if self.below(2) == 0 {
            fit.last().cloned()
        } else {
            self.pick(&fit)
        }
    }

    fn fill(&mut self, template: &str) -> String {
        self.try_fill(template)
            .expect("the template's holes can always be filled")
    }

    /// `None` if the template needs a variable or function that there is none of.
    fn try_fill(&mut self, template: &str) -> Option<String> {
        let mut pieces = template.split('$');
        let mut text = pieces.next()?.to_owned();
        let (mut same, mut declared) = (String::new(), Vec::new());
        for piece in pieces {
            let (hole, rest) = piece.split_at(
                piece
                    .find(|letter: char| !letter.is_ascii_alphabetic())
                    .unwrap_or(piece.len()),
            );
            let kind = KINDS.into_iter().find(|kind| *kind == &hole[1..]);
            match (&hole[..1], kind) {
                _ if hole == "same" => {}
                ("v" | "w", Some(kind)) => same = self.variable(kind, hole.starts_with('w'))?,
                ("n", Some(kind)) => {
                    self.names += 1;
                    same = format!(
                        "{}{}",
                        self.pick(&["a", "myVar", "my_var", "type"])?,
                        self.names
                    );
                    declared.push((same.clone(), kind));
                }
                _ => {
                    text = text + &self.hole(hole)? + rest;
                    continue;
                }
            }
            text = text + &same + rest;
        }
        if !template.starts_with(['f', '{']) {
            declared
                .iter()
                .for_each(|(name, kind)| self.declare(name, kind, true));
        }
        Some(text)
    }

    fn choose(&mut self, hole: &str) -> Option<String> {
        let outer = self.scope.len();
        let favoured = (self.favourite.choices)(hole);
        let all = TOPICS.iter().flat_map(|topic| (topic.choices)(hole));
        let all: Vec<_> = all.copied().collect();
        assert!(!all.is_empty(), "no such hole: {hole}");
        (0..20).find_map(|_| {
            self.scope.truncate(outer);
            let favours = !favoured.is_empty() && self.below(2) == 0;
            let template = self.pick(if favours { favoured } else { &all })?;
            self.try_fill(template)
        })
    }

    fn scoped(&mut self, fill: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        let outer = self.scope.len();
        self.block_room = self.block_room.checked_sub(1)?;
        let text = fill(self);
        self.block_room += 1;
        self.scope.truncate(outer);
        text
    }

    fn hole(&mut self, hole: &str) -> Option<String> {
        match hole {
            _ if KINDS.contains(&hole) => self.expression(hole),
            "block" => self.scoped(|generator| generator.try_fill("$statement $statement")),
            "scalars" => self.scoped(|generator| generator.try_fill("$scalar $scalar")),
            "cell" | "inner" => self.scoped(|generator| generator.loop_body(hole == "inner")),
            "file" => {
                self.names += 1;
                let format = self.pick(&["ppm", "bmp"])?;
                Some(format!("\"out{}.{format}\"", self.names))
            }
            "fMI" | "fMD" | "call" => {
                let (kind, args) = match hole {
                    "fMI" => ("MI", "($MI, $I)"),
                    "fMD" => ("MD", "($MD, $D)"),
                    _ => ("void", "($wMD, $D)"),
                };
                let fit: Vec<_> = self
                    .functions
                    .iter()
                    .filter(|function| function.1 == kind)
                    .map(|function| function.0.clone())
                    .collect();
                Some(self.pick(&fit)? + &self.try_fill(args)?)
            }
            "MDname" | "MIname" | "voidname" => Some(format!(
                "{}_{}",
                hole.trim_end_matches("name"),
                self.functions.len()
            )),
            "stencilMD" | "stencilMI" => {
                let kind = if hole == "stencilMD" { "D" } else { "I" };
                ["row", "col"]
                    .into_iter()
                    .for_each(|name| self.declare(name, "I", false));
                ["p", "m[0, 0]", "m[-1, 0]", "m[1, 1]", "m[0, -2]"]
                    .into_iter()
                    .for_each(|text| self.declare(text, kind, false));
                self.try_fill("int $nI = $I; double $nD = $D; $scalar")
            }
            "paramsMD" | "paramsMI" => {
                let (matrix, scalar) = if hole == "paramsMD" {
                    ("MD", "D")
                } else {
                    ("MI", "I")
                };
                self.declare("m", matrix, false);
                self.declare("p", scalar, true);
                Some("int h, w = dim(m); int count = 0;".to_owned())
            }
            _ => self.choose(hole),
        }
    }

    fn expression(&mut self, kind: &str) -> Option<String> {
        if self.expression_room > 0 && self.below(5) < 1 + self.expression_room {
            self.expression_room -= 1;
            let text = self.choose(kind);
            self.expression_room += 1;
            return text;
        }
        let wants_variable = self.below(if kind.len() > 1 { 12 } else { 3 }) > 0;
        self.variable(kind, false)
            .filter(|_| wants_variable)
            .or_else(|| self.pick(leaves(kind)).map(|leaf| format!("({leaf})")))
    }

    /// Statements that see the matrices' elements at `i` and `j`, and beside them if `is_inner`.
    fn loop_body(&mut self, is_inner: bool) -> Option<String> {
        ["i", "j"]
            .into_iter()
            .for_each(|name| self.declare(name, "I", false));
        for variable in self
            .scope
            .clone()
            .into_iter()
            .filter(|variable| variable.kind.starts_with('M'))
        {
            let index = self.try_fill(if is_inner {
                "[i$offset, j$offset]"
            } else {
                "[i, j]"
            })?;
            self.declare(
                &(variable.text + &index),
                if variable.kind == "MD" { "D" } else { "I" },
                false,
            );
        }
        let template = if self.below(3) == 0 {
            "$store $store"
        } else {
            "$store"
        };
        self.try_fill(template)
    }
}
