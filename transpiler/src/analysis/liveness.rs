//! Which variables hold a value that may still be read.
//!
//! The walk goes backwards and lets its visitor rewrite each statement before the statement's
//! own reads are counted. A block inside an expression is walked on its own, with every variable
//! from outside it taken to be live.

use crate::ir::{Block, Expr, ExprKind, Function, Literal, Passing, Stmt, StmtKind, Tree, VarId};

#[derive(Clone, Debug)]
pub struct Live(Vec<u64>);

impl Live {
    pub fn contains(&self, var: VarId) -> bool {
        self.0
            .get(var.0 / 64)
            .is_none_or(|word| word >> (var.0 % 64) & 1 == 1)
    }

    fn set(&mut self, var: VarId, live: bool) {
        if let Some(word) = self.0.get_mut(var.0 / 64) {
            *word = *word & !(1 << (var.0 % 64)) | u64::from(live) << (var.0 % 64);
        }
    }

    fn add(&mut self, other: &Self) {
        self.0
            .iter_mut()
            .zip(&other.0)
            .for_each(|(word, more)| *word |= more);
    }

    fn read(&mut self, tree: &(impl Tree + ?Sized)) {
        tree.each_mention(&mut |var| self.set(var, true));
    }

    fn filled(&self, word: u64) -> Self {
        Self(vec![word; self.0.len()])
    }
}

pub trait Visitor {
    /// Sees a statement with what is live after it.
    fn statement(&mut self, _stmt: &mut Stmt, _after: &Live) {}
    /// Sees a block, after its statements, with what is live at any way out of it.
    fn block(&mut self, _block: &mut Block, _at_exits: &Live) {}
}

/// Whether the visitor removes a dead store of this value whole.
pub type Removes<'a> = &'a dyn Fn(&Expr) -> bool;

/// What is live where each kind of jump lands, and which dead stores go.
#[derive(Clone, Copy)]
struct Jumps<'a> {
    on_return: &'a Live,
    on_break: &'a Live,
    on_continue: &'a Live,
    removes: Removes<'a>,
}

pub fn walk(function: &mut Function, visitor: &mut dyn Visitor) {
    walk_removing(function, &|_| false, visitor);
}

/// A store that goes, such as a dead `n += 1` in a loop, does not keep its own variable live.
pub fn walk_removing(function: &mut Function, removes: Removes, visitor: &mut dyn Visitor) {
    let mut exit = Live(vec![0; function.vars.count().div_ceil(64)]);
    for param in &function.params {
        exit.set(param.var, param.passing != Passing::Value);
    }
    walk_to(&mut function.body, &exit, removes, visitor);
}

fn walk_to(block: &mut Block, exit: &Live, removes: Removes, visitor: &mut dyn Visitor) {
    let jumps = Jumps {
        on_return: exit,
        on_break: exit,
        on_continue: exit,
        removes,
    };
    walk_block(block, &mut exit.clone(), jumps, &mut Some(visitor));
}

/// Without a visitor, this only computes `live`, in one pass over the block.
fn walk_block(
    block: &mut Block,
    live: &mut Live,
    jumps: Jumps,
    visitor: &mut Option<&mut dyn Visitor>,
) {
    let mut at_exits = live.clone();
    if super::flow::breaks(block) {
        at_exits.add(jumps.on_break);
    }
    if super::flow::continues(block) {
        at_exits.add(jumps.on_continue);
    }
    at_exits.add(jumps.on_return);
    for stmt in block.iter_mut().rev() {
        match stmt.kind {
            StmtKind::Break => live.clone_from(jumps.on_break),
            StmtKind::Continue => live.clone_from(jumps.on_continue),
            StmtKind::Return(_) => live.clone_from(jumps.on_return),
            _ => {}
        }
        if let Some(visitor) = visitor {
            visitor.statement(stmt, live);
            stmt.operands_mut()
                .into_iter()
                .for_each(|expr| walk_inner_blocks(expr, live, jumps.removes, &mut **visitor));
        }
        walk_stmt(stmt, live, jumps, visitor);
    }
    if let Some(visitor) = visitor {
        visitor.block(block, &at_exits);
    }
}

fn walk_stmt(
    stmt: &mut Stmt,
    live: &mut Live,
    jumps: Jumps,
    visitor: &mut Option<&mut dyn Visitor>,
) {
    match &mut stmt.kind {
        StmtKind::Let(vars, value) => {
            vars.iter().for_each(|&var| live.set(var, false));
            live.read(value);
        }
        StmtKind::Declare(var) => live.set(*var, false),
        // A variable that the caller sees is read by a later failure too, so it stays live.
        StmtKind::Assign(
            Expr {
                kind: ExprKind::Var(var),
                ..
            },
            value,
        ) => {
            let is_seen = jumps.on_return.contains(*var);
            let goes = !is_seen && !live.contains(*var) && (jumps.removes)(value);
            live.set(*var, is_seen);
            live.read(value);
            if goes {
                live.set(*var, false);
            }
        }
        StmtKind::If(condition, yes, no) => {
            let mut other = live.clone();
            walk_block(yes, live, jumps, visitor);
            walk_block(no, &mut other, jumps, visitor);
            live.add(&other);
            live.read(condition);
        }
        StmtKind::Loop {
            condition,
            body,
            step,
        } => {
            let after = live.clone();
            if condition.as_const() == Some(&Literal::Bool(true)) {
                live.clone_from(jumps.on_return);
            }
            live.read(condition);
            walk_loop(
                body,
                step,
                live,
                Jumps {
                    on_break: &after,
                    ..jumps
                },
                visitor,
            );
        }
        StmtKind::Count(count) => {
            let after = live.clone();
            walk_loop(
                &mut count.body,
                &mut Vec::new(),
                live,
                Jumps {
                    on_break: &after,
                    ..jumps
                },
                visitor,
            );
            live.set(count.var, false);
            live.read(&count.start);
            live.read(&count.end);
        }
        _ => live.read(stmt),
    }
}

/// Adds to `head` what the loop's first or any later round reads.
fn walk_loop(
    body: &mut Block,
    step: &mut Block,
    head: &mut Live,
    jumps: Jumps,
    visitor: &mut Option<&mut dyn Visitor>,
) {
    let mut round = |head: &mut Live, visitor: &mut Option<&mut dyn Visitor>| {
        let mut live = head.clone();
        walk_block(step, &mut live, jumps, visitor);
        let before_step = live.clone();
        walk_block(
            body,
            &mut live,
            Jumps {
                on_continue: &before_step,
                ..jumps
            },
            visitor,
        );
        head.add(&live);
    };
    // A second round adds nothing, so the first finds the fixed point.
    round(head, &mut None);
    if visitor.is_some() {
        round(head, visitor);
    }
}

fn walk_inner_blocks(expr: &mut Expr, sized: &Live, removes: Removes, visitor: &mut dyn Visitor) {
    let ExprKind::Block(block, value) = &mut expr.kind else {
        return expr
            .operands_mut()
            .into_iter()
            .for_each(|operand| walk_inner_blocks(operand, sized, removes, visitor));
    };
    let mut outside = sized.filled(u64::MAX);
    block.each_binding(&mut |var| outside.set(var, false));
    // The value is walked as the block's last statement, so that a visitor rewrites both alike.
    block.push(Stmt::new(StmtKind::Return(Some(value.take())), expr.span));
    walk_to(block, &outside, removes, visitor);
    if let Some(Stmt {
        kind: StmtKind::Return(Some(result)),
        ..
    }) = block.pop()
    {
        **value = result;
    }
}
