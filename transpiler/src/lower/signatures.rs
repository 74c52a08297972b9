//! Settles the Rust signatures, from the source alone.

use crate::analysis::calls::Calls;
use crate::ir::edit::redirect_calls;
use crate::ir::{
    Expr, ExprKind, FnId, Function, Param, Passing, Program, Stmt, StmtKind, Tree, Type,
};

/// Marks each function that touches a file, directly or not.
pub fn mark_fallible(program: &mut Program) {
    for group in Calls::of(program).groups {
        let fallible = group.iter().any(|id| {
            program.functions[id.0]
                .body
                .any_expr(|expr| match expr.kind {
                    ExprKind::Routine(routine, _) => routine.facts().fallible,
                    ExprKind::Call(callee, _) => program.functions[callee.0].fallible,
                    _ => false,
                })
        });
        group
            .iter()
            .for_each(|id| program.functions[id.0].fallible = fallible);
    }
}

/// Rust callers lend a matrix as `&mut ArrayRef2`, which cannot change shape. A public function
/// that may reshape its parameter gets a front that works on a copy and writes it back.
pub fn front_reshaping_functions(program: &mut Program) {
    let count = program.functions.len();
    let mut moved: Vec<_> = (0..count).map(FnId).collect();
    let mut fronts = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        if function.public && (0..function.params.len()).any(|at| reshapes(function, at)) {
            moved[index] = FnId(count + fronts.len());
            fronts.push((index, front(function, moved[index])));
        }
    }
    redirect_calls(program, |callee| moved[callee.0]);
    for (index, front) in fronts {
        let inner = std::mem::replace(&mut program.functions[index], front);
        let name = format!("{}_reshaping", inner.name);
        program.functions.push(Function {
            name,
            doc: String::new(),
            public: false,
            ..inner
        });
    }
}

fn reshapes(function: &Function, at: usize) -> bool {
    let param = function.params[at];
    at < function.params.len() - function.captures.len()
        && param.passing == Passing::Variable
        && matches!(function.vars[param.var].ty, Type::Matrix(_))
}

fn front(function: &Function, inner: FnId) -> Function {
    let span = function.span;
    let mut front = Function {
        body: Vec::new(),
        ..function.clone()
    };
    let (mut args, mut write_back) = (Vec::new(), Vec::new());
    for (at, &Param { var, passing }) in function.params.iter().enumerate() {
        let mut arg = front.vars.read(var, span);
        if reshapes(function, at) {
            front.params[at].passing = Passing::Elements;
            let own = front.vars.add("own", arg.ty.clone());
            front.body.push(Stmt::bind(own, arg.clone()));
            write_back.push(Stmt::assign(arg, front.vars.read(own, span)));
            arg = front.vars.read(own, span);
        }
        args.push(if passing == Passing::Value {
            arg
        } else {
            arg.lend()
        });
    }
    let call = Expr::new(ExprKind::Call(inner, args), function.result.clone(), span);
    let results: Vec<_> = function
        .result
        .parts()
        .iter()
        .map(|ty| front.vars.add("result", ty.clone()))
        .collect();
    let result = Expr::of_all(
        results
            .iter()
            .map(|&var| front.vars.read(var, span))
            .collect(),
        span,
    );
    front.body.push(if results.is_empty() {
        Stmt::eval(call)
    } else {
        Stmt::new(StmtKind::Let(results, call), span)
    });
    front.body.extend(write_back);
    front.body.push(Stmt::new(StmtKind::Return(result), span));
    front
}
