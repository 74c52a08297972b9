//! `main`.

use crate::check::base::{Checker, Ty};
use crate::ir::{FnId, Scalar};
use crate::syntax::ast::FunctionKind;

/// Whether a command line can give a value of this type.
fn is_argument(ty: &Ty) -> bool {
    use Scalar::{Bool, F32, F64, I32, I64, Str};
    matches!(ty, Ty::Scalar(Str | I32 | I64 | F32 | F64 | Bool))
}

impl Checker<'_> {
    pub fn main(&mut self) -> Option<FnId> {
        let source = *self.survey.by_name.get("main")?;
        let function = self.survey.functions[source];
        // A language without an entry function may use the name for an ordinary one.
        let written = function.params.iter().filter_map(|param| param.ty.as_ref());
        let types: Vec<_> = written.map(|ty| self.rules.resolve(ty)).collect();
        let takes_command_line =
            types.len() == function.params.len() && types.iter().all(is_argument);
        if self.rules.infers && (self.survey.called.contains("main") || !takes_command_line) {
            return None;
        }
        let id = self.instance_for(source, types, function.name.span).ok()?;
        if !matches!(
            function.kind,
            FunctionKind::Plain
                | FunctionKind::Entry {
                    reads_neighbours: false,
                    ..
                }
        ) {
            self.error(
                function.name.span,
                "`main` must be an ordinary function, as there is no matrix to apply it to",
            );
        }
        for (param, ty) in function
            .params
            .iter()
            .zip(self.instances[id.0].params.clone())
        {
            if !is_argument(&ty) {
                let allowed =
                    self.rules
                        .names(&[Ty::STR, Ty::Scalar(Scalar::I32), Ty::DOUBLE, Ty::BOOL]);
                let help =
                    format!("the parameters of `main` are the command line, and may be: {allowed}");
                self.error_with(
                    param.name.span,
                    format!("`main` cannot take {}", self.rules.a(&ty)),
                    help,
                );
            }
        }
        if let Some(result) = self.instances[id.0]
            .result
            .as_ref()
            .filter(|&ty| *ty != Ty::Void && *ty != Ty::Scalar(self.rules.int))
        {
            let message = format!(
                "`main` must return nothing or an int, the exit status, but it returns {}",
                self.rules.a(result)
            );
            self.error(function.name.span, message);
        }
        Some(id)
    }
}
