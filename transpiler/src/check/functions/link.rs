//! Works out, across calls, what each function writes and which top-level variables it needs.

use super::passing::Calls;
use crate::check::base::instance::Body;
use crate::check::base::rules::Rules;
use crate::diagnostic::Diagnostic;
use crate::ir::{ExprKind, Function, Param, Passing, StmtKind, Tree, Type, VarId};
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

/// What callers must know of a function.
#[derive(Clone, Default, PartialEq)]
pub struct Interface {
    pub params: Vec<Passing>,
    /// The top-level variables that it uses, and whether it writes each.
    pub captures: BTreeMap<VarId, bool>,
}

/// A call: the callee, and for each argument that is a place, its variable and whether it is all of it.
type Site = (usize, Vec<Option<(VarId, bool)>>);

/// The last body is the top level's, and so is the last function.
pub fn link(
    mut bodies: Vec<Body>,
    rules: &Rules,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Function> {
    let interfaces = interfaces(&bodies, rules);
    let top = bodies.len() - 1;
    check_order(&bodies, &interfaces, diagnostics);
    let top_vars = bodies[top].function.vars.clone();
    let signatures: Vec<_> = bodies
        .iter()
        .map(|body| body.function.name.clone())
        .collect();
    for (index, body) in bodies.iter_mut().enumerate() {
        let function = &mut body.function;
        function
            .params
            .iter_mut()
            .zip(&interfaces[index].params)
            .for_each(|(param, &passing)| param.passing = passing);
        let mut own: HashMap<_, _> = body.captures.iter().copied().collect();
        for (&outer, &written) in interfaces[index].captures.iter().filter(|_| index != top) {
            let var = *own.entry(outer).or_insert_with(|| {
                function
                    .vars
                    .add(top_vars[outer].name.clone(), top_vars[outer].ty.clone())
            });
            function.params.push(Param {
                var,
                passing: if written {
                    Passing::Variable
                } else {
                    Passing::Value
                },
            });
            function.captures.push(outer);
        }
        Calls {
            interfaces: &interfaces,
            names: &signatures,
            locals: &body.locals,
            own: &own,
            diagnostics,
        }
        .rewrite(function);
    }
    bodies.into_iter().map(|body| body.function).collect()
}

fn interfaces(bodies: &[Body], rules: &Rules) -> Vec<Interface> {
    let count = bodies.len() - 1;
    let mut callers = vec![Vec::new(); count];
    let mut facts = Vec::new();
    for (index, body) in bodies[..count].iter().enumerate() {
        let (mut sites, mut written) = (Vec::new(), HashSet::new());
        body.function
            .body
            .each_write(&mut |var| _ = written.insert(var));
        body.function.body.each_expr(&mut |expr| {
            if let ExprKind::Call(callee, args) = &expr.kind {
                sites.push((
                    callee.0,
                    args.iter()
                        .map(|arg| Some((arg.root()?, arg.as_var().is_some())))
                        .collect(),
                ));
                callers[callee.0].push(index);
            }
        });
        facts.push((sites, written));
    }
    let mut interfaces = vec![Interface::default(); bodies.len()];
    let (mut pending, mut is_pending): (VecDeque<_>, _) = ((0..count).collect(), vec![true; count]);
    while let Some(index) = pending.pop_front() {
        is_pending[index] = false;
        let interface = interface(
            &bodies[index],
            &facts[index].0,
            facts[index].1.clone(),
            &interfaces,
            rules,
        );
        if interface != interfaces[index] {
            interfaces[index] = interface;
            pending.extend(
                callers[index]
                    .iter()
                    .filter(|&&caller| !std::mem::replace(&mut is_pending[caller], true)),
            );
        }
    }
    interfaces
}

/// A function's interface, given what is known so far of those that it calls.
fn interface(
    body: &Body,
    sites: &[Site],
    mut written: HashSet<VarId>,
    known: &[Interface],
    rules: &Rules,
) -> Interface {
    let mut reshaped = HashSet::new();
    let mut captures = BTreeMap::new();
    for (callee, args) in sites {
        for (&passing, &arg) in known[*callee].params.iter().zip(args) {
            if let Some((var, is_whole)) = arg.filter(|_| passing != Passing::Value) {
                written.insert(var);
                reshaped.extend((is_whole && passing == Passing::Variable).then_some(var));
            }
        }
        for (&outer, &writes) in &known[*callee].captures {
            *captures.entry(outer).or_default() |= writes;
        }
    }
    for (outer, own) in &body.captures {
        *captures.entry(*outer).or_default() |= written.contains(own);
    }
    let passing = |param: &Param| match (
        body.locals.get(&param.var),
        &body.function.vars[param.var].ty,
    ) {
        (Some(local), ty)
            if (ty.is_grid() || ty.is_list())
                && written.contains(&param.var)
                && !rules.by_value
                && !local.assigned
                && local.read_only.is_none() =>
        {
            let reshapes = !local.fixed && (local.reshaped || reshaped.contains(&param.var));
            if reshapes || matches!(ty, Type::Image(_)) {
                Passing::Variable
            } else {
                Passing::Elements
            }
        }
        _ => Passing::Value,
    };
    Interface {
        params: body.function.params.iter().map(passing).collect(),
        captures,
    }
}

/// Reports top-level calls of functions that need a variable which is declared further down.
fn check_order(bodies: &[Body], interfaces: &[Interface], diagnostics: &mut Vec<Diagnostic>) {
    let top = &bodies[bodies.len() - 1].function;
    let mut declared = HashSet::new();
    for stmt in &top.body {
        stmt.each_expr(&mut |expr| {
            if let ExprKind::Call(callee, _) = expr.kind
                && let Some(&missing) = interfaces[callee.0]
                    .captures
                    .keys()
                    .find(|var| !declared.contains(*var))
            {
                let name = &top.vars[missing].name;
                let message = format!(
                    "`{}` uses `{name}`, which is not declared yet",
                    bodies[callee.0].function.name
                );
                diagnostics.push(
                    Diagnostic::error(expr.span, message)
                        .with_help(format!("declare `{name}` before this call")),
                );
            }
        });
        if let StmtKind::Let(vars, _) = &stmt.kind {
            declared.extend(vars.iter().copied());
        }
    }
}
