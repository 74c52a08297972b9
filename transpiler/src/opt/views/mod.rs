//! Passes that keep matrices from being copied or allocated, and the rule that no pass undoes that.

pub mod borrow;
pub mod forward_copies;
pub mod reuse_buffers;
pub mod rule;

use crate::ir::edit::rewrite_body;
use crate::ir::{Block, ExprKind, Stmt, Tree};

/// Like [`rewrite_body`], with the value that ends a block as its last statement, which must stay so.
fn rewrite_scopes(body: &mut Block, rewrite: &mut dyn FnMut(&mut Block)) {
    body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Block(block, value) = &mut expr.kind {
            block.push(Stmt::eval(value.take()));
        }
    });
    rewrite_body(body, rewrite);
    body.rewrite_exprs(&mut |expr| {
        if let ExprKind::Block(block, value) = &mut expr.kind {
            let mut last = block.pop().expect("it was pushed");
            *expr = match last.operands_mut()[0].take() {
                only if block.is_empty() => only,
                last => return **value = last,
            };
        }
    });
}
