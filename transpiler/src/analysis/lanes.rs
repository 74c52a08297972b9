//! Which parts of a stencil's body are the same for every element, so that its loops can run once
//! for many elements.

use std::collections::BTreeSet;

use super::effects::{Effects, all_writes};
use super::flow::{breaks, continues, returns};
use super::reach::streams;
use crate::ir::{BinaryOp, Expr, ExprKind, Map, Stmt, StmtKind, Tree, VarId};

/// The variables whose values differ from element to element.
pub struct Varying(BTreeSet<VarId>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It runs once.
    Shared,
    /// A loop or a choice that goes the same way for every element.
    Control,
    /// It runs for each element.
    PerElement,
}

impl Varying {
    pub fn of(map: &Map, body: &[Stmt]) -> Self {
        let inputs = map.inputs.iter().map(|input| input.var);
        let mut varying = Self(inputs.chain(map.position.into_iter().flatten()).collect());
        loop {
            let mut found = BTreeSet::new();
            varying.each_per_element(body, &mut |stmt| {
                found.extend(all_writes(stmt));
                stmt.each_binding(&mut |var| _ = found.insert(var));
            });
            if found.is_subset(&varying.0) {
                return varying;
            }
            varying.0.extend(found);
        }
    }

    pub fn is_in(&self, code: &(impl Tree + ?Sized)) -> bool {
        let mut found = false;
        code.each_mention(&mut |var| found |= self.0.contains(&var));
        code.each_binding(&mut |var| found |= self.0.contains(&var));
        found
    }

    pub fn role(&self, stmt: &Stmt) -> Role {
        let has_shared_head = || {
            stmt.operands()
                .into_iter()
                .all(|operand| !self.is_in(operand))
        };
        match stmt.kind {
            _ if !self.is_in(stmt) => Role::Shared,
            StmtKind::Count(_) | StmtKind::If(..) if has_shared_head() => Role::Control,
            _ => Role::PerElement,
        }
    }

    fn each_per_element<'a>(&self, block: &'a [Stmt], visit: &mut dyn FnMut(&'a Stmt)) {
        for stmt in block {
            match (self.role(stmt), &stmt.kind) {
                (Role::Control, StmtKind::Count(count)) => {
                    self.each_per_element(&count.body, visit)
                }
                (Role::Control, StmtKind::If(_, yes, no)) => [yes, no]
                    .into_iter()
                    .for_each(|branch| self.each_per_element(branch, visit)),
                (Role::PerElement, _) => visit(stmt),
                _ => {}
            }
        }
    }
}

fn is_loop(stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::Count(_) | StmtKind::Loop { .. })
}

/// Whether a stencil has loops, which all go the same way for every element and fail for all or none.
pub fn runs_in_lanes(map: &Map, effects: &Effects) -> bool {
    let ExprKind::Block(body, value) = &map.body.kind else {
        return false;
    };
    let walks = |stmt: &Stmt| {
        is_loop(stmt) && stmt.any_expr(|expr| matches!(expr.kind, ExprKind::Neighbour(..)))
    };
    if !body.any_stmt(walks)
        || returns(body)
        || value.any_stmt(is_loop)
        || !map.inputs.iter().all(|input| streams(map, input))
    {
        return false;
    }
    let varying = Varying::of(map, body);
    let (mut is_plain, mut chooses) = (true, false);
    varying.each_per_element(body, &mut |stmt| {
        let alone = std::slice::from_ref(stmt);
        let binds_several = matches!(&stmt.kind, StmtKind::Let(vars, _) if vars.len() > 1);
        let binds_heap = matches!(&stmt.kind, StmtKind::Let(_, value) | StmtKind::Assign(_, value) if value.ty.is_heap());
        is_plain &= !stmt.any_stmt(is_loop) && !breaks(alone) && !continues(alone) && !binds_several && !binds_heap;
        chooses |= stmt.any_stmt(|inner| matches!(inner.kind, StmtKind::If(..))) || stmt.any_expr(is_choice);
    });
    // A table of weights is indexed alike for each element, so the first would meet any error.
    let mut rest = map.body.clone();
    rest.rewrite_exprs(&mut |expr| {
        if matches!(expr.kind, ExprKind::Index(..))
            && !chooses
            && !value.any_expr(is_choice)
            && !varying.is_in(expr)
        {
            *expr = Expr::zero(expr.element(), expr.span);
        }
    });
    is_plain && effects.is_total(&rest) && effects.is_pure(&map.body)
}

fn is_choice(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Select(..) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..)
    )
}
