//! Turns the steps of a strip into loops. A scalar that outlives one loop over the lanes gets an
//! element of a scratch matrix for each lane.

use std::collections::{BTreeMap, BTreeSet};

use super::guard::Guard;
use super::sink::Step;
use crate::analysis::effects::free_vars;
use crate::ir::edit::{duplicate, rewrite_body, substitute};
use crate::ir::{BinaryOp, Block, Count, Expr, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::opt::loops::kernels::as_count;
use crate::span::Span;

/// Beyond this the scratch matrices crowd the first cache.
const MOST_SCRATCH: usize = 16;

/// A loop over one strip.
pub struct Lanes {
    pub counter: VarId,
    pub bounds: [Expr; 2],
    pub width: usize,
}

#[derive(Default)]
pub struct Built {
    pub body: Block,
    pub scratch: Vec<(VarId, [usize; 2])>,
    /// The counters of the loops over lanes in which nothing can fail.
    pub proven: Vec<VarId>,
}

/// With `is_full`, the strip is known to have its whole width.
pub fn run(
    steps: Vec<Step>,
    lanes: &[Lanes],
    is_full: bool,
    guard: &Guard,
    vars: &mut Vars,
    span: Span,
) -> Option<Built> {
    let (mut bound, mut used) = (BTreeSet::new(), BTreeSet::new());
    each_run(&steps, &mut |block| {
        block.each_binding(&mut |var| _ = bound.insert(var));
        used.extend(free_vars(block));
    });
    let kept = &bound & &used;
    let mut is_in_a_tuple = false;
    each_run(&steps, &mut |block| {
        is_in_a_tuple |= block.any_stmt(|stmt| {
            matches!(&stmt.kind, StmtKind::Let(parts, _) if parts.len() > 1 && parts.iter().any(|var| kept.contains(var)))
        });
    });
    if is_in_a_tuple
        || kept.len() > MOST_SCRATCH
        || kept
            .iter()
            .any(|&var| vars[var].ty.is_heap() || !matches!(vars[var].ty, Type::Scalar(_)))
    {
        return None;
    }
    let mut built = Built::default();
    let offset = |lanes: &Lanes, vars: &Vars| {
        Expr::binary(
            BinaryOp::Sub,
            vars.read(lanes.counter, span),
            lanes.bounds[0].clone(),
            span,
        )
    };
    let (last, rows) = lanes.split_last()?;
    let row = rows
        .first()
        .map_or(Expr::int(0, span), |rows| offset(rows, vars));
    let col = offset(last, vars);
    let mut elements = BTreeMap::new();
    for var in kept {
        let element = vars.read(var, span).element();
        let scratch = vars.add(vars[var].name.clone(), Type::Matrix(element));
        built.scratch.push((
            scratch,
            [rows.first().map_or(1, |rows| rows.width), last.width],
        ));
        elements.insert(
            var,
            Expr::index(vars.read(scratch, span), row.clone(), col.clone(), span),
        );
    }
    let mut builder = Builder {
        lanes,
        is_full,
        guard,
        vars,
        elements,
        proven: &mut built.proven,
    };
    built.body = builder.block(steps);
    Some(built)
}

fn each_run(steps: &[Step], visit: &mut dyn FnMut(&[Stmt])) {
    for step in steps {
        match step {
            Step::Lanes(_, block) => visit(block),
            Step::Once(_, blocks) => blocks.iter().for_each(|inner| each_run(inner, visit)),
        }
    }
}

struct Builder<'a> {
    lanes: &'a [Lanes],
    is_full: bool,
    guard: &'a Guard<'a>,
    vars: &'a mut Vars,
    elements: BTreeMap<VarId, Expr>,
    proven: &'a mut Vec<VarId>,
}

impl Builder<'_> {
    fn block(&mut self, steps: Vec<Step>) -> Block {
        let step = |step: Step| match step {
            Step::Lanes(mask, body) => self.over_lanes(mask, body),
            Step::Once(mut stmt, blocks) => {
                for (block, steps) in stmt.blocks_mut().into_iter().zip(blocks) {
                    *block = self.block(steps);
                }
                vec![stmt]
            }
        };
        steps.into_iter().flat_map(step).collect()
    }

    fn over_lanes(&mut self, mask: Option<Expr>, mut body: Block) -> Block {
        let (is_proven, span) = (!self.guard.may_fail(&body), body[0].span);
        rewrite_body(&mut body, &mut |block| {
            block.retain(|stmt| !matches!(stmt.kind, StmtKind::Declare(var) if self.elements.contains_key(&var)));
            for stmt in block {
                if let Some((var, value)) = stmt.as_binding()
                    && let Some(element) = self.elements.get(&var)
                {
                    stmt.kind = StmtKind::Assign(element.clone(), value.clone());
                }
            }
        });
        body.rewrite_exprs(&mut |expr| {
            if let Some(element) = expr.as_var().and_then(|var| self.elements.get(&var)) {
                let span = expr.span;
                *expr = element.clone();
                expr.rewrite_exprs(&mut |part| part.span = span);
            }
        });
        if body.is_empty() {
            return body;
        }
        if let Some(mask) = mask {
            body = vec![Stmt::new(StmtKind::If(mask, body, Vec::new()), span)];
        }
        for Lanes {
            counter,
            bounds: [from, to],
            width,
        } in self.lanes.iter().rev()
        {
            let mut count = Count {
                var: *counter,
                start: from.clone(),
                end: to.clone(),
                inclusive: false,
                step: 1,
                body,
            };
            // With constant bounds, LLVM keeps the scratch in registers.
            if self.is_full {
                let offset = self.vars.read(*counter, span);
                let value = Expr::binary(BinaryOp::Add, from.clone(), offset, span);
                substitute(&mut count.body[..], *counter, &value);
                [count.start, count.end] =
                    [0, *width as i64].map(|end| Expr::whole(end, from.element(), span));
            }
            body = vec![Stmt::new(StmtKind::Count(Box::new(count)), span)];
        }
        let body = duplicate(&body, self.vars);
        let innermost =
            (1..self.lanes.len()).fold(as_count(&body[0]), |count, _| as_count(&count?.body[0]));
        self.proven
            .extend(innermost.filter(|_| is_proven).map(|count| count.var));
        body
    }
}
