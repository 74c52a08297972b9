//! Names, elements and slices: the expressions that may also be places.

use crate::check::base::convert::narrow;
use crate::check::base::frame::Binding;
use crate::check::base::nodes::{array, channel, is_repeatable, slice};
use crate::check::base::report::all;
use crate::check::base::rules::Channels;
use crate::check::base::survey::as_name;
use crate::check::base::widths::as_stored;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::dialects::matcv::each::pixel_channel;
use crate::check::dialects::sip::channels::channel_image;
use crate::ir::{BinaryOp, Expr, Extent, Type};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, Subscript};

impl<'a> Checker<'a> {
    /// An expression as it is stored. [`Self::load`] gives it the type that the source sees.
    pub fn access(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        let span = expr.span;
        let value = match &expr.kind {
            Ast::Name(name) => self.name(name)?,
            Ast::Index {
                base,
                subscripts,
                chained,
            } => self.subscript(base, subscripts, *chained, span)?,
            Ast::Field { base, name } => self.field(base, name, span)?,
            Ast::Crop {
                image,
                x,
                width,
                y,
                height,
            } => self.crop(image, [[y, height], [x, width]], span)?,
            _ => as_stored(self.expr(expr)?),
        };
        Ok(value.at(span))
    }

    pub fn load(&mut self, place: Value) -> Value {
        let place = self.as_read(place);
        match (&place.ty, &place.expr.ty) {
            (Ty::Scalar(element) | Ty::Matrix(element), _) => Value {
                expr: self.cast_elements(place.expr, *element),
                ..place
            },
            (Ty::Image | Ty::Histogram, Type::Matrix(_)) => channel_image(place),
            _ => place,
        }
    }

    fn name(&mut self, name: &'a ast::Name) -> Checked<Value> {
        Ok(match self.lookup(name)? {
            Binding::Variable(var) | Binding::Window(var, _) => self.read(var, name.span),
            Binding::Constant(constant) => Value::of(Expr {
                span: name.span,
                ..constant
            }),
            Binding::Alias(part) => Value {
                expr: Expr {
                    span: name.span,
                    ..part.expr
                },
                ..*part
            },
            Binding::Position(axis) => {
                let position = self.position(axis, name.span);
                self.int_value(position)
            }
            Binding::Failed => return Err(Reported),
        })
    }

    fn subscript(
        &mut self,
        base: &'a ast::Expr,
        subscripts: &'a [Subscript],
        chained: bool,
        span: Span,
    ) -> Checked<Value> {
        let binding = as_name(base)
            .and_then(|name| self.frame.entry(&name.text))
            .map(|entry| &entry.binding);
        if let (Some(&Binding::Window(var, border)), [Subscript::At(down), Subscript::At(right)]) =
            (binding, subscripts)
        {
            return self.window(var, border, None, [down, right], span);
        }
        if let Ast::Field { base: image, name } = &base.kind
            && self.rules.channels == Channels::Images
        {
            return self.pixel_field(image, subscripts, name, span);
        }
        let is_pixel = matches!(binding, Some(Binding::Alias(part)) if part.expr.root().is_none());
        let whole = self.access(base)?;
        if chained && self.rules.rich_indices && whole.ty.is_matrix() {
            return self.chained_part(whole, subscripts, span);
        }
        let element = self.index(whole, subscripts, span)?;
        Ok(if is_pixel {
            pixel_channel(element)
        } else {
            element
        })
    }

    pub fn index(
        &mut self,
        whole: Value,
        subscripts: &'a [Subscript],
        span: Span,
    ) -> Checked<Value> {
        let only_channel = |whole: Value| {
            if whole.expr.ty == Type::IMAGE {
                channel(whole.expr, None, span)
            } else {
                whole.expr
            }
        };
        match (&whole.ty, subscripts) {
            (Ty::List(_), _) => self.list_item(whole, subscripts, span),
            (Ty::Matrix(_), [_]) if self.rules.rich_indices => self.part(whole, subscripts, span),
            (Ty::Matrix(_), [Subscript::At(_)]) if self.rules.vector_index => {
                self.part(whole, subscripts, span)
            }
            (Ty::Image, [Subscript::At(_), Subscript::At(_)])
                if self.rules.channels == Channels::Images =>
            {
                self.part(Value::of(only_channel(whole)), subscripts, span)
            }
            (Ty::Image, [Subscript::At(_)]) if self.rules.rich_indices => {
                self.part(whole, subscripts, span)
            }
            (Ty::Matrix(_) | Ty::Image, [_, _]) => self.part(whole, subscripts, span),
            (Ty::Histogram, [Subscript::At(bin)]) => {
                let count = Expr::index(
                    only_channel(whole),
                    Expr::int(0, span),
                    self.integer(bin, "a bin")?,
                    span,
                );
                Ok(Value::of(count).typed(Ty::Scalar(self.rules.int)))
            }
            (Ty::Histogram, _) => Err(self.error(span, "a histogram takes one index, the bin")),
            (Ty::Matrix(_) | Ty::Image, _) => {
                let message = format!(
                    "{} takes two indices, row and column, but this has {}",
                    self.rules.a(&whole.ty),
                    subscripts.len()
                );
                let help = (whole.ty == Ty::Image && self.rules.rich_indices)
                    .then(|| "a channel has a name, as in `img.red[row, col]`".into());
                Err(self.error_hinted(span, message, help))
            }
            _ => Err(self.error(
                whole.span,
                format!("{} cannot be indexed", self.rules.a(&whole.ty)),
            )),
        }
    }

    /// Takes a first position and a length for rows and for columns.
    fn crop(
        &mut self,
        image: &'a ast::Expr,
        sides: [[&'a ast::Expr; 2]; 2],
        span: Span,
    ) -> Checked<Value> {
        let image = self.typed_expr(image, &Ty::Image, "what is cropped");
        let [[y, height], [x, width]] = sides;
        let bounds = all([x, width, y, height]
            .map(|bound| self.integer(bound, "the bound of a crop").map(narrow)));
        let (image, bounds) = (image?, bounds?);
        self.staged(|this| {
            let is_plain = bounds.iter().all(is_repeatable);
            let image = if is_plain {
                image
            } else {
                this.temporary("image", image)
            };
            let bounds = bounds.into_iter().map(|bound| {
                if is_plain {
                    bound
                } else {
                    this.temporary("bound", bound)
                }
            });
            let [x, width, y, height] = array(bounds.collect());
            let extent = |start: Expr, length| {
                let end = Expr::binary(BinaryOp::Add, start.clone(), length, span);
                Extent::Range {
                    start: Some(start),
                    end: Some(end),
                    inclusive: false,
                }
            };
            Ok(Value::of(slice(
                image,
                [extent(y, height), extent(x, width)],
                span,
            )))
        })
    }
}
