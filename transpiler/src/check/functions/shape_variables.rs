//! Declared shapes of parameters and results, inside the function and at each call.

use crate::check::base::frame::Binding;
use crate::check::base::nodes::array;
use crate::check::base::report::all;
use crate::check::base::shape::{Dim, Expected, Shape, written_shape};
use crate::check::base::survey::as_name;
use crate::check::base::variable::Declared;
use crate::check::base::{Checked, Checker, Value};
use crate::diagnostic::Diagnostic;
use crate::ir::{AXES, BinaryOp, Expr, ExprKind, StmtKind, Type, VarId};
use crate::syntax::ast::{self, BinaryOp as Op, ExprKind as Ast, Variable};
use std::collections::HashMap;

/// The parameter and axis that give each shape variable its value.
type Binders<'a> = HashMap<&'a str, (usize, usize)>;

/// The other parameter that gives a dimension of the one at `index`.
fn binder_of(sizes: &[ast::Expr; 2], index: usize, binders: &Binders) -> Option<usize> {
    sizes
        .iter()
        .filter_map(|size| binders.get(as_name(size)?.text.as_str()))
        .map(|&(binder, _)| binder)
        .find(|&binder| binder != index)
}

fn shaped(params: &[Variable]) -> impl Iterator<Item = (usize, &[ast::Expr; 2])> {
    params
        .iter()
        .enumerate()
        .filter_map(|(index, param)| Some((index, written_shape(param.ty.as_ref())?)))
}

impl<'a> Checker<'a> {
    /// Defines the shape variables, and checks on entry the dimensions that do not define one.
    pub fn shape_parameters(&mut self, params: &'a [Variable], vars: &[VarId]) {
        let mut binders = Binders::new();
        for (index, sizes) in shaped(params) {
            for (axis, size) in sizes.iter().enumerate() {
                if let Some(name) = as_name(size).filter(|name| !self.is_declared(&name.text)) {
                    let size = self
                        .frame
                        .vars
                        .read(vars[index], name.span)
                        .size(AXES[axis]);
                    self.define(
                        name,
                        Value::of(size),
                        Declared {
                            read_only: Some("it is a shape variable"),
                            ..Declared::default()
                        },
                    );
                    binders.insert(&name.text, (index, axis));
                }
            }
        }
        for (index, sizes) in shaped(params) {
            let Ok(expected) = self.expected(sizes) else {
                continue;
            };
            let defines = |axis: usize| {
                as_name(&sizes[axis]).and_then(|name| binders.get(name.text.as_str()))
                    == Some(&(index, axis))
            };
            if !(defines(0) && defines(1)) {
                self.check_on_entry(
                    &params[index].name,
                    vars[index],
                    &expected,
                    binder_of(sizes, index, &binders).map(|binder| vars[binder]),
                );
            }
            self.frame
                .locals
                .entry(vars[index])
                .and_modify(|local| (local.shape, local.fixed) = (expected.shape, true));
        }
    }

    fn check_on_entry(
        &mut self,
        name: &ast::Name,
        var: VarId,
        expected: &Expected,
        binder: Option<VarId>,
    ) {
        let span = name.span;
        let param = self.frame.vars.read(var, span);
        let Some(binder) = binder else {
            return self
                .frame
                .block
                .push(expected.check(&param, Expr::string(format!("`{}`", name.text), span)));
        };
        // The message gives the other shape too, so it is only built when it is needed.
        let Ok([rows, cols]) =
            all(AXES
                .map(|axis| self.text(Value::of(self.frame.vars.read(binder, span).size(axis)))))
            .map(array)
        else {
            return;
        };
        let word = |text: String| Expr::string(text, span);
        let what = vec![
            word(format!("as `{}` is ", self.frame.vars[binder].name)),
            rows,
            word("x".into()),
            cols,
            word(format!(", `{}`", name.text)),
        ];
        let [rows, cols] = [0, 1].map(|axis| {
            Expr::binary(
                BinaryOp::Ne,
                param.clone().size(AXES[axis]),
                expected.sizes[axis].clone(),
                span,
            )
        });
        let check = expected.check(&param, Expr::new(ExprKind::Concat(what), Type::STR, span));
        self.emit(
            StmtKind::If(
                Expr::binary(BinaryOp::Or, rows, cols, span),
                vec![check],
                Vec::new(),
            ),
            span,
        );
    }

    /// Checks the shapes of a call's arguments where they are known, and gives those of its results.
    pub fn call_shapes(
        &mut self,
        function: &'a ast::Function,
        args: &[Value],
    ) -> Checked<Vec<Shape>> {
        let results = function
            .results
            .iter()
            .flatten()
            .map(|ty| written_shape(Some(ty)));
        if shaped(&function.params).next().is_none() && results.clone().all(|shape| shape.is_none())
        {
            return Ok(Vec::new());
        }
        let offset = function.name.span.start;
        let sizes = function
            .params
            .iter()
            .zip(args)
            .map(|(param, arg)| (param.name.text.as_str(), self.dim_of(&arg.expr)));
        let mut known: HashMap<_, _> = sizes.collect();
        let mut binders = Binders::new();
        for (index, sizes) in shaped(&function.params) {
            for (axis, name) in sizes
                .iter()
                .enumerate()
                .filter_map(|(axis, size)| Some((axis, as_name(size)?.text.as_str())))
            {
                let dim = args[index].shape.0[axis];
                let is_better = known
                    .get(name)
                    .is_none_or(|old| old.known().is_none() && dim > *old);
                if is_better && self.visible_global(name, offset).is_none() {
                    known.insert(name, dim);
                    binders.insert(name, (index, axis));
                }
            }
        }
        let shape = |this: &Self, sizes: &[ast::Expr; 2]| {
            Shape([0, 1].map(|axis| this.dim_at_call(&sizes[axis], &known, offset)))
        };
        for (index, sizes) in shaped(&function.params) {
            let (expected, arg, name) = (
                shape(self, sizes),
                &args[index],
                &function.params[index].name,
            );
            if arg.shape.differs(expected) {
                let because = binder_of(sizes, index, &binders).map(|binder| {
                    format!(
                        "as `{}` is {}, ",
                        function.params[binder].name.text, args[binder].shape
                    )
                });
                let message = format!(
                    "{}`{}` must be {expected}, but this is {}",
                    because.unwrap_or_default(),
                    name.text,
                    arg.shape
                );
                return Err(self.report(
                    Diagnostic::error(arg.span, message)
                        .with_label(sizes[0].span.to(sizes[1].span), "declared here"),
                ));
            }
        }
        Ok(results
            .map(|sizes| sizes.map_or(Shape::UNKNOWN, |sizes| shape(self, sizes)))
            .collect())
    }

    fn dim_at_call(&self, size: &ast::Expr, known: &HashMap<&str, Dim>, offset: u32) -> Dim {
        match &size.kind {
            Ast::Int(size) => Dim::Known(*size),
            Ast::Name(name) => {
                known.get(name.text.as_str()).copied().unwrap_or_else(|| {
                    match self
                        .visible_global(&name.text, offset)
                        .map(|global| &global.entry.binding)
                    {
                        Some(Binding::Constant(constant)) => {
                            constant.as_int().map_or(Dim::Unknown, Dim::Known)
                        }
                        _ => Dim::Unknown,
                    }
                })
            }
            Ast::Binary {
                op, left, right, ..
            } => {
                let op = match op {
                    Op::Add => i64::checked_add,
                    Op::Sub => i64::checked_sub,
                    Op::Mul => i64::checked_mul,
                    Op::Div => i64::checked_div,
                    Op::Rem => i64::checked_rem,
                    _ => return Dim::Unknown,
                };
                self.dim_at_call(left, known, offset)
                    .combine(self.dim_at_call(right, known, offset), op)
            }
            _ => Dim::Unknown,
        }
    }
}
