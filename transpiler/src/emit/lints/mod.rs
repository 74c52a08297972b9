//! The lints to allow on one function. Generated code keeps the user's own arithmetic and logic,
//! so where a lint would object to those, that lint alone is allowed there.

mod expression;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use crate::analysis::constants::Constants;
use crate::analysis::effects::{free_vars, mention_counts, outer_writes};
use crate::analysis::flow::{continues, diverges};
use crate::ir::BinaryOp::{Add, Mul, Sub};
use crate::ir::nest::Nest;
use crate::ir::{Expr, ExprKind, Function, Stmt, StmtKind, Tree, Type, UnaryOp, VarId};
use expression::{alike, is_off_by_one, of_expr, of_update};

type Lints = BTreeSet<&'static str>;

pub fn allowed(function: &Function, recursive: bool) -> Option<TokenStream> {
    let mut lints = Lints::new();
    of_function(function, recursive, &mut lints);
    let mut last_stored = Constants::default();
    function.body.each_stmt(&mut |stmt| {
        if stmt
            .operands()
            .into_iter()
            .any(|operand| operand.any_expr(|expr| overflows(expr, &last_stored)))
        {
            lints.insert("arithmetic_overflow");
        }
        if let Some((var, value)) = stmt.as_store().filter(|(_, value)| !value.ty.is_heap()) {
            last_stored.learn(var, value);
        }
        of_stmt(stmt, &mut lints);
    });
    function
        .body
        .each_expr(&mut |expr| of_expr(expr, &mut lints));
    function.body.each_stmt(&mut |stmt| {
        if let StmtKind::InPlace { map } = &stmt.kind {
            of_update(map, &mut lints);
        }
    });
    let paths = lints
        .iter()
        .map(|lint| lint.parse::<TokenStream>().expect("a path"));
    (!lints.is_empty()).then(|| quote!(#[allow(#(#paths),*)]))
}

fn note(lints: &mut Lints, applies: bool, names: &[&'static str]) {
    if applies {
        lints.extend(names);
    }
}

/// Whether rustc could see that this overflows.
fn overflows(expr: &Expr, known: &Constants) -> bool {
    expr.ty.is_integer()
        && matches!(
            expr.kind,
            ExprKind::Binary(Add | Sub | Mul, ..) | ExprKind::Unary(UnaryOp::Neg, _)
        )
        && expr
            .operands()
            .into_iter()
            .rev()
            .all(|operand| known.scalar(operand).is_some())
        && known.scalar(expr).is_none()
}

fn of_function(function: &Function, recursive: bool, lints: &mut Lints) {
    let is_placeholder = |name: &str| ["foo", "baz", "quux"].contains(&&*name.to_lowercase());
    let is_list = |line: &str| {
        line.trim_start()
            .starts_with(|first: char| "-*+>[".contains(first) || first.is_ascii_digit())
    };
    note(
        lints,
        function.params.len() > 7,
        &["clippy::too_many_arguments"],
    );
    note(
        lints,
        function
            .result
            .parts()
            .iter()
            .filter(|part| part.is_heap())
            .count()
            > 2,
        &["clippy::type_complexity"],
    );
    note(
        lints,
        function
            .vars
            .ids()
            .any(|var| is_placeholder(&function.vars[var].name)),
        &["clippy::disallowed_names"],
    );
    note(
        lints,
        function.doc.lines().any(is_list),
        &["clippy::doc_lazy_continuation"],
    );
    note(
        lints,
        recursive && !function.params.is_empty(),
        &["clippy::only_used_in_recursion"],
    );
    let branches = function.body.iter().any(
        |stmt| matches!(&stmt.kind, StmtKind::If(_, yes, no) if diverges(yes) || diverges(no)),
    );
    note(lints, recursive && !branches, &["unconditional_recursion"]);
    let mut reads = mention_counts(&function.body[..], function.vars.count());
    let mut assigned = Vec::new();
    function.body.each_stmt(&mut |stmt| {
        if let (StmtKind::Assign(..), Some((var, _))) = (&stmt.kind, stmt.as_store()) {
            reads[var.0] = reads[var.0].saturating_sub(stmt.mentions(var));
            assigned.push(var);
        }
    });
    let is_local = |var: &VarId| function.params.iter().all(|param| param.var != *var);
    note(
        lints,
        assigned
            .iter()
            .any(|var| reads[var.0] == 0 && is_local(var)),
        &["unused_variables", "unused_assignments"],
    );
    let mut statements = Vec::new();
    function.body.each_stmt(&mut |stmt| statements.push(stmt));
    note(
        lints,
        statements
            .windows(3)
            .any(|three| may_swap(three[0], three[2])),
        &["clippy::manual_swap"],
    );
}

/// `let kept = a; ...; b = kept;`
fn may_swap(first: &Stmt, third: &Stmt) -> bool {
    let variable = |value: &Expr| match value.kind {
        ExprKind::Var(var) | ExprKind::Take(var) => Some(var),
        _ => None,
    };
    let (Some((kept, saved)), Some((_, restored))) = (first.as_binding(), third.as_store()) else {
        return false;
    };
    variable(saved).is_some() && variable(restored) == Some(kept)
}

fn gives_bool(branch: &[Stmt]) -> bool {
    let [only] = branch else { return false };
    only.operands()
        .last()
        .is_some_and(|value| value.ty == Type::BOOL && value.as_const().is_some())
}

fn adds_one(stmt: &Stmt) -> bool {
    stmt.as_store()
        .is_some_and(|(var, value)| is_off_by_one(value) && value.mentions(var) == 1)
}

fn never_repeats(body: &[Stmt]) -> bool {
    diverges(body) && !continues(body)
}

fn of_counting(body: &[Stmt], lints: &mut Lints) {
    note(
        lints,
        body.iter().any(adds_one),
        &["clippy::explicit_counter_loop"],
    );
    note(lints, never_repeats(body), &["clippy::never_loop"]);
}

fn of_stmt(stmt: &Stmt, lints: &mut Lints) {
    match &stmt.kind {
        StmtKind::Return(Some(value)) => note(
            lints,
            value.any_expr(|part| {
                matches!(part.kind, ExprKind::Defer(_)) && matches!(part.ty, Type::Image(_))
            }),
            &["clippy::let_and_return"],
        ),
        StmtKind::Sweep(sweep) => note(lints, sweep.results.is_empty(), &["unused_assignments"]),
        StmtKind::Declare(_) => note(lints, true, &["clippy::needless_late_init"]),
        StmtKind::Nest(nest) => match &**nest {
            // It copies the scalars that it uses, and hands back all that it changes.
            Nest::Kernel(kernel) => {
                note(lints, true, &["clippy::redundant_locals"]);
                note(lints, !kernel.results.is_empty(), &["unused_assignments"]);
            }
            Nest::Pieces(pieces) => of_counting(&pieces.body, lints),
            Nest::Lines(_) => {}
        },
        StmtKind::If(condition, yes, no) => {
            note(
                lints,
                gives_bool(yes) && gives_bool(no),
                &["clippy::needless_bool", "clippy::needless_bool_assign"],
            );
            let next = if let [
                Stmt {
                    kind: StmtKind::If(_, next, _),
                    ..
                },
            ] = &no[..]
            {
                next
            } else {
                no
            };
            note(
                lints,
                alike(&yes[..], &next[..]),
                &["clippy::if_same_then_else"],
            );
            note(lints, yes.is_empty(), &["clippy::needless_ifs"]);
            note(
                lints,
                matches!(condition.kind, ExprKind::Block(..)),
                &["clippy::blocks_in_conditions"],
            );
        }
        StmtKind::Loop {
            condition,
            body,
            step,
        } => {
            let changes = |var| outer_writes(&body[..]).contains(var) || step.writes(*var);
            let is_fixed =
                condition.as_const().is_none() && !free_vars(condition).iter().any(changes);
            note(lints, is_fixed, &["clippy::while_immutable_condition"]);
            note(
                lints,
                body.is_empty() && step.is_empty(),
                &["clippy::empty_loop"],
            );
            note(lints, never_repeats(body), &["clippy::never_loop"]);
        }
        StmtKind::Count(count) => {
            of_counting(&count.body, lints);
            let value = |bound| Constants::default().int(bound);
            let is_empty = value(&count.start)
                .zip(value(&count.end))
                .is_some_and(|(start, end)| (end.cmp(&start) as i64) != count.step.signum());
            note(lints, is_empty, &["clippy::reversed_empty_ranges"]);
        }
        _ => {}
    }
}
