//! Keeps in a variable an element that every round of a loop indexes alike.
//!
//! ```text
//! for k { c[i, j] += a[i, k]; }      c_ij = c[i, j]; for k { c_ij += a[i, k]; } c[i, j] = c_ij;
//! ```

use crate::analysis::dependence::{Access, Affine, Footprint};
use crate::ir::{Count, Expr, Stmt, Tree, Type, VarId, Vars};
use crate::span::Span;

/// A variable that stands for the element, or the elements, that an access visits.
pub struct Stand {
    pub var: VarId,
    pub matrix: Expr,
    pub index: [Affine; 2],
}

impl Stand {
    /// It is named after the matrix and the index, without the loop's own counter.
    pub fn new(
        matrix: &Expr,
        index: [Affine; 2],
        ty: Type,
        counter: VarId,
        vars: &mut Vars,
    ) -> Self {
        let mut words = vec![vars.name_for(matrix)];
        for (sum, directions) in index.iter().zip([["up", "down"], ["left", "right"]]) {
            let named = sum
                .terms
                .iter()
                .filter_map(|(term, factor)| term.as_var().filter(|_| *factor > 0));
            words.extend(
                named
                    .filter(|&var| var != counter)
                    .take(1)
                    .map(|var| vars[var].name.clone()),
            );
            if sum.constant != 0 {
                words.push(match sum.as_constant() {
                    Some(constant) => constant.abs().to_string(),
                    None => directions[usize::from(sum.constant > 0)].to_owned(),
                });
            }
        }
        if words.len() == 1 {
            words.push(if ty.is_grid() { "line" } else { "0" }.to_owned());
        }
        Self {
            var: vars.add(words.join("_"), ty),
            matrix: matrix.clone(),
            index,
        }
    }

    pub fn is_for(&self, matrix: &Expr, index: &[Option<Affine>; 2]) -> bool {
        self.matrix.is_same_plane(matrix)
            && (0..2).all(|axis| index[axis].as_ref() == Some(&self.index[axis]))
    }

    pub fn element(&self, span: Span) -> Expr {
        let [row, col] = self.index.each_ref().map(|sum| sum.to_expr(sum.ty(), span));
        Expr::index(self.matrix.clone(), row, col, span)
    }

    /// Puts a held element back, if the loop changes it.
    pub fn store(&self, count: &Count, vars: &Vars, span: Span) -> Option<Stmt> {
        (count.body.writes(self.var))
            .then(|| Stmt::assign(self.element(span), vars.read(self.var, span)))
    }
}

/// Replaces by variables those of the `wanted` elements that no other access can touch. The caller
/// binds them, once it knows that they exist.
pub fn elements(
    count: &mut Count,
    footprint: &Footprint,
    vars: &mut Vars,
    wanted: impl Fn(&Access) -> bool,
) -> Vec<Stand> {
    let mut held: Vec<Stand> = Vec::new();
    for access in footprint.accesses.iter().filter(|access| wanted(access)) {
        let is_alone = |other: &Access| {
            other.index == access.index
                || !other.matrix.is_same_plane(&access.matrix)
                || footprint.are_apart(access, other)
        };
        let is_written = (footprint.accesses.iter()).any(|other| other.competes_with(access));
        if let Some(index) = access.sums()
            && index.iter().all(|sum| footprint.is_fixed(sum))
            && !held
                .iter()
                .any(|stand| stand.is_for(&access.matrix, &access.index))
            && (!is_written || footprint.accesses.iter().all(is_alone))
        {
            let ty = Type::Scalar(access.matrix.element());
            held.push(Stand::new(&access.matrix, index, ty, count.var, vars));
        }
    }
    replace(count, footprint, &held, |stand, span| {
        vars.read(stand.var, span)
    });
    held
}

/// Rewrites each access that has a stand-in.
pub fn replace(
    count: &mut Count,
    footprint: &Footprint,
    stands: &[Stand],
    by: impl Fn(&Stand, Span) -> Expr,
) {
    count.body.rewrite_exprs(&mut |expr| {
        if let Some((matrix, index)) = footprint.indexing(expr)
            && let Some(stand) = stands.iter().find(|stand| stand.is_for(matrix, &index))
        {
            *expr = by(stand, expr.span);
        }
    });
}
