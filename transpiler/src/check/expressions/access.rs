//! Names, elements and slices: the expressions that may also be places.

use crate::check::base::convert::narrow;
use crate::check::base::frame::Binding;
use crate::check::base::nodes::{array, channel, is_repeatable, slice};
use crate::check::base::report::all;
use crate::check::base::rules::Channels;
use crate::check::base::shape::{Dim, Shape};
use crate::check::base::survey::as_name;
use crate::check::base::widths::as_stored;
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::dialects::matcv::each::pixel_channel;
use crate::check::dialects::sip::channels::channel_image;
use crate::ir::{Axis, BinaryOp, Expr, ExprKind, Extent, Scalar, Type};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, Subscript};

/// An index is an integer of any type, so it need not be widened.
fn unwidened(index: Expr) -> Expr {
    match index.kind {
        ExprKind::Cast(inner) if inner.ty == Type::I32 && index.ty == Type::I64 => *inner,
        _ => index,
    }
}

impl<'a> Checker<'a> {
    /// An expression as it is stored. [`Self::load`] gives it the type that the source sees.
    pub fn access(&mut self, expr: &'a ast::Expr) -> Checked<Value> {
        let span = expr.span;
        let value = match &expr.kind {
            Ast::Name(name) => self.name(name)?,
            Ast::Index { base, subscripts } => self.subscript(base, subscripts, span)?,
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
            (Ty::Matrix(_), [Subscript::At(row), Subscript::At(col)]) => {
                self.element(whole, [row, col], span)
            }
            (Ty::Matrix(_), [Subscript::At(index)]) if self.rules.vector_index => {
                self.vector_element(whole, index, span)
            }
            (Ty::Image, [Subscript::At(row), Subscript::At(col)])
                if self.rules.channels == Channels::Images =>
            {
                self.element(Value::of(only_channel(whole)), [row, col], span)
            }
            (Ty::Image, [Subscript::At(_), Subscript::At(_)]) => {
                let example = if self.rules.channels == Channels::Letters {
                    "R"
                } else {
                    "red"
                };
                Err(self.error_with(
                    span,
                    "a pixel has several channels",
                    format!("pick one first, as in `img.{example}[row, col]`"),
                ))
            }
            (Ty::Matrix(_) | Ty::Image, [rows, cols]) => self.slice(whole, [rows, cols], span),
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
                Err(self.error(span, message))
            }
            _ => Err(self.error(
                whole.span,
                format!("{} cannot be indexed", self.rules.a(&whole.ty)),
            )),
        }
    }

    fn element(&mut self, whole: Value, indices: [&'a ast::Expr; 2], span: Span) -> Checked<Value> {
        let [row, col] = indices.map(|index| self.integer(index, "an index").map(unwidened));
        let (row, col) = (row?, col?);
        let outside = |index: &Expr, size: Dim| {
            self.constant_int(index)
                .is_some_and(|index| index < 0 || size.known().is_some_and(|size| index >= size))
        };
        if whole.shape.0.iter().all(|dim| dim.known().is_some())
            && (outside(&row, whole.shape.rows()) || outside(&col, whole.shape.cols()))
        {
            self.warn(
                span,
                format!(
                    "this index is outside a {} matrix, so reaching it is an error",
                    whole.shape
                ),
                "indices start at 0",
            );
        }
        let ty = Ty::Scalar(whole.ty.element().unwrap_or(Scalar::F64));
        Ok(Value::of(Expr::index(whole.expr, row, col, span)).typed(ty))
    }

    /// `m[i]`, along whichever side of `m` is not one long.
    fn vector_element(&mut self, whole: Value, index: &'a ast::Expr, span: Span) -> Checked<Value> {
        const NEED: &str = "one index needs a matrix of one row or one column";
        let index = self.integer(index, "an index")?;
        let (zero, one) = (Expr::zero(index.element(), span), Dim::Known(1));
        let [row, col] = match whole.shape.0 {
            [rows, _] if rows == one => [zero, index],
            [_, cols] if cols == one => [index, zero],
            [rows, cols] if rows.differs(one) && cols.differs(one) => {
                return Err(self.error_with(
                    span,
                    format!("{NEED}, but this is {}", whole.shape),
                    "give a row and a column",
                ));
            }
            _ => return self.any_vector_element(whole, index, NEED, span),
        };
        Ok(Value::of(Expr::index(whole.expr, row, col, span)))
    }

    fn any_vector_element(
        &mut self,
        whole: Value,
        index: Expr,
        need: &str,
        span: Span,
    ) -> Checked<Value> {
        let is_place = whole.expr.root().is_some() && is_repeatable(&whole.expr);
        let (block, (matrix, index)) = self.collect(|this| {
            let matrix = if is_place {
                whole.expr
            } else {
                this.temporary("vector", whole.expr)
            };
            (
                matrix,
                if is_repeatable(&index) {
                    index
                } else {
                    this.temporary("index", index)
                },
            )
        });
        let is_one = |axis| {
            Expr::binary(
                BinaryOp::Eq,
                matrix.clone().size(axis),
                Expr::int(1, span),
                span,
            )
        };
        let is_vector = Expr::binary(BinaryOp::Or, is_one(Axis::Rows), is_one(Axis::Cols), span);
        let require = Expr::routine(
            crate::library::Routine::Require,
            vec![is_vector, Expr::string(need, span)],
            Type::Unit,
            span,
        );
        let zero = Expr::zero(index.element(), span);
        let row = Expr::select(is_one(Axis::Rows), zero.clone(), index.clone(), span)
            .after(vec![crate::ir::Stmt::eval(require)]);
        let col = Expr::select(is_one(Axis::Rows), index, zero, span);
        Ok(Value::of(
            Expr::index(matrix.clone(), row, col, span).after(block),
        ))
    }

    fn slice(
        &mut self,
        whole: Value,
        subscripts: [&'a Subscript; 2],
        span: Span,
    ) -> Checked<Value> {
        let [rows, cols] = [0, 1].map(|axis| self.extent(subscripts[axis], whole.shape.0[axis]));
        let (rows, cols) = (rows?, cols?);
        Ok(Value {
            expr: slice(whole.expr, [rows.0, cols.0], span),
            shape: Shape([rows.1, cols.1]),
            ..whole
        })
    }

    /// One side of a slice, and its length.
    fn extent(&mut self, subscript: &'a Subscript, size: Dim) -> Checked<(Extent, Dim)> {
        let (start, end, inclusive) = match subscript {
            Subscript::At(index) => {
                return Ok((Extent::One(self.int32(index, "an index")?), Dim::Known(1)));
            }
            Subscript::Range {
                start,
                end,
                inclusive,
                ..
            } => (start, end, *inclusive && end.is_some()),
        };
        let [start, end] = [start, end].map(|bound| {
            bound
                .as_ref()
                .map(|bound| self.int32(bound, "the bound of a slice"))
                .transpose()
        });
        let (start, end) = (start?, end?);
        let first = start
            .as_ref()
            .map_or(Dim::Known(0), |start| self.dim_of(start));
        let past = end.as_ref().map_or(size, |end| self.dim_of(end));
        let past = if inclusive {
            past.combine(Dim::Known(1), i64::checked_add)
        } else {
            past
        };
        // A slice that is out of range has no shape: it is a run-time error of its own.
        let fits = |past: i64| past >= 0 && size.known().is_none_or(|size| past <= size);
        let length = match first {
            _ if past.known().is_some_and(|past| !fits(past)) => Dim::Unknown,
            Dim::Known(0) => past,
            _ => past.combine(first, |past, first| {
                (0..=past).contains(&first).then(|| past - first)
            }),
        };
        Ok((
            Extent::Range {
                start,
                end,
                inclusive,
            },
            length,
        ))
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
