//! Looks up a costly term of a map that depends only on one or two small whole numbers, such as the
//! difference of two bytes and a distance from the centre.
//!
//! ```text
//! exp(-r2 / 18 - d * d / 1800)      table = the term for each r2 and d;  lookup(table, r2, d + 255)
//! ```

use std::collections::BTreeSet;

use crate::analysis::effects::{Effects, all_writes, free_vars};
use crate::analysis::interval::Interval;
use crate::ir::edit::rewrite_body;
use crate::ir::{
    Block, Expr, ExprKind, FnId, Input, Map, Math, NodeMut, Program, Scalar, Stmt, StmtKind, Tree,
    Type, VarId, Vars,
};
use crate::library::Routine;
use crate::lower::fold;
use crate::opt::Context;
use crate::opt::loops::nest::shifted;

/// The most values of one key. A table has no more unless each element loops over it.
const MOST_VALUES: f64 = 1024.0;
const MOST_ENTRIES: f64 = 131_072.0;

pub fn run(program: &mut Program, context: &mut Context) {
    let is_candidate =
        |expr: &Expr| matches!(&expr.kind, ExprKind::Map(map) if map.body.any_expr(is_costly));
    if !program
        .functions
        .iter()
        .any(|function| function.body.any_expr(is_candidate))
    {
        return;
    }
    let (ranges, effects) = (context.ranges(program), context.effects(program));
    for (index, function) in program.functions.iter_mut().enumerate() {
        let values = |expr: &Expr| ranges.values(FnId(index), expr);
        rewrite_body(&mut function.body, &mut |block| {
            for mut stmt in std::mem::take(block) {
                let mut varying = BTreeSet::new();
                if !matches!(stmt.kind, StmtKind::Loop { .. })
                    && stmt
                        .operands()
                        .iter()
                        .any(|operand| operand.any_expr(is_candidate))
                {
                    varying = all_writes(&stmt);
                    stmt.each_binding(&mut |var| _ = varying.insert(var));
                }
                let mut tabulator = Tabulator {
                    values: &values,
                    effects: &effects,
                    vars: &mut function.vars,
                    varying,
                    tables: Vec::new(),
                    position: None,
                    before: block,
                    most_entries: 0.0,
                };
                for operand in stmt
                    .operands_mut()
                    .into_iter()
                    .filter(|_| !tabulator.varying.is_empty())
                    .collect::<Vec<_>>()
                {
                    operand.rewrite_exprs(&mut |expr| {
                        let is_large = is_candidate(expr) && ranges.of(FnId(index), expr).large;
                        if let ExprKind::Map(map) = &mut expr.kind
                            && is_large
                            && !super::tabulate::is_of_one_byte(map, tabulator.vars)
                        {
                            let loops = map
                                .body
                                .any_stmt(|stmt| matches!(stmt.kind, StmtKind::Count(_)));
                            tabulator.most_entries = if loops { MOST_ENTRIES } else { MOST_VALUES };
                            tabulator.visit(NodeMut::Expr(&mut map.body));
                        }
                    });
                }
                if !tabulator.tables.is_empty() {
                    context.note(
                        stmt.span,
                        "a costly term is looked up in a table of its possible values",
                    );
                }
                block.push(stmt);
            }
        });
    }
}

fn is_costly(expr: &Expr) -> bool {
    let is_square = |args: &[Expr]| {
        args.get(1)
            .is_some_and(|power| power.is_written_like(&Expr::float(2.0, power.span)))
    };
    matches!(&expr.kind, ExprKind::Math(function, args) if function.is_slow() && *function != Math::Sqrt && expr.ty == Type::F64 && !is_square(args))
}

/// The least and the greatest value of each key.
type Bounds = Vec<(i64, i64)>;

struct Tabulator<'a> {
    values: &'a dyn Fn(&Expr) -> Interval,
    effects: &'a Effects,
    vars: &'a mut Vars,
    /// The variables that the statement binds or writes.
    varying: BTreeSet<VarId>,
    /// Each table, with its term and the values of its keys.
    tables: Vec<(VarId, Expr, Bounds)>,
    /// Stands for the row and column when terms are compared.
    position: Option<[VarId; 2]>,
    before: &'a mut Block,
    most_entries: f64,
}

impl Tabulator<'_> {
    fn visit(&mut self, node: NodeMut) {
        match node {
            NodeMut::Block(block) => block.children_mut(&mut |child| self.visit(child)),
            NodeMut::Expr(expr) => match self.lookup(expr) {
                Some(lookup) => *expr = lookup,
                None => expr.children_mut(&mut |child| self.visit(child)),
            },
        }
    }

    /// Adds the largest parts of `expr` that vary and have few values. Fails if another part varies.
    fn keys(&self, expr: &Expr, keys: &mut Vec<Expr>) -> Option<()> {
        let values = (self.values)(expr);
        if free_vars(expr).is_disjoint(&self.varying) {
            return (!expr.any_expr(|part| part.ty.is_heap())).then_some(());
        } else if expr.ty.is_integer()
            && values.hi - values.lo < MOST_VALUES
            && values.fits(Scalar::I16)
        {
            if !keys.iter().any(|key| key.is_written_like(expr)) {
                keys.push(expr.clone());
            }
            return Some(());
        }
        // The term also runs on keys that do not occur, where it must not overflow.
        let is_safe = !expr.ty.is_integer() || values != Interval::of_type(expr.element());
        let is_arithmetic = matches!(
            expr.kind,
            ExprKind::Unary(..) | ExprKind::Binary(..) | ExprKind::Math(..) | ExprKind::Cast(_)
        );
        (is_safe && is_arithmetic).then_some(())?;
        expr.operands()
            .into_iter()
            .try_for_each(|operand| self.keys(operand, keys))
    }

    fn lookup(&mut self, term: &Expr) -> Option<Expr> {
        let (span, mut keys) = (term.span, Vec::new());
        (term.ty == Type::F64 && term.any_expr(is_costly) && self.effects.is_total(term))
            .then_some(())?;
        self.keys(term, &mut keys)?;
        let bounds: Vec<_> = keys
            .iter()
            .map(self.values)
            .map(|values| (values.lo as i64, values.hi as i64))
            .collect();
        let entries: f64 = bounds
            .iter()
            .map(|(least, most)| (most - least + 1) as f64)
            .product();
        if !(1..=2).contains(&keys.len()) || !(1.0..=self.most_entries).contains(&entries) {
            return None;
        }
        // With one key, the table is one row.
        let first_axis = 2 - keys.len();
        let at = |position: [VarId; 2], vars: &Vars| {
            let value = |index: usize| {
                shifted(
                    &vars.read(position[first_axis + index], span),
                    bounds[index].0,
                )
                .cast(keys[index].element())
            };
            let mut entry = term.clone();
            replace(&mut entry, &keys, &value);
            entry
        };
        let position = *self
            .position
            .get_or_insert_with(|| ["row", "col"].map(|name| self.vars.add(name, Type::I32)));
        let entry = at(position, self.vars);
        let known = self
            .tables
            .iter()
            .find(|(_, other, sizes)| other.is_written_like(&entry) && *sizes == bounds);
        let table = match known {
            Some(&(table, ..)) => table,
            None => {
                let position = position.map(|var| self.vars.twin(var));
                let mut sizes = vec![Expr::int(1, span); first_axis];
                sizes.extend(
                    bounds
                        .iter()
                        .map(|(least, most)| Expr::int((most - least + 1) as i32, span)),
                );
                let source = Expr::routine(Routine::Zeros, sizes, Type::Matrix(Scalar::F64), span);
                let inputs = vec![Input {
                    source,
                    var: self.vars.add("entry", Type::F64),
                    border: None,
                }];
                let mut map = Map {
                    inputs,
                    position: Some(position),
                    body: at(position, self.vars),
                    table_key: None,
                };
                fold::literals(&mut map.body);
                let table = self.vars.add("table", Type::Matrix(Scalar::F64));
                self.before.push(Stmt::bind(table, Expr::map(map, span)));
                self.tables.push((table, entry, bounds.clone()));
                table
            }
        };
        let mut args = vec![self.vars.read(table, span)];
        args.extend(vec![Expr::int(0, span); first_axis]);
        args.extend(
            keys.iter()
                .zip(&bounds)
                .map(|(key, (least, _))| shifted(&key.clone().cast(Scalar::I32), -least)),
        );
        Some(Expr::routine(Routine::Lookup, args, Type::F64, span))
    }
}

/// Replaces the outermost occurrences of the keys.
fn replace(expr: &mut Expr, keys: &[Expr], value: &dyn Fn(usize) -> Expr) {
    match keys.iter().position(|key| key.is_written_like(expr)) {
        Some(index) => *expr = value(index),
        None => expr
            .operands_mut()
            .into_iter()
            .for_each(|operand| replace(operand, keys, value)),
    }
}
