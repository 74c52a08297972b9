//! Entry functions, which `@` runs at each entry of a matrix.

use crate::check::base::{Checked, Checker, Reported, Ty, Value};
use crate::check::functions::stencil::OLD_VALUES;
use crate::ir::{
    self, BinaryOp, Border, Expr, ExprKind, FnId, Scalar, StmtKind, Type, UnaryOp, VarId,
};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind as Ast, FunctionKind};

pub fn reads_neighbours(function: &ast::Function) -> bool {
    matches!(
        function.kind,
        FunctionKind::Entry {
            reads_neighbours: true,
            ..
        }
    )
}

impl<'a> Checker<'a> {
    /// Emits the body of a function that reads neighbours. Its first parameter is the matrix.
    pub fn entry_function(&mut self, id: FnId) -> (Vec<VarId>, Ty) {
        let function = self.source_of(id);
        let span = function.name.span;
        let Some(element) = self.element_result(id) else {
            self.error(
                span,
                format!(
                    "`{}` reads entries, so it must return one: an int, a float or a boolean",
                    function.name.text
                ),
            );
            return (Vec::new(), Ty::Void);
        };
        let subject = self.frame.vars.add("entries", Type::Matrix(element));
        let params = self.parameters(id);
        params
            .iter()
            .filter(|&&param| !self.read(param, span).ty.is_scalar())
            .copied()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|param| self.make_read_only(param, OLD_VALUES));
        let source = self.frame.vars.read(subject, span);
        let map = self.sweep(vec![source], |this| {
            this.entry_body(function, subject, &params, element)
        });
        self.emit(StmtKind::Return(Some(Expr::map(map, span))), span);
        (
            [subject].into_iter().chain(params).collect(),
            Ty::Matrix(element),
        )
    }

    pub fn entry_body(
        &mut self,
        function: &'a ast::Function,
        subject: VarId,
        params: &[VarId],
        element: Scalar,
    ) -> Expr {
        let border = if matches!(function.kind, FunctionKind::Entry { wraps: true, .. }) {
            Border::Wrap
        } else {
            Border::Zero
        };
        self.frame.sweep.get_or_insert_default().subject = Some((subject, border));
        self.element_function(function, params, element)
    }

    fn subject(&mut self, span: Span) -> Checked<(Expr, Border)> {
        match self.frame.sweep.as_ref().and_then(|sweep| sweep.subject) {
            Some((subject, border)) => Ok((self.frame.vars.read(subject, span), border)),
            None => Err(self.error(span, "`#C` and its neighbours only exist inside a function")),
        }
    }

    pub fn neighbour(&mut self, down: i32, right: i32, span: Span) -> Checked<Value> {
        let (subject, border) = self.subject(span)?;
        Ok(Value::of(self.offset(
            subject,
            Some((border, Expr::int(down, span), Expr::int(right, span))),
        )))
    }

    /// `#N == null`, or with `is_equal` false, `#N != null`.
    pub fn null_test(
        &mut self,
        neighbour: &ast::Expr,
        is_equal: bool,
        span: Span,
    ) -> Checked<Value> {
        let Ast::Neighbour { dy, dx } = neighbour.kind else {
            return Err(self.error_with(
                neighbour.span,
                "only a neighbour such as `#N` can be compared with `null`",
                "in a variable or in arithmetic, `null` is 0",
            ));
        };
        let (subject, border) = self.subject(neighbour.span)?;
        let binary = |op, a, b| Expr::binary(op, a, b, span);
        let moves = [dy, dx]
            .into_iter()
            .enumerate()
            .filter(|&(_, step)| step != 0 && border != Border::Wrap);
        let at_edge = moves.map(|(axis, step)| {
            let last = binary(
                BinaryOp::Sub,
                subject.clone().size(ir::AXES[axis]),
                Expr::int(1, span),
            );
            binary(
                BinaryOp::Eq,
                self.position(axis, span),
                if step < 0 { Expr::int(0, span) } else { last },
            )
        });
        let outside = at_edge
            .reduce(|a, b| binary(BinaryOp::Or, a, b))
            .unwrap_or(Expr::bool(false, span));
        Ok(Value::of(if is_equal {
            outside
        } else {
            Expr::unary(UnaryOp::Not, outside, span)
        }))
    }

    /// `function @ subject`, where the left side names a function, calls one to give it its own
    /// arguments, or is a matrix of functions.
    pub fn apply(&mut self, function: &'a ast::Expr, subject: Value, span: Span) -> Checked<Value> {
        let called = match &function.kind {
            Ast::Call { name, args } => self
                .survey
                .by_name
                .get(name.text.as_str())
                .map(|&index| (index, &args[..])),
            Ast::Name(name) if !self.is_declared(&name.text) => Some((
                self.function_named(function)
                    .ok_or_else(|| self.unknown_function(name, 0))?,
                &[][..],
            )),
            _ => None,
        };
        let Some((index, args)) = called.filter(|&(index, _)| {
            !matches!(
                self.instances[self.instances_of[index][0].0].result,
                Some(Ty::Functions(_))
            )
        }) else {
            return self.apply_each(function, subject, span);
        };
        let id = self.instances_of[index][0];
        let element = self.applied_type(id, function.span)?;
        let args = self
            .own_arguments(index, None, args, function.span)
            .and_then(|args| self.fit_arguments(id, args))?;
        let args = args.into_iter().map(|arg| arg.expr).collect();
        if reads_neighbours(self.source_of(id)) {
            return self.over_entries(subject, element, args, span, |_, args| {
                Expr::new(ExprKind::Call(id, args), Type::Matrix(element), span)
            });
        }
        self.over_entries(subject, element, args, span, |vars, mut args| {
            let source = args.remove(0);
            let inputs = vec![ir::Input {
                source,
                var: vars.add("entry", Type::Scalar(element)),
                border: None,
            }];
            Expr::map(
                ir::Map {
                    inputs,
                    position: None,
                    body: Expr::new(ExprKind::Call(id, args), Type::Scalar(element), span),
                    table_key: None,
                },
                span,
            )
        })
    }

    pub fn applied_type(&mut self, id: FnId, span: Span) -> Checked<Scalar> {
        let function = self.source_of(id);
        self.element_result(id)
            .ok_or_else(|| match reads_neighbours(function) {
                true => Reported,
                false => self.error(
                    span,
                    format!(
                        "`{}` does not return an int, a float or a \
                 boolean, so it cannot be applied to entries",
                        function.name.text
                    ),
                ),
            })
    }

    /// Gives `body` the subject, or each channel of it, as a matrix of `element`, and then `rest`.
    pub fn over_entries(
        &mut self,
        subject: Value,
        element: Scalar,
        rest: Vec<Expr>,
        span: Span,
        body: impl FnOnce(&mut ir::Vars, Vec<Expr>) -> Expr,
    ) -> Checked<Value> {
        let subject = match subject.ty {
            Ty::Image if element.is_number() => subject,
            Ty::Matrix(from) if from == element || from.is_integer() && element == Scalar::F64 => {
                self.with_element(subject, element)
            }
            _ => {
                return Err(self.mismatch(
                    &subject,
                    &Ty::Matrix(element),
                    &format!(
                        "what {} function is applied to",
                        self.rules.a(&Ty::Scalar(element))
                    ),
                ));
            }
        };
        self.staged(|this| {
            let rest: Vec<_> = rest
                .into_iter()
                .map(|arg| {
                    if arg.as_const().is_some() {
                        arg
                    } else {
                        this.temporary("argument", arg)
                    }
                })
                .collect();
            let applied = this.each_channel(vec![subject.expr], span, |vars, mut operands| {
                if operands[0].element() != element {
                    operands = vec![vars.per_element(operands, span, |mut entries| {
                        entries.remove(0).cast(element)
                    })];
                }
                body(vars, operands.into_iter().chain(rest).collect())
            });
            Ok(Value::of(applied).shaped(subject.shape))
        })
    }
}
