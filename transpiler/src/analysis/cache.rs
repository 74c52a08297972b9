//! Keeps the analyses of a whole program until the program changes.
//!
//! It tells by comparing the program with a copy, which costs less than an analysis. So a pass
//! need not report its changes, and cannot leave stale facts by forgetting to.

use std::rc::Rc;

use super::calls::Calls;
use super::effects::Effects;
use super::ranges::Ranges;
use crate::ir::{FnId, Function, Program};

#[derive(Default)]
pub struct Cache {
    /// All that the analyses read, as it was when `known` was computed.
    functions: Vec<Function>,
    main: Option<FnId>,
    known: Known,
}

#[derive(Default)]
struct Known {
    calls: Option<Rc<Calls>>,
    ranges: Option<Rc<Ranges>>,
    /// Where overflow wraps, and where it fails.
    effects: [Option<Rc<Effects>>; 2],
}

impl Cache {
    pub fn calls(&mut self, program: &Program) -> Rc<Calls> {
        self.forget_if_changed(program);
        shared(&mut self.known.calls, || Calls::of(program))
    }

    pub fn ranges(&mut self, program: &Program) -> Rc<Ranges> {
        let calls = self.calls(program);
        shared(&mut self.known.ranges, || Ranges::given(program, &calls))
    }

    pub fn effects(&mut self, program: &Program, checked: bool) -> Rc<Effects> {
        let calls = self.calls(program);
        let slot = &mut self.known.effects[usize::from(checked)];
        shared(slot, || Effects::given(program, &calls, checked))
    }

    fn forget_if_changed(&mut self, program: &Program) {
        let count = program.functions.len();
        let mut changed = self.main != program.main || self.functions.len() != count;
        self.main = program.main;
        self.functions.resize_with(count, Function::default);
        for (copy, function) in self.functions.iter_mut().zip(&program.functions) {
            if copy != function {
                copy.clone_from(function);
                changed = true;
            }
        }
        if changed {
            self.known = Known::default();
        }
    }
}

fn shared<T>(slot: &mut Option<Rc<T>>, compute: impl FnOnce() -> T) -> Rc<T> {
    Rc::clone(slot.get_or_insert_with(|| Rc::new(compute())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Expr, Stmt, StmtKind, Type};
    use crate::span::Span;

    fn returning(value: f64) -> Program {
        let span = Span::default();
        let kind = StmtKind::Return(Some(Expr::float(value, span)));
        let function = Function {
            body: vec![Stmt { kind, span }],
            result: Type::F64,
            ..Function::default()
        };
        Program {
            functions: vec![function],
            ..Program::default()
        }
    }

    #[test]
    fn an_analysis_is_computed_again_only_after_a_change() {
        for (before, after, is_kept) in [
            (1.0, 1.0, true),
            (f64::NAN, f64::NAN, true),
            (1.0, 2.0, false),
            (0.0, -0.0, false),
        ] {
            let mut cache = Cache::default();
            let [first, second] = [before, after].map(|value| cache.ranges(&returning(value)));
            assert_eq!(Rc::ptr_eq(&first, &second), is_kept, "{before}, {after}");
        }
    }

    #[test]
    fn effects_are_kept_for_each_meaning_of_overflow() {
        let (mut cache, program) = (Cache::default(), returning(1.0));
        let [wraps, fails, again] = [false, true, false].map(|on| cache.effects(&program, on));
        assert!(!wraps.checked && fails.checked && Rc::ptr_eq(&wraps, &again));
    }
}
