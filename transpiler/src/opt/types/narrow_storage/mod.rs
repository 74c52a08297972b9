//! Stores each large matrix and image in the narrowest type that holds its values exactly.
//! Arithmetic stays in the declared type here, between casts; [`narrow_arithmetic`](super::narrow_arithmetic) narrows it.
//!
//! ```text
//! r: [f64] = load(..); e = map(r, |r| r - 1.0)      r: [u8] = load(..); e = map(r, |r| (r as f64 - 1.0) as i16)
//! ```

mod choice;

use crate::analysis::ranges::Ranges;
use crate::ir::edit::rewrite_results;
use crate::ir::{Block, Expr, ExprKind, FnId, Program, Scalar, StmtKind, Tree, Type, Vars};
use crate::library::{Routine, Takes};
use crate::opt::Context;
use choice::{choose, only_rearranges};

pub fn run(program: &mut Program, context: &mut Context) {
    let ranges = context.ranges(program);
    choice::retype(program, &ranges);
    let signatures: Vec<_> = program
        .functions
        .iter()
        .map(|function| {
            (
                function
                    .params
                    .iter()
                    .map(|param| function.vars[param.var].ty.clone())
                    .collect(),
                function.result.clone(),
            )
        })
        .collect();
    for (index, function) in program.functions.iter_mut().enumerate() {
        let mut narrower = Narrower {
            id: FnId(index),
            vars: &mut function.vars,
            ranges: &ranges,
            signatures: &signatures,
            context,
        };
        narrower.block(&mut function.body);
    }
}

struct Narrower<'a> {
    id: FnId,
    vars: &'a mut Vars,
    ranges: &'a Ranges,
    /// Each function's new parameter types and result.
    signatures: &'a [(Vec<Type>, Type)],
    context: &'a mut Context,
}

impl Narrower<'_> {
    fn block(&mut self, block: &mut Block) {
        for stmt in block {
            match &mut stmt.kind {
                StmtKind::Let(vars, value) => {
                    for (&var, declared) in vars.iter().zip(value.ty.parts()) {
                        if let Some(stored) = self.vars[var]
                            .ty
                            .element()
                            .filter(|_| self.vars[var].ty != *declared)
                        {
                            self.context.note(
                                stmt.span,
                                format!(
                                    "narrowed `{}` to {}",
                                    self.vars[var].name,
                                    format!("{stored:?}").to_lowercase()
                                ),
                            );
                        }
                    }
                    let mut types: Vec<_> =
                        vars.iter().map(|&var| self.vars[var].ty.clone()).collect();
                    self.give(
                        value,
                        &if types.len() == 1 {
                            types.remove(0)
                        } else {
                            Type::Tuple(types)
                        },
                    );
                }
                StmtKind::Assign(place, value) => {
                    self.natural(place);
                    if value.ty.is_grid() {
                        self.grid(value, place.ty.element());
                    } else if !matches!(value.ty, Type::Scalar(_)) {
                        self.declared(value);
                    } else {
                        self.declared(value);
                        *value = value.take().cast(place.element());
                    }
                }
                StmtKind::Return(Some(value)) if !matches!(value.ty, Type::Scalar(_)) => {
                    self.give(value, &self.signatures[self.id.0].1)
                }
                _ => {
                    stmt.operands_mut()
                        .into_iter()
                        .for_each(|operand| self.declared(operand));
                    stmt.blocks_mut()
                        .into_iter()
                        .for_each(|inner| self.block(inner));
                }
            }
        }
    }

    /// Rewrites `expr` to give the type that it gave before.
    fn declared(&mut self, expr: &mut Expr) {
        self.give(expr, &expr.ty.clone());
    }

    fn give(&mut self, expr: &mut Expr, ty: &Type) {
        match (ty, &mut expr.kind) {
            (Type::Matrix(element) | Type::Image(element), _) => self.grid(expr, Some(*element)),
            (Type::Scalar(declared), _) => {
                self.natural(expr);
                *expr = expr.take().cast(*declared);
            }
            (Type::Tuple(types), ExprKind::Tuple(parts)) => {
                parts
                    .iter_mut()
                    .zip(types)
                    .for_each(|(part, ty)| self.give(part, ty));
                expr.ty = ty.clone();
            }
            (Type::Tuple(_), ExprKind::Routine(Routine::Load, _)) => {
                self.natural(expr);
                expr.ty = ty.clone();
            }
            _ => self.natural(expr),
        }
    }

    /// Rewrites a matrix or image to hold `wanted`, or else the narrowest type that comes free.
    fn grid(&mut self, expr: &mut Expr, wanted: Option<Scalar>) {
        let best = wanted.unwrap_or_else(|| choose(self.ranges.of(self.id, expr), expr.element()));
        let mut made = Some(best);
        match &mut expr.kind {
            ExprKind::Map(map) => {
                for input in &mut map.inputs {
                    self.grid(&mut input.source, None);
                    self.vars[input.var].ty = Type::Scalar(input.source.element());
                }
                self.declared(&mut map.body);
                rewrite_results(&mut map.body, &mut |element| element.cast(best));
            }
            ExprKind::PerChannel(inputs, body) => {
                inputs.iter_mut().for_each(|input| {
                    self.grid(&mut input.source, self.vars[input.var].ty.element())
                });
                self.grid(body, wanted);
                made = body.ty.element();
            }
            ExprKind::Select(condition, yes, no) => {
                self.declared(condition);
                [yes, no].into_iter().for_each(|side| self.grid(side, made));
            }
            ExprKind::Block(block, value) => {
                self.block(block);
                self.grid(value, made);
            }
            ExprKind::Matrix { elements, .. } => elements
                .iter_mut()
                .for_each(|element| self.stored(element, best)),
            ExprKind::Routine(
                Routine::Zeros
                | Routine::Eye
                | Routine::Filled
                | Routine::LoadImage
                | Routine::EmptyImage,
                args,
            ) => {
                args.iter_mut().enumerate().for_each(|(at, arg)| {
                    if at == 2 {
                        self.stored(arg, best)
                    } else {
                        self.declared(arg)
                    }
                });
            }
            ExprKind::Routine(routine, args) if only_rearranges(*routine) => {
                let mut shared =
                    Some(best).filter(|_| args.iter().filter(|arg| arg.ty.is_grid()).count() > 1);
                for arg in args {
                    if arg.ty.is_grid() {
                        self.grid(arg, shared);
                        shared = arg.ty.element();
                    } else {
                        self.declared(arg);
                    }
                }
                made = shared;
            }
            _ => {
                self.natural(expr);
                made = expr.ty.element();
            }
        }
        expr.ty = expr.ty.with_element(made.unwrap_or(best));
        if wanted.is_some() && made != wanted {
            *expr = self
                .vars
                .per_element(vec![expr.take()], expr.span, |mut element| {
                    element.remove(0).cast(best)
                });
        }
    }

    fn stored(&mut self, scalar: &mut Expr, storage: Scalar) {
        self.declared(scalar);
        *scalar = scalar.take().cast(storage);
    }

    /// Rewrites the operands, and gives the node whatever type then follows from them.
    fn natural(&mut self, expr: &mut Expr) {
        let is_alpha = expr.is_alpha();
        match &mut expr.kind {
            ExprKind::Var(var) => expr.ty = self.vars[*var].ty.clone(),
            ExprKind::Neighbour(var, down, right) => {
                [down, right]
                    .into_iter()
                    .for_each(|offset| self.declared(offset));
                expr.ty = self.vars[*var].ty.clone();
            }
            ExprKind::Mut(place) => {
                self.natural(place);
                expr.ty = place.ty.clone();
            }
            ExprKind::Index(..)
            | ExprKind::Slice(..)
            | ExprKind::Channel(..)
            | ExprKind::Size(..) => {
                let mut operands = expr.operands_mut();
                self.grid(operands[0], None);
                let element = operands[0].element();
                operands[1..]
                    .iter_mut()
                    .for_each(|index| self.declared(index));
                if !is_alpha && !matches!(expr.kind, ExprKind::Size(..)) {
                    expr.ty = expr.ty.with_element(element);
                }
            }
            ExprKind::Call(callee, args) => {
                let (params, result) = &self.signatures[callee.0];
                args.iter_mut()
                    .zip(params)
                    .for_each(|(arg, ty)| self.give(arg, ty));
                expr.ty = result.clone();
            }
            ExprKind::Routine(routine, args) => {
                for (at, arg) in args.iter_mut().enumerate() {
                    match routine.takes(at) {
                        Takes::AnyRows | Takes::AnyStored | Takes::Pixels => self.grid(arg, None),
                        _ => self.declared(arg),
                    }
                }
                if routine.facts().picks {
                    expr.ty = args[0].ty.clone();
                }
            }
            _ => {
                expr.blocks_mut()
                    .into_iter()
                    .for_each(|block| self.block(block));
                expr.operands_mut()
                    .into_iter()
                    .for_each(|operand| self.declared(operand));
            }
        }
    }
}
