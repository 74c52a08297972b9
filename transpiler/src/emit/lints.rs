//! The lints to allow on one function. Generated code keeps the user's own arithmetic and logic,
//! so where a lint would object to those, that lint alone is allowed there.

use std::collections::BTreeSet;
use std::f64::consts;

use proc_macro2::TokenStream;
use quote::quote;

use crate::analysis::constants::Constants;
use crate::analysis::effects::{free_vars, mention_counts, outer_writes};
use crate::analysis::flow::{continues, diverges};
use crate::ir::BinaryOp::{
    Add, And, BitAnd, BitOr, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub,
};
use crate::ir::{
    BinaryOp, Expr, ExprKind, Extent, Function, Literal, Math, Scalar, Stmt, StmtKind, Tree, Type,
    UnaryOp, VarId,
};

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
    let mut previous: [Option<&Stmt>; 2] = [None; 2];
    function.body.each_stmt(&mut |stmt| {
        let swaps = matches!((previous[0].and_then(Stmt::as_binding), &stmt.kind), (Some((kept, saved)), StmtKind::Assign(_, value)) if saved.root().is_some() && value.root() == Some(kept) || matches!(saved.kind, ExprKind::Take(_)) && value.kind == ExprKind::Take(kept));
        note(lints, swaps, &["clippy::manual_swap"]);
        previous = [previous[1], Some(stmt)];
    });
}

fn of_stmt(stmt: &Stmt, lints: &mut Lints) {
    let never_repeats = |body: &[Stmt]| diverges(body) && !continues(body);
    match &stmt.kind {
        StmtKind::Declare(_) => note(lints, true, &["clippy::needless_late_init"]),
        StmtKind::Rows(rows) => {
            note(
                lints,
                true,
                &["clippy::needless_range_loop", "clippy::manual_memcpy"],
            );
            // An element is read ahead of branches that may all overwrite it.
            let is_held = |stmt: &Stmt| {
                stmt.as_binding().is_some_and(|(var, value)| {
                    matches!(value.kind, ExprKind::Lane(_)) && rows.body.writes(var)
                })
            };
            note(
                lints,
                rows.body.iter().any(is_held),
                &["unused_assignments"],
            );
        }
        StmtKind::If(condition, yes, no) => {
            let gives_bool = |branch: &[Stmt]| matches!(branch, [only] if only.operands().last().is_some_and(|value| matches!(value.as_const(), Some(Literal::Bool(_)))));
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
            let counts = |stmt: &Stmt| matches!(stmt.as_store(), Some((var, Expr { kind: ExprKind::Binary(Add, left, right), .. })) if left.as_var() == Some(var) && right.as_int() == Some(1));
            note(
                lints,
                count.body.iter().any(counts),
                &["clippy::explicit_counter_loop"],
            );
            note(lints, never_repeats(&count.body), &["clippy::never_loop"]);
            let is_empty = count
                .start
                .as_int()
                .zip(count.end.as_int())
                .is_some_and(|(start, end)| (end.cmp(&start) as i64) != count.step.signum());
            note(lints, is_empty, &["clippy::reversed_empty_ranges"]);
        }
        _ => {}
    }
}

fn of_expr(expr: &Expr, lints: &mut Lints) {
    if let Some(([only], body)) = expr.as_iteration() {
        let only_passes_it_on =
            matches!(body.operands()[..], [argument] if argument.as_var() == Some(only.var));
        note(
            lints,
            only_passes_it_on
                && matches!(
                    body.kind,
                    ExprKind::Cast(_)
                        | ExprKind::Call(..)
                        | ExprKind::Math(Math::Pixel, _)
                        | ExprKind::Routine(..)
                ),
            &["clippy::redundant_closure"],
        );
    }
    match &expr.kind {
        ExprKind::Cast(operand) => note(
            lints,
            matches!(Constants::default().scalar(operand), Some(Literal::Float(value)) if value.is_nan()),
            &["clippy::cast_nan_to_int"],
        ),
        ExprKind::Const(Literal::Float(value)) => note(
            lints,
            resembles_constant(value.abs()),
            &["clippy::approx_constant"],
        ),
        ExprKind::Binary(op, left, right) => of_binary(*op, left, right, lints),
        ExprKind::Unary(UnaryOp::Not, operand) if matches!(operand.kind, ExprKind::Binary(..)) => {
            note(
                lints,
                true,
                &[
                    "clippy::nonminimal_bool",
                    "clippy::neg_cmp_op_on_partial_ord",
                ],
            );
        }
        ExprKind::Select(_, yes, no) => {
            note(lints, alike(&**yes, &**no), &["clippy::if_same_then_else"]);
            // Liveness does not look out of an expression, so a store in one may be dead.
            let stores = |side: &Expr| {
                matches!(side.kind, ExprKind::Block(..)) && !outer_writes(side).is_empty()
            };
            note(lints, stores(yes) || stores(no), &["unused_assignments"]);
        }
        ExprKind::Math(Math::Min | Math::Max, args)
            if expr.ty.is_integer() && args.iter().any(|arg| arg.as_const().is_some()) =>
        {
            let nests = args
                .iter()
                .any(|arg| matches!(arg.kind, ExprKind::Math(Math::Min | Math::Max, _)));
            note(lints, nests, &["clippy::manual_clamp", "clippy::min_max"]);
            note(
                lints,
                args.iter()
                    .any(|arg| is_extreme(arg) || args[0].as_const().is_some()),
                &["clippy::unnecessary_min_or_max"],
            );
        }
        ExprKind::Slice(_, extents) => {
            let is_empty = |extent: &Extent| matches!(extent, Extent::Range { start: Some(start), end: Some(end), .. } if start.as_int().zip(end.as_int()).is_some_and(|(start, end)| start > end));
            note(
                lints,
                extents.iter().any(is_empty),
                &["clippy::reversed_empty_ranges"],
            );
        }
        _ => {}
    }
}

fn of_binary(op: BinaryOp, left: &Expr, right: &Expr, lints: &mut Lints) {
    let either = |test: &dyn Fn(&Expr) -> bool| test(left) || test(right);
    let is_int = |value| move |side: &Expr| side.as_int() == Some(value);
    note(
        lints,
        !matches!(op, Add | Mul) && alike(left, right),
        &["clippy::eq_op"],
    );
    note(
        lints,
        matches!(op, Mul | Div | BitAnd) && either(&is_int(0)),
        &["clippy::erasing_op"],
    );
    note(
        lints,
        op == Rem && right.as_int() == Some(1),
        &["clippy::modulo_one"],
    );
    note(
        lints,
        matches!(op, Rem | BitOr) && (left.as_int().is_some() || right.as_int() == Some(0)),
        &["clippy::identity_op"],
    );
    note(
        lints,
        op == Div && left.as_const() == Some(&Literal::Float(0.0)),
        &["clippy::zero_divided_by_zero"],
    );
    if op.is_comparison() {
        note(
            lints,
            either(&is_extreme),
            &["unused_comparisons", "clippy::absurd_extreme_comparisons"],
        );
        note(
            lints,
            either(&|side| side.as_const() == Some(&Literal::Str(String::new()))),
            &["clippy::comparison_to_empty"],
        );
        note(
            lints,
            left.ty == Type::STR
                && either(&|side| side.as_const().is_none() && side.as_var().is_none()),
            &["clippy::cmp_owned"],
        );
        let is_off_by_one = |side: &Expr| matches!(&side.kind, ExprKind::Binary(Add | Sub, a, b) if a.as_int() == Some(1) || b.as_int() == Some(1));
        note(
            lints,
            matches!(op, Le | Ge) && either(&is_off_by_one),
            &["clippy::int_plus_one"],
        );
        let is_remainder = matches!(left.kind, ExprKind::Binary(Rem, ..))
            && matches!(left.element(), Scalar::U8 | Scalar::U32);
        note(
            lints,
            matches!(op, Eq | Ne) && is_remainder,
            &["clippy::manual_is_multiple_of"],
        );
    }
    if let (And | Or, ExprKind::Binary(Lt | Le | Gt | Ge, a, b)) = (op, &right.kind) {
        let shares = |side: &Expr| side.as_var().is_some_and(|var| left.mentions(var) > 0);
        note(
            lints,
            (shares(a) && b.as_const().is_some()) || (shares(b) && a.as_const().is_some()),
            &["clippy::manual_range_contains"],
        );
    }
    note(
        lints,
        matches!(op, And | Or) && either(&|side| side.as_const().is_some()),
        &[
            "clippy::overly_complex_bool_expr",
            "clippy::nonminimal_bool",
        ],
    );
}

fn is_extreme(expr: &Expr) -> bool {
    expr.as_int()
        .zip(expr.ty.element().and_then(Scalar::bounds))
        .is_some_and(|(value, (least, greatest))| value == least || value == greatest)
}

/// Whether two trees are the same but for their places in the source.
fn alike<T: Tree + ?Sized>(a: &T, b: &T) -> bool {
    let outline = |tree: &T| {
        let mut leaves = Vec::new();
        tree.each_expr(&mut |expr| {
            leaves.push(match &expr.kind {
                ExprKind::Const(_) | ExprKind::Var(_) | ExprKind::Lane(_) => {
                    format!("{:?}", expr.kind)
                }
                other => format!("{:?}", std::mem::discriminant(other)),
            });
        });
        leaves
    };
    let width = |tree: &T| tree.operands().len();
    width(a) == width(b)
        && (width(a) > 0 || a.weight() > 0)
        && b.weight() == a.weight()
        && outline(a) == outline(b)
}

fn resembles_constant(value: f64) -> bool {
    use consts::*;
    let known = [
        E,
        PI,
        TAU,
        SQRT_2,
        LN_2,
        LN_10,
        LOG2_E,
        LOG2_10,
        LOG10_E,
        LOG10_2,
        FRAC_1_PI,
        FRAC_2_PI,
        FRAC_1_SQRT_2,
        FRAC_2_SQRT_PI,
        FRAC_PI_2,
        FRAC_PI_3,
        FRAC_PI_4,
        FRAC_PI_6,
        FRAC_PI_8,
    ];
    let decimals = value
        .to_string()
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len());
    decimals >= 2
        && known.iter().any(|known| {
            (known - value).abs() <= 0.1_f64.powi(decimals.min(14) as i32)
                && (decimals > 2 || *known > 2.0)
        })
}
