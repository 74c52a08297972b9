//! Joins the top-level statements and the chosen entry into the one function that a run calls.

use std::fmt;

use crate::analysis::effects::Effects;
use crate::ir::{
    Block, Expr, ExprKind, FnId, Function, Literal, Param, Passing, Program, Scalar, Stmt,
    StmtKind, Style, Tree, Type,
};
use crate::library::Routine;

/// Why a file cannot be run as asked.
#[derive(Debug)]
pub struct EntryError(String);

impl fmt::Display for EntryError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for EntryError {}

impl EntryError {
    pub fn nothing_to_run(program: &Program) -> Self {
        Self::listing(
            "there is no `main` and no top-level statement to run".to_owned(),
            program,
        )
    }

    fn listing(problem: String, program: &Program) -> Self {
        let mut names: Vec<_> = program
            .functions
            .iter()
            .filter(|function| function.public)
            .map(|function| &*function.name)
            .collect();
        names.dedup();
        if names.is_empty() {
            return Self(problem);
        }
        Self(format!(
            "{problem}; choose a function with `--entry NAME`: {}",
            names.join(", ")
        ))
    }
}

/// Leaves in `program.main` the function to run, if there is one. Its parameters are the command
/// line, and its result, if it has one, is the exit status.
pub fn run(program: &mut Program, entry: Option<&str>) -> Result<(), EntryError> {
    let chosen = match entry {
        Some(name) => Some(find(program, name)?),
        None => program.main,
    };
    let start = std::mem::take(&mut program.top_level);
    let is_idle = !program.is_script && Effects::new(program, true).is_total(&start.body[..]);
    let mut start = Function {
        name: "run".to_owned(),
        public: program.is_script,
        ..start
    };
    if let Some(id) = chosen {
        let function = &program.functions[id.0];
        let gives_status = chosen == program.main && function.result == Type::I32;
        if is_idle
            && function.captures.is_empty()
            && (gives_status || function.result == Type::Unit)
        {
            program.main = chosen;
            return Ok(());
        }
        let call = call(&mut start, id, function);
        if gives_status {
            start.result = Type::I32;
            return_success(&mut start.body);
            start
                .body
                .push(Stmt::new(StmtKind::Return(Some(call)), function.span));
        } else if chosen == program.main {
            start.body.push(Stmt::eval(call));
        } else {
            print_result(&mut start, call, program.style);
        }
    } else if !program.is_script {
        return Ok(());
    }
    program.main = Some(FnId(program.functions.len()));
    program.functions.push(start);
    Ok(())
}

fn find(program: &Program, name: &str) -> Result<FnId, EntryError> {
    let found = program
        .functions
        .iter()
        .position(|function| function.public && function.name == name);
    let index = found.or(program.main.filter(|_| name == "main").map(|id| id.0));
    let index = index
        .ok_or_else(|| EntryError::listing(format!("there is no function `{name}`"), program))?;
    let function = &program.functions[index];
    let holds_images =
        |ty: &Type| matches!(ty, Type::Image(_)) || *ty == Type::List(Type::IMAGE.into());
    if function.result.parts().iter().any(holds_images) {
        return Err(EntryError(format!(
            "`{name}` cannot be the entry: it returns an image, \
                 which cannot be printed; save it instead"
        )));
    }
    Ok(FnId(index))
}

/// Whether the command line can give each of the entry's parameters.
pub fn check_parameters(program: &Program, entry: FnId, name: &str) -> Result<(), EntryError> {
    let function = &program.functions[entry.0];
    let unfit = function
        .params
        .iter()
        .map(|param| &function.vars[param.var])
        .find(|var| !matches!(var.ty, Type::Scalar(scalar) if !matches!(scalar, Scalar::Char | Scalar::U8 | Scalar::U16)));
    unfit.map_or(Ok(()), |var| {
        Err(EntryError(format!(
            "`{name}` cannot be the entry: the command line gives only \
             strings, numbers and bools, and `{}` is none of these",
            var.name
        )))
    })
}

/// A call of `function` from `start`, which gains its parameters.
fn call(start: &mut Function, id: FnId, function: &Function) -> Expr {
    start.doc.clone_from(&function.doc);
    start.span = function.span;
    let own = &function.params[..function.params.len() - function.captures.len()];
    for param in own {
        let variable = &function.vars[param.var];
        start.params.push(Param {
            var: start.vars.add(variable.name.clone(), variable.ty.clone()),
            passing: Passing::Value,
        });
    }
    let vars = start
        .params
        .iter()
        .map(|param| param.var)
        .chain(function.captures.iter().copied());
    let args = vars.zip(&function.params).map(|(var, param)| {
        let read = start.vars.read(var, function.span);
        if param.passing == Passing::Value {
            read
        } else {
            read.lend()
        }
    });
    Expr::new(
        ExprKind::Call(id, args.collect()),
        function.result.clone(),
        function.span,
    )
}

fn return_success(block: &mut Block) {
    for stmt in block {
        if stmt.kind == StmtKind::Return(None) {
            stmt.kind = StmtKind::Return(Some(Expr::int(0, stmt.span)));
        }
        stmt.blocks_mut().into_iter().for_each(return_success);
    }
}

/// Prints each value that the call returns on a line of its own.
fn print_result(start: &mut Function, call: Expr, style: Style) {
    let span = call.span;
    let parts = match call.ty.clone() {
        Type::Unit => return start.body.push(Stmt::eval(call)),
        Type::Tuple(parts) => parts,
        other => vec![other],
    };
    let vars: Vec<_> = parts
        .into_iter()
        .map(|ty| start.vars.add("result", ty))
        .collect();
    start
        .body
        .push(Stmt::new(StmtKind::Let(vars.clone(), call), span));
    for var in vars {
        let value = start.vars.read(var, span);
        let newline = !(style == Style::Facelab && value.ty.is_grid());
        let text = Expr::routine(
            Routine::Text,
            vec![value, Expr::setting(Literal::Style(style), span)],
            Type::STR,
            span,
        );
        start
            .body
            .push(Stmt::new(StmtKind::Print { text, newline }, span));
    }
}
