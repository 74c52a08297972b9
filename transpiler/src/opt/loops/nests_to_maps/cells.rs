//! Finds the elements that a nest cannot index wrongly, and gives each matrix's a variable.

use super::indices::Axis;
use super::neighbourhood::Offset;
use super::{Facts, accesses};
use crate::analysis::effects::outer_writes;
use crate::ir::{Block, Border, Expr, ExprKind, StmtKind, Tree, VarId, Vars};
use crate::opt::loops::margins::{self, Margins};
use crate::opt::loops::nest::{Nest, indexed_plane};

pub struct Cell {
    pub matrix: Expr,
    /// Stands for the current element.
    pub var: VarId,
    pub has_neighbours: bool,
    /// What the nest reads outside the matrix, if it does.
    pub border: Option<Border>,
}

pub struct Cells {
    /// The nest's work for one element, with variables and neighbours in place of indexing.
    pub body: Block,
    pub cells: Vec<Cell>,
    pub margins: Margins,
}

impl Cells {
    pub fn of(nest: &Nest, facts: &Facts, vars: &mut Vars) -> Option<Self> {
        let mut shape = None;
        nest.body.each_stmt(&mut |stmt| {
            if let StmtKind::Assign(place, _) = &stmt.kind {
                shape = shape.or_else(|| facts.shapes.shape(nest.access(place)?.0));
            }
        });
        let shape = shape?;
        let [rows, cols] = [0, 1].map(|axis| {
            let (_, start, end) = &nest.loops[axis];
            margins::along(shape[axis], Some(start), Some(end), facts.shapes)
        });
        let margins = [rows?, cols?];

        let mut body = [nest.prologue.clone(), nest.body.clone()].concat();
        let written = outer_writes(&body[..]);
        let mut local = Vec::new();
        body.each_binding(&mut |var| local.push(var));
        let mut cells: Vec<Cell> = Vec::new();
        let axes = [0, 1].map(|axis| Axis::new(nest.loops[axis].0, shape[axis], facts.shapes));
        accesses::rewrite(&mut body, axes, margins, &mut |expr, offset, border| {
            let Some(matrix) = indexed_plane(expr) else {
                return;
            };
            let Some(root) = matrix.root().filter(|root| !local.contains(root)) else {
                return;
            };
            let is_there = matrix.as_var().is_some() || facts.images.channel(matrix).is_some();
            let is_beside = offset != [Offset(0, None); 2];
            if !is_there
                || facts.shapes.shape(matrix) != Some(shape)
                || (is_beside && written.contains(&root))
            {
                return;
            }
            let at = cells
                .iter()
                .position(|cell| cell.matrix.is_same_plane(matrix))
                .unwrap_or_else(|| {
                    cells.push(Cell {
                        matrix: matrix.clone(),
                        var: vars.add(vars.name_for(matrix), expr.ty.clone()),
                        has_neighbours: false,
                        border: None,
                    });
                    cells.len() - 1
                });
            if border.is_some_and(|border| *cells[at].border.get_or_insert(border) != border) {
                return;
            }
            cells[at].has_neighbours |= is_beside;
            *expr = if is_beside {
                let [down, right] = offset.map(|by| Box::new(by.to_expr(expr)));
                Expr::new(
                    ExprKind::Neighbour(cells[at].var, down, right),
                    expr.ty.clone(),
                    expr.span,
                )
            } else {
                vars.read(cells[at].var, expr.span)
            };
        });
        Some(Self {
            body,
            cells,
            margins,
        })
    }
}
