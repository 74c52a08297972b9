//! Cuts a very long block into functions, since the time that rustc and LLVM take grows much
//! faster than the length of one function.
//!
//! ```text
//! a = 1; ... (hundreds of statements) ...; print(b);      let b = run_part(&mut a); ...; print(b);
//! ```

use std::collections::{BTreeSet, HashMap};

use crate::analysis::effects::{free_vars, mention_counts, outer_writes, replaced_whole};
use crate::analysis::flow::{breaks, continues, returns};
use crate::ir::edit::{rename, rewrite_body};
use crate::ir::{
    Block, Expr, ExprKind, FnId, Function, Param, Passing, Program, Stmt, StmtKind, Tree, Type,
    VarId, Vars,
};

/// In statements: the longest block that stays whole, and the length of a part of one.
const LONGEST_BLOCK: usize = 300;
const PART: usize = 60;

fn length(stmt: &Stmt) -> usize {
    let mut length = 0;
    stmt.each_stmt(&mut |_| length += 1);
    length
}

pub fn run(program: &mut Program) {
    for index in 0..program.functions.len() {
        let mut body = std::mem::take(&mut program.functions[index].body);
        let whole = program.functions[index].clone();
        let mut outliner = Outliner {
            vars: whole.vars.clone(),
            mentions: mention_counts(&body[..], whole.vars.count()),
            whole,
            program,
        };
        rewrite_body(&mut body, &mut |block| outliner.block(block));
        program.functions[index].vars = outliner.vars;
        program.functions[index].body = body;
    }
}

struct Outliner<'a> {
    program: &'a mut Program,
    /// The function being cut, without its body.
    whole: Function,
    vars: Vars,
    mentions: Vec<usize>,
}

impl Outliner<'_> {
    fn block(&mut self, block: &mut Block) {
        if block.iter().map(length).sum::<usize>() <= LONGEST_BLOCK {
            return;
        }
        let (mut part, mut part_length) = (Vec::new(), 0);
        for stmt in std::mem::take(block) {
            let alone = std::slice::from_ref(&stmt);
            // A neighbour can only be read inside the stencil's own closure.
            if returns(alone) || breaks(alone) || continues(alone) || reads_outer_neighbour(&stmt) {
                block.append(&mut part);
                block.push(stmt);
                part_length = 0;
                continue;
            }
            part_length += length(&stmt);
            part.push(stmt);
            if part_length >= PART {
                block.push(self.call_of(std::mem::take(&mut part)));
                part_length = 0;
            }
        }
        block.append(&mut part);
    }

    /// Makes the statements a function that takes what they use and gives what they declare.
    fn call_of(&mut self, mut body: Block) -> Stmt {
        let span = body[0].span;
        let (written, replaced) = (outer_writes(&body[..]), replaced_whole(&body[..]));
        let is_elements = |var: VarId| {
            self.whole
                .params
                .iter()
                .any(|param| param.var == var && param.passing == Passing::Elements)
        };
        let passing = |var: VarId| match written.contains(&var) {
            false => Passing::Value,
            true if is_elements(var)
                || (matches!(self.vars[var].ty, Type::Matrix(_)) && !replaced.contains(&var)) =>
            {
                Passing::Elements
            }
            true => Passing::Variable,
        };
        let taken: Vec<_> = free_vars(&body[..])
            .into_iter()
            .map(|var| Param {
                var,
                passing: passing(var),
            })
            .collect();
        body.each_mention(&mut |var| self.mentions[var.0] -= 1);
        taken
            .iter()
            .for_each(|param| self.mentions[param.var.0] += 1);
        let declared = body.iter().flat_map(|stmt| {
            if let StmtKind::Let(vars, _) = &stmt.kind {
                &vars[..]
            } else {
                &[]
            }
        });
        let given: Vec<_> = declared
            .copied()
            .filter(|var| self.mentions[var.0] > 0)
            .collect();

        let result = Expr::of_all(
            given.iter().map(|&var| self.vars.read(var, span)).collect(),
            span,
        );
        let result_type = result
            .as_ref()
            .map_or(Type::Unit, |result| result.ty.clone());
        body.push(Stmt::new(StmtKind::Return(result), span));
        let mut used: BTreeSet<_> = taken.iter().map(|param| param.var).collect();
        body.each_binding(&mut |var| _ = used.insert(var));
        let mut vars = Vars::default();
        let renames: HashMap<_, _> = used
            .into_iter()
            .map(|var| {
                (
                    var,
                    vars.add(self.vars[var].name.clone(), self.vars[var].ty.clone()),
                )
            })
            .collect();
        rename(&mut body, &renames);

        let argument = |param: &Param| match (self.vars.read(param.var, span), param.passing) {
            (read, Passing::Value) => read,
            (read, _) => read.lend(),
        };
        let call = Expr::new(
            ExprKind::Call(
                FnId(self.program.functions.len()),
                taken.iter().map(argument).collect(),
            ),
            result_type.clone(),
            span,
        );
        self.program.functions.push(Function {
            name: format!("{}_part", self.whole.name),
            params: taken
                .iter()
                .map(|param| Param {
                    var: renames[&param.var],
                    ..*param
                })
                .collect(),
            result: result_type,
            is_part: true,
            span,
            vars,
            body,
            ..Function::default()
        });
        if given.is_empty() {
            Stmt::eval(call)
        } else {
            Stmt::new(StmtKind::Let(given, call), span)
        }
    }
}

fn reads_outer_neighbour(stmt: &Stmt) -> bool {
    stmt.any_expr(
        |expr| matches!(expr.kind, ExprKind::Neighbour(var, ..) if free_vars(stmt).contains(&var)),
    )
}
