//! Statements and control flow.

pub mod assign;
pub mod declare;
pub mod for_each;
pub mod place;
pub mod selection;

use crate::check::base::frame::{Entry, Loop};
use crate::check::base::nodes::{discard, is_quiet};
use crate::check::base::report::all;
use crate::check::base::survey::root_name;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::check::expressions::Want;
use crate::ir::{Block, Expr, Literal, Stmt, StmtKind, Type};
use crate::library::{self, Routine, Update};
use crate::span::Span;
use crate::syntax::ast::{self, BinaryOp, ExprKind as Ast, StmtKind as Kind};

impl<'a> Checker<'a> {
    pub fn statements(&mut self, stmts: &'a [ast::Stmt]) {
        for stmt in stmts {
            let last = self.frame.block.last().map(|last| &last.kind);
            if self.rules.is_library() && matches!(last, Some(StmtKind::Return(_))) {
                break;
            }
            self.stmt(stmt);
        }
    }

    pub fn block(&mut self, block: &'a ast::Block) -> Block {
        self.collect(|this| this.scoped(|this| this.statements(&block.stmts)))
            .0
    }

    pub fn stmt(&mut self, stmt: &'a ast::Stmt) {
        // The error has been reported, and the next statement is checked all the same.
        self.try_stmt(stmt).ok();
    }

    fn try_stmt(&mut self, stmt: &'a ast::Stmt) -> Checked<()> {
        let span = stmt.span;
        match &stmt.kind {
            Kind::Declare {
                constant,
                variables,
                value,
            } => self.declaration(*constant, variables, value.as_ref()),
            Kind::Unpack { targets, value } => self.unpack(targets, value)?,
            Kind::Expr(expr) => self.effect(expr)?,
            Kind::Block(block) => self.scoped(|this| this.statements(&block.stmts)),
            Kind::If {
                branches,
                otherwise,
            } => self.branch(branches, otherwise.as_ref())?,
            Kind::While { condition, body } => self.repeat(Some(condition), &[], body, span)?,
            Kind::For {
                init,
                condition,
                step,
                body,
            } => {
                let (counters, outcome) = self.scoped(|this| {
                    this.statements(init);
                    (
                        this.frame.innermost(),
                        this.repeat(condition.as_ref(), step, body, span),
                    )
                });
                if init.iter().all(|stmt| matches!(stmt.kind, Kind::Expr(_))) {
                    counters
                        .into_iter()
                        .for_each(|counter| self.keep_counter(counter));
                }
                outcome?;
            }
            Kind::Each {
                part,
                binding,
                name,
                subject,
                body,
            } => self.each(*part, *binding, name, subject, body, span)?,
            Kind::ForEach { item, items, body } => self.for_each(item, items, body)?,
            Kind::Return(values) => self.return_stmt(values, span)?,
            Kind::Break => self.leave_loop(StmtKind::Break, "break", span)?,
            Kind::Continue => self.leave_loop(StmtKind::Continue, "continue", span)?,
            Kind::Exit => self.emit(
                StmtKind::Eval(Expr::routine(Routine::Exit, Vec::new(), Type::Unit, span)),
                span,
            ),
            Kind::WriteImage { image, path } => {
                let mut args = all([
                    self.typed_expr(image, &Ty::Image, "what `>>` writes"),
                    self.typed_expr(path, &Ty::STR, "a path"),
                ])?;
                args.push(Expr::int(library::JPEG_QUALITY, span));
                self.emit(
                    StmtKind::Eval(Expr::routine(Routine::SaveImage, args, Type::Unit, span)),
                    span,
                );
            }
        }
        Ok(())
    }

    /// An expression as a statement.
    pub fn effect(&mut self, expr: &'a ast::Expr) -> Checked<()> {
        let span = expr.span;
        match &expr.kind {
            Ast::Assign { .. } | Ast::Increment { .. } => return self.assignment(expr),
            Ast::Call { name, args } if args.first().and_then(root_name).is_some() => {
                let update = self.update_by(name, args.len());
                if update != Update::Nothing {
                    let place = self.place(&args[0])?;
                    return self.call_in_place(place, update, name, &args[1..], span);
                }
            }
            Ast::Binary {
                op: BinaryOp::Apply,
                op_span,
                left,
                right,
            } if root_name(right).is_some() => {
                let place = self.place(right)?;
                return self.update(place, Update::First, |this, subject| {
                    Ok(this.apply(left, subject, *op_span)?.at(span))
                });
            }
            Ast::Channels {
                image,
                channels,
                outputs,
            } if root_name(image).is_some() => {
                let place = self.place(image)?;
                return self.update(place, Update::First, |this, image| {
                    this.channels(image, channels, outputs.as_deref(), span)
                });
            }
            _ => {}
        }
        let value = self.lower(expr, Want::Effect)?;
        self.discard(value);
        Ok(())
    }

    pub fn discard(&mut self, value: Value) {
        if value.ty != Ty::Void && is_quiet(&value.expr) {
            self.warn_unused(value.span);
        }
        discard(value.expr, &mut self.frame.block);
    }

    pub fn warn_unused(&mut self, span: Span) {
        self.warn(
            span,
            "this value is not used, so the statement does nothing",
            "assign it to a variable",
        );
    }

    fn branch(
        &mut self,
        branches: &'a [(ast::Expr, ast::Block)],
        otherwise: Option<&'a ast::Block>,
    ) -> Checked<()> {
        let (mut checked, mut otherwise) = (Vec::new(), otherwise);
        for (condition, body) in branches {
            let test = self.condition(condition);
            // A library function is checked for one call, and only where that call can go.
            let decided = test.as_ref().ok().filter(|_| self.rules.is_library());
            match decided.and_then(|test| self.constant_scalar(test)) {
                Some(Literal::Bool(true)) => {
                    otherwise = Some(body);
                    break;
                }
                Some(_) => {}
                None => checked.push((test, self.block(body), condition.span)),
            }
        }
        let mut rest = otherwise.map(|block| self.block(block)).unwrap_or_default();
        for (condition, body, span) in checked.into_iter().rev() {
            rest = vec![Stmt::new(StmtKind::If(condition?, body, rest), span)];
        }
        self.frame.block.extend(rest);
        Ok(())
    }

    fn repeat(
        &mut self,
        condition: Option<&'a ast::Expr>,
        step: &'a [ast::Expr],
        body: &'a ast::Block,
        span: Span,
    ) -> Checked<()> {
        let condition = condition.map_or(Ok(Expr::bool(true, span)), |condition| {
            self.condition(condition)
        });
        self.frame.loops.push(Loop::default());
        let body = self.block(body);
        self.frame.loops.pop();
        let (step, stepped) =
            self.collect(|this| this.scoped(|this| all(step.iter().map(|step| this.effect(step)))));
        stepped?;
        self.emit(
            StmtKind::Loop {
                condition: condition?,
                body,
                step,
            },
            span,
        );
        Ok(())
    }

    /// As in C, a counter that is assigned rather than declared outlives its loop. Functions do
    /// not see it unless the top level assigns it too, or their own loops would overwrite it.
    fn keep_counter(&mut self, counter: Entry<'a>) {
        if self
            .survey
            .top_names
            .contains_key(counter.name.text.as_str())
        {
            self.bind_entry(counter);
        } else {
            self.frame.bind(counter);
        }
    }

    fn leave_loop(&mut self, kind: StmtKind, word: &str, span: Span) -> Checked<()> {
        let Some(innermost) = self.frame.loops.last_mut() else {
            return Err(self.error(span, format!("`{word}` is outside any loop")));
        };
        if innermost.nested && kind == StmtKind::Break {
            let done = *innermost
                .done
                .get_or_insert_with(|| self.frame.vars.add("done", Type::BOOL));
            self.frame.block.push(Stmt::assign(
                self.frame.vars.read(done, span),
                Expr::bool(true, span),
            ));
        }
        self.emit(kind, span);
        Ok(())
    }
}
