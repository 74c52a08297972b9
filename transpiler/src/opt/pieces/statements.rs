//! Lowers statements, and carries formulas from a variable's binding to its readers.

use std::collections::HashSet;

use super::choice::reads_neighbours;
use super::formula::{Formula, read, unwrapped, write};
use super::stores::sized;
use super::{Lowering, Remembered};
use crate::analysis::effects::{all_writes, outer_writes};
use crate::ir::edit::duplicate_expr;
use crate::ir::{Block, Expr, ExprKind, Stmt, StmtKind, Tree, Type, VarId};
use crate::library::Routine;
use crate::span::Span;

/// In expressions: the most that is computed again for each reader, and for a single one.
const REPEATED_WORK: usize = 24;
const MOVED_WORK: usize = 200;
const MOST_REMEMBERED: usize = 32;

/// A statement's code, and what binds its variable if a reader turns out to need that.
type Lowered = (Block, Option<(VarId, Block)>);

fn is_check(stmt: &Stmt) -> bool {
    matches!(&stmt.kind, StmtKind::Eval(check)
        if matches!(check.kind, ExprKind::ExpectPart(..) | ExprKind::Routine(Routine::ExpectAlike, _)))
}

impl Lowering<'_> {
    pub fn statements(&mut self, block: &mut Block) {
        let lowered = self.lower_each(std::mem::take(block));
        *block = self.bind_needed(lowered, HashSet::new());
    }

    /// The formula of a value that follows statements.
    pub fn derive_after(&mut self, block: Block, value: Expr, before: &mut Block) -> Formula {
        let (mut lowered, mut code, mut named) =
            (self.lower_each(block), Vec::new(), HashSet::new());
        let formula = self.derive(value, &mut code);
        lowered.push((code, None));
        for part in formula.size.iter().chain([&formula.element]) {
            part.each_mention(&mut |var| _ = named.insert(var));
        }
        before.extend(self.bind_needed(lowered, named));
        formula
    }

    fn lower_each(&mut self, block: Block) -> Vec<Lowered> {
        let lower = |stmt| {
            let mut code = Vec::new();
            let binding = self.statement(stmt, &mut code);
            (code, binding)
        };
        block.into_iter().map(lower).collect()
    }

    /// Joins the code, with the bindings of the variables that it names, or that are `named` after it.
    fn bind_needed(&mut self, mut lowered: Vec<Lowered>, mut named: HashSet<VarId>) -> Block {
        let has_choice = lowered.iter().any(|(_, binding)| binding.is_some());
        for (code, binding) in lowered.iter_mut().rev().filter(|_| has_choice) {
            if let Some((var, binding)) = binding.take() {
                self.known.retain(|known| known.var != var);
                code.extend(binding.into_iter().filter(|_| named.contains(&var)));
            }
            code.each_mention(&mut |var| _ = named.insert(var));
        }
        let mut block = Block::new();
        for stmt in lowered.into_iter().flat_map(|(code, _)| code) {
            // A compound assignment checks its slice to read it, and again to write it.
            let mut checks = block
                .iter()
                .rev()
                .take_while(|earlier| is_check(earlier))
                .take(MOST_REMEMBERED);
            if !(is_check(&stmt) && checks.any(|earlier| earlier.kind == stmt.kind)) {
                block.push(stmt);
            }
        }
        block
    }

    fn forget(&mut self, written: impl IntoIterator<Item = VarId>) {
        for var in written {
            self.known.retain(|known| !known.formula.reads(var));
        }
    }

    fn statement(&mut self, mut stmt: Stmt, code: &mut Block) -> Option<(VarId, Block)> {
        let span = stmt.span;
        match &mut stmt.kind {
            _ if self.known.is_empty() => {}
            StmtKind::Assign(place, value) => self.forget(&all_writes(place) | &all_writes(value)),
            _ => self.forget(all_writes(&stmt)),
        }
        match &mut stmt.kind {
            StmtKind::Let(vars, value)
                if vars.len() == 1 && self.lowers_binding(vars[0], value) =>
            {
                self.noted.push(span);
                return self.binding(vars[0], value.take(), code);
            }
            StmtKind::Assign(place, value) => {
                let root = place.root();
                if self.assignment(place, value, span, code) {
                    self.noted.push(span);
                } else {
                    self.place(place);
                    self.expr(value);
                    self.push(stmt, code);
                }
                self.forget(root);
                return None;
            }
            StmtKind::Return(Some(value))
                if value.ty.is_grid()
                    && matches!(self.signatures[self.id.0].1, Type::Small(..)) =>
            {
                let small = self.small_argument(value.take(), &self.signatures[self.id.0].1);
                *value = unwrapped(small, code);
            }
            StmtKind::Loop { .. } | StmtKind::Count(_) => self.in_loop(&mut stmt),
            _ => {
                stmt.operands_mut()
                    .into_iter()
                    .for_each(|operand| self.expr(operand));
                stmt.blocks_mut()
                    .into_iter()
                    .for_each(|inner| self.statements(inner));
            }
        }
        if let Some((var, _)) = stmt
            .as_binding()
            .filter(|(var, _)| self.depth == 0 && !self.written.contains(var))
        {
            self.invariant.insert(var);
        }
        self.push(stmt, code);
        None
    }

    fn in_loop(&mut self, stmt: &mut Stmt) {
        let had_stencils = self.has_stencils;
        self.has_stencils |= self.depth == 0 && stmt.any_expr(reads_neighbours);
        if matches!(stmt.kind, StmtKind::Count(_)) {
            stmt.operands_mut()
                .into_iter()
                .for_each(|bound| self.expr(bound));
        } else {
            self.deeper(|this| this.expr(stmt.operands_mut()[0]));
        }
        for inner in stmt.blocks_mut() {
            self.deeper(|this| this.statements(inner));
        }
        self.has_stencils = had_stencils;
    }

    fn lowers_binding(&self, var: VarId, value: &Expr) -> bool {
        let is_blank = matches!(value.kind, ExprKind::Routine(Routine::Zeros, _));
        matches!(self.vars[var].ty, Type::Small(..))
            || (self.depth > 0
                && self.sees_into(value)
                && !is_blank
                && self.effects.is_pure(value)
                && (self.is_piece(value) || (is_transpose(value) && is_view(value))))
    }

    fn binding(&mut self, var: VarId, value: Expr, code: &mut Block) -> Option<(VarId, Block)> {
        let is_small = matches!(self.vars[var].ty, Type::Small(..));
        let original = (!is_small && is_view(&value)).then(|| duplicate_expr(&value, self.vars));
        if self.is_piece(&value) {
            self.pieces.insert(var);
        }
        let is_strided = !is_small && value.any_expr(is_transpose);
        let formula = sized(self.formula(value, code), &self.vars[var].ty);
        let weight = formula.element.weight();
        let is_cheap =
            !is_small && weight <= REPEATED_WORK && !formula.element.any_expr(Expr::is_slow);
        let is_remembered = self.depth > 0
            && !self.written.contains(&var)
            && formula.whole.is_none()
            && (formula.is_view()
                || is_cheap
                || (self.mentions.get(var.0) == Some(&1) && weight <= MOVED_WORK));
        let mut binding = Vec::new();
        match original {
            Some(mut view) => {
                self.operands(&mut view);
                binding.push(Stmt::bind(var, view));
            }
            None => self.bind_to(
                var,
                formula.clone(),
                if is_remembered { &mut binding } else { code },
            ),
        }
        if !is_remembered {
            code.append(&mut binding);
            return None;
        }
        if self.known.len() == MOST_REMEMBERED {
            self.known.remove(0);
        }
        let reaches_inside = formula.is_view() && !is_strided;
        let deepest = if reaches_inside {
            usize::MAX
        } else {
            self.depth
        };
        self.known.push(Remembered {
            var,
            formula,
            deepest,
        });
        Some((var, binding))
    }

    pub fn remembered(&self, var: VarId) -> Option<Formula> {
        let known = self
            .known
            .iter()
            .find(|known| known.var == var && self.depth <= known.deepest)?;
        Some(known.formula.clone())
    }

    /// Tells whether it lowered the assignment.
    fn assignment(
        &mut self,
        place: &mut Expr,
        value: &mut Expr,
        span: Span,
        code: &mut Block,
    ) -> bool {
        let Some(root) = place.root() else {
            return false;
        };
        let (whole, is_small) = (
            self.vars.read(root, place.span),
            matches!(self.vars[root].ty, Type::Small(..)),
        );
        let is_lowered_value = value.as_var().map_or(self.sees_into(value), |var| {
            self.remembered(var).is_some() || matches!(self.vars[var].ty, Type::Small(..))
        });
        let is_pure = |this: &Self| this.effects.is_pure(place) && this.effects.is_pure(value);
        let target = match &place.kind {
            ExprKind::Index(..) if is_small => {
                self.place(place);
                self.expr(value);
                let [_, row, col] = &mut place.operands_mut()[..] else {
                    unreachable!("an index")
                };
                code.push(write(read(whole, [row.take(), col.take()]), value.take()));
                return true;
            }
            ExprKind::Var(_) if is_small => self.reading(whole.clone()),
            ExprKind::Var(_)
                if self.sizes.keeps_shape(root)
                    && is_lowered_value
                    && self.is_piece(value)
                    && is_pure(self) =>
            {
                self.reading(whole.clone())
            }
            ExprKind::Slice(plane, _)
                if is_small
                    || (plane.is_same_plane(plane)
                        && !plane.is_alpha()
                        && is_pure(self)
                        && (self.is_piece(place)
                            || (value.as_var().is_some()
                                && is_lowered_value
                                && self.is_piece(value)))) =>
            {
                self.derive(place.clone(), code)
            }
            _ => return false,
        };
        let mut formula = match value.ty.is_grid() {
            true => self.formula(value.take(), code),
            false => Formula::new(target.size.clone(), self.scalar(value.take(), code)),
        };
        if place.as_var().is_some() && is_small {
            if let Some(value) = self.last_use(&formula, &whole.ty, code) {
                code.push(Stmt::assign(whole, value));
                return true;
            }
            formula.size = target.size.clone();
        }
        formula.size = self.common_size(&target.size, &formula.size, span, code);
        self.overwrite(&target, formula, code);
        true
    }

    /// Adds a statement, after the statements that its operands hold, where that keeps the order.
    fn push(&mut self, mut stmt: Stmt, code: &mut Block) {
        let has_loops =
            |operand: &&Expr| operand.any_expr(|part| matches!(part.kind, ExprKind::Block(..)));
        let operands = stmt.operands();
        if self.depth > 0
            && !matches!(stmt.kind, StmtKind::Loop { .. })
            && operands.iter().any(has_loops)
            && operands
                .iter()
                .all(|operand| outer_writes(*operand).is_empty())
        {
            let is_store = matches!(stmt.kind, StmtKind::Assign(..));
            let mut operands = stmt.operands_mut();
            // An element is checked when it is stored, after the value.
            if is_store
                && matches!(&operands[0].kind, ExprKind::Index(matrix, ..) if matrix.as_var().is_some())
            {
                let place = operands.remove(0);
                operands.splice(0..0, place.operands_mut().into_iter().skip(1));
            }
            let first = code.len();
            self.lift(operands, code);
            // A view that came out must be done with before its matrix is written.
            if let StmtKind::Assign(place, value) = &mut stmt.kind
                && place.as_var().is_none()
                && code[first..]
                    .iter()
                    .filter_map(Stmt::as_binding)
                    .any(|(_, view)| view.ty.is_grid() && view.root() == place.root())
            {
                *value = self.bind("value", value.take(), code);
            }
        }
        code.push(stmt);
    }

    /// Moves statements out of operands that run in order. Those before them are evaluated first.
    fn lift(&mut self, mut operands: Vec<&mut Expr>, code: &mut Block) {
        let Some(last) = operands
            .iter()
            .rposition(|operand| starts_with_statements(operand))
        else {
            return;
        };
        for (at, operand) in operands[..=last].iter_mut().enumerate() {
            if at < last
                && !matches!(operand.ty, Type::Scalar(_))
                && !self.strict.is_total(&**operand)
            {
                return;
            }
            **operand = unwrapped(operand.take(), code);
            let strict = operand.strict_count();
            self.lift(
                operand.operands_mut().into_iter().take(strict).collect(),
                code,
            );
            if at < last && !self.strict.is_total(&**operand) {
                **operand = self.bind("value", operand.take(), code);
            }
        }
    }
}

fn starts_with_statements(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Block(..))
        || expr
            .operands()
            .into_iter()
            .take(expr.strict_count())
            .any(starts_with_statements)
}

pub fn is_transpose(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Routine(Routine::Transpose | Routine::Transposed, _)
    )
}

/// Whether it only selects and turns the elements of a variable.
pub fn is_view(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Slice(whole, _) => is_view(whole),
        _ if is_transpose(expr) => is_view(expr.operands()[0]),
        _ => expr.is_same_plane(expr) && !expr.is_alpha(),
    }
}
