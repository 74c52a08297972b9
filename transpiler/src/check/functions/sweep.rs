//! Building the map that a stencil, kernel or entry function runs.

use crate::check::base::frame::Sweep;
use crate::check::base::nodes::channel;
use crate::check::base::{Checked, Checker, Value};
use crate::ir::{Border, Expr, ExprKind, Input, Map, Scalar, Type, VarId};
use crate::span::Span;
use crate::syntax::ast;

impl<'a> Checker<'a> {
    /// A map over `sources`, and over whatever else `body` reads through [`Self::offset`].
    pub fn sweep(&mut self, sources: Vec<Expr>, body: impl FnOnce(&mut Self) -> Expr) -> Map {
        self.frame.sweep = Some(Sweep::default());
        for source in sources {
            self.offset(source, None);
        }
        let body = body(self);
        let Sweep {
            inputs, position, ..
        } = self.frame.sweep.take().unwrap_or_default();
        Map {
            inputs,
            position,
            body,
            table_key: None,
        }
    }

    /// The element of `source` at an offset from the current one, or that one itself.
    pub fn offset(&mut self, source: Expr, offset: Option<(Border, Expr, Expr)>) -> Expr {
        let offset = offset.filter(|(_, down, right)| {
            [down, right]
                .iter()
                .any(|offset| self.constant_int(offset) != Some(0))
        });
        let (border, span) = (offset.as_ref().map(|(border, ..)| *border), source.span);
        let (vars, inputs) = (
            &mut self.frame.vars,
            &mut self.frame.sweep.get_or_insert_default().inputs,
        );
        let key = |source: &Expr| {
            (
                source.root(),
                if let ExprKind::Channel(_, name) = &source.kind {
                    name.clone()
                } else {
                    None
                },
            )
        };
        let fits = |input: &Input| {
            key(&input.source) == key(&source)
                && (border.is_none() || input.border.is_none() || input.border == border)
        };
        let index = inputs.iter().position(fits).unwrap_or_else(|| {
            let var = vars.add(vars.name_for(&source), Type::Scalar(source.element()));
            inputs.push(Input {
                source,
                var,
                border: None,
            });
            inputs.len() - 1
        });
        let input = &mut inputs[index];
        input.border = input.border.or(border);
        let element = vars.read(input.var, span);
        match offset {
            Some((_, down, right)) => Expr {
                kind: ExprKind::Neighbour(input.var, Box::new(down), Box::new(right)),
                ..element
            },
            None => element,
        }
    }

    /// The current row (0) or column (1).
    pub fn position(&mut self, axis: usize, span: Span) -> Expr {
        let (vars, sweep) = (
            &mut self.frame.vars,
            self.frame.sweep.get_or_insert_default(),
        );
        let position = sweep
            .position
            .get_or_insert_with(|| ["row", "col"].map(|name| vars.add(name, Type::I32)));
        vars.read(position[axis], span)
    }

    /// `m[down, right]`, where `m` is a stencil's matrix or a kernel's image.
    pub fn window(
        &mut self,
        var: VarId,
        border: Border,
        name: Option<&str>,
        offsets: [&'a ast::Expr; 2],
        span: Span,
    ) -> Checked<Value> {
        let [down, right] = offsets.map(|offset| self.int32(offset, "an offset"));
        let whole = self.frame.vars.read(var, span);
        let source = if whole.ty == Type::IMAGE {
            channel(whole, name, span)
        } else {
            whole
        };
        Ok(Value::of(
            self.offset(source, Some((border, down?, right?))),
        ))
    }

    /// Like [`Vars::per_channel`](crate::ir::Vars::per_channel), for a body that may give ints.
    pub fn each_channel(
        &mut self,
        operands: Vec<Expr>,
        span: Span,
        body: impl FnOnce(&mut crate::ir::Vars, Vec<Expr>) -> Expr,
    ) -> Expr {
        let on_image = operands.iter().any(|operand| operand.ty == Type::IMAGE);
        self.frame
            .vars
            .per_channel(operands, span, |vars, operands| {
                match body(vars, operands) {
                    matrix if on_image && matrix.element() != Scalar::F64 => {
                        vars.per_element(vec![matrix], span, |mut operands| {
                            operands.remove(0).cast(Scalar::F64)
                        })
                    }
                    matrix => matrix,
                }
            })
    }
}
