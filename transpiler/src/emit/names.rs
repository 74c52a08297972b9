//! Rust names for functions and variables: the user's own, in snake case, changed only where two
//! would clash.

use std::collections::{HashMap, HashSet};

use heck::ToSnakeCase;
use proc_macro2::{Ident, Span};

use crate::ir::nest::{Kernel, Lines, Nest};
use crate::ir::{Expr, ExprKind, Function, Map, Program, Stmt, StmtKind, Tree, VarId};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";
/// These cannot be raw identifiers either.
const PATH_KEYWORDS: [&str; 3] = ["self", "super", "crate"];

fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}

pub fn ident(name: &str) -> Ident {
    if is_keyword(name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

pub fn snake(name: &str) -> String {
    let snake = name
        .replace(|letter: char| !letter.is_alphanumeric(), "_")
        .to_snake_case();
    match snake.chars().next() {
        None => "unnamed".to_owned(),
        Some(first) if !unicode_ident::is_xid_start(first) => format!("n{snake}"),
        _ if PATH_KEYWORDS.contains(&&*snake) => snake + "_",
        _ => snake,
    }
}

/// Spells out Greek letters: rustc warns of those that look Latin, and no function can allow that.
fn without_greek(name: &str) -> String {
    const FROM_ALPHA: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu \
        nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";
    let spelled = |letter: char| {
        let lower = letter.to_uppercase().flat_map(char::to_lowercase).next()?;
        let at = (lower as usize).checked_sub('α' as usize)?;
        Some(format!("_{}_", FROM_ALPHA.split(' ').nth(at)?))
    };
    (name
        .chars()
        .map(|letter| spelled(letter).unwrap_or(letter.into())))
    .collect()
}

/// Hands out names that nothing else has.
struct Unique {
    taken: HashSet<String>,
    next_number: HashMap<String, usize>,
}

impl Unique {
    fn numbered(&mut self, base: &str) -> String {
        let number = self.next_number.entry(base.to_owned()).or_insert(1);
        loop {
            *number += 1;
            let name = format!("{}_{number}", base.trim_end_matches('_'));
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// A public function keeps its name before a private one, and one already in snake case first.
pub fn of_functions(program: &Program, has_main: bool) -> Vec<String> {
    let wanted = |function: &Function| match snake(&function.name) {
        name if has_main && name == "main" => "program_main".to_owned(),
        name => name,
    };
    let mut names: Vec<_> = program.functions.iter().map(wanted).collect();
    let mut order: Vec<_> = (0..names.len()).collect();
    order.sort_by_key(|&index| {
        (
            !program.functions[index].public,
            program.functions[index].name != names[index],
        )
    });
    let mut unique = Unique {
        taken: HashSet::new(),
        next_number: HashMap::new(),
    };
    order.retain(|&index| !unique.taken.insert(names[index].clone()));
    for index in order {
        names[index] = unique.numbered(&names[index]);
    }
    names
}

/// A variable shadows another of its name unless that one is used while both are in scope.
/// None hides a function that is called.
pub fn of_variables(function: &Function, callees: &HashSet<&str>) -> Vec<String> {
    let wanted = |var: VarId| match snake(&without_greek(&function.vars[var].name)) {
        name if is_keyword(&name) => name + "_",
        name => name,
    };
    let mut scopes = Scopes {
        names: function.vars.ids().map(wanted).collect(),
        used: vec![false; function.vars.count()],
        visible: HashMap::new(),
        bound: Vec::new(),
        clashing: Vec::new(),
    };
    scopes.bind(function.params.iter().map(|param| param.var));
    scopes.statements(&function.body);
    let Scopes {
        mut names,
        used,
        mut clashing,
        ..
    } = scopes;

    clashing.extend(
        function
            .vars
            .ids()
            .filter(|var| used[var.0] && callees.contains(&*names[var.0])),
    );
    clashing.sort();
    clashing.dedup();
    let mut unique = Unique {
        taken: names.iter().cloned().collect(),
        next_number: HashMap::new(),
    };
    for var in clashing {
        let base = names[var.0].clone();
        while names[var.0] == base || callees.contains(&*names[var.0]) {
            names[var.0] = unique.numbered(&base);
        }
    }
    names
        .iter()
        .zip(used)
        .map(|(name, used)| {
            if used {
                name.clone()
            } else {
                format!("_{name}")
            }
        })
        .collect()
}

struct Scopes {
    names: Vec<String>,
    used: Vec<bool>,
    /// For each name, the variables in scope that want it, innermost last.
    visible: HashMap<String, Vec<VarId>>,
    bound: Vec<VarId>,
    clashing: Vec<VarId>,
}

impl Scopes {
    /// Binds the variables of one pattern.
    fn bind(&mut self, vars: impl IntoIterator<Item = VarId>) {
        let first = self.bound.len();
        for var in vars {
            let holders = self.visible.entry(self.names[var.0].clone()).or_default();
            if holders
                .last()
                .is_some_and(|holder| self.bound[first..].contains(holder))
            {
                self.clashing.push(var);
            } else {
                holders.push(var);
                self.bound.push(var);
            }
        }
    }

    fn mention(&mut self, var: VarId) {
        self.used[var.0] = true;
        if let Some(holders) = self.visible.get_mut(&self.names[var.0])
            && let Some(at) = holders.iter().rposition(|&holder| holder == var)
        {
            self.clashing.extend(holders.drain(at + 1..));
        }
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        walk(self);
        for var in self.bound.split_off(outer).into_iter().rev() {
            self.visible
                .get_mut(&self.names[var.0])
                .and_then(|holders| holders.pop_if(|holder| *holder == var));
        }
    }

    fn statements(&mut self, block: &[Stmt]) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn block(&mut self, block: &[Stmt]) {
        self.scoped(|scopes| scopes.statements(block));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        if !matches!(stmt.kind, StmtKind::InPlace { .. } | StmtKind::Nest(_)) {
            stmt.operands()
                .into_iter()
                .for_each(|operand| self.expr(operand));
        }
        match &stmt.kind {
            StmtKind::Let(vars, _) => self.bind(vars.iter().copied()),
            StmtKind::Declare(var) => self.bind([*var]),
            StmtKind::Drop(var) => self.mention(*var),
            StmtKind::If(_, yes, no) => [yes, no].into_iter().for_each(|branch| self.block(branch)),
            StmtKind::Loop { body, step, .. } => self.scoped(|scopes| {
                // The step is written out inside the body, at its end and before each `continue`.
                body.iter().chain(step).for_each(|stmt| scopes.stmt(stmt));
                let mut outer = Vec::new();
                step.each_mention(&mut |var| outer.push(scopes.names[var.0].clone()));
                body.each_binding(&mut |var| {
                    scopes
                        .clashing
                        .extend(outer.contains(&scopes.names[var.0]).then_some(var))
                });
            }),
            StmtKind::Count(count) => self.scoped(|scopes| {
                scopes.bind([count.var]);
                scopes.statements(&count.body);
            }),
            StmtKind::InPlace { map } => self.map(map),
            StmtKind::Sweep(sweep) => {
                sweep.fields.iter().for_each(|&field| self.mention(field));
                self.block(&sweep.body);
            }
            StmtKind::Nest(nest) => match &**nest {
                Nest::Kernel(kernel) => self.kernel(kernel, &stmt.operands()),
                Nest::Pieces(pieces) => self.scoped(|scopes| {
                    (stmt.operands().into_iter()).for_each(|bound| scopes.expr(bound));
                    scopes.bind(pieces.vars.iter().copied());
                    scopes.statements(&pieces.body);
                }),
                Nest::Lines(lines) => match &lines.otherwise {
                    None => self.lines(lines),
                    Some(otherwise) => {
                        self.scoped(|scopes| scopes.lines(lines));
                        self.block(otherwise);
                    }
                },
            },
            _ => {}
        }
    }

    fn kernel(&mut self, kernel: &Kernel, operands: &[&Expr]) {
        operands.iter().for_each(|operand| self.expr(operand));
        self.scoped(|scopes| {
            scopes.bind(kernel.threads.iter().flat_map(|threads| threads.band));
            for view in &kernel.views {
                scopes.expr(&view.matrix);
                scopes.bind([view.var]);
            }
            scopes.bind(kernel.scratch.iter().map(|(var, _)| *var));
            scopes.statements(&kernel.body);
            (kernel.results.iter()).for_each(|[local, _]| scopes.mention(*local));
        });
        self.scoped(|scopes| {
            scopes.bind(kernel.results.iter().map(|[_, last]| *last));
            scopes.statements(&kernel.after);
        });
    }

    fn lines(&mut self, lines: &Lines) {
        for (var, element) in &lines.lines {
            lines.bounds.iter().for_each(|bound| self.expr(bound));
            self.scoped(|scopes| {
                scopes.bind([lines.counter]);
                scopes.expr(element);
            });
            self.bind([*var]);
        }
        self.statements(&lines.body);
    }

    fn map(&mut self, map: &Map) {
        map.inputs.iter().for_each(|input| self.expr(&input.source));
        self.scoped(|scopes| {
            scopes.bind(
                map.inputs
                    .iter()
                    .map(|input| input.var)
                    .chain(map.position.into_iter().flatten()),
            );
            scopes.expr(&map.body);
        });
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Map(map) => return self.map(map),
            ExprKind::PerChannel(inputs, body) => {
                inputs.iter().for_each(|input| self.expr(&input.source));
                return self.scoped(|scopes| {
                    scopes.bind(inputs.iter().map(|input| input.var));
                    scopes.expr(body);
                });
            }
            ExprKind::Block(block, value) => {
                return self.scoped(|scopes| {
                    scopes.statements(block);
                    scopes.expr(value);
                });
            }
            ExprKind::Var(var) | ExprKind::Take(var) | ExprKind::Neighbour(var, ..) => {
                self.mention(*var)
            }
            _ => {}
        }
        expr.operands()
            .into_iter()
            .for_each(|operand| self.expr(operand));
    }
}
