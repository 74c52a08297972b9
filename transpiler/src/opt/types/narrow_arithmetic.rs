//! Does arithmetic on narrow elements in the narrowest integer type in which it is exact, so
//! that a vector holds more of it.
//!
//! ```text
//! (a as f64 - 2.0 * b as f64) as i16      a as i16 - 2 * b as i16
//! ```

use std::collections::HashMap;

use crate::analysis::interval::Interval;
use crate::analysis::ranges::Ranges;
use crate::analysis::reach::streams;
use crate::ir::edit::{rewrite_body, skip_identity};
use crate::ir::{
    BinaryOp, Expr, ExprKind, FnId, Function, Map, Math, Passing, Program, Scalar, StmtKind, Tree,
    Type, UnaryOp, VarId, Vars,
};
use crate::lower::{self, fold};
use crate::opt::Context;

/// A stencil that converts more neighbours than this to doubles converts each row once instead.
const MOST_CONVERSIONS: usize = 5;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        if !function.body.any_expr(|expr| is_narrow(&expr.ty)) {
            continue;
        }
        let mut shrinker = Shrinker {
            id: FnId(index),
            ranges: &ranges,
            locals: HashMap::new(),
        };
        shrinker.narrow_locals(function);
        rewrite_body(&mut function.body, &mut |block| {
            block
                .iter_mut()
                .flat_map(Tree::operands_mut)
                .for_each(|operand| shrinker.shrink(operand));
        });
        fold::literals(&mut function.body[..]);
        function.body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Map(map) = &mut expr.kind {
                widen_rows_once(map, &mut function.vars);
            }
            skip_identity(expr);
        });
        lower::simplify(function, &effects);
    }
}

fn is_narrow(ty: &Type) -> bool {
    matches!(ty.element(), Some(Scalar::U8 | Scalar::I8 | Scalar::I16))
}

/// The narrowest type to compute these values in.
fn width(values: Interval) -> Option<Scalar> {
    values.narrowest().map(|ty| {
        if ty == Scalar::I16 && values.fits(Scalar::I8) {
            Scalar::I8
        } else {
            ty
        }
    })
}

struct Shrinker<'a> {
    id: FnId,
    ranges: &'a Ranges,
    /// The scalar variables that become narrow.
    locals: HashMap<VarId, Scalar>,
}

/// An expression of whole numbers.
#[derive(Clone, Copy)]
struct Whole {
    values: Interval,
    /// The values of every step, which some integer type holds.
    steps: Interval,
    reads_narrow: bool,
}

impl Whole {
    fn width_with(self, more: Interval) -> Scalar {
        width(self.steps.join(more)).unwrap_or(Scalar::I32)
    }

    fn width(self) -> Scalar {
        self.width_with(Interval::EMPTY)
    }
}

const MINUS_ONE: Interval = Interval::wholes(-1.0, -1.0);

impl Shrinker<'_> {
    fn narrow_locals(&mut self, function: &mut Function) {
        let mut lent: Vec<_> = function
            .params
            .iter()
            .filter(|param| param.passing != Passing::Value)
            .map(|param| param.var)
            .collect();
        function.body.each_expr(&mut |expr| {
            lent.extend(
                expr.root()
                    .filter(|_| matches!(expr.kind, ExprKind::Mut(_))),
            )
        });
        function.body.each_stmt(&mut |stmt| {
            if let Some((var, value)) = stmt.as_binding().filter(|(var, _)| !lent.contains(var))
                && self.whole(value).is_some_and(|whole| whole.reads_narrow)
                && let Some(values) = self
                    .ranges
                    .var(self.id, var)
                    .map(|range| range.values)
                    .filter(|values| !values.minus_zero)
                && let Some(narrow) = width(values).filter(|&narrow| narrow < value.element())
            {
                self.locals.insert(var, narrow);
            }
        });
        self.locals
            .iter()
            .for_each(|(&var, &narrow)| function.vars[var].ty = Type::Scalar(narrow));
        function.body.rewrite_exprs(&mut |expr| {
            if let Some(var) = expr.as_var().filter(|var| self.locals.contains_key(var)) {
                *expr = function.vars.read(var, expr.span).cast(expr.element());
            }
        });
        rewrite_body(&mut function.body, &mut |block| {
            for stmt in block {
                if let StmtKind::Assign(place, _) = &mut stmt.kind
                    && let ExprKind::Cast(var) = &mut place.kind
                {
                    *place = var.take();
                }
                if let Some(&narrow) = stmt.as_store().and_then(|(var, _)| self.locals.get(&var))
                    && let Some(value) = stmt.operands_mut().pop()
                {
                    *value = value.take().cast(narrow);
                }
            }
        });
        self.locals.clear();
    }

    /// `None` unless integer arithmetic gives the same number, but for the sign of a zero.
    fn whole(&self, expr: &Expr) -> Option<Whole> {
        let Type::Scalar(ty) = expr.ty else {
            return None;
        };
        if !ty.is_number() || ty == Scalar::U32 {
            return None;
        }
        let steps: Vec<_> = exact_operands(expr)
            .into_iter()
            .map(|operand| self.whole(operand))
            .collect::<Option<_>>()?;
        let values = match (&expr.kind, &steps[..]) {
            (ExprKind::Binary(op, ..), [left, right]) => {
                Interval::binary(*op, left.values, right.values, Scalar::F64)
            }
            _ => self.ranges.values(self.id, expr),
        };
        let values = if ty.is_integer() && matches!(expr.kind, ExprKind::Binary(BinaryOp::Div, ..))
        {
            values.truncated()
        } else {
            values
        };
        let is_local = expr
            .as_var()
            .is_some_and(|var| self.locals.contains_key(&var));
        let is_constant =
            values.lo == values.hi && matches!(expr.kind, ExprKind::Const(_) | ExprKind::Var(_));
        if steps.is_empty() && !ty.is_integer() && !is_local && !is_constant {
            return None;
        }
        values.narrowest()?;
        let all = steps
            .iter()
            .map(|step| step.steps)
            .fold(values, Interval::join);
        // Rust has no negation or `abs` of an unsigned number.
        let is_signed = matches!(
            expr.kind,
            ExprKind::Unary(..) | ExprKind::Math(Math::Abs, _)
        ) && !steps.is_empty();
        let reads_narrow =
            is_local || is_narrow(&expr.ty) || steps.iter().any(|step| step.reads_narrow);
        // A result that does not fit the declared type wraps or fails, and must go on doing so.
        (ty == Scalar::F64 || values.fits(ty)).then_some(Whole {
            values,
            steps: if is_signed { all.join(MINUS_ONE) } else { all },
            reads_narrow,
        })
    }

    /// Rewrites an expression that `whole` accepts to compute in `width`.
    fn convert(&self, expr: &mut Expr, width: Scalar) {
        if let ExprKind::Select(condition, ..) = &mut expr.kind {
            self.shrink(condition);
        }
        let steps = exact_operands(expr).len();
        let values = self.ranges.values(self.id, expr);
        match &mut expr.kind {
            ExprKind::Const(_) | ExprKind::Var(_) if values.lo == values.hi => {
                *expr = Expr::whole(values.lo as i64, width, expr.span)
            }
            ExprKind::Cast(operand) if steps == 1 => {
                *expr = operand.take();
                self.convert(expr, width);
            }
            _ if steps == 0 => {
                expr.operands_mut()
                    .into_iter()
                    .for_each(|operand| self.shrink(operand));
                self.shrink_consumer(expr);
                *expr = expr.take().cast(width);
            }
            _ => {
                expr.operands_mut()
                    .into_iter()
                    .rev()
                    .take(steps)
                    .for_each(|operand| self.convert(operand, width));
                expr.ty = Type::Scalar(width);
            }
        }
    }

    /// Statements inside `expr` are left to the caller, who visits every block.
    fn shrink(&self, expr: &mut Expr) {
        let is_step = !exact_operands(expr).is_empty();
        match self
            .whole(expr)
            .filter(|whole| is_step && (whole.reads_narrow || is_narrow(&expr.ty)))
        {
            Some(whole) if !whole.values.minus_zero || expr.ty.is_integer() => {
                let ty = expr.element();
                self.convert(expr, whole.width());
                *expr = expr.take().cast(ty);
            }
            _ => {
                if !self.shrink_consumer(expr) {
                    expr.operands_mut()
                        .into_iter()
                        .for_each(|operand| self.shrink(operand));
                }
            }
        }
    }

    /// Shrinks the operands of a node to which the sign of a zero and their type do not matter.
    fn shrink_consumer(&self, expr: &mut Expr) -> bool {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Binary(op, left, right) if op.is_comparison() => {
                let Some((a, b)) = self
                    .whole(left)
                    .zip(self.whole(right))
                    .filter(|(a, b)| a.reads_narrow || b.reads_narrow)
                else {
                    return false;
                };
                [left, right]
                    .into_iter()
                    .for_each(|side| self.convert(side, a.width_with(b.steps)));
            }
            ExprKind::Math(Math::Pixel, args) => {
                let Some(whole) = self.whole(&args[0]) else {
                    return false;
                };
                self.convert(&mut args[0], whole.width());
                if whole.values.fits(Scalar::U8) {
                    *expr = args[0].take().cast(Scalar::U8);
                } else if whole.width() == Scalar::I8 {
                    args[0] = args[0].take().cast(Scalar::I16);
                }
            }
            // The same byte, by an operation that vectorises.
            ExprKind::Cast(operand)
                if expr.ty == Type::Scalar(Scalar::U8) && operand.ty == Type::F64 =>
            {
                self.shrink(operand);
                *expr = Expr::math(Math::Pixel, vec![operand.take()], span);
            }
            _ => return false,
        }
        true
    }
}

/// The operands of a step that gives the same whole number in any type that holds it.
fn exact_operands(expr: &Expr) -> Vec<&Expr> {
    use BinaryOp::{Add, Div, Mul, Rem, Sub};
    match &expr.kind {
        ExprKind::Binary(Add | Sub | Mul, ..)
        | ExprKind::Unary(UnaryOp::Neg, _)
        | ExprKind::Math(Math::Abs | Math::Min | Math::Max, _)
        | ExprKind::Block(..) => expr.operands(),
        ExprKind::Binary(Div | Rem, _, divisor)
            if divisor.as_int().is_some_and(|divisor| divisor > 0) =>
        {
            expr.operands()
        }
        ExprKind::Cast(operand)
            if operand.element().is_number()
                && (operand.ty.is_integer()
                    || is_narrow(&expr.ty)
                    || !exact_operands(operand).is_empty()) =>
        {
            vec![operand]
        }
        ExprKind::Select(_, yes, no) => vec![yes, no],
        _ => Vec::new(),
    }
}

fn widen_rows_once(map: &mut Map, vars: &mut Vars) {
    for at in 0..map.inputs.len() {
        let var = map.inputs[at].var;
        let is_read = |expr: &Expr| match expr.kind {
            ExprKind::Var(read) | ExprKind::Neighbour(read, ..) => read == var,
            _ => false,
        };
        let converts = |expr: &Expr| {
            expr.ty == Type::F64
                && matches!(&expr.kind, ExprKind::Cast(operand) if is_read(operand))
        };
        let mut conversions = 0;
        map.body
            .each_expr(&mut |expr| conversions += usize::from(converts(expr)));
        if conversions <= MOST_CONVERSIONS
            || conversions < map.body.mentions(var)
            || map.inputs[at].border.is_none()
            || !streams(map, &map.inputs[at])
        {
            continue;
        }
        map.body.rewrite_exprs(&mut |expr| {
            if converts(expr) {
                expr.kind = expr.operands_mut()[0].take().kind;
            }
        });
        vars[var].ty = Type::F64;
        let source = &mut map.inputs[at].source;
        *source = vars.per_element(vec![source.take()], source.span, |mut element| {
            element.remove(0).cast(Scalar::F64)
        });
    }
}
