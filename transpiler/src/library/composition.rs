//! Library functions that are written in VSCOde.

use super::tags::Tags;
use super::{Gives, Kind, Lowering, Parameter, Signature};
use crate::language::Language;
use crate::source::Source;
use crate::span::Span;
use crate::syntax::ast::{self, FunctionKind, Scalar, TypeKind};

/// What a function is run on, where a call gives it more than it declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lift {
    #[default]
    Nothing,
    /// Each element of matrices and images.
    Element,
    /// Each colour channel of images.
    Channel,
}

#[derive(Debug)]
pub struct Composition {
    /// The function alone. It has no `results` if they follow from its arguments.
    pub program: ast::Program,
    pub lift: Lift,
    /// Ints stay ints where it declares doubles.
    pub generic: bool,
    text: Text,
}

impl Composition {
    pub fn function(&self) -> &ast::Function {
        match &self.program.items[..] {
            [ast::Item::Function(function)] => function,
            _ => unreachable!("it was parsed as one function"),
        }
    }

    /// The file and line of a span in its tree.
    pub fn place(&self, span: Span) -> String {
        self.text.place(span)
    }
}

/// One function of a topic's file, with the comment above it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text {
    pub name: &'static str,
    file: &'static str,
    first_line: usize,
    text: &'static str,
}

/// Cuts a file before the comment of each function that starts in the first column.
pub(super) fn split(file: &'static str, source: &'static str) -> Vec<Text> {
    let mut texts: Vec<Text> = Vec::new();
    let (mut offset, mut comment) = (0, None);
    for (number, line) in (1..).zip(source.split_inclusive('\n')) {
        let (start, first_line) = comment.unwrap_or((offset, number));
        comment = line.starts_with("//").then_some((start, first_line));
        offset += line.len();
        if let Some(("func" | "stencil", rest)) = line.split_once(' ') {
            let text = &source[start..];
            if let Some(last) = texts.last_mut() {
                last.text = &last.text[..last.text.len() - text.len()];
            }
            texts.push(Text {
                name: rest.split('(').next().unwrap_or(rest).trim(),
                file,
                first_line,
                text,
            });
        }
    }
    texts
}

impl Text {
    pub fn is_private(&self) -> bool {
        !self.text.starts_with("///")
    }

    fn place(&self, span: Span) -> String {
        let before = self.text.bytes().take(span.start as usize);
        let line = self.first_line + before.filter(|&byte| byte == b'\n').count();
        format!("{}.vsc:{line}", self.file)
    }

    /// Parses it, for the rest of the process.
    ///
    /// # Panics
    /// If the library's own text is wrong, which a test rules out.
    pub fn signature(self) -> Signature {
        self.parse()
            .unwrap_or_else(|(span, problem)| panic!("{}: {problem}", self.place(span)))
    }

    fn parse(self) -> Result<Signature, (Span, String)> {
        let source = Source::new(self.file, self.text);
        let (mut program, diagnostics) = crate::syntax::parse(&source, Language::Vscode);
        if let Some(first) = diagnostics.into_iter().next() {
            return Err((first.span, first.message));
        }
        let [ast::Item::Function(function)] = &mut program.items[..] else {
            return Err((Span::default(), "only functions can stand here".into()));
        };
        let at_name = |problem| (function.name.span, problem);
        let comment = function.doc.take().unwrap_or_default();
        let mut tags = Tags::read(comment.leak()).map_err(at_name)?;
        let params: Result<Vec<_>, _> = (function.params.iter())
            .map(|param| parameter(param, &mut tags))
            .collect();
        let params = params.map_err(at_name)?.leak();
        if let Some(name) = tags.params.keys().next() {
            return Err(at_name(format!("there is no parameter `{name}`")));
        }
        if !params.is_sorted_by_key(|param| param.default.is_some()) {
            return Err(at_name("optional parameters must come last".into()));
        }
        let results = function.results.as_deref().unwrap_or_default();
        let is_open = results.iter().any(|ty| match ty.kind {
            TypeKind::Matrix { element: None, .. } => true,
            _ => tags.generic && holds_doubles(ty),
        });
        let gives = (tags.gives)
            .unwrap_or_else(|| self.describe(function, params, is_open, tags.lift).leak());
        let one_shape = matches!(function.kind, FunctionKind::Stencil { .. });
        function.results.take_if(|_| is_open);
        let composition = Box::leak(Box::new(Composition {
            program,
            lift: tags.lift,
            generic: tags.generic,
            text: self,
        }));
        let (lowering, doc) = (Lowering::Composed(composition), tags.prose.join(" ").leak());
        Ok(Signature {
            update: tags.update,
            private: self.is_private(),
            one_shape,
            ..Signature::new(self.name, params, Gives::Described(gives), lowering, doc)
        })
    }

    /// The result, for the reference.
    fn describe(
        &self,
        function: &ast::Function,
        params: &[Parameter],
        is_open: bool,
        lift: Lift,
    ) -> String {
        let results = function.results.as_deref().unwrap_or_default();
        let written = |ty: &ast::Type| self.text[ty.span.range()].to_owned();
        let first = params.first().map_or("", |param| param.name);
        match results {
            [] => "nothing".into(),
            [_] if is_open => format!("like `{first}`"),
            [ty] if lift != Lift::Nothing => {
                let element = written(ty).split(' ').next().map(str::to_owned);
                format!("like `{first}`, of {}s", element.unwrap_or_default())
            }
            [ty] if function.kind != FunctionKind::Plain => written(ty) + " matrix",
            [ty] => written(ty),
            _ => {
                let parts: Vec<_> = results.iter().map(written).collect();
                format!("({})", parts.join(", "))
            }
        }
    }
}

fn holds_doubles(ty: &ast::Type) -> bool {
    matches!(
        ty.kind,
        TypeKind::Scalar(Scalar::Double)
            | TypeKind::Matrix {
                element: Some(Scalar::Double),
                ..
            }
    )
}

fn parameter(param: &ast::Variable, tags: &mut Tags) -> Result<Parameter, String> {
    let name = param.name.text.clone().leak();
    let (kind, default) = tags.params.remove(&*name).unwrap_or_default();
    let kind = kind.or_else(|| kind_of(&param.ty.as_ref()?.kind, tags));
    Ok(Parameter {
        kind: kind.ok_or_else(|| format!("give `{name}` a kind with `@param`"))?,
        name,
        default,
    })
}

/// What a parameter accepts, unless a tag says.
fn kind_of(ty: &TypeKind, tags: &Tags) -> Option<Kind> {
    Some(match *ty {
        TypeKind::Scalar(Scalar::Double) if tags.lift == Lift::Element => Kind::Numeric,
        TypeKind::Scalar(Scalar::Double) if tags.generic => Kind::Amount,
        TypeKind::Scalar(Scalar::Double) => Kind::Double,
        TypeKind::Scalar(Scalar::Int) => Kind::Int,
        TypeKind::Scalar(Scalar::Bool) if tags.lift == Lift::Element => Kind::Mask,
        TypeKind::Scalar(Scalar::Bool) => Kind::Bool,
        TypeKind::Scalar(Scalar::String) => Kind::Str,
        TypeKind::Matrix { element, .. } => match element {
            None if tags.lift == Lift::Channel => Kind::Sized,
            None => Kind::Matrix,
            Some(Scalar::Double) if tags.lift == Lift::Channel => Kind::Grid,
            Some(Scalar::Double) if tags.generic => Kind::Numbers,
            Some(Scalar::Double) => Kind::Doubles,
            Some(Scalar::Int) => Kind::Ints,
            Some(Scalar::Bool) => Kind::Bools,
            Some(_) => return None,
        },
        TypeKind::Image => Kind::Image,
        TypeKind::List(ref item) => Kind::List(Box::leak(kind_of(&item.kind, tags)?.into())),
        _ => return None,
    })
}
