//! `value.name`: sizes, channels and the position of a loop's variable.

use crate::check::base::frame::Binding;
use crate::check::base::nodes::channel;
use crate::check::base::report::{alternatives, suggest};
use crate::check::base::rules::Channels;
use crate::check::base::survey::as_name;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::habits::Form;
use crate::ir::{Axis, Expr, Type};
use crate::language::Language;
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, Name, Subscript};

#[derive(Clone, Copy)]
enum Field<'n> {
    Size(Axis),
    ChannelCount,
    Channel(&'n str),
    /// The row (0) or column (1) that a loop is at.
    Position(usize),
}

type Fields = &'static [(&'static str, Field<'static>)];

const SIZES: Fields = &[
    ("width", Field::Size(Axis::Cols)),
    ("height", Field::Size(Axis::Rows)),
];

const COUNT: Fields = &[("channelCount", Field::ChannelCount)];

const MATCV_SIZES: Fields = &[
    ("rowSize", Field::Size(Axis::Rows)),
    ("colSize", Field::Size(Axis::Cols)),
    ("columnSize", Field::Size(Axis::Cols)),
];

const POSITIONS: Fields = &[
    ("rowNum", Field::Position(0)),
    ("colNum", Field::Position(1)),
    ("columnNum", Field::Position(1)),
];

const LETTERS: Fields = &[
    ("R", Field::Channel("red")),
    ("G", Field::Channel("green")),
    ("B", Field::Channel("blue")),
    ("A", Field::Channel("alpha")),
];

const ALPHA: Fields = &[("alpha", Field::Channel("alpha"))];

const LAB: Fields = &[
    ("l", Field::Channel("l")),
    ("a", Field::Channel("a")),
    ("b", Field::Channel("b")),
];

const GREY: Fields = &[("gray", Field::Channel("gray"))];

const COLOURS: Fields = &[
    ("red", Field::Channel("red")),
    ("green", Field::Channel("green")),
    ("blue", Field::Channel("blue")),
    ("hue", Field::Channel("hue")),
    ("saturation", Field::Channel("saturation")),
    ("value", Field::Channel("value")),
];

fn fields(
    language: Language,
    ty: &Ty,
) -> impl Iterator<Item = &'static (&'static str, Field<'static>)> + use<> {
    let groups: &[Fields] = match (language, ty) {
        (Language::Matcv, Ty::Matrix(_)) => &[MATCV_SIZES],
        (Language::Matcv, Ty::Image) => &[MATCV_SIZES, COLOURS, SIZES],
        (Language::Mpl, Ty::Image) => &[LETTERS, SIZES],
        (Language::Sip, Ty::Image) => &[SIZES, COUNT, COLOURS, GREY],
        (_, Ty::Histogram) => &[COUNT, COLOURS, GREY],
        (Language::Vscode, Ty::Image) => &[COLOURS, LAB, ALPHA, SIZES],
        (_, Ty::Image) => &[COLOURS, ALPHA, SIZES],
        _ => &[],
    };
    groups.iter().copied().flatten()
}

/// In a language whose built-in names match in either case, and whose other names are channels.
fn named_freely<'n>(ty: &Ty, name: &'n str) -> Field<'n> {
    let known = fields(Language::Sip, ty).find(|(known, _)| known.eq_ignore_ascii_case(name));
    known.map_or(Field::Channel(name), |&(_, field)| field)
}

/// The name under which a channel is stored, or `None` if the name is that of a property.
pub fn channel_name(name: &str) -> Option<&str> {
    match named_freely(&Ty::Image, name) {
        Field::Channel(name) => Some(name),
        _ => None,
    }
}

impl<'a> Checker<'a> {
    pub fn field(&mut self, base: &'a ast::Expr, name: &'a Name, span: Span) -> Checked<Value> {
        if let Some(position) =
            as_name(base).and_then(|base| self.frame.entry(&base.text)?.position.as_ref())
            && let Some(&(_, Field::Position(axis))) =
                POSITIONS.iter().find(|(known, _)| *known == name.text)
        {
            return Ok(self.int_value(Expr {
                span,
                ..position[axis].clone()
            }));
        }
        if let (
            Channels::Images,
            Ast::Index {
                base, subscripts, ..
            },
        ) = (self.rules.channels, &base.kind)
        {
            return self.pixel_field(base, subscripts, name, span);
        }
        let whole = self.access(base)?;
        self.field_of(whole, name, span)
    }

    /// `image[row, col].name`, which is `image.name[row, col]`.
    pub fn pixel_field(
        &mut self,
        image: &'a ast::Expr,
        subscripts: &'a [Subscript],
        name: &'a Name,
        span: Span,
    ) -> Checked<Value> {
        let Some(stored) = channel_name(&name.text) else {
            return Err(self.error(
                name.span,
                format!("a pixel has channels, and no `{}`", name.text),
            ));
        };
        let binding = as_name(image)
            .and_then(|image| self.frame.entry(&image.text))
            .map(|entry| &entry.binding);
        if let (Some(&Binding::Window(var, border)), [Subscript::At(down), Subscript::At(right)]) =
            (binding, subscripts)
        {
            return self.window(var, border, Some(stored), [down, right], span);
        }
        let whole = self.access(image)?;
        let channel = self.field_of(whole, name, span)?;
        self.index(channel, subscripts, span)
    }

    fn field_of(&mut self, whole: Value, name: &Name, span: Span) -> Checked<Value> {
        let field = match (self.rules.channels, &whole.ty) {
            (Channels::Images, Ty::Image | Ty::Histogram) => {
                Some(named_freely(&whole.ty, &name.text))
            }
            _ => fields(self.rules.language, &whole.ty)
                .find(|(known, _)| *known == name.text)
                .map(|&(_, field)| field),
        };
        match field {
            Some(Field::Size(axis)) => Ok(self.int_value(whole.expr.size(axis))),
            Some(Field::ChannelCount) => {
                let image = self.load(whole).expr;
                Ok(self.int_value(Expr::routine(
                    Routine::ChannelCount,
                    vec![image],
                    Type::I32,
                    span,
                )))
            }
            Some(Field::Channel(stored)) => {
                let whole = self.load(whole);
                let ty = match self.rules.channels {
                    Channels::Matrices => Ty::DOUBLES,
                    Channels::Letters => Ty::Matrix(self.rules.int),
                    Channels::Images => whole.ty,
                };
                Ok(Value::of(channel(whole.expr, Some(stored), span))
                    .typed(ty)
                    .shaped(whole.shape))
            }
            Some(Field::Position(_)) | None => {
                self.no_field(&whole.ty, name);
                let written = Span {
                    start: whole.span.end,
                    ..name.span
                };
                Err(match whole.ty {
                    Ty::Matrix(_) | Ty::List(_) => self.explain(Form::Field, &name.text, written),
                    _ => Reported,
                })
            }
        }
    }

    fn no_field(&mut self, ty: &Ty, name: &Name) -> Reported {
        let known: Vec<_> = fields(self.rules.language, ty)
            .map(|&(known, _)| known)
            .collect();
        let help = match &known[..] {
            _ if self.rules.infers && POSITIONS.iter().any(|(known, _)| *known == name.text) => {
                Some(
                    "only the variable of an `ele`, `row`, `col` or `pixel` loop has a position"
                        .into(),
                )
            }
            [] => (ty.is_matrix() && self.rules.masks)
                .then(|| "its size is `rows(m)` by `cols(m)`".into()),
            _ => suggest(&name.text, known.iter().copied()).or_else(|| {
                Some(format!(
                    "use {}",
                    alternatives(known.iter().map(|known| format!("`{known}`")))
                ))
            }),
        };
        self.error_hinted(
            name.span,
            format!("{} has no `{}`", self.rules.a(ty), name.text),
            help,
        )
    }
}
