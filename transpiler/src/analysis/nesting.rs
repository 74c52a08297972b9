//! How many loops lie round each piece of code. The body of a map lies in two.

use super::calls::Calls;
use crate::ir::nest::{Cut, Nest};
use crate::ir::{Expr, ExprKind, Node, Program, Stmt, StmtKind, Tree};

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Expr(&'a Expr),
    Stmt(&'a Stmt),
}

/// Visits every statement and expression, parents first, with its depth.
pub fn walk<'a>(block: &'a [Stmt], depth: usize, visit: &mut dyn FnMut(Item<'a>, usize)) {
    for stmt in block {
        visit(Item::Stmt(stmt), depth);
        stmt.children(&mut |child| {
            let loops = match (&stmt.kind, child) {
                (StmtKind::Loop { .. }, _) | (StmtKind::Count(_), Node::Block(_)) => 1,
                (StmtKind::Nest(nest), Node::Block(_)) => match &**nest {
                    Nest::Pieces(pieces) => usize::from(pieces.cut == Cut::Lanes),
                    _ => 0,
                },
                (StmtKind::InPlace { map, .. }, _) if is(child, &map.body) => 2,
                _ => 0,
            };
            walk_node(child, depth + loops, visit);
        });
    }
}

fn is(node: Node, wanted: &Expr) -> bool {
    matches!(node, Node::Expr(expr) if std::ptr::eq(expr, wanted))
}

fn walk_node<'a>(node: Node<'a>, depth: usize, visit: &mut dyn FnMut(Item<'a>, usize)) {
    let expr = match node {
        Node::Block(block) => return walk(block, depth, visit),
        Node::Expr(expr) => expr,
    };
    visit(Item::Expr(expr), depth);
    expr.children(&mut |child| {
        let is_body = matches!(&expr.kind, ExprKind::Map(map) if is(child, &map.body));
        walk_node(child, depth + 2 * usize::from(is_body), visit);
    });
}

/// For each function, the most loops that lie round a call of it. Recursion counts as one.
pub fn of_functions(program: &Program, calls: &Calls) -> Vec<usize> {
    let mut depths = vec![0; program.functions.len()];
    for group in calls.groups.iter().rev() {
        let deepest = group.iter().map(|id| depths[id.0]).max().unwrap_or(0);
        let own = deepest + usize::from(calls.recursive[group[0].0]);
        for id in group {
            walk(&program.functions[id.0].body, own, &mut |item, depth| {
                if let Item::Expr(expr) = item
                    && let ExprKind::Call(callee, _) = expr.kind
                {
                    depths[callee.0] = depths[callee.0].max(depth);
                }
            });
        }
        group.iter().for_each(|id| depths[id.0] = own);
    }
    depths
}
