//! Gives a kernel a view of each matrix that it indexes.

use std::collections::{BTreeSet, HashSet};

use super::all_of;
use crate::analysis::effects::{free_vars, outer_writes};
use crate::ir::nest::View;
use crate::ir::{Axis, BinaryOp, Block, Expr, ExprKind, Stmt, StmtKind, Tree, Type, VarId, Vars};
use crate::library::Routine;
use crate::opt::loops::nest::{Obstacle, indexed_plane};

/// The planes that `expr` itself reads in a way that a view serves: by an index, or in a sum.
fn viewed(expr: &Expr) -> Vec<&Expr> {
    let slices = expr.summed_slices().unwrap_or_default();
    let wholes = slices.into_iter().map(|slice| slice.operands()[0]);
    wholes
        .filter(|whole| whole.is_same_plane(whole))
        .chain(indexed_plane(expr))
        .collect()
}

/// The matrix expressions that are only the terms of a sum, and so are never made.
fn terms(stmt: &Stmt) -> HashSet<*const Expr> {
    let mut terms = HashSet::new();
    stmt.each_expr(&mut |sum| {
        if sum.summed_slices().is_some() {
            sum.each_expr(&mut |part| _ = terms.insert(std::ptr::from_ref(part)));
        }
    });
    terms
}

/// The variables that the loop's maps use. A map's closure may go to other threads, where a view cannot.
fn in_maps(stmt: &Stmt) -> BTreeSet<VarId> {
    let (terms, mut used) = (terms(stmt), BTreeSet::new());
    stmt.each_stmt(&mut |inner| {
        if matches!(inner.kind, StmtKind::InPlace { .. }) {
            used.extend(free_vars(inner));
        }
    });
    stmt.each_expr(&mut |expr| {
        if expr.as_iteration().is_some() && !terms.contains(&std::ptr::from_ref(expr)) {
            used.extend(free_vars(expr));
        }
    });
    used
}

/// The matrices and channels from outside that the loop indexes.
fn planes(stmt: &Stmt) -> Vec<Expr> {
    let outer = free_vars(stmt);
    let mut planes: Vec<Expr> = Vec::new();
    stmt.each_expr(&mut |expr| {
        for plane in viewed(expr) {
            if matches!(plane.ty, Type::Matrix(_))
                && plane.root().is_some_and(|root| outer.contains(&root))
                && !planes.iter().any(|known| known.is_same_plane(plane))
            {
                planes.push(plane.clone());
            }
        }
    });
    planes
}

/// The variable whose size `expr` is, if that is one of the planes or holds one.
fn measured(expr: &Expr, planes: &[Expr]) -> Option<(Axis, VarId)> {
    let ExprKind::Size(axis, of) = &expr.kind else {
        return None;
    };
    let holds = |plane: &Expr| plane.is_same_plane(of) || plane.root() == of.as_var();
    Some((*axis, of.root()?)).filter(|_| planes.iter().any(holds))
}

/// Checks that all that the loop writes, other than scalars, can be reached through views.
pub fn check(stmt: &Stmt, vars: &Vars) -> Result<(), Obstacle> {
    if let Some(var) = free_vars(stmt).into_iter().find(|&var| vars[var].deferred) {
        return Err(format!("`{}` is not stored", vars[var].name));
    }
    let planes = planes(stmt);
    for var in outer_writes(stmt)
        .into_iter()
        .filter(|&var| vars[var].ty.is_heap())
    {
        let mut uses = 0;
        stmt.each_expr(&mut |expr| {
            let roots = viewed(expr).into_iter().filter_map(Expr::root);
            let sized = measured(expr, &planes).map(|size| size.1);
            uses += roots.chain(sized).filter(|&root| root == var).count();
        });
        let own: Vec<_> = planes
            .iter()
            .filter(|plane| plane.root() == Some(var))
            .collect();
        let may_overlap = own.len() > 1 && own.iter().any(|plane| plane.channel_name().is_none());
        let is_in_a_map = in_maps(stmt).contains(&var);
        if uses != stmt.mentions(var) || may_overlap || is_in_a_map {
            let name = &vars[var].name;
            return Err(format!(
                "it changes `{name}`, and uses it other than an element at a time"
            ));
        }
    }
    Ok(())
}

/// Whether the loop makes matrices or the like of its own.
pub fn makes_matrices(stmt: &Stmt) -> bool {
    let terms = terms(stmt);
    stmt.any_expr(|expr| {
        expr.ty.is_heap()
            && expr.root().is_none()
            && !terms.contains(&std::ptr::from_ref(expr))
            && expr.as_const().is_none()
    }) || stmt.any_stmt(|inner| match &inner.kind {
        StmtKind::Let(_, value) => value.ty.parts().iter().any(Type::is_heap),
        _ => false,
    })
}

/// What must hold for the loop's channels to be looked at without an error.
pub fn channel_guard(stmt: &Stmt) -> Option<Expr> {
    let span = stmt.span;
    let is_there = |plane: Expr| {
        let ExprKind::Channel(image, name) = plane.kind else {
            return None;
        };
        Some(match name {
            Some(name) => {
                let args = vec![*image, Expr::string(name, span)];
                Expr::routine(Routine::HasChannel, args, Type::BOOL, span)
            }
            None => {
                let count = Expr::routine(Routine::ChannelCount, vec![*image], Type::I32, span);
                Expr::binary(BinaryOp::Eq, count, Expr::int(1, span), span)
            }
        })
    };
    all_of(planes(stmt).into_iter().filter_map(is_there), span)
}

/// Makes the loop index views, and gives them with the statements that take its sizes first.
pub fn introduce(
    stmt: &mut Stmt,
    vars: &mut Vars,
    known: &mut BTreeSet<VarId>,
) -> (Block, Vec<View>) {
    let written = outer_writes(stmt);
    let is_written = |plane: &Expr| plane.root().is_some_and(|root| written.contains(&root));
    let elsewhere = in_maps(stmt);
    let mut planes = planes(stmt);
    planes.retain(|plane| {
        plane
            .root()
            .is_some_and(|root| !known.contains(&root) && !elsewhere.contains(&root))
    });
    let view_of = |plane: &Expr| {
        let root = plane.root().map_or("", |root| &vars[root].name);
        let name = match plane.channel_name() {
            Some(channel) => format!("{root}_{channel}"),
            None => root.to_owned(),
        };
        View {
            var: vars.add(name, plane.ty.clone()),
            matrix: if is_written(plane) {
                plane.clone().lend()
            } else {
                plane.clone()
            },
            claim: None,
        }
    };
    let views: Vec<_> = planes.iter().map(view_of).collect();
    known.extend(views.iter().map(|view| view.var));

    let (mut before, mut sizes) = (Vec::new(), Vec::new());
    stmt.rewrite_exprs(&mut |expr| {
        if let Some(size @ (axis, of)) = measured(expr, &planes) {
            if !sizes.iter().any(|(known, _)| *known == size) {
                let word = if axis == Axis::Rows {
                    "height"
                } else {
                    "width"
                };
                let var = vars.add(format!("{}_{word}", vars[of].name), Type::I32);
                before.push(Stmt::bind(var, vars.read(of, expr.span).size(axis)));
                sizes.push((size, var));
            }
            let found = sizes.iter().find(|(known, _)| *known == size);
            *expr = vars.read(found.expect("just added").1, expr.span);
        } else if let ExprKind::Index(matrix, ..) = &mut expr.kind
            && let Some(at) = planes.iter().position(|plane| plane.is_same_plane(matrix))
        {
            **matrix = vars.read(views[at].var, matrix.span);
        } else if expr.summed_slices().is_some() {
            expr.rewrite_exprs(&mut |slice| {
                if let ExprKind::Slice(matrix, _) = &mut slice.kind
                    && let Some(at) = planes.iter().position(|plane| plane.is_same_plane(matrix))
                {
                    **matrix = vars.read(views[at].var, matrix.span);
                }
            });
        }
    });
    (before, views)
}
