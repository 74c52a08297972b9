//! The lints that one expression may set off.

use std::f64::consts;

use super::{Lints, note};
use crate::analysis::constants::Constants;
use crate::analysis::effects::outer_writes;
use crate::ir::BinaryOp::{
    Add, And, BitAnd, BitOr, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Sub,
};
use crate::ir::{
    BinaryOp, Expr, ExprKind, Extent, Literal, Map, Math, Scalar, Tree, Type, UnaryOp,
};
use crate::library::Routine;

/// An update's closure has two parameters, which it may only pass on to one of our functions.
pub fn of_update(map: &Map, lints: &mut Lints) {
    let parameters = map.inputs.iter().map(|input| Some(input.var));
    let passes_on = (map.body.operands().into_iter().map(Expr::as_var)).eq(parameters);
    let is_call = matches!(
        map.body.kind,
        ExprKind::Call(..) | ExprKind::Routine(..) | ExprKind::Math(..)
    );
    note(
        lints,
        map.inputs.len() == 2 && passes_on && is_call,
        &["clippy::redundant_closure"],
    );
}

pub fn of_expr(expr: &Expr, lints: &mut Lints) {
    let sole_parameter = match (&expr.kind, expr.as_iteration()) {
        (_, Some(([only], body))) => Some((only.var, body)),
        (ExprKind::Map(map), _) => map.table_key.map(|key| (key, &map.body)),
        _ => None,
    };
    if let Some((only, body)) = sole_parameter {
        let only_passes_it_on =
            matches!(body.operands()[..], [argument] if argument.as_var() == Some(only));
        note(
            lints,
            only_passes_it_on
                && matches!(
                    body.kind,
                    ExprKind::Cast(_)
                        | ExprKind::Call(..)
                        | ExprKind::Math(
                            Math::Pixel
                                | Math::Exp
                                | Math::Log
                                | Math::Sin
                                | Math::Cos
                                | Math::Tanh,
                            _
                        )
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
        // A float is written with the few digits that it has.
        ExprKind::Const(Literal::Float(value)) if expr.ty == Type::F32 => note(
            lints,
            (value.abs() as f32)
                .to_string()
                .parse()
                .is_ok_and(resembles_constant),
            &["clippy::approx_constant"],
        ),
        ExprKind::Const(Literal::Float(value)) => note(
            lints,
            *value != consts::PI && resembles_constant(value.abs()),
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
            if expr.ty.is_integer() && args.iter().any(is_of_literals) =>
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
        ExprKind::Routine(Routine::Push, _) => note(
            lints,
            true,
            &["clippy::vec_init_then_push", "clippy::same_item_push"],
        ),
        ExprKind::Slice(_, extents) | ExprKind::ExpectPart(_, extents) => {
            note(
                lints,
                extents.iter().any(is_reversed),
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
        !matches!(op, Add | Mul) && (alike(left, right) || have_one_value(left, right)),
        &["clippy::eq_op"],
    );
    note(
        lints,
        matches!(op, Mul | Div | BitAnd) && either(&is_int(0)),
        &["clippy::erasing_op"],
    );
    note(
        lints,
        op == BitAnd && either(&is_int(-1)),
        &["clippy::identity_op"],
    );
    note(
        lints,
        op == Rem && right.as_int() == Some(1),
        &["clippy::modulo_one"],
    );
    note(
        lints,
        matches!(
            op,
            Rem | BitOr | BinaryOp::BitXor | BinaryOp::Shl | BinaryOp::Shr
        ) && (left.as_int().is_some() || right.as_int() == Some(0)),
        &["clippy::identity_op"],
    );
    note(
        lints,
        op == Div && matches!(left.as_const(), Some(Literal::Float(0.0))),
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

pub fn is_off_by_one(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Binary(Add | Sub, ..))
        && expr
            .operands()
            .iter()
            .any(|operand| operand.as_int() == Some(1))
}

fn is_reversed(extent: &Extent) -> bool {
    let Extent::Range {
        start: Some(start),
        end: Some(end),
        ..
    } = extent
    else {
        return false;
    };
    start
        .as_int()
        .zip(end.as_int())
        .is_some_and(|(start, end)| start > end)
}

/// Whether it is a literal or arithmetic on two, as `n - 1` is for a constant `n`.
fn is_of_literals(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Binary(_, a, b) => a.as_const().is_some() && b.as_const().is_some(),
        _ => expr.as_const().is_some(),
    }
}

fn is_extreme(expr: &Expr) -> bool {
    expr.as_int()
        .zip(expr.ty.element().and_then(Scalar::bounds))
        .is_some_and(|(value, (least, greatest))| value == least || value == greatest)
}

/// Whether two trees are the same but for their places in the source.
pub fn alike<T: Tree + ?Sized>(a: &T, b: &T) -> bool {
    let outline = |tree: &T| {
        let mut leaves = Vec::new();
        tree.each_expr(&mut |expr| {
            leaves.push(match &expr.kind {
                ExprKind::Const(_) | ExprKind::Var(_) => {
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

fn have_one_value(a: &Expr, b: &Expr) -> bool {
    let value = |side| Constants::default().scalar(side);
    value(b).is_some_and(|right| value(a) == Some(right))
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
