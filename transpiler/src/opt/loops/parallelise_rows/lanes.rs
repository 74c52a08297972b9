//! Turns the elements that a nest reads and writes near its position into lanes of runs.

use std::collections::BTreeSet;

use crate::analysis::effects::outer_writes;
use crate::analysis::flow::continues;
use crate::ir::edit::{hoist, rewrite_body};
use crate::ir::{BinaryOp, Block, Expr, ExprKind, Scalar, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::lower::tidy;
use crate::opt::loops::nest::{Nest, Obstacle};

/// The runtime writes at most this many matrices at once.
const MOST_TARGETS: usize = 6;

type Offset = [i64; 2];

#[derive(Default)]
pub struct Lanes {
    pub targets: Vec<(VarId, Expr)>,
    /// A variable, its matrix, and how far from the position it lies.
    pub runs: Vec<(VarId, Expr, Offset)>,
    /// Each matrix, with its least and greatest offsets.
    pub extents: Vec<(Expr, [Offset; 2])>,
}

/// Rewrites the body, and adds to `before` the sizes that it reads of matrices that it writes.
pub fn extract(nest: &mut Nest, vars: &mut Vars, before: &mut Block) -> Result<Lanes, Obstacle> {
    let mut body = std::mem::take(&mut nest.body);
    let written: BTreeSet<_> = outer_writes(&body[..])
        .into_iter()
        .filter(|&var| vars[var].ty.is_grid())
        .collect();
    let mut local = BTreeSet::new();
    body.each_binding(&mut |var| _ = local.insert(var));
    // A read under a condition may be one that the condition keeps inside the matrix.
    let mut certain = Vec::new();
    each_certain(&body, &mut |expr| {
        certain.extend(
            nest.access(expr)
                .map(|(matrix, offset)| (matrix.clone(), offset)),
        )
    });

    let mut lanes = Lanes::default();
    let mut rewrite = |expr: &mut Expr| {
        if matches!(&expr.kind, ExprKind::Size(_, of) if of.as_var().is_some_and(|var| written.contains(&var)))
        {
            hoist(expr, vars, before);
            return;
        }
        let Some((matrix, offset)) = nest.access(expr) else {
            return;
        };
        let Some(root) = matrix.root().filter(|root| !local.contains(root)) else {
            return;
        };
        let is_target = written.contains(&root);
        if offset == [0, 0]
            || (!is_target
                && certain
                    .iter()
                    .any(|(known, at)| known.is_same_plane(matrix) && *at == offset))
        {
            expr.kind = ExprKind::Lane(lanes.run(matrix, offset, is_target, vars));
        }
    };
    body.rewrite_exprs(&mut rewrite);
    let mut prologue = nest.prologue.clone();
    prologue.rewrite_exprs(&mut rewrite);
    if let Some(&var) = written
        .iter()
        .find(|&&var| body.mentions(var) + prologue.mentions(var) > 0)
    {
        return Err(format!(
            "`{}` is written, and is used elsewhere than at the current element",
            vars[var].name
        ));
    }
    let mixes_channels = |(_, target): &(VarId, Expr)| {
        target.channel_name().is_none()
            && lanes
                .targets
                .iter()
                .filter(|(_, other)| other.root() == target.root())
                .count()
                > 1
    };
    if lanes.targets.len() > MOST_TARGETS || lanes.targets.iter().any(mixes_channels) {
        return Err("it writes too many matrices".into());
    }
    lanes.hold_narrow_elements(&mut body, vars);
    (nest.prologue, nest.body) = (prologue, body);
    Ok(lanes)
}

impl Lanes {
    /// AVX2 cannot load or store bytes under a condition, so a body that branches reads them all
    /// first and writes them all last.
    fn hold_narrow_elements(&self, body: &mut Block, vars: &mut Vars) {
        let branches = body.any_stmt(|stmt| matches!(stmt.kind, StmtKind::If(..)))
            || body.any_expr(is_conditional);
        if !branches || continues(body) {
            return;
        }
        let runs = self.runs.iter().map(|(run, matrix, _)| (run, matrix));
        for (&run, matrix) in self
            .targets
            .iter()
            .map(|(run, matrix)| (run, matrix))
            .chain(runs)
        {
            let stores = |stmt: &Stmt| match &stmt.kind {
                StmtKind::Assign(place, _) => place.root() == Some(run),
                _ => false,
            };
            let ends_in_its_only_use = body.mentions(run) == 1 && body.last().is_some_and(stores);
            if !matches!(matrix.element(), Scalar::Bool | Scalar::U8 | Scalar::I16)
                || ends_in_its_only_use
            {
                continue;
            }
            let lane = Expr::new(ExprKind::Lane(run), vars[run].ty.clone(), matrix.span);
            let held = vars.add(format!("{}_now", vars[run].name), lane.ty.clone());
            body.rewrite_exprs(&mut |expr| {
                if expr.kind == lane.kind {
                    expr.kind = ExprKind::Var(held);
                }
            });
            if body.writes(held) {
                body.push(Stmt::assign(lane.clone(), vars.read(held, lane.span)));
            }
            body.insert(0, Stmt::bind(held, lane));
        }
        rewrite_body(body, &mut tidy::straighten);
    }

    fn run(&mut self, matrix: &Expr, offset: Offset, is_target: bool, vars: &mut Vars) -> VarId {
        let targets = self
            .targets
            .iter()
            .map(|(var, known)| (var, known, &[0, 0]));
        let runs = self.runs.iter().map(|(var, known, at)| (var, known, at));
        if let Some((&var, ..)) = targets
            .chain(runs)
            .find(|(_, known, at)| known.is_same_plane(matrix) && **at == offset)
        {
            return var;
        }
        let directions = [
            (offset[0] < 0, "_up"),
            (offset[0] > 0, "_down"),
            (offset[1] < 0, "_left"),
            (offset[1] > 0, "_right"),
            (offset == [0, 0], "_row"),
        ];
        let suffix: String = directions
            .iter()
            .filter(|(applies, _)| *applies)
            .map(|(_, word)| *word)
            .collect();
        let var = vars.add(
            vars.name_for(matrix) + &suffix,
            Type::Scalar(matrix.element()),
        );
        if is_target {
            self.targets.push((var, matrix.clone()));
        } else {
            self.runs.push((var, matrix.clone(), offset));
        }
        match self
            .extents
            .iter_mut()
            .find(|(known, _)| known.is_same_plane(matrix))
        {
            Some((_, [least, most])) => {
                (*least, *most) = (
                    [0, 1].map(|axis| least[axis].min(offset[axis])),
                    [0, 1].map(|axis| most[axis].max(offset[axis])),
                )
            }
            None => self.extents.push((matrix.clone(), [offset; 2])),
        }
        var
    }
}

/// Whether only its first operand is sure to be evaluated.
fn is_conditional(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Select(..) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..)
    )
}

/// Visits the expressions that every iteration evaluates.
fn each_certain(body: &[Stmt], visit: &mut dyn FnMut(&Expr)) {
    fn in_expr(expr: &Expr, visit: &mut dyn FnMut(&Expr)) {
        visit(expr);
        let certain = if is_conditional(expr) { 1 } else { usize::MAX };
        expr.operands()
            .into_iter()
            .take(certain)
            .for_each(|operand| in_expr(operand, visit));
    }
    for stmt in body {
        stmt.operands()
            .into_iter()
            .for_each(|operand| in_expr(operand, visit));
        if matches!(stmt.kind, StmtKind::If(..)) && continues(std::slice::from_ref(stmt)) {
            return;
        }
    }
}
