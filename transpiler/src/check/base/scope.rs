//! What each name means, and where statements go.

use super::Checker;
use super::frame::{Binding, Entry, Global};
use super::report::{Checked, MOST_SUGGESTIONS, Reported, suggest};
use super::value::Value;
use crate::diagnostic::Diagnostic;
use crate::habits::Form;
use crate::ir::{Block, Expr, Stmt, StmtKind, VarId};
use crate::library;
use crate::span::Span;
use crate::syntax::ast::Name;
use std::collections::HashMap;

impl<'a> Checker<'a> {
    pub fn emit(&mut self, kind: StmtKind, span: Span) {
        self.frame.block.push(Stmt::new(kind, span));
    }

    /// Gives the statements that `build` emits.
    pub fn collect<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = std::mem::take(&mut self.frame.block);
        let result = build(self);
        self.frame.block.shrink_to_fit(); // most blocks are short, and a statement is large
        (std::mem::replace(&mut self.frame.block, outer), result)
    }

    /// A value that is computed after the statements that `build` emits.
    pub fn staged(&mut self, build: impl FnOnce(&mut Self) -> Checked<Value>) -> Checked<Value> {
        let (block, value) = self.collect(build);
        value.map(|value| value.after(block))
    }

    pub fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.frame.declared.push(HashMap::new());
        let result = check(self);
        self.frame.declared.pop();
        result
    }

    /// Evaluates a value now, and gives a read of it.
    pub fn temporary(&mut self, name: &str, value: Expr) -> Expr {
        let var = self.frame.vars.add(name, value.ty.clone());
        let read = self.frame.vars.read(var, value.span);
        self.frame.block.push(Stmt::bind(var, value));
        read
    }

    /// Something that can be read several times, as long as nothing is written in between.
    pub fn reusable(&mut self, name: &str, value: Expr) -> Expr {
        if value.as_var().is_some() || value.as_const().is_some() {
            value
        } else {
            self.temporary(name, value)
        }
    }

    pub fn bind(&mut self, name: &'a Name, binding: Binding) {
        self.bind_entry(Entry {
            name,
            binding,
            position: None,
        });
    }

    pub fn bind_entry(&mut self, entry: Entry<'a>) {
        let name = entry.name;
        if self.frame.is_outermost() {
            let local = match entry.binding {
                Binding::Variable(var) => self.frame.locals.get(&var).cloned(),
                _ => None,
            };
            self.globals.insert(
                &name.text,
                Global {
                    entry: entry.clone(),
                    local,
                },
            );
        }
        if let Some(first) = self
            .frame
            .bind(entry)
            .filter(|first| !matches!(first.binding, Binding::Failed))
        {
            let error = Diagnostic::error(
                name.span,
                format!("`{}` is already declared in this block", name.text),
            );
            self.report(
                error
                    .with_label(first.name.span, "first declared here")
                    .with_help("assign to it without a type, or choose another name"),
            );
        }
    }

    /// The top-level variable that a function which starts at `offset` knows by this name.
    pub fn visible_global(&self, name: &str, offset: u32) -> Option<&Global<'a>> {
        let is_shared = |global: &Global| {
            self.rules.shares_variables
                || global
                    .local
                    .as_ref()
                    .is_none_or(|local| local.read_only.is_some())
        };
        self.globals.get(name).filter(|global| {
            self.survey
                .files
                .precedes(global.entry.name.span.start, offset)
                && is_shared(global)
        })
    }

    /// Whether the name means something here, or will once the top level has got further.
    pub fn is_declared(&self, name: &str) -> bool {
        self.frame.entry(name).is_some()
            || self.frame.instance.is_some()
                && (self.visible_global(name, self.frame.offset).is_some()
                    || self.is_premature(name))
    }

    fn is_premature(&self, name: &str) -> bool {
        !self.globals.contains_key(name)
            && self
                .survey
                .top_names
                .get(name)
                .is_some_and(|span| self.survey.files.precedes(span.start, self.frame.offset))
    }

    pub fn lookup(&mut self, name: &'a Name) -> Checked<Binding> {
        let binding = match self.frame.entry(&name.text) {
            Some(entry) => entry.binding.clone(),
            None => (self.import(name).or_else(|| self.named_constant(name)))
                .ok_or_else(|| self.unknown(name))?,
        };
        if matches!(binding, Binding::Failed) {
            Err(Reported)
        } else {
            Ok(binding)
        }
    }

    /// `pi` and its kin. A function that cannot see the program's own variable of that name gets
    /// an error, and not another number.
    fn named_constant(&self, name: &Name) -> Option<Binding> {
        let &(_, value) = (self.rules.constants.iter()).find(|(known, _)| *known == name.text)?;
        let own = self.survey.top_names.get(name.text.as_str());
        let is_hidden =
            own.is_some_and(|own| own.start < self.frame.offset && self.frame.instance.is_some());
        (!is_hidden).then(|| Binding::Constant(Expr::float(value, name.span)))
    }

    /// Makes a top-level variable available in the function.
    fn import(&mut self, name: &Name) -> Option<Binding> {
        self.frame.instance?;
        let global = self.visible_global(&name.text, self.frame.offset)?;
        let (Binding::Variable(outer), Some(local)) = (&global.entry.binding, &global.local) else {
            return Some(global.entry.binding.clone());
        };
        if let Some(&var) = self.frame.imported.get(outer) {
            return Some(Binding::Variable(var));
        }
        let (outer, local) = (*outer, local.clone());
        let var = self.frame.vars.add(&name.text, local.ty.ir());
        match &local.value {
            Some(value) => self.frame.prologue.push(Stmt::bind(var, value.clone())),
            None => self.frame.captures.push((outer, var)),
        }
        self.frame.imported.insert(outer, var);
        self.frame.locals.insert(var, local);
        Some(Binding::Variable(var))
    }

    fn unknown(&mut self, name: &'a Name) -> Reported {
        let text = name.text.as_str();
        let in_function = self.frame.instance.is_some();
        let (message, help) = match self.survey.top_names.get(text) {
            Some(span) if !self.survey.files.sees(name.span.start, span.start) => (
                format!("unknown variable `{text}`"),
                Some("it is declared in a file that this one does not import".into()),
            ),
            Some(_) if in_function && self.is_premature(text) => (
                format!("this function is called before `{text}` is declared"),
                Some(format!("declare `{text}` before the first call")),
            ),
            Some(span) if in_function && span.start < self.frame.offset => (
                format!("a function cannot use the top-level variable `{text}`"),
                Some("declare it `const`, or pass it as an argument".into()),
            ),
            Some(_) => (
                format!("`{text}` is used above its declaration"),
                Some("move the declaration up".into()),
            ),
            None if self.survey.by_name.contains_key(text)
                || library::names(self.rules.caller()).any(|known| known == text) =>
            {
                (
                    format!("unknown variable `{text}`"),
                    Some(format!(
                        "there is a function of this name: call it as `{text}(...)`"
                    )),
                )
            }
            None => (
                format!("unknown variable `{text}`"),
                self.similar_variable(text),
            ),
        };
        if !self.rules.infers {
            self.frame.declared[0].insert(
                text,
                Entry {
                    name,
                    binding: Binding::Failed,
                    position: None,
                },
            );
        }
        let reported = self.error_hinted(name.span, message, help);
        match self.survey.top_names.contains_key(text) {
            true => reported,
            false => self.explain(Form::Variable, text, name.span),
        }
    }

    pub fn similar_variable(&self, name: &str) -> Option<String> {
        if self.errors > MOST_SUGGESTIONS {
            return None;
        }
        let own = self
            .frame
            .declared
            .iter()
            .flat_map(HashMap::values)
            .filter(|entry| !matches!(entry.binding, Binding::Failed));
        let globals = self
            .globals
            .keys()
            .copied()
            .filter(|known| self.visible_global(known, self.frame.offset).is_some());
        suggest(
            name,
            own.map(|entry| entry.name.text.as_str())
                .chain(globals)
                .chain(["true", "false"]),
        )
    }

    pub fn read(&self, var: VarId, span: Span) -> Value {
        let value = Value::of(self.frame.vars.read(var, span));
        match self.frame.locals.get(&var) {
            Some(local) => value.typed(local.ty.clone()).shaped(local.shape),
            None => value,
        }
    }
}
