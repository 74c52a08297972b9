//! Keeps left-to-right evaluation where Rust's borrows would forbid or change it, and turns
//! blocks inside expressions into plain statements where that keeps the order.
//!
//! ```text
//! m + poke(m)            let before = m; before + poke(m)
//! poke(m, m[0, 0])       let value = m[0, 0]; poke(m, value)
//! ```

use std::collections::BTreeSet;

use crate::analysis::effects::{all_writes, outer_writes};
use crate::ir::edit::{hoist, rewrite_body};
use crate::ir::{Block, Expr, ExprKind, Function, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::Routine;

pub fn run(function: &mut Function) {
    let vars = &mut function.vars;
    rewrite_body(&mut function.body, &mut |block| {
        for mut stmt in std::mem::take(block) {
            let mut before = Vec::new();
            if let StmtKind::Assign(place, value) = &mut stmt.kind {
                order_place(place, vars);
                order_operands(value, vars);
                order_assignment(place, value, vars, &mut before);
            } else {
                stmt.operands_mut()
                    .into_iter()
                    .for_each(|expr| order_operands(expr, vars));
            }
            before.push(stmt);
            before.into_iter().for_each(|stmt| flatten(stmt, block));
        }
    });
}

/// The operands that a node evaluates, all of them and in order, before it acts.
fn strict_operands(expr: &mut Expr) -> Vec<&mut Expr> {
    let count = expr.strict_count();
    let mut operands = expr.operands_mut();
    operands.truncate(count);
    operands
}

/// The part of `expr` that is `wanted`, if only constants and variables are evaluated before it.
pub fn first_evaluated<'a>(
    expr: &'a mut Expr,
    wanted: &dyn Fn(&Expr) -> bool,
) -> Option<&'a mut Expr> {
    let is_settled = |operand: &Expr| operand.as_const().is_some() || operand.as_var().is_some();
    let first = strict_operands(expr)
        .into_iter()
        .find(|operand| wanted(operand) || !is_settled(operand))?;
    if wanted(first) {
        Some(first)
    } else {
        first_evaluated(first, wanted)
    }
}

fn order_operands(expr: &mut Expr, vars: &mut Vars) {
    if let ExprKind::Mut(place) = &mut expr.kind {
        return order_place(place, vars);
    }
    if all_writes(expr).is_empty() {
        return;
    }
    expr.operands_mut()
        .into_iter()
        .for_each(|operand| order_operands(operand, vars));
    let written = outer_writes(expr);
    if written.is_empty() || matches!(expr.kind, ExprKind::Block(..)) {
        return;
    }
    // Formatting borrows even its scalars, and looks through the conversions to text.
    let formats = matches!(expr.kind, ExprKind::Concat(_));
    let borrows = |operand: &Expr| {
        operand.ty.is_heap()
            && !is_loan(operand)
            && operand.root().is_some_and(|var| written.contains(&var))
    };
    let mut operands = strict_operands(expr);
    let clashes_with_loan = |(at, operand): (usize, &&mut Expr)| {
        is_loan(operand)
            && operand.root().is_some_and(|var| {
                operand.mentions(var) > 1
                    || operands[at + 1..]
                        .iter()
                        .any(|later| later.mentions(var) > 0)
            })
    };
    if !formats
        && !operands.iter().any(|operand| borrows(operand))
        && !operands.iter().enumerate().any(clashes_with_loan)
    {
        return;
    }
    let mut before = Vec::new();
    for operand in &mut operands {
        settle(operand, &written, vars, &mut before);
    }
    *expr = expr.take().after(before);
}

fn order_place(place: &mut Expr, vars: &mut Vars) {
    let mut parts = place.operands_mut().into_iter();
    if let Some(whole) = parts.next() {
        order_place(whole, vars);
    }
    parts.for_each(|index| order_operands(index, vars));
}

fn is_loan(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Mut(_))
}

/// Evaluates now whatever in `operand` a later write could change or be changed by.
fn settle(operand: &mut Expr, written: &BTreeSet<VarId>, vars: &mut Vars, before: &mut Block) {
    match &mut operand.kind {
        ExprKind::Const(_) => {}
        ExprKind::Var(var) if !written.contains(var) => {}
        ExprKind::Mut(place) => settle_place(place, written, vars, before),
        ExprKind::Tuple(parts) => parts
            .iter_mut()
            .for_each(|part| settle(part, written, vars, before)),
        ExprKind::Routine(Routine::Text, args) => settle(&mut args[0], written, vars, before),
        _ if matches!(operand.ty, Type::Setting | Type::Unit) => {
            operand
                .operands_mut()
                .into_iter()
                .for_each(|part| settle(part, written, vars, before));
        }
        _ => _ = hoist(operand, vars, before),
    }
}

fn settle_place(place: &mut Expr, written: &BTreeSet<VarId>, vars: &mut Vars, before: &mut Block) {
    let mut parts = place.operands_mut().into_iter();
    if let Some(whole) = parts.next() {
        settle_place(whole, written, vars, before);
    }
    parts.for_each(|index| settle(index, written, vars, before));
}

/// Rust lets `m.set(..)` and `xs.set_item(..)` read their target in their arguments, but no other
/// store may touch its own.
fn order_assignment(place: &mut Expr, value: &mut Expr, vars: &mut Vars, before: &mut Block) {
    let Some(target) = place.root().filter(|_| place.as_var().is_none()) else {
        return;
    };
    let mut written = outer_writes(value);
    written.extend(outer_writes(place));
    let is_plain_element = place.as_item().is_some()
        || matches!(&place.kind, ExprKind::Index(matrix, ..) if matrix.as_var().is_some());
    let reads_target = place.mentions(target) + value.mentions(target) > 1;
    if written.contains(&target) || (reads_target && !is_plain_element) {
        // Sums of variables read the same after the value as before it, and cannot fail first.
        let is_simple = written.is_empty()
            && place.mentions(target) == 1
            && !place.any_expr(|part| matches!(part.kind, ExprKind::Call(..)));
        written.insert(target);
        if !is_simple {
            settle_place(place, &written, vars, before);
        }
        settle(value, &written, vars, before);
    }
}

/// Makes a value one block, with the statements that its evaluation starts with.
pub fn flatten_value(value: &mut Expr) {
    let mut lifted = Vec::new();
    lift(value, &mut Vec::new(), &mut lifted);
    *value = value.take().after(lifted);
}

fn flatten(mut stmt: Stmt, block: &mut Block) {
    let mut lifted = Vec::new();
    let mut read = Vec::new();
    let stores_whole = matches!(&stmt.kind, StmtKind::Assign(place, _) if place.as_var().is_some());
    if !matches!(stmt.kind, StmtKind::Loop { .. }) {
        let mut operands = stmt
            .operands_mut()
            .into_iter()
            .skip(usize::from(stores_whole));
        operands.all(|operand| lift(operand, &mut read, &mut lifted));
    }
    block.append(&mut lifted);
    block.push(stmt);
}

/// Moves out the statements of blocks that run before anything but reads of other variables.
/// Tells whether the expression is now no more than such a read.
fn lift(expr: &mut Expr, read: &mut Vec<VarId>, lifted: &mut Block) -> bool {
    match &mut expr.kind {
        ExprKind::Const(_) => true,
        ExprKind::Var(var) => {
            read.push(*var);
            true
        }
        ExprKind::Block(block, value) => {
            if read.iter().any(|&var| block.writes(var)) {
                return false;
            }
            std::mem::take(block)
                .into_iter()
                .for_each(|stmt| flatten(stmt, lifted));
            *expr = value.take();
            lift(expr, read, lifted)
        }
        ExprKind::Mut(inner) | ExprKind::Size(_, inner) | ExprKind::Cast(inner) => {
            lift(inner, read, lifted)
        }
        _ => {
            strict_operands(expr)
                .into_iter()
                .all(|operand| lift(operand, read, lifted));
            false
        }
    }
}
