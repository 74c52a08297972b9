//! Rewrites the statements of a step in the forms that a [`Sweep`] allows.

use std::collections::BTreeSet;

use crate::analysis::effects::{Effects, disturbed, free_vars};
use crate::analysis::reach::reach;
use crate::analysis::shapes::Shapes;
use crate::ir::edit::hoist;
use crate::ir::{
    Block, Expr, ExprKind, Extent, Map, Math, Param, Passing, Scalar, Stmt, StmtKind, Sweep, Tree,
    Type, VarId, Vars,
};
use crate::library::Routine;

/// Why the loop is left as it is.
pub type Outcome = Result<(), String>;

pub struct Stager<'a> {
    pub fields: BTreeSet<VarId>,
    /// The variables that the loop binds or changes.
    pub varying: BTreeSet<VarId>,
    /// Those of them that get the same number in every step.
    pub steady: BTreeSet<VarId>,
    pub shapes: &'a Shapes,
    pub effects: &'a Effects,
    pub params: &'a [Param],
    pub mentions: &'a [usize],
    pub vars: &'a mut Vars,
}

fn require(holds: bool, otherwise: &str) -> Outcome {
    if holds {
        Ok(())
    } else {
        Err(otherwise.to_owned())
    }
}

impl Stager<'_> {
    pub fn repeated(&mut self, stmt: &mut Stmt) -> Outcome {
        let has_text = self
            .fields
            .iter()
            .any(|&var| self.vars[var].ty == Type::Matrix(Scalar::Str));
        require(!has_text, "it changes a matrix of strings")?;
        self.peaks(stmt);
        self.control(stmt)
    }

    /// Makes a stage of each `max(abs(..))` of fields, as in a test of convergence.
    fn peaks(&mut self, stmt: &mut Stmt) {
        let mut rewrite = |expr: &mut Expr| {
            if let ExprKind::Routine(Routine::Greatest, args) = &expr.kind
                && let ExprKind::Map(map) = &args[0].kind
                && let ExprKind::Math(Math::Abs, signed) = &map.body.kind
                && expr.ty == Type::F64
                && map
                    .inputs
                    .iter()
                    .all(|input| input.border.is_none() && input.source.root().is_some())
                && map
                    .inputs
                    .iter()
                    .any(|input| self.is_in_field(&input.source))
            {
                let mut peak = Expr::map(
                    Map {
                        body: signed[0].clone(),
                        ..(**map).clone()
                    },
                    args[0].span,
                );
                if self.staged(&mut peak, &mut Vec::new()).is_ok() {
                    *expr = Expr {
                        ty: Type::F64,
                        ..peak
                    };
                }
            }
        };
        stmt.operands_mut()
            .into_iter()
            .for_each(|operand| operand.rewrite_exprs(&mut rewrite));
    }

    fn control(&mut self, stmt: &mut Stmt) -> Outcome {
        stmt.operands()
            .into_iter()
            .try_for_each(|operand| self.only_reads(operand))?;
        stmt.blocks_mut()
            .into_iter()
            .try_for_each(|block| self.block(block))
    }

    fn block(&mut self, block: &mut Block) -> Outcome {
        let mut rest = std::mem::take(block).into_iter().peekable();
        while let Some(mut stmt) = rest.next() {
            // Lowering computes a slice's new value apart, if it reads the matrix that it goes into.
            let is_store_of = |var: VarId, next: &Stmt| matches!(&next.kind, StmtKind::Assign(place, value) if value.as_var() == Some(var) && self.is_in_field(place) && matches!(place.kind, ExprKind::Slice(..)));
            let only_use = stmt
                .as_binding()
                .filter(|(var, value)| value.ty.is_grid() && self.mentions.get(var.0) == Some(&1));
            match only_use.and_then(|(var, _)| rest.next_if(|next| is_store_of(var, next))) {
                Some(mut store) => {
                    *store.operands_mut()[1] = stmt.operands_mut()[0].take();
                    self.statement(store, true, block)?;
                }
                None => self.statement(stmt, false, block)?,
            }
        }
        Ok(())
    }

    fn statement(&mut self, mut stmt: Stmt, is_value_first: bool, before: &mut Block) -> Outcome {
        if let Some((var, value)) = stmt.as_binding()
            && value.ty.is_integer()
            && self.effects.is_total(value)
            && !self.varies(value)
            && self.shapes.dim(&self.vars.read(var, stmt.span)).is_some()
        {
            self.steady.insert(var);
        }
        self.peaks(&mut stmt);
        let touches_field = !free_vars(&stmt).is_disjoint(&self.fields);
        match &mut stmt.kind {
            StmtKind::Let(bound, value) if self.fields.contains(&bound[0]) => {
                require(bound.len() == 1, "it takes a matrix from a tuple")?;
                self.whole_value(value, before)?;
            }
            StmtKind::Assign(place, value) if self.is_in_field(place) => {
                self.store(place, value, is_value_first, before)?
            }
            StmtKind::Declare(var) => {
                require(!self.fields.contains(var), "it chooses between matrices")?
            }
            StmtKind::If(..) => self.control(&mut stmt)?,
            StmtKind::Count(count) if touches_field => {
                let lines = self
                    .as_slices(count, stmt.span)
                    .ok_or("an inner loop uses its matrices")?;
                return lines
                    .into_iter()
                    .try_for_each(|line| self.border(line, before));
            }
            StmtKind::Loop { .. } => require(!touches_field, "an inner loop uses its matrices")?,
            StmtKind::Let(_, value) if value.ty.parts().iter().any(Type::is_grid) => {
                require(!touches_field, "it makes an image of its matrices")?;
            }
            _ => self.only_reads(&stmt)?,
        }
        before.push(stmt);
        Ok(())
    }

    /// Takes a statement from [`Self::as_slices`], whose checks cannot fail.
    fn border(&mut self, mut line: Stmt, before: &mut Block) -> Outcome {
        let StmtKind::If(_, slices, _) = &mut line.kind else {
            return self.statement(line, true, before);
        };
        for slice in std::mem::take(slices) {
            self.statement(slice, true, slices)?;
        }
        before.push(line);
        Ok(())
    }

    pub fn is_in_field(&self, place: &Expr) -> bool {
        place.root().is_some_and(|var| self.fields.contains(&var))
    }

    fn passing(&self, var: VarId) -> Option<Passing> {
        self.params
            .iter()
            .find(|param| param.var == var)
            .map(|param| param.passing)
    }

    /// Code that runs at once may read a field, on the loop's own thread, and keep nothing of it.
    fn only_reads(&self, code: &(impl Tree + ?Sized)) -> Outcome {
        let uses = |vars: BTreeSet<VarId>| !vars.is_disjoint(&self.fields);
        let mut bound = BTreeSet::new();
        code.each_binding(&mut |var| _ = bound.insert(var));
        require(
            !uses(disturbed(code)) && !uses(bound),
            "a call or an expression changes its matrices",
        )?;
        let in_closure = code.any_expr(|expr| match &expr.kind {
            ExprKind::Block(block, _) => uses(free_vars(&block[..])),
            _ => expr
                .as_iteration()
                .is_some_and(|(_, body)| uses(free_vars(body))),
        });
        require(!in_closure, "it indexes its matrices at computed places")
    }

    /// Whether code can run later instead, from copies of the scalars that it uses.
    fn may_wait(&self, code: &Expr, own: &[VarId]) -> bool {
        let is_copied = |var: &VarId| {
            !self.vars[*var].ty.is_heap()
                && self
                    .passing(*var)
                    .is_none_or(|passing| passing == Passing::Value)
        };
        self.effects.is_total(code)
            && free_vars(code)
                .iter()
                .all(|var| own.contains(var) || is_copied(var))
    }

    /// Whether it is a variable, or a slice or channel of one that is the same in every step.
    fn is_fixed_place(&self, place: &Expr) -> bool {
        let is_fixed = |bound: &&Expr| self.effects.is_total(*bound) && !self.varies(bound);
        match &place.kind {
            ExprKind::Slice(whole, _) => {
                whole.as_var().is_some() && place.operands()[1..].iter().all(is_fixed)
            }
            _ => place.is_same_plane(place) && !place.is_alpha(),
        }
    }

    /// Sizes are taken not to change, which matters only to speed.
    fn varies(&self, bound: &Expr) -> bool {
        match &bound.kind {
            ExprKind::Size(..) => false,
            ExprKind::Var(var) => self.varying.contains(var) && !self.steady.contains(var),
            _ => bound
                .operands()
                .into_iter()
                .any(|operand| self.varies(operand)),
        }
    }

    fn store(
        &mut self,
        place: &mut Expr,
        value: &mut Expr,
        is_value_first: bool,
        before: &mut Block,
    ) -> Outcome {
        let span = place.span;
        if place
            .as_var()
            .is_some_and(|var| self.passing(var) == Some(Passing::Elements))
        {
            // The caller's matrix must keep its shape, as a slice of everything does.
            let all = || Extent::Range {
                start: None,
                end: None,
                inclusive: false,
            };
            let ty = place.ty.clone();
            *place = Expr::new(
                ExprKind::Slice(Box::new(place.take()), Box::new([all(), all()])),
                ty,
                span,
            );
            return self.store(place, value, true, before);
        }
        match &place.kind {
            ExprKind::Var(_) => self.whole_value(value, before),
            ExprKind::Index(matrix, row, col)
                if matrix.as_var().is_some() && row.ty == Type::I32 && col.ty == Type::I32 =>
            {
                let is_plain =
                    |index: &Expr| self.effects.is_total(index) && self.only_reads(index).is_ok();
                let waits = match value.as_change_of(place) {
                    // Its overflow would be met later.
                    Some((_, amount)) => {
                        self.effects.is_pure(amount)
                            && free_vars(amount).is_disjoint(&self.fields)
                            && !(self.effects.checked && place.ty.is_integer())
                    }
                    None => free_vars(value).is_disjoint(&self.fields),
                };
                require(
                    waits && is_plain(row) && is_plain(col),
                    "it sets an element from other elements",
                )
            }
            ExprKind::Slice(whole, extents) if self.is_fixed_place(place) => {
                if !value.ty.is_grid() {
                    let is_plain = self.effects.is_total(value) && self.only_reads(value).is_ok();
                    return require(is_plain, "it fills a slice with a value that may fail");
                }
                if !is_value_first && !self.effects.is_total(value) {
                    let check = ExprKind::ExpectPart(Box::new(whole.sizes()), extents.clone());
                    before.push(Stmt::eval(Expr::new(check, Type::Unit, span)));
                }
                self.staged(value, before)
            }
            _ => Err("its slices move from step to step".to_owned()),
        }
    }

    fn whole_value(&mut self, value: &mut Expr, before: &mut Block) -> Outcome {
        match &value.kind {
            ExprKind::Var(var) | ExprKind::Take(var) if self.fields.contains(var) => Ok(()),
            ExprKind::Routine(Routine::Zeros | Routine::Filled, _) => {
                self.only_reads(value)?;
                stage(value);
                Ok(())
            }
            _ => self.staged(value, before),
        }
    }

    fn staged(&mut self, value: &mut Expr, before: &mut Block) -> Outcome {
        if value.root().is_some() {
            *value = self
                .vars
                .per_element(vec![value.take()], value.span, |mut element| {
                    element.remove(0)
                });
        }
        let ExprKind::Map(map) = &mut value.kind else {
            return Err(
                "a matrix comes from a call, and not from arithmetic or a stencil".to_owned(),
            );
        };
        require(
            !matches!(map.body.kind, ExprKind::Lanes(_)),
            "its stencil is so wide that memory does not hold it back",
        )?;
        self.inputs(map, before)?;
        let own: Vec<_> = map
            .inputs
            .iter()
            .map(|input| input.var)
            .chain(map.position.into_iter().flatten())
            .collect();
        require(
            self.may_wait(&map.body, &own),
            "its arithmetic may fail, or indexes a matrix",
        )?;
        stage(value);
        Ok(())
    }

    fn inputs(&mut self, map: &mut Map, before: &mut Block) -> Outcome {
        for at in 0..map.inputs.len() {
            let are_variables = map.inputs[..at]
                .iter()
                .all(|input| input.source.as_var().is_some());
            let input = &mut map.inputs[at];
            let is_window_on_slice = input.border.is_some()
                && input.source.as_var().is_none()
                && self.is_in_field(&input.source);
            if (input.source.root().is_none() || is_window_on_slice) && are_variables {
                let mut bound = Vec::new();
                self.fields
                    .insert(hoist(&mut input.source, self.vars, &mut bound));
                bound
                    .into_iter()
                    .try_for_each(|stmt| self.statement(stmt, false, before))?;
            }
            let input = &map.inputs[at];
            require(
                self.is_fixed_place(&input.source),
                "its slices move from step to step, or it calls a function of matrices",
            )?;
            let is_readable = match self.is_in_field(&input.source) {
                true => {
                    input.border.is_none()
                        || (input.source.as_var().is_some() && reach(map, input).is_some())
                }
                false => input
                    .source
                    .root()
                    .is_some_and(|var| !self.varying.contains(&var)),
            };
            require(
                is_readable,
                "a stencil's offsets have no bound, or it reads an image that changes",
            )?;
        }
        Ok(())
    }
}

fn stage(value: &mut Expr) {
    let (ty, span) = (value.ty.clone(), value.span);
    *value = Expr::new(ExprKind::Staged(Box::new(value.take())), ty, span);
}

/// Whether every step computes a scalar from a field's elements.
pub fn reads_each_step(sweep: &Sweep) -> bool {
    let reads = |value: &Expr| {
        let is_read = |expr: &Expr| {
            matches!(
                expr.kind,
                ExprKind::Index(..) | ExprKind::Routine(..) | ExprKind::Call(..)
            ) && expr.operands().iter().any(|operand| {
                operand.ty.is_grid()
                    && sweep
                        .fields
                        .iter()
                        .any(|&field| operand.mentions(field) > 0)
            })
        };
        !value.ty.is_grid()
            && value.any_expr(|expr| is_read(expr) || matches!(expr.kind, ExprKind::Staged(_)))
    };
    let step = super::step_of(&sweep.body[0]).into_iter().flatten();
    step.chain(&sweep.body).any(|stmt| match &stmt.kind {
        StmtKind::Assign(place, value) => value.as_change_of(place).is_none() && reads(value),
        _ => stmt.operands().into_iter().any(reads),
    })
}
