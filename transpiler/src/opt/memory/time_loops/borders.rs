//! Turns a loop along the edges of matrices into stores to slices.
//!
//! ```text
//! for i in 0..h { u[i, 0] = u[i, 1]; u[i, w - 1] = 0; }      u[0:h, 0] = u[0:h, 1]; u[0:h, w - 1] = 0;
//! ```

use super::stages::Stager;
use crate::analysis::effects::free_vars;
use crate::analysis::shapes::Dim;
use crate::ir::edit::{duplicate, substitute};
use crate::ir::{
    AXES, BinaryOp, Block, Count, Expr, ExprKind, Extent, Input, Map, Stmt, StmtKind, Tree, Type,
};
use crate::opt::loops::margins;
use crate::opt::loops::nest::shifted;
use crate::span::Span;

/// The elements that one `Index` visits.
struct Line {
    slice: Expr,
    /// The axis that the loop counts along.
    axis: usize,
    /// Whether it is the very first or last row or column.
    is_outermost: bool,
}

/// The rows or columns that a matrix must have for every index to be inside.
type Needs = Vec<(Expr, i64)>;

impl Stager<'_> {
    /// The slices. If the matrices may be too small for them, an `If` that else runs the loop.
    pub fn as_slices(&mut self, count: &Count, span: Span) -> Option<Block> {
        if count.step != 1 || count.end.ty != Type::I32 {
            return None;
        }
        let (mut slices, mut needs, mut lines) = (Vec::new(), Needs::new(), Vec::new());
        for stmt in duplicate(&count.body, self.vars) {
            let StmtKind::Assign(place, value) = stmt.kind else {
                return None;
            };
            let line = self
                .line(&place, count, &mut needs)
                .filter(|_| self.is_in_field(&place))?;
            let value = self.along(value, &line, count, &mut needs)?;
            slices.push(Stmt::assign(line.slice.clone(), value));
            lines.push(line);
        }
        if lines.iter().any(|line| line.axis != lines[0].axis) {
            // Rows and columns meet at the corners, where the last round to write decides.
            let is_blind = |stmt: &Stmt| free_vars(stmt.operands()[1]).is_disjoint(&self.fields);
            if !count.body.iter().all(is_blind) || !lines.iter().all(|line| line.is_outermost) {
                return None;
            }
            let value = |stmt: &Stmt| stmt.operands()[1].as_const().cloned();
            if count
                .body
                .iter()
                .any(|stmt| value(stmt).is_none() || value(stmt) != value(&count.body[0]))
            {
                for end in [
                    count.start.clone(),
                    shifted(&count.end, i64::from(count.inclusive) - 1),
                ] {
                    let mut round = duplicate(&count.body, self.vars);
                    substitute(&mut round[..], count.var, &end);
                    slices.extend(round);
                }
            }
        }
        let fits = needs.into_iter().map(|(size, least)| {
            Expr::binary(BinaryOp::Ge, size, Expr::int(least as i32, span), span)
        });
        let Some(fits) = fits.reduce(|all, test| Expr::binary(BinaryOp::And, all, test, span))
        else {
            return Some(slices);
        };
        let as_written = Stmt::new(StmtKind::Count(Box::new(count.clone())), span);
        Some(vec![Stmt::new(
            StmtKind::If(fits, slices, vec![as_written]),
            span,
        )])
    }

    fn line(&self, element: &Expr, count: &Count, needs: &mut Needs) -> Option<Line> {
        let ExprKind::Index(matrix, row, col) = &element.kind else {
            return None;
        };
        let shape = self
            .shapes
            .shape(matrix)
            .filter(|_| matrix.as_var().is_some())?;
        let axis = [row, col]
            .iter()
            .position(|index| index.as_var() == Some(count.var))?;
        let (edge, across) = ([col, row][axis], shape[1 - axis]);
        let end = shifted(&count.end, count.inclusive.into());
        let [leading, trailing] =
            margins::along(shape[axis], Some(&count.start), Some(&end), self.shapes)?;
        let depth = match margins::along(across, Some(edge), None, self.shapes) {
            Some([before, _]) => before + 1,
            None => margins::along(across, None, Some(edge), self.shapes)?[1],
        };
        if depth == 0 || edge.ty != Type::I32 {
            return None;
        }
        for (at, least) in [(axis, leading + trailing + 1), (1 - axis, depth)] {
            let is_same = |size: &Expr| self.shapes.dim(size) == Some(shape[at]);
            match (shape[at], needs.iter_mut().find(|(size, _)| is_same(size))) {
                (Dim::Const(size), _) => (size >= least).then_some(())?,
                (_, Some((_, most))) => *most = least.max(*most),
                _ => needs.push((matrix.clone().size(AXES[at]), least)),
            }
        }
        let range = Extent::Range {
            start: Some(count.start.clone()),
            end: Some(end),
            inclusive: false,
        };
        let mut extents = [range, Extent::One((**edge).clone())];
        extents.rotate_left(axis);
        let slice = Expr::new(
            ExprKind::Slice(matrix.clone(), Box::new(extents)),
            matrix.ty.clone(),
            element.span,
        );
        Some(Line {
            slice,
            axis,
            is_outermost: depth == 1,
        })
    }

    /// The values for a whole line: a scalar, or a map of lines that run the same way.
    fn along(
        &mut self,
        mut value: Expr,
        target: &Line,
        count: &Count,
        needs: &mut Needs,
    ) -> Option<Expr> {
        let (span, mut sources, mut fits) = (value.span, Vec::new(), true);
        if value.mentions(count.var) == 0 {
            return Some(value);
        }
        value.rewrite_exprs(&mut |expr| {
            if matches!(expr.kind, ExprKind::Index(..)) {
                let line = self
                    .line(expr, count, needs)
                    .filter(|line| line.axis == target.axis);
                let var = self.vars.add(
                    expr.root()
                        .map_or("value".to_owned(), |var| self.vars[var].name.clone()),
                    expr.ty.clone(),
                );
                fits &= line.is_some();
                sources.extend(line.map(|line| Input {
                    source: line.slice,
                    var,
                    border: None,
                }));
                *expr = self.vars.read(var, expr.span);
            }
        });
        if sources.is_empty() {
            let var = self.vars.add("old", Type::Scalar(target.slice.element()));
            sources.push(Input {
                source: target.slice.clone(),
                var,
                border: None,
            });
        }
        let position = ["i", "j"].map(|name| self.vars.add(name, Type::I32));
        let counter = shifted(
            &self.vars.read(position[target.axis], span),
            count.start.as_int()?,
        );
        substitute(&mut value, count.var, &counter);
        let map = Map {
            inputs: sources,
            position: Some(position),
            body: value,
            table_key: None,
        };
        fits.then(|| Expr::map(map, span))
    }
}
