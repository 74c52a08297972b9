//! Loops over the elements, rows, columns or pixels of something.

use crate::check::base::constant::matrix_literal;
use crate::check::base::frame::{Binding, Entry, Loop};
use crate::check::base::nodes::{binds, channel, is_quiet, matrix, slice};
use crate::check::base::shape::{Dim, Expected, Shape};
use crate::check::base::survey::as_name;
use crate::check::base::variable::{CONSTANT, Declared};
use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::statements::place::Store;
use crate::ir::{
    AXES, Block, Count, Expr, ExprKind, Extent, Scalar, Stmt, StmtKind, Tree, Type, VarId,
};
use crate::library::Routine;
use crate::span::Span;
use crate::syntax::ast::{self, Name, Part};

const RGB: [&str; 3] = ["red", "green", "blue"];

/// The pixel that a place is, or is part of. A pixel is a matrix literal of three places.
pub fn pixel_of(place: &mut Expr) -> Option<&mut Expr> {
    if matches!(place.kind, ExprKind::Matrix { .. }) {
        return Some(place);
    }
    match &mut place.kind {
        ExprKind::Index(whole, ..) | ExprKind::Slice(whole, _) => pixel_of(whole),
        _ => None,
    }
}

/// An element of a pixel as a place in its image, if the indices are constant.
pub fn pixel_channel(element: Value) -> Value {
    if let ExprKind::Index(pixel, row, col) = &element.expr.kind
        && let (Some((_, channels)), Some(0), Some(col)) =
            (matrix_literal(pixel), row.as_int(), col.as_int())
        && let Some(channel) = usize::try_from(col).ok().and_then(|col| channels.get(col))
    {
        return Value::of(channel.clone());
    }
    element
}

/// The elements of per-element arithmetic on literal rows, so that no matrix need be made.
fn unrolled(value: &Expr) -> Option<Vec<Expr>> {
    match &value.kind {
        ExprKind::Matrix { elements, .. } => Some(elements.clone()).filter(|_| !binds(value)),
        // Only a row or a column has as many elements as a pixel, so their order stays.
        ExprKind::Routine(Routine::Transpose, operands) => {
            unrolled(&operands[0]).filter(|elements| elements.len() == RGB.len())
        }
        ExprKind::Map(map) if !binds(&map.body) => {
            let repeated =
                |source: &Expr| Some(vec![source.clone(); RGB.len()]).filter(|_| !binds(source));
            let inputs = map.inputs.iter().map(|input| {
                if input.source.ty.is_grid() {
                    unrolled(&input.source)
                } else {
                    repeated(&input.source)
                }
            });
            let inputs = inputs.collect::<Option<Vec<_>>>()?;
            let element = |index: usize| {
                let mut body = map.body.clone();
                body.rewrite_exprs(&mut |expr| {
                    if let Some(input) = map
                        .inputs
                        .iter()
                        .position(|input| expr.as_var() == Some(input.var))
                    {
                        *expr = inputs[input][index].clone();
                    }
                });
                body
            };
            inputs
                .iter()
                .all(|input| input.len() == RGB.len())
                .then(|| (0..RGB.len()).map(element).collect())
        }
        _ => None,
    }
}

fn count(var: VarId, end: Expr, body: Block, span: Span) -> Stmt {
    Stmt::new(
        StmtKind::Count(Box::new(Count {
            var,
            start: Expr::int(0, span),
            end,
            inclusive: false,
            step: 1,
            body,
        })),
        span,
    )
}

impl<'a> Checker<'a> {
    pub fn each(
        &mut self,
        part: Part,
        binding: ast::Binding,
        name: &'a Name,
        subject: &'a ast::Expr,
        body: &'a ast::Block,
        span: Span,
    ) -> Checked<()> {
        let subject = self.loop_subject(part, subject);
        let counters = ["row", "col"].map(|name| self.frame.vars.add(name, Type::I32));
        let axes: &[usize] = match part {
            Part::Row => &[0],
            Part::Column => &[1],
            Part::Element | Part::Pixel => &[0, 1],
        };
        let position = [0, 1].map(|axis| {
            if axes.contains(&axis) {
                self.frame.vars.read(counters[axis], span)
            } else {
                Expr::int(0, span)
            }
        });
        self.frame.loops.push(Loop {
            nested: axes.len() == 2,
            done: None,
        });
        let (mut block, ()) = self.collect(|this| {
            this.scoped(|this| {
                let binding = subject.as_ref().map_or(Binding::Failed, |subject| {
                    this.loop_variable(name, binding, subject, part, &position)
                });
                this.bind_entry(Entry {
                    name,
                    binding,
                    position: Some(Box::new(position)),
                });
                this.scoped(|this| this.statements(&body.stmts));
            });
        });
        let done = self.frame.loops.pop().and_then(|finished| finished.done);
        let subject = subject?.expr;
        for &axis in axes.iter().rev() {
            block = vec![count(
                counters[axis],
                subject.clone().size(AXES[axis]),
                block,
                span,
            )];
            let leave = |done| {
                Stmt::new(
                    StmtKind::If(
                        self.frame.vars.read(done, span),
                        vec![Stmt::new(StmtKind::Break, span)],
                        Vec::new(),
                    ),
                    span,
                )
            };
            block.extend(done.filter(|_| axis == 1).map(leave));
        }
        self.frame
            .block
            .extend(done.map(|done| Stmt::bind(done, Expr::bool(false, span))));
        self.frame.block.extend(block);
        Ok(())
    }

    /// What a loop runs over, as a place.
    fn loop_subject(&mut self, part: Part, subject: &'a ast::Expr) -> Checked<Value> {
        let mut value = self.expr(subject)?;
        match (part, &value.ty) {
            (Part::Pixel, Ty::Image)
            | (Part::Element | Part::Row | Part::Column, Ty::Matrix(_)) => {}
            (Part::Pixel, _) => {
                return Err(self.mismatch(&value, &Ty::Image, "what a `pixel` loop runs over"));
            }
            (_, ty) => {
                let help = (*ty == Ty::Image).then(|| "a `pixel` loop runs over an image".into());
                return Err(self.error_hinted(
                    value.span,
                    format!(
                        "this loop runs over a matrix, but this is {}",
                        self.rules.a(ty)
                    ),
                    help,
                ));
            }
        }
        if value.expr.root().is_some() || as_name(subject).is_some() {
            self.pin(&mut value, false);
            return Ok(value);
        }
        match self.initialise(
            &Name {
                text: "visited".into(),
                span: subject.span,
            },
            value,
            Declared::default(),
        ) {
            Binding::Variable(var) => Ok(self.read(var, subject.span)),
            _ => Err(Reported),
        }
    }

    fn loop_variable(
        &mut self,
        name: &Name,
        binding: ast::Binding,
        subject: &Value,
        part: Part,
        position: &[Expr; 2],
    ) -> Binding {
        let (span, whole, [row, col]) = (name.span, subject.expr.clone(), position.clone());
        let all = Extent::Range {
            start: None,
            end: None,
            inclusive: false,
        };
        let current = match part {
            Part::Element => Value::of(Expr::index(whole, row, col, span)),
            Part::Row => Value::of(slice(whole, [Extent::One(row), all], span))
                .shaped(Shape([Dim::Known(1), subject.shape.cols()])),
            Part::Column => Value::of(slice(whole, [all, Extent::One(col)], span))
                .shaped(Shape([subject.shape.rows(), Dim::Known(1)])),
            Part::Pixel => matrix(
                RGB.len(),
                RGB.map(|name| {
                    Expr::index(
                        channel(whole.clone(), Some(name), span),
                        row.clone(),
                        col.clone(),
                        span,
                    )
                })
                .into(),
                span,
            ),
        };
        let frozen = subject
            .expr
            .root()
            .and_then(|root| self.frame.locals.get(&root)?.read_only)
            .map(|_| "it is part of a `const` variable");
        let read_only = match binding {
            ast::Binding::Through if frozen.is_none() => return Binding::Alias(Box::new(current)),
            ast::Binding::Through => frozen,
            ast::Binding::Copy => None,
            ast::Binding::Const => Some(CONSTANT),
        };
        self.initialise(
            name,
            current,
            Declared {
                read_only,
                ..Declared::default()
            },
        )
    }

    /// Stores in a pixel, or in a part of one that is not known until run time.
    pub fn store_pixel(&mut self, mut place: Value, value: Value) -> Checked<()> {
        let (span, is_whole) = (place.span, matrix_literal(&place.expr).is_some());
        let expected = Expected::known(1, RGB.len() as i32, span);
        let Some(pixel) = pixel_of(&mut place.expr) else {
            return Ok(());
        };
        let channels = matrix_literal(pixel)
            .map(|(_, channels)| channels.to_vec())
            .unwrap_or_default();
        let read = |pixel: &Expr| {
            (0..RGB.len() as i32)
                .map(|col| {
                    Expr::index(
                        pixel.clone(),
                        Expr::int(0, span),
                        Expr::int(col, span),
                        span,
                    )
                })
                .collect()
        };
        let values: Vec<_> = if is_whole {
            let value = self.coerce(value, &Ty::Matrix(Scalar::F64), &|| "a pixel".into())?;
            self.fit_shape(&value, expected.shape, "a pixel")?;
            match unrolled(&value.expr)
                .filter(|_| value.shape.is(expected.shape) && is_quiet(&value.expr))
            {
                Some(values) => values
                    .into_iter()
                    .zip(RGB)
                    .map(|(value, name)| self.temporary(name, value))
                    .collect(),
                None => {
                    let pixel = self.temporary("pixel", value.expr);
                    self.frame.block.extend(
                        (!value.shape.is(expected.shape))
                            .then(|| expected.check(&pixel, Expr::string("a pixel", span))),
                    );
                    read(&pixel)
                }
            }
        } else {
            *pixel = self.temporary("pixel", pixel.take());
            let values = read(pixel);
            self.store(place, value, Store::Replace)?;
            values
        };
        self.frame.block.extend(
            channels
                .into_iter()
                .zip(values)
                .map(|(channel, value)| Stmt::assign(channel, value)),
        );
        Ok(())
    }
}
