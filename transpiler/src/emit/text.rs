//! Strings, as the arguments of Rust's formatting macros.

use proc_macro2::TokenStream;
use quote::quote;

use super::code::Code;
use super::writer::Writer;
use crate::ir::{Expr, ExprKind, Literal, Scalar, Style, Type};
use crate::library::Routine;

enum Piece<'a> {
    Literal(&'a str),
    /// A value that Rust formats as the language does, with this specifier.
    Plain(&'a Expr, &'static str),
    /// A value and its style, for the runtime.
    Styled(&'a Expr, &'a Expr),
}

fn pieces<'a>(text: &'a Expr, found: &mut Vec<Piece<'a>>) {
    match &text.kind {
        ExprKind::Const(Literal::Str(literal)) => found.push(Piece::Literal(literal)),
        ExprKind::Concat(parts) => parts.iter().for_each(|part| pieces(part, found)),
        ExprKind::Routine(Routine::Text, args) => {
            let (value, style) = (&args[0], &args[1]);
            let is = |wanted| style.as_const() == Some(&Literal::Style(wanted));
            match value.ty {
                Type::STR => pieces(value, found),
                Type::F32 | Type::F64 if is(Style::Vscode) => found.push(Piece::Plain(value, ":?")),
                Type::BOOL if is(Style::Vscode) || is(Style::Facelab) => {
                    found.push(Piece::Plain(value, ""))
                }
                Type::Scalar(ty) if ty.is_integer() || ty == Scalar::Char => {
                    found.push(Piece::Plain(value, ""))
                }
                _ => found.push(Piece::Styled(value, style)),
            }
        }
        _ => found.push(Piece::Plain(text, "")),
    }
}

impl Writer<'_, '_> {
    /// A `String` of pieces joined, or of a value as text.
    pub fn string(&mut self, text: &Expr) -> Code {
        let mut found = Vec::new();
        pieces(text, &mut found);
        let literals: Option<String> = found
            .iter()
            .map(|piece| {
                if let Piece::Literal(text) = piece {
                    Some(*text)
                } else {
                    None
                }
            })
            .collect();
        match (&found[..], literals) {
            (_, Some(literal)) => Code::atom(quote!(#literal.to_owned())),
            ([Piece::Styled(value, style)], _) => self.styled(value, style),
            ([Piece::Plain(value, "")], _) if value.ty == Type::STR => self.known(value),
            ([Piece::Plain(value, "")], _) => self.generic(value).dot(quote!(to_string())),
            _ => {
                let arguments = self.format_arguments(&found);
                Code::atom(quote!(format!(#arguments)))
            }
        }
    }

    pub fn print(&mut self, text: &Expr, mut newline: bool) -> TokenStream {
        let mut found = Vec::new();
        pieces(text, &mut found);
        found.retain(|piece| !matches!(piece, Piece::Literal("")));
        if let (false, Some(Piece::Literal(last))) = (newline, found.last_mut())
            && let Some(line) = last.strip_suffix('\n')
        {
            (*last, newline) = (line, true);
        }
        let is_blank = matches!(found[..], [] | [Piece::Literal("")]);
        let arguments = self.format_arguments(&found);
        match (newline, is_blank) {
            (true, true) => quote!(rt::println!();),
            (true, false) => quote!(rt::println!(#arguments);),
            (false, _) => quote!(rt::print!(#arguments);),
        }
    }

    fn styled(&mut self, value: &Expr, style: &Expr) -> Code {
        let value = if value.ty.is_heap() {
            self.borrowed(value)
        } else {
            self.generic(value).prefixed(quote!(&))
        };
        let style = self.known(style);
        Code::atom(quote!(rt::text(#value, #style)))
    }

    fn format_arguments(&mut self, pieces: &[Piece]) -> TokenStream {
        let mut template = String::new();
        let mut arguments = Vec::new();
        for piece in pieces {
            match *piece {
                Piece::Literal(text) => template += &text.replace('{', "{{").replace('}', "}}"),
                Piece::Plain(
                    &Expr {
                        kind: ExprKind::Var(var),
                        ..
                    },
                    specifier,
                ) if self.holding[var.0] != super::writer::Holding::Window => {
                    template += &format!("{{{}{specifier}}}", self.name(var));
                }
                Piece::Plain(
                    &Expr {
                        kind: ExprKind::Const(Literal::Bool(value)),
                        ..
                    },
                    _,
                ) => template += &value.to_string(),
                Piece::Plain(value, specifier) => {
                    template += &format!("{{{specifier}}}");
                    arguments.push(if value.ty == Type::STR {
                        self.receiver(value)
                    } else {
                        self.generic(value)
                    });
                }
                Piece::Styled(value, style) => {
                    template += "{}";
                    arguments.push(self.styled(value, style));
                }
            }
        }
        quote!(#template #(, #arguments)*)
    }
}
