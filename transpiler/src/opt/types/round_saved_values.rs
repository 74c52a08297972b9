//! Rounds and clamps early whatever is only ever saved, which lets it be stored as bytes.
//!
//! ```text
//! out[i, j] = 0.5 * x; save(out, ...)      out[i, j] = pixel(0.5 * x); save(out, ...)
//! ```

use crate::analysis::effects::{all_writes, mention_counts};
use crate::ir::edit::{rewrite_body, rewrite_results};
use crate::ir::{
    Expr, ExprKind, FnId, Function, Literal, Math, Program, Scalar, Stmt, StmtKind, Tree, Type,
    Vars,
};
use crate::library::{Routine, Takes};
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let (ranges, calls) = (context.ranges(program), context.calls(program));
    let images_are_rgb = images_are_rgb(program);
    let is_saved = |routine: Routine, at: usize| {
        routine.takes(at) == Takes::Pixels
            || (images_are_rgb
                && at == 0
                && matches!(routine, Routine::SaveImage | Routine::SaveImageAs))
    };

    // Callers first: a result is only saved if that holds at every call.
    let mut other_calls = vec![0; program.functions.len()];
    calls
        .callees
        .iter()
        .flatten()
        .for_each(|callee| other_calls[callee.0] += 1);
    let mut saved_results = vec![false; program.functions.len()];
    let mut saved_vars = vec![Vec::new(); program.functions.len()];
    for id in calls.groups.concat().into_iter().rev() {
        let function = &program.functions[id.0];
        saved_results[id.0] =
            other_calls[id.0] == 0 && !function.public && function.result.is_grid();
        saved_vars[id.0] = only_saved(function, saved_results[id.0], is_saved);
        each_saved_value(
            &mut function.body.clone(),
            &saved_vars[id.0],
            saved_results[id.0],
            is_saved,
            &mut |value, _| {
                if let ExprKind::Call(callee, _) = value.kind {
                    other_calls[callee.0] -= 1;
                }
            },
        );
    }

    for (index, function) in program.functions.iter_mut().enumerate() {
        let id = FnId(index);
        let written = all_writes(&function.body[..]);
        each_saved_value(
            &mut function.body,
            &saved_vars[index],
            saved_results[index],
            is_saved,
            &mut |value, holder| {
                let range = ranges.of(id, value);
                let is_large = holder
                    .and_then(|var| ranges.var(id, var))
                    .unwrap_or(range)
                    .large;
                let is_rounded = match value.kind {
                    ExprKind::Call(callee, _) => saved_results[callee.0],
                    ExprKind::Routine(routine, _) if routine.joins_planes() => false,
                    // Saving rounds its rows as they come, unless they have to be stored.
                    _ => {
                        value.ty.is_grid()
                            && value.as_iteration().is_none()
                            && !holder.is_some_and(|var| written.contains(&var))
                    }
                };
                if is_large
                    && !is_rounded
                    && (!range.values.fits(Scalar::U8) || range.values.minus_zero)
                {
                    context.note(
                        value.span,
                        "computed straight to bytes, since it is only saved",
                    );
                    round(value, &mut function.vars);
                }
            },
        );
    }
}

/// Saving converts other channels to red, green and blue before it rounds them.
fn images_are_rgb(program: &Program) -> bool {
    let makes_others = |expr: &Expr| {
        matches!(expr.kind, ExprKind::Routine(Routine::Hsv | Routine::Lab, _))
            || matches!(expr.as_const(), Some(Literal::Names(names)) if names.iter().any(|name| name == "hue"))
    };
    let takes_images = |function: &Function| {
        function.public
            && function
                .params
                .iter()
                .any(|param| matches!(function.vars[param.var].ty, Type::Image(_)))
    };
    !program
        .functions
        .iter()
        .any(|function| takes_images(function) || function.body.any_expr(makes_others))
}

/// For each variable, whether it holds numbers that are written, measured and saved, but not read.
fn only_saved(
    function: &Function,
    result_is_saved: bool,
    is_saved: impl Fn(Routine, usize) -> bool,
) -> Vec<bool> {
    let mut others = mention_counts(&function.body[..], function.vars.count());
    let mut is_local = vec![false; others.len()];
    let mut discount = |expr: &Expr| expr.as_var().into_iter().for_each(|var| others[var.0] -= 1);
    function.body.each_expr(&mut |expr| match &expr.kind {
        ExprKind::Size(_, of) => discount(of),
        ExprKind::Routine(routine, args) => args
            .iter()
            .enumerate()
            .filter(|&(at, _)| is_saved(*routine, at))
            .for_each(|(_, arg)| discount(arg)),
        _ => {}
    });
    function.body.each_stmt(&mut |stmt| match &stmt.kind {
        StmtKind::Let(vars, value) if vars.len() == 1 => {
            // Rounding a view would make it a copy.
            let is_view = value.root().is_some() && value.as_var().is_none();
            is_local[vars[0].0] = value.ty.is_grid() && value.element().is_number() && !is_view
        }
        StmtKind::Assign(place, _) => {
            std::iter::successors(Some(place), |part| part.operands().first().copied())
                .last()
                .into_iter()
                .for_each(&mut discount)
        }
        StmtKind::Return(Some(value)) if result_is_saved && value.ty.is_grid() => discount(value),
        _ => {}
    });
    is_local
        .into_iter()
        .zip(others)
        .map(|(is_local, others)| is_local && others == 0)
        .collect()
}

/// Visits each value that is only saved, with the variable that it is stored in on the way.
fn each_saved_value(
    body: &mut Vec<Stmt>,
    saved_vars: &[bool],
    result_is_saved: bool,
    is_saved: impl Fn(Routine, usize) -> bool,
    visit: &mut dyn FnMut(&mut Expr, Option<crate::ir::VarId>),
) {
    body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Routine(routine, args) = &mut expr.kind {
            args.iter_mut()
                .enumerate()
                .filter(|&(at, _)| is_saved(*routine, at))
                .for_each(|(_, arg)| visit(arg, None));
        }
    });
    rewrite_body(body, &mut |block| {
        for stmt in block {
            let (holder, value) = match &mut stmt.kind {
                StmtKind::Let(vars, value) => (Some(vars[0]), value),
                StmtKind::Assign(place, value) => (place.root(), value),
                StmtKind::Return(Some(value)) if result_is_saved && value.ty.is_grid() => {
                    (None, value)
                }
                _ => continue,
            };
            if holder.is_none_or(|var| saved_vars.get(var.0) == Some(&true)) {
                visit(value, holder);
            }
        }
    });
}

fn round(value: &mut Expr, vars: &mut Vars) {
    let (ty, span) = (value.element(), value.span);
    let pixel = |number: Expr| Expr::math(Math::Pixel, vec![number], span).cast(ty);
    match &mut value.kind {
        ExprKind::Map(map) => rewrite_results(&mut map.body, &mut |number| pixel(number)),
        ExprKind::PerChannel(_, body) => round(body, vars),
        ExprKind::Routine(routine, args) if routine.joins_planes() => args
            .iter_mut()
            .filter(|arg| arg.ty.is_grid())
            .for_each(|plane| round(plane, vars)),
        _ => {
            *value = vars.per_element(vec![value.take()], span, |mut number| {
                pixel(number.remove(0))
            })
        }
    }
}
