//! Keeps one buffer for a temporary that each round of a loop makes anew. It runs last, since a
//! shared buffer would keep the rounds from running on threads.
//!
//! ```text
//! for .. { let t = zeros(1, n); .. }      let t = zeros(0, 0); for .. { renew(t, 1, n); .. }
//! ```

use std::collections::BTreeSet;

use crate::ir::{
    AXES, Block, Expr, ExprKind, Extent, Program, Stmt, StmtKind, Tree, Type, VarId, Vars,
};
use crate::library::Routine;
use crate::opt::Context;

pub fn run(program: &mut Program, context: &mut Context) {
    let effects = context.effects(program);
    for function in &mut program.functions {
        let mut given_away = BTreeSet::new();
        function.body.each_expr(&mut |expr| {
            if let ExprKind::Take(var) = expr.kind {
                given_away.insert(var);
            }
        });
        let mut reuse = Reuse {
            vars: &function.vars,
            given_away,
            is_pure: &|expr| {
                effects.is_pure(expr) && !expr.any_expr(Expr::is_slow) && !expr.any_stmt(|_| true)
            },
            context,
        };
        reuse.outside_loops(&mut function.body);
    }
}

struct Reuse<'a> {
    vars: &'a Vars,
    given_away: BTreeSet<VarId>,
    /// Whether an expression may be evaluated again for its size.
    is_pure: &'a dyn Fn(&Expr) -> bool,
    context: &'a mut Context,
}

impl Reuse<'_> {
    fn outside_loops(&mut self, block: &mut Block) {
        for mut stmt in std::mem::take(block) {
            let (mut buffers, span) = (Vec::new(), stmt.span);
            let is_loop = matches!(stmt.kind, StmtKind::Loop { .. } | StmtKind::Count(_));
            for inner in stmt.blocks_mut() {
                match is_loop {
                    true => self.inside_loop(inner, &mut buffers),
                    false => self.outside_loops(inner),
                }
            }
            for &var in &buffers {
                let sizes = vec![Expr::int(0, span); 2];
                block.push(Stmt::bind(
                    var,
                    Expr::routine(Routine::Zeros, sizes, self.vars[var].ty.clone(), span),
                ));
            }
            block.push(stmt);
        }
    }

    fn inside_loop(&mut self, block: &mut Block, buffers: &mut Vec<VarId>) {
        let first = buffers.len();
        for mut stmt in std::mem::take(block) {
            if let Some(renewal) = self.renewal(&stmt) {
                let (var, _) = stmt.as_binding().expect("it is renewed");
                self.context.note(
                    stmt.span,
                    format!(
                        "`{}` keeps its buffer from round to round",
                        self.vars[var].name
                    ),
                );
                buffers.push(var);
                block.extend(renewal);
                continue;
            }
            match stmt.kind {
                StmtKind::Drop(var) if buffers[first..].contains(&var) => continue,
                StmtKind::If(..) | StmtKind::Loop { .. } | StmtKind::Count(_) => stmt
                    .blocks_mut()
                    .into_iter()
                    .for_each(|inner| self.inside_loop(inner, buffers)),
                // Its body may run on several threads.
                _ => stmt
                    .blocks_mut()
                    .into_iter()
                    .for_each(|inner| self.outside_loops(inner)),
            }
            block.push(stmt);
        }
    }

    /// The statements that fill an old buffer as this fills a new one.
    fn renewal(&self, stmt: &Stmt) -> Option<Block> {
        let (var, value) = stmt
            .as_binding()
            .filter(|(var, _)| !self.given_away.contains(var))?;
        let (buffer, span) = (self.vars.read(var, stmt.span), value.span);
        let renew = |size: Vec<Expr>| {
            let args = [vec![buffer.clone().lend()], size].concat();
            Stmt::eval(Expr::routine(Routine::Renew, args, Type::Unit, span))
        };
        match &value.kind {
            ExprKind::Routine(Routine::Zeros, size) => Some(vec![renew(size.clone())]),
            ExprKind::Slice(whole, extents)
                if whole.as_var().is_some()
                    && matches!(whole.ty, Type::Matrix(_))
                    && (self.is_pure)(value)
                    && extents
                        .iter()
                        .any(|extent| matches!(extent, Extent::One(_))) =>
            {
                let all = Extent::Range {
                    start: None,
                    end: None,
                    inclusive: false,
                };
                let all = ExprKind::Slice(Box::new(buffer.clone()), Box::new([all.clone(), all]));
                let copy = Stmt::assign(Expr::new(all, value.ty.clone(), span), value.clone());
                Some(vec![
                    renew(AXES.map(|axis| value.clone().size(axis)).into()),
                    copy,
                ])
            }
            _ => None,
        }
    }
}
