//! Straightens control flow: no constant `if`, nothing after a jump, and a value where a branch
//! only chooses one.
//!
//! ```text
//! if (c) { return a; } return b;      c ? a : b      (in a stencil)
//! ```

use crate::analysis::flow::{diverges, returns};
use crate::ir::edit::rewrite_body;
use crate::ir::{
    BinaryOp, Block, Expr, ExprKind, Function, Literal, Stmt, StmtKind, Tree, UnaryOp, VarId,
};

pub fn run(function: &mut Function) {
    rewrite_body(&mut function.body, &mut straighten);
    function
        .body
        .rewrite_exprs(&mut |expr| match &mut expr.kind {
            ExprKind::Map(map) => {
                if let ExprKind::Block(block, value) = &mut map.body.kind
                    && returns(block)
                {
                    map.body = into_value(std::mem::take(block), value.take());
                    super::fold::literals(&mut map.body);
                }
            }
            ExprKind::Block(block, value) => {
                if let Some(bound) = value.as_var().and_then(|var| take_binding(block, var)) {
                    **value = bound;
                }
                if block.is_empty() {
                    *expr = value.take();
                }
            }
            _ => {}
        });
    drop_final_return(&mut function.body);
}

pub fn straighten(block: &mut Block) {
    for stmt in std::mem::take(block) {
        let first_new = block.len();
        push(block, stmt);
        if diverges(&block[first_new.min(block.len() - block.len().min(1))..]) {
            break;
        }
    }
}

fn push(block: &mut Block, Stmt { kind, span }: Stmt) {
    let kind = match kind {
        StmtKind::If(
            Expr {
                kind: ExprKind::Const(chosen),
                ..
            },
            yes,
            no,
        ) => {
            return block.extend(if chosen == Literal::Bool(true) {
                yes
            } else {
                no
            });
        }
        StmtKind::Loop { condition, .. } if condition.as_const() == Some(&Literal::Bool(false)) => {
            return;
        }
        StmtKind::If(condition, yes, no) if yes.is_empty() && !no.is_empty() => {
            return push(
                block,
                Stmt::new(
                    StmtKind::If(Expr::unary(UnaryOp::Not, condition, span), no, yes),
                    span,
                ),
            );
        }
        StmtKind::If(outer, mut yes, no) => match &mut yes[..] {
            [
                Stmt {
                    kind: StmtKind::If(inner, body, otherwise),
                    ..
                },
            ] if no.is_empty() && otherwise.is_empty() => StmtKind::If(
                Expr::binary(BinaryOp::And, outer, inner.take(), span),
                std::mem::take(body),
                no,
            ),
            _ => StmtKind::If(outer, yes, no),
        },
        StmtKind::Assign(place, value) if place.as_var().is_some() && place.kind == value.kind => {
            return;
        }
        StmtKind::Let(
            vars,
            Expr {
                kind: ExprKind::Tuple(parts),
                ..
            },
        ) => {
            return block.extend(
                vars.into_iter()
                    .zip(parts)
                    .map(|(var, part)| Stmt::bind(var, part)),
            );
        }
        StmtKind::Return(Some(mut value)) => {
            while let Some(bound) = value.as_var().and_then(|var| take_binding(block, var)) {
                value = bound;
            }
            StmtKind::Return(Some(value))
        }
        other => other,
    };
    block.push(Stmt::new(kind, span));
}

/// Removes the block's last statement if it binds `var`, and gives its value.
pub fn take_binding(block: &mut Block, var: VarId) -> Option<Expr> {
    let last =
        block.pop_if(|last| matches!(&last.kind, StmtKind::Let(vars, _) if vars[..] == [var]))?;
    let StmtKind::Let(_, value) = last.kind else {
        return None;
    };
    Some(value)
}

fn drop_final_return(block: &mut Block) {
    block.pop_if(|last| last.kind == StmtKind::Return(None));
    if let Some(Stmt {
        kind: StmtKind::If(_, yes, no),
        ..
    }) = block.last_mut()
    {
        drop_final_return(yes);
        drop_final_return(no);
    }
}

/// Whether every `Return` ends the block or a branch after which nothing else would run.
pub fn returns_in_tail(block: &[Stmt]) -> bool {
    block.iter().all(|stmt| match &stmt.kind {
        StmtKind::Return(_) => true,
        StmtKind::If(_, yes, no) if returns(yes) || returns(no) => {
            (diverges(yes) || diverges(no)) && returns_in_tail(yes) && returns_in_tail(no)
        }
        _ => !returns(std::slice::from_ref(stmt)),
    })
}

/// The value that a map's body gives by returning, or else `otherwise`.
pub fn into_value(mut block: Block, otherwise: Expr) -> Expr {
    let first_return = block
        .iter()
        .position(|stmt| returns(std::slice::from_ref(stmt)));
    let Some(at) = first_return.filter(|_| returns_in_tail(&block)) else {
        return otherwise.after(block);
    };
    let rest = block.split_off(at + 1);
    let value = match block.pop().map(|stmt| (stmt.kind, stmt.span)) {
        Some((StmtKind::Return(Some(value)), _)) => value,
        Some((StmtKind::If(condition, mut yes, mut no), span)) => {
            if diverges(&yes) { &mut no } else { &mut yes }.extend(rest);
            Expr::select(
                condition,
                into_value(yes, otherwise.clone()),
                into_value(no, otherwise),
                span,
            )
        }
        _ => otherwise,
    };
    value.after(block)
}
