//! Computes a costly function of one byte, such as a tone curve, once for each of its 256 values.
//!
//! ```text
//! map(red, |v| pow(v / 255, 0.45))      table = table(|v| pow(v / 255, 0.45)); map(red, |v| table[v])
//! ```

use crate::ir::{ExprKind, Map, Program, Scalar, StmtKind, Tree, Type, VarId, Vars};
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    // The body also runs on bytes that the matrix lacks. Integer arithmetic could overflow on
    // those, so it counts as failing.
    let effects = context.effects_if_checked(program, true);
    let mut of_function = vec![Work::default(); program.functions.len()];
    for id in context.calls(program).groups.concat() {
        of_function[id.0] = work(&program.functions[id.0].body[..], &of_function);
    }
    for function in &mut program.functions {
        function.body.rewrite_exprs(&mut |expr| {
            if let ExprKind::Map(map) = &mut expr.kind
                && let Some(key) = only_varying(map)
                && function.vars[key].ty == Type::Scalar(Scalar::U8)
                && matches!(map.body.ty, Type::Scalar(_))
                && work(&map.body, &of_function) == Work::Slow
                && effects.is_total(&map.body)
            {
                context.note(expr.span, "looked up in a table of its 256 possible values");
                map.table_key = Some(key);
            }
        });
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    /// Vector instructions beat a table.
    #[default]
    Quick,
    Slow,
    /// It depends on the value, or on neighbours.
    Unknown,
}

fn work(tree: &(impl Tree + ?Sized), of_function: &[Work]) -> Work {
    if tree.any_stmt(|stmt| matches!(stmt.kind, StmtKind::Count(_))) {
        return Work::Unknown;
    }
    let mut most = Work::Quick;
    tree.each_expr(&mut |expr| {
        most = most.max(match expr.kind {
            ExprKind::Math(function, _) if function.is_slow() => Work::Slow,
            ExprKind::Call(callee, _) => of_function[callee.0],
            ExprKind::Neighbour(..) | ExprKind::Routine(..) => Work::Unknown,
            _ => Work::Quick,
        });
    });
    most
}

/// Whether the whole body depends on one byte alone.
pub fn is_of_one_byte(map: &Map, vars: &Vars) -> bool {
    let is_byte = |key: VarId| vars[key].ty == Type::Scalar(Scalar::U8);
    only_varying(map).is_some_and(is_byte) && map.inputs.iter().all(|input| input.border.is_none())
}

fn only_varying(map: &Map) -> Option<VarId> {
    let inputs = map.inputs.iter().map(|input| input.var);
    let mut read = inputs
        .chain(map.position.into_iter().flatten())
        .filter(|&var| map.body.mentions(var) > 0);
    read.next().filter(|_| read.next().is_none())
}
