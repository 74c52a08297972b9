//! Where control can go.

use crate::ir::{Expr, ExprKind, Literal, Stmt, StmtKind};
use crate::library::Routine;

/// Whether control never reaches the end of the statements.
pub fn diverges(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match &stmt.kind {
        StmtKind::Break | StmtKind::Continue | StmtKind::Return(_) => true,
        StmtKind::Eval(call) => matches!(call.kind, ExprKind::Routine(Routine::Exit, _)),
        StmtKind::If(_, yes, no) => diverges(yes) && diverges(no),
        StmtKind::Loop {
            condition, body, ..
        } => condition.as_const() == Some(&Literal::Bool(true)) && !breaks(body),
        _ => false,
    })
}

/// Whether a loop's body holds a `Break` of that loop.
pub fn breaks(body: &[Stmt]) -> bool {
    jumps(body, &StmtKind::Break)
}

/// Whether a loop's body holds a `Continue` of that loop.
pub fn continues(body: &[Stmt]) -> bool {
    jumps(body, &StmtKind::Continue)
}

fn jumps(body: &[Stmt], jump: &StmtKind) -> bool {
    body.iter().any(|stmt| match &stmt.kind {
        StmtKind::If(_, yes, no) => jumps(yes, jump) || jumps(no, jump),
        other => other == jump,
    })
}

/// Whether the statements hold a `Return` of their own, not counting those of maps inside.
pub fn returns(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::If(_, first, second)
        | StmtKind::Loop {
            body: first,
            step: second,
            ..
        } => returns(first) || returns(second),
        StmtKind::Count(count) => returns(&count.body),
        _ => false,
    })
}

/// Whether a map's body may give its element by a `Return`.
pub fn returns_early(body: &Expr) -> bool {
    matches!(&body.kind, ExprKind::Block(block, _) if returns(block))
}
