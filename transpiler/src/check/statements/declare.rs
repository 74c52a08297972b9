//! Declarations of variables.

use crate::check::base::frame::Binding;
use crate::check::base::report::all;
use crate::check::base::rules::Channels;
use crate::check::base::shape::{Dim, Expected, Shape, written_shape};
use crate::check::base::variable::{CONSTANT, Declared};
use crate::check::base::widths::as_stored;
use crate::check::base::{Checked, Checker, Ty, Value};
use crate::ir::{Expr, ExprKind, Stmt, Type};
use crate::library::Routine;
use crate::syntax::ast::{self, Name, TypeKind, Variable};

impl<'a> Checker<'a> {
    pub fn declaration(
        &mut self,
        constant: bool,
        variables: &'a [Variable],
        value: Option<&'a ast::Expr>,
    ) {
        let declared = Declared {
            read_only: constant.then_some(CONSTANT),
            ..Declared::default()
        };
        let outcome = match (variables, value) {
            ([_, _, ..], Some(value)) => self.declare_several(variables, value, declared),
            _ => variables
                .iter()
                .try_for_each(|variable| self.declare_one(variable, value, declared)),
        };
        // Where the type is written, the variable's uses can still be checked.
        for variable in variables.iter().filter(|_| outcome.is_err()) {
            let binding = match self.full_type(variable) {
                Some(ty) => Binding::Variable(self.variable(
                    &variable.name,
                    ty,
                    (Shape::UNKNOWN, Dim::Unknown),
                    declared,
                )),
                None => Binding::Failed,
            };
            self.bind(&variable.name, binding);
        }
    }

    /// The written type, unless it leaves something to the initialiser.
    fn full_type(&self, variable: &Variable) -> Option<Ty> {
        let is_open = |ty: &&ast::Type| match ty.kind {
            TypeKind::Matrix { element: None, .. } => !self.rules.only_double_matrices,
            TypeKind::FunctionMatrix => true,
            TypeKind::List(ref item) => matches!(item.kind, TypeKind::Matrix { element: None, .. }),
            _ => false,
        };
        variable
            .ty
            .as_ref()
            .filter(|ty| !is_open(ty))
            .map(|ty| self.rules.resolve(ty))
    }

    /// `value` as the type that it gives `variable`.
    pub fn initial(&mut self, variable: &Variable, value: Value) -> Checked<Value> {
        let Some(written) = &variable.ty else {
            return Ok(value);
        };
        let to = self.rules.resolve(written);
        match (&to, &value.ty) {
            (Ty::Matrix(_), Ty::Matrix(_)) | (Ty::Functions(_), Ty::Functions(_))
                if self.full_type(variable).is_none() =>
            {
                Ok(value)
            }
            (Ty::List(_), Ty::List(item))
                if item.is_matrix() && self.full_type(variable).is_none() =>
            {
                Ok(value)
            }
            (Ty::Matrix(_), _) if self.full_type(variable).is_none() => Err(self.error(
                value.span,
                format!(
                    "`{}` must be a matrix, but this is {}",
                    variable.name.text,
                    self.rules.a(&value.ty)
                ),
            )),
            _ => self.coerce(value, &to, &|| format!("`{}`", variable.name.text)),
        }
    }

    fn declare_one(
        &mut self,
        variable: &'a Variable,
        value: Option<&'a ast::Expr>,
        declared: Declared,
    ) -> Checked<()> {
        let name = &variable.name;
        let written = written_shape(variable.ty.as_ref());
        let Some(source) = value else {
            return self.declare_zero(variable, declared);
        };
        let expected = written.map(|sizes| self.expected(sizes)).transpose();
        let value = self.expr_for(source, &self.full_type(variable).unwrap_or(Ty::Void));
        let (expected, value) = (expected?, value?);
        let uses = self.frame.uses(&name.text);
        if self.rules.channels == Channels::Images
            && self.full_type(variable) == Some(Ty::Image)
            && value.ty.is_matrix()
            && uses.mentions == uses.as_kernel
        {
            // As a constant matrix, the optimiser can see the weights.
            self.define(
                name,
                value,
                Declared {
                    read_only: Some("it is a kernel"),
                    ..declared
                },
            );
            return Ok(());
        }
        // A variable whose type is left open keeps bytes as bytes, unless they are cast to ints.
        let to_ints = matches!(&source.kind, ast::ExprKind::Cast { ty, .. } if self.rules.resolve(ty) == value.ty);
        let value = if to_ints { value } else { as_stored(value) };
        let mut value = self.initial(variable, value)?;
        if self.rules.masks && value.is_empty_literal() && self.full_type(variable).is_none() {
            let ty = self.first_assigned(name, value.ty.clone());
            value = self.coerce(value, &ty, &String::new)?;
        }
        self.define_shaped(name, value, expected.as_ref(), declared)?;
        self.note_flow_into(name, source);
        Ok(())
    }

    fn define_shaped(
        &mut self,
        name: &'a Name,
        value: Value,
        expected: Option<&Expected>,
        declared: Declared,
    ) -> Checked<()> {
        let what = format!("`{}`", name.text);
        if let Some(expected) = expected {
            self.fit_shape(&value, expected.shape, &what)?;
        }
        let unproven = expected.filter(|expected| !value.shape.is(expected.shape));
        let binding = self.initialise(
            name,
            value,
            Declared {
                fixed: expected.map(|expected| expected.shape),
                ..declared
            },
        );
        if let (Some(expected), Binding::Variable(var)) = (unproven, &binding) {
            self.frame.block.push(expected.check(
                &self.frame.vars.read(*var, name.span),
                Expr::string(what, name.span),
            ));
        }
        self.bind(name, binding);
        Ok(())
    }

    fn declare_zero(&mut self, variable: &'a Variable, declared: Declared) -> Checked<()> {
        let name = &variable.name;
        if declared.read_only.is_some() {
            return Err(self.error(
                name.span,
                format!("the `const` variable `{}` needs a value", name.text),
            ));
        }
        if variable.ty.is_none() && !self.rules.completes_types {
            return Err(self.error_with(
                name.span,
                format!("`{}` has no value to take its type from", name.text),
                format!(
                    "give it one, or write its type, as in `double {};`",
                    name.text
                ),
            ));
        }
        let mut ty = variable
            .ty
            .as_ref()
            .map_or(Ty::Scalar(self.rules.int), |ty| self.rules.resolve(ty));
        if self.full_type(variable).is_none() && self.rules.completes_types {
            ty = self.first_assigned(name, ty);
        }
        let mut zero = Value::of(ty.zero(name.span)).typed(ty.clone());
        if self.rules.broadcasts && ty.is_matrix() {
            zero.shape = Shape([Dim::AtMostOne; 2]);
        }
        let mut fixed = None;
        if let Some(sizes) = written_shape(variable.ty.as_ref()) {
            let sizes = all(sizes.iter().map(|size| self.dimension(size)))?;
            fixed = Some(self.named_shape(Shape([sizes[0].1, sizes[1].1])));
            zero.expr = Expr::routine(
                Routine::Zeros,
                sizes.into_iter().map(|(size, _)| size).collect(),
                ty.ir(),
                name.span,
            );
        }
        self.define(name, zero, Declared { fixed, ..declared });
        Ok(())
    }

    /// `int r, c = dim(m);`
    fn declare_several(
        &mut self,
        variables: &'a [Variable],
        value: &'a ast::Expr,
        declared: Declared,
    ) -> Checked<()> {
        let first = &variables[0];
        let expected = written_shape(first.ty.as_ref())
            .map(|sizes| self.expected(sizes))
            .transpose();
        let value = self.several(
            value,
            variables.len(),
            self.full_type(first).and_then(|ty| ty.element()),
        );
        let (expected, value) = (expected?, value?);
        let is_load = matches!(value.expr.kind, ExprKind::Routine(Routine::Load, _));
        let fits = |(variable, ty): (&Variable, &Ty)| match (&variable.ty, self.full_type(variable))
        {
            (None, _) => !self.rules.infers,
            (Some(written), None) => ty.is_matrix() && written.kind != TypeKind::FunctionMatrix,
            (_, Some(full)) => full == *ty,
        };
        if matches!(&value.ty, Ty::Tuple(types) if variables.iter().zip(types).all(fits))
            && (is_load || expected.is_none())
        {
            let span = value.span;
            let vars = self.define_parts(
                &variables
                    .iter()
                    .map(|variable| &variable.name)
                    .collect::<Vec<_>>(),
                value,
                declared,
            );
            // The dimensions of a loaded image are only a bound.
            if let Some(bound) = expected {
                let args = vec![
                    self.frame.vars.read(vars[0], span).sizes(),
                    Expr::tuple(bound.sizes.to_vec(), span),
                ];
                self.frame.block.push(Stmt::eval(Expr::routine(
                    Routine::ExpectWithin,
                    args,
                    Type::Unit,
                    span,
                )));
            }
            return Ok(());
        }
        let reported = self.diagnostics.len();
        let is_mixed =
            matches!(&value.ty, Ty::Tuple(types) if types.iter().any(|ty| *ty != types[0]));
        let parts = self.take_apart(value);
        let parts = all(variables
            .iter()
            .zip(parts)
            .map(|(variable, part)| self.initial(variable, part)));
        if is_mixed && variables.iter().all(|variable| variable.ty == first.ty) {
            for error in &mut self.diagnostics[reported..] {
                error.help =
                    Some("give each name its own type, as in `string a, int b = f();`".into());
            }
        }
        let parts = parts?;
        for (part, expected) in parts.iter().zip(expected.iter().cycle()) {
            self.fit_shape(part, expected.shape, "each matrix")?;
        }
        variables
            .iter()
            .zip(parts)
            .try_for_each(|(variable, part)| {
                self.define_shaped(&variable.name, part, expected.as_ref(), declared)
            })
    }
}
